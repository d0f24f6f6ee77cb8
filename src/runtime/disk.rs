//! A run's view of the file system: its sources, its imports and its data files.

use std::fs::OpenOptions;
use std::hash::{BuildHasher, RandomState};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Search, WriteMode};
use crate::files::{self, FileError, FileProblem};
use crate::limits::MAX_HEAP_BYTES;
use crate::source::{self, FileId, Source, Sources};

#[derive(Debug, Default)]
pub struct Disk {
    pub sources: Sources,
    /// Where relative paths start: empty for the process's own folder, `None` for a run that has no files at all.
    pub working_folder: Option<PathBuf>,
}

impl Disk {
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { sources: Sources::default(), working_folder: Some(folder.into()) }
    }

    pub fn import(&mut self, importer: FileId, name: &str, search: Search) -> Result<Arc<Source>, FileError> {
        let in_working_folder = self.locate(name, FileProblem::Reading)?;
        let importer = self.sources.get(importer).filter(|_| search == Search::BesideImporter);
        let (path, shown) = match importer.and_then(|source| Some((source.path.as_ref()?, &source.name))) {
            Some((path, shown)) => (path.with_file_name("").join(name), Path::new(shown).with_file_name("").join(name)),
            None => (in_working_folder, PathBuf::from(name)),
        };
        // A pipe or a device would block, and checking a program as it is typed reads its imports.
        if path.exists() && !path.is_file() {
            return Err(FileError::new(&shown, FileProblem::Reading(ErrorKind::NotFound.into())));
        }
        let text = files::read_source(&path).map_err(|error| FileError::new(&shown, error.problem))?.text;
        let real = files::follow_links(&path);
        let is_same = |known: &&Arc<Source>| {
            known.text == text && known.path.as_deref().is_some_and(|path| files::follow_links(path) == real)
        };
        let known = self.sources.iter().rev().find(is_same).cloned();
        Ok(known.unwrap_or_else(|| self.sources.add(shown.to_string_lossy(), Some(path), text)))
    }

    /// A data file's text. UTF-8 is taken as it is, line ends included; anything else is decoded as a source is.
    pub fn read(&self, name: &str) -> Result<String, FileError> {
        let path = self.locate(name, FileProblem::Reading)?;
        let bytes = files::read_bytes(&path, MAX_HEAP_BYTES / 2);
        match String::from_utf8(bytes.map_err(|error| FileError::new(name.as_ref(), error.problem))?) {
            Ok(text) if text.starts_with('\u{feff}') => Ok(text['\u{feff}'.len_utf8()..].to_owned()),
            Ok(text) => Ok(text),
            Err(other) => source::decode(other.as_bytes())
                .map(|decoded| decoded.text)
                .ok_or_else(|| FileError::new(name.as_ref(), FileProblem::Binary)),
        }
    }

    pub fn write(&self, name: &str, text: &str, mode: WriteMode) -> Result<(), FileError> {
        let path = self.locate(name, FileProblem::Writing)?;
        let append = mode == WriteMode::Append;
        let file = OpenOptions::new().create(true).write(true).append(append).truncate(!append).open(path);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| FileError::new(name.as_ref(), FileProblem::Writing(error)))
    }

    fn locate(&self, name: &str, problem: fn(std::io::Error) -> FileProblem) -> Result<PathBuf, FileError> {
        let folder = self.working_folder.as_ref();
        Ok(folder.ok_or_else(|| FileError::new(name.as_ref(), problem(ErrorKind::NotFound.into())))?.join(name))
    }
}

/// A seed that differs from run to run, short enough to be noted down and typed again.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000
}
