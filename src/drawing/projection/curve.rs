//! A curve that can be halved until each part is out of sight, in sight, or straight.

use crate::drawing::{Bounds, CircleArc, Point};

#[derive(Clone, Copy)]
pub enum Curve {
    /// A quarter of a circle at most, clockwise when its angle in radians is positive. It has no centre, so its points
    /// are as exact as its ends, whatever the radius.
    Bend {
        ends: [Point; 2],
        angle: f64,
    },
    Cubic([Point; 4]),
}

impl Curve {
    pub fn of_quarter(arc: CircleArc) -> Self {
        Self::Bend { ends: [arc.from, arc.to], angle: arc.turn.to_radians() }
    }

    pub fn end(&self) -> Point {
        match *self {
            Self::Bend { ends: [_, end], .. } | Self::Cubic([.., end]) => end,
        }
    }

    /// The control points of the cubic that is nearest to it.
    pub fn cubic(&self) -> [Point; 4] {
        match *self {
            Self::Cubic(points) => points,
            Self::Bend { ends: [from, to], angle } => {
                let ((sine, cosine), [x, y]) = ((angle / 2.0).sin_cos(), from.half_way_to(to));
                let reach = 4.0 / (3.0 * (1.0 + cosine));
                let (along, aside) = (cosine * reach, sine * reach);
                let first = from.moved(x * along + y * aside, y * along - x * aside);
                [from, first, to.moved(y * aside - x * along, -y * along - x * aside), to]
            }
        }
    }

    /// How far [`Self::cubic`] strays from it.
    pub fn cubic_error(&self) -> f64 {
        match *self {
            Self::Cubic(_) => 0.0,
            Self::Bend { ends: [from, to], angle } => angle.abs().powi(5) * 2.1e-5 * from.distance(to),
        }
    }

    pub fn halves(&self) -> [Self; 2] {
        match *self {
            Self::Bend { ends: [from, to], angle } => {
                let (bulge, [x, y]) = ((angle / 4.0).tan(), from.half_way_to(to));
                let middle = from.towards(to, 0.5).moved(y * bulge, -x * bulge);
                [[from, middle], [middle, to]].map(|ends| Self::Bend { ends, angle: angle / 2.0 })
            }
            Self::Cubic([start, first, second, end]) => {
                let between = |one: Point, other| one.towards(other, 0.5);
                let (early, inner, late) = (between(start, first), between(first, second), between(second, end));
                let (before, after) = (between(early, inner), between(inner, late));
                let middle = between(before, after);
                [Self::Cubic([start, early, before, middle]), Self::Cubic([middle, after, late, end])]
            }
        }
    }
}

/// Around a cubic.
pub fn hull(cubic: &[Point; 4]) -> Bounds {
    cubic.iter().fold(Bounds::EMPTY, |all, &point| all.with(point))
}

/// At most how far a cubic strays from the line between its ends.
pub fn bulge(&[start, first, second, end]: &[Point; 4]) -> f64 {
    first.distance(start.towards(end, 1.0 / 3.0)).max(second.distance(start.towards(end, 2.0 / 3.0)))
}
