//! Running someone else's program for its drawing: for a short time, with no input, and writing no file.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::app::document;
use crate::app::jobs::Cancellation;
use crate::drawing::{Drawing, Primitive};
use crate::lang;
use crate::runtime::{Access, Channel, Dialect, Disk, Host, Input, Origin, Recording, Status, Unit};
use crate::source::{Diagnostic, FileId};

/// The same for every program, so that two that draw alike look alike.
const SEED: u64 = 1;

const TIME_LIMIT: Duration = Duration::from_secs(3);

/// A few milliseconds of work.
const BUDGET: u64 = 500_000;

const EXCERPT_BYTES: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rules {
    pub dialect: Dialect,
    /// Otherwise a script is only checked.
    pub runs_scripts: bool,
}

pub struct Trial {
    pub ending: Ending,
    pub drawing: Drawing,
    /// The start of what it printed, or else of its text.
    pub excerpt: String,
}

#[derive(Clone, PartialEq)]
pub enum Ending {
    Finished,
    NotRun,
    TooLong,
    Failed(String),
}

struct Examiner {
    disk: Disk,
    dialect: Dialect,
    recording: Recording,
    output: String,
}

/// `None` if it was cancelled.
pub fn run(path: &Path, rules: Rules, is_cancelled: Cancellation<'_>) -> Option<Trial> {
    let text = match document::read(path) {
        Ok(found) => found.text,
        Err(error) => {
            let ending = Ending::Failed(crate::app::widgets::sentence(error));
            return Some(Trial { ending, drawing: Drawing::default(), excerpt: String::new() });
        }
    };
    let mut disk = Disk::in_folder(path.with_file_name(""));
    disk.access = Access::ReadOnly;
    let source = disk.sources.add(document::name_of(path), Some(path.to_owned()), text);
    let mut host = Examiner { disk, dialect: rules.dialect, recording: Recording::default(), output: String::new() };
    let language = document::language_of(path).unwrap_or(lang::DEFAULT);
    let (mut run, deadline) = (language.start(), Instant::now() + TIME_LIMIT);
    let ending = if !language.only_draws() && !rules.runs_scripts {
        language.check(&source, &mut host).map_or(Ending::NotRun, |fault| host.failure(&fault))
    } else if let Err(fault) = run.load(&source, Unit::Program, &mut host) {
        host.failure(&fault)
    } else {
        loop {
            let status = run.resume(BUDGET, &mut host);
            match host.recording.overflow().map_or(status, Status::Failed) {
                Status::Finished(_) | Status::Exited(_) => break Ending::Finished,
                Status::Failed(fault) => break host.failure(&fault),
                _ if is_cancelled() => return None,
                _ if Instant::now() > deadline => break Ending::TooLong,
                Status::Idle => std::thread::sleep(Duration::from_millis(10)),
                Status::OutOfBudget | Status::WantsInput | Status::Paused => {}
            }
        }
    };
    let shown = if host.output.is_empty() { &source.text } else { &host.output };
    let excerpt =
        shown[..shown.floor_char_boundary(EXCERPT_BYTES)].replace(|it: char| it != '\n' && it.is_control(), " ");
    Some(Trial { ending, drawing: host.recording.drawing(), excerpt })
}

impl Examiner {
    fn failure(&self, fault: &Diagnostic) -> Ending {
        let message = fault.message[..fault.message.floor_char_boundary(EXCERPT_BYTES)].replace(char::is_control, " ");
        Ending::Failed(match self.disk.sources.get(fault.span.file).filter(|source| source.id == FileId::default()) {
            Some(own) => tr!("Line {line}: {message}", line = own.position(fault.span.start).line, message = message),
            None => tr!("{place}: {message}", place = self.disk.sources.place(fault.span), message = message),
        })
    }
}

impl Host for Examiner {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _: Channel, text: &str) {
        self.output += &text[..text.floor_char_boundary(EXCERPT_BYTES.saturating_sub(self.output.len()))];
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.recording.draw(primitive, origin);
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn read_line(&mut self) -> Input {
        Input::End
    }

    fn warn(&mut self, _: Diagnostic) {}

    fn seed(&self) -> u64 {
        SEED
    }
}
