//! The parser's place among the tokens, and what it knows of the text around it.

use super::lexer::{self, Kind, Token};
use super::tree::{Term, Tree};
use crate::limits::MAX_NESTING;
use crate::runtime::Dialect;
use crate::source::{Diagnostic, Source, SourceResult, Span};

/// A program, and the warnings that it earns.
pub fn parse(source: &Source, dialect: Dialect) -> SourceResult<(Tree<'_>, Vec<Diagnostic>)> {
    let end = source.text.trim_end().len() as u32;
    let tokens = lexer::tokens(&source.text).filter(|token| token.kind != Kind::Comment);
    let mut parser = Parser {
        source,
        dialect,
        tokens: tokens.chain([Token { kind: Kind::End, start: end, end }]).collect(),
        at: 0,
        command_at: 0,
        is_in_arguments: false,
        is_in_procedure: false,
        is_in_loop: false,
        depth: 0,
        first_addition: None,
        terms: Vec::new(),
        warnings: Vec::new(),
    };
    let commands = parser.program();
    if let Some(addition) = parser.first_addition {
        return Err(parser.not_in_course(addition));
    }
    let commands = commands.map_err(|fault| parser.explain(fault))?;
    Ok((Tree { text: &source.text, commands, terms: parser.terms }, parser.warnings))
}

pub struct Parser<'text> {
    pub source: &'text Source,
    pub dialect: Dialect,
    /// Without comments, and ending in [`Kind::End`].
    pub tokens: Vec<Token>,
    pub at: usize,
    /// The first token of the command being read or, between commands, of the last one.
    pub command_at: usize,
    /// Whether that command's arguments are still being read.
    pub is_in_arguments: bool,
    pub is_in_procedure: bool,
    /// Whether a `break` has a loop to leave.
    pub is_in_loop: bool,
    depth: usize,
    /// The first token read that the dialect forbids.
    first_addition: Option<Token>,
    pub terms: Vec<(Term, Span)>,
    pub warnings: Vec<Diagnostic>,
}

impl<'text> Parser<'text> {
    /// Runs `read` one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> SourceResult<T>) -> SourceResult<T> {
        if self.depth == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Past the last token, it is the end.
    pub fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    /// The token after the next one.
    pub fn following(&self) -> Token {
        self.token(self.at + 1)
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        if self.dialect == Dialect::Course && !self.is_in_course(token) {
            self.note_addition(token);
        }
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub fn accept(&mut self, kind: Kind) -> bool {
        let is_next = self.peek().kind == kind;
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Notes a token that the course lacks, or does not use in this way.
    pub fn note_addition(&mut self, token: Token) {
        if self.dialect == Dialect::Course && self.first_addition.is_none_or(|first| token.start < first.start) {
            self.first_addition = Some(token);
        }
    }

    pub fn text(&self, token: Token) -> &'text str {
        &self.source.text[token.range()]
    }

    pub fn span(&self, token: Token) -> Span {
        self.source.span(token.range())
    }

    /// From `first` to the last token read.
    pub fn span_from(&self, first: Token) -> Span {
        self.span(first).to(self.span(self.previous()))
    }

    /// Whether a line ends between token `index` and the one before.
    pub fn starts_line(&self, index: usize) -> bool {
        let gap =
            |before: usize| self.source.text.get(self.token(before).end as usize..self.token(index).start as usize);
        index.checked_sub(1).and_then(gap).is_none_or(|gap| gap.contains('\n'))
    }
}
