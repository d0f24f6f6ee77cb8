//! Code for calls. Arguments are not moved into place: the call's site lists the slots that they are in.

use super::Generator;
use super::expressions::{Destination, effects_after};
use crate::source::Span;
use crate::vm::code::argument_place::ArgumentPlace;
use crate::vm::code::function::{Detail, Site};
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Slot;
use crate::vm::front::{Action, Call, Effects, Expression, Link};
use crate::vm::{Name, Scoping};

impl Generator<'_> {
    /// `value` is the chain's value so far, and `variable` its name if it is just that. If the call's first
    /// argument is an item or a field of it, `receiver` is the link that reads that.
    pub fn call(
        &mut self,
        value: Slot,
        variable: Option<Name>,
        receiver: Option<&Link>,
        call: &Call,
        span: Span,
        to: Destination,
    ) -> Slot {
        let (mut operands, mut details) = (Vec::new(), Vec::new());
        let later = call.operand_effects();
        let (callee, callee_name) = match &call.callee {
            None => (self.steady(value, later, span), variable),
            Some(callee) => {
                let (slot, place) = self.read_place(value, variable, receiver, later, span);
                operands.push(slot);
                details.push(Detail { name: None, place });
                (self.operand(callee, later), callee.as_variable())
            }
        };
        let waits = effects_after(call.arguments.iter().map(|argument| &argument.value), Effects::None);
        for (argument, later) in call.arguments.iter().zip(waits) {
            let may_be_first = argument.name.is_some() || details.iter().all(|detail: &Detail| detail.name.is_some());
            let (slot, place) = if self.scoping == Scoping::Dynamic && may_be_first {
                self.argument_with_place(&argument.value, later)
            } else {
                (self.operand(&argument.value, later), ArgumentPlace::Computed)
            };
            operands.push(slot);
            details.push(Detail { name: argument.name, place });
        }
        let is_named = details.iter().any(|detail| detail.name.is_some());
        let op = if call.spawns {
            Op::Spawn
        } else if is_named {
            Op::CallNamed
        } else {
            Op::Call
        };
        let details = if self.scoping == Scoping::Dynamic { details.into() } else { Box::default() };
        self.produce_from(
            span,
            op,
            callee,
            Site { operands: operands.into(), callee: callee_name, details, ..Site::default() },
            to,
        )
    }

    fn argument_with_place(&mut self, argument: &Expression, later: Effects) -> (Slot, ArgumentPlace) {
        let access = argument.links().last().filter(|link| matches!(link.action, Action::Index(..) | Action::Field(_)));
        let value = self.chain(argument, argument.links().len() - usize::from(access.is_some()), None);
        self.read_place(value, argument.as_variable(), access, later, argument.span)
    }

    /// Applies `access` to `value` if there is one, keeping its operands for a method to copy back to.
    fn read_place(
        &mut self,
        value: Slot,
        variable: Option<Name>,
        access: Option<&Link>,
        later: Effects,
        span: Span,
    ) -> (Slot, ArgumentPlace) {
        let (span, op, operands, place) = match access {
            Some(Link { span, action: Action::Index(numbers, index) }) => {
                let operands = [self.steady(value, later.max(index.effects()), *span), self.operand(index, later)];
                (*span, Self::index_op(*numbers), operands, ArgumentPlace::Item(operands[0], operands[1]))
            }
            Some(Link { span, action: Action::Field(name) }) => {
                let record = self.steady(value, later, *span);
                (*span, Op::GetField, [record, self.code.field_cache(*name)], ArgumentPlace::Field(record, *name))
            }
            _ => {
                let place = variable.map_or(ArgumentPlace::Computed, |name| ArgumentPlace::Variable(name.slot()));
                return (self.steady(value, later, span), place);
            }
        };
        let to = Destination { level: self.code.level(), preferred: None };
        (self.produce(span, op, operands, to), place)
    }
}
