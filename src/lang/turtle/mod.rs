//! Turtle: numbers, a pen, and procedures, compiled to a machine of its own.

mod calculation;
mod compiler;
mod expression;
mod faults;
mod hints;
mod interpreter;
mod lexer;
mod machine;
mod moment;
pub mod outline;
mod parser;
mod program;
mod recording;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

pub use moment::{Level, Moment};
pub use recording::Recording;

use self::lexer::Kind;
use crate::runtime::{Blocks, Highlight, Language, Run, Syntax};

pub struct Turtle;

static SYNTAX: Syntax = Syntax {
    id: "turtle",
    name: "Turtle",
    extension: "turtle",
    line_comment: "#",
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
        let depth_change = |token: lexer::Token| match token.kind {
            Kind::OpenBrace | Kind::OpenParen => 1,
            Kind::CloseBrace | Kind::CloseParen => -1,
            _ => 0,
        };
        lexer::tokens(entry).map(depth_change).sum::<i64>() <= 0
    }

    fn start(&self) -> Box<dyn Run> {
        Box::new(interpreter::Interpreter::default())
    }
}
