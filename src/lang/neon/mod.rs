//! Neon, by Bobb56: dynamic scope, containers, exceptions, and processes that take turns.

mod assignment;
mod blocks;
mod built_ins;
mod compiler;
mod containers;
mod exceptions;
mod expression;
mod guarding;
mod hints;
mod intrinsics;
mod operators;
mod parser;
mod rules;
mod vocabulary;

use self::vocabulary::LEXICON;
use crate::runtime::outline::Outline;
use crate::runtime::{Blocks, Highlight, Language, Run, Syntax, Word};
use crate::vm::Interpreter;
use crate::vm::front::{Asking, Numbers, Outliner};

pub struct Neon;

/// The release of the original interpreter whose language this is.
const VERSION: &str = "3.7";

static SYNTAX: Syntax = Syntax {
    id: "neon",
    name: "Neon",
    extension: "ne",
    line_comment: "#",
    slider_example: "size = 50 # 0..100",
    blocks: Blocks::Words {
        openers: &["then", "do", "else", "try", "atomic", "{"],
        closers: &["end", "elif", "else", "except", "}"],
    },
    indent: "    ",
    prompts: [">> ", ".. "],
    vocabulary: vocabulary::words,
};

static OUTLINER: Outliner =
    Outliner { syntax: &SYNTAX, lexicon: &LEXICON, numbers: Numbers::Real, asking: Asking::Import("import") };

impl Language for Neon {
    fn syntax(&self) -> &'static Syntax {
        &SYNTAX
    }

    fn highlight(&self, text: &str) -> Vec<Highlight> {
        LEXICON.highlight(text)
    }

    fn is_complete(&self, entry: &str) -> bool {
        let depth_change = |word| match word {
            "if" | "while" | "for" | "foreach" | "function" | "method" | "try" | "atomic" => 1,
            "end" | "}" => -1,
            _ => 0,
        };
        let open_blocks: i64 = LEXICON.tokens(entry).map(|token| depth_change(&entry[token.range()])).sum();
        open_blocks <= 0 && !LEXICON.is_left_open(entry)
    }

    fn outline<'a>(&self, text: &'a str, tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        Some(OUTLINER.outline(text, tokens))
    }

    fn words(&self, text: &str, tokens: &[Highlight]) -> Vec<Word> {
        OUTLINER.words(text, tokens)
    }

    fn start(&self) -> Box<dyn Run> {
        Interpreter::start(&rules::NeonRules, compiler::NeonCompiler::default())
    }
}
