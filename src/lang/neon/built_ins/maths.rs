//! The built-ins for numbers.

use rand_pcg::rand_core::Rng;

use super::{Entry, NUMBER, STRING, number, strings, wrong};
use crate::lang::neon::exceptions::incorrect_type;
use crate::vm::{Answer, Context, Kind, Value, numbers};

macro_rules! real {
    ($usage:literal, $function:expr, $summary:expr) => {
        Entry::new($usage, (&[NUMBER], NUMBER), $summary, |context, arguments| {
            Value::float($function(number(context, arguments[0])?)).into()
        })
        .with_shortcut(|_, argument, _| argument.as_float().map(|number| Value::float($function(number))))
    };
}

pub static ENTRIES: &[Entry] = &[
    real!("abs(x)", f64::abs, msg!("A number without its sign.")),
    real!("ceil(x)", f64::ceil, msg!("A number, rounded up.")),
    real!("floor(x)", f64::floor, msg!("A number, rounded down.")),
    real!("sqrt(x)", f64::sqrt, msg!("The square root of a number.")),
    real!("exp(x)", f64::exp, msg!("The exponential of a number.")),
    real!("ln(x)", f64::ln, msg!("The natural logarithm of a number.")),
    real!("log(x)", f64::log10, msg!("The logarithm of a number, in base 10.")),
    real!("log2(x)", f64::log2, msg!("The logarithm of a number, in base 2.")),
    real!("sin(angle)", f64::sin, msg!("The sine of an angle in radians.")),
    real!("cos(angle)", f64::cos, msg!("The cosine of an angle in radians.")),
    real!("tan(angle)", f64::tan, msg!("The tangent of an angle in radians.")),
    real!("deg(angle)", f64::to_degrees, msg!("An angle in radians, turned into degrees.")),
    real!("rad(angle)", f64::to_radians, msg!("An angle in degrees, turned into radians.")),
    Entry::new(
        "int(x)",
        (&["Number or String"], NUMBER),
        msg!("A number without its fraction, or the integer that a string spells."),
        int,
    )
    .with_shortcut(|_, argument, _| argument.as_float().map(|number| Value::float(number.trunc() + 0.0))),
    Entry::new("round(x, digits)", (&[NUMBER, NUMBER], NUMBER), msg!("A number, rounded to so many decimals."), round),
    Entry::new(
        "randint(low, high)",
        (&[NUMBER, NUMBER], NUMBER),
        msg!("A whole number drawn at random, from low up to high, which is left out."),
        randint,
    ),
    Entry::new("bin(n)", (&[NUMBER], STRING), msg!("A whole number, written in binary."), |context, arguments| {
        in_radix(context, arguments[0], 2)
    }),
    Entry::new("hex(n)", (&[NUMBER], STRING), msg!("A whole number, written in hexadecimal."), |context, arguments| {
        in_radix(context, arguments[0], 16)
    }),
];

fn int(context: &mut Context, arguments: &[Value]) -> Answer {
    let number = match arguments[0].kind() {
        Kind::Text(_) => strings::read_number(context, arguments[0])?,
        _ => number(context, arguments[0])?,
    };
    Value::float(number.trunc() + 0.0).into()
}

fn round(context: &mut Context, arguments: &[Value]) -> Answer {
    let (value, digits) = (number(context, arguments[0])?, number(context, arguments[1])?.trunc());
    let scale = 10f64.powf(digits.abs());
    let rounded = match digits < 0.0 {
        _ if !value.is_finite() => value,
        true if scale.is_finite() => libm::round(value / scale) * scale,
        true => 0.0,
        // From 2^53 up, it has no digits left to drop.
        false if (value * scale).abs() < 9e15 => libm::round(value * scale) / scale,
        false => value,
    };
    Value::float(rounded).into()
}

fn randint(context: &mut Context, arguments: &[Value]) -> Answer {
    let (low, high) = (number(context, arguments[0])?, number(context, arguments[1])?);
    if low.fract() != 0.0 || high.fract() != 0.0 || low >= high {
        let [low, high] = [arguments[0], arguments[1]].map(|bound| context.brief(bound));
        let message =
            tr!("the bounds must be whole and the first the smaller, unlike {low} and {high}", low = low, high = high);
        return Err(incorrect_type(message));
    }
    let bits = context.generator().next_u64();
    let drawn = if high - low < 9e15 {
        low + ((u128::from(bits) * (high - low) as u128) >> 64) as f64
    } else {
        let share = (bits >> 11) as f64 / (1u64 << 53) as f64;
        (low * (1.0 - share) + high * share).floor().clamp(low, high.next_down().floor())
    };
    Value::float(drawn).into()
}

fn in_radix(context: &mut Context, value: Value, radix: u32) -> Answer {
    let finite = value.as_float().filter(|number| number.is_finite()).ok_or_else(|| wrong(context, NUMBER, value))?;
    context.heap.new_text(numbers::truncate(finite).in_radix(radix as _).to_string()).into()
}
