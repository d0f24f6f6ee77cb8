//! The window as a whole: its tabs, its settings, and the order of a frame's work.

mod closing;
mod commands;
mod filing;
mod menu;
mod reloading;
mod status_bar;
mod tab_strip;
mod toolbar;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Id, Panel, Ui, ViewportCommand};

use self::closing::Closing;
use self::filing::Purpose;
use self::reloading::Reloader;
use super::command::Command;
use super::dialogs::export::ExportDialog;
use super::dialogs::gallery::Gallery;
use super::dialogs::path::{Manner, PathDialog};
use super::dialogs::{Outcome, about};
use super::editor::Revision;
use super::help::Help;
use super::jobs::{Workers, lock};
use super::storage::drafts::Drafts;
use super::storage::settings::{Settings, SettingsFile, ThemeChoice};
use super::storage::stored::StoredPath;
use super::tab::Tab;
use super::widgets::notices::Notices;
use super::widgets::pane::{Pane, Side};
use super::workspace::{Wish, Workspace};
use super::{samples, theme, widgets};

/// Settings that keep changing, as in a drag, are written no more often than this.
const SETTINGS_INTERVAL: Duration = Duration::from_secs(1);

/// What the window uses of the machine around it.
pub struct Surroundings {
    pub settings_file: PathBuf,
    pub drafts_folder: PathBuf,
    pub file_dialogs: Manner,
}

pub struct Window {
    /// Never empty once the window is open.
    pub tabs: Vec<Tab>,
    pub settings: Settings,
    active: usize,
    context: egui::Context,
    pub workers: Workers,
    settings_file: SettingsFile,
    settings_written: Instant,
    drafts: Drafts,
    /// The unsaved tabs as they were last written to the drafts.
    drafted: Vec<(Id, Revision)>,
    reloader: Reloader,
    notices: Notices,
    dialog: Option<Dialog>,
    closing: Option<Closing>,
    file_dialogs: Manner,
    gallery: Gallery,
    help: Help,
    /// Asked for in this frame, and carried out at its end.
    commands: Vec<Command>,
    /// The tab that the strip last scrolled to, and the title last given to the system.
    shown_tab: Option<Id>,
    title: String,
    first_menu: Option<Id>,
}

enum Dialog {
    Gallery,
    Path(Box<PathDialog>, Purpose),
    Export(Box<ExportDialog>),
    About,
}

impl Window {
    /// `opened` is the settings file with the message that came of opening it.
    pub fn new(context: &egui::Context, surroundings: &Surroundings, opened: (SettingsFile, Option<String>)) -> Self {
        theme::install(context);
        context.options_mut(|options| options.zoom_with_keyboard = false);
        let ((settings_file, problem), workers) = (opened, Workers::new(context));
        let (drafts, recovered, problems) = Drafts::open(&surroundings.drafts_folder);
        let mut window = Self {
            tabs: recovered.into_iter().map(Tab::of_draft).collect(),
            settings: settings_file.stored.clone(),
            active: 0,
            context: context.clone(),
            workers,
            settings_file,
            settings_written: Instant::now(),
            drafts,
            drafted: Vec::new(),
            reloader: Reloader::new(context),
            notices: Notices::default(),
            dialog: None,
            closing: None,
            file_dialogs: surroundings.file_dialogs,
            gallery: Gallery::default(),
            help: Help::default(),
            commands: Vec::new(),
            shown_tab: None,
            title: String::new(),
            first_menu: None,
        };
        problem.into_iter().chain(problems).for_each(|problem| window.notices.problem(problem));
        window.drafted = window.unsaved();
        if !window.tabs.is_empty() {
            let news = trn!(
                "Unsaved work was recovered in {n} tab.",
                "Unsaved work was recovered in {n} tabs.",
                window.tabs.len()
            );
            window.notices.news(news);
        }
        window.apply_theme();
        window
    }

