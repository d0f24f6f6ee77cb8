//! The host of a program on the command line: the standard streams and the real disk.

mod answers;
mod driver;
mod input;
pub mod interruption;
mod line_editor;
mod sink;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

pub use self::answers::Answers;
pub use self::input::Lines;
pub use self::line_editor::LineEditor;
use self::sink::BATCH_PRIMITIVES;
pub use self::sink::{Listing, TerminalSink};
use super::outcome::{self, Failure};
use super::program::ProgramFile;
use crate::drawing::{Point, Primitive, stream};
use crate::files::{FileError, FileProblem};
use crate::runtime::{self, Channel, ConsoleEffect, Dialect, Disk, Host, Input, Origin, TextColor};
use crate::source::Diagnostic;

/// What a pipe holds.
const BUFFER_BYTES: usize = 1 << 16;

/// A longer unfinished line is no prompt.
const MAX_PROMPT_BYTES: usize = 1000;

pub struct Terminal {
    pub disk: Disk,
    pub seed: u64,
    pub dialect: Dialect,
    pub arguments: Vec<String>,
    pub answers: Answers,
    pub lines: Lines,
    pub speech: Speech,
    /// In the interactive console, it also reads what programs ask for.
    pub editor: Option<LineEditor>,
    pub sink: TerminalSink,
    /// How long a run may take, and when it started.
    time_limit: Option<(Duration, Instant)>,
    /// Those for the standard output. They come after `buffer`.
    primitives: Vec<Primitive>,
    /// Not yet written, and all for `channel`.
    buffer: Vec<u8>,
    channel: Channel,
    /// What follows the last line break written to the standard output.
    open_line: Vec<u8>,
    is_colored: bool,
    /// Why the standard output takes no more.
    failure: Option<Failure>,
}

/// Where a program's own text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Speech {
    Output,
    /// To the standard error, since the output carries something else.
    Aside,
    /// Nor do its warnings show.
    Nowhere,
}

impl Terminal {
    pub fn new(disk: Disk, seed: u64, time_limit: Option<Duration>) -> Self {
        Self {
            disk,
            seed,
            dialect: Dialect::default(),
            arguments: Vec::new(),
            answers: Answers::default(),
            speech: Speech::Output,
            editor: None,
            sink: TerminalSink::Nowhere,
            time_limit: time_limit.map(|limit| (limit, Instant::now())),
            lines: Lines::default(),
            primitives: Vec::new(),
            buffer: Vec::new(),
            channel: Channel::Output,
            open_line: Vec::new(),
            is_colored: false,
            failure: None,
        }
    }

    pub fn for_program(program: ProgramFile, seed: u64, time_limit: Option<Duration>) -> Self {
        let answers = program.answers.clone().map_or_else(Answers::default, Answers::only);
        Self { answers, ..Self::new(program.into_disk(), seed, time_limit) }
    }

    /// The time limit, once it has passed.
    pub fn passed_time_limit(&self) -> Option<Duration> {
        passed(self.time_limit)
    }

