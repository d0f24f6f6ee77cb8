//! The one array that holds every global, every function's registers and every constant.
//!
//! An instruction names its operands by their place in it, so it treats the three alike, at no cost.

use std::ops::{Index, IndexMut};

use crate::vm::heap::value::Value;

/// A place in the [`Slots`], as a byte offset. While a function is being assembled, the low bits mark
/// its own registers and constants, whose places are not known yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub(in crate::vm) u32);

impl Slot {
    pub(in crate::vm) const STRIDE: u32 = size_of::<Value>() as u32;

    /// True while the running process is in a block that no other may interrupt.
    pub const ATOMIC: Self = Self(Self::STRIDE);

    #[inline(always)]
    pub(in crate::vm) const fn plus(self, slots: u32) -> Self {
        Self(self.0 + slots * Self::STRIDE)
    }

    #[inline(always)]
    pub(in crate::vm) const fn index(self) -> usize {
        (self.0 / Self::STRIDE) as usize
    }
}

/// It only ever grows. The first slot stands for the operands that an instruction does not use.
pub struct Slots {
    values: Vec<Value>,
    /// For each, whether it is outside every function's window.
    are_global: Vec<bool>,
}

impl Default for Slots {
    fn default() -> Self {
        Self { values: vec![Value::NOTHING, Value::bool(false)], are_global: vec![true; 2] }
    }
}

impl Slots {
    pub(in crate::vm) fn allocate_global(&mut self, value: Value) -> Slot {
        self.allocate(1, value, true)
    }

    pub(in crate::vm) fn allocate_window(&mut self, count: usize) -> Slot {
        self.allocate(count, Value::UNSET, false)
    }

    fn allocate(&mut self, count: usize, value: Value, is_global: bool) -> Slot {
        let first = Slot::default().plus(self.values.len() as u32);
        self.values.resize(self.values.len() + count, value);
        self.are_global.resize(self.values.len(), is_global);
        first
    }

    pub(in crate::vm) fn is_global(&self, slot: Slot) -> bool {
        self.contains(slot) && self.are_global[slot.index()]
    }

    pub(in crate::vm) fn contains(&self, slot: Slot) -> bool {
        slot.0.is_multiple_of(Slot::STRIDE) && slot.index() < self.values.len()
    }

    pub(in crate::vm) fn all(&self) -> &[Value] {
        &self.values
    }

    pub(in crate::vm) fn range(&self, first: Slot, count: u32) -> &[Value] {
        &self.values[first.index()..][..count as usize]
    }

    pub(in crate::vm) fn range_mut(&mut self, first: Slot, count: u32) -> &mut [Value] {
        &mut self.values[first.index()..][..count as usize]
    }

    #[inline(always)]
    pub(in crate::vm) fn registers(&mut self) -> Registers {
        Registers {
            first: self.values.as_mut_ptr(),
            #[cfg(debug_assertions)]
            count: self.values.len(),
        }
    }
}

impl Index<Slot> for Slots {
    type Output = Value;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &Value {
        &self.values[slot.index()]
    }
}

impl IndexMut<Slot> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.values[slot.index()]
    }
}

/// The slots without bounds checks, for the slots that an installed function names and for those of its window.
///
/// It is only kept for the time of a burst, a call, a return or a change of process, during which the
/// [`Slots`] it came from neither grows nor lends a reference.
#[derive(Clone, Copy)]
pub struct Registers {
    first: *mut Value,
    #[cfg(debug_assertions)]
    count: usize,
}

#[allow(unsafe_code)]
impl Registers {
    /// `Function::verify` has checked that every slot that a function names, and its whole window, is aligned and
    /// inside the array, which never shrinks. So this points to a value.
    #[inline(always)]
    fn pointer(self, slot: Slot) -> *mut Value {
        #[cfg(debug_assertions)]
        assert!(slot.0.is_multiple_of(Slot::STRIDE) && slot.index() < self.count);
        self.first.wrapping_byte_add(slot.0 as usize)
    }

    #[inline(always)]
    pub(in crate::vm) fn get(self, slot: Slot) -> Value {
        // SAFETY: see `pointer`.
        unsafe { self.pointer(slot).read() }
    }

    /// The value's bits, loaded straight into a floating-point register.
    #[inline(always)]
    pub(in crate::vm) fn float(self, slot: Slot) -> f64 {
        // SAFETY: see `pointer`. Any 64 bits are a float.
        unsafe { (&raw const (*self.pointer(slot)).bits).cast::<f64>().read_volatile() }
    }

    #[inline(always)]
    pub(in crate::vm) fn set(self, slot: Slot, value: Value) {
        // SAFETY: see `pointer`.
        unsafe { self.pointer(slot).write(value) }
    }

    /// A header is always an integer, so only its bits are written.
    #[inline(always)]
    pub(in crate::vm) fn set_header(self, window: Slot, live: u32) {
        // SAFETY: see `pointer`.
        unsafe { (*self.pointer(window)).bits = live.into() }
    }
}

/// Keeps the compiler from unrolling the loop that it is in. Those of a call turn once or twice, and preparing for
/// many turns would cost more than they do.
#[inline(always)]
pub(in crate::vm) fn keep_rolled() {
    std::hint::black_box(());
}
