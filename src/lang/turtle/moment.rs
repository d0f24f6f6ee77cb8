//! The state of a Turtle run after some number of commands, as the inspector shows it.

use super::machine::Machine;
use super::program::{Instruction, Program};
use super::tree::Motion;
use super::vocabulary::PREDEFINED;
use crate::runtime::{Level, Moment, Movement};

/// The most calls and loops that a moment lists.
const MAX_LEVELS: usize = 100;

/// Runs one more command, and describes the result.
pub fn after_one_step(machine: &mut Machine, program: &Program) -> Moment {
    let (before, drawn_before) = (machine.pose, machine.drawn);
    machine.run(program, 1, &mut ());
    let shortest_turn = (machine.pose.heading - before.heading + 180.0).rem_euclid(360.0) - 180.0;
    let turn = match program.code[machine.last as usize] {
        Instruction::Motion(Motion::Right, angle) => machine.registers[angle as usize] % 360.0,
        Instruction::Motion(Motion::Left, angle) => -machine.registers[angle as usize] % 360.0,
        _ => shortest_turn,
    };
    let mark = (machine.drawn.marks > drawn_before.marks).then_some(drawn_before.marks);
    let turtles = vec![Movement { before, turn, mark, ..Movement::still(machine.pose) }];
    Moment { command: Some(program.owner_span(machine.last)), drawn_before, turtles, ..of(machine, program) }
}

/// The machine as it stands, with no command in progress.
pub fn of(machine: &Machine, program: &Program) -> Moment {
    let value = |(name, &register): (&String, &u32)| {
        let value = *machine.registers.get(register as usize)?;
        (!value.is_nan() && !PREDEFINED.contains(&(name, value))).then(|| (name.clone(), value))
    };
    let levels = levels(machine, program);
    Moment {
        step: machine.steps,
        drawn_before: machine.drawn,
        drawn: machine.drawn,
        command: None,
        turtles: vec![Movement::still(machine.pose)],
        variables: program.variables.iter().filter_map(value).collect(),
        levels_left_out: machine.calls.len() + machine.loops.len() - levels.len(),
        levels,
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
                variables: Vec::new(),
            })
        }
        (_, Some((open, outer))) => {
            loops = outer;
            Some(Level::Loop {
                span: program.owner_span(open.address),
                turn: open.turn,
                count: Some(open.count),
                variables: Vec::new(),
            })
        }
        _ => None,
    };
    std::iter::from_fn(innermost).take(MAX_LEVELS).collect()
}
