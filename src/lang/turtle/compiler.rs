//! Commands to instructions. Expressions are computed exactly as written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Address, CommandInfo, Instruction, Program, Register};
use super::tree::{Action, Command, Expression, Function, Operator, Term};
use super::vocabulary::PREDEFINED;
use crate::source::Span;

/// Adds commands to `program`, and gives the address at which they start.
pub fn compile(program: &mut Program, commands: &[Command<'_>]) -> Address {
    let start = program.code.len() as Address;
    let mut compiler = Compiler {
        program,
        constants: FxHashMap::default(),
        temporaries: Vec::new(),
        surely_set: FxHashSet::default(),
        learnt: Vec::new(),
        owner: 0,
    };
    for (name, value) in PREDEFINED {
        let register = compiler.variable(name);
        compiler.program.registers[register as usize] = value;
        compiler.surely_set.insert(register);
    }
    compiler.body(commands);
    compiler.emit(Instruction::Finish, Span::default());
    start
}

struct Compiler<'a> {
    program: &'a mut Program,
    /// By the bits of their value.
    constants: FxHashMap<u64, Register>,
    /// One for each depth of the operand stack. None is live across a command, so procedures share them.
    temporaries: Vec<Register>,
    /// The variables that are set whenever the current command runs, and so need no check.
    surely_set: FxHashSet<Register>,
    /// The same in the order in which they became known, to forget them after a body that may not run.
    learnt: Vec<Register>,
    /// The number of the command being compiled.
    owner: u32,
}

