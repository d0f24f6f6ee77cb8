//! The worker that holds an interpreter, from one run of a program through the console entries that follow it.

mod entries;
mod reporting;

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use self::reporting::{TYPED, UNFINISHED};
use super::check::{FaultStage, is_being_typed};
use super::host::ConsoleHost;
use super::link::{Breakpoints, Order, RunReport, State, WorkerLink};
use super::progress::RunId;
use super::{ProgramSnapshot, REPORT_INTERVAL, TYPING_PAUSE};
use crate::app::console::{LogStyle, RunEnd, SharedLog};
use crate::app::jobs::{Task, lock};
use crate::files;
use crate::i18n::Message;
use crate::runtime::{Breakpoint, Run, Status, Step, Unit};
use crate::source::{Diagnostic, FileId, Source};

/// The steps between two looks at the window's orders.
const BUDGET: u64 = 50_000;

/// Text wakes the window no more often than this.
const TEXT_INTERVAL: Duration = Duration::from_millis(30);

/// The sleep of a run whose every process waits.
const IDLE_NAP: Duration = Duration::from_millis(20);

/// Why a session starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunCause {
    /// The user asked. With a step, the run pauses where that leads.
    Asked(Option<Step>),
    /// One of the program's files changed on the disk.
    Saved,
    /// The text is live, and has been opened or edited.
    Live,
    /// Only to serve the console: the program is not run.
    Console,
}

pub struct SessionStart {
    pub snapshot: ProgramSnapshot,
    pub cause: RunCause,
    pub log: SharedLog,
    pub breakpoints: Breakpoints,
    pub answers: Vec<String>,
    pub typed: Vec<String>,
}

/// Takes orders until the window lets go of the other end.
pub fn serve(start: SessionStart, orders: Receiver<Order>, task: &Task<RunReport>) -> Option<RunReport> {
    let SessionStart { snapshot, cause, log, breakpoints, answers, typed } = start;
    let link = WorkerLink::new(orders, task, snapshot.folder().map(|folder| files::follow_links(&folder)));
    let (disk, program) = snapshot.disk();
    let mut host = ConsoleHost::new(disk, snapshot.seed, log, link);
    (host.dialect, host.is_live, host.earlier_answers) = (snapshot.dialect, cause == RunCause::Live, answers.into());
    host.has_canvas = snapshot.language.only_draws();
    let (faults, has_withheld, has_stopped_early, is_held, is_redoing) = Default::default();
    let (run, id, flaw) = (start_run(&snapshot), RunId::new(), Some(TYPED));
    let mut session = Session {
        snapshot,
        program,
        run,
        id,
        host,
        breakpoints,
        typed,
        flaw,
        faults,
        has_withheld,
        has_stopped_early,
        is_held,
        is_redoing,
    };
    if cause != RunCause::Console {
        let state = session.run_program(cause)?;
        session.report(state, None);
    }
    loop {
        match session.host.link.next(None).ok()? {
            Order::Entry(entry) => session.enter(entry)?,
            Order::Breakpoints(breakpoints) => session.breakpoints = breakpoints,
            Order::Hold(is_held) => session.is_held = is_held,
            _ => {}
        }
    }
}

/// Its methods give `None` when the window has gone.
struct Session<'a> {
    snapshot: ProgramSnapshot,
    program: Arc<Source>,
    run: Box<dyn Run>,
    id: RunId,
    host: ConsoleHost<'a>,
    breakpoints: Breakpoints,
    /// The entries that count as the end of the program.
    typed: Vec<String>,
    /// Why the program and `typed` would not give the drawing again.
    flaw: Option<Message>,
    faults: Vec<Diagnostic>,
    has_withheld: bool,
    /// Whether the program or an entry left by `stop`, so that text added after it would not be reached.
    has_stopped_early: bool,
    is_held: bool,
    /// While an entry is being taken back, the window hears nothing.
    is_redoing: bool,
}

fn start_run(snapshot: &ProgramSnapshot) -> Box<dyn Run> {
    let mut run = snapshot.language.start();
    run.keep_moments();
    run
}

