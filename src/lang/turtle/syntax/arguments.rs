//! Reads what follows a command's keyword: names, lists of values, colours and texts.

use rustc_hash::FxHashSet;

use super::Parser;
use super::expression::Spacing;
use super::lexer::{Kind, Token};
use super::tree::{Function, PenCommand, Term};
use crate::drawing::Align;
use crate::lang::turtle::vocabulary::Keyword;
use crate::pen::color;
use crate::source::SourceResult;

impl<'text> Parser<'text> {
    pub(super) fn name(&mut self) -> SourceResult<&'text str> {
        if self.peek().kind != Kind::Name {
            return Err(self.not_a_name());
        }
        let name = self.advance();
        Ok(self.text(name))
    }

    pub(super) fn parameters(&mut self) -> SourceResult<Box<[&'text str]>> {
        let (mut names, mut known) = (Vec::new(), FxHashSet::default());
        self.optional_list(|parser| {
            let name = parser.name()?;
            names.push(name);
            if known.insert(name) { Ok(()) } else { Err(parser.repeated_parameter()) }
        })?;
        Ok(names.into())
    }

    /// Items between brackets, if any brackets follow. It gives their number.
    pub(super) fn optional_list(&mut self, mut item: impl FnMut(&mut Self) -> SourceResult<()>) -> SourceResult<u32> {
        let bracket = self.peek();
        if bracket.kind != Kind::OpenParen {
            return Ok(0);
        }
        self.note_addition(bracket);
        self.nested(|parser| {
            parser.advance();
            let mut count = 0;
            while !parser.accept(Kind::CloseParen) {
                if count > 0 && !parser.accept(Kind::Comma) {
                    return Err(parser.unclosed_list(bracket));
                }
                item(parser)?;
                count += 1;
            }
            Ok(count)
        })
    }

    pub(super) fn pen_arguments(&mut self, command: PenCommand) -> SourceResult<()> {
        match command {
            PenCommand::Up | PenCommand::Down | PenCommand::Home => Ok(()),
            PenCommand::Position | PenCommand::Arc => self.values(2),
            PenCommand::Color | PenCommand::Background => self.color(),
            _ => self.value(),
        }
    }

    /// Values set apart by commas or, if no comma follows the first, by spaces.
    fn values(&mut self, count: usize) -> SourceResult<()> {
        let (start, terms) = (self.at, self.terms.len());
        self.value()?;
        let spacing = if self.peek().kind == Kind::Comma { Spacing::Ignored } else { Spacing::Separates };
        if spacing == Spacing::Separates {
            self.at = start;
            self.terms.truncate(terms);
            self.expression(spacing)?;
        }
        for _ in 1..count {
            if self.accept(Kind::Comma) != (spacing == Spacing::Ignored) {
                return Err(self.wrong_arguments(count));
            }
            self.expression(spacing)?;
        }
        Ok(())
    }

    /// Any form of colour leaves three channels.
    pub(super) fn color(&mut self) -> SourceResult<()> {
        let (first, text) = (self.peek(), self.text(self.peek()));
        let channels = match first.kind {
            Kind::Keyword(Keyword::Hsv) => return self.function(Term::Hsv, 3),
            Kind::Keyword(Keyword::ColorName) => color::by_name(text),
            Kind::Keyword(Keyword::Function(Function::Tan)) if self.following().kind != Kind::OpenParen => {
                self.note_addition(first);
                color::by_name(text)
            }
            Kind::Text => color::from_hex(&text[1..text.len() - 1]),
            _ => return self.unknown_color().map_or_else(|| self.values(3), Err),
        };
        let (channels, span) = (channels.ok_or_else(|| self.not_a_hex_color())?, self.span(first));
        self.advance();
        self.terms.extend(channels.map(|channel| (Term::Number(channel), span)));
        Ok(())
    }

    pub(super) fn alignment(&mut self) -> SourceResult<Align> {
        let align = Align::by_name(self.text(self.peek())).ok_or_else(|| self.not_an_alignment())?;
        self.advance();
        Ok(align)
    }

    /// What `print` or `write` shows.
    pub(super) fn items(&mut self) -> SourceResult<Box<[Option<String>]>> {
        let mut items = Vec::new();
        loop {
            items.push(if self.peek().kind == Kind::Text {
                let quoted = self.advance();
                Some(self.unquoted(quoted)?)
            } else {
                self.value()?;
                None
            });
            if !self.accept(Kind::Comma) {
                return Ok(items.into());
            }
            self.note_addition(self.previous());
        }
    }

    fn unquoted(&self, quoted: Token) -> SourceResult<String> {
        let start = quoted.start as usize + 1;
        let (mut characters, mut text) =
            (self.source.text[start..quoted.end as usize - 1].char_indices(), String::new());
        while let Some((at, character)) = characters.next() {
            text.push(match character {
                '\\' => match characters.next() {
                    Some((_, escaped @ ('"' | '\\'))) => escaped,
                    _ => return Err(self.lone_backslash(start + at)),
                },
                _ => character,
            });
        }
        Ok(text)
    }
}
