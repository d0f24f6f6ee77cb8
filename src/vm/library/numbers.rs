//! Exact integers of any size, mixed with floats that are always finite.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use crate::limits::MAX_INTEGER_BITS;
use crate::vm::{Cause, Fallible, Fault, Heap, Kind, Machine, Operator, Value};

pub fn is_number(value: Value) -> bool {
    matches!(value.kind(), Kind::Int(_) | Kind::BigInt(_) | Kind::Float(_))
}

/// An integer, small or big.
pub fn as_integer(heap: &Heap, value: Value) -> Option<Cow<'_, IBig>> {
    match value.kind() {
        Kind::Int(int) => Some(Cow::Owned(int.into())),
        Kind::BigInt(id) => Some(Cow::Borrowed(heap.integer(id))),
        _ => None,
    }
}

/// An integer, or the nearest one that fits 64 bits. That is as good as an index or a count.
pub fn as_saturated(heap: &Heap, value: Value) -> Option<i64> {
    match value.kind() {
        Kind::Int(int) => Some(int),
        Kind::BigInt(id) => Some(if heap.integer(id).sign() == Sign::Negative { i64::MIN } else { i64::MAX }),
        _ => None,
    }
}

/// The nearest float, which is infinite for a very large integer.
pub fn as_float(heap: &Heap, value: Value) -> Option<f64> {
    match value.kind() {
        Kind::Int(int) => Some(int as f64),
        Kind::Float(float) => Some(float),
        Kind::BigInt(id) => Some(divide(heap.integer(id), &IBig::ONE)),
        _ => None,
    }
}

/// A finite float without its fraction.
pub fn truncate(float: f64) -> IBig {
    if float.abs() < 9e18 {
        return IBig::from(float as i64);
    }
    let (mantissa, exponent) = (float.to_bits() & ((1 << 52) - 1) | 1 << 52, (float.to_bits() >> 52 & 0x7ff) - 1075);
    (IBig::from(mantissa) << exponent as usize) * if float < 0.0 { Sign::Negative } else { Sign::Positive }
}

/// The exact order of two numbers. `None` if one is not a number.
pub fn compare(heap: &Heap, left: Value, right: Value) -> Option<Ordering> {
    match (left.as_float(), right.as_float()) {
        (Some(left), Some(right)) => left.partial_cmp(&right),
        (Some(_), None) => compare(heap, right, left).map(Ordering::reverse),
        (None, Some(float)) => {
            let whole = as_integer(heap, left)?.as_ref().cmp(&truncate(float));
            Some(whole.then(0.0.partial_cmp(&float.fract())?))
        }
        (None, None) => Some(as_integer(heap, left)?.cmp(&as_integer(heap, right)?)),
    }
}

/// The integer that these ASCII digits spell.
pub fn parse_integer(digits: &str) -> Fallible<IBig> {
    let digits = digits.trim_start_matches('0');
    if digits.len() as f64 > MAX_INTEGER_BITS as f64 * std::f64::consts::LOG10_2 + 1.0 {
        return Err(Fault::integer_too_large());
    }
    within_limit(IBig::from_str_radix(digits, 10).unwrap_or_default())
}

pub fn within_limit(integer: IBig) -> Fallible<IBig> {
    if integer.bit_len() > MAX_INTEGER_BITS { Err(Fault::integer_too_large()) } else { Ok(integer) }
}

/// `left operator right` as it would be written, for a report.
pub fn written(machine: &Machine, left: Value, symbol: &str, right: Value) -> String {
    format!("{} {symbol} {}", machine.brief(left), machine.brief(right))
}

pub fn overflow(calculation: &str) -> Box<Fault> {
    Fault::caused(Cause::Overflow, tr!("`{calculation}` is too large for a float", calculation = calculation))
}

pub fn zero_division(calculation: &str) -> Box<Fault> {
    Fault::caused(Cause::ZeroDivision, tr!("`{calculation}` divides by zero", calculation = calculation))
}

pub fn negate(heap: &mut Heap, operand: Value) -> Option<Value> {
    match operand.as_float() {
        Some(float) => Some(Value::float(-float)),
        None => {
            let negated = -as_integer(heap, operand)?.into_owned();
            Some(heap.new_integer(negated))
        }
    }
}

/// The four operations, `//` (which rounds down), `%` (which takes the divisor's sign) and the orderings.
/// `None` for another operator, or if an operand is not a number.
pub fn calculate(machine: &mut Machine, operator: Operator, left: Value, right: Value) -> Fallible<Option<Value>> {
    if operator.is_ordering() {
        return Ok(compare(&machine.heap, left, right).map(|order| Value::bool(operator.holds(order))));
    }
    let divides = matches!(operator, Operator::Divide | Operator::Quotient | Operator::Remainder);
    let is_known = divides || matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
    if !is_known || !is_number(left) || !is_number(right) {
        return Ok(None);
    }
    if divides && (right == Value::int(0) || right.as_float() == Some(0.0)) {
        return Err(zero_division(&written(machine, left, operator.symbol(), right)));
    }
    let float = match (as_integer(&machine.heap, left), as_integer(&machine.heap, right)) {
        (Some(one), Some(other)) => {
            let words = [&one, &other].map(|integer| integer.bit_len() / 64 + 1);
            let work = if divides || operator == Operator::Multiply { words[0].min(words[1]).min(200) } else { 1 };
            let result = if operator == Operator::Divide {
                Err(divide(&one, &other))
            } else {
                Ok(on_integers(operator, &one, &other)?)
            };
            machine.charge(words[0].max(words[1]) * work / 2);
            match result {
                Ok(integer) => return Ok(Some(machine.heap.new_integer(integer))),
                Err(quotient) => quotient,
            }
        }
        _ => match [left, right].map(|operand| as_float(&machine.heap, operand).filter(|float| float.is_finite())) {
            [Some(one), Some(other)] => on_floats(operator, one, other),
            _ => f64::INFINITY,
        },
    };
    if float.is_finite() {
        Ok(Some(Value::float(float)))
    } else {
        Err(overflow(&written(machine, left, operator.symbol(), right)))
    }
}

