//! The key-value pairs of a collection, in the order of their insertion.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::value::{Id, Kind, Tag, Text, Value};
use super::{Heap, recycle, refill};
use crate::vm::{Fallible, numbers};

/// Up to this many pairs are searched one by one.
const MAX_UNINDEXED: usize = 8;

#[derive(Clone, Copy)]
pub struct Pair {
    pub key: Value,
    pub value: Value,
}

#[derive(Clone, Default)]
pub struct Pairs {
    entries: Vec<Pair>,
    index: Option<Box<HashTable<IndexedKey>>>,
}

#[derive(Clone, Copy)]
struct IndexedKey {
    hash: u32,
    position: u32,
    /// The whole key, if it is a very short string, so that finding it reads nothing else. Otherwise 0.
    word: u64,
}

#[inline(always)]
fn mix(bits: u64) -> u32 {
    ((bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// The table takes its buckets from the low bits, and its fingerprints from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Pairs {
    pub fn entries(&self) -> &[Pair] {
        &self.entries
    }

    #[inline]
    pub fn recycle(&mut self) {
        recycle(&mut self.entries);
        self.index = None;
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.entries.capacity() * size_of::<Pair>() + self.index.as_ref().map_or(0, |index| index.allocation_size())
    }
}

impl Heap {
    #[inline]
    pub fn pairs(&self, id: Id) -> &[Pair] {
        &self.collections[id.0].pairs.entries
    }

    /// The value of the pair at a position.
    #[inline]
    pub fn pair_value_mut(&mut self, id: Id, position: usize) -> &mut Value {
        self.was_changed = true;
        &mut self.collections[id.0].pairs.entries[position].value
    }

    /// The pair whose key is this very string, in a collection that has few.
    #[inline(always)]
    pub(in crate::vm) fn identical_key(&mut self, id: Id, key: Text) -> Option<&mut Pair> {
        let pairs = Some(&mut self.collections.get_mut(id.0)?.pairs).filter(|pairs| pairs.index.is_none())?;
        pairs.entries.iter_mut().find(|pair| pair.key == key.into())
    }

    /// A new collection. `pairs` has keys and values in turn.
    pub fn new_with_pairs(&mut self, items: &[Value], pairs: &[Value]) -> Fallible<Id> {
        let pairs = pairs.chunks_exact(2).map(|pair| Pair { key: pair[0], value: pair[1] });
        let is_repeated = |(position, pair): (usize, Pair)| {
            pairs.clone().take(position).any(|earlier| self.same_key(earlier.key, pair.key))
        };
        if pairs.len() <= MAX_UNINDEXED && !pairs.clone().enumerate().any(is_repeated) {
            return Ok(self.add_with(|collection| {
                refill(&mut collection.items, items.iter().copied());
                refill(&mut collection.pairs.entries, pairs);
            }));
        }
        let id = self.gather(items.iter().copied());
        pairs.into_iter().try_for_each(|pair| self.insert(id, pair.key, pair.value)).map(|()| id)
    }

    /// The position of a key. Equal numbers are one key, whatever their form.
    #[inline]
    pub fn find_key(&self, id: Id, key: Value) -> Option<usize> {
        let Pairs { entries, index } = &self.collections[id.0].pairs;
        let Some(index) = index else {
            let identical = entries.iter().position(|pair| pair.key == key);
            return identical.or_else(|| entries.iter().position(|pair| self.same_key(pair.key, key)));
        };
        match self.word_of(key) {
            Some(word) => {
                index.find(spread(mix(word)), |entry| entry.word == word).map(|entry| entry.position as usize)
            }
            None => self.find_other_key(entries, index, key),
        }
    }

    /// As [`Heap::find_key`], for fast paths.
    #[inline(always)]
    pub(in crate::vm) fn find_key_again(&mut self, id: Id, key: Value) -> Option<usize> {
        if let Some((.., position)) = self.last_found.filter(|last| (last.0, last.1) == (id, key)) {
            return Some(position);
        }
        let position = self.find_key(id, key)?;
        self.last_found = Some((id, key, position));
        Some(position)
    }

    #[inline(never)]
    fn find_other_key(&self, entries: &[Pair], index: &HashTable<IndexedKey>, key: Value) -> Option<usize> {
        let hash = self.hash_key(key);
        let matches =
            |entry: &IndexedKey| entry.hash == hash && self.same_key(entries[entry.position as usize].key, key);
        index.find(spread(hash), matches).map(|entry| entry.position as usize)
    }

    #[inline(always)]
    fn word_of(&self, key: Value) -> Option<u64> {
        self.short(key.as_text()?)?.as_word()
    }

    #[inline]
    pub fn lookup(&self, id: Id, key: Value) -> Option<Value> {
        self.find_key(id, key).map(|position| self.pairs(id)[position].value)
    }

    /// Sets the value of a key, which keeps its place if it had one.
    pub fn insert(&mut self, id: Id, key: Value, value: Value) -> Fallible<()> {
        if let Some(position) = self.find_key(id, key) {
            *self.pair_value_mut(id, position) = value;
            return Ok(());
        }
        self.was_changed = true;
        let mut pairs = std::mem::take(&mut self.collections[id.0].pairs);
        let grown = self.grow(&mut pairs.entries, 1);
        if grown.is_ok() {
            pairs.entries.push(Pair { key, value });
            if pairs.entries.len() > MAX_UNINDEXED {
                let index = pairs.index.get_or_insert_default();
                let before = index.allocation_size();
                for position in index.len()..pairs.entries.len() {
                    let key = pairs.entries[position].key;
                    let (hash, word) =
                        self.word_of(key).map_or_else(|| (self.hash_key(key), 0), |word| (mix(word), word));
                    let entry = IndexedKey { hash, position: position as u32, word };
                    index.insert_unique(spread(entry.hash), entry, |entry| spread(entry.hash));
                }
                self.count(index.allocation_size() - before);
            }
        }
        self.collections[id.0].pairs = pairs;
        grown
    }

    #[inline(always)]
    fn same_key(&self, left: Value, right: Value) -> bool {
        match (left.as_text(), right.as_text()) {
            (Some(left), Some(right)) => self.same_text(left, right),
            (None, None) if left.tag != Tag::Int || right.tag != Tag::Int => {
                left == right || numbers::compare(self, left, right).is_some_and(|order| order.is_eq())
            }
            _ => left == right,
        }
    }

    #[inline(always)]
    fn hash_key(&self, key: Value) -> u32 {
        let of_float = |float: f64| if float as i64 as f64 == float { float as i64 as u64 } else { float.to_bits() };
        let bits = match key.kind() {
            Kind::Text(text) => match self.short(text) {
                Some(short) => FxBuildHasher.hash_one(short.number()),
                None => FxBuildHasher.hash_one(self.text_bytes(text)),
            },
            Kind::Float(float) => of_float(float),
            Kind::BigInt(id) => {
                let integer = self.integer(id);
                let nearest = integer.to_f64();
                match nearest.error_ref() {
                    None => of_float(nearest.value()),
                    Some(_) => FxBuildHasher.hash_one(integer),
                }
            }
            _ => key.bits,
        };
        mix(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_key_last_found_is_forgotten_with_its_collection() {
        let (mut heap, [one, two]) = (Heap::default(), [1, 2].map(Value::int));
        let dead = heap.new_with_pairs(&[], &[one, one, two, two]).unwrap();
        assert_eq!(heap.find_key_again(dead, two), Some(1));
        heap.collect(0, |_| {});
        let heir = heap.new_with_pairs(&[], &[two, two]).unwrap();
        assert_eq!((heir, heap.find_key_again(heir, two), heap.find_key_again(heir, one)), (dead, Some(0), None));
    }
}
