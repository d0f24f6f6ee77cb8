//! What a turtle draws: primitives and their text form, the stored drawing of marks, and their outlines in a picture.

pub mod font;
mod geometry;
mod mark;
mod primitive;
mod projection;
mod shape;
mod store;
pub mod stream;
#[cfg(test)]
pub mod testing;
mod viewport;

pub use geometry::{Bounds, Point};
pub use mark::{Mark, MarkSet, Style};
pub use primitive::{Align, ArcTo, Extent, Primitive, Rgb, Text};
pub use projection::{Paint, Projection};
pub use shape::{Area, CircleArc, Label, Shape};
pub use store::{Drawing, DrawingBuilder, NumberedMarks};
pub use viewport::{PenWidth, Viewport};
