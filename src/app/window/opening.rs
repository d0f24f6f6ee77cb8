//! Opening files, whoever names them.

use std::path::{Path, PathBuf};
use std::time::Instant;

use egui::Id;

use super::{Dialog, Window};
use crate::app::dialogs::folder::FolderGallery;
use crate::app::dialogs::path::{DialogKind, PathDialog, PathRequest};
use crate::app::document::{self, Document};
use crate::app::storage::mailbox::Mailbox;
use crate::app::tab::{ModelFile, Tab};
use crate::export::{Format, Recipe};
use crate::lang::LANGUAGES;
use crate::runtime::Dialect;
use crate::{files, lang};

/// Why a path is being chosen.
#[derive(Clone, Copy)]
pub enum PathPurpose {
    Open,
    Model,
    /// A model, and then back to the folder's gallery.
    FolderModel,
    Save(Id),
}

impl Window {
    /// Shows a file's tab, which is made if need be, or a folder's gallery.
    pub fn open(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if path.is_dir() {
            return self.open_folder(path);
        }
        let real = files::follow_links(&path);
        if let Some(index) = self.tabs.iter().position(|tab| tab.document.leads_to(&real)) {
            return self.activate(index);
        }
        match read_tab(&path) {
            Ok(mut tab) => {
                self.recall(&mut tab);
                self.add(tab);
                self.settings.remember(&path);
            }
            Err(problem) => self.notices.problem(problem),
        }
    }

    pub fn open_all(&mut self, paths: &[PathBuf]) {
        for path in paths {
            self.open(path);
        }
    }

    fn open_folder(&mut self, path: PathBuf) {
        self.settings.remember(&path);
        if self.folder.as_ref().is_none_or(|known| known.folder != path) {
            self.folder = Some(FolderGallery::new(path));
        }
        self.show_folder();
    }

    pub(super) fn show_folder(&mut self) {
        let is_free = matches!(self.dialog, None | Some(Dialog::Folder));
        if let Some(folder) = self.folder.as_mut().filter(|_| is_free) {
            folder.open(
                if self.settings.strict { Dialect::Course } else { Dialect::Whole },
                self.model.clone(),
                &self.workers,
            );
            self.dialog = Some(Dialog::Folder);
        }
    }

    /// Takes the files of later launches, unless another window does.
    pub fn listen_to(&mut self, mailbox: Option<Mailbox>) {
        let context = self.context.clone();
        self.mailbox = mailbox;
        if let Some(mailbox) = &mut self.mailbox {
            mailbox.listen(move || context.request_repaint());
        }
    }

    pub(super) fn open_mail(&mut self) {
        // A window on its way out leaves them to the launch that brought them.
        let is_leaving = self.context.input(|input| input.viewport().close_requested());
        if let Some(paths) = self.mailbox.as_mut().filter(|_| !is_leaving).and_then(Mailbox::take) {
            // The galleries would hide the files, and hold no choice that could be lost.
            self.dialog.take_if(|dialog| !paths.is_empty() && matches!(dialog, Dialog::Gallery | Dialog::Folder));
            self.open_all(&paths);
            self.come_to_front();
        }
    }

    /// Where a dialog for a file begins.
    pub(super) fn start_folder(&self) -> PathBuf {
        let known = self.tab().document.path.iter().chain(self.settings.recent_files.iter().map(|recent| &recent.0));
        let folder = known.filter_map(|path| path.parent()).find(|folder| folder.is_dir());
        folder.map_or_else(documents_folder, Path::to_owned)
    }

    pub(super) fn export_folder(&self) -> PathBuf {
        let last = self.settings.export_folder.clone().map(|folder| folder.0);
        last.filter(|folder| folder.is_dir()).unwrap_or_else(|| self.start_folder())
    }

    pub(super) fn ask_to_open(&mut self, dialog_kind: DialogKind) {
        let extensions = LANGUAGES.iter().map(|language| language.syntax().extension).chain(["png", "svg"]).collect();
        let (title, kind) = (tr!("Open a program"), (tr!("Programs and pictures"), extensions));
        self.choose_path(
            PathRequest { title, folder: self.start_folder(), new_name: None, kind },
            dialog_kind,
            PathPurpose::Open,
        );
    }

    pub(super) fn ask_for_model(&mut self, purpose: PathPurpose) {
        let extensions = LANGUAGES.iter().map(|language| language.syntax().extension).chain(["png", "svg", "stream"]);
        let (title, kind) = (tr!("Open a model"), (tr!("Programs and pictures"), extensions.collect()));
        let folder = self.folder.as_ref().filter(|_| matches!(purpose, PathPurpose::FolderModel));
        let folder = folder.map_or_else(|| self.start_folder(), |gallery| gallery.folder.clone());
        self.choose_path(PathRequest { title, folder, new_name: None, kind }, self.file_dialogs, purpose);
    }

    pub(super) fn ask_for_folder(&mut self) {
        let request = PathRequest {
            title: tr!("Open a folder"),
            folder: self.start_folder(),
            new_name: None,
            kind: Default::default(),
        };
        self.choose_path(request, self.file_dialogs, PathPurpose::Open);
    }

    pub(super) fn choose_path(&mut self, request: PathRequest, dialog_kind: DialogKind, purpose: PathPurpose) {
        self.dialog = Some(Dialog::Path(Box::new(PathDialog::new(request, dialog_kind, &self.workers)), purpose));
    }

    pub(super) fn use_paths(&mut self, mut paths: Vec<PathBuf>, purpose: PathPurpose) {
        match purpose {
            PathPurpose::Open => self.open_all(&paths),
            PathPurpose::Model | PathPurpose::FolderModel => {
                self.model = paths.pop().map(|path| ModelFile { path, opened: Instant::now() });
                if matches!(purpose, PathPurpose::FolderModel) {
                    self.show_folder();
                }
            }
            PathPurpose::Save(id) => {
                if let Some((index, path)) = self.index_of(id).zip(paths.pop()) {
                    self.save_to(index, path);
                }
            }
        }
    }
}

pub fn documents_folder() -> PathBuf {
    let user = directories::UserDirs::new();
    user.map(|user| user.document_dir().unwrap_or(user.home_dir()).to_owned()).unwrap_or_default()
}

fn read_tab(path: &Path) -> Result<Tab, String> {
    if let Some(format) = Format::of_path(path).filter(|_| path.is_file()) {
        return Tab::of_recipe(&document::name_of(path), format, Recipe::read(path)?);
    }
    let found = document::read(path).map_err(|error| error.to_string())?;
    let text = found.text.clone();
    Ok(Tab::new(Document::of_file(path.to_owned(), found), text, document::language_of(path).unwrap_or(lang::DEFAULT)))
}
