//! The host of a run in the window: its output goes to a console.

use std::collections::VecDeque;
use std::time::Duration;

use super::link::WorkerLink;
use crate::app::console::{LogStyle, RunEnd, SharedLog};
use crate::app::jobs::lock;
use crate::drawing::Primitive;
use crate::files::{self, FileError, FileProblem};
use crate::pen::Pose;
use crate::runtime::{
    self, Access, CallPath, Channel, ConsoleEffect, Dialect, Disk, Host, Input, Origin, Recording, TextColor, Unit,
    WriteMode,
};
use crate::source::{Diagnostic, Span};

pub const MAX_WARNINGS: usize = 50;

/// The most text that is added to the log at one time, so that the window never waits long for it.
const PIECE_BYTES: usize = 32 << 10;

pub struct ConsoleHost<'a> {
    pub disk: Disk,
    pub link: WorkerLink<'a>,
    pub log: SharedLog,
    pub recording: Recording,
    pub has_canvas: bool,
    /// The line that the user has just typed.
    pub input: Option<Input>,
    /// Lines typed for an earlier run, which are read first.
    pub earlier_answers: VecDeque<String>,
    /// Every line read so far.
    pub answers: Vec<String>,
    /// Those not yet shown.
    pub warnings: Vec<Diagnostic>,
    pub dialect: Dialect,
    /// A run that nobody asked for only pretends to write files.
    pub is_live: bool,
    pub has_printed: bool,
    seed: u64,
    has_pretended: bool,
    unwritten: String,
    color: TextColor,
}

impl<'a> ConsoleHost<'a> {
    pub fn new(disk: Disk, seed: u64, log: SharedLog, link: WorkerLink<'a>) -> Self {
        let (recording, has_canvas, input, earlier_answers, answers, warnings) = Default::default();
        let (dialect, is_live, has_printed, has_pretended, unwritten, color) = Default::default();
        Self {
            disk,
            link,
            log,
            recording,
            has_canvas,
            input,
            earlier_answers,
            answers,
            warnings,
            dialect,
            is_live,
            has_printed,
            seed,
            has_pretended,
            unwritten,
            color,
        }
    }

    /// Moves the output so far to the log, and gives the log's revision.
    pub fn flush(&mut self) -> u64 {
        let mut rest = self.unwritten.as_str();
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
            lock(&self.log).write(piece, LogStyle::Output(self.color));
            rest = after;
            std::thread::yield_now();
        }
        self.unwritten.clear();
        lock(&self.log).revision
    }

    /// Writes how a run ended. An entry that went well says nothing.
    pub fn conclude(&mut self, unit: Unit, ending: &RunEnd, elapsed: Duration) {
        self.flush();
        let mut log = lock(&self.log);
        log.end_line();
        if let Some(fault) = ending.fault() {
            log.report(fault, &self.disk.sources);
        }
        if unit == Unit::Program || *ending == RunEnd::Stopped {
            log.note(&ending.describe(elapsed));
        }
    }
}

impl Host for ConsoleHost<'_> {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _channel: Channel, text: &str) {
        /// More than this at once would only push itself out of the scrollback.
        const MAX_BYTES: usize = 256 << 20;
        self.has_printed = true;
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

    fn open_canvas(&mut self) {
        self.has_canvas = true;
    }

    fn turtle_acted(&mut self, turtle: u32, pose: &Pose, turn: f64, span: Span) {
        self.recording.turtle_acted(turtle, pose, turn, span);
    }

    fn turtle_started(&mut self, turtle: u32) {
        self.recording.turtle_started(turtle);
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn read_line(&mut self) -> Input {
        let input = match self.earlier_answers.pop_front() {
            Some(line) => {
                self.flush();
                lock(&self.log).write(&format!("{line}\n"), LogStyle::Typed);
                Input::Line(line)
            }
            None => self.input.take().unwrap_or(Input::Pending),
        };
        if let Input::Line(line) = &input {
            self.answers.push(line.clone());
        }
        input
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        }
    }

    fn seconds_since_1970(&self) -> u64 {
        self.disk.note_data_file();
        runtime::seconds_since_1970()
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
        if self.is_live {
            self.disk.note_data_file();
            if !std::mem::replace(&mut self.has_pretended, true) {
                lock(&self.log).note(&tr!("A live run writes no file. Press Run to write {name}.", name = name));
            }
            return Ok(());
        }
        let path = files::follow_links(&self.disk.working_folder.clone().unwrap_or_default().join(name));
        if self.disk.access == Access::Full && !self.link.allows(&path) {
            return Err(FileError::new(name.as_ref(), FileProblem::Declined));
        }
        self.disk.write(name, text, mode)
    }
}
