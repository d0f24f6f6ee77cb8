//! Taking a run to its end where nobody pauses it, one short slice at a time.

use std::time::Duration;

use super::{Host, Run, Status};
use crate::source::{Diagnostic, SourceResult};

/// A few milliseconds of work.
const BUDGET: u64 = 500_000;

/// How long to sleep while every process of a program waits.
const IDLE: Duration = Duration::from_millis(10);

/// How a run ended without a fault.
#[derive(Clone, Copy, Debug)]
pub enum NormalEnd {
    /// With the value of `main`, in a language that has one.
    Finished(Option<i32>),
    Exited(i32),
}

/// Works for a few milliseconds. `None` means that the run goes on, unless the caller finds a reason to stop it.
///
/// `overflow` gives the fault of a drawing that has grown too large for the host, which ends the run.
pub fn run_slice<H: Host>(
    run: &mut dyn Run,
    host: &mut H,
    overflow: impl FnOnce(&H) -> Option<Box<Diagnostic>>,
) -> Option<SourceResult<NormalEnd>> {
    let status = run.resume(BUDGET, host);
    match overflow(host).map_or(status, Status::Failed) {
        Status::Finished(status) => Some(Ok(NormalEnd::Finished(status))),
        Status::Exited(status) => Some(Ok(NormalEnd::Exited(status))),
        Status::Failed(fault) => Some(Err(fault)),
        Status::Idle => {
            std::thread::sleep(IDLE);
            None
        }
        Status::OutOfBudget | Status::WantsInput | Status::Paused => None,
    }
}
