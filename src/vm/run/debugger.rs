//! Breakpoints and steps. The instructions to stop at are replaced by traps, so the others run as ever.

use rustc_hash::FxHashSet;

use super::dispatch::Exit;
use crate::runtime::{Breakpoint, Debugger, Host, Inspection, Step};
use crate::source::{FileId, Span};
use crate::vm::code::functions::Functions;
use crate::vm::heap::value::FunctionId;
use crate::vm::{Context, Machine};

/// What going through a trap costs, in steps.
const TRAP_STEPS: i64 = 16;

#[derive(Default)]
pub struct Traps {
    /// The lines that have a breakpoint, in order.
    lines: Vec<Span>,
    /// The instructions that they come to.
    stops: FxHashSet<(FunctionId, u32)>,
    step: Option<StepEnd>,
}

/// Where a step ends.
#[derive(Clone, Copy, PartialEq)]
pub enum StepEnd {
    Anywhere,
    /// In this process, with at most this many frames.
    Within {
        process: u32,
        depth: usize,
    },
}

impl Traps {
    pub fn are_wanted(&self) -> bool {
        !self.lines.is_empty() || self.step.is_some()
    }

    /// `callers` are the functions that a step within a process may end in.
    fn place(&mut self, functions: &mut Functions, callers: &FxHashSet<FunctionId>) {
        let mut first_on_line = vec![u32::MAX; self.lines.len()];
        for (_, function) in functions.in_files() {
            for &(_, span) in &function.statements {
                if let Some(line) = self.line_of(span) {
                    first_on_line[line] = first_on_line[line].min(span.start);
                }
            }
        }
        self.stops.clear();
        for (id, function) in functions.in_files() {
            let is_stepped = self.step == Some(StepEnd::Anywhere) || callers.contains(&id);
            for statement in 0..function.statements.len() {
                let (address, span) = function.statements[statement];
                let is_stop = self.line_of(span).is_some_and(|line| first_on_line[line] == span.start);
                if is_stop {
                    self.stops.insert((id, address));
                }
                function.set_trap(address as usize, is_stop || is_stepped);
            }
        }
    }

    /// The position in `lines` of the one on which a statement starts.
    fn line_of(&self, statement: Span) -> Option<usize> {
        let place = |span: &Span| -> (FileId, u32) { (span.file, span.start) };
        let index = self.lines.partition_point(|line| place(line) <= place(&statement)).checked_sub(1)?;
        (self.lines[index].file == statement.file && statement.start <= self.lines[index].end).then_some(index)
    }
}

impl Debugger for Machine {
    fn set_breakpoints(&mut self, breakpoints: &[Breakpoint], host: &dyn Host) {
        let line = |breakpoint: &Breakpoint| {
            let source = host.sources().get(breakpoint.file)?;
            Some(source.span(source.line_range(breakpoint.line)))
        };
        self.traps.lines = breakpoints.iter().filter_map(line).collect();
        self.traps.lines.sort_by_key(|line| (line.file, line.start));
        self.place_traps();
    }

    fn step(&mut self, step: Step) {
        let (process, depth) = (self.process.number, self.process.frames.len());
        self.set_step(Some(match step {
            Step::Into => StepEnd::Anywhere,
            Step::Over => StepEnd::Within { process, depth },
            Step::Out => StepEnd::Within { process, depth: depth.saturating_sub(1) },
        }));
    }

    fn inspect(&self) -> Inspection {
        super::inspection::inspect(self)
    }
}

impl Machine {
    pub(in crate::vm) fn set_step(&mut self, step: Option<StepEnd>) {
        if std::mem::replace(&mut self.traps.step, step).or(step).is_some() {
            self.place_traps();
        }
    }

    /// A step within a process that has ended goes on in any other.
    pub(in crate::vm) fn note_process_end(&mut self, number: u32) {
        if matches!(self.traps.step, Some(StepEnd::Within { process, .. }) if process == number) {
            self.set_step(Some(StepEnd::Anywhere));
        }
    }

    pub(in crate::vm) fn place_traps(&mut self) {
        let callers: FxHashSet<FunctionId> = match self.traps.step {
            Some(StepEnd::Within { process: number, .. }) => {
                let process = self.processes().filter(|process| process.number == number);
                process.flat_map(|process| process.places()).map(|(function, _)| function).collect()
            }
            _ => FxHashSet::default(),
        };
        self.traps.place(&mut self.functions, &callers);
    }

    /// Whether the run pauses at the trap that it has reached. A pause ends the step.
    pub(in crate::vm) fn takes_pause(&mut self) -> bool {
        let ends_step = self.traps.step.is_some_and(|step| match step {
            StepEnd::Anywhere => true,
            StepEnd::Within { process, depth } => process == self.process.number && self.process.frames.len() <= depth,
        });
        let pauses = ends_step || self.traps.stops.contains(&(self.process.function, self.process.address));
        if pauses {
            self.set_step(None);
        }
        pauses
    }
}

impl Context<'_> {
    /// Dispatches the one instruction that a trap may be standing for.
    pub(in crate::vm) fn pass_trap(&mut self) -> Exit {
        let (function, address) = (self.process.function, self.process.address as usize);
        let is_trapped = self.functions[function].code[address].is_trapped;
        self.functions[function].set_trap(address, false);
        let fuel = std::mem::replace(&mut self.fuel, 1);
        let exit = self.dispatch();
        self.functions[function].set_trap(address, is_trapped);
        self.fuel += fuel - TRAP_STEPS;
        self.process.is_past_trap = false;
        exit
    }
}
