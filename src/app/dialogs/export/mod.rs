//! The export dialog: a preview, the choices, and the work in progress.

mod fields;
mod form;
mod plan;
mod preview;
mod printing;
mod sheet;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{ColorImage, Key, ProgressBar, Ui};

pub use self::form::Choices;
use self::form::ExportForm;
use self::plan::ExportPlan;
use self::preview::Preview;
use super::DialogOutcome;
use super::path::{DialogKind, PathDialog, PathRequest};
use crate::app::jobs::{self, Job, Task, Workers};
use crate::app::runs::Progress;
use crate::app::storage::settings::CanvasSettings;
use crate::app::tab::Tab;
use crate::app::theme::Palette;
use crate::app::{canvas, document, widgets};
use crate::export::{self, Exported, Format, Warnings};

/// The height that the title, the buttons and the margins take, in points.
const ROOM_AROUND: f32 = 128.0;

pub struct ExportDialog {
    /// The drawing as it was when the dialog opened.
    progress: Arc<Progress>,
    form: ExportForm,
    /// The title of the one thing that was asked for, when that needs no choices. Only its progress is shown.
    sole_task: Option<String>,
    preview: Preview,
    /// Where to propose to write, without an extension.
    stem: PathBuf,
    dialog_kind: DialogKind,
    path: Option<PathDialog>,
    work: Option<Job<ExportStatus>>,
    done: f32,
    problem: Option<String>,
    /// Why the drawing is not what the text gives.
    caveat: Option<String>,
    /// As last shown.
    notes_height: f32,
    written: Option<PathBuf>,
}

enum ExportStatus {
    Done(f32),
    Written(PathBuf, Warnings),
    Printed(String),
    Copied(ColorImage),
    Failed(String),
}

impl ExportDialog {
    /// `None` if the tab has no drawing.
    pub fn new(tab: &Tab, settings: &CanvasSettings, folder: PathBuf, dialog_kind: DialogKind) -> Option<Self> {
        let progress = Arc::clone(tab.progress()?);
        let form = ExportForm::new(tab, &tab.looks(settings), &progress);
        let stem = folder.join(Path::new(&tab.document.name).file_stem().unwrap_or_default());
        let (preview, path, work, done, problem, notes_height, written) = Default::default();
        let caveat = caveat(tab);
        Some(Self {
            progress,
            form,
            sole_task: None,
            preview,
            stem,
            dialog_kind,
            path,
            work,
            done,
            problem,
            caveat,
            notes_height,
            written,
        })
    }

    pub fn choices(&self) -> Choices {
        self.form.choices
    }

    /// Where the picture went, which is where the next is to go.
    pub fn written_folder(&self) -> Option<&Path> {
        self.written.as_deref()?.parent()
    }

    /// Starts to put the picture on the clipboard, with no choices offered.
    pub fn only_copy(&mut self, workers: &Workers) {
        self.sole_task = Some(tr!("Copy the picture"));
        self.copy(workers);
    }

    fn copy(&mut self, workers: &Workers) {
        self.start(workers, |plan, progress| Ok(ExportStatus::Copied(canvas::image(&plan.copy(progress)?))));
    }

    /// Starts to hand the drawing to the system, to be printed, with no choices offered.
    pub fn only_print(&mut self, workers: &Workers) {
        self.sole_task = Some(tr!("Print the picture"));
        let name = document::name_of(&self.stem);
        self.start(workers, move |plan, progress| {
            printing::print(&plan.progress.drawing, &plan.settings, &name, progress).map(ExportStatus::Printed)
        });
    }

    /// Replaces the work with some that fails, since a test must not reach a real printer.
    #[cfg(test)]
    pub fn fail(&mut self, workers: &Workers, problem: &'static str) {
        self.start(workers, move |_, _| Err(export::ExportError::Refused(problem.to_owned())));
    }

