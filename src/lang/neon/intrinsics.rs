//! The natives that pieces of Neon's syntax compile to.

use super::exceptions::{incorrect_type, needs, promise_hint};
use super::operators::mismatch;
use super::rules::{ECHOED, NeonRules, type_name};
use crate::runtime::Channel;
use crate::source::Span;
use crate::vm::front::{Action, Expression};
use crate::vm::{Cause, Fallible, Fault, Kind, Machine, Native, Rules, Value, sequences};

pub static IMPORT: Native = Native::intrinsic(super::compiler::import);

/// Takes any value, then a kind and a message.
static FAIL: Native = Native::intrinsic(|context, operands| {
    let [kind, message] = [operands[1], operands[2]].map(|text| string(context, text).unwrap_or_default());
    Err(Fault::caused(Cause::Named(kind.into()), message))
});

/// Raises an exception when it is reached, for the misuses that Neon lets a program catch.
pub fn failure(machine: &mut Machine, kind: &str, message: &str, span: Span) -> Action {
    Action::Apply(&FAIL, [kind, message].map(|text| Expression::constant(machine.heap.intern(text), span)).into())
}

fn string(machine: &Machine, value: Value) -> Fallible<String> {
    let text = value.as_text().ok_or_else(|| incorrect_type(needs(machine, "String", value)))?;
    sequences::bounded_str(&machine.heap, text).map(str::to_owned)
}

fn loop_fault(machine: &Machine, wanted: &str, value: Value) -> Box<Fault> {
    Fault::new("SyntaxError", needs(machine, wanted, value)).hint(promise_hint(&[value]))
}

/// The start or the stop of a `for`.
pub static BOUND: Native = Native::new("", 1..=1, |context, operands| {
    Value::float(operands[0].as_float().ok_or_else(|| loop_fault(context, "Number", operands[0]))?.trunc()).into()
})
.with_shortcut(|_, bound, _| bound.as_float().map(|bound| Value::float(bound.trunc())));

pub static STEP: Native = Native::new("", 1..=1, |context, operands| {
    Value::float(operands[0].as_float().ok_or_else(|| loop_fault(context, "Number", operands[0]))?).into()
})
.with_shortcut(|_, step, _| step.as_float().map(Value::float));

/// What a `foreach` goes through.
pub static SEQUENCE: Native = Native::new("", 1..=1, |context, operands| match operands[0].kind() {
    Kind::List(_) | Kind::Text(_) => operands[0].into(),
    _ => Err(loop_fault(context, "List/String", operands[0])),
})
.with_shortcut(|_, list, _| list.as_list().map(Value::list));

pub static SCOPE_CHECK: Native = Native::intrinsic(|context, _| {
    if context.is_in_scope() {
        Value::NOTHING.into()
    } else {
        Err(incorrect_type(tr!("`local` needs a function, a branch of an `if` or a `for` loop around it")))
    }
});

pub static XOR: Native = Native::intrinsic(|context, operands| {
    Value::bool(NeonRules.truth(context, operands[0])? != NeonRules.truth(context, operands[1])?).into()
});

/// `a EE b`
pub static EXPONENT: Native =
    Native::intrinsic(|context, operands| match (operands[0].as_float(), operands[1].as_float()) {
        (Some(mantissa), Some(exponent)) => Value::float(mantissa * 10f64.powf(exponent)).into(),
        _ => Err(mismatch(context, operands[0], "EE", operands[1])),
    });

/// `value is Name`, with the name as a string.
pub static IS: Native = Native::intrinsic(|context, operands| {
    let (value, name) = (operands[0], operands[1].as_text().map_or("", |name| context.heap.str(name)));
    let is_of_type = match (name, value.kind()) {
        ("Integer", Kind::Float(number)) => number.fract() == 0.0,
        ("Real", Kind::Float(number)) => number.fract() != 0.0,
        ("BuiltInFunction", Kind::Native(_)) => true,
        _ => type_name(context, value) == name,
    };
    Value::bool(is_of_type).into()
});

pub static IS_UNSET: Native =
    Native { takes_unset: true, ..Native::intrinsic(|_, operands| Value::bool(operands[0].is_unset()).into()) };

/// The constant of this name. It is the same each time.
pub static DEFINE: Native = Native::intrinsic(|context, operands| {
    let name = string(context, operands[0])?;
    let holder = context.hidden_name(&format!("define {name}"));
    let constant = context.get(holder).unwrap_or_else(|| context.new_symbol("Const", &name).into());
    context.set(holder, constant);
    constant.into()
});

/// `&x`. It takes the variable, which must be set, and its name.
pub static NAME_OF: Native = Native::intrinsic(|_, operands| operands[1].into());

/// `@name`
pub static VALUE_OF: Native = Native::intrinsic(|context, operands| {
    let name = string(context, operands[0])?;
    context.charge(name.len() / 8);
    let value = context.globals.find(&name).and_then(|known| context.get(known));
    value.ok_or_else(|| Fault::unset(&name[..name.floor_char_boundary(120)]))?.into()
});

/// `name <- value`
pub static SET_NAMED: Native = Native::intrinsic(|context, operands| {
    let name = string(context, operands[0])?;
    context.charge(name.len() / 8);
    let name = context.name(&name);
    context.set(name, operands[1]);
    operands[1].into()
});

/// Keeps the value of a console entry in `Ans`, and shows it with its type.
pub static ECHO: Native = Native::intrinsic(|context, operands| {
    let answer = context.name("Ans");
    context.set(answer, operands[0]);
    if operands[0] == Value::NOTHING {
        return Value::NOTHING.into();
    }
    context.host.write(Channel::Output, &format!(" ({}) = ", type_name(context.machine, operands[0])));
    context.show(operands, &ECHOED)
});
