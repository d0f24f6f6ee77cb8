//! The common cases of calls, returns and bindings.

use super::collections::roomy;
use super::{Address, Next, Operands};
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::heap::value::{FunctionId, Id, NativeId, Tag};
use crate::vm::run::process::{Ending, Process};
use crate::vm::{Machine, Value};

#[inline(always)]
fn callee(o: Operands, functions: &[Function]) -> Option<&Function> {
    functions.get(o.b().only(|tag| tag == Tag::Function)?.get().high() as usize)
}

/// Opens a frame for the call that `o` is.
#[inline(always)]
fn open(o: Operands, process: &mut Process, callee: &Function, ending: Ending) {
    let (site, id) = (o.site(), FunctionId(o.b().get().high()));
    o.registers.set(site.window, Value::int(site.live.into()));
    process.open(o.registers, (id, callee), (o.address, site.address), ending);
}

/// A plain function, with exactly its arguments. `BINDS` tells whether scope is dynamic.
#[inline(always)]
pub(super) fn call<const COUNT: usize, const BINDS: bool>(o: Operands, machine: &mut Machine) -> Next {
    let Machine { functions, process, conventions, .. } = machine;
    let callee = callee(o, functions).filter(|callee| callee.plain_arity == COUNT)?;
    let arguments: [Value; COUNT] = std::array::from_fn(|position| o.registers.get(o.site().first_operands[position]));
    if arguments.iter().any(|argument| argument.is_unset())
        || !process.has_room_for(callee, if BINDS { COUNT } else { 0 })
    {
        return None;
    }
    open(o, process, callee, Ending::Plain);
    if BINDS {
        process.bind_parameters(o.registers, callee, &arguments);
    } else {
        callee.fill_window(o.registers, &arguments, &[], &conventions.blank);
    }
    Some(Address::of(callee, 0))
}

/// Any function or method whose arguments need no matching.
#[inline(always)]
pub(super) fn call_any(o: Operands, machine: &mut Machine) -> Next {
    let Machine { functions, process, heap, conventions, arguments, shapes, .. } = machine;
    let (site, value) = (o.site(), o.b().get());
    let callee = callee(o, functions).filter(|callee| callee.simple_arities.contains(&site.operands.len()))?;
    let held = heap.try_items(Id(value.low()))?;
    arguments.clear();
    arguments.extend(site.operands.iter().map(|&slot| o.registers.get(slot)));
    if arguments.len() < callee.parameters.len() {
        arguments.extend(held.get(held.len().checked_sub(callee.parameters.len() - arguments.len())?..)?);
    }
    if arguments.iter().any(|argument| argument.is_unset()) || !process.has_room_for(callee, arguments.len()) {
        return None;
    }
    let is_method = callee.role == FunctionRole::Method;
    if is_method {
        process.pinned.push(site.details.first()?.place.pin(o.registers, heap, shapes)?);
    }
    open(o, process, callee, if is_method { Ending::CopyBack } else { Ending::Plain });
    process.receive(o.registers, callee, arguments, held, &conventions.blank);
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
    let (result, frame) = (o.a().value()?, process.frames.pop_if(|frame| frame.ending == Ending::Plain)?);
    if BINDS {
        process.unbind_to(o.registers, frame.bindings as usize);
    }
    process.close(o.registers, o.b().1, frame);
    Operands { address: frame.call, ..o }.put(result)
}

#[inline(always)]
pub(super) fn finish_method(o: Operands, Machine { process, heap, .. }: &mut Machine) -> Next {
    let (result, frame) = (o.a().value()?, *process.frames.last().filter(|frame| frame.ending == Ending::CopyBack)?);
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
    if process.bindings.len() == process.bindings.capacity() {
        return None;
    }
    process.bind(o.registers, o.a().1, Value::UNSET);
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
