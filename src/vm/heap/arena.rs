//! Objects of one type, side by side, with a mark bit each.

use std::ops::{Index, IndexMut};

/// The places added at a time.
const BATCH: usize = 256;

#[derive(Default)]
pub struct Arena<T> {
    objects: Vec<T>,
    /// The lowest index comes last, so that objects gather at the start and the end can be given back.
    vacant: Vec<u32>,
    marks: Vec<u64>,
}

impl<T: Default> Arena<T> {
    #[inline(always)]
    pub fn insert(&mut self, object: T) -> u32 {
        self.insert_with(|| object)
    }

    #[inline(always)]
    pub fn insert_with(&mut self, make: impl FnOnce() -> T) -> u32 {
        let index = self.vacant.pop().unwrap_or_else(|| self.extend());
        // What it replaces is a default, which owns nothing.
        std::mem::forget(std::mem::replace(&mut self.objects[index as usize], make()));
        index
    }

    /// Adds a few vacant places, and gives the first.
    #[cold]
    fn extend(&mut self) -> u32 {
        let first = self.objects.len();
        if self.objects.capacity() - first < BATCH {
            // Doubling a large arena would reserve far more than the limit on live data allows for.
            self.objects.reserve_exact(first / 4 + BATCH);
        }
        self.objects.resize_with(first + BATCH, T::default);
        self.vacant.extend((first as u32 + 1..(first + BATCH) as u32).rev());
        first as u32
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<&T> {
        self.objects.get(index as usize)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: u32) -> Option<&mut T> {
        self.objects.get_mut(index as usize)
    }

    /// One object to change and another to read, if they are two.
    pub fn pair(&mut self, changed: u32, read: u32) -> Option<[&mut T; 2]> {
        self.objects.get_disjoint_mut([changed as usize, read as usize]).ok()
    }

    /// Unmarks all but the first `permanent` objects.
    pub fn start_marking(&mut self, permanent: u32) {
        self.marks.clear();
        self.marks.resize(self.objects.len().div_ceil(64), 0);
        (0..permanent).for_each(|index| _ = self.mark(index));
    }

    /// True if it was not marked yet.
    #[inline]
    pub fn mark(&mut self, index: u32) -> bool {
        let is_new = !self.is_marked(index);
        self.marks[index as usize / 64] |= 1 << (index % 64);
        is_new
    }

    #[inline]
    pub fn is_marked(&self, index: u32) -> bool {
        self.marks[index as usize / 64] & 1 << (index % 64) != 0
    }

    /// Frees the unmarked objects, and gives the total `size` of the others.
    pub fn sweep(&mut self, size: impl Fn(&T) -> usize) -> usize {
        let last = self.marks.iter().rposition(|&word| word != 0);
        let end = last.map_or(0, |word| (word + 1) * 64 - self.marks[word].leading_zeros() as usize);
        self.objects.truncate(end);
        self.objects.shrink_to(end * 2 + (1 << 16));
        self.vacant.clear();
        self.vacant.shrink_to(end);
        let mut live = 0;
        for index in (0..end as u32).rev() {
            if self.is_marked(index) {
                live += size(&self[index]);
            } else {
                self[index] = T::default();
                self.vacant.push(index);
            }
        }
        live
    }

    /// The room taken by gaps, which each sweep has to cross.
    pub fn vacant_bytes(&self) -> usize {
        self.vacant.len() * size_of::<T>()
    }
}

impl<T> Index<u32> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        &self.objects[index as usize]
    }
}

impl<T> IndexMut<u32> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.objects[index as usize]
    }
}
