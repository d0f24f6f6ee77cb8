//! One function's instructions as they are emitted: its registers, its constants and its jumps.

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::vm::code::function::{Function, Guard, Note, Read, Region, Site};
use crate::vm::code::instruction::{Form, Instruction, Op};
use crate::vm::code::slots::Slot;
use crate::vm::front::push_sparingly;
use crate::vm::{FunctionId, Machine, Name, Operator, Value};

/// The low bits of a slot that is counted from the start of the window, or from its first constant.
const REGISTER: u32 = 1;
const CONSTANT: u32 = 2;

/// Stands for an operand that is not used.
pub const UNUSED: Slot = Slot(0);

pub struct Assembler {
    code: Vec<Instruction>,
    notes: Vec<Note>,
    sites: Vec<Site>,
    constants: Vec<Value>,
    known_constants: FxHashMap<Value, Slot>,
    /// The address of each label.
    labels: Vec<u32>,
    /// Registers from here on are temporaries, which are taken and given back like a stack.
    first_temporary: u32,
    top: u32,
    most: u32,
    reads: Vec<Read>,
    /// Those whose variable has not been used yet.
    open_reads: Vec<usize>,
    regions: Vec<Region>,
    statements: Vec<(u32, Span)>,
}

#[derive(Clone, Copy)]
pub struct JumpTarget(u32);

/// A state of the temporaries, to come back to.
#[derive(Clone, Copy)]
pub struct Watermark {
    top: u32,
    reads: usize,
}

impl Assembler {
    /// The first `variables` registers after the header are the caller's to name.
    pub fn new(variables: u32) -> Self {
        let (code, notes, sites, constants, known_constants, labels) = Default::default();
        let (reads, open_reads, regions, statements) = Default::default();
        let top = variables + 1;
        Self {
            code,
            notes,
            sites,
            constants,
            known_constants,
            labels,
            first_temporary: top,
            top,
            most: top,
            reads,
            open_reads,
            regions,
            statements,
        }
    }

    pub fn register(index: u32) -> Slot {
        Slot(REGISTER).plus(index)
    }

    /// The index of a register that holds a variable.
    pub fn local_index(&self, slot: Slot) -> Option<u32> {
        Some(slot.index() as u32).filter(|&index| slot.0 & REGISTER != 0 && index < self.first_temporary)
    }

    pub fn is_global(slot: Slot) -> bool {
        slot.0 & (REGISTER | CONSTANT) == 0
    }

    pub fn is_variable(&self, slot: Slot) -> bool {
        Self::is_global(slot) || self.local_index(slot).is_some()
    }

    pub fn constant(&mut self, value: Value) -> Slot {
        *self.known_constants.entry(value).or_insert_with(|| {
            self.constants.push(value);
            Slot(CONSTANT).plus(self.constants.len() as u32 - 1)
        })
    }

    /// A new cache for a field, with the field's name after it.
    pub fn field_cache(&mut self, field: Name) -> Slot {
        self.constants.extend([Value::int(-1), Value::int(field.slot().0.into())]);
        Slot(CONSTANT).plus(self.constants.len() as u32 - 2)
    }

    pub fn level(&self) -> Watermark {
        Watermark { top: self.top, reads: self.open_reads.len() }
    }

    pub fn temporary(&mut self) -> Slot {
        let slot = self.first_free(self.level());
        self.top += 1;
        slot
    }

    /// Where to put a result that replaces all the temporaries taken since `level`.
    pub fn first_free(&mut self, level: Watermark) -> Slot {
        self.most = self.most.max(level.top + 1);
        Self::register(level.top)
    }

    /// Gives back the temporaries taken since `level`. Whatever was read since has been used.
    pub fn release(&mut self, level: Watermark) {
        let end = self.address();
        for read in self.open_reads.drain(level.reads.min(self.open_reads.len())..) {
            self.reads[read].during.end = end;
        }
        self.top = level.top;
    }

    /// As [`Assembler::release`], except for `slot`.
    pub fn keep(&mut self, level: Watermark, slot: Slot) -> Slot {
        self.release(level);
        if slot.0 & REGISTER != 0 {
            self.top = self.top.max(slot.index() as u32 + 1);
        }
        slot
    }

    /// Notes that a variable is read here, though it is only used later.
    pub fn note_read(&mut self, slot: Slot, name: Name, span: Span) {
        self.open_reads.push(self.reads.len());
        let address = self.address();
        push_sparingly(&mut self.reads, Read { during: address..address, slot, name, span });
    }

