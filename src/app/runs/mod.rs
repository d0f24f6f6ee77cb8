//! Programs running on workers, and what the window knows of them. Nothing here draws.

mod host;
mod progress;
mod script;
mod session;
mod sketch;
mod stream;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::progress::{Progress, RunId};
pub use self::script::Script;
pub use self::session::{Order, State};
pub use self::sketch::Sketch;
use super::editor::Revision;
use crate::runtime::Language;
use crate::source::{Source, Sources};

/// A tab's text at one moment, ready to be sent to a worker.
#[derive(Clone)]
pub struct Snapshot {
    pub name: String,
    pub path: Option<PathBuf>,
    pub language: &'static dyn Language,
    pub text: String,
    pub revision: Revision,
}

impl Snapshot {
    fn add_to(&self, sources: &mut Sources) -> Arc<Source> {
        sources.add(&self.name, self.path.clone(), &self.text)
    }

    /// Where it is saved.
    fn folder(&self) -> Option<PathBuf> {
        self.path.as_ref().map(|path| path.with_file_name(""))
    }

    /// Where its relative paths start: the user's home until it is saved.
    fn working_folder(&self) -> Option<PathBuf> {
        self.folder().or_else(std::env::home_dir)
    }
}

/// What reports call a console entry.
const ENTRY_NAME: &str = "<console>";
