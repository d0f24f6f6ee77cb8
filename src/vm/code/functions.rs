//! Every function of a run, and the places that dropped ones have left.

use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashSet;

use super::function::{Function, FunctionRole};
use super::slots::{Slot, Slots};
use super::snippets::Snippets;
use crate::vm::{FunctionId, Value};

#[derive(Default)]
pub struct Functions {
    /// Each has been through [`Function::verify`].
    all: Vec<Function>,
    /// The last one is taken first.
    vacant: Vec<FunctionId>,
    pub snippets: Snippets,
}

impl Functions {
    #[inline(always)]
    pub fn get(&self, id: FunctionId) -> Option<&Function> {
        self.all.get(id.0 as usize)
    }

    pub fn count(&self) -> u32 {
        self.all.len() as u32
    }

    pub fn iter(&self) -> impl Iterator<Item = &Function> {
        self.all.iter()
    }

    /// Those that are written in a file, which are the ones that the debugger stops in.
    pub fn in_files(&mut self) -> impl Iterator<Item = (FunctionId, &mut Function)> {
        (0..).map(FunctionId).zip(&mut self.all).filter(|(_, function)| function.role != FunctionRole::Snippet)
    }

    /// Slots for a function: its registers, then these constants.
    pub fn allocate_window(
        &mut self,
        slots: &mut Slots,
        role: FunctionRole,
        registers: u32,
        constants: &[Value],
    ) -> Slot {
        let mut size = registers + constants.len() as u32;
        let mut vacant = None;
        if role == FunctionRole::Snippet {
            size = Snippets::window_size(size);
            vacant = self.snippets.take_window(size);
        }
        let window = vacant.unwrap_or_else(|| slots.allocate_window(size as usize));
        slots.range_mut(window, registers).fill(Value::int(0));
        slots.range_mut(window.plus(registers), constants.len() as u32).copy_from_slice(constants);
        window
    }

    /// Checks a function, and gives its instructions their fast paths.
    pub fn install(&mut self, mut function: Function, slots: &Slots) -> FunctionId {
        assert!(function.verify(slots), "the assembler made unsound code");
        function.link();
        let Some(id) = self.vacant.pop() else {
            self.all.push(function);
            return FunctionId(self.count() - 1);
        };
        self[id] = function;
        id
    }

    /// The next functions to be installed take these places, in order.
    pub fn offer(&mut self, places: Range<u32>) {
        self.vacant.extend(places.rev().map(FunctionId));
    }

    pub fn drop_idle_snippets(&mut self, running: &FxHashSet<FunctionId>) {
        for id in self.snippets.forget_idle(running) {
            let function = std::mem::replace(&mut self[id], Function::vacant());
            self.snippets.offer_window(function.window, function.registers + function.constants);
            self.vacant.push(id);
        }
    }
}

impl Index<FunctionId> for Functions {
    type Output = Function;

    #[inline(always)]
    fn index(&self, id: FunctionId) -> &Function {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<FunctionId> for Functions {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.all[id.0 as usize]
    }
}
