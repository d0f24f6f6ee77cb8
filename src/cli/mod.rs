//! The command line.

use std::process::ExitCode;

/// Does what the process's arguments ask, as the `plastron` program does.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(2)
}
