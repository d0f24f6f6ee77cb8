//! Tourte's statements.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::built_ins::{IMPORT_TURTLE, RUN_FILE};
use super::compiler::{find_import, pending_file};
use super::hints;
use super::vocabulary::LEXICON;
use crate::runtime::Unit;
use crate::source::{Diagnostic, Source, SourceResult, Span};
use crate::vm::front::{
    Action, Atom, Block, COMMON_ESCAPES, Cursor, Definition, Expression, Hint, Place, Scopes, Statement, StatementKind,
    TokenKind, syntax_error, unescape,
};
use crate::vm::{Context, ECHO, FunctionRole, Name, Value};

/// A file that has to be compiled too.
pub type Import = Arc<Source>;

pub struct Parser<'a, 'm> {
    pub cursor: Cursor<'a>,
    pub context: &'a mut Context<'m>,
    pub scopes: Scopes,
    /// How many operands of powers have been held.
    pub held: u32,
    unit: Unit,
    /// What the top level has assigned so far in the text.
    assigned: &'a mut FxHashSet<Name>,
    imports: &'a mut Vec<Import>,
    /// The loops around the current statement, within its function.
    loops: usize,
    blocks: usize,
}

impl<'a, 'm> Parser<'a, 'm> {
    pub fn new(
        context: &'a mut Context<'m>,
        source: &'a Source,
        unit: Unit,
        assigned: &'a mut FxHashSet<Name>,
        imports: &'a mut Vec<Import>,
    ) -> Self {
        let (cursor, scopes) = (Cursor::new(&LEXICON, &source.text, source.id), Scopes::default());
        Self { cursor, context, scopes, held: 0, unit, assigned, imports, loops: 0, blocks: 0 }
    }

    pub fn program(mut self) -> SourceResult<Block> {
        let block = self.statements()?;
        if self.cursor.kind() != TokenKind::End {
            return Err(syntax_error(self.cursor.span(), tr!("this `{closing}` closes nothing", closing = "}")));
        }
        Ok(block)
    }

    fn statements(&mut self) -> SourceResult<Block> {
        let mut block = Vec::new();
        while !self.cursor.at("}") && self.cursor.kind() != TokenKind::End {
            if !self.cursor.eat(";") {
                block.push(self.statement()?);
            }
        }
        Ok(block)
    }

    fn block(&mut self) -> SourceResult<Block> {
        let opening = self.cursor.open("{").map_err(|error| self.hint_at_header_end(error))?;
        self.blocks += 1;
        let block = self.statements()?;
        self.blocks -= 1;
        self.cursor.close("}", opening).map(|_| block)
    }

    fn hint_at_header_end(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        self.cursor.advise(error, hints::on_header_end(self.cursor.previous_word(), self.cursor.word()))
    }

    fn statement(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.span();
        match self.cursor.word() {
            "func" => self.function(),
            "if" => self.choice(),
            "while" => self.repetition(),
            "import" => self.import(),
            word @ ("elif" | "else") => {
                Err(syntax_error(start, tr!("`{word}` must follow the block of an `if`", word = word)))
            }
            _ => self.simple_statement(),
        }
    }

    fn simple_statement(&mut self) -> SourceResult<Statement> {
        let (start, word) = (self.cursor.span(), self.cursor.word());
        let kind = match word {
            "return" if self.scopes.is_at_top() => {
                return Err(syntax_error(start, tr!("`{word}` is only allowed inside a function", word = word)));
            }
            "break" | "continue" if self.loops == 0 => {
                return Err(syntax_error(start, tr!("`{word}` is only allowed inside a loop", word = word)));
            }
            "break" | "continue" => {
                self.cursor.advance();
                if word == "break" { StatementKind::Break } else { StatementKind::Continue }
            }
            "return" => {
                self.cursor.advance();
                let is_bare = self.cursor.at(";") || self.cursor.at("}");
                StatementKind::Return(if is_bare {
                    Expression::constant(Value::NOTHING, start)
                } else {
                    self.expression()?
                })
            }
            _ => StatementKind::Expression(self.assignment()?),
        };
        let span = self.cursor.span_from(start);
        let ends_entry = self.unit == Unit::Entry && self.cursor.kind() == TokenKind::End;
        if !self.cursor.eat(";") && !ends_entry {
            return Err(self.missing_semicolon(start));
        }
        Ok(Statement::new(span, kind))
    }

