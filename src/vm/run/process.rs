//! One thread of control: its calls, the registers that they saved, and its bindings.

use super::dispatch::Address;
use super::stack::Stack;
use crate::limits::MAX_CALL_DEPTH;
use crate::source::Span;
use crate::vm::code::argument_place::PinnedPlace;
use crate::vm::code::function::Function;
use crate::vm::code::slots::{Registers, Slot, keep_rolled};
use crate::vm::heap::value::{FunctionId, Value};
use crate::vm::{Fallible, Fault, Heap, Task};

#[derive(Default)]
pub struct Process {
    /// 0 for the main program.
    pub number: u32,
    pub function: FunctionId,
    /// The instruction that is running, or about to.
    pub address: u32,
    /// Empty before it starts and after it ends. Its room never passes the limit on nested calls.
    pub frames: Stack<Activation>,
    /// The registers that recursive calls have moved aside.
    pub saved: Stack<Value>,
    /// Where each method in progress will copy its first parameter back to.
    pub pinned: Vec<PinnedPlace>,
    /// While it runs, the values that its bindings hide. While it waits its turn, their own values.
    pub bindings: Stack<Binding>,
    /// Each with the number of frames at its start.
    pub tasks: Vec<(usize, Box<dyn Task>)>,
    /// While it waits its turn, the contents of its windows.
    pub parked: Vec<Binding>,
    /// Until it starts, its function and the arguments.
    pub start: Vec<Value>,
    pub promise: Option<Value>,
    /// The call that started it, unless it is the main one.
    pub started_at: Option<Span>,
    /// Its last test of a condition failed.
    pub is_waiting: bool,
    /// A digest of the variables at that test, if one was taken.
    pub digest: Option<u64>,
    /// The debugger has seen the instruction that is about to run.
    pub is_past_trap: bool,
}

/// A call in progress.
#[derive(Clone, Copy, Default)]
pub struct Activation {
    pub caller: FunctionId,
    /// The caller's instruction.
    pub address: u32,
    /// The same, as the fast path needs it.
    pub call: Address,
    /// The header of the callee's window before the call.
    pub header: u32,
    /// The height of the bindings before the call.
    pub bindings: u32,
    pub on_return: OnReturn,
    /// Its turtle knows the path of calls that leads to it.
    pub is_on_trail: bool,
}

/// What a return has to do.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum OnReturn {
    /// Put the result where the call instruction says.
    #[default]
    Plain,
    /// As `Plain`, after copying the first parameter back to the last place pinned.
    CopyBack,
    /// Hand the result to a task, or to an instruction that is not a call.
    Detour,
    EndProcess,
}

