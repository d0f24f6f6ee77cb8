//! The choices of the export dialog. It shows only those that apply to the format.

use egui::style::ScrollStyle;
use egui::{Id, ScrollArea, Ui};

use super::fields::{Field, choose, heading};
use super::sheet;
use crate::app::canvas::{show_papers, show_pen_width};
use crate::app::runs::Progress;
use crate::app::storage::settings::CanvasSettings;
use crate::app::tab::Tab;
use crate::app::widgets;
use crate::drawing::{PenWidth, Rgb};
use crate::export::{Format, Picture, PictureFrame, Settings, Sweep};
use crate::runtime::outline::Parameter;

#[derive(Clone, Copy, PartialEq)]
pub struct Choices {
    pub format: Format,
    pub settings: Settings,
    /// Whether the picture carries its program.
    pub has_source: bool,
    /// Where the slider that a GIF sweeps stands among the program's, and whether it goes back and forth.
    swept: Option<(usize, bool)>,
    /// Whether a sweep is written as numbered PNGs.
    in_frames: bool,
}

pub struct ExportForm {
    pub choices: Choices,
    /// What a GIF shows, if not the drawing being made.
    sweep: Option<Sweep>,
    sliders: Vec<Parameter>,
    frames: Vec<(String, PictureFrame)>,
    /// The background to go back to from a transparent one.
    color: Rgb,
    focused: Option<Id>,
}

impl Choices {
    pub fn new(format: Format, settings: Settings) -> Self {
        Self { format, settings, has_source: true, swept: None, in_frames: false }
    }
}

impl ExportForm {
    /// In points.
    pub const WIDTH: f32 = 330.0;
    pub const HEIGHT: f32 = 440.0;

    /// It starts from the tab's last choices, with the canvas's pen and background.
    pub fn new(tab: &Tab, looks: &CanvasSettings, progress: &Progress) -> Self {
        let mut choices = tab.last_export.unwrap_or(Choices::new(Format::Png, Settings::default()));
        let settings = &mut choices.settings;
        settings.pen_width = looks.pen_width;
        settings.replaces_background &= progress.drawing.background().is_some();
        if !settings.replaces_background {
            settings.background = settings.background.and(Some(looks.background));
        }
        let color = settings.background.unwrap_or(looks.background);
        let view =
            tab.canvas().and_then(|canvas| canvas.lens).map(|lens| PictureFrame::View(lens.viewport.bounds(0.0)));
        let mut frames = vec![(tr!("Whole drawing"), PictureFrame::Fit)];
        frames.extend(view.map(|view| (tr!("Current view"), view)));
        frames.push((tr!("Classic"), PictureFrame::Classic));
        if frames.iter().all(|(_, frame)| *frame != settings.frame) {
            frames.push((tr!("Last view"), settings.frame));
        }
        let can_run_again = progress.remake.is_ok() && !tab.is_drawing_outdated();
        let sliders = if can_run_again { tab.editor.parameters().to_vec() } else { Vec::new() };
        let sweep = choices.swept.and_then(|(index, is_back_and_forth)| {
            let mut sweep = Sweep::of(sliders.get(index)?);
            sweep.is_back_and_forth = is_back_and_forth;
            Some(sweep)
        });
        Self { choices, sweep, sliders, frames, color, focused: None }
    }

    pub fn sweep(&self) -> Option<&Sweep> {
        self.sweep.as_ref().filter(|_| self.choices.format == Format::Gif)
    }

    /// That of the files to write.
    pub fn written_format(&self) -> Format {
        if self.sweep().is_some() && self.choices.in_frames { Format::Png } else { self.choices.format }
    }

