//! Strings, collections and big integers, with their tracing collector and the limit on live data.
//!
//! Nothing here collects by itself. The machine does, between two instructions, when every value is in a root.

mod arena;
mod buffer;
mod content;
mod joining;
mod pairs;
mod text;
pub(super) mod value;

use std::cell::Cell;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use self::arena::{Arena, Object};
use self::buffer::Buffer;
use self::joining::Share;
use self::pairs::Pairs;
use self::value::{BigId, Id, Kind, Tag, Text, Value};
use crate::limits::MAX_HEAP_BYTES;
use crate::vm::{Fallible, Fault};

/// The least that is allocated between two collections. It fits a processor's cache.
/// A fuzzer's runs are short, and must meet the collector all the same.
const MIN_GROWTH: usize = if cfg!(fuzzing) { 1 << 10 } else { 512 << 10 };

/// The least that is allocated between two collections of a heap that is close to its limit.
const LAST_GROWTH: usize = 64 << 20;

/// Blocks up to this size are made first and counted at the next collection, or a nearly full heap would
/// be collected for each one.
const SMALL_BLOCK: usize = 1 << 20;

/// What the system's allocator adds to a block.
const BLOCK_OVERHEAD: usize = 16;

const RECYCLED_CAPACITY: usize = 4;

pub struct Heap {
    buffers: Arena<Buffer>,
    collections: Arena<Collection>,
    integers: Arena<IBig>,
    /// The strings of the program's text, so that equal keys are mostly the same key. It keeps none alive.
    interned: FxHashMap<Box<str>, Text>,
    /// The key that a fast path last found, with its collection and its position. A value is often read, then set.
    last_found: Option<(Id, Value, usize)>,
    /// What was live at the last collection, and what has been allocated since.
    bytes: Cell<usize>,
    next_collection: usize,
    /// Set by any change to a collection. The scheduler clears it, to learn whether waiting processes do anything.
    pub(in crate::vm) was_changed: bool,
}

#[derive(Default)]
struct Collection {
    items: Vec<Value>,
    pairs: Pairs,
    share: Option<Box<Share>>,
}

impl Object for Collection {
    #[inline]
    fn size(&self) -> usize {
        let share = self.share.as_ref().map_or(0, |share| share.size());
        size_of::<Self>() + BLOCK_OVERHEAD + self.items.capacity() * size_of::<Value>() + self.pairs.size() + share
    }

    #[inline]
    fn recycle(&mut self) {
        recycle(&mut self.items);
        self.pairs.recycle();
        self.share = None;
    }
}

/// Empties a vector. A small one keeps its block, since making and freeing those is most of the cost of a small object.
#[inline]
fn recycle<T>(vector: &mut Vec<T>) {
    if vector.capacity() <= RECYCLED_CAPACITY { vector.clear() } else { *vector = Vec::new() }
}

/// Fills an empty vector, with no more room than it needs or had.
#[inline(always)]
fn refill<T>(vector: &mut Vec<T>, elements: impl ExactSizeIterator<Item = T>) {
    if vector.capacity() < elements.len() {
        *vector = Vec::with_capacity(elements.len());
    }
    vector.extend(elements);
}

impl Object for IBig {
    fn size(&self) -> usize {
        size_of::<Self>() + BLOCK_OVERHEAD + self.bit_len() / 8
    }
}

impl Default for Heap {
    fn default() -> Self {
        let mut collections = Arena::default();
        collections.insert(Collection::default());
        Self {
            buffers: buffer::permanent_buffers(),
            collections,
            integers: Arena::default(),
            interned: FxHashMap::default(),
            last_found: None,
            bytes: Cell::new(0),
            next_collection: MIN_GROWTH,
            was_changed: false,
        }
    }
}

impl Heap {
    /// A collection that always exists, and stays empty.
    pub(in crate::vm) const EMPTY: Id = Id(0);

    /// Checks that `bytes` more would stay within the limit. Call it before any side effect:
    /// when it fails, the machine collects garbage and tries the operation once more.
    #[inline]
    pub fn check_room(&self, bytes: usize) -> Fallible<()> {
        if bytes > MAX_HEAP_BYTES.saturating_sub(self.bytes()).max(SMALL_BLOCK) { Err(Fault::memory()) } else { Ok(()) }
    }

