//! Choosing a file: by the system's dialog where there is one, and else by typing its path.

mod system;
mod typed;
#[cfg(target_os = "linux")]
mod zenity;

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::Ui;

pub use self::system::{set_parent, take_late_answer};
use self::typed::TypedPath;
use super::{DialogOutcome, question};
use crate::app::document;
use crate::app::jobs::{self, Job, Workers};
use crate::export::Format;

/// A system dialog that is "cancelled" sooner than this was never shown.
const QUICKEST_HUMAN: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DialogKind {
    System,
    Typed,
}

#[derive(Clone)]
pub struct PathRequest {
    pub title: String,
    pub folder: PathBuf,
    /// The name proposed for a file to write. `None` to open one.
    pub new_name: Option<String>,
    /// What to call the files that are listed, and their extensions. With none, a folder is chosen.
    pub kind: (String, Vec<&'static str>),
}

pub struct PathDialog {
    request: PathRequest,
    /// True until the system has been asked.
    is_for_system: bool,
    /// The system's dialog. Its answer counts for as long as it is open, even once a path is being typed.
    system: Option<Job<Vec<PathBuf>>>,
    typed: Option<TypedPath>,
}

impl PathDialog {
    pub fn new(request: PathRequest, dialog_kind: DialogKind, _: &Workers) -> Self {
        Self { request, is_for_system: dialog_kind == DialogKind::System, system: None, typed: None }
    }

    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> DialogOutcome<Vec<PathBuf>> {
        if std::mem::take(&mut self.is_for_system) {
            self.system = Some(system::ask(self.request.clone(), ui, workers));
        }
        if let Some(age) = self.system.as_ref().map(Job::age) {
            match jobs::poll(&mut self.system) {
                Some(paths) if !paths.is_empty() => return self.accept_from_system(ui, paths),
                _ if self.typed.is_some() => {}
                None if self.system.is_some() => return self.show_waiting(ui, age),
                _ if age > QUICKEST_HUMAN => return DialogOutcome::Cancelled,
                _ => {}
            }
        }
        self.typed.get_or_insert_with(|| TypedPath::new(&self.request)).show(ui, &self.request, workers)
    }

    /// The system has asked about replacing the name that was typed, and not the one with its extension.
    fn accept_from_system(&mut self, ui: &Ui, paths: Vec<PathBuf>) -> DialogOutcome<Vec<PathBuf>> {
        let completed: Vec<_> = paths.iter().map(|path| self.request.completed(path)).collect();
        if completed != paths && completed[0].exists() {
            self.request.folder = completed[0].with_file_name("");
            self.request.new_name = Some(document::name_of(&completed[0]));
            self.typed = Some(TypedPath::new(&self.request));
            ui.request_repaint();
            return DialogOutcome::Open;
        }
        DialogOutcome::Answered(completed)
    }

    /// A system dialog may never answer. Nothing here can close it, so Escape does not cancel it.
    fn show_waiting(&mut self, ui: &Ui, age: Duration) -> DialogOutcome<Vec<PathBuf>> {
        if let Some(left) = QUICKEST_HUMAN.checked_sub(age) {
            ui.request_repaint_after(left);
            return DialogOutcome::Open;
        }
        let (text, answers) = (tr!("Choose or cancel in the system's dialog."), [(tr!("Type a path instead"), ())]);
        if let DialogOutcome::Answered(()) = question::ask(ui, &self.request.title, &text, &answers) {
            self.typed = Some(TypedPath::new(&self.request));
            ui.request_repaint();
        }
        DialogOutcome::Open
    }
}

impl PathRequest {
    fn wants_folder(&self) -> bool {
        self.kind.1.is_empty()
    }

    /// A file to write gets its extension, unless it has one that Plastron knows: the `.2` of `lesson1.2` is none.
    fn completed(&self, path: &Path) -> PathBuf {
        let is_known = document::language_of(path).is_some() || Format::of_path(path).is_some();
        match self.kind.1.first().filter(|_| self.new_name.is_some() && !is_known) {
            Some(extension) if path.extension().is_some_and(|own| own.is_empty()) => path.with_extension(extension),
            Some(extension) => path.with_added_extension(extension),
            None => path.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_to_write_ends_in_an_extension_that_can_be_opened() {
        let kind = (String::new(), vec!["turtle"]);
        let request =
            PathRequest { title: String::new(), folder: PathBuf::new(), new_name: Some("a.txt".into()), kind };
        for (typed, written) in [
            ("star", "star.turtle"),
            ("star.", "star.turtle"),
            ("lesson1.2", "lesson1.2.turtle"),
            ("M. Dupont", "M. Dupont.turtle"),
            ("star.txt", "star.txt.turtle"),
            ("star.TURTLE", "star.TURTLE"),
            ("game.ne", "game.ne"),
        ] {
            assert_eq!(request.completed(typed.as_ref()), Path::new(written));
        }
    }
}
