//! The functions that are compiled from strings while a program runs. Old ones give their places to new ones,
//! so that a program may evaluate new strings for ever.

use rustc_hash::{FxHashMap, FxHashSet};

use super::slots::Slot;
use crate::vm::FunctionId;

/// The weight of the snippets that are kept for their next use, besides those that are running.
const SPARE_SNIPPET_BYTES: usize = 512 << 10;

/// About the memory that a snippet takes once it is compiled.
fn snippet_weight(text: &str) -> usize {
    512 + 32 * text.len()
}

#[derive(Default)]
pub struct Snippets {
    by_text: FxHashMap<Box<str>, FunctionId>,
    weight: usize,
    /// That of those that were running at the last tidying.
    running_weight: usize,
    /// By size.
    vacant_windows: FxHashMap<u32, Vec<Slot>>,
}

impl Snippets {
    pub fn find(&self, text: &str) -> Option<FunctionId> {
        self.by_text.get(text).copied()
    }

    /// Gives the bytes that it takes.
    pub fn add(&mut self, text: &str, function: FunctionId) -> usize {
        self.by_text.insert(text.into(), function);
        self.weight += snippet_weight(text);
        snippet_weight(text)
    }

    pub fn bytes(&self) -> usize {
        self.weight
    }

    pub fn are_too_many(&self) -> bool {
        self.weight > 2 * self.running_weight + SPARE_SNIPPET_BYTES
    }

    /// Gives those that it forgets.
    pub fn forget_idle(&mut self, running: &FxHashSet<FunctionId>) -> Vec<FunctionId> {
        let idle = self.by_text.extract_if(|_, id| !running.contains(id)).map(|(_, id)| id).collect();
        self.weight = self.by_text.keys().map(|text| snippet_weight(text)).sum();
        self.running_weight = self.weight;
        idle
    }

    /// Few sizes are used, so that a vacant window soon finds a taker.
    pub fn window_size(slots: u32) -> u32 {
        slots.next_power_of_two()
    }

    pub fn take_window(&mut self, size: u32) -> Option<Slot> {
        self.vacant_windows.get_mut(&size)?.pop()
    }

    pub fn offer_window(&mut self, window: Slot, slots: u32) {
        self.vacant_windows.entry(Self::window_size(slots)).or_default().push(window);
    }
}
