//! What the window's own files have in common: JSON with a version, written whole or not at all.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::files::{self, FileError, FileProblem};

#[derive(Serialize, Deserialize)]
struct Versioned<Content> {
    version: u32,
    #[serde(flatten)]
    content: Content,
}

#[derive(Debug)]
pub enum Unusable {
    Missing,
    Unreadable(FileError),
    Damaged,
    /// Written by a later release, and so not ours to change.
    Newer,
}

pub fn read<Content: DeserializeOwned>(path: &Path, version: u32) -> Result<Content, Unusable> {
    /// Only so that a wrong file cannot take all the memory.
    const MAX_BYTES: usize = 1 << 30;
    let unread = |error: FileError| if error.is_not_found() { Unusable::Missing } else { Unusable::Unreadable(error) };
    let bytes = files::read_bytes(path, MAX_BYTES).map_err(unread)?;
    // Notepad may have added a byte-order mark.
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let file: Versioned<serde_json::Value> = serde_json::from_slice(bytes).map_err(|_| Unusable::Damaged)?;
    if file.version > version {
        return Err(Unusable::Newer);
    }
    serde_json::from_value(file.content).map_err(|_| Unusable::Damaged)
}

pub fn write(path: &Path, version: u32, content: &impl Serialize) -> Result<(), FileError> {
    create_folder_of(path)?;
    files::write_own(path, |out| Ok(serde_json::to_writer_pretty(out, &Versioned { version, content })?))
}

pub fn create_folder_of(path: &Path) -> Result<(), FileError> {
    std::fs::create_dir_all(path.with_file_name("")).map_err(|error| FileError::new(path, FileProblem::Writing(error)))
}

/// Moves a damaged file out of the way, and gives its new path.
pub fn set_aside(path: &Path) -> PathBuf {
    let aside = path.with_added_extension("damaged");
    if std::fs::rename(path, &aside).is_ok() { aside } else { path.to_owned() }
}

/// A path as JSON can hold it, even one that is not UTF-8.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Spelling", into = "Spelling")]
pub struct StoredPath(pub PathBuf);

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Spelling {
    Text(String),
    Raw(OsString),
}

impl From<Spelling> for StoredPath {
    fn from(spelling: Spelling) -> Self {
        match spelling {
            Spelling::Text(text) => Self(text.into()),
            Spelling::Raw(raw) => Self(raw.into()),
        }
    }
}

impl From<StoredPath> for Spelling {
    fn from(path: StoredPath) -> Self {
        path.0.into_os_string().into_string().map_or_else(Self::Raw, Self::Text)
    }
}

/// Checks that the file at `path` has every value of an `earlier` file, whatever its version.
#[cfg(test)]
pub fn assert_keeps(path: &Path, earlier: &str) {
    use serde_json::Value;
    fn check(now: &Value, before: &Value) {
        match before {
            Value::Object(fields) => {
                for (name, value) in fields.iter().filter(|(name, _)| *name != "version") {
                    check(&now[name], value);
                }
            }
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    check(&now[index], item);
                }
            }
            _ => assert_eq!(now, before),
        }
    }
    check(&serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(), &serde_json::from_str(earlier).unwrap());
}
