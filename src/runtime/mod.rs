//! What every language offers ([`Language`], [`Run`]) and what it may ask for ([`Host`]).

mod disk;
mod host;
mod inspection;
mod language;
mod memory_host;
mod run;
#[cfg(test)]
pub mod testing;

pub use disk::{Disk, fresh_seed};
pub use host::{Channel, ConsoleEffect, Host, Input, Search, TextColor, WriteMode};
pub use inspection::{Frame, Inspection, Process, Variable};
pub use language::{Blocks, Highlight, Language, Role, Syntax, Word};
pub use memory_host::MemoryHost;
pub use run::{Breakpoint, Debugger, Run, Status, Step, Unit};
