//! Plastron's own file dialog: a path to type, over a list of its folder.

use std::ffi::OsStr;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::{Button, FocusDirection, Frame, Id, Key, Label, Layout, Modifiers, RichText, ScrollArea, Sense, Ui};

use super::PathRequest;
use crate::app::dialogs::DialogOutcome;
use crate::app::jobs::{Job, Workers};
use crate::app::theme::Palette;
use crate::app::widgets::icons;
use crate::app::{document, widgets};

const MAX_LISTED: usize = 5000;
const ROW_HEIGHT: f32 = 24.0;

pub struct TypedPath {
    text: String,
    /// Where the selection in `text` starts, when the field is to get the focus.
    focus_from: Option<usize>,
    listing: Option<(PathBuf, Job<Vec<FolderEntry>>)>,
    entries: Vec<FolderEntry>,
    /// Whether the user has changed `text`. A name that was only proposed does not narrow the list.
    is_edited: bool,
    /// The indices of the entries that the name being typed leaves in the list.
    shown: Vec<usize>,
    /// What Tab would make of `text`.
    completion: Option<String>,
    /// The row that the arrow keys have reached.
    marked: Option<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FolderEntry {
    kind: FolderEntryKind,
    lower_case_name: String,
    path: PathBuf,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum FolderEntryKind {
    Parent,
    Folder,
    File,
}

impl TypedPath {
    pub fn new(request: &PathRequest) -> Self {
        let (text, focus_from, listing, entries, is_edited, shown, completion, marked) = Default::default();
        let mut typed = Self { text, focus_from, listing, entries, is_edited, shown, completion, marked };
        typed.go_to(&request.folder, request.new_name.as_deref().unwrap_or_default());
        typed
    }

    fn go_to(&mut self, folder: &Path, name: &str) {
        let folder = format!("{}{MAIN_SEPARATOR}", folder.to_string_lossy().trim_end_matches(MAIN_SEPARATOR));
        (self.focus_from, self.text, self.marked) = (Some(folder.chars().count()), folder + name, None);
        (self.is_edited, self.completion) = (false, None);
    }

    pub fn show(&mut self, ui: &Ui, request: &PathRequest, workers: &Workers) -> DialogOutcome<Vec<PathBuf>> {
        let (outcome, is_dismissed) = widgets::dialog(ui, &request.title, 560.0, |ui| self.fill(ui, request, workers));
        if is_dismissed { DialogOutcome::Cancelled } else { outcome.map(|path| vec![path]) }
    }

    fn fill(&mut self, ui: &mut Ui, request: &PathRequest, workers: &Workers) -> DialogOutcome<PathBuf> {
        let id = Id::unique("typed path");
        if ui.memory(|memory| memory.has_focus(id) && memory.had_focus_last_frame(id)) {
            self.follow_tab(ui);
        }
        if let Some(start) = self.focus_from {
            widgets::focus_field(ui, id, start);
        }
        let has_moved = ui.memory(|memory| memory.has_focus(id)) && self.follow_arrows(ui);
        let field = widgets::text_field(ui, &mut self.text).id(id).desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name(tr!("Path"));
        self.marked.take_if(|_| field.changed());
        self.is_edited |= field.changed();
        // A dialog cannot hold the focus in its first frame.
        self.focus_from.take_if(|_| field.has_focus() && !ui.is_sizing_pass());
        let path = request.folder.join(expand(&self.text));
        let (is_folder, is_saving) = (path.is_dir(), request.new_name.is_some());
        let name = path.file_name().and_then(OsStr::to_str);
        let begun = name.filter(|name| self.is_edited && self.text.trim_end().ends_with(name));
        self.list(if is_folder && begun.is_none() { &path } else { path.parent().unwrap_or(&path) }, request, workers);
        self.narrow(begun.unwrap_or_default(), is_saving);
        let is_submitted = widgets::is_submitted(&field);
        let marked = self.marked.and_then(|row| self.shown.get(row)).map(|&index| self.entries[index].path.clone());
        let clicked = self.show_entries(ui, has_moved).map(|entry| entry.path.clone());

        let target = request.completed(&path);
        let is_fit = if is_saving { !is_folder } else { path.exists() && is_folder == request.wants_folder() };
        let is_replacing = is_saving && is_fit && target.exists();
        let remark = match () {
            () if is_replacing => tr!("{name} already exists.", name = document::name_of(&target)),
            () if is_fit && target != path => tr!("Its name will be {name}.", name = document::name_of(&target)),
            () if !is_fit && self.completion.is_some() => tr!("Tab completes the name."),
            () if !is_fit && !is_folder && self.shown.is_empty() => widgets::sentence(tr!("no such file or folder")),
            () => String::new(),
        };
        ui.add_space(6.0);
        let (is_confirmed, is_cancelled) = widgets::from_the_right(ui, |ui| {
            let label = match (is_saving, is_replacing) {
                (_, true) => tr!("Replace the file"),
                (true, _) => tr!("Save here"),
                (false, _) => tr!("Open"),
            };
            let is_confirmed =
                ui.add_enabled_ui(is_fit || marked.is_some(), |ui| widgets::primary_button(ui, &label).clicked()).inner;
            let is_cancelled = widgets::plain_button(ui, &tr!("Cancel")).clicked();
            let color = if is_replacing { Palette::of(ui).orange } else { Palette::of(ui).weak };
            ui.with_layout(Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(Label::new(RichText::new(remark).color(color)).truncate());
            });
            (is_confirmed, is_cancelled)
        });
        let picked = clicked.or(marked.filter(|_| is_submitted || is_confirmed));
        match picked.or((is_submitted && is_folder && !is_fit).then_some(path)) {
            _ if is_cancelled => return DialogOutcome::Cancelled,
            Some(folder) if folder.is_dir() => {
                let name = Path::new(&self.text).file_name().filter(|_| is_saving && !is_folder).map(OsStr::to_owned);
                self.go_to(&folder, &name.unwrap_or_default().to_string_lossy());
            }
            Some(file) if is_saving => self.go_to(&file.with_file_name(""), &document::name_of(&file)),
            Some(file) => return DialogOutcome::Answered(file),
            // Replacing a file takes its own button, so that a quick Enter cannot.
            None if is_submitted && (is_replacing || !is_fit) => field.request_focus(),
            None if is_submitted || is_confirmed => return DialogOutcome::Answered(target),
            None => {}
        }
        DialogOutcome::Open
    }

    /// Up and Down go through the list, so that Tab can go straight to the buttons. True if one was pressed.
    fn follow_arrows(&mut self, ui: &Ui) -> bool {
        let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        let (down, up) = (presses(Key::ArrowDown), presses(Key::ArrowUp));
        let row = (self.marked.map_or(0, |index| index + 1) + down).saturating_sub(up);
        self.marked = row.min(self.shown.len()).checked_sub(1);
        down + up > 0
    }

    /// Tab completes the name. With nothing to add, or with a row marked, it goes on to the buttons.
    fn follow_tab(&mut self, ui: &Ui) {
        let is_pressed = ui.input(|input| input.key_pressed(Key::Tab) && input.modifiers.is_none());
        if let Some(text) = self.completion.take_if(|_| is_pressed && self.marked.is_none()) {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
            (self.focus_from, self.text) = (Some(text.chars().count()), text);
        }
    }

    /// Keeps the entries whose names start with `begun`, which ends the text, and finds what they have in common.
    ///
    /// A name to save under is a new one: the folders stay, to be chosen for it, and it is never completed to a file's.
    fn narrow(&mut self, begun: &str, is_saving: bool) {
        let start = begun.to_lowercase();
        let fits = |entry: &FolderEntry| entry.lower_case_name.starts_with(&start);
        let is_file = |entry: &FolderEntry| entry.kind == FolderEntryKind::File;
        let is_shown = |entry| fits(entry) || (is_saving && !is_file(entry));
        self.shown = (0..self.entries.len()).filter(|&index| is_shown(&self.entries[index])).collect();
        let candidates: Vec<_> = self.entries.iter().filter(|entry| !begun.is_empty() && fits(entry)).collect();
        let folder = self.text.trim_end().strip_suffix(begun).unwrap_or_default();
        let name = common_start(&candidates).filter(|_| !(is_saving && candidates.iter().any(|entry| is_file(entry))));
        let is_whole = candidates.len() == 1;
        self.completion = name
            .map(|name| format!("{folder}{name}"))
            .filter(|text| text.chars().count() > self.text.chars().count() || (is_whole && *text != self.text));
    }

    fn list(&mut self, folder: &Path, request: &PathRequest, workers: &Workers) {
        if self.listing.as_ref().is_none_or(|(listed, _)| listed != folder) {
            let (own, extensions) = (folder.to_owned(), request.kind.1.clone());
            self.listing = Some((folder.to_owned(), workers.spawn(move |_| Some(entries_of(&own, &extensions)))));
            self.entries.clear();
        }
        self.entries.extend(self.listing.iter().filter_map(|(_, job)| job.take()).flatten());
    }

    /// Gives the one that was clicked.
    fn show_entries(&self, ui: &mut Ui, has_moved: bool) -> Option<&FolderEntry> {
        let (palette, height) = (Palette::of(ui), (ui.content_rect().height() - 260.0).clamp(80.0, 260.0));
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if has_moved {
            let middle = (self.marked.unwrap_or(0) as f32 + 0.5) * ROW_HEIGHT;
            list = list.vertical_scroll_offset((middle - height / 2.0).max(0.0));
        }
        let mut clicked = None;
        Frame::new().fill(palette.page).stroke((1.0, palette.border)).corner_radius(5).inner_margin(4).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.set_height(height);
            list.show_rows(ui, ROW_HEIGHT, self.shown.len(), |ui, rows| {
                ui.with_layout(Layout::top_down_justified(egui::Align::Min), |ui| {
                    for (index, &entry) in self.shown.iter().enumerate().skip(rows.start).take(rows.len()) {
                        let entry = &self.entries[entry];
                        let (icon, name) = match entry.kind {
                            FolderEntryKind::Parent => (icons::PARENT, tr!("Parent folder")),
                            FolderEntryKind::Folder => (icons::FOLDER, document::name_of(&entry.path)),
                            FolderEntryKind::File => (icons::FILE, document::name_of(&entry.path)),
                        };
                        let row = Button::selectable(self.marked == Some(index), format!("{icon}  {name}"));
                        if ui.add(row.truncate().sense(Sense::CLICK)).accessible_name(name).clicked() {
                            clicked = Some(entry);
                        }
                    }
                });
            });
        });
        clicked
    }
}

