//! The export dialog: a preview, the choices, and the work in progress.

mod form;
mod preview;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{ColorImage, ProgressBar, Ui};

pub use self::form::Choices;
use self::form::Form;
use self::preview::Preview;
use super::Outcome;
use super::path::{Manner, PathDialog, Request};
use crate::app::jobs::{self, Job, Task, Workers};
use crate::app::runs::Progress;
use crate::app::storage::settings::CanvasSettings;
use crate::app::tab::Tab;
use crate::app::theme::Palette;
use crate::app::{canvas, document, widgets};
use crate::export::{ExportError, Format, Picture, Recipe, Settings};

/// The longest side of a picture on the clipboard. Other programs choke on more.
const MAX_COPIED_SIDE: u32 = 4096;

pub struct ExportDialog {
    /// The drawing as it was when the dialog opened.
    progress: Arc<Progress>,
    form: Form,
    preview: Preview,
    /// Where to propose to write, without an extension.
    stem: PathBuf,
    manner: Manner,
    path: Option<PathDialog>,
    work: Option<Job<Report>>,
    done: f32,
    problem: Option<String>,
}

enum Report {
    Done(f32),
    Written(PathBuf),
    Copied(ColorImage),
    Failed(String),
}

impl ExportDialog {
    /// `None` if the tab has no drawing.
    pub fn new(tab: &Tab, settings: &CanvasSettings, folder: PathBuf, manner: Manner) -> Option<Self> {
        let progress = Arc::clone(tab.sketch()?.progress.as_ref()?);
        let form = Form::new(tab.last_export, &tab.looks(settings), tab.canvas()?, progress.program.is_some());
        let stem = folder.join(Path::new(&tab.document.name).file_stem().unwrap_or_default());
        let (preview, path, work, done, problem) = Default::default();
        Some(Self { progress, form, preview, stem, manner, path, work, done, problem })
    }

    pub fn choices(&self) -> Choices {
        self.form.choices
    }

    /// Starts to put the picture on the clipboard.
    pub fn copy(&mut self, workers: &Workers) {
        let (drawing, settings) = (self.progress.drawing.clone(), self.form.choices.settings);
        self.start(workers, move |task| {
            let picture = Picture::new(&drawing, Format::Png, &settings).shrunk_into([MAX_COPIED_SIDE; 2]);
            Some(Report::Copied(canvas::image(&picture.pixmap(&|done| tell(task, done))?)))
        });
    }

    /// Once the work is done, gives the news of it.
    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> Outcome<String> {
        match jobs::poll(&mut self.work) {
            Some(Report::Written(path)) => {
                return Outcome::Answered(tr!("Exported {name}", name = document::name_of(&path)));
            }
            Some(Report::Copied(image)) => {
                ui.copy_image(image);
                return Outcome::Answered(tr!("The picture is on the clipboard."));
            }
            Some(Report::Failed(problem)) => (self.problem, self.work) = (Some(widgets::sentence(problem)), None),
            Some(Report::Done(done)) => self.done = done,
            None => {}
        }
        if let Some(mut dialog) = self.path.take() {
            match dialog.show(ui, workers) {
                Outcome::Open => self.path = Some(dialog),
                Outcome::Cancelled => {}
                Outcome::Answered(paths) => paths.into_iter().for_each(|path| self.save(path, workers)),
            }
            if self.path.is_some() {
                return Outcome::Open;
            }
        }
        let (is_cancelled, is_dismissed) = widgets::dialog(ui, &tr!("Export the picture"), 780.0, |ui| {
            ui.horizontal_top(|ui| {
                let room = egui::vec2(ui.available_width() - Form::WIDTH - 18.0, Form::HEIGHT);
                self.preview.show(ui, room, &self.progress.drawing, self.form.choices, workers);
                ui.add_space(10.0);
                ui.add_enabled_ui(self.work.is_none(), |ui| ui.vertical(|ui| self.form.show(ui)));
            });
            ui.add_space(8.0);
            widgets::from_the_right(ui, |ui| self.show_buttons(ui, workers))
        });
        // Cancel first ends the work, and only then the dialog.
        if (is_cancelled || is_dismissed) && self.work.take().is_none() { Outcome::Cancelled } else { Outcome::Open }
    }

    /// True if Cancel was clicked.
    fn show_buttons(&mut self, ui: &mut Ui, workers: &Workers) -> bool {
        let is_free = self.work.is_none();
        let export = ui.add_enabled_ui(is_free, |ui| widgets::primary_button(ui, &tr!("Export…"))).inner;
        if is_free && ui.memory(|memory| memory.focused().is_none()) && !ui.input(|input| input.pointer.any_down()) {
            export.request_focus();
        }
        if export.clicked() {
            self.ask_where(workers);
        }
        if ui.add_enabled_ui(is_free, |ui| widgets::plain_button(ui, &tr!("Copy")).clicked()).inner {
            self.copy(workers);
        }
        let is_cancelled = widgets::plain_button(ui, &tr!("Cancel")).clicked();
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            if self.work.is_some() {
                let bar = ProgressBar::new(self.done).desired_height(8.0).fill(Palette::of(ui).accent);
                ui.add(bar).accessible_name(tr!("Progress of the export"));
            } else if let Some(problem) = &self.problem {
                ui.add(egui::Label::new(egui::RichText::new(problem).color(Palette::of(ui).red)).wrap());
            }
        });
        is_cancelled
    }

    fn ask_where(&mut self, workers: &Workers) {
        let extension = self.form.choices.format.extension();
        let request = Request {
            title: tr!("Save the picture"),
            folder: self.stem.with_file_name(""),
            new_name: Some(format!("{}.{extension}", document::name_of(&self.stem))),
            kind: (extension.to_uppercase(), vec![extension]),
        };
        self.path = Some(PathDialog::new(request, self.manner, workers));
    }

    /// The name's extension has the last word on the format, as on the command line.
    fn save(&mut self, path: PathBuf, workers: &Workers) {
        let Some(format) = Format::of_path(&path) else {
            let name = document::name_of(&path);
            self.problem = Some(tr!("{name} was not written: end its name in .png, .svg, .pdf or .gif.", name = name));
            return;
        };
        let (progress, Choices { settings, has_source, .. }) = (Arc::clone(&self.progress), self.form.choices);
        self.start(workers, move |task| {
            let (picture, recipe) = (Picture::new(&progress.drawing, format, &settings), recipe(&progress, settings));
            match picture.save(&path, recipe.as_ref().filter(|_| has_source), &|done| tell(task, done)) {
                Ok(()) => Some(Report::Written(path)),
                Err(ExportError::File(error)) => Some(Report::Failed(error.to_string())),
                Err(ExportError::Cancelled) => None,
            }
        });
    }

    fn start(&mut self, workers: &Workers, work: impl FnOnce(&Task<Report>) -> Option<Report> + Send + 'static) {
        (self.work, self.done, self.problem) = (Some(workers.spawn(work)), 0.0, None);
    }
}

fn tell(task: &Task<Report>, done: f32) -> ControlFlow<()> {
    task.report_calmly(Report::Done(done));
    if task.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// The commands typed in the console are part of the drawing, so they follow the program.
fn recipe(progress: &Progress, settings: Settings) -> Option<Recipe> {
    let recorded = progress.program.as_ref()?;
    let texts: Vec<_> = recorded.sources.iter().map(|source| source.text.as_str()).collect();
    Some(Recipe { program: texts.join("\n"), seed: recorded.seed, settings })
}
