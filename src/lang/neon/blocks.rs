//! Neon's statements that have a block.

use rustc_hash::FxHashSet;

use super::intrinsics::{BOUND, SEQUENCE, STEP};
use super::parser::Parser;
use super::{exceptions, hints};
use crate::source::{SourceResult, Span};
use crate::vm::front::{
    Action, Atom, Block, Clause, Definition, Expression, Hint, Place, Statement, StatementKind, TokenKind, syntax_error,
};
use crate::vm::{FunctionRole, Name, Native, Parameter, Passing, Value};

impl Parser<'_> {
    /// Takes the word that ends a header, and the statements after it.
    fn body(&mut self) -> SourceResult<Block> {
        if !self.cursor.eat("then") && !self.cursor.eat("do") && !self.cursor.eat("{") {
            let hint = tr!("a header ends with `then` or `do`, on its own line and after its last bracket");
            return Err(self.cursor.expected(&tr!("`then` or `do`")).hint(hint));
        }
        self.statements()
    }

    fn scoped(&mut self, body: fn(&mut Self) -> SourceResult<Block>) -> SourceResult<Block> {
        self.scopes += 1;
        let block = body(self)?;
        self.scopes -= 1;
        Ok(block)
    }

    fn end(&mut self, start: Span) -> SourceResult<()> {
        self.cursor.close(if self.cursor.at("}") { "}" } else { "end" }, start).map(drop)
    }

    /// A keyword and its condition.
    fn header(&mut self) -> SourceResult<(Span, Expression)> {
        let (usage, start) = (format!("{} (condition)", self.cursor.word()), self.cursor.advance());
        let (opening, condition) = (self.open(&usage)?, self.expression()?);
        self.cursor.expect_closing(")", opening).map_err(|error| self.with_foreign_hint(error))?;
        Ok((self.cursor.span_from(start), condition))
    }

    pub fn choice(&mut self) -> SourceResult<Statement> {
        let (start, mut arms) = (self.cursor.span(), Vec::new());
        while arms.is_empty() || self.cursor.at("elif") {
            let (span, condition) = self.header()?;
            if arms.is_empty() {
                self.cursor.descend(start)?;
            }
            arms.push((span, condition, self.scoped(Self::body)?));
        }
        let otherwise = if self.cursor.eat("else") { self.scoped(Self::statements)? } else { Vec::new() };
        self.end(start).map(|()| Statement::new(arms[0].0, StatementKind::If { arms, otherwise }))
    }

    pub fn repetition(&mut self) -> SourceResult<Statement> {
        let (start, (span, condition)) = (self.cursor.span(), self.header()?);
        self.cursor.descend(start)?;
        let body = self.body()?;
        self.end(start).map(|()| Statement::new(span, StatementKind::While { condition, body, step: None }))
    }

    pub fn iteration(&mut self) -> SourceResult<Statement> {
        let (start, mut statement) = (self.cursor.span(), self.iteration_header()?);
        self.cursor.descend(start)?;
        if let StatementKind::Count { body, .. } | StatementKind::Each { body, .. } = &mut statement.kind {
            *body = self.scoped(Self::body)?;
        }
        self.end(start).map(|()| statement)
    }

    #[inline(never)]
    fn iteration_header(&mut self) -> SourceResult<Statement> {
        let (counts, start) = (self.cursor.at("for"), self.cursor.advance());
        let usage = if counts { "for (i, start, stop, step)" } else { "foreach (x, list)" };
        let (opening, variable) = (self.open(usage)?, self.name()?);
        self.cursor
            .expect(",")
            .map_err(|error| self.cursor.advise(error, hints::loop_header(usage).starting_at(start)))?;
        let (operands, span) = (self.listed(opening, Self::expression)?, self.cursor.span_from(start));
        let checked =
            |operand: Expression, check: &'static Native| match operand.as_constant().and_then(Value::as_float) {
                Some(whole) if counts && whole.fract() == 0.0 => operand,
                _ => operand.then(span, Action::Apply(check, Vec::new())),
            };
        let (number, body) = (|number| Expression::constant(Value::float(number), span), Vec::new());
        let mut operands = operands.into_iter();
        let [start, stop, step] = match [(); 4].map(|()| operands.next()) {
            [Some(subject), None, ..] if !counts => {
                let kind = StatementKind::Each { variable: Some(variable), subject: checked(subject, &SEQUENCE), body };
                return Ok(Statement::new(span, kind));
            }
            [Some(stop), None, ..] => [number(0.0), stop, number(1.0)],
            [Some(start), Some(stop), step, None] if counts => [start, stop, step.unwrap_or(number(1.0))],
            _ => {
                let error = syntax_error(span, tr!("this loop has the wrong number of values"));
                return Err(error.hint(tr!("write `{code}`", code = usage)));
            }
        };
        let range = Box::new([checked(start, &BOUND), checked(stop, &BOUND), checked(step, &STEP)]);
        Ok(Statement::new(span, StatementKind::Count { variable, range, body }))
    }

    pub fn function(&mut self) -> SourceResult<Statement> {
        let (start, (name, mut definition)) = (self.cursor.span(), self.function_header()?);
        self.cursor.descend(start)?;
        definition.body = self.scoped(Self::body)?;
        self.end(start)?;
        let span = definition.span;
        let function = Expression::new(Atom::Function(definition), span);
        Ok(Statement::new(span, StatementKind::Expression(function.then(span, Action::Store(Place::Variable(name))))))
    }

    #[inline(never)]
    fn function_header(&mut self) -> SourceResult<(Name, Box<Definition>)> {
        let role = if self.cursor.at("method") { FunctionRole::Method } else { FunctionRole::Ordinary };
        let (start, text, name) = (self.cursor.advance(), self.cursor.word(), self.name()?);
        let (opening, rest) = (self.cursor.expect("(")?, self.machine.unmentioned_name("__local_args__"));
        let (mut defaults, mut seen) = (Vec::new(), FxHashSet::default());
        let parameters = self.listed(opening, |parser| {
            let (span, text, is_after_rest) = (parser.cursor.span(), parser.cursor.word(), seen.contains(&rest));
            let name = if parser.cursor.eat("...") { rest } else { parser.name()? };
            if !seen.insert(name) {
                return Err(syntax_error(span, tr!("`{name}` is given twice", name = text)));
            }
            let passing = if text == "..." {
                Passing::Rest
            } else if parser.cursor.eat(":=") {
                defaults.push(parser.expression()?);
                Passing::Optional
            } else if is_after_rest || parser.cursor.at("=") {
                let error = syntax_error(span, tr!("`{name}` needs a default, written with `:=`", name = text));
                let error = parser.cursor.advise(error, parser.cursor.at("=").then(|| Hint::respelling(":=")));
                return Err(error.hint(is_after_rest.then(|| tr!("a parameter after `...` can only be given by name"))));
            } else {
                Passing::Required
            };
            Ok(Parameter { name, passing })
        })?;
        let span = self.cursor.span_from(start);
        if role == FunctionRole::Method && parameters.first().is_none_or(|first| first.passing != Passing::Required) {
            return Err(syntax_error(span, tr!("a method needs a first parameter, with no default")));
        }
        Ok((name, Box::new(Definition { parameters, defaults, ..Definition::new(text, role, Vec::new(), span) })))
    }

    pub fn atomic(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.advance();
        self.cursor.descend(start)?;
        let body = self.statements()?;
        self.end(start).map(|()| Statement::new(start, StatementKind::Atomic(body)))
    }

    pub fn attempt(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.advance();
        self.cursor.descend(start)?;
        let (body, mut clauses) = (self.statements()?, Vec::new());
        while clauses.is_empty() || self.cursor.at("except") {
            self.cursor.expect_closing("except", start)?;
            let opening = self.open("except () do")?;
            clauses.push(Clause { exceptions: self.listed(opening, Self::exception)?, body: self.body()? });
        }
        self.end(start).map(|()| Statement::new(start, StatementKind::Try { body, clauses }))
    }

    /// An entry of an `except`. Any other single token is taken too, and fails as no exception when it is needed.
    fn exception(&mut self) -> SourceResult<(Name, Span)> {
        let (word, span) = (self.cursor.word(), self.cursor.span());
        if self.cursor.kind() == TokenKind::Name {
            return Ok((self.name()?, span));
        }
        let value = self.literal()?;
        self.cursor.advance();
        let holder = exceptions::holder(self.machine, word);
        self.machine.set(holder, value);
        Ok((holder, span))
    }
}
