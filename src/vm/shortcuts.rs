//! The common cases that are too long to sit in the dispatch loop, yet not worth leaving it for.
//!
//! Each takes a bounded time, and gives `None`, having changed nothing, for any other case.

use std::cmp::Ordering;

use super::machine::Shape;
use super::slots::{Registers, Slot};
use super::value::{Id, Kind, Tag, Text, Value};
use super::{Heap, Native};

/// Work on longer strings is counted against the budget, which only the slow path does.
const SHORT_BYTES: usize = 256;

#[inline(always)]
fn short(value: Value) -> Option<Text> {
    value.as_text().filter(|text| text.byte_length() <= SHORT_BYTES)
}

#[inline(never)]
pub fn join(heap: &mut Heap, left: Value, right: Value) -> Option<Value> {
    // Copying a long left side allocates, which soon brings a collection, and that is counted.
    let (left, right) = (left.as_text()?, short(right)?);
    if heap.wants_collection() { None } else { heap.join_texts(left, right).ok() }
}

#[inline(never)]
pub fn order(heap: &Heap, left: Value, right: Value) -> Option<Ordering> {
    Some(heap.text_bytes(short(left)?).cmp(heap.text_bytes(right.as_text()?)))
}

#[inline(never)]
pub fn equal(heap: &Heap, shapes: &[Shape], registers: Registers, left: Value, right: Value) -> Option<bool> {
    if let (Some(left), Some(right)) = (short(left), right.as_text()) {
        return Some(heap.same_text(left, right));
    }
    if left.tag == right.tag {
        return matches!(left.tag, Tag::Nothing | Tag::Bool | Tag::Symbol).then_some(left.bits == right.bits);
    }
    // Values of two types differ, unless both are numbers or one has a say in it.
    let is_plain = |value: Value| match value.tag {
        Tag::Record => registers.get(shapes[value.high() as usize].hooks[0].slot()).is_unset(),
        tag => tag < Tag::Record,
    };
    (left.tag.max(right.tag) > Tag::Char && is_plain(left) && is_plain(right)).then_some(false)
}

#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

/// The element of a string or a list at a position, and how far the position moves.
/// A string's positions are in bytes, and a list's pairs come after its items.
#[inline(never)]
pub fn element(heap: &mut Heap, subject: Value, position: usize) -> Option<(Value, i64)> {
    match subject.kind() {
        Kind::Text(text) => {
            let character = heap.str(text).get(position..)?.chars().next()?;
            Some((heap.char_text(character), character.len_utf8() as i64))
        }
        Kind::List(id) => {
            let pair = *heap.pairs(id).get(position.checked_sub(heap.items(id).len())?)?;
            Some((heap.new_list(vec![pair.key, pair.value]), 1))
        }
        _ => None,
    }
}

/// Where a string, or a dictionary's integer, is a key.
#[inline(always)]
fn find_key(heap: &Heap, subject: Value, key: Value) -> Option<(Id, usize)> {
    let is_keyed = match subject.tag {
        Tag::List => short(key).is_some(),
        Tag::Dictionary => key.tag == Tag::Int || short(key).is_some(),
        _ => false,
    };
    let id = is_keyed.then_some(Id(subject.low()))?;
    Some((id, heap.find_key(id, key)?))
}

#[inline(never)]
pub fn index(heap: &mut Heap, subject: Value, index: Value) -> Option<Value> {
    if let Some(text) = subject.as_text() {
        let character = heap.char_at(text, index.as_int()?.try_into().ok()?)?;
        return (!heap.wants_collection()).then(|| heap.char_text(character));
    }
    find_key(heap, subject, index).map(|(id, position)| heap.pairs(id)[position].value)
}

/// Changes the value of a key that is there already.
#[inline(never)]
pub fn replace(heap: &mut Heap, subject: Value, key: Value, value: Value) -> Option<()> {
    find_key(heap, subject, key).map(|(id, position)| *heap.pair_value_mut(id, position) = value)
}

#[inline(never)]
pub fn character(heap: &mut Heap, subject: Value, position: i32) -> Option<char> {
    heap.char_at(subject.as_text()?, position.try_into().ok()?)
}

/// A new collection of these operands.
#[inline(never)]
pub fn gather(heap: &mut Heap, registers: Registers, operands: &[Slot]) -> Option<Id> {
    if heap.wants_collection() || operands.iter().any(|&operand| registers.get(operand).is_unset()) {
        return None;
    }
    Some(heap.new_collection(operands.iter().map(|&operand| registers.get(operand)).collect()))
}

#[inline(always)]
pub fn call(heap: &mut Heap, registers: Registers, native: &Native, operands: &[Slot]) -> Option<Value> {
    let (first, second) = match *operands {
        [first] => (registers.get(first), Value::NOTHING),
        [first, second] => (registers.get(first), registers.get(second)),
        _ => return None,
    };
    let is_common = operands.len() == *native.arity.start() && !first.is_unset() && !second.is_unset();
    if is_common && !heap.wants_collection() { native.shortcut?(heap, first, second) } else { None }
}
