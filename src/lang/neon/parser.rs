//! Neon's programs, and its statements that have no block.

use super::hints;
use super::intrinsics::{self, DEFINE, ECHO, IMPORT, IS_UNSET, SCOPE_CHECK};
use super::vocabulary::LEXICON;
use crate::runtime::Unit;
use crate::source::{Diagnostic, FileId, SourceResult, Span};
use crate::vm::front::{
    Action, Atom, Block, Cursor, Effects, Expression, Hint, Place, Statement, StatementKind, TokenKind, syntax_error,
};
use crate::vm::{Machine, Name, Value};

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub machine: &'a mut Machine,
    /// What an operator may do.
    pub operators: Effects,
    /// How many operands have been held.
    pub held: u32,
    /// The functions, branches and `for` loops around the current statement.
    pub scopes: usize,
    /// Whether the value of a statement may be shown.
    echoes: bool,
}

impl<'a> Parser<'a> {
    pub fn new(machine: &'a mut Machine, text: &'a str, file: FileId) -> Self {
        Self {
            cursor: Cursor::new(&LEXICON, text, file),
            machine,
            operators: Effects::Calls,
            held: 0,
            scopes: 0,
            echoes: false,
        }
    }

    pub fn program(mut self, unit: Unit) -> SourceResult<Block> {
        self.echoes = unit == Unit::Entry;
        self.skip_separators();
        let is_definition = self.cursor.at("function") || self.cursor.at("method") || self.cursor.at("pass");
        let mut block = self.statements()?;
        if self.cursor.kind() != TokenKind::End {
            let hint = (self.cursor.previous_word() == "}")
                .then(|| tr!("with braces, `else` and `elif` go inside them: `{{ ... else ... }}`"));
            return Err(syntax_error(
                self.cursor.span(),
                tr!("this `{closing}` closes nothing", closing = self.cursor.word()),
            )
            .hint(hint));
        }
        if let [Statement { span, kind: StatementKind::Expression(lone) }] = &mut block[..]
            && unit == Unit::Entry
            && !is_definition
        {
            lone.push(*span, Action::Apply(&ECHO, Vec::new()));
        }
        Ok(block)
    }

    pub fn lone_expression(mut self) -> SourceResult<Expression> {
        self.cursor.run_of("\n");
        let expression = self.expression()?;
        self.cursor.run_of("\n");
        if self.cursor.kind() == TokenKind::End {
            Ok(expression)
        } else {
            Err(self.cursor.expected(&tr!("the end of the text")))
        }
    }

    fn skip_separators(&mut self) {
        while self.cursor.eat("\n") || self.cursor.eat(";") {}
    }

    fn is_at_block_end(&self) -> bool {
        matches!(self.cursor.word(), "end" | "}" | "elif" | "else" | "except" | "")
    }

    pub fn statements(&mut self) -> SourceResult<Block> {
        let mut block = Vec::new();
        self.skip_separators();
        while !self.is_at_block_end() {
            let start = self.cursor.span();
            block.push(self.statement()?);
            if !self.is_at_block_end() && !self.cursor.at("\n") && !self.cursor.at(";") {
                return Err(self.unended(start));
            }
            self.skip_separators();
        }
        Ok(block)
    }

    #[cold]
    fn unended(&self, start: Span) -> Box<Diagnostic> {
        let first = &self.cursor.text[start.range()];
        let at_start = |hint: Hint| hint.starting_at(start);
        let hint = (hints::on_first_word(first, self.cursor.previous_span() == start).map(at_start))
            .or_else(|| self.foreign_hint())
            .or_else(|| hints::misspelt_keyword(first).map(at_start));
        self.cursor.advise(self.cursor.expected(&tr!("the end of the line")), hint)
    }

    /// A hint if the current token starts something that other languages have.
    fn foreign_hint(&self) -> Option<Hint> {
        hints::on_symbol(self.cursor.previous_word(), self.cursor.kind(), self.cursor.word())
    }

    pub fn with_foreign_hint(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        self.cursor.advise(error, self.foreign_hint())
    }

    fn statement(&mut self) -> SourceResult<Statement> {
        match self.cursor.word() {
            "if" => self.choice(),
            "while" => self.repetition(),
            "for" | "foreach" => self.iteration(),
            "function" | "method" => self.function(),
            "try" => self.attempt(),
            "atomic" => self.atomic(),
            _ => self.simple_statement(),
        }
    }

