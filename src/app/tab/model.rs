//! The drawing that a tab's own should look like.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::Tab;
use crate::app::jobs::{Query, Workers};
use crate::app::runs::unattended::{self, DrawingSource};
use crate::cancellation::IsCancelled;
use crate::judge::Model;

/// A file that the user has opened as the model for every tab.
#[derive(Clone, PartialEq)]
pub struct ModelFile {
    pub path: PathBuf,
    /// Opening it again reads it again.
    pub opened: Instant,
}

/// What to draw, when its file was opened, and the seed.
type ModelKey = (DrawingSource, Option<Instant>, u64);

#[derive(Default)]
pub struct TabModel {
    /// An exercise's, which goes before the window's.
    exercise: Option<DrawingSource>,
    pub of_window: Option<ModelFile>,
    /// It is drawn with the tab's seed, so that the same random drawing matches.
    drawn: Query<ModelKey, Result<Arc<Model>, String>>,
}

impl TabModel {
    /// The window's, if it holds here.
    pub fn file(&self) -> Option<&ModelFile> {
        self.of_window.as_ref().filter(|_| self.exercise.is_none())
    }

    pub fn is_set(&self) -> bool {
        self.exercise.is_some() || self.of_window.is_some()
    }

    /// The model or why there is none, once that is known.
    pub fn get(&self) -> Option<&Result<Arc<Model>, String>> {
        self.drawn.latest().filter(|_| self.is_set()).map(|(_, model)| model)
    }

    pub fn is_ready(&self) -> bool {
        !self.is_set() || self.drawn.is_answered()
    }

    pub(super) fn follow(&mut self, seed: u64, workers: &Workers) {
        let of_file = || self.file().map(|file| DrawingSource::File(file.path.clone()));
        let Some(source) = self.exercise.clone().or_else(of_file) else { return self.drawn = Query::default() };
        let question = (source.clone(), self.file().map(|file| file.opened), seed);
        self.drawn.ask(workers, question, || {
            move |is_cancelled: IsCancelled<'_>| unattended::model(&source, seed, is_cancelled)
        });
    }
}

impl Tab {
    /// Makes what `solution` draws the model.
    pub fn set_exercise(&mut self, solution: &str) {
        self.model.exercise = Some(DrawingSource::Text(self.language(), solution.into()));
    }

    /// Whether its present text draws the model, once that has been judged.
    pub fn is_match(&self) -> Option<bool> {
        let is_current = self.model.is_ready()
            && self.editor.swept().is_none()
            && !self.is_drawing_outdated()
            && self.runner.typed.kept().is_empty();
        self.canvas.verdict().filter(|_| is_current).map(|verdict| verdict.matches() && !self.has_failed())
    }
}
