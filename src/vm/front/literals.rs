//! The values of string and number tokens.

use super::syntax_error;
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::{Machine, Value, numbers};

/// Each character with the letter that stands for it after a backslash. A string is shown with the first four.
pub const COMMON_ESCAPES: [(char, char); 5] = [('\n', 'n'), ('\t', 't'), ('\\', '\\'), ('"', '"'), ('\'', '\'')];

/// The content of a string token. A backslash that starts none of the `escapes` is kept.
pub fn unescape(token: &str, escapes: &[(char, char)]) -> String {
    let mut content = String::with_capacity(token.len());
    let mut characters = token[1..token.len() - 1].chars().peekable();
    while let Some(character) = characters.next() {
        let escape = escapes.iter().find(|(_, letter)| character == '\\' && characters.peek() == Some(letter));
        content.push(escape.map_or(character, |&(meant, _)| meant));
        if escape.is_some() {
            characters.next();
        }
    }
    content
}

/// An exact integer or, with a point or an exponent, a finite float.
pub fn exact_number(machine: &mut Machine, token: &str, span: Span) -> SourceResult<Value> {
    if token.bytes().all(|byte| byte.is_ascii_digit()) {
        let integer = numbers::parse_integer(token).map_err(|fault| syntax_error(span, fault.message))?;
        return Ok(machine.heap.new_integer(integer));
    }
    let float = token.parse().ok().filter(|float: &f64| float.is_finite());
    float.map(Value::float).ok_or_else(|| {
        let shown = &token[..token.len().min(60)];
        Diagnostic::error(machine.conventions.kinds.overflow, span, numbers::overflow(shown).message)
    })
}
