//! The swatch beside a command that gives a colour, and the picker that it opens.

use std::ops::Range;

use egui::{CursorIcon, Key, Popup, PopupCloseBehavior, Rect, Role, Sense, Ui, WidgetInfo};

use super::Editor;
use super::text::buffer::Revision;
use super::text::history::UndoGrouping;
use crate::app::widgets::color_picker::Tint;
use crate::app::{theme, widgets};
use crate::drawing::Rgb;

pub struct ColorPicker {
    /// The command's arguments.
    range: Range<usize>,
    /// The text that `range` is in. Any other edit closes the picker.
    revision: Revision,
    color: Tint,
    swatch: Rect,
    /// The click that opened it must not close it.
    is_new: bool,
    /// A popup cannot take the focus in its first frame.
    wants_focus: bool,
}

impl Editor {
    /// For the line's colour that holds the caret, or else its first. The line is looked at up to `end`.
    pub(super) fn show_swatch(&mut self, ui: &Ui, rect: Rect, end: usize, line: usize) {
        const MAX_TOKENS: usize = 500;
        let Some(outline) = self.outline() else { return };
        let tokens = self.tokens.within(self.buffer.line_range(line).start..end).take(MAX_TOKENS);
        let swatches = tokens.filter_map(|index| outline.swatch(index));
        let caret = self.buffer.selection().caret;
        let swatch = swatches.min_by_key(|swatch| !(swatch.range.start..=swatch.range.end).contains(&caret));
        drop(outline);
        let Some(swatch) = swatch else { return };

        let (rgb, label) =
            (Rgb::from_channels(swatch.channels), tr!("Pick the colour of line {line}", line = line + 1));
        widgets::paint_swatch(ui, rect, theme::color(rgb));
        let response = ui.interact(rect.expand(3.0), self.id.with(("swatch", line)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, &label));
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(label).clicked() {
            let (range, revision, color) = (swatch.range, self.buffer.revision(), Tint::of(rgb));
            self.color_picker =
                Some(ColorPicker { range, revision, color, swatch: rect, is_new: true, wants_focus: true });
            self.buffer.end_gesture();
            self.stop_pointing();
        }
    }

    pub(super) fn show_color_picker(&mut self, ui: &Ui) {
        let Some(mut picker) = self.color_picker.take().filter(|picker| picker.revision == self.buffer.revision())
        else {
            return;
        };
        let is_new = std::mem::take(&mut picker.is_new);
        let closing = if is_new { PopupCloseBehavior::IgnoreClicks } else { PopupCloseBehavior::CloseOnClickOutside };
        let (mut is_open, before) = (true, picker.color);
        let popup = Popup::new(self.id.with("color"), ui.ctx().clone(), picker.swatch, ui.layer_id());
        let shown = popup.open_bool(&mut is_open).close_behavior(closing).gap(6.0).show(|ui| picker.show(ui));
        if shown.is_some_and(|shown| shown.inner) && !is_new {
            is_open = false;
            self.focus(ui);
        }
        let channels = picker.color.rgb().0.map(|channel| f64::from(channel) / 255.0);
        let rewrite = || Some(self.outline()?.write_color(&self.buffer.text()[picker.range.clone()], channels));
        if let Some(text) = (picker.color.rgb() != before.rgb()).then(rewrite).flatten() {
            // `color.5 0 0` needs no space, but `colorred` would be one word.
            let space = if self.buffer.text()[..picker.range.start].ends_with(char::is_whitespace) { "" } else { " " };
            self.buffer.replace(picker.range.clone(), &format!("{space}{text}"), UndoGrouping::Gesture);
            let start = picker.range.start + space.len();
            (picker.range, picker.revision) = (start..start + text.len(), self.buffer.revision());
        }
        if ui.input(|input| input.pointer.any_released()) {
            self.buffer.end_gesture();
        }
        self.color_picker = is_open.then_some(picker);
    }
}

impl ColorPicker {
    /// True once the user has ended with Enter.
    fn show(&mut self, ui: &mut Ui) -> bool {
        let [first, last] = Tint::controls(ui);
        if self.wants_focus && !ui.is_sizing_pass() {
            ui.memory_mut(|memory| memory.request_focus(first));
            self.wants_focus = false;
        }
        widgets::cycle_focus(ui, first, last);
        self.color.show(ui);
        // A code that cannot be read keeps the focus.
        ui.input(|input| input.key_pressed(Key::Enter)) && !ui.memory(|memory| memory.has_focus(last))
    }
}
