//! Compiles Neon: a program or a console entry, and then, as it runs, its imports and the strings that it evaluates.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::exceptions::{incorrect_type, needs};
use super::parser::Parser;
use super::vocabulary::{ESCAPES, LEXICON};
use super::{VERSION, built_ins, exceptions, guarding, hints};
use crate::files::FileError;
use crate::runtime::{Host, Search, Unit};
use crate::source::{FileId, Source, SourceResult, Span};
use crate::vm::front::{
    Action, Atom, Cursor, Definition, Effects, Expression, Statement, StatementKind, TokenKind, generate, unescape,
};
use crate::vm::{
    Answer, Compiler, Context, Fallible, Fault, FunctionId, FunctionRole, Machine, Operator, Parameter, Passing, Value,
    sequences, turtle,
};

/// The predefined variables that hold a string.
const STRINGS: [(&str, &str); 18] = [
    ("__name__", "__main__"),
    ("__version__", VERSION),
    ("__platform__", std::env::consts::OS),
    ("Red", "red"),
    ("Green", "green"),
    ("Blue", "blue"),
    ("Purple", "purple"),
    ("Orange", "orange"),
    ("Grey", "grey"),
    ("Default", "white"),
    ("String", "String"),
    ("List", "List"),
    ("Bool", "Bool"),
    ("Function", "Function"),
    ("Method", "Method"),
    ("Exception", "Exception"),
    ("Promise", "Promise"),
    ("BuiltInFunction", "Built-in function"),
];

#[derive(Default)]
pub struct NeonCompiler {
    has_compiled: bool,
    /// A program whose operands are not guarded against overloads, and the numbers of its functions.
    unguarded: Option<(Arc<Source>, Range<u32>)>,
}

fn compile_file(machine: &mut Machine, source: &Source, unit: Unit, operators: Effects) -> SourceResult<FunctionId> {
    let body = machine.compiling(|machine| {
        let mut parser = Parser::new(machine, &source.text, source.id);
        parser.operators = operators;
        parser.program(unit)
    })?;
    Ok(generate(machine, &Definition::new(&source.name, FunctionRole::File, body, source.span(0..0))))
}

impl Compiler for NeonCompiler {
    fn prepare(&mut self, machine: &mut Machine, host: &mut dyn Host) {
        machine.predefine_built_ins(built_ins::all().map(|entry| &entry.built_in));
        for name in ["pi", "Pi"] {
            machine.predefine(name, Value::float(std::f64::consts::PI));
        }
        let arguments = host.arguments().iter().map(|argument| machine.heap.new_text(argument)).collect();
        let arguments = machine.heap.new_list(arguments);
        machine.predefine("__args__", arguments);
        for (name, text) in STRINGS {
            let text = machine.heap.intern(text);
            machine.predefine(name, text);
        }
        exceptions::predefine(machine);
    }

    fn compile(&mut self, context: &mut Context, source: &Arc<Source>, unit: Unit) -> SourceResult<FunctionId> {
        announce_imports(context, source);
        // What comes now may bring containers to the functions of the program.
        if let Some((program, functions)) = self.unguarded.take() {
            context.replacing(functions, |machine| compile_file(machine, &program, Unit::Program, Effects::Calls))?;
        }
        let is_whole = !std::mem::replace(&mut self.has_compiled, true) && unit == Unit::Program;
        let operators = if is_whole { guarding::operator_effects(&source.text) } else { Effects::Calls };
        let first = context.function_count();
        let top_level = compile_file(context, source, unit, operators)?;
        if operators == Effects::None {
            self.unguarded = Some((Arc::clone(source), first..context.function_count()));
        }
        Ok(top_level)
    }

    fn banner(&self) -> Option<String> {
        let version = env!("CARGO_PKG_VERSION");
        Some(tr!(
            "Neon {neon} in Plastron {version}. `help()` explains, and `exit()` leaves.",
            neon = VERSION,
            version = version
        ))
    }
}

/// `None` stands for the turtle.
fn find_import(host: &mut dyn Host, importer: FileId, name: &str) -> Result<Option<Arc<Source>>, FileError> {
    let file = format!("{name}.ne");
    let found = match host.import(importer, &file, Search::WorkingFolder) {
        Err(error) if error.is_not_found() => host.import(importer, &file, Search::BesideImporter),
        found => found,
    };
    match found {
        Err(error) if error.is_not_found() && name == turtle::NAME => Ok(None),
        found => found.map(Some),
    }
}

