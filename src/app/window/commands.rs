//! Which commands can be given at each moment, and what they do.

use egui::ViewportCommand;

use super::opening::PathPurpose;
use super::{Dialog, Window};
use crate::app::command::Command;
use crate::app::dialogs::about::About;
use crate::app::dialogs::export::ExportDialog;
use crate::app::dialogs::path::DialogKind;
use crate::app::dialogs::seed::SeedDialog;
use crate::app::dialogs::tabs::TabList;
use crate::app::dialogs::{DialogOutcome, question};
use crate::app::editor::EditorAction;
use crate::app::help::Page;
use crate::app::jobs::lock;
use crate::app::runs::{Order, RunCause, State};
use crate::app::storage::settings::AppSettings;
use crate::app::tab::Tab;
use crate::runtime::{Language, Step, fresh_seed};

impl Window {
    pub(super) fn is_available(&self, command: Command) -> bool {
        match command {
            Command::SaveAll => self.tabs.iter().any(Tab::is_unsaved),
            Command::CanvasAlone => self.running_tab().canvas().is_some(),
            Command::Print => self.is_available(Command::Export),
            Command::TypeSeed => self.is_available(Command::NewSeed),
            Command::Edit(_) if self.shows_canvas_alone() => false,
            Command::Edit(EditorAction::Undo | EditorAction::Redo) if self.is_in_field() => true,
            Command::BackToFolder => self.folder.is_some(),
            Command::CloseOtherTabs => self.tabs.len() > 1,
            Command::MoveTabLeft => self.active > 0,
            Command::MoveTabRight => self.active + 1 < self.tabs.len(),
            Command::CopyPath => self.tab().document.path.is_some(),
            _ if command.is_for_the_run() => self.running_tab().allows(command),
            _ => self.tab().allows(command),
        }
    }

    /// Another text field keeps its own Undo and Select all.
    pub(super) fn takes_shortcut(&self, command: Command) -> bool {
        let is_local = matches!(
            command,
            Command::Edit(
                EditorAction::Undo
                    | EditorAction::Redo
                    | EditorAction::SelectAll
                    | EditorAction::Complete
                    | EditorAction::ToggleComment
            )
        );
        // A script that draws has a debugger and a timeline on the same keys.
        let tab = self.running_tab();
        let is_on_timeline = !tab.is_running() && self.focused() == Some(tab.canvas.id);
        let gives_way = is_on_timeline && matches!(command, Command::ToggleBreakpoint | Command::Step(Step::Over));
        self.is_available(command) && !gives_way && !(is_local && self.is_in_field())
    }

    /// The keys to show beside `command` in a menu. Keys that several share are shown for the one that they now give.
    pub(super) fn shortcut_in_menu(&self, command: Command, ui: &egui::Ui) -> Option<String> {
        let is_listed = |other: &Command| self.tab().has_debugger() || !other.is_for_the_debugger();
        let owner = command.sharing_keys().find(|&other| self.takes_shortcut(other));
        let owner = owner.or_else(|| command.sharing_keys().find(is_listed));
        command.shortcut(ui).filter(|_| owner.is_none_or(|owner| owner == command))
    }

