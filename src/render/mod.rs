//! A drawing as pixels.

mod coverage;
mod pixmap;
mod raster;

pub use pixmap::Pixmap;
pub use raster::{Cores, Scene};