/// Asks the host for every file that is imported by a literal name, for it to watch them or to pack them.
/// One that is missing is no fault yet: the program may write it, or catch the exception.
fn announce_imports(context: &mut Context, first: &Arc<Source>) {
    let (mut unread, mut met) = (vec![Arc::clone(first)], FxHashSet::from_iter([first.id]));
    while let Some(source) = unread.pop() {
        let (mut cursor, mut depth) = (Cursor::new(&LEXICON, &source.text, source.id), None);
        while cursor.kind() != TokenKind::End {
            depth = match (cursor.word(), depth) {
                ("import", _) => Some(0),
                ("(" | "[", Some(depth)) => Some(depth + 1),
                (")" | "]", Some(depth)) => Some(depth - 1).filter(|&depth| depth > 0),
                _ => depth,
            };
            let is_whole_argument = matches!((cursor.word(), cursor.word_at(2)), ("(" | ",", "," | ")"));
            if depth == Some(1) && is_whole_argument && cursor.peek(1).kind == TokenKind::Text {
                match find_import(context.host, source.id, &unescape(cursor.word_at(1), &ESCAPES)) {
                    Ok(Some(imported)) if met.insert(imported.id) => unread.push(imported),
                    Ok(None) => context.open_canvas(),
                    _ => {}
                }
            }
            cursor.advance();
        }
    }
}

/// Runs a file. It is read each time, and compiled again only if it has changed.
pub fn import(context: &mut Context, operands: &[Value]) -> Answer {
    let name = operands[0].as_text().ok_or_else(|| incorrect_type(needs(context, "String", operands[0])))?;
    let (name, importer) = (sequences::bounded_str(&context.heap, name)?.to_owned(), context.span().file);
    context.charge(5000);
    let source = find_import(context.host, importer, &name)
        .map_err(|error| Fault::new("FileNotFound", error.to_string()).advise(hints::bare_import(&name)))?;
    let Some(source) = source else {
        context.import_turtle();
        return Value::NOTHING.into();
    };
    let compiled = context.hidden_name(&format!("{:?} {name}", source.id));
    if let Some(function) = context.get(compiled) {
        return Ok(context.request(function, &[]));
    }
    context.charge(10 * source.text.len());
    let parsed = context.compiling(|machine| Parser::new(machine, &source.text, source.id).program(Unit::Program));
    let body = parsed.map_err(|error| Fault::importing(*error))?;
    let (span, variable) = (source.span(0..0), context.name("__name__"));
    let body = vec![Statement::new(span, StatementKind::Setting { variable, value: operands[0], body })];
    let function = generate(context, &Definition::new(&source.name, FunctionRole::File, body, span)).into();
    context.set(compiled, function);
    Ok(context.request(function, &[]))
}

fn parse_expression(machine: &mut Machine, text: &str) -> Fallible<Expression> {
    let parsed = machine.compiling(|machine| Parser::new(machine, text, FileId::default()).lone_expression());
    parsed.map_err(|error| {
        let shown = &text[..text.floor_char_boundary(120)];
        Fault::compiling(*error).hint(tr!("the text being evaluated is `{text}`", text = shown))
    })
}

fn statement(kind: StatementKind) -> Statement {
    Statement::new(Span::default(), kind)
}

/// A function that gives the value of an expression.
pub fn evaluator(machine: &mut Machine, text: &str) -> Fallible<FunctionId> {
    machine.snippet(text, |machine| {
        let body = vec![statement(StatementKind::Return(parse_expression(machine, text)?))];
        Ok(generate(machine, &Definition::new("eval", FunctionRole::Snippet, body, Span::default())))
    })
}

/// A function of a start, a stop, a step and a list, which fills the list as `listComp` does, and gives it.
pub fn comprehension(machine: &mut Machine, [variable, condition, item]: [&str; 3]) -> Fallible<FunctionId> {
    machine.snippet(&format!("\0{}\0{}\0{variable}{condition}{item}", variable.len(), condition.len()), |machine| {
        let (condition, item) = (parse_expression(machine, condition)?, parse_expression(machine, item)?);
        let (span, names) = (Span::default(), ["start", "stop", "step", "list"].map(|key| machine.hidden_name(key)));
        let [start, stop, step, list] = names.map(|name| move || Expression::new(Atom::Variable(name), span));
        let keep = vec![statement(StatementKind::Expression(list().then(span, Action::Append(Operator::Add, item))))];
        let turn = vec![statement(StatementKind::If { arms: vec![(span, condition, keep)], otherwise: Vec::new() })];
        let range = Box::new([start(), stop(), step()]);
        let body = [
            StatementKind::Count { variable: machine.name(variable), range, body: turn },
            StatementKind::Return(list()),
        ];
        let mut definition = Definition::new("listComp", FunctionRole::Snippet, body.map(statement).into(), span);
        definition.parameters = names.map(|name| Parameter { name, passing: Passing::Required }).into();
        Ok(generate(machine, &definition))
    })
}
