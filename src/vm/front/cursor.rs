//! A parser's place among the tokens, its guard on nesting, and the syntax errors that every language has.

use rustc_hash::FxHashSet;

use super::lexer::{Lexicon, Token, TokenKind};
use super::{Hint, Spliced, TokenView, hint};
use crate::limits::MAX_NESTING;
use crate::source::{Diagnostic, FileId, SourceResult, Span, describe_character};
use crate::vm::{Machine, Parameter, Passing};

pub struct Cursor<'a> {
    pub text: &'a str,
    file: FileId,
    /// Without the comments, and ending with [`TokenKind::End`].
    tokens: Vec<Token>,
    /// Empty unless the tokens are [`Spliced`], and so are not where they lie in `text`.
    spans: &'a [Span],
    position: usize,
    depth: usize,
}

pub fn syntax_error(span: Span, message: String) -> Box<Diagnostic> {
    Diagnostic::error("SyntaxError", span, message)
}

impl<'a> Cursor<'a> {
    pub fn new(lexicon: &Lexicon, text: &'a str, file: FileId) -> Self {
        let mut tokens: Vec<Token> = lexicon.tokens(text).filter(|token| token.kind != TokenKind::Comment).collect();
        // What is missing at the end is missing after the last token, not on a blank line further down.
        let end = tokens.iter().rfind(|token| token.kind != TokenKind::LineEnd).map_or(0, |last| last.end);
        tokens.push(Token { kind: TokenKind::End, start: end, end });
        Self { text, file, tokens, spans: &[], position: 0, depth: 0 }
    }

    pub(super) fn of_spliced(Spliced { text, tokens, spans, file }: &'a Spliced) -> Self {
        let end = Token { kind: TokenKind::End, start: 0, end: 0 };
        Self { text, file: *file, tokens: [&tokens[..], &[end]].concat(), spans, position: 0, depth: 0 }
    }

    /// Goes back to the first token.
    pub fn rewind(&mut self) {
        self.position = 0;
    }

    /// Goes to the first token that ends after the start of a place.
    pub fn seek(&mut self, place: Span) {
        self.position = self.tokens.partition_point(|token| token.end <= place.start).min(self.tokens.len() - 1);
    }

    pub(super) fn token_at(&self, position: usize) -> Option<Token> {
        self.tokens.get(position).copied()
    }

