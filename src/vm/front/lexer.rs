//! Text to tokens, as a language's [`Lexicon`] says. It never fails: what it cannot read becomes a token
//! that the [`Cursor`](super::Cursor) reports.

use std::ops::Range;

use crate::runtime::{Highlight, Role};

pub struct Lexicon {
    pub keywords: &'static [&'static str],
    /// The keywords that are values.
    pub constants: &'static [&'static str],
    /// The keywords that come before the name of a function being defined.
    pub definers: &'static [&'static str],
    /// A symbol comes before any other that it starts with.
    pub symbols: &'static [&'static str],
    pub line_comment: &'static str,
    /// What opens it and what closes it.
    pub block_comment: Option<[&'static str; 2]>,
    /// Reads a name or a number from the start of the text, with its length in bytes.
    pub word: fn(&str) -> Option<(TokenKind, usize)>,
    pub strings_span_lines: bool,
    /// A backslash keeps the quote after it from closing a string.
    pub quotes_escape: bool,
    /// A line end outside `( )` and `[ ]` is a token.
    pub has_line_ends: bool,
    /// The role of a name that the language predefines.
    pub predefined: fn(&str) -> Option<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Keyword,
    Number,
    /// In single or double quotes, which are part of it.
    Text,
    Symbol,
    Comment,
    LineEnd,
    End,
    /// A character that the language has no use for.
    Stray,
    MalformedNumber,
    UnclosedText,
    UnclosedComment,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub fn is_name_start(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// Some systems store `é` as an `e` and a combining accent.
pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || ('\u{300}'..='\u{36f}').contains(&character)
}

/// The length of the run of letters, digits and `_` that starts the text.
pub fn name_length(text: &str) -> usize {
    text.find(|character| !is_name_part(character)).unwrap_or(text.len())
}

/// The length of the number that starts the text: digits, then perhaps a point, digits and an exponent.
pub fn decimal_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let after_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = after_digits(0);
    if bytes.get(end) == Some(&b'.') && (end > 0 || after_digits(1) > 1) {
        end = after_digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if end > 0 => {
            after_digits(end + 2)
        }
        _ => end,
    }
}

impl Lexicon {
    /// A [`Lexicon::word`] for ordinary names, and for numbers such as `12`, `3.14` and `1e3`.
    pub fn name_or_decimal(text: &str) -> Option<(TokenKind, usize)> {
        match decimal_length(text) {
            0 => text.starts_with(is_name_start).then(|| (TokenKind::Name, name_length(text))),
            digits => match name_length(&text[digits..]) {
                0 => Some((TokenKind::Number, digits)),
                letters => Some((TokenKind::MalformedNumber, digits + letters)),
            },
        }
    }

    /// Every token, comments included.
    pub fn tokens<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Token> + 'a {
        let (mut at, mut depth) = (0, 0usize);
        std::iter::from_fn(move || {
            let is_blank = |character: char| match character {
                '\n' => !self.has_line_ends || depth > 0,
                _ => character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'),
            };
            let rest = text[at..].trim_start_matches(is_blank);
            let (kind, length) = self.first_token(rest)?;
            match &rest[..length] {
                "(" | "[" => depth += 1,
                ")" | "]" => depth = depth.saturating_sub(1),
                _ => {}
            }
            let start = text.len() - rest.len();
            at = start + length;
            Some(Token { kind, start: start as u32, end: at as u32 })
        })
    }

    fn first_token(&self, text: &str) -> Option<(TokenKind, usize)> {
        let first = text.chars().next()?;
        let starts = |prefix: &str| prefix.as_bytes()[0] == text.as_bytes()[0] && text.starts_with(prefix);
        if starts(self.line_comment) {
            return Some((TokenKind::Comment, text.find('\n').unwrap_or(text.len())));
        }
        if let Some([opening, closing]) = self.block_comment.filter(|[opening, _]| starts(opening)) {
            let length = text[opening.len()..].find(closing).map(|inside| opening.len() + inside + closing.len());
            return Some(
                length.map_or((TokenKind::UnclosedComment, text.len()), |length| (TokenKind::Comment, length)),
            );
        }
        Some(match first {
            '\n' => (TokenKind::LineEnd, 1),
            '"' | '\'' => self.string(text.as_bytes()),
            _ => match (self.word)(text) {
                Some((TokenKind::Name, length)) if self.keywords.contains(&&text[..length]) => {
                    (TokenKind::Keyword, length)
                }
                Some(word) => word,
                None => match self.symbols.iter().find(|symbol| starts(symbol)) {
                    Some(symbol) => (TokenKind::Symbol, symbol.len()),
                    None => (TokenKind::Stray, first.len_utf8()),
                },
            },
        })
    }

    fn string(&self, bytes: &[u8]) -> (TokenKind, usize) {
        let mut at = 1;
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n' || self.strings_span_lines) {
            if byte == bytes[0] {
                return (TokenKind::Text, at + 1);
            }
            let escapes =
                self.quotes_escape && byte == b'\\' && matches!(bytes.get(at + 1), Some(b'\\' | b'"' | b'\''));
            at += if escapes { 2 } else { 1 };
        }
        (TokenKind::UnclosedText, at)
    }

    pub fn highlight(&self, text: &str) -> Vec<Highlight> {
        let mut tokens = self.tokens(text).peekable();
        let (mut highlights, mut previous) = (Vec::new(), "");
        while let Some(token) = tokens.next() {
            let word = &text[token.range()];
            let is_called = tokens.peek().is_some_and(|next| &text[next.range()] == "(");
            let role = match token.kind {
                TokenKind::Name if self.definers.contains(&previous) => Role::Function,
                TokenKind::Name => {
                    (self.predefined)(word).unwrap_or(if is_called { Role::Function } else { Role::Name })
                }
                TokenKind::Keyword if self.constants.contains(&word) => Role::Constant,
                TokenKind::Keyword => Role::Keyword,
                TokenKind::Number => Role::Number,
                TokenKind::Text | TokenKind::UnclosedText => Role::Text,
                TokenKind::Symbol if matches!(word, "(" | ")" | "[" | "]" | "{" | "}") => Role::Bracket,
                TokenKind::Symbol => Role::Operator,
                TokenKind::Comment | TokenKind::UnclosedComment => Role::Comment,
                TokenKind::Stray | TokenKind::MalformedNumber => Role::Invalid,
                TokenKind::LineEnd | TokenKind::End => continue,
            };
            previous = word;
            highlights.push(Highlight { range: token.range(), role });
        }
        highlights
    }

    /// Whether a bracket, a comment or a string that may span lines is still open at the end of the text.
    pub fn is_left_open(&self, text: &str) -> bool {
        let mut depth = 0i64;
        for token in self.tokens(text) {
            match (token.kind, &text[token.range()]) {
                (TokenKind::UnclosedComment, _) => return true,
                (TokenKind::UnclosedText, _) => return self.strings_span_lines,
                (TokenKind::Symbol, "(" | "[" | "{") => depth += 1,
                (TokenKind::Symbol, ")" | "]" | "}") => depth -= 1,
                _ => {}
            }
        }
        depth > 0
    }
}
