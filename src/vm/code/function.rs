//! A compiled function: its code, its window of slots, and the tables that only faults and the debugger read.

use std::ops::Range;
use std::rc::Rc;

use super::globals::Name;
use super::instruction::{Form, Instruction, Op};
use super::slots::{Registers, Slot, Slots};
use crate::source::Span;
use crate::vm::run::dispatch;
use crate::vm::{Heap, Kind, Shape, Value};

/// The window is a header, the parameters, the captured cells, the other variables, the temporaries and the
/// constants. The header counts the slots in use, itself included, and is 0 when no call is in progress.
/// A call saves those slots only if it finds them in use, so only recursion pays for it.
#[derive(Default)]
pub struct Function {
    pub name: Rc<str>,
    pub role: FunctionRole,
    pub parameters: Box<[Parameter]>,
    /// Frames and instructions point into these two. They are never resized, and a `Vec` may move under a pointer.
    pub(in crate::vm) code: Vec<Instruction>,
    pub(in crate::vm) sites: Vec<Site>,
    /// The argument counts for which a call only has to add the last defaults. Empty if it gathers a surplus.
    pub(in crate::vm) simple_arities: Range<usize>,
    /// The count with which a call has nothing to do but pass the arguments. No call has `usize::MAX`.
    pub(in crate::vm) plain_arity: usize,
    /// Its parameters are bound to their names for all to see, rather than kept in its window.
    pub(in crate::vm) binds_parameters: bool,
    pub(in crate::vm) window: Slot,
    /// Without the constants.
    pub(in crate::vm) registers: u32,
    pub(in crate::vm) constants: u32,
    pub(in crate::vm) captures: u32,
    /// The registers of the variables that start blank.
    pub(in crate::vm) blanks: Range<u32>,
    /// Those in its window, in order from the first parameter.
    pub(in crate::vm) variables: Box<[Local]>,
    /// One for each instruction.
    pub(in crate::vm) notes: Box<[Note]>,
    /// Where statements start, in order.
    pub(in crate::vm) statements: Box<[(u32, Span)]>,
    pub(in crate::vm) reads: Box<[Read]>,
    /// Inner ones come before outer ones.
    pub(in crate::vm) regions: Box<[Region]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionRole {
    #[default]
    Ordinary,
    /// Its first parameter is copied back to the place that was passed.
    Method,
    /// The top level of a file. The bindings that it makes belong to its caller.
    File,
    /// Compiled from a string while the program runs. Its faults are blamed on its caller.
    Snippet,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: Name,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Required,
    /// Its default is the next item of the function value.
    Optional,
    /// Takes the surplus arguments, as a list. Those after it can only be given by name.
    Rest,
}

#[derive(Clone, Copy)]
pub struct Local {
    pub name: Name,
    pub is_in_cell: bool,
}

/// The operands of an instruction that takes any number.
#[derive(Default)]
pub struct Site {
    pub operands: Box<[Slot]>,
    /// A copy, which takes one load less to reach.
    pub first_operands: [Slot; 3],
    /// Those of the function and of the instruction that it belongs to.
    pub window: Slot,
    pub address: u32,
    /// The registers that must outlast a call.
    pub live: u32,
    /// The variable that is called.
    pub callee: Option<Name>,
    /// For each argument, where a language has methods or named arguments.
    pub details: Box<[Detail]>,
}

#[derive(Clone, Copy)]
pub struct Detail {
    pub name: Option<Name>,
    pub place: ArgumentPlace,
}

/// Where an argument was read from, for a method to copy it back.
#[derive(Clone, Copy)]
pub enum ArgumentPlace {
    Computed,
    Variable(Slot),
    Item(Slot, Slot),
    Field(Slot, Name),
}

impl ArgumentPlace {
    /// The place itself, since a method may change the variables that led to it: a list or a record and a
    /// position in it, or else nothing and a slot. `None` if it is no place.
    #[inline]
    pub(in crate::vm) fn pin(self, registers: Registers, heap: &Heap, shapes: &[Shape]) -> Option<[Value; 2]> {
        let read = |slot| heap.settled(registers.get(slot));
        let (holder, position) = match self {
            Self::Computed => return None,
            Self::Variable(slot) => (Value::NOTHING, slot.0 as usize),
            Self::Item(list, index) => (Value::list(read(list).as_list()?), read(index).as_float()? as usize),
            Self::Field(record, name) => {
                let Kind::Record(_, shape) = read(record).kind() else { return None };
                (read(record), shapes.get(shape.0 as usize)?.fields.iter().position(|&field| field == name)?)
            }
        };
        Some([holder, Value::int(position as i64)])
    }

