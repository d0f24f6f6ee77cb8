//! Saving tabs, and what is offered when a file cannot be saved.

use std::path::{Path, PathBuf};

use egui::{Id, Ui};

use super::opening::PathPurpose;
use super::{Dialog, Window};
use crate::app::command::Command;
use crate::app::dialogs::path::{DialogKind, PathRequest};
use crate::app::dialogs::{DialogOutcome, question};
use crate::app::document::{self, OnDisk};
use crate::app::widgets;
use crate::export::Format;
use crate::files::FileError;

/// Why the front tab was not saved.
pub enum SaveRefusal {
    ByDisk(FileError),
    /// The path is that of a picture.
    Picture(PathBuf),
}

impl Window {
    pub(super) fn save_all(&mut self) {
        // Those that need no dialog go first, so that cancelling one does not hold them back.
        let (filed, new): (Vec<_>, Vec<_>) =
            self.tabs.iter().filter(|tab| tab.is_unsaved()).partition(|tab| tab.document.path.is_some());
        self.to_save = filed.into_iter().chain(new).map(|tab| tab.id).collect();
    }

    /// Saves the tabs that wait for it, until one needs the user.
    pub(super) fn go_on_saving(&mut self) {
        while self.dialog.is_none()
            && let Some(id) = self.to_save.pop_front()
        {
            if let Some(index) = self.index_of(id) {
                self.save(index);
            }
            self.context.request_repaint();
        }
    }

    /// Ends a closing or a Save all that met a refusal.
    pub(super) fn give_up(&mut self) {
        self.closing = None;
        self.to_save.clear();
    }

    pub(super) fn save(&mut self, index: usize) {
        // A change that the watcher missed must not be written over.
        self.refresh(index);
        let document = &self.tabs[index].document;
        match (&document.on_disk, document.path.clone()) {
            (OnDisk::Changed(_), _) => {
                self.active = index;
                self.give_up();
                self.notices.problem(tr!("Not saved yet: first choose which version to keep."));
            }
            (_, Some(path)) => self.save_to(index, path),
            (_, None) => {
                self.active = index;
                self.save_as(self.file_dialogs);
            }
        }
    }

    pub(super) fn save_as(&mut self, dialog_kind: DialogKind) {
        self.propose(&self.start_folder().join(&self.tab().document.name), dialog_kind);
    }

    fn propose(&mut self, path: &Path, dialog_kind: DialogKind) {
        let syntax = self.tab().language().syntax();
        let request = PathRequest {
            title: tr!("Save the program"),
            folder: path.with_file_name(""),
            new_name: Some(document::name_of(path)),
            kind: (syntax.name.to_owned(), vec![syntax.extension]),
        };
        self.choose_path(request, dialog_kind, PathPurpose::Save(self.tab().id));
    }

    pub(super) fn save_to(&mut self, index: usize, path: PathBuf) {
        let tab = &mut self.tabs[index];
        tab.keep_typed_commands();
        let (id, is_new_name) = (tab.id, tab.document.path.as_ref() != Some(&path));
        let outcome = match Format::of_path(&path) {
            Some(_) => Err(SaveRefusal::Picture(path.clone())),
            None => tab.document.save(path.clone(), tab.editor.buffer.text()).map_err(SaveRefusal::ByDisk),
        };
        match outcome {
            Ok(false) => {}
            Ok(true) => self.notices.news(tr!(
                "{name} was saved as UTF-8, since its text no longer fits its old encoding.",
                name = tab.document.name
            )),
            Err(refusal) => return (self.active, self.dialog) = (index, Some(Dialog::Refused(id, refusal))),
        }
        self.settings.remember(&path);
        if is_new_name {
            if let Some(language) = document::language_of(&path) {
                tab.set_language(language);
            }
            // The tab of the file that was replaced would now be a twin.
            let twins = self.tabs.iter().filter(|tab| tab.id != id && !tab.is_unsaved() && tab.document.is_at(&path));
            self.remove(&twins.map(|tab| tab.id).collect::<Vec<_>>());
        }
    }

    pub(super) fn explain_refusal(&mut self, ui: &Ui, id: Id, refusal: &SaveRefusal) -> DialogOutcome<()> {
        let Some(index) = self.index_of(id) else { return DialogOutcome::Cancelled };
        self.active = index;
        let mut answers = vec![(Command::SaveAs.label(), Some(Command::SaveAs)), (tr!("Cancel"), None)];
        let (text, proposed) = match refusal {
            SaveRefusal::ByDisk(error) => {
                let advice = tr!("Your text is still here. You can save it under another name or in another folder.");
                let proposed = super::opening::documents_folder().join(document::name_of(&error.path));
                (format!("{}.\n\n{advice}", widgets::sentence(error)), proposed)
            }
            SaveRefusal::Picture(path) => {
                if self.is_available(Command::Export) {
                    answers.insert(1, (Command::Export.label(), Some(Command::Export)));
                }
                let text = tr!(
                    "{name} is a picture's name. Saving keeps the text of the program, and exporting makes its picture.",
                    name = document::name_of(path)
                );
                (text, path.with_extension(self.tab().language().syntax().extension))
            }
        };
        match question::ask(ui, &tr!("The program was not saved"), &text, &answers) {
            DialogOutcome::Open => return DialogOutcome::Open,
            DialogOutcome::Answered(Some(Command::SaveAs)) => {
                self.propose(&proposed, self.file_dialogs);
                return DialogOutcome::Answered(());
            }
            DialogOutcome::Answered(other) => self.commands.extend(other),
            DialogOutcome::Cancelled => {}
        }
        DialogOutcome::Cancelled
    }
}
