//! C--'s statements.

use rustc_hash::FxHashSet;

use super::built_ins::ECHO;
use super::compiler::CmmCompiler;
use super::hints;
use super::operand::Operand;
use super::types::{Type, type_error};
use crate::runtime::Unit;
use crate::source::{Diagnostic, Source, SourceResult, Span};
use crate::vm::front::{
    Action, Block, Cursor, Definition, Expression, Hint, Place, Spliced, Statement, StatementKind, TokenKind, generate,
    syntax_error,
};
use crate::vm::{FunctionId, FunctionRole, Machine, Name, Value};

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub machine: &'a mut Machine,
    pub known: &'a mut CmmCompiler,
    /// The functions compiled so far, each with the global that will hold it.
    pub compiled: Vec<(Name, FunctionId)>,
    /// The locals of the function being compiled, or of the top level.
    pub locals: Vec<Name>,
    /// That function's type, or `None` at the top level.
    pub result: Option<Type>,
    /// Every variable that has been named so far.
    pub used: FxHashSet<Name>,
    /// How many values have been held, calls made, and characters replaced, so far in the text.
    pub held: u32,
    pub calls: usize,
    pub replacements: usize,
    unit: Unit,
    loops: usize,
    has_top_level_return: bool,
}

impl<'a> Parser<'a> {
    pub fn new(machine: &'a mut Machine, known: &'a mut CmmCompiler, tokens: &'a Spliced, unit: Unit) -> Self {
        Self {
            cursor: tokens.cursor(),
            machine,
            known,
            compiled: Vec::new(),
            locals: Vec::new(),
            result: None,
            used: FxHashSet::default(),
            held: 0,
            calls: 0,
            replacements: 0,
            unit,
            loops: 0,
            has_top_level_return: false,
        }
    }

    /// Compiles everything, and gives the top level.
    pub fn program(mut self, source: &Source) -> SourceResult<FunctionId> {
        self.declare_functions()?;
        let mut body = self.statements()?;
        if self.cursor.kind() != TokenKind::End {
            return Err(syntax_error(self.cursor.span(), tr!("this `{closing}` closes nothing", closing = "}")));
        }
        let (start, is_program) = (source.span(0..0), self.unit == Unit::Program);
        match self.call_of_main().filter(|_| is_program) {
            Some(call) => {
                body.push(Statement::new(call.span, StatementKind::Return(call.into_exit_status(self.machine)?)));
            }
            None if !is_program || self.has_top_level_return => {}
            None => {
                let (code, end) = ("fun main() : int { return 0; }", source.text.trim_end().len());
                let fault = Diagnostic::error("NameError", start, tr!("the program has no function `main`"));
                return Err(fault
                    .hint(tr!("write `{code}`", code = code))
                    .fix(source.span(end..end), format!("\n\n{code}")));
            }
        }
        let mut top_level = Definition::new(&source.name, FunctionRole::File, body, start);
        top_level.variables.locals = self.locals;
        top_level.result = if is_program { Value::int(0) } else { Value::NOTHING };
        for (global, function) in self.compiled {
            self.machine.set(global, function.into());
        }
        Ok(generate(self.machine, &top_level))
    }

    fn statements(&mut self) -> SourceResult<Block> {
        let mut block = Vec::new();
        while !self.cursor.at("}") && self.cursor.kind() != TokenKind::End {
            if self.cursor.at("fun") {
                self.function()?;
            } else if !self.cursor.eat(";") {
                block.push(self.statement()?);
            }
        }
        Ok(block)
    }

    pub fn block(&mut self) -> SourceResult<Block> {
        let braces = |error: Box<Diagnostic>| error.hint(tr!("a block goes between braces: `{{ ... }}`"));
        let opening =
            if self.cursor.at("{") { self.cursor.open("{")? } else { return Err(braces(self.cursor.expected("`{`"))) };
        self.known.scopes.enter();
        let block = self.statements()?;
        self.known.scopes.leave();
        self.cursor.close("}", opening).map(|_| block)
    }

