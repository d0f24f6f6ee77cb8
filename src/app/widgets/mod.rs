//! Small controls that give the whole window one look.

pub mod cards;
pub mod cells;
pub mod color_picker;
pub mod entry;
mod focus_mark;
pub mod icons;
mod keyboard;
pub mod notices;
pub mod pane;
pub mod speech;

use std::ops::RangeInclusive;

use egui::{Align, Align2, Button, Color32, FontId, Frame, Id, Key, Layout, Margin, Modal, Modifiers, Rect, Response};
use egui::{RichText, Role, Sense, Stroke, StrokeKind, TextEdit, Ui, WidgetInfo, pos2, vec2};

pub use self::focus_mark::{follow_navigation, mark_focus, reveal_focus};
pub use self::keyboard::{
    cycle_focus, focus_field, focused_control, has_keyboard, is_submitted, select_on_tab, to_the_right,
};
use super::theme::{self, Palette};

/// A square button that shows an icon. `label` is its tooltip and its accessible name.
pub fn icon_button(ui: &mut Ui, icon: &str, label: &str) -> Response {
    icon_toggle(ui, icon, label, false).on_hover_text(label)
}

/// An icon button with no tooltip yet, drawn pressed while `is_on`.
pub fn icon_toggle(ui: &mut Ui, icon: &str, label: &str, is_on: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(28.0, 26.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), label));
    let (palette, look) = (Palette::of(ui), ui.style().interact(&response));
    if is_on || response.hovered() || response.has_focus() {
        let fill = if is_on { palette.selection } else { look.bg_fill };
        ui.painter().rect(rect, look.corner_radius, fill, look.bg_stroke, StrokeKind::Inside);
    }
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon, FontId::proportional(16.0), palette.text);
    response
}

/// The button that a dialog or a bar is mainly for.
pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let palette = Palette::of(ui);
    let text = RichText::new(text).color(palette.on_accent).font(theme::bold(13.0));
    let response = ui.add(Button::new(text).fill(palette.accent).min_size(vec2(76.0, 26.0)));
    if response.has_focus() {
        ui.painter().rect_stroke(response.rect.expand(2.0), 7.0, (1.0, palette.accent), StrokeKind::Outside);
    }
    response
}

pub fn plain_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(text).min_size(vec2(0.0, 26.0)))
}

/// Filled while it is ticked, and outlined while it is not.
pub fn checkbox(ui: &mut Ui, is_on: &mut bool, text: impl Into<String>) -> Response {
    let palette = Palette::of(ui);
    let (fill, outline) = if *is_on { (palette.accent, palette.accent) } else { (palette.page, palette.weak) };
    let response = ui.scope(|ui| {
        let looks = &mut ui.visuals_mut().widgets;
        for (look, width) in [(&mut looks.inactive, 1.0), (&mut looks.hovered, 1.5), (&mut looks.active, 2.5)] {
            (look.bg_fill, look.corner_radius) = (fill, 3.into());
            (look.bg_stroke, look.fg_stroke) = (Stroke::new(width, outline), Stroke::new(1.8, palette.on_accent));
        }
        ui.checkbox(is_on, RichText::new(text).color(palette.text))
    });
    response.inner
}

pub fn text_field<'a>(ui: &Ui, text: &'a mut String) -> TextEdit<'a> {
    let palette = Palette::of(ui);
    let frame = Frame::new().fill(palette.page).stroke((1.0, palette.border)).corner_radius(5);
    TextEdit::singleline(text).frame(frame.inner_margin(Margin::symmetric(7, 4)))
}

/// The title of a part of a panel.
pub fn section(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title.to_uppercase()).font(theme::bold(10.5)).extra_letter_spacing(0.6).weak());
}

/// A bar along an edge of a panel.
pub fn bar_frame(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 4))
}

pub fn menu_style(style: &mut egui::Style) {
    egui::containers::menu::menu_style(style);
    (style.spacing.button_padding, style.spacing.item_spacing) = (vec2(8.0, 3.0), vec2(2.0, 0.0));
    style.wrap_mode = Some(egui::TextWrapMode::Extend);
}

/// A box that floats over something else.
pub fn card_frame(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui).chrome).stroke((1.0, Palette::of(ui).border)).corner_radius(7)
}

/// A row that is filled from its right end. Tab goes the same way, so several controls want [`to_the_right`].
pub fn from_the_right<T>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> T) -> T {
    let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), add).inner
}

