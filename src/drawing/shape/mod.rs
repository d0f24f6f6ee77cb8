//! The geometry of a mark, in turtle space.

mod arc;
mod area;
mod label;

use std::ops::Range;

pub use arc::CircleArc;
pub use area::Area;
pub(super) use area::{AreaBuilder, Edge};
pub use label::Label;

use super::{Bounds, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape<'a> {
    Line([Point; 2]),
    Arc(CircleArc),
    Dot { center: Point, radius: f64 },
    Area(&'a Area),
    Text(&'a Label),
}

impl Shape<'_> {
    /// Whether the pen's width applies to it.
    #[inline]
    pub fn is_stroke(&self) -> bool {
        matches!(self, Self::Line(_) | Self::Arc(_))
    }

    /// Where the pen was before it, and after it.
    #[inline]
    pub fn ends(&self) -> [Point; 2] {
        match *self {
            Self::Line(ends) => ends,
            Self::Arc(arc) => [arc.from, arc.to],
            Self::Dot { center, .. } => [center; 2],
            Self::Area(area) => [area.start; 2],
            Self::Text(label) => [label.anchor; 2],
        }
    }

    /// Around a stroke's centre line, or around the whole of anything else.
    pub fn bounds(&self) -> Bounds {
        match *self {
            Self::Line([from, to]) => Bounds::EMPTY.with(from).with(to),
            Self::Arc(arc) => arc.bounds(),
            Self::Dot { center, radius } => Bounds::EMPTY.with(center).grown(radius),
            Self::Area(area) => area.bounds(),
            Self::Text(label) => label.bounds(),
        }
    }

    /// Of a stroke. An arc counts for less than two turns, and what is no stroke for nothing.
    #[inline]
    pub fn length(&self) -> f64 {
        match *self {
            Self::Line([from, to]) => from.distance(to),
            Self::Arc(arc) => arc.radius() * arc.sweep().abs().to_radians(),
            _ => 0.0,
        }
    }

    /// The part of a stroke between two fractions of its length. Anything else comes back whole.
    #[must_use]
    pub fn part(self, Range { start, end }: Range<f64>) -> Self {
        match self {
            Self::Line([from, to]) => Self::Line([from.towards(to, start), from.towards(to, end)]),
            Self::Arc(arc) => Self::Arc(arc.part(arc.sweep() * start, arc.sweep() * end)),
            whole => whole,
        }
    }
}
