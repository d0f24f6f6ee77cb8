//! Raising a fault: finding its place, leaving calls until a handler takes it, and reporting it if none does.

use std::rc::Rc;

use crate::source::{Diagnostic, Sources, Span};
use crate::vm::code::function::{FunctionRole, Guard, Read};
use crate::vm::code::globals::Name;
use crate::vm::front::{Cursor, Hint};
use crate::vm::heap::value::Value;
use crate::vm::{Cause, Fallible, Fault, Machine};

/// A read never outlasts its statement, so all but the longest statements have theirs among so many.
const RECENT_READS: usize = 256;

impl Machine {
    /// Raises a fault that the running instruction caused. Gives it back if the process had no handler for it.
    #[cold]
    pub(in crate::vm) fn raise(&mut self, fault: Box<Fault>) -> Option<Box<Fault>> {
        let is_unset = |read: &&Read| self.slots[read.slot].is_unset();
        let unset = self.reads(RECENT_READS).find(is_unset);
        let is_nameless = fault.unknown.as_deref() == Some("");
        let unset = unset.or_else(|| self.reads(if is_nameless { usize::MAX } else { 0 }).find(is_unset));
        let fault = match unset.filter(|_| fault.cause == Cause::Unset || !self.process.has_task_here()) {
            Some(read) if fault.span.is_none() => self.unset_fault(read.name, read.span),
            _ => fault,
        };
        self.unwind(fault)
    }

    fn unset_fault(&self, name: Name, span: Span) -> Box<Fault> {
        let fault = Fault::unset(self.globals.text(name));
        if self.function(self.process.function).role == FunctionRole::Snippet { fault } else { fault.at(span) }
    }

    /// The variables that the running instruction, or one still to come, uses as they are.
    /// It looks among the last `most` to be read.
    fn reads(&self, most: usize) -> impl Iterator<Item = &Read> {
        let (reads, address) = (&self.function(self.process.function).reads, self.process.address);
        let begun = reads.partition_point(|read| read.during.start <= address);
        reads[begun.saturating_sub(most)..begun].iter().filter(move |read| read.during.contains(&address))
    }

    /// The name of a variable that holds this value, among those that the running instruction may be using.
    pub fn operand_name(&self, value: Value) -> Option<&str> {
        self.reads(RECENT_READS)
            .filter(|read| self.slots[read.slot] == value)
            .last()
            .map(|read| self.globals.text(read.name))
    }

    /// The hint for a name that has no value, if a name that has one is close to it.
    pub fn suggest_name(&self, name: &str) -> Option<Hint> {
        let is_set = |name: &&Name| self.slots[name.slot()] != self.conventions.blank;
        let locals = self.process.places().take(1).flat_map(|(function, _)| &self.function(function).variables);
        let known = self.globals.mentioned().iter().filter(is_set).chain(locals.map(|local| &local.name));
        let foreign = self.rules.foreign_name(name).map(|hint| hint.at_word(name));
        foreign
            .or_else(|| Hint::closest(name, known.map(|&name| self.globals.text(name))))
            .or_else(|| self.rules.missing_turtle(name))
    }

    /// Leaves blocks and calls until a handler takes the fault. Gives it back if the process ends first.
    pub(in crate::vm) fn unwind(&mut self, mut fault: Box<Fault>) -> Option<Box<Fault>> {
        (self.process.is_waiting, self.process.is_past_trap) = (false, false);
        let mut left: Option<Rc<str>> = None;
        self.suggest_unless_guarded(&mut fault);
        while let Some(&frame) = self.process.frames.last() {
            while self.process.has_task_here() {
                self.process.tasks.pop();
            }
            let function = self.function(self.process.function);
            if function.role != FunctionRole::Snippet {
                let span = function.notes[self.process.address as usize].span;
                fault.span.get_or_insert(span);
                if let Some(name) = left.replace(Rc::clone(&function.name)).filter(|_| !fault.is_trace_whole) {
                    fault.trace.push((name, span));
                }
            }
            if self.leave_regions(&mut fault) {
                return None;
            }
            self.charge(1);
            self.leave(frame);
        }
        if !std::mem::replace(&mut fault.is_trace_whole, true) {
            fault.trace.extend(left.zip(self.process.started_at));
        }
        Some(fault)
    }

