//! How a handler is made of cases.

use super::{Address, Handler, Next, Operands};
use crate::vm::code::slots::Registers;
use crate::vm::{Context, Machine};

/// A [`Handler`] that tries each case in turn, and then the [`direct`](super::direct) operation after the `;`, if there is one.
/// Each is a function of its own, so that the first pays nothing for the registers that the others need.
///
/// With a name, it declares a type with those [`Cases`] instead.
macro_rules! cases {
    ($name:ident: $first:expr $(, $others:expr)* $(; $last:expr)?) => {
        pub(super) struct $name;

        impl Cases for $name {
            const OTHER_CASES: Handler = cases!(@ $($others,)* $(; $last)?);

            #[inline(always)]
            fn first_case(operands: Operands, machine: &mut Machine) -> super::Next {
                attempt(operands, machine, $first)
            }
        }
    };
    ($($case:expr),* $(; $last:expr)?) => { cases!(@ $($case,)* $(; $last)?) };
    (@) => { trap };
    (@ ; $last:expr) => {{
        #[inline(never)]
        fn run(address: Address, registers: Registers, context: &mut Context, steps: i64) -> (Address, i64) {
            match direct::attempt(Operands { address, registers }, context, $last) {
                Some(next) => next.go_on(context.slots.registers(), context, steps),
                None => (address, steps),
            }
        }
        run
    }};
    (@ $first:expr, $($others:expr,)* $(; $last:expr)?) => {{
        #[inline(never)]
        fn run(address: Address, registers: Registers, context: &mut Context, steps: i64) -> (Address, i64) {
            match attempt(Operands { address, registers }, context.machine, $first) {
                Some(next) => next.go_on(registers, context, steps),
                None => (cases!(@ $($others,)* $(; $last)?))(address, registers, context, steps),
            }
        }
        run
    }};
}

/// What an instruction tries.
pub(super) trait Cases {
    const OTHER_CASES: Handler;

    fn first_case(operands: Operands, machine: &mut Machine) -> Next;

    #[inline(always)]
    fn run(address: Address, registers: Registers, context: &mut Context, steps: i64) -> (Address, i64) {
        match Self::first_case(Operands { address, registers }, context.machine) {
            Some(next) => next.go_on(registers, context, steps),
            None => Self::OTHER_CASES(address, registers, context, steps),
        }
    }
}

/// Comparisons of any values, which jump if the comparison's truth is `$sense`.
macro_rules! comparison {
    ($name:ident: $operator:tt, $sense:literal, $others:expr) => {
        cases! {
            $name:
            |o, _| match o.a().int() {
                Some(left) => o.jump_on($sense, left $operator o.b().int()?),
                None => o.jump_on($sense, o.a().float()? $operator o.b().float()?),
            },
            |o, _| o.jump_on($sense, o.a().widened()? $operator o.b().widened()?),
            |o, machine| o.jump_on($sense, $others(o, machine)?);
            direct::comparison
        }
    };
}

/// Gives a closure its types.
#[inline(always)]
pub(super) fn attempt(
    operands: Operands,
    machine: &mut Machine,
    case: impl FnOnce(Operands, &mut Machine) -> Next,
) -> Next {
    case(operands, machine)
}

/// Leaves every case to the slow path.
#[cold]
#[inline(never)]
pub fn trap(address: Address, _: Registers, _: &mut Context, steps: i64) -> (Address, i64) {
    (address, steps)
}

pub(super) use {cases, comparison};