    fn statement(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.span();
        match self.cursor.word() {
            "{" => Ok(Statement::new(start, StatementKind::Block(self.block()?))),
            "if" => self.choice(),
            "while" => {
                let (span, condition) = self.heading()?;
                Ok(Statement::new(span, StatementKind::While { condition, body: self.loop_body()?, step: None }))
            }
            "for" => self.counted_loop(),
            "else" => Err(syntax_error(start, tr!("`{word}` must follow the block of an `if`", word = "else"))),
            _ => self.simple_statement(),
        }
    }

    /// One that ends with a `;`.
    #[inline(never)]
    fn simple_statement(&mut self) -> SourceResult<Statement> {
        let (start, word) = (self.cursor.span(), self.cursor.word());
        let kind = match word {
            "break" | "continue" if self.loops == 0 => {
                return Err(syntax_error(start, tr!("`{word}` is only allowed inside a loop", word = word)));
            }
            "break" | "continue" => {
                self.cursor.advance();
                if word == "break" { StatementKind::Break } else { StatementKind::Continue }
            }
            "return" => StatementKind::Return(self.returned()?),
            _ => StatementKind::Expression(self.declaration_or_expression()?),
        };
        let span = self.cursor.span_from(start);
        if self.cursor.eat(";") || self.is_at_end_of_entry() {
            Ok(Statement::new(span, kind))
        } else {
            Err(self.missing_semicolon())
        }
    }

    fn is_at_end_of_entry(&self) -> bool {
        self.unit == Unit::Entry && self.cursor.kind() == TokenKind::End
    }

    #[cold]
    fn missing_semicolon(&self) -> Box<Diagnostic> {
        let mut fault = self.cursor.expected("`;`");
        // What follows could start a statement, so it is the end of this one that is wrong.
        if matches!(self.cursor.kind(), TokenKind::Name | TokenKind::Keyword) || matches!(self.cursor.word(), "}" | "{")
        {
            fault.span = self.cursor.previous_span().after();
        }
        let starts_statement = fault.span.range().is_empty() && !self.cursor.at("{");
        let semicolon = || Hint::new(tr!("add the `;`"), |next| next.previous().insert_after(";"));
        self.cursor.advise(
            fault,
            hints::on_foreign_symbol("", self.cursor.word()).or_else(|| starts_statement.then(semicolon)),
        )
    }

    fn declaration_or_expression(&mut self) -> SourceResult<Expression> {
        if Type::named(self.cursor.word()).is_some() {
            return self.declaration();
        }
        if self.cursor.kind() == TokenKind::Name
            && self.cursor.peek(1).kind == TokenKind::Name
            && self.known.scopes.find(self.cursor.word()).is_none()
        {
            return Err(self.expected_type());
        }
        let operand = self.expression()?;
        let is_last = self.cursor.peek(usize::from(self.cursor.at(";"))).kind == TokenKind::End;
        if self.unit == Unit::Entry && is_last && operand.is_worth_showing() {
            let span = operand.span;
            return Ok(operand.into_value()?.then(span, Action::Apply(&ECHO, Vec::new())));
        }
        Ok(operand.into_effect())
    }

    #[cold]
    pub fn expected_type(&self) -> Box<Diagnostic> {
        let (word, types) = (self.cursor.word(), Type::ALL.map(Type::name));
        let hint = hints::on_foreign_name(word).or_else(|| Hint::closest(word, types));
        self.cursor.advise(self.cursor.expected(&tr!("a type")), hint)
    }

    /// The type of a variable or of a parameter.
    pub fn variable_type(&mut self) -> SourceResult<Type> {
        let of = Type::named(self.cursor.word()).ok_or_else(|| self.expected_type())?;
        let span = self.cursor.advance();
        if of == Type::Void && self.cursor.word_at(1) != "(" {
            return Err(type_error(span, tr!("a variable cannot be `void`")));
        }
        Ok(of)
    }

