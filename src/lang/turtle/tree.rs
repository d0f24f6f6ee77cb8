//! A parsed Turtle program. Blocks leave no trace in it: they only group.

use crate::source::Span;

#[derive(Debug)]
pub struct Command<'text> {
    pub action: Action<'text>,
    /// The command without its body, if it has one.
    pub span: Span,
}

#[derive(Debug)]
pub enum Action<'text> {
    Motion(Motion, Expression<'text>),
    Position([Expression<'text>; 2]),
    Up,
    Down,
    Color([Expression<'text>; 3]),
    Home,
    Print(Expression<'text>),
    Set(&'text str, Expression<'text>),
    Repeat(Expression<'text>, Vec<Command<'text>>),
    Proc(&'text str, Vec<Command<'text>>),
    Call(&'text str),
}

/// The commands that take one number and move or turn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Forward,
    Backward,
    Right,
    Left,
    Heading,
}

/// Terms in postfix order, so that a long chain needs no recursion to compile or to drop.
pub type Expression<'text> = Vec<(Term<'text>, Span)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term<'text> {
    Number(f64),
    Variable(&'text str),
    Unary(Function),
    Binary(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Negate,
    Sin,
    Cos,
    Tan,
    Sqrt,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Random,
}