    /// Once the work is done, gives the news of it. A failure ends the dialog only if it has no choices to change.
    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> DialogOutcome<Result<String, String>> {
        match jobs::poll(&mut self.work) {
            Some(ExportStatus::Written(path, warnings)) => {
                let news = tr!("Exported {name}", name = document::name_of(self.written.insert(path)));
                let parts: Vec<_> = [news].into_iter().chain(warnings.iter().map(widgets::sentence)).collect();
                return DialogOutcome::Answered(Ok(parts.join(". ")));
            }
            Some(ExportStatus::Printed(news)) => return DialogOutcome::Answered(Ok(self.with_caveat(news))),
            Some(ExportStatus::Copied(image)) => {
                ui.copy_image(image);
                return DialogOutcome::Answered(Ok(self.with_caveat(tr!("The picture is on the clipboard."))));
            }
            Some(ExportStatus::Failed(problem)) if self.sole_task.is_some() => {
                return DialogOutcome::Answered(Err(problem));
            }
            Some(ExportStatus::Failed(problem)) => (self.problem, self.work) = (Some(problem), None),
            Some(ExportStatus::Done(done)) => self.done = done,
            None => {}
        }
        if let Some(title) = &self.sole_task {
            let (is_cancelled, is_dismissed) = widgets::dialog(ui, title, 360.0, |ui| {
                self.show_progress(ui, ui.available_width());
                ui.add_space(6.0);
                widgets::from_the_right(ui, |ui| widgets::plain_button(ui, &tr!("Cancel")).clicked())
            });
            let is_over = is_cancelled || is_dismissed || self.work.is_none();
            return if is_over { DialogOutcome::Cancelled } else { DialogOutcome::Open };
        }
        if let Some(mut dialog) = self.path.take() {
            match dialog.show(ui, workers) {
                DialogOutcome::Open => self.path = Some(dialog),
                DialogOutcome::Cancelled => {}
                DialogOutcome::Answered(paths) => {
                    for path in paths {
                        self.save(path, workers);
                    }
                }
            }
            if self.path.is_some() {
                return DialogOutcome::Open;
            }
        }
        let before = self.form.choices;
        let (is_cancelled, is_dismissed) = widgets::dialog(ui, &tr!("Export the picture"), 860.0, |ui| {
            let height = (ui.content_rect().height() - ROOM_AROUND - self.notes_height).clamp(60.0, ExportForm::HEIGHT);
            ui.horizontal_top(|ui| {
                let room = egui::vec2(ui.available_width() - ExportForm::WIDTH - 18.0, height);
                self.preview.show(ui, room, &self.plan(), workers);
                ui.add_space(10.0);
                ui.add_enabled_ui(self.work.is_none(), |ui| self.form.show(ui, height, &self.progress));
            });
            let notes_height = ui.vertical(|ui| self.show_notes(ui)).response.rect.height();
            if std::mem::replace(&mut self.notes_height, notes_height) != notes_height {
                ui.request_repaint();
            }
            ui.add_space(2.0);
            let row = ui.horizontal(|ui| {
                if self.work.is_some() {
                    self.show_progress(ui, ui.available_width() - ExportForm::WIDTH - 18.0);
                }
                widgets::to_the_right(ui, |ui| self.show_buttons(ui, workers))
            });
            row.inner
        });
        self.problem.take_if(|_| self.form.choices != before);
        // Cancel first ends the work, and only then the dialog.
        if (is_cancelled || is_dismissed) && self.work.take().is_none() {
            DialogOutcome::Cancelled
        } else {
            DialogOutcome::Open
        }
    }

    fn plan(&self) -> ExportPlan {
        ExportPlan::new(&self.progress, &self.form)
    }

    /// Why the choices make no picture.
    fn misfit(&self) -> Option<String> {
        self.plan().picture().problem()
    }

    fn with_caveat(&self, news: String) -> String {
        self.caveat.as_ref().map_or(news.clone(), |caveat| format!("{news} {caveat}"))
    }

    fn show_progress(&self, ui: &mut Ui, width: f32) {
        let bar = ProgressBar::new(self.done).desired_width(width).desired_height(8.0).fill(Palette::of(ui).accent);
        ui.add(bar).accessible_name(tr!("Progress of the export"));
    }

