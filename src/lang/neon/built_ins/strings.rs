//! The built-ins for strings.

use super::{ANY, Entry, LIST, MORE, NUMBER, STRING, count, number, position, string, text};
use crate::lang::neon::exceptions::out_of_range;
use crate::lang::neon::{operators, rules, vocabulary};
use crate::vm::front::decimal_length;
use crate::vm::{Answer, Cause, Context, Fallible, Fault, Machine, Text, Value};

pub static ENTRIES: &[Entry] = &[
    Entry::new("str(value)", (&[ANY], STRING), msg!("A value as a string."), |context, value| {
        context.show(value, &rules::STRING)
    }),
    Entry::new(
        "nbr(text)",
        (&[STRING], NUMBER),
        msg!("The number that a string starts with."),
        |context, arguments| Value::float(read_number(context, arguments[0])?).into(),
    ),
    Entry::new(
        "sub(text, start, end)",
        (&[STRING, NUMBER, NUMBER], STRING),
        msg!("The characters from start up to end, which is left out."),
        sub,
    ),
    Entry::new(
        "replace(text, old, new)",
        (&[STRING, STRING, STRING], STRING),
        msg!("A string with each occurrence of one part replaced by another."),
        replace,
    ),
    Entry::new("list(text)", (&[STRING], LIST), msg!("The characters of a string, as a list."), list),
    Entry::new("chr(code)", (&[NUMBER], STRING), msg!("The character that has this Unicode code point."), chr)
        .with_shortcut(|heap, code, _| {
            char::from_u32(code.as_float().filter(|&code| code >= 1.0)? as u32)
                .map(|character| heap.char_text(character))
        }),
    Entry::new(
        "ord(text)",
        (&[STRING], NUMBER),
        msg!("The Unicode code point of a string's first character."),
        |context, arguments| code_point(string(context, arguments[0])?).into(),
    )
    .with_shortcut(|heap, text, _| Some(code_point(heap.str(text.as_text()?)))),
    Entry::new(
        "format(pattern, ...)",
        (&[STRING, MORE], STRING),
        msg!("The pattern, with the next value in place of each `<>`."),
        format,
    ),
];

fn code_point(text: &str) -> Value {
    count(text.chars().next().map_or(0, |first| first as usize))
}

pub fn read_number(machine: &mut Machine, value: Value) -> Fallible<f64> {
    machine.charge(text(machine, value)?.byte_length() / 4);
    let signed = string(machine, value)?.trim_start();
    let text = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let in_radix = |prefix: &str, radix| {
        let digits = text.get(2..).filter(|_| text[..2].eq_ignore_ascii_case(prefix))?;
        let digits = &digits[..digits.find(|digit: char| !digit.is_digit(radix)).unwrap_or(digits.len())];
        vocabulary::in_radix(digits, radix).filter(|_| !digits.is_empty())
    };
    let named = [("Infinity", f64::INFINITY), ("NaN", f64::NAN)].into_iter().find(|(name, _)| text.starts_with(name));
    let magnitude =
        in_radix("0x", 16).or_else(|| in_radix("0b", 2)).or_else(|| text[..decimal_length(text)].parse().ok());
    match magnitude.or(named.map(|(_, number)| number)) {
        Some(magnitude) => Ok(if signed.starts_with('-') { -magnitude } else { magnitude }),
        None => Err(Fault::new("UnknownError", tr!("{value} is not a number", value = machine.brief(value)))),
    }
}

fn sub(context: &mut Context, arguments: &[Value]) -> Answer {
    let whole = text(context, arguments[0])?;
    number(context, arguments[1])?;
    let length = context.heap.text_length(whole);
    let end = position(context, arguments[2], length + 1, length)?;
    let start = position(context, arguments[1], length + 1, length)?;
    if start > end {
        return Err(out_of_range(tr!("the start, {start}, comes after the end, {end}", start = start, end = end)));
    }
    context.heap.substring(whole, start..end)?.into()
}

fn replace(context: &mut Context, arguments: &[Value]) -> Answer {
    let [whole, old, new] = [0, 1, 2].map(|index| text(context, arguments[index]));
    operators::replace(context, whole?, old?, new?)?.into()
}

fn list(context: &mut Context, arguments: &[Value]) -> Answer {
    let whole = text(context, arguments[0])?;
    let heap = &mut context.heap;
    let length = heap.text_length(whole);
    // A character beyond ASCII takes a string of its own.
    heap.check_room(length * size_of::<Value>() + (whole.byte_length() - length).min(length) * 48)?;
    let (mut items, mut offset) = (heap.vector(length)?, 0);
    while let Some(character) = heap.str(whole)[offset..].chars().next() {
        items.push(heap.char_text(character));
        offset += character.len_utf8();
    }
    heap.new_list(items).into()
}

fn chr(context: &mut Context, arguments: &[Value]) -> Answer {
    let code = number(context, arguments[0])?.trunc();
    match char::from_u32(code as u32).filter(|_| code >= 0.0) {
        Some('\0') => Value::from(Text::EMPTY).into(),
        Some(character) => context.heap.char_text(character).into(),
        None => Err(out_of_range(tr!("no character has the code {value}", value = context.brief(arguments[0])))),
    }
}

pub fn format(context: &mut Context, arguments: &[Value]) -> Answer {
    let (pattern, values) = (string(context, arguments[0])?, &arguments[1..]);
    let holes = pattern.matches("<>").count();
    if holes != values.len() {
        let message = trn!(
            "the pattern takes {n} value, not {given}",
            "the pattern takes {n} values, not {given}",
            holes,
            given = values.len()
        );
        return Err(Fault::caused(Cause::Call, message));
    }
    context.heap.check_room(pattern.len())?;
    let pieces: Vec<String> = pattern.split("<>").map(str::to_owned).collect();
    let mut parts = Vec::new();
    for (index, piece) in pieces.into_iter().enumerate() {
        parts.push(context.heap.new_text(piece));
        parts.extend(values.get(index));
    }
    context.show(&parts, &rules::STRING)
}

/// Occurrences that may overlap, by the method of Knuth, Morris and Pratt, which never goes back in the text.
pub fn occurrences(machine: &mut Machine, whole: Text, part: Text) -> Fallible<usize> {
    machine.charge(whole.byte_length());
    let (whole, part) = (machine.heap.str(whole).as_bytes(), machine.heap.str(part).as_bytes());
    if part.is_empty() || part.len() > whole.len() {
        return Ok(0);
    }
    machine.heap.check_room(part.len() * size_of::<u32>())?;
    // For each start of `part`, the longest shorter start that also ends it.
    let mut borders = vec![0u32; part.len() + 1];
    let extend = |borders: &[u32], mut matched: usize, byte: u8| {
        while matched > 0 && part.get(matched) != Some(&byte) {
            matched = borders[matched] as usize;
        }
        matched + usize::from(part[matched] == byte)
    };
    for length in 1..part.len() {
        borders[length + 1] = extend(&borders, borders[length] as usize, part[length]) as u32;
    }
    let mut matched = 0;
    let ends_one = |&&byte: &&u8| {
        matched = extend(&borders, matched, byte);
        matched == part.len()
    };
    Ok(whole.iter().filter(ends_one).count())
}
