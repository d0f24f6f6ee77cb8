//! The few operations that C--'s typed instructions leave over, and how its values look.

use std::fmt::Write;

use super::literals::ESCAPES;
use super::vocabulary::LEXICON;
use crate::lang::fault_kinds::USUAL_KINDS;
use crate::vm::front::Numbers;
use crate::vm::{
    Answer, Context, Conventions, Decimal, Fallible, Fault, Kind, Machine, Operator, PrintStyle, Rules, Scoping, Text,
    Value, sequences,
};

pub struct CmmRules;

static CONVENTIONS: Conventions = Conventions {
    blank: Value::UNSET,
    scoping: Scoping::Checked,
    lexicon: &LEXICON,
    numbers: Numbers::Single,
    printing: &PrintStyle::LINE,
    kinds: USUAL_KINDS,
};

/// A value that the compiler knows to be an int or a char. Comparing strings gives an int with a truth value's tag.
pub fn int(value: Value) -> i32 {
    match value.kind() {
        Kind::Int(int) => int as i32,
        Kind::Char(character) => character as i32,
        other => (other == Kind::Bool(true)).into(),
    }
}

/// A value that the compiler knows to be a string.
pub fn text(value: Value) -> Text {
    value.as_text().expect("the types were checked")
}

pub fn out_of_range(machine: &Machine, index: Value, length: usize) -> Box<Fault> {
    Fault::new("IndexError", machine.out_of_range_message(Value::int(int(index).into()), length))
}

impl Rules for CmmRules {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    /// Only strings come here, and ints with a divisor of zero.
    fn binary(&self, context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer {
        if operator == Operator::Add {
            return context.heap.join_texts(text(left), text(right))?.into();
        }
        match sequences::compare_texts(context, left, right) {
            Some(order) if operator == Operator::Equal => Value::bool(order.is_eq()).into(),
            Some(order) => Value::bool(operator.holds(order)).into(),
            None => Err(Fault::new("ZeroDivisionError", tr!("division by zero"))),
        }
    }

    fn negate(&self, context: &mut Context, operand: Value) -> Answer {
        Err(Fault::new("TypeError", context.operand_message("-", operand)))
    }

    fn index(&self, machine: &mut Machine, subject: Value, index: Value) -> Fallible<Value> {
        let position = sequences::position(int(index).into(), machine.heap.text_length(text(subject)));
        Ok(Value::char(position.and_then(|position| machine.heap.char_at(text(subject), position)).unwrap_or('\0')))
    }

    /// Only an index that is out of range comes here.
    fn set_index(&self, machine: &mut Machine, subject: Value, index: Value, _value: Value) -> Fallible<()> {
        let length = machine.heap.text_length(text(subject));
        Err(out_of_range(machine, index, length))
    }

    fn write(&self, machine: &Machine, value: Value, out: &mut String) {
        let _ = match value.kind() {
            Kind::Single(float) if float.is_nan() => write!(out, "nan"),
            Kind::Single(float) if float.is_infinite() => write!(out, "{float}"),
            Kind::Single(float) => return Decimal::shortest(float).write_in_full(".0", out),
            Kind::Char(character) => write_literal(character.encode_utf8(&mut [0; 4]), '\'', out),
            Kind::Text(text) => write_literal(machine.heap.str(text), '"', out),
            _ => write!(out, "{}", int(value)),
        };
    }
}

fn write_literal(text: &str, quote: char, out: &mut String) -> std::fmt::Result {
    out.push(quote);
    for character in text.chars() {
        let is_other_quote = matches!(character, '"' | '\'') && character != quote;
        match ESCAPES.iter().find(|(escaped, _)| *escaped == character && !is_other_quote) {
            Some((_, letter)) => write!(out, "\\{letter}")?,
            None if character.is_control() => write!(out, "\\{}", u32::from(character))?,
            None => out.push(character),
        }
    }
    out.write_char(quote)
}
