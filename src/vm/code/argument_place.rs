//! Where an argument was read from, for a method to copy its first parameter back.

use super::slots::{Registers, Slot};
use super::tables::Shapes;
use crate::vm::{Heap, Id, Kind, Name, Value};

#[derive(Clone, Copy)]
pub enum ArgumentPlace {
    Computed,
    Variable(Slot),
    Item(Slot, Slot),
    Field(Slot, Name),
}

/// The place itself, since a method may change the variables that led to it.
#[derive(Clone, Copy)]
pub enum PinnedPlace {
    Variable(Slot),
    /// In a list or a record.
    Element(Id, usize),
}

impl ArgumentPlace {
    pub(in crate::vm) fn slots_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        let slots = match self {
            Self::Computed => [None, None],
            Self::Variable(slot) | Self::Field(slot, _) => [Some(slot), None],
            Self::Item(list, index) => [Some(list), Some(index)],
        };
        slots.into_iter().flatten()
    }

    /// `None` if it is no place.
    #[inline]
    pub(in crate::vm) fn pin(self, registers: Registers, heap: &Heap, shapes: &Shapes) -> Option<PinnedPlace> {
        let read = |slot| heap.settled(registers.get(slot));
        Some(match self {
            Self::Computed => return None,
            Self::Variable(slot) => PinnedPlace::Variable(slot),
            Self::Item(list, index) => PinnedPlace::Element(read(list).as_list()?, read(index).as_float()? as usize),
            Self::Field(record, name) => {
                let Kind::Record(id, shape) = read(record).kind() else { return None };
                PinnedPlace::Element(id, shapes[shape].fields.iter().position(|&field| field == name)?)
            }
        })
    }
}

impl PinnedPlace {
    /// The list and the position, if the list has become too short to have it.
    #[inline]
    pub(in crate::vm) fn lost(self, heap: &Heap) -> Option<(Id, usize)> {
        match self {
            Self::Element(id, position) if heap.item_count(id) <= position => Some((id, position)),
            _ => None,
        }
    }

    /// Stores a value, unless it is unset. The place must not be [`Self::lost`].
    #[inline]
    pub(in crate::vm) fn store(self, value: Value, registers: Registers, heap: &mut Heap) {
        match self {
            _ if value.is_unset() => {}
            Self::Variable(slot) => registers.set(slot, value),
            Self::Element(id, position) => heap.set_item(id, position, value),
        }
    }
}
