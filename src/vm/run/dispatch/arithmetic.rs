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

/// With a positive divisor, Euclid's division is the one that rounds down. A power of two needs no division.
#[inline(always)]
pub(super) fn floored(o: Operands, part: impl Fn([i64; 2]) -> i64) -> Next {
    let (dividend, divisor) = (o.b().int()?, o.c().int().filter(|&divisor| divisor > 0)?);
    o.put(Value::int(if divisor & (divisor - 1) == 0 {
        part([dividend >> divisor.trailing_zeros(), dividend & (divisor - 1)])
    } else {
        part([dividend.div_euclid(divisor), dividend.rem_euclid(divisor)])
    }))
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

/// As [`euclidean`], without the two conversions and the division that its result has to wait for.
#[inline(always)]
pub(super) fn small_euclidean(o: Operands, part: impl Fn([f64; 2]) -> f64) -> Next {
    o.put(Value::float(part(divide_small(o.b().float()?, o.c().float()?)?)))
}

/// The quotient and the remainder of whole numbers that are small enough for every product here to be exact.
#[inline(always)]
fn divide_small(dividend: f64, divisor: f64) -> Option<[f64; 2]> {
    const LIMIT: f64 = (1u64 << 48) as f64;
    // From this number on, a sum is rounded to a whole one.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let is_whole_from = |least: f64, number: f64| (least..LIMIT).contains(&number) && number + WHOLE - WHOLE == number;
    if !is_whole_from(0.0, dividend) || !is_whole_from(1.0, divisor) {
        return None;
    }
    // The inverse is a hair too large, so that a multiple is never rounded down to the one before.
    let shifted = dividend * ((1.0 + 4.0 * f64::EPSILON) / divisor) + (WHOLE - 0.5);
    if shifted < WHOLE {
        std::hint::cold_path();
        return Some([0.0, dividend.abs()]);
    }
    let quotient = shifted - WHOLE;
    Some([quotient, dividend - quotient * divisor])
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn small_doubles_divide_as_integers_do(bits: [u32; 2], shifts in [0..32u32, 0..32u32], scale in 0..17u32, near in 0..3u64) {
            let divisor = u64::from(bits[1] >> shifts[1]) + 1;
            let dividend = u64::from(bits[0] >> shifts[0]) << scale;
            // Around a multiple, where the estimate is nearest to being wrong.
            for dividend in [dividend, (dividend - dividend % divisor + near).saturating_sub(1)] {
                let expected = [dividend / divisor, dividend % divisor].map(|part| (part as f64).to_bits());
                let parts = divide_small(dividend as f64, divisor as f64).map(|parts| parts.map(f64::to_bits));
                prop_assert_eq!(parts, Some(expected));
            }
        }
    }

    #[test]
    fn other_doubles_are_left_to_the_rules() {
        for other in [-1.0, 2.5, 1e-300, 1e15, f64::INFINITY, f64::NAN] {
            assert_eq!((divide_small(other, 2.0), divide_small(10.0, other)), (None, None), "{other}");
        }
        assert_eq!(divide_small(-0.0, 2.0).map(|parts| parts.map(f64::to_bits)), Some([0, 0]));
        assert_eq!((divide_small(1.0, 0.0), divide_small(0.0, 0.0)), (None, None));
    }
}
