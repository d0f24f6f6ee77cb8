//! `=`, its compound forms, `++` and `--`, on a variable or on one char of a string.

use super::operand::{Form, Holding, Operand};
use super::parser::Parser;
use super::scopes::Variable;
use super::types::Type;
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::Value;
use crate::vm::front::{Action, Atom, Effects, Expression, Held, Numbers, Place, syntax_error};

/// Whether a `++` or a `--` gives the value from before the change or from after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    Before,
    After,
}

/// What is assigned to, once any index is known.
#[derive(Clone, Copy)]
struct Target {
    variable: Variable,
    index: Option<Held>,
    of: Type,
    span: Span,
}

impl Parser<'_> {
    pub fn assignment(
        &mut self,
        left: Operand,
        symbol: &str,
        place: Span,
        mut right: Operand,
    ) -> SourceResult<Operand> {
        let span = left.span.to(right.span);
        let (target, index) = self.target(left, symbol).map_err(|fault| match symbol {
            "=" => fault.hint(tr!("to compare, write `==`")).fix(place, "=="),
            _ => fault,
        })?;
        if let Some(operator) = symbol.strip_suffix('=').filter(|operator| !operator.is_empty()) {
            // A string that goes straight back to its variable need not be shared, and so can grow in place.
            let current = if target.of == Type::String && !right.has_effects() {
                Operand::computed(Expression::variable(target.variable.name, target.span), target.of, target.span)
            } else {
                target.current().read()?
            };
            right = current.combined(operator, place, right, self.machine)?;
        }
        let value = right.into_type(target.of, self.machine)?;
        let across = value.effects();
        let value = with(index, across, self.store(target, value));
        Ok(Operand::new(Form::Assignment { value, effect: None }, target.of, span))
    }

    #[inline(never)]
    pub fn step(&mut self, operand: Operand, symbol: &str, place: Span, timing: Timing) -> SourceResult<Operand> {
        let span = operand.span.to(place);
        let unsuited = (operand.of == Type::String).then(|| operand.unsuited_to(symbol, place));
        let (target, index) = self.target(operand, symbol)?;
        unsuited.map_or(Ok(()), Err)?;
        let stepped = |parser: &mut Self, from: Operand| {
            let one = Operand::constant(Value::int(1), Type::Int, place);
            let value =
                from.combined(&symbol[..1], place, one, parser.machine)?.into_type(target.of, parser.machine)?;
            SourceResult::Ok(parser.store(target, value))
        };
        let change = stepped(self, target.current())?;
        let form = if timing == Timing::After {
            Form::Assignment { value: with(index, Effects::None, change), effect: None }
        } else {
            let old = self.hold();
            let kept = || Expression::held(old, span);
            let body = stepped(self, Operand::computed(kept(), target.of, span))?.then(span, Action::Then(kept()));
            let value = with(Some((old, target.current().into_value()?)), Effects::Assigns, body);
            Form::Assignment { effect: index.is_none().then_some(change), value: with(index, Effects::None, value) }
        };
        Ok(Operand::new(form, target.of, span))
    }

    fn hold(&mut self) -> Held {
        self.held += 1;
        Held(self.held)
    }

    /// Also gives the index, which must be worked out before anything else.
    fn target(&mut self, operand: Operand, symbol: &str) -> SourceResult<(Target, Option<(Held, Expression)>)> {
        let (variable, index) = match *operand.form {
            Form::Variable(variable) => (variable, None),
            Form::Character { string, index, .. } => (string, Some((self.hold(), index))),
            _ => return Err(not_assignable(symbol, operand.span)),
        };
        let held = index.as_ref().map(|&(held, _)| held);
        Ok((Target { variable, index: held, of: operand.of, span: operand.span }, index))
    }

    /// Stores a value, and gives it.
    fn store(&mut self, Target { variable, index, span, .. }: Target, value: Expression) -> Expression {
        let Some(index) = index else { return value.then(span, Action::Store(Place::Variable(variable.name))) };
        self.replacements += 1;
        let parts = [Expression::variable(variable.name, span), Expression::held(index, span)];
        value.then(span, Action::Store(Place::Item(Numbers::Int32, Box::new(parts))))
    }
}

impl Target {
    fn current(self) -> Operand {
        match self.index {
            Some(index) => Operand::new(
                Form::Character {
                    string: self.variable,
                    index: Expression::held(index, self.span),
                    holding: Holding::InPlace,
                },
                self.of,
                self.span,
            ),
            None => Operand::variable(self.variable, self.span),
        }
    }
}

/// `body`, after a value that it uses, if there is one.
fn with(value: Option<(Held, Expression)>, across: Effects, body: Expression) -> Expression {
    let span = body.span;
    match value {
        Some(value) => Expression::new(Atom::With { values: vec![value], across, body: Box::new(body) }, span),
        None => body,
    }
}

#[cold]
fn not_assignable(symbol: &str, span: Span) -> Box<Diagnostic> {
    syntax_error(span, tr!("`{operator}` needs a variable, or one char of a string variable", operator = symbol))
}
