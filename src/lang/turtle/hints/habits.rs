//! Habits that lead the parser astray some way before it stops, and so are looked for in the whole command.

use super::synonyms::{command_called, function_called};
use super::{Report, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::syntax::tree::{Operator, PenCommand};
use crate::lang::turtle::vocabulary::Keyword;

/// How many tokens before a fault are searched.
const REACH: usize = 40;

impl Parser<'_> {
    /// The best account of the fault that has just stopped the parser.
    pub fn explain(&self, fault: Report) -> Report {
        let habit = || {
            let is_in_command = self.is_in_arguments || !self.starts_line(self.at);
            let keyword = self
                .command_keyword()
                .filter(|_| is_in_command && self.peek().kind != Kind::End || self.is_in_arguments)?;
            let habit = self.bare_hex().or_else(|| self.decimal_commas(keyword)).or_else(|| self.broken_name(keyword));
            let habit = habit.or_else(|| self.needless_brackets(keyword)).or_else(|| self.missing_word(keyword));
            habit.or_else(|| self.missing_sign(keyword))
        };
        let is_comment = [self.peek().kind, self.following().kind] == [Kind::Sign(Operator::Divide); 2];
        self.name_language(if is_comment { self.slashes(self.at) } else { habit().unwrap_or(fault) })
    }

    /// The tokens of the command up to the one at fault.
    fn suspects(&self) -> impl Iterator<Item = usize> {
        (self.command_at + 1).max(self.at.saturating_sub(REACH))..=self.at
    }

    /// `fw 1,5` and `color 0,5 0,2 1`.
    fn decimal_commas(&self, keyword: Keyword) -> Option<Report> {
        let is_whole = |index: usize| {
            self.token(index).kind == Kind::Number
                && self.text(self.token(index)).bytes().all(|byte| byte.is_ascii_digit())
        };
        let is_decimal = |comma: usize| {
            let is_tight = self.is_glued(comma) && self.is_glued(comma + 1);
            self.token(comma).kind == Kind::Comma && is_tight && is_whole(comma - 1) && is_whole(comma + 1)
        };
        let comma = self.suspects().find(|&index| is_decimal(index))?;
        let report = syntax(self.span(self.token(comma)), tr!("unexpected comma"));
        let say = |code: &str| tr!("decimals follow a point: write `{code}`", code = code);
        let count = match keyword {
            Keyword::Pen(PenCommand::Position | PenCommand::Arc) => 2,
            _ if keyword.takes_color() => 3,
            _ => 1,
        };
        // Plain numbers are read again, with each comma that can be a decimal one taken as such.
        let (first, mut numbers) = (self.command_at + 1, Vec::new());
        let (mut index, end) = (first, self.end_of_values(first));
        while index < end && numbers.len() <= count {
            let digits = index + usize::from(self.token(index).kind == Kind::MINUS);
            if !matches!(self.token(digits).kind, Kind::Number | Kind::Name) {
                break;
            }
            let last = if is_decimal(digits + 1) { digits + 2 } else { digits };
            numbers.push(self.between(index, last).replace(',', "."));
            index = last + 1 + usize::from(last + 1 < end && self.token(last + 1).kind == Kind::Comma);
        }
        if index >= end && end > self.at && numbers.len() == count {
            return Some(self.mend(report, self.range_of(first, end - 1), &numbers.join(", "), say));
        }
        let is_call = count > 1 && self.token(first).kind == Kind::OpenParen;
        let report = syntax(self.span(self.peek()), report.message);
        (is_decimal(self.at) && !is_call).then(|| self.mend(report, self.peek().range(), ".", say))
    }

    /// `set MY-SIZE 10`, and `fw Xmax`, whose end is a keyword.
    fn broken_name(&self, keyword: Keyword) -> Option<Report> {
        let names_something =
            matches!(keyword, Keyword::Set | Keyword::Local | Keyword::For | Keyword::Proc | Keyword::Call);
        if let Some(word) = self.word(self.command_at + 1).filter(|_| names_something) {
            let whole = self.with_hyphens(word.clone());
            if whole != word && self.peek().start as usize >= word.end {
                return Some(self.bad_name(whole));
            }
        }
        let is_cut = |&index: &usize| self.is_glued(index) && self.token(index - 1).kind == Kind::Name;
        let word = self.suspects().filter(is_cut).find_map(|index| self.word(index))?;
        let is_a_command = !self.is_in_arguments && command_called(&self.source.text[word.clone()]).is_some();
        let follows_color = keyword.takes_color() && word.start == self.token(self.command_at + 1).start as usize;
        (!is_a_command && !follows_color).then(|| self.bad_name(word))
    }

    /// `position(1, 2)`, `write("a")` and `up()`.
    fn needless_brackets(&self, keyword: Keyword) -> Option<Report> {
        let (command, open) = (self.command_token(), self.command_at + 1);
        let separators = (self.token(open).kind == Kind::OpenParen).then(|| self.separators(open)).flatten()?;
        let first = self.token(open + 1);
        let is_no_number =
            matches!(first.kind, Kind::CloseParen | Kind::Text | Kind::Keyword(Keyword::ColorName | Keyword::Hsv))
                || self.text(first) == "'";
        let takes_several = keyword.takes_color()
            || matches!(keyword, Keyword::Say(_) | Keyword::Pen(PenCommand::Position | PenCommand::Arc));
        let is_at_fault = separators.last().is_some_and(|&close| self.at <= close);
        let takes_none =
            matches!(keyword, Keyword::Pen(PenCommand::Up | PenCommand::Down | PenCommand::Home) | Keyword::Stop);
        if !is_at_fault || !(takes_several && (is_no_number || separators.len() > 1) || takes_none && is_no_number) {
            return None;
        }
        let (range, code) = self.without_brackets(command.range(), self.text(command));
        let report = syntax(self.span(self.token(open)), tr!("a command's arguments take no brackets"));
        (range != command.range()).then(|| self.mend(report, range, &code, write))
    }

    /// `fw AREA(3)`, `fw SIN(30)`, and a `return` with no value.
    fn missing_word(&self, keyword: Keyword) -> Option<Report> {
        if keyword == Keyword::Return
            && self.is_in_procedure
            && self.at == self.command_at + 1
            && self.end_of_values(self.at) == self.at
        {
            let span = self.span(self.previous());
            let report =
                syntax(span, tr!("`{command}` lacks {something}", command = "return", something = tr!("a number")));
            return (self.peek().kind != Kind::Stray)
                .then(|| report.hint(tr!("to end the procedure, write `stop`")).fix(span, "stop"));
        }
        let is_called = |&index: &usize| {
            let is_introduced = matches!(self.token(index - 1).kind, Kind::Keyword(Keyword::Call | Keyword::Proc));
            self.token(index).kind == Kind::Name && self.token(index + 1).kind == Kind::OpenParen && !is_introduced
        };
        self.suspects().filter(|&index| index < self.at).filter(is_called).find_map(|index| {
            let (token, name) = (self.token(index), self.text(self.token(index)));
            let call = self.has_name(name, Some(Keyword::Proc)).then(|| format!("call {name}"));
            let code = call.or_else(|| function_called(name).map(str::to_owned))?;
            let report = syntax(self.span(token), tr!("`{word}` is not a function", word = shortened(name)));
            Some(self.mend(report, token.range(), &code, write))
        })
    }

    /// `fw 2X`, `write "a" X` and `proc P SIZE`.
    fn missing_sign(&self, keyword: Keyword) -> Option<Report> {
        let (before, token) = (self.previous(), self.peek());
        let (report, end) = (|message| syntax(self.span(token), message), before.end as usize);
        let is_value =
            matches!(token.kind, Kind::Name | Kind::Number | Kind::Text | Kind::Keyword(Keyword::Reading(_)));
        let is_command = || {
            let text = self.text(token);
            self.has_name(text, Some(Keyword::Proc))
                || command_called(text).is_some()
                || self.text(self.following()) == "="
        };
        if self.starts_line(self.at) || self.is_glued(self.at + 1) && self.word(self.at + 1).is_some() || is_command() {
            return None;
        }
        let follows_name = self.at == self.command_at + 2 && !self.is_in_arguments;
        match (keyword, before.kind, token.kind) {
            (_, Kind::Keyword(Keyword::Reading(_)), Kind::OpenParen) if self.following().kind == Kind::CloseParen => {
                let message = tr!("`{word}` is not a function", word = self.text(before));
                Some(self.mend(report(message), self.range_of(self.at, self.at + 1), "", write))
            }
            (Keyword::Say(_), Kind::Text, Kind::Sign(Operator::Add)) => {
                Some(self.mend(report(tr!("a comma is missing")), end..token.end as usize, ",", write))
            }
            (Keyword::Say(_), Kind::Text, _)
            | (Keyword::Say(_), Kind::Name | Kind::Number | Kind::CloseParen, Kind::Text)
                if is_value =>
            {
                Some(self.mend(report(tr!("a comma is missing")), end..end, ",", write))
            }
            (Keyword::Proc | Keyword::Call, _, Kind::Name | Kind::Number) if follows_name => {
                let last = (self.at..).find(|&index| {
                    !matches!(self.token(index + 1).kind, Kind::Name | Kind::Number | Kind::Comma)
                        || self.starts_line(index + 1)
                })?;
                let items = (self.at..=last).map(|index| self.text(self.token(index))).filter(|&item| item != ",");
                let list = format!("({})", items.collect::<Vec<_>>().join(", "));
                let report = report(tr!("what follows a procedure's name goes in brackets"));
                let is_whole = !matches!(self.token(last + 1).kind, Kind::Sign(_) | Kind::OpenParen);
                is_whole.then(|| self.mend(report, end..self.token(last).end as usize, &list, write))
            }
            (_, Kind::Number | Kind::CloseParen, Kind::Name | Kind::OpenParen) if self.is_glued(self.at) => {
                let is_product = !matches!(keyword, Keyword::Proc | Keyword::Call);
                is_product.then(|| self.mend(report(tr!("a product needs its `*`")), end..end, " * ", write))
            }
            _ => None,
        }
    }
}
