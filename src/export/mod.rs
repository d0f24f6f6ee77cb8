//! A drawing as a picture: in memory, or as a PNG, SVG, PDF or GIF file that may carry its program.

mod animation;
mod gif;
mod layout;
mod palette;
mod paper;
mod plot;
mod png;
mod recipe;
mod settings;
#[cfg(test)]
mod tests;
mod vector;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

pub use animation::{Animation, FailedFrame, Sweep, sliders};
pub use paper::Paper;
pub use recipe::Recipe;
pub use settings::{Format, PictureFrame, Settings, Size};

use self::layout::{Layout, LayoutError};
use self::plot::{Pens, Plot};
use crate::drawing::{Bounds, Drawing, Rgb};
use crate::files::{self, FileError};
use crate::render::{Cores, Pixmap};

/// Is told the share of the work that is done, from 0 to 1, often and from any thread. A break cancels the work.
pub type OnProgress<'a> = &'a (dyn Fn(f32) -> ControlFlow<()> + Sync);

pub type Exported<T> = Result<T, ExportError>;

/// What the user should know about a picture that was made all the same.
pub type Warnings = Vec<String>;

/// A drawing laid out for a format. Making one costs nothing; its methods do the work.
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    drawing: &'a Drawing,
    format: Format,
    layout: Layout,
    background: Option<Rgb>,
    duration: f64,
    dpi: Option<u32>,
    /// If it is for a plotter.
    pens: Option<Pens>,
    cores: Cores,
}

#[derive(Debug)]
pub enum ExportError {
    Cancelled,
    /// The picture cannot be made, for this reason.
    Refused(String),
    Frame(Box<FailedFrame>),
    /// From [`Picture::write`], which does not know where it writes.
    Output(io::Error),
    File(FileError),
}

impl<'a> Picture<'a> {
    /// Settings that do not apply to `format` are ignored, and those out of range are brought into it.
    pub fn new(drawing: &'a Drawing, format: Format, settings: &Settings) -> Self {
        Self::holding(drawing, drawing.bounds(), format, settings)
    }

    /// A fitted picture shows `whole`.
    fn holding(drawing: &'a Drawing, whole: Bounds, format: Format, settings: &Settings) -> Self {
        let own_background = drawing.background().filter(|_| !settings.replaces_background);
        Self {
            drawing,
            format,
            layout: Layout::new(drawing, whole, format, settings),
            background: own_background.or(settings.background),
            duration: settings.duration.max(*Settings::DURATIONS.start()).min(*Settings::DURATIONS.end()),
            dpi: settings.dpi,
            pens: settings.is_for_a_plotter(format).then(|| Pens::of(settings)),
            cores: Cores::All,
        }
    }

    /// In pixels or, for a vector format on paper, in tenths of a millimetre.
    pub fn size(&self) -> [u32; 2] {
        self.layout.viewport.size
    }

    /// In millimetres, if it is on paper.
    pub fn paper_size(&self) -> Option<[f64; 2]> {
        self.layout.paper.map(|size| size.map(|side| f64::from(side) / 10.0))
    }

    /// On paper, the millimetres to a turtle unit.
    pub fn scale_on_paper(&self) -> Option<f64> {
        Some(self.layout.viewport.scale * self.paper_size()?[0] / f64::from(self.size()[0]))
    }

    /// The width of the pen that strokes have until the program sets one, in turtle units.
    pub fn pen_in_units(&self) -> f64 {
        self.layout.pen_width / self.layout.viewport.scale
    }

    /// Why it cannot be written, if its layout tells.
    pub fn problem(&self) -> Option<String> {
        self.layout.error.map(LayoutError::message)
    }

    /// The pixels of what would be written, made smaller if need be to fit in `room`.
    pub fn preview(&self, room: [u32; 2], progress: OnProgress<'_>) -> Exported<(Pixmap, Warnings)> {
        let Some(pens) = self.pens else {
            return Ok((Self { layout: self.layout.shrunk_into(room), ..*self }.pixmap(progress)?, Vec::new()));
        };
        let plot = Plot::new(self, pens, progress)?;
        let (drawing, layout) = (plot.drawing(), plot.layout.shrunk_into(room));
        let lines = Picture { drawing: &drawing, layout, background: Some(Rgb::WHITE), ..*self };
        Ok((lines.pixmap(progress)?, plot.warnings(pens)))
    }

    /// The drawing at full size, even for a plotter.
    pub fn pixmap(&self, progress: OnProgress<'_>) -> Exported<Pixmap> {
        let mut pixels = Vec::new();
        png::paint_in_strips(self, progress, |strip| {
            if pixels.is_empty() {
                pixels = strip.pixels;
            } else {
                pixels.extend(strip.pixels);
            }
            Ok(())
        })?;
        Ok(Pixmap { size: self.size(), pixels })
    }

    /// Replaces the file whole, or leaves it as it was. `recipe` goes into the formats that [`Format::carries_program`].
    pub fn save(&self, path: &Path, recipe: Option<&Recipe>, progress: OnProgress<'_>) -> Exported<Warnings> {
        save(path, |out| self.write(out, recipe, progress))
    }

    pub fn write(&self, out: &mut dyn Write, recipe: Option<&Recipe>, progress: OnProgress<'_>) -> Exported<Warnings> {
        if let Some(problem) = self.problem() {
            return Err(ExportError::Refused(problem));
        }
        let too_large = recipe.is_some_and(|recipe| self.format.carries_program() && recipe.is_too_large());
        let recipe = recipe.filter(|_| !too_large);
        let mut warnings = match (self.format, self.pens) {
            (Format::Svg, Some(pens)) => {
                let plot = Plot::new(self, pens, progress)?;
                vector::svg::write_plot(&plot, self.drawing, recipe, out, progress).map(|()| plot.warnings(pens))
            }
            (Format::Svg, None) => vector::svg::write(self, recipe, out, progress),
            (Format::Png, _) => png::write(self, recipe, out, progress).map(|()| Vec::new()),
            (Format::Pdf, _) => vector::pdf::write(self, out, progress).map(|()| Vec::new()),
            (Format::Gif, _) => gif::growth::write(self, out, progress).map(|()| Vec::new()),
        }?;
        warnings.extend(
            too_large.then(|| tr!("the program, its imports and its answers are too large to be kept in the picture")),
        );
        report(progress, 1, 1).map(|()| warnings)
    }
}

impl From<io::Error> for ExportError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Replaces a file with what `write` gives, unless that fails in any way.
fn save<T: Default>(path: &Path, write: impl FnOnce(&mut dyn Write) -> Exported<T>) -> Exported<T> {
    let mut outcome = Ok(T::default());
    let saved = files::write_whole(path, |out| match write(out) {
        Err(ExportError::Output(error)) => Err(error),
        other => {
            outcome = other;
            if outcome.is_ok() { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
        }
    });
    outcome.and_then(|value| saved.map(|()| value).map_err(ExportError::File))
}

/// Tells that `done` parts of `all` are done, and fails if the answer is to cancel.
fn report(progress: OnProgress<'_>, done: usize, all: usize) -> Exported<()> {
    progress(done as f32 / all.max(1) as f32).continue_value().ok_or(ExportError::Cancelled)
}

/// The progress of a task that takes the whole from `start` to `end`.
fn portion(progress: OnProgress<'_>, start: f32, end: f32) -> impl Fn(f32) -> ControlFlow<()> + Sync {
    move |done| progress(start + (end - start) * done)
}