    pub(super) fn perform(&mut self, command: Command) {
        self.wants_canvas_alone &= !matches!(command, Command::New(_) | Command::Manual | Command::NextPane);
        let index = if command.is_for_the_run() { self.running_index() } else { self.active };
        let (count, front, tab) = (self.tabs.len(), self.tab().id, &mut self.tabs[index]);
        match command {
            Command::New(language) => self.add_blank(language),
            Command::Open => self.ask_to_open(self.file_dialogs),
            Command::OpenByPath => self.ask_to_open(DialogKind::Typed),
            Command::OpenModel => self.ask_for_model(PathPurpose::Model),
            Command::CloseModel => self.model = None,
            Command::OpenFolder => self.ask_for_folder(),
            Command::BackToFolder => self.show_folder(),
            Command::Samples => {
                self.gallery.turn_to(tab.language());
                self.dialog = Some(Dialog::Gallery);
            }
            Command::Save => self.save(self.active),
            Command::SaveAll => self.save_all(),
            Command::SaveAs => self.save_as(self.file_dialogs),
            Command::SaveByPath => self.save_as(DialogKind::Typed),
            Command::Export | Command::CopyPicture | Command::Print => {
                let dialog = ExportDialog::new(
                    self.running_tab(),
                    &self.settings.canvas,
                    self.export_folder(),
                    self.file_dialogs,
                );
                self.dialog = dialog.map(|mut dialog| {
                    match command {
                        Command::CopyPicture => dialog.only_copy(&self.workers),
                        Command::Print => dialog.only_print(&self.workers),
                        _ => {}
                    }
                    Dialog::Export(Box::new(dialog))
                });
            }
            Command::CloseTab => self.close_tabs(|id| id == front),
            Command::CloseOtherTabs => self.close_tabs(|id| id != front),
            Command::CloseAllTabs => self.close_tabs(|_| true),
            Command::CopyPath => {
                self.context.copy_text(tab.document.path.clone().unwrap_or_default().display().to_string());
            }
            Command::Quit => self.quit(),
            Command::Edit(action) => self.edit(action),
            Command::LargerText => self.settings.resize_text(self.settings.text_size.round() + 1.0),
            Command::SmallerText => self.settings.resize_text(self.settings.text_size.round() - 1.0),
            Command::NormalText => self.settings.resize_text(AppSettings::default().text_size),
            Command::NextTab => self.activate((self.active + 1) % count),
            Command::PreviousTab => self.activate((self.active + count - 1) % count),
            Command::ListTabs => self.dialog = Some(Dialog::Tabs(TabList::new(self.active))),
            Command::MoveTabLeft => self.move_tab(self.active.saturating_sub(1)),
            Command::MoveTabRight => self.move_tab((self.active + 1).min(count - 1)),
            Command::ZoomIn => self.zoom_by(1),
            Command::ZoomOut => self.zoom_by(-1),
            Command::NormalZoom => self.settings.zoom = 1.0,
            Command::FullScreen => self.context.send_viewport_cmd(ViewportCommand::Fullscreen(!self.is_full_screen())),
            Command::CanvasAlone => self.wants_canvas_alone = !self.shows_canvas_alone(),
            Command::TypeSeed => self.dialog = Some(Dialog::Seed(SeedDialog::new(self.running_tab().seed()))),
            Command::NextPane => self.focus_next_pane(),
            Command::Run => tab.run(RunCause::Asked(None), &self.workers),
            Command::Stop => tab.stop(),
            Command::Pause => tab.runner.order(Order::Step(Step::Into)),
            Command::Continue => tab.runner.order(Order::Continue),
            Command::Step(step) if tab.is_running() => tab.runner.order(Order::Step(step)),
            Command::Step(_) => tab.run(RunCause::Asked(Some(Step::Into)), &self.workers),
            Command::ToggleBreakpoint => tab.editor.toggle_breakpoint_at_caret(),
            Command::ClearConsole => lock(tab.console.log()).clear(),
            Command::Manual => self.help.toggle(Page::Language(tab.language())),
            Command::Help(page) => self.help.open(page),
            Command::About => self.dialog = Some(Dialog::About(About::default())),
            Command::Fit => tab.canvas.fit(),
            Command::HomeView => tab.canvas.go_home(),
            Command::NewSeed if tab.is_live() => tab.set_seed(fresh_seed()),
            Command::NewSeed => tab.run(RunCause::Asked(None), &self.workers),
            Command::Timeline(control) => {
                if let Some(progress) = &tab.runner.progress {
                    tab.canvas.operate(control, progress);
                }
            }
        }
    }

    pub(super) fn use_seed(&mut self, seed: u64) {
        let index = self.running_index();
        let tab = &mut self.tabs[index];
        tab.set_seed(seed);
        if !tab.is_live() {
            tab.run(RunCause::Asked(None), &self.workers);
        }
    }

    pub(super) fn add_blank(&mut self, language: &'static dyn Language) {
        let name = |number: usize| {
            let suffix = if number > 1 { format!(" {number}") } else { String::new() };
            format!("{}{suffix}.{}", tr!("untitled"), language.syntax().extension)
        };
        let free = (1..).map(name).find(|name| self.tabs.iter().all(|tab| tab.document.name != *name));
        self.add(Tab::copy_of(free.unwrap_or_default(), "", language));
    }

    pub(super) fn ask_about_writing(&mut self, ui: &egui::Ui) {
        let asking = self.tabs.iter_mut().find_map(|tab| match tab.runner.state() {
            State::AsksToWrite(path) => Some((path.clone(), tab)),
            _ => None,
        });
        let Some((path, tab)) = asking else { return };
        let text = match tab.document.path {
            Some(_) => tr!(
                "{name} wants to write to {path}, which is outside its own folder.",
                name = tab.document.name,
                path = path.display()
            ),
            None => tr!(
                "{name} is not saved, so it has no folder of its own. It wants to write to {path}.",
                name = tab.document.name,
                path = path.display()
            ),
        };
        let answers = [(tr!("Refuse"), Some(false)), (tr!("Allow"), Some(true)), (tr!("Stop the program"), None)];
        match question::ask(ui, &tr!("Let the program write this file?"), &text, &answers) {
            DialogOutcome::Open => {}
            DialogOutcome::Answered(Some(is_allowed)) => tab.runner.order(Order::AllowWrite(is_allowed)),
            DialogOutcome::Answered(None) | DialogOutcome::Cancelled => tab.stop(),
        }
    }
}
