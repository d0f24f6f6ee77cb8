//! One layer of strokes on the canvas: painted directly while few are in view, and else from a worker's image.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::emath::TSTransform;
use egui::{Color32, ColorImage, Mesh, Painter, Rect, TextureHandle, TextureOptions};

use super::camera::Lens;
use super::pen::{self, Pen};
use super::rasteriser::{self, Showing, Stages, Subject};
use crate::app::jobs::{Job, Workers};
use crate::drawing::{Bounds, Drawing};

/// Up to this many strokes near the view, a mesh costs about as much as an image.
const MAX_DIRECT_STROKES: usize = 2500;

/// How long the view must hold still before its image is made again.
const SETTLING: Duration = Duration::from_millis(90);

/// A younger image of another run is left to finish, or a drawing would never follow a drag.
const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Ink {
    shown: Option<Picture>,
    /// The last image that had the whole drawing in it. It fills what a pan uncovers.
    overview: Option<Picture>,
    job: Option<(Subject, Job<(Subject, ColorImage)>)>,
    /// The last subject given to a worker that was left to finish.
    asked: Option<Subject>,
    last_move: Option<(Lens, Instant)>,
    pen: Option<Pen>,
    is_sharp: bool,
}

#[derive(Clone)]
struct Picture {
    subject: Subject,
    texture: TextureHandle,
    /// `None` for an image of the view.
    mesh: Option<(Arc<Mesh>, Lens)>,
}

/// What all layers share in a frame.
pub struct Easel<'a> {
    pub drawing: &'a Drawing,
    pub lens: Lens,
    pub stages: &'a Arc<Mutex<Stages>>,
    pub workers: &'a Workers,
}

impl Easel<'_> {
    /// Whether a frame has the time to go through those of `strokes` that are in view.
    pub fn has_few(&self, subject: &Subject, strokes: Range<usize>) -> bool {
        let area = subject.viewport.bounds(subject.pen_width);
        self.drawing.is_plain()
            && subject.pen_width <= pen::MAX_WIDTH
            && self.drawing.has_few_near(area, strokes, MAX_DIRECT_STROKES)
    }
}

impl Ink {
    /// Whether the last frame showed just what was asked for.
    pub fn is_sharp(&self) -> bool {
        self.is_sharp
    }

    pub fn is_blank(&self) -> bool {
        self.shown.is_none()
    }

    pub fn paint(&mut self, painter: &Painter, easel: &Easel<'_>, wanted: &Subject) {
        self.receive(painter.ctx(), easel.drawing);
        if self.last_move.is_none_or(|(lens, _)| lens.viewport != easel.lens.viewport) {
            self.last_move = Some((easel.lens, Instant::now()));
        }
        let is_current = |picture: &Picture| {
            picture.subject == *wanted && picture.mesh.as_ref().is_none_or(|(_, lens)| *lens == easel.lens)
        };
        self.is_sharp = self.shown.as_ref().is_some_and(is_current);
        let mut rest = None;
        if !self.is_sharp {
            if let Some((mesh, texture)) = self.mesh(painter, easel, wanted, 0..wanted.strokes) {
                self.shown = Some(Picture { subject: wanted.clone(), texture, mesh: Some((mesh.into(), easel.lens)) });
                (self.job, self.asked, self.is_sharp) = (None, None, true);
            } else {
                // As the timeline plays, the strokes since the last image are few.
                let so_far =
                    self.shown.as_ref().map(|shown| &shown.subject).filter(|so_far| so_far.lines_up_with(wanted));
                let missing = so_far.map(|so_far| so_far.strokes..wanted.strokes).filter(|missing| !missing.is_empty());
                rest = missing.and_then(|missing| self.mesh(painter, easel, wanted, missing));
                self.ask(easel, wanted);
            }
        }
        let Some(shown) = &self.shown else { return };
        let ink = easel.drawing.bounds().grown((wanted.pen_width + 4.0) / easel.lens.viewport.scale);
        let ink = if shown.subject.run == wanted.run { ink } else { easel.lens.viewport.bounds(0.0) };
        shown.paint(painter, &easel.lens, ink);
        if let Some(overview) = self
            .overview
            .as_ref()
            .filter(|overview| overview.subject.is_of_same(wanted) && overview.subject.strokes == wanted.strokes)
        {
            overview.paint_around(painter, &easel.lens, ink, shown.subject.viewport.bounds(0.0));
        }
        painter.extend(rest.map(|(mesh, _)| mesh.into()));
    }

    fn receive(&mut self, context: &egui::Context, drawing: &Drawing) {
        if let Some((subject, image)) = self.job.as_ref().and_then(|(_, job)| job.take()) {
            let (seen, ink) = (subject.viewport.bounds(0.0), drawing.bounds());
            let picture =
                Picture { subject, texture: context.load_texture("ink", image, TextureOptions::LINEAR), mesh: None };
            if seen.contains(ink.min) && seen.contains(ink.max) {
                self.overview = Some(picture.clone());
            }
            self.shown = Some(picture);
        }
        self.job.take_if(|(_, job)| job.is_spent());
    }

