//! Reads an expression into postfix order. Only brackets recurse.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::tree::{Expression, Function, Operator, Term};
use super::vocabulary::Keyword;
use crate::source::{Diagnostic, SourceResult};

/// What white space means around a `-`.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Ignored,
    /// A `-` with space before it and none after it starts the next argument.
    Separates,
}

impl<'text> Parser<'text> {
    pub fn expression(&mut self, spacing: Spacing) -> SourceResult<Expression<'text>> {
        let mut terms = Vec::new();
        self.chain(&mut terms, spacing)?;
        Ok(terms)
    }

    fn chain(&mut self, terms: &mut Expression<'text>, spacing: Spacing) -> SourceResult<()> {
        // Operators that wait for their right operand, each with the first token of its left one.
        let mut waiting: Vec<(Operator, u8, Token)> = Vec::new();
        loop {
            let mut first = self.peek();
            self.signed(terms)?;
            let next = self.operator(spacing);
            let goes_first = |&mut (_, level, _): &mut (Operator, u8, Token)| {
                next.is_none_or(|(operator, next_level)| level >= next_level && operator != Operator::Power)
            };
            while let Some((operator, _, start)) = waiting.pop_if(goes_first) {
                terms.push((Term::Binary(operator), self.span_from(start)));
                first = start;
            }
            let Some((operator, level)) = next else { return Ok(()) };
            self.advance();
            waiting.push((operator, level, first));
        }
    }

    /// The binary operator that comes next, and how tightly it binds.
    fn operator(&self, spacing: Spacing) -> Option<(Operator, u8)> {
        let token = self.peek();
        let starts_argument = || self.previous().end < token.start && token.end == self.following().start;
        match token.kind {
            Kind::Minus if spacing == Spacing::Separates && starts_argument() => None,
            Kind::Plus => Some((Operator::Add, 1)),
            Kind::Minus => Some((Operator::Subtract, 1)),
            Kind::Star => Some((Operator::Multiply, 2)),
            Kind::Slash => Some((Operator::Divide, 2)),
            Kind::Caret => Some((Operator::Power, 3)),
            _ => None,
        }
    }

    fn signed(&mut self, terms: &mut Expression<'text>) -> SourceResult<()> {
        let first = self.peek();
        let mut is_negated = false;
        while matches!(self.peek().kind, Kind::Minus | Kind::Plus) {
            is_negated ^= self.advance().kind == Kind::Minus;
        }
        self.operand(terms)?;
        if is_negated {
            terms.push((Term::Unary(Function::Negate), self.span_from(first)));
        }
        Ok(())
    }

    fn operand(&mut self, terms: &mut Expression<'text>) -> SourceResult<()> {
        let (first, terms_before) = (self.peek(), terms.len());
        let term = match first.kind {
            Kind::OpenParen => return self.bracketed(terms, 1),
            Kind::Number => Term::Number(self.text(first).parse().map_err(|_| self.not_a_value())?),
            Kind::Name => Term::Variable(self.text(first)),
            Kind::Keyword(Keyword::Function(function)) => Term::Unary(function),
            Kind::Keyword(Keyword::Random) => Term::Binary(Operator::Random),
            _ => return Err(self.not_a_value()),
        };
        self.advance();
        match term {
            Term::Unary(_) => self.bracketed(terms, 1)?,
            Term::Binary(_) => self.bracketed(terms, 2)?,
            _ => {}
        }
        if matches!(term, Term::Unary(Function::Sin | Function::Cos | Function::Tan)) {
            self.warn_of_radians(first, &terms[terms_before..]);
        }
        terms.push((term, self.span_from(first)));
        Ok(())
    }

    /// `count` expressions between round brackets.
    fn bracketed(&mut self, terms: &mut Expression<'text>, count: usize) -> SourceResult<()> {
        let (function, bracket) = (self.previous(), self.peek());
        if bracket.kind != Kind::OpenParen {
            return Err(self.wrong_call(function));
        }
        self.nested(|parser| {
            parser.advance();
            for index in 0..count {
                if index > 0 && !parser.accept(Kind::Comma) {
                    return Err(parser.wrong_call(function));
                }
                parser.chain(terms, Spacing::Ignored)?;
            }
            if parser.accept(Kind::CloseParen) { Ok(()) } else { Err(parser.unclosed(bracket)) }
        })
    }

    fn warn_of_radians(&mut self, function: Token, argument: &[(Term<'text>, crate::source::Span)]) {
        /// More would bury a program's own output.
        const MAX_WARNINGS: usize = 20;
        let Some(&(_, span)) = argument.iter().find(|(term, _)| *term == Term::Variable("PI")) else { return };
        if self.warnings.len() < MAX_WARNINGS && self.warnings.iter().all(|warning| warning.span != span) {
            let name = self.text(function);
            let message = tr!("`{name}` takes degrees, and `PI` suggests radians", name = name);
            let hint = tr!("a half turn is 180: write `{name}(180 / 4)` for `{name}(PI / 4)`", name = name);
            self.warnings.push(*Diagnostic::warning(span, message).hint(hint));
        }
    }
}
