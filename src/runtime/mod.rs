//! What every language offers ([`Language`], [`Run`]) and what it may ask for ([`Host`]).

mod disk;
mod host;
mod imports;
mod inspection;
mod language;
mod memory_host;
mod origin;
pub mod outline;
mod recording;
mod run;
mod slice;
#[cfg(test)]
pub mod testing;
mod timeline;

pub use disk::{Access, Disk, fresh_seed};
pub use host::{Channel, ConsoleEffect, Dialect, Host, Input, Search, TextColor, WriteMode, seconds_since_1970};
pub use imports::{Import, ImportedFile, Imports};
pub use inspection::{Inspection, Process, StackFrame, Variable};
pub use language::{Blocks, Highlight, Language, Role, Syntax, Word};
pub use memory_host::MemoryHost;
pub use origin::{CallPath, CallTrail, Origin, Origins};
pub use recording::Recording;
pub use run::{Breakpoint, Debugger, Run, Status, Step, Unit};
pub use slice::{NormalEnd, run_slice};
pub use timeline::{Level, Moment, Movement, Replay, Trace};
