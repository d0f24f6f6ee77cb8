//! Tokens gathered from several places, as a preprocessor makes them.

use super::{Cursor, Token, TokenKind};
use crate::source::{FileId, Span};

pub struct Spliced {
    /// Only the tokens' texts, one after the other.
    pub(super) text: String,
    pub(super) tokens: Vec<Token>,
    /// Where each token is blamed.
    pub(super) spans: Vec<Span>,
    /// Where the end is blamed if there is no token.
    pub(super) file: FileId,
}

impl Spliced {
    pub fn new(file: FileId) -> Self {
        Self { text: String::new(), tokens: Vec::new(), spans: Vec::new(), file }
    }

    pub fn push(&mut self, kind: TokenKind, text: &str, span: Span) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.tokens.push(Token { kind, start, end: self.text.len() as u32 });
        self.spans.push(span);
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::of_spliced(self)
    }
}
