//! Commands to instructions.

use super::Compiler;
use super::scope::{OpenLoop, RANGE_SLOTS};
use crate::lang::turtle::program::{Address, Instruction, Item, Register};
use crate::lang::turtle::syntax::tree::{Action, Command, Operator};
use crate::source::Span;

impl<'a> Compiler<'a> {
    pub(super) fn commands(&mut self, commands: &'a [Command<'a>]) {
        for command in commands {
            if !matches!(command.action, Action::Block | Action::Choice) {
                self.program.commands.push((command.span, command.end));
            }
            match &command.action {
                Action::Block => self.scoped(|compiler| compiler.commands(&command.body)),
                Action::Choice => self.choice(&command.body),
                Action::Repeat | Action::While | Action::For(_) => self.repetition(command),
                Action::Proc(name, parameters) => self.definition(name, parameters, command),
                Action::Fill | Action::Branch => self.block_to_close(command),
                _ => self.without_body(command),
            }
        }
    }

    fn without_body(&mut self, command: &'a Command<'a>) {
        let (values, span) = (self.arguments(command), command.span);
        let operands = [0, 1, 2].map(|index| values.get(index).copied().unwrap_or_default());
        let instruction = match &command.action {
            Action::Motion(motion) => Instruction::Motion(*motion, operands[0]),
            Action::Pen(pen_command) => Instruction::Pen(*pen_command, operands),
            Action::Say(output, items) => {
                let (first, mut values) = (self.program.items.len() as u32, values.into_iter().map(Item::Value));
                let items = items.iter().filter_map(|text| text.clone().map(Item::Text).or_else(|| values.next()));
                self.program.items.extend(items);
                Instruction::Say(*output, first, self.program.items.len() as u32)
            }
            Action::Set(name) => {
                let variable = self.local(name).unwrap_or_else(|| self.global(name));
                self.learn(variable);
                self.assignment(command, variable, operands[0])
            }
            Action::Local(name) => {
                let assignment = self.assignment(command, self.temporary(0), operands[0]);
                self.emit(assignment, span);
                return self.declare(name);
            }
            Action::Break => return self.leave_loop(span),
            Action::Return | Action::Finish => {
                // A value that is refused must leave an open area unpainted.
                if self.scope.blocks > 0 && !values.is_empty() {
                    self.emit(Instruction::Set(self.temporary(0), operands[0]), span);
                }
                self.close(self.scope.blocks, span);
                match (&command.action, values.first()) {
                    (Action::Finish, _) => Instruction::Finish { is_early: true },
                    (_, Some(&value)) => {
                        let joined = self.joined(command, |last| match last {
                            Instruction::Add(_, left, right) => Some(Instruction::ReturnSum(left, right)),
                            _ => None,
                        });
                        joined.unwrap_or(Instruction::Return(value))
                    }
                    (_, None) => Instruction::EndProcedure,
                }
            }
            // A call is all in its terms.
            _ => return,
        };
        self.emit(instruction, span);
    }

    fn assignment(&mut self, command: &Command<'_>, variable: Register, value: Register) -> Instruction {
        let joined = self.joined(command, |last| match last {
            Instruction::Add(_, left, right) => Some(Instruction::SetSum(variable, left, right)),
            Instruction::Subtract(_, left, right) => Some(Instruction::SetDifference(variable, left, right)),
            Instruction::Multiply(_, left, right) => Some(Instruction::SetProduct(variable, left, right)),
            _ => None,
        });
        joined.unwrap_or(Instruction::Set(variable, value))
    }

    /// Tests a command's condition. The jump that is taken when it does not hold is still to land.
    fn test(&mut self, command: &Command<'_>) -> Address {
        let value = self.arguments(command)[0];
        let joined = self.joined(command, |last| match last {
            Instruction::Binary(Operator::Less, _, low, high)
            | Instruction::Binary(Operator::Greater, _, high, low) => Some(Instruction::TestLess(low, high, 0)),
            Instruction::Binary(Operator::AtMost, _, low, high)
            | Instruction::Binary(Operator::AtLeast, _, high, low) => Some(Instruction::TestAtMost(low, high, 0)),
            Instruction::Binary(Operator::Equal, _, left, right) => Some(Instruction::TestEqual(left, right, 0)),
            Instruction::Binary(Operator::Different, _, left, right) => {
                Some(Instruction::TestDifferent(left, right, 0))
            }
            _ => None,
        });
        self.emit(joined.unwrap_or(Instruction::Test(value, 0)), command.span)
    }

    fn choice(&mut self, arms: &'a [Command<'a>]) {
        let (known_before, mut exits) = (self.learnt.len(), Vec::new());
        for (index, arm) in arms.iter().enumerate() {
            self.program.commands.push((arm.span, arm.end));
            let test = matches!(arm.action, Action::If).then(|| self.test(arm));
            self.scoped(|compiler| {
                compiler.commands(&arm.body);
                if index + 1 < arms.len() {
                    exits.push(compiler.emit(Instruction::Jump(0), arm.span));
                }
            });
            if let Some(test) = test {
                self.land(test);
            }
        }
        for exit in exits {
            self.land(exit);
        }
        self.forget_after(known_before);
    }

    fn repetition(&mut self, command: &'a Command<'a>) {
        let (start, end) = self.loop_ends(command);
        self.scope.loops.push(OpenLoop { blocks: self.scope.blocks, breaks: Vec::new() });
        self.scoped(|compiler| {
            if let Action::For(counter) = command.action {
                compiler.scope.slots += 1;
                compiler.declare(counter);
                compiler.scope.slots += 1;
            }
            compiler.commands(&command.body);
            compiler.emit(end, command.span);
        });
        self.land(start);
        if matches!(command.action, Action::While) {
            self.emit(Instruction::EndWhile, command.span);
        }
        for exit in self.scope.loops.pop().map(|done| done.breaks).unwrap_or_default() {
            self.land(exit);
        }
    }

    /// Starts a loop. It gives the jump over the body, still to land, and the instruction that ends a turn.
    fn loop_ends(&mut self, command: &Command<'_>) -> (Address, Instruction) {
        let span = command.span;
        if matches!(command.action, Action::While) {
            let condition = self.emit(Instruction::While, span) + 1;
            return (self.test(command), Instruction::Retest(condition));
        }
        let mut values = self.arguments(command);
        if matches!(command.action, Action::Repeat) {
            let start = self.emit(Instruction::Repeat { count: values[0], exit: 0 }, span);
            return (start, Instruction::Again { body: start + 1 });
        }
        let range = self.line_up(&mut values, RANGE_SLOTS as usize, span);
        let start = self.emit(Instruction::For { range, exit: 0 }, span);
        (start, Instruction::ForAgain { range, body: start + 1 })
    }

    fn leave_loop(&mut self, span: Span) {
        self.close(self.scope.blocks - self.scope.loops.last().map_or(0, |innermost| innermost.blocks), span);
        let exit = self.emit(Instruction::Break { exit: 0 }, span);
        if let Some(innermost) = self.scope.loops.last_mut() {
            innermost.breaks.push(exit);
        }
    }

    fn definition(&mut self, name: &str, parameters: &[&'a str], command: &'a Command<'a>) {
        let procedure = self.procedure(name);
        let define =
            self.emit(Instruction::Define { procedure, parameters: parameters.len() as u32, after: 0 }, command.span);
        self.apart(|compiler| {
            for parameter in parameters {
                compiler.declare(parameter);
            }
            compiler.commands(&command.body);
            compiler.emit(Instruction::EndProcedure, command.span);
        });
        self.land(define);
    }

    fn block_to_close(&mut self, command: &'a Command<'a>) {
        let opening = match (&command.action, &self.arguments(command)[..]) {
            (Action::Branch, _) => Instruction::Branch,
            (_, &[red, green, blue]) => Instruction::FillWith([red, green, blue]),
            _ => Instruction::Fill,
        };
        self.emit(opening, command.span);
        self.scope.blocks += 1;
        self.scoped(|compiler| {
            compiler.commands(&command.body);
            compiler.close(1, command.span);
        });
        self.scope.blocks -= 1;
    }

    fn close(&mut self, blocks: u32, span: Span) {
        if blocks > 0 {
            self.emit(Instruction::Close(blocks), span);
        }
    }
}
