//! How a command ends: its message and its exit status.

use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::files::{FileError, FileProblem};
use crate::source::{self, Diagnostic, Sources, Styling};

/// The exit status of a command that reached its end, or why it did not.
pub type CommandResult = Result<u8, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A fault in the program, as its report and in one line.
    Report {
        text: String,
        summary: String,
    },
    /// A fault in the program that has no place in its text.
    Program(String),
    /// A wrong call, or a file that cannot be read or written.
    Call(String),
    Interrupted,
    /// Whatever read our output has gone.
    ClosedPipe,
}

impl Failure {
    pub fn of_fault(fault: &Diagnostic, sources: &Sources) -> Self {
        let (kind, place) = (&fault.kind, sources.place(fault.span));
        let summary = tr!("{kind} at {place}: {message}", kind = kind, place = place, message = fault.message);
        Self::Report { text: source::render(fault, sources, styling()), summary }
    }

    pub fn of_output(error: io::Error) -> Self {
        FileError::new(tr!("the standard output").as_ref(), FileProblem::Writing(error)).into()
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        match &error.problem {
            FileProblem::Writing(cause) if cause.kind() == ErrorKind::BrokenPipe => Self::ClosedPipe,
            FileProblem::TooLarge(_) => Self::Program(error.to_string()),
            _ => Self::Call(error.to_string()),
        }
    }
}

/// Says what went wrong, if anything did, and gives the exit status.
pub fn conclude(outcome: CommandResult) -> u8 {
    let (status, text) = match outcome {
        Ok(status) => return status,
        Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Interrupted) => return super::terminal::interruption::STATUS,
        Err(Failure::Report { text, .. }) => (1, text),
        Err(Failure::Program(message)) => (1, format!("plastron: {message}\n")),
        Err(Failure::Call(message)) => (2, format!("plastron: {message}\n")),
    };
    say(&text);
    status
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Writes to standard output.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    output.write_all(bytes).and_then(|()| output.flush()).map_err(Failure::of_output)
}

pub fn warn(warning: &Diagnostic, sources: &Sources) {
    say(&source::render(warning, sources, styling()));
}

fn styling() -> Styling {
    if shows_color(&io::stderr()) { Styling::Colored } else { Styling::Plain }
}

pub fn shows_color(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    !is_refused && takes_escapes(stream)
}

/// Whether a stream goes to a terminal that acts on ANSI escape codes.
pub fn takes_escapes(stream: &impl IsTerminal) -> bool {
    #[cfg(windows)]
    if stream.is_terminal() && anstyle_query::windows::enable_ansi_colors() != Some(true) {
        return false;
    }
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
