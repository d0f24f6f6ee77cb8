//! Turtle as a [`Run`]: its primitives go straight to the host, and none is kept.

use std::sync::Arc;

use super::machine::{Machine, Observer, Stop};
use super::program::{Address, Program};
use super::{compiler, parser};
use crate::drawing::Primitive;
use crate::pen::show_number;
use crate::runtime::{Channel, Host, Run, Status, Unit};
use crate::source::{Source, SourceResult};

#[derive(Clone)]
pub struct Interpreter {
    pub program: Arc<Program>,
    pub machine: Machine,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self { program: Arc::default(), machine: Machine::new(0) }
    }
}

impl Interpreter {
    /// How many commands a budget pays for. Long expressions make each one dear.
    pub fn steps_within(&self, budget: u64) -> u64 {
        (budget / (self.program.longest_step as u64 / 16 + 1)).max(1)
    }

    pub fn status(&self, stop: Stop) -> Status {
        match stop {
            Stop::OutOfSteps => Status::OutOfBudget,
            Stop::Finished => Status::Finished(None),
            Stop::Failed(fault, address) => Status::Failed(fault.report(address, &self.program, &self.machine)),
        }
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
        Ok(())
    }

    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status {
        if self.program.code.is_empty() {
            return Status::Finished(None);
        }
        let steps = self.steps_within(budget);
        let stop = self.machine.run(&self.program, steps, &mut ToHost { host, program: &self.program });
        self.status(stop)
    }
}

struct ToHost<'a> {
    host: &'a mut dyn Host,
    program: &'a Program,
}

impl Observer for ToHost<'_> {
    #[inline]
    fn draw(&mut self, primitive: Primitive, address: Address) {
        self.host.draw(primitive, self.program.spans[address as usize]);
    }

    fn print(&mut self, value: f64) {
        print(self.host, value);
    }
}

pub fn print(host: &mut dyn Host, value: f64) {
    host.write(Channel::Aside, &(show_number(value) + "\n"));
}
