//! The one table of the turtle's functions: their names, what they take and give, and their help.

use super::{NAME, commands, readings};
use crate::i18n::Message;
use crate::runtime::Word;
use crate::vm::{Answer, Context, Native, Value};

pub struct TurtleFunction {
    pub native: Native,
    pub takes: Takes,
    pub gives: Gives,
    /// As a member of a table: `turtle.forward(distance)`.
    member_usage: &'static str,
    summary: Message,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Numbers(usize),
    /// Three channels, or one string.
    Color,
    ColorOrNothing,
    /// One string.
    Word,
    /// Any number of values, of any types.
    Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    Nothing,
    Real,
    /// A number of the same type as its argument.
    Same,
}

pub fn find(name: &str) -> Option<&'static TurtleFunction> {
    FUNCTIONS.iter().find(|function| function.native.name == name)
}

impl TurtleFunction {
    const fn new(
        member_usage: &'static str,
        takes: Takes,
        run: fn(&mut Context, &[Value]) -> Answer,
        summary: Message,
    ) -> Self {
        let arity = match takes {
            Takes::Numbers(count) => count..=count,
            Takes::Word => 1..=1,
            // These check their own count, since two channels are as wrong as four.
            Takes::Color | Takes::ColorOrNothing | Takes::Values => Native::ANY_COUNT,
        };
        let native = Native::new(Native::name_in(member_usage.split_at(NAME.len() + 1).1), arity, run);
        Self { native, takes, gives: Gives::Nothing, member_usage, summary }
    }

    const fn giving(mut self, gives: Gives) -> Self {
        self.gives = gives;
        self
    }

    /// Its help, where it is called by its bare name.
    pub fn word(&self) -> Word {
        Word { usage: &self.member_usage[NAME.len() + 1..], ..self.member_word() }
    }

    /// Its help, where it is a member of a table.
    pub fn member_word(&self) -> Word {
        Word { name: self.native.name, usage: self.member_usage, summary: self.summary }
    }
}