    /// An empty vector with room for `length` items, if the limit allows it.
    pub fn vector(&self, length: usize) -> Fallible<Vec<Value>> {
        self.check_room(length.saturating_mul(size_of::<Value>()))?;
        let mut items = Vec::new();
        items.try_reserve_exact(length).map_err(|_| Fault::memory())?;
        Ok(items)
    }

    /// An empty string with room for `bytes`, if the limit allows it.
    pub fn string(&self, bytes: usize) -> Fallible<String> {
        self.check_room(bytes)?;
        let mut string = String::new();
        string.try_reserve_exact(bytes).map_err(|_| Fault::memory())?;
        Ok(string)
    }

    /// Makes room for `more` elements in a vector that counts as live data.
    pub(in crate::vm) fn grow<T>(&mut self, vector: &mut Vec<T>, more: usize) -> Fallible<()> {
        let (length, before) = (vector.len(), vector.capacity());
        if before - length < more {
            let fits = |extra: usize| self.check_room((length + extra - before).saturating_mul(size_of::<T>()));
            let generous = more.max(length).max(4);
            let extra = if fits(generous).is_ok() { generous } else { more.max(length / 16) };
            fits(extra)?;
            vector.try_reserve_exact(extra).map_err(|_| Fault::memory())?;
            self.count((vector.capacity() - before) * size_of::<T>());
        }
        Ok(())
    }

