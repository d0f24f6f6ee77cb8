//! What can go wrong while a Turtle program runs, and how it is reported.

use super::machine::Machine;
use super::program::{Address, Instruction, Program, Register};
use crate::i18n::grouped;
use crate::pen::show_number;
use crate::source::{Diagnostic, did_you_mean};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Unset(Register),
    Undefined,
    Redefined,
    NegativeRoot(f64),
    EmptyInterval(f64, f64),
    DivisionByZero,
    Power(f64, f64),
    Tangent(f64),
    Channel([f64; 3]),
    NotFinite,
    TooDeep,
}

impl Fault {
    pub fn report(self, address: Address, program: &Program, machine: &Machine) -> Box<Diagnostic> {
        let kind = if matches!(self, Self::TooDeep) { "RecursionError" } else { "RuntimeError" };
        let (message, hint) = self.explain(address, program, machine);
        let calls = machine.calls.iter().rev();
        Diagnostic::error(kind, program.spans[address as usize], message)
            .hint(hint)
            .traced(calls.map(|call| (program.procedure_at(call.address), program.owner_span(call.address))))
    }

    fn explain(self, address: Address, program: &Program, machine: &Machine) -> (String, Option<String>) {
        let procedure = program.procedure_at(address);
        match self {
            Self::Unset(register) => {
                let name = program.variables.iter().find(|(_, known)| **known == register).map_or("", |(name, _)| name);
                let set = program.variables.iter().filter(|(_, known)| !machine.registers[**known as usize].is_nan());
                let hint = did_you_mean(name, set.map(|(name, _)| name.as_str()))
                    .unwrap_or_else(|| tr!("give it one first, as in `set {name} 10`", name = name));
                (tr!("the variable `{name}` has no value", name = name), Some(hint))
            }
            Self::Undefined => {
                let defined = |instruction: &Instruction| match instruction {
                    Instruction::Define { procedure, .. } => Some(program.procedures[*procedure as usize].as_str()),
                    _ => None,
                };
                let names = || program.code.iter().filter_map(defined);
                let hint = if names().any(|name| name == procedure) {
                    tr!("move `proc {name}` above this call", name = procedure)
                } else {
                    did_you_mean(procedure, names())
                        .unwrap_or_else(|| tr!("define it first, as in `proc {name} {{ fw 100 }}`", name = procedure))
                };
                (tr!("the procedure `{name}` is not defined yet", name = procedure), Some(hint))
            }
            Self::Redefined => (
                tr!("the procedure `{name}` is already defined", name = procedure),
                Some(tr!("give this one another name or, if it is in a loop, move it out")),
            ),
            Self::NegativeRoot(value) => {
                (tr!("{value} is negative, so it has no square root", value = show_number(value)), None)
            }
            Self::EmptyInterval(low, high) => (
                tr!("the first bound of `random` is greater than the second"),
                Some(tr!("write `{code}`", code = format!("random({}, {})", show_number(high), show_number(low)))),
            ),
            Self::DivisionByZero => (tr!("division by zero"), None),
            Self::Power(base, exponent) => {
                let power = format!("{} ^ {}", show_number(base), show_number(exponent));
                if base == 0.0 || base.powf(exponent).is_nan() {
                    (tr!("`{power}` has no value", power = power), None)
                } else {
                    (tr!("`{power}` is too large", power = power), None)
                }
            }
            Self::Tangent(angle) => {
                (tr!("the tangent of {angle} degrees has no value", angle = show_number(angle)), None)
            }
            Self::Channel(color) => {
                let outside = color.into_iter().find(|channel| !(0.0..=1.0).contains(channel)).unwrap_or_default();
                let is_in_bytes = outside >= 2.0 && color.iter().all(|channel| (0.0..=255.0).contains(channel));
                let scaled = color.map(|channel| show_number((channel / 2.55).round() / 100.0)).join(", ");
                (
                    tr!(
                        "a colour's red, green and blue go from 0 to 1, and one is {value}",
                        value = show_number(outside)
                    ),
                    is_in_bytes.then(|| tr!("divide by 255: write `color {channels}`", channels = scaled)),
                )
            }
            Self::NotFinite => (tr!("a value here is too large to be a number"), None),
            Self::TooDeep => (
                tr!("calls are nested past the limit of {limit}", limit = grouped(machine.calls.len() as u64)),
                Some(tr!(
                    "`{name}` needs a way to stop: put its call in a `repeat` whose count falls below 1",
                    name = procedure
                )),
            ),
        }
    }
}
