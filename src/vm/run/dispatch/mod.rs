//! Runs the common case of each instruction.
//!
//! Any other case stops before it has changed anything, and `execute` takes it from the start.
//!
//! Each instruction holds its handler, which ends by calling the next one. An optimised build makes that call a
//! jump. Nothing depends on it: a burst of handlers returns after [`BURST`] steps, so the native stack stays small.

mod arithmetic;
mod branches;
mod calls;
mod cases;
mod collections;
mod direct;
mod handlers;
mod pairs;
pub mod shortcuts;

pub use cases::trap;
pub use handlers::handler;
pub use pairs::handler as pair_handler;

use crate::vm::Context;
use crate::vm::code::function::{Function, Site};
use crate::vm::code::instruction::Instruction;
use crate::vm::code::slots::{Registers, Slot};
use crate::vm::heap::value::{Tag, Value};

const BURST: i64 = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    OutOfFuel,
    /// The current instruction needs more than its fast path.
    Slow,
}

/// Takes the steps left in the burst, and gives the instruction that was not run with the steps left then.
pub type Handler = fn(Address, Registers, &mut Context, i64) -> (Address, i64);

/// An instruction of the running function.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Address(*const Instruction);

impl Address {
    #[inline(always)]
    pub fn of(function: &Function, index: u32) -> Self {
        Self(function.code.as_ptr().wrapping_add(index as usize))
    }

    #[inline(always)]
    fn following(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    #[inline(always)]
    fn index_in(self, function: &Function) -> u32 {
        ((self.0.addr() - function.code.as_ptr().addr()) / size_of::<Instruction>()) as u32
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn instruction(&self) -> &Instruction {
        // SAFETY: `dispatch` starts inside the running function's code, which is not moved or freed while it
        // runs. `Function::verify` has checked that the code ends with a return and that its jumps stay inside
        // it. A call goes to the start of verified code, and a return to just after the instruction that made the call.
        unsafe { &*self.0 }
    }

    /// Runs this instruction, unless the one that led to it took the last step.
    #[inline(always)]
    fn go_on(self, registers: Registers, context: &mut Context, steps: i64) -> (Address, i64) {
        debug_assert!(context.function(context.process.function).code.as_ptr_range().contains(&self.0));
        if steps <= 1 {
            return trap(self, registers, context, 0);
        }
        (self.instruction().handler)(self, registers, context, steps - 1)
    }
}

/// Where to go on from an instruction. `None` if its case is not a common one.
type Next = Option<Address>;

/// An instruction and the slots that it works on.
#[derive(Clone, Copy)]
struct Operands {
    address: Address,
    registers: Registers,
}

/// A slot, from which a handler loads only the parts that it needs.
#[derive(Clone, Copy)]
struct Operand(Registers, Slot);

impl Operands {
    #[inline(always)]
    fn a(self) -> Operand {
        Operand(self.registers, self.address.instruction().a)
    }

    #[inline(always)]
    fn b(self) -> Operand {
        Operand(self.registers, self.address.instruction().b)
    }

    #[inline(always)]
    fn c(self) -> Operand {
        Operand(self.registers, self.address.instruction().third())
    }

    /// Only for an instruction of [`Form::Site`](crate::vm::code::instruction::Form::Site).
    #[inline(always)]
    #[allow(unsafe_code)]
    fn site(&self) -> &Site {
        debug_assert!(!self.address.instruction().site.is_null());
        // SAFETY: `Function::choose_handler` gives such an instruction its handler and its site together.
        // The site belongs to the same function as the instruction, and lives as long.
        unsafe { &*self.address.instruction().site }
    }

    #[inline(always)]
    fn next(self) -> Next {
        Some(self.address.following())
    }

    /// Sets `a`, and goes on.
    #[inline(always)]
    fn put(self, result: Value) -> Next {
        self.a().set(result);
        self.next()
    }

    #[inline(always)]
    fn jump_on(self, sense: bool, truth: bool) -> Next {
        self.jump_if(truth == sense)
    }

    #[inline(always)]
    fn jump_if(self, condition: bool) -> Next {
        if !condition {
            return self.next();
        }
        // This keeps the choice a branch, which the processor predicts. A conditional move would wait for the operands.
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        Some(Address(self.address.0.wrapping_byte_offset(self.address.instruction().c as i32 as isize)))
    }
}

impl Operand {
    /// The slot so many places further.
    #[inline(always)]
    fn plus(self, slots: u32) -> Self {
        Self(self.0, self.1.plus(slots))
    }

    #[inline(always)]
    fn get(self) -> Value {
        self.0.get(self.1)
    }

    #[inline(always)]
    fn set(self, value: Value) {
        self.0.set(self.1, value);
    }

    /// The value, unless it is unset.
    #[inline(always)]
    fn value(self) -> Option<Value> {
        self.only(|tag| tag != Tag::Unset).map(Self::get)
    }

    #[inline(always)]
    fn only(self, is_wanted: impl FnOnce(Tag) -> bool) -> Option<Self> {
        is_wanted(self.get().tag).then_some(self)
    }

    #[inline(always)]
    fn int(self) -> Option<i64> {
        self.only(|tag| tag == Tag::Int).map(|operand| operand.get().bits as i64)
    }

    #[inline(always)]
    fn float(self) -> Option<f64> {
        self.only(|tag| tag == Tag::Float).map(|operand| operand.0.float(operand.1))
    }

    /// A float, or an integer that a float holds exactly.
    #[inline(always)]
    fn widened(self) -> Option<f64> {
        self.float().or_else(|| self.int().filter(|int| int.unsigned_abs() <= 1 << 53).map(|int| int as f64))
    }

    /// A double that is a whole number, and not negative.
    #[inline(always)]
    fn natural(self) -> Option<u64> {
        self.whole_bits().filter(|&whole| whole < 1 << 52)
    }

    /// As [`Operand::natural`], where a check against a length follows.
    #[inline(always)]
    fn real_index(self) -> Option<usize> {
        self.whole_bits()?.try_into().ok()
    }

    /// A whole double's value, or 2^52 at least if it is negative or that large.
    #[inline(always)]
    fn whole_bits(self) -> Option<u64> {
        // Adding 2^52 leaves a smaller whole number in the low bits, which is quicker than a saturating conversion.
        const SHIFT: f64 = (1u64 << 52) as f64;
        let float = self.float()?;
        (float + SHIFT - SHIFT == float).then_some((float + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()))
    }

    #[inline(always)]
    fn int32(self) -> i32 {
        self.get().bits as i32
    }

    #[inline(always)]
    fn single(self) -> f32 {
        f32::from_bits(self.get().bits as u32)
    }
}

impl Context<'_> {
    /// Runs instructions, a step of fuel each.
    #[inline]
    pub(in crate::vm) fn dispatch(&mut self) -> Exit {
        let function = self.function(self.process.function);
        assert!((self.process.address as usize) < function.code.len());
        let (mut address, mut steps_left) = (Address::of(function, self.process.address), 0);
        while steps_left == 0 && self.fuel > 0 {
            let (steps, registers) = (self.fuel.min(BURST), self.slots.registers());
            (address, steps_left) = (address.instruction().handler)(address, registers, self, steps);
            self.fuel -= steps - steps_left;
        }
        self.process.address = address.index_in(self.function(self.process.function));
        if steps_left == 0 { Exit::OutOfFuel } else { Exit::Slow }
    }
}
