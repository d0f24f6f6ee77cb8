//! Words that are not the command, the name or the value that their place needs.

use std::ops::Range;

use super::synonyms::{command_called, function_called};
use super::{Report, excerpt, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::{Kind, is_in_name};
use crate::lang::turtle::syntax::tree::Operator;
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::runtime::Dialect;
use crate::source::closest;

fn write_name(code: &str) -> String {
    tr!("a name is made of capitals, digits and `_`: write `{code}`", code = code)
}

impl Parser<'_> {
    pub fn not_a_command(&self) -> Report {
        let token = self.peek();
        let (span, text) = (self.span(token), shortened(self.text(token)));
        match (token.kind, self.word(self.at)) {
            (Kind::Keyword(Keyword::Else), _) => syntax(span, tr!("this `else` follows no `if`"))
                .hint(tr!("if there are several commands between `if` and `else`, put them in braces")),
            (_, Some(word)) => self.unknown_command(word),
            (Kind::Stray | Kind::OpenText, _) => self.stray(),
            (Kind::CloseBrace | Kind::CloseParen, _) => {
                syntax(span, tr!("this `{bracket}` closes nothing", bracket = text))
                    .hint(tr!("remove it"))
                    .fix(span, "")
            }
            (Kind::Comma, _) => syntax(span, tr!("unexpected comma")).hint(self.usage()),
            _ => syntax(span, tr!("expected a command, found `{text}`", text = text)).hint(self.usage()),
        }
    }

    fn unknown_command(&self, range: Range<usize>) -> Report {
        let word = shortened(&self.source.text[range.clone()]);
        // The lexer cut a word such as `Size` in two, and its first part went for a name.
        if range.start < self.peek().start as usize
            && self.previous().kind == Kind::Name
            && command_called(word).is_none()
        {
            return self.bad_name(range);
        }
        let report = syntax(self.source.span(range.clone()), tr!("`{word}` is not a command", word = word));
        if let Some(report) = self.area_habit(&report, word, &range) {
            return report;
        }
        let name = self.as_name(word);
        let rewrite = |report: Report, (range, code): (Range<usize>, String)| {
            let rest = self.source.text[range.end..].split(['\n', '#']).next().unwrap_or_default();
            let hint = write(excerpt(&[&code, shortened(rest)].concat()).trim_end_matches(';'));
            report.hint(hint).fix(self.source.span(range), code)
        };
        let command = || command_called(word).or_else(|| closest(word, vocabulary::keywords(Keyword::starts_command)));
        let is_glued_to = |first: &&str| word.strip_prefix(first).and_then(vocabulary::keyword).is_some();
        if let Some(edit) = self.assignment(&name, &range) {
            rewrite(report, edit)
        } else if self.has_name(&name, Some(Keyword::Proc)) {
            rewrite(report, (range, format!("call {name}")))
        } else if let Some(command) = command() {
            rewrite(report, self.without_brackets(range, command))
        } else if self.peek().kind == Kind::Keyword(Keyword::ColorName) {
            rewrite(report, (range, format!("color {word}")))
        } else if word == name {
            let hint = tr!("to run a procedure, write `call {name}`", name = name);
            report.hint(hint).fix(self.source.span(range.start..range.start), "call ")
        } else if matches!(word, "end" | "fin" | "then" | "alors" | "do") {
            report.hint(tr!("a block starts with `{{` and ends with `}}`"))
        } else if let Some(first) = vocabulary::keywords(Keyword::starts_command).find(is_glued_to) {
            rewrite(report, (range, format!("{first} {}", &word[first.len()..])))
        } else {
            report
        }
    }

    /// The edit that turns `X = 3`, `X += 3` or `X++` into a `set`.
    fn assignment(&self, name: &str, word: &Range<usize>) -> Option<(Range<usize>, String)> {
        let next = self.index_at(word.end);
        match [next, next + 1].map(|index| self.text(self.token(index))) {
            ["=", _] | [":", "="] | ["<", "-"] | ["←", _] => {
                let value = if matches!(self.text(self.token(next)), ":" | "<") { next + 2 } else { next + 1 };
                let end = if self.starts_line(value) { self.token(value - 1).end } else { self.token(value).start };
                Some((word.start..end as usize, format!("set {name} ")))
            }
            [sign @ ("+" | "-"), second] if sign == second => {
                Some((word.start..self.token(next + 1).end as usize, format!("set {name} {name} {sign} 1")))
            }
            [sign @ ("+" | "-" | "*" | "/"), "="] => {
                let last = self.end_of_values(next + 2) - 1;
                let value = self.as_operand(next + 2, last);
                Some((word.start..self.token(last).end as usize, format!("set {name} {name} {sign} {value}")))
            }
            _ => None,
        }
    }

    pub fn not_a_name(&self) -> Report {
        let starts_next_command = matches!(self.peek().kind, Kind::Keyword(_)) && self.starts_line(self.at);
        match self.word(self.at).filter(|_| !starts_next_command) {
            Some(word) => self.bad_name(self.with_hyphens(word)),
            None => self.lacks(tr!("a name")),
        }
    }

    pub(super) fn bad_name(&self, range: Range<usize>) -> Report {
        let word = &self.source.text[range.clone()];
        let report = syntax(self.source.span(range.clone()), tr!("`{word}` cannot be a name", word = shortened(word)));
        self.mend(report, range, &self.as_name(word), write_name)
    }

    pub fn not_a_value(&self) -> Report {
        let (token, previous) = (self.peek(), self.previous());
        let report = |message| syntax(self.span(token), message);
        let both = previous.start as usize..token.end as usize;
        let is_meant_as_value = |word: &Range<usize>| {
            let name = self.as_name(&self.source.text[word.clone()]);
            !self.starts_line(self.at) && (!token.kind.starts_command() || self.has_name(&name, None))
        };
        match (previous.kind, token.kind, self.word(self.at)) {
            (_, Kind::Keyword(Keyword::Not), _) => report(tr!("`not` cannot follow a sign"))
                .hint(tr!("put it in brackets with its value, as in `1 + (not X)`")),
            (_, Kind::Keyword(Keyword::Hsv), _) => report(tr!("`hsv` gives a colour, which is not a number"))
                .hint(vocabulary::example("hsv").map(|code| tr!("it is written like this: `{code}`", code = code))),
            (_, Kind::Keyword(Keyword::And | Keyword::Or), _) => self.lacks(tr!("a number")),
            (_, _, Some(word)) if is_meant_as_value(&word) => self.unknown_value(word),
            (_, Kind::Text, _) => report(tr!("a text is not a number"))
                .hint(tr!("it stands only in `write`, in `print` and for a colour")),
            (Kind::Sign(Operator::Multiply), Kind::Sign(Operator::Multiply), _) => {
                self.mend(report(tr!("a power is written with `^`")), both, "^", write)
            }
            (Kind::Sign(Operator::Less), Kind::Sign(Operator::Greater), _) => {
                self.mend(report(tr!("Turtle has no `{sign}`", sign = "<>")), both, "!=", write)
            }
            (Kind::Sign(Operator::Divide), Kind::Sign(Operator::Divide), _) => self.slashes(self.at - 1),
            _ => self.lacks(tr!("a number")),
        }
    }

    fn unknown_value(&self, range: Range<usize>) -> Report {
        let (word, next) = (shortened(&self.source.text[range.clone()]), self.index_at(range.end));
        let report = syntax(self.source.span(range.clone()), tr!("`{word}` is not a value", word = word));
        let (name, functions) = (self.as_name(word), || vocabulary::keywords(Keyword::is_function));
        if self.has_name(&name, Some(Keyword::Proc)) {
            return self.mend(report, range, &format!("call {name}"), write);
        }
        if self.token(next).kind == Kind::OpenParen {
            let edit = self.as_operation(word, range.start, next);
            let function = || function_called(word).or_else(|| closest(word, functions()));
            return match edit.or_else(|| Some((range, function()?.to_owned()))) {
                Some((range, code)) => self.mend(report, range, &code, write),
                None => {
                    report.hint(tr!("the functions are {names}", names = functions().collect::<Vec<_>>().join(", ")))
                }
            };
        }
        let is_known = self.has_name(&name, None) || vocabulary::example(&name).is_some();
        match word {
            "true" | "vrai" => self.mend(report, range, "1", write),
            "false" | "faux" => self.mend(report, range, "0", write),
            _ if !is_known && matches!(self.previous().kind, Kind::Keyword(Keyword::Say(_))) => self.bare_text(report),
            _ => self.mend(report, range, &name, write_name),
        }
    }

    /// The edit that turns `pow(2, 3)` into `2 ^ 3`. The call starts at byte `start`, and its bracket is token `open`.
    fn as_operation(&self, function: &str, start: usize, open: usize) -> Option<(Range<usize>, String)> {
        let sign = match function {
            "pow" | "power" | "puissance" => "^",
            "mod" | "modulo" | "remainder" | "reste" => "%",
            _ => return None,
        };
        let [comma, close] = self.separators(open)?[..] else { return None };
        let operation =
            format!("{} {sign} {}", self.as_operand(open + 1, comma - 1), self.as_operand(comma + 1, close - 1));
        let has_neighbour =
            [self.previous(), self.token(close + 1)].iter().any(|token| matches!(token.kind, Kind::Sign(_)));
        Some((start..self.token(close).end as usize, if has_neighbour { format!("({operation})") } else { operation }))
    }

    /// The text of some tokens, in brackets if there are several.
    fn as_operand(&self, first: usize, last: usize) -> String {
        if first < last { format!("({})", self.between(first, last)) } else { self.between(first, last).to_owned() }
    }

    /// The nearest thing to `word` that is a valid name.
    pub(super) fn as_name(&self, word: &str) -> String {
        let mut name: String = word.to_uppercase().replace('-', "_").chars().filter(|&c| is_in_name(c)).collect();
        if self.dialect == Dialect::Course {
            name = super::course::plain_name(&name);
        }
        if name.starts_with(char::is_uppercase) { name } else { format!("N{name}") }
    }

    /// What a person would see as the word at a token, where the lexer may see several.
    pub(super) fn word(&self, index: usize) -> Option<Range<usize>> {
        let (text, at) = (&self.source.text, self.token(index).start as usize);
        if self.token(index).kind == Kind::End || !text[at..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let follows_name = self.is_glued(index) && self.token(index - 1).kind == Kind::Name;
        let start = if follows_name { self.token(index - 1).start as usize } else { at };
        let word = text[at..].split(|c: char| !c.is_alphanumeric() && !is_in_name(c)).next().unwrap_or_default();
        // Digits belong to a name, but after a command, as in `fd10`, they are its argument.
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        Some(start..at + if command_called(letters).is_some() { letters.len() } else { word.len() })
    }

    /// A word with those that hyphens join to it.
    pub(super) fn with_hyphens(&self, mut word: Range<usize>) -> Range<usize> {
        let text = &self.source.text;
        while let Some(rest) = text[word.end..].strip_prefix('-').filter(|rest| rest.starts_with(char::is_alphabetic)) {
            word.end += 1 + rest.find(|c: char| !c.is_alphanumeric() && !is_in_name(c)).unwrap_or(rest.len());
        }
        word
    }
}
