//! What the window keeps from one launch to the next.

pub mod drafts;
pub mod mailbox;
pub mod notes;
pub mod settings;
pub mod stored;
