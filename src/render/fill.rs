//! Which pixels an outline covers by the non-zero rule, from vello's sparse strips.

use std::f64::consts::PI;
use std::ops::Range;

use kurbo::{Affine, PathEl, Vec2};
use vello_common::fearless_simd::{Level, dispatch};
use vello_common::peniko::Fill;
use vello_common::strip_generator::{StripGenerator, StripStorage};
use vello_common::tile::Tile;

use crate::cancellation::IsCancelled;
use crate::drawing::Point;

/// vello keeps and sorts a record for every few pixels of an edge. An outline that is longer than this many pixels is
/// done a few rows at a time, which bounds the memory and lets the work be cancelled.
const MAX_LENGTH_AT_ONCE: f64 = 4e6;

/// A corner that is nearer than this to the one before is left out, in pixels.
const SHORTEST_EDGE: f64 = 0.05;

const STRIP_ROWS: usize = Tile::HEIGHT as usize;

pub struct Filler {
    level: Level,
    generator: StripGenerator,
    strips: StripStorage,
    polygon: Vec<PathEl>,
    last: kurbo::Point,
    length: f64,
}

impl Filler {
    pub fn new(level: Level) -> Self {
        let (generator, strips) = (StripGenerator::new(1, 1, level), StripStorage::default());
        Self { level, generator, strips, polygon: Vec::new(), last: kurbo::Point::ZERO, length: 0.0 }
    }

    /// Adds to the outline, which has no curves.
    #[inline]
    pub fn add(&mut self, element: PathEl) {
        match element {
            PathEl::LineTo(point) => {
                let length = (point.x - self.last.x).abs() + (point.y - self.last.y).abs();
                if length < SHORTEST_EDGE {
                    return;
                }
                (self.last, self.length) = (point, self.length + length);
            }
            PathEl::MoveTo(point) => self.last = point,
            _ => {}
        }
        self.polygon.push(element);
    }

    /// Adds the outline of a stroke with round ends, which must be a few pixels wide.
    pub fn add_stroke(&mut self, [from, to]: [Point; 2], radius: f64) {
        let ([x, y], steps) = (from.direction_to(to), (PI * (radius / (8.0 * SHORTEST_EDGE)).sqrt()).ceil());
        let ((sine, cosine), mut spoke) = ((PI / steps).sin_cos(), Vec2::new(y, -x) * radius);
        self.add(PathEl::MoveTo(kurbo::Point::new(from.x, from.y) + spoke));
        for center in [to, from].map(|end| kurbo::Point::new(end.x, end.y)) {
            self.add(PathEl::LineTo(center + spoke));
            for _ in 0..steps as u32 {
                spoke = Vec2::new(spoke.x * cosine - spoke.y * sine, spoke.x * sine + spoke.y * cosine);
                self.add(PathEl::LineTo(center + spoke));
            }
        }
        self.add(PathEl::ClosePath);
    }

    /// Takes the outline, and calls `cover(pixels, alphas)` for each span of it, whose pixels have those in turn.
    /// Pixels count from the first of `rows`.
    pub fn fill(
        &mut self,
        width: u32,
        rows: Range<u32>,
        is_cancelled: IsCancelled<'_>,
        mut cover: impl FnMut(Range<usize>, [u8; 4]),
    ) {
        if self.polygon.is_empty() {
            return;
        }
        let slices = (std::mem::take(&mut self.length) / MAX_LENGTH_AT_ONCE) as usize + 1;
        let slice_rows = rows.len().div_ceil(slices).next_multiple_of(STRIP_ROWS).min(1 << 15);
        for top in (0..rows.len()).step_by(slice_rows) {
            if top > 0 && is_cancelled() {
                break;
            }
            let height = slice_rows.min(rows.len() - top);
            let shift = Affine::translate((0.0, -f64::from(rows.start) - top as f64));
            self.generator.reset(width as u16, height as u16);
            self.strips.clear();
            let polygon = self.polygon.iter().copied();
            self.generator.generate_filled_path(polygon, Fill::NonZero, shift, None, &mut self.strips, None);
            dispatch!(self.level, _simd => self.read_strips(width as usize, top..top + height, &mut cover));
        }
        self.polygon.clear();
    }

    /// A strip has an alpha for each of its pixels, column by column. The gap up to the next is either full or empty.
    #[inline(always)]
    fn read_strips(&self, width: usize, rows: Range<usize>, cover: &mut impl FnMut(Range<usize>, [u8; 4])) {
        for [strip, next] in self.strips.strips.array_windows().filter(|[strip, _]| !strip.is_sentinel()) {
            let alphas = &self.strips.alphas[strip.alpha_idx() as usize..next.alpha_idx() as usize];
            let (left, columns) = (usize::from(strip.x), alphas.as_chunks::<STRIP_ROWS>().0);
            let gap = if next.fill_gap() && next.y == strip.y {
                left + columns.len()..width.min(next.x.into())
            } else {
                0..0
            };
            for (down, row) in (rows.start + usize::from(strip.y)..rows.end).take(STRIP_ROWS).enumerate() {
                for (x, tile) in (left..width).step_by(4).zip(columns.as_chunks::<4>().0) {
                    let alphas = [tile[0][down], tile[1][down], tile[2][down], tile[3][down]];
                    cover(row * width + x..row * width + width.min(x + 4), alphas);
                }
                if !gap.is_empty() {
                    cover(row * width + gap.start..row * width + gap.end, [u8::MAX; 4]);
                }
            }
        }
    }
}
