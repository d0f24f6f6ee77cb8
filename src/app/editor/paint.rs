//! Paints the text in view, and all that is marked on it.

use std::ops::Range;

use egui::{Color32, Painter, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use super::geometry::Geometry;
use super::{Editor, Marks};
use crate::app::theme::Palette;
use crate::app::widgets::cells;
use crate::runtime::Role;

impl Editor {
    pub(super) fn paint(&self, ui: &Ui, response: &Response, geometry: &Geometry<'_>, marks: &Marks<'_>) {
        let (painter, palette, buffer) = (ui.painter_at(geometry.area), Palette::of(ui), &self.buffer);
        let selection = buffer.selection();
        let fill = |range: Range<usize>, color: Color32| {
            for rect in geometry.rects(buffer, range) {
                painter.rect_filled(rect, 2.0, color);
            }
        };
        let outline = |range: Range<usize>, stroke: Stroke| {
            for rect in geometry.rects(buffer, range) {
                painter.rect_stroke(rect.expand2(vec2(1.0, 0.0)), 3.0, stroke, StrokeKind::Middle);
            }
        };

        if selection.is_empty() {
            painter.rect_filled(geometry.row(buffer.line_of(selection.caret)), 0.0, palette.current_line);
        }
        for line in geometry.visible_lines(buffer) {
            for found in self.search.matches_within(geometry.visible_part(buffer, line)) {
                fill(found, palette.marker);
            }
        }
        fill(selection.range(), palette.selection);
        if let Some(range) = &marks.running {
            fill(range.clone(), palette.marker);
        }
        for range in marks.hovered.clone().into_iter().chain(self.live_number(response, geometry)) {
            fill(range.clone(), palette.accent.gamma_multiply(0.14));
            outline(range, Stroke::new(1.0, palette.accent));
        }
        for bracket in self.tokens.bracket_pair(buffer.text(), selection.caret).into_iter().flatten() {
            outline(bracket..bracket + 1, Stroke::new(1.0, palette.weak));
        }
        for line in geometry.visible_lines(buffer) {
            self.paint_line(&painter, palette, geometry, line);
        }
        if response.has_focus() {
            self.paint_caret(&painter, palette, geometry);
        }
    }

    fn paint_line(&self, painter: &Painter, palette: &Palette, geometry: &Geometry<'_>, line: usize) {
        let (text, visible) = (self.buffer.text(), geometry.visible_part(&self.buffer, line));
        let (mut offset, mut column) = (visible.start, cells::advance(0, self.buffer.line_before(visible.start)));
        let mut paint_up_to = |end: usize, color: Color32| {
            let end = text.floor_char_boundary(end.clamp(offset, visible.end));
            column = geometry.grid.paint(painter, geometry.origin(line), column, &text[offset..end], color);
            offset = end;
        };
        let typing_at = self.typing_at();
        for token in &self.tokens.all()[self.tokens.within(visible.clone())] {
            paint_up_to(token.range.start, palette.text);
            // A word that is half typed is no fault yet.
            let is_unfinished = token.role == Role::Invalid
                && typing_at.is_some_and(|at| (token.range.start..=token.range.end).contains(&at));
            paint_up_to(token.range.end, if is_unfinished { palette.text } else { palette.token(token.role) });
        }
        paint_up_to(visible.end, palette.text);
    }

    fn paint_caret(&self, painter: &Painter, palette: &Palette, geometry: &Geometry<'_>) {
        let mut caret = geometry.caret(&self.buffer, self.buffer.selection().caret);
        if !self.composition.is_empty() {
            let rect = geometry.grid.rect(caret.min, 0..cells::advance(0, &self.composition).max(1));
            painter.rect_filled(rect, 0.0, palette.control);
            geometry.grid.paint(painter, caret.min, 0, &self.composition, palette.text);
            caret = Rect::from_min_max(rect.right_top(), rect.max);
        }
        painter.rect_filled(caret.expand2(vec2(1.0, -1.0)), 0.0, palette.accent);
    }
}