    /// Looks for a near name while the local ones are still there, unless a handler may make it needless.
    fn suggest_unless_guarded(&self, fault: &mut Fault) {
        let is_guarded = |(function, address)| {
            let mut regions = self.function(function).regions.iter();
            regions.any(|region| region.during.contains(&address) && matches!(region.guard, Guard::Catch { .. }))
        };
        if let Some(name) = fault.unknown.take_if(|_| !self.process.places().any(is_guarded)) {
            fault.advice = self.suggest_name(&name);
        }
    }

    /// Leaves the regions around the running instruction. True if one of them has taken the fault.
    fn leave_regions(&mut self, fault: &mut Box<Fault>) -> bool {
        let (function, address) = (&self.functions[self.process.function], self.process.address);
        let mut failed_handlers = None;
        for region in function.regions.iter().filter(|region| region.during.contains(&address)) {
            match &region.guard {
                Guard::Unbind(mark) => {
                    let height = self.slots[*mark].bits as usize;
                    self.process.unbind_to(self.slots.registers(), height);
                }
                Guard::Restore { variable, kept } => self.slots[*variable] = self.slots[*kept],
                Guard::Catch { .. } if matches!(fault.cause, Cause::Fatal(_)) => {}
                Guard::Catch { .. } if failed_handlers == Some(&region.during) => {}
                Guard::Catch { exceptions, target } => match self.is_listed(fault, exceptions) {
                    Ok(true) => {
                        self.process.address = *target;
                        return true;
                    }
                    Ok(false) => {}
                    Err(other) => (*fault, failed_handlers) = (other, Some(&region.during)),
                },
            }
        }
        false
    }

    fn is_listed(&self, fault: &Fault, exceptions: &[(Name, Span)]) -> Fallible<bool> {
        for &(name, span) in exceptions {
            let listed = self.get(name).ok_or_else(|| Fault::unset(self.globals.text(name)));
            if listed.and_then(|listed| self.rules.catches(self, fault, listed)).map_err(|other| other.at(span))? {
                return Ok(true);
            }
        }
        Ok(exceptions.is_empty())
    }

    /// The language's name for a fault.
    pub fn kind_of<'a>(&'a self, fault: &'a Fault) -> &'a str {
        let kinds = &self.conventions.kinds;
        match &fault.cause {
            Cause::Memory => kinds.memory,
            Cause::Recursion => kinds.recursion,
            Cause::Unset => kinds.unset,
            Cause::Call => kinds.call,
            Cause::Syntax => kinds.syntax,
            Cause::Overflow => kinds.overflow,
            Cause::ZeroDivision => kinds.zero_division,
            Cause::MissingKey => kinds.missing_key,
            Cause::Value => kinds.value,
            Cause::Order => kinds.order,
            Cause::Named(kind) => kind,
            Cause::Raised(symbol) => &self.symbols[*symbol].text,
            Cause::Fatal(kind) => kind,
        }
    }

    pub(in crate::vm) fn report(&self, fault: Fault, sources: &Sources) -> Box<Diagnostic> {
        let kind = self.kind_of(&fault).to_owned();
        let mut diagnostic = Diagnostic::error(kind, fault.span.unwrap_or_default(), fault.message);
        diagnostic.hints = fault.hints;
        let diagnostic = diagnostic.traced(fault.trace);
        let Some(hint) = fault.advice.or_else(|| self.suggest_name(&fault.unknown?)) else { return diagnostic };
        let Some(source) = sources.get(diagnostic.span.file) else { return hint.give(diagnostic, None) };
        let mut cursor = Cursor::new(self.conventions.lexicon, &source.text, source.id);
        cursor.seek(diagnostic.span);
        cursor.advise(diagnostic, hint)
    }

    /// Whether a binding made now would be undone by the end of a call or of a block.
    pub fn is_in_scope(&self) -> bool {
        self.process.places().any(|(function, address)| {
            let function = self.function(function);
            let mut regions = function.regions.iter().filter(|region| region.during.contains(&address));
            function.role != FunctionRole::File || regions.any(|region| matches!(region.guard, Guard::Unbind(_)))
        })
    }
}
