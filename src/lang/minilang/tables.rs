//! minilang's tables: literals, ranges, slices, joining and calling.

use std::ops::Range;

use dashu_int::IBig;

use super::hints;
use super::rules::type_error;
use crate::vm::front::Variables;
use crate::vm::turtle::{self, TurtleFunction};
use crate::vm::{Answer, Context, Fallible, Fault, Heap, Id, Kind, Machine, Native, Value, numbers, sequences};

/// Takes the number of items, the items, then keys and values in turn.
pub static TABLE: Native = Native::intrinsic(|context, operands| {
    let (items, pairs) = operands[1..].split_at(operands[0].as_int().unwrap_or(0) as usize);
    Value::list(context.heap.new_with_pairs(items, pairs)?).into()
});

pub static RANGE: Native = Native::intrinsic(range);

/// Takes the sequence, then both bounds or neither.
pub static SLICE: Native = Native::intrinsic(slice);

/// Takes the new items, then what [`SLICE`] takes.
pub static SET_SLICE: Native = Native::intrinsic(set_slice);

/// What a `loop` goes through, with a count as a small integer.
pub static SUBJECT: Native = Native::new("", 1..=1, |context, operands| match operands[0].kind() {
    Kind::Text(_) | Kind::List(_) => operands[0].into(),
    _ if numbers::is_number(operands[0]) => Value::int(whole(context, operands[0])?).into(),
    _ => Err(type_error(context.operand_message("loop", operands[0]))),
})
.with_shortcut(|_, subject, _| {
    matches!(subject.kind(), Kind::Int(_) | Kind::Text(_) | Kind::List(_)).then_some(subject)
});

/// Predefines the table `turtle` once a text names it, and opens the canvas if the text means that table.
pub fn offer_turtle(context: &mut Context, globals: &Variables) -> Fallible<()> {
    let Some(name) = context.globals.find(turtle::NAME) else { return Ok(()) };
    // The script may assign the variable, and this keeps the table to tell.
    let keeper = context.hidden_name(turtle::NAME);
    if context.get(keeper).is_none() {
        let pair = |function: &'static TurtleFunction| {
            [context.heap.intern(function.native.name), context.natives.value(&function.native)]
        };
        let pairs: Vec<Value> = turtle::FUNCTIONS.iter().flat_map(pair).collect();
        let table = Value::list(context.heap.new_with_pairs(&[], &pairs)?);
        context.set(keeper, table);
        context.predefine(turtle::NAME, table);
    }
    if globals.free.contains(&name) && context.get(name) == context.get(keeper) {
        context.open_canvas();
    }
    Ok(())
}

/// An integer or a whole float, or the nearest one that fits 64 bits.
pub fn whole(machine: &Machine, value: Value) -> Fallible<i64> {
    let whole = match value.as_float() {
        Some(float) => (float.fract() == 0.0).then_some(float as i64),
        None => numbers::as_saturated(&machine.heap, value),
    };
    whole.ok_or_else(|| {
        type_error(machine.not_whole_message(value)).hint(value.as_float().map(|_| tr!("`//` divides and rounds down")))
    })
}

fn range(context: &mut Context, bounds: &[Value]) -> Answer {
    let exact = |bound: Value| -> Fallible<IBig> {
        whole(context, bound)?;
        Ok(numbers::as_integer(&context.heap, bound)
            .map_or_else(|| numbers::truncate(bound.as_float().unwrap_or(0.0)), |integer| integer.into_owned()))
    };
    let (start, end) = (exact(bounds[0])?, exact(bounds[1])?);
    let length = usize::try_from((&end - &start).max(IBig::ZERO)).map_err(|_| Fault::memory())?;
    let mut items = context.heap.vector(length)?;
    if let (Ok(start), Ok(end)) = (i64::try_from(&start), i64::try_from(&end)) {
        items.extend((start..end).map(Value::int));
    } else {
        context.heap.check_room(length.saturating_mul(64 + dashu_int::ops::BitTest::bit_len(&end) / 8))?;
        items.extend((0..length).map(|offset| context.heap.new_integer(&start + offset)));
    }
    context.heap.new_list(items).into()
}

/// The positions that a slice's bounds mean.
fn positions(machine: &mut Machine, sequence: Value, bounds: &[Value]) -> Fallible<Range<usize>> {
    let length = sequences::length(&mut machine.heap, sequence);
    let length = length.ok_or_else(|| type_error(machine.not_indexable_message(sequence)))? as i64;
    let [start, end] = *bounds else { return Ok(0..length as usize) };
    let clamp = |bound: i64| (if bound < 0 { bound + length } else { bound }).clamp(0, length) as usize;
    let (start, end) = (clamp(whole(machine, start)?), clamp(whole(machine, end)?));
    Ok(start..end.max(start))
}

fn slice(context: &mut Context, operands: &[Value]) -> Answer {
    let positions = positions(context, operands[0], &operands[1..])?;
    let heap = &mut context.heap;
    match operands[0].kind() {
        Kind::Text(text) => heap.substring(text, positions)?.into(),
        Kind::List(id) if operands.len() > 1 => {
            let mut items = heap.vector(positions.len())?;
            items.extend_from_slice(&heap.items(id)[positions]);
            heap.new_list(items).into()
        }
        Kind::List(id) => Value::list(heap.duplicate(id)?).into(),
        _ => operands[0].into(),
    }
}

fn set_slice(context: &mut Context, operands: &[Value]) -> Answer {
    let positions = positions(context, operands[1], &operands[2..])?;
    let id = operands[1].as_list().ok_or_else(|| type_error(context.immutable_message(operands[1])))?;
    let Some(other) = operands[0].as_list() else {
        let message = tr!("a slice is replaced by a table, not by {value}", value = context.brief(operands[0]));
        return Err(type_error(message).advise(hints::bracketing_item()));
    };
    let heap = &mut context.machine.heap;
    let mut new = heap.vector(heap.items(other).len())?;
    new.extend_from_slice(heap.items(other));
    let items = heap.resizable(id, new.len().saturating_sub(positions.len()))?;
    let moved = new.len() + if new.len() == positions.len() { 0 } else { items.len() - positions.end };
    items.splice(positions, new);
    context.charge(moved / 4);
    Value::NOTHING.into()
}

pub fn join(heap: &mut Heap, left: Id, right: Id) -> Fallible<Value> {
    let joined = heap.join_lists(left, right)?;
    for part in [left, right] {
        for position in 0..heap.pairs(part).len() {
            let pair = heap.pairs(part)[position];
            heap.insert(joined, pair.key, pair.value)?;
        }
    }
    Ok(Value::list(joined))
}

/// A copy whose items, then whose pairs' values, are the arguments.
pub fn instantiate(machine: &mut Machine, model: Id, arguments: &[Value]) -> Fallible<Value> {
    let items = machine.heap.items(model).len();
    let most = items + machine.heap.pairs(model).len();
    if arguments.len() > most {
        let name = machine.callee_name().map_or_else(|| machine.brief(Value::list(model)), str::to_owned);
        return Err(Fault::argument_count(&name, 0, most, arguments.len()));
    }
    let id = machine.heap.duplicate(model)?;
    for (position, &argument) in arguments.iter().enumerate() {
        match position.checked_sub(items) {
            None => machine.heap.items_mut(id)[position] = argument,
            Some(pair) => *machine.heap.pair_value_mut(id, pair) = argument,
        }
    }
    Ok(Value::list(id))
}
