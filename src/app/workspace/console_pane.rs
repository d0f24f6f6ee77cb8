//! The console under its heading.

use egui::{Button, Label, Panel, Rect, Response, RichText, Ui, vec2};

use super::{WindowRequest, Workspace};
use crate::app::command::Command;
use crate::app::console::{ConsoleRequest, Listening};
use crate::app::runs::{Order, RunCause, State};
use crate::app::tab::Importer;
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::{icons, pane};
use crate::runtime::Step;

impl Workspace<'_> {
    pub(super) fn show_console(&mut self, ui: &mut Ui, rect: Rect) {
        let mut ui = pane::within(ui, "console", rect);
        let frame = widgets::bar_frame(&ui).inner_margin(egui::Margin { left: 13, right: 6, top: 2, bottom: 1 });
        Panel::top("heading").resizable(false).frame(frame).show(&mut ui, |ui| ui.horizontal(|ui| self.heading(ui)));

        let (listening, tab) = (self.tab.listening(), &mut *self.tab);
        // A question gets the keyboard only if the user has just asked for the run, and not started to edit it.
        let is_awaited = matches!(tab.runner.cause(), Some(RunCause::Asked(_)))
            && tab.file_among(tab.runner.sources(), tab.id).is_some();
        if tab.console.starts_waiting(listening == Listening::ForInput) && is_awaited {
            tab.console.focus(&ui);
        }
        match tab.console.show(&mut ui, tab.editor.language(), listening, self.settings.text_size) {
            Some(ConsoleRequest::Entry(entry)) => tab.enter(entry, self.workers),
            Some(ConsoleRequest::Input(input)) => tab.runner.order(Order::Input(input)),
            Some(ConsoleRequest::Visit(place)) => self.requests.push(WindowRequest::Visit(place)),
            None => {}
        }
        self.zoom_text(&ui, rect);
    }

    fn heading(&mut self, ui: &mut Ui) {
        ui.set_height(26.0);
        widgets::section(ui, &tr!("Console"));
        ui.spacing_mut().item_spacing.x = 1.0;
        if self.tab.has_debugger() {
            self.debugger_buttons(ui);
        }
        ui.add_space(8.0);
        self.offer_typed_commands(ui);
        self.name_importer(ui);
        let is_roomy = ui.available_width() > 290.0;
        widgets::to_the_right(ui, |ui| {
            if self.tab.has_debugger() {
                self.switches(ui, is_roomy);
                ui.add_space(8.0);
            }
            if widgets::icon_button(ui, icons::COPY, &tr!("Copy the console's text")).clicked() {
                ui.copy_text(self.tab.console.text());
            }
            if Command::ClearConsole.icon_button(ui, icons::CLEAR) {
                self.requests.push(WindowRequest::Command(Command::ClearConsole));
            }
        });
    }

    fn debugger_buttons(&mut self, ui: &mut Ui) {
        let flow = match self.tab.runner.state() {
            State::Paused(_) => (Command::Continue, icons::PLAY),
            _ => (Command::Pause, icons::PAUSE),
        };
        let steps = [(Step::Over, icons::STEP_OVER), (Step::Into, icons::STEP_INTO), (Step::Out, icons::STEP_OUT)];
        for (command, icon) in [flow].into_iter().chain(steps.map(|(step, icon)| (Command::Step(step), icon))) {
            if ui.add_enabled_ui(self.tab.allows(command), |ui| command.icon_button(ui, icon)).inner {
                self.requests.push(WindowRequest::Command(command));
            }
        }
    }

    /// When a script runs without being asked.
    fn switches(&mut self, ui: &mut Ui, is_roomy: bool) {
        let mut is_live = self.tab.is_live();
        if is_live || self.tab.canvas().is_some() {
            let hint =
                tr!("Run again at each edit, with the same seed and the same answers, and without writing files");
            if widgets::checkbox(ui, &mut is_live, tr!("Live")).on_hover_text(hint).changed() {
                self.tab.set_live(is_live);
            }
            ui.add_space(10.0);
        }
        let label = tr!("Run again on save");
        let shown = if is_roomy { label.as_str() } else { icons::LOOP };
        ui.add_enabled_ui(!is_live, |ui| {
            let switch = widgets::checkbox(ui, &mut self.settings.run_on_save, shown).accessible_name(&label);
            switch.on_hover_text(tr!(
                "Once you have run it, run the program again when it or its imports change on the disk"
            ));
        });
    }

    fn offer_typed_commands(&mut self, ui: &mut Ui) {
        let count = self.tab.runner.typed.kept().len();
        if count == 0 {
            return;
        }
        ui.spacing_mut().item_spacing.x = 6.0;
        if ui.available_width() > 560.0 {
            ui.weak(trn!("{n} typed command follows the program.", "{n} typed commands follow the program.", count));
        }
        let hint = tr!("Put the commands typed here at the end of the text. Saving does it too.");
        if small_button(ui, &tr!("Add to the program")).on_hover_text(hint).clicked() {
            self.tab.keep_typed_commands();
            self.tab.editor.focus(ui);
        }
        if small_button(ui, &tr!("Discard")).on_hover_text(tr!("Draw the program alone again")).clicked() {
            self.tab.discard_typed_commands();
        }
        ui.spacing_mut().item_spacing.x = 1.0;
    }

    /// Says whose run this is, while the text in front is one of its imports.
    fn name_importer(&mut self, ui: &mut Ui) {
        let Some(import) = &mut self.import else { return };
        let label = tr!("Run of {name}", name = self.tab.document.name);
        ui.scope(|ui| {
            ui.set_max_width((ui.available_width() - 150.0).clamp(40.0, 220.0));
            ui.add(Label::new(RichText::new(label).color(Palette::of(ui).accent)).truncate());
        });
        if widgets::icon_button(ui, icons::CLOSE, &tr!("Use this file on its own")).clicked() {
            import.importer = Importer::None;
            ui.request_repaint();
        }
    }
}

fn small_button(ui: &mut Ui, text: &str) -> Response {
    ui.spacing_mut().button_padding.y = 1.0;
    ui.spacing_mut().interact_size.y = 22.0;
    let outline = (1.0, Palette::of(ui).border);
    let response = ui.add(Button::new(text).stroke(outline).frame_when_inactive(true).min_size(vec2(0.0, 22.0)));
    if response.clicked() {
        ui.request_repaint();
    }
    response
}
