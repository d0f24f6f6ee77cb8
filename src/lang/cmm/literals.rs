//! The values of number, char and string tokens.

use super::operand::Operand;
use super::types::Type;
use crate::source::{SourceResult, Span};
use crate::vm::front::syntax_error;
use crate::vm::{Heap, Value};

/// Each character with the letter that stands for it after a backslash.
pub const ESCAPES: [(char, char); 9] = [
    ('\'', '\''),
    ('\\', '\\'),
    ('\n', 'n'),
    ('\t', 't'),
    ('\u{8}', 'b'),
    ('\r', 'r'),
    ('\u{c}', 'f'),
    ('\u{b}', 'v'),
    ('"', '"'),
];

/// `text` may start with a `-`, without which the lowest int could not be written.
pub fn number(text: &str, span: Span) -> SourceResult<Operand> {
    let float = text.contains('.').then(|| text.parse().ok()).flatten();
    if let Some(float) = float {
        return Ok(Operand::constant(Value::single(float), Type::Float, span));
    }
    let int: i32 = text.parse().map_err(|_| {
        syntax_error(span, tr!("this number does not fit in an int, which goes from -2147483648 to 2147483647"))
            .hint(tr!("add `.0` to make it a float"))
            .fix(span.after(), ".0")
    })?;
    Ok(Operand::constant(Value::int(int.into()), Type::Int, span))
}

pub fn quoted(heap: &mut Heap, token: &str, span: Span) -> SourceResult<Operand> {
    let content = unescape(token, span)?;
    let mut characters = content.chars();
    match (token.starts_with('"'), characters.next(), characters.next()) {
        (true, ..) => Ok(Operand::constant(heap.intern(&content), Type::String, span)),
        (false, Some(character), None) => Ok(Operand::constant(Value::char(character), Type::Char, span)),
        _ => {
            let fault = syntax_error(span, tr!("a char is exactly one character"))
                .hint(tr!("a string goes between `\"` quotes"));
            let inside = token[1..token.len() - 1].replace("\\\"", "\"").replace('"', "\\\"");
            Err(fault.fix(span, format!("\"{inside}\"")))
        }
    }
}

pub fn unescape(token: &str, span: Span) -> SourceResult<String> {
    let (mut content, mut rest) = (String::new(), &token[1..token.len() - 1]);
    while let Some((plain, after)) = rest.split_once('\\') {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let (escape, following) = after.split_at(after.ceil_char_boundary(digits.max(1)));
        let meant = match digits {
            0 => ESCAPES.iter().find(|(_, letter)| escape.starts_with(*letter)).map(|&(meant, _)| meant),
            _ => escape.parse().ok().and_then(char::from_u32),
        };
        let Some(meant) = meant else {
            let end = token.len() - 1 - following.len();
            // A token that a define brought is not where its span is.
            let place =
                if span.range().len() == token.len() { end - escape.len() - 1..end } else { 0..span.range().len() };
            let span = Span { start: span.start + place.start as u32, end: span.start + place.end as u32, ..span };
            let shown = escape[..escape.floor_char_boundary(20)].escape_debug();
            return Err(syntax_error(span, tr!("`\\{escape}` stands for no character", escape = shown))
                .hint(tr!("a backslash itself is written `\\\\`"))
                .fix(Span { end: span.start, ..span }, "\\"));
        };
        content.push_str(plain);
        content.push(meant);
        rest = following;
    }
    Ok(content + rest)
}
