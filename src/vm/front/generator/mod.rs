//! From a function's tree to its code: the state of the work, and the places of its variables.

mod assembler;
mod calls;
mod conditions;
mod expressions;
mod statements;

use rustc_hash::{FxHashMap, FxHashSet};

use self::assembler::{Assembler, UNUSED};
use self::statements::Enclosure;
use crate::source::Span;
use crate::vm::code::function::{Function, Local};
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Slot;
use crate::vm::front::{Definition, Effects, Held};
use crate::vm::{FunctionId, FunctionRole, Machine, Name, Passing, Scoping};

/// Compiles a function that is inside no other, such as the top level of a file.
pub fn generate(machine: &mut Machine, definition: &Definition) -> FunctionId {
    generate_capturing(machine, definition, &[])
}

struct Generator<'a> {
    pub machine: &'a mut Machine,
    pub code: Assembler,
    pub scoping: Scoping,
    pub role: FunctionRole,
    /// How many registers, from the first, are parameters.
    pub parameters: u32,
    pub locals: FxHashMap<Name, Storage>,
    pub held: FxHashMap<Held, Slot>,
    /// The blocks around the statement being compiled, outermost first.
    pub enclosures: Vec<Enclosure>,
}

#[derive(Clone, Copy)]
enum Storage {
    Direct(Slot),
    /// The slot holds a cell, which inner functions hold too.
    Cell(Slot),
}

fn generate_capturing(machine: &mut Machine, definition: &Definition, captures: &[Name]) -> FunctionId {
    let Definition { parameters, variables, role, span, .. } = definition;
    let scoping = machine.conventions.scoping;
    let in_window = if scoping == Scoping::Dynamic { &[] } else { &parameters[..] };
    let in_cells: FxHashSet<Name> = variables.shared.iter().chain(captures).copied().collect();
    let names = in_window.iter().map(|parameter| &parameter.name).chain(captures).chain(&variables.locals);
    let locals: Box<[Local]> = names.map(|&name| Local { name, is_in_cell: in_cells.contains(&name) }).collect();
    let captured = in_window.len() as u32 + 1..(in_window.len() + captures.len()) as u32 + 1;
    let mut generator = Box::new(Generator {
        machine,
        code: Assembler::new(locals.len() as u32),
        scoping,
        role: *role,
        parameters: in_window.len() as u32,
        locals: FxHashMap::default(),
        held: FxHashMap::default(),
        enclosures: Vec::new(),
    });
    for (local, index) in locals.iter().zip(1..) {
        let slot = Assembler::register(index);
        generator.locals.insert(local.name, if local.is_in_cell { Storage::Cell(slot) } else { Storage::Direct(slot) });
        if local.is_in_cell && !captured.contains(&index) {
            generator.code.emit(*span, Op::NewCell, [slot, UNUSED, UNUSED]);
        }
    }
    generator.block(&definition.body);
    let result = generator.code.constant(definition.result);
    generator.code.emit_return(*span, result);
    finish(*generator, definition, locals, captured)
}

/// Apart from its caller, whose frame stays on the native stack while inner functions are compiled.
#[inline(never)]
fn finish(
    generator: Generator,
    definition: &Definition,
    variables: Box<[Local]>,
    captured: std::ops::Range<u32>,
) -> FunctionId {
    let parameters = &definition.parameters;
    let has_rest = parameters.iter().any(|parameter| parameter.passing == Passing::Rest);
    let least =
        parameters.iter().rposition(|parameter| parameter.passing == Passing::Required).map_or(0, |last| last + 1);
    let is_plain = !has_rest && definition.role != FunctionRole::Method && captured.is_empty();
    let function = Function {
        name: definition.name.clone(),
        role: definition.role,
        parameters: parameters[..].into(),
        simple_arities: if has_rest { 0..0 } else { least..parameters.len() + 1 },
        plain_arity: if is_plain { parameters.len() } else { usize::MAX },
        binds_parameters: generator.scoping == Scoping::Dynamic,
        captures: captured.len() as u32,
        blanks: captured.end..variables.len() as u32 + 1,
        blank: generator.machine.conventions.blank,
        variables,
        ..Function::vacant()
    };
    generator.code.finish(generator.machine, function)
}

impl Generator<'_> {
    pub fn storage(&self, name: Name) -> Storage {
        self.locals.get(&name).copied().unwrap_or(Storage::Direct(name.slot()))
    }

    /// A slot that will still hold this operand's value after code with these effects has run.
    pub fn steady(&mut self, slot: Slot, later: Effects, span: Span) -> Slot {
        // A local that may be unset must fail before the calls are made.
        let may_be_unset = self.scoping == Scoping::Lexical && self.machine.conventions.blank.is_unset();
        let is_at_risk = match self.code.local_index(slot) {
            Some(index) if may_be_unset && index > self.parameters => later >= Effects::Calls,
            Some(_) => later == Effects::Assigns,
            None => Assembler::is_global(slot) && later >= Effects::Calls,
        };
        if is_at_risk { self.copy(slot, span) } else { slot }
    }

    pub fn copy(&mut self, slot: Slot, span: Span) -> Slot {
        let level = self.code.level();
        let copy = self.code.first_free(level);
        self.code.emit_move(span, copy, slot);
        self.code.keep(level, copy)
    }
}
