//! Saving into the file itself, which keeps all that belongs to it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{NewContent, is_unsupported, sync};
use crate::files::{OwnFolders, reason};

/// Makes a file that does not exist yet.
pub fn create(target: &Path, content: &mut NewContent) -> io::Result<()> {
    let mut file = File::create(target)?;
    let outcome = content.copy_to(&mut file).and_then(|_| sync(&file));
    drop(file);
    outcome.inspect_err(|_| drop(fs::remove_file(target)))
}

/// After a failure the file has its old content again, or the error says where that is.
pub fn overwrite(target: &Path, content: &mut NewContent) -> io::Result<()> {
    let mut old = match File::open(target) {
        // A file that was handed in can be written but not read, so there is nothing to keep.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            return rewrite(target, |file| content.copy_to(file));
        }
        opened => opened?,
    };
    let mut copy = safe_copy(target, &mut old)?;
    drop(old);
    let Err(error) = rewrite(target, |file| content.copy_to(file)) else { return Ok(()) };
    let is_intact = fs::read(target).is_ok_and(|now| fs::read(copy.path()).is_ok_and(|before| now == before));
    if is_intact || rewrite(target, |file| copy.rewind().and_then(|()| io::copy(copy.as_file_mut(), file))).is_ok() {
        return Err(error);
    }
    copy.disable_cleanup(true);
    let (reason, path) = (reason(&error), copy.path().display());
    Err(io::Error::other(tr!("{reason}. What it held before is in {path}", reason = reason, path = path)))
}

/// `fill` gives the length that it wrote.
fn rewrite(target: &Path, mut fill: impl FnMut(&mut File) -> io::Result<u64>) -> io::Result<()> {
    // The file keeps its room until the end, so that a full disk can take the old content back.
    let over = File::options().write(true).open(target).and_then(|mut file| {
        let length = fill(&mut file)?;
        file.set_len(length)?;
        sync(&file)
    });
    match over {
        // Some shares only take a file from empty.
        Err(error) if is_unsupported(&error) => {
            let mut file = File::create(target)?;
            fill(&mut file)?;
            sync(&file)
        }
        outcome => outcome,
    }
}

/// A copy that goes when it is dropped, and so is found only after a crash in the middle of a save.
fn safe_copy(target: &Path, old: &mut File) -> io::Result<NamedTempFile> {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let suffix = format!("-{}", &name[name.ceil_char_boundary(name.len().saturating_sub(100))..]);
    let mut copy_in = |folder: PathBuf| {
        fs::create_dir_all(&folder)?;
        let mut copy = tempfile::Builder::new().prefix("").suffix(&suffix).tempfile_in(folder)?;
        old.rewind()?;
        io::copy(old, copy.as_file_mut())?;
        sync(copy.as_file()).map(|()| copy)
    };
    // The system's temporary folder may not outlive a power cut, so it comes second.
    copy_in(OwnFolders::of_user().data.join("rescued")).or_else(|_| copy_in(std::env::temp_dir())).map_err(
        |error: io::Error| {
            io::Error::other(tr!("no safe copy of it could be made first: {reason}", reason = reason(&error)))
        },
    )
}
