//! Processes take turns on one thread, in a ring.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::execute::Event;
use super::idleness::Idleness;
use super::process::{Binding, OnReturn, Process};
use super::turn::{SLICE_STEPS, Turn};
use crate::runtime::{Status, Unit};
use crate::source::Sources;
use crate::vm::code::slots::Slot;
use crate::vm::heap::value::{FunctionId, Id, Tag, Value};
use crate::vm::{Cause, Context, Fault, Machine};

/// What a change of process costs, in steps, besides moving its variables.
const SWITCH_STEPS: i64 = 16;

#[derive(Default)]
pub struct Scheduler {
    /// All but the running process, the next one first.
    pub queue: VecDeque<Process>,
    pub turn: Turn,
    is_interrupted: bool,
    /// How many in the queue are waiting on a condition.
    waiting: usize,
    idleness: Idleness,
    vacant_numbers: BinaryHeap<Reverse<u32>>,
    last_number: u32,
    /// Faults that ended other processes, for the main one.
    faults: VecDeque<Box<Fault>>,
    main: MainProcess,
    is_for_entry: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum MainProcess {
    Running,
    #[default]
    Ended,
    EndedWith(i32),
}

impl MainProcess {
    fn has_ended(self) -> bool {
        self != Self::Running
    }

    fn finished(self) -> Status {
        Status::Finished(if let Self::EndedWith(status) = self { Some(status) } else { None })
    }
}

impl Context<'_> {
    pub(in crate::vm) fn run(&mut self, budget: u64) -> Status {
        if !self.scheduler.is_interrupted && self.scheduler.idleness.take_nap() {
            return Status::Idle;
        }
        let mut budget = budget.min(1 << 60) as i64;
        while budget > 0 {
            if self.process.frames.is_empty() {
                return self.scheduler.main.finished();
            }
            let is_shared = !self.scheduler.queue.is_empty();
            let slice = if is_shared { self.scheduler.turn.slice() } else { budget };
            self.fuel = slice;
            let event = match self.take_interruption().map(|fault| self.unwind(fault)) {
                Some(Some(fault)) => Event::Failed(fault),
                _ => self.work(),
            };
            self.machine.scheduler.turn.spend(if is_shared { slice - self.machine.fuel } else { 0 });
            if matches!(event, Event::Ended(_) | Event::Failed(_)) && self.process.number > 0 {
                self.machine.turtles.retire(self.machine.process.number, matches!(event, Event::Ended(_)), self.host);
            }
            if let Some(status) = self.machine.handle(event, self.host.sources()) {
                return status;
            }
            budget -= slice - self.fuel;
        }
        Status::OutOfBudget
    }
}

impl Machine {
    /// Makes a file's top level the main process.
    pub(in crate::vm) fn begin(&mut self, function: FunctionId, unit: Unit) {
        (self.scheduler.main, self.scheduler.is_interrupted) = (MainProcess::Running, false);
        self.scheduler.is_for_entry = unit == Unit::Entry;
        self.scheduler.turn.restart();
        self.process = Process::starting(self.function(function));
        self.enter(function.into(), &[], OnReturn::EndProcess);
    }

    /// Ends every process, unless the last console entry left them all waiting for the next.
    pub(in crate::vm) fn abandon(&mut self) {
        if !self.process.frames.is_empty() {
            self.unwind(Fault::caused(Cause::Fatal(""), String::new()));
            self.end_all();
        }
    }

    /// Asks for a Ctrl-C to be raised. False if the language has no such fault.
    pub(in crate::vm) fn interrupt(&mut self) -> bool {
        self.scheduler.is_interrupted = self.conventions.kinds.interrupt.is_some();
        self.scheduler.is_interrupted
    }

    fn end_all(&mut self) {
        self.scheduler = Scheduler { turn: std::mem::take(&mut self.scheduler.turn), ..Scheduler::default() };
        self.set_step(None);
    }

