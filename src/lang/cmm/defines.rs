//! What each `#define` stands for. Bodies are kept as written, and expanded only where they are used.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::{is_assignment, level};
use super::literals;
use super::types::Type;
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::front::{TokenKind, syntax_error};

/// A token of a directive.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Defines {
    by_name: FxHashMap<Box<str>, usize>,
    all: Vec<Rc<Define>>,
}

struct Define {
    /// The texts of its body's tokens, to tell whether a second definition differs.
    written: Vec<Box<str>>,
    pieces: Vec<Piece>,
    /// Of its whole expansion.
    bytes: usize,
}

#[derive(Clone)]
enum Piece {
    Token(TokenKind, Box<str>),
    /// An earlier define, by number.
    Define(usize),
}

impl Defines {
    /// Gives a warning if the name already stands for something else.
    pub fn add(&mut self, name: Written<'_>, body: &[Written<'_>]) -> SourceResult<Option<Diagnostic>> {
        let piece = |token: &Written<'_>| match self
            .find(token.kind, token.text)
            .map(|number| (number, &self.all[number].pieces[..]))
        {
            // An alias takes what it names, so that a chain of them costs nothing.
            Some((_, [only])) => only.clone(),
            Some((number, _)) => Piece::Define(number),
            None => Piece::Token(token.kind, token.text.into()),
        };
        let mut pieces: Vec<Piece> = body.iter().map(piece).collect();
        check_body(name, body, &pieces)?;
        let written: Vec<Box<str>> = body.iter().map(|token| token.text.into()).collect();
        if let Some(first) = self.find(name.kind, name.text) {
            let warn = || {
                Diagnostic::warning(
                    name.span,
                    tr!("`{name}` is already defined, and keeps its first meaning", name = name.text),
                )
            };
            return Ok((self.all[first].written != written).then(|| *warn()));
        }
        if pieces.len() > 1 {
            pieces.insert(0, Piece::Token(TokenKind::Symbol, "(".into()));
            pieces.push(Piece::Token(TokenKind::Symbol, ")".into()));
        }
        let size = |piece: &Piece| match piece {
            Piece::Token(_, text) => text.len(),
            Piece::Define(number) => self.all[*number].bytes,
        };
        let bytes = pieces.iter().map(size).fold(0, usize::saturating_add);
        self.by_name.insert(name.text.into(), self.all.len());
        self.all.push(Rc::new(Define { written, pieces, bytes }));
        Ok(None)
    }

    /// The number of the define that a token names.
    pub fn find(&self, kind: TokenKind, text: &str) -> Option<usize> {
        self.by_name.get(text).copied().filter(|_| kind == TokenKind::Name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(|name| &**name)
    }

    /// The length of a define's expansion.
    pub fn bytes(&self, number: usize) -> usize {
        self.all[number].bytes
    }

    pub fn expand(&self, number: usize, mut take: impl FnMut(TokenKind, &str)) {
        let mut open = vec![self.all[number].pieces.iter()];
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(Piece::Token(kind, text)) => take(*kind, text),
                Some(Piece::Define(inner)) => open.push(self.all[*inner].pieces.iter()),
                None => drop(open.pop()),
            }
        }
    }
}

/// A body must be a type, or have the shape of an expression. Its names and types are checked where it is used.
fn check_body(name: Written<'_>, body: &[Written<'_>], pieces: &[Piece]) -> SourceResult<()> {
    if matches!(pieces, [Piece::Token(_, word)] if Type::named(word).is_some()) {
        return Ok(());
    }
    let refuse = |at: Written<'_>| {
        let fault = syntax_error(at.span, tr!("a `#define` takes a name, then one expression or one type"));
        let (needless, is_first) = match body {
            [equals, value, ..] if equals.text == "=" && equals.span == at.span => {
                (Span { end: value.span.start, ..at.span }, true)
            }
            [_, .., last] if last.text == ";" && last.span == at.span => (at.span, false),
            _ => return Err(fault),
        };
        let value = if is_first { &body[1..] } else { &body[..body.len() - 1] };
        let value = if let [only] = value { only.text } else { "..." };
        Err(fault.hint(tr!("write `{code}`", code = format!("#define {} {value}", name.text))).fix(needless, ""))
    };
    let (mut open, mut has_value, mut follows_name) = (Vec::new(), false, false);
    for (index, (&token, piece)) in body.iter().zip(pieces).enumerate() {
        let (kind, text) =
            if let Piece::Token(kind, text) = piece { (*kind, &**text) } else { (TokenKind::Number, "") };
        has_value = match (has_value, kind, text) {
            (false, TokenKind::Text, _) => literals::unescape(text, token.span).map(|_| true)?,
            (false, TokenKind::Name | TokenKind::Number, _) | (true, _, "++" | "--") => true,
            (false, _, "-" | "!" | "++" | "--") => false,
            (false, _, "(") | (true, _, "[") => {
                open.push(if text == "(" { Bracket::Round } else { Bracket::Square });
                false
            }
            (true, _, "(") if follows_name => {
                open.push(Bracket::Call);
                false
            }
            (false, _, ")") if open.pop_if(|last| *last == Bracket::Call && body[index - 1].text == "(").is_some() => {
                true
            }
            (true, _, ")" | "]") if open.pop().is_some_and(|last| (last == Bracket::Square) == (text == "]")) => true,
            (true, _, ",") if open.last() == Some(&Bracket::Call) => false,
            (true, _, operator) if level(operator).is_some() || is_assignment(operator) => false,
            _ => return refuse(token),
        };
        follows_name = kind == TokenKind::Name;
    }
    if has_value && open.is_empty() { Ok(()) } else { refuse(body.last().copied().unwrap_or(name)) }
}

#[derive(PartialEq, Eq)]
enum Bracket {
    Round,
    Square,
    Call,
}