    /// Writes what is waiting, and tells whether a stream has failed.
    pub fn flush(&mut self) -> Result<(), Failure> {
        self.empty_buffer();
        self.sink.flush()?;
        if let Some(error) = self.editor.as_mut().and_then(LineEditor::take_error).or_else(|| self.lines.error.take()) {
            return Err(FileError::new(tr!("the standard input").as_ref(), FileProblem::Reading(error)).into());
        }
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Leaves a terminal ready for a report or a prompt: in its own colour, at the start of a line.
    pub fn tidy(&mut self) -> Result<(), Failure> {
        if self.is_colored {
            self.console_effect(ConsoleEffect::Color(TextColor::Default));
        }
        self.empty_buffer();
        if !std::mem::take(&mut self.open_line).is_empty() && io::stdout().is_terminal() {
            outcome::say("\n");
        }
        self.flush()
    }

    /// A line of the interactive console.
    pub fn read_entry_line(&mut self, prompt: &str) -> Input {
        match &mut self.editor {
            Some(editor) => editor.read_code(prompt),
            None => self.lines.wait(interruption::is_requested),
        }
    }

    /// A line from the standard input, for the program.
    fn ask(&mut self) -> Input {
        if let Some(line) = self.lines.ready() {
            return Input::Line(line);
        }
        self.empty_buffer();
        self.failure = self.failure.take().or(self.sink.flush().err());
        let time_limit = self.time_limit;
        let input = match &mut self.editor {
            _ if interruption::is_requested() => Input::Pending,
            Some(editor) => editor.read_answer(&String::from_utf8_lossy(&self.open_line)),
            None => self.lines.wait(|| interruption::is_requested() || passed(time_limit).is_some()),
        };
        // The user's Enter ended the line.
        if self.editor.is_some() || (matches!(input, Input::Line(_)) && io::stdin().is_terminal()) {
            self.open_line.clear();
        }
        input
    }

    #[inline(never)]
    fn draw_any(&mut self, primitive: Primitive, origin: Origin) {
        if !matches!(self.sink, TerminalSink::Output) {
            return self.sink.keep(primitive, origin);
        }
        if self.channel != Channel::Output || self.primitives.len() == BATCH_PRIMITIVES {
            self.buffer_for(Channel::Output);
        }
        match primitive {
            Primitive::Text(_) => stream::write(self.buffer_for(Channel::Output), &[primitive]),
            other => self.primitives.push(other),
        }
    }

    fn empty_buffer(&mut self) {
        stream::write(&mut self.buffer, &self.primitives);
        self.primitives.clear();
        match self.channel {
            _ if self.buffer.is_empty() => {}
            Channel::Aside => outcome::say(&String::from_utf8_lossy(&self.buffer)),
            Channel::Output if self.failure.is_some() => {}
            Channel::Output => {
                self.failure = outcome::print(&self.buffer).err();
                let line_start = memchr::memrchr(b'\n', &self.buffer).map(|at| at + 1);
                if line_start.is_some() {
                    self.open_line.clear();
                }
                let room = MAX_PROMPT_BYTES - self.open_line.len();
                self.open_line.extend(self.buffer[line_start.unwrap_or(0)..].iter().take(room));
            }
        }
        self.buffer.clear();
    }

    /// The buffer, with room in it. Both streams may go to one place, so their order is kept.
    #[inline]
    fn buffer_for(&mut self, channel: Channel) -> &mut Vec<u8> {
        if channel != self.channel || self.buffer.len() >= BUFFER_BYTES || !self.primitives.is_empty() {
            self.empty_buffer();
            self.channel = channel;
        }
        &mut self.buffer
    }
}

fn passed(time_limit: Option<(Duration, Instant)>) -> Option<Duration> {
    time_limit.filter(|(limit, start)| start.elapsed() > *limit).map(|(limit, _)| limit)
}

impl Host for Terminal {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, channel: Channel, text: &str) {
        match (self.speech, channel) {
            (Speech::Nowhere, _) => {}
            (Speech::Output, Channel::Output) => {
                for part in text.as_bytes().chunks(BUFFER_BYTES) {
                    self.buffer_for(channel).extend(part);
                }
            }
            _ => self.buffer_for(Channel::Aside).extend(text.as_bytes()),
        }
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        // The machine has just stored the fields one by one, and copying the whole as a block would stall.
        #[inline(never)]
        fn push_line(primitives: &mut Vec<Primitive>, x: f64, y: f64) {
            primitives.push(Primitive::LineTo(Point::new(x, y)));
        }
        // A batch that has begun is for the standard output.
        match primitive {
            Primitive::LineTo(point) if (1..BATCH_PRIMITIVES).contains(&self.primitives.len()) => {
                push_line(&mut self.primitives, point.x, point.y);
            }
            other => self.draw_any(other, origin),
        }
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn read_line(&mut self) -> Input {
        let input = self.answers.next().unwrap_or_else(|| self.ask());
        self.answers.note(&input);
        input
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.empty_buffer();
        if self.speech != Speech::Nowhere {
            outcome::warn(&warning, &self.disk.sources);
        }
    }

    fn console_effect(&mut self, effect: ConsoleEffect) {
        let code = match effect {
            _ if self.speech != Speech::Output => return,
            ConsoleEffect::Clear if outcome::takes_escapes(&io::stdout()) => "\x1b[H\x1b[2J",
            ConsoleEffect::Color(color) if outcome::shows_color(&io::stdout()) => {
                self.is_colored = color != TextColor::Default;
                color_code(color)
            }
            _ => return,
        };
        // Past the buffer, since a code is no part of a prompt.
        self.empty_buffer();
        self.failure = self.failure.take().or_else(|| outcome::print(code.as_bytes()).err());
        if effect == ConsoleEffect::Clear {
            self.open_line.clear();
        }
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn arguments(&self) -> &[String] {
        &self.arguments
    }

    fn seconds_since_1970(&self) -> u64 {
        // Like a file, the clock will not be the same for a program that a picture brings back.
        self.disk.note_data_file();
        runtime::seconds_since_1970()
    }
}

fn color_code(color: TextColor) -> &'static str {
    match color {
        TextColor::Default => "\x1b[0;00m",
        TextColor::Red => "\x1b[1;31m",
        TextColor::Green => "\x1b[0;32m",
        TextColor::Blue => "\x1b[1;34m",
        TextColor::Purple => "\x1b[1;35m",
        TextColor::Orange => "\x1b[0;38;5;208m",
        TextColor::Grey => "\x1b[0;90m",
    }
}
