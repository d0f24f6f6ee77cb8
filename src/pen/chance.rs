//! What a seed decides. A seed must give the same drawing everywhere and in every release, so nothing here may change.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use super::{PenFault, ROUNDING_NOISE};

/// PCG XSL RR 128/64, whose stream is fixed by its definition.
#[derive(Clone, Debug)]
pub struct RandomNumbers(Pcg64);

impl RandomNumbers {
    pub fn new(seed: u64) -> Self {
        /// The default stream of the reference implementation.
        const STREAM: u128 = 0x0a02_bdbf_7bb3_c0a7_ac28_fa16_a64a_bf96;
        Self(Pcg64::new(seed.into(), STREAM))
    }

    /// A uniform real number.
    #[inline]
    pub fn between(&mut self, low: f64, high: f64) -> Result<f64, PenFault> {
        if low - high >= ROUNDING_NOISE {
            return Err(PenFault::EmptyInterval(low, high));
        }
        let fraction = (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        let width = high - low;
        Ok(if width.is_finite() {
            (low + width * fraction).min(high)
        } else {
            low * (1.0 - fraction) + high * fraction
        })
    }
}

/// Perlin's gradient noise: smooth, from -1 to 1, with features about 1 apart.
pub fn noise(seed: u64, x: f64, y: f64) -> f64 {
    // It is 0 at the corners of its grid, which are moved off the round numbers that programs ask for.
    let (x, y) = (x + 0.414_213_562_373_095, y + 0.618_033_988_749_895);
    let (column, row, across, down) = (x.floor() as i64, y.floor() as i64, x - x.floor(), y - y.floor());
    let corner = |right: u8, below: u8| {
        let [column, row] = [(column, right), (row, below)].map(|(cell, next)| cell.wrapping_add(next.into()) as u64);
        let (slope_x, slope_y) = gradient(scramble(scramble(scramble(seed) ^ column) ^ row));
        slope_x * (across - f64::from(right)) + slope_y * (down - f64::from(below))
    };
    let blend =
        |from: f64, to: f64, part: f64| from + (to - from) * (part * part * part * (part * (part * 6.0 - 15.0) + 10.0));
    let (top, bottom) = (blend(corner(0, 0), corner(1, 0), across), blend(corner(0, 1), corner(1, 1), across));
    (blend(top, bottom, down) * SQRT_2).clamp(-1.0, 1.0)
}

/// One of sixteen unit vectors.
fn gradient(bits: u64) -> (f64, f64) {
    const SINES: [f64; 5] = [0.0, 0.382_683_432_365_089_8, FRAC_1_SQRT_2, 0.923_879_532_511_286_7, 1.0];
    let (x, y) = (SINES[4 - (bits % 4) as usize], SINES[(bits % 4) as usize]);
    [(x, y), (-y, x), (-x, -y), (y, -x)][(bits / 4 % 4) as usize]
}

/// One step of SplitMix64.
fn scramble(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
