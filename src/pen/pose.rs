//! Where a turtle is, and the pen that it holds.

use super::Sink;
use super::numbers::{bearing, sine_and_cosine};
use crate::drawing::{PenWidth, Point, Primitive};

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

    /// The heading, from 0 up to but not 360.
    pub fn direction(&self) -> f64 {
        bearing(self.heading)
    }

    /// The direction that faces a point, which is 0 on the point itself.
    pub fn towards(&self, x: f64, y: f64) -> f64 {
        let (east, north) = (x - self.position.x, self.position.y - y);
        if east == 0.0 && north == 0.0 { 0.0 } else { bearing(libm::atan2(east, north).to_degrees()) }
    }

    pub fn distance(&self, x: f64, y: f64) -> f64 {
        libm::hypot(x - self.position.x, y - self.position.y)
    }

    /// The centre of the arc that starts here: on the right, or on the left if `turn` is negative.
    pub fn arc_center(&self, radius: f64, turn: f64) -> Point {
        let ((sine, cosine), radius) = (sine_and_cosine(self.heading), if turn < 0.0 { -radius } else { radius });
        Point::new(self.position.x + radius * cosine, self.position.y + radius * sine)
    }

    /// Takes the stream from this pose to `next`: a `MoveTo`, then whatever style differs.
    pub fn change_to(&self, next: &Self, sink: &mut impl Sink) {
        sink.put(Primitive::MoveTo(next.position));
        if next.color != self.color {
            sink.put(Primitive::Color(next.color));
        }
        self.change_width_and_opacity(next, sink);
    }

    pub(super) fn change_width_and_opacity(&self, next: &Self, sink: &mut impl Sink) {
        if next.width != self.width {
            sink.put(Primitive::Width(next.width));
        }
        if next.opacity != self.opacity {
            sink.put(Primitive::Opacity(next.opacity));
        }
    }
}
