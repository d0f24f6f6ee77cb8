//! Code for calls. Arguments are not moved into place: the call's site lists the slots that they are in.

use super::expressions::{Destination, effects_after};
use super::generator::Generator;
use super::{Action, Call, Effects, Expression, Link};
use crate::source::Span;
use crate::vm::function::{Detail, Origin, Site};
use crate::vm::instruction::Op;
use crate::vm::slots::Slot;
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
                let (slot, origin) = self.read_place(value, variable, receiver, later, span);
                operands.push(slot);
                details.push(Detail { name: None, origin });
                (self.operand(callee, later), callee.as_variable())
            }
        };
        let waits = effects_after(call.arguments.iter().map(|argument| &argument.value), Effects::None);
        for (argument, later) in call.arguments.iter().zip(waits) {
            let may_be_first = argument.name.is_some() || details.iter().all(|detail: &Detail| detail.name.is_some());
            let (slot, origin) = if self.scoping == Scoping::Dynamic && may_be_first {
                self.argument_with_origin(&argument.value, later)
            } else {
                (self.operand(&argument.value, later), Origin::Computed)
            };
            operands.push(slot);
            details.push(Detail { name: argument.name, origin });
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

    fn argument_with_origin(&mut self, argument: &Expression, later: Effects) -> (Slot, Origin) {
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
    ) -> (Slot, Origin) {
        let (span, op, operands, origin) = match access {
            Some(Link { span, action: Action::Index(numbers, index) }) => {
                let operands = [self.steady(value, later.max(index.effects()), *span), self.operand(index, later)];
                (*span, Self::index_op(*numbers), operands, Origin::Item(operands[0], operands[1]))
            }
            Some(Link { span, action: Action::Field(name) }) => {
                let record = self.steady(value, later, *span);
                (*span, Op::GetField, [record, self.code.field_cache(*name)], Origin::Field(record, *name))
            }
            _ => {
                let origin = variable.map_or(Origin::Computed, |name| Origin::Variable(name.slot()));
                return (self.steady(value, later, span), origin);
            }
        };
        let to = Destination { level: self.code.level(), preferred: None };
        (self.produce(span, op, operands, to), origin)
    }
}
