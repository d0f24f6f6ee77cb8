//! What the fast paths share with one another and with the slow path.

use crate::vm::{Heap, Kind, Text, Value};

/// Work on longer strings is counted against the budget, which only the slow path does.
const SHORT_BYTES: usize = 256;

#[inline(always)]
pub(super) fn short(value: Value) -> Option<Text> {
    value.as_text().filter(|text| text.byte_length() <= SHORT_BYTES)
}

/// One multiplication is the correctly rounded square, which is what `powf` aims at.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

/// The element of a string or a list at a position, and how far the position moves.
/// A string's positions are in bytes, and a list's pairs come after its items.
#[inline]
pub fn element(heap: &mut Heap, subject: Value, position: usize) -> Option<(Value, i64)> {
    match subject.kind() {
        Kind::Text(text) => {
            heap.char_text_from(text, position).map(|character| (character.into(), character.byte_length() as i64))
        }
        Kind::List(id) => {
            heap.prepare_to_index(id);
            let Some(pair) = position.checked_sub(heap.items(id).len()) else {
                return Some((heap.items(id)[position], 1));
            };
            let pair = *heap.pairs(id).get(pair)?;
            Some((heap.new_list(vec![pair.key, pair.value]), 1))
        }
        _ => None,
    }
}
