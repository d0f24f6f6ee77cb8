//! Everything that a program can reach outside itself. A language does no I/O of its own.

use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use super::{CallPath, Disk, Origin};
use crate::drawing::Primitive;
use crate::files::FileError;
use crate::pen::Pose;
use crate::source::{Diagnostic, FileId, Source, Sources, Span};

pub trait Host {
    /// The run's files. The methods with a body below go through it.
    fn disk(&self) -> &Disk;
    fn disk_mut(&mut self) -> &mut Disk;

    fn write(&mut self, channel: Channel, text: &str);

    /// A script asks for the turtle: while it is loaded if its text shows that, and at the latest before it draws.
    fn open_canvas(&mut self) {}

    fn draw(&mut self, primitive: Primitive, origin: Origin);

    /// The path of a call made at `call`. A host that links no mark to its code need not tell paths apart.
    fn call_path(&mut self, outer: CallPath, _call: Span) -> CallPath {
        outer
    }

    /// A script's turtle has carried out a command, whose primitives have been drawn. It turned `turn` degrees
    /// clockwise. The main turtle is number 0, and a process's has the process's number.
    fn turtle_acted(&mut self, _turtle: u32, _pose: &Pose, _turn: f64, _span: Span) {}

    /// A process starts, so this number now stands for a new turtle.
    fn turtle_started(&mut self, _turtle: u32) {}

    fn dialect(&self) -> Dialect {
        Dialect::default()
    }

    fn read_line(&mut self) -> Input;

    fn warn(&mut self, warning: Diagnostic);

    /// Acts on the terminal or the window's console. Anywhere else it does nothing.
    fn console_effect(&mut self, _effect: ConsoleEffect) {}

    /// The same for the whole of a run.
    fn seed(&self) -> u64;

    /// What follows `--` on the command line.
    fn arguments(&self) -> &[String] {
        &[]
    }

    fn seconds_since_1970(&self) -> u64 {
        seconds_since_1970()
    }

    fn sources(&self) -> &Sources {
        &self.disk().sources
    }

    /// Finds and decodes another source file. However its path is spelt, a file whose text has not changed
    /// gives the same [`Source`], so its id tells whether it was met before.
    fn import(&mut self, importer: FileId, name: &str, search: Search) -> Result<Arc<Source>, FileError> {
        self.disk_mut().import(importer, name, search)
    }

    fn read_file(&mut self, name: &str) -> Result<String, FileError> {
        self.disk().read(name)
    }

    fn write_file(&mut self, name: &str, text: &str, mode: WriteMode) -> Result<(), FileError> {
        self.disk().write(name, text, mode)
    }
}

pub fn seconds_since_1970() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs())
}

/// How much of a language a program may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Whole,
    /// Only what its course teaches.
    Course,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// Standard output.
    Output,
    /// Standard error, where Turtle prints.
    Aside,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Without its line end.
    Line(String),
    /// Nothing yet: report [`Status::WantsInput`](super::Status::WantsInput), and ask again when resumed.
    Pending,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConsoleEffect {
    Clear,
    Color(TextColor),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextColor {
    #[default]
    Default,
    Red,
    Green,
    Blue,
    Purple,
    Orange,
    Grey,
}

/// Where an import is looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    BesideImporter,
    WorkingFolder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteMode {
    Replace,
    Append,
}
