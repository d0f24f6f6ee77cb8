//! The choices of the export dialog.

use egui::style::ScrollStyle;
use egui::{Button, DragValue, Id, ScrollArea, Ui};

use crate::app::canvas::{Canvas, show_papers, show_pen_width};
use crate::app::storage::settings::CanvasSettings;
use crate::app::widgets;
use crate::drawing::{Drawing, PenWidth, Rgb};
use crate::export::{Format, Frame, Paper, Picture, Settings, Size};
use crate::limits::MAX_PICTURE_SIDE;

#[derive(Clone, Copy, PartialEq)]
pub struct Choices {
    pub format: Format,
    pub settings: Settings,
    /// Whether the picture carries its program.
    pub has_source: bool,
}

pub struct Form {
    pub choices: Choices,
    frames: Vec<(String, Frame)>,
    /// The background to go back to from a transparent one.
    color: Rgb,
    has_program: bool,
    focused: Option<Id>,
}

impl Form {
    /// In points.
    pub const WIDTH: f32 = 316.0;
    pub const HEIGHT: f32 = 372.0;

    /// It starts from the `last` choices, with the canvas's pen and background.
    pub fn new(last: Option<Choices>, looks: &CanvasSettings, canvas: &Canvas, has_program: bool) -> Self {
        let mut choices =
            last.unwrap_or(Choices { format: Format::Png, settings: Settings::default(), has_source: true });
        let settings = &mut choices.settings;
        (settings.pen_width, settings.background) = (looks.pen_width, settings.background.and(Some(looks.background)));
        let mut frames = vec![(tr!("Whole drawing"), Frame::Fit)];
        frames.extend(canvas.lens.map(|lens| (tr!("Current view"), Frame::View(lens.viewport.bounds(0.0)))));
        frames.push((tr!("Classic"), Frame::Classic));
        if frames.iter().all(|(_, frame)| *frame != settings.frame) {
            frames.push((tr!("Last view"), settings.frame));
        }
        Self { choices, frames, color: looks.background, has_program, focused: None }
    }

    /// It scrolls in a low window, and follows the keyboard.
    pub fn show(&mut self, ui: &mut Ui, height: f32, drawing: &Drawing) {
        ui.spacing_mut().scroll = ScrollStyle { foreground_color: true, bar_width: 4.0, ..ScrollStyle::solid() };
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| {
            ui.vertical(|ui| self.show_choices(ui, drawing));
            let focused = ui.memory(|memory| memory.focused());
            let moved_to = focused.filter(|_| std::mem::replace(&mut self.focused, focused) != focused);
            let rect = moved_to.and_then(|id| ui.read_response(id)).map(|response| response.rect);
            if let Some(rect) = rect.filter(|rect| ui.min_rect().contains(rect.center())) {
                ui.scroll_to_rect(rect.expand2(egui::vec2(0.0, 24.0)), None);
            }
        });
    }

    fn show_choices(&mut self, ui: &mut Ui, drawing: &Drawing) {
        ui.spacing_mut().item_spacing.y = 4.0;
        let Choices { format, settings, has_source } = &mut self.choices;
        widgets::section(ui, &tr!("Format"));
        choose(ui, format, Format::ALL.map(|format| (format.extension().to_uppercase(), format)));
        heading(ui, &tr!("Frame"));
        choose(ui, &mut settings.frame, self.frames.iter().cloned());

        heading(ui, &tr!("Size"));
        if format.is_vector() {
            let papers = Paper::ALL.map(|paper| (format!("{paper:?}"), Some(paper)));
            choose(ui, &mut settings.paper, [(tr!("Pixels"), None)].into_iter().chain(papers));
        }
        let is_on_paper = format.is_vector() && settings.paper.is_some();
        if !is_on_paper {
            show_size(ui, &mut settings.size);
        }
        if *format == Format::Gif {
            ui.horizontal(|ui| {
                let field = DragValue::new(&mut settings.duration).range(Settings::DURATIONS).speed(0.1).suffix(" s");
                ui.add(field.max_decimals(1)).accessible_name(tr!("Duration"));
                ui.label(tr!("Duration"));
            });
        }

        heading(ui, &tr!("Pen width"));
        let automatic = Picture::new(drawing, *format, &Settings { pen_width: PenWidth::Automatic, ..*settings });
        show_pen_width(ui, &mut settings.pen_width, automatic.pen_in_units());
        heading(ui, &tr!("Background"));
        if is_on_paper && *format == Format::Svg {
            ui.weak(tr!("For a pen plotter: no background, and one layer for each colour."));
        } else {
            ui.horizontal(|ui| {
                let (before, mut is_transparent) = (self.color, settings.background.is_none());
                show_papers(ui, &mut self.color);
                is_transparent &= self.color == before;
                widgets::checkbox(ui, &mut is_transparent, tr!("Transparent"));
                settings.background = (!is_transparent).then_some(self.color);
            });
        }
        if format.carries_program() && self.has_program {
            ui.add_space(10.0);
            let hint = tr!("Opening the picture in Plastron then brings the program back");
            widgets::checkbox(ui, has_source, tr!("Keep the program in the picture")).on_hover_text(hint);
        }
    }
}

fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(9.0);
    widgets::section(ui, title);
}

fn choose<Value: PartialEq>(ui: &mut Ui, value: &mut Value, options: impl IntoIterator<Item = (String, Value)>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (label, option) in options {
            if ui.add(Button::new(label).selected(*value == option).wrap_mode(egui::TextWrapMode::Extend)).clicked() {
                *value = option;
            }
        }
    });
}

fn show_size(ui: &mut Ui, size: &mut Size) {
    let field = |ui: &mut Ui, side: &mut u32, label: String| {
        let field = DragValue::new(side).range(1..=MAX_PICTURE_SIDE).speed(8.0).suffix(" px");
        ui.add(field).accessible_name(&label).on_hover_text(label);
    };
    ui.horizontal(|ui| {
        let longer = match size {
            Size::LongerSide(side) => {
                field(ui, side, tr!("Longer side"));
                *side
            }
            Size::Exact([width, height]) => {
                field(ui, width, tr!("Width"));
                field(ui, height, tr!("Height"));
                *width.max(height)
            }
        };
        let mut is_exact = matches!(size, Size::Exact(_));
        if widgets::checkbox(ui, &mut is_exact, tr!("Set both sides")).changed() {
            *size = if is_exact { Size::Exact([longer; 2]) } else { Size::LongerSide(longer) };
        }
    });
}
