//! What a turtle draws: primitives, the stored drawing, and its pixels.

mod geometry;
mod primitive;

pub use geometry::Point;
pub use primitive::{Primitive, Rgb};
