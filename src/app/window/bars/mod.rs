//! What frames the workspace: the menus and the toolbar, the tabs, and the status bar.

mod menu;
mod menu_keys;
mod status_bar;
mod tab_strip;
mod toolbar;

use egui::{Key, Margin, Modifiers, Panel, Ui};

use super::Window;
use crate::app::command::Command;
use crate::app::widgets;
use crate::app::widgets::icons;

impl Window {
    pub(super) fn show_bars(&mut self, ui: &mut Ui) {
        if self.shows_canvas_alone() {
            self.menus.is_open = false;
            return self.show_way_back(ui);
        }
        let bar = widgets::bar_frame(ui).fill(egui::Color32::TRANSPARENT);
        Panel::top("menu").resizable(false).frame(bar).show_separator_line(false).show(ui, |ui| self.show_menu_bar(ui));
        Panel::top("tabs").resizable(false).frame(bar.inner_margin(0)).show(ui, |ui| self.show_tab_strip(ui));
        let status_frame = bar.inner_margin(Margin::symmetric(10, 1));
        Panel::bottom("status").resizable(false).frame(status_frame).show(ui, |ui| self.show_status_bar(ui));
    }

    /// All that is left of the bars over a canvas that is alone. The name tells whose drawing it is.
    fn show_way_back(&mut self, ui: &mut Ui) {
        let is_free = ui.memory(|memory| memory.top_modal_layer().is_none()) && !egui::Popup::is_any_open(ui);
        let is_escaped = is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        let back = |ui: &mut Ui| {
            let is_clicked = widgets::icon_button(ui, icons::PREVIOUS, &tr!("Back to the code (Esc)")).clicked();
            ui.label(self.labels()[self.active].to_string());
            is_clicked
        };
        let bar = Panel::top("way back").resizable(false).frame(widgets::bar_frame(ui).inner_margin(2));
        if bar.show(ui, |ui| ui.horizontal(back).inner).inner || is_escaped {
            self.commands.push(Command::CanvasAlone);
        }
    }
}
