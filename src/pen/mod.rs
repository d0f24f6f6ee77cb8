//! The turtle: its state, and what each command does, for every language.

mod pose;

pub use pose::{Pose, show_number, sine_and_cosine, tangent, within_a_turn};
