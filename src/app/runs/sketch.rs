//! A Turtle program that is run again at each edit.

use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::host::ConsoleHost;
use super::progress::{Progress, Recorded, RunId};
use super::{ENTRY_NAME, Snapshot, stream};
use crate::app::console::{Ending, SharedLog};
use crate::app::editor::Revision;
use crate::app::jobs::{self, Job, Task, Workers, lock};
use crate::runtime::{Disk, Language, Run, Status, Trace, Unit};
use crate::source::{Diagnostic, Severity};

/// The steps between two looks at the clock and at the request to stop.
const BUDGET: u64 = 20_000;

/// Between two reports of a long run.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(80);

/// A run that has not reported yet is left alone this long, so that the drawing follows a drag.
const PATIENCE: Duration = Duration::from_millis(150);

/// Most text is broken for a moment as it is typed. Its fault waits for a pause.
const TYPING_PAUSE: Duration = Duration::from_millis(350);

pub struct Sketch {
    pub seed: u64,
    /// The last drawing that a sound text gave.
    pub progress: Option<Arc<Progress>>,
    broken: Option<Broken>,
    job: Option<Job<Report>>,
    has_reported: bool,
    /// The text last run.
    asked: Option<Revision>,
}

pub struct Broken {
    revision: Revision,
    fault: Box<Diagnostic>,
    log: SharedLog,
}

pub enum Report {
    Broken(Broken),
    Progress(Box<Progress>),
}

impl Sketch {
    pub fn new(seed: u64) -> Self {
        Self { seed, progress: None, broken: None, job: None, has_reported: false, asked: None }
    }

    /// Draws the primitives that `input` gives.
    pub fn of_stream(input: Box<dyn Read + Send>, workers: &Workers) -> Self {
        Self { job: Some(workers.spawn(|task| stream::follow(input, task))), ..Self::new(0) }
    }

    /// Takes in the worker's news, and gives the log to show if there are any.
    pub fn poll(&mut self) -> Option<SharedLog> {
        let report = jobs::poll(&mut self.job)?;
        self.has_reported = true;
        Some(Arc::clone(match report {
            Report::Broken(broken) => &self.broken.insert(broken).log,
            Report::Progress(progress) => {
                if self.progress.as_ref().is_none_or(|old| old.run != progress.run) {
                    self.broken = None;
                }
                &self.progress.insert(progress.into()).log
            }
        }))
    }

    /// Runs the text if it has changed.
    pub fn follow(&mut self, revision: Revision, snapshot: impl FnOnce() -> Snapshot, workers: &Workers) {
        if self.asked == Some(revision) {
            return;
        }
        match self.job.as_ref().filter(|_| !self.has_reported).and_then(|job| PATIENCE.checked_sub(job.age())) {
            Some(left) => workers.wake_after(left),
            None => self.start(snapshot(), self.asked.map_or(Duration::ZERO, |_| TYPING_PAUSE), workers),
        }
    }

    pub fn run(&mut self, snapshot: Snapshot, workers: &Workers) {
        self.start(snapshot, Duration::ZERO, workers);
    }

    /// Moves the turtle on from where it is.
    pub fn enter(&mut self, entry: String, log: &SharedLog, workers: &Workers) {
        let (before, log, seed) = (self.progress.clone(), Arc::clone(log), self.seed);
        self.job = Some(workers.spawn(move |task| {
            let mut runner = Runner::new(Revision::default(), crate::lang::DEFAULT, seed, SharedLog::default());
            match before.as_ref().and_then(|before| Some((before.run, before.program.as_ref()?))) {
                Some((run, program)) => {
                    (runner.run, runner.revision) = (run, program.revision);
                    (runner.host.disk.sources, runner.faults) = (program.sources.clone(), program.faults.clone());
                    for source in program.sources.iter() {
                        if runner.interpreter.load(source, Unit::Entry, &mut runner.host).is_ok() {
                            while runner.resume() == Status::OutOfBudget && !task.is_cancelled() {}
                        }
                    }
                }
                // The first source is the tab's text.
                None => drop(runner.host.disk.sources.add("", None, "")),
            }
            runner.host.flush();
            runner.host.log = log;
            let source = runner.host.disk.sources.add(ENTRY_NAME, None, entry);
            match runner.interpreter.load(&source, Unit::Entry, &mut runner.host) {
                Ok(()) => return Some(runner.finish(Unit::Entry, task)),
                Err(fault) => runner.host.conclude(Unit::Entry, &Ending::Failed(fault), Duration::ZERO),
            }
            None
        }));
    }