    /// It scrolls in a low window, and follows the keyboard.
    pub fn show(&mut self, ui: &mut Ui, height: f32, progress: &Progress) {
        ui.spacing_mut().scroll = ScrollStyle { foreground_color: true, bar_width: 4.0, ..ScrollStyle::solid() };
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| {
            ui.vertical(|ui| self.show_choices(ui, progress));
            let focused = ui.memory(|memory| memory.focused());
            let moved_to = focused.filter(|_| std::mem::replace(&mut self.focused, focused) != focused);
            let response = moved_to.and_then(|id| ui.read_response(id)).filter(|it| it.layer_id == ui.layer_id());
            if let Some(rect) = response.map(|it| it.rect).filter(|rect| ui.min_rect().contains(rect.center())) {
                ui.scroll_to_rect(rect.expand2(egui::vec2(0.0, 24.0)), None);
            }
        });
    }

    fn show_choices(&mut self, ui: &mut Ui, progress: &Progress) {
        ui.spacing_mut().item_spacing.y = 4.0;
        widgets::section(ui, &tr!("Format"));
        choose(ui, &mut self.choices.format, Format::ALL.map(|format| (format.extension().to_uppercase(), format)));
        if self.choices.format == Format::Gif {
            self.show_animation(ui);
        }
        let (drawing, Choices { format, settings, .. }) = (&progress.drawing, &mut self.choices);
        heading(ui, &tr!("Frame"));
        choose(ui, &mut settings.frame, self.frames.iter().cloned());
        sheet::show_size(ui, *format, settings, drawing);
        let is_for_a_plotter = settings.is_for_a_plotter(*format);
        if is_for_a_plotter {
            sheet::show_plotter(ui, settings);
        }
        heading(ui, &tr!("Pen width"));
        let automatic = Picture::new(drawing, *format, &Settings { pen_width: PenWidth::Automatic, ..*settings });
        show_pen_width(ui, &mut settings.pen_width, automatic.pen_in_units());
        if !is_for_a_plotter {
            self.show_background(ui, drawing.background().is_some());
        }
        if self.written_format().carries_program() {
            ui.add_space(10.0);
            match &progress.remake {
                Ok(_) => {
                    let hint = tr!("Opening the picture in Plastron then brings the program back");
                    widgets::checkbox(ui, &mut self.choices.has_source, tr!("Keep the program in the picture"))
                        .on_hover_text(hint)
                }
                Err(reason) => ui.weak(reason.text()),
            };
        }
    }

    fn show_animation(&mut self, ui: &mut Ui) {
        heading(ui, &tr!("Animation"));
        let mut chosen = self.choices.swept.filter(|_| self.sweep.is_some()).map(|(index, _)| index);
        let sliders = self.sliders.iter().enumerate().map(|(index, slider)| (slider.name.clone(), Some(index)));
        if !self.sliders.is_empty()
            && choose(ui, &mut chosen, [(tr!("The drawing being made"), None)].into_iter().chain(sliders))
        {
            self.sweep = chosen.map(|index| Sweep::of(&self.sliders[index]));
        }
        if let Some(sweep) = &mut self.sweep {
            ui.horizontal_wrapped(|ui| {
                let step = 10f64.powi(sweep.precision);
                for (label, end) in [(tr!("From"), &mut sweep.from), (tr!("to"), &mut sweep.to)] {
                    Field { label: &label, unit: "", range: -1e15..=1e15, step }.show_labelled(ui, end);
                }
                widgets::checkbox(ui, &mut sweep.is_back_and_forth, tr!("Back and forth"));
            });
        }
        self.choices.swept = chosen.zip(self.sweep.as_ref().map(|sweep| sweep.is_back_and_forth));
        ui.horizontal_wrapped(|ui| {
            let duration = Field { label: &tr!("Duration"), unit: "s", range: Settings::DURATIONS, step: 0.1 };
            duration.show_labelled(ui, &mut self.choices.settings.duration);
            if self.sweep.is_some() {
                let hint = tr!("A folder of PNG pictures, 25 for each second, instead of a GIF");
                widgets::checkbox(ui, &mut self.choices.in_frames, tr!("Numbered frames")).on_hover_text(hint);
            }
        });
    }

    fn show_background(&mut self, ui: &mut Ui, has_its_own: bool) {
        heading(ui, &tr!("Background"));
        let settings = &mut self.choices.settings;
        let mut shows_its_own = has_its_own && !settings.replaces_background;
        if has_its_own {
            widgets::checkbox(ui, &mut shows_its_own, tr!("The program's own"));
            settings.replaces_background = !shows_its_own;
        }
        if !shows_its_own {
            ui.horizontal(|ui| {
                let (before, mut is_transparent) = (self.color, settings.background.is_none());
                show_papers(ui, &mut self.color);
                is_transparent &= self.color == before;
                widgets::checkbox(ui, &mut is_transparent, tr!("Transparent"));
                settings.background = (!is_transparent).then_some(self.color);
            });
        }
    }
}
