//! Checks, once for each function, all that the fast paths take for granted when they read without bounds checks.

use super::function::{Function, Guard, Site};
use super::instruction::{Form, Instruction, Op};
use super::slots::{Slot, Slots};

impl Function {
    /// Whether its slots exist, no instruction can change a window's header, and control stays inside its code.
    pub(in crate::vm) fn verify(&self, slots: &Slots) -> bool {
        self.has_sound_window(slots)
            && self.code.last().is_some_and(|last| last.op == Op::Return)
            && self.code.iter().enumerate().all(|(address, instruction)| self.is_sound(address, instruction, slots))
            && self.sites.iter().all(|site| self.is_site_sound(site, slots))
            && self.notes.len() == self.code.len()
            && self.notes.iter().all(|note| note.live <= self.registers)
            && self.regions.iter().all(|region| match region.guard {
                Guard::Unbind(mark) => self.may_name(mark, slots),
                Guard::Restore { variable, kept } => self.may_name(variable, slots) && self.may_name(kept, slots),
                Guard::Catch { target, .. } => (target as usize) < self.code.len(),
            })
    }

    /// A call fills the parameters, the captured cells and the blanks, which must all be registers.
    fn has_sound_window(&self, slots: &Slots) -> bool {
        let in_window = if self.binds_parameters { 0 } else { self.parameters.len() as u32 };
        self.blanks.start == 1 + in_window + self.captures
            && self.blanks.start.max(self.blanks.end) <= self.registers
            && slots.contains(self.window.plus(self.registers + self.constants - 1))
            && [self.parameters.len(), usize::MAX].contains(&self.plain_arity)
            && self.simple_arities.end <= self.parameters.len() + 1
            && self.parameters.iter().all(|parameter| slots.is_global(parameter.name.slot()))
    }

    /// A header says how many registers a call saves, so it is no operand.
    fn may_name(&self, slot: Slot, slots: &Slots) -> bool {
        let own = self.window.plus(1)..self.window.plus(self.registers + self.constants);
        slots.is_global(slot) || own.contains(&slot) && slots.contains(slot)
    }

    fn is_sound(&self, address: usize, instruction: &Instruction, slots: &Slots) -> bool {
        let may_name = |first: Slot, count: u32| (0..count).all(|offset| self.may_name(first.plus(offset), slots));
        let second = match instruction.op {
            Op::Return => instruction.b == self.window,
            Op::Next => may_name(instruction.b, 2),
            Op::Count => may_name(instruction.b, 3),
            _ => may_name(instruction.b, 1),
        };
        let third = match instruction.op.form() {
            Form::Result | Form::Effect => may_name(instruction.third(), 1),
            Form::Site => self.sites.get(instruction.c as usize).is_some_and(|site| site.address as usize == address),
            Form::Branch(_) => {
                instruction.c as i32 % size_of::<Instruction>() as i32 == 0
                    && (0..self.code.len() as i64).contains(&(address as i64 + i64::from(instruction.distance())))
            }
        };
        may_name(instruction.a, 1) && second && third
    }

    fn is_site_sound(&self, site: &Site, slots: &Slots) -> bool {
        site.window == self.window
            && site.live <= self.registers
            && site.operands.iter().chain(&site.first_operands).all(|&slot| self.may_name(slot, slots))
            && site.details.iter().all(|detail| { detail.place }.slots_mut().all(|slot| self.may_name(*slot, slots)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Span;
    use crate::vm::code::argument_place::ArgumentPlace;
    use crate::vm::code::function::{Detail, Note, Region};
    use crate::vm::code::globals::Name;
    use crate::vm::{Parameter, Passing, Value};

    const OUTSIDE: Slot = Slot(0).plus(1000);

    /// A jump, a call and a return, in a window that follows another function's.
    fn sound() -> (Function, Slots) {
        let mut slots = Slots::default();
        let (global, _, window) =
            (slots.allocate_global(Value::UNSET), slots.allocate_window(2), slots.allocate_window(3));
        let details = [Detail { name: None, place: ArgumentPlace::Item(global, window.plus(1)) }].into();
        let site = Site { operands: [global].into(), window, address: 1, live: 2, details, ..Site::default() };
        let code = vec![
            Instruction::new(Op::Jump, [Slot(0), Slot(0), Slot(size_of::<Instruction>() as u32)]),
            Instruction::new(Op::Call, [window.plus(1), global, Slot(0)]),
            Instruction::new(Op::Return, [window.plus(2), window, Slot(0)]),
        ];
        let notes = [Note { span: Span::default(), live: 2 }; 3].into();
        (Function { code, sites: vec![site], notes, window, registers: 2, constants: 1, ..Function::vacant() }, slots)
    }

    #[test]
    fn each_way_out_of_bounds_is_refused() {
        let damages: [fn(&mut Function); 20] = [
            |function| function.code[1].a = OUTSIDE,
            |function| function.code[1].b = OUTSIDE,
            |function| function.code[1].a.0 += 1,
            |function| function.code[1].a = function.window,
            |function| function.code[1].a = Slot(function.window.0 - 2 * Slot::STRIDE),
            |function| function.code[1].c = 1,
            |function| function.code[0].c *= 3,
            |function| function.code[0].c = function.code[0].c.wrapping_neg(),
            |function| function.code[0].c += 8,
            |function| (function.code[0].op, function.code[0].b) = (Op::Count, function.window.plus(1)),
            |function| function.code[2].op = Op::Move,
            |function| function.code[2].b = function.window.plus(1),
            |function| function.sites[0].operands[0] = OUTSIDE,
            |function| function.sites[0].first_operands[2] = OUTSIDE,
            |function| function.sites[0].details[0].place = ArgumentPlace::Variable(OUTSIDE),
            |function| function.sites[0].live = 3,
            |function| function.blanks = 1..3,
            |function| function.plain_arity = 2,
            |function| function.regions = [Region { during: 0..1, guard: Guard::Unbind(OUTSIDE) }].into(),
            |function| {
                function.binds_parameters = true;
                function.parameters = [Parameter { name: Name(OUTSIDE), passing: Passing::Required }].into();
            },
        ];
        let (function, slots) = sound();
        assert!(function.verify(&slots));
        for (number, damage) in damages.into_iter().enumerate() {
            let (mut function, slots) = sound();
            damage(&mut function);
            assert!(!function.verify(&slots), "damage {number}");
        }
    }
}
