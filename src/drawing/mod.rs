//! What a turtle draws: primitives and their text form, and the stored drawing.

mod builder;
mod chunk;
mod geometry;
mod primitive;
mod store;
pub mod stream;
mod viewport;

pub use builder::DrawingBuilder;
pub use geometry::{Bounds, Point};
pub use primitive::{Align, ArcTo, Extent, Primitive, Rgb, Text};
pub use store::{Drawing, Stroke, StrokeSet};
pub use viewport::{PenWidth, Viewport};
