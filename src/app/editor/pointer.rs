//! What the pointer does in the text: placing the caret, selecting, and dragging a number.

use std::ops::Range;

use egui::{CursorIcon, PointerButton, Pos2, Response, Ui};

use super::geometry::Geometry;
use super::history::Grouping;
use super::{Editor, Reveal};
use crate::app::widgets::cells;
use crate::runtime::outline::{Literal, write_number};

/// How far the pointer goes to change a number's last digit by one, in points.
const POINTS_A_UNIT: f32 = 4.0;

pub enum Drag {
    Selection,
    /// Pressed on a number: a move to the side will drag it, and any other will select.
    Undecided(Literal),
    /// The literal holds the number as it was, and where it is now.
    Number(Literal),
}

impl Editor {
    pub(super) fn read_pointer(&mut self, ui: &Ui, response: &Response, geometry: &Geometry<'_>) {
        let (is_pressed, is_down, extends) =
            ui.input(|input| (input.pointer.primary_pressed(), input.pointer.primary_down(), input.modifiers.shift));
        self.is_typing &= ui.input(|input| input.pointer.delta()) == egui::Vec2::ZERO;
        if let Some(pointer) = response.interact_pointer_pos() {
            let offset = geometry.offset_at(&self.buffer, pointer);
            if response.triple_clicked() {
                let line = self.buffer.line_range(self.buffer.line_of(offset));
                self.buffer.select(line.start, line.end + 1);
            } else if response.double_clicked() {
                let word = cells::word_at(self.buffer.text(), offset);
                self.buffer.select(word.start, word.end);
            } else if is_pressed {
                let pressed_at = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
                self.press_at(pressed_at, geometry, extends);
            } else if response.dragged_by(PointerButton::Primary) {
                self.drag_to(response, offset);
            }
            response.request_focus();
        }
        if !is_down && matches!(self.drag.take(), Some(Drag::Number(_))) {
            self.buffer.end_gesture();
        }
        if matches!(self.drag, Some(Drag::Number(_))) || self.hovered_number(response, geometry).is_some() {
            ui.set_cursor_icon(CursorIcon::ResizeHorizontal);
        } else if response.hovered() {
            ui.set_cursor_icon(CursorIcon::Text);
        }
    }

    fn press_at(&mut self, pointer: Pos2, geometry: &Geometry<'_>, extends: bool) {
        let offset = geometry.offset_at(&self.buffer, pointer);
        self.buffer.select(if extends { self.buffer.selection().anchor } else { offset }, offset);
        let number = self.number_at(pointer, geometry).filter(|_| !extends);
        // A click on a number is the start of an edit, not a question about its strokes.
        self.pointed_in = number.is_none().then_some(self.buffer.revision());
        self.drag = Some(number.map_or(Drag::Selection, Drag::Undecided));
        (self.completion, self.goal_column) = (None, None);
    }

    fn drag_to(&mut self, response: &Response, offset: usize) {
        let moved = response.total_drag_delta().unwrap_or_default();
        self.drag = match self.drag.take() {
            Some(Drag::Undecided(literal)) if moved.x.abs() > moved.y.abs() => {
                self.buffer.end_gesture();
                Some(Drag::Number(literal))
            }
            Some(Drag::Undecided(_)) if moved.y != 0.0 => Some(Drag::Selection),
            other => other,
        };
        match &mut self.drag {
            Some(Drag::Number(literal)) => {
                let units = f64::from((moved.x / POINTS_A_UNIT).round());
                let value = literal.value + units * 10f64.powi(literal.precision);
                let (range, text) = (literal.range.clone(), write_number(value, literal.precision));
                // A reload in mid-drag may have moved the text.
                if self.buffer.text().get(range.clone()).is_some_and(is_number) {
                    literal.range.end = range.start + text.len();
                    self.buffer.replace(range, &text, Grouping::Gesture);
                }
            }
            Some(Drag::Selection) => {
                self.buffer.select(self.buffer.selection().anchor, offset);
                if !response.contains_pointer() {
                    self.reveal = Some(Reveal::Nearby(offset));
                }
            }
            Some(Drag::Undecided(_)) | None => {}
        }
    }

    /// The number that is being dragged, or could be.
    pub(super) fn live_number(&self, response: &Response, geometry: &Geometry<'_>) -> Option<Range<usize>> {
        match &self.drag {
            Some(Drag::Number(literal)) => Some(literal.range.clone()),
            _ => self.hovered_number(response, geometry).map(|literal| literal.range),
        }
    }

    fn hovered_number(&self, response: &Response, geometry: &Geometry<'_>) -> Option<Literal> {
        self.number_at(response.hover_pos().filter(|_| !matches!(self.drag, Some(Drag::Selection)))?, geometry)
    }

    fn number_at(&self, pointer: Pos2, geometry: &Geometry<'_>) -> Option<Literal> {
        self.outline()?.literal(self.tokens.at(geometry.character_at(&self.buffer, pointer)?)?)
    }
}

fn is_number(text: &str) -> bool {
    text.trim_start_matches(['−', '–']).parse::<f64>().is_ok()
}
