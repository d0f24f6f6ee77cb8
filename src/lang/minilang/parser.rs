//! minilang's lines and indented blocks.

use super::hints;
use super::tables::{SET_SLICE, SLICE, SUBJECT};
use super::vocabulary::LEXICON;
use crate::runtime::Unit;
use crate::source::{Diagnostic, Source, SourceResult, Span};
use crate::vm::front::{
    Action, Atom, Block, Cursor, Definition, Expression, Hint, Link, Place, Scopes, Statement, StatementKind,
    TokenKind, Variables, syntax_error,
};
use crate::vm::{ECHO, FunctionRole, Machine, Name, Value};

const TAB_STOP: usize = 8;

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub machine: &'a mut Machine,
    pub scopes: Scopes,
    unit: Unit,
    /// The loops around the current statement, within its function.
    loops: usize,
    /// The indentation of each open block, the top level's first.
    margins: Vec<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(machine: &'a mut Machine, source: &'a Source, unit: Unit) -> Self {
        let cursor = Cursor::new(&LEXICON, &source.text, source.id);
        Self { cursor, machine, scopes: Scopes::default(), unit, loops: 0, margins: Vec::new() }
    }

    /// Also gives the globals that it assigns, and those that it only reads.
    pub fn program(mut self) -> SourceResult<(Block, Variables)> {
        // A console entry may have been pasted from the middle of a program.
        let margin = if self.unit == Unit::Entry { self.next_margin().unwrap_or(0) } else { 0 };
        let block = self.lines(margin)?;
        Ok((block, self.scopes.finish()))
    }

    /// Goes past blank lines, and gives the indentation of the next one.
    fn next_margin(&mut self) -> Option<usize> {
        while self.cursor.eat("\n") {}
        let before = &self.cursor.text[..self.cursor.span().start as usize];
        let widen = |column: usize, blank| match blank {
            '\t' => (column / TAB_STOP + 1) * TAB_STOP,
            '\u{feff}' | '\u{200b}' => column,
            _ => column + 1,
        };
        let line = before.rsplit('\n').next().filter(|_| self.cursor.kind() != TokenKind::End)?;
        Some(line.chars().fold(0, widen))
    }

    fn lines(&mut self, margin: usize) -> SourceResult<Block> {
        self.margins.push(margin);
        let mut block = Vec::new();
        while let Some(next) = self.next_margin().filter(|next| *next >= margin || !self.margins.contains(next)) {
            if next != margin {
                return Err(self.misaligned(next > margin));
            }
            block.push(self.statement()?);
        }
        self.margins.pop();
        Ok(block)
    }

    #[cold]
    fn misaligned(&self, is_deeper: bool) -> Box<Diagnostic> {
        let message = if is_deeper {
            tr!("this line is indented, but no `if`, `loop` or `def` comes just before it")
        } else {
            tr!("the indentation of this line matches no block above it")
        };
        syntax_error(self.cursor.span(), message)
    }

    /// Ends a header, and takes the deeper lines after it.
    fn block(&mut self, header: Span) -> SourceResult<Block> {
        self.end_line(header)?;
        let outer = self.margins.last().copied().unwrap_or(0);
        let Some(margin) = self.next_margin().filter(|&margin| margin > outer) else {
            return Err(syntax_error(header, tr!("an indented block must follow this line")));
        };
        self.cursor.descend(header)?;
        let block = self.lines(margin)?;
        self.cursor.ascend();
        Ok(block)
    }

    fn is_at_line_end(&self) -> bool {
        matches!(self.cursor.kind(), TokenKind::LineEnd | TokenKind::End)
    }

    fn end_line(&self, start: Span) -> SourceResult<()> {
        if self.is_at_line_end() {
            return Ok(());
        }
        let line = &self.cursor.text[start.start as usize..];
        let first = &line[..crate::vm::front::name_length(line)];
        let is_second_word = self.cursor.previous_span().start == start.start;
        let habit = match first {
            "print" if is_second_word => Some(Hint::bracketing("print(...)")),
            "elif" | "func" | "function" => hints::instead_of(first),
            _ if is_second_word => Hint::closest(first, LEXICON.keywords[..4].iter().copied()),
            _ => None,
        };
        let hint = habit.map(|hint| hint.starting_at(start)).or_else(|| self.foreign_hint());
        Err(self.cursor.advise(self.cursor.expected(&tr!("the end of the line")), hint))
    }

    /// A hint if the current token starts something that Python has.
    pub fn foreign_hint(&self) -> Option<Hint> {
        hints::on_symbol(self.cursor.previous_word(), self.cursor.word(), self.cursor.word_at(1))
    }

    fn statement(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.span();
        match self.cursor.word() {
            "if" => {
                self.cursor.advance();
                let condition = self.expression()?;
                let span = self.cursor.span_from(start);
                let arms = vec![(span, condition, self.block(span)?)];
                Ok(Statement::new(span, StatementKind::If { arms, otherwise: Vec::new() }))
            }
            "loop" => self.repetition(),
            "def" => self.function(),
            _ => self.simple_statement(),
        }
    }

    #[inline(never)]
    fn simple_statement(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.span();
        let kind = match self.cursor.word() {
            word @ ("else" | "while" | "for" | "return") => {
                let error = syntax_error(start, tr!("minilang has no `{word}`", word = word));
                return Err(self.cursor.advise(error, hints::instead_of(word)));
            }
            "exit" => self.exit()?,
            _ => StatementKind::Expression(self.assignment()?),
        };
        self.end_line(start)?;
        Ok(Statement::new(self.cursor.span_from(start), kind))
    }

    fn local_name(&mut self) -> SourceResult<Name> {
        let name = self.machine.name(self.cursor.expect_name()?.0);
        self.scopes.note_local(name);
        Ok(name)
    }

    fn repetition(&mut self) -> SourceResult<Statement> {
        let start = self.cursor.advance();
        let (mut subject, mut variable) = (None, None);
        if !self.is_at_line_end() && !self.cursor.at(":") {
            let first = self.cursor.span();
            subject = Some(self.expression()?.then(self.cursor.span_from(first), Action::Apply(&SUBJECT, Vec::new())));
            if !matches!(self.cursor.peek(1).kind, TokenKind::LineEnd | TokenKind::End) && self.cursor.eat(":") {
                variable = Some(self.local_name()?);
            }
        }
        let span = self.cursor.span_from(start);
        self.loops += 1;
        let body = self.block(span)?;
        self.loops -= 1;
        Ok(Statement::new(
            span,
            match subject {
                Some(subject) => StatementKind::Each { variable, subject, body },
                None => {
                    StatementKind::While { condition: Expression::constant(Value::bool(true), span), body, step: None }
                }
            },
        ))
    }

    fn function(&mut self) -> SourceResult<Statement> {
        let (start, text) = (self.cursor.advance(), self.cursor.word());
        let (name, parameters) = (self.local_name()?, self.cursor.parameters(self.machine)?);
        let span = self.cursor.span_from(start);
        self.scopes.enter(parameters.iter().map(|parameter| parameter.name));
        let loops = std::mem::take(&mut self.loops);
        let mut definition = Box::new(Definition::new(text, FunctionRole::Ordinary, self.block(span)?, span));
        (self.loops, definition.parameters, definition.variables) = (loops, parameters, self.scopes.leave());
        let function = Expression::new(Atom::Function(definition), span);
        Ok(Statement::new(span, StatementKind::Expression(function.then(span, Action::Store(Place::Variable(name))))))
    }

    fn exit(&mut self) -> SourceResult<StatementKind> {
        let start = self.cursor.advance();
        let leaving = match (self.is_at_line_end() || self.cursor.at("if"), self.scopes.is_at_top()) {
            (true, false) if self.loops == 0 => {
                return Err(syntax_error(start, tr!("outside a loop, `exit` needs the value that the function gives")));
            }
            (true, _) => StatementKind::Break,
            (false, true) => {
                let error = syntax_error(start, tr!("`{word}` is only allowed inside a function", word = "exit value"));
                return Err(error.hint(tr!("`exit` alone leaves the loop, or ends the program")));
            }
            (false, false) => StatementKind::Return(self.expression()?),
        };
        let span = self.cursor.span_from(start);
        if !self.cursor.eat("if") {
            return Ok(leaving);
        }
        let (condition, whole) = (self.expression()?, self.cursor.span_from(start));
        let body = vec![Statement::new(span, StatementKind::Continued(Box::new(leaving)))];
        Ok(StatementKind::If { arms: vec![(whole, condition, body)], otherwise: Vec::new() })
    }

    fn assignment(&mut self) -> SourceResult<Expression> {
        let start = self.cursor.span();
        let mut target = self.expression()?;
        let whole = self.cursor.span_from(start);
        if !self.cursor.eat("=") {
            let is_echoed = self.unit == Unit::Entry && self.margins.len() == 1;
            return Ok(if is_echoed {
                target.then(whole, Action::Apply(&ECHO, Vec::new()))
            } else {
                appending(target)
            });
        }
        let slice = target
            .pop_if(|action| matches!(action, Action::Apply(native, _) if std::ptr::eq(*native, &raw const SLICE)));
        if let Some(Link { span, action: Action::Apply(_, bounds) }) = slice {
            let operands = std::iter::once(target).chain(bounds).collect();
            return Ok(self.expression()?.then(span, Action::Apply(&SET_SLICE, operands)));
        }
        let Ok((place, span)) = target.into_place() else {
            let error = syntax_error(whole, tr!("this cannot be given a value"));
            return Err(self.cursor.advise(error, Hint::comparing().starting_at(self.cursor.previous_span())));
        };
        if let Place::Variable(name) = place {
            self.scopes.note_local(name);
        }
        Ok(self.expression()?.then(span, Action::Store(place)))
    }
}

/// A statement that ends with `<=` is there to add an item to a table, which the machine has an instruction for.
fn appending(mut statement: Expression) -> Expression {
    match statement.pop_if(|action| matches!(action, Action::Overloaded(..))) {
        Some(Link { span, action: Action::Overloaded(operator, item) }) => {
            statement.then(span, Action::Append(operator, item))
        }
        _ => statement,
    }
}
