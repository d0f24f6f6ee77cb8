//! A compiled function: its code, its window of slots, and the tables that only faults and the debugger read.

use std::ops::Range;
use std::rc::Rc;

use super::argument_place::ArgumentPlace;
use super::globals::Name;
use super::instruction::{Form, Instruction, Op};
use super::slots::{Registers, Slot, keep_rolled};
use crate::source::Span;
use crate::vm::Value;
use crate::vm::run::dispatch;

/// The window is a header, the parameters, the captured cells, the other variables, the temporaries and the
/// constants. The header counts the slots in use, itself included, and is 0 when no call is in progress.
/// A call saves those slots only if it finds them in use, so only recursion pays for it.
pub struct Function {
    pub name: Rc<str>,
    pub role: FunctionRole,
    pub parameters: Box<[Parameter]>,
    /// Frames and instructions point into these two. They are never resized, and a `Vec` may move under a pointer.
    pub(in crate::vm) code: Vec<Instruction>,
    pub(in crate::vm) sites: Vec<Site>,
    /// The argument counts for which a call only has to add the last defaults. Empty if it gathers a surplus.
    pub(in crate::vm) simple_arities: Range<usize>,
    /// The count with which a call has nothing to do but pass the arguments. No call has `usize::MAX`.
    pub(in crate::vm) plain_arity: usize,
    /// Its parameters are bound to their names for all to see, rather than kept in its window.
    pub(in crate::vm) binds_parameters: bool,
    pub(in crate::vm) window: Slot,
    /// Without the constants.
    pub(in crate::vm) registers: u32,
    pub(in crate::vm) constants: u32,
    pub(in crate::vm) captures: u32,
    /// The registers of the variables that start blank.
    pub(in crate::vm) blanks: Range<u32>,
    /// The language's, where a call finds it quickest.
    pub(in crate::vm) blank: Value,
    /// Those in its window, in order from the first parameter.
    pub(in crate::vm) variables: Box<[Local]>,
    /// One for each instruction.
    pub(in crate::vm) notes: Box<[Note]>,
    /// Where statements start, in order.
    pub(in crate::vm) statements: Box<[(u32, Span)]>,
    pub(in crate::vm) reads: Box<[Read]>,
    /// Inner ones come before outer ones.
    pub(in crate::vm) regions: Box<[Region]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionRole {
    #[default]
    Ordinary,
    /// Its first parameter is copied back to the place that was passed.
    Method,
    /// The top level of a file. The bindings that it makes belong to its caller.
    File,
    /// Compiled from a string while the program runs. Its faults are blamed on its caller.
    Snippet,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: Name,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Required,
    /// Its default is the next item of the function value.
    Optional,
    /// Takes the surplus arguments, as a list. Those after it can only be given by name.
    Rest,
}

#[derive(Clone, Copy)]
pub struct Local {
    pub name: Name,
    pub is_in_cell: bool,
}

/// The operands of an instruction that takes any number.
#[derive(Default)]
pub struct Site {
    pub operands: Box<[Slot]>,
    /// A copy, which takes one load less to reach.
    pub first_operands: [Slot; 3],
    /// Those of the function and of the instruction that it belongs to.
    pub window: Slot,
    pub address: u32,
    /// The registers that must outlast a call.
    pub live: u32,
    /// The variable that is called.
    pub callee: Option<Name>,
    /// For each argument, where a language has methods or named arguments.
    pub details: Box<[Detail]>,
}

#[derive(Clone, Copy)]
pub struct Detail {
    pub name: Option<Name>,
    pub place: ArgumentPlace,
}

#[derive(Clone, Copy)]
pub struct Note {
    pub span: Span,
    /// The registers in use, the instruction's operands included.
    pub live: u32,
}

/// A variable that serves directly as an operand. The program's order has it read at the start of `during`,
/// so if it is unset, that comes before any other fault in there.
pub struct Read {
    pub during: Range<u32>,
    pub slot: Slot,
    pub name: Name,
    pub span: Span,
}

/// Instructions that an exception cannot just leave.
pub struct Region {
    pub during: Range<u32>,
    pub guard: Guard,
}

pub enum Guard {
    /// Undo the bindings made since this mark.
    Unbind(Slot),
    Restore {
        variable: Slot,
        kept: Slot,
    },
    /// Go to `target` if one of the variables holds the exception, or if none is listed.
    Catch {
        exceptions: Vec<(Name, Span)>,
        target: u32,
    },
}

impl Function {
    /// One that returns at once, and has no slot of its own. There is no such thing as a function with no code.
    pub(in crate::vm) fn vacant() -> Self {
        Self {
            name: "".into(),
            role: FunctionRole::Snippet,
            parameters: Box::default(),
            code: vec![Instruction::new(Op::Return, [Slot::default(); 3])],
            sites: Vec::new(),
            simple_arities: 0..0,
            plain_arity: usize::MAX,
            binds_parameters: false,
            window: Slot::default(),
            registers: 0,
            constants: 0,
            captures: 0,
            blanks: 1..1,
            blank: Value::UNSET,
            variables: Box::default(),
            notes: [Note { span: Span::default(), live: 0 }].into(),
            statements: Box::default(),
            reads: Box::default(),
            regions: Box::default(),
        }
    }

    /// Starts the variables of a call: the arguments, then the captured cells, then blanks.
    #[inline(always)]
    pub(in crate::vm) fn fill_window(&self, registers: Registers, arguments: &[Value], cells: &[Value]) {
        debug_assert_eq!(1 + arguments.len() + cells.len(), self.blanks.start as usize);
        let mut register = self.window;
        for values in [arguments, cells] {
            for &value in values {
                register = register.plus(1);
                registers.set(register, value);
            }
        }
        for _ in self.blanks.clone() {
            register = register.plus(1);
            registers.set(register, self.blank);
            keep_rolled();
        }
    }

    /// Gives each instruction its fast path. It must have been [verified](Function::verify).
    pub(super) fn link(&mut self) {
        for address in 0..self.code.len() {
            self.choose_handler(address);
        }
    }

    /// Puts a trap in the place of an instruction's fast path, or takes it away.
    pub(in crate::vm) fn set_trap(&mut self, address: usize, is_trapped: bool) {
        self.code[address].is_trapped = is_trapped;
        // The one before may run it as the second of a pair.
        for address in address.saturating_sub(1)..=address {
            self.choose_handler(address);
        }
    }

    fn choose_handler(&mut self, address: usize) {
        let next = self.code.get(address + 1).filter(|next| !next.is_trapped).map(|next| next.op);
        let instruction = &mut self.code[address];
        let site = self.sites.get(instruction.c as usize).filter(|_| instruction.op.form() == Form::Site);
        instruction.site = site.map_or(std::ptr::null(), std::ptr::from_ref);
        instruction.handler = if instruction.is_trapped {
            dispatch::trap
        } else {
            let operands = site.map_or(0, |site| site.operands.len());
            let pair = next.and_then(|next| dispatch::pair_handler(instruction.op, next));
            pair.unwrap_or_else(|| dispatch::handler(instruction.op, operands, self.binds_parameters))
        };
    }
}
