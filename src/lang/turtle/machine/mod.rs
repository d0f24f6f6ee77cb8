//! Runs compiled Turtle. Its whole state is one value, so a copy of it is a checkpoint.

mod calls;
mod drawing;
mod execute;
mod faults;
mod functions;
pub mod history;
pub mod moment;

pub use self::calls::Call;
use self::calls::{Calls, Definition};
use self::faults::Fault;
use super::program::{Address, Program, Start};
use crate::drawing::{Extent, Primitive};
use crate::pen::{RandomNumbers, TurtleState};

#[derive(Clone, Debug)]
pub struct Machine {
    turtle: TurtleState,
    pub drawn: Extent,
    registers: Vec<f64>,
    /// Each procedure, once it is defined.
    definitions: Vec<Option<Definition>>,
    calls: Calls,
    loops: Vec<Loop>,
    blocks: Vec<Block>,
    /// How many commands have run.
    pub steps: u64,
    /// The instruction that completed the last step, when the run stopped for want of steps.
    last: Address,
    next: Address,
    seed: u64,
    generator: RandomNumbers,
}

#[derive(Clone, Copy, Debug)]
struct Loop {
    address: Address,
    /// Counted from 1.
    turn: u64,
    count: u64,
}

/// A block that does something at its end, however it is left.
#[derive(Clone, Copy, Debug)]
enum Block {
    Fill,
    /// With the turtle to put back.
    Branch(TurtleState),
}

/// Hears what a run does.
pub trait Observer {
    /// The first `unchanged` of the calls were already in progress at the last primitive.
    fn draw(&mut self, _primitive: Primitive, _address: Address, _calls: &[Call], _unchanged: usize) {}
    fn print(&mut self, _line: &str) {}
}

/// For a replay that only wants the state.
impl Observer for () {}

#[derive(Debug)]
pub enum Stop {
    /// The steps are done, or fewer that wrote much text.
    Tired,
    /// Early at a `stop`.
    Finished {
        is_early: bool,
    },
    Failed(Fault),
}

impl Machine {
    pub fn new(seed: u64) -> Self {
        Self {
            turtle: TurtleState::default(),
            drawn: Extent::default(),
            registers: Vec::new(),
            definitions: Vec::new(),
            calls: Calls::default(),
            loops: Vec::new(),
            blocks: Vec::new(),
            steps: 0,
            last: 0,
            next: 0,
            seed,
            generator: RandomNumbers::new(seed),
        }
    }

    /// Abandons what was running, and gets ready for a text newly added to `program`.
    pub fn start(&mut self, program: &Program, start: Start) {
        self.registers.extend_from_slice(&program.registers[self.registers.len()..]);
        self.definitions.resize(program.procedures.len(), None);
        self.calls = Calls::new(start.frame);
        self.loops.clear();
        self.blocks.clear();
        self.turtle.is_filling = false;
        self.next = start.address;
    }

    /// What a copy of it takes.
    fn memory_bytes(&self) -> usize {
        let stacks = self.calls.memory_bytes() + size_of_val(&*self.loops) + size_of_val(&*self.blocks);
        size_of::<Self>() + size_of_val(&*self.registers) + size_of_val(&*self.definitions) + stacks
    }
}
