//! A drawing as far as it has got, and the way back to each of its moments.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::app::console::SharedLog;
use crate::app::editor::Revision;
use crate::drawing::Drawing;
use crate::runtime::{Origins, Replay};
use crate::source::{Diagnostic, Sources};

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
    pub log: SharedLog,
    /// `None` for a stream of primitives.
    pub program: Option<Recorded>,
}

pub struct Recorded {
    /// The tab's text, then each console entry.
    pub sources: Sources,
    pub revision: Revision,
    pub seed: u64,
    /// The fault that ended it, if any, then its warnings.
    pub faults: Vec<Diagnostic>,
}

impl Progress {
    pub fn steps(&self) -> u64 {
        self.replay.steps()
    }
}
