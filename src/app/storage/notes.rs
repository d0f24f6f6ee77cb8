//! What a program's file does not hold and its drawing needs: its seed, its background and its pen.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::settings::Looks;
use super::stored::{self, StoredPath, Unusable};
use crate::files::{self, FileError};

const VERSION: u32 = 1;

/// Past this, the files that were opened longest ago are forgotten.
const MAX_NOTES: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProgramNote {
    pub path: StoredPath,
    pub seed: u64,
    pub looks: Looks,
}

#[derive(Default, Serialize, Deserialize)]
struct StoredNotes {
    /// The latest last.
    programs: Vec<ProgramNote>,
}

pub struct Notes {
    /// `None` if it must be left alone.
    path: Option<PathBuf>,
    content: StoredNotes,
    /// Of the file, when `content` was read. Another window may write it.
    modified: Option<SystemTime>,
}

impl Notes {
    pub fn new(path: PathBuf) -> Self {
        Self { path: Some(path), content: StoredNotes::default(), modified: None }
    }

    pub fn about(&mut self, file: &Path) -> Option<ProgramNote> {
        self.catch_up();
        let real = files::follow_links(file);
        let note = self.content.programs.iter().find(|note| note.path.0 == real)?;
        Some(ProgramNote { looks: note.looks.made_sane(), ..note.clone() })
    }

    /// A failure is reported once: after it, the notes last only as long as the window.
    pub fn keep(&mut self, notes: Vec<ProgramNote>) -> Result<(), FileError> {
        self.catch_up();
        let programs = &mut self.content.programs;
        for note in notes {
            let path = StoredPath(files::follow_links(&note.path.0));
            programs.retain(|other| other.path != path);
            programs.push(ProgramNote { path, ..note });
        }
        programs.drain(..programs.len().saturating_sub(MAX_NOTES));
        let outcome = self.path.as_ref().map_or(Ok(()), |path| stored::write(path, VERSION, &self.content));
        outcome.inspect_err(|_| self.path = None)
    }

    fn catch_up(&mut self) {
        let Some(path) = &self.path else { return };
        let modified = path.metadata().and_then(|found| found.modified()).ok();
        if std::mem::replace(&mut self.modified, modified) != modified {
            match stored::read(path, VERSION) {
                Ok(content) => self.content = content,
                Err(Unusable::Missing) => {}
                Err(Unusable::Damaged) => drop(stored::set_aside(path)),
                Err(Unusable::Newer | Unusable::Unreadable(_)) => self.path = None,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole_and_a_later_one_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (path, text) = (folder.path().join("programs.json"), include_str!("../../../tests/stored/programs-1.json"));
        std::fs::write(&path, text).unwrap();
        Notes::new(path.clone()).keep(Vec::new()).unwrap();
        stored::assert_keeps(&path, text);
        std::fs::write(&path, "{\"version\": 99}").unwrap();
        Notes::new(path.clone()).keep(Vec::new()).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "{\"version\": 99}");
    }
}
