//! Terms to instructions.

use super::Compiler;
use crate::lang::turtle::program::{Instruction, Register};
use crate::lang::turtle::syntax::tree::{Action, Command, Function, Operator, Term};
use crate::source::Span;

impl Compiler<'_> {
    /// Computes a command's arguments, and gives the register of each.
    pub(super) fn arguments(&mut self, command: &Command<'_>) -> Vec<Register> {
        let (terms, start) = (self.tree.arguments(command), self.here());
        let last_call = terms.iter().rposition(|(term, _)| matches!(term, Term::Call { .. }));
        let mut operands: Vec<Register> = Vec::new();
        // The `and` and `or` whose right side is being compiled.
        let mut skips = Vec::new();
        for (index, &(term, span)) in terms.iter().enumerate() {
            let mut pop = || operands.pop().unwrap_or_default();
            let register = match term {
                Term::Number(number) => self.constant(number),
                Term::Variable(name) => {
                    let keep_in = (Some(index) < last_call).then(|| self.temporary(operands.len()));
                    self.variable(self.tree.name(name), keep_in, span)
                }
                Term::Reading(reading) => {
                    self.compute(operands.len(), span, |result| Instruction::Read(reading, result))
                }
                Term::Unary(function) => {
                    let value = pop();
                    self.compute(operands.len(), span, |result| unary(function, result, value))
                }
                Term::Binary(operator) => {
                    let (right, left) = (pop(), pop());
                    let instruction = self.binary(operator, self.temporary(operands.len()), left, right);
                    let instruction = self.joined_with_product(instruction);
                    self.compute(operands.len(), span, |_| instruction)
                }
                Term::Hsv => {
                    let first = self.line_up(&mut operands, 3, span);
                    self.emit(Instruction::Hsv(first), span);
                    continue;
                }
                Term::Call { name, arguments } => {
                    let kept = self.line_up(&mut operands, arguments as usize, span) - self.frame;
                    operands.truncate(operands.len() - arguments as usize);
                    self.note_cost(kept + arguments);
                    let procedure = self.procedure(self.tree.name(name));
                    let needs_value = index + 1 < terms.len() || !matches!(command.action, Action::Call);
                    self.compute(operands.len(), span, |_| Instruction::Call {
                        procedure,
                        kept,
                        arguments,
                        needs_value,
                    })
                }
                Term::SkipIf(truth) => {
                    let value = pop();
                    let result = self.temporary(operands.len());
                    skips.push((
                        self.emit(Instruction::SkipIf { truth, result, value, to: 0 }, span),
                        self.learnt.len(),
                    ));
                    continue;
                }
                Term::Truth => {
                    let value = pop();
                    let result = self.compute(operands.len(), span, |result| Instruction::Truth(result, value));
                    if let Some((skip, known_before)) = skips.pop() {
                        self.land(skip);
                        self.forget_after(known_before);
                    }
                    result
                }
            };
            operands.push(register);
        }
        self.note_cost(self.here() - start + 1);
        operands
    }

    /// Copies the last `count` operands to their temporaries, which are in a row, and gives the first of those.
    pub(super) fn line_up(&mut self, operands: &mut [Register], count: usize, span: Span) -> Register {
        let first = operands.len() - count;
        for (depth, operand) in operands.iter_mut().enumerate().skip(first) {
            if *operand != self.temporary(depth) {
                *operand = self.compute(depth, span, |result| Instruction::Copy(result, *operand));
            }
        }
        self.temporary(first)
    }

    /// Takes back the instruction that ends a command's argument, if `join` can make it part of the command's own.
    pub(super) fn joined(
        &mut self,
        command: &Command<'_>,
        join: impl FnOnce(Instruction) -> Option<Instruction>,
    ) -> Option<Instruction> {
        let (Term::Binary(_), _) = self.tree.arguments(command).last()? else { return None };
        self.take_back(join)
    }

    /// A sum or a difference that is made in place takes in the product just before it, if that is its right side.
    fn joined_with_product(&mut self, instruction: Instruction) -> Instruction {
        use Instruction::{Add, AddProduct, Multiply, Subtract, SubtractProduct};
        let (Add(total, left, right) | Subtract(total, left, right)) = instruction else { return instruction };
        let with_product = if matches!(instruction, Add(..)) { AddProduct } else { SubtractProduct };
        let joined = self.take_back(|last| match last {
            Multiply(product, x, y) if total == left && product == right => Some(with_product(total, x, y)),
            _ => None,
        });
        joined.unwrap_or(instruction)
    }

    fn take_back(&mut self, join: impl FnOnce(Instruction) -> Option<Instruction>) -> Option<Instruction> {
        let joined = join(*self.program.code.last()?)?;
        self.program.code.pop();
        self.program.spans.pop();
        Some(joined)
    }

    /// A call later in the command may change a global, so it is then read into `keep_in`.
    fn variable(&mut self, name: &str, keep_in: Option<Register>, span: Span) -> Register {
        if let Some(local) = self.local(name) {
            return local;
        }
        let global = self.global(name);
        if self.learn(global) {
            self.emit(Instruction::Require(global), span);
        }
        if let Some(copy) = keep_in {
            self.emit(Instruction::Copy(copy, global), span);
        }
        keep_in.unwrap_or(global)
    }

    fn compute(&mut self, depth: usize, span: Span, instruction: impl FnOnce(Register) -> Instruction) -> Register {
        let result = self.temporary(depth);
        self.emit(instruction(result), span);
        result
    }

    /// A constant on the right may allow a quicker instruction with the very same result.
    fn binary(&mut self, operator: Operator, result: Register, left: Register, right: Register) -> Instruction {
        let value = self.program.registers[right as usize];
        let is_constant = self.constants.get(&value.to_bits()) == Some(&right);
        let is_power_of_two = value.to_bits() << 12 == 0 && value.is_normal() && value.recip().is_normal();
        match operator {
            Operator::Power if is_constant && value == 2.0 => Instruction::Square(result, left),
            Operator::Divide if is_constant && is_power_of_two => {
                Instruction::Multiply(result, left, self.constant(value.recip()))
            }
            Operator::Add => Instruction::Add(result, left, right),
            Operator::Subtract => Instruction::Subtract(result, left, right),
            Operator::Multiply => Instruction::Multiply(result, left, right),
            Operator::Divide => Instruction::Divide(result, left, right),
            _ => Instruction::Binary(operator, result, left, right),
        }
    }
}

fn unary(function: Function, result: Register, value: Register) -> Instruction {
    match function {
        Function::Negate => Instruction::Negate(result, value),
        Function::Sqrt => Instruction::Sqrt(result, value),
        _ => Instruction::Unary(function, result, value),
    }
}
