//! A script's values as the pen takes them, and the pen's faults as a script's.

use crate::pen::{PenFault, color};
use crate::vm::front::{Hint, TokenKind, TokenView};
use crate::vm::{Cause, Fallible, Fault, Kind, Machine, Value, numbers};

/// Longer than the name of any colour.
const MAX_WORD_BYTES: usize = 64;

/// By how much a sum of single-precision fractions may miss 0 or 1.
const SINGLE_NOISE: f64 = 1e-4;

impl From<PenFault> for Box<Fault> {
    #[cold]
    fn from(fault: PenFault) -> Self {
        let cause =
            if matches!(fault, PenFault::FillInsideFill | PenFault::NoFill) { Cause::Order } else { Cause::Value };
        let hint = match fault {
            PenFault::FillInsideFill => Some(tr!("`end_fill()` ends the first one")),
            PenFault::NoFill => Some(tr!("`begin_fill()` starts one")),
            _ => None,
        };
        Fault::caused(cause, fault.message()).hint(hint).advise(fault.rescaled_channels().map(rescaling))
    }
}

/// The call is rewritten only if its channels are plain numbers.
fn rescaling(channels: String) -> Hint {
    Hint::new(tr!("divide each by 255: `{channels}`", channels = channels), move |call| {
        let opening = call.onwards().find_map(|token| token.only("("))?;
        let inside: Vec<TokenView> = opening.next().onwards().take(6).collect();
        let is_plain =
            inside.iter().step_by(2).all(|token| token.kind() == TokenKind::Number) && inside.get(5)?.word() == ")";
        inside[0].replace_to(inside[4], &channels).filter(|_| is_plain)
    })
}

/// The first `COUNT` arguments, which are there.
#[inline(always)]
pub fn numbers<const COUNT: usize>(machine: &Machine, arguments: &[Value]) -> Fallible<[f64; COUNT]> {
    let mut numbers = [0.0; COUNT];
    for (number, &argument) in numbers.iter_mut().zip(&arguments[..COUNT]) {
        *number = match argument.kind() {
            Kind::Float(float) if float.is_finite() => float,
            Kind::Int(int) => int as f64,
            _ => other_number(machine, argument)?,
        };
    }
    Ok(numbers)
}

fn other_number(machine: &Machine, value: Value) -> Fallible<f64> {
    let number = if let Kind::Single(single) = value.kind() {
        Some(single.into())
    } else {
        numbers::as_float(&machine.heap, value)
    };
    match number {
        Some(number) if number.is_finite() => Ok(number),
        Some(_) => Err(Fault::caused(
            Cause::Value,
            tr!("the turtle needs a finite number, not {value}", value = machine.brief(value)),
        )),
        None => {
            Err(wrong_type(machine, tr!("a number is needed here, not {value}", value = machine.brief(value)), value))
        }
    }
}

fn wrong_type(machine: &Machine, message: String, value: Value) -> Box<Fault> {
    machine.rules.explain_wrong_type(machine, Fault::caused(Cause::Call, message), &[value])
}

/// Numbers that go from 0 to 1. Single precision rounds more coarsely than the pen forgives.
pub fn fractions<const COUNT: usize>(machine: &Machine, arguments: &[Value]) -> Fallible<[f64; COUNT]> {
    let mut fractions = numbers(machine, arguments)?;
    for (fraction, argument) in fractions.iter_mut().zip(arguments) {
        if matches!(argument.kind(), Kind::Single(_)) && (-SINGLE_NOISE..1.0 + SINGLE_NOISE).contains(fraction) {
            *fraction = fraction.clamp(0.0, 1.0);
        }
    }
    Ok(fractions)
}

/// A string, cut short if it is too long to mean anything.
pub fn word(machine: &Machine, value: Value) -> Fallible<&str> {
    let not_text =
        || wrong_type(machine, tr!("a string is needed here, not {value}", value = machine.brief(value)), value);
    let text = machine.heap.str(value.as_text().ok_or_else(not_text)?);
    Ok(&text[..text.floor_char_boundary(MAX_WORD_BYTES)])
}

pub fn channels(machine: &Machine, arguments: &[Value]) -> Fallible<[f64; 3]> {
    match *arguments {
        [_, _, _] => fractions(machine, arguments),
        [name] if name.as_text().is_some() => {
            let text = word(machine, name)?;
            color::from_text(text).ok_or_else(|| {
                let hint = Hint::closest(text, color::names()).unwrap_or_else(|| {
                    tr!("a colour is a name such as \"orange\", or a code such as \"#ff8800\"").into()
                });
                Fault::caused(Cause::Value, tr!("{value} is not a colour", value = machine.brief(name))).advise(hint)
            })
        }
        _ => Err(machine.rules.explain_wrong_type(machine, Fault::caused(Cause::Call, color_message()), arguments)),
    }
}

pub fn color_message() -> String {
    tr!("a colour is one string, or three numbers: red, green and blue")
}
