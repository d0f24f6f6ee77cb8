//! Functions: their headings, their definitions and their calls.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::built_ins::{BUILT_INS, Typed};
use super::hints;
use super::operand::Operand;
use super::parser::Parser;
use super::types::{Type, type_error};
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::front::{Action, Atom, Definition, Expression, Hint, TokenKind, generate, syntax_error};
use crate::vm::{Fault, FunctionRole, Name, Parameter, Passing, turtle};

#[derive(Clone)]
pub struct Signature {
    /// It holds the function, so that a call can be compiled before it.
    global: Name,
    parameters: Rc<[Type]>,
    result: Type,
    span: Span,
}

struct Heading<'a> {
    name: &'a str,
    span: Span,
    parameters: Vec<(Type, &'a str)>,
    result: Type,
}

impl<'a> Parser<'a> {
    /// Reads every heading ahead of time, and goes back to the start.
    pub fn declare_functions(&mut self) -> SourceResult<()> {
        let mut seen = FxHashSet::default();
        while self.cursor.kind() != TokenKind::End {
            if !self.cursor.at("fun") {
                self.cursor.advance();
                continue;
            }
            let Heading { name, span, parameters, result } = self.function_heading()?;
            if !seen.insert(name) {
                return Err(Diagnostic::error(
                    "NameError",
                    span,
                    tr!("the function `{name}` is already defined", name = name),
                ));
            }
            let parameters: Rc<[Type]> = parameters.iter().map(|&(of, _)| of).collect();
            // In the console, a function that keeps its types replaces the old one for its callers too.
            let global = self.machine.hidden_name(&format!("{name} {parameters:?} {result}"));
            self.known.functions.insert(name.into(), Signature { global, parameters, result, span });
        }
        self.cursor.rewind();
        Ok(())
    }

