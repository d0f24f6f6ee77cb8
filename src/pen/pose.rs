//! The turtle itself, and the arithmetic of its angles.

use std::f64::consts::PI;

use crate::drawing::{PenWidth, Point};

/// Where the turtle is and how it draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: Point,
    /// Degrees clockwise from north, above -360 and below 360.
    pub heading: f64,
    pub is_pen_down: bool,
    pub color: [f64; 3],
    pub width: PenWidth,
    pub opacity: f64,
}

impl Default for Pose {
    fn default() -> Self {
        Self {
            position: Point::default(),
            heading: 0.0,
            is_pen_down: true,
            color: [0.0; 3],
            width: PenWidth::Automatic,
            opacity: 1.0,
        }
    }
}

impl Pose {
    /// The point at `distance` ahead.
    #[inline]
    pub fn ahead(&self, distance: f64) -> Point {
        let (sine, cosine) = sine_and_cosine(self.heading);
        Point::new(self.position.x + distance * sine, self.position.y - distance * cosine)
    }
}

/// The same angle, less than a whole turn from zero. No rounding takes place.
#[inline]
pub fn within_a_turn(degrees: f64) -> f64 {
    match degrees.abs() {
        ..360.0 => degrees,
        // The usual case after a turn, and much quicker than `%`.
        ..720.0 => degrees - 360f64.copysign(degrees),
        _ => degrees % 360.0,
    }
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

/// `None` where the tangent has no value.
pub fn tangent(degrees: f64) -> Option<f64> {
    match within_a_turn(degrees).abs() {
        0.0 | 180.0 => Some(0.0),
        90.0 | 270.0 => None,
        _ => Some((within_a_turn(degrees) * PI / 180.0).tan()),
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
