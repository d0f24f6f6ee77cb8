//! The canvas's own controls: the timeline under it, and the buttons that float over it.

use egui::{Align, Color32, DragValue, Layout, Popup, PopupCloseBehavior, Rect, RichText, Role, Sense, Ui, UiBuilder};
use egui::{WidgetInfo, vec2};

use super::Canvas;
use super::camera::Lens;
use super::grid::show_rounded;
use super::timeline::{Transport, rate};
use crate::app::command::Command;
use crate::app::runs::Progress;
use crate::app::storage::settings::{AppSettings, CanvasSettings};
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::color_picker::Tint;
use crate::app::widgets::icons;
use crate::drawing::{PenWidth, Rgb};
use crate::i18n::{Message, grouped};

const PAPERS: [(Message, Rgb); 5] = [
    (msg!("White"), Rgb::WHITE),
    (msg!("Cream"), Rgb([0xfb, 0xf3, 0xe0])),
    (msg!("Grey"), Rgb([0xc8, 0xcc, 0xcf])),
    (msg!("Midnight"), Rgb([0x12, 0x1c, 0x33])),
    (msg!("Black"), Rgb::BLACK),
];

impl Canvas {
    pub(super) fn show_timeline(&mut self, ui: &mut Ui, progress: Option<&Progress>, settings: &mut CanvasSettings) {
        let steps = progress.map_or(0, Progress::steps);
        ui.spacing_mut().item_spacing = vec2(2.0, 1.0);
        if steps == 0 {
            ui.disable();
        }
        let mut position = self.timeline.position(steps);
        let keyboard_step = (steps as f64 / 100.0).ceil();
        if widgets::slider(ui, &tr!("Timeline"), ui.available_width(), &mut position, 0.0..=steps as f64, keyboard_step)
            .changed()
        {
            self.timeline.go_to(position.round());
            ui.request_repaint();
        }
        ui.horizontal(|ui| {
            for (control, icon) in [
                (Transport::ToStart, icons::TO_START),
                (Transport::Back, icons::PREVIOUS),
                (Transport::PlayOrPause, if self.timeline.is_playing() { icons::PAUSE } else { icons::PLAY }),
                (Transport::Forward, icons::NEXT),
                (Transport::ToEnd, icons::TO_END),
            ] {
                if Command::Timeline(control).icon_button(ui, icon) {
                    self.timeline.operate(control, steps);
                    ui.request_repaint();
                }
            }
            widgets::from_the_right(ui, |ui| {
                let pace = match rate(settings.speed, steps) {
                    Some(rate) => tr!(
                        "Speed: {rate} steps a second",
                        rate = show_rounded(rate, if rate < 10.0 { 0.1 } else { 1.0 })
                    ),
                    None => tr!("Speed: instant"),
                };
                widgets::slider(ui, &tr!("Speed"), 84.0, &mut settings.speed, 0.0..=1.0, 0.05).on_hover_text(&pace);
                ui.label(RichText::new(icons::SPEED).size(15.0).weak()).on_hover_text(pace);
                ui.add_space(8.0);
                let count = format!("{} / {}", grouped(position.ceil() as u64), grouped(steps));
                ui.add(egui::Label::new(RichText::new(count).small().weak()).truncate());
            });
        });
    }

