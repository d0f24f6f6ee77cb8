//! The machine's state, and the tables that compilers fill.

use std::rc::Rc;

use rand_pcg::Pcg64;
use rustc_hash::{FxHashMap, FxHashSet};

use super::debugger::Watch;
use super::process::Process;
use super::scheduler::Scheduler;
use crate::source::Span;
use crate::vm::code::function::{Function, FunctionRole};
use crate::vm::code::globals::{Globals, Name};
use crate::vm::code::slots::{Slot, Slots};
use crate::vm::heap::value::{FunctionId, NativeId, ShapeId, SymbolId, Tag, Value};
use crate::vm::turtle::Turtles;
use crate::vm::{Answer, BuiltIn, Conventions, Heap, Native, Outcome, Rules};

/// The weight of the snippets that are kept for their next use, besides those that are running.
const SPARE_SNIPPET_BYTES: usize = 512 << 10;

/// About the memory that a snippet takes once it is compiled.
fn snippet_weight(text: &str) -> usize {
    512 + 32 * text.len()
}

pub struct Machine {
    pub heap: Heap,
    pub globals: Globals,
    pub(in crate::vm) rules: &'static dyn Rules,
    pub(in crate::vm) conventions: &'static Conventions,
    pub(in crate::vm) slots: Slots,
    pub(in crate::vm) functions: Vec<Function>,
    pub(in crate::vm) natives: Vec<&'static Native>,
    pub(in crate::vm) shapes: Vec<Shape>,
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
    shape_names: FxHashMap<Name, ShapeId>,
    symbols: Vec<Symbol>,
    snippets: Snippets,
}

/// What the records of one type have in common.
pub struct Shape {
    pub name: Name,
    /// The name, as a string.
    pub title: Value,
    pub fields: Box<[Name]>,
    /// The variables that may hold its overloads. The first is for equality, and the others are the language's affair.
    pub hooks: Box<[Name]>,
}

pub struct Symbol {
    /// What sort of constant it is, in the language's words.
    pub sort: &'static str,
    pub text: Rc<str>,
}

