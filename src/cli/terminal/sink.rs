//! Where the primitives of a run go.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::cli::outcome::Failure;
use crate::cli::program::{self, is_standard_stream};
use crate::drawing::{Drawing, Primitive, stream};
use crate::export::Format;
use crate::files::{FileError, FileProblem};
use crate::lang;
use crate::limits::{MAX_STROKES, too_many_strokes};
use crate::runtime::{Language, Origin, Recording};
use crate::source::{Diagnostic, Sources, Span};

/// Formatting many in a row is quicker than each between two steps of the run.
pub const BATCH_PRIMITIVES: usize = 2048;

pub enum TerminalSink {
    /// In order with the program's text.
    Output,
    Nowhere,
    File(StreamFile),
    Recording(Box<Recording>),
    Listing(Listing),
}

/// The first primitives as they came, each with its command.
pub struct Listing {
    pub primitives: Vec<Primitive>,
    pub spans: Vec<Span>,
    /// How many are of interest.
    wanted: usize,
    /// As a drawing's limit counts them.
    weight: usize,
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

impl TerminalSink {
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

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        if let Self::Recording(recording) = self { recording.take_warnings() } else { Vec::new() }
    }

    /// Takes a primitive that is not for the standard output.
    #[inline]
    pub fn keep(&mut self, primitive: Primitive, origin: Origin) {
        match self {
            Self::Output | Self::Nowhere => {}
            Self::File(file) => file.push(primitive),
            Self::Recording(recording) => recording.draw(primitive, origin),
            Self::Listing(listing) => listing.push(primitive, origin.span),
        }
    }

    /// Whether the run need not go on.
    pub fn has_enough(&self) -> bool {
        matches!(self, Self::Listing(listing) if listing.primitives.len() == listing.wanted)
    }

    /// The fault that must end the run, once there is too much to hold.
    pub fn overflow(&self) -> Option<Box<Diagnostic>> {
        match self {
            Self::Recording(recording) => recording.overflow(),
            Self::Listing(Listing { spans, weight, .. }) if *weight > MAX_STROKES => {
                Some(Diagnostic::error("RuntimeError", spans.last().copied().unwrap_or_default(), too_many_strokes()))
            }
            _ => None,
        }
    }

    /// What it has kept.
    pub fn drawing(&self) -> Drawing {
        match self {
            Self::Recording(recording) => recording.drawing(),
            Self::Listing(listing) => listing.iter().collect(),
            _ => Drawing::default(),
        }
    }
}

impl Listing {
    pub const fn new(wanted: usize) -> Self {
        Self { primitives: Vec::new(), spans: Vec::new(), wanted, weight: 0 }
    }

    pub fn iter(&self) -> impl Iterator<Item = Primitive> {
        self.primitives.iter().cloned()
    }

    fn push(&mut self, primitive: Primitive, span: Span) {
        if self.primitives.len() < self.wanted && self.weight <= MAX_STROKES {
            self.weight += if let Primitive::Text(text) = &primitive { text.text.len().max(1) } else { 1 };
            self.primitives.push(primitive);
            self.spans.push(span);
        }
    }
}

impl StreamFile {
    #[inline]
    fn push(&mut self, primitive: Primitive) {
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
