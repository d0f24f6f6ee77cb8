//! What a turtle draws: primitives and their text form, the stored drawing, and its pixels.

mod builder;
mod chunk;
mod coverage;
mod geometry;
mod pixmap;
mod primitive;
mod raster;
mod store;
pub mod stream;
mod viewport;

pub use builder::DrawingBuilder;
pub use geometry::{Bounds, Point};
pub use pixmap::Pixmap;
pub use primitive::{Primitive, Rgb};
pub use raster::{Cores, Scene};
pub use store::{Drawing, Stroke, StrokeSet};
pub use viewport::{PenWidth, Viewport};