#[derive(Default)]
struct Snippets {
    by_text: FxHashMap<Box<str>, FunctionId>,
    weight: usize,
    /// That of those that were running at the last tidying.
    running_weight: usize,
    vacant_functions: Vec<FunctionId>,
    /// By size.
    vacant_windows: FxHashMap<u32, Vec<Slot>>,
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
            natives: Vec::new(),
            shapes: Vec::new(),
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
            shape_names: FxHashMap::default(),
            symbols: Vec::new(),
            snippets: Snippets::default(),
        }
    }

    /// Counts the steps of a costly operation against the budget. What it allocates is counted already.
    #[inline]
    pub fn charge(&mut self, steps: usize) {
        self.fuel -= steps as i64;
    }

    /// Asks for a call to be made once the operation has returned this outcome.
    pub fn request(&mut self, callee: Value, arguments: &[Value]) -> Outcome {
        self.request.clear();
        self.request.push(callee);
        self.request.extend_from_slice(arguments);
        Outcome::Call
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

    pub fn native(&self, id: NativeId) -> &'static Native {
        self.natives[id.0 as usize]
    }

    /// A native as a value that can be called.
    pub fn native_value(&mut self, native: &'static Native) -> Value {
        let known = self.natives.iter().rposition(|&known| std::ptr::eq(known, native));
        let index = known.unwrap_or_else(|| {
            self.natives.push(native);
            self.natives.len() - 1
        });
        Value::pack(Tag::Native, index as u32, 0)
    }

    /// Makes each built-in the value of the global of its name.
    pub fn predefine_built_ins(&mut self, built_ins: impl IntoIterator<Item = &'static BuiltIn>) {
        for built_in in built_ins {
            let value = self.native_value(&built_in.native);
            self.predefine(built_in.native.name, value);
        }
    }

    #[inline]
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0 as usize]
    }

    pub fn find_shape(&self, name: Name) -> Option<ShapeId> {
        self.shape_names.get(&name).copied()
    }

    pub fn add_shape(&mut self, shape: Shape) -> ShapeId {
        let id = ShapeId(self.shapes.len() as u32);
        self.shape_names.insert(shape.name, id);
        self.shapes.push(shape);
        id
    }

    /// Runs a compiler. If it fails, the shapes that it has added are forgotten.
    pub fn compiling<T, E>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let known = self.shapes.len();
        compile(self)
            .inspect_err(|_| self.shapes.drain(known..).for_each(|shape| _ = self.shape_names.remove(&shape.name)))
    }

    /// The function that a record's type has for one of its hooks, if the value is a record and there is one.
    #[inline]
    pub fn overload(&self, value: Value, hook: usize) -> Option<Value> {
        (value.tag == Tag::Record).then(|| self.get(self.shape(ShapeId(value.high())).hooks[hook])).flatten()
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    pub fn new_symbol(&mut self, sort: &'static str, text: &str) -> SymbolId {
        self.heap.count(size_of::<Symbol>() + text.len());
        self.symbols.push(Symbol { sort, text: text.into() });
        SymbolId(self.symbols.len() as u32 - 1)
    }

    pub(in crate::vm) fn symbol_bytes(&self) -> usize {
        self.symbols.iter().map(|symbol| size_of::<Symbol>() + 2 * size_of::<usize>() + symbol.text.len()).sum()
    }

    /// The snippet for this text, compiled now unless it was lately. Old ones are dropped, so that
    /// a program may evaluate new strings for ever.
    pub fn snippet<E>(
        &mut self,
        text: &str,
        compile: impl FnOnce(&mut Self) -> Result<FunctionId, E>,
    ) -> Result<FunctionId, E> {
        if let Some(&known) = self.snippets.by_text.get(text) {
            return Ok(known);
        }
        if self.snippets.weight > 2 * self.snippets.running_weight + SPARE_SNIPPET_BYTES {
            self.drop_idle_snippets();
        }
        self.charge(100 + 10 * text.len());
        let compiled = compile(self)?;
        self.snippets.weight += snippet_weight(text);
        self.heap.count(snippet_weight(text));
        self.snippets.by_text.insert(text.into(), compiled);
        Ok(compiled)
    }

    fn drop_idle_snippets(&mut self) {
        let running: FxHashSet<_> = self.processes().flat_map(Process::places).map(|(function, _)| function).collect();
        let Snippets { by_text, vacant_functions, vacant_windows, .. } = &mut self.snippets;
        for (_, id) in by_text.extract_if(|_, id| !running.contains(id)) {
            let function = std::mem::take(&mut self.functions[id.0 as usize]);
            let size = (function.registers + function.constants).next_power_of_two();
            vacant_windows.entry(size).or_default().push(function.window);
            vacant_functions.push(id);
        }
        self.snippets.weight = self.snippets.by_text.keys().map(|text| snippet_weight(text)).sum();
        self.snippets.running_weight = self.snippets.weight;
    }

    /// Slots for a function: its registers, then these constants.
    pub(in crate::vm) fn allocate_window(&mut self, role: FunctionRole, registers: u32, constants: &[Value]) -> Slot {
        let mut size = registers + constants.len() as u32;
        let mut vacant = None;
        if role == FunctionRole::Snippet {
            size = size.next_power_of_two();
            vacant = self.snippets.vacant_windows.get_mut(&size).and_then(Vec::pop);
        }
        let window = vacant.unwrap_or_else(|| self.slots.allocate(size as usize, Value::UNSET));
        self.slots.range_mut(window, registers).fill(Value::int(0));
        self.slots.range_mut(window.plus(registers), constants.len() as u32).copy_from_slice(constants);
        window
    }

    pub(in crate::vm) fn install(&mut self, function: Function) -> FunctionId {
        assert!(function.verify(&self.slots), "the assembler made unsound code");
        let ends_a_file = function.role == FunctionRole::File;
        let id = self.snippets.vacant_functions.pop().unwrap_or_else(|| {
            self.functions.push(Function::default());
            FunctionId(self.functions.len() as u32 - 1)
        });
        let installed = &mut self.functions[id.0 as usize];
        *installed = function;
        (0..installed.code.len()).for_each(|address| installed.set_trap(address, false));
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
        let outside =
            stacks + self.globals.bytes() + self.symbol_bytes() + self.snippets.weight + size_of_val(self.slots.all());
        let Self { heap, slots, functions, globals, shapes, process, scheduler, request, .. } = self;
        heap.collect(outside, |mark| {
            for function in functions.iter() {
                mark(slots.range(function.window, function.registers + function.constants));
            }
            globals.all().iter().for_each(|name| mark(&[slots[name.slot()]]));
            shapes.iter().for_each(|shape| mark(&[shape.title]));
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
