//! A drawing as far as it has got, and the way back to each of its moments.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::drawing::{Drawing, Point};
use crate::i18n::Message;
use crate::runtime::{Imports, Language, Origins, Replay};
use crate::source::Sources;

/// Within one run, strokes are only ever added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunId(u64);

impl RunId {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// It never changes, so any worker may hold it.
pub struct Progress {
    pub run: RunId,
    pub drawing: Drawing,
    /// What the origins of the drawing's marks stand for.
    pub origins: Arc<Origins>,
    pub replay: Arc<dyn Replay>,
    /// Where the main turtle has got to.
    pub turtle: Option<Point>,
    /// What its spans are places in: the tab's text, then imports and console entries. A stream has none.
    pub sources: Sources,
    /// What would draw this again, or a sentence on why no program would.
    pub remake: Result<Arc<Remake>, Message>,
}

/// All that it takes to make a drawing again.
pub struct Remake {
    pub language: &'static dyn Language,
    pub text: String,
    pub seed: u64,
    pub imports: Imports,
    /// The lines that the program read.
    pub answers: Vec<String>,
}

impl Progress {
    pub fn steps(&self) -> u64 {
        self.replay.steps()
    }
}
