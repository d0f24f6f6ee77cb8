//! Neon's expressions. Every binary operator associates to the left, and a prefix operator may start any operand.

use super::exceptions;
use super::intrinsics::{self, EXPONENT, IS, NAME_OF, VALUE_OF, XOR};
use super::parser::Parser;
use super::vocabulary::{ESCAPES, number};
use crate::source::{SourceResult, Span};
use crate::vm::front::{
    Action, Argument, Atom, Call, Expression, Link, Logic, Numbers, TokenKind, syntax_error, unescape,
};
use crate::vm::{Operator, Value};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Any,
    Assignment,
    Logic,
    Comparison,
    Sum,
    Product,
    Power,
    Dot,
    Minus,
}

fn prefix_level(word: &str) -> Option<Precedence> {
    match word {
        "-" => Some(Precedence::Minus),
        "@" => Some(Precedence::Dot),
        "not" | "parallel" => Some(Precedence::Logic),
        _ => None,
    }
}

fn infix_level(word: &str) -> Option<Precedence> {
    Some(match word {
        "=" | "+=" | "-=" | "*=" | "/=" | "<-" | "->" | "<->" => Precedence::Assignment,
        "and" | "or" | "xor" | "=>" => Precedence::Logic,
        "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "is" => Precedence::Comparison,
        "+" | "-" => Precedence::Sum,
        "*" | "/" | "%" | "//" => Precedence::Product,
        "**" | "EE" | "++" | "--" => Precedence::Power,
        "." => Precedence::Dot,
        _ => return None,
    })
}

