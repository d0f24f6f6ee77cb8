//! Turtle as a [`Run`] that keeps its drawing, and can go back to any of its moments.
//!
//! Runs are deterministic, so a few checkpoints and a replay from the nearest one stand for every state.

use std::ops::Range;
use std::sync::Arc;

use super::interpreter::{self, Interpreter};
use super::machine::{Machine, Observer, Stop};
use super::moment::Moment;
use super::program::{Address, Program};
use crate::drawing::{Drawing, DrawingBuilder, Primitive, StrokeSet};
use crate::limits::MAX_STROKES;
use crate::runtime::{Host, Run, Status, Unit};
use crate::source::{Diagnostic, Source, SourceResult};

/// Past either of these, every other checkpoint is dropped and the interval doubles.
const MAX_CHECKPOINTS: usize = 2048;
const MAX_CHECKPOINT_BYTES: usize = 8 << 20;

const FIRST_INTERVAL: u64 = 8192;

/// The budget between two looks at the request to cancel a replay.
const REPLAY_BUDGET: u64 = 200_000;

#[derive(Clone)]
pub struct Recording {
    interpreter: Interpreter,
    builder: DrawingBuilder,
    /// The machine at the start of the program and of each console entry. No replay runs from one into the next.
    starts: Vec<Machine>,
    checkpoints: Vec<Machine>,
    /// Steps between checkpoints.
    interval: u64,
}

impl Default for Recording {
    fn default() -> Self {
        let (interpreter, builder) = Default::default();
        Self { interpreter, builder, starts: Vec::new(), checkpoints: Vec::new(), interval: FIRST_INTERVAL }
    }
}

impl Run for Recording {
    fn load(&mut self, source: &Arc<Source>, unit: Unit, host: &mut dyn Host) -> SourceResult<()> {
        self.interpreter.load(source, unit, host)?;
        self.starts.push(self.interpreter.machine.clone());
        Ok(())
    }

    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status {
        let last_step = self.steps().saturating_add(self.interpreter.steps_within(budget));
        while !self.starts.is_empty() {
            let Interpreter { program, machine } = &mut self.interpreter;
            let next_checkpoint = (machine.steps / self.interval + 1) * self.interval;
            // A step makes one stroke at most, so the run stops on the very command that passes the limit.
            let room = (MAX_STROKES.saturating_sub(machine.strokes) as u64).max(1);
            let steps = (next_checkpoint.min(last_step) - machine.steps).min(room);
            let stop = machine.run(program, steps, &mut ToDrawing { builder: &mut self.builder, program, host });
            if let Some(message) = self.builder.overflow().filter(|_| matches!(stop, Stop::OutOfSteps)) {
                return Status::Failed(Diagnostic::error("RuntimeError", program.owner_span(machine.last), message));
            }
            if !matches!(stop, Stop::OutOfSteps) {
                return self.interpreter.status(stop);
            }
            if self.steps() == next_checkpoint {
                self.add_checkpoint();
            }
            if self.steps() == last_step {
                return Status::OutOfBudget;
            }
        }
        Status::Finished(None)
    }
}

impl Recording {
    /// What has been drawn so far.
    pub fn drawing(&self) -> Drawing {
        self.builder.drawing()
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.interpreter.program
    }

    /// How many commands have run so far.
    pub fn steps(&self) -> u64 {
        self.interpreter.machine.steps
    }

    /// Where the run has got to.
    pub fn latest(&self) -> Moment {
        Moment::of(&self.interpreter.machine, self.program())
    }

    /// The state after `step` commands, or `None` if cancelled.
    pub fn moment(&self, step: u64, is_cancelled: &dyn Fn() -> bool) -> Option<Moment> {
        let Some(step_before) = step.min(self.steps()).checked_sub(1) else {
            return Some(Moment::of(self.starts.first()?, self.program()));
        };
        let mut machine = self.last_checkpoint(|machine| machine.steps <= step_before)?;
        self.replay(&mut machine, step_before, &mut (), is_cancelled)?;
        Some(Moment::after_one_step(&mut machine, self.program()))
    }

