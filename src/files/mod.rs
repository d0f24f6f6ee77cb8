//! Reading and writing whole files, with errors that a user can act on.

mod watch;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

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

/// Replaces a file with what `write` produces, whole or not at all. A link stays a link, and permissions stay.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    let attempt = || {
        let target = follow_links(path);
        match fs::metadata(&target) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            // A device or a pipe cannot be replaced.
            Ok(found) if !found.is_file() => return buffered(File::create(&target)?, write).map(drop),
            // Renaming would get round the protection.
            Ok(found) if found.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
            _ => {}
        }
        buffered(AtomicWriteFile::open(&target)?, write)?.commit()
    };
    attempt().map_err(|error| FileError::new(path, FileProblem::Writing(error)))
}

fn buffered<W: Write>(file: W, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<W> {
    let mut writer = BufWriter::with_capacity(1 << 16, file);
    write(&mut writer)?;
    writer.into_inner().map_err(io::IntoInnerError::into_error)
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
        _ => error.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.turtle");
        fs::write(&path, "old").unwrap();
        let error = write_atomically(&path, |out| out.write_all(b"ne").and(Err(ErrorKind::StorageFull.into())));
        assert!(error.unwrap_err().to_string().ends_with("a.turtle: the disk is full"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn saving_keeps_a_link_and_the_permissions_and_respects_read_only() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("réel é.turtle"), folder.path().join("link.turtle"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
        symlink("réel é.turtle", &link).unwrap();
        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o750);
        fs::set_permissions(&real, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write_atomically(&link, |out| out.write_all(b"newer")).is_err());
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
    }
}
