//! Opening and saving files.

use std::path::{Path, PathBuf};

use egui::Id;

use super::{Dialog, Window};
use crate::app::console::Place;
use crate::app::dialogs::path::{Manner, PathDialog, Request};
use crate::app::document::{self, Document, OnDisk};
use crate::app::tab::Tab;
use crate::export::{Format, Recipe};
use crate::lang;
use crate::lang::LANGUAGES;

/// Why a path is being chosen.
#[derive(Clone, Copy)]
pub enum Purpose {
    Open,
    Save(Id),
}

impl Window {
    /// Shows a file's tab, which is made if need be.
    pub fn open(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if let Some(index) = self.tabs.iter().position(|tab| tab.document.is_at(&path)) {
            return self.activate(index);
        }
        match read_tab(&path) {
            Ok(tab) => {
                self.add(tab);
                self.settings.remember(&path);
            }
            Err(problem) => self.notices.problem(problem),
        }
    }

    pub(super) fn visit(&mut self, place: &Place) {
        if let Some(path) = &place.path {
            self.open(path);
        }
        if place.path.as_ref().is_none_or(|path| self.tab().document.is_at(path)) {
            self.tab_mut().go_to(place.position);
            self.activate(self.active);
        }
    }

    pub(super) fn save(&mut self) {
        // A change that the watcher missed must not be written over.
        self.refresh(self.active);
        match (&self.tab().document.on_disk, self.tab().document.path.clone()) {
            (OnDisk::Changed(_), _) => {
                self.closing = None;
                self.notices.problem(tr!("Not saved yet: first choose which version to keep."));
            }
            (_, Some(path)) => self.save_to(self.active, path),
            (_, None) => self.choose_path(Purpose::Save(self.tab().id), self.file_dialogs),
        }
    }

    fn save_to(&mut self, index: usize, path: PathBuf) {
        let tab = &mut self.tabs[index];
        let is_new_name = tab.document.path.as_ref() != Some(&path);
        match tab.document.save(path.clone(), tab.editor.buffer.text()) {
            Ok(has_changed_encoding) => {
                if has_changed_encoding {
                    self.notices.news(tr!(
                        "{name} was saved as UTF-8, since its text no longer fits its old encoding.",
                        name = tab.document.name
                    ));
                }
                if let Some(language) = document::language_of(&path).filter(|_| is_new_name) {
                    tab.set_language(language);
                }
                self.settings.remember(&path);
            }
            Err(error) => {
                self.closing = None;
                self.notices.problem(error);
            }
        }
    }

    /// Where a dialog for a file begins.
    pub(super) fn start_folder(&self) -> PathBuf {
        let known = self.tab().document.path.iter().chain(self.settings.recent_files.iter().map(|recent| &recent.0));
        let documents =
            || directories::UserDirs::new().map(|user| user.document_dir().unwrap_or(user.home_dir()).to_owned());
        known
            .filter_map(|path| path.parent())
            .find(|folder| folder.is_dir())
            .map(Path::to_owned)
            .or_else(documents)
            .unwrap_or_default()
    }

    pub(super) fn choose_path(&mut self, purpose: Purpose, manner: Manner) {
        let (folder, syntax) = (self.start_folder(), self.tab().language().syntax());
        let request = match purpose {
            Purpose::Open => {
                let extensions =
                    LANGUAGES.iter().map(|language| language.syntax().extension).chain(["png", "svg"]).collect();
                Request {
                    title: tr!("Open a program"),
                    folder,
                    new_name: None,
                    kind: (tr!("Programs and pictures"), extensions),
                }
            }
            Purpose::Save(_) => {
                let (new_name, kind) =
                    (Some(self.tab().document.name.clone()), (syntax.name.to_owned(), vec![syntax.extension]));
                Request { title: tr!("Save the program"), folder, new_name, kind }
            }
        };
        self.dialog = Some(Dialog::Path(Box::new(PathDialog::new(request, manner, &self.workers)), purpose));
    }

    pub(super) fn use_paths(&mut self, paths: Vec<PathBuf>, purpose: Purpose) {
        for path in paths {
            match purpose {
                Purpose::Open => self.open(&path),
                Purpose::Save(id) => self
                    .tabs
                    .iter()
                    .position(|tab| tab.id == id)
                    .into_iter()
                    .for_each(|index| self.save_to(index, path.clone())),
            }
        }
    }
}

fn read_tab(path: &Path) -> Result<Tab, String> {
    if let Some(format) = Format::of_path(path).filter(|_| path.is_file()) {
        return Ok(Tab::of_recipe(&document::name_of(path), format, Recipe::read(path)?));
    }
    let found = document::read(path).map_err(|error| error.to_string())?;
    let text = found.text.clone();
    Ok(Tab::new(Document::of_file(path.to_owned(), found), text, document::language_of(path).unwrap_or(lang::DEFAULT)))
}
