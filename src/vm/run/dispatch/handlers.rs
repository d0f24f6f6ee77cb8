//! The handler of each instruction.

use std::ops::{Add as _, Div as _, Mul as _, Sub as _};

use super::arithmetic::{exact, finite, int32, mixed, real, single};
use super::branches::{equal_others as equal, others_at_most as at_most, others_less as less};
use super::cases::{Cases, attempt, cases, comparison, trap};
use super::collections::join;
use super::direct::binary;
use super::{Address, Handler, Operands, arithmetic, branches, calls, collections, direct, shortcuts};
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Registers;
use crate::vm::{Context, Machine, Value};

/// Declares a type with the [`Cases`] of each instruction, so that [pairs](super::pairs) can be made of them.
macro_rules! instructions {
    ($($op:ident => $kind:ident!($($cases:tt)*),)*) => {
        $($kind!($op: $($cases)*);)*

        /// For an instruction whose cases are the same wherever it stands.
        fn fixed_handler(op: Op) -> Handler {
            match op {
                $(Op::$op => $op::run,)*
                Op::Call | Op::Return | Op::CallNamed | Op::Spawn | Op::Wait => trap,
            }
        }
    };
}

instructions! {
    Move => cases!(|o, _| o.put(o.b().value()?)),
    Keep => cases!(|o, _| o.put(o.b().get())),
    Forget => cases!(|o, _| o.put(Value::UNSET)),
    Negate => cases!(
        |o, _| o.put(Value::float(-o.b().float()?)),
        |o, _| o.put(Value::int(o.b().int()?.checked_neg()?))
    ),

    Add => cases!(|o, _| exact(o, i64::checked_add, f64::add), |o, _| mixed(o, f64::add), join; binary),
    Subtract => cases!(|o, _| exact(o, i64::checked_sub, f64::sub), |o, _| mixed(o, f64::sub); binary),
    Multiply => cases!(|o, _| exact(o, i64::checked_mul, f64::mul), |o, _| mixed(o, f64::mul); binary),
    Divide => cases!(|o, _| finite(o, o.b().widened()? / o.c().widened()?); binary),
    Quotient => cases!(|o, _| arithmetic::floored(o, |[quotient, _]| quotient); binary),
    Remainder => cases!(|o, _| arithmetic::floored(o, |[_, remainder]| remainder); binary),
    Power => cases!(arithmetic::small_power; binary),

    RealAdd => cases!(|o, _| real(o, f64::add), join; binary),
    RealSubtract => cases!(|o, _| real(o, f64::sub); binary),
    RealMultiply => cases!(|o, _| real(o, f64::mul); binary),
    RealDivide => cases!(|o, _| real(o, f64::div); binary),
    RealQuotient => cases!(
        |o, _| arithmetic::small_euclidean(o, |[quotient, _]| quotient),
        |o, _| arithmetic::euclidean(o, u64::checked_div);
        binary
    ),
    RealRemainder => cases!(
        |o, _| arithmetic::small_euclidean(o, |[_, remainder]| remainder),
        |o, _| arithmetic::euclidean(o, u64::checked_rem);
        binary
    ),
    RealPower => cases!(|o, _| real(o, shortcuts::power); binary),

    IntAdd => cases!(|o, _| int32(o, i32::wrapping_add)),
    IntSubtract => cases!(|o, _| int32(o, i32::wrapping_sub)),
    IntMultiply => cases!(|o, _| int32(o, i32::wrapping_mul)),
    IntDivide => cases!(|o, _| if o.c().int32() == 0 { None } else { int32(o, i32::wrapping_div) }),
    IntRemainder => cases!(|o, _| if o.c().int32() == 0 { None } else { int32(o, i32::wrapping_rem) }),
    IntAnd => cases!(|o, _| int32(o, |x, y| x & y)),
    IntOr => cases!(|o, _| int32(o, |x, y| x | y)),
    IntXor => cases!(|o, _| int32(o, |x, y| x ^ y)),
    SingleAdd => cases!(|o, _| single(o, |x, y| x + y)),
    SingleSubtract => cases!(|o, _| single(o, |x, y| x - y)),
    SingleMultiply => cases!(|o, _| single(o, |x, y| x * y)),
    SingleDivide => cases!(|o, _| single(o, |x, y| x / y)),
    SingleRemainder => cases!(|o, _| single(o, |x, y| x % y)),
    IntNegate => cases!(|o, _| int32(o, |x, _| x.wrapping_neg())),
    SingleNegate => cases!(|o, _| single(o, |x, _| -x)),
    IntToSingle => cases!(|o, _| o.put(Value::single(o.b().int32() as f32))),
    SingleToInt => cases!(|o, _| o.put(Value::int((o.b().single() as i32).into()))),
    Share => cases!(collections::share),

    Jump => cases!(|o, _| o.jump_if(true)),
    IfTrue => cases!(|o, _| o.jump_if(branches::truth(o)?), |o, machine| o.jump_if(branches::other_truth(o, machine)?)),
    IfFalse => cases!(
        |o, _| o.jump_if(!branches::truth(o)?),
        |o, machine| o.jump_if(!branches::other_truth(o, machine)?)
    ),
    IfEqual => comparison!(==, true, equal),
    UnlessEqual => comparison!(==, false, equal),
    IfLess => comparison!(<, true, less),
    UnlessLess => comparison!(<, false, less),
    IfAtMost => comparison!(<=, true, at_most),
    UnlessAtMost => comparison!(<=, false, at_most),
    IfIntEqual => cases!(|o, _| o.jump_if(o.a().int32() == o.b().int32())),
    UnlessIntEqual => cases!(|o, _| o.jump_if(o.a().int32() != o.b().int32())),
    IfIntLess => cases!(|o, _| o.jump_if(o.a().int32() < o.b().int32())),
    UnlessIntLess => cases!(|o, _| o.jump_if(o.a().int32() >= o.b().int32())),
    IfIntAtMost => cases!(|o, _| o.jump_if(o.a().int32() <= o.b().int32())),
    UnlessIntAtMost => cases!(|o, _| o.jump_if(o.a().int32() > o.b().int32())),
    IfSingleEqual => cases!(|o, _| o.jump_if(o.a().single() == o.b().single())),
    UnlessSingleEqual => cases!(|o, _| o.jump_if(o.a().single() != o.b().single())),
    IfSingleLess => cases!(|o, _| o.jump_if(o.a().single().lt(&o.b().single()))),
    UnlessSingleLess => cases!(|o, _| o.jump_if(!o.a().single().lt(&o.b().single()))),
    IfSingleAtMost => cases!(|o, _| o.jump_if(o.a().single().le(&o.b().single()))),
    UnlessSingleAtMost => cases!(|o, _| o.jump_if(!o.a().single().le(&o.b().single()))),
    Next => cases!(branches::next_number, branches::next_item, branches::next_element),
    Count => cases!(branches::count),

    GetIndex => cases!(
        |o, machine| collections::item(o, machine, o.c().int()? as usize),
        collections::field_by_key,
        collections::ascii_character,
        collections::element;
        direct::index
    ),
    SetIndex => cases!(
        |o, machine| collections::set_item(o, machine, o.b().int()? as usize),
        collections::set_field_by_key,
        collections::set_key;
        direct::set_index
    ),
    GetRealIndex => cases!(
        |o, machine| collections::item(o, machine, o.c().real_index()?),
        collections::real_character
    ),
    SetRealIndex => cases!(|o, machine| collections::set_item(o, machine, o.b().real_index()?)),
    GetChar => cases!(collections::character),
    SetChar => cases!(collections::set_character),
    GetField => cases!(collections::field),
    SetField => cases!(collections::set_field),
    Append => cases!(collections::append),
    NewList => cases!(collections::new_list),
    NewRecord => cases!(collections::new_record),
    NewFunction => cases!(collections::new_function),
    NewCell => cases!(collections::new_cell),
    GetCell => cases!(collections::cell),
    SetCell => cases!(collections::set_cell),

    Mark => cases!(|o, machine| o.put(Value::int(machine.process.bindings.len() as i64))),
    Bind => cases!(calls::bind),
    Rebind => cases!(calls::rebind),
    Unbind => cases!(calls::unbind),
    Restore => cases!(|o, machine| if machine.scheduler.turn.is_overdue() { None } else { o.put(o.b().get()) }),
    Proceed => cases!(|o, machine| {
        machine.process.is_waiting = false;
        o.next()
    }),

    Binary => cases!(collections::has_key; binary),
}

