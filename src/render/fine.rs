//! Which samples a fine stroke covers. Dense drawings are made of these, so each must cost very little.
//!
//! A stroke is seen with its longer side, the major axis, lying flat. Its edges are then measured along the minor axis,
//! which takes no angle and no length, and each column has the same few pixels, which leaves hardly a branch to mispredict.

use std::f64::consts::FRAC_PI_4;
use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::LazyLock;

use super::coverage::samples_before;
use crate::drawing::Point;

/// Up to this radius in pixels, no eye can tell a round end from a square one of the same area.
pub const FINE_RADIUS: f64 = 0.75;

/// Pixels, with a fraction.
type Fixed = i64;
const FRACTION_BITS: u32 = 30;
const ONE: Fixed = 1 << FRACTION_BITS;

/// The slopes from 0 to 1 that have tables of their own.
const SLOPES: usize = 16;

/// An edge is placed to one part of a pixel in two to this power.
const STEP_BITS: u32 = 6;
const STEPS: usize = 1 << STEP_BITS;

/// For one edge, the samples that lie before each of its places, from a pixel before the centre to a pixel after.
struct EdgeMasks([u32; 2 * STEPS + 1]);

/// The sides and the ends of flat strokes by slope, then those of steep ones.
static EDGES: LazyLock<Vec<[EdgeMasks; 2]>> = LazyLock::new(|| {
    let slopes = (0..=2 * SLOPES).map(|step| step as f64 / SLOPES as f64 - 1.0);
    let flat = slopes.clone().map(|slope| [[-slope, 1.0], [1.0, slope]]);
    flat.chain(slopes.map(|slope| [[1.0, -slope], [slope, 1.0]])).map(|normals| normals.map(EdgeMasks::new)).collect()
});

impl EdgeMasks {
    fn new(normal: [f64; 2]) -> Self {
        Self(samples_before(normal, |step| (step as f64 + 0.5) / STEPS as f64 - 1.0))
    }

    #[inline(always)]
    fn between(&self, near: Fixed, far: Fixed) -> u32 {
        let before =
            |place: Fixed| self.0[(place >> (FRACTION_BITS - STEP_BITS)).clamp(0, 2 * STEPS as Fixed) as usize];
        before(far) & !before(near)
    }
}

/// A fifth of the work of `as`. Beyond a million pixels it gives nonsense, but never a large number.
#[inline(always)]
fn fixed(pixels: f64) -> Fixed {
    const ROUNDER: f64 = (3u64 << (51 - FRACTION_BITS)) as f64;
    ((pixels + ROUNDER).to_bits() << 13) as Fixed >> 13
}

/// A stroke that is ready to be traced.
#[derive(Clone, Copy)]
pub struct FineStroke {
    edges: &'static [EdgeMasks; 2],
    is_steep: bool,
    /// The pixels that it touches on the major axis, and how many at most on the other at each.
    columns: [i32; 2],
    height: i32,
    slope: Fixed,
    /// Its lower side in the middle of column 0, and the way from there to its upper one.
    side: Fixed,
    thickness: Fixed,
    /// How far below that a column's ink may start.
    slack: Fixed,
    /// Its first end from the centre of pixel 0, 0, and the way from there to its last one.
    start: Fixed,
    length: Fixed,
}

impl FineStroke {
    /// All is in pixels.
    #[inline(always)]
    pub fn new([from, to]: [Point; 2], radius: f64) -> Self {
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        // Chosen as bits, since a choice between floats would be a branch.
        let choose = |which: bool, one: f64, other: f64| {
            f64::from_bits(select_unpredictable(which, one.to_bits(), other.to_bits()))
        };
        let turned = |Point { x, y }| [choose(is_steep, y, x), choose(is_steep, x, y)];
        let ([major, minor], [last_major, last_minor]) = (turned(from), turned(to));
        let run = last_major - major;
        let slope = (last_minor - minor) / (run + 1e-12f64.copysign(run));
        let square = 1.0 + slope * slope;
        // The square root of `square`, to a part in 500.
        let half = radius * (1.0 + slope * slope * (0.4826 - 0.0694 * slope * slope));
        let (overhang, behind) = (half * FRAC_PI_4, (run - run.abs()) / 2.0);
        let (first, slope_steps) =
            (fixed(major + behind - radius), fixed((slope + 1.0) * SLOPES as f64 + 0.5) >> FRACTION_BITS);
        let (thickness, slack) = (fixed(2.0 * half), fixed(slope.abs() / 2.0));
        Self {
            edges: &EDGES[(slope_steps as usize).min(2 * SLOPES) + usize::from(is_steep) * (2 * SLOPES + 1)],
            is_steep,
            columns: [first, first + fixed(run.abs() + 2.0 * radius) + ONE]
                .map(|column| (column >> FRACTION_BITS) as i32),
            height: ((thickness + 2 * slack) >> FRACTION_BITS) as i32 + 2,
            slope: fixed(slope),
            side: fixed(minor + (0.5 - major) * slope - half),
            thickness,
            slack,
            start: fixed(major - 0.5 + slope * (minor - 0.5) + behind * square - overhang),
            length: fixed(run.abs() * square + 2.0 * overhang),
        }
    }