impl Compiler<'_> {
    fn body(&mut self, commands: &[Command<'_>]) {
        let (known_before, owner) = (self.learnt.len(), self.owner);
        commands.iter().for_each(|command| self.command(command));
        for variable in self.learnt.drain(known_before..) {
            self.surely_set.remove(&variable);
        }
        self.owner = owner;
    }

    fn command(&mut self, command: &Command<'_>) {
        let (number, span, start) = (self.program.commands.len(), command.span, self.here());
        self.owner = number as u32;
        self.program.commands.push(CommandInfo { span, next: 0 });
        let instruction = self.header(&command.action);
        let address = self.emit(instruction, span);
        self.program.longest_step = self.program.longest_step.max((self.here() - start) as usize);
        match (&command.action, instruction) {
            (Action::Repeat(_, body), Instruction::Repeat { count, .. }) => {
                self.body(body);
                self.emit(Instruction::Again { body: address + 1 }, span);
                self.program.code[address as usize] = Instruction::Repeat { count, exit: self.here() };
            }
            (Action::Proc(_, body), Instruction::Define { procedure, .. }) => {
                self.body(body);
                self.emit(Instruction::Return, span);
                self.program.code[address as usize] = Instruction::Define { procedure, after: self.here() };
            }
            _ => {}
        }
        self.program.commands[number].next = self.program.commands.len() as u32;
    }

    /// Computes a command's arguments, and gives the instruction that completes it, its jump still to be set.
    fn header(&mut self, action: &Action<'_>) -> Instruction {
        match action {
            Action::Motion(motion, amount) => Instruction::Motion(*motion, self.value(amount, 0)),
            Action::Position([x, y]) => Instruction::Position(self.value(x, 0), self.value(y, 1)),
            Action::Up => Instruction::Up,
            Action::Down => Instruction::Down,
            Action::Color([red, green, blue]) => {
                Instruction::Color(self.value(red, 0), self.value(green, 1), self.value(blue, 2))
            }
            Action::Home => Instruction::Home,
            Action::Print(value) => Instruction::Print(self.value(value, 0)),
            Action::Set(name, value) => {
                let is_computed = matches!(value.last(), Some((Term::Binary(_), _)));
                let (value, variable) = (self.value(value, 0), self.variable(name));
                self.learn(variable);
                let joined = match self.program.code.last().filter(|_| is_computed) {
                    Some(&Instruction::Add(_, left, right)) => Instruction::SetSum(variable, left, right),
                    Some(&Instruction::Subtract(_, left, right)) => Instruction::SetDifference(variable, left, right),
                    Some(&Instruction::Multiply(_, left, right)) => Instruction::SetProduct(variable, left, right),
                    _ => return Instruction::Set(variable, value),
                };
                self.program.code.pop();
                self.program.spans.pop();
                self.program.owners.pop();
                joined
            }
            Action::Repeat(count, _) => Instruction::Repeat { count: self.value(count, 0), exit: 0 },
            Action::Proc(name, _) => Instruction::Define { procedure: self.procedure(name), after: 0 },
            Action::Call(name) => Instruction::Call { procedure: self.procedure(name) },
        }
    }

    /// Computes an expression without touching the first `kept` temporaries, and gives the register of its value.
    fn value(&mut self, expression: &Expression<'_>, kept: usize) -> Register {
        let mut operands: Vec<Register> = Vec::new();
        for &(term, span) in expression {
            let register = match term {
                Term::Number(number) => self.constant(number),
                Term::Variable(name) => {
                    let variable = self.variable(name);
                    if self.learn(variable) {
                        self.emit(Instruction::Require(variable), span);
                    }
                    variable
                }
                Term::Unary(function) => {
                    let operand = operands.pop().unwrap_or_default();
                    let result = self.temporary(kept + operands.len());
                    self.emit(unary(function)(result, operand), span);
                    result
                }
                Term::Binary(operator) => {
                    let (right, left) = (operands.pop().unwrap_or_default(), operands.pop().unwrap_or_default());
                    let result = self.temporary(kept + operands.len());
                    let instruction = self.binary(operator, result, left, right);
                    self.emit(instruction, span);
                    result
                }
            };
            operands.push(register);
        }
        operands.pop().unwrap_or_default()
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
            _ => binary(operator)(result, left, right),
        }
    }

    /// Notes that a variable is set from here on. False if that was known.
    fn learn(&mut self, variable: Register) -> bool {
        let is_news = self.surely_set.insert(variable);
        if is_news {
            self.learnt.push(variable);
        }
        is_news
    }

    fn variable(&mut self, name: &str) -> Register {
        self.program.variables.get(name).copied().unwrap_or_else(|| {
            let register = self.register(f64::NAN);
            self.program.variables.insert(name.to_owned(), register);
            register
        })
    }

    fn constant(&mut self, number: f64) -> Register {
        self.constants.get(&number.to_bits()).copied().unwrap_or_else(|| {
            let register = self.register(number);
            self.constants.insert(number.to_bits(), register);
            register
        })
    }

    fn temporary(&mut self, depth: usize) -> Register {
        while self.temporaries.len() <= depth {
            let register = self.register(0.0);
            self.temporaries.push(register);
        }
        self.temporaries[depth]
    }

    fn register(&mut self, value: f64) -> Register {
        self.program.registers.push(value);
        self.program.registers.len() as Register - 1
    }

    fn procedure(&mut self, name: &str) -> u32 {
        self.program.procedures.insert_full(name.to_owned()).0 as u32
    }

    fn emit(&mut self, instruction: Instruction, span: Span) -> Address {
        self.program.code.push(instruction);
        self.program.spans.push(span);
        self.program.owners.push(self.owner);
        self.here() - 1
    }

    fn here(&self) -> Address {
        self.program.code.len() as Address
    }
}

fn unary(function: Function) -> fn(Register, Register) -> Instruction {
    match function {
        Function::Negate => Instruction::Negate,
        Function::Sin => Instruction::Sin,
        Function::Cos => Instruction::Cos,
        Function::Tan => Instruction::Tan,
        Function::Sqrt => Instruction::Sqrt,
    }
}

fn binary(operator: Operator) -> fn(Register, Register, Register) -> Instruction {
    match operator {
        Operator::Add => Instruction::Add,
        Operator::Subtract => Instruction::Subtract,
        Operator::Multiply => Instruction::Multiply,
        Operator::Divide => Instruction::Divide,
        Operator::Power => Instruction::Power,
        Operator::Random => Instruction::Random,
    }
}
