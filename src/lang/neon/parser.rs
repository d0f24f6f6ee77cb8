//! Neon's statements.

use rustc_hash::FxHashSet;

use super::exceptions;
use super::intrinsics::{self, BOUND, DEFINE, ECHO, IMPORT, IS_UNSET, SCOPE_CHECK, SEQUENCE, STEP};
use super::vocabulary::LEXICON;
use crate::runtime::Unit;
use crate::source::{Diagnostic, FileId, SourceResult, Span, did_you_mean};
use crate::vm::front::{
    Action, Atom, Block, Clause, Cursor, Definition, Effects, Expression, Place, Statement, StatementKind, TokenKind,
    syntax_error,
};
use crate::vm::{FunctionRole, Machine, Name, Native, Parameter, Passing, Value};

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub machine: &'a mut Machine,
    /// What an operator may do: nothing, if the program can have no overloads.
    pub operators: Effects,
    /// How many operands have been held.
    pub held: u32,
    /// The functions, branches and `for` loops around the current statement.
    scopes: usize,
}

impl<'a> Parser<'a> {
    pub fn new(machine: &'a mut Machine, text: &'a str, file: FileId, operators: Effects) -> Self {
        Self { cursor: Cursor::new(&LEXICON, text, file), machine, operators, held: 0, scopes: 0 }
    }

    pub fn program(mut self, unit: Unit) -> SourceResult<Block> {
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

    fn statements(&mut self) -> SourceResult<Block> {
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
        let hint = match first {
            "return" => Some(tr!("write `{code}`", code = "return (value)")),
            "def" | "func" | "fun" => Some(tr!("write `{code}`", code = "function")),
            "print" if self.cursor.previous_span() == start => Some(tr!("write `{code}`", code = "print(...)")),
            _ => self.foreign_hint().or_else(|| did_you_mean(first, LEXICON.keywords.iter().copied())),
        };
        self.cursor.expected(&tr!("the end of the line")).hint(hint)
    }

    /// A hint if the current token starts something that other languages have.
    pub fn foreign_hint(&self) -> Option<String> {
        let write = |code: &str| Some(tr!("write `{code}`", code = code));
        match (self.cursor.previous_word(), self.cursor.word()) {
            ("&", "&") | (_, "&") => write("and"),
            (_, "|") => write("or"),
            (_, "!") => write("not"),
            (_, "^") => write("**"),
            ("%" | "//" | "**", "=") => Some(tr!(
                "there is no `{operator}=`: write `x = x {operator} value`",
                operator = self.cursor.previous_word()
            )),
            (_, "//") => Some(tr!("a comment starts with `{marker}`", marker = "#")),
            (_, word) if self.cursor.kind() == TokenKind::MalformedNumber && word.contains(['e', 'E']) => {
                write("2 EE 3")
            }
            _ => None,
        }
    }

    fn statement(&mut self) -> SourceResult<Statement> {
        match self.cursor.word() {
            "if" => self.choice(),
            "while" => self.repetition(),
            "for" | "foreach" => self.iteration(),
            "function" | "method" => self.function(),
            "try" => self.attempt(),
            "atomic" => {
                let start = self.cursor.advance();
                self.cursor.descend(start)?;
                let body = self.statements()?;
                self.end(start).map(|()| Statement::new(start, StatementKind::Atomic(body)))
            }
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
                    return Err(error.hint(tr!("write `{code}`", code = "return ([a, b])")));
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
            _ => StatementKind::Expression(self.expression()?),
        };
        Ok(Statement::new(self.cursor.span_from(start), kind))
    }

    /// A statement that raises a SyntaxError when it is reached.
    fn failing(&mut self, start: Span, message: String) -> StatementKind {
        let (span, nothing) = (self.cursor.span_from(start), Expression::constant(Value::NOTHING, start));
        StatementKind::Expression(nothing.then(span, intrinsics::failure(self.machine, "SyntaxError", &message, span)))
    }

    /// Takes the `(` that a keyword needs. `usage` shows how the statement is written.
    fn open(&mut self, usage: &str) -> SourceResult<Span> {
        self.cursor.expect("(").map_err(|error| error.hint(tr!("write `{code}`", code = usage)))
    }

    /// Takes items with commas between them, up to the `)` that closes `opening`.
    fn listed<T>(&mut self, opening: Span, item: impl FnMut(&mut Self) -> SourceResult<T>) -> SourceResult<Vec<T>> {
        // These brackets belong to the block's own level of nesting.
        let items = self.separated(")", item)?;
        self.cursor.expect_closing(")", opening).map_err(|error| error.hint(self.foreign_hint())).map(|_| items)
    }

    fn operands(&mut self, usage: &str) -> SourceResult<Vec<Expression>> {
        let opening = self.open(usage)?;
        self.listed(opening, Self::expression)
    }

    fn name(&mut self) -> SourceResult<Name> {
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
        self.cursor.expect_closing(")", opening).map_err(|error| error.hint(self.foreign_hint()))?;
        Ok((self.cursor.span_from(start), condition))
    }

    fn choice(&mut self) -> SourceResult<Statement> {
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

    fn repetition(&mut self) -> SourceResult<Statement> {
        let (start, (span, condition)) = (self.cursor.span(), self.header()?);
        self.cursor.descend(start)?;
        let body = self.body()?;
        self.end(start).map(|()| Statement::new(span, StatementKind::While { condition, body, step: None }))
    }

    fn iteration(&mut self) -> SourceResult<Statement> {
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
        self.cursor.expect(",").map_err(|error| error.hint(tr!("write `{code}`", code = usage)))?;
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

    fn function(&mut self) -> SourceResult<Statement> {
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

    fn attempt(&mut self) -> SourceResult<Statement> {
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
