//! Which parts of which pixels a stroke with round ends covers.
//!
//! A pixel is 31 sample points, one bit each. Masks unite exactly, so joins and retraced lines get no darker.

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::LazyLock;

use crate::drawing::Point;

pub const SAMPLES: u32 = 31;
const ALL_SAMPLES: u32 = (1 << SAMPLES) - 1;

/// No sample is farther than this from its pixel's centre.
const REACH: f64 = 0.71;

/// The samples' offsets from the centre, padded to 32 for the vector unit. They form a lattice of prime size,
/// so an edge in any direction meets them one at a time.
const OFFSETS: [[f32; 32]; 2] = {
    let mut offsets = [[0.0; 32]; 2];
    let mut sample = 0;
    while sample < SAMPLES {
        offsets[0][sample as usize] = (sample as f32 + 0.5) / SAMPLES as f32 - 0.5;
        offsets[1][sample as usize] = (((sample * 12 + 21) % SAMPLES) as f32 + 0.5) / SAMPLES as f32 - 0.5;
        sample += 1;
    }
    offsets
};

/// For each of some rising distances, the samples that lie less far along a vector.
pub fn samples_before<const COUNT: usize>([x, y]: [f64; 2], distance: impl Fn(usize) -> f64) -> [u32; COUNT] {
    let along = |sample: usize| f64::from(OFFSETS[0][sample]) * x + f64::from(OFFSETS[1][sample]) * y;
    let mut samples: [(f64, usize); SAMPLES as usize] = std::array::from_fn(|sample| (along(sample), sample));
    samples.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (mut samples, mut mask) = (samples.into_iter().peekable(), 0);
    std::array::from_fn(|step| {
        while let Some((_, sample)) = samples.next_if(|&(along, _)| along < distance(step)) {
            mask |= 1 << sample;
        }
        mask
    })
}

const DIRECTIONS: usize = 128;
const DISTANCES: usize = 96;

/// For one direction, the samples that lie less than each distance along it.
struct HalfPlanes([u32; DISTANCES + 1]);

static HALF_PLANES: LazyLock<Vec<HalfPlanes>> = LazyLock::new(|| (0..DIRECTIONS).map(HalfPlanes::new).collect());

impl HalfPlanes {
    fn new(direction: usize) -> Self {
        let (sine, cosine) = (direction as f64 / DIRECTIONS as f64 * TAU).sin_cos();
        Self(samples_before([cosine, sine], |step| (step as f64 / DISTANCES as f64 * 2.0 - 1.0) * REACH))
    }

    /// Those of a direction, and of the one a quarter turn further.
    #[inline(always)]
    fn facing(x: f64, y: f64) -> [&'static Self; 2] {
        // An arctangent in turns, right to a thirtieth of the step between two directions.
        let slope = x.abs().min(y.abs()) / x.abs().max(y.abs());
        let turns = slope * (0.125 + (1.0 - slope) * (0.03895 + 0.01055 * slope));
        let turns = if y.abs() > x.abs() { 0.25 - turns } else { turns };
        let turns = if x < 0.0 { 0.5 - turns } else { turns }.copysign(y);
        let (direction, all) = (((turns + 1.0) * DIRECTIONS as f64 + 0.5) as i32 as usize, &*HALF_PLANES);
        [&all[direction % DIRECTIONS], &all[(direction + DIRECTIONS / 4) % DIRECTIONS]]
    }

    /// The samples that lie between two distances.
    #[inline(always)]
    fn between(&self, near: Fixed, far: Fixed) -> u32 {
        let before = |distance: Fixed| {
            let step = (distance + ((DISTANCES as Fixed + 1) << (FRACTION_BITS - 1))) >> FRACTION_BITS;
            self.0[step.clamp(0, DISTANCES as Fixed) as usize]
        };
        before(far) & !before(near)
    }
}

/// A distance in steps of [`HalfPlanes`], with a fraction. From pixel to pixel it only needs an addition.
type Fixed = i64;
const FRACTION_BITS: u32 = 24;
const FIXED_PER_PIXEL: f64 = (DISTANCES << FRACTION_BITS) as f64 / (2.0 * REACH);

#[inline(always)]
fn fixed(pixels: f64) -> Fixed {
    (pixels * FIXED_PER_PIXEL) as Fixed
}

/// How far a stroke without round ends reaches past each, in pixels.
const OVERLAP: f64 = 0.1;

/// The most that [`is_smooth`] lets a path turn, in radians, times the square root of the pen's radius in pixels.
const SMOOTH_TURN: f64 = 0.3;

/// Whether a path turns so little at its middle point that square ends, a little longer, can stand for round ones.
/// Their corners then stray less than a twentieth of a pixel.
pub fn is_smooth([before, middle, after]: [Point; 3], radius: f64) -> bool {
    let ([x, y], [next_x, next_y]) = (before.half_way_to(middle), middle.half_way_to(after));
    let (ahead, aside) = (x * next_x + y * next_y, x * next_y - y * next_x);
    ahead > 0.0 && aside * aside * radius < (SMOOTH_TURN * ahead).powi(2)
}

