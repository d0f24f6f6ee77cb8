//! Keeping on the disk what must outlive the window, and bringing it back.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Id;

use super::{Surroundings, Window};
use crate::app::editor::Revision;
use crate::app::samples;
use crate::app::storage::drafts::{Drafts, RestoreScope, StoredWindow};
use crate::app::storage::notes::{Notes, ProgramNote};
use crate::app::storage::settings::{Looks, SettingsFile};
use crate::app::storage::stored::StoredPath;
use crate::app::tab::Tab;
use crate::files::FileError;

/// Settings and notes that keep changing, as in a drag, are written no more often than this.
const SETTINGS_INTERVAL: Duration = Duration::from_secs(1);

pub struct Records {
    settings_file: SettingsFile,
    settings_written: Instant,
    drafts: Drafts,
    /// The tabs as they were last written to the drafts.
    drafted: Vec<Stamp>,
    notes: Notes,
    /// The notes on the open files, as they were last written.
    noted: Vec<ProgramNote>,
}

/// What must change in a tab for the drafts to be written again.
#[derive(PartialEq)]
struct Stamp {
    id: Id,
    path: Option<PathBuf>,
    edits: Option<(Revision, usize, u64, Option<Looks>)>,
}

impl Records {
    pub fn new(surroundings: &Surroundings, settings_file: SettingsFile) -> Self {
        let drafts = Drafts::new(&surroundings.data_folder.join("drafts"));
        let notes = Notes::new(surroundings.data_folder.join("programs.json"));
        Self { settings_file, settings_written: Instant::now(), drafts, drafted: Vec::new(), notes, noted: Vec::new() }
    }
}

impl Window {
    /// Brings back the text that a crash left unsaved and, if `scope` includes them, the tabs of the windows that closed.
    pub fn restore(&mut self, scope: RestoreScope) {
        let (StoredWindow { drafts, mut open_files, front }, problems) = self.records.drafts.adopt(scope);
        for problem in problems {
            self.notices.problem(problem);
        }
        let recovered = drafts.len();
        for draft in drafts {
            self.add(Tab::of_draft(draft));
        }
        if scope == RestoreScope::Everything {
            open_files.append(&mut self.settings.open_files);
        }
        for file in open_files.iter().filter(|file| file.0.is_file()) {
            self.open(&file.0);
        }
        let front = self.tabs.iter().position(|tab| front.as_ref().is_some_and(|file| tab.document.is_at(&file.0)));
        self.active = front.unwrap_or(self.active);
        if recovered > 0 {
            self.active = 0;
            let news =
                trn!("Unsaved work was recovered in {n} tab.", "Unsaved work was recovered in {n} tabs.", recovered);
            self.notices.news(news);
        }
    }

    /// The window is never left empty.
    pub fn finish_opening(&mut self) {
        match samples::welcome() {
            _ if !self.tabs.is_empty() => self.activate(self.active),
            Some(sample) => self.add(sample.tab()),
            None => self.add_blank(crate::lang::DEFAULT),
        }
    }

    /// Brings the drafts, the settings and the notes up to date.
    pub(super) fn keep_records(&mut self) {
        if let Some(problem) = self.records.drafts.poll() {
            self.notices.problem(problem);
        }
        let stamps: Vec<_> = self.tabs.iter().map(stamp).collect();
        if stamps != self.records.drafted && self.records.drafts.is_ready() {
            let stored_window = self.stored_window(Tab::is_unsaved);
            self.records.drafts.keep(stored_window, &self.workers);
            self.records.drafted = stamps;
        }
        if self.settings != self.records.settings_file.stored || !self.notes().eq(self.records.noted.iter().cloned()) {
            if let Some(left) = SETTINGS_INTERVAL.checked_sub(self.records.settings_written.elapsed()) {
                return self.context.request_repaint_after(left);
            }
            self.records.settings_written = Instant::now();
            if let Err(error) = self.write_choices() {
                self.notices.problem(error);
                self.context.request_repaint();
            }
        }
    }

    /// Writes the records for the last time.
    pub fn finish(&mut self) {
        if let Err(error) = self.help.course.finish() {
            eprintln!("{error}");
        }
        let stored_window = self.stored_window(|tab| self.is_at_risk(tab));
        self.records.drafts.close(stored_window);
        if let Err(error) = self.write_choices() {
            eprintln!("{error}");
        }
    }

    /// Writes the settings and the notes, if they have changed.
    pub(super) fn write_choices(&mut self) -> Result<(), FileError> {
        let notes: Vec<_> = self.notes().filter(|note| !self.records.noted.contains(note)).collect();
        self.records.noted = self.notes().collect();
        let Records { notes: file, settings_file, .. } = &mut self.records;
        let noted = if notes.is_empty() { Ok(()) } else { file.keep(notes) };
        noted.and(if self.settings == settings_file.stored { Ok(()) } else { settings_file.save(&self.settings) })
    }

    /// Gives the tab of a file the seed and the looks that it had last time.
    pub(super) fn recall(&mut self, tab: &mut Tab) {
        if let Some(note) = tab.document.path.as_ref().and_then(|path| self.records.notes.about(path)) {
            tab.set_seed(note.seed);
            tab.own_looks = Some(note.looks);
        }
    }

    /// One for each open file that draws.
    fn notes(&self) -> impl Iterator<Item = ProgramNote> {
        self.tabs.iter().filter(|tab| tab.canvas().is_some()).filter_map(|tab| {
            let looks = Looks::of(&tab.looks(&self.settings.canvas));
            Some(ProgramNote { path: StoredPath(tab.document.path.clone()?), seed: tab.seed(), looks })
        })
    }

    fn stored_window(&self, is_drafted: impl Fn(&Tab) -> bool) -> StoredWindow {
        let file = |tab: &Tab| tab.document.path.clone().map(StoredPath);
        StoredWindow {
            drafts: self.tabs.iter().filter(|tab| is_drafted(tab)).map(Tab::draft).collect(),
            open_files: self.tabs.iter().filter_map(file).collect(),
            front: file(self.tab()),
        }
    }
}

fn stamp(tab: &Tab) -> Stamp {
    let edits = || (tab.editor.buffer.revision(), tab.runner.typed.kept().len(), tab.seed(), tab.own_looks);
    Stamp { id: tab.id, path: tab.document.path.clone(), edits: tab.is_unsaved().then(edits) }
}
