//! Words that are not the command or the name that their place needs.

use std::ops::Range;

use super::synonyms::{FILLERS, NEEDLESS, command_called};
use super::{Report, excerpt, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::{Kind, is_in_name};
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::runtime::Dialect;
use crate::source::closest;

pub fn write_name(code: &str) -> String {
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
            _ => {
                let report = syntax(span, tr!("expected a command, found `{text}`", text = text));
                let is_comment = matches!([text, self.text(self.following())], ["/", "*"] | ["-", "-"]);
                report.hint(if is_comment { Some(tr!("a comment starts with `#`")) } else { self.usage() })
            }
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
        let misspelt = || closest(word, vocabulary::keywords(Keyword::starts_command));
        let command =
            || command_called(word).or_else(|| misspelt().filter(|_| self.peek().kind != Kind::Keyword(Keyword::Step)));
        let follows_value = !self.starts_line(self.at);
        let is_glued_to = |first: &&str| word.strip_prefix(first).and_then(vocabulary::keyword).is_some();
        if let Some(edit) = self.assignment(&name, &range) {
            rewrite(report, edit)
        } else if self.has_name(&name, Some(Keyword::Proc)) {
            rewrite(report, (range, format!("call {name}")))
        } else if follows_value && FILLERS.contains(&word) {
            self.mend(report, self.previous().end as usize..range.end, "", write)
        } else if follows_value && matches!(word, "by" | "pas") && self.command_keyword() == Some(Keyword::For) {
            self.mend(report, range, "step", write)
        } else if NEEDLESS.contains(&word) {
            let last = self.end_of_values(self.index_at(range.end)) - 1;
            let whole = self.source.span(range.start..range.end.max(self.token(last).end as usize));
            report.hint(tr!("Turtle has no need of it: remove it")).fix(whole, "")
        } else if let Some(command) = command() {
            rewrite(report, self.without_brackets(range, command))
        } else if self.peek().kind == Kind::Keyword(Keyword::ColorName) {
            rewrite(report, (range, format!("color {word}")))
        } else if word == name {
            let hint = tr!("to run a procedure, write `call {name}`", name = name);
            report.hint(hint).fix(self.source.span(range.start..range.start), "call ")
        } else if matches!(word, "end" | "fin") {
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
            ["=" | "←", _] | [":", "="] | ["<", "-"] => {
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
