//! C--, from the EpitechGlados project: C's statements and static types, with strings as values.
//!
//! The preprocessor makes one list of tokens. The parser checks names and types as it builds the machine's tree.

mod assignment;
mod built_ins;
mod compiler;
mod defines;
mod expression;
mod functions;
mod hints;
mod literals;
mod operand;
mod parser;
mod preprocessor;
mod rules;
mod scopes;
#[cfg(test)]
mod tests;
mod types;
mod vocabulary;

use crate::runtime::outline::Outline;
use crate::runtime::{Blocks, Highlight, Language, Run, Syntax, Word};
use crate::vm::Interpreter;
use crate::vm::front::{Asking, Numbers, Outliner};

pub struct Cmm;

static SYNTAX: Syntax = Syntax {
    id: "cmm",
    name: "C--",
    extension: "cmm",
    line_comment: "//",
    slider_example: "int size = 50; // 0..100",
    blocks: Blocks::Braces,
    indent: "    ",
    prompts: [">>> ", "... "],
    vocabulary: vocabulary::words,
};

static OUTLINER: Outliner = Outliner {
    syntax: &SYNTAX,
    lexicon: &vocabulary::LEXICON,
    numbers: Numbers::Single,
    asking: Asking::Import("#include"),
};

impl Language for Cmm {
    fn syntax(&self) -> &'static Syntax {
        &SYNTAX
    }

    fn highlight(&self, text: &str) -> Vec<Highlight> {
        vocabulary::LEXICON.highlight(text)
    }

    fn is_complete(&self, entry: &str) -> bool {
        !vocabulary::LEXICON.is_left_open(entry) && !vocabulary::awaits_its_block(entry)
    }

    fn outline<'a>(&self, text: &'a str, tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        Some(OUTLINER.outline(text, tokens))
    }

    fn words(&self, text: &str, tokens: &[Highlight]) -> Vec<Word> {
        OUTLINER.words(text, tokens)
    }

    fn start(&self) -> Box<dyn Run> {
        Interpreter::start(&rules::CmmRules, compiler::CmmCompiler::default())
    }
}