impl Session<'_> {
    /// Runs the text, then the commands that were typed after it.
    fn run_program(&mut self, cause: RunCause) -> Option<State> {
        let started = Instant::now();
        if let Err(fault) = self.run.load(&self.program, Unit::Program, &mut self.host) {
            if self.withholds(&fault, FaultStage::Loading)? {
                return Some(State::Unfinished);
            }
            let ending = RunEnd::Failed(fault);
            let unit = if cause == RunCause::Live { Unit::Entry } else { Unit::Program };
            self.host.conclude(unit, &ending, started.elapsed());
            self.faults.extend(ending.fault().cloned());
            return Some(State::Broken);
        }
        if let (RunCause::Asked(Some(step)), Some(debugger)) = (cause, self.run.debugger()) {
            debugger.step(step);
        }
        self.note_unsaved_imports();
        let (ending, elapsed) = self.work()?;
        if let Some(fault) = ending.fault() {
            if self.withholds(fault, FaultStage::Running)? {
                return Some(State::Unfinished);
            }
            self.faults.insert(0, fault.clone());
        }
        self.host.conclude(Unit::Program, &ending, elapsed);
        self.flaw = (!matches!(ending, RunEnd::Finished(_))).then_some(UNFINISHED);
        let mut last = ending.clone();
        for entry in std::mem::take(&mut self.typed) {
            let prompt = self.snapshot.language.syntax().prompts[0];
            lock(&self.host.log).write_line(&[(prompt, LogStyle::Note), (&entry, LogStyle::Typed)], None);
            if last != RunEnd::Finished(None) {
                self.flaw.get_or_insert(TYPED);
            }
            last = self.run_entry(&entry)?.0;
            self.typed.push(entry);
            if !matches!(last, RunEnd::Finished(_)) {
                self.flaw.get_or_insert(TYPED);
            }
        }
        self.has_stopped_early = last != RunEnd::Finished(None);
        Some(State::Ended(ending))
    }

    /// Waits for a pause in the typing, then says whether the fault is in what is being typed.
    fn withholds(&self, fault: &Diagnostic, stage: FaultStage) -> Option<bool> {
        if self.snapshot.typing_at.is_some() && !self.is_redoing {
            self.host.link.linger(TYPING_PAUSE)?;
        }
        Some(is_being_typed(&self.snapshot, fault, stage))
    }

    fn note_unsaved_imports(&mut self) {
        let is_unsaved = |path: &Path| self.host.disk.unsaved.iter().any(|(own, _)| *own == files::follow_links(path));
        for source in self.host.disk.imported().filter(|source| source.path.as_deref().is_some_and(is_unsaved)) {
            lock(&self.host.log).note(&tr!("Using the unsaved text of {name}.", name = source.name));
        }
    }

    /// Runs what is loaded to its end, and gives the time that was its own.
    fn work(&mut self) -> Option<(RunEnd, Duration)> {
        self.set_breakpoints();
        self.show_warnings();
        self.host.link.waited = Duration::ZERO;
        let started = Instant::now();
        let (mut status, mut reported, mut shown) = (Status::OutOfBudget, started, None);
        let ending = loop {
            let patience = match status {
                _ if self.is_held => None,
                Status::OutOfBudget => Some(Duration::ZERO),
                Status::Idle => Some(IDLE_NAP),
                _ => None,
            };
            match self.host.link.next(patience) {
                Err(RecvTimeoutError::Disconnected) => return None,
                Ok(Order::Stop) => break RunEnd::Stopped,
                Ok(Order::Breakpoints(breakpoints)) => {
                    self.breakpoints = breakpoints;
                    self.set_breakpoints();
                    continue;
                }
                Ok(Order::Hold(is_held)) => {
                    self.is_held = is_held;
                    continue;
                }
                Ok(Order::Step(step)) => {
                    if let Some(debugger) = self.run.debugger() {
                        debugger.step(step);
                    }
                }
                Ok(Order::Input(input)) => self.host.input = Some(input),
                _ => {}
            }
            status = self.run.resume(BUDGET, &mut self.host);
            self.show_warnings();
            let news = Some((self.host.flush(), self.host.disk.sources.iter().count(), self.host.recording.revision()));
            let interval = if self.host.has_canvas { REPORT_INTERVAL } else { TEXT_INTERVAL };
            let state = match self.host.recording.take_overflow().map_or_else(|| status.clone(), Status::Failed) {
                Status::OutOfBudget | Status::Idle if reported.elapsed() < interval => continue,
                // A timeline of commands grows even when nothing is drawn.
                Status::OutOfBudget | Status::Idle if news == shown && !self.snapshot.language.only_draws() => continue,
                Status::OutOfBudget | Status::Idle => State::Running,
                Status::WantsInput => State::WantsInput,
                Status::Paused => {
                    State::Paused(self.run.debugger().map(|debugger| debugger.inspect()).unwrap_or_default())
                }
                Status::Failed(fault) => break RunEnd::Failed(fault),
                Status::Finished(status) => break RunEnd::Finished(status),
                Status::Exited(status) => break RunEnd::Finished(Some(status)),
            };
            self.report(state, None);
            (reported, shown) = (Instant::now(), news);
        };
        Some((ending, started.elapsed().saturating_sub(self.host.link.waited)))
    }

    fn set_breakpoints(&mut self) {
        let Some(debugger) = self.run.debugger().filter(|_| !self.host.is_live) else { return };
        let mut files = vec![(FileId::default(), &self.breakpoints.own)];
        for (path, lines) in &self.breakpoints.elsewhere {
            let source = self.host.disk.source_at(path, path.file_name().unwrap_or_default().as_ref());
            files.extend(source.ok().map(|source| (source.id, lines)));
        }
        let in_file = |&(file, lines): &(FileId, &'_ std::collections::BTreeSet<usize>)| {
            lines.iter().map(|&line| Breakpoint { file, line }).collect::<Vec<_>>()
        };
        debugger.set_breakpoints(&files.iter().flat_map(in_file).collect::<Vec<_>>(), &self.host);
    }
}
