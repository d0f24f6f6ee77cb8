//! From the picture to the code and back: the stroke under the pointer, and the strokes of a command.

use std::ops::Range;
use std::sync::Arc;

use egui::Pos2;

use super::camera::Lens;
use crate::app::jobs::{self, Cancellation, Job, Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::drawing::{Drawing, Point, Stroke, StrokeSet, Viewport};

/// How near to a stroke the pointer must be, in points.
const REACH: f64 = 5.0;

#[derive(Default)]
pub struct Links {
    hovered: Query<Aim, Option<Stroke>>,
    clicked: Option<Job<Pick>>,
    lit: Query<(RunId, u64, Range<u32>), Arc<StrokeSet>>,
}

/// A stroke that was clicked.
pub struct Pick {
    pub run: RunId,
    pub command: u32,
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
        let among = |strokes| drawing.stroke_at(&self.viewport, self.pixel, self.reach, strokes);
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
            let step = progress.step_of_stroke(index, &|| task.is_cancelled())?;
            Some(Pick { run: aim.run, command: progress.drawing.stroke(index)?.command, step })
        }));
    }

    pub fn take_pick(&mut self) -> Option<Pick> {
        jobs::poll(&mut self.clicked)
    }

    /// The strokes of some commands. Until they are known, it is those that were lit before.
    pub fn lit(&mut self, progress: &Arc<Progress>, commands: Range<u32>, workers: &Workers) -> Option<Arc<StrokeSet>> {
        self.lit.ask(workers, (progress.run, progress.steps(), commands.clone()), || {
            let progress = Arc::clone(progress);
            move |is_cancelled: Cancellation<'_>| {
                progress.program.as_ref()?.recording.strokes_of(commands, is_cancelled).map(Arc::new)
            }
        });
        let (_, strokes) =
            self.lit.latest().filter(|((run, ..), strokes)| *run == progress.run && strokes.len() > 0)?;
        Some(Arc::clone(strokes))
    }

    pub fn light_nothing(&mut self) {
        self.lit = Query::default();
    }
}
