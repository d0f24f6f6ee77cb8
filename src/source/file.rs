//! The decoded files of one run.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::{FileId, Span};

/// A program's text, with `\n` line ends whatever the file had.
#[derive(Debug)]
pub struct Source {
    pub id: FileId,
    /// What reports call it.
    pub name: String,
    /// Where it is on disk, if anywhere. Its imports are looked for beside it.
    pub path: Option<PathBuf>,
    pub text: String,
    line_starts: OnceLock<Vec<u32>>,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.id, range)
    }

    /// The line that holds a byte, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let start = self.line_range(line).start;
        let end = self.text.floor_char_boundary(offset as usize);
        Position { line, column: self.text[start..end].chars().count() + 1 }
    }

    /// The bytes of a line (counted from 1), without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts.get(line.saturating_sub(1)).map_or(self.text.len(), |&start| start as usize);
        start..starts.get(line).map_or(self.text.len(), |&next| (next as usize).saturating_sub(1))
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }
}

/// Every file and console entry that a run has met. The first one added has the default [`FileId`].
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, path: Option<PathBuf>, text: impl Into<String>) -> Arc<Source> {
        let id = FileId(self.0.len() as u32);
        let source = Arc::new(Source { id, name: name.into(), path, text: text.into(), line_starts: OnceLock::new() });
        self.0.push(Arc::clone(&source));
        source
    }

    pub fn get(&self, id: FileId) -> Option<&Arc<Source>> {
        self.0.get(id.0 as usize)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Arc<Source>> {
        self.0.iter()
    }

    /// `FILE:LINE:COLUMN` of the start of a span.
    pub fn place(&self, span: Span) -> String {
        self.get(span.file).map_or_else(String::new, |source| {
            let Position { line, column } = source.position(span.start);
            format!("{}:{line}:{column}", source.name)
        })
    }
}
