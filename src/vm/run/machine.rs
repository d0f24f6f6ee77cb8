//! The machine's state, and the tables that compilers fill.

use std::ops::Range;

use rand_pcg::Pcg64;

use super::debugger::Watch;
use super::process::Process;
use super::scheduler::Scheduler;
use crate::source::Span;
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::code::globals::Globals;
use crate::vm::code::slots::{Slot, Slots};
use crate::vm::code::snippets::Snippets;
use crate::vm::code::tables::{Natives, Shapes, Symbols};
use crate::vm::heap::value::{FunctionId, ShapeId, SymbolId, Tag, Value};
use crate::vm::turtle::Turtles;
use crate::vm::{Answer, BuiltIn, Conventions, Heap, Reply, Rules};

pub struct Machine {
    pub heap: Heap,
    pub globals: Globals,
    pub natives: Natives,
    pub shapes: Shapes,
    pub symbols: Symbols,
    pub(in crate::vm) rules: &'static dyn Rules,
    pub(in crate::vm) conventions: &'static Conventions,
    pub(in crate::vm) slots: Slots,
    pub(in crate::vm) functions: Vec<Function>,
    /// The one that is running.
    pub(in crate::vm) process: Process,
    pub(in crate::vm) scheduler: Scheduler,
    pub(in crate::vm) watch: Watch,
    pub(in crate::vm) turtles: Turtles,
    /// The steps left in this slice of work.
    pub(in crate::vm) fuel: i64,
    /// A callee and its arguments, from [`Machine::request`].
    pub(in crate::vm) request: Vec<Value>,
    /// What the current instruction has led to, if a fast path has run it and could not finish.
    pub(in crate::vm) answer: Option<Answer>,
    /// Reused for the arguments of each call that needs them gathered.
    pub(in crate::vm) arguments: Vec<Value>,
    /// Reused for the text of each number.
    pub(in crate::vm) scratch: String,
    pub(in crate::vm) generator: Pcg64,
    snippets: Snippets,
}

impl Machine {
    pub fn new(rules: &'static dyn Rules) -> Self {
        Self {
            heap: Heap::default(),
            globals: Globals::default(),
            rules,
            conventions: rules.conventions(),
            slots: Slots::default(),
            functions: Vec::new(),
            natives: Natives::default(),
            shapes: Shapes::default(),
            process: Process::default(),
            scheduler: Scheduler::default(),
            watch: Watch::default(),
            turtles: Turtles::default(),
            fuel: 0,
            request: Vec::new(),
            answer: None,
            arguments: Vec::new(),
            scratch: String::new(),
            generator: Pcg64::new(0, 0),

            symbols: Symbols::default(),
            snippets: Snippets::default(),
        }
    }

    /// Counts the steps of a costly operation against the budget. What it allocates is counted already.
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.fuel -= steps as i64;
    }

    /// Asks for a call to be made once the operation has returned this reply.
    pub fn request(&mut self, callee: Value, arguments: &[Value]) -> Reply {
        self.request.clear();
        self.request.push(callee);
        self.request.extend_from_slice(arguments);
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
        &self.functions[id.0 as usize]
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
        if let Some(known) = self.snippets.find(text) {
            return Ok(known);
        }
        if self.snippets.are_too_many() {
            let running = self.processes().flat_map(Process::places).map(|(function, _)| function).collect();
            self.snippets.drop_idle(&running, &mut self.functions);
        }
        self.charge(100 + 10 * text.len());
        let compiled = compile(self)?;
        self.heap.count(self.snippets.add(text, compiled));
        Ok(compiled)
    }

    pub fn function_count(&self) -> u32 {
        self.functions.len() as u32
    }

    /// Runs a compiler that makes the same functions again, in the places of the old ones. None may be running.
    pub fn replacing<T>(&mut self, functions: Range<u32>, compile: impl FnOnce(&mut Self) -> T) -> T {
        assert!(self.processes().all(|process| process.frames.is_empty() && process.start.is_empty()));
        self.snippets.offer_functions(functions.rev().map(FunctionId));
        compile(self)
    }

    /// Slots for a function: its registers, then these constants.
    pub(in crate::vm) fn allocate_window(&mut self, role: FunctionRole, registers: u32, constants: &[Value]) -> Slot {
        let mut size = registers + constants.len() as u32;
        let mut vacant = None;
        if role == FunctionRole::Snippet {
            size = Snippets::window_size(size);
            vacant = self.snippets.take_window(size);
        }
        let window = vacant.unwrap_or_else(|| self.slots.allocate_window(size as usize));
        self.slots.range_mut(window, registers).fill(Value::int(0));
        self.slots.range_mut(window.plus(registers), constants.len() as u32).copy_from_slice(constants);
        window
    }

    pub(in crate::vm) fn install(&mut self, function: Function) -> FunctionId {
        assert!(function.verify(&self.slots), "the assembler made unsound code");
        let ends_a_file = function.role == FunctionRole::File;
        let id = self.snippets.take_function().unwrap_or_else(|| {
            self.functions.push(Function::vacant());
            FunctionId(self.functions.len() as u32 - 1)
        });
        let installed = &mut self.functions[id.0 as usize];
        *installed = function;
        for address in 0..installed.code.len() {
            installed.set_trap(address, false);
        }
        if ends_a_file && self.watch.is_active() {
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
            + self.snippets.bytes()
            + size_of_val(self.slots.all());
        let Self { heap, slots, functions, globals, shapes, process, scheduler, request, .. } = self;
        heap.collect(outside, |mark| {
            for function in functions.iter() {
                mark(slots.range(function.window, function.registers + function.constants));
            }
            globals.all().iter().for_each(|name| mark(&[slots[name.slot()]]));
            shapes.all().iter().for_each(|shape| mark(&[shape.title]));
            std::iter::once(&*process).chain(&scheduler.queue).for_each(|process| process.trace(mark));
            mark(request);
        });
        self.charge(self.heap.bytes() / 64);
    }

    /// Brings the header of the running function's window up to date.
    pub(in crate::vm) fn note_live_registers(&mut self) {
        if !self.process.frames.is_empty() {
            let function = &self.functions[self.process.function.0 as usize];
            self.slots[function.window] = Value::int(function.notes[self.process.address as usize].live.into());
        }
    }
}