/// Calls `cover(x, y, samples)` for the pixels that a stroke touches. All is in pixels.
/// Only a stroke whose path [`is_smooth`] at both ends can do without its caps.
#[inline(always)]
pub fn trace(
    ends: [Point; 2],
    radius: f64,
    is_capped: bool,
    width: u32,
    rows: Range<u32>,
    cover: impl FnMut(u32, u32, u32),
) {
    /// Up to this radius, few pixels past a square end are gone through for nothing.
    const NARROW_RADIUS: f64 = 2.0;

    let [from, to] = ends;
    let (x, y) =
        if (to.x - from.x).abs() + (to.y - from.y).abs() > 1e-9 { (to.x - from.x, to.y - from.y) } else { (1e-9, 0.0) };
    let length = (x * x + y * y).sqrt();
    let (cosine, sine) = (x / length, y / length);
    let (axis, [ahead, sides]) = (Axis { ends, cosine, sine }, HalfPlanes::facing(x, y));
    let (half_width, end) = (fixed(radius), fixed(length));
    if !is_capped {
        let overhang = SMOOTH_TURN / 2.0 * radius.sqrt() + OVERLAP;
        let (overhang_seen, overhang) = ((radius > NARROW_RADIUS).then_some(overhang + REACH), fixed(overhang));
        return axis.scan(
            radius,
            overhang_seen,
            width,
            rows,
            cover,
            #[inline(always)]
            |along, across| {
                sides.between(-half_width - across, half_width - across)
                    & ahead.between(-overhang - along, end + overhang - along)
            },
        );
    }
    let (samples, reach) = (Samples::turned(cosine as f32, sine as f32), fixed(REACH));
    let [outer, inner] = [radius + REACH, radius - REACH].map(|radius| (radius * radius) as f32);
    axis.scan(
        radius,
        None,
        width,
        rows,
        cover,
        #[inline(always)]
        |along, across| {
            if along > reach && along < end - reach {
                return sides.between(-half_width - across, half_width - across);
            }
            let [along, across] =
                [along as f32 * (1.0 / FIXED_PER_PIXEL) as f32, across as f32 * (1.0 / FIXED_PER_PIXEL) as f32];
            let beyond = (along - length as f32).max(-along).max(0.0);
            match beyond * beyond + across * across {
                square if square >= outer => 0,
                square if square < inner => ALL_SAMPLES,
                _ => samples.inside(along, across, length as f32, radius as f32),
            }
        },
    );
}

/// A stroke's centre line, and its direction.
struct Axis {
    ends: [Point; 2],
    cosine: f64,
    sine: f64,
}

impl Axis {
    /// Goes through the pixels near the line, and no farther than `overhang` past its ends.
    /// `samples_at` gets a pixel's place along the line and across it.
    #[inline(always)]
    fn scan(
        &self,
        radius: f64,
        overhang: Option<f64>,
        width: u32,
        rows: Range<u32>,
        mut cover: impl FnMut(u32, u32, u32),
        samples_at: impl Fn(Fixed, Fixed) -> u32,
    ) {
        let Self { ends: [from, to], cosine, sine } = *self;
        let (left, right) = (from.x.min(to.x) - radius, from.x.max(to.x) + radius);
        let (top, bottom) = (from.y.min(to.y) - radius, from.y.max(to.y) + radius);
        // A few pixels are gone through more quickly than they are ruled out.
        let slant =
            (right - left > 3.0 && sine.abs() > 1e-6).then(|| (cosine / sine, (radius + REACH) / sine.abs() - 0.5));
        let square_ends = overhang.filter(|_| cosine.abs() > 1e-6).map(|overhang| {
            (from.towards(to, 0.5), sine / cosine, (from.distance(to) / 2.0 + overhang) / cosine.abs())
        });
        let (step_along, step_across) = (fixed(cosine), fixed(-sine));
        let (aside, down) = (0.5 - from.x, 0.5 - from.y);
        let (first_along, first_across) = (fixed(aside * cosine + down * sine), fixed(down * cosine - aside * sine));
        for y in (top as u32).max(rows.start)..((bottom + 1.0) as u32).min(rows.end) {
            let down = f64::from(y) + 0.5 - from.y;
            let (start, end) = slant.map_or((left, right), |(slope, half)| {
                let middle = from.x + down * slope;
                (left.max(middle - half), right.min(middle + half))
            });
            let (start, end) = square_ends.map_or((start, end), |(center, slope, half)| {
                let middle = center.x - (f64::from(y) + 0.5 - center.y) * slope;
                (start.max(middle - half), end.min(middle + half))
            });
            for x in start as u32..((end + 1.0) as u32).min(width) {
                let (across, down) = (Fixed::from(x), Fixed::from(y));
                let samples = samples_at(
                    first_along + across * step_along - down * step_across,
                    first_across + across * step_across + down * step_along,
                );
                if samples != 0 {
                    cover(x, y, samples);
                }
            }
        }
    }
}

/// The samples' offsets along a stroke and across it.
struct Samples {
    along: [f32; 32],
    across: [f32; 32],
}

impl Samples {
    #[inline(always)]
    fn turned(cosine: f32, sine: f32) -> Self {
        Self {
            along: std::array::from_fn(|sample| OFFSETS[0][sample] * cosine + OFFSETS[1][sample] * sine),
            across: std::array::from_fn(|sample| OFFSETS[1][sample] * cosine - OFFSETS[0][sample] * sine),
        }
    }

    /// Written without branches, so that the compiler tests several samples at once.
    #[inline(always)]
    fn inside(&self, along: f32, across: f32, length: f32, radius: f32) -> u32 {
        let (from_middle, half) = (along - length / 2.0, length / 2.0);
        let mut mask = 0;
        for sample in 0..32 {
            let beyond = (from_middle + self.along[sample]).abs() - half;
            let beyond = if beyond > 0.0 { beyond } else { 0.0 };
            let across = across + self.across[sample];
            mask |= u32::from(beyond * beyond + across * across <= radius * radius) << sample;
        }
        mask & ALL_SAMPLES
    }
}
