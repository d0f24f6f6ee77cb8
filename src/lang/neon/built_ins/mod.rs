//! Neon's built-in functions, by topic, and the checks on their arguments.

mod help;
mod lists;
mod maths;
mod sorting;
mod strings;
mod system;
mod values;

use super::exceptions::{needs, promise_hint};
use crate::i18n::Message;
use crate::vm::{
    Answer, BuiltIn, Cause, Context, Fallible, Fault, Id, Machine, Native, Shortcut, Text, Value, sequences,
};

/// A built-in, with what `help` says of its types.
pub struct Entry {
    pub built_in: BuiltIn,
    /// A last one of [`MORE`] stands for any number of further arguments.
    types: &'static [&'static str],
    result: &'static str,
}

const ANY: &str = "any type";
const MORE: &str = "...";
const NUMBER: &str = "Number";
const STRING: &str = "String";
const LIST: &str = "List";
const SEQUENCE: &str = "String or List";
const NONE: &str = "NoneType";

pub fn all() -> impl Iterator<Item = &'static Entry> {
    [system::ENTRIES, values::ENTRIES, strings::ENTRIES, lists::ENTRIES, maths::ENTRIES].into_iter().flatten()
}

impl Entry {
    /// `usage` starts with the name.
    const fn new(
        usage: &'static str,
        (types, result): (&'static [&'static str], &'static str),
        summary: Message,
        run: fn(&mut Context, &[Value]) -> Answer,
    ) -> Self {
        let arity = match types {
            [required @ .., last] if matches!(last.as_bytes(), b"...") => required.len()..=usize::MAX,
            _ => types.len()..=types.len(),
        };
        Self {
            built_in: BuiltIn { native: Native::new(Native::name_in(usage), arity, run), usage, summary },
            types,
            result,
        }
    }

    const fn with_shortcut(mut self, shortcut: Shortcut) -> Self {
        self.built_in.native.shortcut = Some(shortcut);
        self
    }

    const fn taking_unset(mut self) -> Self {
        self.built_in.native.takes_unset = true;
        self
    }
}

fn wrong(machine: &Machine, wanted: &str, value: Value) -> Box<Fault> {
    Fault::caused(Cause::Call, needs(machine, &wanted.replace(" or ", "/"), value)).hint(promise_hint(&[value]))
}

fn number(machine: &Machine, value: Value) -> Fallible<f64> {
    value.as_float().ok_or_else(|| wrong(machine, NUMBER, value))
}

fn text(machine: &Machine, value: Value) -> Fallible<Text> {
    value.as_text().ok_or_else(|| wrong(machine, STRING, value))
}

fn string(machine: &Machine, value: Value) -> Fallible<&str> {
    text(machine, value).map(|text| machine.heap.str(text))
}

/// A string that serves as a name, a path or code.
fn bounded_string(machine: &Machine, value: Value) -> Fallible<&str> {
    sequences::bounded_str(&machine.heap, text(machine, value)?)
}

fn list(machine: &Machine, value: Value) -> Fallible<Id> {
    value.as_list().ok_or_else(|| wrong(machine, LIST, value))
}

/// A number without its fraction, if that is from 0 up to `end`, which is left out. `length` is for the report.
fn position(machine: &Machine, value: Value, end: usize, length: usize) -> Fallible<usize> {
    let whole = Some(number(machine, value)?.trunc()).filter(|whole| (0.0..end as f64).contains(whole));
    whole
        .map(|whole| whole as usize)
        .ok_or_else(|| super::exceptions::out_of_range(machine.out_of_range_message(value, length)))
}

fn count(count: usize) -> Value {
    Value::float(count as f64)
}
