//! Brackets and braces that are missing, needless or of the wrong kind.

use std::ops::Range;

use super::colors::color_meant;
use super::{Report, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::{Kind, Token};
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::limits::MAX_NESTING;

impl Parser<'_> {
    pub fn too_deep(&self) -> Report {
        syntax(
            self.span(self.peek()),
            tr!("brackets and blocks are nested past the limit of {limit}", limit = MAX_NESTING),
        )
    }

    pub fn unclosed_brace(&self, brace: Token) -> Report {
        let report = syntax(self.span(brace), tr!("this `{bracket}` is never closed", bracket = '{'));
        self.with_missing_brace(
            report.hint(tr!("add a `{bracket}` where it ends", bracket = '}')),
            self.index_at(brace.start as usize),
        )
    }

    /// Adds the `}` that the block at token `first`, or one inside it, lacks. Indentation says where.
    pub(super) fn with_missing_brace(&self, report: Report, first: usize) -> Report {
        // Each open brace, its line's indentation, and whether its body is set off by more.
        let (mut open, mut indent) = (Vec::new(), self.indent(self.token(first)));
        for index in first..=self.at {
            let token = self.token(index);
            if self.starts_line(index) {
                indent = self.indent(token);
            }
            let is_outside = |&(_, own, is_laid_out): &(usize, usize, bool)| {
                let is_left = indent < own || indent == own && token.kind != Kind::CloseBrace;
                index == self.at || self.starts_line(index) && is_left && is_laid_out
            };
            if let Some(&(brace, ..)) = open.last().filter(|last| is_outside(last)) {
                let (end, closing) = self.closing_brace(brace, index - 1, self.starts_line(brace + 1));
                return report.fix(self.source.span(end..end), closing);
            }
            match token.kind {
                Kind::OpenBrace => {
                    open.push((
                        index,
                        indent,
                        !self.starts_line(index + 1) || self.indent(self.token(index + 1)) > indent,
                    ));
                }
                Kind::CloseBrace => drop(open.pop()),
                _ => {}
            }
        }
        report
    }

    /// Where the `}` goes, and its text, for a block that starts on the line of token `first` and ends with `last`.
    fn closing_brace(&self, first: usize, last: usize, on_its_own_line: bool) -> (usize, String) {
        let ends_line = self.starts_line(last + 1) || self.token(last + 1).kind == Kind::End;
        if !(on_its_own_line && ends_line) {
            return (self.token(last).end as usize, " }".to_owned());
        }
        let line = self.source.line_range(self.source.line(self.token(last).start));
        (line.end, format!("\n{}}}", self.indentation(self.token(first))))
    }

    /// The edit that puts braces round the indented lines from token `body`, under the command at token `first`.
    pub(super) fn indented_block(&self, first: usize, body: usize) -> Option<(Range<usize>, String)> {
        let (own, mut depth) = (self.starts_line(body).then(|| self.indent(self.token(first)))?, 0);
        let is_past = |&index: &usize| {
            let token = self.token(index);
            let is_outside = depth == 0 && self.starts_line(index) && self.indent(token) <= own;
            depth += token.kind.depth_change();
            is_outside || depth < 0 || token.kind == Kind::End
        };
        let past = (body..).find(is_past).filter(|&past| past > body)?;
        let (start, (end, closing)) = (self.token(body - 1).end as usize, self.closing_brace(first, past - 1, true));
        Some((start..end, [" {", &self.source.text[start..end], &closing].concat()))
    }

    pub fn unclosed_bracket(&self, bracket: Token) -> Report {
        let (next, end) = (self.peek(), self.span(self.previous()).after());
        match next.kind {
            Kind::Stray | Kind::OpenText => self.stray(),
            Kind::Comma => syntax(self.span(next), tr!("unexpected comma")).hint(self.usage()),
            _ => syntax(self.span(bracket), tr!("this `{bracket}` is never closed", bracket = '('))
                .hint(tr!("add a `{bracket}` where it ends", bracket = ')'))
                .fix(end, ")"),
        }
    }

    /// The parameters or the arguments of a procedure, after one of them.
    pub fn unclosed_list(&self, bracket: Token) -> Report {
        if !matches!(self.peek().kind, Kind::Name | Kind::Number) {
            return self.unclosed_bracket(bracket);
        }
        let end = self.previous().end as usize;
        self.mend(syntax(self.span(self.peek()), tr!("a comma is missing")), end..end, ",", write)
    }

    pub fn wrong_call(&self, function: Token, count: usize) -> Report {
        if matches!(self.peek().kind, Kind::Stray | Kind::OpenText) {
            return self.stray();
        }
        let name = self.text(function);
        let message = match count {
            1 => tr!("`{name}` takes a number in brackets", name = name),
            _ => {
                tr!("`{name}` takes {count} numbers in brackets, with commas between them", name = name, count = count)
            }
        };
        let report = syntax(self.span_from(function), message);
        let is_simple = matches!(self.peek().kind, Kind::Number | Kind::Name) && !self.starts_line(self.at);
        let end = self.previous().end as usize;
        match count {
            1 if is_simple => {
                self.mend(report, end..self.peek().end as usize, &format!("({})", self.text(self.peek())), write)
            }
            _ if is_simple && self.previous() != function => self.mend(report, end..end, ",", write),
            _ => {
                report.hint(vocabulary::example(name).map(|code| tr!("it is written like this: `{code}`", code = code)))
            }
        }
    }

    /// Logo's `[ ... ]`.
    pub(super) fn square_brackets(&self, report: Report) -> Report {
        let (mut depth, mut copied, mut block) = (0, self.peek().start as usize, String::new());
        for &token in &self.tokens[self.at..] {
            let (change, brace) = match self.text(token) {
                "[" => (1, "{"),
                "]" => (-1, "}"),
                _ => continue,
            };
            block += &self.source.text[copied..token.start as usize];
            block += brace;
            (depth, copied) = (depth + change, token.end as usize);
            if depth <= 0 {
                break;
            }
        }
        let takes_values = self.command_keyword().is_some_and(|keyword| matches!(keyword, Keyword::Pen(_)));
        if takes_values && self.is_in_arguments && self.at == self.command_at + 1 {
            let values = format!(" {}", block.trim_matches(['{', '}']).trim());
            return self.mend(report, self.previous().end as usize..copied, &values, write);
        }
        let say = |code: &str| tr!("a block goes between braces: write `{code}`", code = code);
        self.mend(report, self.peek().start as usize..copied, &block, say)
    }

    /// The commas directly inside the bracket at token `open`, then the bracket that closes it.
    pub(super) fn separators(&self, open: usize) -> Option<Vec<usize>> {
        let (mut depth, mut found) = (0, Vec::new());
        for (index, token) in self.tokens.iter().enumerate().skip(open) {
            depth += token.kind.depth_change();
            match token.kind {
                Kind::CloseParen if depth == 0 => return Some([found, vec![index]].concat()),
                Kind::Comma if depth == 1 => found.push(index),
                _ if depth <= 0 => break,
                _ => {}
            }
        }
        None
    }

    /// The edit that replaces a word by `command`, and drops any brackets round all of its arguments.
    pub(super) fn without_brackets(&self, word: Range<usize>, command: &str) -> (Range<usize>, String) {
        let open = self.index_at(word.end);
        let close = (self.token(open).kind == Kind::OpenParen).then(|| self.separators(open)?.pop()).flatten();
        let Some(close) = close.filter(|close| !matches!(self.token(close + 1).kind, Kind::Sign(_) | Kind::Comma))
        else {
            let gap = if self.is_glued(open) && self.token(open).kind == Kind::Number { " " } else { "" };
            return (word, [command, gap].concat());
        };
        let inside =
            self.source.text[self.token(open).end as usize..self.token(close).start as usize].trim_matches(' ');
        let is_color =
            vocabulary::keyword(command).is_some_and(Keyword::takes_color) && inside.starts_with(['"', '\'']);
        let color = is_color.then(|| color_meant(inside.trim_matches(['"', '\'']))).flatten();
        let gap = if inside.is_empty() { "" } else { " " };
        (word.start..self.token(close).end as usize, [command, gap, color.as_deref().unwrap_or(inside)].concat())
    }
}
