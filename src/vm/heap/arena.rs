//! Objects of one type, side by side, with a mark bit each.

use std::ops::{Index, IndexMut};

/// The places that one word of bits stands for.
const WORD: usize = u64::BITS as usize;

/// So many places, from the first, are never given back, and are [recycled](Object::recycle).
const RECYCLED_PLACES: usize = 1 << 18;

pub trait Object: Default {
    /// The bytes that it takes, its blocks included.
    fn size(&self) -> usize;

    /// Frees what it owns, except what the next object in its place can use.
    fn recycle(&mut self) {
        *self = Self::default();
    }
}

/// The lowest vacant place is taken first, so that objects gather at the start and the end can be given back.
#[derive(Default)]
pub struct Arena<T> {
    objects: Vec<T>,
    /// A bit for each place that holds an object.
    taken: Vec<u64>,
    /// No word of `taken` before this one has a vacant place.
    cursor: usize,
    marks: Vec<u64>,
}

/// The places whose bits are set in a word.
fn places(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| word * WORD + bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}

impl<T: Object> Arena<T> {
    #[inline(always)]
    pub fn insert(&mut self, object: T) -> u32 {
        let (index, place) = self.take_place();
        *place = object;
        index
    }

    /// A vacant place, with the recycled object that is in it.
    #[inline(always)]
    pub fn take_place(&mut self) -> (u32, &mut T) {
        if self.taken.get(self.cursor).is_none_or(|&bits| bits == u64::MAX) {
            self.find_vacancy();
        }
        let bits = &mut self.taken[self.cursor];
        let index = self.cursor * WORD + bits.trailing_ones() as usize;
        *bits |= *bits + 1;
        (index as u32, &mut self.objects[index])
    }

    #[cold]
    fn find_vacancy(&mut self) {
        self.cursor += self.taken[self.cursor..].iter().take_while(|&&bits| bits == u64::MAX).count();
        if self.cursor == self.taken.len() {
            let length = self.objects.len();
            if self.objects.capacity() - length < WORD {
                // Doubling a large arena would reserve far more than the limit on live data allows for.
                self.objects.reserve_exact(length / 4 + 4 * WORD);
            }
            self.objects.resize_with(length + WORD, T::default);
            self.taken.push(0);
        }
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
        self.marks.resize(self.taken.len(), 0);
        for index in 0..permanent {
            self.mark(index);
        }
    }

    /// True if it was not marked yet.
    #[inline]
    pub fn mark(&mut self, index: u32) -> bool {
        debug_assert!(self.taken[index as usize / WORD] & 1 << (index % 64) != 0, "a value outlived its object");
        let is_new = !self.is_marked(index);
        self.marks[index as usize / WORD] |= 1 << (index % 64);
        is_new
    }

    #[inline]
    pub fn is_marked(&self, index: u32) -> bool {
        self.marks[index as usize / WORD] & 1 << (index % 64) != 0
    }

    /// Frees the unmarked objects, and gives the total size of the others.
    pub fn sweep(&mut self) -> usize {
        let used = self.marks.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1);
        let words = used.max(RECYCLED_PLACES / WORD);
        self.marks.truncate(words);
        self.objects.truncate(words * WORD);
        self.objects.shrink_to(2 * words * WORD);
        let mut live = 0;
        for (word, (&marks, &taken)) in self.marks.iter().zip(&self.taken).enumerate() {
            live += places(word, marks).map(|place| self.objects[place].size()).sum::<usize>();
            for place in places(word, taken & !marks) {
                if place < RECYCLED_PLACES {
                    self.objects[place].recycle();
                } else {
                    self.objects[place] = T::default();
                }
            }
        }
        std::mem::swap(&mut self.taken, &mut self.marks);
        self.cursor = 0;
        live
    }

    /// The bytes of bits that each collection has to cross, however few objects there are.
    pub fn bit_bytes(&self) -> usize {
        size_of_val(&*self.taken)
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

#[cfg(test)]
mod tests {
    use super::*;

    impl Object for Vec<u8> {
        fn size(&self) -> usize {
            self.len()
        }
    }

    #[test]
    fn a_sweep_frees_the_lowest_places_first_and_gives_the_end_back() {
        let mut arena = Arena::default();
        for _ in 0..RECYCLED_PLACES + 100 {
            arena.insert(vec![1]);
        }
        arena.start_marking(2);
        assert!(arena.mark(3) && arena.mark(70) && !arena.mark(70));
        assert_eq!(arena.sweep(), 4);
        assert_eq!((arena[2].len(), arena[3].len(), arena.objects.len()), (0, 1, RECYCLED_PLACES));
        let taken: Vec<u32> = (0..70).map(|_| arena.insert(vec![2])).collect();
        assert_eq!(taken, (2..74).filter(|index| ![3, 70].contains(index)).collect::<Vec<_>>());
    }
}