/// What the names of `entries` all start with, in any case. A folder's name ends with a separator.
fn common_start(entries: &[&FolderEntry]) -> Option<String> {
    let names = entries.iter().map(|entry| match entry.kind {
        FolderEntryKind::File => document::name_of(&entry.path),
        _ => format!("{}{MAIN_SEPARATOR}", document::name_of(&entry.path)),
    });
    names.reduce(|common, name| {
        let pairs = common.chars().zip(name.chars());
        pairs.take_while(|(one, other)| one.to_lowercase().eq(other.to_lowercase())).map(|(one, _)| one).collect()
    })
}

fn entries_of(folder: &Path, extensions: &[&str]) -> Vec<FolderEntry> {
    let is_wanted = |path: &Path| {
        path.extension().is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    };
    let found = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| {
        let (path, lower_case_name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        FolderEntry {
            kind: if path.is_dir() { FolderEntryKind::Folder } else { FolderEntryKind::File },
            lower_case_name,
            path,
        }
    });
    let shown = found
        .filter(|entry| !entry.lower_case_name.starts_with('.'))
        .filter(|entry| entry.kind == FolderEntryKind::Folder || is_wanted(&entry.path));
    let parent = folder.parent().map(|it| FolderEntry {
        kind: FolderEntryKind::Parent,
        lower_case_name: String::new(),
        path: it.into(),
    });
    let mut entries: Vec<_> = parent.into_iter().chain(shown.take(MAX_LISTED)).collect();
    entries.sort();
    entries
}

/// Takes the quotes that a file manager puts around a copied path, and a leading `~`.
fn expand(typed: &str) -> PathBuf {
    let path = Path::new(typed.trim().trim_matches('"'));
    path.strip_prefix("~").ok().zip(std::env::home_dir()).map_or(path.to_owned(), |(rest, home)| home.join(rest))
}
