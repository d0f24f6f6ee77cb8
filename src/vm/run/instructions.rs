//! Any case of each instruction, with the language's rules.

use super::dispatch::shortcuts;
use super::execute::{Event, Flow};
use crate::vm::code::instruction::{Form, Instruction, Op};
use crate::vm::code::slots::Slot;
use crate::vm::heap::value::Tag;
use crate::vm::{Context, Fallible, Fault, Id, Kind, Machine, Name, Operator, Reply, Value};

impl Context<'_> {
    pub(super) fn execute(&mut self) -> Fallible<Flow> {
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
                return rules.negate(self, operand).map(Flow::Reply);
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
                process.bindings.make_room(1, heap)?;
                process.bind(slots.registers(), a).ok_or_else(Fault::memory)?;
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
        Ok(Flow::Reply(Reply::Value(result)))
    }

    fn operate(&mut self, operator: Operator, left: Slot, right: Slot) -> Fallible<Flow> {
        let (left, right) = (self.read(left)?, self.read(right)?);
        self.rules.binary(self, operator, left, right).map(Flow::Reply)
    }
}

impl Machine {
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
                self.shapes[shape].fields.iter().position(|&field| field == name).map(|at| (id, at))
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
