//! Turtle as a [`Run`]: its primitives go straight to the host.

use std::sync::Arc;

use super::machine::history::{Checkpoints, History};
use super::machine::{Call, Machine, Observer, Stop, moment};
use super::program::{Address, Program};
use super::{compiler, hints, syntax};
use crate::drawing::Primitive;
use crate::runtime::{CallPath, CallTrail, Channel, Host, Origin, Replay, Run, Status, Unit};
use crate::source::{Diagnostic, Source, SourceResult, Span};

pub struct Interpreter {
    program: Arc<Program>,
    machine: Machine,
    trail: CallTrail,
    checkpoints: Option<Checkpoints>,
    /// The warning to give if the program ends with nothing drawn.
    if_blank: Option<Diagnostic>,
}

impl Default for Interpreter {
    fn default() -> Self {
        let (program, trail) = Default::default();
        Self { program, machine: Machine::new(0), trail, checkpoints: None, if_blank: None }
    }
}

impl Run for Interpreter {
    fn load(&mut self, source: &Arc<Source>, unit: Unit, host: &mut dyn Host) -> SourceResult<()> {
        let (tree, mut warnings) = syntax::parse(source, host.dialect())?;
        self.if_blank = None;
        if unit == Unit::Program {
            match hints::uncalled_procedure(&tree) {
                Some(uncalled) if uncalled.may_draw => self.if_blank = Some(uncalled.warning),
                uncalled => warnings.extend(uncalled.map(|uncalled| uncalled.warning)),
            }
        }
        for warning in warnings {
            host.warn(warning);
        }
        if self.program.code.is_empty() {
            self.machine = Machine::new(host.seed());
        }
        let start = compiler::compile(Arc::make_mut(&mut self.program), &tree);
        self.machine.start(&self.program, start);
        if let Some(checkpoints) = &mut self.checkpoints {
            checkpoints.add_start(&self.machine);
        }
        Ok(())
    }

    fn resume(&mut self, budget: u64, host: &mut dyn Host) -> Status {
        let Self { program, machine, trail, checkpoints, if_blank } = self;
        if program.code.is_empty() {
            return Status::Finished(None);
        }
        let end = machine.steps.saturating_add(program.steps_within(budget));
        loop {
            let (before, left) = (machine.steps, end - machine.steps);
            let steps = checkpoints.as_ref().map_or(left, |kept| kept.steps_to_next(machine).min(left));
            match machine.run(
                program,
                steps,
                &mut ToHost { host, spans: &program.spans, trail, links_calls: checkpoints.is_some() },
            ) {
                Stop::Tired => {}
                Stop::Finished { is_early } => {
                    if let Some(warning) = if_blank.take().filter(|_| machine.drawn.marks == 0) {
                        host.warn(warning);
                    }
                    return Status::Finished(is_early.then_some(0));
                }
                Stop::Failed(fault) => return Status::Failed(machine.report(fault, program, host.sources())),
            }
            if let Some(checkpoints) = checkpoints {
                checkpoints.offer(machine);
            }
            if machine.steps == end || machine.steps < before + steps {
                return Status::OutOfBudget;
            }
        }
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
    spans: &'a [Span],
    trail: &'a mut CallTrail,
    /// Only a run that is kept for the window needs the calls behind each mark.
    links_calls: bool,
}

impl ToHost<'_> {
    /// The first `unchanged` calls have been in progress since the last primitive.
    #[inline(never)]
    fn path_of(&mut self, calls: &[Call], unchanged: usize) -> CallPath {
        self.trail.return_to(unchanged);
        self.trail.path(calls.len(), |level| self.spans[calls[level].address as usize], self.host)
    }
}

impl Observer for ToHost<'_> {
    #[inline(always)]
    fn draw(&mut self, primitive: Primitive, address: Address, calls: &[Call], unchanged: usize) {
        let calls =
            if calls.is_empty() || !self.links_calls { CallPath::default() } else { self.path_of(calls, unchanged) };
        self.host.draw(primitive, Origin { span: self.spans[address as usize], calls });
    }

    fn print(&mut self, line: &str) {
        self.host.write(Channel::Aside, line);
    }
}
