//! What a value can stand for by its number, besides a function: a native, the shape of a record, or a symbol.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::vm::heap::value::{NativeId, Tag};
use crate::vm::{Heap, Name, Native, ShapeId, SymbolId, Value};

#[derive(Default)]
pub struct Natives(Vec<&'static Native>);

impl Natives {
    #[inline(always)]
    pub fn get(&self, id: NativeId) -> Option<&'static Native> {
        self.0.get(id.0 as usize).copied()
    }

    /// A native as a value that can be called.
    pub fn value(&mut self, native: &'static Native) -> Value {
        let known = self.0.iter().rposition(|&known| std::ptr::eq(known, native));
        let index = known.unwrap_or_else(|| {
            self.0.push(native);
            self.0.len() - 1
        });
        Value::pack(Tag::Native, index as u32, 0)
    }
}

impl Index<NativeId> for Natives {
    type Output = &'static Native;

    #[inline(always)]
    fn index(&self, id: NativeId) -> &Self::Output {
        &self.0[id.0 as usize]
    }
}

/// What the records of one type have in common.
pub struct RecordShape {
    pub name: Name,
    /// The name, as a string.
    pub title: Value,
    pub fields: Box<[Name]>,
    /// The variables that may hold its overloads. The first is for equality, and the others are the language's affair.
    pub hooks: Box<[Name]>,
}

#[derive(Default)]
pub struct Shapes {
    all: Vec<RecordShape>,
    by_name: FxHashMap<Name, ShapeId>,
}

impl Shapes {
    pub fn find(&self, name: Name) -> Option<ShapeId> {
        self.by_name.get(&name).copied()
    }

    pub fn add(&mut self, shape: RecordShape) -> ShapeId {
        let id = ShapeId(self.all.len() as u32);
        self.by_name.insert(shape.name, id);
        self.all.push(shape);
        id
    }

    pub(in crate::vm) fn all(&self) -> &[RecordShape] {
        &self.all
    }

    /// Forgets all but the first `count`.
    pub(in crate::vm) fn truncate(&mut self, count: usize) {
        for shape in self.all.drain(count..) {
            self.by_name.remove(&shape.name);
        }
    }
}

impl Index<ShapeId> for Shapes {
    type Output = RecordShape;

    #[inline(always)]
    fn index(&self, id: ShapeId) -> &RecordShape {
        &self.all[id.0 as usize]
    }
}

pub struct Symbol {
    /// What sort of constant it is, in the language's words.
    pub sort: &'static str,
    pub text: Rc<str>,
}

#[derive(Default)]
pub struct Symbols {
    all: Vec<Symbol>,
    bytes: usize,
}

impl Symbols {
    pub(in crate::vm) fn add(&mut self, sort: &'static str, text: &str, heap: &Heap) -> SymbolId {
        let bytes = size_of::<Symbol>() + 2 * size_of::<usize>() + text.len();
        heap.count(bytes);
        self.bytes += bytes;
        self.all.push(Symbol { sort, text: text.into() });
        SymbolId(self.all.len() as u32 - 1)
    }

    pub(in crate::vm) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id.0 as usize]
    }
}
