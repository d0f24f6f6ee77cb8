//! A console language's program: checked as it is typed, and run only when asked.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use super::Snapshot;
use super::session::{self, Order, Report, State};
use crate::app::console::SharedLog;
use crate::app::editor::Revision;
use crate::app::jobs::{Job, Workers};
use crate::files;
use crate::runtime::{Disk, Inspection, MemoryHost, Step};
use crate::source::{Diagnostic, FileId, Sources};

/// Most text is broken for a moment as it is typed. The check waits for a pause.
const TYPING_PAUSE: Duration = Duration::from_millis(350);

#[derive(Default)]
pub struct Script {
    pub state: State,
    /// Kept until the run ends, so that the inspector does not come and go at each step.
    pub last_pause: Option<Inspection>,
    /// The files that the session has read.
    pub sources: Sources,
    session: Option<Session>,
    check: Option<(Revision, Job<Vec<Diagnostic>>)>,
    /// What the check found.
    found: Vec<Diagnostic>,
}

struct Session {
    job: Job<Report>,
    orders: Sender<Order>,
    /// The text that it holds.
    revision: Revision,
    /// False if it has only served console entries.
    has_run_program: bool,
    breakpoints: BTreeSet<usize>,
}

impl Script {
    /// Takes in the session's news.
    pub fn poll(&mut self) {
        if let Some(report) = self.session.as_ref().and_then(|session| session.job.take()) {
            (self.state, self.sources) = (report.state, report.sources);
        }
        // Only a panic ends a session that the window still holds.
        if self.session.take_if(|session| session.job.is_spent()).is_some() {
            self.state = State::NotStarted;
        }
        match &self.state {
            State::Paused(inspection) if self.last_pause.as_ref() != Some(inspection) => {
                self.last_pause = Some(inspection.clone());
            }
            State::NotStarted | State::Ended(_) => self.last_pause = None,
            _ => {}
        }
    }

    /// Checks the text if it has changed.
    pub fn follow(&mut self, revision: Revision, snapshot: impl FnOnce() -> Snapshot, workers: &Workers) {
        match &self.check {
            Some((checked, job)) if *checked == revision => self.found.extend(job.take().into_iter().flatten()),
            _ => {
                let snapshot = snapshot();
                self.found.clear();
                self.check =
                    Some((revision, workers.spawn(move |task| task.wait(TYPING_PAUSE).map(|()| check(&snapshot)))));
            }
        }
    }

    /// Checks the text again, since a file that it imports may have changed.
    pub fn recheck(&mut self) {
        self.check = None;
    }

    /// Starts the program afresh, and gives its log. With a `first` step, it pauses where that leads.
    pub fn run(
        &mut self,
        snapshot: Snapshot,
        breakpoints: BTreeSet<usize>,
        first: Option<Step>,
        workers: &Workers,
    ) -> SharedLog {
        let log = SharedLog::default();
        self.open_session(snapshot, &log, workers).has_run_program = true;
        self.set_breakpoints(breakpoints);
        self.order(Order::RunProgram(first));
        log
    }

    pub fn enter(&mut self, entry: String, snapshot: impl FnOnce() -> Snapshot, log: &SharedLog, workers: &Workers) {
        if self.session.is_none() {
            self.open_session(snapshot(), log, workers);
        }
        self.order(Order::Entry(entry));
    }

    pub fn order(&mut self, order: Order) {
        let Some(session) = &self.session else { return };
        if !matches!(order, Order::Breakpoints(_) | Order::Stop) {
            self.state = State::Running;
        }
        // If the worker is gone, `poll` finds out.
        let _ = session.orders.send(order);
    }

    pub fn set_breakpoints(&mut self, lines: BTreeSet<usize>) {
        if let Some(session) = self.session.as_mut().filter(|session| session.breakpoints != lines) {
            session.breakpoints = lines.clone();
            self.order(Order::Breakpoints(lines));
        }
    }

    pub fn is_running(&self) -> bool {
        !matches!(self.state, State::NotStarted | State::Ended(_))
    }

    /// Whether the session's spans are places in this text.
    pub fn runs(&self, revision: Revision) -> bool {
        self.session.as_ref().is_some_and(|session| session.revision == revision)
    }

    /// Those in the tab's own text.
    pub fn faults(&self, revision: Revision) -> Vec<&Diagnostic> {
        let ended_by = if let State::Ended(ending) = &self.state { ending.fault() } else { None };
        let ended_by = ended_by.filter(|fault| self.runs(revision) && !self.found.contains(fault));
        ended_by.into_iter().chain(&self.found).filter(|fault| fault.span.file == FileId::default()).collect()
    }

    /// The files whose change calls for another run.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let has_run = self.session.as_ref().is_some_and(|session| session.has_run_program);
        self.sources.iter().filter(move |_| has_run).filter_map(|source| source.path.as_ref())
    }

    /// Whether the program was run, and read other text at `path` than is there now.
    pub fn is_outdated_by(&self, path: &Path) -> bool {
        let source = self.sources.iter().rfind(|source| source.path.as_deref() == Some(path));
        let differs = |text: &String| path.is_file() && files::read_source(path).is_ok_and(|now| now.text != *text);
        self.files().any(|file| file == path) && source.is_some_and(|source| differs(&source.text))
    }

    fn open_session(&mut self, snapshot: Snapshot, log: &SharedLog, workers: &Workers) -> &mut Session {
        let ((orders, received), log, revision) = (mpsc::channel(), Arc::clone(log), snapshot.revision);
        (self.sources, self.last_pause) = (Sources::default(), None);
        snapshot.add_to(&mut self.sources);
        let job = workers.spawn(move |task| session::serve(&snapshot, log, received, task));
        self.session.insert(Session { job, orders, revision, has_run_program: false, breakpoints: BTreeSet::new() })
    }
}

fn check(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let disk = snapshot.working_folder().map(Disk::in_folder).unwrap_or_default();
    let mut host = MemoryHost { disk, ..MemoryHost::default() };
    let source = snapshot.add_to(&mut host.disk.sources);
    snapshot.language.check(&source, &mut host).map(|fault| *fault).into_iter().chain(host.warnings).collect()
}