/// `operands` is the length of the instruction's site, if it has one, and `binds` tells whether scope is dynamic.
pub fn handler(op: Op, operands: usize, binds: bool) -> Handler {
    match op {
        // With the count known, the loops over the arguments are unrolled.
        Op::Call => match (operands, binds) {
            (0, false) => cases!(calls::call::<0, false>, calls::call_any; direct::native::<0>),
            (1, false) => {
                cases!(calls::call::<1, false>, calls::call_native::<1>, calls::call_any; direct::native::<1>)
            }
            (2, false) => {
                cases!(calls::call::<2, false>, calls::call_native::<2>, calls::call_any; direct::native::<2>)
            }
            (3, false) => cases!(calls::call::<3, false>, calls::call_any; direct::native::<3>),
            (0, true) => cases!(calls::call::<0, true>, calls::call_any; direct::native::<0>),
            (1, true) => cases!(calls::call::<1, true>, calls::call_native::<1>, calls::call_any; direct::native::<1>),
            (2, true) => cases!(calls::call::<2, true>, calls::call_native::<2>, calls::call_any; direct::native::<2>),
            (3, true) => cases!(calls::call::<3, true>, calls::call_any; direct::native::<3>),
            _ => cases!(calls::call_any; direct::call),
        },
        Op::Return if binds => cases!(calls::finish::<true>, calls::finish_method),
        Op::Return => cases!(calls::finish::<false>),
        _ => fixed_handler(op),
    }
}
