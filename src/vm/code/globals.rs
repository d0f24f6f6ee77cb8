//! Names, each with one slot for its global value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::slots::Slot;
use crate::vm::Machine;
use crate::vm::heap::value::Value;

/// What a name costs besides its letters, for a program that makes names without end.
const ENTRY_BYTES: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub(in crate::vm) Slot);

impl Name {
    #[inline(always)]
    pub fn slot(self) -> Slot {
        self.0
    }
}

#[derive(Default)]
pub struct Globals {
    by_text: FxHashMap<Rc<str>, Name>,
    hidden: FxHashMap<Box<str>, Name>,
    entries: FxHashMap<Name, NameRecord>,
    /// Every name, hidden ones too.
    all: Vec<Name>,
    /// Those that the language or the program has mentioned, in that order.
    mentioned: Vec<Name>,
    bytes: usize,
}

struct NameRecord {
    text: Rc<str>,
    is_mentioned: bool,
    /// The value that the language gave it.
    predefined: Option<Value>,
}

impl Globals {
    pub fn find(&self, text: &str) -> Option<Name> {
        self.by_text.get(text).copied()
    }

    pub fn text(&self, name: Name) -> &str {
        self.entries.get(&name).map_or("", |entry| &entry.text)
    }

    pub fn mentioned(&self) -> &[Name] {
        &self.mentioned
    }

    pub(in crate::vm) fn all(&self) -> &[Name] {
        &self.all
    }

    pub(in crate::vm) fn predefined(&self, name: Name) -> Option<Value> {
        self.entries.get(&name)?.predefined
    }

    pub(in crate::vm) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Machine {
    /// The name that is spelt this way.
    pub fn name(&mut self, text: &str) -> Name {
        let name = self.unmentioned_name(text);
        self.mention(name);
        name
    }

    /// As [`Machine::name`], for a name that the program may never use, and that lists leave out until it does.
    pub fn unmentioned_name(&mut self, text: &str) -> Name {
        self.globals.find(text).unwrap_or_else(|| {
            let text = Rc::from(text);
            let name = self.add_name(Rc::clone(&text));
            self.globals.by_text.insert(text, name);
            name
        })
    }

    /// A name that differs from every other, however it is spelt.
    pub fn fresh_name(&mut self, text: &str) -> Name {
        let name = self.add_name(text.into());
        self.mention(name);
        name
    }

    /// A global for a language's own use, which no program can spell or see.
    pub fn hidden_name(&mut self, key: &str) -> Name {
        self.globals.hidden.get(key).copied().unwrap_or_else(|| {
            let name = self.add_name("".into());
            self.globals.hidden.insert(key.into(), name);
            name
        })
    }

    /// Gives a global the value that it has before any program runs.
    pub fn predefine(&mut self, text: &str, value: Value) {
        let name = self.name(text);
        self.slots[name.0] = value;
        self.globals.entries.entry(name).and_modify(|entry| entry.predefined = Some(value));
    }

    /// As [`Machine::predefine`], at any time, unless the global has a value. A binding may be hiding it.
    pub fn predefine_unless_set(&mut self, text: &str, value: Value) {
        let name = self.name(text);
        let hidden = self.process.bindings.iter_mut().find(|binding| binding.slot == name.0);
        let global = hidden.map_or(&mut self.slots[name.0], |binding| &mut binding.value);
        if *global == self.conventions.blank {
            *global = value;
            self.globals.entries.entry(name).and_modify(|entry| entry.predefined = Some(value));
        }
    }

    pub fn get(&self, name: Name) -> Option<Value> {
        Some(self.heap.settled(self.slots[name.0])).filter(|value| !value.is_unset())
    }

    pub fn set(&mut self, name: Name, value: Value) {
        self.slots[name.0] = value;
    }

    fn mention(&mut self, name: Name) {
        if let Some(entry) = self.globals.entries.get_mut(&name).filter(|entry| !entry.is_mentioned) {
            entry.is_mentioned = true;
            self.globals.mentioned.push(name);
        }
    }

    fn add_name(&mut self, text: Rc<str>) -> Name {
        let name = Name(self.slots.allocate_global(self.conventions.blank));
        self.globals.bytes += ENTRY_BYTES + text.len();
        self.heap.count(ENTRY_BYTES + text.len());
        self.globals.all.push(name);
        self.globals.entries.insert(name, NameRecord { text, is_mentioned: false, predefined: None });
        name
    }
}
