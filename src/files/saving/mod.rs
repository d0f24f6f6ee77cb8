//! Writing a file whole or not at all, with nothing changed but its content.
//!
//! Renaming a new file over the old one is the safest way, and is right for a plain file of one's own. Any other
//! is written in place, once a copy of it is safe.

mod in_place;
mod renaming;
mod signals;
#[cfg(test)]
mod tests;

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::{FileError, FileProblem, follow_links};

/// Past this, the content waits in the system's temporary folder and not in memory.
const MAX_HELD_BYTES: usize = 64 << 20;

/// Whose file it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileOwner {
    /// It may have rights, links or attributes that only the file itself can keep.
    User,
    Plastron,
}

/// What is to be written. It is made in full before any file is touched, and has no name that could be left behind.
struct NewContent(SpooledTempFile);

/// Replaces a file with what `write` produces. Its owner, rights, attributes and links stay.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    save(path, FileOwner::User, write).map_err(|error| FileError::new(path, FileProblem::Writing(error)))
}

/// As [`write_whole`], for settings and drafts, which are replaced in one step on every system.
pub fn write_own(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), FileError> {
    save(path, FileOwner::Plastron, write).map_err(|error| FileError::new(path, FileProblem::Writing(error)))
}

fn save(path: &Path, owner: FileOwner, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // A device or a pipe cannot be replaced.
    if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return buffered(File::create(path)?, write).map(drop);
    }
    let target = follow_links(path);
    // Looking first spares a long export that could not be kept.
    writable(&target)?;
    let mut content = NewContent(buffered(SpooledTempFile::new(MAX_HELD_BYTES), write)?);
    let _held = signals::hold();
    let old = writable(&target)?;
    if renaming::replace(&target, old.as_ref(), owner, &mut content)? {
        return Ok(());
    }
    match old {
        Some(_) => in_place::overwrite(&target, &mut content),
        None => in_place::create(&target, &mut content),
    }
}

/// What is at `target` now, unless it is plain that it cannot be written.
fn writable(target: &Path) -> io::Result<Option<Metadata>> {
    let Ok(found) = fs::metadata(target) else {
        // A hand-in folder may refuse even to be looked at.
        return match fs::metadata(target.with_file_name("")) {
            Err(error) if error.kind() != ErrorKind::PermissionDenied => Err(error),
            _ => Ok(None),
        };
    };
    if found.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    // A rename would get round the protection, and so would an administrator.
    if found.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    if let Err(error) = File::options().write(true).open(target)
        && matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem)
    {
        return Err(error);
    }
    Ok(Some(found))
}

fn buffered<W: Write>(file: W, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<W> {
    let mut writer = BufWriter::with_capacity(1 << 16, file);
    write(&mut writer)?;
    writer.into_inner().map_err(io::IntoInnerError::into_error)
}

impl NewContent {
    /// Gives its length.
    fn copy_to(&mut self, file: &mut File) -> io::Result<u64> {
        self.0.rewind()?;
        io::copy(&mut io::BufReader::with_capacity(1 << 20, &mut self.0), file)
    }
}

/// Waits for the disk, where it can be asked.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    // macOS has a second number for it.
    #[cfg(unix)]
    if error.raw_os_error() == Some(rustix::io::Errno::NOTSUP.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
}
