//! What the export dialog has a worker make: a preview, a file, or a picture for the clipboard.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::form::ExportForm;
use crate::app::document;
use crate::app::runs::Progress;
use crate::export::{self, Animation, ExportError, Exported, Format, Picture, Recipe, Settings, Sweep, Warnings};
use crate::render::Pixmap;
use crate::runtime::Dialect;

/// The longest side of a picture on the clipboard. Other programs choke on more.
const MAX_COPIED_SIDE: u32 = 4096;

/// How many of a sweep's frames its preview plays.
const PREVIEWED_FRAMES: usize = 50;

#[derive(Clone)]
pub struct ExportPlan {
    pub progress: Arc<Progress>,
    pub format: Format,
    pub settings: Settings,
    pub sweep: Option<Sweep>,
    has_source: bool,
}

/// What will be written, made small.
pub struct Miniature {
    /// That of the real picture.
    pub size: [u32; 2],
    pub frames: Vec<Pixmap>,
    pub warnings: Warnings,
}

impl ExportPlan {
    pub fn new(progress: &Arc<Progress>, form: &ExportForm) -> Self {
        let (mut settings, sweep) = (form.choices.settings, form.sweep().cloned());
        // Frames have the size that the GIF would.
        settings.dpi = settings.dpi.filter(|_| sweep.is_none());
        let (format, has_source) = (form.written_format(), form.choices.has_source);
        Self { progress: Arc::clone(progress), format, settings, sweep, has_source }
    }

    pub fn picture(&self) -> Picture<'_> {
        Picture::new(&self.progress.drawing, self.format, &self.settings)
    }

    pub fn miniature(&self, room: [u32; 2], progress: export::OnProgress<'_>) -> Exported<Miniature> {
        if let Some(preview) =
            self.animate(|animation| animation.preview(self.format, room, PREVIEWED_FRAMES, progress))
        {
            return preview.map(|(size, frames)| Miniature { size, frames, warnings: Vec::new() });
        }
        let picture = self.picture();
        let (pixmap, warnings) = picture.preview(room, progress)?;
        Ok(Miniature { size: picture.size(), frames: vec![pixmap], warnings })
    }

    pub fn copy(&self, progress: export::OnProgress<'_>) -> Exported<Pixmap> {
        Ok(Picture::new(&self.progress.drawing, Format::Png, &self.settings).preview([MAX_COPIED_SIDE; 2], progress)?.0)
    }

    /// Gives what it made: the file, or a folder of frames beside it.
    pub fn save(&self, path: PathBuf, progress: export::OnProgress<'_>) -> Exported<(PathBuf, Warnings)> {
        let animated = self.animate(|animation| {
            if self.format == Format::Gif {
                return animation.save_gif(&path, progress).map(|()| (path.clone(), Vec::new()));
            }
            let folder = new_folder(&path.with_extension(""));
            let stem = folder.join(path.file_stem().unwrap_or_default());
            animation.save_frames(&stem, self.format, self.has_source, progress).map(|warnings| (folder, warnings))
        });
        animated.unwrap_or_else(|| {
            let recipe = self.recipe().filter(|_| self.has_source);
            Ok((path.clone(), self.picture().save(&path, recipe.as_ref(), progress)?))
        })
    }

    /// `None` if no slider is swept.
    fn animate<T>(&self, work: impl FnOnce(&Animation<'_>) -> T) -> Option<T> {
        let (sweep, remake) = (self.sweep.as_ref()?, self.progress.remake.as_ref().ok()?);
        let name = self.progress.sources.iter().next().map_or("", |program| &program.name);
        let (language, recipe, dialect) = (remake.language, &self.recipe()?, Dialect::Whole);
        Some(work(&Animation { language, name, recipe, sweep, dialect, folder: None, time_limit: None }))
    }

    fn recipe(&self) -> Option<Recipe> {
        let remake = self.progress.remake.as_ref().ok()?;
        Some(Recipe {
            language: remake.language.syntax().id.to_owned(),
            program: remake.text.clone(),
            seed: remake.seed,
            imports: remake.imports.clone(),
            answers: remake.answers.clone(),
            settings: self.settings,
        })
    }
}

/// Nobody was asked about replacing frames, so they go to a folder that does not exist yet.
fn new_folder(wanted: &Path) -> PathBuf {
    let numbered = (2..).map(|number| wanted.with_file_name(format!("{} {number}", document::name_of(wanted))));
    [wanted.to_owned()].into_iter().chain(numbered).find(|folder| !folder.exists()).unwrap_or_default()
}

/// `None` if the work was cancelled.
pub fn explain(error: ExportError) -> Option<String> {
    match error {
        ExportError::Cancelled => None,
        ExportError::Refused(problem) => Some(problem),
        ExportError::Frame(frame) => Some(tr!(
            "the frame with {setting} fails at {place}: {fault}",
            setting = frame.setting,
            place = frame.sources.place(frame.fault.span),
            fault = frame.fault.message
        )),
        ExportError::Output(error) => Some(crate::files::reason(&error)),
        ExportError::File(error) => Some(error.to_string()),
    }
}
