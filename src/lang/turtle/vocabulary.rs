//! Turtle's words: what each one is to the lexer, and what the editor says of it.

use super::tree::{Function, Motion};
use crate::i18n::Message;
use crate::runtime::{Role, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    Motion(Motion),
    Position,
    Up,
    Down,
    Color,
    Home,
    Print,
    Set,
    Repeat,
    Proc,
    Call,
    Function(Function),
    Random,
    /// An index into [`COLORS`].
    ColorName(u8),
}

pub const COLORS: [(&str, [f64; 3]); 9] = [
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("black", [0.0, 0.0, 0.0]),
    ("gray", [0.5, 0.5, 0.5]),
    ("white", [1.0, 1.0, 1.0]),
];

pub const PREDEFINED: [(&str, f64); 3] =
    [("PI", std::f64::consts::PI), ("SQRT2", std::f64::consts::SQRT_2), ("SQRT3", 1.732_050_807_568_877_2)];

pub fn keyword(word: &str) -> Option<Keyword> {
    Some(match word {
        "forward" | "fw" => Keyword::Motion(Motion::Forward),
        "backward" | "bw" => Keyword::Motion(Motion::Backward),
        "right" | "rt" => Keyword::Motion(Motion::Right),
        "left" | "lt" => Keyword::Motion(Motion::Left),
        "heading" | "hd" => Keyword::Motion(Motion::Heading),
        "position" | "pos" => Keyword::Position,
        "up" => Keyword::Up,
        "down" => Keyword::Down,
        "color" => Keyword::Color,
        "home" => Keyword::Home,
        "print" => Keyword::Print,
        "set" => Keyword::Set,
        "repeat" => Keyword::Repeat,
        "proc" => Keyword::Proc,
        "call" => Keyword::Call,
        "sin" => Keyword::Function(Function::Sin),
        "cos" => Keyword::Function(Function::Cos),
        "tan" => Keyword::Function(Function::Tan),
        "sqrt" => Keyword::Function(Function::Sqrt),
        "random" => Keyword::Random,
        _ => Keyword::ColorName(COLORS.iter().position(|(name, _)| *name == word)? as u8),
    })
}

impl Keyword {
    pub fn role(self) -> Role {
        match self {
            Self::Set | Self::Repeat | Self::Proc | Self::Call => Role::Keyword,
            Self::ColorName(_) => Role::Constant,
            _ => Role::BuiltIn,
        }
    }

    pub fn starts_command(self) -> bool {
        !matches!(self, Self::Function(_) | Self::Random | Self::ColorName(_))
    }
}

/// Each word with an example of its use.
const WORDS: &[(&str, &str, Message)] = &[
    ("forward", "forward 100", msg!("Moves ahead by this distance.")),
    ("fw", "fw 100", msg!("Moves ahead by this distance.")),
    ("backward", "backward 100", msg!("Moves back by this distance, without turning round.")),
    ("bw", "bw 100", msg!("Moves back by this distance, without turning round.")),
    ("right", "right 90", msg!("Turns clockwise by this many degrees.")),
    ("rt", "rt 90", msg!("Turns clockwise by this many degrees.")),
    ("left", "left 90", msg!("Turns anticlockwise by this many degrees.")),
    ("lt", "lt 90", msg!("Turns anticlockwise by this many degrees.")),
    ("heading", "heading 90", msg!("Faces this direction: 0 is up, and 90 is to the right.")),
    ("hd", "hd 90", msg!("Faces this direction: 0 is up, and 90 is to the right.")),
    ("position", "position 100, 50", msg!("Goes to the point x, y. x grows to the right, and y downwards.")),
    ("pos", "pos 100, 50", msg!("Goes to the point x, y. x grows to the right, and y downwards.")),
    ("up", "up", msg!("Lifts the pen: the turtle moves without drawing.")),
    ("down", "down", msg!("Lowers the pen: the turtle draws as it moves.")),
    (
        "color",
        "color 1, 0.5, 0",
        msg!("Sets the pen's red, green and blue, each from 0 to 1, or takes a colour's name."),
    ),
    ("home", "home", msg!("Goes back to the start, facing up, with a black pen lowered. The drawing stays.")),
    ("print", "print 6 * 7", msg!("Writes a value in the console.")),
    ("set", "set SIZE 100", msg!("Gives a value to a variable.")),
    ("repeat", "repeat 4 { fw 100 rt 90 }", msg!("Runs a command or a block this many times. Less than 1 skips it.")),
    ("proc", "proc SIDE { fw 100 rt 90 }", msg!("Names a command or a block, to be run later with `call`.")),
    ("call", "call SIDE", msg!("Runs a procedure.")),
    ("sin", "sin(30)", msg!("The sine of an angle in degrees.")),
    ("cos", "cos(60)", msg!("The cosine of an angle in degrees.")),
    ("tan", "tan(45)", msg!("The tangent of an angle in degrees.")),
    ("sqrt", "sqrt(2)", msg!("The square root of a number.")),
    ("random", "random(0, 100)", msg!("A random number between two bounds.")),
    ("PI", "PI", msg!("3.14159…, a circle's length divided by its diameter.")),
    ("SQRT2", "SQRT2", msg!("1.41421…, the square root of 2.")),
    ("SQRT3", "SQRT3", msg!("1.73205…, the square root of 3.")),
];

pub fn words() -> Vec<Word> {
    let colors = COLORS.iter().map(|&(name, _)| Word { name, usage: name, summary: msg!("A colour, for `color`.") });
    WORDS.iter().map(|&(name, usage, summary)| Word { name, usage, summary }).chain(colors).collect()
}

/// An example of a word in use.
pub fn example(word: &str) -> Option<&'static str> {
    WORDS.iter().find(|(name, ..)| *name == word).map(|&(_, usage, _)| usage)
}

/// The words that start a command.
pub fn commands() -> impl Iterator<Item = &'static str> {
    WORDS.iter().map(|&(name, ..)| name).filter(|name| keyword(name).is_some_and(Keyword::starts_command))
}
