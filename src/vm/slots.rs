//! The one array that holds every global, every function's registers and every constant.
//!
//! An instruction names its operands by their place in it, so it treats the three alike, at no cost.

use std::cell::Cell;
use std::ops::{Index, IndexMut};

use super::value::Value;

/// A place in the [`Slots`], as a byte offset. While a function is being assembled, the low bits mark
/// its own registers and constants, whose places are not known yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub(super) u32);

impl Slot {
    pub(super) const STRIDE: u32 = size_of::<Value>() as u32;

    /// True while the running process is in a block that no other may interrupt.
    pub const ATOMIC: Self = Self(Self::STRIDE);

    #[inline(always)]
    pub(super) const fn plus(self, slots: u32) -> Self {
        Self(self.0 + slots * Self::STRIDE)
    }

    #[inline(always)]
    pub(super) const fn index(self) -> usize {
        (self.0 / Self::STRIDE) as usize
    }
}

/// It only ever grows. The first slot stands for the operands that an instruction does not use.
pub struct Slots(Vec<Value>);

impl Default for Slots {
    fn default() -> Self {
        Self(vec![Value::NOTHING, Value::bool(false)])
    }
}

impl Slots {
    pub(super) fn allocate(&mut self, count: usize, value: Value) -> Slot {
        let first = Slot::default().plus(self.0.len() as u32);
        self.0.resize(self.0.len() + count, value);
        first
    }

    pub(super) fn contains(&self, slot: Slot) -> bool {
        slot.0.is_multiple_of(Slot::STRIDE) && slot.index() < self.0.len()
    }

    pub(super) fn all(&self) -> &[Value] {
        &self.0
    }

    pub(super) fn range(&self, first: Slot, count: u32) -> &[Value] {
        &self.0[first.index()..][..count as usize]
    }

    pub(super) fn range_mut(&mut self, first: Slot, count: u32) -> &mut [Value] {
        &mut self.0[first.index()..][..count as usize]
    }

    #[inline(always)]
    pub(super) fn registers(&mut self) -> Registers<'_> {
        Registers(Cell::from_mut(&mut self.0[..]).as_slice_of_cells())
    }
}

impl Index<Slot> for Slots {
    type Output = Value;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Value {
        &self.0[slot.index()]
    }
}

impl IndexMut<Slot> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.0[slot.index()]
    }
}

/// The slots without bounds checks, for the slots that an installed function names and for those of its window.
#[derive(Clone, Copy)]
pub(super) struct Registers<'a>(&'a [Cell<Value>]);

impl<'a> Registers<'a> {
    #[inline(always)]
    #[allow(unsafe_code)]
    fn cell(self, slot: Slot) -> &'a Cell<Value> {
        debug_assert!(slot.0.is_multiple_of(Slot::STRIDE) && slot.index() < self.0.len());
        // SAFETY: `Function::verify` has checked that every slot that the function names, and its whole window,
        // is aligned and inside the array, which never shrinks.
        unsafe { &*self.0.as_ptr().byte_add(slot.0 as usize) }
    }

    #[inline(always)]
    pub fn get(self, slot: Slot) -> Value {
        self.cell(slot).get()
    }

    #[inline(always)]
    pub fn set(self, slot: Slot, value: Value) {
        self.cell(slot).set(value);
    }
}