#[derive(Clone, Copy, Default)]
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
    /// Whether a call of this function can go ahead without allocating.
    #[inline(always)]
    pub fn has_room_for(&self, callee: &Function) -> bool {
        self.frames.room() > 0
            && self.saved.room() >= callee.registers as usize
            && (!callee.binds_parameters || self.bindings.room() >= callee.parameters.len())
    }

    pub fn make_room_for(&mut self, callee: &Function, heap: &mut Heap) -> Fallible<()> {
        let depth = self.frames.len();
        if depth > MAX_CALL_DEPTH {
            return Err(Fault::recursion());
        }
        if self.frames.room() == 0 {
            let more = depth.max(4).min(MAX_CALL_DEPTH + 1 - depth);
            heap.count(more * size_of::<Activation>());
            self.frames.add_room(more);
        }
        self.saved.make_room(callee.registers as usize, heap)?;
        self.bindings.make_room(callee.parameters.len(), heap)
    }

    /// Makes room for its first call.
    pub fn starting(callee: &Function) -> Self {
        Self { frames: Stack::with_room(1), bindings: Stack::with_room(callee.parameters.len()), ..Self::default() }
    }

    /// Makes `callee` the running function, unless room is short. The caller's header must be up to date.
    #[inline(always)]
    pub fn open(
        &mut self,
        registers: Registers,
        (id, callee): (FunctionId, &Function),
        (call, address): (Address, u32),
        on_return: OnReturn,
    ) -> Option<()> {
        let window = callee.window;
        self.frames.push_with(|| {
            let header = registers.get(window).low();
            if header > 1 {
                let mut register = window;
                for place in self.saved.push_places(header as usize - 1)? {
                    register = register.plus(1);
                    *place = registers.get(register);
                    keep_rolled();
                }
            }
            let (caller, bindings) = (std::mem::replace(&mut self.function, id), self.bindings.len() as u32);
            Some(Activation { caller, address, call, header, bindings, on_return, is_on_trail: false })
        })
    }

    /// Opens a frame, and puts one argument in each parameter. There must be [room](Process::has_room_for).
    #[inline(always)]
    pub fn enter(
        &mut self,
        registers: Registers,
        callee: (FunctionId, &Function),
        call: (Address, u32),
        on_return: OnReturn,
        arguments: &[Value],
        held: &[Value],
    ) {
        let entered = self.open(registers, callee, call, on_return).and_then(|()| {
            let function = callee.1;
            if function.binds_parameters {
                return self.bind_parameters(registers, function, arguments);
            }
            function.fill_window(registers, arguments, &held[..held.len().min(function.captures as usize)]);
            Some(())
        });
        assert!(entered.is_some(), "no room was made for a call");
    }

    /// Binds nothing if room is short.
    #[inline(always)]
    pub fn bind_parameters(&mut self, registers: Registers, callee: &Function, arguments: &[Value]) -> Option<()> {
        let parameters = callee.parameters.get(..arguments.len())?;
        let bindings = self.bindings.push_places(arguments.len())?;
        for position in 0..arguments.len() {
            let mut binding = Binding { slot: parameters[position].name.slot(), value: arguments[position] };
            binding.swap(registers);
            bindings[position] = binding;
        }
        Some(())
    }

    /// Goes back to the caller of `frame`, and gives a window back to the call that had it before.
    #[inline(always)]
    pub fn close(&mut self, registers: Registers, window: Slot, frame: Activation) {
        self.function = frame.caller;
        registers.set_header(window, frame.header);
        if frame.header > 1 {
            let mut register = window;
            for &value in self.saved.pop_to(self.saved.len().wrapping_sub(frame.header as usize - 1)) {
                register = register.plus(1);
                registers.set(register, value);
                keep_rolled();
            }
        }
    }

    /// Hides a variable's value behind an unset one, unless room is short.
    #[inline(always)]
    pub fn bind(&mut self, registers: Registers, slot: Slot) -> Option<()> {
        self.bindings.push_with(|| Some(Binding { slot, value: registers.get(slot) }))?;
        registers.set(slot, Value::UNSET);
        Some(())
    }

    #[inline(always)]
    pub fn unbind_to(&mut self, registers: Registers, height: usize) {
        for binding in self.bindings.pop_to(height).iter().rev() {
            registers.set(binding.slot, binding.value);
            keep_rolled();
        }
    }

    /// The value of a method's first parameter, which a later binding of its name may be hiding.
    #[inline]
    pub fn first_parameter(&self, registers: Registers, frame: Activation) -> Value {
        let Some([first, later @ ..]) = self.bindings.get(frame.bindings as usize..) else { return Value::UNSET };
        later.iter().find(|binding| binding.slot == first.slot).map_or(registers.get(first.slot), |hiding| hiding.value)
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
        for place in &self.pinned {
            if let PinnedPlace::Element(id, _) = place {
                mark(&[Value::list(*id)]);
            }
        }
        mark(self.promise.as_slice());
        for binding in self.bindings.iter().chain(&self.parked) {
            mark(&[binding.value]);
        }
        for (_, task) in &self.tasks {
            task.trace(mark);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.frames.bytes()
            + self.saved.bytes()
            + self.bindings.bytes()
            + self.pinned.capacity() * size_of::<PinnedPlace>()
            + self.start.capacity() * size_of::<Value>()
            + self.parked.capacity() * size_of::<Binding>()
    }
}
