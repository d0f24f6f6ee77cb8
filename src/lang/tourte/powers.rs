//! Tourte's powers and roots.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::rules::mismatch;
use crate::limits::MAX_INTEGER_BITS;
use crate::vm::{Fallible, Fault, Machine, Native, Value, numbers};

pub static ROOT: Native = Native::intrinsic(|context, operands| root(context, operands[0], operands[1])?.into());

fn not_real(calculation: &str) -> Box<Fault> {
    Fault::new("ValueError", tr!("`{calculation}` is not a real number", calculation = calculation))
}

/// Both operands as floats, which may be infinite.
fn floats(machine: &Machine, left: Value, symbol: &str, right: Value) -> Fallible<(f64, f64)> {
    let both = numbers::as_float(&machine.heap, left).zip(numbers::as_float(&machine.heap, right));
    both.ok_or_else(|| mismatch(machine, left, symbol, right))
}

pub fn power(machine: &mut Machine, base: Value, exponent: Value) -> Fallible<Value> {
    if let (Some(base), Some(exponent)) = (base.as_int(), exponent.as_int())
        && let Some(small) = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent))
    {
        return Ok(Value::int(small));
    }
    if let (Some(base), Some(exponent)) =
        (numbers::as_integer(&machine.heap, base), numbers::as_integer(&machine.heap, exponent))
        && exponent.sign() == Sign::Positive
    {
        let result = integer_power(&base, &exponent)?;
        machine.charge(result.bit_len());
        return Ok(machine.heap.new_integer(result));
    }
    let (x, y) = floats(machine, base, "**", exponent)?;
    let result = crate::vm::power(x, y);
    if result.is_finite() && x.is_finite() && y.is_finite() {
        return Ok(Value::float(result));
    }
    let calculation = numbers::written(machine, base, "**", exponent);
    Err(match result {
        _ if x == 0.0 && y < 0.0 => numbers::zero_division(&calculation),
        _ if result.is_nan() => not_real(&calculation),
        _ => numbers::overflow(&calculation),
    })
}

fn integer_power(base: &IBig, exponent: &IBig) -> Fallible<IBig> {
    let magnitude = base.unsigned_abs();
    if magnitude <= UBig::ONE {
        // Only whether the exponent is zero, odd or even matters.
        return Ok(base.pow(if exponent.is_zero() { 0 } else { 2 - usize::from(exponent.bit(0)) }));
    }
    let fits = |&exponent: &usize| log2(&magnitude) * exponent as f64 <= MAX_INTEGER_BITS as f64 + 1.0;
    numbers::within_limit(base.pow(usize::try_from(exponent).ok().filter(fits).ok_or_else(Fault::integer_too_large)?))
}

fn log2(integer: &UBig) -> f64 {
    let shift = integer.bit_len().saturating_sub(64);
    (integer >> shift).to_f64().value().log2() + shift as f64
}

fn root(machine: &mut Machine, radicand: Value, degree: Value) -> Fallible<Value> {
    let (x, n) = floats(machine, radicand, "///", degree)?;
    let is_odd = match numbers::as_integer(&machine.heap, degree) {
        Some(whole) => whole.bit(0),
        None => n.abs() % 2.0 == 1.0,
    };
    let calculation = |machine: &Machine| numbers::written(machine, radicand, "///", degree);
    if n == 0.0 || x < 0.0 && !is_odd {
        return Err(not_real(&calculation(machine)));
    }
    if x == 0.0 && n < 0.0 {
        return Err(numbers::zero_division(&calculation(machine)));
    }
    let whole = match numbers::as_integer(&machine.heap, radicand) {
        Some(integer) => Some(integer.as_ref().unsigned_abs()),
        None => (x.fract() == 0.0).then(|| numbers::truncate(x).unsigned_abs()),
    };
    let near = match &whole {
        Some(whole) if x.is_infinite() => (log2(whole) / n).exp2(),
        _ if n == 2.0 => x.abs().sqrt(),
        _ => x.abs().powf(1.0 / n),
    };
    let exact = whole.filter(|_| near.is_finite()).and_then(|whole| whole_root(&whole, n, near));
    // A fraction can have a whole root too: 0.001 /// -3.
    let exact =
        exact.or(Some(near.round()).filter(|rounded| rounded.powf(n) == x.abs() && (rounded - near).abs() < 1e-9));
    let result = exact.unwrap_or(near) * if x < 0.0 { -1.0 } else { 1.0 };
    if result.is_finite() { Ok(Value::float(result)) } else { Err(numbers::overflow(&calculation(machine))) }
}

/// The root, if it is a whole number. `near` is within rounding of it.
fn whole_root(radicand: &UBig, degree: f64, near: f64) -> Option<f64> {
    if degree.fract() != 0.0 || degree < 1.0 || degree > radicand.bit_len() as f64 {
        return None;
    }
    let candidate = if near < 1e12 { UBig::from(near.round() as u64) } else { radicand.nth_root(degree as usize) };
    let is_close = (candidate.to_f64().value() - near).abs() <= near * 1e-9;
    (is_close && candidate.pow(degree as usize) == *radicand).then(|| candidate.to_f64().value())
}
