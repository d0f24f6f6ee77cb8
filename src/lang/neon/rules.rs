//! Neon's conditions, indices and fields, and how its values look.

use std::fmt::Write;

use super::containers::Hook;
use super::exceptions::{self, EXCEPTION, incorrect_type, needs, out_of_range, promise_hint};
use super::hints;
use super::operators::{self, overload_hint};
use super::vocabulary::{ESCAPES, LEXICON};
use crate::vm::front::{Hint, Numbers};
use crate::vm::{
    Answer, Context, Conventions, Fallible, Fault, FaultKinds, FunctionRole, Kind, Machine, Name, Operator, Overload,
    PrintStyle, PrintTarget, Rules, Scoping, Text, Value, sequences, write_quoted,
};

pub struct NeonRules;

static CONVENTIONS: Conventions = Conventions {
    blank: Value::UNSET,
    scoping: Scoping::Dynamic,
    lexicon: &LEXICON,
    numbers: Numbers::Real,
    printing: &PRINTED,
    kinds: FaultKinds {
        memory: "MemoryError",
        recursion: "MemoryError",
        unset: "UndefinedVariable",
        call: "IncorrectFunctionCall",
        syntax: "SyntaxError",
        overflow: "OutOfRange",
        zero_division: "DivisionByZero",
        missing_key: "UndefinedVariable",
        value: "OutOfRange",
        order: "IncorrectFunctionCall",
        interrupt: Some("KeyboardInterrupt"),
    },
};

/// A `repr` writes its text itself.
const REPR: Option<Overload> = Some(Overload { hook: Hook::Repr as usize, text_of: |_, _| Ok(Text::EMPTY) });

const STR: Option<Overload> = Some(Overload {
    hook: Hook::Str as usize,
    text_of: |machine, result| result.as_text().ok_or_else(|| incorrect_type(needs(machine, "String", result))),
});

pub static PRINTED: PrintStyle = PrintStyle { overload: REPR, ..PrintStyle::LINE };
pub static OUTPUT: PrintStyle = PrintStyle { separator: "", ending: "", overload: REPR, ..PrintStyle::LINE };
pub static PROMPT: PrintStyle =
    PrintStyle { ending: "", overload: REPR, target: PrintTarget::Prompt("KeyboardInterrupt"), ..PrintStyle::LINE };
pub static ECHOED: PrintStyle = PrintStyle { overload: REPR, ..PrintStyle::ECHO };
pub static QUOTED: PrintStyle = PrintStyle { ending: "", overload: REPR, ..PrintStyle::ECHO };
pub static STRING: PrintStyle = PrintStyle { separator: "", overload: STR, ..PrintStyle::STRING };

/// What `type` gives.
pub fn type_name(machine: &Machine, value: Value) -> &str {
    match value.kind() {
        Kind::Record(_, shape) => machine.globals.text(machine.shapes[shape].name),
        _ => built_in_type_name(machine, value),
    }
}

/// What `type` gives for any value but a container.
pub fn built_in_type_name(machine: &Machine, value: Value) -> &'static str {
    match value.kind() {
        Kind::Float(_) => "Number",
        Kind::Text(_) => "String",
        Kind::Bool(_) => "Bool",
        Kind::List(_) => "List",
        Kind::Function(_, id) if machine.function(id).role == FunctionRole::Method => "Method",
        Kind::Function(..) => "Function",
        Kind::Native(_) => "Built-in function",
        Kind::Symbol(symbol) => machine.symbols[symbol].sort,
        Kind::Promise(..) => "Promise",
        Kind::Unset => "Undefined",
        _ => "NoneType",
    }
}

/// The position that an index means in a string or a list.
fn position(machine: &mut Machine, sequence: Value, index: Value) -> Fallible<usize> {
    let Some(length) = sequences::length(&mut machine.heap, sequence) else {
        return Err(
            Fault::new("NonIndexableObject", machine.not_indexable_message(sequence)).hint(promise_hint(&[sequence]))
        );
    };
    match index.as_float().filter(|&number| number >= 0.0 && number.trunc() == number) {
        Some(whole) if whole < length as f64 => Ok(whole as usize),
        Some(_) => Err(out_of_range(machine.out_of_range_message(index, length))),
        None => {
            let message = tr!("an index is a whole number from 0 up, not {value}", value = machine.brief(index));
            let hint = (index.as_float() == Some(-1.0)).then(hints::last_item);
            Err(Fault::new("IncorrectIndex", message).advise(hint).hint(promise_hint(&[index])))
        }
    }
}