    /// About how many pixels it touches.
    pub fn pixels(&self) -> usize {
        (self.columns[1] - self.columns[0]).unsigned_abs() as usize * 3
    }

    /// Calls `cover(pixel, samples)`, with pixels counted from the first of `rows`. Some have no samples.
    #[inline(always)]
    pub fn trace(&self, width: u32, rows: &Range<u32>, mut cover: impl FnMut(u32, u32)) {
        let Self { edges: [sides, ends], slope, thickness, length, .. } = *self;
        let turned = |x: u32, y: u32| {
            [select_unpredictable(self.is_steep, y, x), select_unpredictable(self.is_steep, x, y)].map(Fixed::from)
        };
        let (least, limit, stride) = (turned(0, rows.start), turned(width, rows.end), turned(1, width));
        let origin = Fixed::from(rows.start) * Fixed::from(width);
        for major in least[0].max(self.columns[0].into())..limit[0].min(self.columns[1].into()) {
            let side = self.side + major * slope;
            let lowest = (side - self.slack) >> FRACTION_BITS;
            let first = lowest.max(least[1]);
            // The tables start a pixel before the centre.
            let (mut side, mut start) = (side - first * ONE + ONE / 2, self.start - major * ONE - first * slope + ONE);
            let mut pixel = major * stride[0] + first * stride[1] - origin;
            for _ in first..(lowest + Fixed::from(self.height)).min(limit[1]) {
                cover(pixel as u32, sides.between(side, side + thickness) & ends.between(start, start + length));
                (side, start, pixel) = (side - ONE, start - slope, pixel + stride[1]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::render::coverage::SAMPLES;

    /// Each pixel is compared with the share of a fine grid of its points that lie in the stroke's rectangle.
    #[test]
    fn each_pixel_gets_the_share_that_the_stroke_covers() {
        let (width, rows) = (16, 1003..1015);
        for case in 0..600 {
            let (sine, cosine) = (f64::from(case) / 120.0 * TAU).sin_cos();
            let (length, radius) = ([0.4, 3.0, 30.0][case as usize % 3], [0.35, 0.75][case as usize / 300]);
            let from = Point::new(7.0 + f64::from(case % 7) / 7.0, 1008.0 + f64::from(case % 11) / 11.0);
            let mut masks = vec![0; 16 * 12];
            FineStroke::new([from, from.moved(length * cosine, length * sine)], radius).trace(
                width,
                &rows,
                |pixel, samples| masks[pixel as usize] |= samples,
            );
            for (pixel, mask) in (0u32..).zip(masks) {
                let is_inside = |point: &u32| {
                    let x = f64::from(pixel % width) + (f64::from(point % 20) + 0.5) / 20.0 - from.x;
                    let y = f64::from(rows.start + pixel / width) + (f64::from(point / 20) + 0.5) / 20.0 - from.y;
                    (y * cosine - x * sine).abs() < radius
                        && (x * cosine + y * sine - length / 2.0).abs() < length / 2.0 + radius * FRAC_PI_4
                };
                let expected = (0..400).filter(is_inside).count() as f64 / 400.0;
                let share = f64::from(mask.count_ones()) / f64::from(SAMPLES);
                assert!((share - expected).abs() < 0.13, "case {case}, pixel {pixel}: {share} for {expected}");
            }
        }
    }
}
