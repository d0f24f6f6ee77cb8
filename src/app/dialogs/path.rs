//! Choosing a file: by the system's dialog where there is one, and else by typing its path.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::Duration;

use egui::{Button, Frame, Id, Layout, ScrollArea, Ui};

use super::Outcome;
use crate::app::jobs::{self, Job, Workers};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::icons;

/// A system dialog that is "cancelled" sooner than this was never shown.
const QUICKEST_HUMAN: Duration = Duration::from_millis(700);

const MAX_LISTED: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    System,
    Typed,
}

#[derive(Clone)]
pub struct Request {
    pub title: String,
    pub folder: PathBuf,
    /// The name proposed for a file to write. `None` to open one.
    pub new_name: Option<String>,
    /// What to call the files that are listed, and their extensions.
    pub kind: (String, Vec<&'static str>),
}

pub struct PathDialog {
    request: Request,
    system: Option<Job<Vec<PathBuf>>>,
    typed: String,
    /// Where the selection in `typed` starts, when the field is to get the focus.
    focus_from: Option<usize>,
    listing: Option<(PathBuf, Job<Vec<Entry>>)>,
    entries: Vec<Entry>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    lower_case_name: String,
    path: PathBuf,
}

impl PathDialog {
    pub fn new(request: Request, manner: Manner, workers: &Workers) -> Self {
        let asked = request.clone();
        let system = (manner == Manner::System).then(|| workers.spawn(move |_| Some(ask_system(&asked))));
        let folder = with_separator(&request.folder);
        let (typed, focus_from) =
            (folder.clone() + request.new_name.as_deref().unwrap_or_default(), Some(folder.chars().count()));
        Self { request, system, typed, focus_from, listing: None, entries: Vec::new() }
    }

    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> Outcome<Vec<PathBuf>> {
        if let Some(age) = self.system.as_ref().map(Job::age) {
            match jobs::poll(&mut self.system) {
                None if self.system.is_some() => return self.show_waiting(ui, age),
                Some(paths) if !paths.is_empty() => return self.accept_from_system(paths),
                _ if age > QUICKEST_HUMAN => return Outcome::Cancelled,
                _ => self.system = None,
            }
        }
        let title = self.request.title.clone();
        let (outcome, is_dismissed) = widgets::dialog(ui, &title, 560.0, |ui| self.show_typed(ui, workers));
        if is_dismissed { Outcome::Cancelled } else { outcome }
    }

    /// The system has asked about replacing the name that was typed, and not the one with its extension.
    fn accept_from_system(&mut self, paths: Vec<PathBuf>) -> Outcome<Vec<PathBuf>> {
        let completed: Vec<_> = paths.iter().map(|path| self.completed(path.clone())).collect();
        if completed != paths && completed[0].exists() {
            (self.typed, self.system) = (completed[0].to_string_lossy().into_owned(), None);
            return Outcome::Open;
        }
        Outcome::Answered(completed)
    }

    /// A system dialog can open behind the window, or never answer.
    fn show_waiting(&mut self, ui: &Ui, age: Duration) -> Outcome<Vec<PathBuf>> {
        if let Some(left) = QUICKEST_HUMAN.checked_sub(age) {
            ui.request_repaint_after(left);
            return Outcome::Open;
        }
        let answers = [(tr!("Type a path instead"), true), (tr!("Cancel"), false)];
        match super::question::ask(ui, &self.request.title, &tr!("Choose the file in the system's dialog."), &answers) {
            Outcome::Open => {}
            Outcome::Answered(true) => self.system = None,
            Outcome::Answered(false) | Outcome::Cancelled => return Outcome::Cancelled,
        }
        Outcome::Open
    }

    fn show_typed(&mut self, ui: &mut Ui, workers: &Workers) -> Outcome<Vec<PathBuf>> {
        let id = Id::unique("typed path");
        if let Some(start) = self.focus_from {
            widgets::focus_field(ui, id, start);
        }
        let field = ui
            .add(widgets::text_field(ui, &mut self.typed).id(id).desired_width(f32::INFINITY))
            .accessible_name(tr!("Path"));
        // A dialog cannot hold the focus in its first frame.
        self.focus_from.take_if(|_| field.has_focus() && !ui.is_sizing_pass());
        let path = self.request.folder.join(expand(&self.typed));
        let (is_folder, is_saving) = (path.is_dir(), self.request.new_name.is_some());
        let clicked = self.show_entries(ui, if is_folder { &path } else { path.parent().unwrap_or(&path) }, workers);
        let target = self.completed(path.clone());
        let is_replacing = is_saving && !is_folder && target.exists();

        ui.add_space(6.0);
        let (is_confirmed, is_cancelled) = widgets::from_the_right(ui, |ui| {
            let label = if is_replacing {
                tr!("Replace the file")
            } else if is_saving {
                tr!("Save here")
            } else {
                tr!("Open")
            };
            let is_confirmed = ui.add_enabled_ui(!is_folder, |ui| widgets::primary_button(ui, &label).clicked()).inner;
            let is_cancelled = widgets::plain_button(ui, &tr!("Cancel")).clicked();
            if is_replacing {
                ui.colored_label(Palette::of(ui).orange, tr!("This file already exists."));
            }
            (is_confirmed, is_cancelled)
        });
        let is_submitted = widgets::is_submitted(&field);
        match clicked.or((is_submitted && is_folder).then_some(path)) {
            _ if is_cancelled => return Outcome::Cancelled,
            Some(folder) if folder.is_dir() => {
                let name = Path::new(&self.typed).file_name().filter(|_| is_saving && !is_folder).unwrap_or_default();
                let folder = with_separator(&folder);
                (self.focus_from, self.typed) = (Some(folder.chars().count()), folder + &name.to_string_lossy());
            }
            Some(file) if is_saving => self.typed = file.to_string_lossy().into_owned(),
            Some(file) => return Outcome::Answered(vec![file]),
            // Replacing a file takes its own button, so that a quick Enter cannot.
            None if is_submitted && is_replacing => field.request_focus(),
            None if is_submitted || is_confirmed => return Outcome::Answered(vec![target]),
            None => {}
        }
        Outcome::Open
    }

