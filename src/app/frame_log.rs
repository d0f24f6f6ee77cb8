//! A line for each frame, for the window's benchmark.

use std::fs::File;
use std::io::Write;
use std::time::Instant;

use super::jobs::request_one_frame;
use super::tab::Tab;

pub struct FrameLog {
    file: File,
    started: Instant,
}

impl FrameLog {
    pub fn from_environment() -> Option<Self> {
        Some(Self { file: File::create(std::env::var_os("PLASTRON_FRAME_LOG")?).ok()?, started: Instant::now() })
    }

    /// Writes the milliseconds so far, the length of the text, 1 if the picture is final, and the run that shows.
    pub fn record(&mut self, context: &egui::Context, tab: &Tab) {
        let milliseconds = self.started.elapsed().as_secs_f64() * 1000.0;
        let shown = tab.canvas().and_then(|canvas| canvas.shown_run());
        let line = format!("{milliseconds:.2} {} {} {shown:?}\n", tab.text().len(), u8::from(tab.is_settled()));
        let _ = self.file.write_all(line.as_bytes());
        // With no pause between frames, the gap between two lines is the time that a frame takes.
        // That takes time from the workers, so with the pointer away a new picture is left to come as it would.
        if tab.is_settled() || context.input(|input| input.pointer.has_pointer()) {
            request_one_frame(context);
        }
    }
}
