//! Turtle text to tokens. It never fails: what it cannot read becomes a token that the parser reports.

use std::ops::Range;

use super::vocabulary::{self, Keyword};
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
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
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
    let run = |belongs: fn(&u8) -> bool| text.bytes().take_while(belongs).count();
    let kind = match first {
        '#' => return Some((Kind::Comment, text.find('\n').unwrap_or(text.len()))),
        'A'..='Z' => return Some((Kind::Name, run(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()))),
        'a'..='z' => {
            let length = run(u8::is_ascii_lowercase);
            return Some((vocabulary::keyword(&text[..length]).map_or(Kind::UnknownWord, Kind::Keyword), length));
        }
        '.' if !text[1..].starts_with(|c: char| c.is_ascii_digit()) => Kind::Stray,
        '0'..='9' | '.' => return Some((Kind::Number, number_length(text.as_bytes()))),
        '+' => Kind::Plus,
        '-' | '−' | '–' => Kind::Minus,
        '*' => Kind::Star,
        '/' => Kind::Slash,
        '^' => Kind::Caret,
        ',' => Kind::Comma,
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '{' => Kind::OpenBrace,
        '}' => Kind::CloseBrace,
        _ => Kind::Stray,
    };
    Some((kind, first.len_utf8()))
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
            Kind::Keyword(keyword) => keyword.role(),
            Kind::Name if names_a_procedure => Role::Function,
            Kind::Name => Role::Name,
            Kind::Number => Role::Number,
            Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Caret | Kind::Comma => Role::Operator,
            Kind::OpenParen | Kind::CloseParen | Kind::OpenBrace | Kind::CloseBrace => Role::Bracket,
            Kind::Comment => Role::Comment,
            Kind::UnknownWord | Kind::Stray | Kind::End => Role::Invalid,
        };
        names_a_procedure = matches!(token.kind, Kind::Keyword(Keyword::Proc | Keyword::Call));
        Highlight { range: token.range(), role }
    };
    tokens(text).map(role).collect()
}
