//! The row of tabs.

use egui::containers::scroll_area::{ScrollBarVisibility, ScrollSource};
use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Align2, CornerRadius, FontId, Popup, Rect, Response, Role, ScrollArea, Sense, StrokeKind, Ui, Vec2};
use egui::{WidgetInfo, vec2};

use crate::app::command::Command;
use crate::app::dialogs::tabs::TabRow;
use crate::app::runs::RunCause;
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::{icons, menu_style};
use crate::app::window::Window;
use crate::app::window::labels::TabLabel;

const HEIGHT: f32 = 30.0;
const MAX_NAME_WIDTH: f32 = 240.0;

/// Of the buttons after the tabs.
const BUTTONS_WIDTH: f32 = 68.0;

impl Window {
    pub fn show_tab_strip(&mut self, ui: &mut Ui) {
        ui.style_mut().always_scroll_the_only_direction = true;
        ui.horizontal(|ui| {
            ui.set_height(HEIGHT);
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.add_space(8.0);
            if self.folder.is_some() && Command::BackToFolder.icon_button(ui, icons::FOLDER) {
                self.commands.push(Command::BackToFolder);
            }
            let area = ScrollArea::horizontal().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
            let area = area.scroll_source(ScrollSource::MOUSE_WHEEL).max_width(ui.available_width() - BUTTONS_WIDTH);
            let strip = area.show(ui, |ui| {
                let labels = self.labels();
                let bodies: Vec<_> =
                    labels.iter().enumerate().map(|(index, it)| self.show_tab(ui, index, it)).collect();
                self.follow_drag(ui, &bodies);
            });
            let plus = widgets::icon_button(ui, icons::PLUS, &tr!("New tab"));
            Popup::menu(&plus).style(menu_style).show(|ui| self.new_menu(ui));
            if strip.content_size.x > strip.inner_rect.width() + 1.0 && Command::ListTabs.icon_button(ui, icons::DOWN) {
                self.commands.push(Command::ListTabs);
            }
        });
    }

    pub fn tab_rows(&self) -> Vec<TabRow> {
        let tabs = self.tabs.iter().zip(self.labels());
        tabs.map(|(tab, label)| TabRow { label: label.to_string(), is_unsaved: tab.is_unsaved() }).collect()
    }

    /// Moves the front tab.
    pub fn move_tab(&mut self, to: usize) {
        let tab = self.tabs.remove(self.active);
        self.tabs.insert(to, tab);
        (self.active, self.shown_tab) = (to, None);
        self.context.request_repaint();
    }

    /// A dragged tab goes to the place where it would be under the pointer, so that it never swings back.
    fn follow_drag(&mut self, ui: &Ui, bodies: &[Response]) {
        let (front, dragged) = (self.active, &bodies[self.active]);
        let Some(pointer) = dragged.interact_pointer_pos().filter(|_| dragged.dragged_by(egui::PointerButton::Primary))
        else {
            return;
        };
        let (x, width, room) = (pointer.x, dragged.rect.width(), ui.clip_rect().x_range());
        let leftwards = (0..front).find(|&index| x < bodies[index].rect.left() + width.min(bodies[index].rect.width()));
        let rightwards = (front + 1..bodies.len())
            .rfind(|&index| x > bodies[index].rect.right() - width.min(bodies[index].rect.width()));
        if let Some(to) = leftwards.or(rightwards) {
            self.move_tab(to);
        }
        let overshoot = x - room.shrink(20.0).clamp(x);
        if overshoot != 0.0 {
            ui.scroll_with_delta(vec2(-overshoot.clamp(-12.0, 12.0), 0.0));
            ui.request_repaint();
        }
    }

