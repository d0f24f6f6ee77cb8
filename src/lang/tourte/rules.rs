//! What Tourte's operators do, and how its values look.

use std::fmt::Write;

use super::hints;
use super::powers::power;
use super::vocabulary::LEXICON;
use crate::lang::fault_kinds::USUAL_KINDS;
use crate::vm::front::{COMMON_ESCAPES, Hint, Numbers};
use crate::vm::{
    Answer, Cause, Context, Conventions, Decimal, Fallible, Fault, Goal, Kind, Machine, Operator, PrintStyle, Rules,
    Scoping, Value, numbers, sequences, write_quoted,
};

pub struct TourteRules;

static CONVENTIONS: Conventions = Conventions {
    blank: Value::NOTHING,
    scoping: Scoping::Lexical,
    lexicon: &LEXICON,
    numbers: Numbers::Exact,
    printing: &PrintStyle::LINE,
    kinds: USUAL_KINDS,
};

pub fn type_error(machine: &Machine, message: String, values: &[Value]) -> Box<Fault> {
    TourteRules.explain_wrong_type(machine, Fault::new("TypeError", message), values)
}

pub fn mismatch(machine: &Machine, left: Value, symbol: &str, right: Value) -> Box<Fault> {
    let is_mixed = |text: Value, number: Value| text.as_text().is_some() && numbers::is_number(number);
    let hint = (is_mixed(left, right) || is_mixed(right, left))
        .then(|| tr!("`STR(x)` makes a string of a number, and `int(x)` or `float(x)` a number of a string"));
    type_error(machine, machine.operands_message(left, symbol, right), &[left, right]).hint(hint)
}

pub fn check_key(machine: &Machine, key: Value) -> Fallible<Value> {
    match key.kind() {
        Kind::List(_) | Kind::Dictionary(_) | Kind::Function(..) | Kind::Native(_) => {
            Err(Fault::new("TypeError", tr!("{value} cannot be a key", value = machine.brief(key)))
                .hint(tr!("a key is a number, a string, a truth value or none")))
        }
        _ => Ok(key),
    }
}

fn contains(context: &mut Context, whole: Value, part: Value) -> Answer {
    let is_there = match (whole.kind(), part.kind()) {
        (Kind::List(list), _) => return context.search(list, part, Goal::Presence),
        (Kind::Dictionary(id), _) => context.heap.find_key(id, check_key(context, part)?).is_some(),
        (Kind::Text(whole), Kind::Text(part)) => sequences::find_text(context, whole, part).is_some(),
        _ => return Err(mismatch(context, part, "in", whole)),
    };
    Value::bool(is_there).into()
}

fn on_sequences(machine: &mut Machine, operator: Operator, left: Value, right: Value) -> Fallible<Option<Value>> {
    match operator {
        Operator::Add => sequences::join(&mut machine.heap, left, right),
        Operator::Multiply => {
            let (sequence, times) = if numbers::is_number(left) { (right, left) } else { (left, right) };
            let Some(times) = numbers::as_saturated(&machine.heap, times) else { return Ok(None) };
            sequences::repeat(&mut machine.heap, sequence, times.max(0) as usize)
        }
        _ => {
            let order = sequences::compare_texts(machine, left, right).filter(|_| operator.is_ordering());
            Ok(order.map(|order| Value::bool(operator.holds(order))))
        }
    }
}

/// The position that an index means in a string or a list.
fn position(machine: &mut Machine, sequence: Value, index: Value) -> Fallible<usize> {
    let Some(length) = sequences::length(&mut machine.heap, sequence) else {
        return Err(type_error(machine, machine.not_indexable_message(sequence), &[sequence]));
    };
    let Some(whole) = numbers::as_saturated(&machine.heap, index) else {
        let hint = index.as_float().map(|_| tr!("`/` always gives a float: use `//` or `int(x)`"));
        return Err(type_error(machine, machine.not_whole_message(index), &[index]).hint(hint));
    };
    sequences::position(whole, length)
        .ok_or_else(|| Fault::new("IndexError", machine.out_of_range_message(index, length)))
}

