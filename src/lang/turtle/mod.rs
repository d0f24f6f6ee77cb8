//! Turtle: numbers, a pen, and procedures, compiled to a machine of its own.

mod calculation;
mod compiler;
mod expression;
mod faults;
mod hints;
mod history;
mod interpreter;
mod lexer;
mod machine;
mod moment;
mod outline;
mod parser;
mod program;
#[cfg(test)]
mod tests;
mod tree;
mod vocabulary;

use self::lexer::Kind;
use crate::runtime::outline::Outline;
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
