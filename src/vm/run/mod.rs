//! Running code: the machine's state, the fast and the slow path, calls, faults, processes and the debugger.

mod calls;
mod debugger;
pub(super) mod dispatch;
mod execute;
mod idleness;
mod inspection;
mod instructions;
pub(super) mod machine;
pub(super) mod process;
mod scheduler;
mod stack;
mod turn;
mod unwind;
