//! What runs a tab's program, in any language, and what the window knows of the run.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use super::check::{self, Findings};
use super::link::RunReport;
use super::session::{self, SessionStart};
use super::{
    Breakpoints, Order, ProgramSnapshot, Progress, RunCause, RunKey, State, TYPING_PAUSE, TypedCommands, stream,
};
use crate::app::console::SharedLog;
use crate::app::jobs::{self, Job, Workers};
use crate::files;
use crate::runtime::Inspection;
use crate::source::{Diagnostic, FileId, Source, Sources, Span};

/// A run that has not reported yet is left alone this long, so that the drawing follows a drag.
const PATIENCE: Duration = Duration::from_millis(150);

/// While a live run is this young, a frame waits this long for it.
const YOUNG: Duration = Duration::from_millis(40);
const FRAME_WAIT: Duration = Duration::from_millis(12);

#[derive(Default)]
pub struct Runner {
    /// The last drawing that a sound text gave.
    pub progress: Option<Arc<Progress>>,
    /// Kept until the run ends, so that the inspector does not come and go at each step.
    pub last_pause: Option<Inspection>,
    /// The lines that the last run read.
    pub answers: Vec<String>,
    pub typed: TypedCommands,
    /// Where the run has paused, until the editor has gone there.
    new_pause: Option<Span>,
    report: RunReport,
    session: Option<SessionHandle>,
    /// What was last run or checked automatically.
    followed: Option<RunKey>,
    check: Option<Job<Findings>>,
    findings: Findings,
    /// Whether the last text that could tell asks for the turtle.
    asks_for_canvas: bool,
}

struct SessionHandle {
    job: Job<RunReport>,
    orders: Sender<Order>,
    cause: RunCause,
    log: SharedLog,
    breakpoints: Breakpoints,
    /// Whether `Runner::report` is this session's yet.
    has_reported: bool,
    is_held: bool,
}

impl Runner {
    /// Draws the primitives that `input` gives.
    pub fn of_stream(input: Box<dyn Read + Send>, workers: &Workers) -> Self {
        let (log, mut runner) = (SharedLog::default(), Self::default());
        runner.report.state = State::Running;
        let own_log = Arc::clone(&log);
        let job = workers.spawn(move |task| stream::follow(input, &own_log, task));
        runner.session =
            Some(SessionHandle::new(job, mpsc::channel().0, RunCause::Asked(None), log, Breakpoints::default()));
        runner
    }

    /// Takes in the workers' news, and gives the log to show if there are any.
    pub fn poll(&mut self) -> Option<SharedLog> {
        if let Some(findings) = jobs::poll(&mut self.check) {
            self.asks_for_canvas = findings.has_canvas.unwrap_or(self.asks_for_canvas);
            self.findings = findings;
        }
        let is_starting = self.is_starting();
        let session = self.session.as_mut()?;
        if is_starting && session.job.age() < YOUNG {
            session.job.linger(FRAME_WAIT);
        }
        let Some(report) = session.job.take() else {
            // Only a stream's end or a panic ends a session that the window still holds.
            if self.session.take_if(|session| session.job.is_spent()).is_some() && self.is_running() {
                self.report.state = State::NotStarted;
            }
            return None;
        };
        session.has_reported = true;
        match &report.state {
            State::Paused(inspection) => {
                self.new_pause = inspection.calls().first().map(|call| call.span);
                self.last_pause = Some(inspection.clone());
            }
            State::Ended(_) | State::Broken | State::Unfinished => self.last_pause = None,
            _ => {}
        }
        if !matches!(report.state, State::Broken | State::Unfinished) && session.cause != RunCause::Console {
            self.asks_for_canvas = report.progress.is_some();
            self.progress = None;
            // A live run may stop short of the answers that the next one needs.
            if !self.answers.starts_with(&report.answers) || session.cause != RunCause::Live {
                self.answers.clone_from(&report.answers);
            }
        }
        self.progress = report.progress.clone().or(self.progress.take());
        if let Some(effect) = report.effect {
            self.typed.settle(effect);
        }
        // An unfinished text says nothing, and what was said of the last one may no longer be true.
        let log = match (&report.state, &self.report.state) {
            (State::Unfinished, State::Ended(ending)) if ending.fault().is_none() => None,
            (State::Unfinished, State::Unfinished) => None,
            (State::Unfinished, _) => Some(SharedLog::default()),
            _ => Some(Arc::clone(&session.log)),
        };
        self.report = report;
        log
    }

    /// Runs a live text, or checks another, if it has changed.
    pub fn follow(
        &mut self,
        run_key: RunKey,
        is_live: bool,
        snapshot: impl FnOnce() -> ProgramSnapshot,
        workers: &Workers,
    ) {
        if self.followed == Some(run_key) {
            return;
        }
        if is_live {
            let young =
                self.session.as_ref().filter(|session| !session.has_reported && session.cause == RunCause::Live);
            if let Some(left) = young.and_then(|session| PATIENCE.checked_sub(session.job.age())) {
                return workers.wake_after(left);
            }
            let answers = self.answers.clone();
            self.start(snapshot(), RunCause::Live, Breakpoints::default(), answers, workers);
        } else {
            let (snapshot, delay) = (snapshot(), self.followed.map_or(Duration::ZERO, |_| TYPING_PAUSE));
            self.check = Some(workers.spawn(move |task| task.wait(delay).map(|()| check::check(&snapshot))));
            self.findings = Findings::default();
        }
        self.followed = Some(run_key);
    }

    /// Has the text followed again, as if it had changed.
    pub fn recheck(&mut self) {
        self.followed = None;
    }

