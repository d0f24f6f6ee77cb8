//! The common cases of `a = b operator c` on numbers.

use super::{Next, Operands, shortcuts};
use crate::vm::{Machine, Value};

#[inline(always)]
pub(super) fn finite(o: Operands, result: f64) -> Next {
    if result.is_finite() { o.put(Value::float(result)) } else { None }
}

/// Two integers or two floats.
#[inline(always)]
pub(super) fn exact(
    o: Operands,
    on_ints: impl Fn(i64, i64) -> Option<i64>,
    on_floats: impl Fn(f64, f64) -> f64,
) -> Next {
    match o.b().int() {
        Some(left) => o.put(Value::int(on_ints(left, o.c().int()?)?)),
        None => finite(o, on_floats(o.b().float()?, o.c().float()?)),
    }
}

/// An integer and a float.
#[inline(always)]
pub(super) fn mixed(o: Operands, operation: impl Fn(f64, f64) -> f64) -> Next {
    o.b().float().or(o.c().float())?;
    finite(o, operation(o.b().widened()?, o.c().widened()?))
}

/// With a positive divisor, Euclid's division is the one that rounds down.
#[inline(always)]
pub(super) fn floored(o: Operands, operation: impl Fn(i64, i64) -> i64) -> Next {
    o.put(Value::int(operation(o.b().int()?, o.c().int().filter(|&divisor| divisor > 0)?)))
}

#[inline(always)]
pub(super) fn small_power(o: Operands, _: &mut Machine) -> Next {
    match (o.b().int(), o.c().int()) {
        (Some(base), Some(exponent)) => o.put(Value::int(base.checked_pow(exponent.try_into().ok()?)?)),
        _ => finite(o, shortcuts::power(o.b().widened()?, o.c().widened()?)),
    }
}

#[inline(always)]
pub(super) fn real(o: Operands, operation: impl Fn(f64, f64) -> f64) -> Next {
    o.put(Value::float(operation(o.b().float()?, o.c().float()?)))
}

#[inline(always)]
pub(super) fn euclidean(o: Operands, operation: impl Fn(u64, u64) -> Option<u64>) -> Next {
    o.put(Value::float(operation(o.b().natural()?, o.c().natural()?)? as i64 as f64))
}

#[inline(always)]
pub(super) fn int32(o: Operands, operation: impl Fn(i32, i32) -> i32) -> Next {
    o.put(Value::int(operation(o.b().int32(), o.c().int32()).into()))
}

#[inline(always)]
pub(super) fn single(o: Operands, operation: impl Fn(f32, f32) -> f32) -> Next {
    o.put(Value::single(operation(o.b().single(), o.c().single())))
}