    /// Queues a call as a new process, right after the running one, and gives its promise.
    pub(in crate::vm) fn spawn(&mut self, callee: Value, arguments: &[Value]) -> Value {
        let number = self.scheduler.vacant_numbers.pop().map_or(self.scheduler.last_number + 1, |vacant| vacant.0);
        self.scheduler.last_number = self.scheduler.last_number.max(number);
        let promise = Value::pack(Tag::Promise, self.heap.new_collection(Vec::new()).0, number);
        let start = [&[callee], arguments].concat();
        let process = Process {
            number,
            start,
            promise: Some(promise),
            started_at: Some(self.span()),
            ..Process::starting(self.function(FunctionId(callee.high())))
        };
        self.heap.count(process.bytes());
        self.scheduler.queue.push_front(process);
        self.scheduler.turn.note_spawn();
        promise
    }

    /// Sets the length of a turn, in instructions, and ends the current one.
    pub fn set_turn(&mut self, instructions: u64) {
        self.scheduler.turn.set_length(instructions);
    }

    /// Notes that a line was read. How long it took to come must have no bearing on where the turn ends.
    pub(in crate::vm) fn renew_turn(&mut self) {
        if !self.scheduler.queue.is_empty() && !self.scheduler.turn.is_overdue() {
            self.scheduler.turn.renew();
            self.fuel -= SLICE_STEPS;
        }
    }

    /// Whether the running process is the only one.
    pub(in crate::vm) fn is_alone(&self) -> bool {
        self.scheduler.queue.is_empty()
    }

    /// Notes that the running process has moved its turtle.
    pub(in crate::vm) fn note_move(&mut self) {
        self.scheduler.turn.note_move();
    }

    fn is_atomic(&self) -> bool {
        self.slots[Slot::ATOMIC] == Value::bool(true)
    }

    pub(in crate::vm) fn may_switch(&self) -> bool {
        !self.is_atomic() && !self.process.tasks.iter().rev().any(|(_, task)| task.is_atomic())
    }

    /// A Ctrl-C, or another process's fault, if the running process is the one to get it.
    fn take_interruption(&mut self) -> Option<Box<Fault>> {
        let is_main = self.process.number == 0;
        if self.scheduler.is_interrupted && (is_main || self.scheduler.main.has_ended() || !self.may_switch()) {
            self.scheduler.is_interrupted = false;
            return self.conventions.kinds.interrupt.map(|kind| Fault::new(kind, tr!("the program was interrupted")));
        }
        // One a turn, so that a handler gets to run.
        let is_turn_new = self.scheduler.turn.is_new() || self.scheduler.queue.is_empty();
        if is_main && is_turn_new { self.scheduler.faults.pop_front() } else { None }
    }

    fn handle(&mut self, event: Event, sources: &Sources) -> Option<Status> {
        if !self.process.is_waiting {
            self.scheduler.idleness.note_progress();
            self.process.digest = None;
        }
        match event {
            Event::OutOfFuel | Event::Spawned if !self.scheduler.turn.is_over() => {}
            Event::OutOfFuel | Event::Spawned if self.may_switch() => self.switch(),
            Event::OutOfFuel | Event::Spawned => self.scheduler.turn.end(),
            Event::Paused => return Some(Status::Paused),
            Event::WantsInput => return Some(Status::WantsInput),
            Event::Waits => return self.wait(),
            Event::Ended(result) => return self.end_process(Ok(result), sources),
            Event::Failed(fault) => return self.end_process(Err(fault), sources),
            Event::Exited(status) => {
                self.abandon();
                return Some(Status::Exited(status));
            }
        }
        None
    }

