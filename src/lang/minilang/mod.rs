//! minilang, by Pierre Quentel: four keywords, indented blocks, and one kind of table.

mod expression;
mod parser;
mod rules;
mod tables;
mod vocabulary;

use std::sync::Arc;

use self::vocabulary::LEXICON;
use crate::runtime::{Blocks, Highlight, Host, Language, Run, Syntax, Unit};
use crate::source::{Source, SourceResult};
use crate::vm::front::{Definition, generate};
use crate::vm::{Compiler, Context, FunctionId, FunctionRole, Interpreter, Machine};

pub struct Minilang;

/// The keywords that a block follows.
const HEADERS: &[&str] = &["if", "loop", "def"];

static SYNTAX: Syntax = Syntax {
    id: "minilang",
    name: "minilang",
    extension: "mini",
    line_comment: "#",
    blocks: Blocks::Indented(HEADERS),
    indent: "    ",
    prompts: [">>> ", "... "],
    vocabulary: vocabulary::words,
};

impl Language for Minilang {
    fn syntax(&self) -> &'static Syntax {
        &SYNTAX
    }

    fn highlight(&self, text: &str) -> Vec<Highlight> {
        LEXICON.highlight(text)
    }

    /// An entry with a block in it ends with a blank line.
    fn is_complete(&self, entry: &str) -> bool {
        let mut previous = "\n";
        let has_block = LEXICON
            .tokens(entry)
            .map(|token| &entry[token.range()])
            .any(|word| std::mem::replace(&mut previous, word) == "\n" && HEADERS.contains(&word));
        let ends_blank = entry.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty());
        !LEXICON.is_left_open(entry) && (!has_block || ends_blank)
    }

    fn start(&self) -> Box<dyn Run> {
        Interpreter::start(&rules::MinilangRules, Self)
    }
}

impl Compiler for Minilang {
    fn prepare(&mut self, machine: &mut Machine, _host: &mut dyn Host) {
        machine.predefine_built_ins([&vocabulary::PRINT]);
    }

    fn compile(&mut self, context: &mut Context, source: &Arc<Source>, unit: Unit) -> SourceResult<FunctionId> {
        let body = parser::Parser::new(context, source, unit).program()?;
        Ok(generate(context, &Definition::new(&source.name, FunctionRole::File, body, source.span(0..0))))
    }
}
