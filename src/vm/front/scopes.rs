//! Finds out, while a lexically scoped function is parsed, which names are its own and which it shares.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Variables;
use crate::vm::Name;

type Names = IndexSet<Name, FxBuildHasher>;

/// The functions being parsed, outermost first. Empty at the top level.
#[derive(Default)]
pub struct Scopes(Vec<Scope>);

#[derive(Default)]
struct Scope {
    /// The parameters come first.
    own: Names,
    parameters: usize,
    globals: FxHashSet<Name>,
    read: Names,
    read_by_inner: Names,
}

impl Scopes {
    pub fn is_at_top(&self) -> bool {
        self.0.is_empty()
    }

    /// Starts a function. Its parameters all differ.
    pub fn enter(&mut self, parameters: impl IntoIterator<Item = Name>) {
        let own: Names = parameters.into_iter().collect();
        self.0.push(Scope { parameters: own.len(), own, ..Scope::default() });
    }

    pub fn note_read(&mut self, name: Name) {
        self.0.last_mut().into_iter().for_each(|scope| _ = scope.read.insert(name));
    }

    /// Makes a name the current function's own.
    pub fn note_local(&mut self, name: Name) {
        self.0.last_mut().into_iter().for_each(|scope| _ = scope.own.insert(name));
    }

    /// Makes a name mean the global in the current function, unless it is a parameter.
    pub fn note_global(&mut self, name: Name) {
        self.0.last_mut().into_iter().for_each(|scope| _ = scope.globals.insert(name));
    }

    /// Ends a function.
    pub fn leave(&mut self) -> Variables {
        let Scope { own, parameters, globals, mut read, read_by_inner } = self.0.pop().unwrap_or_default();
        read.extend(&read_by_inner);
        let free: Vec<Name> = read.into_iter().filter(|name| !own.contains(name) && !globals.contains(name)).collect();
        self.0.last_mut().into_iter().for_each(|outer| outer.read_by_inner.extend(&free));
        let shared = read_by_inner.into_iter().filter(|name| own.contains(name)).collect();
        Variables { locals: own.into_iter().skip(parameters).collect(), shared, free }
    }
}