impl Rules for TourteRules {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn binary(&self, context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer {
        let result = match operator {
            Operator::Equal => return context.equal(left, right),
            Operator::In => return contains(context, right, left),
            Operator::Power => power(context, left, right).map(Some),
            _ if numbers::is_number(left) && numbers::is_number(right) => {
                numbers::calculate(context, operator, left, right)
            }
            _ => on_sequences(context, operator, left, right),
        };
        let result = result.map_err(|fault| {
            let calculation = || numbers::written(context, left, operator.symbol(), right);
            let hint = (fault.cause == Cause::Memory)
                .then(|| tr!("the calculation was `{calculation}`", calculation = calculation()));
            fault.hint(hint)
        })?;
        result.ok_or_else(|| mismatch(context, left, operator.symbol(), right))?.into()
    }

    fn negate(&self, context: &mut Context, operand: Value) -> Answer {
        let negated = numbers::negate(&mut context.heap, operand);
        negated.ok_or_else(|| type_error(context, context.operand_message("-", operand), &[operand]))?.into()
    }

    fn index(&self, machine: &mut Machine, subject: Value, index: Value) -> Fallible<Value> {
        if let Kind::Dictionary(id) = subject.kind() {
            return machine.heap.lookup(id, check_key(machine, index)?).ok_or_else(|| machine.missing_key(id, index));
        }
        let position = position(machine, subject, index)?;
        Ok(sequences::element(&mut machine.heap, subject, position).unwrap_or(Value::NOTHING))
    }

    fn set_index(&self, machine: &mut Machine, subject: Value, index: Value, value: Value) -> Fallible<()> {
        match subject.kind() {
            Kind::Dictionary(id) => machine.heap.insert(id, check_key(machine, index)?, value),
            Kind::List(id) => {
                position(machine, subject, index).map(|position| machine.heap.set_item(id, position, value))
            }
            Kind::Text(_) => Err(Fault::new("TypeError", machine.immutable_message(subject))),
            _ => Err(type_error(machine, machine.not_indexable_message(subject), &[subject])),
        }
    }

    fn call(&self, context: &mut Context, callee: Value, _arguments: &[Value]) -> Answer {
        let Some(name) = context.callee_name().filter(|_| callee == Value::NOTHING) else {
            return Err(context.not_callable(callee));
        };
        let hint = context
            .suggest_name(name)
            .unwrap_or_else(|| tr!("a function exists once its `func` has been reached").into());
        Err(Fault::new("NameError", tr!("there is no function `{name}`: the name holds none", name = name))
            .advise(hint))
    }

    fn write(&self, machine: &Machine, value: Value, out: &mut String) {
        match value.kind() {
            Kind::Int(_) | Kind::BigInt(_) => numbers::write_integer(&machine.heap, value, out),
            Kind::Float(float) => write_float(float, out),
            Kind::Bool(truth) => out.push_str(if truth { "True" } else { "False" }),
            Kind::Text(text) => write_quoted(machine.heap.str(text), '"', &COMMON_ESCAPES[..4], out),
            Kind::Function(_, id) => out.extend(["<func ", &machine.function(id).name, ">"]),
            Kind::Native(id) => out.extend(["<func ", machine.natives[id].name, ">"]),
            _ => out.push_str("none"),
        }
    }

    fn brackets(&self, collection: Value) -> [&'static str; 3] {
        if collection.as_list().is_some() { ["[", "]", "[...]"] } else { ["||", "||", "||...||"] }
    }

    /// A `none` among them is most likely a misspelt name.
    fn explain_wrong_type(&self, machine: &Machine, fault: Box<Fault>, values: &[Value]) -> Box<Fault> {
        let name = values.contains(&Value::NOTHING).then(|| machine.operand_name(Value::NOTHING)).flatten();
        let name = name.filter(|name| !name.is_empty());
        fault
            .hint(name.map(|name| tr!("`{name}` holds none, as does any name that was never assigned", name = name)))
            .advise(name.and_then(|name| machine.suggest_name(name)))
    }

    fn foreign_name(&self, name: &str) -> Option<Hint> {
        hints::on_name(name)
    }

    fn missing_turtle(&self, name: &str) -> Option<Hint> {
        Hint::missing_turtle(name, "import \"turtle\";")
    }
}

/// As Python's `repr` does.
fn write_float(float: f64, out: &mut String) {
    match Decimal::shortest(float) {
        decimal @ Decimal { exponent: -4..16, .. } => decimal.write_in_full(".0", out),
        Decimal { mantissa, exponent } => _ = write!(out, "{mantissa}e{exponent:+03}"),
    }
}
