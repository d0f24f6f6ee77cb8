//! Reads an expression into postfix order. Only brackets recurse.

use super::Parser;
use super::lexer::Kind;
use super::tree::{Function, Name, Operator, Term};
use crate::lang::turtle::vocabulary::Keyword;
use crate::source::SourceResult;

/// What white space means around a `-`.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Ignored,
    /// A `-` with space before it and none after it starts the next argument.
    Separates,
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
}

/// An operator that waits for its right operand.
struct Waiting {
    term: Term,
    precedence: Precedence,
    /// The first token of the whole operation, and that of its right operand.
    first_at: usize,
    right_at: usize,
}

impl Parser<'_> {
    pub(super) fn value(&mut self) -> SourceResult<()> {
        self.expression(Spacing::Ignored)
    }

    pub(super) fn expression(&mut self, spacing: Spacing) -> SourceResult<()> {
        let mut waiting: Vec<Waiting> = Vec::new();
        loop {
            let mut first_at = self.at;
            let may_negate = waiting.last().is_none_or(|last| last.precedence <= Precedence::Not);
            if may_negate && self.accept(Kind::Keyword(Keyword::Not)) {
                let term = Term::Unary(Function::Not);
                waiting.push(Waiting { term, precedence: Precedence::Not, first_at, right_at: self.at });
                continue;
            }
            self.signed()?;
            let next = self.operator(spacing);
            let next_precedence = next.map(|(_, precedence)| precedence);
            let goes_first = |last: &mut Waiting| {
                next_precedence.is_none_or(|next| last.precedence >= next && next != Precedence::Power)
            };
            while let Some(done) = waiting.pop_if(goes_first) {
                if [Some(done.precedence), next_precedence] == [Some(Precedence::Comparison); 2] {
                    return Err(self.chained_comparison(done.right_at));
                }
                first_at = done.first_at;
                self.finish_term(done.term, first_at);
            }
            let Some((term, precedence)) = next else { return Ok(()) };
            if precedence <= Precedence::And {
                self.finish_term(Term::SkipIf(precedence == Precedence::Or), first_at);
            }
            self.advance();
            waiting.push(Waiting { term, precedence, first_at, right_at: self.at });
        }
    }

    /// The binary operator that comes next.
    fn operator(&self, spacing: Spacing) -> Option<(Term, Precedence)> {
        let token = self.peek();
        let starts_argument = || self.previous().end < token.start && token.end == self.following().start;
        let operator = match token.kind {
            Kind::MINUS if spacing == Spacing::Separates && starts_argument() => return None,
            Kind::Keyword(Keyword::And) => return Some((Term::Truth, Precedence::And)),
            Kind::Keyword(Keyword::Or) => return Some((Term::Truth, Precedence::Or)),
            Kind::Sign(operator) => operator,
            _ => return None,
        };
        let precedence = match operator {
            Operator::Add | Operator::Subtract => Precedence::Sum,
            Operator::Multiply | Operator::Divide | Operator::Remainder => Precedence::Product,
            Operator::Power => Precedence::Power,
            _ => Precedence::Comparison,
        };
        Some((Term::Binary(operator), precedence))
    }

    fn signed(&mut self) -> SourceResult<()> {
        let (first_at, mut is_negated) = (self.at, false);
        while matches!(self.peek().kind, Kind::Sign(Operator::Add | Operator::Subtract)) {
            is_negated ^= self.advance().kind == Kind::MINUS;
        }
        self.operand()?;
        if is_negated {
            self.finish_term(Term::Unary(Function::Negate), first_at);
        }
        Ok(())
    }

    fn operand(&mut self) -> SourceResult<()> {
        let first = self.peek();
        let term = match first.kind {
            Kind::OpenParen => return self.bracketed(1),
            Kind::Keyword(Keyword::Function(function)) => return self.function(Term::Unary(function), 1),
            Kind::Keyword(Keyword::FunctionOfTwo(operator)) => return self.function(Term::Binary(operator), 2),
            Kind::Keyword(Keyword::Call) => {
                self.note_addition(first);
                self.advance();
                return self.call();
            }
            Kind::Number => Term::Number(self.text(first).parse().map_err(|_| self.not_a_value())?),
            Kind::Name => Term::Variable(Name { start: first.start, end: first.end }),
            Kind::Keyword(Keyword::Reading(reading)) => Term::Reading(reading),
            _ => return Err(self.not_a_value()),
        };
        self.advance();
        self.finish_term(term, self.at - 1);
        Ok(())
    }

    /// What follows the word `call`.
    pub(super) fn call(&mut self) -> SourceResult<()> {
        let (first_at, name) = (self.at - 1, self.peek());
        self.name()?;
        let arguments = self.optional_list(Self::value)?;
        self.finish_term(Term::Call { name: Name { start: name.start, end: name.end }, arguments }, first_at);
        Ok(())
    }

    /// A built-in's name and its `count` arguments.
    pub(super) fn function(&mut self, term: Term, count: usize) -> SourceResult<()> {
        let first_at = self.at;
        self.advance();
        self.bracketed(count)?;
        if matches!(term, Term::Unary(Function::Sin | Function::Cos | Function::Tan)) {
            self.warn_of_radians(first_at);
        }
        self.finish_term(term, first_at);
        Ok(())
    }

    /// `count` expressions between round brackets.
    fn bracketed(&mut self, count: usize) -> SourceResult<()> {
        let (function, bracket) = (self.previous(), self.peek());
        if bracket.kind != Kind::OpenParen {
            return Err(self.wrong_call(function, count));
        }
        self.nested(|parser| {
            parser.advance();
            for index in 0..count {
                if index > 0 && !parser.accept(Kind::Comma) {
                    return Err(parser.wrong_call(function, count));
                }
                parser.value()?;
            }
            if parser.accept(Kind::CloseParen) { Ok(()) } else { Err(parser.unclosed_bracket(bracket)) }
        })
    }

    /// Adds a term whose text runs from token `first_at` to the last one read.
    fn finish_term(&mut self, term: Term, first_at: usize) {
        self.terms.push((term, self.span_from(self.tokens[first_at])));
    }
}
