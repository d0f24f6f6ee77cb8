//! The worker that turns marks into an image of the view.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::{Color32, ColorImage};

use crate::app::jobs::{self, Task, lock};
use crate::app::runs::RunId;
use crate::drawing::{Drawing, Extent, MarkSet, Viewport};
use crate::render::{Cores, Pixmap, Scene};

/// Bounds the memory of the snapshots.
const MAX_SNAPSHOTS: usize = 32;
const MAX_SNAPSHOT_BYTES: usize = 96 << 20;

/// The fewest marks from one snapshot to the next: plain strokes, and marks of any kind.
const MIN_STROKES_BETWEEN: usize = 1 << 17;
const MIN_MARKS_BETWEEN: usize = 1 << 14;

const MAX_HURRIED_MARKS: usize = 1 << 18;

/// Less work than this is done again more quickly than it is copied.
const WORTH_KEEPING: Duration = Duration::from_millis(5);

/// Between two glimpses of a picture that is slow to make.
const GLIMPSE_INTERVAL: Duration = Duration::from_millis(100);

/// Some marks of a run, seen in some way. The fields are as in [`Scene`].
#[derive(Clone, Debug)]
pub struct Subject {
    pub run: RunId,
    pub extent: Extent,
    pub last_share: f64,
    pub only: Option<Arc<MarkSet>>,
    pub viewport: Viewport,
    pub pen_width: f64,
    pub finest_pen: f64,
}

pub struct Raster {
    pub subject: Subject,
    pub image: ColorImage,
    /// How long it took, or `None` for a glimpse of one that is under way.
    pub cost: Option<Duration>,
}

/// Pictures of the last view at several stages of the drawing, so that the timeline never starts from a blank.
#[derive(Default)]
pub struct Snapshots {
    of: Option<Subject>,
    /// By the multiple of the interval at which each was taken.
    regular: Vec<(usize, Snapshot)>,
    /// Where the last work ended, which is where a playing timeline goes on.
    latest: Option<Snapshot>,
}

/// It never ends inside a translucent path.
#[derive(Clone)]
struct Snapshot {
    extent: Extent,
    pixmap: Arc<Pixmap>,
}

impl Subject {
    /// Whether the two differ at most in how many marks they have, and in how they are seen.
    pub fn is_of_same(&self, other: &Self) -> bool {
        self.run == other.run && self.only.as_ref().map(Arc::as_ptr) == other.only.as_ref().map(Arc::as_ptr)
    }

    /// Whether the two differ at most in how they are seen.
    pub fn has_marks_of(&self, other: &Self) -> bool {
        self.is_of_same(other) && self.extent == other.extent && self.last_share == other.last_share
    }

    /// Whether the two differ at most in how many marks they have.
    pub fn lines_up_with(&self, other: &Self) -> bool {
        self.is_of_same(other)
            && self.viewport == other.viewport
            && (self.pen_width, self.finest_pen) == (other.pen_width, other.finest_pen)
    }

    /// How many marks it has from their start to their end.
    pub fn whole_marks(&self) -> usize {
        self.extent.marks - usize::from(self.last_share < 1.0)
    }

    /// What it shows of its first marks.
    fn up_to(&self, marks: usize) -> Extent {
        Extent { marks, open_area: self.extent.open_area.filter(|&area| area < marks) }
    }
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.lines_up_with(other) && self.has_marks_of(other)
    }
}