/// The operator that a symbol applies, alone or in an assignment.
pub fn operator(symbol: &str) -> Operator {
    match symbol {
        "+" | "+=" | "++" => Operator::Add,
        "-" | "-=" | "--" => Operator::Subtract,
        "*" | "*=" => Operator::Multiply,
        "/" | "/=" => Operator::Divide,
        "//" => Operator::Quotient,
        "%" => Operator::Remainder,
        "**" => Operator::Power,
        "in" => Operator::In,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        ">" => Operator::Greater,
        ">=" => Operator::AtLeast,
        _ => Operator::Equal,
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> SourceResult<Expression> {
        self.tighter_than(Precedence::Any)
    }

    fn tighter_than(&mut self, floor: Precedence) -> SourceResult<Expression> {
        let mut prefixes = Vec::new();
        while let Some(level) = prefix_level(self.cursor.word()) {
            prefixes.push((level, self.cursor.word(), self.cursor.advance()));
        }
        let mut value = self.primary()?;
        self.postfixes(&mut value)?;
        while let Some((level, word, span)) = prefixes.pop() {
            // `1 + not 1 + not ...` nests to the right as brackets would.
            if level < floor {
                self.cursor.descend(span)?;
                value = self.infixes(value, level)?;
                self.cursor.ascend();
            } else {
                value = self.infixes(value, level)?;
            }
            self.apply_prefix(&mut value, word, span);
        }
        self.infixes(value, floor)
    }

    #[inline(never)]
    fn apply_prefix(&mut self, value: &mut Expression, word: &str, span: Span) {
        let (span, action) = match word {
            "-" => {
                if value.as_constant().is_none() {
                    value.add_effects(self.operators);
                }
                (span, Action::Negate(Numbers::Real))
            }
            "@" => (span, Action::Apply(&VALUE_OF, Vec::new())),
            "not" => (span, Action::Not(Logic::Bool)),
            _ => match value.pop_if(|action| matches!(action, Action::Call(call) if !call.spawns)) {
                Some(Link { span, action: Action::Call(call) }) => {
                    (span, Action::Call(Box::new(Call { spawns: true, ..*call })))
                }
                _ => (
                    span,
                    intrinsics::failure(self.machine, "SyntaxError", &tr!("`parallel` needs a call after it"), span),
                ),
            },
        };
        value.push(span, action);
    }

    fn infixes(&mut self, mut left: Expression, floor: Precedence) -> SourceResult<Expression> {
        while let Some(level) = infix_level(self.cursor.word()).filter(|level| *level > floor) {
            let (word, span) = (self.cursor.word(), self.cursor.advance());
            match word {
                "." => self.dot_call(&mut left, span)?,
                "is" => self.type_test(&mut left, span)?,
                _ => {
                    let is_step = word == "++" || word == "--";
                    let right =
                        if is_step { Expression::constant(Value::float(1.0), span) } else { self.tighter_than(level)? };
                    if is_step || level == Precedence::Assignment {
                        left = self.assignment(left, word, span, right)?;
                    } else {
                        self.apply_infix(&mut left, word, span, right);
                    }
                }
            }
        }
        Ok(left)
    }

    #[inline(never)]
    fn apply_infix(&mut self, left: &mut Expression, word: &str, span: Span, right: Expression) {
        if word == "=>" {
            left.push(span, Action::Not(Logic::Bool));
        }
        let action = match word {
            "and" => Action::And(Logic::Bool, right),
            "or" | "=>" => Action::Or(Logic::Bool, right),
            "xor" => Action::Apply(&XOR, vec![right]),
            "EE" => Action::Apply(&EXPONENT, vec![right]),
            _ => {
                left.add_effects(self.operators);
                Action::Binary(Numbers::Real, operator(word), right)
            }
        };
        left.push(span, action);
        if word == "!=" {
            left.push(span, Action::Not(Logic::Bool));
        }
    }

    #[inline(never)]
    fn type_test(&mut self, value: &mut Expression, span: Span) -> SourceResult<()> {
        let name = if self.cursor.eat("None") { "NoneType" } else { self.cursor.expect_name()?.0 };
        value.push(span, Action::Apply(&IS, vec![Expression::constant(self.machine.heap.intern(name), span)]));
        Ok(())
    }

    /// What follows the dot is called with `receiver` as its first argument.
    fn dot_call(&mut self, receiver: &mut Expression, dot: Span) -> SourceResult<()> {
        let mut callee = self.primary()?;
        while !self.cursor.at("(") && self.postfix(&mut callee)? {}
        if self.cursor.at("(") {
            let (start, arguments) = (callee.span, self.arguments()?);
            let call = Call { callee: Some(callee), arguments, spawns: false };
            receiver.push(self.cursor.span_from(start), Action::Call(Box::new(call)));
        } else {
            let message = tr!("a call must follow the dot: a field is read with `>>`");
            receiver.push(dot, intrinsics::failure(self.machine, "IncorrectType", &message, dot));
        }
        self.postfixes(receiver)
    }

    fn postfixes(&mut self, value: &mut Expression) -> SourceResult<()> {
        while self.postfix(value)? {}
        Ok(())
    }

    /// Takes a call, an index or a field, if one comes next.
    fn postfix(&mut self, value: &mut Expression) -> SourceResult<bool> {
        let start = if value.as_variable().is_some() { value.span } else { self.cursor.span() };
        let action = match self.cursor.word() {
            "(" => Action::Call(Box::new(Call { callee: None, arguments: self.arguments()?, spawns: false })),
            "[" => {
                let (opening, index) = (self.cursor.open("[")?, self.expression()?);
                self.close("]", opening).map(|_| Action::Index(Numbers::Real, index))?
            }
            ">>" => {
                self.cursor.advance();
                Action::Field(self.machine.unmentioned_name(self.cursor.expect_name()?.0))
            }
            _ => return Ok(false),
        };
        value.push(self.cursor.span_from(start), action);
        Ok(true)
    }

    fn arguments(&mut self) -> SourceResult<Vec<Argument>> {
        let opening = self.cursor.open("(")?;
        let arguments = self.separated(")", |parser| {
            let mut name = None;
            if parser.cursor.word_at(1) == ":=" {
                name = Some(parser.machine.name(parser.cursor.expect_name()?.0));
                parser.cursor.advance();
            }
            Ok(Argument { name, value: parser.expression()? })
        })?;
        self.close(")", opening).map(|_| arguments)
    }

    /// Items with commas between them, and none after the last. It does not take `closing`.
    pub fn separated<T>(
        &mut self,
        closing: &str,
        mut item: impl FnMut(&mut Self) -> SourceResult<T>,
    ) -> SourceResult<Vec<T>> {
        let mut items = Vec::new();
        while if items.is_empty() { !self.cursor.at(closing) && !self.cursor.at("") } else { self.cursor.eat(",") } {
            if self.cursor.at(closing) {
                return Err(syntax_error(self.cursor.previous_span(), tr!("no comma may follow the last item")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn close(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        self.cursor.close(closing, opening).map_err(|error| self.with_foreign_hint(error))
    }

    fn primary(&mut self) -> SourceResult<Expression> {
        match self.cursor.word() {
            "(" => {
                let (opening, inside) = (self.cursor.open("(")?, self.expression()?);
                self.close(")", opening).map(|_| inside)
            }
            "[" => {
                let (opening, items) = (self.cursor.open("[")?, self.separated("]", Self::expression)?);
                Ok(Expression::new(Atom::List(items), self.close("]", opening)?))
            }
            _ if self.cursor.kind() == TokenKind::Name
                && self.cursor.word_at(1) == "("
                && self.cursor.word_at(3) == ":" =>
            {
                self.container()
            }
            _ => self.leaf(),
        }
    }

    #[inline(never)]
    fn leaf(&mut self) -> SourceResult<Expression> {
        let (word, start) = (self.cursor.word(), self.cursor.span());
        if self.cursor.kind() == TokenKind::Name {
            return Ok(Expression::variable(self.machine.name(word), self.cursor.advance()));
        }
        if !self.cursor.eat("&") && !self.cursor.eat("del") {
            return Ok(Expression::constant(self.literal()?, self.cursor.advance()));
        }
        let brackets = self.cursor.run_of("(").len();
        let (is_name, text, span) = (self.cursor.kind() == TokenKind::Name, self.cursor.word(), self.cursor.advance());
        if !is_name || !(0..brackets).all(|_| self.cursor.eat(")")) || matches!(self.cursor.word(), "(" | "[" | ">>") {
            return Err(syntax_error(start, tr!("`{word}` only applies to the name of a variable", word = word)));
        }
        let name = self.machine.name(text);
        if word == "del" {
            return Ok(Expression::new(Atom::Forget(name), start.to(span)));
        }
        let text = Expression::constant(self.machine.heap.intern(text), span);
        Ok(Expression::variable(name, span).then(span, Action::Apply(&NAME_OF, vec![text])))
    }

    /// The value of the current token, which it does not take.
    pub fn literal(&mut self) -> SourceResult<Value> {
        Ok(match (self.cursor.kind(), self.cursor.word()) {
            (TokenKind::Number, text) => Value::float(number(text).unwrap_or_default()),
            (TokenKind::Text, text) => self.machine.heap.intern(&unescape(text, &ESCAPES)),
            (_, word @ ("True" | "False")) => Value::bool(word == "True"),
            (_, "None") => Value::NOTHING,
            (_, "Infinity") => Value::float(f64::INFINITY),
            (_, "NaN") => Value::float(f64::NAN),
            (_, word) if exceptions::BUILT_IN.contains(&word) => exceptions::built_in(self.machine, word),
            _ => return Err(self.with_foreign_hint(self.cursor.expected(&tr!("a value")))),
        })
    }
}
