//! A token among its neighbours, from which a hint works out its correction.

use super::{Cursor, TokenKind};
use crate::source::{Fix, Span};

/// Before the first token and after the last, it is an empty word.
#[derive(Clone, Copy)]
pub struct TokenView<'a> {
    pub(super) cursor: &'a Cursor<'a>,
    pub(super) index: usize,
}

/// The words that come after a value, and that no value holds.
const AFTER_VALUE: [&str; 9] = [";", ",", "{", "then", "do", "end", "else", "elif", "except"];

impl<'a> TokenView<'a> {
    pub fn kind(self) -> TokenKind {
        self.cursor.token_at(self.index).map_or(TokenKind::End, |token| token.kind)
    }

    pub fn word(self) -> &'a str {
        self.cursor.token_at(self.index).map_or("", |token| self.cursor.text_of(token))
    }

    pub fn span(self) -> Span {
        self.cursor.span_of(if self.index == usize::MAX { 0 } else { self.index })
    }

    /// The empty place before it.
    fn start(self) -> Span {
        Span { end: self.span().start, ..self.span() }
    }

    pub fn next(self) -> Self {
        Self { index: self.index.wrapping_add(1), ..self }
    }

    pub fn previous(self) -> Self {
        Self { index: if self.index == usize::MAX { self.index } else { self.index.wrapping_sub(1) }, ..self }
    }

    /// Itself, if it is this word.
    pub fn only(self, word: &str) -> Option<Self> {
        (self.word() == word).then_some(self)
    }

    pub fn is_before(self, other: Self) -> bool {
        self.index < other.index
    }

    /// Itself, then those after it.
    pub fn onwards(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |token| Some(token.next())).take_while(|token| token.kind() != TokenKind::End)
    }

    /// Itself, then those before it.
    pub fn backwards(self) -> impl Iterator<Item = Self> {
        (0..self.index.wrapping_add(1)).rev().map(move |index| Self { index, ..self })
    }

    /// The first token of a place that is not further on.
    pub fn back_to(self, place: Span) -> Option<Self> {
        self.backwards().find(|token| token.span().start == place.start && token.span().file == place.file)
    }

    pub fn touches_next(self) -> bool {
        self.span().end == self.next().span().start
    }

    pub fn ends_line(self) -> bool {
        let is_last = matches!(self.next().kind(), TokenKind::End | TokenKind::LineEnd);
        let gap = Span { start: self.span().end, ..self.next().start() };
        is_last || self.cursor.written(gap).is_some_and(|gap| gap.contains('\n'))
    }

    /// The text from here to the end of its line, whatever the lexer made of it.
    pub fn rest_of_line(self) -> &'a str {
        let text = self.cursor.written_from(self.span()).unwrap_or(self.word());
        text.lines().next().unwrap_or_default()
    }

    fn depth_change(self) -> i32 {
        match self.word() {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    /// The bracket that goes with this one, or itself if it is no bracket.
    pub fn partner(self) -> Option<Self> {
        let mut depth = 0;
        let is_level = |token: &Self| {
            depth += token.depth_change();
            depth == 0
        };
        if self.depth_change() < 0 { self.backwards().find(is_level) } else { self.onwards().find(is_level) }
    }

    /// The brackets that are open here, innermost first.
    pub fn enclosing(self) -> impl Iterator<Item = Self> {
        let mut depth = 0;
        self.previous().backwards().filter(move |token| {
            let is_open = depth == 0 && token.depth_change() > 0;
            depth = (depth + token.depth_change()).min(0);
            is_open
        })
    }

    /// The first token of the name, with its items, fields and calls, that ends here.
    pub fn operand_start(self) -> Option<Self> {
        let mut first = self;
        loop {
            let is_bracketed = matches!(first.word(), ")" | "]");
            first = first.partner()?;
            let before = first.previous();
            first = match before.word() {
                _ if !is_bracketed
                    && !matches!(first.kind(), TokenKind::Name | TokenKind::Number | TokenKind::Text) =>
                {
                    return None;
                }
                "." | ">>" if !is_bracketed => before.previous(),
                ")" | "]" if is_bracketed => before,
                _ if is_bracketed && before.kind() == TokenKind::Name => before,
                _ => return Some(first),
            };
        }
    }

    /// The last token of the value that starts here, which also ends before any of `stops`.
    pub fn value_end(self, stops: &[&str]) -> Option<Self> {
        let ends = |token: Self| {
            matches!(token.kind(), TokenKind::End | TokenKind::LineEnd)
                || token.depth_change() < 0
                || AFTER_VALUE.contains(&token.word())
                || stops.contains(&token.word())
        };
        let mut last = Some(self).filter(|&first| !ends(first))?.partner()?;
        // A line break ends it too, unless an operator stands on either side.
        let is_operator = |token: Self| token.kind() == TokenKind::Symbol && token.depth_change() == 0;
        while !ends(last.next()) && (!last.ends_line() || is_operator(last) || is_operator(last.next())) {
            last = last.next().partner()?;
        }
        Some(last)
    }

    /// The last token of the values that start here, with commas between them.
    pub fn values_end(self) -> Option<Self> {
        let mut last = self.value_end(&[])?;
        while let Some(comma) = last.next().only(",") {
            last = comma.next().value_end(&[])?;
        }
        Some(last)
    }

    /// The text of each argument of the call that this token names, and its closing bracket.
    pub fn arguments(self) -> Option<(Vec<String>, Self)> {
        let (mut before, mut arguments) = (self.next().only("(")?, Vec::new());
        let closing = before.partner()?;
        while before.next().is_before(closing) {
            let last = before.next().value_end(&[])?;
            arguments.push(before.next().text_to(last));
            before = Some(last.next()).filter(|next| next.word() == "," || next.index == closing.index)?;
        }
        Some((arguments, closing))
    }

    pub fn text_to(self, last: Self) -> String {
        self.cursor.written(self.span().to(last.span())).map_or_else(
            || {
                let spaced =
                    |token: Self| [token.word(), if token.is_before(last) && !token.touches_next() { " " } else { "" }];
                self.onwards().take_while(|token| !last.is_before(*token)).flat_map(spaced).collect()
            },
            str::to_owned,
        )
    }

    /// As [`TokenView::text_to`], in brackets unless it is one operand.
    pub fn operand_to(self, last: Self) -> String {
        let is_one = last.operand_start().is_some_and(|first| first.index == self.index);
        if is_one { self.text_to(last) } else { format!("({})", self.text_to(last)) }
    }

    pub fn replace(self, replacement: impl Into<String>) -> Option<Fix> {
        self.replace_to(self, replacement)
    }

    pub fn replace_to(self, last: Self, replacement: impl Into<String>) -> Option<Fix> {
        Some(Fix { span: self.span().to(last.span()), replacement: replacement.into() })
    }

    pub fn insert_before(self, text: impl Into<String>) -> Option<Fix> {
        Some(Fix { span: self.start(), replacement: text.into() })
    }

    pub fn insert_after(self, text: impl Into<String>) -> Option<Fix> {
        Some(Fix { span: self.span().after(), replacement: text.into() })
    }

    /// Takes it out, with the space after it.
    pub fn remove(self) -> Option<Fix> {
        Some(Fix { span: self.span().to(self.next().start()), replacement: String::new() })
    }
}
