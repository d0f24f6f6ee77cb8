//! Calls and returns in full: matching arguments to parameters, natives, and methods that copy back.

use super::dispatch::Address;
use super::execute::{Event, Flow};
use super::process::{Activation, OnReturn};
use crate::vm::code::argument_place::PinnedPlace;
use crate::vm::code::function::{Detail, FunctionRole, Passing, Site};
use crate::vm::code::globals::Name;
use crate::vm::code::instruction::{Instruction, Op};
use crate::vm::front::Hint;
use crate::vm::heap::value::{FunctionId, Id, Kind, Value};
use crate::vm::{Cause, Context, Fallible, Fault, Machine, Reply};

impl Context<'_> {
    pub(in crate::vm) fn call_from_site(&mut self, instruction: Instruction) -> Fallible<Flow> {
        let callee = self.read(instruction.b)?;
        let takes_unset = matches!(callee.kind(), Kind::Native(native) if self.natives[native].takes_unset);
        let mut arguments = std::mem::take(&mut self.operation.arguments);
        arguments.clear();
        for &operand in &self.site(instruction).operands {
            arguments.push(if takes_unset { self.heap.settled(self.slots[operand]) } else { self.read(operand)? });
        }
        let flow = match (instruction.op, callee.kind()) {
            (Op::Spawn, _) => self.spawn_call(callee, &mut arguments, instruction),
            (Op::CallNamed, Kind::Native(_) | Kind::Record(..)) => {
                Err(Fault::caused(Cause::Syntax, tr!("only the program's own functions take named arguments")))
            }
            _ => self.call(callee, &mut arguments, OnReturn::Plain),
        };
        self.operation.arguments = arguments;
        flow
    }

    /// With a plain ending, the current instruction is the call, and its site describes the arguments.
    pub(in crate::vm) fn call(
        &mut self,
        callee: Value,
        arguments: &mut Vec<Value>,
        mut on_return: OnReturn,
    ) -> Fallible<Flow> {
        let (held, id) = match callee.kind() {
            Kind::Function(held, id) => (held, id),
            Kind::Native(native) => {
                let native = self.natives[native];
                if !native.arity.contains(&arguments.len()) {
                    let (least, most) = (*native.arity.start(), *native.arity.end());
                    return Err(self.count_fault(native.name, least, most, arguments));
                }
                return (native.run)(self, arguments).map(Flow::Reply);
            }
            _ => return self.rules.call(self, callee, arguments).map(Flow::Reply),
        };
        let machine = &mut *self.machine;
        machine.process.make_room_for(&machine.functions[id], &mut machine.heap)?;
        let site = (on_return == OnReturn::Plain).then(|| machine.instruction());
        let first = machine.arrange(held, id, arguments, site)?;
        if let Some(site) = site.filter(|_| machine.function(id).role == FunctionRole::Method) {
            on_return = machine.pin_place(id, site, first)?;
        }
        machine.enter(callee, arguments, on_return);
        Ok(Flow::Moved)
    }

    fn spawn_call(&mut self, callee: Value, arguments: &mut Vec<Value>, instruction: Instruction) -> Fallible<Flow> {
        match callee.kind() {
            Kind::Function(held, id) if self.function(id).role == FunctionRole::Ordinary => {
                self.arrange(held, id, arguments, Some(instruction))?;
                let promise = self.spawn(callee, arguments);
                if self.turtles.is_open {
                    self.hatch_turtle(promise.high());
                }
                self.slots[instruction.a] = promise;
                self.process.address += 1;
                Ok(Flow::Event(Event::Spawned))
            }
            _ => Err(Fault::caused(
                Cause::Syntax,
                tr!("only the program's own functions can run in parallel, not {value}", value = self.brief(callee)),
            )),
        }
    }
}

impl Machine {
    fn site(&self, instruction: Instruction) -> &Site {
        &self.function(self.process.function).sites[instruction.c as usize]
    }

    /// The variable that the running instruction calls, if it calls one.
    pub fn callee_name(&self) -> Option<&str> {
        let instruction = Some(self.instruction()).filter(|instruction| instruction.op == Op::Call)?;
        self.site(instruction).callee.map(|name| self.globals.text(name))
    }

    /// Starts the requested call as if the running instruction had made it, if it is a plain one and no task's.
    pub(in crate::vm) fn enter_requested(&mut self) -> bool {
        let request = std::mem::take(&mut self.operation.request);
        let is_plain = matches!(request[0].kind(), Kind::Function(_, id) if {
            let (function, count) = (self.function(id), request.len() - 1);
            function.role == FunctionRole::Ordinary && function.plain_arity == count && self.process.has_room_for(function)
        });
        let enters = is_plain && !self.process.has_task_here();
        if enters {
            self.enter(request[0], &request[1..], OnReturn::Plain);
        }
        self.operation.request = request;
        enters
    }

    /// Starts a function, with one argument for each parameter.
    pub(in crate::vm) fn enter(&mut self, callee: Value, arguments: &[Value], on_return: OnReturn) {
        self.note_live_registers();
        let (id, registers) = (FunctionId(callee.high()), self.slots.registers());
        let (function, caller) = (&self.functions[id], &self.functions[self.process.function]);
        let call = (Address::of(caller, self.process.address), self.process.address);
        self.process.enter(registers, (id, function), call, on_return, arguments, self.heap.items(Id(callee.low())));
        self.process.address = 0;
    }

