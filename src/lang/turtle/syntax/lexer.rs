//! Turtle text to tokens. It never fails: what it cannot read becomes a token that the parser reports.

use std::ops::Range;

use super::tree::{Function, Operator};
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::runtime::{Highlight, Role};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Keyword(Keyword),
    /// Lower-case letters that are no keyword.
    UnknownWord,
    Name,
    Number,
    /// With its quotes.
    Text,
    /// A text whose line ends before its closing quote.
    OpenText,
    Sign(Operator),
    Comma,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    Comment,
    /// A character that Turtle has no use for.
    Stray,
    End,
}

impl Kind {
    pub const MINUS: Self = Self::Sign(Operator::Subtract);

    pub fn starts_command(self) -> bool {
        matches!(self, Self::Keyword(keyword) if keyword.starts_command())
    }

    /// How much deeper in brackets and braces the next token is.
    pub fn depth_change(self) -> i64 {
        match self {
            Self::OpenBrace | Self::OpenParen => 1,
            Self::CloseBrace | Self::CloseParen => -1,
            _ => 0,
        }
    }
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Every token, comments included.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest)?;
        at = start + length;
        Some(Token { kind, start: start as u32, end: at as u32 })
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let kind = match first {
        '#' => return Some((Kind::Comment, text.find('\n').unwrap_or(text.len()))),
        '"' => return Some(quoted_text(text)),
        'a'..='z' => {
            let length = text.bytes().take_while(u8::is_ascii_lowercase).count();
            return Some((vocabulary::keyword(&text[..length]).map_or(Kind::UnknownWord, Kind::Keyword), length));
        }
        '.' if !text[1..].starts_with(|c: char| c.is_ascii_digit()) => Kind::Stray,
        '0'..='9' | '.' => return Some((Kind::Number, number_length(text.as_bytes()))),
        '<' if text.starts_with("<=") => return Some((Kind::Sign(Operator::AtMost), 2)),
        '>' if text.starts_with(">=") => return Some((Kind::Sign(Operator::AtLeast), 2)),
        '=' if text.starts_with("==") => return Some((Kind::Sign(Operator::Equal), 2)),
        '!' if text.starts_with("!=") => return Some((Kind::Sign(Operator::Different), 2)),
        '<' => Kind::Sign(Operator::Less),
        '>' => Kind::Sign(Operator::Greater),
        '+' => Kind::Sign(Operator::Add),
        '-' | '−' | '–' => Kind::MINUS,
        '*' => Kind::Sign(Operator::Multiply),
        '/' => Kind::Sign(Operator::Divide),
        '%' => Kind::Sign(Operator::Remainder),
        '^' => Kind::Sign(Operator::Power),
        ',' => Kind::Comma,
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        _ if first.is_uppercase() => return Some((Kind::Name, text.find(|c| !is_in_name(c)).unwrap_or(text.len()))),
        _ => Kind::Stray,
    };
    Some((kind, first.len_utf8()))
}

/// An accent may come as a character of its own, after its letter.
pub fn is_in_name(character: char) -> bool {
    character.is_uppercase() || matches!(character, '0'..='9' | '_' | '\u{300}'..='\u{36f}')
}

fn quoted_text(text: &str) -> (Kind, usize) {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return (Kind::OpenText, at),
            b'"' if !is_escaped => return (Kind::Text, at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (Kind::OpenText, text.len())
}

fn number_length(bytes: &[u8]) -> usize {
    let after_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = after_digits(0);
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => after_digits(end + 2),
        _ => end,
    }
}

pub fn highlight(text: &str) -> Vec<Highlight> {
    let mut names_a_procedure = false;
    let role = |token: Token| {
        let role = match token.kind {
            Kind::Keyword(Keyword::Function(Function::Tan)) if !is_called(text, token) => Role::Constant,
            Kind::Keyword(keyword) => keyword.role(),
            Kind::Name if names_a_procedure => Role::Function,
            Kind::Name => Role::Name,
            Kind::Number => Role::Number,
            Kind::Text | Kind::OpenText => Role::Text,
            Kind::Sign(_) | Kind::Comma => Role::Operator,
            Kind::OpenParen | Kind::CloseParen | Kind::OpenBrace | Kind::CloseBrace => Role::Bracket,
            Kind::Comment => Role::Comment,
            Kind::UnknownWord | Kind::Stray | Kind::End => Role::Invalid,
        };
        names_a_procedure = matches!(token.kind, Kind::Keyword(Keyword::Proc | Keyword::Call));
        Highlight { range: token.range(), role }
    };
    tokens(text).map(role).collect()
}

fn is_called(text: &str, word: Token) -> bool {
    let next = tokens(&text[word.end as usize..]).find(|token| token.kind != Kind::Comment);
    next.is_some_and(|token| token.kind == Kind::OpenParen)
}
