//! From the picture to the code and back: the stroke under the pointer, and the strokes of a command.

use std::sync::Arc;

use egui::Pos2;

use super::camera::Lens;
use crate::app::jobs::{self, Cancellation, Job, Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::drawing::{Drawing, MarkSet, Point, Stroke, Viewport};
use crate::source::Span;

/// How near to a stroke the pointer must be, in points.
const REACH: f64 = 5.0;

#[derive(Default)]
pub struct Links {
    hovered: Query<Aim, Option<Stroke>>,
    clicked: Option<Job<Pick>>,
    lit: Query<(RunId, u64, Span), Arc<MarkSet>>,
}

/// A stroke that was clicked.
pub struct Pick {
    pub run: RunId,
    pub origin: u32,
    pub step: u64,
}

#[derive(Clone, PartialEq)]
pub struct Aim {
    run: RunId,
    viewport: Viewport,
    pixel: Point,
    reach: f64,
    /// How many strokes are drawn in full. Those come before the faint ones.
    drawn: usize,
}

impl Aim {
    pub fn new(run: RunId, lens: &Lens, pointer: Pos2, pen_width: f64, drawn: usize) -> Self {
        Self {
            run,
            viewport: lens.viewport,
            pixel: lens.pixel(pointer),
            reach: REACH * lens.density + pen_width / 2.0,
            drawn,
        }
    }

    fn hit(&self, drawing: &Drawing) -> Option<usize> {
        let near = crate::drawing::Projection::new(self.viewport, 1.0).around(self.pixel, self.reach);
        let among = |marks| near.pick(drawing.marks_near(near.reach(), marks));
        among(0..self.drawn).or_else(|| among(self.drawn..drawing.len()))
    }
}

impl Links {
    pub fn hovered(&mut self, progress: &Progress, aim: Aim, workers: &Workers) -> Option<Stroke> {
        self.hovered.ask(workers, aim.clone(), || {
            let (drawing, aim) = (progress.drawing.clone(), aim.clone());
            move |_: Cancellation<'_>| Some(aim.hit(&drawing).and_then(|index| drawing.stroke(index)))
        });
        self.hovered.latest().filter(|(asked, _)| asked.run == aim.run && asked.viewport == aim.viewport)?.1
    }

    pub fn click(&mut self, progress: &Arc<Progress>, aim: Aim, workers: &Workers) {
        let progress = Arc::clone(progress);
        self.clicked = Some(workers.spawn(move |task| {
            let index = aim.hit(&progress.drawing)?;
            let step = progress.replay.step_of_mark(index, &|| task.is_cancelled())?;
            Some(Pick { run: aim.run, origin: progress.drawing.stroke(index)?.origin, step })
        }));
    }

    pub fn take_pick(&mut self) -> Option<Pick> {
        jobs::poll(&mut self.clicked)
    }

    /// The strokes that some code drew, or led to. Until they are known, it is those that were lit before.
    pub fn lit(&mut self, progress: &Arc<Progress>, code: Span, workers: &Workers) -> Option<Arc<MarkSet>> {
        self.lit.ask(workers, (progress.run, progress.steps(), code), || {
            let progress = Arc::clone(progress);
            move |is_cancelled: Cancellation<'_>| {
                let chosen = progress.origins.choose(|span| code.holds(span));
                let mut lit = MarkSet::default();
                for (index, stroke) in progress.drawing.marks().enumerate() {
                    if index.is_multiple_of(1 << 16) && is_cancelled() {
                        return None;
                    }
                    if chosen[stroke.origin as usize] {
                        lit.insert(index);
                    }
                }
                Some(Arc::new(lit))
            }
        });
        let (_, strokes) =
            self.lit.latest().filter(|((run, ..), strokes)| *run == progress.run && !strokes.is_empty())?;
        Some(Arc::clone(strokes))
    }

    pub fn light_nothing(&mut self) {
        self.lit = Query::default();
    }
}
