//! Turtle's words: what each one is to the lexer, and what the editor says of it.

use super::syntax::tree::{Function, Motion, Operator, Output, PenCommand, Reading};
use crate::i18n::Message;
use crate::pen::color;
use crate::runtime::{Role, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    Motion(Motion),
    Pen(PenCommand),
    TextAlign,
    Say(Output),
    Fill,
    Branch,
    Set,
    Local,
    If,
    Else,
    Repeat,
    While,
    For,
    From,
    To,
    Step,
    Break,
    Proc,
    Call,
    Return,
    Stop,
    Not,
    And,
    Or,
    Reading(Reading),
    Function(Function),
    FunctionOfTwo(Operator),
    Hsv,
    ColorName,
    Center,
}

pub const PREDEFINED: [(&str, f64); 3] =
    [("PI", std::f64::consts::PI), ("SQRT2", std::f64::consts::SQRT_2), ("SQRT3", 1.732_050_807_568_877_2)];

pub fn keyword(word: &str) -> Option<Keyword> {
    Some(match word {
        "forward" | "fw" => Keyword::Motion(Motion::Forward),
        "backward" | "bw" => Keyword::Motion(Motion::Backward),
        "right" | "rt" => Keyword::Motion(Motion::Right),
        "left" | "lt" => Keyword::Motion(Motion::Left),
        "heading" | "hd" => Keyword::Motion(Motion::Heading),
        "position" | "pos" => Keyword::Pen(PenCommand::Position),
        "up" => Keyword::Pen(PenCommand::Up),
        "down" => Keyword::Pen(PenCommand::Down),
        "color" => Keyword::Pen(PenCommand::Color),
        "home" => Keyword::Pen(PenCommand::Home),
        "width" => Keyword::Pen(PenCommand::Width),
        "opacity" => Keyword::Pen(PenCommand::Opacity),
        "background" => Keyword::Pen(PenCommand::Background),
        "arc" => Keyword::Pen(PenCommand::Arc),
        "circle" => Keyword::Pen(PenCommand::Circle),
        "dot" => Keyword::Pen(PenCommand::Dot),
        "textsize" => Keyword::Pen(PenCommand::TextSize),
        "textangle" => Keyword::Pen(PenCommand::TextAngle),
        "textalign" => Keyword::TextAlign,
        "print" => Keyword::Say(Output::Print),
        "write" => Keyword::Say(Output::Write),
        "fill" => Keyword::Fill,
        "branch" => Keyword::Branch,
        "set" => Keyword::Set,
        "local" => Keyword::Local,
        "if" => Keyword::If,
        "else" => Keyword::Else,
        "repeat" => Keyword::Repeat,
        "while" => Keyword::While,
        "for" => Keyword::For,
        "from" => Keyword::From,
        "to" => Keyword::To,
        "step" => Keyword::Step,
        "break" => Keyword::Break,
        "proc" => Keyword::Proc,
        "call" => Keyword::Call,
        "return" => Keyword::Return,
        "stop" => Keyword::Stop,
        "not" => Keyword::Not,
        "and" => Keyword::And,
        "or" => Keyword::Or,
        "hsv" => Keyword::Hsv,
        "center" => Keyword::Center,
        "xcor" => Keyword::Reading(Reading::X),
        "ycor" => Keyword::Reading(Reading::Y),
        "direction" => Keyword::Reading(Reading::Direction),
        "sin" => Keyword::Function(Function::Sin),
        "cos" => Keyword::Function(Function::Cos),
        "tan" => Keyword::Function(Function::Tan),
        "sqrt" => Keyword::Function(Function::Sqrt),
        "abs" => Keyword::Function(Function::Abs),
        "floor" => Keyword::Function(Function::Floor),
        "ceil" => Keyword::Function(Function::Ceil),
        "round" => Keyword::Function(Function::Round),
        "exp" => Keyword::Function(Function::Exp),
        "log" => Keyword::Function(Function::Log),
        "asin" => Keyword::Function(Function::Asin),
        "acos" => Keyword::Function(Function::Acos),
        "atan" => Keyword::Function(Function::Atan),
        "random" => Keyword::FunctionOfTwo(Operator::Random),
        "min" => Keyword::FunctionOfTwo(Operator::Min),
        "max" => Keyword::FunctionOfTwo(Operator::Max),
        "noise" => Keyword::FunctionOfTwo(Operator::Noise),
        "towards" => Keyword::FunctionOfTwo(Operator::Towards),
        "distance" => Keyword::FunctionOfTwo(Operator::Distance),
        _ => return color::by_name(word).filter(|_| !word.contains(char::is_uppercase)).map(|_| Keyword::ColorName),
    })
}

