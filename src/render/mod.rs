//! A drawing as pixels.
//!
//! Strokes go through a rasteriser of our own, which unites them exactly and needs no outline. All that is filled goes
//! through vello's.

mod band;
mod coverage;
mod fill;
mod fine;
mod ink;
mod pixmap;
mod scene;
#[cfg(test)]
mod tests;

pub use pixmap::Pixmap;
pub use scene::{Cores, Scene};
