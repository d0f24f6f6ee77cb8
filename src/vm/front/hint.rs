//! A hint with its correction, and those that several languages give.

use std::fmt;

use super::{TokenKind, TokenView, is_name_part};
use crate::source::{Diagnostic, Fix, Span, closest, did_you_mean};
use crate::vm::turtle::{self, Gives};

/// Works out the edit from the token at fault, if the text has the shape that the hint is about.
type Correction = Box<dyn Fn(TokenView) -> Option<Fix>>;

pub struct Hint {
    text: String,
    correction: Option<Correction>,
    /// It is beside the point wherever its correction does not apply.
    needs_fix: bool,
}

impl fmt::Debug for Hint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}

impl From<String> for Hint {
    fn from(text: String) -> Self {
        Self { text, correction: None, needs_fix: false }
    }
}

impl Hint {
    pub fn new(text: String, correction: impl Fn(TokenView) -> Option<Fix> + 'static) -> Self {
        Self { correction: Some(Box::new(correction)), ..text.into() }
    }

    /// One that shows how to write something.
    pub fn write(code: &str, correction: impl Fn(TokenView) -> Option<Fix> + 'static) -> Self {
        Self::new(tr!("write `{code}`", code = code), correction)
    }

    /// As [`Hint::write`], where what is missing cannot be guessed.
    pub fn pattern(code: &str) -> Self {
        tr!("write `{code}`", code = code).into()
    }

    /// Leaves it out where it cannot be applied.
    pub fn only_with_fix(self) -> Self {
        Self { needs_fix: true, ..self }
    }

    /// Has the correction start from the token at `place`, which comes before the one at fault.
    pub fn starting_at(self, place: Span) -> Self {
        let moved = |correct: Correction| -> Correction { Box::new(move |token| correct(token.back_to(place)?)) };
        Self { correction: self.correction.map(moved), ..self }
    }

    /// Has the correction start from the nearest token of the line that is this name, or this string.
    pub fn at_word(self, word: &str) -> Self {
        let word = word.to_owned();
        let moved = |correct: Correction| -> Correction { Box::new(move |token| correct(nearest(token, &word)?)) };
        Self { correction: self.correction.map(moved), ..self }
    }

    /// Adds it to a fault at `token`. The hint that a fix carries out comes first.
    pub fn give(self, mut fault: Box<Diagnostic>, token: Option<TokenView>) -> Box<Diagnostic> {
        match self.correction.zip(token).and_then(|(correct, token)| correct(token)) {
            Some(fix) if fault.fix.is_none() && fix.span.file == fault.span.file => {
                fault.hints.insert(0, self.text);
                fault.fix(fix.span, fix.replacement)
            }
            _ if self.needs_fix => fault,
            _ => fault.hint(self.text),
        }
    }

    /// A word for the one at fault.
    pub fn respelling(word: &'static str) -> Self {
        Self::write(word, move |token| token.replace(word))
    }

