//! C--'s expressions. Chains of operators are read in loops, so only brackets use the native stack.

use super::assignment::Timing;
use super::operand::{Holding, Operand};
use super::parser::Parser;
use super::types::Type;
use super::{hints, literals};
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::front::{Hint, TokenKind};

/// How tightly a binary operator binds.
pub fn level(symbol: &str) -> Option<u8> {
    Some(match symbol {
        "||" => 1,
        "&&" => 2,
        "|" => 3,
        "^" => 4,
        "&" => 5,
        "==" | "!=" => 6,
        "<" | "<=" | ">" | ">=" => 7,
        "+" | "-" => 8,
        "*" | "/" | "%" => 9,
        _ => return None,
    })
}

pub fn is_assignment(symbol: &str) -> bool {
    matches!(symbol, "=" | "+=" | "-=" | "*=" | "/=" | "%=")
}

/// An operator with its left operand, waiting for its right one.
struct Waiting<'a> {
    left: Operand,
    symbol: &'a str,
    span: Span,
}

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> SourceResult<Operand> {
        let (mut waiting, mut depth) = (Vec::new(), 0);
        loop {
            let operand = self.prefixed()?;
            if let Some(whole) = self.after_operand(operand, &mut waiting, &mut depth)? {
                return Ok(whole);
            }
        }
    }

    /// Applies the waiting operators that bind more tightly than the next one. Gives the whole if there is no next one.
    /// `depth` counts the assignments that nest their right side.
    #[inline(never)]
    fn after_operand(
        &mut self,
        mut right: Operand,
        waiting: &mut Vec<Waiting<'a>>,
        depth: &mut usize,
    ) -> SourceResult<Option<Operand>> {
        let next = self.cursor.word();
        let is_due = |last: &mut Waiting<'_>| match (level(last.symbol), level(next)) {
            (Some(last), next) => last >= next.unwrap_or(0),
            // Assignments group to the right.
            (None, following) => following.is_none() && !is_assignment(next),
        };
        while let Some(Waiting { left, symbol, span }) = waiting.pop_if(is_due) {
            right = if is_assignment(symbol) {
                self.assignment(left, symbol, span, right)?
            } else {
                left.combined(symbol, span, right, self.machine)?
            };
        }
        if level(next).is_none() && !is_assignment(next) {
            for _ in 0..*depth {
                self.cursor.ascend();
            }
            return Ok(Some(right));
        }
        let span = self.cursor.advance();
        if is_assignment(next) && (next != "=" || !right.is_variable()) {
            self.cursor.descend(span)?;
            *depth += 1;
        }
        waiting.push(Waiting { left: right, symbol: next, span });
        Ok(None)
    }

    fn prefixed(&mut self) -> SourceResult<Operand> {
        let mut prefixes = Vec::new();
        while matches!(self.cursor.word(), "-" | "!" | "++" | "--") {
            prefixes.push((self.cursor.word(), self.cursor.advance()));
        }
        let mut operand = match self.cursor.kind() {
            TokenKind::Name if self.cursor.word_at(1) == "(" => self.call()?,
            _ if self.cursor.at("(") && Type::named(self.cursor.word_at(1)).is_none() => {
                let opening = self.cursor.open("(")?;
                let inside = self.expression()?;
                inside.spanning(self.close(")", opening)?)
            }
            _ => self.atom(&mut prefixes)?,
        };
        while matches!(self.cursor.word(), "[" | "++" | "--") {
            operand = self.postfix(operand)?;
        }
        prefixes.into_iter().rev().try_fold(operand, |operand, (symbol, span)| match symbol {
            "-" => operand.negated(span),
            "!" => operand.opposite(span),
            _ => self.step(operand, symbol, span, Timing::After),
        })
    }

    #[inline(never)]
    fn postfix(&mut self, operand: Operand) -> SourceResult<Operand> {
        if !self.cursor.at("[") {
            let (symbol, span) = (self.cursor.word(), self.cursor.advance());
            return self.step(operand, symbol, span, Timing::Before);
        }
        let (opening, calls, replacements) = (self.cursor.open("[")?, self.calls, self.replacements);
        let index = self.expression()?;
        let span = operand.span.to(self.close("]", opening)?);
        let may_change = self.replacements > replacements || (self.calls > calls && operand.is_global());
        operand.indexed(index, if may_change { Holding::Whole } else { Holding::InPlace }, span)
    }

    /// A literal or a variable. A number takes the `-` before it.
    #[inline(never)]
    fn atom(&mut self, prefixes: &mut Vec<(&'a str, Span)>) -> SourceResult<Operand> {
        let (word, span) = (self.cursor.word(), self.cursor.span());
        let operand = match self.cursor.kind() {
            TokenKind::Number => match prefixes.pop_if(|(symbol, _)| *symbol == "-") {
                Some((_, minus)) => literals::number(&format!("-{word}"), minus.to(span))?,
                None => literals::number(word, span)?,
            },
            TokenKind::Text => literals::quoted(&mut self.machine.heap, word, span)?,
            TokenKind::Name => {
                let variable = self.known.scopes.find(word).ok_or_else(|| self.undeclared(word, span))?;
                self.used.insert(variable.name);
                Operand::variable(variable, span)
            }
            _ if self.cursor.eat("(") => {
                let hint = tr!("C-- has no casts: store the value in a variable of that type");
                return Err(self.cursor.expected(&tr!("a value")).hint(hint));
            }
            _ => {
                let hint = hints::on_foreign_symbol(self.cursor.previous_word(), word);
                return Err(self.cursor.advise(self.cursor.expected(&tr!("a value")), hint));
            }
        };
        self.cursor.advance();
        Ok(operand)
    }

    #[cold]
    fn undeclared(&self, name: &str, span: Span) -> Box<Diagnostic> {
        let is_function = self.function_names().any(|known| known == name);
        let known = self.known.scopes.names().chain(self.known.preprocessor.defines.names());
        let hint = (is_function.then(|| Hint::write(&format!("{name}(...)"), |name| name.insert_after("()"))))
            .or_else(|| hints::on_foreign_name(name))
            .or_else(|| Hint::closest(name, known))
            .unwrap_or_else(|| tr!("a variable is known from its declaration to the end of its block").into());
        let fault = Diagnostic::error("NameError", span, tr!("the variable `{name}` is not declared", name = name));
        self.cursor.advise(fault, hint)
    }
}
