//! Code for statements, and for leaving the blocks that they make.

use super::assembler::{JumpTarget, UNUSED};
use super::{Generator, Storage};
use crate::source::Span;
use crate::vm::code::function::Guard;
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Slot;
use crate::vm::front::{Block, Clause, Expression, Statement, StatementKind};
use crate::vm::{FunctionRole, Name, Scoping, Value};

/// A block that a jump may leave.
#[derive(Clone, Copy)]
pub(super) enum Enclosure {
    Loop {
        exit: JumpTarget,
        again: JumpTarget,
    },
    /// The bindings made since this mark end with it.
    Scope(Slot),
    Setting {
        variable: Slot,
        kept: Slot,
    },
}

/// Whether statements may bind a name in the scope that they stand in.
fn binds(block: &[Statement]) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Local(_) => true,
        StatementKind::Try { body, clauses } => binds(body) || clauses.iter().any(|clause| binds(&clause.body)),
        StatementKind::Block(body)
        | StatementKind::While { body, .. }
        | StatementKind::Setting { body, .. }
        | StatementKind::Atomic(body) => binds(body),
        _ => false,
    })
}

impl Generator<'_> {
    pub fn block(&mut self, block: &[Statement]) {
        for statement in block {
            let level = self.code.level();
            self.statement(statement);
            self.code.release(level);
        }
    }

    fn statement(&mut self, Statement { span, kind }: &Statement) {
        let span = *span;
        let is_marked = match kind {
            StatementKind::Block(_)
            | StatementKind::Continued(_)
            | StatementKind::While { .. }
            | StatementKind::Setting { .. } => false,
            StatementKind::Local(names) => !names.is_empty(),
            _ => true,
        };
        if is_marked {
            self.code.note_statement(span);
        }
        let start = self.code.address();
        self.carry_out(kind, span);
        if is_marked && self.code.address() == start {
            // The debugger needs an instruction to stop at.
            self.code.emit(span, Op::Keep, [UNUSED; 3]);
        }
    }

    fn carry_out(&mut self, kind: &StatementKind, span: Span) {
        match kind {
            StatementKind::Continued(rest) => self.carry_out(rest, span),
            StatementKind::Expression(expression) => self.effect(expression),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { arms, otherwise } => self.choice(arms, otherwise, span),
            StatementKind::While { condition, body, step } => self.repetition(condition, body, step.as_deref(), span),
            StatementKind::Each { variable, subject, body } => {
                let start = Expression::constant(Value::int(0), span);
                self.iteration(Op::Next, *variable, &[subject, &start], body, span);
            }
            StatementKind::Count { variable, range, body } => {
                self.iteration(Op::Count, Some(*variable), &range.each_ref(), body, span);
            }
            StatementKind::Break | StatementKind::Continue => {
                self.leave_loop(matches!(kind, StatementKind::Break), span);
            }
            StatementKind::Return(result) => self.leave_function(result, span),
            StatementKind::Local(names) => self.local(names, span),
            StatementKind::Try { body, clauses } => self.attempt(body, clauses, span),
            StatementKind::Setting { variable, value, body } => self.setting(variable.slot(), *value, body, span),
            StatementKind::Atomic(body) => self.setting(Slot::ATOMIC, Value::bool(true), body, span),
            StatementKind::Await(condition) => self.waiting(condition, span),
        }
    }

    fn choice(&mut self, arms: &[(Span, Expression, Block)], otherwise: &Block, span: Span) {
        let end = self.code.label();
        for (index, (span, condition, body)) in arms.iter().enumerate() {
            self.code.note_statement(*span);
            // A branch that only leaves the loop is the condition's own jump.
            if let ([Statement { kind: StatementKind::Continued(rest), .. }], Some(&Enclosure::Loop { exit, .. })) =
                (&body[..], self.enclosures.last())
                && matches!(**rest, StatementKind::Break)
            {
                self.condition(condition, (true, exit));
                continue;
            }
            let next = self.code.label();
            self.condition(condition, (false, next));
            self.scope(binds(body), *span, |generator| generator.block(body));
            if index + 1 < arms.len() || !otherwise.is_empty() {
                self.code.emit_jump(*span, end);
            }
            self.code.place(next);
        }
        self.scope(binds(otherwise), span, |generator| generator.block(otherwise));
        self.code.place(end);
    }

    /// The test comes last, so that a turn takes one jump.
    fn repetition(&mut self, condition: &Expression, body: &Block, step: Option<&Expression>, span: Span) {
        let [top, again, test, exit] = [(); 4].map(|()| self.code.label());
        self.code.emit_jump(span, test);
        self.code.place(top);
        self.enclosed(Enclosure::Loop { exit, again }, |generator| generator.block(body));
        self.code.place(again);
        if let Some(step) = step {
            self.effect(step);
        }
        self.code.place(test);
        self.code.note_statement(span);
        self.condition(condition, (true, top));
        self.code.place(exit);
    }

    /// A loop whose `op` keeps its state in consecutive temporaries.
    fn iteration(&mut self, op: Op, variable: Option<Name>, state: &[&Expression], body: &Block, span: Span) {
        let first = self.code.first_free(self.code.level());
        for part in state {
            let slot = self.code.temporary();
            self.value_into(part, slot);
        }
        let is_dynamic = self.scoping == Scoping::Dynamic;
        self.scope(is_dynamic, span, |generator| {
            let storage = variable.map(|name| generator.storage(name));
            let element = if let Some(Storage::Direct(slot)) = storage { slot } else { generator.code.temporary() };
            if is_dynamic {
                generator.code.emit(span, Op::Bind, [element, UNUSED, UNUSED]);
            }
            let [top, again, exit] = [(); 3].map(|()| generator.code.label());
            generator.code.emit_jump(span, again);
            generator.code.place(top);
            if let Some(Storage::Cell(cell)) = storage {
                generator.code.emit(span, Op::SetCell, [cell, element, UNUSED]);
            }
            generator.enclosed(Enclosure::Loop { exit, again }, |generator| generator.block(body));
            generator.code.place(again);
            if body.is_empty() {
                generator.code.note_statement(span);
            }
            generator.code.emit_branch(span, op, [element, first], top);
            generator.code.place(exit);
        });
    }

    fn enclosed(&mut self, enclosure: Enclosure, inside: impl FnOnce(&mut Self)) {
        self.enclosures.push(enclosure);
        inside(self);
        self.enclosures.pop();
    }

    /// Undoes the bindings made inside, however it is left.
    fn scope(&mut self, is_needed: bool, span: Span, inside: impl FnOnce(&mut Self)) {
        if !is_needed {
            return inside(self);
        }
        let (level, mark) = (self.code.level(), self.code.temporary());
        self.code.emit(span, Op::Mark, [mark, UNUSED, UNUSED]);
        let start = self.code.address();
        self.enclosed(Enclosure::Scope(mark), inside);
        self.leave(Enclosure::Scope(mark), span);
        self.code.add_region(start..self.code.address(), Guard::Unbind(mark));
        self.code.release(level);
    }

    fn setting(&mut self, variable: Slot, value: Value, body: &Block, span: Span) {
        let (kept, value) = (self.code.temporary(), self.code.constant(value));
        self.code.emit(span, Op::Keep, [kept, variable, UNUSED]);
        self.code.emit_move(span, variable, value);
        let start = self.code.address();
        self.enclosed(Enclosure::Setting { variable, kept }, |generator| generator.block(body));
        self.leave(Enclosure::Setting { variable, kept }, span);
        self.code.add_region(start..self.code.address(), Guard::Restore { variable, kept });
    }

    fn leave(&mut self, enclosure: Enclosure, span: Span) {
        match enclosure {
            Enclosure::Loop { .. } => {}
            Enclosure::Scope(mark) => self.code.emit(span, Op::Unbind, [mark, UNUSED, UNUSED]),
            Enclosure::Setting { variable, kept } => self.code.emit(span, Op::Restore, [variable, kept, UNUSED]),
        }
    }

    fn leave_loop(&mut self, is_for_good: bool, span: Span) {
        for index in (0..self.enclosures.len()).rev() {
            match self.enclosures[index] {
                Enclosure::Loop { exit, again } => {
                    return self.code.emit_jump(span, if is_for_good { exit } else { again });
                }
                other => self.leave(other, span),
            }
        }
        let nothing = self.code.constant(Value::NOTHING);
        self.code.emit_return(span, nothing);
    }

    fn leave_function(&mut self, result: &Expression, span: Span) {
        // The return itself undoes bindings, except a file's.
        let is_left = |enclosure: &&Enclosure| match enclosure {
            Enclosure::Loop { .. } => false,
            Enclosure::Scope(_) => self.role == FunctionRole::File,
            Enclosure::Setting { .. } => true,
        };
        let left: Vec<Enclosure> = self.enclosures.iter().rev().filter(is_left).copied().collect();
        let mut result = self.value(result);
        if !left.is_empty() {
            result = self.copy(result, span);
        }
        for enclosure in left {
            self.leave(enclosure, span);
        }
        self.code.emit_return(span, result);
    }

    fn local(&mut self, names: &[Name], span: Span) {
        let (mut op, mut mark) = (Op::Bind, UNUSED);
        for enclosure in &self.enclosures {
            match *enclosure {
                // Each turn would otherwise pile up another binding.
                Enclosure::Loop { .. } => op = Op::Rebind,
                Enclosure::Scope(slot) => (op, mark) = (Op::Bind, slot),
                Enclosure::Setting { .. } => {}
            }
        }
        for name in names {
            self.code.emit(span, op, [name.slot(), mark, UNUSED]);
        }
    }

    fn attempt(&mut self, body: &Block, clauses: &[Clause], span: Span) {
        // The debugger stops at the `try` and at its first statement.
        self.code.emit(span, Op::Keep, [UNUSED; 3]);
        let (start, end) = (self.code.address(), self.code.label());
        self.block(body);
        let during = start..self.code.address();
        for Clause { exceptions, body } in clauses {
            self.code.emit_jump(span, end);
            let guard = Guard::Catch { exceptions: exceptions.clone(), target: self.code.address() };
            self.code.add_region(during.clone(), guard);
            self.block(body);
        }
        self.code.place(end);
    }

    fn waiting(&mut self, condition: &Expression, span: Span) {
        let [test, done] = [(); 2].map(|()| self.code.label());
        self.code.place(test);
        self.condition(condition, (true, done));
        self.code.emit_branch(span, Op::Wait, [UNUSED; 2], test);
        self.code.place(done);
        self.code.emit(span, Op::Proceed, [UNUSED; 3]);
    }
}
