//! Compiles a program or a console entry, and remembers what it declared for the next.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::functions::Signature;
use super::hints;
use super::parser::Parser;
use super::preprocessor::Preprocessor;
use super::scopes::Scopes;
use crate::runtime::{Host, Unit};
use crate::source::{Source, SourceResult};
use crate::vm::{Compiler, Context, FunctionId, Machine};

#[derive(Clone, Default)]
pub struct CmmCompiler {
    pub preprocessor: Preprocessor,
    pub scopes: Scopes,
    pub functions: FxHashMap<Box<str>, Signature>,
}

impl Compiler for CmmCompiler {
    fn prepare(&mut self, _machine: &mut Machine, _host: &mut dyn Host) {}

    fn compile(&mut self, context: &mut Context, source: &Arc<Source>, unit: Unit) -> SourceResult<FunctionId> {
        // An entry that does not compile declares nothing.
        let mut next = self.clone();
        let spliced = next.preprocessor.splice(source, context.host);
        if next.preprocessor.has_turtle {
            context.open_canvas();
        }
        let compiled =
            spliced.and_then(|spliced| Parser::new(context.machine, &mut next, &spliced, unit).program(source));
        let (defines, sources) = (&next.preprocessor.defines, context.host.sources());
        let top_level = compiled.map_err(|fault| {
            hints::on_pasted_characters(hints::without_unsound_fix(fault, defines, sources), sources)
        })?;
        *self = next;
        Ok(top_level)
    }
}
