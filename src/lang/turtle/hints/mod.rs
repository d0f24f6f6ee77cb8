//! Faults and warnings, each with a guess at what a beginner meant and, where it can, the edit that mends it.

mod brackets;
mod characters;
mod colors;
mod course;
mod foreign;
mod habits;
mod ranges;
mod structure;
mod synonyms;
mod values;
mod warnings;
mod words;

use std::ops::Range;

pub use self::ranges::Culprit;
pub use self::warnings::uncalled_procedure;
use super::syntax::Parser;
use super::syntax::lexer::{Kind, Token};
use super::vocabulary::{self, Keyword};
use crate::source::{Diagnostic, Span};

type Report = Box<Diagnostic>;

/// The most of a line that a message quotes on each side of a change, in bytes.
const MAX_QUOTED: usize = 48;

fn syntax(span: Span, message: String) -> Report {
    Diagnostic::error("SyntaxError", span, message)
}

fn write(code: &str) -> String {
    tr!("write `{code}`", code = code)
}

fn shortened(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_QUOTED)]
}

/// Some code, on one line and cut short if it is long.
fn excerpt(code: &str) -> String {
    let shown = &code[..code.floor_char_boundary(3 * MAX_QUOTED)];
    let words: Vec<_> = shown.split_whitespace().chain((shown.len() < code.len()).then_some("…")).collect();
    words.join(" ")
}

impl<'text> Parser<'text> {
    /// Adds an edit to a report, and the hint that `say`s how the command then reads.
    fn mend(&self, report: Report, range: Range<usize>, replacement: &str, say: impl Fn(&str) -> String) -> Report {
        let text = &self.source.text;
        let start = (self.command_token().start as usize).min(range.start);
        let before = text[start..range.start].rsplit('\n').next().unwrap_or_default();
        let before = &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_QUOTED))..];
        let after = shortened(text[range.end..].split(['\n', '#']).next().unwrap_or_default());
        report.hint(say(&excerpt(&[before, replacement, after].concat()))).fix(self.source.span(range), replacement)
    }

    /// The keyword of the command being read or, between commands, of the last one.
    fn command_token(&self) -> Token {
        self.tokens[self.command_at]
    }

    fn command_keyword(&self) -> Option<Keyword> {
        match self.command_token().kind {
            Kind::Keyword(keyword) if self.command_at < self.at => Some(keyword),
            _ => None,
        }
    }

    /// An example of the command being read.
    fn usage(&self) -> Option<String> {
        let example = vocabulary::example(self.text(self.command_token()))?;
        Some(tr!("it is written like this: `{code}`", code = example))
    }

    /// The text from the start of token `first` to the end of token `last`.
    fn between(&self, first: usize, last: usize) -> &'text str {
        self.source.text.get(self.range_of(first, last)).unwrap_or_default()
    }

    fn range_of(&self, first: usize, last: usize) -> Range<usize> {
        self.token(first).start as usize..self.token(last).end as usize
    }

    /// Whether token `index` touches the one before.
    fn is_glued(&self, index: usize) -> bool {
        index > 0 && self.token(index).kind != Kind::End && self.token(index - 1).end == self.token(index).start
    }

    /// The first token that starts at or after a byte.
    fn index_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| (token.start as usize) < offset).min(self.tokens.len() - 1)
    }

    /// The token after the values that start at token `first` and stay on its line.
    fn end_of_values(&self, first: usize) -> usize {
        let ends = |index: usize| match self.token(index).kind {
            Kind::Keyword(Keyword::Call) => false,
            Kind::End | Kind::OpenBrace | Kind::CloseBrace | Kind::Stray | Kind::Keyword(Keyword::Else) => true,
            kind => kind.starts_command(),
        };
        (first..).find(|&index| ends(index) || self.starts_line(index)).unwrap_or(first)
    }

    /// Whether the text has this name, after `keyword` if one is given.
    fn has_name(&self, name: &str, keyword: Option<Keyword>) -> bool {
        let follows = |before: Token| keyword.is_none_or(|keyword| before.kind == Kind::Keyword(keyword));
        self.tokens.windows(2).any(|pair| pair[1].kind == Kind::Name && follows(pair[0]) && self.text(pair[1]) == name)
    }

    /// The white space that starts the line of a token.
    fn indentation(&self, token: Token) -> &'text str {
        let line = &self.source.text[self.source.line_range(self.source.line(token.start))];
        &line[..line.len() - line.trim_start().len()]
    }

    /// How far the line of a token is indented, in columns.
    fn indent(&self, token: Token) -> usize {
        self.indentation(token).chars().map(|space| if space == '\t' { 4 } else { 1 }).sum()
    }
}
