//! The handler of each instruction.

use std::ops::{Add, Div, Mul, Sub};

use super::arithmetic::{exact, finite, int32, mixed, real, single};
use super::collections::join;
use super::direct::binary;
use super::{Address, Handler, Next, Operands, arithmetic, branches, calls, collections, direct, shortcuts};
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Registers;
use crate::vm::{Context, Machine, Value};

/// A [`Handler`] that tries each case in turn, and then the [`direct`] operation after the `;`, if there is one.
/// Each is a function of its own, so that the first pays nothing for the registers that the others need.
macro_rules! cases {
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

/// Comparisons of any values, which jump if the comparison's truth is `$sense`.
macro_rules! comparison {
    ($operator:tt, $sense:literal, $others:expr) => {
        cases!(
            |o, _| match (o.a().int(), o.b().int()) {
                (Some(left), Some(right)) => o.jump_on($sense, left $operator right),
                _ => o.jump_on($sense, o.a().float()? $operator o.b().float()?),
            },
            |o, _| o.jump_on($sense, o.a().widened()? $operator o.b().widened()?),
            |o, machine| o.jump_on($sense, $others(o, machine)?);
            direct::comparison
        )
    };
}

/// Gives a closure its types.
#[inline(always)]
fn attempt(operands: Operands, machine: &mut Machine, case: impl FnOnce(Operands, &mut Machine) -> Next) -> Next {
    case(operands, machine)
}

/// Leaves every case to the slow path.
#[cold]
pub fn trap(address: Address, _: Registers, _: &mut Context, steps: i64) -> (Address, i64) {
    (address, steps)
}

/// `operands` is the length of the instruction's site, if it has one, and `binds` tells whether scope is dynamic.
pub fn handler(op: Op, operands: usize, binds: bool) -> Handler {
    use branches::{equal_others as equal, others_at_most as at_most, others_less as less};
    match op {
        Op::Move => cases!(|o, _| o.put(o.b().value()?)),
        Op::Keep => cases!(|o, _| o.put(o.b().get())),
        Op::Forget => cases!(|o, _| o.put(Value::UNSET)),
        Op::Negate => {
            cases!(|o, _| o.put(Value::float(-o.b().float()?)), |o, _| o.put(Value::int(o.b().int()?.checked_neg()?)))
        }

        Op::Add => cases!(|o, _| exact(o, i64::checked_add, f64::add), |o, _| mixed(o, f64::add), join; binary),
        Op::Subtract => cases!(|o, _| exact(o, i64::checked_sub, f64::sub), |o, _| mixed(o, f64::sub); binary),
        Op::Multiply => cases!(|o, _| exact(o, i64::checked_mul, f64::mul), |o, _| mixed(o, f64::mul); binary),
        Op::Divide => cases!(|o, _| finite(o, o.b().widened()? / o.c().widened()?); binary),
        Op::Quotient => cases!(|o, _| arithmetic::floored(o, i64::div_euclid); binary),
        Op::Remainder => cases!(|o, _| arithmetic::floored(o, i64::rem_euclid); binary),
        Op::Power => cases!(arithmetic::small_power; binary),

        Op::RealAdd => cases!(|o, _| real(o, f64::add), join; binary),
        Op::RealSubtract => cases!(|o, _| real(o, f64::sub); binary),
        Op::RealMultiply => cases!(|o, _| real(o, f64::mul); binary),
        Op::RealDivide => cases!(|o, _| real(o, f64::div); binary),
        Op::RealQuotient => cases!(|o, _| arithmetic::euclidean(o, u64::checked_div); binary),
        Op::RealRemainder => cases!(|o, _| arithmetic::euclidean(o, u64::checked_rem); binary),
        Op::RealPower => cases!(|o, _| real(o, shortcuts::power); binary),

        Op::IntAdd => cases!(|o, _| int32(o, i32::wrapping_add)),
        Op::IntSubtract => cases!(|o, _| int32(o, i32::wrapping_sub)),
        Op::IntMultiply => cases!(|o, _| int32(o, i32::wrapping_mul)),
        Op::IntDivide => cases!(|o, _| if o.c().int32() == 0 { None } else { int32(o, i32::wrapping_div) }),
        Op::IntRemainder => cases!(|o, _| if o.c().int32() == 0 { None } else { int32(o, i32::wrapping_rem) }),
        Op::IntAnd => cases!(|o, _| int32(o, |x, y| x & y)),
        Op::IntOr => cases!(|o, _| int32(o, |x, y| x | y)),
        Op::IntXor => cases!(|o, _| int32(o, |x, y| x ^ y)),
        Op::SingleAdd => cases!(|o, _| single(o, |x, y| x + y)),
        Op::SingleSubtract => cases!(|o, _| single(o, |x, y| x - y)),
        Op::SingleMultiply => cases!(|o, _| single(o, |x, y| x * y)),
        Op::SingleDivide => cases!(|o, _| single(o, |x, y| x / y)),
        Op::SingleRemainder => cases!(|o, _| single(o, |x, y| x % y)),
        Op::IntNegate => cases!(|o, _| int32(o, |x, _| x.wrapping_neg())),
        Op::SingleNegate => cases!(|o, _| single(o, |x, _| -x)),
        Op::IntToSingle => cases!(|o, _| o.put(Value::single(o.b().int32() as f32))),
        Op::SingleToInt => cases!(|o, _| o.put(Value::int((o.b().single() as i32).into()))),
        Op::Share => cases!(collections::share),

        Op::Jump => cases!(|o, _| o.jump_if(true)),
        Op::IfTrue => {
            cases!(|o, _| o.jump_if(branches::truth(o)?), |o, machine| o.jump_if(branches::other_truth(o, machine)?))
        }
        Op::IfFalse => {
            cases!(|o, _| o.jump_if(!branches::truth(o)?), |o, machine| o.jump_if(!branches::other_truth(o, machine)?))
        }
        Op::IfEqual => comparison!(==, true, equal),
        Op::UnlessEqual => comparison!(==, false, equal),
        Op::IfLess => comparison!(<, true, less),
        Op::UnlessLess => comparison!(<, false, less),
        Op::IfAtMost => comparison!(<=, true, at_most),
        Op::UnlessAtMost => comparison!(<=, false, at_most),
        Op::IfIntEqual => cases!(|o, _| o.jump_if(o.a().int32() == o.b().int32())),
        Op::UnlessIntEqual => cases!(|o, _| o.jump_if(o.a().int32() != o.b().int32())),
        Op::IfIntLess => cases!(|o, _| o.jump_if(o.a().int32() < o.b().int32())),
        Op::UnlessIntLess => cases!(|o, _| o.jump_if(o.a().int32() >= o.b().int32())),
        Op::IfIntAtMost => cases!(|o, _| o.jump_if(o.a().int32() <= o.b().int32())),
        Op::UnlessIntAtMost => cases!(|o, _| o.jump_if(o.a().int32() > o.b().int32())),
        Op::IfSingleEqual => cases!(|o, _| o.jump_if(o.a().single() == o.b().single())),
        Op::UnlessSingleEqual => cases!(|o, _| o.jump_if(o.a().single() != o.b().single())),
        Op::IfSingleLess => cases!(|o, _| o.jump_if(o.a().single().lt(&o.b().single()))),
        Op::UnlessSingleLess => cases!(|o, _| o.jump_if(!o.a().single().lt(&o.b().single()))),
        Op::IfSingleAtMost => cases!(|o, _| o.jump_if(o.a().single().le(&o.b().single()))),
        Op::UnlessSingleAtMost => cases!(|o, _| o.jump_if(!o.a().single().le(&o.b().single()))),
        Op::Next => cases!(branches::next_number, branches::next_item, branches::next_element),
        Op::Count => cases!(branches::count),

        Op::GetIndex => cases!(
            |o, machine| collections::item(o, machine, o.c().int()? as usize),
            collections::field_by_key,
            collections::ascii_character,
            collections::element;
            direct::index
        ),
        Op::SetIndex => {
            cases!(
                |o, machine| collections::set_item(o, machine, o.b().int()? as usize),
                collections::set_field_by_key,
                collections::set_key;
                direct::set_index
            )
        }
        Op::GetRealIndex => {
            cases!(|o, machine| collections::item(o, machine, o.c().natural()? as usize), collections::real_character)
        }
        Op::SetRealIndex => cases!(|o, machine| collections::set_item(o, machine, o.b().natural()? as usize)),
        Op::GetChar => cases!(collections::character),
        Op::SetChar => cases!(collections::set_character),
        Op::GetField => cases!(collections::field),
        Op::SetField => cases!(collections::set_field),
        Op::Append => cases!(collections::append),
        Op::NewList => cases!(collections::new_list),
        Op::NewRecord => cases!(collections::new_record),
        Op::NewFunction => cases!(collections::new_function),
        Op::NewCell => cases!(collections::new_cell),
        Op::GetCell => cases!(collections::cell),
        Op::SetCell => cases!(collections::set_cell),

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
        Op::Mark => cases!(|o, machine| o.put(Value::int(machine.process.bindings.len() as i64))),
        Op::Bind => cases!(calls::bind),
        Op::Rebind => cases!(calls::rebind),
        Op::Unbind => cases!(calls::unbind),
        Op::Restore => cases!(|o, machine| if machine.scheduler.turn.is_overdue() { None } else { o.put(o.b().get()) }),
        Op::Proceed => cases!(|o, machine| {
            machine.process.is_waiting = false;
            o.next()
        }),

        Op::Binary => cases!(collections::has_key; binary),
        Op::CallNamed | Op::Spawn | Op::Wait => trap,
    }
}
