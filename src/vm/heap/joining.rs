//! Joining lists, so that `items = items + [item]` in a loop takes amortised constant time.
//!
//! The joined list takes over the vector of its left operand, which becomes a prefix of that vector. The copy that this
//! saves is made only if either list is later changed, or the prefix is indexed. Fast paths see a prefix as empty.

use std::num::NonZeroU32;
use std::ops::Range;

use super::value::{Id, Value};
use super::{Collection, Heap};
use crate::limits::MAX_HEAP_BYTES;
use crate::vm::Fallible;

/// A shorter list is quicker to copy. The delayed copy is made before it is counted, so it must not be huge.
const SHARED_LENGTHS: Range<usize> = 64..MAX_HEAP_BYTES / 8 / size_of::<Value>();

/// A list's part in a vector that several lists start with.
#[derive(Clone, Copy)]
pub(super) struct Share {
    /// A collection whose one item is the list that holds the vector now.
    anchor: NonZeroU32,
    length: u32,
}

impl Share {
    pub(super) fn anchor(self) -> Id {
        Id(self.anchor.get())
    }
}

impl Heap {
    /// A new list with the items of both.
    pub fn join_lists(&mut self, left: Id, right: Id) -> Fallible<Id> {
        let (held, added) = (self.collections[left.0].items.len(), self.items(right).len());
        if !SHARED_LENGTHS.contains(&held) || added >= held {
            let mut items = self.vector(self.items(left).len() + added)?;
            items.extend_from_slice(self.items(left));
            items.extend_from_slice(self.items(right));
            return Ok(self.new_collection(items));
        }
        self.reserve(left, added)?;
        for position in 0..added {
            let item = self.items(right)[position];
            self.collections[left.0].items.push(item);
        }
        let known = self.collections[left.0].share.map(Share::anchor);
        let anchor = known.unwrap_or_else(|| self.new_collection(vec![Value::NOTHING]));
        let share = NonZeroU32::new(anchor.0).map(|anchor| Share { anchor, length: held as u32 });
        let joined = self.add(Collection { share, ..Collection::default() });
        self.collections[joined.0].items = std::mem::take(&mut self.collections[left.0].items);
        self.collections[left.0].share = share;
        self.collections[anchor.0].items[0] = Value::list(joined);
        Ok(joined)
    }

    #[cold]
    pub(super) fn prefix(&self, share: Share) -> &[Value] {
        let holder = self.collections[share.anchor().0].items[0];
        &self.collections[holder.low()].items[..share.length as usize]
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
        if let Some(share) = self.collections[id.0].share {
            self.copy_apart(id, share);
        }
    }

    #[cold]
    fn copy_apart(&mut self, id: Id, share: Share) {
        let copy = self.items(id).to_vec();
        self.collections[id.0].share = None;
        if self.collections[id.0].items.is_empty() {
            self.bytes += size_of_val(&*copy);
            self.collections[id.0].items = copy;
        } else {
            self.collections[share.anchor().0].items[0] = self.new_list(copy);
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
        (0..10_000).for_each(|_| list = heap.join_lists(list, one).unwrap());
        assert_eq!(numbers(&heap, list), [1; 10_000]);
        assert!(heap.bytes() < 200 * 10_000, "{}", heap.bytes());
    }

    proptest! {
        #![proptest_config(seeded(200))]

        /// Each step joins, changes or drops a list. None of the others may notice.
        #[test]
        fn lists_that_share_a_vector_behave_as_separate_ones(
            steps in prop::collection::vec((0..12u8, 0..4usize, 0..20usize), 1..40),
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
                    _ if model.len() < 1000 => {
                        let joined = (heap.join_lists(*id, right).unwrap(), [&model[..], &tail].concat());
                        lists.push(joined);
                    }
                    _ => {}
                }
                heap.collect(0, |mark| lists.iter().for_each(|(id, _)| mark(&[Value::list(*id)])));
                for (id, model) in &lists {
                    prop_assert_eq!(&numbers(&heap, *id), model);
                }
            }
        }
    }
}