    fn wait(&mut self) -> Option<Status> {
        let testers = if self.is_atomic() { 1 } else { self.scheduler.queue.len() + 1 };
        self.process.is_waiting = true;
        if self.scheduler.idleness.note_failure(testers) {
            let globals = self.globals.all().iter().map(|name| self.slots[name.slot()]);
            let digest = globals.fold(0, |digest, value| FxBuildHasher.hash_one((digest, value)));
            let is_same = self.process.digest.replace(digest) == Some(digest);
            let is_quiet = !std::mem::take(&mut self.heap.was_changed) && is_same;
            self.scheduler.idleness.note_whether_quiet(is_quiet);
            self.charge(self.globals.all().len() / 4);
        }
        let is_idle = self.scheduler.idleness.is_idle(testers) && self.scheduler.faults.is_empty();
        if is_idle && self.scheduler.is_for_entry && self.scheduler.main.has_ended() && !self.is_atomic() {
            // A later entry may bring what they wait for.
            self.park();
            return Some(Status::Finished(None));
        }
        if !self.is_atomic() {
            self.switch();
        }
        if is_idle {
            self.scheduler.idleness.start_napping(testers);
        }
        is_idle.then_some(Status::Idle)
    }

    fn end_process(&mut self, result: Result<Value, Box<Fault>>, sources: &Sources) -> Option<Status> {
        let Process { number, promise, .. } = std::mem::take(&mut self.process);
        match (result, promise) {
            (Ok(result), None) => {
                self.scheduler.main =
                    result.as_int().map_or(MainProcess::Ended, |status| MainProcess::EndedWith(status as i32));
            }
            // A promise that stood for itself could never be settled.
            (Ok(result), Some(promise)) if self.heap.settled(result) == promise => {}
            (Ok(result), Some(promise)) => _ = self.heap.push(Id(promise.low()), result),
            (Err(fault), Some(_)) if !matches!(fault.cause, Cause::Fatal(_)) => self.scheduler.faults.push_back(fault),
            (Err(fault), _) => {
                self.scheduler.faults.push_front(fault);
                self.scheduler.main = MainProcess::Ended;
            }
        }
        if self.scheduler.main.has_ended()
            && let Some(fault) = self.scheduler.faults.pop_front()
        {
            self.end_all();
            return Some(Status::Failed(self.report(*fault, sources)));
        }
        self.scheduler.vacant_numbers.extend((number > 0).then_some(Reverse(number)));
        self.note_process_end(number);
        self.take_next();
        self.process.frames.is_empty().then(|| self.scheduler.main.finished())
    }

    fn switch(&mut self) {
        if self.scheduler.queue.is_empty() {
            self.scheduler.turn.restart();
        } else {
            self.park();
            self.take_next();
        }
    }

    /// Takes the running process's values out of the slots, and puts it at the back of the queue.
    fn park(&mut self) {
        self.note_live_registers();
        let mut process = std::mem::take(&mut self.process);
        let mut parked = std::mem::take(&mut process.parked);
        for (function, _) in process.places() {
            let window = self.function(function).window;
            let live = (0..self.slots[window].low()).map(|register| window.plus(register));
            parked.extend(live.map(|slot| Binding { slot, value: self.slots[slot] }));
            self.slots[window] = Value::int(0);
        }
        process.parked = parked;
        let registers = self.slots.registers();
        for binding in process.bindings.iter_mut().rev() {
            binding.swap(registers);
        }
        self.scheduler.waiting += usize::from(process.is_waiting);
        self.scheduler.queue.push_back(process);
    }

    fn take_next(&mut self) {
        let Some(next) = self.scheduler.queue.pop_front() else { return self.set_step(None) };
        self.scheduler.waiting -= usize::from(next.is_waiting);
        let is_new = !next.start.is_empty();
        self.process = next;
        let registers = self.slots.registers();
        for binding in self.process.bindings.iter_mut() {
            binding.swap(registers);
        }
        for binding in self.process.parked.drain(..) {
            registers.set(binding.slot, binding.value);
        }
        if let [callee, arguments @ ..] = &std::mem::take(&mut self.process.start)[..] {
            self.enter(*callee, arguments, OnReturn::EndProcess);
        }
        let weight = (self.process.frames.len() + self.process.bindings.len()) as i64;
        self.fuel -= SWITCH_STEPS + weight;
        let Scheduler { queue, waiting, turn, .. } = &mut self.scheduler;
        turn.start(weight, [*waiting, queue.len() - *waiting + 1], is_new || self.process.is_waiting);
    }
}
