//! What the pointer does in the text: placing the caret, selecting and, with Ctrl, dragging a number.

use std::ops::{Range, RangeInclusive};

use egui::{CursorIcon, PointerButton, Pos2, Response, Ui};

use super::geometry::Geometry;
use super::text::history::UndoGrouping;
use super::{Editor, Reveal};
use crate::app::widgets::cells;
use crate::runtime::outline::{Literal, write_number};

/// How far the pointer goes to change a number's last digit by one, in points.
const POINTS_A_UNIT: f32 = 4.0;

pub enum Drag {
    Selection,
    /// From the gutter, starting at this line.
    Lines(usize),
    /// The literal holds the number as it was, and where it is now.
    Number(Literal),
}

impl Editor {
    pub(super) fn read_pointer(&mut self, ui: &Ui, response: &Response, geometry: &Geometry<'_>) {
        let (is_pressed, is_down) = ui.input(|input| (input.pointer.primary_pressed(), input.pointer.primary_down()));
        self.is_typing &= ui.input(|input| input.pointer.delta()) == egui::Vec2::ZERO;
        if let Some(pointer) = response.interact_pointer_pos() {
            let (offset, selected) = (geometry.offset_at(&self.buffer, pointer), self.buffer.selection().range());
            if response.triple_clicked() {
                let line = self.buffer.whole_line(self.buffer.line_of(offset));
                self.buffer.select(line.start, line.end);
            } else if response.double_clicked() {
                let word = cells::word_at(self.buffer.text(), offset);
                self.buffer.select(word.start, word.end);
            } else if is_pressed {
                self.press_at(ui, ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer), geometry);
            } else if response.dragged_by(PointerButton::Primary) {
                self.drag_to(response, offset);
            } else if response.secondary_clicked() && !(selected.start..=selected.end).contains(&offset) {
                self.buffer.select(offset, offset);
            }
            self.typed = None;
            self.focus(ui);
        }
        if !is_down && matches!(self.drag.take(), Some(Drag::Number(_))) {
            self.buffer.end_gesture();
        }
        if self.live_number(response, geometry).is_some() {
            ui.set_cursor_icon(CursorIcon::ResizeHorizontal);
        } else if response.hovered() {
            ui.set_cursor_icon(CursorIcon::Text);
        }
    }

    fn press_at(&mut self, ui: &Ui, pointer: Pos2, geometry: &Geometry<'_>) {
        let (offset, modifiers) = (geometry.offset_at(&self.buffer, pointer), ui.input(|input| input.modifiers));
        self.buffer.select(if modifiers.shift { self.buffer.selection().anchor } else { offset }, offset);
        let number = self.number_at(pointer, geometry);
        // A click on a number is the start of an edit, not a question about its strokes.
        self.pointed_in = number.is_none().then_some(self.buffer.revision());
        self.drag = Some(number.filter(|_| modifiers.command).map_or(Drag::Selection, Drag::Number));
        (self.completion, self.goal_column) = (None, None);
        self.buffer.end_gesture();
    }

    fn drag_to(&mut self, response: &Response, offset: usize) {
        match &mut self.drag {
            Some(Drag::Number(literal)) => {
                let units = (response.total_drag_delta().unwrap_or_default().x / POINTS_A_UNIT).round();
                let (range, text) = (literal.range.clone(), dragged(literal, f64::from(units)));
                // A reload in mid-drag may have moved the text.
                if self.buffer.text().get(range.clone()).is_some_and(is_number) {
                    literal.range.end = range.start + text.len();
                    self.buffer.replace(range, &text, UndoGrouping::Gesture);
                }
            }
            Some(Drag::Selection) => {
                self.buffer.select(self.buffer.selection().anchor, offset);
                if !response.contains_pointer() {
                    self.reveal = Some(Reveal::Nearby(offset));
                }
            }
            Some(Drag::Lines(_)) | None => {}
        }
    }

    /// The number that is being dragged, or that a press would drag.
    pub(super) fn live_number(&self, response: &Response, geometry: &Geometry<'_>) -> Option<Range<usize>> {
        match &self.drag {
            Some(Drag::Number(literal)) => Some(literal.range.clone()),
            Some(_) => None,
            // The Ctrl of a shortcut lights nothing.
            None if self.is_typing || !response.ctx.input(|input| input.modifiers.command_only()) => None,
            None => Some(self.number_at(response.hover_pos()?, geometry)?.range),
        }
    }

    /// With the ends and the step that a drag should keep to.
    pub(super) fn number_at(&self, pointer: Pos2, geometry: &Geometry<'_>) -> Option<Literal> {
        let mut literal = self.outline()?.literal(self.tokens.at(geometry.character_at(&self.buffer, pointer)?)?)?;
        if let Some(parameter) = self.parameters.iter().find(|parameter| parameter.literal.range == literal.range) {
            (literal.bounds, literal.precision) = (parameter.bounds.clone().or(literal.bounds), parameter.precision);
        } else if literal.bounds.as_ref().is_some_and(|bounds| bounds.end() - bounds.start() <= 2.0) {
            // A channel written `1` would otherwise have two values.
            literal.precision = literal.precision.min(-1);
        }
        Some(literal)
    }
}

/// The number after its last digit has moved by `units`. One that starts outside its bounds can only come nearer.
fn dragged(literal: &Literal, units: f64) -> String {
    /// Keeps `0.3 / 0.1` from counting as less than 3.
    const SLACK: f64 = 1e-9;
    let step = 10f64.powi(literal.precision);
    let (low, high) = literal.bounds.clone().map_or((f64::MIN, f64::MAX), RangeInclusive::into_inner);
    let start = (literal.value / step).round();
    let (low, high) = ((low / step - SLACK).ceil().min(start), (high / step + SLACK).floor().max(start));
    write_number((start + units).clamp(low, high) * step, literal.precision)
}

fn is_number(text: &str) -> bool {
    text.trim_start_matches(['−', '–']).parse::<f64>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_stops_at_the_ends_of_the_range() {
        let drag = |value, bounds, units| dragged(&Literal { range: 0..0, value, precision: -1, bounds }, units);
        assert_eq!([20.0, -20.0, -2.0].map(|units| drag(0.9, Some(0.0..=1.0), units)), ["1.0", "0.0", "0.7"]);
        assert_eq!([20.0, -20.0].map(|units| drag(0.2, Some(0.05..=0.3), units)), ["0.3", "0.1"]);
        assert_eq!([5.0, -5.0].map(|units| drag(2.0, Some(0.0..=1.0), units)), ["2.0", "1.5"]);
        assert_eq!([drag(0.9, None, 20.0), drag(0.9, Some(0.0..=f64::INFINITY), -20.0)], ["2.9", "0.0"]);
    }
}
