//! Colours that are misspelt or written another language's way, and its ways to fill.

use std::ops::Range;

use super::synonyms::color_called;
use super::{Report, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::vocabulary::Keyword;
use crate::pen::color;
use crate::source::closest;

/// How Turtle writes the colour that some text seems to mean.
pub fn color_meant(text: &str) -> Option<String> {
    let (text, joined) = (text.trim(), text.replace([' ', '-'], ""));
    let hex = format!("#{}", text.trim_start_matches('#'));
    let name = || closest(&joined, color::names());
    let guess = || color::from_hex(&hex).map(|_| format!("\"{hex}\"")).or_else(|| name().map(str::to_owned));
    color_called(&joined).map(str::to_owned).or_else(guess)
}

impl Parser<'_> {
    /// A fault for a word after `color` that is neither a colour nor the start of three numbers.
    pub fn unknown_color(&self) -> Option<Report> {
        let first = self.peek();
        let is_last = |index: usize| match self.token(index).kind {
            Kind::Keyword(Keyword::Call) => false,
            kind => kind.starts_command() || matches!(kind, Kind::End | Kind::CloseBrace | Kind::OpenBrace),
        };
        // `color RED, GREEN, BLUE` may well be three variables.
        match first.kind {
            Kind::Name if !self.is_glued(self.at + 1) && !is_last(self.at + 1) => return None,
            Kind::Name if matches!(self.following().kind, Kind::Sign(_) | Kind::Comma) => return None,
            Kind::Name | Kind::UnknownWord | Kind::Stray if !self.starts_line(self.at) => {}
            _ => return None,
        }
        let range = self.word(self.at)?;
        let (word, next) = (shortened(&self.source.text[range.clone()]), self.index_at(range.end));
        let report =
            syntax(self.source.span(range.clone()), tr!("`{word}` is not one of Turtle's colours", word = word));
        match word {
            "rgb" => {
                let (range, channels) = self.without_brackets(range, "");
                return Some(self.mend(report, range, channels.trim_start(), write));
            }
            "hsl" | "hsb" | "HSV" if self.separators(next).is_some_and(|commas| commas.len() == 3) => {
                return Some(self.mend(report, range, "hsv", write));
            }
            _ => {}
        }
        // `color light blue` and `color light-blue`
        let second = next + usize::from(self.token(next).kind == Kind::MINUS);
        let both = self.word(second).filter(|_| !self.starts_line(second)).map(|second| range.start..second.end);
        let both = both.filter(|both| color_called(&self.source.text[both.clone()].replace([' ', '-'], "")).is_some());
        let stands_alone = is_last(next) || first.kind != Kind::Name && self.starts_line(next);
        let range = both.or(stands_alone.then_some(range))?;
        Some(self.advise_on_color(report, range.clone(), &self.source.text[range]))
    }

    pub fn not_a_hex_color(&self) -> Report {
        let (token, text) = (self.peek(), self.text(self.peek()));
        let report = syntax(self.span(token), tr!("a colour in quotes is `#` and 3 or 6 hexadecimal digits"));
        self.advise_on_color(report, token.range(), text.trim_matches('"'))
    }

    fn advise_on_color(&self, report: Report, range: Range<usize>, text: &str) -> Report {
        match color_meant(shortened(text)) {
            Some(color) => self.mend(report, range, &color, write),
            None => report
                .hint(tr!("write a name such as `orange`, or `\"#ff8800\"`, or three numbers such as `1, 0.5, 0`")),
        }
    }

    /// `color #ff8800`, where the colour has gone for a comment.
    pub(super) fn bare_hex(&self) -> Option<Report> {
        self.command_keyword().filter(|keyword| keyword.takes_color() && self.is_in_arguments)?;
        let rest = self.source.text[self.command_token().end as usize..].trim_start_matches([' ', '\t', '\u{a0}']);
        let (start, digits) = (self.source.text.len() - rest.len(), rest.strip_prefix('#')?);
        let hex = &rest[..1 + digits.find(|c: char| !c.is_alphanumeric()).unwrap_or(digits.len())];
        color::from_hex(hex)?;
        let range = start..start + hex.len();
        let report = syntax(self.source.span(range.clone()), tr!("`#` starts a comment, so this colour needs quotes"));
        Some(self.mend(report, range, &format!("\"{hex}\""), write))
    }

    /// Python's `begin_fill()` and `end_fill()`, which become the two ends of a block.
    pub(super) fn area_habit(&self, report: &Report, word: &str, range: &Range<usize>) -> Option<Report> {
        let is = |word: &str, known: &str| word.replace('_', "").eq_ignore_ascii_case(known);
        if !["beginfill", "endfill", "fillcolor", "startfill"].iter().any(|known| is(word, known)) {
            return None;
        }
        let report =
            report.clone().hint(tr!("an area is what the turtle walks round in a block: write `fill {{ ... }}`"));
        let end = (self.at..self.tokens.len()).filter(|&index| self.text(self.token(index)).starts_with("end"));
        let end = end.filter_map(|index| self.word(index)).find(|end| is(&self.source.text[end.clone()], "endfill"));
        let Some(end) = end.filter(|_| is(word, "beginfill") || is(word, "startfill")) else { return Some(report) };
        let ((begin, _), (end, _)) = (self.without_brackets(range.clone(), ""), self.without_brackets(end, ""));
        let Some(block) = self.source.text.get(begin.end..end.start) else { return Some(report) };
        Some(report.fix(self.source.span(begin.start..end.end), format!("fill {{{block}}}")))
    }

    /// `body_end` is where the command that follows ends, if it can be read.
    pub fn fill_without_block(&self, body_end: Option<usize>) -> Report {
        let report = syntax(self.span_from(self.command_token()), tr!("`fill` needs a block in braces"));
        if self.peek().kind == Kind::Stray {
            return self.stray();
        }
        match self.indented_block(self.command_at, self.at).or_else(|| {
            let range = self.peek().start as usize..body_end?;
            Some((range.clone(), format!("{{ {} }}", &self.source.text[range])))
        }) {
            Some((range, block)) => self.mend(report, range, &block, write),
            None => report.hint(self.usage()),
        }
    }
}
