//! What the languages do alike with strings and lists.

use std::cmp::Ordering;

use crate::limits::MAX_SOURCE_BYTES;
use crate::vm::{Cause, Fallible, Fault, Heap, Id, Kind, Machine, Text, Value};

/// The position that an index means in a sequence of this length, counting from the end if it is negative.
pub fn position(index: i64, length: usize) -> Option<usize> {
    let position = if index < 0 { index + length as i64 } else { index };
    usize::try_from(position).ok().filter(|&position| position < length)
}

/// The characters of a string, or the items of a list.
#[inline]
pub fn length(heap: &mut Heap, sequence: Value) -> Option<usize> {
    match sequence.kind() {
        Kind::Text(text) => Some(heap.text_length(text)),
        Kind::List(id) => Some(heap.item_count(id)),
        _ => None,
    }
}

/// An item of a list, or a character of a string as a string.
pub fn element(heap: &mut Heap, sequence: Value, position: usize) -> Option<Value> {
    match sequence.kind() {
        Kind::Text(text) => heap.char_text_at(text, position),
        Kind::List(id) => {
            heap.prepare_to_index(id);
            heap.items(id).get(position).copied()
        }
        _ => None,
    }
}

/// Two strings, or the items of two lists, one after the other. `None` for any other operands.
pub fn join(heap: &mut Heap, left: Value, right: Value) -> Fallible<Option<Value>> {
    match (left.kind(), right.kind()) {
        (Kind::Text(left), Kind::Text(right)) => heap.join_texts(left, right).map(Some),
        (Kind::List(left), Kind::List(right)) => heap.join_lists(left, right).map(|id| Some(Value::list(id))),
        _ => Ok(None),
    }
}

/// A string or a list, so many times over. `None` for any other value.
pub fn repeat(heap: &mut Heap, sequence: Value, times: usize) -> Fallible<Option<Value>> {
    match sequence.kind() {
        Kind::Text(text) => repeat_text(heap, text, times).map(Some),
        Kind::List(id) => repeat_items(heap, id, times).map(Some),
        _ => Ok(None),
    }
}

fn repeat_text(heap: &mut Heap, text: Text, times: usize) -> Fallible<Value> {
    let bytes = text.byte_length().saturating_mul(times);
    let mut repeated = heap.string(bytes)?;
    repeated.push_str(if times > 0 { heap.str(text) } else { "" });
    while repeated.len() < bytes {
        repeated.extend_from_within(..repeated.len().min(bytes - repeated.len()));
    }
    Ok(heap.new_text(repeated))
}

fn repeat_items(heap: &mut Heap, id: Id, times: usize) -> Fallible<Value> {
    let length = heap.items(id).len().saturating_mul(times);
    let mut items = heap.vector(length)?;
    match *heap.items(id) {
        [item] => items.resize(length, item),
        ref several => (0..length / several.len().max(1)).for_each(|_| items.extend_from_slice(several)),
    }
    Ok(heap.new_list(items))
}

/// A string that serves as a name, a path or code. Those get copied, so none may be longer than a source file.
pub fn bounded_str(heap: &Heap, text: Text) -> Fallible<&str> {
    check_bounded(text.byte_length()).map(|()| heap.str(text))
}

pub(in crate::vm) fn check_bounded(bytes: usize) -> Fallible<()> {
    if bytes > MAX_SOURCE_BYTES {
        let message = tr!("this string is too long here: the limit is {size} MiB", size = MAX_SOURCE_BYTES >> 20);
        return Err(Fault::caused(Cause::Memory, message));
    }
    Ok(())
}

/// The order of two strings, by code point. `None` for any other operands.
pub fn compare_texts(machine: &mut Machine, left: Value, right: Value) -> Option<Ordering> {
    let (left, right) = (left.as_text()?, right.as_text()?);
    machine.charge(left.byte_length().min(right.byte_length()) / 64);
    Some(machine.heap.str(left).cmp(machine.heap.str(right)))
}

/// The byte offset of `part` in `whole`.
pub fn find_text(machine: &mut Machine, whole: Text, part: Text) -> Option<usize> {
    let found = memchr::memmem::find(machine.heap.text_bytes(whole), machine.heap.text_bytes(part));
    machine.charge(found.map_or(whole.byte_length(), |at| at + part.byte_length()) / 32);
    found
}
