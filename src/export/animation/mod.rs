//! A slider's sweep as a looping GIF, or as numbered pictures. The program runs once for each frame.
//!
//! No frame is kept. They are all drawn once to find what the picture must hold, and again to be written.

mod parallel;
mod rerun;
mod sweep;

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use self::parallel::in_order;
pub use self::sweep::{Sweep, sliders};
use super::gif::looping::{self, LoopingGif};
use super::gif::{Dither, FRAME_TIME};
use super::palette::Histogram;
use super::{
    ExportError, Exported, Format, OnProgress, Picture, PictureFrame, Recipe, Settings, Size, Warnings, portion,
};
use crate::drawing::{Bounds, Drawing, PenWidth};
use crate::files::{FileError, FileProblem};
use crate::render::{Cores, Pixmap};
use crate::runtime::{Dialect, Language};
use crate::source::{Diagnostic, Sources};

/// A GIF's colours are chosen from this many of its frames at most.
const SAMPLED_FRAMES: usize = 250;

pub struct Animation<'a> {
    pub language: &'static dyn Language,
    /// What reports call the program.
    pub name: &'a str,
    /// Its seed and its answers hold for every frame.
    pub recipe: &'a Recipe,
    pub sweep: &'a Sweep,
    pub dialect: Dialect,
    /// Where the program may read files, if anywhere.
    pub folder: Option<&'a Path>,
    /// For each frame.
    pub time_limit: Option<Duration>,
}

#[derive(Debug)]
pub struct FailedFrame {
    /// Such as `ANGLE = 90`.
    pub setting: String,
    pub fault: Diagnostic,
    pub sources: Sources,
}

/// Frames in a row that show the same value.
struct Shot {
    value: String,
    frames: u32,
}

/// What all the frames have in common.
struct Survey {
    bounds: Bounds,
    /// It sets the automatic pen.
    densest: Drawing,
    has_bare_frame: bool,
}

