//! Paints a scene's marks, in order, on some rows of its picture.

use std::ops::Range;

use vello_common::fearless_simd::Level;

use super::Scene;
use super::coverage::is_smooth;
use super::fill::Filler;
use super::fine::FINE_RADIUS;
use super::ink::WetInk;
use super::pixmap::blend_all;
use crate::cancellation::IsCancelled;
use crate::drawing::{Bounds, Mark, NumberedMarks, Paint, Point, Projection, Rgb, Shape, Style};

/// A joined stroke that ends this close to where the last one traced began is traced with it, in pixels.
const MERGE_DISTANCE: f64 = 0.25;

/// Up to this radius in pixels, a dot is quicker as a stroke of no length.
const SMALL_DOT: f64 = 6.0;

/// From this radius in pixels, an opaque stroke is quicker to fill as an area.
const HUGE_PEN: f64 = 24.0;

/// How many marks and pixels pass between two looks at the request to cancel.
const WORK_BETWEEN_CHECKS: usize = 50_000;

/// What a thread keeps from band to band.
pub struct Tools {
    ink: WetInk,
    filler: Filler,
}

impl Default for Tools {
    fn default() -> Self {
        let level = Level::try_detect().unwrap_or(Level::baseline());
        Self { ink: WetInk::new(level), filler: Filler::new(level) }
    }
}

pub struct Band<'a> {
    scene: &'a Scene<'a>,
    projection: Projection,
    rows: Range<u32>,
    pixels: &'a mut [[u8; 4]],
    tools: &'a mut Tools,
    is_cancelled: IsCancelled<'a>,
    /// The opacity of the wet ink.
    opacity: f32,
    /// The first mark of the path that the wet ink is of, if that is translucent.
    path: Option<usize>,
    /// The last line, which is traced once the next is known.
    pending: Option<Line>,
    /// The last stroke's width, and where such a stroke can be seen.
    pen: (f64, Bounds),
    /// That of a stroke that has just covered every pixel. Others like it would change nothing.
    flood: Option<Style>,
    /// Marks and pixels gone through since the last check.
    work: usize,
}

/// In pixels.
#[derive(Clone, Copy)]
struct Line {
    ends: [Point; 2],
    radius: f64,
    color: Rgb,
    /// Whether it goes on smoothly from the line before.
    follows_smoothly: bool,
}

#[inline(always)]
fn is_near(start: Point, point: Point) -> bool {
    ((point.x - start.x).abs() < MERGE_DISTANCE) & ((point.y - start.y).abs() < MERGE_DISTANCE)
}

impl<'a> Band<'a> {
    pub fn new(
        scene: &'a Scene<'a>,
        projection: Projection,
        rows: Range<u32>,
        pixels: &'a mut [[u8; 4]],
        tools: &'a mut Tools,
        is_cancelled: IsCancelled<'a>,
    ) -> Self {
        tools.ink.move_to(scene.viewport.size[0], rows.clone());
        let (projection, pen) = (projection.of_rows(rows.clone()), (0.0, Bounds::EMPTY));
        let (path, pending, flood) = (None, None, None);
        Self { scene, projection, rows, pixels, tools, is_cancelled, opacity: 1.0, path, pending, pen, flood, work: 0 }
    }

