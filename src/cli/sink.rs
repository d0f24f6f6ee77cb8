//! Where the primitives of a run go.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::outcome::Failure;
use super::program::{self, is_standard_stream};
use crate::drawing::{Primitive, stream};
use crate::export::Format;
use crate::files::{FileError, FileProblem};
use crate::lang;
use crate::runtime::{Language, Recording};
use crate::source::Sources;

/// Formatting many in a row is quicker than each between two steps of the run.
pub const BATCH_PRIMITIVES: usize = 2048;

pub enum Sink {
    /// In order with the program's text.
    Output,
    Nowhere,
    File(StreamFile),
    Recording(Box<Recording>),
}

/// A file that takes the stream as it comes.
pub struct StreamFile {
    path: PathBuf,
    /// Made only once the program has compiled, so that a typo does not empty the last good stream.
    file: Option<File>,
    waiting: Vec<Primitive>,
    text: Vec<u8>,
    error: Option<std::io::Error>,
}

impl Sink {
    /// What `--drawing` names. Without it, a script's standard output stays its own text.
    pub fn new(language: &dyn Language, drawing: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = drawing else { return Ok(if language.only_draws() { Self::Output } else { Self::Nowhere }) };
        if is_standard_stream(path) {
            return Ok(Self::Output);
        }
        if Format::of_path(path).is_some() || lang::by_path(path).is_some() {
            return Err(Failure::Call(tr!(
                "`--drawing` writes primitives as text, which {name} is no name for: try out.stream, or use \
                 `plastron export` for a picture",
                name = path.display()
            )));
        }
        let (file, waiting, text, error) = Default::default();
        Ok(Self::File(StreamFile { path: path.to_owned(), file, waiting, text, error }))
    }

    /// Gets ready for a program that has been compiled from `sources`.
    pub fn open(&mut self, sources: &Sources) -> Result<(), Failure> {
        if let Self::File(StreamFile { path, file: file @ None, .. }) = self {
            for input in sources.iter().filter_map(|source| source.path.as_ref()) {
                program::keep_apart(input, path)?;
            }
            *file = Some(File::create(&path).map_err(|error| FileError::new(path, FileProblem::Writing(error)))?);
        }
        Ok(())
    }

    /// Writes what is waiting, and tells whether the file has refused anything.
    pub fn flush(&mut self) -> Result<(), Failure> {
        let Self::File(file) = self else { return Ok(()) };
        file.write_waiting();
        file.error.take().map_or(Ok(()), |error| Err(FileError::new(&file.path, FileProblem::Writing(error)).into()))
    }

    pub fn recording(&self) -> Option<&Recording> {
        if let Self::Recording(recording) = self { Some(recording) } else { None }
    }
}

impl StreamFile {
    #[inline]
    pub fn push(&mut self, primitive: Primitive) {
        // A text can be long, and so is not left to pile up.
        let is_text = matches!(primitive, Primitive::Text(_));
        self.waiting.push(primitive);
        if is_text || self.waiting.len() == BATCH_PRIMITIVES {
            self.write_waiting();
        }
    }

    fn write_waiting(&mut self) {
        stream::write(&mut self.text, &self.waiting);
        if let (Some(file), None) = (&mut self.file, &self.error) {
            self.error = file.write_all(&self.text).err();
        }
        self.waiting.clear();
        self.text.clear();
    }
}
