//! A parsed Turtle program. The terms of all its expressions share one list, which keeps a huge text small.

use std::ops::Range;

use crate::drawing::Align;
use crate::source::Span;

#[derive(Debug)]
pub struct Tree<'text> {
    pub text: &'text str,
    pub commands: Vec<Command<'text>>,
    pub terms: Vec<(Term, Span)>,
}

impl<'text> Tree<'text> {
    /// In postfix order, so that a long chain needs no recursion. They leave one value for each argument.
    pub fn arguments(&self, command: &Command<'_>) -> &[(Term, Span)] {
        &self.terms[command.arguments.start as usize..command.arguments.end as usize]
    }

    pub fn name(&self, name: Name) -> &'text str {
        &self.text[name.start as usize..name.end as usize]
    }
}

#[derive(Debug)]
pub struct Command<'text> {
    pub action: Action<'text>,
    /// Among [`Tree::terms`].
    pub arguments: Range<u32>,
    pub body: Box<[Command<'text>]>,
    /// Without the body.
    pub span: Span,
    /// Where the body ends.
    pub end: u32,
}

#[derive(Debug)]
pub enum Action<'text> {
    Motion(Motion),
    Pen(PenCommand),
    /// Each item is a text, or `None` for the next argument.
    Say(Output, Box<[Option<String>]>),
    Set(&'text str),
    Local(&'text str),
    Block,
    /// Its body is an `If` for each condition, then perhaps an `Else`.
    Choice,
    If,
    Else,
    Repeat,
    While,
    /// Its arguments are the first value, the last and the step.
    For(&'text str),
    Break,
    Proc(&'text str, Box<[&'text str]>),
    /// Its last term is the call.
    Call,
    /// With no argument, it is a `stop` in a procedure.
    Return,
    /// A `stop` outside every procedure.
    Finish,
    /// With three channels, or no argument.
    Fill,
    Branch,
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

/// The other commands that the turtle carries out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PenCommand {
    Position,
    Up,
    Down,
    Color,
    Home,
    Width,
    Opacity,
    Background,
    Arc,
    Circle,
    Dot,
    TextSize,
    TextAngle,
    TextAlign(Align),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Output {
    Print,
    Write,
}

/// The bytes of a name in the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Variable(Name),
    Reading(Reading),
    Unary(Function),
    Binary(Operator),
    /// Turns three values into red, green and blue.
    Hsv,
    Call {
        name: Name,
        arguments: u32,
    },
    /// Follows the left side of `and` (false) or `or` (true): a value of this truth skips the right side.
    SkipIf(bool),
    /// Follows the right side of `and` or `or`.
    Truth,
}

impl Term {
    /// How many values it leaves, less those that it takes.
    pub fn balance(self) -> i64 {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Reading(_) => 1,
            Self::Unary(_) | Self::Hsv | Self::Truth => 0,
            Self::Binary(_) | Self::SkipIf(_) => -1,
            Self::Call { arguments, .. } => 1 - i64::from(arguments),
        }
    }
}

/// What a program can ask of its turtle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    X,
    Y,
    Direction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Negate,
    Not,
    Sin,
    Cos,
    Tan,
    Sqrt,
    Abs,
    Floor,
    Ceil,
    Round,
    Exp,
    Log,
    Asin,
    Acos,
    Atan,
}

/// A sign between two values, or a function of two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Different,
    Random,
    Min,
    Max,
    Noise,
    Towards,
    Distance,
}