fn on_integers(operator: Operator, left: &IBig, right: &IBig) -> Fallible<IBig> {
    within_limit(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply if left.bit_len() + right.bit_len() > MAX_INTEGER_BITS + 1 => {
            return Err(Fault::integer_too_large());
        }
        Operator::Multiply => left * right,
        _ => {
            let (quotient, remainder) = left.div_rem(right);
            let is_rounded_up = !remainder.is_zero() && remainder.sign() != right.sign();
            match (operator, is_rounded_up) {
                (Operator::Quotient, true) => quotient - IBig::ONE,
                (Operator::Quotient, false) => quotient,
                (_, true) => remainder + right,
                (_, false) => remainder,
            }
        }
    })
}

fn on_floats(operator: Operator, left: f64, right: f64) -> f64 {
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Quotient => floor_quotient(left, right),
        _ => match left % right {
            remainder if remainder != 0.0 && (remainder < 0.0) != (right < 0.0) => remainder + right,
            remainder => remainder.copysign(right),
        },
    }
}

/// A quotient, rounded down. It is exact as long as floats can tell whole numbers apart.
pub fn floor_quotient(dividend: f64, divisor: f64) -> f64 {
    let quotient = (dividend / divisor).floor();
    if quotient.abs() > (1u64 << 53) as f64 {
        return (dividend - dividend % divisor) / divisor;
    }
    // The division may have rounded up to a whole number. A fused multiplication leaves the sign of the rest exact.
    let rest = (-quotient).mul_add(divisor, dividend);
    if rest != 0.0 && (rest < 0.0) != (divisor < 0.0) { quotient - 1.0 } else { quotient }
}

/// The float nearest to a quotient, however large its terms are. The divisor is not zero.
fn divide(dividend: &IBig, divisor: &IBig) -> f64 {
    let sign = if dividend.sign() == divisor.sign() { 1.0 } else { -1.0 };
    let (dividend, divisor): (UBig, UBig) = (dividend.unsigned_abs(), divisor.unsigned_abs());
    let magnitude = dividend.bit_len() as i64 - divisor.bit_len() as i64;
    if dividend.is_zero() || !(-1100..=1025).contains(&magnitude) {
        return sign * if magnitude > 0 { f64::INFINITY } else { 0.0 };
    }
    // Two or three bits more than a float keeps, and the last also tells whether anything was left over.
    let exponent = magnitude.max(-1021) - 55;
    let (quotient, remainder) = match usize::try_from(exponent) {
        Ok(shift) => dividend.div_rem(divisor << shift),
        Err(_) => (dividend << exponent.unsigned_abs() as usize).div_rem(divisor),
    };
    let bits = u64::try_from(quotient).unwrap_or(u64::MAX) | u64::from(!remainder.is_zero());
    let dropped = if bits >> 55 == 0 { 2 } else { 3 };
    let rounded = (bits + (1 << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped;
    let exponent = (exponent + dropped) as i32;
    sign * rounded as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

/// Writes an integer, small or big.
pub fn write_integer(heap: &Heap, value: Value, out: &mut String) {
    match value.kind() {
        Kind::Int(int) => out.push_str(itoa::Buffer::new().format(int)),
        Kind::BigInt(id) => out.push_str(&heap.integer(id).to_string()),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        /// Scaled by powers of two, small integers make big ones whose quotient the hardware can check.
        #[test]
        fn big_quotients_round_as_floats_do(
            a in -(1i64 << 53)..1 << 53, b in 1..1i64 << 53, up in 0..960usize, down in 0..1900usize,
        ) {
            let (first, second) = (down.min(960) as i32, down.saturating_sub(960) as i32);
            let expected = (a as f64 * 2f64.powi(up as i32 - second)) / (b as f64 * 2f64.powi(first));
            prop_assert_eq!(divide(&(IBig::from(a) << up), &(IBig::from(b) << down)), expected);
        }

        #[test]
        fn float_quotients_are_those_of_the_integers(a in -(1i64 << 62)..1 << 62, b in -2000..2000i64, up in 0..9u32) {
            let (a, b) = ((a >> up) as f64, (b | 1) as f64);
            let exact = on_integers(Operator::Quotient, &truncate(a), &truncate(b)).unwrap();
            if exact.bit_len() <= 53 {
                prop_assert_eq!(truncate(floor_quotient(a, b)), exact);
            }
        }

        #[test]
        fn big_integers_become_the_nearest_float(integer: i128) {
            prop_assert_eq!(divide(&integer.into(), &IBig::ONE), integer as f64);
            prop_assert_eq!(truncate(integer as f64), IBig::from(integer as f64 as i128));
        }
    }
}