    pub fn address(&self) -> u32 {
        self.code.len() as u32
    }

    /// Notes that the next instruction starts a statement.
    pub fn note_statement(&mut self, span: Span) {
        let address = self.address();
        self.statements.pop_if(|(last, _)| *last == address);
        push_sparingly(&mut self.statements, (address, span));
    }

    pub fn label(&mut self) -> JumpTarget {
        self.labels.push(0);
        JumpTarget(self.labels.len() as u32 - 1)
    }

    pub fn place(&mut self, label: JumpTarget) {
        self.labels[label.0 as usize] = self.address();
    }

    pub fn emit(&mut self, span: Span, op: Op, operands: [Slot; 3]) {
        push_sparingly(&mut self.code, Instruction::new(op, operands));
        push_sparingly(&mut self.notes, Note { span, live: self.top });
    }

    /// Sets the operator of the last instruction.
    pub fn with_operator(&mut self, operator: Operator) {
        if let Some(last) = self.code.last_mut() {
            last.operator = operator;
        }
    }

    pub fn emit_move(&mut self, span: Span, to: Slot, from: Slot) {
        if to != from || self.is_variable(from) {
            self.emit(span, Op::Move, [to, from, UNUSED]);
        }
    }

    pub fn emit_return(&mut self, span: Span, result: Slot) {
        self.emit(span, Op::Return, [result, Self::register(0), UNUSED]);
    }

    pub fn emit_branch(&mut self, span: Span, op: Op, [a, b]: [Slot; 2], target: JumpTarget) {
        self.emit(span, op, [a, b, Slot(target.0)]);
    }

    pub fn emit_jump(&mut self, span: Span, target: JumpTarget) {
        self.emit_branch(span, Op::Jump, [UNUSED; 2], target);
    }

    /// The temporaries taken since `level` need not outlast it.
    pub fn emit_site(&mut self, span: Span, op: Op, [a, b]: [Slot; 2], site: Site, level: Watermark) {
        let site = Site { live: level.top, address: self.address(), ..site };
        push_sparingly(&mut self.sites, site);
        self.emit(span, op, [a, b, Slot(self.sites.len() as u32 - 1)]);
    }

    pub fn add_region(&mut self, during: std::ops::Range<u32>, guard: Guard) {
        self.regions.push(Region { during, guard });
    }

    /// Gives the function its window, puts real places into the code, and installs it.
    pub fn finish(mut self, machine: &mut Machine, function: Function) -> FunctionId {
        let window = machine.functions.allocate_window(&mut machine.slots, function.role, self.most, &self.constants);
        let relocate = |slot: &mut Slot| match slot.0 & (REGISTER | CONSTANT) {
            REGISTER => *slot = window.plus(slot.index() as u32),
            CONSTANT => *slot = window.plus(self.most + slot.index() as u32),
            _ => {}
        };
        for (instruction, address) in self.code.iter_mut().zip(0u32..) {
            let mut third = instruction.third();
            match instruction.op.form() {
                Form::Result | Form::Effect => relocate(&mut third),
                Form::Site => {}
                Form::Branch(_) => {
                    let distance = self.labels[instruction.c as usize].wrapping_sub(address);
                    third.0 = distance.wrapping_mul(size_of::<Instruction>() as u32);
                }
            }
            instruction.c = third.0;
            relocate(&mut instruction.a);
            relocate(&mut instruction.b);
        }
        for site in &mut self.sites {
            site.operands.iter_mut().for_each(relocate);
            for (copy, &operand) in site.first_operands.iter_mut().zip(&site.operands) {
                *copy = operand;
            }
            site.window = window;
            for detail in &mut site.details {
                detail.place.slots_mut().for_each(relocate);
            }
        }
        for read in &mut self.reads {
            relocate(&mut read.slot);
        }
        for region in &mut self.regions {
            if let Guard::Unbind(slot) | Guard::Restore { kept: slot, .. } = &mut region.guard {
                relocate(slot);
            }
        }
        self.code.shrink_to_fit();
        machine.install(Function {
            window,
            registers: self.most,
            constants: self.constants.len() as u32,
            code: self.code,
            notes: self.notes.into(),
            sites: self.sites,
            reads: self.reads.into(),
            regions: self.regions.into(),
            statements: self.statements.into(),
            ..function
        })
    }
}
