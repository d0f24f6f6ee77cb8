//! All that a worker needs to run a tab's text.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use crate::app::editor::Revision;
use crate::files;
use crate::runtime::{Access, Dialect, Disk, Imports, Language};
use crate::source::Source;

pub struct ProgramSnapshot {
    pub name: String,
    pub path: Option<PathBuf>,
    pub language: &'static dyn Language,
    pub text: String,
    pub run_key: RunKey,
    /// Whether it runs again at each edit.
    pub is_live: bool,
    pub seed: u64,
    pub dialect: Dialect,
    /// The caret, while the user is typing there.
    pub typing_at: Option<usize>,
    /// The imports that came with it out of a picture.
    pub carried: Option<Arc<Imports>>,
    pub open_files: Arc<[OpenScript]>,
}

/// Tells one thing to run from another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RunKey {
    pub revision: Revision,
    /// A hash of whatever else decides the result.
    pub rest: u64,
}

/// A script in some tab, as a program that imports it should see it.
#[derive(Clone, PartialEq)]
pub struct OpenScript {
    pub path: PathBuf,
    pub revision: Revision,
    pub unsaved_text: Option<Arc<str>>,
    /// Lines, counted from 1.
    pub breakpoints: BTreeSet<usize>,
}

impl ProgramSnapshot {
    /// A disk for one run, and the program on it. Relative paths start at the user's home until the text is saved.
    pub fn disk(&self) -> (Disk, Arc<Source>) {
        self.disk_with(self.text.clone())
    }

    /// The same, with another text for the program.
    pub fn disk_with(&self, text: String) -> (Disk, Arc<Source>) {
        let mut disk = self.folder().or_else(std::env::home_dir).map(Disk::in_folder).unwrap_or_default();
        let program = disk.sources.add(&self.name, self.path.clone(), text);
        let unsaved = |file: &OpenScript| Some((files::follow_links(&file.path), file.unsaved_text.clone()?));
        disk.unsaved = self.open_files.iter().filter_map(unsaved).collect();
        if let Some(imports) = &self.carried {
            disk.carry(imports);
            // Saving it is how the user makes it their own.
            disk.access = if self.path.is_some() { Access::Full } else { Access::Sealed };
        }
        (disk, program)
    }

    /// Where it is saved.
    pub fn folder(&self) -> Option<PathBuf> {
        self.path.as_ref().map(|path| path.with_file_name(""))
    }
}