/// A dialog over the window. The second result is whether the user dismissed it with Escape.
pub fn dialog<T>(ui: &Ui, title: &str, width: f32, add: impl FnOnce(&mut Ui) -> T) -> (T, bool) {
    let modal = Modal::new(Id::unique(("dialog", title))).frame(Frame::window(ui.style()));
    let had_popup = egui::Popup::is_any_open(ui);
    let response = modal.backdrop_color(Color32::from_black_alpha(90)).show(ui, |ui| {
        ui.set_width(width.min(ui.content_rect().width() - 60.0));
        ui.heading(title);
        ui.add_space(6.0);
        add(ui)
    });
    let is_listening = response.is_top_modal && !had_popup;
    (response.inner, is_listening && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)))
}

/// A slider with no box for its value. The arrow keys move it by `step`.
pub fn slider(
    ui: &mut Ui,
    label: &str,
    width: f32,
    value: &mut f64,
    range: RangeInclusive<f64>,
    step: f64,
) -> Response {
    const KNOB: f32 = 6.5;
    let (rect, mut response) = ui.allocate_exact_size(vec2(width, 18.0), Sense::click_and_drag());
    let (rail, low, high, before) = (rect.x_range().shrink(KNOB), *range.start(), *range.end(), *value);
    // A tap, or the end of a quick drag, comes in the same frame as its release.
    let is_news = ui.input(|input| input.pointer.any_pressed() || input.pointer.delta() != egui::Vec2::ZERO);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_news || response.is_pointer_button_down_on()) {
        *value = egui::lerp(range, f64::from(egui::remap_clamp(pointer.x, rail, 0.0..=1.0)));
        response.request_focus();
    } else if ui.is_enabled() {
        let steps = slider_steps(ui, &response);
        *value = if steps == 0.0 { *value } else { (*value + steps * step).max(low).min(high) };
    }
    if *value != before {
        response.mark_changed();
    }
    response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), *value, label));

    let palette = Palette::of(ui);
    let fraction = if high > low { ((*value - low) / (high - low)).clamp(0.0, 1.0) as f32 } else { 0.0 };
    let knob = pos2(egui::lerp(rail, fraction), rect.center().y);
    let track = Rect::from_x_y_ranges(rail, knob.y - 2.0..=knob.y + 2.0);
    ui.painter().rect_filled(track, 2.0, palette.control_hovered);
    ui.painter().rect_filled(track.with_max_x(knob.x), 2.0, palette.accent);
    if response.hovered() || response.has_focus() {
        ui.painter().circle_filled(knob, KNOB + 3.0, palette.accent.gamma_multiply(0.25));
    }
    ui.painter().circle(knob, KNOB - 1.0, palette.page, Stroke::new(2.0, palette.accent));
    response
}

/// How many steps the keyboard or a screen reader asks of a slider in this frame.
pub fn slider_steps(ui: &Ui, slider: &Response) -> f64 {
    use egui::accesskit::Action;
    let has_focus = slider.has_focus();
    if has_focus {
        let filter = egui::EventFilter { horizontal_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(slider.id, filter));
    }
    ui.ctx().accesskit_node_builder(slider.id, |node| {
        node.add_action(Action::Increment);
        node.add_action(Action::Decrement);
    });
    ui.input(|input| {
        let count = |key, action| {
            (usize::from(has_focus) * input.num_presses(key) + input.num_accesskit_action_requests(slider.id, action))
                as f64
        };
        count(Key::ArrowRight, Action::Increment) - count(Key::ArrowLeft, Action::Decrement)
    })
}

/// A patch of colour with an outline that shows on any background.
pub fn paint_swatch(ui: &Ui, rect: Rect, color: Color32) {
    ui.painter().rect(rect, 3.0, color, (1.0, Palette::of(ui).weak.gamma_multiply(0.6)), StrokeKind::Inside);
}

/// Faults are written to follow their kind, in lower case. Alone, they start with a capital.
pub fn sentence(message: impl ToString) -> String {
    let message = message.to_string();
    let mut characters = message.chars();
    // A message that starts with a file's name keeps that name as it is.
    let is_word = message.split(' ').next().is_some_and(|word| word.chars().all(char::is_alphabetic));
    match characters.next().filter(|_| is_word) {
        Some(first) => first.to_uppercase().chain(characters).collect(),
        None => message,
    }
}

/// A message whose `quoted` parts are set as code.
pub fn message(ui: &Ui, text: &str, color: Color32) -> egui::text::LayoutJob {
    let mut job = egui::text::LayoutJob::default();
    for (index, part) in text[..text.floor_char_boundary(2000)].split('`').enumerate() {
        let part = RichText::new(part).color(color);
        let part = if index % 2 == 1 { part.code() } else { part };
        part.append_to(&mut job, ui.style(), egui::FontSelection::Default, Align::Center);
    }
    job
}
