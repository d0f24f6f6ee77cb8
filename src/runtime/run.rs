//! A program in progress. It works a little at a time, so that its owner can stop it, time it or feed it input.

use std::sync::Arc;

use super::{Host, Inspection, Replay};
use crate::source::{Diagnostic, FileId, Source, SourceResult};

/// An interpreter and its globals. It stays on the thread that made it.
pub trait Run {
    /// Compiles `source` and gets ready to run it. Whatever was running is abandoned; globals stay.
    fn load(&mut self, source: &Arc<Source>, unit: Unit, host: &mut dyn Host) -> SourceResult<()>;

    /// Works for about `budget` steps. A step is a few nanoseconds of work, so costly operations count for many.
    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status;

    /// Passes on a Ctrl-C. False if the language has no way to catch one, and the owner should stop the run.
    fn interrupt(&mut self) -> bool {
        false
    }

    /// What the interactive console shows before its first prompt.
    fn banner(&self) -> Option<String> {
        None
    }

    /// Asks, before anything is loaded, that [`Self::replay`] be possible. A language may be unable to.
    fn keep_moments(&mut self) {}

    /// The run so far, with its variables at every step.
    fn replay(&self) -> Option<Arc<dyn Replay>> {
        None
    }

    fn debugger(&mut self) -> Option<&mut dyn Debugger> {
        None
    }
}

/// What a piece of source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Program,
    /// Typed in an interactive console: the value of a lone expression is written to the output.
    Entry,
}

/// Why [`Run::resume`] returned.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// The end was reached, with the exit status if the language has one.
    Finished(Option<i32>),
    /// The program asked to quit, with this status. An interactive console closes.
    Exited(i32),
    Failed(Box<Diagnostic>),
    /// The host had no line yet. Resuming asks for it again.
    WantsInput,
    OutOfBudget,
    /// Every process waits on a condition, and a whole round changed nothing. Sleep a little, then resume.
    Idle,
    /// At a breakpoint, or at the end of a [`Step`].
    Paused,
}

/// Pausing and looking inside a run. With no breakpoint and no step asked for, it costs nothing.
pub trait Debugger {
    /// Replaces the breakpoints, at any time, also for code that is compiled later.
    fn set_breakpoints(&mut self, breakpoints: &[Breakpoint], host: &dyn Host);

    /// Makes the run report [`Status::Paused`] before the statement that `step` leads to.
    fn step(&mut self, step: Step);

    /// The state between two calls of [`Run::resume`].
    fn inspect(&self) -> Inspection;
}

/// The run pauses before the first statement that starts on this line (counted from 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    pub file: FileId,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the next statement, wherever it is. This also pauses a program that is running.
    Into,
    /// To the next statement of this call or of a caller.
    Over,
    /// To the next statement of a caller.
    Out,
}
