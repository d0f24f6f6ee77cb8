//! The row of tabs.

use egui::containers::scroll_area::ScrollBarVisibility;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, CornerRadius, FontId, Popup, Rect, Role, ScrollArea, Sense, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use super::Window;
use super::closing::Closing;
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::icons;

const HEIGHT: f32 = 30.0;
const MAX_NAME_WIDTH: f32 = 220.0;

impl Window {
    pub(super) fn show_tab_strip(&mut self, ui: &mut Ui) {
        ui.style_mut().always_scroll_the_only_direction = true;
        ScrollArea::horizontal().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.set_height(HEIGHT);
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.add_space(8.0);
                (0..self.tabs.len()).for_each(|index| self.show_tab(ui, index));
                Popup::menu(&widgets::icon_button(ui, icons::PLUS, &tr!("New tab"))).show(|ui| self.new_menu(ui));
            });
        });
    }

    fn show_tab(&mut self, ui: &mut Ui, index: usize) {
        let (tab, palette, is_active) = (&self.tabs[index], Palette::of(ui), index == self.active);
        let (id, name, color) = (tab.id, &tab.document.name, if is_active { palette.text } else { palette.weak });
        let mut job = LayoutJob::simple_singleline(name.clone(), FontId::proportional(13.0), color);
        job.wrap = TextWrapping::truncate_at_width(MAX_NAME_WIDTH);
        let galley = ui.painter().layout_job(job);
        let (_, rect) = ui.allocate_space(vec2(galley.size().x + 44.0, HEIGHT));
        let body = ui.interact(rect, id.with("tab"), Sense::click());
        let cross = ui.interact(
            Rect::from_center_size(rect.right_center() - vec2(16.0, 0.0), Vec2::splat(18.0)),
            id.with("close"),
            Sense::click(),
        );
        body.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_active, name));
        cross.widget_info(|| WidgetInfo::labeled(Role::Button, true, tr!("Close {name}", name = name)));

        let (painter, corners) = (ui.painter(), CornerRadius { nw: 7, ne: 7, sw: 0, se: 0 });
        let is_pointed_at = body.contains_pointer() || body.has_focus() || cross.has_focus();
        if is_active {
            painter.rect(
                rect.with_max_y(rect.bottom() + 2.0),
                corners,
                palette.page,
                (1.0, palette.border),
                StrokeKind::Inside,
            );
        } else if is_pointed_at {
            painter.rect_filled(rect, corners, palette.control);
        }
        painter.galley(
            Align2::LEFT_CENTER.anchor_size(rect.left_center() + vec2(12.0, 0.0), galley.size()).min,
            galley,
            color,
        );
        if cross.hovered() || cross.has_focus() {
            painter.rect_filled(cross.rect, 4.0, palette.control_hovered);
        }
        if tab.is_unsaved() && !is_pointed_at {
            painter.circle_filled(cross.rect.center(), 4.0, palette.accent);
        } else if is_active || is_pointed_at {
            painter.text(
                cross.rect.center(),
                Align2::CENTER_CENTER,
                icons::CLOSE,
                FontId::proportional(12.0),
                palette.weak,
            );
        }

        if is_active && self.shown_tab.replace(id) != Some(id) {
            body.scroll_to_me(None);
        }
        let body = body.on_hover_text(
            tab.document
                .path
                .as_ref()
                .map_or_else(|| tr!("Not saved to a file yet"), |path| path.display().to_string()),
        );
        if cross.clicked() || body.middle_clicked() {
            self.closing = Some(Closing::Tab(id));
        } else if body.clicked() {
            self.activate(index);
            ui.request_repaint();
        }
    }
}