    /// The text at a place, unless the tokens are spliced.
    pub(super) fn written(&self, place: Span) -> Option<&'a str> {
        self.written_from(place)?.get(..place.range().len())
    }

    pub(super) fn written_from(&self, place: Span) -> Option<&'a str> {
        self.text.get(place.start as usize..).filter(|_| self.spans.is_empty())
    }

    /// The token that is `ahead` places after the current one.
    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self) -> TokenKind {
        self.peek(0).kind
    }

    pub fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.range()]
    }

    /// The current token's text. A string's quotes keep it from being taken for a keyword or a symbol.
    pub fn word(&self) -> &'a str {
        self.word_at(0)
    }

    pub fn word_at(&self, ahead: usize) -> &'a str {
        self.text_of(self.peek(ahead))
    }

    pub fn span(&self) -> Span {
        self.span_of(self.position)
    }

    pub(super) fn span_of(&self, position: usize) -> Span {
        let spliced = self.spans.get(position).copied().or_else(|| Some(self.spans.last()?.after()));
        spliced.unwrap_or_else(|| Span::new(self.file, self.tokens[position.min(self.tokens.len() - 1)].range()))
    }

    pub fn previous_word(&self) -> &'a str {
        self.text_of(self.tokens[self.position.saturating_sub(1)])
    }

    pub fn previous_span(&self) -> Span {
        self.span_of(self.position.saturating_sub(1))
    }

    /// From `start` to the last token taken.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    /// Takes the current token, and gives its place.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn at(&self, word: &str) -> bool {
        self.word() == word
    }

    /// Takes the current token if it is this one.
    pub fn eat(&mut self, word: &str) -> bool {
        let is_there = self.at(word);
        self.position += usize::from(is_there);
        is_there
    }

    pub fn expect(&mut self, word: &str) -> SourceResult<Span> {
        if self.at(word) { Ok(self.advance()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn expect_name(&mut self) -> SourceResult<(&'a str, Span)> {
        match self.kind() {
            TokenKind::Name => Ok((self.word(), self.advance())),
            TokenKind::Keyword => {
                Err(syntax_error(self.span(), tr!("`{word}` is a keyword, so it cannot be a name", word = self.word())))
            }
            _ => Err(self.expected(&tr!("a name"))),
        }
    }

    /// Takes this word as many times as it comes.
    pub fn run_of(&mut self, word: &str) -> Vec<Span> {
        std::iter::from_fn(|| self.at(word).then(|| self.advance())).collect()
    }

    /// Takes different names between round brackets, with commas between them and perhaps after them.
    pub fn parameters(&mut self, machine: &mut Machine) -> SourceResult<Vec<Parameter>> {
        let (opening, mut parameters, mut seen) = (self.expect("(")?, Vec::new(), FxHashSet::default());
        while !self.at(")") {
            let (text, span) = self.expect_name()?;
            if !seen.insert(text) {
                return Err(syntax_error(span, tr!("`{name}` is given twice", name = text)));
            }
            parameters.push(Parameter { name: machine.name(text), passing: Passing::Required });
            if !self.eat(",") {
                break;
            }
        }
        self.expect_closing(")", opening).map(|_| parameters)
    }

    /// Adds a hint to a fault. Its correction starts from the current token.
    pub fn advise(&self, fault: Box<Diagnostic>, hint: impl Into<Option<Hint>>) -> Box<Diagnostic> {
        match hint.into() {
            Some(hint) => hint.give(fault, Some(TokenView { cursor: self, index: self.position })),
            None => fault,
        }
    }

    /// The error for a comparison that follows another.
    pub fn chained_comparison(&self) -> Box<Diagnostic> {
        self.advise(syntax_error(self.span(), tr!("comparisons do not chain")), hint::unchaining())
    }

    /// Goes one level deeper, into the bracket or the block that `opening` starts.
    pub fn descend(&mut self, opening: Span) -> SourceResult<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = tr!("brackets and blocks are nested past the limit of {limit}", limit = MAX_NESTING);
            return Err(syntax_error(opening, message));
        }
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Takes an opening bracket, and goes one level deeper.
    pub fn open(&mut self, bracket: &str) -> SourceResult<Span> {
        let opening = self.expect(bracket)?;
        self.descend(opening).map(|()| opening)
    }

    /// Takes the bracket or the word that closes `opening`, and gives the span of both.
    pub fn close(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        self.expect_closing(closing, opening).inspect(|_| self.ascend())
    }

    /// As [`Cursor::close`], where `opening` did not go a level deeper.
    pub fn expect_closing(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        if self.at(closing) { Ok(opening.to(self.advance())) } else { Err(self.unclosed(closing, opening)) }
    }

    #[cold]
    fn unclosed(&self, closing: &str, opening: Span) -> Box<Diagnostic> {
        let spliced = self.spans.iter().position(|&span| span == opening).map(|position| self.tokens[position].range());
        let word = &self.text[spliced.clone().unwrap_or(opening.range())];
        let never = tr!("this `{opening}` is never closed by `{closing}`", opening = word, closing = closing);
        if self.kind() == TokenKind::End {
            return syntax_error(opening, never);
        }
        if spliced.is_some() {
            return self.expected(&format!("`{closing}`"));
        }
        let line = self.text[..opening.start as usize].matches('\n').count() + 1;
        let is_far = self.text[opening.start as usize..self.span().start as usize].contains('\n');
        if is_far && matches!(word, "(" | "[") && !self.is_closed_later() {
            return self.unreadable().unwrap_or_else(|| syntax_error(opening, never));
        }
        let hint = is_far.then(|| tr!("the `{opening}` on line {line} is still open", opening = word, line = line));
        self.expected(&format!("`{closing}`")).hint(hint)
    }

    /// Whether the rest of the text closes one more round or square bracket than it opens.
    fn is_closed_later(&self) -> bool {
        let mut depth = 0;
        self.tokens[self.position..].iter().any(|&token| {
            depth += match self.text_of(token) {
                "(" | "[" => 1,
                ")" | "]" => -1,
                _ => 0,
            };
            depth < 0
        })
    }

    /// The error for the current token, where something else was needed: `what` is a phrase such as "a value".
    #[cold]
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        self.unreadable().unwrap_or_else(|| {
            let found = match self.kind() {
                TokenKind::End => tr!("the end of the text"),
                TokenKind::LineEnd => tr!("the end of the line"),
                TokenKind::Text => tr!("a string"),
                _ => format!("`{}`", &self.word()[..self.word().floor_char_boundary(60)]),
            };
            syntax_error(self.span(), tr!("expected {expected}, found {found}", expected = what, found = found))
        })
    }

    /// The error for the current token, if the lexer could not read it.
    pub fn unreadable(&self) -> Option<Box<Diagnostic>> {
        let (span, first) = (self.span(), self.word().chars().next()?);
        Some(match self.kind() {
            TokenKind::Stray => {
                let error = syntax_error(span, tr!("unexpected {thing}", thing = describe_character(first)));
                self.advise(error, hint::straightening(first))
            }
            TokenKind::MalformedNumber => {
                let number = &self.word()[..self.word().floor_char_boundary(60)];
                syntax_error(span, tr!("`{text}` is not a number", text = number))
            }
            TokenKind::UnclosedText => {
                self.advise(syntax_error(span, tr!("this string is never closed")), hint::closing_quote(first))
            }
            TokenKind::UnclosedComment => syntax_error(span, tr!("this comment is never closed")),
            _ => return None,
        })
    }
}