    /// Leaves one argument for each parameter, and tells which of those given went to the first.
    fn arrange(
        &mut self,
        held: Id,
        id: FunctionId,
        values: &mut Vec<Value>,
        call: Option<Instruction>,
    ) -> Fallible<usize> {
        let details: &[Detail] = call.map_or(&[], |call| &self.site(call).details);
        let function = self.function(id);
        let (parameters, given) = (&function.parameters, values.len());
        let positional = parameters.iter().take_while(|parameter| parameter.passing != Passing::Rest).count();
        let name_of = |argument: usize| details.get(argument).and_then(|detail| detail.name);
        if given == parameters.len() && given == positional && (0..given).all(|argument| name_of(argument).is_none()) {
            return Ok(0);
        }
        let count_fault = |values: &[Value]| {
            let least = parameters.iter().filter(|parameter| parameter.passing == Passing::Required).count();
            let most = if positional < parameters.len() { usize::MAX } else { positional };
            self.count_fault(&function.name, least, most, &values[..given])
        };
        values.resize(given + parameters.len(), Value::UNSET);
        let (mut first, mut vacant, mut surplus) = (0, 0, Vec::new());
        let named = (0..given).filter(|&argument| name_of(argument).is_some());
        for argument in named.chain((0..given).filter(|&argument| name_of(argument).is_none())) {
            let position = match name_of(argument) {
                Some(name) => self.named_position(id, name, &values[given..])?,
                None => {
                    vacant += values[given + vacant..given + positional].iter().take_while(|v| !v.is_unset()).count();
                    vacant
                }
            };
            if position == parameters.len() {
                return Err(count_fault(values));
            } else if position == positional {
                surplus.push(values[argument]);
            } else {
                values[given + position] = values[argument];
                first = if position == 0 { argument } else { first };
            }
        }
        let mut defaults = self.heap.items(held).iter();
        for (position, parameter) in parameters.iter().enumerate() {
            let default = if parameter.passing == Passing::Optional { defaults.next() } else { None };
            if values[given + position].is_unset() && parameter.passing != Passing::Rest {
                values[given + position] = *default.ok_or_else(|| {
                    let name = self.globals.text(parameter.name);
                    count_fault(values).hint(tr!("nothing is given for `{name}`", name = name))
                })?;
            }
        }
        if positional < parameters.len() {
            values[given + positional] = self.heap.new_list(surplus);
        }
        values.drain(..given);
        Ok(first)
    }

    fn named_position(&self, id: FunctionId, name: Name, placed: &[Value]) -> Fallible<usize> {
        let (function, text) = (self.function(id), self.globals.text(name));
        let parameters = || function.parameters.iter();
        match parameters().position(|parameter| parameter.name == name && parameter.passing != Passing::Rest) {
            Some(position) if placed[position].is_unset() => Ok(position),
            Some(_) => Err(Fault::caused(Cause::Call, tr!("`{name}` is given twice", name = text))),
            None => {
                let message = tr!("`{function}` has no parameter `{name}`", function = function.name, name = text);
                let known = parameters().map(|parameter| self.globals.text(parameter.name));
                Err(Fault::caused(Cause::Call, message).advise(Hint::closest(text, known)))
            }
        }
    }

    fn count_fault(&self, name: &str, least: usize, most: usize, arguments: &[Value]) -> Box<Fault> {
        let mut shown: Vec<_> = arguments.iter().take(6).map(|&argument| self.brief(argument)).collect();
        shown.extend((arguments.len() > shown.len()).then(|| "...".to_owned()));
        let call = format!("{name}({})", shown.join(", "));
        Fault::argument_count(name, least, most, arguments.len()).hint(tr!("the call was `{call}`", call = call))
    }

    fn pin_place(&mut self, method: FunctionId, call: Instruction, argument: usize) -> Fallible<OnReturn> {
        let place = self.site(call).details.get(argument).map(|detail| detail.place);
        let Some(pinned) = place.and_then(|place| place.pin(self.slots.registers(), &self.heap, &self.shapes)) else {
            let name = &self.function(method).name;
            let message = tr!("the method `{name}` needs a variable, an item or a field to change", name = name);
            return Err(Fault::caused(Cause::Call, message).hint(tr!("store the value in a variable first")));
        };
        self.process.pinned.push(pinned);
        Ok(OnReturn::CopyBack)
    }

    pub(in crate::vm) fn return_from_call(&mut self, result: Value) -> Fallible<Flow> {
        let Some(&frame) = self.process.frames.last() else { return Ok(Flow::Event(Event::Ended(result))) };
        let is_method = frame.on_return == OnReturn::CopyBack;
        let changed =
            if is_method { self.process.first_parameter(self.slots.registers(), frame) } else { Value::UNSET };
        if let Some(place) = self.leave(frame).filter(|_| !changed.is_unset()) {
            match place.lost(&self.heap) {
                // The rules know what to call an index that is out of range.
                Some((list, position)) => {
                    self.rules.set_index(self, Value::list(list), Value::float(position as f64), changed)?;
                }
                None => place.store(changed, self.slots.registers(), &mut self.heap),
            }
        }
        Ok(match frame.on_return {
            OnReturn::EndProcess => Flow::Event(Event::Ended(result)),
            _ => Flow::Reply(Reply::Value(result)),
        })
    }

    /// Ends the innermost call, which is `frame`, and gives what was pinned for it.
    pub(in crate::vm) fn leave(&mut self, frame: Activation) -> Option<PinnedPlace> {
        let (function, registers) = (&self.functions[self.process.function], self.slots.registers());
        self.process.frames.pop();
        if function.role != FunctionRole::File || self.process.frames.is_empty() {
            self.process.unbind_to(registers, frame.bindings as usize);
        }
        self.process.close(registers, function.window, frame);
        self.process.address = frame.address;
        if frame.on_return == OnReturn::CopyBack { self.process.pinned.pop() } else { None }
    }
}
