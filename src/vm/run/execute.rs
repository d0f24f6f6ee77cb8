//! The slow path: it takes an instruction to its end, through the calls, tasks and faults that it leads to.

use super::dispatch::Exit;
use super::process::OnReturn;
use crate::limits::{MAX_CALL_DEPTH, MAX_HEAP_BYTES};
use crate::vm::code::instruction::{Form, Instruction};
use crate::vm::code::slots::Slot;
use crate::vm::heap::value::Value;
use crate::vm::{Answer, Cause, Context, Fallible, Fault, Machine, Reply, Task};

/// What leaving the dispatch loop costs, in steps.
const SLOW_STEPS: usize = 4;

/// A program that catches its memory faults and goes on allocating is stopped this far past the limit.
const MAX_OVERDRAFT: usize = 256 << 20;

/// Why the running process has stopped for now.
pub enum Event {
    OutOfFuel,
    Paused,
    /// There is one process more, so turns have to be counted.
    Spawned,
    Waits,
    WantsInput,
    Ended(Value),
    Exited(i32),
    /// No handler in the process has taken the fault, and the process is over.
    Failed(Box<Fault>),
}

/// What a part of an instruction's work leads to.
pub enum Flow {
    Reply(Reply),
    /// Control is already where it should be.
    Moved,
    Event(Event),
}

/// What the running instruction has in hand.
#[derive(Default)]
pub struct Operation {
    /// A callee and its arguments, from [`Machine::request`].
    pub request: Vec<Value>,
    /// What it has led to, if a fast path has run it and could not finish.
    pub answer: Option<Answer>,
    /// Reused for the arguments of each call that needs them gathered.
    pub arguments: Vec<Value>,
}

/// The next part of an instruction's work.
#[derive(Clone, Copy)]
enum Part {
    Instruction,
    Request,
    Task(Option<Value>),
}

