//! The common cases of calls, returns and bindings.

use super::collections::roomy;
use super::{Address, Next, Operands};
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::code::functions::Functions;
use crate::vm::heap::value::{FunctionId, Id, NativeId, Tag};
use crate::vm::run::process::OnReturn;
use crate::vm::{Machine, Value};

#[inline(always)]
fn callee(o: Operands, functions: &Functions) -> Option<(FunctionId, &Function)> {
    let id = FunctionId(o.b().only(|tag| tag == Tag::Function)?.get().high());
    Some((id, functions.get(id)?))
}

/// Brings the caller's header up to date, which the slow path would do again, and gives the place of the call.
#[inline(always)]
fn leave_caller(o: Operands) -> (Address, u32) {
    let site = o.site();
    o.registers.set_header(site.window, site.live);
    (o.address, site.address)
}

/// A plain function, with exactly its arguments. `BINDS` tells whether scope is dynamic.
#[inline(always)]
pub(super) fn call<const COUNT: usize, const BINDS: bool>(o: Operands, machine: &mut Machine) -> Next {
    let Machine { functions, process, .. } = machine;
    let (id, callee) = callee(o, functions).filter(|(_, callee)| callee.plain_arity == COUNT)?;
    let argument = |position: usize| o.registers.get(o.site().first_operands[position]);
    if (0..COUNT).any(|position| argument(position).is_unset()) || BINDS && process.bindings.room() < COUNT {
        return None;
    }
    process.open(o.registers, (id, callee), leave_caller(o), OnReturn::Plain)?;
    let arguments: [Value; COUNT] = std::array::from_fn(argument);
    if BINDS {
        let bound = process.bind_parameters(o.registers, callee, &arguments);
        assert!(bound.is_some());
    } else {
        callee.fill_window(o.registers, &arguments, &[]);
    }
    Some(Address::of(callee, 0))
}

/// Any function or method whose arguments need no matching.
#[inline(always)]
pub(super) fn call_any(o: Operands, machine: &mut Machine) -> Next {
    let Machine { functions, process, heap, operation, shapes, .. } = machine;
    let (site, arguments) = (o.site(), &mut operation.arguments);
    let (id, callee) =
        callee(o, functions).filter(|(_, callee)| callee.simple_arities.contains(&site.operands.len()))?;
    let held = heap.try_items(Id(o.b().get().low()))?;
    arguments.clear();
    arguments.extend(site.operands.iter().map(|&slot| o.registers.get(slot)));
    if arguments.len() < callee.parameters.len() {
        arguments.extend(held.get(held.len().checked_sub(callee.parameters.len() - arguments.len())?..)?);
    }
    if arguments.iter().any(|argument| argument.is_unset()) || !process.has_room_for(callee) {
        return None;
    }
    let is_method = callee.role == FunctionRole::Method;
    if is_method {
        process.pinned.push(site.details.first()?.place.pin(o.registers, heap, shapes)?);
    }
    let on_return = if is_method { OnReturn::CopyBack } else { OnReturn::Plain };
    process.enter(o.registers, (id, callee), leave_caller(o), on_return, arguments, held);
    Some(Address::of(callee, 0))
}

#[inline(always)]
pub(super) fn call_native<const COUNT: usize>(o: Operands, machine: &mut Machine) -> Next {
    let native = machine.natives.get(NativeId(o.b().only(|tag| tag == Tag::Native)?.get().low()))?;
    let shortcut = native.shortcut.filter(|_| *native.arity.start() == COUNT)?;
    let [first, last] = [0, COUNT - 1].map(|position| o.registers.get(o.site().first_operands[position]));
    if first.is_unset() || last.is_unset() { None } else { o.put(shortcut(roomy(&mut machine.heap)?, first, last)?) }
}

/// A return, whose `b` is the header of its function's window.
#[inline(always)]
pub(super) fn finish<const BINDS: bool>(o: Operands, Machine { process, .. }: &mut Machine) -> Next {
    let (result, frame) = (o.a().value()?, *process.frames.top().filter(|frame| frame.on_return == OnReturn::Plain)?);
    process.frames.pop();
    if BINDS {
        process.unbind_to(o.registers, frame.bindings as usize);
    }
    process.close(o.registers, o.b().1, frame);
    Operands { address: frame.call, ..o }.put(result)
}

#[inline(always)]
pub(super) fn finish_method(o: Operands, Machine { process, heap, .. }: &mut Machine) -> Next {
    let (result, frame) =
        (o.a().value()?, *process.frames.top().filter(|frame| frame.on_return == OnReturn::CopyBack)?);
    let changed = process.first_parameter(o.registers, frame);
    let place = process.pinned.pop_if(|place| place.lost(heap).is_none())?;
    process.frames.pop();
    process.unbind_to(o.registers, frame.bindings as usize);
    process.close(o.registers, o.b().1, frame);
    place.store(changed, o.registers, heap);
    Operands { address: frame.call, ..o }.put(result)
}

#[inline(always)]
pub(super) fn bind(o: Operands, Machine { process, .. }: &mut Machine) -> Next {
    process.bind(o.registers, o.a().1)?;
    o.next()
}

#[inline(always)]
pub(super) fn rebind(o: Operands, Machine { process, .. }: &mut Machine) -> Next {
    let mark = o.b().int().map_or(process.frames.last()?.bindings as usize, |mark| mark as usize);
    process.bindings.get(mark..)?.iter().find(|binding| binding.slot == o.a().1).and_then(|_| o.put(Value::UNSET))
}

#[inline(always)]
pub(super) fn unbind(o: Operands, Machine { process, .. }: &mut Machine) -> Next {
    process.unbind_to(o.registers, o.a().get().bits as usize);
    o.next()
}