    pub(super) fn show_view_buttons(
        &mut self,
        ui: &mut Ui,
        lens: &mut Lens,
        settings: &mut CanvasSettings,
        has_own_background: bool,
    ) {
        let corner = Rect::from_min_size(lens.rect.right_top() + vec2(-42.0, 8.0), vec2(34.0, 200.0));
        let mut ui = ui.new_child(UiBuilder::new().max_rect(corner).layout(Layout::top_down(Align::Center)));
        ui.shrink_clip_rect(lens.rect);
        ui.spacing_mut().item_spacing.y = 1.0;
        widgets::card_frame(&ui).inner_margin(2).show(&mut ui, |ui| {
            let fit = widgets::icon_toggle(ui, icons::FIT, &Command::Fit.label(), self.camera.is_filled());
            if fit.on_hover_text(Command::Fit.hint(ui)).clicked() {
                if self.camera.is_filled() {
                    self.camera.go_home();
                } else {
                    self.camera.fill();
                }
                ui.request_repaint();
            }
            for (icon, label, factor) in
                [(icons::PLUS, tr!("Zoom in"), 1.5), (icons::MINUS, tr!("Zoom out"), 1.0 / 1.5)]
            {
                if widgets::icon_button(ui, icon, &label).clicked() {
                    self.camera.adjust(lens, egui::Vec2::ZERO, factor, lens.rect.center());
                    ui.request_repaint();
                }
            }
            let (label, is_ruled) = (tr!("Grid and axes"), settings.grid || settings.axes);
            if widgets::icon_toggle(ui, icons::GRID, &label, is_ruled).on_hover_text(label).clicked() {
                (settings.grid, settings.axes) = (!is_ruled, !is_ruled);
                ui.request_repaint();
            }
            let button = widgets::icon_button(ui, icons::PAINT, &tr!("Pen and background"));
            let popup = Popup::from_toggle_button_response(&button).align(egui::RectAlign::LEFT_START).gap(8.0);
            popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
                show_looks(ui, settings, self.pen_in_units);
                if has_own_background {
                    ui.weak(tr!("The program sets its own background, which covers this one."));
                }
                ui.add_space(4.0);
                if widgets::plain_button(ui, &tr!("Use these for new tabs")).clicked() {
                    self.wants_looks_as_default = true;
                    ui.close();
                }
            });
        });
    }
}

/// `pen_in_units` is the pen's present width, from which a chosen one starts.
fn show_looks(ui: &mut Ui, settings: &mut CanvasSettings, pen_in_units: f64) {
    ui.set_width(216.0);
    widgets::section(ui, &tr!("Pen width"));
    show_pen_width(ui, &mut settings.pen_width, pen_in_units);
    ui.add_space(4.0);
    widgets::section(ui, &tr!("Background"));
    show_papers(ui, &mut settings.background);
    let id = egui::Id::unique("background tint");
    let kept = ui.data(|data| data.get_temp::<Tint>(id)).filter(|tint| tint.rgb() == settings.background);
    let mut tint = kept.unwrap_or(Tint::of(settings.background));
    tint.show(ui);
    ui.data_mut(|data| data.insert_temp(id, tint));
    settings.background = tint.rgb();
}

pub fn show_pen_width(ui: &mut Ui, pen_width: &mut PenWidth, automatic_units: f64) {
    ui.horizontal(|ui| {
        let (mut is_automatic, mut units) = match *pen_width {
            PenWidth::Automatic => (true, automatic_units),
            PenWidth::Units(units) => (false, units),
        };
        let (range, speed) = (AppSettings::PEN_WIDTHS, units / 50.0);
        units = units.clamp(*range.start(), *range.end());
        let field = ui.add(DragValue::new(&mut units).range(range).speed(speed).max_decimals(3));
        is_automatic &= !field.accessible_name(tr!("Pen width")).on_hover_text(tr!("In turtle units")).changed();
        widgets::checkbox(ui, &mut is_automatic, tr!("Automatic"));
        *pen_width = if is_automatic { PenWidth::Automatic } else { PenWidth::Units(units) };
    });
}

pub fn show_papers(ui: &mut Ui, background: &mut Rgb) {
    ui.horizontal(|ui| {
        for (name, paper) in PAPERS {
            let (rect, response) = ui.allocate_exact_size(vec2(26.0, 24.0), Sense::click());
            response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, *background == paper, name.text()));
            widgets::paint_swatch(ui, rect.shrink(2.0), theme::color(paper));
            let ring = if *background == paper || response.has_focus() {
                Palette::of(ui).accent
            } else {
                Color32::TRANSPARENT
            };
            ui.painter().rect_stroke(rect, 5.0, (1.5, ring), egui::StrokeKind::Middle);
            if response.on_hover_text(name.text()).clicked() {
                *background = paper;
            }
        }
    });
}