    /// The step that drew a stroke, or `None` if cancelled.
    pub fn step_of_stroke(&self, stroke: usize, is_cancelled: &dyn Fn() -> bool) -> Option<u64> {
        let mut machine = self.last_checkpoint(|machine| machine.strokes <= stroke)?;
        while machine.strokes <= stroke && stroke < self.builder.len() {
            // Few enough steps not to pass the stroke.
            let step = machine.steps + (stroke + 1 - machine.strokes) as u64;
            self.replay(&mut machine, step, &mut (), is_cancelled)?;
        }
        Some(machine.steps)
    }

    /// The strokes drawn by these commands or by the procedures that they call, or `None` if cancelled.
    pub fn strokes_of(&self, commands: Range<u32>, is_cancelled: &dyn Fn() -> bool) -> Option<StrokeSet> {
        let mut finder =
            StrokeFinder { program: self.program(), commands, calls: 0, next: 0, found: StrokeSet::default() };
        let ends = self.starts.iter().skip(1).map(|next| next.steps).chain([self.steps()]);
        for (start, end) in self.starts.iter().zip(ends) {
            finder.calls = 0;
            self.replay(&mut start.clone(), end, &mut finder, is_cancelled)?;
        }
        Some(finder.found)
    }

    fn last_checkpoint(&self, is_early_enough: impl Fn(&Machine) -> bool) -> Option<Machine> {
        let last_of = |machines: &'_ [Machine]| machines.partition_point(&is_early_enough).checked_sub(1);
        let start = &self.starts[last_of(&self.starts)?];
        let checkpoint = last_of(&self.checkpoints).map(|index| &self.checkpoints[index]);
        Some(checkpoint.filter(|checkpoint| checkpoint.steps > start.steps).unwrap_or(start).clone())
    }

    fn replay(
        &self,
        machine: &mut Machine,
        to_step: u64,
        observer: &mut impl Observer,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<()> {
        while machine.steps < to_step {
            let steps = self.interpreter.steps_within(REPLAY_BUDGET).min(to_step - machine.steps);
            if is_cancelled() || !matches!(machine.run(self.program(), steps, observer), Stop::OutOfSteps) {
                return None;
            }
        }
        Some(())
    }

    fn add_checkpoint(&mut self) {
        self.checkpoints.push(self.interpreter.machine.clone());
        while self.checkpoints.len() > MAX_CHECKPOINTS
            || self.checkpoints.iter().map(Machine::memory_bytes).sum::<usize>() > MAX_CHECKPOINT_BYTES
        {
            self.interval *= 2;
            self.checkpoints.retain(|checkpoint| checkpoint.steps.is_multiple_of(self.interval));
        }
    }
}

struct ToDrawing<'a> {
    builder: &'a mut DrawingBuilder,
    program: &'a Program,
    host: &'a mut dyn Host,
}

impl Observer for ToDrawing<'_> {
    #[inline]
    fn draw(&mut self, primitive: Primitive, address: Address) {
        self.builder.push(primitive, self.program.owners[address as usize]);
    }

    fn print(&mut self, value: f64) {
        interpreter::print(self.host, value);
    }
}

struct StrokeFinder<'a> {
    program: &'a Program,
    commands: Range<u32>,
    /// How many calls in progress were made by one of `commands`.
    calls: usize,
    /// The number of the next stroke.
    next: usize,
    found: StrokeSet,
}

impl StrokeFinder<'_> {
    fn owns(&self, address: Address) -> bool {
        self.commands.contains(&self.program.owners[address as usize])
    }
}

impl Observer for StrokeFinder<'_> {
    fn draw(&mut self, primitive: Primitive, address: Address) {
        if let Primitive::LineTo(_) = primitive {
            if self.calls > 0 || self.owns(address) {
                self.found.insert(self.next);
            }
            self.next += 1;
        }
    }

    fn enter(&mut self, call: Address) {
        self.calls += usize::from(self.owns(call));
    }

    fn leave(&mut self, call: Address) {
        self.calls -= usize::from(self.owns(call));
    }
}
