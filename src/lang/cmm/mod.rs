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

use crate::runtime::{Blocks, Highlight, Language, Run, Syntax};
use crate::vm::Interpreter;

pub struct Cmm;

static SYNTAX: Syntax = Syntax {
    id: "cmm",
    name: "C--",
    extension: "cmm",
    line_comment: "//",
    blocks: Blocks::Braces,
    indent: "    ",
    prompts: [">>> ", "... "],
    vocabulary: vocabulary::words,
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

    fn start(&self) -> Box<dyn Run> {
        Interpreter::start(&rules::CmmRules, compiler::CmmCompiler::default())
    }
}
