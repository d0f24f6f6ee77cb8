//! Which declaration each name means.

use rustc_hash::FxHashMap;

use super::types::Type;
use crate::vm::Name;

#[derive(Clone, Copy)]
pub struct Variable {
    /// Each declaration has its own.
    pub name: Name,
    pub of: Type,
    pub is_global: bool,
}

#[derive(Clone, Default)]
pub struct Scopes {
    visible: FxHashMap<Box<str>, Variable>,
    /// For each open block, the names that it declared, with what each one hid.
    blocks: Vec<Vec<(Box<str>, Option<Variable>)>>,
}

impl Scopes {
    pub fn is_at_top(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn find(&self, text: &str) -> Option<Variable> {
        self.visible.get(text).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.visible.keys().map(|name| &**name)
    }

    pub fn declare(&mut self, text: &str, name: Name, of: Type) -> Variable {
        let variable = Variable { name, of, is_global: self.is_at_top() };
        let hidden = self.visible.insert(text.into(), variable);
        if let Some(block) = self.blocks.last_mut() {
            block.push((text.into(), hidden));
        }
        variable
    }

    pub fn enter(&mut self) {
        self.blocks.push(Vec::new());
    }

    pub fn leave(&mut self) {
        for (text, hidden) in self.blocks.pop().into_iter().flatten().rev() {
            match hidden {
                Some(hidden) => self.visible.insert(text, hidden),
                None => self.visible.remove(&text),
            };
        }
    }
}