impl Keyword {
    pub fn role(self) -> Role {
        match self {
            Self::Motion(_) | Self::Pen(_) | Self::TextAlign | Self::Say(_) => Role::BuiltIn,
            Self::Reading(_) | Self::Function(_) | Self::FunctionOfTwo(_) | Self::Hsv => Role::BuiltIn,
            Self::ColorName | Self::Center => Role::Constant,
            _ => Role::Keyword,
        }
    }

    pub fn starts_command(self) -> bool {
        let is_inner_word = matches!(self, Self::Else | Self::From | Self::To | Self::Step | Self::Center);
        let is_operator = matches!(self, Self::Not | Self::And | Self::Or);
        let is_value = matches!(self, Self::Reading(_) | Self::Hsv | Self::ColorName) || self.is_function();
        !(is_inner_word || is_operator || is_value)
    }

    pub fn is_function(self) -> bool {
        matches!(self, Self::Function(_) | Self::FunctionOfTwo(_))
    }

    pub fn takes_color(self) -> bool {
        matches!(self, Self::Pen(PenCommand::Color | PenCommand::Background) | Self::Fill)
    }
}

/// A word, an example of its use, and what it does.
type Description = (&'static str, &'static str, Message);

const COURSE_WORDS: &[Description] = &[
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
    ("print", "print 6 * 7", msg!("Writes values and texts in the console.")),
    ("set", "set SIZE 100", msg!("Gives a value to a variable.")),
    ("repeat", "repeat 4 { fw 100 rt 90 }", msg!("Runs a command or a block this many times. Less than 1 skips it.")),
    (
        "proc",
        "proc SIDE { fw 100 rt 90 }",
        msg!("Names a command or a block, to be run later with `call`. Any parameters follow the name, in brackets."),
    ),
    ("call", "call SIDE", msg!("Runs a procedure. Any arguments follow its name, in brackets.")),
    ("sin", "sin(30)", msg!("The sine of an angle in degrees.")),
    ("cos", "cos(60)", msg!("The cosine of an angle in degrees.")),
    ("tan", "tan(45)", msg!("The tangent of an angle in degrees.")),
    ("sqrt", "sqrt(2)", msg!("The square root of a number.")),
    ("random", "random(0, 100)", msg!("A random number between two bounds.")),
    ("PI", "PI", msg!("3.14159…, a circle's length divided by its diameter.")),
    ("SQRT2", "SQRT2", msg!("1.41421…, the square root of 2.")),
    ("SQRT3", "SQRT3", msg!("1.73205…, the square root of 3.")),
];

