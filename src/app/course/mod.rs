//! The lessons, whose exercises are drawn over a model and judged as they are typed.

mod card;
pub mod lessons;
mod page;
mod progress;

use std::path::PathBuf;

use egui::Id;

use self::lessons::{Exercise, Lesson};
use self::progress::{ExerciseAnswer, ProgressFile};
use super::help::TabToShow;
use super::jobs::Workers;
use super::tab::Tab;
use crate::lang;

pub struct Course {
    file: ProgressFile,
    /// What came of opening the file, until the lessons are opened.
    problem: Option<String>,
    is_in_use: bool,
    attempt: Option<OpenExercise>,
    /// The exercise whose card is to be brought into view.
    sought: Option<&'static str>,
}

/// The exercise in hand. One tab serves them all in turn, since their answers are kept.
struct OpenExercise {
    tab: Id,
    exercise: &'static Exercise,
    shows_hint: bool,
    shows_solution: bool,
    is_match: bool,
}

impl Course {
    pub fn new(progress_file: PathBuf) -> Self {
        let (file, problem) = ProgressFile::open(progress_file);
        Self { file, problem, is_in_use: false, attempt: None, sought: None }
    }

    /// Keeps the answer as it is typed. Gives any problem in doing so.
    pub fn follow(&mut self, tabs: &mut [Tab], workers: &Workers) -> Option<String> {
        self.attempt.take_if(|attempt| tabs.iter().all(|tab| tab.id != attempt.tab));
        if let Some(attempt) = &self.attempt
            && let Some(tab) = tabs.iter_mut().find(|tab| tab.id == attempt.tab)
        {
            let (name, is_solved) = (&attempt.exercise.name, tab.is_match() == Some(true));
            let (kept, first_text) = (self.file.progress.answers.get(name), attempt.exercise.first_text());
            let is_newly_solved = is_solved && !self.file.progress.is_solved(name);
            if is_newly_solved || kept.map_or(&first_text, |kept| &kept.text) != tab.text() {
                self.file.keep(name, ExerciseAnswer { text: tab.text().to_owned(), is_solved });
            }
            // A text that is kept needs no saving, and no question at closing time.
            let base = if self.file.is_kept { tab.text() } else { &first_text };
            if tab.document.path.is_none() && tab.document.base != base {
                tab.document.base = base.to_owned();
            }
        }
        self.file.poll(workers).or_else(|| self.problem.take_if(|_| self.is_in_use))
    }

    /// Writes what has not been written yet.
    pub fn finish(&self) -> Result<(), String> {
        self.file.finish()
    }

    /// The number of the lesson in view, from 0.
    fn lesson_number(&self) -> usize {
        let is_last_read = |lesson: &Lesson| Some(lesson.name) == self.file.progress.lesson.as_deref();
        lessons::all().iter().position(is_last_read).unwrap_or(0)
    }

    fn turn_to(&mut self, number: usize) {
        if let Some(lesson) = lessons::all().get(number) {
            self.file.turn_to(lesson.name);
        }
    }

    fn start(&mut self, exercise: &'static Exercise, tabs: &mut [Tab]) -> TabToShow {
        let index = self.attempt.as_ref().and_then(|attempt| tabs.iter().position(|tab| tab.id == attempt.tab));
        if let Some(index) = index.filter(|_| self.attempt_at(exercise).is_some()) {
            return TabToShow::Open(index);
        }
        let text = self
            .file
            .progress
            .answers
            .get(&exercise.name)
            .map_or_else(|| exercise.first_text(), |kept| kept.text.clone());
        let name = format!("{}.{}", exercise.title, lang::DEFAULT.syntax().extension);
        let mut tab = Tab::copy_of(name, &crate::source::unify_line_ends(&text), lang::DEFAULT);
        tab.set_exercise(&exercise.solution);
        tab.editor.go_to(text.len()..text.len());
        self.attempt =
            Some(OpenExercise { tab: tab.id, exercise, shows_hint: false, shows_solution: false, is_match: false });
        self.sought = Some(&exercise.name);
        match index.filter(|&index| tabs[index].document.path.is_none() && !tabs[index].is_unsaved()) {
            Some(index) => {
                tabs[index] = tab;
                TabToShow::Open(index)
            }
            None => TabToShow::New(Box::new(tab)),
        }
    }

    /// By name, since the user's language may have changed.
    fn attempt_at(&mut self, exercise: &Exercise) -> Option<&mut OpenExercise> {
        self.attempt.as_mut().filter(|attempt| attempt.exercise.name == exercise.name)
    }
}
