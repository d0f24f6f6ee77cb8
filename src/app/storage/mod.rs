//! What the window keeps from one launch to the next.

pub mod drafts;
pub mod settings;
pub mod stored;