    fn declaration(&mut self) -> SourceResult<Expression> {
        let of = self.variable_type()?;
        let (text, span) = self.cursor.expect_name()?;
        let variable = self.known.scopes.declare(text, self.machine.fresh_name(text), of);
        let start = of.starting_value(&mut self.machine.heap);
        if variable.is_global {
            self.machine.set(variable.name, start);
        } else {
            self.locals.push(variable.name);
        }
        let store = |value: Expression| value.then(span, Action::Store(Place::Variable(variable.name)));
        let mut declaration = store(Expression::constant(start, span));
        if self.cursor.eat("=") {
            let value = store(self.expression()?.into_type(of, self.machine)?);
            // The starting value is only stored if the initialiser can see it.
            declaration =
                if self.used.contains(&variable.name) { declaration.then(span, Action::Then(value)) } else { value };
        }
        let hint = match self.cursor.word() {
            "(" => hints::heading(text, of),
            "," => hints::separate_declarations(of),
            "[" => tr!("C-- has no arrays, but a string can hold a row of chars").into(),
            _ => return Ok(declaration),
        };
        Err(self.cursor.advise(self.cursor.expected("`;`"), hint))
    }

    fn returned(&mut self) -> SourceResult<Expression> {
        let span = self.cursor.advance();
        let value = if self.cursor.at(";") || self.is_at_end_of_entry() { None } else { Some(self.expression()?) };
        self.has_top_level_return |= self.result.is_none();
        match (self.result, value) {
            (None, None) => Ok(Expression::constant(Value::int(0), span)),
            (None, Some(value)) => value.checked_as_value()?.into_exit_status(self.machine),
            (Some(Type::Void), None) => Ok(Expression::constant(Value::NOTHING, span)),
            (Some(Type::Void), Some(value)) => Err(type_error(value.span, tr!("a `void` function returns no value"))),
            (Some(result), None) => {
                Err(type_error(span, tr!("this function must return a value of type `{name}`", name = result)))
            }
            (Some(result), Some(value)) => value.into_type(result, self.machine),
        }
    }

    /// A keyword and its condition in brackets.
    #[inline(never)]
    fn heading(&mut self) -> SourceResult<(Span, Expression)> {
        let (start, opening) = (self.cursor.advance(), self.cursor.open("(")?);
        let condition = self.expression()?.into_condition()?;
        Ok((start.to(self.close(")", opening)?), condition))
    }

    fn choice(&mut self) -> SourceResult<Statement> {
        let mut arms = Vec::new();
        let otherwise = loop {
            let (span, condition) = self.heading()?;
            arms.push((span, condition, self.block()?));
            if !self.cursor.eat("else") {
                break Vec::new();
            }
            if !self.cursor.at("if") {
                break self.block()?;
            }
        };
        Ok(Statement::new(arms[0].0, StatementKind::If { arms, otherwise }))
    }

    fn loop_body(&mut self) -> SourceResult<Block> {
        self.loops += 1;
        let body = self.block();
        self.loops -= 1;
        body
    }

    fn counted_loop(&mut self) -> SourceResult<Statement> {
        self.known.scopes.enter();
        let (span, start, condition, step) = self.three_parts()?;
        let body = self.loop_body()?;
        self.known.scopes.leave();
        let parts = start.map(StatementKind::Expression).into_iter().chain([StatementKind::While {
            condition,
            body,
            step: step.map(Box::new),
        }]);
        Ok(Statement::new(span, StatementKind::Block(parts.map(|kind| Statement::new(span, kind)).collect())))
    }

    #[inline(never)]
    fn three_parts(&mut self) -> SourceResult<(Span, Option<Expression>, Expression, Option<Expression>)> {
        let (keyword, opening) = (self.cursor.advance(), self.cursor.open("(")?);
        let start = (!self.cursor.at(";")).then(|| self.declaration_or_expression()).transpose()?;
        self.cursor.expect(";")?;
        let always = Expression::constant(Value::bool(true), keyword);
        let condition = if self.cursor.at(";") { always } else { self.expression()?.into_condition()? };
        self.cursor.expect(";")?;
        let step = (!self.cursor.at(")")).then(|| self.expression().map(Operand::into_effect)).transpose()?;
        Ok((keyword.to(self.close(")", opening)?), start, condition, step))
    }

    pub fn close(&mut self, closing: &str, opening: Span) -> SourceResult<Span> {
        let found = self.cursor.word();
        self.cursor
            .close(closing, opening)
            .map_err(|fault| self.cursor.advise(fault, hints::on_foreign_symbol("", found)))
    }
}
