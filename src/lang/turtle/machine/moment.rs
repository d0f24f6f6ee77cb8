//! The state of a Turtle run after some number of commands, as the timeline and the inspector show it.

use std::borrow::Cow;

use super::Machine;
use crate::lang::turtle::program::{Address, Instruction, Local, Program, Register};
use crate::lang::turtle::syntax::tree::{Motion, PenCommand};
use crate::lang::turtle::vocabulary::PREDEFINED;
use crate::runtime::{Level, Moment, Movement};

/// The most calls and loops that a moment lists, and the most locals of each.
const MAX_LEVELS: usize = 100;
const MAX_LOCALS: usize = 200;

type Variables = Vec<(String, f64)>;

/// Runs one more command, and describes the result.
pub fn after_one_step(machine: &mut Machine, program: &Program) -> Moment {
    let (before, drawn_before) = (machine.turtle.pose, machine.drawn);
    machine.run(program, 1, &mut ());
    let (after, read) = (machine.turtle.pose, |register: Register| machine.registers[register as usize]);
    let shortest_turn = (after.heading - before.heading + 180.0).rem_euclid(360.0) - 180.0;
    let plain = Movement { before, turn: shortest_turn, ..Movement::still(after) };
    let mark = (machine.drawn.marks > drawn_before.marks).then_some(drawn_before.marks);
    let movement = match program.code[machine.last as usize] {
        Instruction::Motion(Motion::Right, angle) => Movement { turn: read(angle) % 360.0, ..plain },
        Instruction::Motion(Motion::Left, angle) => Movement { turn: -read(angle) % 360.0, ..plain },
        Instruction::Motion(..) | Instruction::Pen(PenCommand::Position, _) => Movement { mark, ..plain },
        Instruction::Pen(PenCommand::Arc, [radius, turn, _]) => {
            let center = Some(before.arc_center(read(radius).max(0.0), read(turn)));
            Movement { turn: read(turn), center, mark, ..plain }
        }
        _ => plain,
    };
    let command = Some(program.spans[machine.last as usize]);
    Moment { command, drawn_before, turtles: vec![movement], ..of(machine, program) }
}

/// The machine as it stands, with no command in progress.
pub fn of(machine: &Machine, program: &Program) -> Moment {
    let global = |(name, &register): (&String, &Register)| {
        let value = *machine.registers.get(register as usize)?;
        (!value.is_nan() && !PREDEFINED.contains(&(name, value))).then(|| (name.clone(), value))
    };
    let top_level = match machine.calls.list.first().zip(machine.calls.outermost_frame()) {
        Some((call, slots)) => FrameView { address: call.address, slots: slots.into() },
        None => FrameView::current(machine),
    };
    let levels = levels(machine, program);
    let outside_loops = top_level.variables(program, |local| local.loops == 0);
    Moment {
        step: machine.steps,
        drawn_before: machine.drawn,
        drawn: machine.drawn,
        command: None,
        turtles: vec![Movement::still(machine.turtle.pose)],
        variables: program.globals.iter().filter_map(global).chain(outside_loops).collect(),
        levels_left_out: machine.calls.list.len() + machine.loops.len() - levels.len(),
        levels,
    }
}

/// Where a call, or the top level, has got to, and the values of its locals.
struct FrameView<'a> {
    address: Address,
    slots: Cow<'a, [f64]>,
}

impl<'a> FrameView<'a> {
    fn current(machine: &'a Machine) -> Self {
        Self { address: machine.next, slots: machine.registers[machine.calls.frame as usize..].into() }
    }

    /// Some of the locals that no other hides, in the order of the text.
    fn variables(&self, program: &Program, is_wanted: impl Fn(&Local) -> bool) -> Variables {
        let mut visible: Vec<&Local> = Vec::new();
        for local in program.locals_at(self.address).take(MAX_LOCALS) {
            if visible.iter().all(|inner| inner.name != local.name) {
                visible.push(local);
            }
        }
        let variable = |local: &Local| Some((local.name.to_string(), *self.slots.get(local.slot as usize)?));
        visible.into_iter().rev().filter(|local| is_wanted(local)).filter_map(variable).collect()
    }
}

fn levels(machine: &Machine, program: &Program) -> Vec<Level> {
    let (mut calls, mut loops) = (machine.calls.list.as_slice(), machine.loops.as_slice());
    let (mut frame, mut saved) = (FrameView::current(machine), machine.calls.saved_frames());
    let innermost = || match (calls.split_last(), loops.split_last()) {
        (Some((call, outer)), _) if call.loops as usize == loops.len() => {
            let variables = frame.variables(program, |_| true);
            (calls, frame) = (outer, FrameView { address: call.address, slots: saved.next()?.into() });
            let name = program.procedure_at(call.address).to_owned();
            Some(Level::Call { name, span: program.spans[call.address as usize], variables })
        }
        (_, Some((open, outer))) => {
            let variables = frame.variables(program, |local| calls.is_empty() && local.loops as usize == loops.len());
            let count = (!matches!(program.code[open.address as usize], Instruction::While)).then_some(open.count);
            loops = outer;
            Some(Level::Loop { span: program.spans[open.address as usize], turn: open.turn, count, variables })
        }
        _ => None,
    };
    std::iter::from_fn(innermost).take(MAX_LEVELS).collect()
}
