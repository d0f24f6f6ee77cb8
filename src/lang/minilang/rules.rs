//! What minilang's operators do, and how its values look.

use std::fmt::Write;

use super::vocabulary::LEXICON;
use super::{hints, tables};
use crate::lang::fault_kinds::USUAL_KINDS;
use crate::vm::front::{COMMON_ESCAPES, Hint, Numbers, is_name_start, name_length};
use crate::vm::{
    Answer, Context, Conventions, Decimal, Fallible, Fault, FaultKinds, Kind, Machine, Operator, PrintStyle, Rules,
    Scoping, Value, numbers, sequences, write_quoted,
};

pub struct MinilangRules;

static CONVENTIONS: Conventions = Conventions {
    blank: Value::UNSET,
    scoping: Scoping::Lexical,
    lexicon: &LEXICON,
    numbers: Numbers::Exact,
    printing: &PrintStyle::LINE,
    // It has no ValueError.
    kinds: FaultKinds { value: "TypeError", order: "TypeError", ..USUAL_KINDS },
};

pub fn type_error(message: String) -> Box<Fault> {
    Fault::new("TypeError", message)
}

fn mismatch(machine: &Machine, operator: Operator, left: Value, right: Value) -> Box<Fault> {
    let hint = match (operator, left.kind(), right.kind()) {
        (Operator::Add, Kind::List(_), _) => Some(hints::adding_one_item()),
        (Operator::Add, Kind::Text(_), _) | (Operator::Add, _, Kind::Text(_)) => {
            Some(tr!("`print` takes several values, with commas between them").into())
        }
        (Operator::Multiply, Kind::Text(_) | Kind::List(_), _) => Some(tr!("to repeat something, use a `loop`").into()),
        _ => None,
    };
    type_error(machine.operands_message(left, operator.symbol(), right)).advise(hint)
}

/// The position that an index means in a string or a table.
fn position(machine: &mut Machine, sequence: Value, index: Value) -> Fallible<usize> {
    let length = sequences::length(&mut machine.heap, sequence).filter(|_| index.as_text().is_none());
    let Some(length) = length else {
        return Err(match index.as_text() {
            Some(key) => type_error(tr!(
                "{value} is not a table, so it has no key {key}",
                value = machine.brief(sequence),
                key = machine.brief(key.into())
            )),
            None => type_error(machine.not_indexable_message(sequence)),
        });
    };
    let position = sequences::position(tables::whole(machine, index)?, length);
    position.ok_or_else(|| Fault::new("IndexError", machine.out_of_range_message(index, length)))
}

impl Rules for MinilangRules {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn binary(&self, context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer {
        let result = match (operator, left.kind(), right.kind()) {
            (Operator::Equal, ..) => return context.equal(left, right),
            (Operator::AtMost, Kind::List(id), _) => context.heap.push(id, right).map(|()| Some(Value::NOTHING))?,
            (Operator::Add, Kind::List(left), Kind::List(right)) => Some(tables::join(&mut context.heap, left, right)?),
            (Operator::Add, Kind::Text(left), Kind::Text(right)) => Some(context.heap.join_texts(left, right)?),
            (_, Kind::Text(_), _) if operator.is_ordering() => {
                sequences::compare_texts(context, left, right).map(|order| Value::bool(operator.holds(order)))
            }
            _ => numbers::calculate(context, operator, left, right)?,
        };
        result.ok_or_else(|| mismatch(context, operator, left, right))?.into()
    }

    fn negate(&self, context: &mut Context, operand: Value) -> Answer {
        numbers::negate(&mut context.heap, operand)
            .ok_or_else(|| type_error(context.operand_message("-", operand)))?
            .into()
    }

    fn index(&self, machine: &mut Machine, subject: Value, index: Value) -> Fallible<Value> {
        if let (Some(id), Some(key)) = (subject.as_list(), index.as_text()) {
            let hint = |machine: &Machine| {
                hints::instead_of("append")
                    .filter(|_| machine.heap.str(key) == "append")
                    .map(|hint| hint.at_word("append"))
            };
            return machine.heap.lookup(id, index).ok_or_else(|| machine.missing_key(id, index).advise(hint(machine)));
        }
        let position = position(machine, subject, index)?;
        Ok(sequences::element(&mut machine.heap, subject, position).unwrap_or(Value::NOTHING))
    }

    fn set_index(&self, machine: &mut Machine, subject: Value, index: Value, value: Value) -> Fallible<()> {
        match (subject.kind(), index.as_text()) {
            (Kind::List(id), Some(_)) => machine.heap.insert(id, index, value),
            (Kind::List(id), None) => {
                position(machine, subject, index).map(|position| machine.heap.set_item(id, position, value))
            }
            (Kind::Text(_), _) => Err(type_error(machine.immutable_message(subject))),
            _ => position(machine, subject, index).map(drop),
        }
    }

    fn call(&self, context: &mut Context, callee: Value, arguments: &[Value]) -> Answer {
        let model = callee.as_list().ok_or_else(|| context.not_callable(callee))?;
        tables::instantiate(context, model, arguments)?.into()
    }

    fn write(&self, machine: &Machine, value: Value, out: &mut String) {
        match value.kind() {
            Kind::Int(_) | Kind::BigInt(_) => numbers::write_integer(&machine.heap, value, out),
            Kind::Float(float) => write_float(float, out),
            Kind::Bool(truth) => out.push_str(if truth { "true" } else { "false" }),
            Kind::Text(text) => write_quoted(machine.heap.str(text), '"', &COMMON_ESCAPES[..4], out),
            Kind::Function(_, id) => out.extend(["<def ", &machine.function(id).name, ">"]),
            Kind::Native(id) => out.extend(["<def ", machine.natives[id].name, ">"]),
            _ => out.push_str("none"),
        }
    }

    fn write_key(&self, machine: &Machine, key: Value, out: &mut String) {
        let is_name = |text: &&str| {
            text.starts_with(is_name_start) && name_length(text) == text.len() && !LEXICON.keywords.contains(text)
        };
        match key.as_text().map(|key| machine.heap.str(key)).filter(is_name) {
            Some(name) => out.push_str(name),
            None => self.write(machine, key, out),
        }
        out.push('=');
    }

    fn foreign_name(&self, name: &str) -> Option<Hint> {
        hints::instead_of(name)
    }

    fn missing_turtle(&self, name: &str) -> Option<Hint> {
        hints::missing_turtle(name)
    }
}

/// As JavaScript does.
fn write_float(float: f64, out: &mut String) {
    // Adding zero turns -0 into 0.
    match Decimal::shortest(float + 0.0) {
        decimal @ Decimal { exponent: -6..21, .. } => decimal.write_in_full("", out),
        Decimal { mantissa, exponent } => _ = write!(out, "{mantissa}e{exponent:+}"),
    }
}
