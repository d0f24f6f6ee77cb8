//! The channel between the window and the worker that runs a program: orders one way, reports the other.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::Progress;
use super::typed::Effect;
use crate::app::console::RunEnd;
use crate::app::jobs::Task;
use crate::runtime::{Input, Inspection, Step};
use crate::source::{Diagnostic, Source, Sources};

pub enum Order {
    Entry(String),
    Input(Input),
    Stop,
    Breakpoints(Breakpoints),
    Step(Step),
    Continue,
    AllowWrite(bool),
    /// Whether to rest, because nobody is looking.
    Hold(bool),
}

/// Lines, counted from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Breakpoints {
    pub own: BTreeSet<usize>,
    /// In files that the program may import.
    pub elsewhere: Vec<(PathBuf, BTreeSet<usize>)>,
}

#[derive(Clone, Debug, Default)]
pub enum State {
    #[default]
    NotStarted,
    Running,
    WantsInput,
    Paused(Inspection),
    AsksToWrite(PathBuf),
    Ended(RunEnd),
    /// The text does not load.
    Broken,
    /// The text has a fault where the user is typing, so it is as if it had not been run.
    Unfinished,
}

/// Only the latest is read, so each tells everything.
#[derive(Clone, Default)]
pub struct RunReport {
    pub state: State,
    pub sources: Sources,
    pub imported: Vec<Arc<Source>>,
    pub progress: Option<Arc<Progress>>,
    /// The fault that ended the program, if any, then its warnings.
    pub faults: Vec<Diagnostic>,
    /// Whether a warning is left out because the user is still typing there.
    pub has_withheld: bool,
    pub answers: Vec<String>,
    /// Of the entry that has just ended.
    pub effect: Option<Effect>,
}

/// The worker's end.
pub struct WorkerLink<'a> {
    orders: Receiver<Order>,
    task: &'a Task<RunReport>,
    last_report: RunReport,
    /// Where the script may write without asking.
    own_folder: Option<PathBuf>,
    allowed: HashSet<PathBuf>,
    /// Orders that came while a question was open.
    postponed: Vec<Order>,
    /// Time spent waiting for the user, which is not the program's.
    pub waited: Duration,
}

impl<'a> WorkerLink<'a> {
    pub fn new(orders: Receiver<Order>, task: &'a Task<RunReport>, own_folder: Option<PathBuf>) -> Self {
        let (last_report, allowed, postponed, waited) = Default::default();
        Self { orders, task, last_report, own_folder, allowed, postponed, waited }
    }

    pub fn report(&mut self, report: RunReport) {
        self.task.report(report.clone());
        self.last_report = report;
    }

    /// Sleeps, or gives `None` as soon as the window cancels the job.
    pub fn linger(&self, delay: Duration) -> Option<()> {
        self.task.wait(delay)
    }

    /// The next order, waited for without end if there is no `patience`.
    pub fn next(&mut self, patience: Option<Duration>) -> Result<Order, RecvTimeoutError> {
        match patience {
            _ if !self.postponed.is_empty() => Ok(self.postponed.remove(0)),
            Some(patience) => self.orders.recv_timeout(patience),
            None => self.wait().ok_or(RecvTimeoutError::Disconnected),
        }
    }

    fn wait(&mut self) -> Option<Order> {
        let started = Instant::now();
        let order = self.orders.recv().ok();
        self.waited += started.elapsed();
        order
    }

    /// Whether the program may write to `path`, whose links have been followed. The user is asked if need be.
    pub fn allows(&mut self, path: &Path) -> bool {
        // Links cannot be followed through a folder that does not exist, and `..` may then be left in the path.
        let climbs = path.components().any(|part| part == std::path::Component::ParentDir);
        if self.own_folder.as_ref().is_some_and(|folder| path.starts_with(folder) && !climbs)
            || self.allowed.contains(path)
        {
            return true;
        }
        while !self.postponed.iter().any(|order| matches!(order, Order::Stop)) {
            self.task.report(RunReport {
                state: State::AsksToWrite(path.to_owned()),
                effect: None,
                ..self.last_report.clone()
            });
            match self.wait() {
                Some(Order::AllowWrite(is_allowed)) => return is_allowed && self.allowed.insert(path.to_owned()),
                Some(other) => self.postponed.push(other),
                None => break,
            }
        }
        false
    }
}
