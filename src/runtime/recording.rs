//! What a run has drawn, in any language, and where each mark comes from.

use std::sync::Arc;

use super::{CallPath, Origin, Origins};
use crate::drawing::{Drawing, DrawingBuilder, Primitive};
use crate::source::{Diagnostic, Span};

#[derive(Debug, Default)]
pub struct Recording {
    builder: DrawingBuilder,
    origins: Origins,
    /// The copy of `origins` that was last handed out.
    shared_origins: Arc<Origins>,
    /// Of the last primitive, or of the one that passed the limit.
    last_span: Span,
}

impl Recording {
    #[inline]
    pub fn draw(&mut self, primitive: Primitive, origin: Origin) {
        if !self.builder.has_overflowed() {
            self.last_span = origin.span;
            self.builder.push(primitive, self.origins.number(origin));
        }
    }

    pub fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        self.origins.call_path(outer, call)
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
