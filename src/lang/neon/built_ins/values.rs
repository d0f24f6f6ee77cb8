//! The built-ins for values of any type, and for exceptions.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::{ANY, Entry, MORE, NONE, NUMBER, STRING, bounded_string, string, strings, text, wrong};
use crate::lang::neon::exceptions::{EXCEPTION, as_exception};
use crate::lang::neon::rules::{built_in_type_name, type_name};
use crate::vm::{Answer, Cause, Context, Fallible, Fault, Heap, Id, Kind, Native, SymbolId, Task, Value};

/// The parts of a value that its hash depends on. Equal values agree on these, even cyclic ones.
const HASHED_PARTS: usize = 1000;

pub static ENTRIES: &[Entry] = &[
    Entry::new("type(value)", (&[ANY], STRING), msg!("The name of a value's type."), type_of).taking_unset(),
    Entry::new(
        "copy(value)",
        (&[ANY], ANY),
        msg!("A copy of a value and of all that it holds."),
        |context, arguments| copy(&mut context.heap, arguments[0])?.into(),
    ),
    Entry::new("hash(value)", (&[ANY], NUMBER), msg!("A whole number that is the same for equal values."), hash),
    Entry::new(
        "assert(condition, ...)",
        (&["Bool", MORE], NONE),
        msg!("Raises AssertionFailed if a condition is False."),
        assert,
    ),
    Entry::new(
        "createException(name)",
        (&[STRING], EXCEPTION),
        msg!("Makes a new exception, and stores it in the variable of that name."),
        create_exception,
    ),
    Entry::new(
        "raise(exception, message)",
        (&[EXCEPTION, STRING, MORE], NONE),
        msg!("Raises an exception, with this message."),
        raise,
    ),
    Entry::new(
        "failwith(message)",
        (&[STRING], NONE),
        msg!("Stops the program with this message. It cannot be caught."),
        |context, arguments| Err(Fault::caused(Cause::Fatal("Failure"), message_of(context, arguments[0])?)),
    ),
];

fn type_of(context: &mut Context, arguments: &[Value]) -> Answer {
    match (arguments[0].kind(), built_in_type_name(context, arguments[0])) {
        (Kind::Record(_, shape), _) => context.shapes[shape].title.into(),
        (_, name) => context.heap.intern(name).into(),
    }
}

/// Each collection is copied once, so sharing and cycles are kept.
fn copy(heap: &mut Heap, original: Value) -> Fallible<Value> {
    let (mut copies, mut unfinished) = (FxHashMap::<Id, Id>::default(), Vec::new());
    let mut copy_of = |heap: &mut Heap, value: Value, unfinished: &mut Vec<Id>| -> Fallible<Value> {
        let value = heap.settled(value);
        let Some(id) = value.as_collection() else { return Ok(value) };
        if let Some(&known) = copies.get(&id) {
            return Ok(value.with_collection(known));
        }
        heap.check_room(copies.len() * 2 * size_of::<[Id; 2]>())?;
        let made = heap.duplicate(id)?;
        copies.insert(id, made);
        unfinished.push(made);
        Ok(value.with_collection(made))
    };
    let whole = copy_of(heap, original, &mut unfinished)?;
    while let Some(id) = unfinished.pop() {
        for position in 0..heap.items(id).len() {
            heap.items_mut(id)[position] = copy_of(heap, heap.items(id)[position], &mut unfinished)?;
        }
    }
    Ok(whole)
}

fn hash(context: &mut Context, arguments: &[Value]) -> Answer {
    let (mut hasher, mut parts, mut room, mut work) =
        (FxHasher::default(), VecDeque::from([arguments[0]]), HASHED_PARTS, 0);
    while let Some(part) = parts.pop_front().map(|part| context.heap.settled(part)) {
        type_name(context, part).hash(&mut hasher);
        match part.kind() {
            Kind::Float(number) => (number + 0.0).to_bits().hash(&mut hasher),
            Kind::Text(text) => {
                context.heap.str(text).hash(&mut hasher);
                work += text.byte_length() / 32;
            }
            Kind::Function(_, id) => id.hash(&mut hasher),
            Kind::List(id) | Kind::Record(id, _) => {
                let items = context.heap.items(id);
                items.len().hash(&mut hasher);
                parts.extend(items.iter().take(room));
                room = room.saturating_sub(items.len());
            }
            _ => part.hash(&mut hasher),
        }
    }
    context.charge(work + 4 * (HASHED_PARTS - room));
    Value::float((hasher.finish() as u32).into()).into()
}

fn assert(context: &mut Context, conditions: &[Value]) -> Answer {
    if let Some(&other) = conditions.iter().find(|condition| !matches!(condition.kind(), Kind::Bool(_))) {
        return Err(wrong(context, "Bool", other));
    }
    if conditions.contains(&Value::bool(false)) {
        Err(Fault::new("AssertionFailed", tr!("what was asserted is False")))
    } else {
        Value::NOTHING.into()
    }
}

fn create_exception(context: &mut Context, arguments: &[Value]) -> Answer {
    let text = bounded_string(context, arguments[0])?.to_owned();
    let (name, exception) = (context.name(&text), Value::from(context.new_symbol(EXCEPTION, &text)));
    context.set(name, exception);
    exception.into()
}

fn raise(context: &mut Context, arguments: &[Value]) -> Answer {
    let exception = as_exception(context, arguments[0]).ok_or_else(|| wrong(context, EXCEPTION, arguments[0]))?;
    text(context, arguments[1])?;
    let mut raising = Raising { exception, pattern_and_values: arguments[1..].to_vec() };
    if arguments.len() == 2 { raising.resume(context, Some(arguments[1])) } else { context.start(raising) }
}

/// As much of a string as a report shows.
fn message_of(context: &Context, value: Value) -> Fallible<String> {
    let message = string(context, value)?;
    Ok(message[..message.floor_char_boundary(1 << 16)].to_owned())
}

/// Fills in a message, which may run overloads, and then raises.
struct Raising {
    exception: SymbolId,
    pattern_and_values: Vec<Value>,
}

impl Task for Raising {
    fn resume(&mut self, context: &mut Context, message: Option<Value>) -> Answer {
        static FORMAT: Native = Native::intrinsic(strings::format);
        let Some(message) = message else {
            let format = context.natives.value(&FORMAT);
            return Ok(context.request(format, &self.pattern_and_values));
        };
        Err(Fault::caused(Cause::Raised(self.exception), message_of(context, message)?))
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&self.pattern_and_values);
    }
}
