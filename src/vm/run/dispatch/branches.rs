//! The common cases of conditions and of loops' turns.

use super::shortcuts::{self, short};
use super::{Next, Operands};
use crate::vm::heap::value::Tag;
use crate::vm::{EQUALITY_HOOK, Machine, ShapeId, Value};

#[inline(always)]
pub(super) fn truth(o: Operands) -> Option<bool> {
    let whole = o.a().only(|tag| tag <= Tag::Bool).map(|operand| operand.get().bits != 0);
    whole.or_else(|| o.a().float().map(|float| float != 0.0))
}

#[inline(always)]
pub(super) fn other_truth(o: Operands, machine: &Machine) -> Option<bool> {
    machine.rules.truth(machine, o.a().only(|tag| tag < Tag::Promise)?.get()).ok()
}

#[inline(always)]
pub(super) fn equal_others(o: Operands, machine: &Machine) -> Option<bool> {
    let (left, right) = (o.a().get(), o.b().get());
    if let (Some(left), Some(right)) = (short(left), right.as_text()) {
        return Some(machine.heap.same_text(left, right));
    }
    if left.tag == right.tag {
        return matches!(left.tag, Tag::Nothing | Tag::Bool | Tag::Symbol).then_some(left.bits == right.bits);
    }
    // Values of two types differ, unless both are numbers or one has a say in it.
    let is_plain = |value: Value| match value.tag {
        Tag::Record => o.registers.get(machine.shapes[ShapeId(value.high())].hooks[EQUALITY_HOOK].slot()).is_unset(),
        tag => tag < Tag::Record,
    };
    let is_number = |value: Value| value.tag <= Tag::Single && value.tag != Tag::Bool;
    (!(is_number(left) && is_number(right)) && is_plain(left) && is_plain(right)).then_some(false)
}

#[inline(always)]
pub(super) fn others_less(o: Operands, machine: &Machine) -> Option<bool> {
    Some(machine.heap.text_bytes(short(o.a().get())?) < machine.heap.text_bytes(o.b().get().as_text()?))
}

#[inline(always)]
pub(super) fn others_at_most(o: Operands, machine: &Machine) -> Option<bool> {
    Some(machine.heap.text_bytes(short(o.a().get())?) <= machine.heap.text_bytes(o.b().get().as_text()?))
}

#[inline(always)]
fn position(o: Operands) -> i64 {
    o.b().plus(1).get().bits as i64
}

/// Starts a turn with this element, if there is one, and moves the position past it.
#[inline(always)]
fn turn(o: Operands, element: Option<(Value, i64)>) -> Next {
    let Some((element, width)) = element else { return o.next() };
    o.b().plus(1).set(Value::int(position(o) + width));
    o.a().set(element);
    o.jump_if(true)
}

#[inline(always)]
pub(super) fn next_number(o: Operands, _: &mut Machine) -> Next {
    turn(o, (position(o) < o.b().int()?).then(|| (Value::int(position(o)), 1)))
}

#[inline(always)]
pub(super) fn next_item(o: Operands, machine: &mut Machine) -> Next {
    turn(o, Some((*machine.heap.try_items(o.b().get().as_list()?)?.get(position(o) as usize)?, 1)))
}

#[inline(always)]
pub(super) fn next_element(o: Operands, machine: &mut Machine) -> Next {
    let heap = Some(&mut machine.heap).filter(|heap| !heap.wants_collection())?;
    turn(o, shortcuts::element(heap, o.b().get(), position(o) as usize))
}

#[inline(always)]
pub(super) fn count(o: Operands, _: &mut Machine) -> Next {
    let [counter, bound, step] = [0, 1, 2].map(|offset| o.registers.float(o.b().plus(offset).1));
    if step >= 0.0 && counter < bound || step < 0.0 && counter > bound {
        o.b().set(Value::float(counter + step));
        o.a().set(Value::float(counter));
        return o.jump_if(true);
    }
    o.next()
}
