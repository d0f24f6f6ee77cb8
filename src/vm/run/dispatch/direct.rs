//! Asks the language's rules, or a native, without leaving the burst. That halves the cost of a small operation.
//!
//! An answer that is not simply a value, or that was costly, is left in the machine for `execute` to follow up.

use super::{Address, Next, Operand, Operands};
use crate::vm::code::instruction::{Form, Instruction};
use crate::vm::heap::value::Tag;
use crate::vm::{Answer, Context, Kind, Operator, Reply, Value};

/// The most steps that an operation may take, its allocations included, without the budget being checked.
const CHEAP_STEPS: i64 = 256;

const MAX_ARGUMENTS: usize = 8;

/// Runs an operation, which gives `None` if it has not started.
#[inline(never)]
pub(super) fn attempt(
    o: Operands,
    context: &mut Context,
    operation: impl Fn(Operands, &mut Context) -> Option<Answer>,
) -> Next {
    if context.heap.wants_collection() {
        return None;
    }
    let Instruction { op, a, c, .. } = *o.address.instruction();
    let (fuel, bytes, index) =
        (context.fuel, context.heap.bytes(), o.address.index_in(context.function(context.process.function)));
    context.process.address = index;
    let answer = operation(o, context)?;
    // The operation may have compiled code or added slots, so `o` is not used again.
    let machine = &mut *context.machine;
    machine.charge(machine.heap.bytes().saturating_sub(bytes) / 32);
    let next = match (&answer, op.form()) {
        _ if fuel - machine.fuel > CHEAP_STEPS || machine.scheduler.turn.is_overdue() => None,
        (&Ok(Reply::Value(result)), Form::Result | Form::Site) => {
            machine.slots[a] = result;
            Some(index + 1)
        }
        (Ok(Reply::Call), Form::Result | Form::Site) => machine.enter_requested().then_some(0),
        (Ok(Reply::Value(_)), Form::Effect) => Some(index + 1),
        (Ok(Reply::Value(result)), Form::Branch(sense)) if result.tag == Tag::Bool => {
            let is_taken = *result == Value::bool(sense);
            Some(index.wrapping_add_signed(if is_taken { c as i32 / size_of::<Instruction>() as i32 } else { 1 }))
        }
        _ => None,
    };
    if next.is_none() {
        machine.operation.answer = Some(answer);
    }
    next.map(|next| Address::of(machine.function(machine.process.function), next))
}

/// A value that is neither unset nor a promise.
#[inline(always)]
fn plain(operand: Operand) -> Option<Value> {
    operand.only(|tag| tag < Tag::Promise).map(Operand::get)
}

#[inline(always)]
pub(super) fn binary(o: Operands, context: &mut Context) -> Option<Answer> {
    Some(context.rules.binary(context, o.address.instruction().operator, plain(o.b())?, plain(o.c())?))
}

#[inline(always)]
pub(super) fn comparison(o: Operands, context: &mut Context) -> Option<Answer> {
    let operator = o.address.instruction().operator;
    let [left, right] =
        if matches!(operator, Operator::Greater | Operator::AtLeast) { [o.b(), o.a()] } else { [o.a(), o.b()] };
    Some(context.rules.binary(context, operator, plain(left)?, plain(right)?))
}

#[inline(always)]
pub(super) fn index(o: Operands, context: &mut Context) -> Option<Answer> {
    let (subject, index) = (plain(o.b())?, plain(o.c())?);
    context.charge_for_key(index);
    Some(context.rules.index(context, subject, index).map(Reply::Value))
}

#[inline(always)]
pub(super) fn set_index(o: Operands, context: &mut Context) -> Option<Answer> {
    let (subject, index, value) = (plain(o.a())?, plain(o.b())?, plain(o.c())?);
    context.charge_for_key(index);
    Some(context.rules.set_index(context, subject, index, value).map(|()| Reply::Value(value)))
}

/// A call of a native, with so few arguments that gathering them takes no loop.
#[inline(always)]
pub(super) fn native<const COUNT: usize>(o: Operands, context: &mut Context) -> Option<Answer> {
    let Kind::Native(native) = o.b().get().kind() else { return call(o, context) };
    let native = context.natives.get(native).filter(|native| native.arity.contains(&COUNT))?;
    let arguments: [Value; COUNT] = std::array::from_fn(|position| o.registers.get(o.site().first_operands[position]));
    arguments.iter().all(|argument| argument.tag < Tag::Promise).then(|| (native.run)(context, &arguments))
}

/// A call of a native, or of a value that the rules make callable.
#[inline(always)]
pub(super) fn call(o: Operands, context: &mut Context) -> Option<Answer> {
    let mut arguments = [Value::NOTHING; MAX_ARGUMENTS];
    let arguments = arguments.get_mut(..o.site().operands.len())?;
    for (argument, &slot) in arguments.iter_mut().zip(&o.site().operands) {
        *argument = plain(Operand(o.registers, slot))?;
    }
    let callee = plain(o.b())?;
    match callee.kind() {
        Kind::Native(native) => {
            let native = Some(context.natives[native]).filter(|native| native.arity.contains(&arguments.len()))?;
            Some((native.run)(context, arguments))
        }
        Kind::Function(..) => None,
        _ => Some(context.rules.call(context, callee, arguments)),
    }
}
