//! The machine's state, and the tables that compilers fill.

use std::ops::Range;

use rand_pcg::Pcg64;

use super::debugger::Traps;
use super::execute::Operation;
use super::process::Process;
use super::scheduler::Scheduler;
use crate::source::Span;
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::code::functions::Functions;
use crate::vm::code::globals::Globals;
use crate::vm::code::slots::Slots;
use crate::vm::code::tables::{Natives, Shapes, Symbols};
use crate::vm::heap::value::{FunctionId, ShapeId, SymbolId, Tag, Value};
use crate::vm::turtle::Turtles;
use crate::vm::{BuiltIn, Conventions, Heap, Reply, Rules};

pub struct Machine {
    pub heap: Heap,
    pub globals: Globals,
    pub natives: Natives,
    pub shapes: Shapes,
    pub symbols: Symbols,
    pub(in crate::vm) rules: &'static dyn Rules,
    pub(in crate::vm) conventions: &'static Conventions,
    pub(in crate::vm) slots: Slots,
    pub(in crate::vm) functions: Functions,
    /// The one that is running.
    pub(in crate::vm) process: Process,
    pub(in crate::vm) turtles: Turtles,
    pub(super) scheduler: Scheduler,
    pub(super) traps: Traps,
    pub(super) operation: Operation,
    /// The steps left in this slice of work.
    pub(super) fuel: i64,
    generator: Pcg64,
}

impl Machine {
    pub fn new(rules: &'static dyn Rules) -> Self {
        Self {
            heap: Heap::default(),
            globals: Globals::default(),
            natives: Natives::default(),
            shapes: Shapes::default(),
            symbols: Symbols::default(),
            rules,
            conventions: rules.conventions(),
            slots: Slots::default(),
            functions: Functions::default(),
            process: Process::default(),
            turtles: Turtles::default(),
            scheduler: Scheduler::default(),
            traps: Traps::default(),
            operation: Operation::default(),
            fuel: 0,
            generator: Pcg64::new(0, 0),
        }
    }

    /// The steps left in this slice of work.
    pub(in crate::vm) fn fuel(&self) -> i64 {
        self.fuel
    }

    /// Counts the steps of a costly operation against the budget. What it allocates is counted already.
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.fuel -= steps as i64;
    }

    /// Asks for a call to be made once the operation has returned this reply.
    pub fn request(&mut self, callee: Value, arguments: &[Value]) -> Reply {
        self.operation.request.clear();
        self.operation.request.push(callee);
        self.operation.request.extend_from_slice(arguments);
        Reply::Call
    }

    /// The run's stream of random bits.
    pub fn generator(&mut self) -> &mut Pcg64 {
        self.heap.was_changed = true;
        &mut self.generator
    }

    /// The place of the instruction that is running, or of the call that led into a snippet.
    pub fn span(&self) -> Span {
        let mut places = self.process.places().map(|(function, address)| (self.function(function), address));
        let place = places.find(|(function, _)| function.role != FunctionRole::Snippet);
        place.map_or_else(Span::default, |(function, address)| function.notes[address as usize].span)
    }

    #[inline(always)]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id]
    }

    /// Makes each built-in the value of the global of its name.
    pub fn predefine_built_ins(&mut self, built_ins: impl IntoIterator<Item = &'static BuiltIn>) {
        for built_in in built_ins {
            let value = self.natives.value(&built_in.native);
            self.predefine(built_in.native.name, value);
        }
    }

    /// Runs a compiler. If it fails, the shapes that it has added are forgotten.
    pub fn compiling<T, E>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let known = self.shapes.all().len();
        compile(self).inspect_err(|_| self.shapes.truncate(known))
    }

    /// The function that a record's type has for one of its hooks, if the value is a record and there is one.
    #[inline]
    pub fn overload(&self, value: Value, hook: usize) -> Option<Value> {
        (value.tag == Tag::Record).then(|| self.get(self.shapes[ShapeId(value.high())].hooks[hook])).flatten()
    }

    pub fn new_symbol(&mut self, sort: &'static str, text: &str) -> SymbolId {
        self.symbols.add(sort, text, &self.heap)
    }

    /// The snippet for this text, compiled now unless it was lately.
    pub fn snippet<E>(
        &mut self,
        text: &str,
        compile: impl FnOnce(&mut Self) -> Result<FunctionId, E>,
    ) -> Result<FunctionId, E> {
        if let Some(known) = self.functions.snippets.find(text) {
            return Ok(known);
        }
        if self.functions.snippets.are_too_many() {
            let running = self.processes().flat_map(Process::places).map(|(function, _)| function).collect();
            self.functions.drop_idle_snippets(&running);
        }
        self.charge(100 + 10 * text.len());
        let compiled = compile(self)?;
        self.heap.count(self.functions.snippets.add(text, compiled));
        Ok(compiled)
    }

    pub fn function_count(&self) -> u32 {
        self.functions.count()
    }

    /// Runs a compiler that makes the same functions again, in the places of the old ones. None may be running.
    pub fn replacing<T>(&mut self, functions: Range<u32>, compile: impl FnOnce(&mut Self) -> T) -> T {
        assert!(self.processes().all(|process| process.frames.is_empty() && process.start.is_empty()));
        self.functions.offer(functions);
        compile(self)
    }

    pub(in crate::vm) fn install(&mut self, function: Function) -> FunctionId {
        let ends_a_file = function.role == FunctionRole::File;
        let id = self.functions.install(function, &self.slots);
        if ends_a_file && self.traps.are_wanted() {
            self.place_traps();
        }
        id
    }

    /// The running one first, then the others in the order of their turns.
    pub(in crate::vm) fn processes(&self) -> impl Iterator<Item = &Process> {
        std::iter::once(&self.process).chain(&self.scheduler.queue)
    }

    /// Frees what the program can no longer reach. Only for use where every value is in a slot or a task.
    pub fn collect_garbage(&mut self) {
        self.note_live_registers();
        for function in self.functions.iter().filter(|function| function.registers > 0) {
            let live = self.slots[function.window].low().max(1);
            self.slots.range_mut(function.window.plus(live), function.registers - live).fill(Value::int(0));
        }
        let stacks = self.processes().map(Process::bytes).sum::<usize>() + self.turtles.bytes();
        let outside = stacks
            + self.globals.bytes()
            + self.symbols.bytes()
            + self.functions.snippets.bytes()
            + size_of_val(self.slots.all());
        let Self { heap, slots, functions, globals, shapes, process, scheduler, operation, .. } = self;
        heap.collect(outside, |mark| {
            for function in functions.iter() {
                mark(slots.range(function.window, function.registers + function.constants));
            }
            for name in globals.all() {
                mark(&[slots[name.slot()]]);
            }
            for shape in shapes.all() {
                mark(&[shape.title]);
            }
            for process in std::iter::once(&*process).chain(&scheduler.queue) {
                process.trace(mark);
            }
            mark(&operation.request);
        });
        self.charge(self.heap.bytes() / 64);
    }

    /// Brings the header of the running function's window up to date.
    pub(in crate::vm) fn note_live_registers(&mut self) {
        if !self.process.frames.is_empty() {
            let function = &self.functions[self.process.function];
            self.slots[function.window] = Value::int(function.notes[self.process.address as usize].live.into());
        }
    }
}
