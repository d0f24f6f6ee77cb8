//! Compiled Turtle: instructions over a file of `f64` registers, and the tables that lead back to the text.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};

use super::syntax::tree::{Function, Motion, Operator, Output, PenCommand, Reading};
use crate::source::{FileId, Span};

/// A global, a constant, or a slot of the frame: the locals in scope, then the temporaries.
///
/// The frame stays in one place, so that every operand is a plain index. A call moves its caller's frame to a stack.
pub type Register = u32;
/// A call always saves this many slots of a frame.
pub const MIN_FRAME_SLOTS: usize = 2;
/// An index into [`Program::code`].
pub type Address = u32;

/// The first operand of a computation is where its result goes.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Divide(Register, Register, Register),
    /// Adds a product to the result, rounding each as the two instructions would.
    AddProduct(Register, Register, Register),
    SubtractProduct(Register, Register, Register),
    Square(Register, Register),
    Sqrt(Register, Register),
    Negate(Register, Register),
    Copy(Register, Register),
    Unary(Function, Register, Register),
    Binary(Operator, Register, Register, Register),
    Read(Reading, Register),
    /// Turns three registers in a row into red, green and blue.
    Hsv(Register),
    /// If `value` has this `truth`, that is the result, and the right side of an `and` or an `or` is skipped.
    SkipIf {
        truth: bool,
        result: Register,
        value: Register,
        to: Address,
    },
    /// 1 or 0.
    Truth(Register, Register),
    /// Fails unless this global has been set.
    Require(Register),
    Jump(Address),
    /// Opens a `while` loop.
    While,
    /// Counts a turn of a `while` loop, and goes back to its condition.
    Retest(Address),
    EndWhile,
    /// Ends a procedure with no value.
    EndProcedure,
    /// Ends the program or a console entry: early if it is a `stop`.
    Finish {
        is_early: bool,
    },

    // Each of those below completes a command, and so one step of the timeline.
    /// A variable, and its new value.
    Set(Register, Register),
    /// A `Set` joined with the last computation of its value.
    SetSum(Register, Register, Register),
    SetDifference(Register, Register, Register),
    SetProduct(Register, Register, Register),
    /// Goes to the address unless the condition holds.
    Test(Register, Address),
    /// A `Test` joined with the comparison that is its condition.
    TestLess(Register, Register, Address),
    TestAtMost(Register, Register, Address),
    TestEqual(Register, Register, Address),
    TestDifferent(Register, Register, Address),
    /// Starts a loop's first turn, or goes to `exit` if it has none.
    Repeat {
        count: Register,
        exit: Address,
    },
    /// Starts the next turn at `body`. When there is none it goes on, and that is no step.
    Again {
        body: Address,
    },
    /// Like `Repeat`, from a first value, a last and a step in a row. The counter takes the place of the last.
    For {
        range: Register,
        exit: Address,
    },
    ForAgain {
        range: Register,
        body: Address,
    },
    Break {
        exit: Address,
    },
    /// Defines a procedure as the code that follows, and goes to `after`.
    Define {
        procedure: u32,
        parameters: u32,
        after: Address,
    },
    /// The frame's first `kept` slots outlive the call. The arguments follow them, and the result replaces those.
    Call {
        procedure: u32,
        kept: u32,
        arguments: u32,
        needs_value: bool,
    },
    Return(Register),
    /// A `Return` joined with the sum that is its value.
    ReturnSum(Register, Register),
    Motion(Motion, Register),
    /// With as many arguments as the command takes.
    Pen(PenCommand, [Register; 3]),
    /// With a range of [`Program::items`].
    Say(Output, u32, u32),
    Fill,
    FillWith([Register; 3]),
    Branch,
    /// Ends this many of the open `fill` and `branch` blocks.
    Close(u32),
}

const _: () = assert!(size_of::<Instruction>() == 16);

/// It grows with each console entry.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub code: Vec<Instruction>,
    /// For each instruction, its part of an expression or else its command.
    pub spans: Vec<Span>,
    /// Each register's first value. NaN stands for an unset variable, since `set` refuses it.
    pub registers: Vec<f64>,
    pub globals: IndexMap<String, Register>,
    pub procedures: IndexSet<String>,
    /// Where each compiled text starts.
    pub starts: Vec<Start>,
    pub items: Vec<Item>,
    /// In the order of the text, each without its body and with the place where that ends.
    pub commands: Vec<(Span, u32)>,
    pub locals: Vec<Local>,
    /// From each address on, the last of the `locals` in scope.
    pub scopes: Vec<(Address, Option<u32>)>,
    /// The most work that one step takes, in instructions.
    pub longest_step: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub address: Address,
    /// The first slot of the frame that the text and its procedures use.
    pub frame: Register,
}

/// A part of what `print` or `write` shows.
#[derive(Clone, Debug)]
pub enum Item {
    Text(String),
    Value(Register),
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Box<str>,
    /// In the frame.
    pub slot: u32,
    /// How many loops of its procedure, or of the top level, are around it.
    pub loops: u32,
    /// The one before it in scope.
    pub outer: Option<u32>,
}

impl Program {
    /// How many commands a budget pays for. Long expressions make each one cost more.
    pub fn steps_within(&self, budget: u64) -> u64 {
        (budget / (self.longest_step as u64 / 16 + 1)).max(1)
    }

    /// The bytes of the command at a place in the first file, with its body.
    pub fn command_at(&self, offset: usize) -> Option<Range<usize>> {
        let starts_before = |(span, _): &(Span, u32)| (span.file, span.start as usize) <= (FileId::default(), offset);
        let (span, end) = self.commands[self.commands.partition_point(starts_before).checked_sub(1)?];
        (offset <= span.end as usize).then_some(span.start as usize..end as usize)
    }

    /// The first slot of the frame that the instruction at `address` uses.
    pub fn frame_at(&self, address: Address) -> Register {
        self.starts[..self.starts.partition_point(|start| start.address <= address)]
            .last()
            .map_or(0, |start| start.frame)
    }

    /// The locals in scope at `address`, innermost first, hidden ones included.
    pub fn locals_at(&self, address: Address) -> impl Iterator<Item = &Local> {
        let last = self.scopes[..self.scopes.partition_point(|&(from, _)| from <= address)].last();
        let local = |index: Option<u32>| self.locals.get(index? as usize);
        std::iter::successors(local(last.and_then(|&(_, index)| index)), move |inner| local(inner.outer))
    }

    /// The procedure that the instruction at `address` calls or defines.
    pub fn procedure_at(&self, address: Address) -> &str {
        match self.code[address as usize] {
            Instruction::Call { procedure, .. } | Instruction::Define { procedure, .. } => {
                &self.procedures[procedure as usize]
            }
            _ => "",
        }
    }
}
