//! Turtle: numbers, a pen, and procedures, compiled to a machine of its own.

mod compiler;
mod hints;
mod interpreter;
mod machine;
mod outline;
mod program;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;

use self::syntax::lexer;
use crate::runtime::outline::Outline;
use crate::runtime::{Blocks, Highlight, Language, Run, Syntax};

pub struct Turtle;

static SYNTAX: Syntax = Syntax {
    id: "turtle",
    name: "Turtle",
    extension: "turtle",
    line_comment: "#",
    slider_example: "set SIZE 50 # 0..100",
    blocks: Blocks::Braces,
    indent: "  ",
    prompts: ["> ", ". "],
    vocabulary: vocabulary::words,
};

impl Language for Turtle {
    fn syntax(&self) -> &'static Syntax {
        &SYNTAX
    }

    fn highlight(&self, text: &str) -> Vec<Highlight> {
        lexer::highlight(text)
    }

    fn is_complete(&self, entry: &str) -> bool {
        lexer::tokens(entry).map(|token| token.kind.depth_change()).sum::<i64>() <= 0
    }

    fn outline<'a>(&self, text: &'a str, tokens: &'a [Highlight]) -> Option<Box<dyn Outline + 'a>> {
        Some(Box::new(outline::TurtleOutline { text, tokens }))
    }

    fn only_draws(&self) -> bool {
        true
    }

    fn has_course_dialect(&self) -> bool {
        true
    }

    fn start(&self) -> Box<dyn Run> {
        Box::new(interpreter::Interpreter::default())
    }
}
