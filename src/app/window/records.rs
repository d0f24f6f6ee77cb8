//! Keeping on the disk what must outlive the window, and bringing it back.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Id;

use super::{Surroundings, Window};
use crate::app::editor::Revision;
use crate::app::samples;
use crate::app::storage::drafts::{Drafts, Session, Wanted};
use crate::app::storage::settings::SettingsFile;
use crate::app::storage::stored::StoredPath;
use crate::app::tab::Tab;

/// Settings that keep changing, as in a drag, are written no more often than this.
const SETTINGS_INTERVAL: Duration = Duration::from_secs(1);

pub struct Records {
    settings_file: SettingsFile,
    settings_written: Instant,
    drafts: Drafts,
    /// The tabs as they were last written to the drafts.
    drafted: Vec<Stamp>,
}

/// What must change in a tab for the drafts to be written again.
#[derive(PartialEq)]
struct Stamp {
    id: Id,
    path: Option<PathBuf>,
    edits: Option<(Revision, usize)>,
}

impl Records {
    pub fn new(surroundings: &Surroundings, settings_file: SettingsFile) -> Self {
        let drafts = Drafts::new(&surroundings.drafts_folder);
        Self { settings_file, settings_written: Instant::now(), drafts, drafted: Vec::new() }
    }
}

impl Window {
    /// Brings back the text that a crash left unsaved and, if they are `wanted`, the tabs of the windows that closed.
    pub fn restore(&mut self, wanted: Wanted) {
        let (Session { drafts, mut open_files, front }, problems) = self.records.drafts.adopt(wanted);
        for problem in problems {
            self.notices.problem(problem);
        }
        let recovered = drafts.len();
        for draft in drafts {
            self.add(Tab::of_draft(draft));
        }
        if wanted == Wanted::Everything {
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

    /// Brings the drafts and the settings file up to date.
    pub(super) fn keep_records(&mut self) {
        if let Some(problem) = self.records.drafts.poll() {
            self.notices.problem(problem);
        }
        let stamps: Vec<_> = self.tabs.iter().map(stamp).collect();
        if stamps != self.records.drafted && self.records.drafts.is_ready() {
            let session = self.session(Tab::is_unsaved);
            self.records.drafts.keep(session, &self.workers);
            self.records.drafted = stamps;
        }
        if self.settings != self.records.settings_file.stored {
            if let Some(left) = SETTINGS_INTERVAL.checked_sub(self.records.settings_written.elapsed()) {
                return self.context.request_repaint_after(left);
            }
            self.records.settings_written = Instant::now();
            if let Err(error) = self.records.settings_file.save(&self.settings) {
                self.notices.problem(error);
                self.context.request_repaint();
            }
        }
    }

    /// Writes the records for the last time.
    pub fn finish(&mut self) {
        let session = self.session(|tab| self.is_at_risk(tab));
        self.records.drafts.close(session);
        if self.settings != self.records.settings_file.stored
            && let Err(error) = self.records.settings_file.save(&self.settings)
        {
            eprintln!("{error}");
        }
    }

    fn session(&self, is_drafted: impl Fn(&Tab) -> bool) -> Session {
        let file = |tab: &Tab| tab.document.path.clone().map(StoredPath);
        Session {
            drafts: self.tabs.iter().filter(|tab| is_drafted(tab)).map(Tab::draft).collect(),
            open_files: self.tabs.iter().filter_map(file).collect(),
            front: file(self.tab()),
        }
    }
}

fn stamp(tab: &Tab) -> Stamp {
    Stamp {
        id: tab.id,
        path: tab.document.path.clone(),
        edits: tab.is_unsaved().then(|| (tab.editor.buffer.revision(), tab.runner.typed.kept().len())),
    }
}
