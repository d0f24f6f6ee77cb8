//! What can go wrong while a Turtle program runs, and how it is reported.

use super::Machine;
use super::calls::Definition;
use crate::i18n::grouped;
use crate::lang::turtle::hints::Culprit;
use crate::lang::turtle::program::{Instruction, Program};
use crate::lang::turtle::syntax::tree::Function;
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::limits::MAX_SOURCE_BYTES;
use crate::pen::{PenFault, show_number};
use crate::source::{Diagnostic, Sources};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Pen(PenFault),
    Unset,
    Undefined,
    Redefined,
    Arguments { given: u32, definition: Definition },
    NoValue,
    DivisionByZero,
    Power(f64, f64),
    Domain(Function, f64),
    ZeroStep,
    TextTooLong,
    TooDeep,
}

impl From<PenFault> for Fault {
    #[inline(always)]
    fn from(fault: PenFault) -> Self {
        Self::Pen(fault)
    }
}

impl Machine {
    /// The report of the fault that has just stopped it.
    pub fn report(&self, fault: Fault, program: &Program, sources: &Sources) -> Box<Diagnostic> {
        let span = program.spans[self.next as usize];
        let rest = sources.get(span.file).and_then(|source| source.text.get(span.start as usize..));
        let (text, after) = rest.and_then(|rest| rest.split_at_checked(span.range().len())).unwrap_or_default();
        let calls = self.calls.list.iter().rev();
        self.explain(fault, Culprit { span, text, after }, program)
            .traced(calls.map(|call| (program.procedure_at(call.address), program.spans[call.address as usize])))
    }

    fn explain(&self, fault: Fault, culprit: Culprit<'_>, program: &Program) -> Box<Diagnostic> {
        let error = |message| Diagnostic::error("RuntimeError", culprit.span, message);
        let name = program.procedure_at(self.next);
        match fault {
            Fault::Pen(fault) => culprit.advise(error(fault.message()), fault),
            Fault::Unset => self.advise_on_variable(
                error(tr!("the variable `{name}` has no value", name = culprit.text)),
                culprit,
                program,
            ),
            Fault::Undefined => advise_on_procedure(
                error(tr!("the procedure `{name}` is not defined yet", name = name)),
                name,
                culprit,
                program,
            ),
            Fault::Redefined => error(tr!("the procedure `{name}` is already defined", name = name))
                .hint(tr!("give this one another name or, if it is in a loop, move it out")),
            Fault::Arguments { given, definition } => {
                let mut parameters: Vec<_> = program.locals_at(definition.address).map(|local| &*local.name).collect();
                parameters.reverse();
                parameters.truncate(definition.parameters as usize);
                let message = trn!(
                    "`{name}` takes {n} argument, not {given}",
                    "`{name}` takes {n} arguments, not {given}",
                    definition.parameters,
                    name = name,
                    given = given
                );
                error(message).hint(tr!(
                    "it is defined as `proc {name}({list})`",
                    name = name,
                    list = parameters.join(", ")
                ))
            }
            Fault::NoValue => error(tr!("a value is needed here, and `{name}` returned none", name = name)).hint(tr!(
                "end `{name}` with `return` and a value, or give the command before this call its own",
                name = name
            )),
            Fault::DivisionByZero => error(tr!("division by zero")),
            Fault::Power(base, exponent) => {
                let power = format!("{} ^ {}", show_number(base), show_number(exponent));
                if base == 0.0 || base.powf(exponent).is_nan() {
                    error(tr!("`{power}` has no value", power = power))
                } else {
                    error(tr!("`{power}` is too large", power = power))
                }
            }
            Fault::Domain(Function::Log, value) => {
                error(tr!("`log` takes a number above 0, and this is {value}", value = show_number(value)))
            }
            Fault::Domain(_, value) => {
                error(tr!("a sine or a cosine goes from -1 to 1, and this is {value}", value = show_number(value)))
            }
            Fault::ZeroStep => error(tr!("the step of a `for` cannot be 0")),
            Fault::TextTooLong => {
                error(tr!("this text is longer than {limit} bytes", limit = grouped(MAX_SOURCE_BYTES as u64)))
            }
            Fault::TooDeep => {
                let name = self.calls.list.last().map_or(name, |call| program.procedure_at(call.address));
                let limit = grouped(self.calls.list.len() as u64);
                Diagnostic::error(
                    "RecursionError",
                    culprit.span,
                    tr!("calls are nested past the limit of {limit}", limit = limit),
                )
                .hint(tr!("`{name}` needs a way to end, such as `if DEPTH == 0 stop`", name = name))
            }
        }
    }

    fn advise_on_variable(&self, fault: Box<Diagnostic>, culprit: Culprit<'_>, program: &Program) -> Box<Diagnostic> {
        let name = culprit.text;
        let is_local = |name: &str| program.locals.iter().any(|local| *local.name == *name);
        if let Some((span, whole)) =
            culprit.hyphenated().filter(|(_, whole)| program.globals.contains_key(whole) || is_local(whole))
        {
            return fault.hint(tr!("did you mean `{name}`?", name = whole)).fix(span, whole);
        }
        if is_local(name) {
            return fault.hint(tr!("a parameter, a counter or a `local` is seen only in its own block"));
        }
        if program.procedures.contains(name) {
            let call = format!("call {name}");
            return fault.hint(tr!("to run a procedure, write `call {name}`", name = name)).fix(culprit.span, call);
        }
        let set = program.globals.iter().filter(|&(_, &register)| !self.registers[register as usize].is_nan());
        let locals = program.locals_at(self.next).map(|local| &*local.name);
        let readings = vocabulary::keywords(|keyword| matches!(keyword, Keyword::Reading(_)));
        let known = set.map(|(name, _)| name.as_str()).chain(locals).chain(readings.map(|name| name as &str));
        let fault = fault.suggest(culprit.span, name, known);
        let example = fault.fix.is_none().then(|| tr!("give it one first, as in `set {name} 10`", name = name));
        fault.hint(example)
    }
}

fn advise_on_procedure(fault: Box<Diagnostic>, name: &str, culprit: Culprit<'_>, program: &Program) -> Box<Diagnostic> {
    let defined = |instruction: &Instruction| match instruction {
        Instruction::Define { procedure, .. } => Some(program.procedures[*procedure as usize].as_str()),
        _ => None,
    };
    let names = || program.code.iter().filter_map(defined);
    if names().any(|known| known == name) {
        return fault.hint(tr!("move `proc {name}` above this call", name = name));
    }
    let fault = fault.suggest(culprit.second_token(), name, names());
    let example = fault.fix.is_none().then(|| tr!("define it first, as in `proc {name} {{ fw 100 }}`", name = name));
    fault.hint(example)
}
