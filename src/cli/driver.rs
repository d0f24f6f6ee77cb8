//! Takes a run to its end, and looks at Ctrl-C, the clock and the output on the way.

use std::sync::Arc;
use std::time::Duration;

use super::interruption;
use super::outcome::Failure;
use super::terminal::Terminal;
use crate::runtime::{Recording, Run, Status, Unit};
use crate::source::{Diagnostic, Source};

/// A few milliseconds of work.
const BUDGET: u64 = 500_000;

/// How long to sleep while every process of a program waits.
const IDLE: Duration = Duration::from_millis(10);

/// How a run ended well.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    /// With the value of `main`, in a language that has one.
    Finished(Option<i32>),
    Exited(i32),
}

pub fn drive(run: &mut dyn Run, source: &Arc<Source>, unit: Unit, terminal: &mut Terminal) -> Result<Ending, Failure> {
    interruption::listen();
    let ending = match run.load(source, unit, terminal) {
        Ok(()) => terminal.sink.open(&terminal.disk.sources).and_then(|()| resume_to_the_end(run, terminal)),
        Err(fault) => Err(Failure::of_fault(&fault, &terminal.disk.sources)),
    };
    let tidied = terminal.tidy();
    ending.and_then(|ending| tidied.map(|()| ending))
}

fn resume_to_the_end(run: &mut dyn Run, terminal: &mut Terminal) -> Result<Ending, Failure> {
    loop {
        let status = run.resume(BUDGET, terminal);
        match terminal.sink.recording().and_then(Recording::overflow).map_or(status, Status::Failed) {
            Status::Finished(status) => return Ok(Ending::Finished(status)),
            Status::Exited(status) => return Ok(Ending::Exited(status)),
            Status::Failed(fault) => return Err(Failure::of_fault(&fault, &terminal.disk.sources)),
            Status::Idle => std::thread::sleep(IDLE),
            Status::OutOfBudget | Status::WantsInput | Status::Paused => {}
        }
        terminal.flush()?;
        if interruption::take() && !run.interrupt() {
            return Err(Failure::Interrupted);
        }
        if let Some(limit) = terminal.passed_time_limit() {
            return Err(out_of_time(run, limit, terminal));
        }
    }
}

/// Says where the program had got to, if its language can tell.
fn out_of_time(run: &mut dyn Run, limit: Duration, terminal: &Terminal) -> Failure {
    let message = tr!("the program ran past the time limit of {seconds} s", seconds = limit.as_secs_f64());
    let sources = &terminal.disk.sources;
    match run.debugger().and_then(|debugger| Some(debugger.inspect().processes.first()?.frames.first()?.span)) {
        Some(span) => Failure::of_fault(&Diagnostic::error("TimeLimit", span, message), sources),
        None => {
            let name = sources.iter().next().map_or("", |source| &source.name);
            Failure::Report(format!("TimeLimit: {message}\n --> {name}\n"))
        }
    }
}
