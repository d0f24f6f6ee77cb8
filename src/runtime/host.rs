//! Everything that a program can reach outside itself. A language does no I/O of its own.

use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use super::Disk;
use crate::drawing::Primitive;
use crate::files::FileError;
use crate::source::{Diagnostic, FileId, Source, Sources, Span};

pub trait Host {
    /// The run's files. The methods with a body below go through it.
    fn disk(&self) -> &Disk;
    fn disk_mut(&mut self) -> &mut Disk;

    fn write(&mut self, channel: Channel, text: &str);

    /// Takes one of Turtle's primitives, with the command that made it.
    fn draw(&mut self, primitive: Primitive, span: Span);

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
        SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs())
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
