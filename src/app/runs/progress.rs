//! A drawing as far as it has got, and the way back to each of its moments.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::app::console::SharedLog;
use crate::app::editor::Revision;
use crate::drawing::Drawing;
use crate::lang::turtle::{Moment, Recording};
use crate::pen::Pose;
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
    pub log: SharedLog,
    /// `None` for a stream of primitives.
    pub program: Option<Recorded>,
}

pub struct Recorded {
    pub recording: Recording,
    pub latest: Moment,
    /// The tab's text, then each console entry.
    pub sources: Sources,
    pub revision: Revision,
    pub seed: u64,
    /// The fault that ended it, if any, then its warnings.
    pub faults: Vec<Diagnostic>,
}

impl Progress {
    /// The length of the timeline: in commands or, for a stream, in strokes.
    pub fn steps(&self) -> u64 {
        self.program.as_ref().map_or(self.drawing.len() as u64, |program| program.recording.steps())
    }

    pub fn latest(&self) -> Moment {
        self.program.as_ref().map_or_else(|| self.stream_moment(self.drawing.len()), |program| program.latest.clone())
    }

    pub fn moment(self: Arc<Self>, step: u64, is_cancelled: &dyn Fn() -> bool) -> Option<Moment> {
        match &self.program {
            Some(program) => program.recording.moment(step, is_cancelled),
            None => Some(self.stream_moment(step as usize)),
        }
    }

    pub fn step_of_stroke(&self, stroke: usize, is_cancelled: &dyn Fn() -> bool) -> Option<u64> {
        self.program
            .as_ref()
            .map_or(Some(stroke as u64 + 1), |program| program.recording.step_of_stroke(stroke, is_cancelled))
    }

    /// A stream has no turtle, so one is imagined along its strokes.
    fn stream_moment(&self, strokes: usize) -> Moment {
        let Some(stroke) = strokes.checked_sub(1).and_then(|last| self.drawing.stroke(last)) else {
            return Moment::default();
        };
        let heading = (stroke.to.x - stroke.from.x).atan2(stroke.from.y - stroke.to.y).to_degrees();
        let color = stroke.color.0.map(|channel| f64::from(channel) / 255.0);
        let pose = Pose { position: stroke.to, heading, is_pen_down: true, color };
        let before = Pose { position: stroke.from, ..pose };
        Moment { step: strokes as u64, strokes, before, pose, has_drawn: true, ..Moment::default() }
    }
}
