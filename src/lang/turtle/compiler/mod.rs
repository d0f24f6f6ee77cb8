//! A tree to instructions. Expressions are computed exactly as written.

mod commands;
mod expression;
mod scope;

use rustc_hash::{FxHashMap, FxHashSet};

use self::scope::Scope;
use super::program::{Address, Instruction, MIN_FRAME_SLOTS, Program, Register, Start};
use super::syntax::tree::Tree;
use super::vocabulary::PREDEFINED;
use crate::source::Span;

/// Adds a text to `program`, and says where it starts.
pub fn compile(program: &mut Program, tree: &Tree<'_>) -> Start {
    let start = Start { address: program.code.len() as Address, frame: program.registers.len() as Register };
    program.starts.push(start);
    let slots = scope::frame_size(tree, &tree.commands).max(MIN_FRAME_SLOTS);
    program.registers.resize(program.registers.len() + slots, 0.0);
    let mut compiler = Compiler {
        program,
        tree,
        frame: start.frame,
        scope: Scope::default(),
        constants: FxHashMap::default(),
        surely_set: FxHashSet::default(),
        learnt: Vec::new(),
    };
    for (name, value) in PREDEFINED {
        let register = compiler.global(name);
        compiler.program.registers[register as usize] = value;
        compiler.surely_set.insert(register);
    }
    compiler.scoped(|compiler| {
        compiler.commands(&tree.commands);
        compiler.emit(Instruction::Finish { is_early: false }, Span::default());
    });
    start
}

struct Compiler<'a> {
    program: &'a mut Program,
    tree: &'a Tree<'a>,
    /// The register of the frame's first slot.
    frame: Register,
    scope: Scope<'a>,
    /// By the bits of their value.
    constants: FxHashMap<u64, Register>,
    /// The globals that are set whenever the current command runs, and so need no check.
    surely_set: FxHashSet<Register>,
    /// The same in the order in which they became known, to forget them after code that may not run.
    learnt: Vec<Register>,
}

impl Compiler<'_> {
    /// Notes that a global is set from here on. False if that was known.
    fn learn(&mut self, global: Register) -> bool {
        let is_news = self.surely_set.insert(global);
        if is_news {
            self.learnt.push(global);
        }
        is_news
    }

    fn forget_after(&mut self, known_before: usize) {
        for global in self.learnt.drain(known_before..) {
            self.surely_set.remove(&global);
        }
    }

    fn global(&mut self, name: &str) -> Register {
        self.program.globals.get(name).copied().unwrap_or_else(|| {
            let register = self.register(f64::NAN);
            self.program.globals.insert(name.to_owned(), register);
            register
        })
    }

    fn constant(&mut self, number: f64) -> Register {
        self.constants.get(&number.to_bits()).copied().unwrap_or_else(|| {
            let register = self.register(number);
            self.constants.insert(number.to_bits(), register);
            register
        })
    }

    fn register(&mut self, value: f64) -> Register {
        self.program.registers.push(value);
        self.program.registers.len() as Register - 1
    }

    fn procedure(&mut self, name: &str) -> u32 {
        let procedures = &mut self.program.procedures;
        procedures.get_index_of(name).unwrap_or_else(|| procedures.insert_full(name.to_owned()).0) as u32
    }

    fn emit(&mut self, instruction: Instruction, span: Span) -> Address {
        self.program.code.push(instruction);
        self.program.spans.push(span);
        self.here() - 1
    }

    /// Notes some work, in instructions, that a single step may do.
    fn note_cost(&mut self, cost: u32) {
        self.program.longest_step = self.program.longest_step.max(cost as usize);
    }

    /// Makes the jump of the instruction at `address` lead to the next one emitted.
    fn land(&mut self, address: Address) {
        use Instruction::*;
        let here = self.here();
        match &mut self.program.code[address as usize] {
            Jump(to) | SkipIf { to, .. } | Define { after: to, .. } => *to = here,
            Test(_, to) | TestLess(.., to) | TestAtMost(.., to) | TestEqual(.., to) | TestDifferent(.., to) => {
                *to = here;
            }
            Repeat { exit, .. } | For { exit, .. } | Break { exit } => *exit = here,
            _ => {}
        }
    }

    fn here(&self) -> Address {
        self.program.code.len() as Address
    }
}