    /// Stores in a pinned place, unless the value is unset. `None` if the list has become too short.
    #[inline]
    pub(in crate::vm) fn store(
        [holder, position]: [Value; 2],
        value: Value,
        registers: Registers,
        heap: &mut Heap,
    ) -> Option<()> {
        match holder.as_collection() {
            _ if value.is_unset() => {}
            Some(id) if heap.item_count(id) <= position.bits as usize => return None,
            Some(id) => heap.set_item(id, position.bits as usize, value),
            None => registers.set(Slot(position.low()), value),
        }
        Some(())
    }
}

#[derive(Clone, Copy)]
pub struct Note {
    pub span: Span,
    /// The registers in use, the instruction's operands included.
    pub live: u32,
}

/// A variable that serves directly as an operand. The program's order has it read at the start of `during`,
/// so if it is unset, that comes before any other fault in there.
pub struct Read {
    pub during: Range<u32>,
    pub slot: Slot,
    pub name: Name,
    pub span: Span,
}

/// Instructions that an exception cannot just leave.
pub struct Region {
    pub during: Range<u32>,
    pub guard: Guard,
}

pub enum Guard {
    /// Undo the bindings made since this mark.
    Unbind(Slot),
    Restore {
        variable: Slot,
        kept: Slot,
    },
    /// Go to `target` if one of the variables holds the exception, or if none is listed.
    Catch {
        exceptions: Vec<(Name, Span)>,
        target: u32,
    },
}

impl Function {
    /// Starts the variables of a call: the arguments, then the captured cells, then blanks.
    #[inline(always)]
    pub(in crate::vm) fn fill_window(&self, registers: Registers, arguments: &[Value], cells: &[Value], blank: &Value) {
        debug_assert_eq!(1 + arguments.len() + cells.len(), self.blanks.start as usize);
        let window = self.window;
        (1..)
            .zip(arguments.iter().chain(cells))
            .for_each(|(register, &value)| registers.set(window.plus(register), value));
        self.blanks.clone().for_each(|register| registers.set(window.plus(register), *blank));
    }

    /// Gives an instruction its fast path, or a trap in its place.
    pub(in crate::vm) fn set_trap(&mut self, address: usize, is_trapped: bool) {
        let instruction = &mut self.code[address];
        let site = self.sites.get(instruction.c as usize).filter(|_| instruction.op.form() == Form::Site);
        let operands = site.map_or(0, |site| site.operands.len());
        let fast_path = dispatch::handler(instruction.op, operands, self.binds_parameters);
        instruction.handler = if is_trapped { dispatch::trap } else { fast_path };
        instruction.site = site.map_or(std::ptr::null(), std::ptr::from_ref);
        instruction.is_trapped = is_trapped;
    }

    /// Checks what the dispatch loop takes for granted: slots exist, and control stays inside the code.
    pub(in crate::vm) fn verify(&self, slots: &Slots) -> bool {
        let is_inside = |address: i64| (0..self.code.len() as i64).contains(&address);
        let is_sound = |(address, instruction): (usize, &Instruction)| {
            let state = match instruction.op {
                Op::Next => 1,
                Op::Count => 2,
                _ => 0,
            };
            let third = match instruction.op.form() {
                Form::Result | Form::Effect => slots.contains(instruction.third()),
                Form::Site => (instruction.c as usize) < self.sites.len(),
                Form::Branch(_) => {
                    instruction.c as i32 % size_of::<Instruction>() as i32 == 0
                        && is_inside(address as i64 + i64::from(instruction.distance()))
                }
            };
            let knows_window = instruction.op != Op::Return || instruction.b == self.window;
            third && knows_window && slots.contains(instruction.a) && slots.contains(instruction.b.plus(state))
        };
        let is_site_sound = |site: &Site| {
            site.window == self.window
                && site.live <= self.registers
                && site.operands.iter().all(|&slot| slots.contains(slot))
        };
        let in_window = if self.binds_parameters { 0 } else { self.parameters.len() as u32 };
        self.code.last().is_some_and(|last| last.op == Op::Return)
            && self.code.iter().enumerate().all(is_sound)
            && self.sites.iter().all(is_site_sound)
            && self.notes.iter().all(|note| note.live <= self.registers)
            && self.parameters.iter().all(|parameter| slots.contains(parameter.name.slot()))
            && (1 + in_window + self.captures).max(self.blanks.end) <= self.registers
            && slots.contains(self.window.plus(self.registers - 1))
    }
}
