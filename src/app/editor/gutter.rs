//! The strip left of the text: breakpoints, colour swatches, and line numbers that select their lines.

use std::collections::BTreeSet;

use egui::{CursorIcon, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::geometry::Geometry;
use super::pointer::Drag;
use super::{Editor, Marks, Reveal};
use crate::app::theme::Palette;
use crate::app::widgets::cells::CellGrid;

/// The width of a column of markers, in cells.
const MARKER_CELLS: f32 = 2.4;

impl Editor {
    /// The lines that have a breakpoint, counted from 1.
    pub fn breakpoints(&self) -> BTreeSet<usize> {
        self.breakpoints.iter().map(|&offset| self.buffer.line_of(offset) + 1).collect()
    }

    pub fn toggle_breakpoint_at_caret(&mut self) {
        self.toggle_breakpoint(self.buffer.line_of(self.buffer.selection().caret));
    }

    fn toggle_breakpoint(&mut self, line: usize) {
        let count = self.breakpoints.len();
        self.breakpoints.retain(|&offset| self.buffer.line_of(offset) != line);
        if self.breakpoints.len() == count {
            self.breakpoints.push(self.buffer.line_range(line).start);
        }
    }

    pub(super) fn gutter_width(&self, grid: &CellGrid) -> f32 {
        ((self.number_columns() as f32 + self.marker_cells() + 0.8) * grid.cell.x).round()
    }

    /// A live script has both breakpoints and swatches.
    fn marker_cells(&self) -> f32 {
        if self.is_live && !self.language.only_draws() { 2.0 * MARKER_CELLS - 0.4 } else { MARKER_CELLS }
    }

    fn number_columns(&self) -> usize {
        self.buffer.line_count().max(10).ilog10() as usize + 1
    }

    pub(super) fn show_gutter(&mut self, ui: &mut Ui, gutter: Rect, geometry: &Geometry<'_>, marks: &Marks<'_>) {
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(gutter));
        ui.shrink_clip_rect(gutter);
        let (palette, cell) = (Palette::of(&ui), geometry.grid.cell);
        let (markers, numbers) = gutter.split_left_right_at_x(gutter.left() + self.marker_cells() * cell.x);
        self.select_lines(&ui, numbers, geometry);
        let line_of = |offset: usize| self.buffer.line_of(offset);
        let (caret_line, running_line) =
            (line_of(self.buffer.selection().caret), marks.running.as_ref().map(|range| line_of(range.start)));
        let breakpoints = self.breakpoints();
        for line in geometry.visible_lines(&self.buffer) {
            let row = Rect::from_x_y_ranges(markers.x_range(), geometry.row(line).y_range());
            let fault = marks.faults.iter().find(|fault| self.buffer.line_of(fault.span.start as usize) == line);
            let plain = if line == caret_line { palette.text } else { palette.weak.gamma_multiply(0.75) };
            let number = format!("{:>1$}", line + 1, self.number_columns());
            let color = fault.map_or(plain, |fault| palette.severity(fault.severity));
            geometry.grid.paint(ui.painter(), row.right_top(), 0, &number, color);

            let marker = |x: f32| Rect::from_center_size(pos2(x, row.center().y), Vec2::splat(cell.y * 0.6));
            if !self.language.only_draws() {
                let (marker, is_set) =
                    (marker(row.left() + cell.x * MARKER_CELLS * 0.55), breakpoints.contains(&(line + 1)));
                self.show_breakpoint(&ui, row, marker, line, is_set);
                if running_line == Some(line) {
                    let tip = marker.shrink(1.5).translate(vec2(1.0, 0.0));
                    let corners = vec![tip.left_top(), tip.right_center(), tip.left_bottom()];
                    ui.painter().add(Shape::convex_polygon(corners, palette.marker, Stroke::new(1.2, palette.orange)));
                }
            }
            let end = geometry.visible_part(&self.buffer, line).end;
            self.show_swatch(&ui, marker(row.right() - cell.x * MARKER_CELLS * 0.45), end, line);
        }
    }

    fn show_breakpoint(&mut self, ui: &Ui, row: Rect, marker: Rect, line: usize, is_set: bool) {
        let label = tr!("Breakpoint on line {line}", line = line + 1);
        let response = ui.interact(row, self.id.with(("breakpoint", line)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_set, &label));
        if is_set || response.hovered() {
            let color = Palette::of(ui).red.gamma_multiply(if is_set { 1.0 } else { 0.35 });
            ui.painter().circle_filled(marker.center(), marker.width() * 0.45, color);
        }
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(label).clicked() {
            self.toggle_breakpoint(line);
        }
    }

    /// A click on a number selects its line, and a drag or Shift extends that.
    fn select_lines(&mut self, ui: &Ui, numbers: Rect, geometry: &Geometry<'_>) {
        let response = ui.interact(numbers, self.id.with("line numbers"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::RowHeader, true, tr!("Line numbers")));
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let line = geometry.line_at(pointer.y);
        if ui.input(|input| input.pointer.primary_pressed()) {
            let selection = self.buffer.selection();
            let anchor = self.buffer.line_of(selection.anchor - usize::from(selection.anchor > selection.caret));
            self.drag = Some(Drag::Lines(if ui.input(|input| input.modifiers.shift) { anchor } else { line }));
        }
        if let Some(Drag::Lines(first)) = self.drag {
            let (before, from, to) = (self.state(), self.buffer.whole_line(first), self.buffer.whole_line(line));
            let (anchor, caret) = if line < first { (from.end, to.start) } else { (from.start, to.end) };
            self.buffer.select(anchor, caret);
            if before != self.state() || !numbers.y_range().contains(pointer.y) {
                self.reveal = Some(Reveal::Nearby(to.start));
            }
        }
        self.focus(ui);
    }
}
