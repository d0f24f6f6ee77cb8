//! Joining lists, so that `items = items + [item]` in a loop takes amortised constant time.
//!
//! The joined list takes over the vector of its left operand, which becomes a prefix of that vector. Replacing an item
//! of the joined list only notes the old one. The copy that this saves is made when a prefix is indexed or changed,
//! or when such notes have piled up. Fast paths see a prefix as empty.

use std::cell::OnceCell;
use std::ops::Range;

use super::value::{Id, Value};
use super::{Collection, Heap};
use crate::limits::MAX_HEAP_BYTES;
use crate::vm::Fallible;

/// A shorter list is quicker to copy. A longer one and the list joined from it would not fit in the limit together.
const SHARED_LENGTHS: Range<usize> = 64..MAX_HEAP_BYTES / 2 / size_of::<Value>();

/// A list is copied apart once one item in this many has been replaced.
const ITEMS_PER_NOTE: usize = 16;

/// A list's part in a vector that several lists start with.
pub(super) struct Share {
    /// A collection: the list that holds the vector now, then the position and the old value of each item replaced.
    pub anchor: Id,
    /// For a prefix, its own length, and that of the anchor when it became one.
    length: usize,
    noted: usize,
    /// A prefix's items, if they were read after some were replaced.
    restored: OnceCell<Vec<Value>>,
}

impl Share {
    fn new(anchor: Id, length: usize, noted: usize) -> Option<Box<Self>> {
        Some(Box::new(Self { anchor, length, noted, restored: OnceCell::new() }))
    }

    pub fn size(&self) -> usize {
        size_of::<Self>() + self.restored.get().map_or(0, |items| size_of_val(&**items))
    }
}

impl Heap {
    /// A new list with the items of both.
    pub fn join_lists(&mut self, left: Id, right: Id) -> Fallible<Id> {
        let (held, added) = (self.collections[left.0].items.len(), self.item_count(right));
        if !SHARED_LENGTHS.contains(&held) || added >= held {
            let mut items = self.vector(self.item_count(left) + added)?;
            items.extend_from_slice(self.items(left));
            items.extend_from_slice(self.items(right));
            return Ok(self.new_collection(items));
        }
        self.reserve(left, added)?;
        for position in 0..added {
            let item = self.items(right)[position];
            self.collections[left.0].items.push(item);
        }
        let known = self.collections[left.0].share.take();
        let share = known.or_else(|| Share::new(self.new_collection(vec![Value::NOTHING]), 0, 0));
        let anchor = share.as_ref().map_or(Self::EMPTY, |share| share.anchor);
        let joined = self.add(Collection { share, ..Collection::default() });
        self.collections[joined.0].items = std::mem::take(&mut self.collections[left.0].items);
        self.collections[left.0].share = Share::new(anchor, held, self.item_count(anchor));
        self.collections[anchor.0].items[0] = Value::list(joined);
        Ok(joined)
    }

    /// The length of [`Heap::items`], which never has to copy them.
    #[inline(always)]
    pub fn item_count(&self, id: Id) -> usize {
        match &self.collections[id.0] {
            Collection { items, share: Some(share), .. } if items.is_empty() => share.length,
            Collection { items, .. } => items.len(),
        }
    }

    /// Replaces the item at a position, which must be in range.
    pub fn set_item(&mut self, id: Id, position: usize, item: Value) {
        let Collection { items, share, .. } = &self.collections[id.0];
        let has_room = |anchor: &Id| self.item_count(*anchor) / 2 < items.len() / ITEMS_PER_NOTE;
        let Some(anchor) = share.as_ref().map(|share| share.anchor).filter(has_room) else {
            return self.items_mut(id)[position] = item;
        };
        let note = [Value::int(position as i64), std::mem::replace(&mut self.collections[id.0].items[position], item)];
        self.collections[anchor.0].items.extend(note);
        self.count(size_of_val(&note));
        self.was_changed = true;
    }

    #[cold]
    pub(super) fn prefix<'a>(&'a self, share: &'a Share) -> &'a [Value] {
        let anchor = &self.collections[share.anchor.0].items;
        let (now, notes) = (&self.collections[anchor[0].low()].items[..share.length], &anchor[share.noted..]);
        if notes.is_empty() {
            return now;
        }
        share.restored.get_or_init(|| {
            let mut items = now.to_vec();
            for note in notes.chunks_exact(2).rev() {
                if let Some(item) = items.get_mut(note[0].bits as usize) {
                    *item = note[1];
                }
            }
            self.count(size_of_val(now));
            items
        })
    }