    fn show_notes(&self, ui: &mut Ui) {
        let (palette, findings) = (Palette::of(ui), self.preview.findings());
        let missing = String::from_iter(self.progress.drawing.missing_characters());
        let boxes = (!missing.is_empty()).then(|| tr!("Characters that the font lacks are drawn as boxes."));
        for warning in self.caveat.iter().chain(&boxes).chain(findings.unwrap_or_default()) {
            ui.label(widgets::message(ui, &widgets::sentence(warning), palette.orange));
        }
        if let Some(problem) = self.problem.clone().or(self.misfit()).or(findings.err().map(str::to_owned)) {
            ui.label(widgets::message(ui, &widgets::sentence(problem), palette.red));
        }
    }

    /// True if Cancel was clicked.
    fn show_buttons(&mut self, ui: &mut Ui, workers: &Workers) -> bool {
        let is_free = self.work.is_none() && self.misfit().is_none();
        let is_cancelled = widgets::plain_button(ui, &tr!("Cancel")).clicked();
        if ui.add_enabled_ui(is_free, |ui| widgets::plain_button(ui, &tr!("Copy")).clicked()).inner {
            self.copy(workers);
        }
        let export = ui.add_enabled_ui(is_free, |ui| widgets::primary_button(ui, &tr!("Export…"))).inner;
        // Nothing has the focus for a moment as Tab goes round.
        let is_moving = ui.input(|input| input.pointer.any_down() || input.key_pressed(Key::Tab));
        if is_free && !is_moving && ui.memory(|memory| memory.focused().is_none()) {
            export.request_focus();
        }
        if export.clicked() {
            self.ask_where(workers);
        }
        is_cancelled
    }

    fn ask_where(&mut self, workers: &Workers) {
        let extension = self.form.written_format().extension();
        let request = PathRequest {
            title: tr!("Save the picture"),
            folder: self.stem.with_file_name(""),
            new_name: Some(format!("{}.{extension}", document::name_of(&self.stem))),
            kind: (extension.to_uppercase(), vec![extension]),
        };
        self.path = Some(PathDialog::new(request, self.dialog_kind, workers));
    }

    /// The name's extension has the last word on the format, as on the command line.
    fn save(&mut self, path: PathBuf, workers: &Workers) {
        let Some(format) = Format::of_path(&path) else {
            let name = document::name_of(&path);
            self.problem = Some(tr!("{name} was not written: end its name in .png, .svg, .pdf or .gif.", name = name));
            return;
        };
        self.start(workers, move |mut plan, progress| {
            plan.format = format;
            plan.save(path, progress).map(|(path, warnings)| ExportStatus::Written(path, warnings))
        });
    }

    fn start(
        &mut self,
        workers: &Workers,
        work: impl FnOnce(ExportPlan, export::OnProgress<'_>) -> Exported<ExportStatus> + Send + 'static,
    ) {
        let plan = self.plan();
        let job = workers.spawn(move |task| match work(plan, &|done| tell(task, done)) {
            Ok(report) => Some(report),
            Err(error) => plan::explain(error).map(ExportStatus::Failed),
        });
        (self.work, self.done, self.problem) = (Some(job), 0.0, None);
    }
}

/// Why the drawing is not all that the tab's text gives, if it is not.
fn caveat(tab: &Tab) -> Option<String> {
    if tab.is_drawing_outdated() {
        Some(tr!("This is the drawing of an earlier text: the program as it now stands has not been drawn."))
    } else if tab.is_running() {
        Some(tr!("The program is still running: this is what it had drawn so far."))
    } else if tab.has_failed() {
        Some(tr!("The program ended on an error: this is what it had drawn by then."))
    } else {
        None
    }
}

fn tell(task: &Task<ExportStatus>, done: f32) -> ControlFlow<()> {
    task.report_calmly(ExportStatus::Done(done));
    if task.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
