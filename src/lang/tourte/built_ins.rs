//! Tourte's built-in functions, and the natives that its syntax compiles to.

use std::borrow::Cow;

use super::hints;
use super::rules::{check_key, type_error};
use crate::vm::{
    Answer, BuiltIn, Context, Fallible, Fault, Heap, Kind, Native, PrintStyle, PrintTarget, Text, Value, numbers,
    sequences,
};

static PROMPT: PrintStyle = PrintStyle { ending: "", target: PrintTarget::Prompt("EOFError"), ..PrintStyle::LINE };

pub static BUILT_INS: [BuiltIn; 7] = [
    BuiltIn {
        native: Native::new("print", Native::ANY_COUNT, |context, values| context.show(values, &PrintStyle::LINE)),
        usage: "print(a, b, ...)",
        summary: msg!("Shows the values with spaces between them, then starts a new line."),
    },
    BuiltIn {
        native: Native::new("input", 0..=1, |context, prompt| context.show(prompt, &PROMPT)),
        usage: "input(prompt)",
        summary: msg!("Shows the prompt, and gives the line that the user types, as a string."),
    },
    BuiltIn {
        native: Native::new("int", 1..=1, int).with_shortcut(|_, value, _| match value.kind() {
            Kind::Int(_) => Some(value),
            Kind::Float(float) if float.abs() < 9e18 => Some(Value::int(float as i64)),
            _ => None,
        }),
        usage: "int(x)",
        summary: msg!("A number without its fraction, or the integer that a string spells."),
    },
    BuiltIn {
        native: Native::new("float", 1..=1, float),
        usage: "float(x)",
        summary: msg!("A number as a float, or the float that a string spells."),
    },
    BuiltIn {
        native: Native::new("STR", 1..=1, |context, value| context.show(value, &PrintStyle::STRING)),
        usage: "STR(x)",
        summary: msg!("A value as a string."),
    },
    BuiltIn {
        native: Native::new("str", 1..=1, |context, value| context.show(value, &PrintStyle::STRING)),
        usage: "str(x)",
        summary: msg!("A value as a string."),
    },
    BuiltIn {
        native: Native::new("len", 1..=1, |context, arguments| {
            let length = length(&mut context.heap, arguments[0], Value::NOTHING);
            length.ok_or_else(|| wrong_argument(context, "len", arguments[0]))?.into()
        })
        .with_shortcut(length),
        usage: "len(x)",
        summary: msg!("The number of characters in a string, of items in a list or of keys in a dictionary."),
    },
];

/// Takes keys and values in turn.
pub static DICTIONARY: Native = Native::intrinsic(|context, parts| {
    parts.iter().step_by(2).try_for_each(|&key| check_key(context, key).map(drop))?;
    Value::dictionary(context.heap.new_with_pairs(&[], parts)?).into()
});

/// Takes a file's top level, or none if it has already been started.
pub static RUN_FILE: Native = Native::intrinsic(|context, operands| match operands[0] {
    Value::NOTHING => Value::NOTHING.into(),
    file => Ok(context.request(file, &[])),
});

pub static IMPORT_TURTLE: Native = Native::intrinsic(|context, _| {
    context.import_turtle();
    Value::NOTHING.into()
});

fn wrong_argument(context: &Context, name: &str, argument: Value) -> Box<Fault> {
    type_error(context, context.operand_message(name, argument), &[argument])
}

fn length(heap: &mut Heap, value: Value, _: Value) -> Option<Value> {
    let length = match value.kind() {
        Kind::Dictionary(id) => heap.pairs(id).len(),
        _ => sequences::length(heap, value)?,
    };
    Some(Value::int(length as i64))
}

/// A number's text without the spaces around it, or the `_` that may stand between two digits.
fn bare_number(heap: &Heap, value: Value) -> Fallible<Option<Cow<'_, str>>> {
    let Some(text) = value.as_text().map(|text| heap.str(text).trim()) else { return Ok(None) };
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let groups_digits = |(at, _): (usize, &str)| is_digit(at.wrapping_sub(1)) && is_digit(at + 1);
    if !text.contains('_') || !text.match_indices('_').all(groups_digits) {
        return Ok(Some(text.into()));
    }
    let mut bare = heap.string(text.len())?;
    bare.extend(text.split('_'));
    Ok(Some(bare.into()))
}

fn int(context: &mut Context, arguments: &[Value]) -> Answer {
    let value = arguments[0];
    context.charge(value.as_text().map_or(0, Text::byte_length));
    let integer = match (value.kind(), bare_number(&context.heap, value)?) {
        (Kind::Int(_) | Kind::BigInt(_), _) => return value.into(),
        (Kind::Float(float), _) => numbers::truncate(float),
        (_, Some(text)) => {
            let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                let is_float = text.parse().is_ok_and(f64::is_finite);
                let fault =
                    Fault::new("ValueError", tr!("{value} is not a whole number", value = context.brief(value)));
                return Err(fault.advise(is_float.then(hints::through_float)));
            }
            let magnitude = numbers::parse_integer(digits)?;
            if text.starts_with('-') { -magnitude } else { magnitude }
        }
        _ => return Err(wrong_argument(context, "int", value)),
    };
    context.heap.new_integer(integer).into()
}

fn float(context: &mut Context, arguments: &[Value]) -> Answer {
    let value = arguments[0];
    context.charge(value.as_text().map_or(0, Text::byte_length));
    let float = match bare_number(&context.heap, value)? {
        // `inf` and `nan` have no digit.
        Some(text) => text.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit())).ok_or_else(|| {
            let has_comma = text.len() < 400 && text.replacen(',', ".", 1).parse().is_ok_and(f64::is_finite);
            Fault::new("ValueError", tr!("{value} is not a number", value = context.brief(value)))
                .hint(has_comma.then(|| tr!("decimals follow a point, not a comma")))
        })?,
        None => numbers::as_float(&context.heap, value).ok_or_else(|| wrong_argument(context, "float", value))?,
    };
    if f64::is_finite(float) { Value::float(float).into() } else { Err(numbers::overflow(&context.brief(value))) }
}
