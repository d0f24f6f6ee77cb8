//! Neon's built-in exceptions, and which faults they stand for.

use crate::vm::{Cause, Fault, Kind, Machine, Name, SymbolId, Value};

/// The type of an exception, and the sort of its symbol.
pub const EXCEPTION: &str = "Exception";

/// Their names are reserved. They are the machine's first symbols, in this order.
pub const BUILT_IN: [&str; 15] = [
    "SyntaxError",
    "FileNotFound",
    "UnmeasurableObject",
    "UndefinedVariable",
    "IncorrectFunctionCall",
    "MemoryError",
    "NonIndexableObject",
    "IncorrectIndex",
    "OutOfRange",
    "IncorrectType",
    "DivisionByZero",
    "UnknownError",
    "AssertionFailed",
    "DefinitionError",
    "KeyboardInterrupt",
];

/// Those of later releases. They are ordinary variables, and nothing but `raise` raises them.
pub const LATER: [&str; 5] = ["Error", "NotImplemented", "ExitSignal", "InternalError", "DeserializationError"];

/// Later names of built-in ones.
pub const ALIASES: [(&str, &str); 2] = [("UndefinedObject", "UndefinedVariable"), ("FileSystemError", "FileNotFound")];

pub fn predefine(machine: &mut Machine) {
    for name in BUILT_IN {
        let (variable, symbol) = (holder(machine, name), machine.new_symbol(EXCEPTION, name));
        machine.set(variable, symbol.into());
    }
    for name in LATER {
        let symbol = machine.new_symbol(EXCEPTION, name);
        machine.predefine(name, symbol.into());
    }
    for (alias, name) in ALIASES {
        let exception = built_in(machine, name);
        machine.predefine(alias, exception);
    }
}

/// The hidden variable that holds a built-in exception.
pub fn holder(machine: &mut Machine, name: &str) -> Name {
    machine.hidden_name(name)
}

pub fn built_in(machine: &mut Machine, name: &str) -> Value {
    let holder = holder(machine, name);
    machine.get(holder).unwrap_or(Value::NOTHING)
}

pub fn as_exception(machine: &Machine, value: Value) -> Option<SymbolId> {
    if let Kind::Symbol(symbol) = value.kind() {
        (machine.symbols[symbol].sort == EXCEPTION).then_some(symbol)
    } else {
        None
    }
}

/// A program's own exception may have the name of a built-in one, and is still another.
pub fn stands_for(machine: &Machine, exception: SymbolId, fault: &Fault) -> bool {
    match fault.cause {
        Cause::Raised(raised) => raised == exception,
        _ => BUILT_IN.get(exception.rank()) == Some(&machine.kind_of(fault)),
    }
}

pub fn incorrect_type(message: String) -> Box<Fault> {
    Fault::new("IncorrectType", message)
}

pub fn out_of_range(message: String) -> Box<Fault> {
    Fault::new("OutOfRange", message)
}

/// The sentence for a value of the wrong type. `wanted` lists Neon's names of the right ones.
pub fn needs(machine: &Machine, wanted: &str, value: Value) -> String {
    tr!("a value of type {wanted} is needed here, not {value}", wanted = wanted, value = machine.brief(value))
}

/// A promise among the values at fault means that the program did not wait for it.
pub fn promise_hint(values: &[Value]) -> Option<String> {
    let is_early = values.iter().any(|value| matches!(value.kind(), Kind::Promise(..)));
    is_early.then(|| tr!("wait for its result first: `await (type(p) != \"Promise\")`"))
}
