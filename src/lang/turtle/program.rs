//! Compiled Turtle: instructions over a file of `f64` registers, and the tables that lead back to the text.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};

use super::tree::Motion;
use crate::source::{FileId, Span};

/// A variable, a constant or a temporary.
pub type Register = u32;
/// An index into [`Program::code`].
pub type Address = u32;

/// The first operand of a computation is where its result goes.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Divide(Register, Register, Register),
    Power(Register, Register, Register),
    Random(Register, Register, Register),
    Square(Register, Register),
    Negate(Register, Register),
    Sin(Register, Register),
    Cos(Register, Register),
    Tan(Register, Register),
    Sqrt(Register, Register),
    /// Fails unless this variable has been set.
    Require(Register),
    /// Ends a procedure.
    Return,
    /// Ends the program or a console entry.
    Finish,

    // Each of those below completes a command, and so one step of the timeline.
    /// A variable, and its new value.
    Set(Register, Register),
    /// A `Set` joined with the last computation of its value.
    SetSum(Register, Register, Register),
    SetDifference(Register, Register, Register),
    SetProduct(Register, Register, Register),
    Motion(Motion, Register),
    Position(Register, Register),
    Up,
    Down,
    Color(Register, Register, Register),
    Home,
    Print(Register),
    /// Starts a loop's first turn, or goes to `exit` if it has none.
    Repeat {
        count: Register,
        exit: Address,
    },
    /// Starts the next turn at `body`. When there is none it goes on, and that is no step.
    Again {
        body: Address,
    },
    /// Defines a procedure as the code that follows, and goes to `after`.
    Define {
        procedure: u32,
        after: Address,
    },
    Call {
        procedure: u32,
    },
}

/// It grows with each console entry.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) code: Vec<Instruction>,
    /// For each instruction, the text to blame for a fault.
    pub(super) spans: Vec<Span>,
    /// For each instruction, the number of its command.
    pub(super) owners: Vec<u32>,
    /// In the order of the text.
    pub(super) commands: Vec<CommandInfo>,
    /// Each register's first value. NaN stands for an unset variable, since `set` refuses it.
    pub(super) registers: Vec<f64>,
    pub(super) variables: IndexMap<String, Register>,
    pub(super) procedures: IndexSet<String>,
    /// The most instructions that one step takes.
    pub(super) longest_step: usize,
}

#[derive(Clone, Debug)]
pub(super) struct CommandInfo {
    /// Without the body.
    pub span: Span,
    /// The number of the first command after this one and its body.
    pub next: u32,
}

impl Program {
    /// How many commands a budget pays for. Long expressions make each one cost more.
    pub fn steps_within(&self, budget: u64) -> u64 {
        (budget / (self.longest_step as u64 / 16 + 1)).max(1)
    }

    /// The bytes of the command at a place in the first file, up to the end of the last command of its body.
    pub fn command_at(&self, offset: usize) -> Option<Range<usize>> {
        let starts_before =
            |command: &CommandInfo| (command.span.file, command.span.start as usize) <= (FileId::default(), offset);
        let number = self.commands.partition_point(starts_before).checked_sub(1)?;
        let command = &self.commands[number];
        (offset <= command.span.end as usize)
            .then(|| command.span.to(self.commands[command.next as usize - 1].span).range())
    }

    /// The command that the instruction at `address` belongs to.
    pub(super) fn owner_span(&self, address: Address) -> Span {
        self.commands[self.owners[address as usize] as usize].span
    }

    /// The procedure that the instruction at `address` calls or defines.
    pub(super) fn procedure_at(&self, address: Address) -> &str {
        match self.code[address as usize] {
            Instruction::Call { procedure } | Instruction::Define { procedure, .. } => {
                &self.procedures[procedure as usize]
            }
            _ => "",
        }
    }
}