impl Animation<'_> {
    pub fn frames(&self) -> usize {
        let (shortest, longest) = Settings::DURATIONS.into_inner();
        (self.recipe.settings.duration.clamp(shortest, longest) * 100.0 / f64::from(FRAME_TIME)).round() as usize
    }

    /// Replaces the file whole, or leaves it as it was.
    pub fn save_gif(&self, path: &Path, progress: OnProgress<'_>) -> Exported<()> {
        super::save(path, |out| self.write_gif(out, progress))
    }

    pub fn write_gif(&self, out: &mut dyn Write, progress: OnProgress<'_>) -> Exported<()> {
        let (shots, survey) = (self.shots(), self.survey(&portion(progress, 0.0, 0.15))?);
        let model = self.model(&survey, Format::Gif);
        let paint = |shot: &Shot, progress: OnProgress<'_>| {
            self.frame(&model, &self.draw(&shot.value, progress)?).pixmap(progress)
        };

        // One palette serves every frame, or what stands still would flicker.
        let sampled: Vec<_> = shots.iter().step_by(shots.len().div_ceil(SAMPLED_FRAMES)).collect();
        let mut colors = Histogram::default();
        let count = |shot: &&Shot, progress: OnProgress<'_>| Ok(looping::count_colors(&paint(shot, progress)?));
        in_order(&sampled, pixels(&model), &portion(progress, 0.15, 0.5), count, |_, own| {
            colors.merge(own);
            Ok(())
        })?;
        let dither = Dither::new(&colors);

        let Settings { background, replaces_background, .. } = self.recipe.settings;
        let is_opaque = background.is_some() || !(replaces_background || survey.has_bare_frame);
        let mut gif = LoopingGif::new(out, model.size(), &dither, is_opaque)?;
        let reduce = |shot: &Shot, progress: OnProgress<'_>| Ok(dither.indices(&paint(shot, progress)?));
        in_order(&shots, pixels(&model), &portion(progress, 0.5, 1.0), reduce, |shot, indices| {
            Ok(gif.add(indices, shot.frames * FRAME_TIME)?)
        })?;
        Ok(gif.finish()?)
    }

    /// Writes `STEM-0001.png` and so on, given the path `STEM`. Each may carry the program that draws it.
    pub fn save_frames(
        &self,
        stem: &Path,
        format: Format,
        has_source: bool,
        progress: OnProgress<'_>,
    ) -> Exported<Warnings> {
        let survey = self.survey(&portion(progress, 0.0, 0.2))?;
        let (model, frames, folder) = (self.model(&survey, format), self.frames(), stem.with_file_name(""));
        if let Some(problem) = model.problem() {
            return Err(ExportError::Refused(problem));
        }
        let unwritable = |error| ExportError::File(FileError::new(&folder, FileProblem::Writing(error)));
        std::fs::create_dir_all(&folder).map_err(unwritable)?;
        let path = |frame: usize| {
            let (mut name, digits) = (stem.as_os_str().to_owned(), frames.to_string().len().max(4));
            name.push(format!("-{:0digits$}.{}", frame + 1, format.extension()));
            std::path::PathBuf::from(name)
        };
        let settings = Settings {
            size: Size::Exact(model.size()),
            frame: PictureFrame::View(model.layout.shown),
            pen_width: PenWidth::Units(model.pen_in_units()),
            ..self.recipe.settings
        };
        let write = |&frame: &usize, progress: OnProgress<'_>| {
            let value = self.value(frame);
            let program = self.sweep.rewrite(&self.recipe.program, &value);
            let recipe = has_source.then(|| Recipe { program, settings, ..self.recipe.clone() });
            self.frame(&model, &self.draw(&value, progress)?).save(&path(frame), recipe.as_ref(), progress)
        };
        let mut warnings = Warnings::new();
        in_order(&Vec::from_iter(0..frames), 0, &portion(progress, 0.2, 1.0), write, |_, own| {
            if warnings.is_empty() {
                warnings = own;
            }
            Ok(())
        })?;
        if path(frames).exists() {
            warnings
                .push(tr!("{name} and those after it are left from a longer animation", name = path(frames).display()));
        }
        Ok(warnings)
    }

    /// The size of the frames, and `most` of them at most, evenly spread and made small enough for `room`.
    pub fn preview(
        &self,
        format: Format,
        room: [u32; 2],
        most: usize,
        progress: OnProgress<'_>,
    ) -> Exported<([u32; 2], Vec<Pixmap>)> {
        let survey = self.survey(progress)?;
        let (model, count, mut pixmaps) = (self.model(&survey, format), self.frames().min(most), Vec::new());
        if let Some(problem) = model.problem() {
            return Err(ExportError::Refused(problem));
        }
        let frames: Vec<_> = (0..count).map(|index| index * self.frames() / count).collect();
        let paint = |&frame: &usize, progress: OnProgress<'_>| {
            self.frame(&model, &self.draw(&self.value(frame), progress)?).preview(room, progress)
        };
        in_order(&frames, 0, progress, paint, |_, (pixmap, _)| {
            pixmaps.push(pixmap);
            Ok(())
        })?;
        Ok((model.size(), pixmaps))
    }

    fn value(&self, frame: usize) -> String {
        self.sweep.value_at(frame as f64 / self.frames() as f64)
    }

    fn shots(&self) -> Vec<Shot> {
        let values: Vec<_> = (0..self.frames()).map(|frame| self.value(frame)).collect();
        values.chunk_by(String::eq).map(|same| Shot { value: same[0].clone(), frames: same.len() as u32 }).collect()
    }

    fn survey(&self, progress: OnProgress<'_>) -> Exported<Survey> {
        let mut survey = Survey { bounds: Bounds::EMPTY, densest: Drawing::default(), has_bare_frame: false };
        let mut draws = false;
        in_order(
            &self.shots(),
            0,
            progress,
            |shot, progress| self.draw(&shot.value, progress),
            |_, drawing| {
                survey.bounds = survey.bounds.union(drawing.bounds());
                survey.has_bare_frame |= drawing.background().is_none();
                draws |= !drawing.is_empty() || drawing.background().is_some();
                if drawing.ink_length() >= survey.densest.ink_length() {
                    survey.densest = drawing;
                }
                Ok(())
            },
        )?;
        let nothing = || ExportError::Refused(tr!("no frame draws anything, so no picture was written"));
        draws.then_some(survey).ok_or_else(nothing)
    }

    /// The picture whose layout every frame takes.
    fn model<'a>(&self, survey: &'a Survey, format: Format) -> Picture<'a> {
        Picture::holding(&survey.densest, survey.bounds, format, &self.recipe.settings)
    }

    fn frame<'a>(&self, model: &Picture<'_>, drawing: &'a Drawing) -> Picture<'a> {
        Picture {
            layout: model.layout,
            cores: Cores::One,
            ..Picture::new(drawing, model.format, &self.recipe.settings)
        }
    }
}

fn pixels(picture: &Picture<'_>) -> usize {
    picture.size().iter().map(|&side| side as usize).product()
}
