//! The host of a run in the window: its output goes to a console.

use std::path::Path;
use std::time::Duration;

use crate::app::console::{Ending, SharedLog, Style};
use crate::app::jobs::lock;
use crate::drawing::Primitive;
use crate::files::{self, FileError, FileProblem};
use crate::runtime::{
    CallPath, Channel, ConsoleEffect, Disk, Host, Input, Origin, Recording, TextColor, Unit, WriteMode,
};
use crate::source::{Diagnostic, Sources, Span};

/// The most text that is added to the log at one time, so that the window never waits long for it.
const PIECE_BYTES: usize = 32 << 10;

/// Someone who can let a program write a file.
pub trait Guard {
    /// `path` has its links followed.
    fn allows(&mut self, path: &Path, sources: &Sources) -> bool;
}

/// For Turtle, which writes no file.
impl Guard for () {
    fn allows(&mut self, _: &Path, _: &Sources) -> bool {
        false
    }
}

pub struct ConsoleHost<Guardian> {
    pub disk: Disk,
    pub guard: Guardian,
    pub input: Option<Input>,
    pub warnings: Vec<Diagnostic>,
    pub log: SharedLog,
    pub recording: Recording,
    seed: u64,
    unwritten: String,
    color: TextColor,
}

impl<Guardian> ConsoleHost<Guardian> {
    pub fn new(disk: Disk, seed: u64, log: SharedLog, guard: Guardian) -> Self {
        Self {
            disk,
            guard,
            input: None,
            warnings: Vec::new(),
            log,
            recording: Recording::default(),
            seed,
            unwritten: String::new(),
            color: TextColor::Default,
        }
    }

    /// Moves the output so far to the log, and gives the log's revision.
    pub fn flush(&mut self) -> u64 {
        let mut rest = self.unwritten.as_str();
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            lock(&self.log).write(piece, Style::Output(self.color));
            rest = after;
            std::thread::yield_now();
        }
        self.unwritten.clear();
        lock(&self.log).revision
    }

    /// Writes how a run ended. An entry that went well says nothing.
    pub fn conclude(&mut self, unit: Unit, ending: &Ending, elapsed: Duration) {
        self.flush();
        let mut log = lock(&self.log);
        log.end_line();
        if let Some(fault) = ending.fault() {
            log.report(fault, &self.disk.sources);
        }
        if unit == Unit::Program || *ending == Ending::Stopped {
            log.note(&ending.describe(elapsed));
        }
    }
}

impl<Guardian: Guard> Host for ConsoleHost<Guardian> {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _channel: Channel, text: &str) {
        /// More than this at once would only push itself out of the scrollback.
        const MAX_BYTES: usize = 256 << 20;
        self.unwritten += &text[text.ceil_char_boundary(text.len().saturating_sub(MAX_BYTES))..];
        if self.unwritten.len() > PIECE_BYTES {
            self.flush();
        }
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.recording.draw(primitive, origin);
    }

    fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        self.recording.call_path(outer, call)
    }

    fn read_line(&mut self) -> Input {
        self.input.take().unwrap_or(Input::Pending)
    }

    fn warn(&mut self, warning: Diagnostic) {
        const MAX_WARNINGS: usize = 50;
        if self.warnings.len() < MAX_WARNINGS {
            self.flush();
            lock(&self.log).report(&warning, &self.disk.sources);
            self.warnings.push(warning);
        }
    }

    fn console_effect(&mut self, effect: ConsoleEffect) {
        self.flush();
        match effect {
            ConsoleEffect::Clear => lock(&self.log).clear(),
            ConsoleEffect::Color(color) => self.color = color,
        }
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn write_file(&mut self, name: &str, text: &str, mode: WriteMode) -> Result<(), FileError> {
        self.flush();
        let path = files::follow_links(&self.disk.working_folder.clone().unwrap_or_default().join(name));
        if !self.guard.allows(&path, &self.disk.sources) {
            return Err(FileError::new(name.as_ref(), FileProblem::Declined));
        }
        self.disk.write(name, text, mode)
    }
}