    /// Lists `folder`, and gives what was clicked in it.
    fn show_entries(&mut self, ui: &mut Ui, folder: &Path, workers: &Workers) -> Option<PathBuf> {
        if self.listing.as_ref().is_none_or(|(listed, _)| listed != folder) {
            let (own, extensions) = (folder.to_owned(), self.request.kind.1.clone());
            (self.listing, self.entries) =
                (Some((folder.to_owned(), workers.spawn(move |_| Some(list(&own, &extensions))))), Vec::new());
        }
        self.entries.extend(self.listing.iter().filter_map(|(_, job)| job.take()).flatten());
        let parent = folder.parent().map(|parent| (icons::PARENT, tr!("Parent folder"), parent));
        let (mut clicked, height) = (None, (ui.content_rect().height() - 260.0).clamp(80.0, 260.0));
        let frame = Frame::new()
            .fill(Palette::of(ui).page)
            .stroke((1.0, Palette::of(ui).border))
            .corner_radius(5)
            .inner_margin(4);
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.set_height(height);
            let count = self.entries.len() + usize::from(parent.is_some());
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, 24.0, count, |ui, rows| {
                let icon = |entry: &Entry| if entry.is_file { icons::FILE } else { icons::FOLDER };
                let entries = self
                    .entries
                    .iter()
                    .map(|entry| (icon(entry), crate::app::document::name_of(&entry.path), entry.path.as_path()));
                ui.with_layout(Layout::top_down_justified(egui::Align::Min), |ui| {
                    for (icon, name, path) in parent.into_iter().chain(entries).skip(rows.start).take(rows.len()) {
                        if ui
                            .add(Button::selectable(false, format!("{icon}  {name}")).truncate())
                            .accessible_name(name)
                            .clicked()
                        {
                            clicked = Some(path.to_owned());
                        }
                    }
                });
            });
        });
        clicked
    }

    /// A file to write gets an extension if it has none.
    fn completed(&self, path: PathBuf) -> PathBuf {
        let proposed = self.request.new_name.as_ref().and_then(|name| Path::new(name).extension());
        proposed.filter(|_| path.extension().is_none()).map_or(path.clone(), |extension| path.with_extension(extension))
    }
}

fn ask_system(request: &Request) -> Vec<PathBuf> {
    let dialog = rfd::FileDialog::new().set_title(&request.title).set_directory(&request.folder);
    let dialog = dialog.add_filter(&request.kind.0, &request.kind.1);
    match &request.new_name {
        Some(name) => dialog.set_file_name(name).save_file().into_iter().collect(),
        // A Mac's dialog merges its filters, and would take `*` for an extension.
        None if cfg!(target_os = "macos") => dialog.pick_files().unwrap_or_default(),
        None => dialog.add_filter(tr!("All files"), &["*"]).pick_files().unwrap_or_default(),
    }
}

fn list(folder: &Path, extensions: &[&str]) -> Vec<Entry> {
    let is_wanted = |path: &Path| {
        path.extension().is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    };
    let found = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| {
        let (path, lower_case_name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        Entry { is_file: !path.is_dir(), lower_case_name, path }
    });
    let shown =
        found.filter(|entry| !entry.lower_case_name.starts_with('.') && (!entry.is_file || is_wanted(&entry.path)));
    let mut entries: Vec<_> = shown.take(MAX_LISTED).collect();
    entries.sort();
    entries
}

fn with_separator(folder: &Path) -> String {
    format!("{}{MAIN_SEPARATOR}", folder.to_string_lossy().trim_end_matches(MAIN_SEPARATOR))
}

/// Takes the quotes that a file manager puts around a copied path, and a leading `~`.
fn expand(typed: &str) -> PathBuf {
    let path = Path::new(typed.trim().trim_matches('"'));
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.to_owned(), |(rest, home)| home.join(rest))
}
