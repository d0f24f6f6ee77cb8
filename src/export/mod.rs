//! A drawing as a picture: in memory, or as a PNG, SVG, PDF or GIF file that may carry its program.

mod gif;
mod layout;
mod outline;
mod pdf;
mod png;
mod recipe;
mod settings;
mod svg;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

pub use recipe::Recipe;
pub use settings::{Format, Frame, Paper, Settings, Size};

use self::layout::Layout;
use crate::drawing::{Drawing, Rgb};
use crate::files::{self, FileError};
use crate::render::Pixmap;

/// Hears the share of the work that is done, from 0 to 1, often and from any thread. A break cancels the work.
pub type Progress<'a> = &'a (dyn Fn(f32) -> ControlFlow<()> + Sync);

/// A drawing laid out for a format. Making one costs nothing; its methods do the work.
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    drawing: &'a Drawing,
    format: Format,
    layout: Layout,
    background: Option<Rgb>,
    duration: f64,
}

#[derive(Debug)]
pub enum ExportError {
    Cancelled,
    File(FileError),
}

impl<'a> Picture<'a> {
    /// Settings that do not apply to `format` are ignored, and those out of range are brought into it.
    pub fn new(drawing: &'a Drawing, format: Format, settings: &Settings) -> Self {
        let layout = Layout::new(drawing, settings, settings.paper.filter(|_| format.is_vector()));
        let is_for_a_plotter = format == Format::Svg && layout.paper.is_some();
        let background = settings.background.filter(|_| !is_for_a_plotter);
        let duration = settings.duration.max(*Settings::DURATIONS.start()).min(*Settings::DURATIONS.end());
        Self { drawing, format, layout, background, duration }
    }

    /// In pixels or, on paper, in tenths of a millimetre.
    pub fn size(&self) -> [u32; 2] {
        self.layout.viewport.size
    }

    /// The width of the pen that strokes have until the program sets one, in turtle units.
    pub fn pen_in_units(&self) -> f64 {
        self.layout.pen_width / self.layout.viewport.scale
    }

    /// The same picture made smaller, if it needs to be, to fit in `room` pixels. For a preview.
    #[must_use]
    pub fn shrunk_into(&self, room: [u32; 2]) -> Self {
        Self { layout: self.layout.shrunk_into(room), ..*self }
    }

    /// The pixels, or `None` if cancelled.
    pub fn pixmap(&self, progress: Progress<'_>) -> Option<Pixmap> {
        let mut pixels = Vec::new();
        let keep = |strip: Pixmap| {
            pixels.extend(strip.pixels);
            Ok(())
        };
        png::paint_in_strips(self, progress, keep).ok()?;
        Some(Pixmap { size: self.size(), pixels })
    }

    /// Replaces the file whole, or leaves it as it was. `recipe` goes into the formats that [`Format::carries_program`].
    pub fn save(&self, path: &Path, recipe: Option<&Recipe>, progress: Progress<'_>) -> Result<(), ExportError> {
        let is_cancelled = AtomicBool::new(false);
        let noting = |done| {
            let answer = progress(done);
            is_cancelled.fetch_or(answer.is_break(), Ordering::Relaxed);
            answer
        };
        files::write_atomically(path, |out| self.write(out, recipe, &noting))
            .map_err(|error| if is_cancelled.into_inner() { ExportError::Cancelled } else { ExportError::File(error) })
    }

    /// Being cancelled is an error like any other here.
    pub fn write(&self, out: &mut dyn Write, recipe: Option<&Recipe>, progress: Progress<'_>) -> io::Result<()> {
        match self.format {
            Format::Png => png::write(self, recipe, out, progress),
            Format::Svg => svg::write(self, recipe, out, progress),
            Format::Pdf => pdf::write(self, out, progress),
            Format::Gif => gif::write(self, out, progress),
        }?;
        report(progress, 1, 1)
    }
}

/// Tells that `done` parts of `all` are done, and fails if the answer is to cancel.
fn report(progress: Progress<'_>, done: usize, all: usize) -> io::Result<()> {
    progress(done as f32 / all.max(1) as f32).continue_value().ok_or_else(cancelled)
}

fn cancelled() -> io::Error {
    io::Error::other("cancelled")
}