    fn function_heading(&mut self) -> SourceResult<Heading<'a>> {
        self.cursor.advance();
        let (name, span) = self.cursor.expect_name()?;
        let (opening, mut parameters) = (self.cursor.open("(")?, Vec::new());
        let is_empty = self.cursor.at(")") || (self.cursor.word_at(1) == ")" && self.cursor.eat("void"));
        while !is_empty && (parameters.is_empty() || self.cursor.eat(",")) {
            parameters.push((self.variable_type()?, self.cursor.expect_name()?.0));
        }
        self.cursor.close(")", opening)?;
        self.cursor.expect(":").map_err(|fault| self.cursor.advise(fault, hints::result_type(name)))?;
        let is_bracketed = self.cursor.eat("(");
        let result = Type::named(self.cursor.word()).ok_or_else(|| self.expected_type())?;
        self.cursor.advance();
        if is_bracketed {
            self.cursor.expect(")")?;
        }
        Ok(Heading { name, span, parameters, result })
    }

    #[inline(never)]
    pub fn function(&mut self) -> SourceResult<()> {
        if !self.known.scopes.is_at_top() {
            return Err(syntax_error(self.cursor.span(), tr!("a function cannot be defined inside a block"))
                .hint(tr!("a `}}` may be missing above")));
        }
        let Heading { name, span, parameters, result } = self.function_heading()?;
        let outer_locals = std::mem::take(&mut self.locals);
        self.known.scopes.enter();
        let declare = |(of, text)| {
            let name = self.known.scopes.declare(text, self.machine.fresh_name(text), of).name;
            Parameter { name, passing: Passing::Required }
        };
        let parameters = parameters.into_iter().map(declare).collect();
        self.result = Some(result);
        let body = self.block()?;
        self.result = None;
        self.known.scopes.leave();

        let result = result.starting_value(&mut self.machine.heap);
        let mut definition =
            Definition { parameters, result, ..Definition::new(name, FunctionRole::Ordinary, body, span) };
        definition.variables.locals = std::mem::replace(&mut self.locals, outer_locals);
        self.compiled.push((self.known.functions[name].global, generate(self.machine, &definition)));
        Ok(())
    }

    pub fn call_of_main(&mut self) -> Option<Operand> {
        let Signature { global, parameters, result, span } = self.known.functions.get("main")?;
        let start = |of: &Type| Expression::constant(of.starting_value(&mut self.machine.heap), *span);
        let call = Action::call(parameters.iter().map(start).collect());
        Some(Operand::computed(Expression::variable(*global, *span).then(*span, call), *result, *span))
    }

    /// A name and its arguments.
    pub fn call(&mut self) -> SourceResult<Operand> {
        let (name, start) = (self.cursor.word(), self.cursor.advance());
        let (opening, mut arguments) = (self.cursor.open("(")?, Vec::new());
        let is_empty = self.cursor.at(")");
        while !is_empty && (arguments.is_empty() || self.cursor.eat(",")) {
            arguments.push(self.expression()?);
        }
        let span = start.to(self.close(")", opening)?);
        self.checked_call(name, start, arguments, span)
    }

    #[inline(never)]
    fn checked_call(
        &mut self,
        name: &str,
        name_span: Span,
        arguments: Vec<Operand>,
        span: Span,
    ) -> SourceResult<Operand> {
        let given: Vec<Type> = arguments.iter().map(|argument| argument.of).collect();
        let own = self.known.functions.get(name);
        let (parameters, result, native) = match (own, self.find_built_in(name, &given, span)?) {
            (Some(own), _) => (own.parameters.to_vec(), own.result, None),
            (None, Some(Typed { parameters, result, native, usage })) => (parameters, result, Some((native, usage))),
            (None, None) => return Err(self.unknown_function(name, name_span)),
        };
        if parameters.len() != arguments.len() {
            let message = Fault::argument_count(name, parameters.len(), parameters.len(), arguments.len()).message;
            return Err(type_error(span, message).hint(native.map(|(_, usage)| tr!("write `{code}`", code = usage))));
        }
        let converted =
            arguments.into_iter().zip(parameters).map(|(argument, of)| argument.into_type(of, self.machine));
        let arguments = converted.collect::<SourceResult<Vec<_>>>()?;
        let call = match native {
            Some((native, _)) => Expression::new(Atom::Intrinsic(native, arguments), span),
            None => Expression::variable(self.known.functions[name].global, span).then(span, Action::call(arguments)),
        };
        self.calls += usize::from(native.is_none());
        Ok(Operand::computed(call, result, span))
    }

    /// The built-in or the turtle's function that a call means, unless the program has its own of that name.
    fn find_built_in(&self, name: &str, given: &[Type], span: Span) -> SourceResult<Option<Typed>> {
        if self.known.functions.contains_key(name) {
            return Ok(None);
        }
        match turtle::find(name).filter(|_| self.known.preprocessor.has_turtle) {
            Some(function) => Typed::of_turtle(function, given, span).map(Some),
            None => Ok(BUILT_INS.iter().find(|known| known.word.name == name).map(|known| known.typed(given))),
        }
    }

    /// Those of every function that can be called.
    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        let turtle = turtle::FUNCTIONS.iter().filter(|_| self.known.preprocessor.has_turtle);
        let built_in = BUILT_INS.iter().map(|known| known.word.name).chain(turtle.map(|known| known.native.name));
        self.known.functions.keys().map(|name| &**name).chain(built_in.map(|name| -> &str { name }))
    }

    #[cold]
    fn unknown_function(&self, name: &str, span: Span) -> Box<Diagnostic> {
        let hint = hints::on_foreign_name(name)
            .or_else(|| Hint::closest(name, self.function_names()))
            .or_else(|| Hint::missing_turtle(name, "#include \"turtle\""));
        let fault = Diagnostic::error("NameError", span, tr!("there is no function `{name}`", name = name));
        self.cursor.advise(fault, hint.map(|hint| hint.starting_at(span)))
    }
}
