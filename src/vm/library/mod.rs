//! What the languages' rules and built-ins share at run time.

pub(super) mod decimal;
pub(super) mod equality;
mod messages;
pub mod numbers;
mod printer;
pub mod sequences;
pub(super) mod show;
pub mod turtle;
