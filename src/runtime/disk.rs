//! A run's view of the file system: its sources, its imports and its data files.

use std::cell::Cell;
use std::fs::OpenOptions;
use std::hash::{BuildHasher, RandomState};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Import, ImportedFile, Imports, Search, WriteMode};
use crate::files::{self, FileError, FileProblem};
use crate::limits::MAX_HEAP_BYTES;
use crate::source::{self, FileId, Source, Sources};

#[derive(Debug, Default)]
pub struct Disk {
    pub sources: Sources,
    /// Where relative paths start: empty for the process's own folder, `None` for a run that has no files at all.
    pub working_folder: Option<PathBuf>,
    pub access: Access,
    /// Texts that stand for the files at these real paths, such as an editor's unsaved ones.
    pub unsaved: Vec<(PathBuf, Arc<str>)>,
    /// The imports that came with the program, which are answered before the disk is looked at.
    carried: Vec<ImportRequest>,
    /// Every import so far, with its answer.
    requests: Vec<ImportRequest>,
    has_used_data_files: Cell<bool>,
}

/// What a program may do with files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Full,
    ReadOnly,
    /// For a program out of a picture, which may be a stranger's: only the imports that it carries.
    Sealed,
}

#[derive(Clone, Debug, PartialEq)]
struct ImportRequest {
    beside: Option<FileId>,
    name: String,
    found: Option<FileId>,
}