    /// `None` if these strokes are too many or too large to paint in a frame.
    fn mesh(
        &mut self,
        painter: &Painter,
        easel: &Easel<'_>,
        wanted: &Subject,
        strokes: Range<usize>,
    ) -> Option<(Mesh, TextureHandle)> {
        if !easel.has_few(wanted, strokes.clone()) {
            return None;
        }
        let near = easel.drawing.marks_near(wanted.viewport.bounds(wanted.pen_width), strokes);
        let strokes = near.filter(|(index, _)| wanted.only.as_ref().is_none_or(|only| only.contains(*index)));
        let pen = Pen::of_width(&mut self.pen, painter.ctx(), wanted.pen_width);
        let [width, height] = wanted.viewport.size.map(f64::from);
        Some((
            pen.mesh(strokes.filter_map(|(_, mark)| crate::drawing::Stroke::of(mark)), &easel.lens, width * height)?,
            pen.texture(),
        ))
    }

    fn ask(&mut self, easel: &Easel<'_>, wanted: &Subject) {
        let only_view_differs =
            |other: &Subject| other.is_of_same(wanted) && other.strokes == wanted.strokes && other != wanted;
        if let Some((subject, job)) = &self.job {
            let is_outdated = only_view_differs(subject) || (!subject.is_of_same(wanted) && job.age() > PATIENCE);
            if !is_outdated {
                return easel.workers.wake_after(PATIENCE);
            }
            (self.job, self.asked) = (None, None);
        }
        let shown = self.shown.as_ref().map(|shown| &shown.subject);
        let unsettled = self.last_move.and_then(|(_, moved)| SETTLING.checked_sub(moved.elapsed()));
        if let Some(left) = unsettled.filter(|_| shown.is_some_and(only_view_differs)) {
            return easel.workers.wake_after(left);
        }
        // Asked and still not there: its worker panicked, and would again.
        if self.asked.replace(wanted.clone()).as_ref() == Some(wanted) {
            return;
        }
        let showing =
            if shown.is_some_and(|shown| shown.is_of_same(wanted)) { Showing::WhenDone } else { Showing::AsItForms };
        let (drawing, subject, stages) = (easel.drawing.clone(), wanted.clone(), Arc::clone(easel.stages));
        let job = easel.workers.spawn(move |task| rasteriser::rasterise(&drawing, &subject, &stages, showing, task));
        self.job = Some((wanted.clone(), job));
    }
}

impl Picture {
    /// Moved and scaled to where `lens` shows its part of turtle space. Nothing is drawn outside `within`.
    fn paint(&self, painter: &Painter, lens: &Lens, within: Bounds) {
        /// Magnified more than this, a picture is only a smear.
        const MAX_MAGNIFICATION: f64 = 64.0;
        let own = self.subject.viewport;
        let area = overlap(overlap(own.bounds(0.0), lens.viewport.bounds(0.0)), within);
        if !(area.min.x < area.max.x && area.min.y < area.max.y) || lens.viewport.scale / own.scale > MAX_MAGNIFICATION
        {
            return;
        }
        match &self.mesh {
            Some((mesh, made_for)) if made_for == lens => drop(painter.add(Arc::clone(mesh))),
            Some((mesh, made_for)) => {
                let (mut mesh, scaling) = (Mesh::clone(mesh), (lens.zoom() / made_for.zoom()) as f32);
                let translation = lens.to_screen(area.min) - made_for.to_screen(area.min) * scaling;
                mesh.transform(TSTransform { scaling, translation });
                painter.add(mesh);
            }
            None => {
                let uv = |point| {
                    let pixel = own.project(point);
                    egui::pos2((pixel.x / f64::from(own.size[0])) as f32, (pixel.y / f64::from(own.size[1])) as f32)
                };
                let rect = Rect::from_min_max(lens.to_screen(area.min), lens.to_screen(area.max));
                painter.image(self.texture.id(), rect, Rect::from_min_max(uv(area.min), uv(area.max)), Color32::WHITE);
            }
        }
    }

    /// Paints the four strips of `within` that lie around `hole`.
    fn paint_around(&self, painter: &Painter, lens: &Lens, within: Bounds, hole: Bounds) {
        let mut strips = [within; 4];
        (strips[0].max.y, strips[1].min.y, strips[2].max.x, strips[3].min.x) =
            (hole.min.y, hole.max.y, hole.min.x, hole.max.x);
        for beside in &mut strips[2..] {
            (beside.min.y, beside.max.y) = (hole.min.y, hole.max.y);
        }
        strips.into_iter().for_each(|strip| self.paint(painter, lens, overlap(strip, within)));
    }
}

fn overlap(mut one: Bounds, other: Bounds) -> Bounds {
    (one.min.x, one.min.y) = (one.min.x.max(other.min.x), one.min.y.max(other.min.y));
    (one.max.x, one.max.y) = (one.max.x.min(other.max.x), one.max.y.min(other.max.y));
    one
}
