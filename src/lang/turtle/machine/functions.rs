//! What each function and operator gives.

use super::Machine;
use super::faults::Fault;
use crate::lang::turtle::syntax::tree::{Function, Operator, Reading};
use crate::pen::{ROUNDING_NOISE, clamp_noise, finite, noise, sine_and_cosine, square_root, tangent};

impl Function {
    #[inline]
    pub(super) fn apply(self, value: f64) -> Result<f64, Fault> {
        let within_one = || clamp_noise(finite(value)?, -1.0, 1.0).ok_or(Fault::Domain(self, value));
        Ok(match self {
            Self::Negate => -value,
            Self::Not => f64::from(value == 0.0),
            Self::Sin => sine_and_cosine(value).0,
            Self::Cos => sine_and_cosine(value).1,
            Self::Tan => tangent(value)?,
            Self::Sqrt => square_root(value)?,
            Self::Abs => value.abs(),
            Self::Floor => value.floor(),
            Self::Ceil => value.ceil(),
            // MinGW's own gives 1 for the number just under a half.
            Self::Round => libm::round(value),
            Self::Exp => libm::exp(value),
            Self::Log if value <= 0.0 => return Err(Fault::Domain(self, value)),
            Self::Log => libm::log(value),
            Self::Asin => degrees(libm::asin(within_one()?)),
            Self::Acos => degrees(libm::acos(within_one()?)),
            Self::Atan => degrees(libm::atan(value)),
        })
    }
}

impl Machine {
    #[inline]
    pub(super) fn operate(&mut self, operator: Operator, left: f64, right: f64) -> Result<f64, Fault> {
        Ok(match operator {
            Operator::Divide | Operator::Remainder if right == 0.0 => return Err(Fault::DivisionByZero),
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => remainder(left, right),
            Operator::Power => power(left, right)?,
            Operator::Less => f64::from(left < right),
            Operator::AtMost => f64::from(left <= right),
            Operator::Greater => f64::from(left > right),
            Operator::AtLeast => f64::from(left >= right),
            Operator::Equal => f64::from(left == right),
            Operator::Different => f64::from(left != right),
            Operator::Random => self.generator.between(left, right)?,
            // `f64::min` would hide a value that is no number.
            Operator::Min | Operator::Max if left.is_nan() || right.is_nan() => f64::NAN,
            Operator::Min => left.min(right),
            Operator::Max => left.max(right),
            Operator::Noise => noise(self.seed, left, right),
            Operator::Towards => self.turtle.pose.towards(left, right),
            Operator::Distance => self.turtle.pose.distance(left, right),
        })
    }

    pub(super) fn reading(&self, reading: Reading) -> f64 {
        match reading {
            Reading::X => self.turtle.pose.position.x,
            Reading::Y => self.turtle.pose.position.y,
            Reading::Direction => self.turtle.pose.direction(),
        }
    }
}

#[inline(always)]
pub fn power(base: f64, exponent: f64) -> Result<f64, Fault> {
    // One multiplication is the correctly rounded square, which is what `powf` aims at.
    let result = if exponent == 2.0 { base * base } else { base.powf(exponent) };
    if result.is_finite() {
        return Ok(result);
    }
    let mended = if exponent == 2.0 { None } else { power_without_noise(base, exponent) };
    mended.ok_or(Fault::Power(base, exponent))
}

/// A power that is outside its domain only by rounding noise, in its exponent or else in its base.
#[cold]
fn power_without_noise(base: f64, exponent: f64) -> Option<f64> {
    let result = match clamp_noise(exponent, exponent.round(), exponent.round()) {
        Some(whole) if base <= 0.0 => base.powf(whole),
        _ => clamp_noise(base, 0.0, f64::MAX)?.powf(exponent),
    };
    result.is_finite().then_some(result)
}

/// With the sign of the divisor.
fn remainder(dividend: f64, divisor: f64) -> f64 {
    let (whole_dividend, whole_divisor) = (dividend as i32, divisor as i32);
    // Much quicker than `%` of floats, and the usual case.
    if divisor > 0.0 && f64::from(whole_dividend) == dividend && f64::from(whole_divisor) == divisor {
        return whole_dividend.rem_euclid(whole_divisor).into();
    }
    let rest = dividend % divisor;
    if rest != 0.0 && (rest < 0.0) != (divisor < 0.0) { rest + divisor } else { rest }
}

/// An angle within a rounding of a whole number of degrees is that number, so that `asin(0.5)` is 30.
fn degrees(radians: f64) -> f64 {
    let (angle, whole) = (radians.to_degrees(), radians.to_degrees().round());
    if (angle - whole).abs() <= 2.0 * f64::EPSILON * whole.abs() { whole } else { angle }
}

#[inline(always)]
pub fn turns_of_range([first, last, step]: [f64; 3]) -> Result<u64, Fault> {
    if finite(step)? == 0.0 {
        return Err(Fault::ZeroStep);
    }
    let later_turns = finite(last - first)? / step + ROUNDING_NOISE;
    Ok(if later_turns < 0.0 { 0 } else { (later_turns as u64).saturating_add(1) })
}
