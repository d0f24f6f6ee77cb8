//! The instructions that every drawing is made of.

use super::{PenWidth, Point};

/// One step of a drawing. Every number in it is finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    /// Sets the pen's red, green and blue, each from 0 to 1.
    Color([f64; 3]),
    /// Goes to a point without drawing.
    MoveTo(Point),
    /// Draws a stroke from the current point to this one.
    LineTo(Point),
    MoveArc(ArcTo),
    LineArc(ArcTo),
    /// For the strokes that follow.
    Width(PenWidth),
    /// From 0 to 1, for all that follows.
    Opacity(f64),
    /// A disc of this radius at the pen.
    Dot(f64),
    /// Starts an area of this colour, whose outline is every move up to `EndFill`.
    BeginFill([f64; 3]),
    EndFill,
    Text(Box<Text>),
    /// The last one counts.
    Background([f64; 3]),
}

/// A way along a circle, from the current point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArcTo {
    pub to: Point,
    pub center: Point,
    /// Degrees, clockwise on the screen when positive. It may pass 360.
    pub turn: f64,
}

/// One line, with its baseline through the pen.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// Units to the em.
    pub size: f64,
    /// Degrees clockwise about the pen.
    pub angle: f64,
    pub align: Align,
    pub text: String,
}

/// The part of a text that is at the pen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Left,
    #[default]
    Center,
    Right,
}

impl Align {
    pub const ALL: [Self; 3] = [Self::Left, Self::Center, Self::Right];

    /// As programs and the stream write it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Center => "center",
            Self::Right => "right",
        }
    }

    pub fn by_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|align| align.name() == name)
    }
}

/// How much of a drawing shows at one moment of its making.
///
/// A *mark* is a stroke, an arc, a dot, an area or a text, and marks are numbered in the order in which they lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extent {
    /// How many marks have been started.
    pub marks: usize,
    /// An area among them that has its place, and does not show until it ends.
    pub open_area: Option<usize>,
}

impl Extent {
    /// Counts a primitive as a [`DrawingBuilder`](super::DrawingBuilder) does.
    #[inline]
    pub fn advance(&mut self, primitive: &Primitive) {
        match primitive {
            Primitive::LineTo(_) | Primitive::LineArc(_) | Primitive::Dot(_) | Primitive::Text(_) => self.marks += 1,
            Primitive::BeginFill(_) => *self = Self { marks: self.marks + 1, open_area: Some(self.marks) },
            Primitive::EndFill => self.open_area = None,
            _ => {}
        }
    }

    pub fn shows(self, mark: usize) -> bool {
        mark < self.marks && self.open_area != Some(mark)
    }
}

/// An sRGB colour as screens and pictures hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// From channels between 0 and 1; others are clamped.
    pub fn from_channels(channels: [f64; 3]) -> Self {
        Self(channels.map(|channel| (channel * 255.0 + 0.5) as u8))
    }

    pub fn channels(self) -> [f64; 3] {
        self.0.map(|channel| f64::from(channel) / 255.0)
    }
}

/// `#rrggbb`
impl std::fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
