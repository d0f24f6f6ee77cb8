//! The machine's state as text, for the inspector.

use rustc_hash::FxHashMap;

use super::process::Process;
use crate::runtime::{self, Inspection, StackFrame, Variable};
use crate::vm::Machine;
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::code::globals::Name;
use crate::vm::code::slots::Slot;
use crate::vm::heap::value::{FunctionId, Value};

pub fn inspect(machine: &Machine) -> Inspection {
    let hidden: FxHashMap<Slot, Value> =
        machine.process.bindings.iter().rev().map(|binding| (binding.slot, binding.value)).collect();
    let global = |&name: &Name| {
        let value = hidden.get(&name.slot()).copied().unwrap_or(machine.slots[name.slot()]);
        let is_own = value != machine.conventions.blank && Some(value) != machine.globals.predefined(name);
        is_own.then(|| variable(machine, name, value)).flatten()
    };
    let alive = machine.processes().filter(|process| !process.frames.is_empty() || !process.start.is_empty());
    Inspection {
        processes: alive.map(|process| inspect_process(machine, process)).collect(),
        globals: machine.globals.mentioned().iter().filter_map(global).collect(),
    }
}

fn variable(machine: &Machine, name: Name, value: Value) -> Option<Variable> {
    let name = machine.globals.text(name);
    (!value.is_unset() && !name.is_empty()).then(|| Variable { name: name.to_owned(), value: machine.brief(value) })
}

fn inspect_process(machine: &Machine, process: &Process) -> runtime::Process {
    let is_running = std::ptr::eq(process, &raw const machine.process);
    let mut frames = Vec::new();
    if let [callee, arguments @ ..] = &process.start[..] {
        let function = machine.function(FunctionId(callee.high()));
        let given = function.parameters.iter().zip(arguments);
        let variables = given.filter_map(|(parameter, &value)| variable(machine, parameter.name, value)).collect();
        frames.push(StackFrame { name: Some(function.name.to_string()), span: function.notes[0].span, variables });
    }
    // Going outwards, `older` has what each slot held before the calls passed so far changed it.
    let mut older: FxHashMap<Slot, Value> = FxHashMap::default();
    let (mut saved, mut bindings) = (&process.saved[..], &process.bindings[..]);
    for (frame, (id, address)) in process.frames.iter().rev().zip(process.places()).take(runtime::Process::MAX_FRAMES) {
        let function = machine.function(id);
        let mut variables = locals(machine, function, |slot| older.get(&slot).copied().unwrap_or(machine.slots[slot]));
        let (outer, own) = bindings.split_at((frame.bindings as usize).min(bindings.len()));
        for binding in own.iter().rev() {
            let current = older.insert(binding.slot, binding.value).unwrap_or(machine.slots[binding.slot]);
            variables.extend(variable(machine, Name(binding.slot), if is_running { current } else { binding.value }));
        }
        if function.binds_parameters {
            variables.reverse();
        }
        let (below, moved) = saved.split_at(saved.len() - frame.header.saturating_sub(1) as usize);
        older.extend((1..).map(|register| function.window.plus(register)).zip(moved.iter().copied()));
        (saved, bindings) = (below, outer);
        if function.role != FunctionRole::Snippet {
            let begun = function.statements.partition_point(|&(start, _)| start <= address);
            let statement = function.statements[..begun].last().filter(|_| frames.is_empty());
            let span = statement.map_or(function.notes[address as usize].span, |&(_, span)| span);
            let name = (function.role != FunctionRole::File).then(|| function.name.to_string());
            frames.push(StackFrame { name, span, variables });
        }
    }
    let frames_left_out = process.frames.len().saturating_sub(runtime::Process::MAX_FRAMES);
    runtime::Process { number: process.number as usize, frames, frames_left_out }
}

fn locals(machine: &Machine, function: &Function, value_in: impl Fn(Slot) -> Value) -> Vec<Variable> {
    let shown = function.variables.iter().zip(1..).filter_map(|(local, register)| {
        let value = value_in(function.window.plus(register));
        let cell = value.as_list().filter(|_| local.is_in_cell);
        variable(machine, local.name, cell.and_then(|cell| machine.heap.items(cell).first().copied()).unwrap_or(value))
    });
    shown.collect()
}