    /// Counts memory that a program makes the machine use, in the heap or outside it.
    #[inline(always)]
    pub(in crate::vm) fn count(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    pub(in crate::vm) fn bytes(&self) -> usize {
        self.bytes.get()
    }

    #[inline(always)]
    pub(in crate::vm) fn wants_collection(&self) -> bool {
        self.bytes() >= self.next_collection
    }

    #[inline]
    pub fn new_collection(&mut self, items: Vec<Value>) -> Id {
        self.add(Collection { items, ..Collection::default() })
    }

    /// As [`Heap::new_collection`], and quicker for a few items.
    #[inline(always)]
    pub(in crate::vm) fn gather(&mut self, items: impl ExactSizeIterator<Item = Value>) -> Id {
        self.add_with(|collection| refill(&mut collection.items, items))
    }

    pub fn new_list(&mut self, items: Vec<Value>) -> Value {
        Value::list(self.new_collection(items))
    }

    /// A new collection with the same items and pairs.
    pub fn duplicate(&mut self, id: Id) -> Fallible<Id> {
        let original = &self.collections[id.0];
        self.check_room(original.size())?;
        let mut items = self.vector(self.items(id).len())?;
        items.extend_from_slice(self.items(id));
        Ok(self.add(Collection { items, pairs: original.pairs.clone(), share: None }))
    }

    #[inline(always)]
    fn add(&mut self, collection: Collection) -> Id {
        self.count(collection.size());
        Id(self.collections.insert(collection))
    }

    /// Adds the collection that `fill` makes of an empty one.
    #[inline(always)]
    fn add_with(&mut self, fill: impl FnOnce(&mut Collection)) -> Id {
        let (index, collection) = self.collections.take_place();
        fill(collection);
        *self.bytes.get_mut() += collection.size();
        Id(index)
    }

    #[inline(always)]
    pub fn items(&self, id: Id) -> &[Value] {
        match &self.collections[id.0] {
            Collection { items, share: Some(share), .. } if items.is_empty() => self.prefix(share),
            Collection { items, .. } => items,
        }
    }

    /// For fast paths, with no code to panic. An item that is not here may still be in [`Heap::items`].
    #[inline(always)]
    pub(in crate::vm) fn try_items(&self, id: Id) -> Option<&[Value]> {
        Some(&self.collections.get(id.0)?.items)
    }

    #[inline(always)]
    pub(in crate::vm) fn try_items_mut(&mut self, id: Id) -> Option<&mut [Value]> {
        self.was_changed = true;
        Some(&mut self.collections.get_mut(id.0).filter(|collection| collection.share.is_none())?.items)
    }

    #[inline(always)]
    pub fn items_mut(&mut self, id: Id) -> &mut [Value] {
        self.was_changed = true;
        self.unshare(id);
        &mut self.collections[id.0].items
    }

    /// The items, to add `more` to them or to take some away.
    pub fn resizable(&mut self, id: Id, more: usize) -> Fallible<&mut Vec<Value>> {
        self.was_changed = true;
        self.unshare(id);
        self.reserve(id, more).map(|()| &mut self.collections[id.0].items)
    }

    fn reserve(&mut self, id: Id, more: usize) -> Fallible<()> {
        let mut items = std::mem::take(&mut self.collections[id.0].items);
        let grown = self.grow(&mut items, more);
        self.collections[id.0].items = items;
        grown
    }

    /// Adds an item if there is room for it already.
    #[inline(always)]
    pub fn push_in_place(&mut self, id: Id, item: Value) -> bool {
        self.was_changed = true;
        let items = &mut self.collections[id.0].items;
        let has_room = items.len() < items.capacity();
        if has_room {
            items.push(item);
        }
        has_room
    }

    pub fn push(&mut self, id: Id, item: Value) -> Fallible<()> {
        self.prepare_to_index(id);
        self.reserve(id, 1).map(|()| _ = self.push_in_place(id, item))
    }

    /// The value itself, or the result that a promise has become.
    #[inline]
    pub fn settled(&self, mut value: Value) -> Value {
        while value.tag == Tag::Promise
            && let Some(&result) = self.items(Id(value.low())).first()
        {
            value = result;
        }
        value
    }

    /// An integer in its one right form: small if it fits.
    pub fn new_integer(&mut self, integer: IBig) -> Value {
        i64::try_from(&integer).map_or_else(
            |_| {
                self.count(integer.size());
                Value::pack(Tag::BigInt, self.integers.insert(integer), 0)
            },
            Value::int,
        )
    }

    pub fn integer(&self, id: BigId) -> &IBig {
        &self.integers[id.0]
    }

    /// Frees whatever `roots` does not lead to. `outside` is the live data that is not in the heap.
    pub(in crate::vm) fn collect(&mut self, outside: usize, roots: impl FnOnce(&mut dyn FnMut(&[Value]))) {
        self.buffers.start_marking(buffer::PERMANENT_BUFFERS);
        self.collections.start_marking(1);
        self.integers.start_marking(0);
        self.last_found = None;
        let mut unvisited = Vec::new();
        roots(&mut |values| {
            for &value in values {
                self.mark(value, &mut unvisited);
            }
        });
        while let Some(id) = unvisited.pop() {
            let collection = std::mem::take(&mut self.collections[id]);
            for &item in &collection.items {
                self.mark(item, &mut unvisited);
            }
            if let Some(share) = &collection.share {
                self.mark(Value::list(share.anchor), &mut unvisited);
            }
            for pair in collection.pairs.entries() {
                self.mark(pair.key, &mut unvisited);
                self.mark(pair.value, &mut unvisited);
            }
            self.collections[id] = collection;
        }
        self.interned.retain(|_, text| self.buffers.is_marked(text.buffer));
        let live = self.buffers.sweep() + self.collections.sweep() + self.integers.sweep();
        self.bytes.set(live + outside);
        let bits = self.buffers.bit_bytes() + self.collections.bit_bytes() + self.integers.bit_bytes();
        let most = MAX_HEAP_BYTES.saturating_sub(self.bytes()).max(LAST_GROWTH);
        self.next_collection = self.bytes() + (self.bytes() + 4 * bits).clamp(MIN_GROWTH, most);
    }

    #[inline(always)]
    fn mark(&mut self, value: Value, unvisited: &mut Vec<u32>) {
        match value.kind() {
            Kind::Text(text) => _ = self.buffers.mark(text.buffer),
            Kind::BigInt(id) => _ = self.integers.mark(id.0),
            Kind::List(id)
            | Kind::Dictionary(id)
            | Kind::Function(id, _)
            | Kind::Record(id, _)
            | Kind::Promise(id, _)
                if self.collections.mark(id.0) =>
            {
                unvisited.push(id.0);
            }
            _ => {}
        }
    }
}
