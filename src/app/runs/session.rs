//! The worker that holds a script's interpreter, from one run through the console entries that follow it.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::host::{ConsoleHost, Guard};
use super::{ENTRY_NAME, Snapshot};
use crate::app::console::{Ending, SharedLog};
use crate::app::jobs::Task;
use crate::files;
use crate::runtime::{Breakpoint, Disk, Input, Inspection, Run, Status, Step, Unit, fresh_seed};
use crate::source::{FileId, Sources};

/// The steps between two looks at the window's orders.
const BUDGET: u64 = 100_000;

/// Output wakes the window no more often than this.
const WAKE_INTERVAL: Duration = Duration::from_millis(30);

/// The sleep of a run whose every process waits.
const IDLE_NAP: Duration = Duration::from_millis(20);

pub enum Order {
    /// With the step that it starts by, if any.
    RunProgram(Option<Step>),
    Entry(String),
    Input(Input),
    Stop,
    /// Lines of the tab's text, counted from 1.
    Breakpoints(BTreeSet<usize>),
    Step(Step),
    Continue,
    AllowWrite(bool),
}

#[derive(Clone, Debug, Default)]
pub enum State {
    #[default]
    NotStarted,
    Running,
    WantsInput,
    Paused(Inspection),
    AsksToWrite(PathBuf),
    Ended(Ending),
}

pub struct Report {
    pub state: State,
    pub sources: Sources,
}

/// Takes orders until the window lets go of the other end.
pub fn serve(snapshot: &Snapshot, log: SharedLog, orders: Receiver<Order>, task: &Task<Report>) -> Option<Report> {
    let own_folder = snapshot.folder().map(|folder| files::follow_links(&folder));
    let link =
        Link { orders, task, own_folder, allowed: HashSet::new(), postponed: Vec::new(), waited: Duration::ZERO };
    let disk = snapshot.working_folder().map(Disk::in_folder).unwrap_or_default();
    let mut session = Session { run: snapshot.language.start(), host: ConsoleHost::new(disk, fresh_seed(), log, link) };
    let program = snapshot.add_to(&mut session.host.disk.sources);
    let mut breakpoints = BTreeSet::new();
    loop {
        let (source, unit) = match session.host.guard.next(None).ok()? {
            Order::RunProgram(first) => {
                session.host.guard.postponed.extend(first.map(Order::Step));
                (program.clone(), Unit::Program)
            }
            Order::Entry(entry) => (session.host.disk.sources.add(ENTRY_NAME, None, entry), Unit::Entry),
            Order::Breakpoints(lines) => {
                breakpoints = lines;
                continue;
            }
            _ => continue,
        };
        let started = Instant::now();
        session.host.guard.waited = Duration::ZERO;
        let last = match session.run.load(&source, unit, &mut session.host) {
            Ok(()) => session.work(&mut breakpoints),
            Err(fault) => Some(Status::Failed(fault)),
        };
        let ending = match last {
            Some(Status::Failed(fault)) => Ending::Failed(fault),
            Some(Status::Finished(status)) => Ending::Finished(status),
            Some(Status::Exited(status)) => Ending::Finished(Some(status)),
            _ => Ending::Stopped,
        };
        session.host.conclude(unit, &ending, started.elapsed().saturating_sub(session.host.guard.waited));
        session.report(State::Ended(ending));
    }
}

struct Session<'a> {
    run: Box<dyn Run>,
    host: ConsoleHost<Link<'a>>,
}

impl Session<'_> {
    /// Runs what is loaded, and gives its last status. `None` if it was stopped.
    fn work(&mut self, breakpoints: &mut BTreeSet<usize>) -> Option<Status> {
        self.set_breakpoints(breakpoints);
        let (mut status, mut woken, mut shown) = (Status::OutOfBudget, Instant::now(), (0, 0));
        loop {
            let patience = match status {
                Status::OutOfBudget => Some(Duration::ZERO),
                Status::Idle => Some(IDLE_NAP),
                _ => None,
            };
            match self.host.guard.next(patience) {
                Ok(Order::Stop) | Err(RecvTimeoutError::Disconnected) => return None,
                Ok(Order::Breakpoints(lines)) => {
                    *breakpoints = lines;
                    self.set_breakpoints(breakpoints);
                    continue;
                }
                Ok(Order::Step(step)) => self.run.debugger().into_iter().for_each(|debugger| debugger.step(step)),
                Ok(Order::Input(input)) => self.host.input = Some(input),
                _ => {}
            }
            status = self.run.resume(BUDGET, &mut self.host);
            let now = (self.host.flush(), self.host.disk.sources.iter().count());
            match status {
                Status::OutOfBudget | Status::Idle if now == shown || woken.elapsed() < WAKE_INTERVAL => {}
                Status::OutOfBudget | Status::Idle => {
                    (woken, shown) = (Instant::now(), now);
                    self.report(State::Running);
                }
                Status::WantsInput => self.report(State::WantsInput),
                Status::Paused => {
                    let inspection = self.run.debugger().map(|debugger| debugger.inspect());
                    self.report(State::Paused(inspection.unwrap_or_default()));
                }
                last => return Some(last),
            }
        }
    }

    fn set_breakpoints(&mut self, lines: &BTreeSet<usize>) {
        let breakpoints: Vec<_> = lines.iter().map(|&line| Breakpoint { file: FileId::default(), line }).collect();
        if let Some(debugger) = self.run.debugger() {
            debugger.set_breakpoints(&breakpoints, &self.host);
        }
    }

    fn report(&self, state: State) {
        self.host.guard.task.report(Report { state, sources: self.host.disk.sources.clone() });
    }
}

/// The worker's line to the window.
struct Link<'a> {
    orders: Receiver<Order>,
    task: &'a Task<Report>,
    /// Where the script may write without asking.
    own_folder: Option<PathBuf>,
    allowed: HashSet<PathBuf>,
    /// Orders that came while a question was open.
    postponed: Vec<Order>,
    /// Time spent waiting for the user, which is not the program's.
    waited: Duration,
}

impl Link<'_> {
    /// The next order, waited for without end if there is no `patience`.
    fn next(&mut self, patience: Option<Duration>) -> Result<Order, RecvTimeoutError> {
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
}

impl Guard for Link<'_> {
    fn allows(&mut self, path: &Path, sources: &Sources) -> bool {
        // Links cannot be followed through a folder that does not exist, and `..` may then be left in the path.
        let climbs = path.components().any(|part| part == std::path::Component::ParentDir);
        if self.own_folder.as_ref().is_some_and(|folder| path.starts_with(folder) && !climbs)
            || self.allowed.contains(path)
        {
            return true;
        }
        while !self.postponed.iter().any(|order| matches!(order, Order::Stop)) {
            self.task.report(Report { state: State::AsksToWrite(path.to_owned()), sources: sources.clone() });
            match self.wait() {
                Some(Order::AllowWrite(is_allowed)) => return is_allowed && self.allowed.insert(path.to_owned()),
                Some(other) => self.postponed.push(other),
                None => break,
            }
        }
        false
    }
}
