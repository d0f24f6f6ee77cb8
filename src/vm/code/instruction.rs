//! The instruction set.

use super::function::Site;
use super::slots::Slot;
use crate::vm::run::dispatch::{Handler, trap};

#[derive(Clone, Copy)]
pub struct Instruction {
    /// The fast path of `op`, or a trap.
    pub handler: Handler,
    pub op: Op,
    /// The debugger wants a look before it runs.
    pub is_trapped: bool,
    /// The operator as it was written, for the language's rules.
    pub operator: Operator,
    pub a: Slot,
    pub b: Slot,
    /// A slot, a jump in bytes from this instruction, or an index into the function's sites: see [`Op::form`].
    pub c: u32,
    /// That site, once the function is installed. A call goes straight to it.
    pub site: *const Site,
}

impl Instruction {
    /// It has no fast path until its function is installed.
    pub fn new(op: Op, [a, b, c]: [Slot; 3]) -> Self {
        Self { handler: trap, op, is_trapped: false, operator: Operator::Equal, a, b, c: c.0, site: std::ptr::null() }
    }

    #[inline(always)]
    pub fn third(&self) -> Slot {
        Slot(self.c)
    }

    /// The jump, in instructions.
    pub fn distance(&self) -> i32 {
        self.c as i32 / size_of::<Self>() as i32
    }
}

/// The untyped instructions deal with the common cases and leave the others to the language's rules.
/// The `Int` and `Single` ones do not look at their operands' tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Op {
    /// `a = b`
    Move,
    /// Takes the value from `a`.
    Forget,
    /// `a = b operator c`, by the language's rules.
    Binary,
    /// `a = -b`
    Negate,

    // `a = b operator c` on exact integers and finite floats.
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,

    // `a = b operator c` on IEEE doubles.
    RealAdd,
    RealSubtract,
    RealMultiply,
    RealDivide,
    RealQuotient,
    RealRemainder,
    RealPower,

    // `a = b operator c` on 32-bit integers that wrap. A zero divisor goes to the language's rules.
    IntAdd,
    IntSubtract,
    IntMultiply,
    IntDivide,
    IntRemainder,
    IntAnd,
    IntOr,
    IntXor,

    // `a = b operator c` on IEEE singles.
    SingleAdd,
    SingleSubtract,
    SingleMultiply,
    SingleDivide,
    SingleRemainder,

    // `a = b`, changed.
    IntNegate,
    SingleNegate,
    IntToSingle,
    /// Truncates and saturates.
    SingleToInt,
    /// Passes the string through `Heap::share`.
    Share,

    /// Jumps by `c`.
    Jump,
    // Jump by `c` according to `a`.
    IfTrue,
    IfFalse,
    // Jump by `c` according to `a` and `b`. For `>` and `>=` they are in reverse order.
    IfEqual,
    UnlessEqual,
    IfLess,
    UnlessLess,
    IfAtMost,
    UnlessAtMost,
    IfIntEqual,
    UnlessIntEqual,
    IfIntLess,
    UnlessIntLess,
    IfIntAtMost,
    UnlessIntAtMost,
    IfSingleEqual,
    UnlessSingleEqual,
    IfSingleLess,
    UnlessSingleLess,
    IfSingleAtMost,
    UnlessSingleAtMost,
    /// `b` is a count, a string or a list, and the next slot is a position in it. If there is an element there,
    /// puts it in `a`, moves on and jumps by `c`.
    Next,
    /// `b` and the next two slots are a counter, its bound and its step, as doubles. If the counter is short of
    /// the bound, puts it in `a`, steps it and jumps by `c`.
    Count,

    /// `a = b[c]`
    GetIndex,
    /// `a[b] = c`
    SetIndex,
    /// `a = b[c]`, where indices are doubles.
    GetRealIndex,
    /// `a[b] = c`, where indices are doubles.
    SetRealIndex,
    /// `a = b[c]`, a character of a string.
    GetChar,
    /// `a[b] = c`, where `a` is a variable that holds a string. The variable gets the changed string.
    SetChar,
    /// `a` = a field of `b`. `c` caches a shape and a position in it, and the next slot names the field.
    GetField,
    /// A field of `a` = `b`, with `c` as for `GetField`.
    SetField,
    /// Adds `b` to the list `a`. If `a` is no list, applies the operator and drops the result.
    Append,
    /// `a` = a list of the operands of site `c`.
    NewList,
    /// `a` = a record of shape `b`, whose fields are the operands of site `c`.
    NewRecord,
    /// `a` = function `b`, holding the operands of site `c`.
    NewFunction,
    /// Moves the value of `a` into a new cell, for inner functions to share, and puts the cell in `a`.
    NewCell,
    /// `a` = what cell `b` holds.
    GetCell,
    /// Cell `a` holds `b`.
    SetCell,

    /// `a` = the result of calling `b` with the operands of site `c`.
    Call,
    /// As `Call`, where some arguments are named.
    CallNamed,
    /// As `Call`, but in a new process: `a` = its promise.
    Spawn,
    /// Returns `a`. `b` is the header of the window.
    Return,

    /// `a` = the height of the stack of bindings.
    Mark,
    /// Hides the value of variable `a` behind a new, unset binding.
    Bind,
    /// As `Bind`, unless `a` has been bound since mark `b` (or, with no mark there, in this call): then unsets it.
    Rebind,
    /// Undoes the bindings made since mark `a`.
    Unbind,
    /// `a = b`, set or not.
    Keep,
    /// As `Keep`, and lets the scheduler end a turn that is overdue.
    Restore,
    /// Gives up the turn, then jumps by `c` to test a condition again.
    Wait,
    /// Notes that the condition waited for has come true.
    Proceed,
}

/// What an instruction's third operand is, and what becomes of the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `c` is a slot, and the result goes to `a`.
    Result,
    /// `c` is a slot, and there is no result.
    Effect,
    /// `c` is a site, and the result goes to `a`.
    Site,
    /// `c` is a jump, taken when the result has this truth.
    Branch(bool),
}

impl Op {
    #[inline]
    pub fn form(self) -> Form {
        use Op::*;
        match self {
            Jump | Wait | Next | Count | IfTrue | IfEqual | IfLess | IfAtMost | IfIntEqual | IfIntLess
            | IfIntAtMost | IfSingleEqual | IfSingleLess | IfSingleAtMost => Form::Branch(true),
            IfFalse | UnlessEqual | UnlessLess | UnlessAtMost | UnlessIntEqual | UnlessIntLess | UnlessIntAtMost
            | UnlessSingleEqual | UnlessSingleLess | UnlessSingleAtMost => Form::Branch(false),
            NewList | NewRecord | NewFunction | Call | CallNamed | Spawn => Form::Site,
            SetIndex | SetRealIndex | SetChar | SetField | SetCell | Append | Return | Bind | Rebind | Unbind
            | Restore | Proceed | Forget => Form::Effect,
            _ => Form::Result,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    In,
    /// There is no `NotEqual`: it is this, negated.
    Equal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Quotient => "//",
            Self::Remainder => "%",
            Self::Power => "**",
            Self::BitAnd => "&",
            Self::BitOr => "|",
            Self::BitXor => "^",
            Self::In => "in",
            Self::Equal => "==",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    pub fn is_ordering(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }

    /// Whether a comparison holds between operands that are in this order.
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            _ => order.is_eq(),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_takes_four_words_at_most() {
        assert!(size_of::<super::Instruction>() <= 32);
    }
}