    /// Whether something is left unsaid because the user was typing there.
    pub fn has_withheld(&self) -> bool {
        let of_the_run = self.report.has_withheld || matches!(self.report.state, State::Unfinished);
        self.findings.has_withheld || (of_the_run && self.session.as_ref().is_some_and(|session| session.has_reported))
    }

    /// Starts afresh, and gives the new log. The program reads `answers` before it asks for any.
    pub fn start(
        &mut self,
        snapshot: ProgramSnapshot,
        cause: RunCause,
        breakpoints: Breakpoints,
        answers: Vec<String>,
        workers: &Workers,
    ) -> SharedLog {
        let log = SharedLog::default();
        let start =
            SessionStart { snapshot, cause, log: Arc::clone(&log), breakpoints, answers, typed: self.typed.restart() };
        self.open_session(start, workers);
        log
    }

    /// Starts a session for console entries alone, unless there is one.
    pub fn serve_console(&mut self, snapshot: impl FnOnce() -> ProgramSnapshot, log: &SharedLog, workers: &Workers) {
        if self.session.is_none() {
            let (breakpoints, answers, typed) = Default::default();
            let (snapshot, log) = (snapshot(), Arc::clone(log));
            self.open_session(
                SessionStart { snapshot, cause: RunCause::Console, log, breakpoints, answers, typed },
                workers,
            );
        }
    }

    fn open_session(&mut self, start: SessionStart, workers: &Workers) {
        let (orders, received) = mpsc::channel();
        let (cause, log, breakpoints) = (start.cause, Arc::clone(&start.log), start.breakpoints.clone());
        if start.snapshot.is_live {
            (self.followed, self.check, self.findings) = (Some(start.snapshot.run_key), None, Findings::default());
        }
        if cause != RunCause::Live {
            (self.report, self.last_pause) = (RunReport { state: State::Running, ..RunReport::default() }, None);
        }
        let job = workers.spawn(move |task| session::serve(start, received, task));
        self.session = Some(SessionHandle::new(job, orders, cause, log, breakpoints));
    }

    pub fn order(&mut self, order: Order) {
        let Some(session) = &self.session else { return };
        match order {
            Order::Stop | Order::Breakpoints(_) | Order::Hold(_) => {}
            _ => self.report.state = State::Running,
        }
        // A stream takes no orders, and can only be stopped. If another worker is gone, `poll` finds out.
        if session.orders.send(order).is_err_and(|unsent| matches!(unsent.0, Order::Stop)) {
            session.job.cancel();
        }
    }

    pub fn set_breakpoints(&mut self, breakpoints: Breakpoints) {
        if let Some(session) = self.session.as_mut().filter(|session| session.breakpoints != breakpoints) {
            session.breakpoints = breakpoints.clone();
            self.order(Order::Breakpoints(breakpoints));
        }
    }

    /// A run that nobody asked for rests while it is out of sight.
    pub fn set_in_sight(&mut self, is_in_sight: bool) {
        let Some(session) = self.session.as_mut().filter(|session| session.cause == RunCause::Live) else { return };
        if std::mem::replace(&mut session.is_held, !is_in_sight) == is_in_sight {
            self.order(Order::Hold(!is_in_sight));
        }
    }

    pub fn state(&self) -> &State {
        &self.report.state
    }

    pub fn take_new_pause(&mut self) -> Option<Span> {
        self.new_pause.take()
    }

    pub fn cause(&self) -> Option<RunCause> {
        self.session.as_ref().map(|session| session.cause)
    }

    /// Whether a run has gone on long enough to be seen, and is not resting.
    pub fn is_running(&self) -> bool {
        let is_under_way =
            matches!(self.state(), State::Running | State::WantsInput | State::Paused(_) | State::AsksToWrite(_));
        is_under_way && !self.session.as_ref().is_some_and(|session| session.is_held)
    }

    /// Whether a live run has yet to say anything.
    pub fn is_starting(&self) -> bool {
        self.session.as_ref().is_some_and(|session| !session.has_reported && session.cause == RunCause::Live)
    }

    /// Whether the automatic run or check of `run_key` has reported.
    pub fn has_followed(&self, run_key: RunKey) -> bool {
        self.followed == Some(run_key) && self.check.is_none() && !self.is_starting()
    }

    pub fn has_canvas(&self) -> bool {
        self.asks_for_canvas || self.progress.is_some()
    }

    /// What the spans of the state and of the faults are places in.
    pub fn sources(&self) -> &Sources {
        &self.report.sources
    }

    /// Those of the run.
    pub fn faults(&self) -> &[Diagnostic] {
        &self.report.faults
    }

    /// The faults that the last check found. Their spans are in the present text.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings.faults
    }

    pub fn imported(&self) -> &[Arc<Source>] {
        &self.report.imported
    }

    /// The program and its imports, once it has been run.
    fn files_read(&self) -> impl DoubleEndedIterator<Item = &Arc<Source>> {
        let has_run = self.cause().is_some_and(|cause| cause != RunCause::Console);
        self.sources().get(FileId::default()).into_iter().chain(self.imported()).filter(move |_| has_run)
    }

    /// The files whose change calls for another run.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files_read().filter_map(|source| source.path.as_ref())
    }

    /// Whether the program was run, and read other text at `path` than is there now.
    pub fn is_outdated_by(&self, path: &Path) -> bool {
        let source = self.files_read().rfind(|source| source.path.as_deref() == Some(path));
        source.is_some_and(|source| path.is_file() && files::read_source(path).is_ok_and(|now| now.text != source.text))
    }
}

impl SessionHandle {
    fn new(
        job: Job<RunReport>,
        orders: Sender<Order>,
        cause: RunCause,
        log: SharedLog,
        breakpoints: Breakpoints,
    ) -> Self {
        Self { job, orders, cause, log, breakpoints, has_reported: false, is_held: false }
    }
}
