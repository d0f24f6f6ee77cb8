//! Paints the text in view, and all that is marked on it.

use std::ops::Range;

use egui::{Color32, FontId, Painter, Rect, Response, Stroke, StrokeKind, Ui, pos2, vec2};

use super::geometry::Geometry;
use super::{Editor, Marks};
use crate::app::theme::Palette;
use crate::app::widgets::cells;
use crate::source::Diagnostic;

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
        let mut lines_with_a_message = Vec::new();
        for fault in &marks.faults {
            self.paint_fault(&painter, palette, geometry, fault, &mut lines_with_a_message);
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
        for token in &self.tokens.all()[self.tokens.within(visible.clone())] {
            paint_up_to(token.range.start, palette.text);
            paint_up_to(token.range.end, palette.token(token.role));
        }
        paint_up_to(visible.end, palette.text);
    }

    /// A wavy line under the fault, and its message after its line unless another's is there.
    fn paint_fault(
        &self,
        painter: &Painter,
        palette: &Palette,
        geometry: &Geometry<'_>,
        fault: &Diagnostic,
        taken: &mut Vec<usize>,
    ) {
        let color = palette.severity(fault.severity);
        for rect in geometry.rects(&self.buffer, fault.span.range()) {
            let rect = rect
                .with_max_x(rect.right().max(rect.left() + geometry.grid.cell.x))
                .intersect(geometry.area.expand(8.0));
            let crest =
                |step: usize| pos2(rect.left() + step as f32 * 2.5, rect.bottom() - 1.0 - (step % 2) as f32 * 2.0);
            painter.line((0..=(rect.width() / 2.5) as usize).map(crest).collect(), Stroke::new(1.1, color));
        }
        let line = self.buffer.line_of(fault.span.start as usize);
        if !taken.contains(&line) && geometry.visible_lines(&self.buffer).contains(&line) {
            taken.push(line);
            let end = geometry.caret(&self.buffer, self.buffer.line_range(line).end).right_center() + vec2(18.0, 0.0);
            let text =
                fault.message.lines().next().unwrap_or_default().chars().take(200).filter(|&c| c != '`').collect();
            let mut job =
                egui::text::LayoutJob::simple_singleline(text, FontId::proportional(geometry.grid.cell.y * 0.6), color);
            job.wrap = egui::text::TextWrapping::truncate_at_width((geometry.area.right() - end.x - 16.0).max(60.0));
            let galley = painter.layout_job(job);
            let rect = egui::Align2::LEFT_CENTER.anchor_size(end, galley.size());
            painter.rect_filled(rect.expand2(vec2(6.0, 1.5)), 4.0, color.gamma_multiply(0.12));
            painter.galley(rect.min, galley, color);
        }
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
