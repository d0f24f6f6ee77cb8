//! Following changes that other programs make to the open files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::Window;
use crate::app::document::{Document, OnDisk};
use crate::app::jobs::lock;
use crate::app::runs::RunCause;
use crate::app::tab::Tab;
use crate::app::workspace::ConflictSide;
use crate::files::Watcher;

pub struct Reloader {
    /// `Err` until the user has been told why there is none.
    watcher: Result<Option<Watcher>, String>,
    watched: BTreeSet<PathBuf>,
    changed: Arc<Mutex<BTreeSet<PathBuf>>>,
}

impl Reloader {
    pub fn new(context: &egui::Context) -> Self {
        let changed = Arc::<Mutex<BTreeSet<PathBuf>>>::default();
        let (context, noted) = (context.clone(), Arc::clone(&changed));
        let watcher = Watcher::new(move |paths| {
            lock(&noted).extend(paths);
            context.request_repaint();
        });
        Self { watcher: watcher.map(Some), watched: BTreeSet::new(), changed }
    }
}

impl Window {
    pub(super) fn watch_files(&mut self) {
        let of_tab = |tab: &Tab| tab.document.path.iter().chain(tab.runner.files()).cloned().collect::<Vec<_>>();
        let wanted: BTreeSet<_> = self.tabs.iter().flat_map(of_tab).collect();
        let reloader = &mut self.reloader;
        if wanted == reloader.watched {
            return;
        }
        let outcome = match &mut reloader.watcher {
            Ok(watcher) => watcher.as_mut().map_or(Ok(()), |watcher| watcher.watch(wanted.iter().cloned())),
            Err(_) => std::mem::replace(&mut reloader.watcher, Ok(None)).map(drop),
        };
        // A file may have changed between its reading and its watching.
        lock(&reloader.changed).extend(wanted.difference(&reloader.watched).cloned());
        reloader.watched = wanted;
        if let Err(problem) = outcome {
            self.notices.problem(tr!(
                "Changes made by other programs will show only when this window gets the focus: {problem}",
                problem = problem
            ));
        }
        self.context.request_repaint();
    }

    /// Network drives give no notice of a change.
    pub(super) fn look_at_files_again(&mut self) {
        lock(&self.reloader.changed).extend(self.reloader.watched.iter().cloned());
        self.reload_changed_files();
    }

    pub(super) fn reload_changed_files(&mut self) {
        let changed = std::mem::take(&mut *lock(&self.reloader.changed));
        let mut must_run = Vec::new();
        for index in (0..self.tabs.len()).filter(|_| !changed.is_empty()) {
            if self.tabs[index].document.path.as_ref().is_some_and(|path| changed.contains(path)) {
                self.refresh(index);
            }
            let tab = &mut self.tabs[index];
            let is_outdated = tab.has_debugger() && changed.iter().any(|path| tab.runner.is_outdated_by(path));
            if is_outdated || !tab.is_live() {
                tab.runner.recheck();
            }
            if is_outdated && !tab.is_live() && self.settings.run_on_save && tab.document.on_disk == OnDisk::InStep {
                must_run.push(index);
            }
        }
        if !must_run.is_empty() {
            // A reload has just changed which tabs have unsaved text.
            self.update_tab_contexts();
        }
        for index in must_run {
            self.tabs[index].run(RunCause::Saved, &self.workers);
        }
    }

    pub(super) fn refresh(&mut self, index: usize) {
        let Tab { document, editor, .. } = &mut self.tabs[index];
        match document.refresh(editor.buffer.text()) {
            Ok(true) => editor.buffer.become_text(&document.base),
            Ok(false) => {}
            Err(error) => self.notices.problem(error),
        }
    }

    /// The version that is not kept goes to a tab of its own.
    pub(super) fn resolve_conflict(&mut self, kept: ConflictSide) {
        let tab = &mut self.tabs[self.active];
        let OnDisk::Changed(found) = tab.document.on_disk.clone() else { return };
        let (label, other_text) = match kept {
            ConflictSide::Mine => (tr!("from disk"), found.text.clone()),
            ConflictSide::OnDisk => (tr!("my edits"), tab.text().to_owned()),
        };
        if kept == ConflictSide::OnDisk {
            tab.editor.buffer.become_text(&found.text);
        }
        tab.document.accept(found);
        let stem = Path::new(&tab.document.name).file_stem().unwrap_or_default().to_string_lossy();
        let name = format!("{stem} ({label}).{}", tab.language().syntax().extension);
        self.notices.news(tr!("The other version is in the tab {name}.", name = name));
        let other = Tab::new(
            Document { format: tab.document.format, ..Document::unsaved(name, String::new()) },
            other_text,
            tab.language(),
        );
        self.tabs.insert(self.active + 1, other);
    }
}
