//! What a run has drawn, in any language, and where each mark comes from.

use std::collections::HashSet;
use std::sync::Arc;

use super::timeline::Acts;
use super::{CallPath, Origin, Origins, Replay, Trace};
use crate::drawing::{Drawing, DrawingBuilder, Point, Primitive, font};
use crate::pen::Pose;
use crate::source::{Diagnostic, Span};

const RECENT_ORIGINS: usize = 31;

#[derive(Debug, Default)]
pub struct Recording {
    builder: DrawingBuilder,
    origins: Origins,
    /// Some origins and their numbers, by their place in the text.
    recent: [(Origin, u32); RECENT_ORIGINS],
    /// The copy of `origins` that was last handed out.
    shared_origins: Arc<Origins>,
    /// Of the last primitive, or of the one that passed the limit.
    last_span: Span,
    acts: Acts,
    /// Goes up at each primitive and each act.
    revision: u64,
    is_overflow_told: bool,
    warnings: Vec<Diagnostic>,
    warned_at: HashSet<Span>,
}

impl Recording {
    #[inline(always)]
    pub fn draw(&mut self, primitive: Primitive, origin: Origin) {
        match primitive {
            // The fields have just been stored one by one, and copying the whole as a block would stall.
            Primitive::LineTo(Point { x, y }) => {
                let origin = self.number(origin);
                self.draw_line(x, y, origin);
            }
            other => self.draw_other(other, origin),
        }
    }

    /// Most drawings come from a few places over and over.
    #[inline(always)]
    fn number(&mut self, origin: Origin) -> u32 {
        let recent = &mut self.recent[origin.span.start as usize % RECENT_ORIGINS];
        if recent.0 != origin {
            *recent = (origin, self.origins.number(origin));
        }
        if !self.builder.has_overflowed() {
            self.last_span = origin.span;
        }
        recent.1
    }

    #[inline(never)]
    fn draw_line(&mut self, x: f64, y: f64, origin: u32) {
        if !self.builder.has_overflowed() {
            self.revision += 1;
            self.acts.observe(&Primitive::LineTo(Point::new(x, y)));
            self.builder.push(Primitive::LineTo(Point::new(x, y)), origin);
        }
    }

    #[inline(never)]
    fn draw_other(&mut self, primitive: Primitive, origin: Origin) {
        if !self.builder.has_overflowed() {
            self.revision += 1;
            self.acts.observe(&primitive);
            if let Primitive::Text(text) = &primitive {
                self.look_for_missing_character(&text.text, origin.span);
            }
            let origin = self.number(origin);
            self.builder.push(primitive, origin);
        }
    }

    pub fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        self.origins.call_path(outer, call)
    }

    pub fn turtle_acted(&mut self, turtle: u32, pose: &Pose, turn: f64, span: Span) {
        if !self.builder.has_overflowed() {
            self.revision += 1;
            self.acts.add(turtle, pose, turn, span);
        }
    }

    pub fn turtle_started(&mut self, turtle: u32) {
        self.acts.renew(turtle);
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The timeline of its `drawing`, for a run that has none of its own.
    pub fn trace(&self, drawing: &Drawing) -> Arc<dyn Replay> {
        Arc::new(Trace::new(self.acts.clone(), drawing.clone()))
    }

    #[cold]
    fn look_for_missing_character(&mut self, text: &str, span: Span) {
        let missing = text.chars().find(|&character| font::lacks(character));
        if let Some(character) = missing.filter(|_| self.warned_at.insert(span)) {
            let (shown, code) = (character.escape_debug(), format!("U+{:04X}", u32::from(character)));
            let message =
                tr!("the font has no `{character}` ({code}), so it is drawn as a box", character = shown, code = code);
            self.warnings.push(*Diagnostic::warning(span, message));
        }
    }

    /// Those that have come since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// [`Self::overflow`], the first time only.
    pub fn take_overflow(&mut self) -> Option<Box<Diagnostic>> {
        self.overflow().filter(|_| !std::mem::replace(&mut self.is_overflow_told, true))
    }

    /// The fault that must end the run, once the drawing has passed its limit.
    pub fn overflow(&self) -> Option<Box<Diagnostic>> {
        self.builder.overflow().map(|message| Diagnostic::error("RuntimeError", self.last_span, message))
    }

    /// What has been drawn so far.
    pub fn drawing(&self) -> Drawing {
        self.builder.drawing()
    }

    /// What the origins of the drawing's marks stand for.
    pub fn origins(&mut self) -> Arc<Origins> {
        if self.shared_origins.len() != self.origins.len() {
            self.shared_origins = Arc::new(self.origins.clone());
        }
        Arc::clone(&self.shared_origins)
    }
}
