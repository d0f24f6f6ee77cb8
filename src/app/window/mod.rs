//! The window as a whole: its tabs, its settings, and the order of a frame's work.

mod bars;
mod closing;
mod commands;
mod dialog;
mod focus;
mod following;
mod imports;
mod labels;
mod opening;
mod records;
mod reloading;
mod saving;
mod screen;

use std::collections::VecDeque;
use std::path::PathBuf;

use egui::{Id, Ui, ViewportCommand};

use self::closing::Closing;
use self::dialog::Dialog;
use self::focus::MenuFocus;
use self::records::Records;
use self::reloading::Reloader;
pub use self::screen::{LEAST_SIZE, fit_on_screen};
use super::command::Command;
use super::dialogs::folder::FolderGallery;
use super::dialogs::gallery::Gallery;
use super::dialogs::path::{self, DialogKind};
use super::help::{Help, TabToShow};
use super::jobs::{Workers, lock};
use super::storage::mailbox::Mailbox;
use super::storage::settings::{AppSettings, Looks, SettingsFile, ThemeChoice};
use super::tab::{ModelFile, Tab};
use super::widgets::notices::Notices;
use super::widgets::pane::{Pane, Side};
use super::workspace::{WindowRequest, Workspace, WorkspaceArea};
use super::{theme, widgets};

/// What the window uses of the machine around it.
pub struct Surroundings {
    pub settings_file: PathBuf,
    pub data_folder: PathBuf,
    pub file_dialogs: DialogKind,
}

pub struct Window {
    /// Never empty once the window is open.
    pub tabs: Vec<Tab>,
    pub settings: AppSettings,
    active: usize,
    context: egui::Context,
    pub workers: Workers,
    records: Records,
    mailbox: Option<Mailbox>,
    reloader: Reloader,
    notices: Notices,
    dialog: Option<Dialog>,
    closing: Option<Closing>,
    /// The tabs that wait for their turn to be saved.
    to_save: VecDeque<Id>,
    file_dialogs: DialogKind,
    gallery: Gallery,
    /// The last folder that was opened, kept so that it comes back at once.
    folder: Option<FolderGallery>,
    model: Option<ModelFile>,
    help: Help,
    wants_canvas_alone: bool,
    /// Asked for in this frame, and carried out at its end.
    commands: Vec<Command>,
    /// The tab that the strip last scrolled to, and the window's width then.
    shown_tab: Option<(Id, f32)>,
    /// As last given to the system.
    title: String,
    menus: MenuFocus,
    /// How many frames must pass before the dialog that is coming or going has passed the focus on.
    frames_to_settle: u8,
}

impl Window {
    /// `opened` is the settings file with the message that came of opening it.
    pub fn new(context: &egui::Context, surroundings: &Surroundings, opened: (SettingsFile, Option<String>)) -> Self {
        theme::install(context);
        context.options_mut(|options| options.zoom_with_keyboard = false);
        let ((settings_file, problem), workers) = (opened, Workers::new(context));
        let mut window = Self {
            tabs: Vec::new(),
            settings: settings_file.stored.clone(),
            active: 0,
            context: context.clone(),
            workers,
            records: Records::new(surroundings, settings_file),
            mailbox: None,
            reloader: Reloader::new(context),
            notices: Notices::default(),
            dialog: None,
            closing: None,
            to_save: VecDeque::new(),
            file_dialogs: surroundings.file_dialogs,
            gallery: Gallery::default(),
            folder: None,
            model: None,
            help: Help::new(surroundings.data_folder.join("course.json")),
            wants_canvas_alone: false,
            commands: Vec::new(),
            shown_tab: None,
            title: String::new(),
            menus: MenuFocus::default(),
            frames_to_settle: 0,
        };
        if let Some(problem) = problem {
            window.notices.problem(problem);
        }
        window.apply_theme();
        window
    }

