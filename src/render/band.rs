//! Paints a scene's marks, in order, on some rows of its picture.

use std::ops::Range;

use vello_common::fearless_simd::Level;

use super::Scene;
use super::fill::Filler;
use super::ink::WetInk;
use super::pixmap::blend_all;
use crate::drawing::{Bounds, Mark, Paint, Point, Projection, Rgb, Shape, Style};

/// A joined stroke that ends this close to where the last one traced began is traced with it, in pixels.
const MERGE_DISTANCE: f64 = 0.25;

/// Up to this radius in pixels, a dot is quicker as a stroke of no length.
const SMALL_DOT: f64 = 6.0;

/// From this radius in pixels, it pays to leave out the round ends of the strokes along a smooth curve.
const BROAD_PEN: f64 = 0.75;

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
    is_cancelled: &'a dyn Fn() -> bool,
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

impl<'a> Band<'a> {
    pub fn new(
        scene: &'a Scene<'a>,
        projection: Projection,
        rows: Range<u32>,
        pixels: &'a mut [[u8; 4]],
        tools: &'a mut Tools,
        is_cancelled: &'a dyn Fn() -> bool,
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
            for (index, mut mark) in leaf {
                self.work += 1;
                if self.work > WORK_BETWEEN_CHECKS {
                    self.work = 0;
                    if (self.is_cancelled)() {
                        break 'leaves;
                    }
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
    fn draw(&mut self, mark: &Mark<'_>, path: Option<usize>) {
        let (Some(paint), viewport, color) = (self.projection.paint(mark), &self.scene.viewport, mark.style.color)
        else {
            return;
        };
        if path != self.path {
            self.lay_ink();
            (self.path, self.opacity, self.flood) = (path, mark.style.opacity, None);
        }
        self.flood.take_if(|flood| *flood != mark.style || !mark.shape.is_stroke());
        if self.flood.is_some() {
            return;
        }
        let paint =
            if let Paint::Stroke(width) = paint { Paint::Stroke(width.max(self.scene.finest_pen)) } else { paint };
        match (paint, mark.shape) {
            (Paint::Stroke(width), Shape::Line([from, to])) => {
                if let Some(ends) = self.inked_by(width).clip(from, to) {
                    self.add_line(ends.map(|end| viewport.project(end)), width / 2.0, color);
                }
            }
            (Paint::Stroke(width), _) => {
                { self.projection }.lines(mark, |ends| self.add_line(ends, width / 2.0, color))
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

    #[inline]
    fn add_line(&mut self, [from, to]: [Point; 2], radius: f64, color: Rgb) {
        let mut is_smooth = false;
        if let Some(last) = &mut self.pending
            && (last.ends[1], last.radius, last.color) == (from, radius, color)
        {
            let start = last.ends[0];
            let is_near = |point: Point| (point.x - start.x).abs().max((point.y - start.y).abs()) < MERGE_DISTANCE;
            if is_near(to) && is_near(from) {
                last.ends[1] = to;
                return;
            }
            is_smooth = radius >= BROAD_PEN && super::coverage::is_smooth([start, from, to], radius);
        }
        let line = Line { ends: [from, to], radius, color, follows_smoothly: is_smooth };
        if let Some(last) = self.pending.replace(line) {
            self.trace(last, !(last.follows_smoothly && is_smooth));
        }
    }

    #[inline]
    fn trace(&mut self, Line { ends, radius, color, .. }: Line, is_capped: bool) {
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

    fn lay_ink(&mut self) {
        if let Some(last) = self.pending.take() {
            self.trace(last, true);
        }
        self.tools.ink.lay(self.pixels, self.opacity);
    }
}