impl Rules for NeonRules {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn binary(&self, context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer {
        operators::binary(context, operator, left, right)
    }

    fn negate(&self, context: &mut Context, operand: Value) -> Answer {
        match (operand.as_float(), Hook::Minus.find(context, &[operand])) {
            (Some(number), _) => Value::float(-number).into(),
            (_, Some(function)) => Ok(context.request(function, &[operand])),
            _ => Err(incorrect_type(context.operand_message("-", operand))
                .hint(overload_hint(context, Hook::Minus, &[operand]))
                .hint(promise_hint(&[operand]))),
        }
    }

    fn truth(&self, machine: &Machine, value: Value) -> Fallible<bool> {
        match value.kind() {
            Kind::Bool(truth) => Ok(truth),
            Kind::Float(number) => Ok(number != 0.0),
            _ => {
                let message = tr!("a condition is a Bool or a Number, not {value}", value = machine.brief(value));
                let hint = (value == Value::NOTHING).then(hints::comparing);
                Err(incorrect_type(message).advise(hint).hint(promise_hint(&[value])))
            }
        }
    }

    fn index(&self, machine: &mut Machine, subject: Value, index: Value) -> Fallible<Value> {
        let position = position(machine, subject, index)?;
        Ok(sequences::element(&mut machine.heap, subject, position).unwrap_or(Value::NOTHING))
    }

    fn set_index(&self, machine: &mut Machine, subject: Value, index: Value, value: Value) -> Fallible<()> {
        let position = position(machine, subject, index)?;
        let list = subject.as_list().ok_or_else(|| incorrect_type(machine.immutable_message(subject)))?;
        machine.heap.set_item(list, position, value);
        Ok(())
    }

    fn missing_field(&self, machine: &Machine, subject: Value, field: Name) -> Box<Fault> {
        let field = machine.globals.text(field);
        let message = tr!("{value} has no field `{field}`", value = machine.brief(subject), field = field);
        let Kind::Record(_, shape) = subject.kind() else {
            return incorrect_type(message).hint(promise_hint(&[subject]));
        };
        let known = machine.shapes[shape].fields.iter().map(|&known| machine.globals.text(known));
        Fault::new(CONVENTIONS.kinds.unset, message).advise(Hint::closest(field, known))
    }

    fn call(&self, context: &mut Context, callee: Value, arguments: &[Value]) -> Answer {
        let Some(function) = Hook::Call.find(context, &[callee]) else {
            return Err(context.not_callable(callee).hint(promise_hint(&[callee])));
        };
        let list = context.heap.new_list(arguments.to_vec());
        Ok(context.request(function, &[callee, list]))
    }

    fn write(&self, machine: &Machine, value: Value, out: &mut String) {
        match value.kind() {
            Kind::Float(number) => write_number(number, out),
            Kind::Text(text) => {
                // Quotes cannot be escaped, so only the other kind lets the text be read back.
                let text = machine.heap.str(text);
                let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
                write_quoted(text, quote, &ESCAPES, out);
            }
            Kind::Bool(truth) => out.push_str(if truth { "True" } else { "False" }),
            Kind::Symbol(symbol) => out.push_str(&machine.symbols[symbol].text),
            Kind::Function(..) | Kind::Native(_) => out.extend(["<", &type_name(machine, value).to_lowercase(), ">"]),
            Kind::Promise(_, process) => _ = write!(out, "<promise from process {process}>"),
            _ => out.push_str("None"),
        }
    }

    fn brackets(&self, collection: Value) -> [&'static str; 3] {
        if collection.as_list().is_some() { ["[", "]", "*"] } else { ["(", ")", "*"] }
    }

    fn catches(&self, machine: &Machine, fault: &Fault, listed: Value) -> Fallible<bool> {
        let exception = exceptions::as_exception(machine, listed)
            .ok_or_else(|| incorrect_type(needs(machine, EXCEPTION, listed)))?;
        Ok(exceptions::stands_for(machine, exception, fault))
    }

    fn explain_wrong_type(&self, _machine: &Machine, fault: Box<Fault>, values: &[Value]) -> Box<Fault> {
        fault.hint(promise_hint(values))
    }

    fn foreign_name(&self, name: &str) -> Option<Hint> {
        hints::on_name(name)
    }

    fn missing_turtle(&self, name: &str) -> Option<Hint> {
        Hint::missing_turtle(name, "import (\"turtle\")")
    }
}

/// Rounded to six decimals, without the zeros at the end.
fn write_number(number: f64, out: &mut String) {
    if number.abs() < 1e15 && number as i64 as f64 == number {
        out.push_str(itoa::Buffer::new().format(number as i64));
    } else if number.is_finite() {
        let fixed = format!("{number:.6}");
        let trimmed = fixed.trim_end_matches('0').trim_end_matches('.');
        out.push_str(if trimmed == "-0" { "0" } else { trimmed });
    } else {
        out.push_str(if number.is_nan() {
            "NaN"
        } else if number > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        });
    }
}
