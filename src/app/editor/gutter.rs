//! The strip left of the text: line numbers, breakpoints, and Turtle's colour swatches.

use std::collections::BTreeSet;

use egui::{CursorIcon, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::geometry::Geometry;
use super::{Editor, Marks};
use crate::app::theme::Palette;
use crate::app::widgets::cells::Grid;

/// The width of the column of markers, in cells.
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

    pub(super) fn gutter_width(&self, grid: &Grid) -> f32 {
        ((self.number_columns() as f32 + MARKER_CELLS + 0.8) * grid.cell.x).round()
    }

    fn number_columns(&self) -> usize {
        self.buffer.line_count().max(10).ilog10() as usize + 1
    }

    pub(super) fn show_gutter(&mut self, ui: &mut Ui, gutter: Rect, geometry: &Geometry<'_>, marks: &Marks<'_>) {
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(gutter));
        ui.shrink_clip_rect(gutter);
        let (palette, cell) = (Palette::of(&ui), geometry.grid.cell);
        let line_of = |offset: usize| self.buffer.line_of(offset);
        let (caret_line, running_line) =
            (line_of(self.buffer.selection().caret), marks.running.as_ref().map(|range| line_of(range.start)));
        let breakpoints = self.breakpoints();
        for line in geometry.visible_lines(&self.buffer) {
            let row = Rect::from_x_y_ranges(gutter.x_range(), geometry.row(line).y_range());
            let marker = Rect::from_center_size(
                pos2(row.left() + cell.x * MARKER_CELLS * 0.55, row.center().y),
                Vec2::splat(cell.y * 0.6),
            );
            let fault = marks.faults.iter().find(|fault| self.buffer.line_of(fault.span.start as usize) == line);
            let plain = if line == caret_line { palette.text } else { palette.weak.gamma_multiply(0.75) };
            let number = format!("{:>1$}", line + 1, self.number_columns());
            let color = fault.map_or(plain, |fault| palette.severity(fault.severity));
            geometry.grid.paint(ui.painter(), row.min + vec2(cell.x * MARKER_CELLS, 0.0), 0, &number, color);

            if self.language.only_draws() {
                self.show_swatch(&ui, marker, geometry.visible_part(&self.buffer, line).end, line);
                continue;
            }
            let (is_set, label) =
                (breakpoints.contains(&(line + 1)), tr!("Breakpoint on line {line}", line = line + 1));
            let response = ui.interact(row, self.id.with(("breakpoint", line)), Sense::CLICK);
            response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_set, &label));
            if is_set || response.hovered() {
                let color = palette.red.gamma_multiply(if is_set { 1.0 } else { 0.35 });
                ui.painter().circle_filled(marker.center(), marker.width() * 0.45, color);
            }
            if running_line == Some(line) {
                let tip = marker.shrink(1.5).translate(vec2(1.0, 0.0));
                let corners = vec![tip.left_top(), tip.right_center(), tip.left_bottom()];
                ui.painter().add(Shape::convex_polygon(corners, palette.marker, Stroke::new(1.2, palette.orange)));
            }
            if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(label).clicked() {
                self.toggle_breakpoint(line);
            }
        }
    }
}
