//! A stack that never grows by itself.

use std::ops::{Deref, DerefMut};

use crate::vm::{Fallible, Heap};

/// Room is made beforehand, and a push with no room is refused. A `Vec` would bring the code that grows it into the
/// fast paths.
#[derive(Default)]
pub struct Stack<T> {
    /// Those from `height` on are the room.
    places: Vec<T>,
    height: usize,
}

impl<T: Copy + Default> Stack<T> {
    pub fn with_room(count: usize) -> Self {
        Self { places: vec![T::default(); count], height: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn room(&self) -> usize {
        self.places.len() - self.height
    }

    pub fn bytes(&self) -> usize {
        self.places.capacity() * size_of::<T>()
    }

    /// Makes room for `count` more at least, which is counted as live data.
    pub fn make_room(&mut self, count: usize, heap: &mut Heap) -> Fallible<()> {
        if let Some(missing) = count.checked_sub(self.room()).filter(|&missing| missing > 0) {
            heap.grow(&mut self.places, missing)?;
            self.places.resize(self.places.capacity(), T::default());
        }
        Ok(())
    }

    /// Adds exactly so much room.
    pub fn add_room(&mut self, count: usize) {
        self.places.reserve_exact(count);
        self.places.resize(self.places.len() + count, T::default());
    }

    /// Pushes an element, which `make` may yet refuse to give. It is only asked if there is room.
    #[inline(always)]
    pub fn push_with(&mut self, make: impl FnOnce() -> Option<T>) -> Option<()> {
        let height = self.height;
        let place = self.places.get_mut(height)?;
        *place = make()?;
        self.height = height + 1;
        Some(())
    }

    /// Pushes so many places, for the caller to fill.
    #[inline(always)]
    pub fn push_places(&mut self, count: usize) -> Option<&mut [T]> {
        let places = self.places.get_mut(self.height..self.height + count)?;
        self.height += count;
        Some(places)
    }

    /// As `last`, with no code to panic.
    #[inline(always)]
    pub fn top(&self) -> Option<&T> {
        self.places.get(self.height.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        self.height -= usize::from(self.top().is_some());
    }

    /// Pops all that is above a height, and gives it from the bottom up.
    #[inline(always)]
    pub fn pop_to(&mut self, height: usize) -> &[T] {
        let Some(popped) = self.places.get(height..self.height) else { return &[] };
        self.height = height;
        popped
    }
}

impl<T> Deref for Stack<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.places[..self.height]
    }
}

impl<T> DerefMut for Stack<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.places[..self.height]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_push_with_no_room_is_refused_and_changes_nothing() {
        let mut stack = Stack::with_room(2);
        assert_eq!(stack.push_with(|| Some(7)), Some(()));
        assert_eq!(stack.push_with(|| None), None);
        assert_eq!(stack.push_places(2), None);
        stack.push_places(1).unwrap()[0] = 8;
        assert_eq!(stack.push_with(|| Some(9)), None);
        assert_eq!(*stack, [7, 8]);
        stack.make_room(3, &mut Heap::default()).unwrap();
        assert!(stack.room() >= 3);
        assert_eq!(stack.pop_to(3), [0; 0]);
        assert_eq!(stack.pop_to(0), [7, 8]);
        stack.pop();
        assert_eq!((stack.len(), stack.top()), (0, None));
    }
}
