//! Turtle as a [`Run`]: its primitives go straight to the host.

use std::sync::Arc;

use super::history::{Checkpoints, History};
use super::machine::{Call, Machine, Observer, Stop};
use super::program::{Address, Program};
use super::{compiler, moment, parser};
use crate::drawing::Primitive;
use crate::pen::show_number;
use crate::runtime::{CallTrail, Channel, Host, Origin, Replay, Run, Status, Unit};
use crate::source::{Source, SourceResult};

pub struct Interpreter {
    program: Arc<Program>,
    machine: Machine,
    trail: CallTrail,
    checkpoints: Option<Checkpoints>,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self { program: Arc::default(), machine: Machine::new(0), trail: CallTrail::default(), checkpoints: None }
    }
}

impl Run for Interpreter {
    fn load(&mut self, source: &Arc<Source>, _unit: Unit, host: &mut dyn Host) -> SourceResult<()> {
        let (commands, warnings) = parser::parse(source)?;
        warnings.into_iter().for_each(|warning| host.warn(warning));
        if self.program.code.is_empty() {
            self.machine = Machine::new(host.seed());
        }
        let start = compiler::compile(Arc::make_mut(&mut self.program), &commands);
        self.machine.start_at(&self.program, start);
        self.trail.return_to(0);
        if let Some(checkpoints) = &mut self.checkpoints {
            checkpoints.add_start(&self.machine);
        }
        Ok(())
    }

    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status {
        let Self { program, machine, trail, checkpoints } = self;
        if program.code.is_empty() {
            return Status::Finished(None);
        }
        let mut steps_left = program.steps_within(budget);
        while steps_left > 0 {
            let steps = checkpoints.as_ref().map_or(steps_left, |kept| kept.steps_to_next(machine).min(steps_left));
            match machine.run(program, steps, &mut ToHost { host, program, trail }) {
                Stop::OutOfSteps => steps_left -= steps,
                Stop::Finished => return Status::Finished(None),
                Stop::Failed(fault, address) => return Status::Failed(fault.report(address, program, machine)),
            }
            if let Some(checkpoints) = checkpoints {
                checkpoints.offer(machine);
            }
        }
        Status::OutOfBudget
    }

    fn keep_moments(&mut self) {
        self.checkpoints = Some(Checkpoints::default());
    }

    fn replay(&self) -> Option<Arc<dyn Replay>> {
        let (program, checkpoints) = (Arc::clone(&self.program), self.checkpoints.clone()?);
        Some(Arc::new(History { latest: moment::of(&self.machine, &program), program, checkpoints }))
    }
}

struct ToHost<'a> {
    host: &'a mut dyn Host,
    program: &'a Program,
    trail: &'a mut CallTrail,
}

impl Observer for ToHost<'_> {
    #[inline]
    fn draw(&mut self, primitive: Primitive, address: Address, calls: &[Call]) {
        let calls = self.trail.path(calls.len(), |level| self.program.owner_span(calls[level].address), self.host);
        self.host.draw(primitive, Origin { span: self.program.owner_span(address), calls });
    }

    fn print(&mut self, value: f64) {
        self.host.write(Channel::Aside, &(show_number(value) + "\n"));
    }

    fn return_to(&mut self, depth: usize) {
        self.trail.return_to(depth);
    }
}
