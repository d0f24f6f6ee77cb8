//! The faults in the text: a wavy line, a message, and a button for the edit that mends it.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, CursorIcon, FontId, Pos2, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::geometry::Geometry;
use super::text::history::UndoGrouping;
use super::{Editor, EditorAction, Marks, Reveal};
use crate::app::command::Command;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::source::{Diagnostic, Fix};

/// Around the text of a message or of its button.
const PADDING: egui::Vec2 = vec2(6.0, 1.5);

impl Editor {
    /// Makes the edit in one undo step, and leaves the caret on its text. The fix must have been found in the present text.
    pub fn apply_fix(&mut self, fix: &Fix) {
        if self.buffer.text().get(fix.span.range()).is_some() {
            let is_inside = fix.span.range().contains(&self.buffer.selection().caret);
            let end = fix.span.start as usize + fix.replacement.len();
            self.buffer.replace(fix.span.range(), &fix.replacement, UndoGrouping::Alone);
            if is_inside {
                self.buffer.select(end, end);
            }
            (self.completion, self.reveal) = (None, Some(Reveal::Nearby(end)));
        }
    }

    /// Among the fixes on offer, the one nearest to the caret.
    pub(super) fn nearest_fix(&self) -> Option<Fix> {
        let (revision, fixes) = &self.fixes;
        let distance = |fix: &&Fix| self.buffer.selection().caret.abs_diff(fix.span.start as usize);
        fixes.iter().min_by_key(distance).filter(|_| *revision == self.buffer.revision()).cloned()
    }

    pub(super) fn show_faults(&mut self, ui: &Ui, geometry: &Geometry<'_>, marks: &Marks<'_>) {
        self.fixes = (self.buffer.revision(), marks.faults.iter().filter_map(|fault| fault.fix.clone()).collect());
        let (mut lines_with_a_message, mut chosen) = (Vec::new(), None);
        for fault in &marks.faults {
            self.underline(ui, geometry, fault);
            let line = self.buffer.line_of(fault.span.start as usize);
            if lines_with_a_message.contains(&line) || !geometry.visible_lines(&self.buffer).contains(&line) {
                continue;
            }
            lines_with_a_message.push(line);
            let mut start =
                geometry.caret(&self.buffer, self.buffer.line_range(line).end).right_center() + vec2(18.0, 0.0);
            if fault.fix.is_some() && self.show_fix_button(ui, geometry, fault, &mut start) {
                chosen = fault.fix.as_ref();
            }
            paint_message(ui, geometry, fault, start);
        }
        if let Some(fix) = chosen {
            self.apply_fix(fix);
            self.focus(ui);
        }
    }

    fn underline(&self, ui: &Ui, geometry: &Geometry<'_>, fault: &Diagnostic) {
        let stroke = Stroke::new(1.1, Palette::of(ui).severity(fault.severity));
        for rect in geometry.rects(&self.buffer, fault.span.range()) {
            let right = rect.right().max(rect.left() + geometry.grid.cell.x);
            let rect = rect.with_max_x(right).intersect(geometry.area.expand(8.0));
            let crest =
                |step: usize| pos2(rect.left() + step as f32 * 2.5, rect.bottom() - 1.0 - (step % 2) as f32 * 2.0);
            ui.painter_at(geometry.area).line((0..=(rect.width() / 2.5) as usize).map(crest).collect(), stroke);
        }
    }

    /// Takes its room from `start`. True if it was clicked.
    fn show_fix_button(&self, ui: &Ui, geometry: &Geometry<'_>, fault: &Diagnostic, start: &mut Pos2) -> bool {
        let (palette, painter) = (Palette::of(ui), ui.painter_at(geometry.area));
        let galley = painter.layout_no_wrap(tr!("Fix"), theme::bold(geometry.grid.cell.y * 0.58), palette.on_accent);
        let place = Align2::LEFT_CENTER.anchor_size(*start, galley.size());
        let rect = place.expand2(PADDING);
        start.x = rect.right() + PADDING.x + 4.0;
        let response = ui.interact(rect, self.id.with(("fix", fault.span.start)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, tr!("Fix")));
        painter.rect_filled(rect, 4.0, palette.accent.gamma_multiply(if response.hovered() { 0.85 } else { 1.0 }));
        painter.galley(place.min, galley, palette.on_accent);
        let explain = |ui: &mut Ui| {
            if let Some(hint) = fault.hints.first() {
                ui.label(widgets::message(ui, &widgets::sentence(hint), palette.text));
            }
            ui.weak(Command::Edit(EditorAction::Fix).hint(ui));
        };
        response.on_hover_cursor(CursorIcon::PointingHand).on_hover_ui(explain).clicked()
    }
}

fn paint_message(ui: &Ui, geometry: &Geometry<'_>, fault: &Diagnostic, start: Pos2) {
    let (color, painter) = (Palette::of(ui).severity(fault.severity), ui.painter_at(geometry.area));
    let text = fault.message.lines().next().unwrap_or_default().chars().take(200).filter(|&c| c != '`').collect();
    let mut job = LayoutJob::simple_singleline(text, FontId::proportional(geometry.grid.cell.y * 0.6), color);
    job.wrap = TextWrapping::truncate_at_width((geometry.area.right() - start.x - 16.0).max(60.0));
    let galley = painter.layout_job(job);
    let rect = Align2::LEFT_CENTER.anchor_size(start, galley.size());
    painter.rect_filled(rect.expand2(PADDING), 4.0, color.gamma_multiply(0.12));
    painter.galley(rect.min, galley, color);
}