/// Reports the image unless it is cancelled, and glimpses of it once `first_glimpse` has passed.
pub fn rasterise(
    drawing: &Drawing,
    subject: &Subject,
    snapshots: &Mutex<Snapshots>,
    first_glimpse: Option<Duration>,
    task: &Task<Raster>,
) -> Option<()> {
    let (started, size) = (Instant::now(), subject.viewport.size);
    let start = lock(snapshots).latest_for(subject);
    let (mut done, mut pixmap) =
        start.map_or_else(|| (0, Pixmap::new(size, None)), |start| (start.extent.marks, (*start.pixmap).clone()));
    let count = (MAX_SNAPSHOT_BYTES / size_of_val(&*pixmap.pixels)).clamp(1, MAX_SNAPSHOTS);
    let least = if drawing.is_plain() { MIN_STROKES_BETWEEN } else { MIN_MARKS_BETWEEN };
    let interval = (drawing.len() / count).next_power_of_two().max(least);
    // A short job gets every core, since the user waits for it. A long one must not slow the frames.
    let cores = if drawing.len() <= MAX_HURRIED_MARKS { Cores::All } else { Cores::AllButOne };
    if cores != Cores::All {
        jobs::give_way();
    }
    let paint = |pixmap: &mut Pixmap, from: usize, to: Extent, last_share: f64| {
        let whole = Scene::whole(drawing, subject.viewport, subject.pen_width);
        let scene =
            Scene { from, to, last_share, only: subject.only.as_deref(), finest_pen: subject.finest_pen, ..whole };
        (from == to.marks || scene.paint(pixmap, cores, &|| task.is_cancelled())).then_some(())
    };
    let (mut next_glimpse, last) = (first_glimpse, subject.whole_marks());
    for stop in (done / interval + 1..).map(|count| count * interval).take_while(|&stop| stop < last).chain([last]) {
        let extent = subject.up_to(drawing.settled(Extent { marks: stop, open_area: None }));
        if extent.marks <= done {
            continue;
        }
        paint(&mut pixmap, std::mem::replace(&mut done, extent.marks), extent, 1.0)?;
        let may_go_on = last < drawing.len() && started.elapsed() > WORTH_KEEPING;
        if subject.only.is_none() && (stop < last || may_go_on) {
            let snapshot = Snapshot { extent, pixmap: Arc::new(pixmap.clone()) };
            lock(snapshots).keep(subject, snapshot, (stop < last).then_some(stop), interval);
        }
        if stop < last && next_glimpse.is_some_and(|due| started.elapsed() > due) {
            let subject = Subject { extent, last_share: 1.0, ..subject.clone() };
            task.report(Raster { subject, image: image(&pixmap), cost: None });
            next_glimpse = Some(started.elapsed() + GLIMPSE_INTERVAL);
        }
    }
    paint(&mut pixmap, done, subject.extent, subject.last_share)?;
    task.report(Raster { subject: subject.clone(), image: image(&pixmap), cost: Some(started.elapsed()) });
    Some(())
}

impl Snapshots {
    fn latest_for(&self, subject: &Subject) -> Option<Snapshot> {
        self.of.as_ref().filter(|own| own.lines_up_with(subject))?;
        let leads_to_it = |Snapshot { extent, .. }: &&Snapshot| {
            extent.marks <= subject.whole_marks() && *extent == subject.up_to(extent.marks)
        };
        let all = self.regular.iter().map(|(_, snapshot)| snapshot).chain(&self.latest);
        all.filter(leads_to_it).max_by_key(|snapshot| snapshot.extent.marks).cloned()
    }

    fn keep(&mut self, subject: &Subject, snapshot: Snapshot, stop: Option<usize>, interval: usize) {
        if !self.of.as_ref().is_some_and(|own| own.lines_up_with(subject)) {
            *self = Self { of: Some(subject.clone()), ..Self::default() };
        }
        let Some(stop) = stop else { return self.latest = Some(snapshot) };
        self.regular.retain(|&(other, _)| other != stop && other.is_multiple_of(interval));
        self.regular.push((stop, snapshot));
    }
}

pub fn image(pixmap: &Pixmap) -> ColorImage {
    let pixels = pixmap
        .pixels
        .iter()
        .map(|&[red, green, blue, alpha]| Color32::from_rgba_premultiplied(red, green, blue, alpha));
    ColorImage::new(pixmap.size.map(|side| side as usize), pixels.collect())
}
