//! Compiles a Tourte program, and every file that it imports, before anything runs.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::built_ins::BUILT_INS;
use super::parser::{Import, Parser};
use crate::runtime::{Host, Search, Unit};
use crate::source::{Diagnostic, FileId, Source, SourceResult, Span};
use crate::vm::front::{Definition, generate};
use crate::vm::{Compiler, Context, FunctionId, FunctionRole, Machine, Name, Value, turtle};

#[derive(Default)]
pub struct TourteCompiler {
    compiled: FxHashSet<FileId>,
    /// What the program and the console entries after it assign at their top level. They count as one file.
    assigned: FxHashSet<Name>,
}

/// The hidden global that holds a file's top level until it starts to run.
pub fn pending_file(machine: &mut Machine, file: FileId) -> Name {
    machine.hidden_name(&format!("{file:?}"))
}

/// The source that `import "name"` means, or `None` for the turtle.
pub fn find_import(host: &mut dyn Host, name: &str, span: Span) -> SourceResult<Option<Arc<Source>>> {
    let found = match host.import(span.file, &format!("{name}.tourte"), Search::BesideImporter) {
        Err(first) if first.is_not_found() => host
            .import(span.file, name, Search::BesideImporter)
            .map_err(|second| if second.is_not_found() && !name.ends_with(".tourte") { first } else { second }),
        found => found,
    };
    match found {
        Err(error) if error.is_not_found() && name == turtle::NAME => Ok(None),
        found => found.map(Some).map_err(|error| Diagnostic::error("ImportError", span, error.to_string())),
    }
}

fn compile_file(
    context: &mut Context,
    source: &Source,
    unit: Unit,
    assigned: &mut FxHashSet<Name>,
    imports: &mut Vec<Import>,
) -> SourceResult<FunctionId> {
    let body = Parser::new(context, source, unit, assigned, imports).program()?;
    Ok(generate(context, &Definition::new(&source.name, FunctionRole::File, body, source.span(0..0))))
}

impl Compiler for TourteCompiler {
    fn prepare(&mut self, machine: &mut Machine, _host: &mut dyn Host) {
        machine.predefine_built_ins(&BUILT_INS);
    }

    fn compile(&mut self, context: &mut Context, source: &Arc<Source>, unit: Unit) -> SourceResult<FunctionId> {
        let (mut assigned, mut imports) = (self.assigned.clone(), Vec::new());
        let main = compile_file(context, source, unit, &mut assigned, &mut imports)?;
        let mut met = FxHashSet::from_iter([source.id]);
        let mut next = 0;
        while let Some(imported) = imports.get(next).cloned() {
            next += 1;
            if !self.compiled.contains(&imported.id) && met.insert(imported.id) {
                let function =
                    compile_file(context, &imported, Unit::Program, &mut FxHashSet::default(), &mut imports)?;
                let pending = pending_file(context, imported.id);
                context.set(pending, Value::from(function));
            }
        }
        self.compiled.extend(met);
        self.assigned = assigned;
        Ok(main)
    }
}
