//! Code for the values of expressions. A variable or a constant needs none: its slot is the operand.

use super::assembler::{UNUSED, Watermark};
use super::{Generator, Storage, generate_capturing};
use crate::source::Span;
use crate::vm::code::function::Site;
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Slot;
use crate::vm::front::{Action, Atom, Conversion, Definition, Effects, Expression, Link, Logic, Numbers, Place};
use crate::vm::{Name, Operator, Scoping, Value};

/// Where a part of a chain puts its result.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    /// The temporaries taken since belong to the chain.
    pub level: Watermark,
    /// A slot that saves a move, if the result is computed at all.
    pub preferred: Option<Slot>,
}

fn arithmetic(numbers: Numbers, operator: Operator) -> Op {
    let [exact, real, int, single] = match operator {
        Operator::Add => [Op::Add, Op::RealAdd, Op::IntAdd, Op::SingleAdd],
        Operator::Subtract => [Op::Subtract, Op::RealSubtract, Op::IntSubtract, Op::SingleSubtract],
        Operator::Multiply => [Op::Multiply, Op::RealMultiply, Op::IntMultiply, Op::SingleMultiply],
        Operator::Divide => [Op::Divide, Op::RealDivide, Op::IntDivide, Op::SingleDivide],
        Operator::Quotient => [Op::Quotient, Op::RealQuotient, Op::Binary, Op::Binary],
        Operator::Remainder => [Op::Remainder, Op::RealRemainder, Op::IntRemainder, Op::SingleRemainder],
        Operator::Power => [Op::Power, Op::RealPower, Op::Binary, Op::Binary],
        Operator::BitAnd => [Op::Binary, Op::Binary, Op::IntAnd, Op::Binary],
        Operator::BitOr => [Op::Binary, Op::Binary, Op::IntOr, Op::Binary],
        Operator::BitXor => [Op::Binary, Op::Binary, Op::IntXor, Op::Binary],
        _ => [Op::Binary; 4],
    };
    numbers.choose([exact, real, int, single])
}

impl Numbers {
    pub(super) fn choose<T: Copy>(self, [exact, real, int, single]: [T; 4]) -> T {
        match self {
            Self::Exact => exact,
            Self::Real => real,
            Self::Int32 => int,
            Self::Single => single,
        }
    }
}