    pub fn tab(&self) -> &Tab {
        &self.tabs[self.active]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.active]
    }

    pub fn add(&mut self, tab: Tab) {
        self.tabs.push(tab);
        self.activate(self.tabs.len() - 1);
    }

    fn activate(&mut self, index: usize) {
        self.active = index;
        self.tab().editor.focus(&self.context);
    }

    fn index_of(&self, id: Id) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.id == id)
    }

    /// What goes on before each frame, and with no frame while the window is hidden.
    pub fn work(&mut self) {
        self.answer_close_request();
        self.open_mail();
        self.reload_changed_files();
        let running = self.running_index();
        for (index, tab) in self.tabs.iter_mut().enumerate() {
            tab.poll(index == running);
        }
        for crash in self.workers.take_crashes() {
            lock(self.tab().console.log()).complain(&crash);
        }
        if let Some(problem) = path::take_late_answer(&self.context) {
            self.notices.problem(problem);
        }
        self.catch_up();
    }

    /// Starts what the tabs now call for.
    fn catch_up(&mut self) {
        self.follow_texts();
        if let Some(problem) = self.help.course.follow(&mut self.tabs, &self.workers) {
            self.notices.problem(problem);
        }
        self.watch_files();
        self.keep_records();
        let mark = if self.tab().is_unsaved() { "• " } else { "" };
        let title = format!("{mark}{} – Plastron", self.labels()[self.active]);
        if self.title != title {
            self.context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.frames_to_settle = self.frames_to_settle.saturating_sub(1);
        self.take_input(ui);
        let is_free = self.dialog.is_none() && ui.memory(|memory| memory.top_modal_layer().is_none());
        if is_free {
            self.commands = Command::take_pressed(ui, |command| self.takes_shortcut(command));
            if self.is_full_screen() && self.is_escape_spare(ui) {
                self.commands.push(Command::FullScreen);
            }
        }
        ui.input_mut(|input| input.events.extend(self.menus.for_field.take()));
        let was_menu_open = self.menus.is_open;
        self.show_bars(ui);
        egui::CentralPanel::default().frame(egui::Frame::NONE).show(ui, |ui| self.show_middle(ui));
        self.show_dialog(ui);
        self.go_on_saving();
        self.go_on_closing(ui);
        self.notices.show(ui);
        self.take_focus_back(ui, was_menu_open);
        for command in std::mem::take(&mut self.commands) {
            self.perform(command);
            if self.dialog.is_some() || self.closing.is_some() || !self.to_save.is_empty() {
                self.settle();
            }
            ui.request_repaint();
        }
        self.keep_focus(ui, is_free);
        self.follow_screen();
        self.catch_up();
    }

    fn show_middle(&mut self, ui: &mut Ui) {
        let mut free = ui.max_rect();
        let width = self.settings.layout.help_width.unwrap_or((free.width() * 0.34).clamp(340.0, 560.0));
        let is_alone = self.shows_canvas_alone();
        let manual =
            (self.help.is_open() && !is_alone).then(|| Pane::cut(&mut free, Side::Right, width, [300.0, 420.0]));
        let area = if manual.is_some() { WorkspaceArea::BesideManual } else { WorkspaceArea::Whole };
        let (running, area) = (self.running_index(), if is_alone { WorkspaceArea::CanvasAlone } else { area });
        let (tab, import) = match self.tabs.get_disjoint_mut([running, self.active]) {
            Ok([tab, import]) => (tab, Some(import)),
            Err(_) => (&mut self.tabs[running], None),
        };
        let (settings, workers) = (&mut self.settings, &self.workers);
        let workspace = Workspace { tab, import, settings, workers, area, requests: Vec::new() };
        for request in workspace.show(ui, free) {
            self.carry_out(request);
        }
        if let Some(manual) = manual {
            match self.help.show(ui, manual.rect, &mut self.tabs, self.active) {
                Some(TabToShow::New(tab)) => self.add(*tab),
                Some(TabToShow::Open(index)) => self.activate(index),
                None => {}
            }
            manual.divide(ui, tr!("Width of the manual"), &mut self.settings.layout.help_width);
        }
    }

    fn take_input(&mut self, ui: &Ui) {
        widgets::follow_navigation(ui);
        let dropped: Vec<_> = ui.input(|input| input.raw.dropped_files.iter().map(|it| it.path().to_owned()).collect());
        self.open_all(&dropped);
        if ui.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.look_at_files_again();
            // The window that other launches joined may have closed since.
            let mailbox = self.mailbox.take();
            self.listen_to(mailbox);
        }
    }

    fn carry_out(&mut self, request: WindowRequest) {
        match request {
            WindowRequest::Command(command) => self.commands.push(command),
            WindowRequest::Visit(place) => self.visit(&place),
            WindowRequest::DefaultLooks(looks) => {
                // The other open tabs must not change under the user.
                for tab in &mut self.tabs {
                    tab.own_looks.get_or_insert(Looks::of(&self.settings.canvas));
                }
                (self.settings.canvas.background, self.settings.canvas.pen_width) = (looks.background, looks.pen_width);
            }
            WindowRequest::Keep(version) => self.resolve_conflict(version),
        }
        self.context.request_repaint();
    }

    fn apply_theme(&self) {
        self.context.set_theme(match self.settings.theme {
            ThemeChoice::System => egui::ThemePreference::System,
            ThemeChoice::Light => egui::ThemePreference::Light,
            ThemeChoice::Dark => egui::ThemePreference::Dark,
        });
        self.context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    }
}
