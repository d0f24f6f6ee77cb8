//! Handlers that run two instructions in a row, which saves the jump between them.
//!
//! The second keeps a handler of its own, for jumps that lead to it. Steps are counted as if there were no pairs.

use super::cases::Cases;
use super::{Address, Handler, Operands, handlers};
use crate::vm::Context;
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Registers;

#[inline(never)]
fn pair<First: Cases, Second: Cases>(
    address: Address,
    registers: Registers,
    context: &mut Context,
    steps: i64,
) -> (Address, i64) {
    let Some(next) = First::first_case(Operands { address, registers }, context.machine) else {
        return First::OTHER_CASES(address, registers, context, steps);
    };
    if next != address.following() || steps <= 1 {
        return next.go_on(registers, context, steps);
    }
    Second::run(address.following(), registers, context, steps - 1)
}

/// The handler of a pair, if both instructions are in the list.
macro_rules! among {
    ($first:expr, $second:expr, $($op:ident)*) => {{
        fn after<First: Cases>(second: Op) -> Option<Handler> {
            match second {
                $(Op::$op => Some(pair::<First, handlers::$op>),)*
                _ => None,
            }
        }
        match $first {
            $(Op::$op => after::<handlers::$op>($second),)*
            _ => None,
        }
    }};
}

/// A language uses one kind of number, so the kinds need no pairs with one another. Each list has the commonest
/// instructions only, since the code grows with its square.
pub fn handler(first: Op, second: Op) -> Option<Handler> {
    let exact = || {
        among! { first, second,
            Add Subtract Multiply Remainder GetIndex SetIndex Move Jump IfLess UnlessLess IfAtMost UnlessAtMost
            UnlessEqual Next
        }
    };
    let real = || {
        among! { first, second,
            RealAdd RealSubtract RealMultiply RealRemainder GetRealIndex SetRealIndex GetField Move Jump IfLess
            UnlessLess IfAtMost UnlessAtMost UnlessEqual Count
        }
    };
    let typed = || {
        among! { first, second,
            IntAdd IntSubtract IntMultiply IntRemainder SingleAdd SingleSubtract SingleMultiply Move IfIntLess
            UnlessIntLess
        }
    };
    exact().or_else(real).or_else(typed)
}
