//! The dialog that is open, and what becomes of its answer.

use egui::{Id, Ui};

use super::Window;
use super::opening::PathPurpose;
use super::saving::SaveRefusal;
use crate::app::dialogs::DialogOutcome;
use crate::app::dialogs::about::About;
use crate::app::dialogs::export::ExportDialog;
use crate::app::dialogs::folder::FolderChoice;
use crate::app::dialogs::path::PathDialog;
use crate::app::dialogs::seed::SeedDialog;
use crate::app::dialogs::tabs::TabList;
use crate::app::storage::stored::StoredPath;

pub enum Dialog {
    Gallery,
    Folder,
    Path(Box<PathDialog>, PathPurpose),
    Export(Box<ExportDialog>),
    Refused(Id, SaveRefusal),
    Seed(SeedDialog),
    Tabs(TabList),
    About(About),
}

impl Window {
    pub(super) fn show_dialog(&mut self, ui: &Ui) {
        let Some(mut dialog) = self.dialog.take() else { return self.ask_about_writing(ui) };
        let outcome = match &mut dialog {
            Dialog::Gallery => self.gallery.show(ui, &self.workers).map(|sample| self.add(sample.tab())),
            Dialog::Folder => {
                let outcome =
                    self.folder.as_mut().map_or(DialogOutcome::Cancelled, |folder| folder.show(ui, &self.workers));
                outcome.map(|choice| match choice {
                    FolderChoice::Open(paths) => self.open_all(&paths),
                    FolderChoice::Model => self.ask_for_model(PathPurpose::FolderModel),
                })
            }
            Dialog::Path(path, purpose) => path.show(ui, &self.workers).map(|paths| self.use_paths(paths, *purpose)),
            Dialog::Export(export) => export.show(ui, &self.workers).map(|news| {
                self.running_tab_mut().last_export = Some(export.choices());
                if let Some(folder) = export.written_folder() {
                    self.settings.export_folder = Some(StoredPath(folder.to_owned()));
                }
                match news {
                    Ok(news) => self.notices.news(news),
                    Err(problem) => self.notices.problem(problem),
                }
            }),
            Dialog::Refused(id, refusal) => self.explain_refusal(ui, *id, refusal),
            Dialog::Seed(seed) => seed.show(ui).map(|seed| self.use_seed(seed)),
            Dialog::Tabs(list) => list.show(ui, &self.tab_rows()).map(|index| self.activate(index)),
            Dialog::About(about) => about.show(ui),
        };
        match outcome {
            DialogOutcome::Open => return self.dialog = Some(dialog),
            DialogOutcome::Cancelled => self.give_up(),
            DialogOutcome::Answered(()) => {}
        }
        self.settle();
    }

    /// Holds keys back for a few frames, or a quick typist's would go to what had the focus before.
    pub(super) fn settle(&mut self) {
        self.frames_to_settle = 4;
        self.context.request_repaint();
    }

    #[cfg(test)]
    pub fn open_export(&mut self, dialog: ExportDialog) {
        self.dialog = Some(Dialog::Export(Box::new(dialog)));
    }

    pub fn is_settling(&self) -> bool {
        self.frames_to_settle > 0
    }
}
