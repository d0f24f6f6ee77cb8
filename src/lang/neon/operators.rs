//! What Neon's binary operators do.

use super::containers::Hook;
use super::exceptions::{incorrect_type, needs, out_of_range, promise_hint};
use super::hints;
use crate::vm::{
    Answer, Context, Fallible, Fault, Goal, Heap, Kind, Machine, Operator, Task, Text, Value, numbers, sequences,
};

pub fn mismatch(machine: &Machine, left: Value, symbol: &str, right: Value) -> Box<Fault> {
    let is_mixed = |text: Value, number: Value| text.as_text().is_some() && number.as_float().is_some();
    let hint = (is_mixed(left, right) || is_mixed(right, left))
        .then(|| tr!("`str(x)` makes a string of a number, and `nbr(x)` a number of a string"));
    incorrect_type(machine.operands_message(left, symbol, right)).hint(hint).hint(promise_hint(&[left, right]))
}

/// The hint for operands among which a container lacks an overload.
pub fn overload_hint(machine: &Machine, hook: Hook, operands: &[Value]) -> Option<String> {
    operands.iter().find_map(|operand| {
        let Kind::Record(_, shape) = operand.kind() else { return None };
        let function = format!("{}~{}", machine.globals.text(machine.shapes[shape].name), hook.name());
        Some(tr!("a function named `{function}` would give it a meaning", function = function))
    })
}

pub fn binary(context: &mut Context, operator: Operator, left: Value, right: Value) -> Answer {
    let hook = match operator {
        Operator::Equal => return context.equal(left, right),
        Operator::Add => Hook::Add,
        Operator::Subtract => Hook::Sub,
        Operator::Multiply => Hook::Mul,
        Operator::Divide => Hook::Div,
        Operator::Remainder => Hook::Mod,
        Operator::Quotient => Hook::Eucl,
        Operator::Power => Hook::Pow,
        Operator::In => Hook::In,
        _ => Hook::Comp,
    };
    let result = match (hook.find(context, &[left, right]), left.as_float(), right.kind()) {
        (Some(function), ..) if operator.is_ordering() => {
            return context.start(Comparing { operator, call: [function, left, right] });
        }
        (Some(function), ..) => return Ok(context.request(function, &[left, right])),
        (None, _, Kind::List(list)) if operator == Operator::In => return context.search(list, left, Goal::Presence),
        (None, Some(left), Kind::Float(right)) => on_numbers(context, operator, left, right)?,
        (None, ..) => on_others(context, operator, left, right)?,
    };
    let hint = |machine: &Machine| match (operator, right.as_text()) {
        (Operator::In, Some(_)) => Some(hints::counting()),
        _ => overload_hint(machine, hook, &[left, right]).map(Into::into),
    };
    result.ok_or_else(|| mismatch(context, left, operator.symbol(), right).advise(hint(context)))?.into()
}

fn on_numbers(machine: &Machine, operator: Operator, left: f64, right: f64) -> Fallible<Option<Value>> {
    Ok(Some(Value::float(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Power => crate::vm::power(left, right),
        Operator::Quotient | Operator::Remainder => {
            check_division(machine, [left, right].map(Value::float), operator, [left, right])?;
            let result = match operator {
                Operator::Remainder => left.rem_euclid(right),
                _ => numbers::floor_quotient(left, right.abs()) * right.signum(),
            };
            // Adding zero turns -0 into 0.
            result + 0.0
        }
        Operator::In => return Ok(None),
        _ => return Ok(Some(Value::bool(left.partial_cmp(&right).is_some_and(|order| operator.holds(order))))),
    })))
}

/// Checks the terms of a Euclidean division. `operands` are as they were written.
fn check_division(machine: &Machine, operands: [Value; 2], operator: Operator, terms: [f64; 2]) -> Fallible<()> {
    if let Some(&fraction) = terms.iter().find(|term| term.fract() != 0.0) {
        let hint = tr!("`int(x)` drops the fraction of a number");
        return Err(incorrect_type(machine.not_whole_message(Value::float(fraction))).hint(hint));
    }
    if terms[1] == 0.0 {
        let calculation = numbers::written(machine, operands[0], operator.symbol(), operands[1]);
        return Err(numbers::zero_division(&calculation));
    }
    Ok(())
}

