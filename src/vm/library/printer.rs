//! A walk through a value, however deep or cyclic, that writes it as text.

use dashu_int::ops::BitTest;
use rustc_hash::FxHashSet;

use crate::vm::{Id, Kind, Machine, Text, Value};

/// Where a value is cut short in a report or in the inspector.
const BRIEF_CHARACTERS: usize = 120;

/// Walks through a value.
#[derive(Default)]
pub struct Printer {
    pub out: String,
    /// The collections that are open, each with the position of its next element.
    pub open: Vec<(Value, usize)>,
    inside: FxHashSet<Id>,
}

impl Printer {
    /// Writes a value, or the start of it if it is a collection.
    pub fn begin(&mut self, machine: &Machine, value: Value) {
        let Some(id) = value.as_collection() else { return machine.rules.write(machine, value, &mut self.out) };
        let [opening, _, again] = machine.rules.brackets(value);
        if !self.inside.insert(id) {
            return self.out.push_str(again);
        }
        if let Kind::Record(_, shape) = value.kind() {
            self.out.push_str(machine.globals.text(machine.shapes[shape].name));
        }
        self.out.push_str(opening);
        self.open.push((value, 0));
    }

    /// The string that [`Self::advance`] is about to write as a key, if it does.
    pub fn next_key(&self, machine: &Machine) -> Option<Text> {
        let mut open = self.open.iter().rev().filter_map(|(collection, at)| Some((collection.as_collection()?, *at)));
        let (id, position) = open.find(|&(id, at)| at < machine.heap.item_count(id) + machine.heap.pairs(id).len())?;
        machine.heap.pairs(id).get(position.checked_sub(machine.heap.item_count(id))?)?.key.as_text()
    }

    /// Writes up to the next element and gives it, closing the collections that have no more.
    pub fn advance(&mut self, machine: &Machine, shorten: impl Fn(Value) -> Value) -> Option<Value> {
        loop {
            let (collection, position) = self.open.last_mut()?;
            let id = collection.as_collection()?;
            let (items, pairs) = (machine.heap.items(id), machine.heap.pairs(id));
            if *position >= items.len() + pairs.len() {
                self.out.push_str(machine.rules.brackets(*collection)[1]);
                self.inside.remove(&id);
                self.open.pop();
                continue;
            }
            self.out.push_str(if *position > 0 { ", " } else { "" });
            if let Kind::Record(_, shape) = collection.kind() {
                self.out.extend([machine.globals.text(machine.shapes[shape].fields[*position]), ": "]);
            }
            let element = items.get(*position).copied().unwrap_or_else(|| {
                let pair = pairs[*position - items.len()];
                machine.rules.write_key(machine, shorten(pair.key), &mut self.out);
                pair.value
            });
            *position += 1;
            return Some(shorten(machine.heap.settled(element)));
        }
    }
}

impl Machine {
    /// A value as it looks inside a collection, cut short if it is long. It runs no overloads.
    pub fn brief(&self, value: Value) -> String {
        let shorten = |value: Value| match value.as_text() {
            Some(text) => {
                Text { bytes: self.heap.str(text).floor_char_boundary(4 * BRIEF_CHARACTERS) as u32, ..text }.into()
            }
            None => value,
        };
        let mut printer = Printer::default();
        let mut next = Some(shorten(self.heap.settled(value)));
        while let Some(value) = next.filter(|_| printer.out.len() <= 4 * BRIEF_CHARACTERS) {
            match value.kind() {
                // Even its first digits would take long to find.
                Kind::BigInt(id) if self.heap.integer(id).bit_len() > 10_000 => {
                    let bits = crate::i18n::grouped(self.heap.integer(id).bit_len() as u64);
                    printer.out.push_str(&tr!("<an integer of {bits} bits>", bits = bits));
                }
                _ => printer.begin(self, value),
            }
            next = printer.advance(self, shorten);
        }
        match printer.out.char_indices().nth(BRIEF_CHARACTERS) {
            Some((end, _)) => format!("{}…", &printer.out[..end]),
            None => printer.out,
        }
    }
}