pub static FUNCTIONS: &[TurtleFunction] = &[
    TurtleFunction::new(
        "turtle.forward(distance)",
        Takes::Numbers(1),
        commands::forward,
        msg!("Moves ahead, drawing if the pen is down."),
    ),
    TurtleFunction::new(
        "turtle.backward(distance)",
        Takes::Numbers(1),
        commands::backward,
        msg!("Moves back, still facing the same way."),
    ),
    TurtleFunction::new(
        "turtle.right(angle)",
        Takes::Numbers(1),
        commands::right,
        msg!("Turns clockwise, by so many degrees."),
    ),
    TurtleFunction::new(
        "turtle.left(angle)",
        Takes::Numbers(1),
        commands::left,
        msg!("Turns anticlockwise, by so many degrees."),
    ),
    TurtleFunction::new(
        "turtle.heading(angle)",
        Takes::Numbers(1),
        commands::heading,
        msg!("Faces a direction: 0 is up and 90 is right."),
    ),
    TurtleFunction::new(
        "turtle.position(x, y)",
        Takes::Numbers(2),
        commands::position,
        msg!("Goes to a point, drawing if the pen is down. y grows downwards."),
    ),
    TurtleFunction::new("turtle.up()", Takes::Numbers(0), commands::up, msg!("Lifts the pen: moves leave no line.")),
    TurtleFunction::new(
        "turtle.down()",
        Takes::Numbers(0),
        commands::down,
        msg!("Lowers the pen: moves leave a line."),
    ),
    TurtleFunction::new(
        "turtle.home()",
        Takes::Numbers(0),
        commands::home,
        msg!("Puts the turtle and its pen back as they started."),
    ),
    TurtleFunction::new(
        "turtle.width(width)",
        Takes::Numbers(1),
        commands::width,
        msg!("Sets how wide the next lines are."),
    ),
    TurtleFunction::new(
        "turtle.opacity(opacity)",
        Takes::Numbers(1),
        commands::opacity,
        msg!("Sets how opaque what comes next is, from 0 to 1."),
    ),
    TurtleFunction::new(
        "turtle.arc(radius, angle)",
        Takes::Numbers(2),
        commands::arc,
        msg!("Walks along a circle while turning right, or left if the angle is negative."),
    ),
    TurtleFunction::new(
        "turtle.circle(radius)",
        Takes::Numbers(1),
        commands::circle,
        msg!("Draws a circle around the turtle, which stays where it is."),
    ),
    TurtleFunction::new(
        "turtle.dot(radius)",
        Takes::Numbers(1),
        commands::dot,
        msg!("Paints a disc where the turtle is, even with the pen up."),
    ),
    TurtleFunction::new(
        "turtle.textsize(size)",
        Takes::Numbers(1),
        commands::text_size,
        msg!("Sets the size of the next texts. It starts at 20."),
    ),
    TurtleFunction::new(
        "turtle.textangle(angle)",
        Takes::Numbers(1),
        commands::text_angle,
        msg!("Turns the next texts clockwise, by so many degrees."),
    ),
    TurtleFunction::new(
        "turtle.textalign(\"left\")",
        Takes::Word,
        commands::text_align,
        msg!("Says which part of a text is at the turtle: \"left\", \"center\" or \"right\"."),
    ),
    TurtleFunction::new(
        "turtle.color(\"orange\")",
        Takes::Color,
        commands::color,
        msg!("Sets the pen's colour: a name, \"#ff8800\", or red, green and blue from 0 to 1."),
    ),
    TurtleFunction::new(
        "turtle.hsv(hue, saturation, brightness)",
        Takes::Numbers(3),
        commands::hsv,
        msg!("Sets the pen's colour from a hue in degrees and two numbers from 0 to 1."),
    ),
    TurtleFunction::new(
        "turtle.background(\"ivory\")",
        Takes::Color,
        commands::background,
        msg!("Sets the colour that lies under the whole picture."),
    ),
    TurtleFunction::new(
        "turtle.begin_fill(\"gold\")",
        Takes::ColorOrNothing,
        commands::begin_fill,
        msg!("Starts an area, which `end_fill` paints. With no colour, it takes the pen's."),
    ),
    TurtleFunction::new(
        "turtle.end_fill()",
        Takes::Numbers(0),
        commands::end_fill,
        msg!("Paints the area that the turtle has walked round since `begin_fill`."),
    ),
    TurtleFunction::new(
        "turtle.write(a, b, ...)",
        Takes::Values,
        commands::write,
        msg!("Writes the values where the turtle is, with spaces between them."),
    ),
    TurtleFunction::new(
        "turtle.save()",
        Takes::Numbers(0),
        commands::save,
        msg!("Notes the turtle's place, heading and pen, for `restore`."),
    ),
    TurtleFunction::new(
        "turtle.restore()",
        Takes::Numbers(0),
        commands::restore,
        msg!("Puts the turtle back as it was at the last `save`, without drawing."),
    ),
    TurtleFunction::new(
        "turtle.xcor()",
        Takes::Numbers(0),
        readings::xcor,
        msg!("How far the turtle is to the right of the centre."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.ycor()",
        Takes::Numbers(0),
        readings::ycor,
        msg!("How far the turtle is below the centre."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.direction()",
        Takes::Numbers(0),
        readings::direction,
        msg!("The turtle's heading, from 0 up to 360."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.towards(x, y)",
        Takes::Numbers(2),
        readings::towards,
        msg!("The heading in which the turtle would face a point."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.distance(x, y)",
        Takes::Numbers(2),
        readings::distance,
        msg!("How far the turtle is from a point."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.noise(x, y)",
        Takes::Numbers(2),
        readings::noise,
        msg!("A number from -1 to 1 that changes smoothly with x and y, and with the seed."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.random(low, high)",
        Takes::Numbers(2),
        readings::random,
        msg!("A number drawn at random between two others."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.sin(angle)",
        Takes::Numbers(1),
        readings::sin,
        msg!("The sine of an angle in degrees."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.cos(angle)",
        Takes::Numbers(1),
        readings::cos,
        msg!("The cosine of an angle in degrees."),
    )
    .giving(Gives::Real),
    TurtleFunction::new(
        "turtle.tan(angle)",
        Takes::Numbers(1),
        readings::tan,
        msg!("The tangent of an angle in degrees."),
    )
    .giving(Gives::Real),
    TurtleFunction::new("turtle.sqrt(x)", Takes::Numbers(1), readings::sqrt, msg!("The square root of a number."))
        .giving(Gives::Real),
    TurtleFunction::new("turtle.floor(x)", Takes::Numbers(1), readings::floor, msg!("A number, rounded down."))
        .giving(Gives::Real),
    TurtleFunction::new("turtle.abs(x)", Takes::Numbers(1), readings::abs, msg!("A number without its sign."))
        .giving(Gives::Same),
];
