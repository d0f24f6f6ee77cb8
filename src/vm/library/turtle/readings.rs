//! The functions that give a number, and change no turtle.

use dashu_int::ops::Abs;

use super::arguments::numbers;
use crate::pen::{self, RandomNumbers, finite, sine_and_cosine, square_root, tangent};
use crate::vm::front::Numbers;
use crate::vm::{Answer, Context, Kind, Value, numbers as exact};

/// What a sine or the like costs, in steps.
const CALCULATION_STEPS: usize = 8;

/// A float of the language's own.
fn real(context: &mut Context, number: f64) -> Answer {
    context.charge(CALCULATION_STEPS);
    // Adding zero turns -0 into 0.
    let number = finite(number)? + 0.0;
    if context.conventions.numbers == Numbers::Single { Value::single(number as f32) } else { Value::float(number) }
        .into()
}

pub fn xcor(context: &mut Context, _: &[Value]) -> Answer {
    real(context, context.pose().position.x)
}

pub fn ycor(context: &mut Context, _: &[Value]) -> Answer {
    real(context, context.pose().position.y)
}

pub fn direction(context: &mut Context, _: &[Value]) -> Answer {
    bearing(context, context.pose().direction())
}

pub fn towards(context: &mut Context, arguments: &[Value]) -> Answer {
    let [x, y] = numbers(context, arguments)?;
    bearing(context, context.pose().towards(x, y))
}

/// It must stay below 360 in single precision too.
fn bearing(context: &mut Context, degrees: f64) -> Answer {
    let rounds_up = context.conventions.numbers == Numbers::Single && degrees as f32 == 360.0;
    real(context, if rounds_up { 0.0 } else { degrees })
}

pub fn distance(context: &mut Context, arguments: &[Value]) -> Answer {
    let [x, y] = numbers(context, arguments)?;
    real(context, context.pose().distance(x, y))
}

pub fn noise(context: &mut Context, arguments: &[Value]) -> Answer {
    let [x, y] = numbers(context, arguments)?;
    real(context, pen::noise(context.host.seed(), x, y))
}

pub fn random(context: &mut Context, arguments: &[Value]) -> Answer {
    let [low, high] = numbers(context, arguments)?;
    context.heap.was_changed = true;
    let generator = context.machine.turtles.generator.get_or_insert_with(|| RandomNumbers::new(context.host.seed()));
    let drawn = generator.between(low, high)?;
    real(context, drawn)
}

pub fn sin(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    real(context, sine_and_cosine(angle).0)
}

pub fn cos(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    real(context, sine_and_cosine(angle).1)
}

pub fn tan(context: &mut Context, arguments: &[Value]) -> Answer {
    let [angle] = numbers(context, arguments)?;
    real(context, tangent(angle)?)
}

pub fn sqrt(context: &mut Context, arguments: &[Value]) -> Answer {
    let [number] = numbers(context, arguments)?;
    real(context, square_root(number)?)
}

/// Where integers are exact it gives one, which can serve as an index.
pub fn floor(context: &mut Context, arguments: &[Value]) -> Answer {
    if matches!(arguments[0].kind(), Kind::Int(_) | Kind::BigInt(_)) {
        return arguments[0].into();
    }
    let [number] = numbers(context, arguments)?;
    match context.conventions.numbers {
        Numbers::Exact => context.heap.new_integer(exact::truncate(number.floor())).into(),
        _ => real(context, number.floor()),
    }
}

pub fn abs(context: &mut Context, arguments: &[Value]) -> Answer {
    if let Some(integer) = exact::as_integer(&context.heap, arguments[0]) {
        let size = integer.into_owned().abs();
        return context.heap.new_integer(size).into();
    }
    let [number] = numbers(context, arguments)?;
    real(context, number.abs())
}
