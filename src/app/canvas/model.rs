//! The model of an exercise: shown faintly under the drawing, with the places where the two differ.

use std::sync::Arc;

use egui::Painter;

use super::ink::{Layer, Subject, Surface};
use crate::app::jobs::{Query, Workers};
use crate::app::runs::{Progress, RunId};
use crate::cancellation::IsCancelled;
use crate::drawing::{Extent, Rgb};
use crate::judge::{Model, Verdict};

/// Opacities: of the model, and of the highlights.
const FAINT: f32 = 0.2;
const HIGHLIGHTED: f32 = 0.5;

/// However small the drawing is on the screen, in points.
const FINEST_HIGHLIGHT: f64 = 7.0;

/// What a verdict is about. A console entry adds to a run, or changes its background.
type JudgedDrawing = (RunId, Extent, Option<Rgb>);

pub struct ModelView {
    model: Arc<Model>,
    /// A layer tells drawings apart by their runs, so the model and each verdict get one.
    id: RunId,
    verdict: Query<JudgedDrawing, (RunId, Verdict)>,
    /// The finished run that is shown.
    attempt: Option<JudgedDrawing>,
    ghost: Layer,
    highlights: Layer,
}

impl ModelView {
    /// Keeps the view in `slot` if it is of `model`.
    pub fn follow(slot: &mut Option<Self>, model: Option<&Arc<Model>>) {
        if slot.as_ref().map(|view| Arc::as_ptr(&view.model)) != model.map(Arc::as_ptr) {
            *slot = model.map(|model| {
                let (verdict, attempt, ghost, highlights) = Default::default();
                Self { model: Arc::clone(model), id: RunId::new(), verdict, attempt, ghost, highlights }
            });
        }
    }

    /// Has a finished run judged.
    pub fn judge(&mut self, finished: Option<&Progress>, workers: &Workers) {
        self.attempt = finished.map(|Progress { run, drawing, .. }| (*run, drawing.extent(), drawing.background()));
        if let Some((progress, attempt)) = finished.zip(self.attempt) {
            self.verdict.ask(workers, attempt, || {
                let (model, drawing) = (Arc::clone(&self.model), progress.drawing.clone());
                move |is_cancelled: IsCancelled<'_>| Some((RunId::new(), model.judge(&drawing, is_cancelled)?))
            });
        }
    }

    /// That of the run that is shown.
    pub fn verdict(&self) -> Option<&Verdict> {
        let (_, (_, verdict)) = self.verdict.latest().filter(|(attempt, _)| Some(*attempt) == self.attempt)?;
        Some(verdict)
    }

    pub fn is_sharp(&self) -> bool {
        self.ghost.is_sharp() && self.highlights.is_sharp() && self.attempt.is_some() == self.verdict().is_some()
    }

    pub fn paint_ghost(&mut self, painter: &Painter, surface: &Surface<'_>) {
        self.ghost.update(surface, self.model.drawing(), &surface.subject(self.id, self.model.drawing()));
        self.ghost.paint(painter, surface, FAINT);
    }

    /// The last ones stay until the next are known, or they would blink at each key.
    pub fn paint_highlights(&mut self, painter: &Painter, surface: &Surface<'_>, has_drawing: bool) {
        // Before the first stroke, the whole model is missing, which its faint picture shows already.
        match self.verdict.latest().filter(|_| has_drawing) {
            Some((_, (id, verdict))) => {
                // The automatic pen's width is the room that a layer leaves around its drawing.
                let (drawing, width) = (verdict.highlights(), FINEST_HIGHLIGHT * surface.lens.density);
                let subject = Subject { pen_width: width, finest_pen: width, ..surface.subject(*id, drawing) };
                self.highlights.update(surface, drawing, &subject);
                self.highlights.paint(painter, surface, HIGHLIGHTED);
            }
            None => self.highlights = Layer::default(),
        }
    }
}
