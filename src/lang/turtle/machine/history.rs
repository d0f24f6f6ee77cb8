//! The way back to any moment of a Turtle run.
//!
//! Runs are deterministic, so a few checkpoints and a replay from the nearest one stand for every state.

use std::ops::Range;
use std::sync::Arc;

use super::{Machine, Stop, moment};
use crate::cancellation::IsCancelled;
use crate::lang::turtle::program::Program;
use crate::runtime::{Moment, Replay};

/// Past either of these, every other checkpoint is dropped and the interval doubles.
const MAX_CHECKPOINTS: usize = 2048;
const MAX_CHECKPOINT_BYTES: usize = 64 << 20;

/// A machine that is deep in a recursion, with larger frames than this in all, is not kept.
const MAX_ONE_CHECKPOINT_BYTES: usize = MAX_CHECKPOINT_BYTES / 4;

const FIRST_INTERVAL: u64 = 8192;

/// The budget between two looks at the request to cancel a replay.
const REPLAY_BUDGET: u64 = 200_000;

#[derive(Clone)]
pub struct Checkpoints {
    /// The machine at the start of the program and of each console entry. No replay runs from one into the next.
    starts: Vec<Arc<Machine>>,
    regular: Vec<Arc<Machine>>,
    regular_bytes: usize,
    /// Steps between two regular ones.
    interval: u64,
}

impl Default for Checkpoints {
    fn default() -> Self {
        Self { starts: Vec::new(), regular: Vec::new(), regular_bytes: 0, interval: FIRST_INTERVAL }
    }
}

impl Checkpoints {
    pub fn add_start(&mut self, machine: &Machine) {
        self.starts.push(Arc::new(machine.clone()));
    }

    /// How many steps the machine may take before [`Self::offer`] must see it.
    pub fn steps_to_next(&self, machine: &Machine) -> u64 {
        self.interval - machine.steps % self.interval
    }

    pub fn offer(&mut self, machine: &Machine) {
        if !machine.steps.is_multiple_of(self.interval) || machine.memory_bytes() > MAX_ONE_CHECKPOINT_BYTES {
            return;
        }
        self.regular.push(Arc::new(machine.clone()));
        self.regular_bytes += machine.memory_bytes();
        while self.regular.len() > MAX_CHECKPOINTS || self.regular_bytes > MAX_CHECKPOINT_BYTES {
            self.interval *= 2;
            self.regular.retain(|checkpoint| checkpoint.steps.is_multiple_of(self.interval));
            self.regular_bytes = self.regular.iter().map(|checkpoint| checkpoint.memory_bytes()).sum();
        }
    }

    fn last(&self, is_early_enough: impl Fn(&Machine) -> bool) -> Option<Machine> {
        let last_of =
            |machines: &'_ [Arc<Machine>]| machines.partition_point(|kept| is_early_enough(kept)).checked_sub(1);
        let start = &self.starts[last_of(&self.starts)?];
        let checkpoint = last_of(&self.regular).map(|index| &self.regular[index]);
        Some(Machine::clone(checkpoint.filter(|checkpoint| checkpoint.steps > start.steps).unwrap_or(start)))
    }
}

pub struct History {
    pub program: Arc<Program>,
    pub checkpoints: Checkpoints,
    pub latest: Moment,
}

impl Replay for History {
    fn steps(&self) -> u64 {
        self.latest.step
    }

    fn latest(&self) -> Moment {
        self.latest.clone()
    }

    fn moment(&self, step: u64, is_cancelled: IsCancelled<'_>) -> Option<Moment> {
        let Some(step_before) = step.min(self.steps()).checked_sub(1) else {
            return Some(moment::of(self.checkpoints.starts.first()?, &self.program));
        };
        let mut machine = self.checkpoints.last(|machine| machine.steps <= step_before)?;
        self.replay(&mut machine, step_before, is_cancelled)?;
        Some(moment::after_one_step(&mut machine, &self.program))
    }

    fn step_of_mark(&self, mark: usize, is_cancelled: IsCancelled<'_>) -> Option<u64> {
        if !self.latest.drawn.shows(mark) {
            return Some(self.steps());
        }
        let mut machine = self.checkpoints.last(|machine| !machine.drawn.shows(mark))?;
        while !machine.drawn.shows(mark) {
            // A step starts one mark at most, so these are too few to pass it.
            let step = machine.steps + mark.saturating_sub(machine.drawn.marks) as u64 + 1;
            self.replay(&mut machine, step, is_cancelled)?;
        }
        Some(machine.steps)
    }

    fn command_at(&self, offset: usize) -> Option<Range<usize>> {
        self.program.command_at(offset)
    }
}

impl History {
    fn replay(&self, machine: &mut Machine, to_step: u64, is_cancelled: IsCancelled<'_>) -> Option<()> {
        while machine.steps < to_step {
            let steps = self.program.steps_within(REPLAY_BUDGET).min(to_step - machine.steps);
            if is_cancelled() || !matches!(machine.run(&self.program, steps, &mut ()), Stop::Tired) {
                return None;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_checkpoints_are_thinned_and_a_huge_one_is_not_kept() {
        let (mut checkpoints, mut machine) = (Checkpoints::default(), Machine::new(0));
        for slots in [1 << 20; 20].into_iter().chain([3 << 20]) {
            machine.registers.resize(slots, 0.0);
            machine.steps += checkpoints.steps_to_next(&machine);
            checkpoints.offer(&machine);
        }
        let sizes: Vec<_> = checkpoints.regular.iter().map(|kept| kept.registers.len()).collect();
        assert!((4..8).contains(&sizes.len()) && sizes.iter().all(|&size| size == 1 << 20), "{sizes:?}");
    }
}