    fn show_tab(&mut self, ui: &mut Ui, index: usize, label: &TabLabel) -> Response {
        let (tab, palette, is_active) = (&self.tabs[index], Palette::of(ui), index == self.active);
        let (id, color) = (tab.id, if is_active { palette.text } else { palette.weak });
        let mut job = LayoutJob { wrap: TextWrapping::truncate_at_width(MAX_NAME_WIDTH), ..LayoutJob::default() };
        let is_working = !is_active && tab.is_running() && !matches!(tab.runner.cause(), Some(RunCause::Live));
        if is_working {
            job.append(
                &format!("{} ", icons::PLAY),
                0.0,
                TextFormat::simple(FontId::proportional(13.0), palette.accent),
            );
        }
        job.append(&label.prefix(), 0.0, TextFormat::simple(FontId::proportional(13.0), palette.text));
        job.append(&label.name, 0.0, TextFormat::simple(FontId::proportional(13.0), color));
        let galley = ui.painter().layout_job(job);
        let (_, rect) = ui.allocate_space(vec2(galley.size().x + 44.0, HEIGHT));
        // The Tab key stops at the front tab alone, or thirty files would be sixty stops.
        let sense = if is_active { Sense::click() } else { Sense::CLICK };
        let body = ui.interact(rect, id.with("tab"), sense | Sense::DRAG);
        let corner = Rect::from_center_size(rect.right_center() - vec2(16.0, 0.0), Vec2::splat(18.0));
        let cross = ui.interact(corner, id.with("close"), sense);
        let name = || if is_working { tr!("{name}, running", name = label) } else { label.to_string() };
        body.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_active, name()));
        cross.widget_info(|| WidgetInfo::labeled(Role::Button, true, tr!("Close {name}", name = label)));

        let (painter, corners) = (ui.painter(), CornerRadius { nw: 7, ne: 7, sw: 0, se: 0 });
        let is_pointed_at = body.contains_pointer() || body.has_focus() || cross.has_focus();
        if is_active {
            let outline = (1.0, if body.has_focus() { palette.accent } else { palette.border });
            painter.rect(rect.with_max_y(rect.bottom() + 2.0), corners, palette.page, outline, StrokeKind::Inside);
        } else if is_pointed_at {
            painter.rect_filled(rect, corners, palette.control);
        }
        let place = Align2::LEFT_CENTER.anchor_size(rect.left_center() + vec2(12.0, 0.0), galley.size());
        painter.galley(place.min, galley, color);
        if cross.hovered() || cross.has_focus() {
            painter.rect_filled(corner, 4.0, palette.control_hovered);
        }
        if tab.is_unsaved() && !is_pointed_at {
            painter.circle_filled(corner.center(), 4.0, palette.accent);
        } else if is_active || is_pointed_at {
            painter.text(
                corner.center(),
                Align2::CENTER_CENTER,
                icons::CLOSE,
                FontId::proportional(12.0),
                palette.weak,
            );
        }

        let shown = Some((id, ui.content_rect().width()));
        if is_active && !ui.is_sizing_pass() && std::mem::replace(&mut self.shown_tab, shown) != shown {
            body.scroll_to_me_animation(None, egui::style::ScrollAnimation::none());
        }
        let path = tab.document.path.as_ref().map(|path| path.display().to_string());
        let body = body.on_hover_text(path.unwrap_or_else(|| tr!("Not saved to a file yet")));
        if cross.clicked() || body.middle_clicked() {
            self.close_tabs(|other| other == id);
        } else if body.clicked() || body.drag_started() {
            self.activate(index);
            ui.request_repaint();
        } else if body.secondary_clicked() {
            self.active = index;
        }
        Popup::context_menu(&body).style(menu_style).show(|ui| {
            let closing = [Command::CloseTab, Command::CloseOtherTabs, Command::CloseAllTabs];
            let moving = [Command::MoveTabLeft, Command::MoveTabRight, Command::ListTabs];
            self.items(
                ui,
                &[&[Command::Save, Command::SaveAs, Command::SaveAll, Command::CopyPath], &moving, &closing],
            );
        });
        body
    }
}
