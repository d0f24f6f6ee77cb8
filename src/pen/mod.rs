//! The turtle: its state, and each command's checks and primitives, once for every language.

mod chance;
pub mod color;
mod fault;
mod numbers;
mod pose;
mod state;
#[cfg(test)]
mod tests;

pub use chance::{RandomNumbers, noise};
pub use fault::{PenFault, Quantity};
pub use numbers::{ROUNDING_NOISE, clamp_noise, finite, show_number, sine_and_cosine, square_root, tangent};
pub use pose::Pose;
pub use state::{Sink, TurtleState};
