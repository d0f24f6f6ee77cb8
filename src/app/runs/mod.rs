//! Programs running on workers, and what the window knows of them. Nothing here draws.

mod check;
mod host;
mod link;
mod progress;
mod runner;
mod session;
mod snapshot;
mod stream;
mod typed;
pub mod unattended;

use std::time::Duration;

pub use self::link::{Breakpoints, Order, State};
pub use self::progress::{Progress, RunId};
pub use self::runner::Runner;
pub use self::session::RunCause;
pub use self::snapshot::{OpenScript, ProgramSnapshot, RunKey};
pub use self::typed::TypedCommands;

/// Most text is broken for a moment as it is typed. Its fault waits for a pause.
const TYPING_PAUSE: Duration = Duration::from_millis(350);

/// Between two reports of a drawing in progress.
const REPORT_INTERVAL: Duration = Duration::from_millis(80);
