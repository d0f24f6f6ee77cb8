//! Which local a name stands for, and how the slots of the frame are given out.

use rustc_hash::FxHashMap;

use super::Compiler;
use crate::lang::turtle::program::{Address, Local, Register};
use crate::lang::turtle::syntax::tree::{Action, Command, Tree};

/// A `for` keeps its first value, its counter and its step.
pub const RANGE_SLOTS: u32 = 3;

/// What is around the command being compiled, within its procedure or the top level.
#[derive(Default)]
pub struct Scope<'text> {
    slot_of: FxHashMap<&'text str, u32>,
    /// Each local in scope, with the slot of the one that it hides.
    hidden: Vec<(&'text str, Option<u32>)>,
    /// The last of them, among the program's locals.
    innermost: Option<u32>,
    /// How many slots are taken. The temporaries come after.
    pub slots: u32,
    pub loops: Vec<OpenLoop>,
    /// How many `fill` and `branch` blocks are open.
    pub blocks: u32,
}

pub struct OpenLoop {
    /// How many blocks were open at its start.
    pub blocks: u32,
    pub breaks: Vec<Address>,
}

/// Enough slots for any of these commands.
pub fn frame_size(tree: &Tree<'_>, commands: &[Command<'_>]) -> usize {
    let (mut locals, mut size) = (0, 0);
    for command in commands {
        let (mut depth, mut temporaries) = (0, 0);
        for (term, _) in tree.arguments(command) {
            depth += term.balance();
            temporaries = temporaries.max(depth as usize);
        }
        let own = match &command.action {
            Action::For(_) => RANGE_SLOTS as usize,
            Action::Proc(_, parameters) => parameters.len(),
            _ => 0,
        };
        size = size.max(locals + temporaries.max(own + frame_size(tree, &command.body)));
        locals += usize::from(matches!(command.action, Action::Local(_)));
    }
    size
}

impl<'a> Compiler<'a> {
    /// Compiles code that may not run, and whose locals end with it.
    pub(super) fn scoped(&mut self, compile: impl FnOnce(&mut Self)) {
        let (known_before, locals_before) = (self.learnt.len(), self.scope.hidden.len());
        let (slots, innermost) = (self.scope.slots, self.scope.innermost);
        compile(self);
        self.forget_after(known_before);
        for (name, hidden) in self.scope.hidden.drain(locals_before..).rev() {
            match hidden {
                Some(slot) => self.scope.slot_of.insert(name, slot),
                None => self.scope.slot_of.remove(name),
            };
        }
        (self.scope.slots, self.scope.innermost) = (slots, innermost);
        self.record_scope();
    }

    /// Compiles a procedure's body, which sees nothing of what is around it.
    pub(super) fn apart(&mut self, compile: impl FnOnce(&mut Self)) {
        let around = std::mem::take(&mut self.scope);
        self.record_scope();
        self.scoped(compile);
        self.scope = around;
        self.record_scope();
    }

    /// Gives the next slot a name, from the next instruction on.
    pub(super) fn declare(&mut self, name: &'a str) {
        let Scope { slot_of, hidden, innermost, slots, loops, .. } = &mut self.scope;
        let outer = innermost.replace(self.program.locals.len() as u32);
        self.program.locals.push(Local { name: name.into(), slot: *slots, loops: loops.len() as u32, outer });
        hidden.push((name, slot_of.insert(name, *slots)));
        *slots += 1;
        self.record_scope();
    }

    pub(super) fn local(&self, name: &str) -> Option<Register> {
        self.scope.slot_of.get(name).map(|slot| self.frame + slot)
    }

    /// The register for the value at this depth of an expression's stack.
    pub(super) fn temporary(&self, depth: usize) -> Register {
        self.frame + self.scope.slots + depth as Register
    }

    fn record_scope(&mut self) {
        if self.program.scopes.last().and_then(|&(_, innermost)| innermost) != self.scope.innermost {
            self.program.scopes.push((self.here(), self.scope.innermost));
        }
    }
}
