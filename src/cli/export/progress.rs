//! The progress bar of an export. It shows only on a terminal, and only when the work is slow.

use std::ops::ControlFlow;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::terminal::interruption;

const STEPS: u64 = 1000;
const QUICK: Duration = Duration::from_millis(400);

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(name: String) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%");
        Self(
            ProgressBar::new(STEPS)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_prefix(name),
        )
    }

    /// Shows the share that is done, and breaks after a Ctrl-C.
    pub fn advance(&self, done: f32) -> ControlFlow<()> {
        if self.0.elapsed() > QUICK {
            self.0.set_position((done * STEPS as f32) as u64);
        }
        if interruption::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
