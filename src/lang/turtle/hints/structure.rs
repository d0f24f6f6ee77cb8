//! Commands that are incomplete, or that stand where they cannot.

use super::{Report, syntax, write};
use crate::drawing::Align;
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::vocabulary::Keyword;
use crate::source::closest;

impl Parser<'_> {
    /// The command being read lacks something. It is reported there, and not at whatever comes next.
    pub fn incomplete(&self, lacking: String) -> Report {
        let first = self.command_token();
        let message = tr!("`{command}` lacks {something}", command = self.text(first), something = lacking);
        syntax(self.span_from(first), message).hint(self.usage())
    }

    /// The same, unless a character that cannot be read stands in its place.
    pub fn lacks(&self, lacking: String) -> Report {
        if matches!(self.peek().kind, Kind::Stray | Kind::OpenText) { self.stray() } else { self.incomplete(lacking) }
    }

    pub fn wrong_arguments(&self, count: usize) -> Report {
        let first = self.command_token();
        let message = tr!(
            "`{command}` takes {count} numbers, with commas between all of them or none",
            command = self.text(first),
            count = count
        );
        syntax(self.span_from(first), message).hint(self.usage())
    }

    pub fn not_an_alignment(&self) -> Report {
        let report = syntax(self.span_from(self.command_token()), tr!("`textalign` takes `left`, `center` or `right`"));
        let range = self.word(self.at).unwrap_or(self.peek().range());
        let (word, names) = (self.source.text[range.clone()].trim_matches('"'), Align::ALL.map(Align::name));
        let meant = match word {
            "gauche" => Some("left"),
            "centre" | "middle" | "milieu" => Some("center"),
            "droite" => Some("right"),
            _ => Align::by_name(word).map(Align::name).or_else(|| closest(word, names)),
        };
        match meant {
            Some(name) => self.mend(report, range, name, write),
            None => report.hint(self.usage()),
        }
    }

    pub fn nested_procedure(&mut self) -> Report {
        let report = syntax(self.span(self.previous()), tr!("a `proc` cannot stand inside another"))
            .hint(tr!("move it out, or close the first one with `}}`"));
        let is_brace_missing = self.tokens.iter().map(|token| token.kind.depth_change()).sum::<i64>() > 0;
        self.at -= 1;
        match self.tokens[..self.at].iter().rposition(|token| token.kind == Kind::Keyword(Keyword::Proc)) {
            Some(outer) if is_brace_missing => self.with_missing_brace(report, outer),
            _ => report,
        }
    }

    pub fn misplaced_break(&self) -> Report {
        let span = self.span(self.previous());
        let hint = if self.is_in_procedure {
            tr!("to end the procedure, write `stop`")
        } else {
            tr!("to end the program, write `stop`")
        };
        syntax(span, tr!("this `break` is in no loop")).hint(hint).fix(span, "stop")
    }

    pub fn misplaced_return(&self) -> Report {
        let command = self.source.span(self.range_of(self.command_at, self.end_of_values(self.at) - 1));
        syntax(self.span(self.previous()), tr!("this `return` is in no procedure"))
            .hint(tr!("to end the program, write `stop`"))
            .fix(command, "stop")
    }

    pub fn repeated_parameter(&self) -> Report {
        let (token, name) = (self.previous(), self.text(self.previous()));
        let report = syntax(self.span(token), tr!("two parameters are named `{name}`", name = super::shortened(name)));
        match (2..10).map(|number| format!("{name}{number}")).find(|other| !self.has_name(other, None)) {
            Some(other) => self.mend(report, token.range(), &other, write),
            None => report.hint(tr!("give each its own name")),
        }
    }

    /// The next token is a second comparison. The value between the two starts at token `middle`.
    pub fn chained_comparison(&self, middle: usize) -> Report {
        let (report, end) =
            (syntax(self.span(self.peek()), tr!("comparisons do not chain")), self.previous().end as usize);
        let again = format!(" and {}", self.between(middle, self.at - 1));
        self.mend(report, end..end, &again, |code| tr!("join them with `and`: write `{code}`", code = code))
    }
}
