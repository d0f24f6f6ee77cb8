//! The five types.

use std::fmt;

use crate::source::{Diagnostic, Span};
use crate::vm::{Heap, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Float,
    Char,
    String,
    Void,
}

impl Type {
    pub const ALL: [Self; 5] = [Self::Int, Self::Float, Self::Char, Self::String, Self::Void];

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.name() == word)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Char => "char",
            Self::String => "string",
            Self::Void => "void",
        }
    }

    pub fn is_number(self) -> bool {
        self.is_whole() || self == Self::Float
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Int | Self::Char)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::String | Self::Char)
    }

    /// What a variable holds until it is given a value.
    pub fn starting_value(self, heap: &mut Heap) -> Value {
        match self {
            Self::Int => Value::int(0),
            Self::Float => Value::single(0.0),
            Self::Char => Value::char('\0'),
            Self::String => heap.intern(""),
            Self::Void => Value::NOTHING,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cold]
pub fn type_error(span: Span, message: String) -> Box<Diagnostic> {
    Diagnostic::error("TypeError", span, message)
}
