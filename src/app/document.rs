//! A tab's tie to a file: what was last read or saved there, and what has happened to it since.

use std::cell::OnceCell;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::files::{self, FileError, FileProblem};
use crate::lang;
use crate::runtime::Language;
use crate::source::{self, Decoded, FileFormat};

pub struct Document {
    pub name: String,
    /// Absolute. `None` until it is saved.
    pub path: Option<PathBuf>,
    /// Where `path` leads. Asking a share again for every tab would be slow.
    pub real_path: OnceCell<PathBuf>,
    pub format: FileFormat,
    /// The text that counts as having no edits.
    pub base: String,
    pub on_disk: OnDisk,
}

#[derive(Clone, Debug, PartialEq)]
pub enum OnDisk {
    /// The file holds `base`, or there has never been one.
    InStep,
    Deleted,
    /// The file holds this, and the tab has edits of its own.
    Changed(Decoded),
}

impl Document {
    pub fn unsaved(name: String, base: String) -> Self {
        Self {
            name,
            path: None,
            real_path: OnceCell::new(),
            format: FileFormat::default(),
            base,
            on_disk: OnDisk::InStep,
        }
    }

    pub fn of_file(path: PathBuf, Decoded { text, format }: Decoded) -> Self {
        let name = name_of(&path);
        Self { path: Some(path), format, ..Self::unsaved(name, text) }
    }

    /// Whether `text` has edits. A file that was moved or deleted is no edit.
    pub fn lacks(&self, text: &str) -> bool {
        text != self.base
    }

    pub fn is_at(&self, path: &Path) -> bool {
        self.leads_to(&files::follow_links(path))
    }

    /// As [`Self::is_at`], for a path whose links have been followed.
    pub fn leads_to(&self, real: &Path) -> bool {
        self.path.as_deref().is_some_and(|own| self.real_path.get_or_init(|| files::follow_links(own)) == real)
    }

    /// Looks at the file again. True if the tab, which holds `text`, should now take `base`.
    pub fn refresh(&mut self, text: &str) -> Result<bool, FileError> {
        let Some(path) = &self.path else { return Ok(false) };
        self.real_path.take();
        let found = match read(path) {
            Ok(found) => found,
            // A hand-in folder may hide what it was given.
            Err(FileError { problem: FileProblem::Reading(error), .. })
                if error.kind() == ErrorKind::PermissionDenied =>
            {
                return Ok(false);
            }
            Err(error) => {
                let is_news = std::mem::replace(&mut self.on_disk, OnDisk::Deleted) != OnDisk::Deleted;
                return if is_news && !error.is_not_found() { Err(error) } else { Ok(false) };
            }
        };
        if text != self.base && found.text != self.base && found.text != text {
            self.on_disk = OnDisk::Changed(found);
            return Ok(false);
        }
        let is_new = found.text != self.base && found.text != text;
        self.accept(found);
        Ok(is_new)
    }

    /// Takes what is on disk as the text with no edits.
    pub fn accept(&mut self, found: Decoded) {
        (self.base, self.format, self.on_disk) = (found.text, found.format, OnDisk::InStep);
    }

    /// True if the text no longer fitted its encoding, and was saved as UTF-8.
    pub fn save(&mut self, path: PathBuf, text: &str) -> Result<bool, FileError> {
        let (bytes, format) = source::encode(text, self.format);
        files::write_whole(&path, |out| out.write_all(&bytes))?;
        let has_changed_encoding = format.encoding != self.format.encoding;
        *self = Self::of_file(path, Decoded { text: text.to_owned(), format });
        Ok(has_changed_encoding)
    }
}

pub fn read(path: &Path) -> Result<Decoded, FileError> {
    // Reading a pipe or a device could block for ever.
    if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Err(FileError::new(path, FileProblem::Binary));
    }
    files::read_source(path)
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The language that a file's name gives, even behind the `.txt` that Notepad adds.
pub fn language_of(path: &Path) -> Option<&'static dyn Language> {
    lang::by_path(path).or_else(|| lang::by_path(path.file_stem()?.as_ref()))
}
