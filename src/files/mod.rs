//! Reading and writing whole files, with errors that a user can act on.

mod saving;
mod watch;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

pub use self::saving::{write_own, write_whole};
pub use self::watch::Watcher;
use crate::limits::MAX_SOURCE_BYTES;
use crate::source::{self, Decoded};

/// A file that could not be read or written. Its `Display` is a whole message that names the file.
#[derive(Debug)]
pub struct FileError {
    pub path: PathBuf,
    pub problem: FileProblem,
}

#[derive(Debug)]
pub enum FileProblem {
    Reading(io::Error),
    Writing(io::Error),
    Binary,
    /// Larger than this many bytes.
    TooLarge(usize),
    /// The user did not let a program write there.
    Declined,
    /// The program came out of a picture.
    Sealed,
}

/// Where Plastron keeps its own files.
pub struct OwnFolders {
    pub settings: PathBuf,
    pub data: PathBuf,
}

/// Reads and decodes a program.
pub fn read_source(path: &Path) -> Result<Decoded, FileError> {
    decode_named(&read_bytes(path, MAX_SOURCE_BYTES)?, path)
}

/// Decodes bytes that came from `path`.
pub fn decode_named(bytes: &[u8], path: &Path) -> Result<Decoded, FileError> {
    source::decode(bytes).ok_or_else(|| FileError::new(path, FileProblem::Binary))
}

pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|error| FileError::new(path, FileProblem::Reading(error)))?;
    read_limited(file, path, limit)
}

/// Reads to the end of `reader`, which `path` names, unless it holds more than `limit` bytes.
pub fn read_limited(reader: impl Read, path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    match reader.take(limit as u64 + 1).read_to_end(&mut bytes) {
        Err(error) => Err(FileError::new(path, FileProblem::Reading(error))),
        Ok(length) if length > limit => Err(FileError::new(path, FileProblem::TooLarge(limit))),
        Ok(_) => Ok(bytes),
    }
}

/// The absolute path that `path` stands for once links and `..` are followed, whether or not the file exists.
pub fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MAX_LINKS {
        if let Ok(real) = path.canonicalize() {
            return real;
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name("").join(target),
            Err(_) => break,
        }
    }
    match (path.parent().and_then(|folder| folder.canonicalize().ok()), path.file_name()) {
        (Some(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

impl OwnFolders {
    pub fn of_user() -> Self {
        match directories::ProjectDirs::from("", "", "Plastron") {
            Some(folders) => Self { settings: folders.config_dir().into(), data: folders.data_local_dir().into() },
            None => {
                Self { settings: std::env::temp_dir().join("plastron"), data: std::env::temp_dir().join("plastron") }
            }
        }
    }
}

impl FileError {
    pub fn new(path: &Path, problem: FileProblem) -> Self {
        Self { path: path.to_owned(), problem }
    }

    pub fn is_not_found(&self) -> bool {
        matches!(&self.problem, FileProblem::Reading(error) if error.kind() == ErrorKind::NotFound)
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.path.display();
        formatter.write_str(&match &self.problem {
            FileProblem::Reading(error) => tr!("cannot read {name}: {reason}", name = name, reason = reason(error)),
            FileProblem::Writing(error) => tr!("cannot write {name}: {reason}", name = name, reason = reason(error)),
            FileProblem::Binary => tr!("{name} is a binary file, not text", name = name),
            FileProblem::TooLarge(limit) => {
                tr!("{name} is larger than the limit of {size} MiB", name = name, size = limit >> 20)
            }
            FileProblem::Sealed => {
                tr!("{name} is out of reach: a program taken from a picture may not read or write files", name = name)
            }
            FileProblem::Declined => tr!("writing to {name} was not allowed", name = name),
        })
    }
}

impl std::error::Error for FileError {}

/// The system's own wording is English and ends in an error number, so the common causes get ours.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => tr!("no such file or folder"),
        ErrorKind::PermissionDenied => tr!("it is read-only or protected"),
        ErrorKind::ReadOnlyFilesystem => tr!("the disk is read-only"),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => tr!("the disk is full"),
        ErrorKind::IsADirectory => tr!("it is a folder"),
        ErrorKind::InvalidFilename => tr!("its name is too long, or has a sign that is not allowed"),
        // A sharing or a lock violation.
        _ if cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33)) => tr!("another program is using it"),
        _ => error.to_string(),
    }
}