const ADDED_WORDS: &[Description] = &[
    ("width", "width 4", msg!("Sets the pen's width. 0 leaves no line.")),
    ("opacity", "opacity 0.5", msg!("Sets how much the next things drawn hide what is under them, from 0 to 1.")),
    ("background", "background navy", msg!("Sets the colour under the whole picture.")),
    (
        "arc",
        "arc 100, 90",
        msg!("Walks along a circle of this radius, turning right by this angle, or left if it is negative."),
    ),
    ("circle", "circle 50", msg!("Draws a circle of this radius round the turtle, which stays where it is.")),
    ("dot", "dot 5", msg!("Paints a disc of this radius, even with the pen up.")),
    (
        "fill",
        "fill gold { circle 50 }",
        msg!("Paints the area that the turtle walks round in the block, in this colour or else the pen's."),
    ),
    ("write", "write \"Sum:\", 6 + 7", msg!("Writes texts and values at the turtle, even with the pen up.")),
    ("textsize", "textsize 30", msg!("Sets the size of what `write` draws. It starts at 20.")),
    ("textangle", "textangle 90", msg!("Turns what `write` draws, clockwise by this many degrees.")),
    (
        "textalign",
        "textalign left",
        msg!("Chooses the part of a text that is at the turtle: `left`, `center` or `right`."),
    ),
    ("center", "textalign center", msg!("Puts the middle of a text at the turtle.")),
    (
        "hsv",
        "color hsv(200, 0.8, 1)",
        msg!("A colour from its hue in degrees, then its saturation and brightness from 0 to 1."),
    ),
    (
        "branch",
        "branch { rt 30 fw 50 }",
        msg!("Runs a command or a block, then puts the turtle and its pen back as they were."),
    ),
    ("if", "if SIZE > 5 { fw SIZE }", msg!("Runs a command or a block if the condition holds.")),
    (
        "else",
        "if SIZE > 5 { fw SIZE } else { dot 2 }",
        msg!("Runs a command or a block if the condition of its `if` does not hold."),
    ),
    (
        "while",
        "while ycor > -200 { fw 10 }",
        msg!("Runs a command or a block again and again, as long as the condition holds."),
    ),
    ("for", "for I from 1 to 10 { fw I rt 90 }", msg!("Runs a command or a block once for each value of a counter.")),
    ("from", "for I from 1 to 10 { fw I rt 90 }", msg!("The first value of the counter of a `for`.")),
    ("to", "for I from 1 to 10 { fw I rt 90 }", msg!("The last value of the counter of a `for`.")),
    (
        "step",
        "for R from 50 to 10 step -10 { circle R }",
        msg!("What a `for` adds to its counter at each turn, if not 1."),
    ),
    ("break", "break", msg!("Leaves the innermost loop.")),
    ("local", "local HALF 50", msg!("Makes a variable that lasts to the end of its block.")),
    ("return", "return 42", msg!("Ends the procedure, and gives this value to its `call`.")),
    ("stop", "stop", msg!("Ends the procedure or, outside any, the program.")),
    ("not", "not SIZE > 5", msg!("1 if the value is 0, and 0 otherwise.")),
    ("and", "1 < X and X < 5", msg!("1 if both conditions hold, and 0 otherwise.")),
    ("or", "X < 1 or X > 5", msg!("1 if either condition holds, and 0 otherwise.")),
    ("xcor", "xcor", msg!("The turtle's x, which grows to the right.")),
    ("ycor", "ycor", msg!("The turtle's y, which grows downwards.")),
    ("direction", "direction", msg!("The turtle's heading, from 0 up to 360.")),
    ("towards", "towards(0, 0)", msg!("The heading that faces the point x, y.")),
    ("distance", "distance(0, 0)", msg!("How far the turtle is from the point x, y.")),
    (
        "noise",
        "noise(0.5, 2)",
        msg!("A number from -1 to 1 that varies smoothly with x and y, and differs with the seed."),
    ),
    ("abs", "abs(-3)", msg!("A number without its sign.")),
    ("floor", "floor(2.7)", msg!("Rounds down to a whole number.")),
    ("ceil", "ceil(2.1)", msg!("Rounds up to a whole number.")),
    ("round", "round(2.5)", msg!("The nearest whole number. Halves go away from zero.")),
    ("min", "min(3, 4)", msg!("The smaller of two numbers.")),
    ("max", "max(3, 4)", msg!("The larger of two numbers.")),
    ("exp", "exp(1)", msg!("The number e raised to this power.")),
    ("log", "log(10)", msg!("The natural logarithm of a number.")),
    ("asin", "asin(0.5)", msg!("The angle in degrees that has this sine.")),
    ("acos", "acos(0.5)", msg!("The angle in degrees that has this cosine.")),
    ("atan", "atan(1)", msg!("The angle in degrees that has this tangent.")),
];

fn descriptions() -> impl Iterator<Item = &'static Description> {
    COURSE_WORDS.iter().chain(ADDED_WORDS)
}

pub fn words() -> Vec<Word> {
    let summary = msg!("A colour, for `color`, `fill` or `background`.");
    let colors = color::names().filter(|name| keyword(name) == Some(Keyword::ColorName));
    let words = descriptions().map(|&(name, usage, summary)| Word { name, usage, summary });
    words.chain(colors.map(|name| Word { name, usage: name, summary })).collect()
}

pub fn is_in_course(word: &str) -> bool {
    COURSE_WORDS.iter().any(|&(name, ..)| name == word) || color::is_in_course(word)
}

/// An example of a word in use.
pub fn example(word: &str) -> Option<&'static str> {
    descriptions().find(|(name, ..)| *name == word).map(|&(_, usage, _)| usage)
}

/// The keywords of one sort, colours apart.
pub fn keywords(is_wanted: fn(Keyword) -> bool) -> impl Iterator<Item = &'static str> {
    descriptions().map(|&(name, ..)| name).filter(move |name| keyword(name).is_some_and(is_wanted))
}