impl Disk {
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { working_folder: Some(folder.into()), ..Self::default() }
    }

    pub fn import(&mut self, importer: FileId, name: &str, search: Search) -> Result<Arc<Source>, FileError> {
        let beside = (search == Search::BesideImporter).then_some(importer);
        let missing = || FileError::new(name.as_ref(), FileProblem::Reading(ErrorKind::NotFound.into()));
        let answer = match self.carried.iter().find(|request| request.beside == beside && request.name == name) {
            Some(request) => request.found.and_then(|id| self.sources.get(id)).cloned().ok_or_else(missing),
            None if self.access == Access::Sealed => Err(missing()),
            None => self.import_from_disk(beside, name),
        };
        let request =
            ImportRequest { beside, name: name.to_owned(), found: answer.as_ref().ok().map(|source| source.id) };
        if !self.requests.contains(&request) {
            self.requests.push(request);
        }
        answer
    }

    /// The source that an import of `path` will give, whether or not one has yet.
    pub fn source_at(&mut self, path: &Path, shown: &Path) -> Result<Arc<Source>, FileError> {
        // A pipe or a device would block, and checking a program as it is typed reads its imports.
        if path.exists() && !path.is_file() {
            return Err(FileError::new(shown, FileProblem::Reading(ErrorKind::NotFound.into())));
        }
        let real = files::follow_links(path);
        let text = match self.unsaved.iter().find(|(own, _)| *own == real) {
            Some((_, text)) => text.to_string(),
            None => files::read_source(path).map_err(|error| FileError::new(shown, error.problem))?.text,
        };
        let is_same = |known: &&Arc<Source>| {
            known.text == text && known.path.as_deref().is_some_and(|path| files::follow_links(path) == real)
        };
        let known = self.sources.iter().rev().find(is_same).cloned();
        Ok(known.unwrap_or_else(|| self.sources.add(shown.to_string_lossy(), Some(path.to_owned()), text)))
    }

    /// The files that imports have given, each once, without the program itself.
    pub fn imported(&self) -> impl Iterator<Item = &Arc<Source>> {
        self.sources.iter().skip(1).filter(|source| self.requests.iter().any(|asked| asked.found == Some(source.id)))
    }

    /// What must go with the program for it to run with no disk.
    pub fn imports(&self) -> Imports {
        let number = |id| self.imported().position(|source| source.id == id).map_or(0, |index| index + 1);
        let file = |source: &Arc<Source>| ImportedFile {
            // The folders above it are nobody else's business.
            name: Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy().into_owned(),
            text: source.text.clone(),
        };
        let import = |request: &ImportRequest| Import {
            beside: request.beside.map(number),
            name: request.name.clone(),
            found: request.found.map(number),
        };
        Imports { files: self.imported().map(file).collect(), requests: self.requests.iter().map(import).collect() }
    }

    /// Takes in the imports that came with the program. A number that stands for no file is an import not found.
    pub fn carry(&mut self, imports: &Imports) {
        let added = imports.files.iter().map(|file| self.sources.add(&file.name, None, &file.text).id);
        let ids: Vec<FileId> = std::iter::once(FileId::default()).chain(added).collect();
        let request = |import: &Import| {
            let beside = match import.beside {
                Some(number) => Some(*ids.get(number)?),
                None => None,
            };
            Some(ImportRequest {
                beside,
                name: import.name.clone(),
                found: import.found.and_then(|n| ids.get(n).copied()),
            })
        };
        self.carried = imports.requests.iter().filter_map(request).collect();
    }

    /// A program that has used data files cannot run the same way from a picture.
    pub fn has_used_data_files(&self) -> bool {
        self.has_used_data_files.get()
    }

    fn import_from_disk(&mut self, beside: Option<FileId>, name: &str) -> Result<Arc<Source>, FileError> {
        let in_working_folder = self.locate(name, FileProblem::Reading)?;
        let importer = beside.and_then(|id| self.sources.get(id));
        let (path, shown) = match importer.and_then(|source| Some((source.path.as_ref()?, &source.name))) {
            Some((path, shown)) => (path.with_file_name("").join(name), Path::new(shown).with_file_name("").join(name)),
            None => (in_working_folder, PathBuf::from(name)),
        };
        self.source_at(&path, &shown)
    }

    /// A data file's text. UTF-8 is taken as it is, line ends included; anything else is decoded as a source is.
    pub fn read(&self, name: &str) -> Result<String, FileError> {
        self.note_data_file();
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
        self.note_data_file();
        let path = self.locate(name, FileProblem::Writing)?;
        if self.access == Access::ReadOnly {
            return Err(FileError::new(name.as_ref(), FileProblem::Declined));
        }
        let append = mode == WriteMode::Append;
        let file = OpenOptions::new().create(true).write(true).append(append).truncate(!append).open(path);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| FileError::new(name.as_ref(), FileProblem::Writing(error)))
    }

    pub fn note_data_file(&self) {
        self.has_used_data_files.set(true);
    }

    fn locate(&self, name: &str, problem: fn(std::io::Error) -> FileProblem) -> Result<PathBuf, FileError> {
        if self.access == Access::Sealed {
            return Err(FileError::new(name.as_ref(), FileProblem::Sealed));
        }
        let folder = self.working_folder.as_ref();
        Ok(folder.ok_or_else(|| FileError::new(name.as_ref(), problem(ErrorKind::NotFound.into())))?.join(name))
    }
}

/// A seed that differs from run to run, short enough to be noted down and typed again.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_disk_answers_the_imports_that_it_carries_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("lib")).unwrap();
        for name in ["lib/a", "lib/b", "secret"] {
            std::fs::write(folder.path().join(name), name).unwrap();
        }
        let start = || {
            let mut disk = Disk::in_folder(folder.path());
            disk.sources.add("main", Some(folder.path().join("main")), "");
            disk
        };
        let import_both = |disk: &mut Disk| {
            let first = disk.import(FileId::default(), "lib/a", Search::BesideImporter).unwrap();
            disk.import(first.id, "b", Search::BesideImporter).unwrap().text.clone()
        };
        let (mut open, mut sealed) = (start(), Disk { access: Access::Sealed, ..start() });
        assert_eq!(import_both(&mut open), "lib/b");
        sealed.carry(&open.imports());
        assert_eq!(import_both(&mut sealed), "lib/b");
        assert_eq!(sealed.imports(), open.imports());
        assert!(sealed.import(FileId::default(), "secret", Search::BesideImporter).is_err());
        assert!(sealed.read("secret").unwrap_err().to_string().contains("picture"));
        assert!(sealed.write("new", "", WriteMode::Replace).is_err() && !folder.path().join("new").exists());
    }
}