    pub fn stop(&mut self) {
        self.job.iter().for_each(Job::cancel);
    }

    /// Whether a run has gone on long enough to be seen.
    pub fn is_running(&self) -> bool {
        self.job.is_some() && self.has_reported
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Whether all that `revision` gives is in.
    pub fn is_settled(&self, revision: Revision) -> bool {
        self.job.is_none() && self.asked.is_none_or(|asked| asked == revision)
    }

    pub fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    pub fn has_failed(&self, revision: Revision) -> bool {
        self.faults(revision).iter().any(|fault| fault.severity == Severity::Error)
    }

    /// Has the text run again, as if it had changed.
    pub fn recheck(&mut self) {
        self.asked = None;
    }

    /// The recording, if it was made from this text.
    pub fn recorded(&self, revision: Revision) -> Option<&Recorded> {
        self.progress.as_ref()?.program.as_ref().filter(|program| program.revision == revision && self.broken.is_none())
    }

    pub fn faults(&self, revision: Revision) -> Vec<&Diagnostic> {
        let broken = self.broken.iter().filter(|broken| broken.revision == revision).map(|broken| &*broken.fault);
        broken.chain(self.recorded(revision).into_iter().flat_map(|program| &program.faults)).collect()
    }

    fn start(&mut self, snapshot: Snapshot, fault_delay: Duration, workers: &Workers) {
        let (revision, seed) = (snapshot.revision, self.seed);
        (self.asked, self.has_reported) = (Some(revision), false);
        self.job = Some(workers.spawn(move |task| {
            let mut runner = Runner::new(revision, snapshot.language, seed, SharedLog::default());
            let source = snapshot.add_to(&mut runner.host.disk.sources);
            let Err(fault) = runner.interpreter.load(&source, Unit::Program, &mut runner.host) else {
                runner.faults = std::mem::take(&mut runner.host.warnings);
                return Some(runner.finish(Unit::Program, task));
            };
            task.wait(fault_delay);
            lock(&runner.host.log).report(&fault, &runner.host.disk.sources);
            Some(Report::Broken(Broken { revision, fault, log: runner.host.log }))
        }));
    }
}

/// The worker's side.
struct Runner {
    run: RunId,
    revision: Revision,
    seed: u64,
    interpreter: Box<dyn Run>,
    host: ConsoleHost<()>,
    faults: Vec<Diagnostic>,
}

impl Runner {
    fn new(revision: Revision, language: &dyn Language, seed: u64, log: SharedLog) -> Self {
        let mut interpreter = language.start();
        interpreter.keep_moments();
        let host = ConsoleHost::new(Disk::default(), seed, log, ());
        Self { run: RunId::new(), revision, seed, interpreter, host, faults: Vec::new() }
    }

    /// Runs what is loaded to its end, and reports on the way.
    fn finish(mut self, unit: Unit, task: &Task<Report>) -> Report {
        let started = Instant::now();
        let mut reported = started;
        let ending = loop {
            match self.resume() {
                Status::OutOfBudget if task.is_cancelled() => break Ending::Stopped,
                Status::OutOfBudget if reported.elapsed() < REPORT_INTERVAL => {}
                Status::OutOfBudget => {
                    self.host.flush();
                    task.report(self.report());
                    reported = Instant::now();
                }
                Status::Failed(fault) => break Ending::Failed(fault),
                _ => break Ending::Finished(None),
            }
        };
        self.host.conclude(unit, &ending, started.elapsed());
        if let (Ending::Failed(fault), Unit::Program) = (ending, unit) {
            self.faults.insert(0, *fault);
        }
        self.report()
    }

    fn resume(&mut self) -> Status {
        let status = self.interpreter.resume(BUDGET, &mut self.host);
        self.host.recording.overflow().map_or(status, Status::Failed)
    }

    fn report(&mut self) -> Report {
        let program = Some(Recorded {
            sources: self.host.disk.sources.clone(),
            revision: self.revision,
            seed: self.seed,
            faults: self.faults.clone(),
        });
        let (drawing, log) = (self.host.recording.drawing(), Arc::clone(&self.host.log));
        let origins = self.host.recording.origins();
        let replay = self.interpreter.replay().unwrap_or_else(|| Arc::new(Trace(drawing.clone())));
        Report::Progress(Box::new(Progress { run: self.run, drawing, origins, replay, log, program }))
    }
}
