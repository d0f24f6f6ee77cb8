//! The built-ins for lists, and those that take a list or a string.

use super::sorting::{Direction, sort};
use super::system::call_atomically;
use super::{
    ANY, Entry, LIST, NONE, NUMBER, SEQUENCE, STRING, bounded_string, count, list, number, position, strings, text,
    wrong,
};
use crate::lang::neon::compiler;
use crate::lang::neon::exceptions::{out_of_range, promise_hint};
use crate::vm::{Answer, Context, Fault, Goal, Kind, Machine, Value, sequences};

pub static ENTRIES: &[Entry] = &[
    Entry::new(
        "len(sequence)",
        (&[SEQUENCE], NUMBER),
        msg!("The number of characters in a string, or of items in a list."),
        len,
    )
    .with_shortcut(|heap, sequence, _| sequences::length(heap, sequence).map(count)),
    Entry::new("append(list, item)", (&[LIST, ANY], NONE), msg!("Adds an item at the end of a list."), append)
        .with_shortcut(|heap, list, item| heap.push_in_place(list.as_list()?, item).then_some(Value::NOTHING)),
    Entry::new(
        "insert(list, item, index)",
        (&[LIST, ANY, NUMBER], NONE),
        msg!("Puts an item into a list, at this index."),
        insert,
    ),
    Entry::new(
        "remove(list, index)",
        (&[LIST, NUMBER], NONE),
        msg!("Takes the item at this index out of a list."),
        remove,
    ),
    Entry::new(
        "index(sequence, item)",
        (&[SEQUENCE, ANY], NUMBER),
        msg!("Where an item first comes in a list, or a part in a string."),
        index,
    ),
    Entry::new(
        "count(sequence, item)",
        (&[SEQUENCE, ANY], NUMBER),
        msg!("How many times an item comes in a list, or a part in a string."),
        occurrences,
    ),
    Entry::new(
        "reverse(sequence)",
        (&[SEQUENCE], SEQUENCE),
        msg!("A new string or list, in the opposite order."),
        reverse,
    ),
    Entry::new(
        "sortAsc(list)",
        (&[LIST], NONE),
        msg!("Sorts a list, the smallest item first."),
        |context, arguments| sort(context, list(context, arguments[0])?, Direction::Ascending),
    ),
    Entry::new(
        "sortDesc(list)",
        (&[LIST], NONE),
        msg!("Sorts a list, the greatest item first."),
        |context, arguments| sort(context, list(context, arguments[0])?, Direction::Descending),
    ),
    Entry::new(
        "listComp(\"i\", start, stop, step, \"condition\", \"item\")",
        (&[STRING, NUMBER, NUMBER, NUMBER, STRING, STRING], LIST),
        msg!("The list of an expression's values, for each turn of a count in which a condition holds."),
        comprehension,
    ),
];

fn len(context: &mut Context, arguments: &[Value]) -> Answer {
    let Some(length) = sequences::length(&mut context.heap, arguments[0]) else {
        return Err(Fault::new("UnmeasurableObject", context.operand_message("len", arguments[0]))
            .hint(promise_hint(arguments)));
    };
    count(length).into()
}

fn append(context: &mut Context, arguments: &[Value]) -> Answer {
    let id = list(context, arguments[0])?;
    context.heap.push(id, arguments[1])?;
    Value::NOTHING.into()
}

fn insert(context: &mut Context, arguments: &[Value]) -> Answer {
    let id = list(context, arguments[0])?;
    let length = context.heap.items(id).len();
    let at = position(context, arguments[2], length + 1, length)?;
    context.heap.resizable(id, 1)?.insert(at, arguments[1]);
    context.charge((length - at) / 8);
    Value::NOTHING.into()
}

fn remove(context: &mut Context, arguments: &[Value]) -> Answer {
    let id = list(context, arguments[0])?;
    let length = context.heap.items(id).len();
    let at = position(context, arguments[1], length, length)?;
    context.heap.resizable(id, 0)?.remove(at);
    context.charge((length - at) / 8);
    Value::NOTHING.into()
}

fn absent(machine: &Machine, wanted: Value) -> Box<Fault> {
    out_of_range(tr!("{value} is nowhere in it", value = machine.brief(wanted)))
}

fn index(context: &mut Context, arguments: &[Value]) -> Answer {
    match arguments[0].kind() {
        Kind::List(id) => context.search(id, arguments[1], Goal::Position(absent)),
        Kind::Text(whole) => {
            let part = text(context, arguments[1])?;
            let offset = sequences::find_text(context, whole, part).ok_or_else(|| absent(context, arguments[1]))?;
            count(context.heap.str(whole)[..offset].chars().count()).into()
        }
        _ => Err(wrong(context, SEQUENCE, arguments[0])),
    }
}

fn occurrences(context: &mut Context, arguments: &[Value]) -> Answer {
    match arguments[0].kind() {
        Kind::List(id) => context.search(id, arguments[1], Goal::Count),
        Kind::Text(whole) => {
            let part = text(context, arguments[1])?;
            count(strings::occurrences(context, whole, part)?).into()
        }
        _ => Err(wrong(context, SEQUENCE, arguments[0])),
    }
}

fn reverse(context: &mut Context, arguments: &[Value]) -> Answer {
    let heap = &mut context.machine.heap;
    match arguments[0].kind() {
        Kind::List(id) => {
            let mut items = heap.vector(heap.items(id).len())?;
            items.extend(heap.items(id).iter().rev());
            heap.new_list(items).into()
        }
        Kind::Text(text) => {
            let mut reversed = heap.string(text.byte_length())?;
            reversed.extend(heap.str(text).chars().rev());
            heap.new_text(reversed).into()
        }
        _ => Err(wrong(context, SEQUENCE, arguments[0])),
    }
}

fn comprehension(context: &mut Context, arguments: &[Value]) -> Answer {
    arguments[1..4].iter().try_for_each(|&bound| number(context, bound).map(drop))?;
    let [variable, condition, item] =
        [0, 4, 5].map(|index| bounded_string(context, arguments[index]).map(str::to_owned));
    let function = compiler::comprehension(context, [&variable?, &condition?, &item?])?;
    let items = context.heap.new_list(Vec::new());
    call_atomically(context, function.into(), &[arguments[1], arguments[2], arguments[3], items])
}