impl Generator<'_> {
    /// Gives a slot that holds the value. If it is a temporary, it stays taken.
    pub fn value(&mut self, expression: &Expression) -> Slot {
        self.chain(expression, expression.links().len(), None)
    }

    /// As [`Generator::value`], for an operand that has to wait through `later`.
    pub fn operand(&mut self, expression: &Expression, later: Effects) -> Slot {
        let slot = self.value(expression);
        self.steady(slot, later, expression.span)
    }

    pub fn value_into(&mut self, expression: &Expression, target: Slot) {
        let level = self.code.level();
        let slot = self.chain(expression, expression.links().len(), Some(target));
        self.code.emit_move(expression.span, target, slot);
        self.code.release(level);
    }

    pub fn operands<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression>, later: Effects) -> Vec<Slot> {
        let expressions: Vec<&Expression> = expressions.into_iter().collect();
        let waits = effects_after(expressions.iter().copied(), later);
        expressions.into_iter().zip(waits).map(|(expression, later)| self.operand(expression, later)).collect()
    }

    /// Evaluates an expression for what it does.
    pub fn effect(&mut self, expression: &Expression) {
        let (level, slot) = (self.code.level(), self.value(expression));
        if expression.as_variable().is_some() {
            // It has to fail if it is unset.
            self.copy(slot, expression.span);
        }
        self.code.release(level);
    }

    /// The value of an expression's atom and of its first `count` links.
    pub fn chain(&mut self, expression: &Expression, count: usize, target: Option<Slot>) -> Slot {
        let (level, links) = (self.code.level(), &expression.links()[..count]);
        let destination = |generator: &Self, next: usize| {
            let preferred = match links.get(next).map(|link| &link.action) {
                Some(Action::Store(Place::Variable(name))) => generator.direct_slot(*name),
                Some(_) => None,
                None => target,
            };
            Destination { level, preferred }
        };
        let mut value = self.atom(&expression.atom, expression.span, destination(self, 0));
        let mut next = 0;
        while let Some(link) = links.get(next) {
            let variable = if let (Atom::Variable(name), 0) = (&expression.atom, next) { Some(*name) } else { None };
            // A method may need to know the item or the field that it was called on.
            let is_dot_call = |link: &Link| matches!(&link.action, Action::Call(call) if call.callee.is_some());
            let is_access = matches!(link.action, Action::Index(..) | Action::Field(_));
            let is_receiver = is_access && links.get(next + 1).is_some_and(is_dot_call);
            let (receiver, last) = if is_receiver { (Some(link), next + 1) } else { (None, next) };
            let to = destination(self, last + 1);
            value = match &links[last].action {
                Action::Call(call) => self.call(value, variable, receiver, call, links[last].span, to),
                Action::Store(Place::Variable(name))
                    if self.direct_slot(*name) == Some(value) && variable.is_none() =>
                {
                    value
                }
                _ => self.link(value, link, to),
            };
            next = last + 1;
        }
        value
    }

    fn direct_slot(&self, name: Name) -> Option<Slot> {
        if let Storage::Direct(slot) = self.storage(name) { Some(slot) } else { None }
    }

    pub fn result_slot(&mut self, to: Destination) -> Slot {
        to.preferred.unwrap_or_else(|| self.code.first_free(to.level))
    }

    /// Emits the instruction that makes a result from up to two operands.
    pub fn produce(&mut self, span: Span, op: Op, [b, c]: [Slot; 2], to: Destination) -> Slot {
        let result = self.result_slot(to);
        self.code.emit(span, op, [result, b, c]);
        self.code.keep(to.level, result)
    }

    /// Emits the instruction that makes a result from `b` and any number of operands.
    pub fn produce_from(&mut self, span: Span, op: Op, b: Slot, site: Site, to: Destination) -> Slot {
        let result = self.result_slot(to);
        self.code.emit_site(span, op, [result, b], site, to.level);
        self.code.keep(to.level, result)
    }

    fn atom(&mut self, atom: &Atom, span: Span, to: Destination) -> Slot {
        let (op, template, operands) = match atom {
            Atom::Constant(value) => return self.code.constant(*value),
            Atom::Variable(name) => return self.variable(*name, span, to),
            Atom::Held(held) => return self.held.get(held).copied().unwrap_or(UNUSED),
            Atom::With { values, across, body } => {
                let slots = self.operands(values.iter().map(|(_, value)| value), *across);
                self.held.extend(values.iter().map(|(held, _)| *held).zip(slots));
                return self.chain(body, body.links().len(), None);
            }
            Atom::Forget(name) => {
                self.code.emit(span, Op::Forget, [name.slot(), UNUSED, UNUSED]);
                return self.code.constant(Value::NOTHING);
            }
            Atom::List(items) => (Op::NewList, Value::NOTHING, self.operands(items, Effects::None)),
            Atom::Record(shape, fields) => {
                (Op::NewRecord, Value::int(shape.0.into()), self.operands(fields, Effects::None))
            }
            Atom::Intrinsic(native, operands) => {
                (Op::Call, self.machine.natives.value(native), self.operands(operands, Effects::None))
            }
            Atom::Function(definition) => self.function(definition),
        };
        let template = self.code.constant(template);
        self.produce_from(span, op, template, Site { operands: operands.into(), ..Site::default() }, to)
    }

    fn variable(&mut self, name: Name, span: Span, to: Destination) -> Slot {
        match self.storage(name) {
            Storage::Cell(cell) => self.produce(span, Op::GetCell, [cell, UNUSED], to),
            Storage::Direct(slot) => {
                if self.scoping != Scoping::Checked {
                    self.code.note_read(slot, name, span);
                }
                slot
            }
        }
    }

    fn function(&mut self, definition: &Definition) -> (Op, Value, Vec<Slot>) {
        let cell_of =
            |&name: &Name| if let Storage::Cell(cell) = self.storage(name) { Some((name, cell)) } else { None };
        let (captures, mut operands): (Vec<Name>, Vec<Slot>) =
            definition.variables.free.iter().filter_map(cell_of).unzip();
        let function = generate_capturing(self.machine, definition, &captures);
        operands.extend(self.operands(&definition.defaults, Effects::None));
        (Op::NewFunction, Value::int(function.0.into()), operands)
    }

    fn link(&mut self, value: Slot, Link { span, action }: &Link, to: Destination) -> Slot {
        let span = *span;
        let (op, operand) = match action {
            Action::Binary(numbers, operator, right) => {
                let operands = [self.steady(value, right.effects(), span), self.value(right)];
                return self.binary(span, *numbers, *operator, operands, to);
            }
            Action::Reversed(numbers, operator, held) => {
                let left = self.held.get(held).copied().unwrap_or(UNUSED);
                return self.binary(span, *numbers, *operator, [left, value], to);
            }
            Action::Overloaded(operator, right) => {
                let operands = [self.steady(value, right.effects(), span), self.value(right)];
                let result = self.produce(span, Op::Binary, operands, to);
                self.code.with_operator(*operator);
                return result;
            }
            Action::Append(operator, item) => {
                let operands = [self.steady(value, item.effects(), span), self.value(item), UNUSED];
                self.code.emit(span, Op::Append, operands);
                self.code.with_operator(*operator);
                self.code.release(to.level);
                return self.code.constant(Value::NOTHING);
            }
            Action::Negate(numbers) => {
                (numbers.choose([Op::Negate, Op::Negate, Op::IntNegate, Op::SingleNegate]), None)
            }
            Action::Convert(Conversion::IntToSingle) => (Op::IntToSingle, None),
            Action::Convert(Conversion::SingleToInt) => (Op::SingleToInt, None),
            Action::Convert(Conversion::Share) => (Op::Share, None),
            Action::Not(_) | Action::And(..) | Action::Or(..) => return self.logic(value, action, span, to),
            Action::Index(numbers, index) => (Self::index_op(*numbers), Some(index)),
            Action::Field(name) => {
                let cache = self.code.field_cache(*name);
                return self.produce(span, Op::GetField, [value, cache], to);
            }
            Action::Apply(native, others) => {
                let later = others.iter().map(Expression::effects).max().unwrap_or(Effects::None);
                let mut operands = vec![self.steady(value, later, span)];
                operands.extend(self.operands(others, Effects::None));
                let native = self.machine.natives.value(native);
                let native = self.code.constant(native);
                return self.produce_from(
                    span,
                    Op::Call,
                    native,
                    Site { operands: operands.into(), ..Site::default() },
                    to,
                );
            }
            Action::Call(call) => return self.call(value, None, None, call, span, to),
            Action::Store(place) => return self.store(value, place, span, to.level),
            Action::Then(next) => {
                self.code.release(to.level);
                return self.chain(next, next.links().len(), to.preferred.filter(|_| next.as_variable().is_none()));
            }
        };
        let operands = match operand {
            Some(operand) => [self.steady(value, operand.effects(), span), self.value(operand)],
            None => [value, UNUSED],
        };
        self.produce(span, op, operands, to)
    }

    pub fn index_op(numbers: Numbers) -> Op {
        numbers.choose([Op::GetIndex, Op::GetRealIndex, Op::GetChar, Op::GetChar])
    }

    fn binary(
        &mut self,
        span: Span,
        numbers: Numbers,
        operator: Operator,
        operands: [Slot; 2],
        to: Destination,
    ) -> Slot {
        if operator.is_ordering() || operator == Operator::Equal {
            let (when_true, logic) =
                (self.code.label(), numbers.choose([Logic::Bool, Logic::Bool, Logic::Int, Logic::Int]));
            self.compare(span, numbers, operator, operands, (true, when_true));
            return self.truth_value(span, logic, (true, when_true), to);
        }
        let result = self.produce(span, arithmetic(numbers, operator), operands, to);
        self.code.with_operator(operator);
        result
    }

    fn store(&mut self, mut value: Slot, place: &Place, span: Span, level: Watermark) -> Slot {
        match place {
            Place::Variable(name) => match self.storage(*name) {
                Storage::Direct(slot) => self.code.emit(span, Op::Move, [slot, value, UNUSED]),
                Storage::Cell(cell) => self.code.emit(span, Op::SetCell, [cell, value, UNUSED]),
            },
            Place::Item(numbers, parts) => {
                let [subject, index] = &**parts;
                value = self.steady(value, subject.effects().max(index.effects()), span);
                let operands = [self.operand(subject, index.effects()), self.value(index), value];
                self.code.emit(
                    span,
                    numbers.choose([Op::SetIndex, Op::SetRealIndex, Op::SetChar, Op::SetChar]),
                    operands,
                );
            }
            Place::Field(record, name) => {
                value = self.steady(value, record.effects(), span);
                let operands = [self.value(record), value, self.code.field_cache(*name)];
                self.code.emit(span, Op::SetField, operands);
            }
        }
        self.code.keep(level, value)
    }
}

/// For each expression, the effects of those after it, and `later`.
pub(super) fn effects_after<'e>(
    expressions: impl DoubleEndedIterator<Item = &'e Expression>,
    later: Effects,
) -> Vec<Effects> {
    let mut most = later;
    let take = |expression: &Expression| {
        let including = most.max(expression.effects());
        std::mem::replace(&mut most, including)
    };
    let mut effects: Vec<Effects> = expressions.rev().map(take).collect();
    effects.reverse();
    effects
}
