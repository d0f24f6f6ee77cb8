//! Ctrl-C, as a request that work in progress looks at.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

/// What shells give for a command that Ctrl-C ended.
pub const STATUS: u8 = 130;

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C makes a request. A second one, if the first was not taken, ends the process.
pub fn listen() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        // Without a handler, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(|| {
            if IS_REQUESTED.swap(true, Ordering::Relaxed) {
                std::process::exit(STATUS.into());
            }
        });
    });
}

/// For a Ctrl-C that the line editor read as a key.
pub fn request() {
    IS_REQUESTED.store(true, Ordering::Relaxed);
}

pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

pub fn take() -> bool {
    IS_REQUESTED.swap(false, Ordering::Relaxed)
}
