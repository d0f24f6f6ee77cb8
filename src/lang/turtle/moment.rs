//! The state of a Turtle run after some number of commands, as the inspector shows it.

use super::machine::Machine;
use super::program::{Instruction, Program};
use super::tree::Motion;
use super::vocabulary::PREDEFINED;
use crate::pen::Pose;
use crate::source::Span;

/// The most calls and loops that a moment lists.
const MAX_LEVELS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Moment {
    /// How many commands have run.
    pub step: u64,
    /// How many strokes they have made.
    pub strokes: usize,
    /// The last command that ran.
    pub command: Option<Span>,
    /// The turtle before that command.
    pub before: Pose,
    pub pose: Pose,
    /// How far that command turned the turtle, in degrees clockwise.
    pub turn: f64,
    /// Whether it drew a stroke.
    pub has_drawn: bool,
    /// Those that are set, in the order of the text.
    pub variables: Vec<(String, f64)>,
    /// The calls and loops in progress, innermost first.
    pub levels: Vec<Level>,
    pub levels_left_out: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Level {
    Call { name: String, span: Span },
    Loop { span: Span, turn: u64, count: u64 },
}

impl Moment {
    /// Runs one more command, and describes the result.
    pub(super) fn after_one_step(machine: &mut Machine, program: &Program) -> Self {
        let (before, strokes_before) = (machine.pose, machine.strokes);
        machine.run(program, 1, &mut ());
        let shortest_turn = (machine.pose.heading - before.heading + 180.0).rem_euclid(360.0) - 180.0;
        let turn = match program.code[machine.last as usize] {
            Instruction::Motion(Motion::Right, angle) => machine.registers[angle as usize] % 360.0,
            Instruction::Motion(Motion::Left, angle) => -machine.registers[angle as usize] % 360.0,
            _ => shortest_turn,
        };
        let (command, has_drawn) = (Some(program.owner_span(machine.last)), machine.strokes > strokes_before);
        Self { command, before, turn, has_drawn, ..Self::of(machine, program) }
    }

    /// The machine as it stands, with no command in progress.
    pub(super) fn of(machine: &Machine, program: &Program) -> Self {
        let value = |(name, &register): (&String, &u32)| {
            let value = *machine.registers.get(register as usize)?;
            (!value.is_nan() && !PREDEFINED.contains(&(name, value))).then(|| (name.clone(), value))
        };
        let levels = levels(machine, program);
        Self {
            step: machine.steps,
            strokes: machine.strokes,
            before: machine.pose,
            pose: machine.pose,
            variables: program.variables.iter().filter_map(value).collect(),
            levels_left_out: machine.calls.len() + machine.loops.len() - levels.len(),
            levels,
            ..Self::default()
        }
    }
}

fn levels(machine: &Machine, program: &Program) -> Vec<Level> {
    let (mut calls, mut loops) = (machine.calls.as_slice(), machine.loops.as_slice());
    let innermost = || match (calls.split_last(), loops.split_last()) {
        (Some((call, outer)), _) if call.loops as usize == loops.len() => {
            calls = outer;
            Some(Level::Call {
                name: program.procedure_at(call.address).to_owned(),
                span: program.owner_span(call.address),
            })
        }
        (_, Some((open, outer))) => {
            loops = outer;
            Some(Level::Loop { span: program.owner_span(open.address), turn: open.turn, count: open.count })
        }
        _ => None,
    };
    std::iter::from_fn(innermost).take(MAX_LEVELS).collect()
}
