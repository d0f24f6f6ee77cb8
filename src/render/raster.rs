//! Strokes to pixels on the CPU, in horizontal bands that the cores share.

use std::num::NonZero;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::Pixmap;
use super::coverage::{self, REACH, SAMPLES};
use crate::drawing::{Bounds, Drawing, Point, Rgb, StrokeSet, Viewport};

/// What to rasterise.
#[derive(Clone, Debug)]
pub struct Scene<'a> {
    pub drawing: &'a Drawing,
    /// Which strokes, by number.
    pub strokes: Range<usize>,
    /// Leaves out the strokes that are not in this set.
    pub only: Option<&'a StrokeSet>,
    pub viewport: Viewport,
    /// In pixels.
    pub pen_width: f64,
}

/// How much of the machine to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cores {
    All,
    /// Leaves one to the window.
    AllButOne,
}

/// Bounds the working memory of a thread, whatever the picture's size.
const MAX_BAND_PIXELS: usize = 1 << 22;

/// A joined stroke that ends this close to where the last one traced began is traced with it, in pixels.
const MERGE_DISTANCE: f64 = 0.25;

/// How many strokes and pixels pass between two looks at the request to cancel.
const WORK_BETWEEN_CHECKS: usize = 100_000;

impl<'a> Scene<'a> {
    /// Every stroke of `drawing`.
    pub fn whole(drawing: &'a Drawing, viewport: Viewport, pen_width: f64) -> Self {
        Self { drawing, strokes: 0..drawing.len(), only: None, viewport, pen_width }
    }

    /// Draws over what `pixmap` holds; its size must be the viewport's. False if `is_cancelled` cut the work short.
    pub fn paint(&self, pixmap: &mut Pixmap, cores: Cores, is_cancelled: &(dyn Fn() -> bool + Sync)) -> bool {
        let [width, height] = pixmap.size.map(|side| (side as usize).max(1));
        let available = std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = (available - usize::from(cores == Cores::AllButOne)).max(1);
        // Several bands a thread even out the load, but each band goes through the index again.
        let bands = if threads == 1 { 1 } else { threads * 4 };
        let rows = height.div_ceil(bands).min(MAX_BAND_PIXELS / width).max(1);
        let queue = Mutex::new(pixmap.pixels.chunks_mut(rows * width).enumerate());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            let mut cells = Vec::new();
            while let Some((number, pixels)) = next().filter(|_| !is_cancelled()) {
                let rows = (number * rows) as u32..(number * rows + pixels.len() / width) as u32;
                cells.clear();
                cells.resize(pixels.len(), Cell::default());
                self.trace(Band { cells: &mut cells, width: width as u32, rows, work: 0 }, is_cancelled);
                pixels.iter_mut().zip(&cells).for_each(|(pixel, cell)| cell.lay_over(pixel));
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If the system has no thread to give, this one does the work alone.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        !is_cancelled()
    }

    fn trace(&self, mut band: Band<'_>, is_cancelled: &dyn Fn() -> bool) {
        let (radius, viewport) = (self.pen_width / 2.0, &self.viewport);
        let margin = radius + REACH + 1.0;
        let area = Bounds {
            min: viewport.unproject(Point::new(-margin, f64::from(band.rows.start) - margin)),
            max: viewport.unproject(Point::new(f64::from(band.width) + margin, f64::from(band.rows.end) + margin)),
        };
        let mut pending: Option<([Point; 2], Rgb)> = None;
        let _ = self.drawing.strokes_near(area, self.strokes.clone()).try_for_each(|(index, stroke)| {
            band.work += 1;
            if band.work > WORK_BETWEEN_CHECKS {
                band.work = 0;
                (!is_cancelled()).then_some(())?;
            }
            let wanted = self.only.is_none_or(|only| only.contains(index));
            let Some(ends) = area.clip(stroke.from, stroke.to).filter(|_| wanted) else { return Some(()) };
            let [from, to] = ends.map(|end| viewport.project(end));
            let is_near = |a: Point, b: Point| (a.x - b.x).abs().max((a.y - b.y).abs()) < MERGE_DISTANCE;
            match &mut pending {
                Some(([start, end], color))
                    if *end == from && *color == stroke.color && is_near(*start, to) && is_near(*start, from) =>
                {
                    *end = to
                }
                _ => band.draw(pending.replace(([from, to], stroke.color)), radius),
            }
            Some(())
        });
        band.draw(pending, radius);
    }
}

struct Band<'a> {
    cells: &'a mut [Cell],
    width: u32,
    rows: Range<u32>,
    /// Strokes and pixels gone through since the last check.
    work: usize,
}

