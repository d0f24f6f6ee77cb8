//! Code for conditions. A comparison and its jump are one instruction, and `and`, `or` and `not` are only jumps.

use super::Generator;
use super::assembler::{JumpTarget, UNUSED};
use super::expressions::Destination;
use crate::source::Span;
use crate::vm::code::instruction::Op;
use crate::vm::code::slots::Slot;
use crate::vm::front::{Action, Expression, Link, Logic, Numbers};
use crate::vm::{Operator, Value};

/// Where to jump if a condition has this truth. Otherwise the code goes on.
pub(super) type Branch = (bool, JumpTarget);

impl Generator<'_> {
    pub fn condition(&mut self, expression: &Expression, mut branch: Branch) {
        // Going back from the last link, each one tells where its left operand must jump.
        let (mut links, mut rights) = (expression.links(), Vec::new());
        while let [left @ .., last] = links {
            match &last.action {
                Action::Not(_) => branch.0 = !branch.0,
                Action::And(_, right) | Action::Or(_, right) => {
                    let deciding = matches!(last.action, Action::Or(..));
                    let after = (branch.0 != deciding).then(|| self.code.label());
                    rights.push((right, branch, after));
                    branch = (deciding, after.unwrap_or(branch.1));
                }
                _ => break,
            }
            links = left;
        }
        self.test(expression, links, branch);
        for (right, branch, after) in rights.into_iter().rev() {
            self.condition(right, branch);
            if let Some(after) = after {
                self.code.place(after);
            }
        }
    }

    /// Tests the value of an expression's first links, which end with no logic.
    fn test(&mut self, expression: &Expression, links: &[Link], branch: Branch) {
        let level = self.code.level();
        let comparison = links.last().and_then(|last| match &last.action {
            Action::Binary(numbers, operator, right) if operator.is_ordering() || *operator == Operator::Equal => {
                Some((last.span, *numbers, *operator, right))
            }
            Action::Overloaded(operator, right) if operator.is_ordering() => {
                Some((last.span, Numbers::Exact, *operator, right))
            }
            _ => None,
        });
        if let Some((span, numbers, operator, right)) = comparison {
            let left = self.chain(expression, links.len() - 1, None);
            let operands = [self.steady(left, right.effects(), span), self.value(right)];
            self.compare(span, numbers, operator, operands, branch);
        } else if expression.as_constant() == Some(Value::bool(branch.0)) {
            self.code.emit_jump(expression.span, branch.1);
        } else {
            let value = self.chain(expression, links.len(), None);
            self.test_slot(links.last().map_or(expression.span, |last| last.span), value, branch);
        }
        self.code.release(level);
    }

    fn test_slot(&mut self, span: Span, value: Slot, (sense, target): Branch) {
        self.code.emit_branch(span, if sense { Op::IfTrue } else { Op::IfFalse }, [value, UNUSED], target);
    }

    pub fn compare(
        &mut self,
        span: Span,
        numbers: Numbers,
        operator: Operator,
        mut operands: [Slot; 2],
        branch: Branch,
    ) {
        use Op::*;
        let [any, int, single] = match (operator, branch.0) {
            (Operator::Less | Operator::Greater, true) => [IfLess, IfIntLess, IfSingleLess],
            (Operator::Less | Operator::Greater, false) => [UnlessLess, UnlessIntLess, UnlessSingleLess],
            (Operator::AtMost | Operator::AtLeast, true) => [IfAtMost, IfIntAtMost, IfSingleAtMost],
            (Operator::AtMost | Operator::AtLeast, false) => [UnlessAtMost, UnlessIntAtMost, UnlessSingleAtMost],
            (_, true) => [IfEqual, IfIntEqual, IfSingleEqual],
            (_, false) => [UnlessEqual, UnlessIntEqual, UnlessSingleEqual],
        };
        if matches!(operator, Operator::Greater | Operator::AtLeast) {
            operands.reverse();
        }
        self.code.emit_branch(span, numbers.choose([any, any, int, single]), operands, branch.1);
        self.code.with_operator(operator);
    }

    /// Makes a value of the branches that were just emitted.
    pub fn truth_value(&mut self, span: Span, logic: Logic, (sense, target): Branch, to: Destination) -> Slot {
        self.code.release(to.level);
        let (result, end) = (self.result_slot(to), self.code.label());
        let [fallen, jumped] = [!sense, sense].map(|truth| match logic {
            Logic::Int => self.code.constant(Value::int(truth.into())),
            Logic::Bool | Logic::Operand => self.code.constant(Value::bool(truth)),
        });
        self.code.emit_move(span, result, fallen);
        self.code.keep(to.level, result);
        self.code.emit_jump(span, end);
        self.code.place(target);
        self.code.emit_move(span, result, jumped);
        self.code.place(end);
        result
    }

    /// The value of `not`, `and` or `or`, whose left operand is `value`.
    pub fn logic(&mut self, value: Slot, action: &Action, span: Span, to: Destination) -> Slot {
        let branch = (matches!(action, Action::Or(..)), self.code.label());
        match action {
            Action::And(Logic::Operand, right) | Action::Or(Logic::Operand, right) => {
                let result = self.code.first_free(to.level);
                self.code.emit_move(span, result, value);
                self.code.keep(to.level, result);
                self.test_slot(span, result, branch);
                self.value_into(right, result);
                self.code.place(branch.1);
                result
            }
            Action::And(logic, right) | Action::Or(logic, right) => {
                self.test_slot(span, value, branch);
                self.code.release(to.level);
                self.condition(right, branch);
                self.truth_value(span, *logic, branch, to)
            }
            _ => {
                self.test_slot(span, value, branch);
                let logic = if let Action::Not(logic) = action { *logic } else { Logic::Bool };
                self.truth_value(span, logic, (true, branch.1), to)
            }
        }
    }
}
