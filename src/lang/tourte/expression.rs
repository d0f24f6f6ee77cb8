//! Tourte's expressions.

use super::built_ins::DICTIONARY;
use super::parser::Parser;
use super::powers::ROOT;
use crate::source::{SourceResult, Span};
use crate::vm::front::{
    Action, Atom, COMMON_ESCAPES, Expression, Held, Hint, Logic, Numbers, TokenKind, exact_number, syntax_error,
    unescape,
};
use crate::vm::{Operator, Value};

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
    Minus,
    Root,
}

impl Parser<'_, '_> {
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
            "in" => (Precedence::Comparison, Operator::In),
            "not" if self.cursor.word_at(1) == "in" => (Precedence::Comparison, Operator::In),
            "+" => (Precedence::Sum, Operator::Add),
            "-" => (Precedence::Sum, Operator::Subtract),
            "*" => (Precedence::Product, Operator::Multiply),
            "/" => (Precedence::Product, Operator::Divide),
            "//" => (Precedence::Product, Operator::Quotient),
            "%" => (Precedence::Product, Operator::Remainder),
            "///" => (Precedence::Root, Operator::Power),
            _ => return None,
        })
    }

    fn tighter_than(&mut self, floor: Precedence) -> SourceResult<Expression> {
        let mut left = match self.cursor.word() {
            "not" if floor < Precedence::Not => self.prefixed("not", Precedence::Not)?,
            "-" if floor < Precedence::Minus => self.prefixed("-", Precedence::Minus)?,
            _ => self.power()?,
        };
        let mut has_compared = false;
        while let Some((level, operator)) = self.infix().filter(|(level, _)| *level > floor) {
            if level == Precedence::Comparison && has_compared {
                return Err(self.cursor.chained_comparison());
            }
            has_compared = level == Precedence::Comparison;
            let (is_negated, is_two_words) = (self.cursor.at("!=") || self.cursor.at("not"), self.cursor.at("not"));
            let mut span = self.cursor.advance();
            if is_two_words {
                span = span.to(self.cursor.advance());
            }
            let right = self.tighter_than(level)?;
            left.push(
                span,
                match level {
                    Precedence::Or => Action::Or(Logic::Bool, right),
                    Precedence::And => Action::And(Logic::Bool, right),
                    Precedence::Root => Action::Apply(&ROOT, vec![right]),
                    _ => Action::Binary(Numbers::Exact, operator, right),
                },
            );
            if is_negated {
                left.push(span, Action::Not(Logic::Bool));
            }
        }
        Ok(left)
    }

    fn prefixed(&mut self, word: &str, level: Precedence) -> SourceResult<Expression> {
        let signs = self.cursor.run_of(word);
        let mut operand = self.tighter_than(level)?;
        for span in signs.into_iter().rev() {
            operand.push(
                span,
                if level == Precedence::Not { Action::Not(Logic::Bool) } else { Action::Negate(Numbers::Exact) },
            );
        }
        Ok(operand)
    }

    /// A tower of powers, each storey of which may have minus signs.
    fn power(&mut self) -> SourceResult<Expression> {
        let mut storeys = Vec::new();
        loop {
            let (signs, operand) = (self.cursor.run_of("-"), self.postfix()?);
            let is_last = !self.cursor.at("**");
            if is_last && signs.is_empty() && storeys.is_empty() {
                return Ok(operand);
            }
            storeys.push((signs, operand, if is_last { Span::default() } else { self.cursor.advance() }));
            if is_last {
                return Ok(self.fold_tower(storeys));
            }
        }
    }

    /// The operands are evaluated from the left, and then raised from the right.
    #[inline(never)]
    fn fold_tower(&mut self, mut storeys: Vec<(Vec<Span>, Expression, Span)>) -> Expression {
        let negate = |value: &mut Expression, signs: Vec<Span>| {
            for span in signs.into_iter().rev() {
                value.push(span, Action::Negate(Numbers::Exact));
            }
        };
        let Some((signs, mut top, _)) = storeys.pop() else {
            return Expression::constant(Value::NOTHING, Span::default());
        };
        negate(&mut top, signs);
        let (mut values, across, span) = (Vec::new(), top.effects(), top.span);
        for (signs, base, span) in storeys.into_iter().rev() {
            self.held += 1;
            values.push((Held(self.held), base));
            top.push(span, Action::Reversed(Numbers::Exact, Operator::Power, Held(self.held)));
            negate(&mut top, signs);
        }
        values.reverse();
        Expression::new(Atom::With { values, across, body: Box::new(top) }, span)
    }

    fn postfix(&mut self) -> SourceResult<Expression> {
        let mut value = self.primary()?;
        loop {
            match self.cursor.word() {
                "(" => {
                    let (arguments, span) = self.items("(", ")")?;
                    let start = if value.links().is_empty() { value.span } else { span };
                    value.push(start.to(span), Action::call(arguments));
                }
                "[" => {
                    let opening = self.cursor.open("[")?;
                    let index = self.expression()?;
                    let slice_hint = self.cursor.at(":").then(|| tr!("Tourte has no slices"));
                    let span = self.cursor.close("]", opening).map_err(|error| error.hint(slice_hint))?;
                    value.push(span, Action::Index(Numbers::Exact, index));
                }
                _ => return Ok(value),
            }
        }
    }

    /// Values between brackets, with commas between them and perhaps after them.
    fn items(&mut self, opening: &str, closing: &str) -> SourceResult<(Vec<Expression>, Span)> {
        let (opening, mut items) = (self.cursor.open(opening)?, Vec::new());
        while !self.cursor.at(closing) && self.cursor.kind() != TokenKind::End {
            items.push(self.expression()?);
            if closing == "||" {
                self.cursor.expect(":")?;
                items.push(self.expression()?);
            }
            if !self.cursor.eat(",") {
                break;
            }
        }
        Ok((items, self.close(closing, opening)?))
    }

    fn close(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        self.cursor.close(closing, opening).map_err(|error| self.with_foreign_hint(error))
    }

    fn primary(&mut self) -> SourceResult<Expression> {
        let (atom, span) = match self.cursor.word() {
            "(" => {
                let opening = self.cursor.open("(")?;
                let inside = self.expression()?;
                return self.close(")", opening).map(|_| inside);
            }
            "[" => self.items("[", "]").map(|(items, span)| (Atom::List(items), span))?,
            "||" => self.items("||", "||").map(|(items, span)| (Atom::Intrinsic(&DICTIONARY, items), span))?,
            _ => (self.leaf()?, self.cursor.advance()),
        };
        Ok(Expression::new(atom, span))
    }

    #[inline(never)]
    fn leaf(&mut self) -> SourceResult<Atom> {
        let word = self.cursor.word();
        Ok(Atom::Constant(match (self.cursor.kind(), word) {
            (TokenKind::Name, _) => {
                let name = self.context.name(word);
                self.scopes.note_read(name);
                return Ok(Atom::Variable(name));
            }
            (TokenKind::Number, _) => exact_number(self.context, word, self.cursor.span())?,
            (TokenKind::Text, _) => self.context.heap.intern(&unescape(word, &COMMON_ESCAPES)),
            (_, "True" | "False") => Value::bool(word == "True"),
            (_, "none") => Value::NOTHING,
            (_, "not") => {
                let error = syntax_error(self.cursor.span(), tr!("`not` needs brackets here"));
                return Err(self.cursor.advise(error, Hint::bracketing_not()));
            }
            _ => return Err(self.with_foreign_hint(self.cursor.expected(&tr!("a value")))),
        }))
    }
}