impl Context<'_> {
    /// Runs the current process until its fuel is spent, or something concerns the scheduler.
    pub(in crate::vm) fn work(&mut self) -> Event {
        loop {
            let part = if self.process.has_task_here() {
                Some(Part::Task(None))
            } else if self.process.is_past_trap {
                (self.pass_trap() == Exit::Slow).then_some(Part::Instruction)
            } else if self.dispatch() == Exit::OutOfFuel {
                return Event::OutOfFuel;
            } else if self.operation.answer.is_none() && self.instruction().is_trapped {
                self.process.is_past_trap = true;
                if self.takes_pause() {
                    return Event::Paused;
                }
                continue;
            } else {
                Some(Part::Instruction)
            };
            if let Some(event) = part.and_then(|part| self.advance(part)) {
                return event;
            }
            if self.fuel <= 0 || self.scheduler.turn.is_overdue() && self.may_switch() {
                return Event::OutOfFuel;
            }
        }
    }

    /// Takes the current instruction as far as it goes without running other instructions.
    #[inline]
    fn advance(&mut self, part: Part) -> Option<Event> {
        let room =
            if self.heap.wants_collection() && self.operation.answer.is_none() { self.make_room() } else { Ok(()) };
        let before = self.heap.bytes();
        let event = room.and_then(|()| self.follow(part));
        let allocated = self.heap.bytes().saturating_sub(before);
        self.charge(SLOW_STEPS + allocated / 32);
        event.unwrap_or_else(|fault| self.raise(fault).map(Event::Failed))
    }

    #[inline]
    fn follow(&mut self, mut part: Part) -> Fallible<Option<Event>> {
        let (mut has_collected, mut requests) = (false, 0);
        loop {
            let flow = match part {
                Part::Instruction => {
                    self.operation.answer.take().map_or_else(|| self.execute(), |answer| answer.map(Flow::Reply))
                }
                Part::Request => self.make_requested_call(),
                Part::Task(result) => self.resume_task(result).map(Flow::Reply),
            };
            part = match flow {
                Ok(Flow::Reply(Reply::Value(value))) if self.process.has_task_here() => {
                    requests = 0;
                    Part::Task(Some(value))
                }
                Ok(Flow::Reply(Reply::Value(value))) => return self.complete(value).map(|()| None),
                // Requests that lead to requests are nested calls, though they make no frames.
                Ok(Flow::Reply(Reply::Call)) if requests + self.process.tasks.len() > 2 * MAX_CALL_DEPTH => {
                    return Err(Fault::recursion());
                }
                Ok(Flow::Reply(Reply::Call)) => {
                    requests += 1;
                    Part::Request
                }
                Ok(Flow::Reply(Reply::Unfinished) | Flow::Moved) => return Ok(None),
                Ok(Flow::Reply(Reply::WantsInput)) => {
                    self.process.is_past_trap = !self.process.has_task_here();
                    return Ok(Some(Event::WantsInput));
                }
                Ok(Flow::Reply(Reply::Exit(status))) => return Ok(Some(Event::Exited(status))),
                Ok(Flow::Event(event)) => return Ok(Some(event)),
                Err(fault) if fault.cause == Cause::Memory && !has_collected => {
                    has_collected = true;
                    self.collect_garbage();
                    if let Part::Task(_) = part { Part::Task(None) } else { part }
                }
                Err(fault) => return Err(fault),
            };
        }
    }

    #[cold]
    fn make_room(&mut self) -> Fallible<()> {
        self.collect_garbage();
        let mut fault = match self.heap.bytes() {
            ..=MAX_HEAP_BYTES => return Ok(()),
            _ => Fault::memory(),
        };
        if self.heap.bytes() - MAX_HEAP_BYTES > MAX_OVERDRAFT {
            fault.cause = Cause::Fatal(self.conventions.kinds.memory);
        }
        Err(fault)
    }

    /// Runs a task, and keeps it only if it does not finish at once.
    pub fn start(&mut self, mut task: impl Task + 'static) -> Answer {
        let reply = task.resume(self, None)?;
        if !matches!(reply, Reply::Value(_)) {
            let depth = self.process.frames.len();
            self.process.tasks.push((depth, Box::new(task)));
        }
        Ok(reply)
    }

    fn resume_task(&mut self, result: Option<Value>) -> Answer {
        let Some((depth, mut task)) = self.process.tasks.pop() else { return Value::NOTHING.into() };
        let answer = task.resume(self, result.map(|result| self.heap.settled(result)));
        if !matches!(answer, Ok(Reply::Value(_))) {
            self.process.tasks.push((depth, task));
        }
        answer
    }

    /// Ends the current instruction with its result.
    #[inline]
    fn complete(&mut self, result: Value) -> Fallible<()> {
        let instruction = self.instruction();
        match instruction.op.form() {
            Form::Result | Form::Site => self.slots[instruction.a] = result,
            Form::Branch(sense) if self.rules.truth(self, self.heap.settled(result))? == sense => {
                self.jump(instruction);
                return Ok(());
            }
            Form::Branch(_) | Form::Effect => {}
        }
        self.process.address += 1;
        Ok(())
    }

    fn make_requested_call(&mut self) -> Fallible<Flow> {
        let mut arguments = std::mem::take(&mut self.operation.arguments);
        arguments.clear();
        arguments.extend(self.operation.request[1..].iter().map(|&argument| self.heap.settled(argument)));
        let flow = self.call(self.heap.settled(self.operation.request[0]), &mut arguments, OnReturn::Detour);
        self.operation.arguments = arguments;
        flow
    }
}

impl Machine {
    #[inline]
    pub(in crate::vm) fn instruction(&self) -> Instruction {
        self.function(self.process.function).code[self.process.address as usize]
    }

    /// An operand. If it is unset, raising the fault finds out which variable it was.
    #[inline]
    pub(in crate::vm) fn read(&self, slot: Slot) -> Fallible<Value> {
        let value = self.slots[slot];
        if value.is_unset() { Err(Fault::unset("")) } else { Ok(self.heap.settled(value)) }
    }

    pub(super) fn jump(&mut self, instruction: Instruction) {
        self.process.address = self.process.address.wrapping_add_signed(instruction.distance());
    }

    #[inline]
    pub(in crate::vm) fn charge_for_key(&mut self, key: Value) {
        self.charge(key.as_text().map_or(0, |text| text.byte_length() / 16));
    }
}
