//! minilang's expressions.

use super::parser::Parser;
use super::tables::{RANGE, SLICE, TABLE};
use crate::source::{SourceResult, Span};
use crate::vm::front::{
    Action, Atom, COMMON_ESCAPES, Expression, Hint, Logic, Numbers, TokenKind, exact_number, syntax_error, unescape,
};
use crate::vm::{Operator, Value, turtle};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Any,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
}

impl Parser<'_> {
    pub fn expression(&mut self) -> SourceResult<Expression> {
        self.tighter_than(Precedence::Any)
    }

    fn infix(&self) -> Option<(Precedence, Operator)> {
        Some(match self.cursor.word() {
            "or" => (Precedence::Or, Operator::BitOr),
            "and" => (Precedence::And, Operator::BitAnd),
            "==" | "!=" => (Precedence::Comparison, Operator::Equal),
            "<" => (Precedence::Comparison, Operator::Less),
            "<=" => (Precedence::Comparison, Operator::AtMost),
            ">" => (Precedence::Comparison, Operator::Greater),
            ">=" => (Precedence::Comparison, Operator::AtLeast),
            "+" => (Precedence::Sum, Operator::Add),
            "-" => (Precedence::Sum, Operator::Subtract),
            "*" => (Precedence::Product, Operator::Multiply),
            "/" => (Precedence::Product, Operator::Divide),
            "//" => (Precedence::Product, Operator::Quotient),
            "%" => (Precedence::Product, Operator::Remainder),
            _ => return None,
        })
    }

    fn tighter_than(&mut self, floor: Precedence) -> SourceResult<Expression> {
        let is_denied = floor < Precedence::Not && self.cursor.at("not");
        let signs = self.cursor.run_of(if is_denied { "not" } else { "-" });
        let mut left = if is_denied { self.tighter_than(Precedence::Not)? } else { self.postfix()? };
        for span in signs.into_iter().rev() {
            left.push(span, if is_denied { Action::Not(Logic::Bool) } else { Action::Negate(Numbers::Exact) });
        }
        let mut has_compared = false;
        while let Some((level, operator)) = self.infix().filter(|(level, _)| *level > floor) {
            if level == Precedence::Comparison && has_compared {
                return Err(self.cursor.chained_comparison());
            }
            has_compared = level == Precedence::Comparison;
            let (is_negated, span) = (self.cursor.at("!="), self.cursor.advance());
            let right = self.tighter_than(level)?;
            left.push(
                span,
                match (level, operator) {
                    (Precedence::Or, _) => Action::Or(Logic::Operand, right),
                    (Precedence::And, _) => Action::And(Logic::Operand, right),
                    (_, Operator::AtMost) => Action::Overloaded(operator, right),
                    _ => Action::Binary(Numbers::Exact, operator, right),
                },
            );
            if is_negated {
                left.push(span, Action::Not(Logic::Bool));
            }
        }
        Ok(left)
    }

    fn postfix(&mut self) -> SourceResult<Expression> {
        let mut value = self.primary()?;
        loop {
            let start = self.cursor.span();
            let action = match self.cursor.word() {
                "(" => self.arguments()?,
                "[" => self.subscript()?,
                "." => {
                    self.cursor.advance();
                    let (key, span) = self.cursor.expect_name()?;
                    Action::Index(Numbers::Exact, Expression::constant(self.machine.heap.intern(key), span))
                }
                _ => return Ok(value),
            };
            // A stroke is tied to the whole of `turtle.forward(100)`.
            let is_turtle = value.links().len() == 1 && self.cursor.text[value.span.range()] == *turtle::NAME;
            let start = if value.as_variable().is_some() || is_turtle { value.span } else { start };
            value.push(self.cursor.span_from(start), action);
        }
    }

    fn arguments(&mut self) -> SourceResult<Action> {
        let (opening, mut arguments) = (self.cursor.open("(")?, Vec::new());
        while !self.is_at_close(")") {
            arguments.push(self.expression()?);
            if !self.cursor.eat(",") {
                break;
            }
        }
        self.close(")", opening).map(|_| Action::call(arguments))
    }

    /// An index, or a slice. `[:]` has no operands, since it alone copies the pairs.
    fn subscript(&mut self) -> SourceResult<Action> {
        let opening = self.cursor.open("[")?;
        let first = if self.cursor.at(":") { None } else { Some(self.expression()?) };
        let is_slice = self.cursor.eat(":");
        let second = if !is_slice || self.cursor.at("]") { None } else { Some(self.expression()?) };
        let span = self.close("]", opening)?;
        let or = |bound: Option<Expression>, default| bound.unwrap_or(Expression::constant(Value::int(default), span));
        Ok(match (first, second) {
            (Some(index), _) if !is_slice => Action::Index(Numbers::Exact, index),
            (None, None) => Action::Apply(&SLICE, Vec::new()),
            (first, second) => Action::Apply(&SLICE, vec![or(first, 0), or(second, i64::MAX)]),
        })
    }

    fn is_at_close(&self, closing: &str) -> bool {
        self.cursor.at(closing) || self.cursor.kind() == TokenKind::End
    }

    fn close(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        let hint = |parser: &Self| if parser.cursor.at(":") { None } else { parser.foreign_hint() };
        self.cursor.close(closing, opening).map_err(|error| self.cursor.advise(error, hint(self)))
    }

    fn primary(&mut self) -> SourceResult<Expression> {
        match self.cursor.word() {
            "(" => {
                let opening = self.cursor.open("(")?;
                let inside = self.expression()?;
                self.close(")", opening).map(|_| inside)
            }
            "[" => self.table(),
            _ => Ok(Expression::new(self.leaf()?, self.cursor.advance())),
        }
    }

    /// Items and then pairs, or a range.
    fn table(&mut self) -> SourceResult<Expression> {
        let (opening, mut items, mut pairs) = (self.cursor.open("[")?, Vec::new(), Vec::new());
        while !self.is_at_close("]") && !self.cursor.at(":") {
            if let Some(key) = self.key() {
                pairs.extend([key, self.expression()?]);
            } else if pairs.is_empty() {
                items.push(self.expression()?);
            } else {
                return Err(self.cursor.unreadable().unwrap_or_else(|| {
                    syntax_error(self.cursor.span(), tr!("the items of a table come before its pairs"))
                }));
            }
            if self.cursor.word_at(1) == ":" || !self.cursor.eat(",") {
                break;
            }
        }
        let atom = if items.len() <= 1 && pairs.is_empty() && self.cursor.eat(":") {
            let start = items.pop().unwrap_or(Expression::constant(Value::int(0), opening));
            Atom::Intrinsic(&RANGE, vec![start, self.expression()?])
        } else if pairs.is_empty() {
            Atom::List(items)
        } else {
            let count = Expression::constant(Value::int(items.len() as i64), opening);
            Atom::Intrinsic(&TABLE, std::iter::once(count).chain(items).chain(pairs).collect())
        };
        Ok(Expression::new(atom, self.close("]", opening)?))
    }

    /// Takes a key and its `=`, if they come next.
    fn key(&mut self) -> Option<Expression> {
        let key = match self.cursor.kind() {
            _ if self.cursor.word_at(1) != "=" => return None,
            TokenKind::Name => self.machine.heap.intern(self.cursor.word()),
            TokenKind::Text => self.machine.heap.intern(&unescape(self.cursor.word(), &COMMON_ESCAPES)),
            _ => return None,
        };
        Some(Expression::constant(key, self.cursor.advance().to(self.cursor.advance())))
    }

    #[inline(never)]
    fn leaf(&mut self) -> SourceResult<Atom> {
        let word = self.cursor.word();
        Ok(Atom::Constant(match self.cursor.kind() {
            TokenKind::Name => {
                let name = self.machine.name(word);
                self.scopes.note_read(name);
                return Ok(Atom::Variable(name));
            }
            TokenKind::Number => exact_number(self.machine, word, self.cursor.span())?,
            TokenKind::Text => self.machine.heap.intern(&unescape(word, &COMMON_ESCAPES)),
            _ if word == "not" => {
                let error = syntax_error(self.cursor.span(), tr!("`not` needs brackets here"));
                return Err(self.cursor.advise(error, Hint::bracketing_not()));
            }
            _ => return Err(self.cursor.advise(self.cursor.expected(&tr!("a value")), self.foreign_hint())),
        }))
    }
}
