//! Neon's operators that store: each becomes reads and stores of places whose parts are evaluated once.

use super::expression::operator;
use super::intrinsics::{self, SET_NAMED};
use super::parser::Parser;
use crate::source::{SourceResult, Span};
use crate::vm::front::{Action, Atom, Effects, Expression, Held, Numbers, Place, syntax_error};
use crate::vm::{Name, Value};

/// A place that can be read and stored any number of times.
#[derive(Clone, Copy)]
struct Target {
    parts: Parts,
    span: Span,
}

#[derive(Clone, Copy)]
enum Parts {
    Variable(Name),
    Item(Held, Held),
    Field(Held, Name),
}

impl Target {
    fn read(self) -> Expression {
        let held = |held| Expression::held(held, self.span);
        match self.parts {
            Parts::Variable(name) => Expression::variable(name, self.span),
            Parts::Item(list, index) => held(list).then(self.span, Action::Index(Numbers::Real, held(index))),
            Parts::Field(record, name) => held(record).then(self.span, Action::Field(name)),
        }
    }

    fn store(self, value: Expression) -> Expression {
        let held = |held| Expression::held(held, self.span);
        value.then(
            self.span,
            Action::Store(match self.parts {
                Parts::Variable(name) => Place::Variable(name),
                Parts::Item(list, index) => Place::Item(Numbers::Real, Box::new([held(list), held(index)])),
                Parts::Field(record, name) => Place::Field(Box::new(held(record)), name),
            }),
        )
    }

    fn is_variable(self) -> bool {
        matches!(self.parts, Parts::Variable(_))
    }
}

impl Parser<'_> {
    #[inline(never)]
    pub fn assignment(
        &mut self,
        mut left: Expression,
        word: &str,
        span: Span,
        right: Expression,
    ) -> SourceResult<Expression> {
        if word == "<-" {
            left.push(span, Action::Apply(&SET_NAMED, vec![right]));
            left.add_effects(Effects::Assigns);
            return Ok(left);
        }
        if word == "->" {
            return Ok(match right.into_place() {
                Ok((place, span)) => left.then(span, Action::Store(place)),
                Err(other) => left.then(span, self.no_place(&other, span)?),
            });
        }
        // An assignment gives None, which has no items. Wrapping it anew would deepen the tree without brackets.
        if matches!(left.atom, Atom::With { .. }) {
            return self.no_place(&left, span).map(|failure| left.then(span, failure));
        }
        let mut values = Vec::new();
        let target = match self.target(left, &mut values) {
            Ok(target) => target,
            Err(other) => return self.no_place(&other, span).map(|failure| other.then(span, failure)),
        };
        let (across, stored) = match word {
            "=" => (right.effects(), target.store(right)),
            "<->" => match self.target(right, &mut values) {
                Ok(other) => {
                    let across =
                        if target.is_variable() || other.is_variable() { Effects::Assigns } else { Effects::None };
                    (across, self.swap(target, other, span))
                }
                Err(other) => return self.no_place(&other, span).map(|failure| other.then(span, failure)),
            },
            _ => {
                let across = right.effects().max(self.operators);
                (across, target.store(target.read().then(span, Action::Binary(Numbers::Real, operator(word), right))))
            }
        };
        let stored = if values.is_empty() {
            stored
        } else {
            Expression::new(Atom::With { values, across, body: Box::new(stored) }, span)
        };
        Ok(stored.then(span, Action::Then(Expression::constant(Value::NOTHING, span))))
    }

    fn hold(&mut self, value: Expression, values: &mut Vec<(Held, Expression)>) -> Held {
        self.held += 1;
        values.reserve_exact(1);
        values.push((Held(self.held), value));
        Held(self.held)
    }

    fn target(&mut self, place: Expression, values: &mut Vec<(Held, Expression)>) -> Result<Target, Box<Expression>> {
        let (place, span) = place.into_place()?;
        let parts = match place {
            Place::Variable(name) => Parts::Variable(name),
            Place::Item(_, parts) => {
                let [list, index] = parts.map(|part| self.hold(part, values));
                Parts::Item(list, index)
            }
            Place::Field(record, name) => Parts::Field(self.hold(*record, values), name),
        };
        Ok(Target { parts, span })
    }

    fn swap(&mut self, one: Target, other: Target, span: Span) -> Expression {
        let mut values = Vec::new();
        let first = Expression::held(self.hold(one.read(), &mut values), span);
        let body = one.store(other.read()).then(span, Action::Then(other.store(first)));
        Expression::new(Atom::With { values, across: Effects::Assigns, body: Box::new(body) }, span)
    }

    /// A literal is refused now. Any other value that is no place fails when it is reached.
    fn no_place(&mut self, value: &Expression, span: Span) -> SourceResult<Action> {
        let message = tr!("this cannot be given a value");
        if value.links().is_empty() && matches!(value.atom, Atom::Constant(_) | Atom::List(_) | Atom::Record(..)) {
            return Err(syntax_error(value.span, message));
        }
        Ok(intrinsics::failure(self.machine, "IncorrectFunctionCall", &message, span))
    }
}