    pub fn paint(mut self) {
        let Scene { drawing, from, to, last_share, only, .. } = *self.scene;
        // The last translucent mark that was met, and the start of its path.
        let (mut last, mut path) = (None, 0);
        'leaves: for leaf in drawing.leaves_near(self.projection.reach(), from..to.marks) {
            if self.gives_up() {
                break;
            }
            let is_whole = only.is_none() && (last_share >= 1.0 || leaf.numbers.end < to.marks);
            if is_whole && self.draw_fine_lines(&leaf).is_some() {
                continue;
            }
            for (index, mut mark) in leaf {
                self.work += 1;
                if self.gives_up() {
                    break 'leaves;
                }
                let is_translucent = !mark.style.is_opaque();
                if is_translucent {
                    if !mark.joined {
                        path = index;
                    } else if last != index.checked_sub(1) {
                        path = drawing.path_start(index);
                    }
                    last = Some(index);
                }
                if index + 1 == to.marks && last_share < 1.0 {
                    mark.shape = mark.shape.part(0.0..last_share);
                }
                if to.open_area != Some(index) && only.is_none_or(|only| only.contains(index)) {
                    self.draw(&mark, is_translucent.then_some(path));
                }
            }
        }
        self.lay_ink();
    }

    #[inline(always)]
    fn gives_up(&mut self) -> bool {
        self.work > WORK_BETWEEN_CHECKS && {
            self.work = 0;
            (self.is_cancelled)()
        }
    }

    /// The loop for dense drawings, which keeps its state in registers. `None` unless the marks are all fine lines.
    #[inline(never)]
    fn draw_fine_lines(&mut self, marks: &NumberedMarks<'_>) -> Option<()> {
        let (width, lines) = marks.opaque_lines()?;
        let width = Some(self.projection.pixels_of(width)).filter(|&width| width > 0.0)?.max(self.scene.finest_pen);
        let radius = Some(width / 2.0).filter(|&radius| radius <= FINE_RADIUS)?;
        self.enter_path(None, 1.0);
        self.trace_pending();
        let (seen, viewport, ink) = (*self.inked_by(width), self.scene.viewport, &mut self.tools.ink);
        let (mut pending, mut work): (Option<([Point; 2], Rgb)>, _) = (None, marks.numbers.len());
        for ([from, to], color) in lines {
            let Some([from, to]) = seen.clip(from, to) else { continue };
            let (from, to) = (viewport.project(from), viewport.project(to));
            pending = match pending {
                Some(([start, end], same))
                    if is_near(start, to) && is_near(start, from) && (end, same) == (from, color) =>
                {
                    Some(([start, to], color))
                }
                Some((ends, last_color)) => {
                    work += ink.fine_stroke(ends, radius, last_color);
                    Some(([from, to], color))
                }
                None => Some(([from, to], color)),
            };
        }
        if let Some((ends, color)) = pending {
            work += ink.fine_stroke(ends, radius, color);
        }
        (self.work, self.flood) = (self.work + work, None);
        Some(())
    }

    #[inline(always)]
    fn enter_path(&mut self, path: Option<usize>, opacity: f32) {
        if path != self.path {
            self.lay_ink();
            (self.path, self.opacity, self.flood) = (path, opacity, None);
        }
    }

    #[inline(always)]
    fn draw(&mut self, mark: &Mark<'_>, path: Option<usize>) {
        let (Some(paint), viewport, color) = (self.projection.paint(mark), &self.scene.viewport, mark.style.color)
        else {
            return;
        };
        self.enter_path(path, mark.style.opacity);
        self.flood.take_if(|flood| *flood != mark.style || !mark.shape.is_stroke());
        if self.flood.is_some() {
            return;
        }
        let paint =
            if let Paint::Stroke(width) = paint { Paint::Stroke(width.max(self.scene.finest_pen)) } else { paint };
        match (paint, mark.shape) {
            (Paint::Stroke(width), Shape::Line([from, to])) => {
                if let Some([from, to]) = self.inked_by(width).clip(from, to) {
                    self.add_line([viewport.project(from), viewport.project(to)], width / 2.0, color);
                }
            }
            (Paint::Stroke(width), _) => {
                { self.projection }.lines(mark, |ends| self.add_line(ends, width / 2.0, color));
            }
            (Paint::Fill, Shape::Dot { center, radius }) if radius * viewport.scale <= SMALL_DOT => {
                let radius = radius * viewport.scale;
                if radius > 0.0 && self.inked_by(2.0 * SMALL_DOT).contains(center) {
                    self.add_line([viewport.project(center); 2], radius, color);
                }
            }
            (Paint::Fill, Shape::Area(area)) if !self.inked_by(2.0 * SMALL_DOT).touches(&area.bounds()) => {}
            (Paint::Fill, _) => self.fill(mark),
        }
    }

    #[inline]
    fn inked_by(&mut self, width: f64) -> &Bounds {
        if self.pen.0 != width {
            self.pen = (width, self.projection.inked_by(width));
        }
        &self.pen.1
    }

    #[inline(always)]
    fn add_line(&mut self, [from, to]: [Point; 2], radius: f64, color: Rgb) {
        let mut follows_smoothly = false;
        if let Some(last) = &mut self.pending
            && (last.ends[1], last.radius, last.color) == (from, radius, color)
        {
            let start = last.ends[0];
            if is_near(start, to) && is_near(start, from) {
                last.ends[1] = to;
                return;
            }
            follows_smoothly = radius > FINE_RADIUS && is_smooth([start, from, to], radius);
        }
        let line = Line { ends: [from, to], radius, color, follows_smoothly };
        if let Some(last) = self.pending.replace(line) {
            self.trace(last, !(last.follows_smoothly && follows_smoothly));
        }
    }

    #[inline(always)]
    fn trace(&mut self, Line { ends, radius, color, .. }: Line, is_capped: bool) {
        if radius <= FINE_RADIUS {
            self.work += self.tools.ink.fine_stroke(ends, radius, color);
        } else {
            self.trace_broad(ends, radius, color, is_capped);
        }
    }

    #[inline(never)]
    fn trace_broad(&mut self, ends: [Point; 2], radius: f64, color: Rgb, is_capped: bool) {
        if is_capped && radius > HUGE_PEN && self.path.is_none() {
            self.tools.ink.lay(self.pixels, self.opacity);
            self.tools.filler.add_stroke(ends, radius);
            self.fill_outline(color, 1.0, false);
        } else {
            self.work += self.tools.ink.stroke(ends, radius, is_capped, color);
        }
    }

    fn fill(&mut self, mark: &Mark<'_>) {
        // The very wide strokes of a translucent path must unite like any others.
        let stays_wet = mark.shape.is_stroke() && self.path.is_some();
        if !stays_wet {
            self.lay_ink();
        }
        self.projection.flat_outline(mark, |element| {
            self.work += 10;
            self.tools.filler.add(element);
        });
        let covered = self.fill_outline(mark.style.color, mark.style.opacity, stays_wet);
        self.flood = (mark.shape.is_stroke() && covered == self.pixels.len()).then_some(mark.style);
    }

    /// Paints what the filler holds, and gives about how many pixels that covers fully: never too many.
    fn fill_outline(&mut self, color: Rgb, opacity: f32, stays_wet: bool) -> usize {
        let Tools { ink, filler } = &mut *self.tools;
        let (strength, mut covered) = ((opacity * 256.0 + 0.5) as u16, 0);
        filler.fill(
            self.scene.viewport.size[0],
            self.rows.clone(),
            self.is_cancelled,
            #[inline(always)]
            |span, alphas| {
                covered += if alphas == [u8::MAX; 4] { span.len() } else { 0 };
                if stays_wet {
                    ink.span(span, alphas, color);
                } else {
                    blend_all(
                        &mut self.pixels[span],
                        color,
                        alphas.map(|alpha| ((u16::from(alpha) * strength + 128) >> 8) as u8),
                    );
                }
            },
        );
        self.work += covered / 4;
        covered
    }

    fn trace_pending(&mut self) {
        if let Some(last) = self.pending.take() {
            self.trace(last, true);
        }
    }

    fn lay_ink(&mut self) {
        self.trace_pending();
        self.tools.ink.lay(self.pixels, self.opacity);
    }
}
