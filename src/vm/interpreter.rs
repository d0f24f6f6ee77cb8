//! A language's compiler and a machine, together a [`Run`].

use std::sync::Arc;

use rand_pcg::Pcg64;

use crate::runtime::{Debugger, Host, Run, Status, Unit};
use crate::source::{Source, SourceResult};
use crate::vm::{Context, FunctionId, Machine, Rules};

/// Picks one of the generator's streams.
const STREAM: u128 = 0x706c_6173_7472_6f6e;

/// Turns source into functions of the machine. It lives as long as the globals do.
pub trait Compiler {
    /// Gives the globals their first values, before anything is compiled.
    fn prepare(&mut self, machine: &mut Machine, host: &mut dyn Host);

    /// Gives the function for the source's top level. If it returns an integer, that is the exit status.
    fn compile(&mut self, context: &mut Context, source: &Arc<Source>, unit: Unit) -> SourceResult<FunctionId>;

    fn banner(&self) -> Option<String> {
        None
    }
}

pub struct Interpreter {
    machine: Machine,
    compiler: Box<dyn Compiler>,
    is_prepared: bool,
    /// What was last loaded.
    unit: Unit,
}

impl Interpreter {
    pub fn start(rules: &'static dyn Rules, compiler: impl Compiler + 'static) -> Box<dyn Run> {
        Box::new(Self {
            machine: Machine::new(rules),
            compiler: Box::new(compiler),
            is_prepared: false,
            unit: Unit::Program,
        })
    }
}

impl Run for Interpreter {
    fn load(&mut self, source: &Arc<Source>, unit: Unit, host: &mut dyn Host) -> SourceResult<()> {
        if !std::mem::replace(&mut self.is_prepared, true) {
            *self.machine.generator() = Pcg64::new(host.seed().into(), STREAM);
            self.compiler.prepare(&mut self.machine, host);
        }
        self.machine.abandon();
        if self.machine.is_alone() {
            self.machine.turtles.retire_others(false, host);
        }
        self.unit = unit;
        let function = self.compiler.compile(&mut Context { machine: &mut self.machine, host }, source, unit)?;
        self.machine.begin(function, unit);
        Ok(())
    }

    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status {
        let status = Context { machine: &mut self.machine, host }.run(budget.max(1));
        match (&status, self.unit) {
            (Status::Finished(_) | Status::Exited(_), Unit::Program) => self.machine.turtles.finish(true, host),
            (Status::Failed(_), Unit::Program) => self.machine.turtles.finish(false, host),
            // A later entry may end an area.
            (Status::Failed(_) | Status::Exited(_), Unit::Entry) => self.machine.turtles.retire_others(false, host),
            _ => {}
        }
        status
    }

    fn interrupt(&mut self) -> bool {
        self.machine.interrupt()
    }

    fn banner(&self) -> Option<String> {
        self.compiler.banner()
    }

    fn debugger(&mut self) -> Option<&mut dyn Debugger> {
        Some(&mut self.machine)
    }
}
