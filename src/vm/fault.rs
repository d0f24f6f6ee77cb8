//! What goes wrong in a run, before the machine gives it a place and a trace.

use std::borrow::Cow;
use std::rc::Rc;

use crate::i18n::grouped;
use crate::limits::{MAX_CALL_DEPTH, MAX_HEAP_BYTES, MAX_INTEGER_BITS};
use crate::source::{Diagnostic, Span};
use crate::vm::front::Hint;
use crate::vm::heap::value::SymbolId;

pub type Fallible<T> = Result<T, Box<Fault>>;

#[derive(Debug)]
pub struct Fault {
    pub cause: Cause,
    pub message: String,
    pub hints: Vec<String>,
    /// A hint that may become a fix, once the fault is reported and its text is at hand.
    pub(super) advice: Option<Hint>,
    /// The instruction that failed, unless it is set beforehand.
    pub(super) span: Option<Span>,
    /// The calls left so far, each with its call site.
    pub(super) trace: Vec<(Rc<str>, Span)>,
    /// It has ended the process that it happened in, so the calls of the one that gets it are not its own.
    pub(super) is_trace_whole: bool,
    /// The name that has no value. Looking for a near one waits until the fault is reported.
    pub(super) unknown: Option<Box<str>>,
}

/// The machine's own causes get their kind from the language's [`FaultKinds`].
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Memory,
    Recursion,
    Unset,
    /// The arguments do not suit the function.
    Call,
    /// A use of the syntax that only shows itself to be wrong when it runs.
    Syntax,
    Overflow,
    ZeroDivision,
    MissingKey,
    /// An argument of the right type is outside what the function takes.
    Value,
    /// The end of something that has not begun, or a second beginning.
    Order,
    Named(Cow<'static, str>),
    /// An exception that the program raised itself.
    Raised(SymbolId),
    /// No handler may catch it.
    Fatal(&'static str),
}

/// A language's name for each of the machine's own causes.
pub struct FaultKinds {
    pub memory: &'static str,
    pub recursion: &'static str,
    pub unset: &'static str,
    pub call: &'static str,
    pub syntax: &'static str,
    pub overflow: &'static str,
    pub zero_division: &'static str,
    pub missing_key: &'static str,
    pub value: &'static str,
    pub order: &'static str,
    /// What Ctrl-C raises, if programs can catch it.
    pub interrupt: Option<&'static str>,
}

impl Fault {
    #[cold]
    pub fn new(kind: &'static str, message: String) -> Box<Self> {
        Self::caused(Cause::Named(kind.into()), message)
    }

    #[cold]
    pub fn caused(cause: Cause, message: String) -> Box<Self> {
        Box::new(Self {
            cause,
            message,
            hints: Vec::new(),
            advice: None,
            span: None,
            trace: Vec::new(),
            is_trace_whole: false,
            unknown: None,
        })
    }

    /// A fault in source that was compiled while the program ran. It keeps no place.
    pub fn compiling(diagnostic: Diagnostic) -> Box<Self> {
        let mut fault = Self::caused(Cause::Named(diagnostic.kind), diagnostic.message);
        fault.hints = diagnostic.hints;
        fault
    }

    /// Adds a hint, given as a `String` or an `Option` of one.
    pub fn hint(mut self: Box<Self>, hint: impl Into<Option<String>>) -> Box<Self> {
        self.hints.extend(hint.into());
        self
    }

    /// Adds a hint whose correction starts from the first token at fault. Only the first such hint is kept.
    pub fn advise(mut self: Box<Self>, hint: impl Into<Option<Hint>>) -> Box<Self> {
        self.advice = self.advice.take().or(hint.into());
        self
    }

    /// As [`Fault::compiling`], for a file, in which it keeps its place and its fix.
    pub fn importing(mut diagnostic: Diagnostic) -> Box<Self> {
        let fix = diagnostic.fix.take().filter(|_| !diagnostic.hints.is_empty());
        let hint = fix.map(|fix| Hint::new(diagnostic.hints.remove(0), move |_| Some(fix.clone())));
        let span = diagnostic.span;
        Self::compiling(diagnostic).at(span).advise(hint)
    }

    pub fn at(mut self: Box<Self>, span: Span) -> Box<Self> {
        self.span = Some(span);
        self
    }

    #[cold]
    pub fn memory() -> Box<Self> {
        let size = MAX_HEAP_BYTES >> 30;
        Self::caused(Cause::Memory, tr!("the program's data would pass the limit of {size} GiB", size = size))
    }

    #[cold]
    pub fn integer_too_large() -> Box<Self> {
        let limit = grouped(MAX_INTEGER_BITS as u64);
        Self::caused(Cause::Memory, tr!("an integer would pass the limit of {limit} bits", limit = limit))
    }

    #[cold]
    pub(super) fn recursion() -> Box<Self> {
        let limit = grouped(MAX_CALL_DEPTH as u64);
        Self::caused(Cause::Recursion, tr!("calls are nested past the limit of {limit}", limit = limit))
            .hint(tr!("a function that calls itself needs a case in which it does not"))
    }

    #[cold]
    pub fn unset(name: &str) -> Box<Self> {
        let mut fault = Self::caused(Cause::Unset, tr!("the variable `{name}` has no value", name = name));
        fault.unknown = Some(name.into());
        fault
    }

    /// A call with too many or too few arguments.
    #[cold]
    pub fn argument_count(name: &str, least: usize, most: usize, given: usize) -> Box<Self> {
        let message = if least == most {
            trn!(
                "`{name}` takes {n} argument, not {given}",
                "`{name}` takes {n} arguments, not {given}",
                most,
                name = name,
                given = given
            )
        } else if given > most {
            trn!(
                "`{name}` takes at most {n} argument, not {given}",
                "`{name}` takes at most {n} arguments, not {given}",
                most,
                name = name,
                given = given
            )
        } else {
            trn!(
                "`{name}` takes at least {n} argument, not {given}",
                "`{name}` takes at least {n} arguments, not {given}",
                least,
                name = name,
                given = given
            )
        };
        Self::caused(Cause::Call, message)
    }
}
