//! The worker that turns many strokes into an image of the view.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::{Color32, ColorImage};

use crate::app::jobs::{self, Task, lock};
use crate::app::runs::RunId;
use crate::drawing::{Drawing, MarkSet, Viewport};
use crate::render::{Cores, Pixmap, Scene};

/// Bounds the memory of the stages.
const MAX_STAGES: usize = 32;
const MAX_STAGE_BYTES: usize = 96 << 20;

/// The fewest strokes from one stage to the next.
const MIN_STAGE_STROKES: usize = 1 << 17;

const MAX_HURRIED_STROKES: usize = 1 << 18;

/// Between two glimpses of a picture that is slow to make.
const GLIMPSE_INTERVAL: Duration = Duration::from_millis(100);

/// Some strokes of a run, seen in some way.
#[derive(Clone, Debug)]
pub struct Subject {
    pub run: RunId,
    /// How many, from the first.
    pub strokes: usize,
    pub only: Option<Arc<MarkSet>>,
    pub viewport: Viewport,
    /// In pixels.
    pub pen_width: f64,
}

/// Pictures of the last view at several stages of the drawing, so that the timeline never starts from a blank.
#[derive(Default)]
pub struct Stages {
    of: Option<Subject>,
    by_strokes: BTreeMap<usize, Arc<Pixmap>>,
}

/// Whether the drawing is shown as it forms. That would only be a flicker where it has been seen before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Showing {
    AsItForms,
    WhenDone,
}

impl Subject {
    /// Whether the two differ at most in how many strokes they have, and in how they are seen.
    pub fn is_of_same(&self, other: &Self) -> bool {
        self.run == other.run && self.only.as_ref().map(Arc::as_ptr) == other.only.as_ref().map(Arc::as_ptr)
    }

    /// Whether the two differ at most in how many strokes they have.
    pub fn lines_up_with(&self, other: &Self) -> bool {
        self.is_of_same(other) && self.viewport == other.viewport && self.pen_width == other.pen_width
    }
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.lines_up_with(other) && self.strokes == other.strokes
    }
}

pub fn rasterise(
    drawing: &Drawing,
    subject: &Subject,
    stages: &Mutex<Stages>,
    showing: Showing,
    task: &Task<(Subject, ColorImage)>,
) -> Option<(Subject, ColorImage)> {
    let Subject { viewport, pen_width, .. } = *subject;
    let start = lock(stages).latest_for(subject);
    let (mut done, mut pixmap) =
        start.map_or_else(|| (0, Pixmap::new(viewport.size, None)), |(strokes, pixmap)| (strokes, (*pixmap).clone()));
    let stage_count = (MAX_STAGE_BYTES / size_of_val(&*pixmap.pixels)).clamp(1, MAX_STAGES);
    let interval = (drawing.len() / stage_count).next_power_of_two().max(MIN_STAGE_STROKES);
    // A short job gets every core, since the user waits for it. A long one must not slow the frames.
    let cores = if drawing.len() <= MAX_HURRIED_STROKES { Cores::All } else { Cores::AllButOne };
    if cores != Cores::All {
        jobs::give_way();
    }
    let mut glimpsed = Instant::now();
    while done < subject.strokes {
        let end = ((done / interval + 1) * interval).min(subject.strokes);
        let scene = Scene {
            from: done,
            to: crate::drawing::Extent { marks: end, open_area: None },
            only: subject.only.as_deref(),
            ..Scene::whole(drawing, viewport, pen_width)
        };
        scene.paint(&mut pixmap, cores, &|| task.is_cancelled()).then_some(())?;
        done = end;
        if done.is_multiple_of(interval) && subject.only.is_none() {
            lock(stages).keep(subject, done, interval, &pixmap);
        }
        if showing == Showing::AsItForms && glimpsed.elapsed() > GLIMPSE_INTERVAL && done < subject.strokes {
            task.report((Subject { strokes: done, ..subject.clone() }, image(&pixmap)));
            glimpsed = Instant::now();
        }
    }
    Some((subject.clone(), image(&pixmap)))
}

impl Stages {
    fn latest_for(&self, subject: &Subject) -> Option<(usize, Arc<Pixmap>)> {
        self.of.as_ref().filter(|own| own.lines_up_with(subject))?;
        self.by_strokes.range(..=subject.strokes).next_back().map(|(&strokes, pixmap)| (strokes, Arc::clone(pixmap)))
    }

    fn keep(&mut self, subject: &Subject, strokes: usize, interval: usize, pixmap: &Pixmap) {
        let is_same = self.of.replace(subject.clone()).is_some_and(|own| own.lines_up_with(subject));
        self.by_strokes.retain(|strokes, _| is_same && strokes.is_multiple_of(interval));
        self.by_strokes.insert(strokes, Arc::new(pixmap.clone()));
    }
}

pub fn image(pixmap: &Pixmap) -> ColorImage {
    let pixels = pixmap
        .pixels
        .iter()
        .map(|&[red, green, blue, alpha]| Color32::from_rgba_premultiplied(red, green, blue, alpha));
    ColorImage::new(pixmap.size.map(|side| side as usize), pixels.collect())
}
