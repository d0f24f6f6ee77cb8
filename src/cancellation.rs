//! How long work learns that it should stop.

/// Says whether the work is no longer wanted. It may be called often, and from any thread.
pub type IsCancelled<'a> = &'a (dyn Fn() -> bool + Sync);
