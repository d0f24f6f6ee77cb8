//! From the picture to the code and back: the mark under the pointer, and the marks of a command.

use std::sync::Arc;

use egui::{Color32, Painter, Pos2};

use super::ink::Surface;
use crate::app::jobs::{self, Job, Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, Extent, MarkSet, Paint, PenWidth, Point, Projection, Style, Viewport};
use crate::source::Span;

/// How near to a mark the pointer must be, in points.
const REACH: f64 = 5.0;

const GLOW: Color32 = Color32::from_rgba_premultiplied(0xbf, 0x84, 0x17, 0xbf);

/// The widths of the glow, in points: around a stroke, and along the edge of anything else.
const STROKE_GLOW: f64 = 5.0;
const EDGE_GLOW: f64 = 2.5;

/// A stroke that is wider than this many points glows only along its middle.
const BROAD_STROKE: f64 = 16.0;

/// Bounds the glow of a mark with a very long outline, in lines and in pixels.
const MAX_GLOW_LINES: usize = 10_000;
const MAX_GLOW_LENGTH: f64 = 200_000.0;

#[derive(Default)]
pub struct Links {
    hovered: Query<PointerQuery, Option<Hovered>>,
    clicked: Option<Job<Pick>>,
    lit: Query<(RunId, u64, Span), Arc<MarkSet>>,
}

/// The mark under the pointer.
pub struct Hovered {
    pub origin: u32,
    /// The middle of a stroke or the edge of anything else, in pixels.
    lines: Vec<[Point; 2]>,
    /// That of a stroke, in pixels.
    width: Option<f64>,
}

/// A mark that was clicked.
pub struct Pick {
    pub run: RunId,
    pub origin: u32,
    pub step: u64,
}

#[derive(Clone, PartialEq)]
pub struct PointerQuery {
    run: RunId,
    viewport: Viewport,
    pixel: Point,
    reach: f64,
    pen_width: f64,
    /// The marks that are drawn in full. Those come before the faint ones.
    drawn: Extent,
}

impl PointerQuery {
    pub fn new(run: RunId, Surface { lens, pen_width, .. }: &Surface<'_>, pointer: Pos2, drawn: Extent) -> Self {
        let (pixel, reach) = (lens.pixel(pointer), REACH * lens.density);
        Self { run, viewport: lens.viewport, pixel, reach, pen_width: *pen_width, drawn }
    }

    fn hit(&self, drawing: &Drawing) -> Option<usize> {
        let near = Projection::new(self.viewport, self.pen_width).around(self.pixel, self.reach);
        let among = |marks, is_drawn: bool| {
            near.pick(
                drawing.marks_near(near.reach(), marks).filter(|(number, _)| self.drawn.shows(*number) == is_drawn),
            )
        };
        let first_faint = self.drawn.open_area.unwrap_or(self.drawn.marks);
        among(0..self.drawn.marks, true).or_else(|| among(first_faint..drawing.len(), false))
    }

    fn hovered(&self, drawing: &Drawing) -> Option<Hovered> {
        let (mut mark, projection) =
            (drawing.mark(self.hit(drawing)?)?, Projection::new(self.viewport, self.pen_width));
        let width = mark.shape.is_stroke().then(|| match projection.paint(&mark) {
            Some(Paint::Stroke(width)) => width,
            _ => f64::INFINITY,
        });
        mark.style = Style { width: PenWidth::Units(1.0 / self.viewport.scale), ..mark.style };
        let (mut lines, mut length) = (Vec::<[Point; 2]>::new(), 0.0);
        projection.lines(&mark, |[from, to]| {
            length += from.distance(to);
            let has_room = lines.len() < MAX_GLOW_LINES && length < MAX_GLOW_LENGTH;
            match lines.last_mut() {
                Some([start, end]) if *end == from && start.distance(to) < 1.5 => *end = to,
                _ if has_room => lines.push([from, to]),
                _ => {}
            }
        });
        Some(Hovered { origin: mark.origin, lines, width })
    }
}

impl Hovered {
    pub fn paint(&self, painter: &Painter, surface: &Surface<'_>) {
        let (mut pen, point) = (surface.pen(), surface.lens.density);
        let width = self.width.map_or(EDGE_GLOW * point, |width| {
            STROKE_GLOW * point + if width <= BROAD_STROKE * point { width } else { 0.0 }
        });
        for &ends in &self.lines {
            pen.add_line(ends, width, GLOW);
        }
        painter.add(pen.into_mesh(painter.ctx()));
    }
}

impl Links {
    pub fn hovered(&mut self, progress: &Progress, query: PointerQuery, workers: &Workers) -> Option<&Hovered> {
        self.hovered.ask(workers, query.clone(), || {
            let (drawing, query) = (progress.drawing.clone(), query.clone());
            move |_: IsCancelled<'_>| Some(query.hovered(&drawing))
        });
        let (asked, hovered) = self.hovered.latest()?;
        hovered.as_ref().filter(|_| asked.run == query.run && asked.viewport == query.viewport)
    }

    pub fn click(&mut self, progress: &Arc<Progress>, query: PointerQuery, workers: &Workers) {
        let progress = Arc::clone(progress);
        self.clicked = Some(workers.spawn(move |task| {
            let index = query.hit(&progress.drawing)?;
            let step = progress.replay.step_of_mark(index, &|| task.is_cancelled())?;
            Some(Pick { run: query.run, origin: progress.drawing.mark(index)?.origin, step })
        }));
    }

    pub fn take_pick(&mut self) -> Option<Pick> {
        jobs::poll(&mut self.clicked)
    }

    /// The marks that some code drew, or led to. Until they are known, it is those that were lit before.
    pub fn lit(&mut self, progress: &Arc<Progress>, code: Span, workers: &Workers) -> Option<Arc<MarkSet>> {
        self.lit.ask(workers, (progress.run, progress.steps(), code), || {
            let progress = Arc::clone(progress);
            move |is_cancelled: IsCancelled<'_>| {
                let chosen = progress.origins.choose(|span| code.holds(span));
                let mut lit = MarkSet::default();
                for (index, mark) in progress.drawing.marks().enumerate() {
                    if index.is_multiple_of(1 << 16) && is_cancelled() {
                        return None;
                    }
                    if chosen[mark.origin as usize] {
                        lit.insert(index);
                    }
                }
                Some(Arc::new(lit))
            }
        });
        let (_, marks) = self.lit.latest().filter(|((run, ..), marks)| *run == progress.run && !marks.is_empty())?;
        Some(Arc::clone(marks))
    }

    pub fn light_nothing(&mut self) {
        self.lit = Query::default();
    }
}
