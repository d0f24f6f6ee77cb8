//! Text to a tree. What is wrong with a text is explained in `hints`.

mod arguments;
mod commands;
mod expression;
pub mod lexer;
mod parser;
pub mod tree;

pub use parser::{Parser, parse};