    #[inline(never)]
    fn simple_statement(&mut self) -> SourceResult<Statement> {
        let (start, word) = (self.cursor.span(), self.cursor.word());
        let is_keyword = matches!(word, "break" | "continue" | "pass" | "return" | "local" | "import" | "await");
        if is_keyword || self.is_at_define() {
            self.cursor.advance();
        }
        let kind = match word {
            "break" => StatementKind::Break,
            "continue" => StatementKind::Continue,
            "pass" => StatementKind::Expression(Expression::constant(Value::NOTHING, start)),
            "return" => {
                let mut results = self.operands("return (value)")?;
                if results.len() > 1 {
                    let error =
                        syntax_error(self.cursor.span_from(start), tr!("`{word}` takes one value", word = word));
                    return Err(self.cursor.advise(error, hints::returning_a_list().starting_at(start)));
                }
                StatementKind::Return(results.pop().unwrap_or(Expression::constant(Value::NOTHING, start)))
            }
            "await" => match <[_; 1]>::try_from(self.operands("await (condition)")?) {
                Ok([condition]) => StatementKind::Await(condition),
                Err(_) => self.failing(start, tr!("`{word}` takes one value", word = word)),
            },
            "local" => self.local(start)?,
            "import" => {
                let (names, span) = (self.operands("import (\"name\")")?, self.cursor.span_from(start));
                let imports = names
                    .into_iter()
                    .map(|name| StatementKind::Expression(name.then(span, Action::Apply(&IMPORT, Vec::new()))));
                StatementKind::Block(
                    std::iter::once(StatementKind::Local(Vec::new()))
                        .chain(imports)
                        .map(|kind| Statement::new(span, kind))
                        .collect(),
                )
            }
            _ if self.cursor.span() != start => self.define(start)?,
            _ => {
                let expression = self.expression()?;
                StatementKind::Expression(if self.echoes { expression } else { expression.without_result() })
            }
        };
        Ok(Statement::new(self.cursor.span_from(start), kind))
    }

    /// A statement that raises a SyntaxError when it is reached.
    fn failing(&mut self, start: Span, message: String) -> StatementKind {
        let (span, nothing) = (self.cursor.span_from(start), Expression::constant(Value::NOTHING, start));
        StatementKind::Expression(nothing.then(span, intrinsics::failure(self.machine, "SyntaxError", &message, span)))
    }

    /// Takes the `(` that a keyword needs. `usage` shows how the statement is written.
    pub fn open(&mut self, usage: &str) -> SourceResult<Span> {
        let keyword = self.cursor.previous_span();
        self.cursor.expect("(").map_err(|error| self.cursor.advise(error, hints::opening(usage).starting_at(keyword)))
    }

    /// Takes items with commas between them, up to the `)` that closes `opening`.
    pub fn listed<T>(&mut self, opening: Span, item: impl FnMut(&mut Self) -> SourceResult<T>) -> SourceResult<Vec<T>> {
        // These brackets belong to the block's own level of nesting.
        let items = self.separated(")", item)?;
        self.cursor.expect_closing(")", opening).map_err(|error| self.with_foreign_hint(error)).map(|_| items)
    }

    fn operands(&mut self, usage: &str) -> SourceResult<Vec<Expression>> {
        let opening = self.open(usage)?;
        self.listed(opening, Self::expression)
    }

    pub fn name(&mut self) -> SourceResult<Name> {
        Ok(self.machine.name(self.cursor.expect_name()?.0))
    }

    fn local(&mut self, start: Span) -> SourceResult<StatementKind> {
        let opening = self.open("local (a, b)")?;
        let (names, span) = (self.listed(opening, Self::name)?, self.cursor.span_from(start));
        if names.is_empty() {
            return Ok(self.failing(start, tr!("`local` needs at least one name")));
        }
        if self.scopes > 0 {
            return Ok(StatementKind::Local(names));
        }
        // Whether there is a scope depends on where this file is imported.
        let check = StatementKind::Expression(Expression::new(Atom::Intrinsic(&SCOPE_CHECK, Vec::new()), span));
        Ok(StatementKind::Block(vec![Statement::new(span, check), Statement::new(span, StatementKind::Local(names))]))
    }

    /// Whether the statement is `define` and nothing but names in brackets.
    fn is_at_define(&self) -> bool {
        let is_name = |ahead: &usize| self.cursor.peek(*ahead).kind == TokenKind::Name;
        let last = || (2..).step_by(2).take_while(is_name).find(|ahead| self.cursor.word_at(ahead + 1) != ",");
        let ends = |last: usize| {
            matches!(self.cursor.word_at(last + 2), "\n" | ";" | "" | "end" | "}" | "else" | "elif" | "except")
        };
        self.cursor.at("define")
            && self.cursor.word_at(1) == "("
            && last().is_some_and(|last| self.cursor.word_at(last + 1) == ")" && ends(last))
    }

    /// `define` is not reserved, so it is an ordinary call if the program has given that name a value.
    fn define(&mut self, start: Span) -> SourceResult<StatementKind> {
        let opening = self.cursor.expect("(")?;
        let (names, span) = (self.listed(opening, Self::name)?, self.cursor.span_from(start));
        let (define, statement) = (self.machine.name("define"), |effect| {
            Statement::new(span, StatementKind::Continued(Box::new(StatementKind::Expression(effect))))
        });
        let mut constant = |&name: &Name| {
            let text = self.machine.globals.text(name).to_owned();
            let text = Expression::constant(self.machine.heap.intern(&text), span);
            statement(
                text.then(span, Action::Apply(&DEFINE, Vec::new())).then(span, Action::Store(Place::Variable(name))),
            )
        };
        let constants = names.iter().map(&mut constant).collect();
        let call = Action::call(names.iter().map(|&name| Expression::variable(name, span)).collect());
        let is_free = Expression::variable(define, start).then(span, Action::Apply(&IS_UNSET, Vec::new()));
        let otherwise = vec![statement(Expression::variable(define, start).then(span, call))];
        Ok(StatementKind::If { arms: vec![(span, is_free, constants)], otherwise })
    }
}
