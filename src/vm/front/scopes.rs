//! Finds out, while a lexically scoped function is parsed, which names are its own and which it shares.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Variables;
use crate::vm::Name;

type Names = IndexSet<Name, FxBuildHasher>;

#[derive(Default)]
pub struct Scopes {
    top_level: Scope,
    /// Those being parsed, outermost first.
    functions: Vec<Scope>,
}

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
        self.functions.is_empty()
    }

    fn current(&mut self) -> &mut Scope {
        self.functions.last_mut().unwrap_or(&mut self.top_level)
    }

    /// Starts a function. Its parameters all differ.
    pub fn enter(&mut self, parameters: impl IntoIterator<Item = Name>) {
        let own: Names = parameters.into_iter().collect();
        self.functions.push(Scope { parameters: own.len(), own, ..Scope::default() });
    }

    pub fn note_read(&mut self, name: Name) {
        self.current().read.insert(name);
    }

    /// Makes a name the current function's own.
    pub fn note_local(&mut self, name: Name) {
        self.current().own.insert(name);
    }

    /// Makes a name mean the global in the current function, unless it is a parameter.
    pub fn note_global(&mut self, name: Name) {
        self.current().globals.insert(name);
    }

    /// Ends a function.
    pub fn leave(&mut self) -> Variables {
        let variables = self.functions.pop().unwrap_or_default().into_variables();
        self.current().read_by_inner.extend(&variables.free);
        variables
    }

    /// Ends the text. Its own variables are the globals that it assigns, and its free ones those that it only reads.
    pub fn finish(self) -> Variables {
        self.top_level.into_variables()
    }
}

impl Scope {
    fn into_variables(self) -> Variables {
        let Self { own, parameters, globals, mut read, read_by_inner } = self;
        read.extend(&read_by_inner);
        let free = read.into_iter().filter(|name| !own.contains(name) && !globals.contains(name)).collect();
        let shared = read_by_inner.into_iter().filter(|name| own.contains(name)).collect();
        Variables { locals: own.into_iter().skip(parameters).collect(), shared, free }
    }
}
