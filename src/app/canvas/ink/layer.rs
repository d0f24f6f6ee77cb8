//! Some marks of a drawing on the canvas: a mesh while they are few plain strokes, and else a worker's image.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::{Mesh, Painter};

use super::pen::MeshPen;
use super::rasteriser::{self, Raster, Snapshots, Subject};
use super::rendering::Rendering;
use crate::app::canvas::camera::Lens;
use crate::app::jobs::{Job, Workers};
use crate::app::runs::RunId;
use crate::drawing::{Bounds, Drawing, Projection, Viewport};

/// Up to this many strokes near the view, a mesh costs about as much as an image.
const MAX_MESH_STROKES: usize = 2500;

/// An image that takes no longer is made for every frame, and the frame waits for it.
/// While runs follow one another, a slower one is made at half the resolution.
const QUICK: Duration = Duration::from_millis(12);

/// No image is quick with more marks than this near the view.
const MAX_QUICK_MARKS: usize = 20_000;

/// The frame waits for a new run's image, unless the last one took longer than this.
const SLOW: Duration = Duration::from_millis(30);

/// How long the view must hold still before a slow image is made again.
const SETTLING: Duration = Duration::from_millis(90);

/// A younger image of another run is left to finish, or a drawing would never follow a drag.
const PATIENCE: Duration = Duration::from_millis(200);

/// What all layers share in a frame.
pub struct Surface<'a> {
    pub context: &'a egui::Context,
    pub lens: Lens,
    /// That of the automatic pen, in pixels.
    pub pen_width: f64,
    pub workers: &'a Workers,
}

#[derive(Default)]
pub struct Layer {
    shown: Option<Rendering>,
    /// The strokes that are wanted and came after those shown.
    newer: Option<Arc<Mesh>>,
    /// The last image that had the whole drawing in it. It fills what a pan uncovers.
    overview: Option<Rendering>,
    /// What the last frame wanted, and where that has ink.
    wanted: Option<(Subject, Bounds)>,
    job: Option<(Subject, Job<Raster>)>,
    /// The last subject given to a worker that was left to finish.
    asked: Option<Subject>,
    /// How long the last sharp image took.
    cost: Duration,
    /// When the view or the run last changed.
    last_change: Option<Instant>,
    /// When the last run came, and the one before it.
    runs_came: [Option<Instant>; 2],
    snapshots: Arc<Mutex<Snapshots>>,
}

impl Surface<'_> {
    /// All of a drawing, as it is seen here.
    pub fn subject(&self, run: RunId, drawing: &Drawing) -> Subject {
        let (viewport, pen_width) = (self.lens.viewport, self.pen_width);
        Subject { run, extent: drawing.extent(), last_share: 1.0, only: None, viewport, pen_width, finest_pen: 0.0 }
    }

    pub fn pen(&self) -> MeshPen {
        MeshPen::new(self.lens, self.pen_width)
    }
}

impl Layer {
    /// An empty layer for the same drawings, which builds on this one's work.
    pub fn sibling(&self) -> Self {
        Self { snapshots: Arc::clone(&self.snapshots), cost: self.cost, ..Self::default() }
    }

    /// Whether it shows just what was last asked for.
    pub fn is_sharp(&self) -> bool {
        self.wanted.as_ref().map(|(wanted, _)| wanted) == self.shown.as_ref().map(|shown| &shown.subject)
    }

    pub fn is_blank(&self) -> bool {
        self.shown.is_none()
    }

    /// The run that it shows, which may be an earlier one than it was asked for.
    pub fn run(&self) -> Option<RunId> {
        self.shown.as_ref().map(|shown| shown.subject.run)
    }

    /// Sees to it that `wanted` is shown, in this frame if there is time.
    pub fn update(&mut self, surface: &Surface<'_>, drawing: &Drawing, wanted: &Subject) {
        let ink = drawing.bounds().grown((wanted.pen_width + 4.0) / wanted.viewport.scale);
        let before = self.wanted.replace((wanted.clone(), ink));
        if before.as_ref().is_none_or(|(before, _)| before.run != wanted.run) {
            self.runs_came = [Some(Instant::now()), self.runs_came[0]];
        }
        if before.is_none_or(|(before, _)| (before.run, before.viewport) != (wanted.run, wanted.viewport)) {
            self.last_change = Some(Instant::now());
        }
        self.receive(surface, drawing);
        self.newer = None;
        if self.is_sharp() {
            return;
        }
        if let Some(mesh) = drawing.is_plain().then(|| mesh(surface, drawing, wanted, 0..wanted.extent.marks)).flatten()
        {
            self.shown = Some(Rendering::of_mesh(wanted.clone(), mesh, surface.lens));
            (self.job, self.asked) = (None, None);
            return;
        }
        self.ask(surface, drawing, wanted);
        // As the timeline plays, the strokes since the last image are few.
        let so_far = self.shown.as_ref().map(|shown| &shown.subject).filter(|so_far| so_far.lines_up_with(wanted));
        let newer = so_far.map(|so_far| so_far.extent.marks..wanted.whole_marks()).filter(|newer| !newer.is_empty());
        self.newer = newer.and_then(|newer| mesh(surface, drawing, wanted, newer)).map(Arc::new);
    }

