//! From offsets in the text to places on the screen, and back.

use std::ops::Range;

use egui::{Pos2, Rect, Vec2, pos2};

use super::text::buffer::TextBuffer;
use crate::app::widgets::cells::{self, CellGrid};

/// Around the text, in points.
const MARGIN: Vec2 = Vec2::new(6.0, 8.0);

pub struct Geometry<'a> {
    pub grid: &'a CellGrid,
    /// Where the text is shown.
    pub area: Rect,
    pub scroll: Vec2,
}

/// A place to scroll to.
#[derive(Clone, Copy)]
pub enum Reveal {
    /// By as little as will do.
    Nearby(usize),
    /// To the middle, unless it is already in view.
    Centered(usize),
}

impl Geometry<'_> {
    pub fn visible_lines(&self, buffer: &TextBuffer) -> Range<usize> {
        self.line_at(self.area.top())..(self.line_at(self.area.bottom()) + 1).min(buffer.line_count())
    }

    /// The bytes of a line that are in view.
    pub fn visible_part(&self, buffer: &TextBuffer, line: usize) -> Range<usize> {
        let start = buffer.line_range(line).start;
        let offset = |x: f32, slack: f32| start + cells::offset_at(buffer.line(line), self.column_at(x) + slack);
        offset(self.area.left(), -2.0)..offset(self.area.right(), 2.0)
    }

    /// The top left corner of a line.
    pub fn origin(&self, line: usize) -> Pos2 {
        let top = line as f64 * f64::from(self.grid.cell.y) - f64::from(self.scroll.y);
        pos2(self.area.left() - self.scroll.x, self.area.top() + top as f32) + MARGIN
    }

    /// A line from one side of the view to the other.
    pub fn row(&self, line: usize) -> Rect {
        Rect::from_x_y_ranges(self.area.x_range(), self.grid.rect(self.origin(line), 0..0).y_range())
    }

    /// It has no width.
    pub fn caret(&self, buffer: &TextBuffer, offset: usize) -> Rect {
        let column = cells::advance(0, buffer.line_before(offset));
        self.grid.rect(self.origin(buffer.line_of(offset)), column..column)
    }

    /// One for each line in view that `range` touches. A line's end takes a cell.
    pub fn rects(&self, buffer: &TextBuffer, range: Range<usize>) -> impl Iterator<Item = Rect> {
        let visible = self.visible_lines(buffer);
        let lines = buffer.line_of(range.start).max(visible.start)..(buffer.line_of(range.end) + 1).min(visible.end);
        lines.map(move |line| {
            let own = buffer.line_range(line);
            let [start, end] =
                [range.start, range.end].map(|at| cells::advance(0, buffer.line_before(at.clamp(own.start, own.end))));
            self.grid.rect(self.origin(line), start..end + usize::from(range.end > own.end))
        })
    }

    /// It may be past the last.
    pub fn line_at(&self, y: f32) -> usize {
        ((y - self.origin(0).y) / self.grid.cell.y) as usize
    }

    /// The place between characters that is nearest to a point.
    pub fn offset_at(&self, buffer: &TextBuffer, point: Pos2) -> usize {
        let line = self.line_at(point.y);
        let column = if line < buffer.line_count() { self.column_at(point.x) } else { f32::MAX };
        buffer.line_range(line).start + cells::offset_at(buffer.line(line), column)
    }

    /// The offset of the character under a point.
    pub fn character_at(&self, buffer: &TextBuffer, point: Pos2) -> Option<usize> {
        let offset = self.offset_at(buffer, point - Vec2::X * self.grid.cell.x / 2.0);
        (offset < buffer.line_range(buffer.line_of(offset)).end && self.column_at(point.x) >= 0.0).then_some(offset)
    }

    pub fn scroll_to_show(&self, buffer: &TextBuffer, reveal: Reveal) -> Vec2 {
        let (Reveal::Nearby(offset) | Reveal::Centered(offset)) = reveal;
        let wanted = self.caret(buffer, offset).expand2(Vec2::new(3.0 * self.grid.cell.x, MARGIN.y));
        let mut shift = (wanted.max - self.area.max).max(Vec2::ZERO) + (wanted.min - self.area.min).min(Vec2::ZERO);
        if matches!(reveal, Reveal::Centered(_)) && shift.y != 0.0 {
            shift.y = wanted.center().y - self.area.center().y;
        }
        (self.scroll + shift).max(Vec2::ZERO)
    }

    fn column_at(&self, x: f32) -> f32 {
        (x - self.origin(0).x) / self.grid.cell.x
    }
}
