//! Tourte, by Enzo Ambroise: Python's values, with braces and semicolons.

mod built_ins;
mod compiler;
mod expression;
mod hints;
mod parser;
mod powers;
mod rules;
mod vocabulary;

use crate::runtime::outline::Outline;
use crate::runtime::{Blocks, Highlight, Language, Run, Syntax, Word};
use crate::vm::Interpreter;
use crate::vm::front::{Asking, Numbers, Outliner};

pub struct Tourte;

static SYNTAX: Syntax = Syntax {
    id: "tourte",
    name: "Tourte",
    extension: "tourte",
    line_comment: "#",
    slider_example: "size = 50; # 0..100",
    blocks: Blocks::Braces,
    indent: "    ",
    prompts: [">>> ", "... "],
    vocabulary: vocabulary::words,
};

static OUTLINER: Outliner = Outliner {
    syntax: &SYNTAX,
    lexicon: &vocabulary::LEXICON,
    numbers: Numbers::Exact,
    asking: Asking::Import("import"),
};

impl Language for Tourte {
    fn syntax(&self) -> &'static Syntax {
        &SYNTAX
    }

    fn highlight(&self, text: &str) -> Vec<Highlight> {
        vocabulary::LEXICON.highlight(text)
    }

    fn is_complete(&self, entry: &str) -> bool {
        let bars = vocabulary::LEXICON.tokens(entry).filter(|token| &entry[token.range()] == "||").count();
        !vocabulary::LEXICON.is_left_open(entry) && bars.is_multiple_of(2)
    }

    fn outline<'a>(&self, text: &'a str, tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        Some(OUTLINER.outline(text, tokens))
    }

    fn words(&self, text: &str, tokens: &[Highlight]) -> Vec<Word> {
        OUTLINER.words(text, tokens)
    }

    fn start(&self) -> Box<dyn Run> {
        Interpreter::start(&rules::TourteRules, compiler::TourteCompiler::default())
    }
}
