//! The turtle's arithmetic: angles in degrees, ranges that forgive rounding, and numbers as text.
//!
//! `sin`, `cos` and `tan` are the system's: `libm`'s differ in the last bit, which would change released drawings.

use std::f64::consts::PI;

use super::PenFault;

/// A value that misses its range by less than this is clamped: a hundred hundredths add up to more than 1.
pub const ROUNDING_NOISE: f64 = 1e-9;

#[inline]
pub fn finite(value: f64) -> Result<f64, PenFault> {
    if value.is_finite() { Ok(value) } else { Err(PenFault::NotFinite) }
}

/// The value, brought into a range that it is in or misses only by rounding noise.
#[inline]
pub fn clamp_noise(value: f64, low: f64, high: f64) -> Option<f64> {
    (low - value < ROUNDING_NOISE && value - high < ROUNDING_NOISE).then(|| value.clamp(low, high))
}

#[inline]
pub fn square_root(value: f64) -> Result<f64, PenFault> {
    if value < 0.0 { clamp_noise(value, 0.0, 0.0).ok_or(PenFault::NegativeRoot(value)) } else { Ok(value.sqrt()) }
}

/// The same angle, less than a whole turn from zero. No rounding takes place.
#[inline]
pub fn within_a_turn(degrees: f64) -> f64 {
    // From this number on, a sum is rounded to a whole one.
    const WHOLE: f64 = (1u64 << 52) as f64;
    match degrees.abs() {
        ..360.0 => degrees,
        // The usual case after a turn, and much quicker than `%`.
        ..720.0 => degrees - 360f64.copysign(degrees),
        // The product and the differences are exact, so this is `%` too, and much quicker.
        size @ ..1e15 => {
            let rest = size - (size * (1.0 / 360.0) + WHOLE - WHOLE) * 360.0;
            (rest + f64::from(rest < 0.0) * 360.0).copysign(degrees)
        }
        _ => degrees % 360.0,
    }
}

/// The same angle, from 0 up to but not 360.
pub(super) fn bearing(degrees: f64) -> f64 {
    let angle = degrees.rem_euclid(360.0);
    // A tiny negative angle rounds to a whole turn.
    if angle == 360.0 { 0.0 } else { angle.abs() }
}

/// Exact at multiples of 90 degrees.
#[inline]
pub fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let degrees = within_a_turn(degrees);
    match degrees.abs() {
        0.0 => (0.0, 1.0),
        90.0 => (degrees.signum(), 0.0),
        180.0 => (0.0, -1.0),
        270.0 => (-degrees.signum(), 0.0),
        _ => (degrees * PI / 180.0).sin_cos(),
    }
}

pub fn tangent(degrees: f64) -> Result<f64, PenFault> {
    match within_a_turn(degrees).abs() {
        0.0 | 180.0 => Ok(0.0),
        90.0 | 270.0 => Err(PenFault::Tangent(degrees)),
        _ => Ok((within_a_turn(degrees) * PI / 180.0).tan()),
    }
}

/// The shortest text that reads back as the same number.
pub fn show_number(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        1e-6..1e21 => number.to_string(),
        _ => format!("{number:e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_angle_is_reduced_to_the_very_bits_of_its_remainder() {
        let multiples = (0..48).flat_map(|power| [2.0, 3.0, 7.0].map(|turns| turns * 360.0 * 2f64.powi(power)));
        for multiple in multiples {
            for angle in [multiple.next_down(), multiple, multiple.next_up(), multiple + 123.456, multiple * 1.37] {
                for angle in [angle, -angle] {
                    assert_eq!(within_a_turn(angle).to_bits(), (angle % 360.0).to_bits(), "{angle}");
                }
            }
        }
    }
}
