//! minilang, by Pierre Quentel: four keywords, indented blocks, and one kind of table.

mod expression;
mod hints;
mod parser;
mod rules;
mod tables;
mod vocabulary;

use std::sync::Arc;

use self::vocabulary::LEXICON;
use super::fault_kinds::USUAL_KINDS;
use crate::runtime::outline::Outline;
use crate::runtime::{Blocks, Highlight, Host, Language, Run, Syntax, Unit, Word};
use crate::source::{Diagnostic, Source, SourceResult};
use crate::vm::front::{Asking, Definition, Numbers, Outliner, generate};
use crate::vm::{Compiler, Context, Fault, FunctionId, FunctionRole, Interpreter, Machine};

pub struct Minilang;

/// The keywords that a block follows.
const HEADERS: &[&str] = &["if", "loop", "def"];

static SYNTAX: Syntax = Syntax {
    id: "minilang",
    name: "minilang",
    extension: "mini",
    line_comment: "#",
    slider_example: "size = 50 # 0..100",
    blocks: Blocks::Indented(HEADERS),
    indent: "    ",
    prompts: [">>> ", "... "],
    vocabulary: vocabulary::words,
};

static OUTLINER: Outliner =
    Outliner { syntax: &SYNTAX, lexicon: &LEXICON, numbers: Numbers::Exact, asking: Asking::Table };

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

    fn outline<'a>(&self, text: &'a str, tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        Some(OUTLINER.outline(text, tokens))
    }

    fn words(&self, text: &str, tokens: &[Highlight]) -> Vec<Word> {
        OUTLINER.words(text, tokens)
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
        let (body, globals) = parser::Parser::new(context, source, unit).program().inspect_err(|_| {
            // The canvas must not come and go while a line is being typed.
            if unit == Unit::Program && OUTLINER.asks_for_turtle(&source.text, &LEXICON.highlight(&source.text)) {
                context.open_canvas();
            }
        })?;
        let no_room = |fault: Box<Fault>| Diagnostic::error(USUAL_KINDS.memory, source.span(0..0), fault.message);
        tables::offer_turtle(context, &globals).map_err(no_room)?;
        Ok(generate(context, &Definition::new(&source.name, FunctionRole::File, body, source.span(0..0))))
    }
}
