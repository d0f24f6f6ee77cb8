//! What stands where a value is needed, and is none.

use std::ops::Range;

use super::synonyms::function_called;
use super::words::write_name;
use super::{Report, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::syntax::tree::Operator;
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::source::closest;

impl Parser<'_> {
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
            (_, _, Some(word))
                if self.text(token) == "heading" && !self.starts_line(self.at) && !is_meant_as_value(&word) =>
            {
                self.mend(report(tr!("`{word}` is not a value", word = "heading")), word, "direction", write)
            }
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
            (Kind::Sign(Operator::Remainder), ..) if self.is_glued(self.at - 1) => self.mend(
                syntax(self.span(previous), tr!("`%` gives a remainder, not a percentage")),
                previous.range(),
                " / 100",
                write,
            ),
            (Kind::Keyword(Keyword::Say(_)) | Kind::Comma, ..)
                if matches!(self.command_keyword(), Some(Keyword::Say(_))) =>
            {
                self.lacks(tr!("a text or a number"))
            }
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
            "π" => self.mend(report, range, "PI", write),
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
    pub(super) fn as_operand(&self, first: usize, last: usize) -> String {
        if first < last { format!("({})", self.between(first, last)) } else { self.between(first, last).to_owned() }
    }
}