    /// Gives a prefix a vector of its own, so that the fast paths can read it.
    #[inline]
    pub fn prepare_to_index(&mut self, id: Id) {
        if self.collections[id.0].items.is_empty() {
            self.unshare(id);
        }
    }

    #[inline(always)]
    pub(super) fn unshare(&mut self, id: Id) {
        if self.collections[id.0].share.is_some() {
            self.copy_apart(id);
        }
    }

    #[cold]
    fn copy_apart(&mut self, id: Id) {
        let Some(mut share) = self.collections[id.0].share.take() else { return };
        if self.collections[id.0].items.is_empty() {
            self.prefix(&share);
            self.collections[id.0].items = share.restored.take().unwrap_or_else(|| {
                self.count(share.length * size_of::<Value>());
                self.prefix(&share).to_vec()
            });
        } else {
            self.collections[share.anchor.0].items[0] = self.new_list(self.items(id).to_vec());
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    fn numbers(heap: &Heap, id: Id) -> Vec<i64> {
        heap.items(id).iter().map(|item| item.as_int().unwrap()).collect()
    }

    #[test]
    fn appending_by_joining_copies_nothing() {
        let mut heap = Heap::default();
        let (mut list, one) = (heap.new_collection(Vec::new()), heap.new_collection(vec![Value::int(1)]));
        for _ in 0..10_000 {
            list = heap.join_lists(list, one).unwrap();
        }
        assert_eq!(numbers(&heap, list), [1; 10_000]);
        assert!(heap.bytes() < 200 * 10_000, "{}", heap.bytes());
    }

    #[test]
    fn replacing_items_between_joins_seldom_copies() {
        let mut heap = Heap::default();
        let (mut list, one) = (heap.new_collection(Vec::new()), heap.new_collection(vec![Value::int(1)]));
        for length in 0..10_000 {
            list = heap.join_lists(list, one).unwrap();
            heap.set_item(list, length / 2, Value::int(2));
        }
        assert_eq!(numbers(&heap, list), [[2; 5000], [1; 5000]].concat());
        assert!(heap.bytes() < 800 * 10_000, "{}", heap.bytes());
    }

    proptest! {
        #![proptest_config(seeded(200))]

        /// Each step joins, changes or drops a list. None of the others may notice.
        #[test]
        fn lists_that_share_a_vector_behave_as_separate_ones(
            steps in prop::collection::vec((0..16u8, 0..4usize, 0..20usize), 1..40),
        ) {
            let mut heap = Heap::default();
            let mut lists = Vec::from([2, 70].map(|length| {
                (heap.new_collection((0..length).map(Value::int).collect()), Vec::from_iter(0..length))
            }));
            for (step, (action, back, other)) in (100..).zip(steps) {
                let chosen = lists.len().saturating_sub(back + 1).max(1);
                let (right, tail) = lists[if action == 0 { other % lists.len() } else { 0 }].clone();
                let (id, model) = &mut lists[chosen];
                match action {
                    1 => (heap.items_mut(*id)[other], model[other]) = (Value::int(step), step),
                    2 if heap.push_in_place(*id, Value::int(step)) => model.push(step),
                    3 => drop((heap.resizable(*id, 0).unwrap().remove(other), model.remove(other))),
                    4 => heap.prepare_to_index(*id),
                    5 => *id = heap.duplicate(*id).unwrap(),
                    6 if chosen > 1 => drop(lists.remove(chosen)),
                    7..=10 => {
                        let position = other * 7 % model.len();
                        heap.set_item(*id, position, Value::int(step));
                        model[position] = step;
                    }
                    _ if model.len() < 1000 => {
                        let joined = (heap.join_lists(*id, right).unwrap(), [&model[..], &tail].concat());
                        lists.push(joined);
                    }
                    _ => {}
                }
                heap.collect(0, |mark| lists.iter().for_each(|(id, _)| mark(&[Value::list(*id)])));
                // Reading a prefix changes how it is held, so only some steps do.
                for (id, model) in lists.iter().filter(|_| other % 4 == 0) {
                    prop_assert_eq!(heap.item_count(*id), model.len());
                    prop_assert_eq!(&numbers(&heap, *id), model);
                }
            }
        }
    }
}
