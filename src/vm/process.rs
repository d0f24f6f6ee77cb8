//! One thread of control: its calls, the registers that they saved, and its bindings.

use super::function::Function;
use super::slots::{Registers, Slot};
use super::value::{FunctionId, Id, Value};
use super::{Heap, Task};
use crate::runtime::limits::MAX_CALL_DEPTH;

#[derive(Default)]
pub struct Process {
    /// 0 for the main program.
    pub number: u32,
    pub function: FunctionId,
    /// The instruction that is running, or about to.
    pub address: u32,
    /// Empty before it starts and after it ends. Its capacity never passes the limit on nested calls.
    pub frames: Vec<Frame>,
    /// The registers that recursive calls have moved aside.
    pub saved: Vec<Value>,
    /// While it runs, the values that its bindings hide. While it waits its turn, their own values.
    pub bindings: Vec<Binding>,
    /// Each with the number of frames at its start.
    pub tasks: Vec<(usize, Box<dyn Task>)>,
    /// While it waits its turn, the contents of its windows.
    pub parked: Vec<Binding>,
    /// Until it starts, its function and the arguments.
    pub start: Vec<Value>,
    pub promise: Option<Value>,
    /// Its last test of a condition failed.
    pub is_waiting: bool,
    /// A digest of the variables at that test, if one was taken.
    pub digest: Option<u64>,
    /// The debugger has seen the instruction that is about to run.
    pub is_past_trap: bool,
}

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Frame {
    pub caller: FunctionId,
    /// The caller's instruction.
    pub address: u32,
    /// The header of the callee's window before the call.
    pub header: u32,
    /// The height of the bindings before the call.
    pub bindings: u32,
    pub ending: Ending,
}

/// What a return has to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Put the result where the call instruction says.
    Plain,
    /// Copy back the argument at this position first. Two values that locate it lie under the saved registers.
    CopyBack(u16),
    /// Hand the result to a task, or to an instruction that is not a call.
    Detour,
    EndProcess,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub slot: Slot,
    pub value: Value,
}

impl Binding {
    #[inline(always)]
    pub fn swap(&mut self, registers: Registers) {
        let other = registers.get(self.slot);
        registers.set(self.slot, self.value);
        self.value = other;
    }
}

impl Process {
    /// Whether [`Process::open`] and the binding of parameters can go ahead without allocating.
    #[inline(always)]
    pub fn has_room_for(&self, callee: &Function) -> bool {
        self.frames.len() < self.frames.capacity()
            && self.saved.capacity() - self.saved.len() > callee.registers as usize
            && (!callee.binds_parameters || self.bindings.capacity() - self.bindings.len() >= callee.parameters.len())
    }

    pub fn make_room_for(&mut self, callee: &Function, heap: &mut Heap) -> super::Fallible<()> {
        let depth = self.frames.len();
        if depth > MAX_CALL_DEPTH {
            return Err(super::Fault::recursion());
        }
        if depth == self.frames.capacity() {
            let more = depth.max(4).min(MAX_CALL_DEPTH + 1 - depth);
            heap.count(more * size_of::<Frame>());
            self.frames.reserve_exact(more);
        }
        heap.grow(&mut self.saved, callee.registers as usize + 1)?;
        heap.grow(&mut self.bindings, callee.parameters.len())
    }

    /// Starts a call from `caller`, whose own header must be up to date.
    #[inline(always)]
    pub fn open(&mut self, registers: Registers, callee: &Function, caller: (FunctionId, u32), ending: Ending) {
        let header = registers.get(callee.window).low();
        for register in 1..header {
            self.saved.push(registers.get(callee.window.plus(register)));
        }
        let bindings = self.bindings.len() as u32;
        self.frames.push(Frame { caller: caller.0, address: caller.1, header, bindings, ending });
    }

    /// Puts one argument in each parameter of the function that was just opened, and makes it the running one.
    ///
    /// An argument is not read from an earlier parameter's register: the compiler sees to that.
    #[inline(always)]
    pub fn receive(
        &mut self,
        registers: Registers,
        callee: &Function,
        arguments: impl Iterator<Item = Value>,
        heap: &Heap,
        value: Value,
        blank: Value,
    ) {
        self.function = FunctionId(value.high());
        let arguments = callee.parameters.iter().zip(arguments);
        if callee.binds_parameters {
            // An argument may be read from the very name that another is about to hide.
            let first = self.bindings.len();
            self.bindings.extend(arguments.map(|(parameter, value)| Binding { slot: parameter.name.slot(), value }));
            self.bindings[first..].iter_mut().for_each(|binding| binding.swap(registers));
            return;
        }
        let mut register = callee.window;
        for (_, argument) in arguments {
            register = register.plus(1);
            registers.set(register, argument);
        }
        if callee.captures > 0 {
            for (&cell, offset) in heap.items(Id(value.low())).iter().zip(1..=callee.captures) {
                registers.set(register.plus(offset), cell);
            }
        }
        callee.blanks.clone().for_each(|register| registers.set(callee.window.plus(register), blank));
    }

    /// Gives `callee`'s window back to the call that had it before `frame`.
    #[inline(always)]
    pub fn close(&mut self, registers: Registers, callee: &Function, frame: Frame) {
        registers.set(callee.window, Value::int(frame.header.into()));
        for register in (1..frame.header).rev() {
            if let Some(value) = self.saved.pop() {
                registers.set(callee.window.plus(register), value);
            }
        }
    }

    #[inline(always)]
    pub fn bind(&mut self, registers: Registers, slot: Slot, value: Value) {
        self.bindings.push(Binding { slot, value: registers.get(slot) });
        registers.set(slot, value);
    }

    #[inline(always)]
    pub fn unbind_to(&mut self, registers: Registers, height: usize) {
        while self.bindings.len() > height
            && let Some(binding) = self.bindings.pop()
        {
            registers.set(binding.slot, binding.value);
        }
    }

    /// The function and the instruction of each call, innermost first.
    pub fn places(&self) -> impl Iterator<Item = (FunctionId, u32)> {
        let callers = self.frames.iter().rev().map(|frame| (frame.caller, frame.address));
        std::iter::once((self.function, self.address)).chain(callers).take(self.frames.len())
    }

    /// Whether a task is at work on the running instruction.
    #[inline]
    pub fn has_task_here(&self) -> bool {
        self.tasks.last().is_some_and(|(depth, _)| *depth == self.frames.len())
    }

    pub fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.saved);
        mark(&self.start);
        mark(self.promise.as_slice());
        self.bindings.iter().chain(&self.parked).for_each(|binding| mark(&[binding.value]));
        self.tasks.iter().for_each(|(_, task)| task.trace(mark));
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.frames.capacity() * size_of::<Frame>()
            + (self.saved.capacity() + self.start.capacity()) * size_of::<Value>()
            + (self.bindings.capacity() + self.parked.capacity()) * size_of::<Binding>()
    }
}
