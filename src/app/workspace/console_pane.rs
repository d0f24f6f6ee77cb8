//! The console under its heading.

use egui::{Panel, Rect, Ui};

use super::{Wish, Workspace};
use crate::app::command::Command;
use crate::app::console::{Listening, Request};
use crate::app::runs::{Order, State};
use crate::app::widgets;
use crate::app::widgets::{icons, pane};
use crate::runtime::Step;

impl Workspace<'_> {
    pub(super) fn show_console(&mut self, ui: &mut Ui, rect: Rect) {
        let mut ui = pane::within(ui, "console", rect);
        let frame = widgets::bar_frame(&ui).inner_margin(egui::Margin { left: 13, right: 6, top: 2, bottom: 1 });
        Panel::top("heading").resizable(false).frame(frame).show(&mut ui, |ui| ui.horizontal(|ui| self.heading(ui)));

        let (listening, tab) = (self.tab.listening(), &mut *self.tab);
        // A program that asks a question gets the keyboard, unless the user has started to edit it.
        let is_unedited = tab.script().is_some_and(|script| script.runs(tab.editor.buffer.revision()));
        if tab.console.starts_waiting(listening == Listening::ForInput) && is_unedited {
            tab.console.focus(&ui);
        }
        match tab.console.show(&mut ui, tab.editor.language(), listening, self.settings.text_size) {
            Some(Request::Entry(entry)) => tab.enter(entry, self.workers),
            Some(Request::Input(input)) => tab.order(Order::Input(input)),
            Some(Request::Visit(place)) => self.wishes.push(Wish::Visit(place)),
            None => {}
        }
        self.zoom_text(&ui, rect);
    }

    fn heading(&mut self, ui: &mut Ui) {
        ui.set_height(26.0);
        widgets::section(ui, &tr!("Console"));
        ui.spacing_mut().item_spacing.x = 1.0;
        if let Some(script) = self.tab.script() {
            let flow = match script.state {
                State::Paused(_) => (Command::Continue, icons::PLAY),
                _ => (Command::Pause, icons::PAUSE),
            };
            let steps = [(Step::Over, icons::STEP_OVER), (Step::Into, icons::STEP_INTO), (Step::Out, icons::STEP_OUT)];
            for (command, icon) in [flow].into_iter().chain(steps.map(|(step, icon)| (Command::Step(step), icon))) {
                if ui.add_enabled_ui(self.tab.allows(command), |ui| command.icon_button(ui, icon)).inner {
                    self.wishes.push(Wish::Command(command));
                }
            }
        }
        widgets::from_the_right(ui, |ui| {
            if Command::ClearConsole.icon_button(ui, icons::CLEAR) {
                self.wishes.push(Wish::Command(Command::ClearConsole));
            }
            if widgets::icon_button(ui, icons::COPY, &tr!("Copy the console's text")).clicked() {
                ui.copy_text(self.tab.console.text());
            }
            if self.tab.script().is_some() {
                ui.add_space(8.0);
                let label = tr!("Run again on save");
                let shown = if ui.available_width() > 170.0 { label.as_str() } else { icons::LOOP };
                let switch = widgets::checkbox(ui, &mut self.settings.run_on_save, shown).accessible_name(&label);
                switch.on_hover_text(tr!(
                    "Once you have run it, run the program again when it or its imports change on the disk"
                ));
            }
        });
    }
}