    #[cold]
    fn missing_semicolon(&self, start: Span) -> Box<Diagnostic> {
        let last = self.cursor.previous_span();
        let is_on_same_line = !self.cursor.text[last.end as usize..self.cursor.span().start as usize].contains('\n');
        let first = &self.cursor.text[start.range()];
        let habit = hints::on_first_word(first, last == start, self.cursor.at("{")).map(|hint| hint.starting_at(start));
        let foreign = hints::on_symbol(self.cursor.previous_word(), self.cursor.word());
        let hint = foreign.or(habit);
        match self.cursor.unreadable().filter(|_| is_on_same_line) {
            Some(error) => self.cursor.advise(error, hint),
            None => {
                let error = syntax_error(last.after(), tr!("this statement needs a `;` at its end"));
                self.cursor.advise(error, hint.unwrap_or_else(Hint::semicolon))
            }
        }
    }

    /// Adds a hint if the current token starts something that other languages have.
    pub fn with_foreign_hint(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        self.cursor.advise(error, hints::on_symbol(self.cursor.previous_word(), self.cursor.word()))
    }

    fn assignment(&mut self) -> SourceResult<Expression> {
        let start = self.cursor.span();
        let target = self.expression()?;
        let whole = self.cursor.span_from(start);
        if !self.cursor.eat("=") {
            let is_echoed = self.unit == Unit::Entry && self.blocks == 0;
            return Ok(if is_echoed { target.then(whole, Action::Apply(&ECHO, Vec::new())) } else { target });
        }
        let Ok((place, span)) = target.into_place() else {
            let error = syntax_error(whole, tr!("this cannot be given a value"));
            return Err(self.cursor.advise(error, Hint::comparing().starting_at(self.cursor.previous_span())));
        };
        if let Place::Variable(name) = place {
            self.note_assignment(name);
        }
        Ok(self.expression()?.then(span, Action::Store(place)))
    }

    fn note_assignment(&mut self, name: Name) {
        if self.scopes.is_at_top() {
            self.assigned.insert(name);
        } else if self.assigned.contains(&name) {
            self.scopes.note_global(name);
        } else {
            self.scopes.note_local(name);
        }
    }

    fn function(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.advance();
        let (text, _) = self.cursor.expect_name()?;
        let name = self.context.name(text);
        self.note_assignment(name);
        let parameters = self.cursor.parameters(self.context)?;
        let span = self.cursor.span_from(start);
        self.scopes.enter(parameters.iter().map(|parameter| parameter.name));
        let loops = std::mem::take(&mut self.loops);
        let mut definition = Box::new(Definition::new(text, FunctionRole::Ordinary, self.block()?, span));
        (self.loops, definition.parameters, definition.variables) = (loops, parameters, self.scopes.leave());
        let function = Expression::new(Atom::Function(definition), span);
        Ok(Statement::new(span, StatementKind::Expression(function.then(span, Action::Store(Place::Variable(name))))))
    }

    /// A keyword and its condition.
    fn header(&mut self) -> SourceResult<(Span, Expression)> {
        let start = self.cursor.advance();
        let condition = self.expression()?;
        Ok((self.cursor.span_from(start), condition))
    }

    fn choice(&mut self) -> SourceResult<Statement> {
        let (mut arms, mut otherwise) = (Vec::new(), Vec::new());
        loop {
            let (span, condition) = self.header()?;
            arms.push((span, condition, self.block()?));
            self.cursor.eat(";");
            if !self.cursor.at("elif") {
                break;
            }
        }
        if self.cursor.eat("else") {
            otherwise = self.block()?;
        }
        Ok(Statement::new(arms[0].0, StatementKind::If { arms, otherwise }))
    }

    fn repetition(&mut self) -> SourceResult<Statement> {
        let (span, condition) = self.header()?;
        self.loops += 1;
        let body = self.block()?;
        self.loops -= 1;
        Ok(Statement::new(span, StatementKind::While { condition, body, step: None }))
    }

    /// A file's hidden global holds its top level. The first import to be reached takes it out and calls it.
    #[inline(never)]
    fn import(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.advance();
        if self.blocks > 0 {
            return Err(syntax_error(start, tr!("`import` must stand outside any block")));
        }
        if self.cursor.kind() != TokenKind::Text {
            return Err(self.cursor.expected(&tr!("a file's name in quotes")));
        }
        let (name, span) = (unescape(self.cursor.word(), &COMMON_ESCAPES), start.to(self.cursor.advance()));
        let Some(source) = find_import(self.context.host, &name, span)? else {
            self.context.open_canvas();
            let import = Expression::new(Atom::Intrinsic(&IMPORT_TURTLE, Vec::new()), span);
            return Ok(Statement::new(span, StatementKind::Expression(import)));
        };
        let pending = pending_file(self.context, source.id);
        self.imports.push(source);
        let clear = Expression::constant(Value::NOTHING, span).then(span, Action::Store(Place::Variable(pending)));
        let run = Expression::variable(pending, span).then(span, Action::Apply(&RUN_FILE, vec![clear]));
        Ok(Statement::new(span, StatementKind::Expression(run)))
    }
}
