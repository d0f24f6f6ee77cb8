//! Characters that Turtle has no use for, and quotes that are wrong or missing.

use super::colors::color_meant;
use super::{Report, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::syntax::tree::Operator;
use crate::lang::turtle::vocabulary::Keyword;
use crate::source::describe_character;

const QUOTES: [char; 9] = ['"', '\'', '“', '”', '„', '‘', '’', '«', '»'];

impl Parser<'_> {
    pub(super) fn stray(&self) -> Report {
        let (token, rest) = (self.peek(), &self.source.text[self.peek().start as usize..]);
        if token.kind == Kind::OpenText {
            return self.open_text();
        }
        let character = rest.chars().next().unwrap_or_default();
        let report = syntax(self.span(token), tr!("unexpected {character}", character = describe_character(character)));
        let replace = |report, length: usize, replacement: &str| {
            let start = token.start as usize;
            self.mend(report, start..start + length, replacement, write)
        };
        // A word needs the spaces that a sign could do without.
        let spaced = |word: &str, length: usize| {
            let [before, after] = [self.is_glued(self.at), !rest[length..].starts_with(char::is_whitespace)];
            [if before { " " } else { "" }, word, if after { " " } else { "" }].concat()
        };
        let length = character.len_utf8();
        match character {
            '[' | ']' => self.square_brackets(report),
            // A comment, in Logo.
            ';' if self.starts_line(self.at) && !self.starts_line(self.at + 1) => {
                report.hint(tr!("a comment starts with `#`")).fix(self.span(token), "#")
            }
            '|' if self.is_in_arguments
                && !matches!(self.previous().kind, Kind::Name | Kind::Number | Kind::CloseParen) =>
            {
                report.hint(tr!("for a number without its sign, use `abs(X)`"))
            }
            '√' => report.hint(tr!("for a square root, use `sqrt(X)`")),
            ';' => {
                let gap = if self.is_glued(self.at + 1) { " " } else { "" };
                self.mend(report, token.range(), gap, |code| tr!("a command needs no `;`: write `{code}`", code = code))
            }
            '=' if rest.starts_with("=<") => replace(report, 2, "<="),
            '=' if rest.starts_with("=>") => replace(report, 2, ">="),
            '=' => self.equals_sign(report),
            '&' | '|' => {
                let length = if rest[1..].starts_with(character) { 2 } else { 1 };
                replace(report, length, &spaced(if character == '&' { "and" } else { "or" }, length))
            }
            '!' if !matches!(self.previous().kind, Kind::Name | Kind::Number) => replace(report, 1, &spaced("not", 1)),
            ':' | '°' | '$' => replace(report, length, ""),
            '²' => replace(report, length, " ^ 2"),
            '×' | '·' => replace(report, length, "*"),
            '÷' => replace(report, length, "/"),
            '—' | '‑' => replace(report, length, "-"),
            '≤' => replace(report, length, "<="),
            '≥' => replace(report, length, ">="),
            '≠' => replace(report, length, "!="),
            _ if QUOTES.contains(&character) => self.other_quotes(report),
            _ => report,
        }
    }

    fn equals_sign(&self, report: Report) -> Report {
        let (sign, gap) = (self.peek().range(), |index| if self.is_glued(index) { " " } else { "" });
        let follows_name = self.at == self.command_at + 2;
        match self.command_keyword() {
            Some(Keyword::Set | Keyword::Local) if follows_name => {
                let end = if self.starts_line(self.at + 1) { sign.end } else { self.following().start as usize };
                self.mend(report, sign.start..end, gap(self.at), write)
            }
            Some(Keyword::For) if follows_name => {
                self.mend(report, sign, &[gap(self.at), "from", gap(self.at + 1)].concat(), write)
            }
            _ if self.previous().kind == Kind::Sign(Operator::Equal) => self.mend(report, sign, "", write),
            Some(_) if !self.starts_line(self.at) => {
                self.mend(report, sign, "==", |code| tr!("to compare, write `{code}`", code = code))
            }
            _ => report,
        }
    }

    /// A text in the quotes of a word processor, or in single ones.
    fn other_quotes(&self, report: Report) -> Report {
        let opening = self.peek();
        let line = self.source.text[opening.end as usize..].split('\n').next().unwrap_or_default();
        let closers: &[char] = if matches!(self.text(opening), "'" | "‘" | "’") {
            &['\'', '‘', '’']
        } else {
            &['"', '“', '”', '»']
        };
        // An apostrophe has a letter after it.
        let is_closing = |&(at, quote): &(usize, &str)| !line[at + quote.len()..].starts_with(char::is_alphabetic);
        let Some((at, closing)) = line.match_indices(closers).find(is_closing) else {
            return report.hint(tr!("a text goes between straight quotes, as in `write \"Hello\"`"));
        };
        let text = if self.text(opening) == "«" { line[..at].trim() } else { &line[..at] };
        let color = self.command_keyword().filter(|keyword| keyword.takes_color()).and_then(|_| color_meant(text));
        let range = opening.start as usize..opening.end as usize + at + closing.len();
        match color {
            Some(color) => self.mend(report, range, &color, write),
            None => {
                self.mend(report, range, &quoted(text), |code| tr!("use straight quotes: write `{code}`", code = code))
            }
        }
    }

    fn open_text(&self) -> Report {
        let token = self.peek();
        let report = syntax(self.span(token), tr!("this text is never closed"));
        let text = self.text(token).trim_end();
        let closed = format!("\"{}\"", text[1..].trim_end_matches(QUOTES).trim_end_matches('\\'));
        self.mend(report, token.start as usize..token.start as usize + text.len(), &closed, write)
    }

    pub fn lone_backslash(&self, at: usize) -> Report {
        let report =
            syntax(self.source.span(at..at + 1), tr!("in a text, `\\` comes only before `\"` or another `\\`"));
        self.mend(report, at..at + 1, "\\\\", write)
    }

    /// `write hello`
    pub(super) fn bare_text(&self, report: Report) -> Report {
        let start = self.peek().start as usize;
        let text = self.source.text[start..].split(['\n', '#', '}']).next().unwrap_or_default().trim_end();
        self.mend(report, start..start + text.len(), &quoted(text), |code| {
            tr!("a text goes between quotes: write `{code}`", code = code)
        })
    }

    /// `//` at token `first`, as other languages start a comment.
    pub(super) fn slashes(&self, first: usize) -> Report {
        let span = self.source.span(self.range_of(first, first + 1));
        let report = syntax(span, tr!("Turtle has no `{sign}`", sign = "//"));
        // Before a number it is more likely Python's division.
        match self.token(first + 2).kind {
            Kind::Number if !self.starts_line(first) => {
                report.hint(tr!("to round a division down, use `floor(A / B)`"))
            }
            _ => report.hint(tr!("a comment starts with `#`")).fix(span, "#"),
        }
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
