//! When a tab's program runs, and with what.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Tab, TabContent};
use crate::app::console::Listening;
use crate::app::jobs::{Workers, lock};
use crate::app::runs::{Breakpoints, OpenScript, Order, ProgramSnapshot, RunCause, RunKey, State};
use crate::export::Sweep;
use crate::runtime::{Dialect, fresh_seed};
use crate::source::{Diagnostic, FileId, Severity};

impl Tab {
    /// Whether it runs again at each edit, and not only when asked.
    pub fn is_live(&self) -> bool {
        self.is_live || self.language().only_draws()
    }

    pub fn set_live(&mut self, is_live: bool) {
        self.is_live = is_live;
        self.editor.set_live(is_live);
        self.editor.stop_playing();
        self.runner.recheck();
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A live text follows at once, and another at its next run.
    pub fn set_seed(&mut self, seed: u64) {
        (self.seed, self.must_repeat) = (seed, true);
    }

    pub fn is_running(&self) -> bool {
        self.runner.is_running()
    }

    /// Whether the canvas shows all that the text gives, as sharp as it will get.
    pub fn is_settled(&self) -> bool {
        let is_followed = self.content == TabContent::Stream || self.runner.has_followed(self.run_key());
        let is_drawing = self.is_live() && matches!(self.runner.state(), State::Running);
        let has_model = self.canvas().is_none() || self.model.is_ready();
        is_followed && has_model && !is_drawing && (self.progress().is_none() || self.canvas.is_sharp())
    }

    /// Takes in the workers' news.
    pub fn poll(&mut self, is_in_sight: bool) {
        if let Some(log) = self.runner.poll() {
            self.console.switch_to(&log);
        }
        self.runner.set_in_sight(is_in_sight);
    }

    /// Starts whatever work the text now calls for.
    pub fn follow_text(&mut self, workers: &Workers) {
        self.editor.catch_up(workers);
        if self.canvas().is_some() {
            self.model.follow(self.seed, workers);
        }
        if self.content == TabContent::Stream {
            return;
        }
        if self.runner.has_withheld() && self.editor.typing_at().is_none() {
            self.runner.recheck();
        }
        let mut runner = std::mem::take(&mut self.runner);
        runner.follow(self.run_key(), self.is_live(), || self.snapshot(), workers);
        self.runner = runner;
        if self.has_debugger() && self.file_among(self.runner.sources(), self.id).is_some() {
            self.runner.set_breakpoints(self.breakpoints());
        }
    }

    pub fn run(&mut self, cause: RunCause, workers: &Workers) {
        // A script that does not draw has no seed in sight, and must not give the same game at each launch.
        let must_repeat = std::mem::take(&mut self.must_repeat) && (self.canvas().is_some() || self.carried.is_some());
        if !must_repeat && !self.is_live() {
            self.seed = fresh_seed();
        }
        let answers = if must_repeat { self.runner.answers.clone() } else { Vec::new() };
        let snapshot = ProgramSnapshot { typing_at: None, ..self.snapshot() };
        // To run a text that only draws is to draw it again.
        let cause = if self.language().only_draws() { RunCause::Live } else { cause };
        let log = self.runner.start(snapshot, cause, self.breakpoints(), answers, workers);
        if cause != RunCause::Live {
            self.console.switch_to(&log);
        }
    }

    /// Moves a slider that plays, once its last value has been drawn.
    pub fn play_on(&mut self, context: &egui::Context) {
        if self.runner.has_followed(self.run_key()) && !self.is_running() {
            self.editor.play_on(context);
        }
    }

    pub fn stop(&mut self) {
        self.editor.stop_playing();
        self.runner.order(Order::Stop);
    }

    pub fn listening(&self) -> Listening {
        match self.runner.state() {
            _ if self.content == TabContent::Stream => Listening::Never,
            _ if self.runner.is_starting() => Listening::Later,
            State::WantsInput => Listening::ForInput,
            State::Paused(_) => Listening::ForName,
            State::Running | State::AsksToWrite(_) => Listening::Later,
            State::Unfinished if self.editor.typing_at().is_none() => Listening::Later,
            _ => Listening::ForEntry,
        }
    }

    /// Carries out a line of the console, or says why not.
    pub fn enter(&mut self, entry: String, workers: &Workers) {
        let only_draws = self.language().only_draws();
        match self.runner.state() {
            State::Paused(inspection) => {
                let mut log = lock(self.console.log());
                match inspection.variables().find(|variable| variable.name == entry.trim().trim_end_matches(';')) {
                    Some(variable) => log.print(&variable.value),
                    None => log.complain(&tr!(
                        "While the program is paused, only a variable's name can be typed here. Continue or stop it first."
                    )),
                }
            }
            State::Broken | State::Unfinished if only_draws => {
                lock(self.console.log())
                    .complain(&tr!("Correct the program first. The Up arrow brings this line back."));
            }
            _ => {
                let mut runner = std::mem::take(&mut self.runner);
                runner.serve_console(
                    || ProgramSnapshot { typing_at: None, ..self.snapshot() },
                    self.console.log(),
                    workers,
                );
                self.runner = runner;
                if only_draws {
                    self.runner.typed.push(&entry);
                }
                self.runner.order(Order::Entry(entry));
            }
        }
    }

    /// The faults in the text of `shown`, which is this tab or one that it imports.
    pub fn faults_in<'a>(&'a self, shown: &'a Self) -> Vec<&'a Diagnostic> {
        let file = shown.file_among(self.runner.sources(), self.id);
        let found = shown.runner.findings().iter().filter(|fault| fault.span.file == FileId::default());
        let met = self.runner.faults().iter().filter(|fault| Some(fault.span.file) == file);
        let is_new = |fault: &&Diagnostic| {
            !shown
                .runner
                .findings()
                .iter()
                .any(|other| (other.span.start, &other.message) == (fault.span.start, &fault.message))
        };
        met.filter(is_new).chain(found).collect()
    }

    /// Whether the last run of this very text met an error.
    pub fn has_failed(&self) -> bool {
        let is_current = self.is_live() || self.file_among(self.runner.sources(), self.id).is_some();
        is_current && self.runner.faults().iter().any(|fault| fault.severity == Severity::Error)
    }

    /// What the other tabs must know of this one, if anything. `known` saves a copy of the text.
    pub fn as_open_file(&self, known: &[OpenScript]) -> Option<OpenScript> {
        let path = self.document.path.as_ref().filter(|_| self.has_debugger())?;
        let (revision, breakpoints) = (self.editor.buffer.revision(), self.editor.breakpoints());
        let same = known.iter().find(|file| file.path == *path && file.revision == revision);
        let text = || same.and_then(|file| file.unsaved_text.clone()).unwrap_or_else(|| Arc::from(self.text()));
        let unsaved_text = (self.text() != self.document.base).then(text);
        (unsaved_text.is_some() || !breakpoints.is_empty()).then(|| OpenScript {
            path: path.clone(),
            revision,
            unsaved_text,
            breakpoints,
        })
    }

    fn other_files(&self) -> impl Iterator<Item = &OpenScript> {
        self.open_files.iter().filter(|file| self.has_debugger() && Some(&file.path) != self.document.path.as_ref())
    }

    fn breakpoints(&self) -> Breakpoints {
        let marked = self.other_files().filter(|file| !file.breakpoints.is_empty());
        let elsewhere = marked.map(|file| (file.path.clone(), file.breakpoints.clone())).collect();
        Breakpoints { own: self.editor.breakpoints(), elsewhere }
    }

    fn run_key(&self) -> RunKey {
        let edits: Vec<_> = self
            .other_files()
            .filter(|file| file.unsaved_text.is_some())
            .map(|file| (&file.path, file.revision))
            .collect();
        let rest = (
            self.is_live().then_some(self.seed),
            self.dialect == Dialect::Course,
            edits,
            self.editor.swept().map(|(_, value)| value),
        );
        RunKey { revision: self.editor.buffer.revision(), rest: FxBuildHasher.hash_one(rest) }
    }

    fn text_to_run(&self) -> String {
        // The sliders of a long text are found a moment after an edit.
        match self.editor.swept().filter(|(slider, _)| self.text().get(slider.literal.range.clone()).is_some()) {
            Some((slider, value)) => Sweep::of(slider).rewrite(self.text(), value),
            None => self.text().to_owned(),
        }
    }

    fn snapshot(&self) -> ProgramSnapshot {
        ProgramSnapshot {
            name: self.document.name.clone(),
            path: self.document.path.clone(),
            language: self.language(),
            text: self.text_to_run(),
            run_key: self.run_key(),
            is_live: self.is_live(),
            seed: self.seed,
            dialect: self.dialect,
            typing_at: self.editor.typing_at().filter(|_| self.editor.swept().is_none()),
            carried: self.carried.clone(),
            open_files: Arc::clone(&self.open_files),
        }
    }
}
