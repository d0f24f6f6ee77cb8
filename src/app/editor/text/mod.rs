//! The text and the ways of changing it. Nothing here paints or reads input.

pub mod buffer;
pub mod editing;
pub mod history;
pub mod motion;
pub mod pairs;
pub mod tokens;