    pub fn paint(&self, painter: &Painter, Surface { lens, .. }: &Surface<'_>, opacity: f32) {
        let (Some(shown), Some((wanted, ink))) = (&self.shown, &self.wanted) else { return };
        let mut painter = painter.clone();
        painter.multiply_opacity(opacity);
        let ink = if shown.subject.run == wanted.run { *ink } else { lens.viewport.bounds(0.0) };
        shown.paint(&painter, lens, ink);
        if let Some(overview) = self.overview.as_ref().filter(|overview| overview.subject.has_marks_of(wanted)) {
            overview.paint_around(&painter, lens, ink, shown.subject.viewport.bounds(0.0));
        }
        painter.extend(self.newer.clone().map(Into::into));
    }

    fn receive(&mut self, surface: &Surface<'_>, drawing: &Drawing) {
        if let Some(Raster { subject, image, cost }) = self.job.as_ref().and_then(|(_, job)| job.take()) {
            if let Some(cost) = cost {
                self.job = None;
                if subject.viewport.size == surface.lens.viewport.size {
                    self.cost = cost;
                }
            }
            let picture = Rendering::of_image(subject, image, surface.context);
            if picture.subject.viewport.bounds(0.0).holds(&drawing.bounds()) {
                self.overview = Some(picture.clone());
            }
            self.shown = Some(picture);
        }
        self.job.take_if(|(_, job)| job.is_spent());
    }

    fn ask(&mut self, surface: &Surface<'_>, drawing: &Drawing, wanted: &Subject) {
        if let Some((subject, job)) = &self.job {
            self.cost = self.cost.max(job.age());
            let has_moved = subject.has_marks_of(wanted) && subject != wanted && *subject != halved(wanted);
            let has_gone_back = subject.is_of_same(wanted) && wanted.extent.marks < subject.extent.marks / 2;
            if !has_moved && !has_gone_back && (subject.is_of_same(wanted) || job.age() < PATIENCE) {
                return surface.workers.wake_after(PATIENCE);
            }
            (self.job, self.asked) = (None, None);
        }
        let reach = Projection::new(wanted.viewport, wanted.pen_width).reach();
        let is_quick = self.cost < QUICK && drawing.has_few_near(reach, 0..wanted.extent.marks, MAX_QUICK_MARKS);
        let shown = self.shown.as_ref().map(|shown| &shown.subject);
        let unsettled = self.last_change.and_then(|changed| SETTLING.checked_sub(changed.elapsed()));
        if let Some(left) = unsettled.filter(|_| !is_quick && shown.is_some_and(|shown| shown.has_marks_of(wanted))) {
            return surface.workers.wake_after(left);
        }
        let is_new_run = shown.is_some_and(|shown| shown.run != wanted.run);
        let is_dragged = self.runs_came[1].is_some_and(|came| came.elapsed() < PATIENCE);
        let subject = if is_new_run && is_dragged && self.cost > QUICK { halved(wanted) } else { wanted.clone() };
        // Asked and still not there: its worker panicked, and would again.
        if self.asked.replace(subject.clone()).as_ref() == Some(&subject) {
            return;
        }
        // To show a drawing as it forms would only be a flicker where it, or one like it, is seen already.
        let first_glimpse = match shown {
            None => Some(Duration::from_millis(100)),
            Some(_) => is_new_run.then_some(Duration::from_millis(500)),
        };
        let (own_drawing, own_subject, snapshots) = (drawing.clone(), subject.clone(), Arc::clone(&self.snapshots));
        let job = surface.workers.spawn(move |task| {
            rasteriser::rasterise(&own_drawing, &own_subject, &snapshots, first_glimpse, task);
            None
        });
        if is_new_run && self.cost < SLOW {
            job.linger(SLOW);
        } else if is_quick {
            job.linger(QUICK);
        }
        self.job = Some((subject, job));
        self.receive(surface, drawing);
    }
}

/// The same view, with half as many pixels each way.
fn halved(subject: &Subject) -> Subject {
    let Viewport { center, scale, size } = subject.viewport;
    let viewport = Viewport { center, scale: scale / 2.0, size: size.map(|side| side.div_ceil(2)) };
    Subject { viewport, pen_width: subject.pen_width / 2.0, finest_pen: subject.finest_pen / 2.0, ..subject.clone() }
}

/// The strokes among `marks`, or `None` if they are too many or too large to paint in a frame.
fn mesh(surface: &Surface<'_>, drawing: &Drawing, wanted: &Subject, marks: Range<usize>) -> Option<Mesh> {
    let reach = Projection::new(wanted.viewport, wanted.pen_width).reach();
    if wanted.last_share < 1.0 || !drawing.has_few_near(reach, marks.clone(), MAX_MESH_STROKES) {
        return None;
    }
    let mut pen = MeshPen::new(surface.lens, wanted.pen_width);
    for (number, mark) in drawing.marks_near(reach, marks) {
        if mark.shape.is_stroke() && wanted.only.as_ref().is_none_or(|only| only.contains(number)) {
            pen.can_draw(&mark).then(|| pen.add(&mark))?;
        }
    }
    let [width, height] = wanted.viewport.size.map(f64::from);
    (pen.pixels() <= width * height).then(|| pen.into_mesh(surface.context))
}