impl Band<'_> {
    fn draw(&mut self, line: Option<([Point; 2], Rgb)>, radius: f64) {
        let Some((ends, color)) = line else { return };
        coverage::trace(ends, radius, self.width, self.rows.clone(), |x, y, samples| {
            self.work += 1;
            self.cells[(y - self.rows.start) as usize * self.width as usize + x as usize].cover(samples, color);
        });
    }
}

/// The ink on one pixel: which samples have some, and its mean colour.
#[derive(Clone, Copy, Default)]
struct Cell {
    samples: u32,
    color: Rgb,
}

impl Cell {
    #[inline]
    fn cover(&mut self, samples: u32, color: Rgb) {
        let still_showing = self.samples & !samples;
        self.samples |= samples;
        if still_showing == 0 || self.color == color {
            self.color = color;
        } else {
            let share = (samples.count_ones() << 16) / self.samples.count_ones();
            let mix = |old: u8, new: u8| (u32::from(old) * (0x1_0000 - share) + u32::from(new) * share + 0x8000) >> 16;
            self.color = Rgb(std::array::from_fn(|channel| mix(self.color.0[channel], color.0[channel]) as u8));
        }
    }

    #[inline]
    fn lay_over(self, pixel: &mut [u8; 4]) {
        if self.samples != 0 {
            let (covered, Rgb([red, green, blue])) = (self.samples.count_ones(), self.color);
            for (under, over) in pixel.iter_mut().zip([red, green, blue, 255]) {
                *under = ((u32::from(over) * covered + u32::from(*under) * (SAMPLES - covered) + SAMPLES / 2) / SAMPLES)
                    as u8;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::drawing::Primitive::{self, Color, LineTo, MoveTo};

    const VIEW: Viewport = Viewport { center: Point::new(0.0, 0.0), scale: 1.0, size: [200, 200] };

    fn paint(primitives: impl IntoIterator<Item = Primitive>, pen_width: f64) -> Pixmap {
        let drawing: Drawing = primitives.into_iter().collect();
        let mut pixmap = Pixmap::new(VIEW.size, None);
        assert!(Scene::whole(&drawing, VIEW, pen_width).paint(&mut pixmap, Cores::All, &|| false));
        pixmap
    }

    fn check_area(pixmap: &Pixmap, expected: f64) {
        let area: f64 = pixmap.pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
        assert!((area / expected - 1.0).abs() < 0.04, "{area} is not {expected}");
    }

    #[test]
    fn a_stroke_covers_its_area_at_any_angle_however_it_is_cut_up() {
        for degrees in (0..360).step_by(15) {
            let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
            for (width, pieces) in [(0.7, 1), (2.0, 1), (2.0, 40), (2.0, 4000), (17.0, 3)] {
                let along = |piece| f64::from(piece) * 80.0 / f64::from(pieces);
                let line = (1..=pieces).map(|piece| LineTo(Point::new(along(piece) * cosine, along(piece) * sine)));
                check_area(&paint(line, width), 80.0 * width + PI * width * width / 4.0);
            }
        }
    }

    #[test]
    fn retracing_a_stroke_does_not_thicken_it() {
        let there_and_back = [LineTo(Point::new(70.0, 31.0)), LineTo(Point::default())];
        check_area(&paint(std::iter::repeat_n(there_and_back, 50).flatten(), 1.0), 70f64.hypot(31.0) + PI / 4.0);
    }

    #[test]
    fn later_strokes_lie_on_top() {
        let across = [MoveTo(Point::new(-50.0, 0.0)), LineTo(Point::new(50.0, 0.0))];
        let pixmap = paint(
            [Color([1.0, 0.0, 0.0])].into_iter().chain(across.clone()).chain([Color([0.0, 0.0, 1.0])]).chain(across),
            6.0,
        );
        assert_eq!(pixmap.pixels[100 * 200 + 100], [0, 0, 255, 255]);
    }

    #[test]
    fn huge_coordinates_and_pens_are_drawn_right() {
        check_area(&paint([MoveTo(Point::new(-1e300, 0.0)), LineTo(Point::new(1e300, 0.0))], 4.0), 800.0);
        check_area(&paint([MoveTo(Point::new(1e9, 0.0)), LineTo(Point::new(2e9, 0.0))], 2e9), 20_000.0);
    }
}