fn on_others(machine: &mut Machine, operator: Operator, left: Value, right: Value) -> Fallible<Option<Value>> {
    let beyond = |machine: &Machine| {
        let calculation = numbers::written(machine, left, operator.symbol(), right);
        out_of_range(tr!("`{calculation}` goes beyond the string", calculation = calculation))
    };
    let heap = &mut machine.heap;
    match (operator, left.kind(), right.kind()) {
        (Operator::Add, ..) => sequences::join(heap, left, right),
        (Operator::Multiply, Kind::Bool(truth), Kind::Float(number))
        | (Operator::Multiply, Kind::Float(number), Kind::Bool(truth)) => {
            Ok(Some(Value::float(number * f64::from(truth))))
        }
        (Operator::Multiply, Kind::Text(_) | Kind::List(_), _) => repeat(heap, left, right),
        (Operator::Multiply, ..) => repeat(heap, right, left),
        (Operator::Subtract, Kind::Text(whole), Kind::Text(part)) => {
            replace(machine, whole, part, Text::EMPTY).map(Some)
        }
        (Operator::Subtract, Kind::Text(text), Kind::Float(count)) => {
            match heap.text_length(text) as f64 - count.trunc() {
                kept if kept >= 0.0 && count >= 0.0 => heap.substring(text, 0..kept as usize).map(Some),
                _ => Err(beyond(machine)),
            }
        }
        (Operator::Quotient, Kind::Text(text), Kind::Float(divisor))
        | (Operator::Quotient, Kind::Float(divisor), Kind::Text(text)) => {
            let length = heap.text_length(text);
            check_division(machine, [left, right], operator, [length as f64, divisor])?;
            if divisor < 0.0 {
                Err(beyond(machine))
            } else {
                machine.heap.substring(text, 0..length / divisor as usize).map(Some)
            }
        }
        _ => {
            let order = sequences::compare_texts(machine, left, right).filter(|_| operator.is_ordering());
            Ok(order.map(|order| Value::bool(operator.holds(order))))
        }
    }
}

fn repeat(heap: &mut Heap, sequence: Value, times: Value) -> Fallible<Option<Value>> {
    match times.kind() {
        Kind::Bool(truth) => sequences::repeat(heap, sequence, truth.into()),
        Kind::Float(times) if times >= 0.0 => sequences::repeat(heap, sequence, times as usize),
        _ => Ok(None),
    }
}

/// Every occurrence of `old` that overlaps no earlier one becomes `new`. An empty `old` has none.
pub fn replace(machine: &mut Machine, whole: Text, old: Text, new: Text) -> Fallible<Value> {
    machine.charge(whole.byte_length() / 4);
    let [text, old, new] = [whole, old, new].map(|text| machine.heap.str(text));
    let count = if old.is_empty() { 0 } else { text.matches(old).count() };
    if count == 0 {
        return Ok(whole.into());
    }
    let mut replaced =
        machine.heap.string((text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))?;
    for (index, piece) in text.split(old).enumerate() {
        replaced.extend([if index > 0 { new } else { "" }, piece]);
    }
    Ok(machine.heap.new_text(replaced))
}

/// The number that a `comp` has given.
pub fn comparison_result(machine: &Machine, result: Value) -> Fallible<f64> {
    result.as_float().ok_or_else(|| {
        incorrect_type(needs(machine, "Number", result))
            .hint(tr!("`comp` gives a negative number, zero or a positive number"))
    })
}

/// An ordering, by a container's `comp`.
struct Comparing {
    operator: Operator,
    /// The function, then its arguments.
    call: [Value; 3],
}

impl Task for Comparing {
    fn resume(&mut self, context: &mut Context, result: Option<Value>) -> Answer {
        let Some(result) = result else { return Ok(context.request(self.call[0], &self.call[1..])) };
        let order = comparison_result(context, result)?.partial_cmp(&0.0);
        Value::bool(order.is_some_and(|order| self.operator.holds(order))).into()
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.call);
    }

    fn is_atomic(&self) -> bool {
        false
    }
}