    /// Opens `paths` or, if there are none, what was open last time. The window is never left empty.
    pub fn start_with(&mut self, paths: &[PathBuf]) {
        let has_drafts = !self.tabs.is_empty();
        if paths.is_empty() {
            let earlier = self.settings.open_files.clone();
            earlier.iter().filter(|path| path.0.is_file()).for_each(|path| self.open(&path.0));
            self.active = if has_drafts { 0 } else { self.active };
        }
        paths.iter().for_each(|path| self.open(path));
        if self.tabs.is_empty() {
            match samples::welcome() {
                Some(sample) => self.add(sample.tab()),
                None => self.add_blank(crate::lang::DEFAULT),
            }
        }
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

    pub fn show(&mut self, ui: &mut Ui) {
        self.take_news(ui);
        let is_free = self.dialog.is_none() && ui.memory(|memory| memory.top_modal_layer().is_none());
        if is_free {
            self.commands = Command::take_pressed(ui, |command| self.takes_shortcut(command));
        }
        let bar = widgets::bar_frame(ui).fill(egui::Color32::TRANSPARENT);
        Panel::top("menu").resizable(false).frame(bar).show_separator_line(false).show(ui, |ui| self.show_menu_bar(ui));
        Panel::top("tabs").resizable(false).frame(bar.inner_margin(0)).show(ui, |ui| self.show_tab_strip(ui));
        let status_frame = bar.inner_margin(egui::Margin::symmetric(10, 1));
        Panel::bottom("status").resizable(false).frame(status_frame).show(ui, |ui| self.show_status_bar(ui));
        egui::CentralPanel::default().frame(egui::Frame::NONE).show(ui, |ui| self.show_middle(ui));
        self.show_dialog(ui);
        self.go_on_closing(ui);
        self.notices.show(ui);
        for command in std::mem::take(&mut self.commands) {
            self.perform(command);
            ui.request_repaint();
        }
        self.tabs[self.active].follow_text(&self.workers);
        self.keep_focus(ui, is_free);
        self.keep_records(ui);
    }

    fn show_middle(&mut self, ui: &mut Ui) {
        let mut free = ui.max_rect();
        let width = self.settings.layout.help_width.unwrap_or((free.width() * 0.34).clamp(340.0, 560.0));
        let manual = self.help.is_open().then(|| Pane::cut(&mut free, Side::Right, width, [300.0, 420.0]));
        let (tab, settings, workers) = (&mut self.tabs[self.active], &mut self.settings, &self.workers);
        let workspace = Workspace { tab, settings, workers, has_room: manual.is_none(), wishes: Vec::new() };
        workspace.show(ui, free).into_iter().for_each(|wish| self.grant(wish));
        if let Some(manual) = manual {
            self.help.show(ui, manual.rect).into_iter().for_each(|example| self.add(example));
            manual.divide(ui, tr!("Width of the manual"), &mut self.settings.layout.help_width);
        }
    }

    /// Writes what must outlive the window.
    pub fn finish(&mut self) {
        let kept = self.tabs.iter().filter(|tab| tab.is_unsaved() && !self.is_abandoned(tab));
        self.drafts.close(kept.map(Tab::draft).collect());
        if self.settings != self.settings_file.stored
            && let Err(error) = self.settings_file.save(&self.settings)
        {
            eprintln!("{error}");
        }
    }

    fn take_news(&mut self, ui: &Ui) {
        for path in
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>())
        {
            self.open(&path);
        }
        self.reload_changed_files();
        self.tabs.iter_mut().for_each(Tab::poll);
        for crash in self.workers.take_crashes() {
            lock(self.tab().console.log()).complain(&crash);
        }
        if let Some(problem) = self.drafts.poll() {
            self.notices.problem(problem);
        }
    }

    fn grant(&mut self, wish: Wish) {
        match wish {
            Wish::Command(command) => self.commands.push(command),
            Wish::Visit(place) => self.visit(&place),
            Wish::Keep(version) => self.resolve_conflict(version),
        }
        self.context.request_repaint();
    }

    fn show_dialog(&mut self, ui: &Ui) {
        let Some(mut dialog) = self.dialog.take() else { return self.ask_about_writing(ui) };
        let outcome = match &mut dialog {
            Dialog::Gallery => self.gallery.show(ui, &self.workers).map(|sample| self.add(sample.tab())),
            Dialog::Path(path, purpose) => path.show(ui, &self.workers).map(|paths| self.use_paths(paths, *purpose)),
            Dialog::Export(export) => export.show(ui, &self.workers).map(|news| {
                self.tab_mut().last_export = Some(export.choices());
                self.notices.news(news);
            }),
            Dialog::About => about::show(ui),
        };
        match outcome {
            Outcome::Open => return self.dialog = Some(dialog),
            Outcome::Cancelled => self.closing = None,
            Outcome::Answered(()) => {}
        }
        ui.request_repaint();
    }

    /// Typing goes to the editor unless it is meant for something else.
    fn keep_focus(&self, ui: &Ui, is_free: bool) {
        let is_adrift = ui.memory(|memory| memory.focused().is_none()) && !ui.input(|input| input.pointer.any_down());
        if is_adrift && is_free && self.dialog.is_none() && !egui::Popup::is_any_open(ui) {
            let id = self.panes()[0];
            ui.memory_mut(|memory| memory.request_focus(id));
            ui.request_repaint();
        }
    }

    fn unsaved(&self) -> Vec<(Id, Revision)> {
        self.tabs.iter().filter(|tab| tab.is_unsaved()).map(|tab| (tab.id, tab.editor.buffer.revision())).collect()
    }

    /// Brings the drafts, the watcher, the title and the settings file up to date.
    fn keep_records(&mut self, ui: &Ui) {
        let unsaved = self.unsaved();
        if unsaved != self.drafted && self.drafts.is_ready() {
            self.drafts.keep(self.tabs.iter().filter(|tab| tab.is_unsaved()).map(Tab::draft).collect(), &self.workers);
            self.drafted = unsaved;
        }
        self.watch_files();

        let title =
            format!("{}{} – Plastron", if self.tab().is_unsaved() { "• " } else { "" }, self.tab().document.name);
        if self.title != title {
            ui.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }

        let layout = &mut self.settings.layout;
        layout.maximized = ui.input(|input| input.viewport().maximized.unwrap_or(layout.maximized));
        if !layout.maximized {
            layout.window_size = ui.viewport_rect().size().round().into();
        }
        self.settings.open_files =
            self.tabs.iter().filter_map(|tab| tab.document.path.clone().map(StoredPath)).collect();
        if self.settings != self.settings_file.stored {
            if let Some(left) = SETTINGS_INTERVAL.checked_sub(self.settings_written.elapsed()) {
                return ui.request_repaint_after(left);
            }
            self.settings_written = Instant::now();
            if let Err(error) = self.settings_file.save(&self.settings) {
                self.notices.problem(error);
                ui.request_repaint();
            }
        }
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
