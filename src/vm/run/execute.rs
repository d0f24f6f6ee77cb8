//! The slow path: any case of any instruction, with the language's rules, tasks and faults.

use super::dispatch::{Exit, shortcuts};
use super::process::Ending;
use crate::limits::{MAX_CALL_DEPTH, MAX_HEAP_BYTES};
use crate::vm::code::globals::Name;
use crate::vm::code::instruction::{Form, Instruction, Op, Operator};
use crate::vm::code::slots::Slot;
use crate::vm::heap::value::{Id, Kind, Tag, Value};
use crate::vm::{Answer, Cause, Context, Fallible, Fault, Machine, Outcome, Task};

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
    Outcome(Outcome),
    /// Control is already where it should be.
    Moved,
    Event(Event),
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
            } else if self.answer.is_none() && self.instruction().is_trapped {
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
            if self.fuel <= 0 || self.scheduler.is_overdue && self.may_switch() {
                return Event::OutOfFuel;
            }
        }
    }

    /// Takes the current instruction as far as it goes without running other instructions.
    #[inline]
    fn advance(&mut self, part: Part) -> Option<Event> {
        let room = if self.heap.wants_collection() && self.answer.is_none() { self.make_room() } else { Ok(()) };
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
                    self.answer.take().map_or_else(|| self.execute(), |answer| answer.map(Flow::Outcome))
                }
                Part::Request => self.make_requested_call(),
                Part::Task(result) => self.resume_task(result).map(Flow::Outcome),
            };
            part = match flow {
                Ok(Flow::Outcome(Outcome::Value(value))) if self.process.has_task_here() => {
                    requests = 0;
                    Part::Task(Some(value))
                }
                Ok(Flow::Outcome(Outcome::Value(value))) => return self.complete(value).map(|()| None),
                // Requests that lead to requests are nested calls, though they make no frames.
                Ok(Flow::Outcome(Outcome::Call)) if requests + self.process.tasks.len() > 2 * MAX_CALL_DEPTH => {
                    return Err(Fault::recursion());
                }
                Ok(Flow::Outcome(Outcome::Call)) => {
                    requests += 1;
                    Part::Request
                }
                Ok(Flow::Outcome(Outcome::Unfinished) | Flow::Moved) => return Ok(None),
                Ok(Flow::Outcome(Outcome::WantsInput)) => {
                    self.process.is_past_trap = !self.process.has_task_here();
                    return Ok(Some(Event::WantsInput));
                }
                Ok(Flow::Outcome(Outcome::Exit(status))) => return Ok(Some(Event::Exited(status))),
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
        let outcome = task.resume(self, None)?;
        if !matches!(outcome, Outcome::Value(_)) {
            let depth = self.process.frames.len();
            self.process.tasks.push((depth, Box::new(task)));
        }
        Ok(outcome)
    }

    fn resume_task(&mut self, result: Option<Value>) -> Answer {
        let Some((depth, mut task)) = self.process.tasks.pop() else { return Value::NOTHING.into() };
        let answer = task.resume(self, result.map(|result| self.heap.settled(result)));
        if !matches!(answer, Ok(Outcome::Value(_))) {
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

    fn execute(&mut self) -> Fallible<Flow> {
        let instruction @ Instruction { a, b, operator, .. } = self.instruction();
        let (rules, c) = (self.rules, instruction.third());
        // A variable whose promise has been kept takes the fast paths from now on.
        for operand in [a, b, if matches!(instruction.op.form(), Form::Result | Form::Effect) { c } else { b }] {
            if self.slots[operand].tag == Tag::Promise {
                self.machine.slots[operand] = self.heap.settled(self.slots[operand]);
            }
        }
        let result = match instruction.op {
            Op::Call | Op::CallNamed | Op::Spawn => return self.call_from_site(instruction),
            Op::Return => return self.machine.return_from_call(self.machine.read(a)?),
            Op::Wait => {
                self.jump(instruction);
                return Ok(Flow::Event(Event::Waits));
            }
            Op::Move => self.read(b)?,
            Op::Negate => {
                let operand = self.read(b)?;
                return rules.negate(self, operand).map(Flow::Outcome);
            }
            Op::IfTrue | Op::IfFalse => self.read(a)?,
            Op::Next => match shortcuts::element(
                &mut self.machine.heap,
                self.machine.slots[b],
                self.machine.slots[b.plus(1)].bits as usize,
            ) {
                Some((element, width)) => {
                    self.slots[a] = element;
                    self.slots[b.plus(1)].bits += width as u64;
                    Value::bool(true)
                }
                None => Value::bool(false),
            },
            Op::GetIndex | Op::GetRealIndex | Op::GetChar => {
                let (subject, index) = (self.read(b)?, self.read(c)?);
                self.charge_for_key(index);
                rules.index(self, subject, index)?
            }
            Op::SetIndex | Op::SetRealIndex => {
                let (subject, index, value) = (self.read(a)?, self.read(b)?, self.read(c)?);
                self.charge_for_key(index);
                rules.set_index(self, subject, index, value).map(|()| value)?
            }
            Op::SetChar => {
                let (string, index, character) = (self.slots[a], self.slots[b], self.slots[c]);
                self.slots[a] = self.with_char(string, index, character)?;
                self.slots[c]
            }
            Op::GetField => {
                let (record, position) = self.locate_field(b, c)?;
                self.heap.items(record)[position]
            }
            Op::SetField => {
                let ((record, position), value) = (self.locate_field(a, c)?, self.read(b)?);
                self.heap.items_mut(record)[position] = value;
                value
            }
            Op::Append => match (self.read(a)?.as_list(), self.read(b)?) {
                (Some(list), item) => self.heap.push(list, item).map(|()| item)?,
                (None, _) => return self.operate(operator, a, b),
            },
            Op::NewList | Op::NewRecord | Op::NewFunction => self.build(instruction)?,
            Op::NewCell => {
                let content = vec![self.slots[a]];
                self.heap.new_list(content)
            }
            Op::GetCell => return Err(self.empty_cell(b)),
            Op::SetCell => self.read(b)?,
            Op::Bind | Op::Rebind => {
                let Machine { heap, process, slots, .. } = self.machine;
                heap.grow(&mut process.bindings, 1)?;
                process.bind(slots.registers(), a, Value::UNSET);
                Value::NOTHING
            }
            Op::Restore => {
                self.slots[a] = self.slots[b];
                Value::NOTHING
            }
            comparison if matches!(comparison.form(), Form::Branch(_)) => {
                let is_reversed = matches!(operator, Operator::Greater | Operator::AtLeast);
                return if is_reversed { self.operate(operator, b, a) } else { self.operate(operator, a, b) };
            }
            _ => return self.operate(operator, b, c),
        };
        Ok(Flow::Outcome(Outcome::Value(result)))
    }

    fn operate(&mut self, operator: Operator, left: Slot, right: Slot) -> Fallible<Flow> {
        let (left, right) = (self.read(left)?, self.read(right)?);
        self.rules.binary(self, operator, left, right).map(Flow::Outcome)
    }

    fn make_requested_call(&mut self) -> Fallible<Flow> {
        let mut arguments = std::mem::take(&mut self.arguments);
        arguments.clear();
        arguments.extend(self.request[1..].iter().map(|&argument| self.heap.settled(argument)));
        let flow = self.call(self.heap.settled(self.request[0]), &mut arguments, Ending::Detour);
        self.arguments = arguments;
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

    fn jump(&mut self, instruction: Instruction) {
        self.process.address = self.process.address.wrapping_add_signed(instruction.distance());
    }

    #[inline]
    pub(in crate::vm) fn charge_for_key(&mut self, key: Value) {
        self.charge(key.as_text().map_or(0, |text| text.byte_length() / 16));
    }

    /// The string that replacing a character leaves. If there is no such character, the rules give the fault.
    fn with_char(&mut self, string: Value, index: Value, character: Value) -> Fallible<Value> {
        if let (Some(text), Kind::Char(character)) = (string.as_text(), character.kind())
            && let length = self.heap.text_length(text)
            && let Some(position) = crate::vm::library::sequences::position((index.low() as i32).into(), length)
        {
            let changed = self.heap.replace_char(text, position, character)?;
            // Without room to widen the string, a character of another width moves those after it.
            let has_shifted =
                changed.high() != string.high() && !changed.as_text().is_some_and(|text| self.heap.is_wide(text));
            self.charge(if has_shifted { (length - position) / 64 } else { 0 });
            return Ok(changed);
        }
        self.rules.set_index(self, string, index, character).map(|()| string)
    }

    fn build(&mut self, instruction: Instruction) -> Fallible<Value> {
        let operands = &self.function(self.process.function).sites[instruction.c as usize].operands;
        let items = operands.iter().map(|&operand| self.read(operand)).collect::<Fallible<_>>()?;
        let (id, template) = (self.heap.new_collection(items), self.slots[instruction.b].low());
        Ok(match instruction.op {
            Op::NewList => Value::list(id),
            Op::NewRecord => Value::pack(Tag::Record, id.0, template),
            _ => Value::pack(Tag::Function, id.0, template),
        })
    }

    /// Finds the field that a cache stands for, and fills the cache.
    fn locate_field(&mut self, record: Slot, cache: Slot) -> Fallible<(Id, usize)> {
        let (record, name) = (self.read(record)?, Name(Slot(self.slots[cache.plus(1)].low())));
        let (id, position) = self.find_field(record, name)?;
        self.slots[cache] = Value::pack(Tag::Int, position as u32, record.high());
        Ok((id, position))
    }

    fn find_field(&self, record: Value, name: Name) -> Fallible<(Id, usize)> {
        let found = match record.kind() {
            Kind::Record(id, shape) => {
                self.shape(shape).fields.iter().position(|&field| field == name).map(|at| (id, at))
            }
            _ => None,
        };
        found.ok_or_else(|| self.rules.missing_field(self, record, name))
    }

    fn empty_cell(&self, cell: Slot) -> Box<Fault> {
        let function = self.function(self.process.function);
        Fault::unset(self.globals.text(function.variables[cell.index() - function.window.index() - 1].name))
    }
}