    /// For a name, a key or a string that is close to a known one.
    pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let meant = closest(word, candidates)?.to_owned();
        let hint = Self::new(did_you_mean(word, [&*meant])?, move |token| match token.kind() {
            TokenKind::Text if meant.contains(['"', '\'', '\\', '\n']) => None,
            TokenKind::Text => token.replace(format!("{0}{meant}{0}", &token.word()[..1])),
            _ if token.previous().word() == "." && !meant.chars().all(is_name_part) => None,
            _ => token.replace(&meant),
        });
        Some(hint.at_word(word))
    }

    /// For a call of one of the turtle's commands in a script that lacks this line.
    pub fn missing_turtle(name: &str, line: &'static str) -> Option<Self> {
        turtle::find(name).filter(|function| function.gives == Gives::Nothing)?;
        let text = tr!("to draw, ask for the turtle first: `{code}`", code = line);
        let correction = move |token: TokenView| {
            let first =
                token.next().only("(")?.backwards().filter(|token| token.kind() != TokenKind::LineEnd).last()?;
            let is_asked = first.onwards().any(|token| unquoted(token) == turtle::NAME);
            first.insert_before(format!("{line}\n")).filter(|_| !is_asked)
        };
        Some(Self::new(text, correction).at_word(name).only_with_fix())
    }

    /// For `&&`, `||`, `!` and `^`, in a language that has `and`, `or`, `not` and `**`.
    pub fn operator_word(symbol: &str) -> Option<Self> {
        let word = match symbol {
            "&" => "and",
            "|" | "||" => "or",
            "!" => "not",
            "^" => "**",
            _ => return None,
        };
        Some(Self::write(word, move |token| {
            let last =
                token.next().only(token.word()).filter(|_| word != "not" && token.touches_next()).unwrap_or(token);
            let is_tight =
                token.previous().touches_next() && (word != "not" || token.previous().kind() == TokenKind::Keyword);
            let space = |is_needed: bool| if is_needed { " " } else { "" };
            token.replace_to(last, format!("{}{word}{}", space(is_tight), space(last.touches_next())))
        }))
    }

    /// For the `=` at fault, or the next one.
    pub fn comparing() -> Self {
        Self::new(tr!("to compare, write `==`"), |token| {
            token.onwards().find_map(|token| token.only("="))?.replace("==")
        })
    }

    /// For the `=` of an `x += value` that the language lacks.
    pub fn compound_assignment(operator: &str) -> Self {
        Self::new(tr!("there is no `{operator}=`: write `x = x {operator} value`", operator = operator), |equals| {
            let (operator, last) = (equals.previous(), equals.next().value_end(&[])?);
            let target = operator.previous().operand_start()?.text_to(operator.previous());
            let value =
                if operator.word() == "+" { equals.next().text_to(last) } else { equals.next().operand_to(last) };
            operator.replace_to(last, format!("= {target} {} {value}", operator.word()))
        })
    }

    /// For a word, such as `print`, whose values lack their brackets.
    pub fn bracketing(usage: &str) -> Self {
        let gap = if usage.contains(" (") { " " } else { "" };
        Self::write(usage, move |word| match word.next().values_end() {
            Some(last) => word.replace_to(last, format!("{}{gap}({})", word.word(), word.next().text_to(last))),
            None => word.insert_after(format!("{gap}()")),
        })
    }

    /// For a `not` that is an operand of something tighter.
    pub fn bracketing_not() -> Self {
        Self::write("(not ...)", |not| {
            let last = not.next().value_end(&["and", "or", "if"])?;
            not.replace_to(last, format!("({})", not.text_to(last)))
        })
    }

    /// For a statement that lacks its `;`, and ends its line or its block.
    pub fn semicolon() -> Self {
        let is_ended = |next: TokenView| next.previous().ends_line() || next.word() == "}";
        let correction = move |next: TokenView| next.previous().insert_after(";").filter(|_| is_ended(next));
        Self::new(tr!("add the `;`"), correction).only_with_fix()
    }

    /// For a `//` where a statement starts.
    pub fn comment_marker(marker: &'static str) -> Self {
        Self::new(tr!("a comment starts with `{marker}`", marker = marker), move |token| token.replace(marker))
    }
}

fn unquoted(token: TokenView<'_>) -> &str {
    let word = token.word();
    if token.kind() == TokenKind::Text { &word[1..word.len() - 1] } else { word }
}

fn nearest<'a>(token: TokenView<'a>, word: &str) -> Option<TokenView<'a>> {
    let is_it = |token: &TokenView| unquoted(*token) == word;
    let after = token.next().onwards().take_while(|token| !token.previous().ends_line()).find(is_it);
    let before = token.previous().backwards().take_while(|token| !token.ends_line()).find(is_it);
    let distance = |other: &TokenView| other.index.abs_diff(token.index);
    Some(token).filter(is_it).or([after, before].into_iter().flatten().min_by_key(distance))
}

/// For the second operator of `a < b < c`.
pub(super) fn unchaining() -> Hint {
    Hint::write("a < b and b < c", |second| {
        let mut first = second.previous().partner()?;
        while !matches!(first.previous().word(), "==" | "!=" | "<" | "<=" | ">" | ">=" | "in") {
            first = first.previous().partner()?;
        }
        second.previous().insert_after(format!(" and {}", first.text_to(second.previous())))
    })
}

/// For a character that a word processor has put in place of a quote or a minus.
pub(super) fn straightening(character: char) -> Option<Hint> {
    if matches!(character, '–' | '—' | '−' | '‑') {
        return Some(Hint::respelling("-"));
    }
    let quotes = ["‘’‚", "“”„", "«»"].into_iter().find(|quotes| quotes.contains(character))?;
    Some(Hint::new(tr!("write strings between straight quotes: `\"`"), move |token| {
        let rest = &token.rest_of_line()[character.len_utf8()..];
        let (length, closing) = rest.char_indices().find(|&(_, closing)| quotes.contains(closing) || closing == '"')?;
        let content = if character == '«' { rest[..length].trim() } else { &rest[..length] };
        let bytes = character.len_utf8() + length + closing.len_utf8();
        let span = Span { end: token.span().start + bytes as u32, ..token.span() };
        Some(Fix { span, replacement: format!("\"{content}\"") })
    }))
}

/// The quote goes before whatever closes the statement.
pub(super) fn closing_quote(quote: char) -> Hint {
    Hint::new(tr!("end it with `{quote}`", quote = quote), move |token| {
        let mut text = token.word().lines().next()?.trim_end();
        text = text.strip_suffix(';').unwrap_or(text);
        let open: Vec<_> = token.enclosing().take_while(|bracket| bracket.word() != "{").collect();
        for bracket in open.into_iter().rev() {
            text = text.strip_suffix(if bracket.word() == "(" { ')' } else { ']' }).unwrap_or(text);
        }
        let end = token.span().start + text.len() as u32;
        Some(Fix { span: Span { start: end, end, ..token.span() }, replacement: quote.into() })
            .filter(|_| !text.ends_with('\\'))
    })
}
