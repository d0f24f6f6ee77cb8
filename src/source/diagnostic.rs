//! The one form in which every language reports a fault.

use std::borrow::Cow;

use super::{Span, closest};

/// Boxed, so that results stay small on the paths that succeed.
pub type SourceResult<T> = Result<T, Box<Diagnostic>>;

/// The most calls that a trace lists.
const MAX_TRACE_CALLS: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The language's own name for this sort of fault, such as `SyntaxError`. Never translated.
    pub kind: Cow<'static, str>,
    pub span: Span,
    pub message: String,
    pub hints: Vec<String>,
    /// The edit that the first hint describes, if it holds corrected text.
    pub fix: Option<Fix>,
    /// The calls that led here, innermost first.
    pub trace: Vec<CallSite>,
    /// How many outer calls the trace leaves out.
    pub calls_left_out: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// An edit that mends a fault. An empty span inserts, and an empty replacement deletes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// In the file of the fault, though not always at its place.
    pub span: Span,
    pub replacement: String,
}

impl Fix {
    /// The mended text, given the one that the fault was found in.
    pub fn apply(&self, text: &str) -> Option<String> {
        Some([text.get(..self.span.start as usize)?, &self.replacement, text.get(self.span.end as usize..)?].concat())
    }
}

/// One entry of a call trace.
#[derive(Clone, Debug, PartialEq)]
pub struct CallSite {
    /// The function or procedure that was called.
    pub name: String,
    /// Where it was called.
    pub span: Span,
    /// How many nested calls in a row were made from this same place.
    pub times: usize,
}

impl Diagnostic {
    pub fn error(kind: impl Into<Cow<'static, str>>, span: Span, message: String) -> Box<Self> {
        let (severity, kind) = (Severity::Error, kind.into());
        Box::new(Self {
            severity,
            kind,
            span,
            message,
            hints: Vec::new(),
            fix: None,
            trace: Vec::new(),
            calls_left_out: 0,
        })
    }

    pub fn warning(span: Span, message: String) -> Box<Self> {
        let mut warning = Self::error("Warning", span, message);
        warning.severity = Severity::Warning;
        warning
    }

    /// Adds a hint, given as a `String` or an `Option` of one.
    pub fn hint(mut self: Box<Self>, hint: impl Into<Option<String>>) -> Box<Self> {
        self.hints.extend(hint.into());
        self
    }

    /// Makes the hint one that can be applied.
    pub fn fix(mut self: Box<Self>, span: Span, replacement: impl Into<String>) -> Box<Self> {
        self.fix = Some(Fix { span, replacement: replacement.into() });
        self
    }

    /// If a candidate is close to the `word` that stands at `span`, offers it as a hint with its fix.
    pub fn suggest<'a>(
        self: Box<Self>,
        span: Span,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Box<Self> {
        match closest(word, candidates) {
            Some(name) => self.hint(tr!("did you mean `{name}`?", name = name)).fix(span, name),
            None => self,
        }
    }

    /// Sets the trace from each callee's name and call site, innermost first, and keeps it short.
    pub fn traced<Name: AsRef<str>>(mut self: Box<Self>, calls: impl IntoIterator<Item = (Name, Span)>) -> Box<Self> {
        (self.trace, self.calls_left_out) = (Vec::new(), 0);
        for (name, span) in calls {
            let (name, is_full) = (name.as_ref(), self.trace.len() == MAX_TRACE_CALLS);
            match self.trace.last_mut() {
                Some(last) if last.span == span && last.name == name && self.calls_left_out == 0 => last.times += 1,
                _ if is_full => self.calls_left_out += 1,
                _ => self.trace.push(CallSite { name: name.to_owned(), span, times: 1 }),
            }
        }
        self
    }
}
