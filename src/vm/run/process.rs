//! One thread of control: its calls, the registers that they saved, and its bindings.

use super::dispatch::Address;
use crate::limits::MAX_CALL_DEPTH;
use crate::source::Span;
use crate::vm::code::argument_place::PinnedPlace;
use crate::vm::code::function::Function;
use crate::vm::code::slots::{Registers, Slot};
use crate::vm::heap::value::{FunctionId, Value};
use crate::vm::{Heap, Task};

#[derive(Default)]
pub struct Process {
    /// 0 for the main program.
    pub number: u32,
    pub function: FunctionId,
    /// The instruction that is running, or about to.
    pub address: u32,
    /// Empty before it starts and after it ends. Its capacity never passes the limit on nested calls.
    pub frames: Vec<Activation>,
    /// The registers that recursive calls have moved aside.
    pub saved: Vec<Value>,
    /// Where each method in progress will copy its first parameter back to.
    pub pinned: Vec<PinnedPlace>,
    /// While it runs, the values that its bindings hide. While it waits its turn, their own values.
    pub bindings: Vec<Binding>,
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
#[derive(Clone, Copy)]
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
    pub ending: Ending,
    /// Its turtle knows the path of calls that leads to it.
    pub is_on_trail: bool,
}

/// What a return has to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// Put the result where the call instruction says.
    Plain,
    /// As `Plain`, after copying the first parameter back to the last place pinned.
    CopyBack,
    /// Hand the result to a task, or to an instruction that is not a call.
    Detour,
    EndProcess,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub slot: Slot,
    pub value: Value,
}

/// Pushes `count` elements, and panics unless room has been made for them. `Vec::extend` would bring the code that
/// grows a vector into the fast paths, and make a call half as slow again.
#[inline(always)]
#[allow(unsafe_code)]
fn extend_in_place<T>(stack: &mut Vec<T>, count: usize, mut element: impl FnMut(usize) -> T) {
    let length = stack.len();
    for (position, room) in stack.spare_capacity_mut()[..count].iter_mut().enumerate() {
        room.write(element(position));
    }
    // SAFETY: the first `count` elements of the spare capacity have just been written.
    unsafe { stack.set_len(length + count) };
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
    /// Whether [`Process::open`] and so many bindings can go ahead without allocating.
    #[inline(always)]
    pub fn has_room_for(&self, callee: &Function, bindings: usize) -> bool {
        self.frames.len() < self.frames.capacity()
            && self.saved.capacity() - self.saved.len() > callee.registers as usize
            && self.bindings.capacity() - self.bindings.len() >= bindings
    }

    pub fn make_room_for(&mut self, callee: &Function, heap: &mut Heap) -> crate::vm::Fallible<()> {
        let depth = self.frames.len();
        if depth > MAX_CALL_DEPTH {
            return Err(crate::vm::Fault::recursion());
        }
        if depth == self.frames.capacity() {
            let more = depth.max(4).min(MAX_CALL_DEPTH + 1 - depth);
            heap.count(more * size_of::<Activation>());
            self.frames.reserve_exact(more);
        }
        heap.grow(&mut self.saved, callee.registers as usize + 1)?;
        heap.grow(&mut self.bindings, callee.parameters.len())
    }

    /// Makes room for its first call.
    pub fn starting(callee: &Function) -> Self {
        Self { frames: Vec::with_capacity(1), bindings: Vec::with_capacity(callee.parameters.len()), ..Self::default() }
    }

    /// Makes `callee` the running function. The caller's header must be up to date, and there must be room.
    #[inline(always)]
    pub fn open(
        &mut self,
        registers: Registers,
        callee: (FunctionId, &Function),
        call: (Address, u32),
        ending: Ending,
    ) {
        let (window, bindings) = (callee.1.window, self.bindings.len() as u32);
        let (header, caller) = (registers.get(window).low(), std::mem::replace(&mut self.function, callee.0));
        extend_in_place(&mut self.frames, 1, |_| Activation {
            caller,
            address: call.1,
            call: call.0,
            header,
            bindings,
            ending,
            is_on_trail: false,
        });
        if header > 1 {
            extend_in_place(&mut self.saved, header as usize - 1, |position| {
                registers.get(window.plus(position as u32 + 1))
            });
        }
    }

    /// Puts one argument in each parameter of the function that was just opened.
    #[inline(always)]
    pub fn receive(
        &mut self,
        registers: Registers,
        callee: &Function,
        arguments: &[Value],
        held: &[Value],
        blank: &Value,
    ) {
        if callee.binds_parameters {
            self.bind_parameters(registers, callee, arguments);
        } else {
            callee.fill_window(registers, arguments, &held[..held.len().min(callee.captures as usize)], blank);
        }
    }

    #[inline(always)]
    pub fn bind_parameters(&mut self, registers: Registers, callee: &Function, arguments: &[Value]) {
        let parameters = &callee.parameters[..arguments.len()];
        extend_in_place(&mut self.bindings, arguments.len(), |position| {
            let mut binding = Binding { slot: parameters[position].name.slot(), value: arguments[position] };
            binding.swap(registers);
            binding
        });
    }

    /// Goes back to the caller of `frame`, and gives a window back to the call that had it before.
    #[inline(always)]
    pub fn close(&mut self, registers: Registers, window: Slot, frame: Activation) {
        self.function = frame.caller;
        registers.set(window, Value::int(frame.header.into()));
        if frame.header > 1 {
            let below = self.saved.len().saturating_sub(frame.header as usize - 1);
            (1..).zip(&self.saved[below..]).for_each(|(register, &value)| registers.set(window.plus(register), value));
            self.saved.truncate(below);
        }
    }

    #[inline(always)]
    pub fn bind(&mut self, registers: Registers, slot: Slot, value: Value) {
        extend_in_place(&mut self.bindings, 1, |_| Binding { slot, value: registers.get(slot) });
        registers.set(slot, value);
    }

    #[inline(always)]
    pub fn unbind_to(&mut self, registers: Registers, height: usize) {
        for binding in self.bindings.get(height..).unwrap_or_default().iter().rev() {
            registers.set(binding.slot, binding.value);
        }
        self.bindings.truncate(height);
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
        self.bindings.iter().chain(&self.parked).for_each(|binding| mark(&[binding.value]));
        self.tasks.iter().for_each(|(_, task)| task.trace(mark));
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.frames.capacity() * size_of::<Activation>()
            + self.pinned.capacity() * size_of::<PinnedPlace>()
            + (self.saved.capacity() + self.start.capacity()) * size_of::<Value>()
            + (self.bindings.capacity() + self.parked.capacity()) * size_of::<Binding>()
    }
}
