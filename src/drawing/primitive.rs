//! The three instructions that every drawing is made of.

use super::Point;

/// One step of a drawing. Every number in it is finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// Sets the pen's red, green and blue, each from 0 to 1.
    Color([f64; 3]),
    /// Goes to a point without drawing.
    MoveTo(Point),
    /// Draws a stroke from the current point to this one.
    LineTo(Point),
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
}

/// `#rrggbb`
impl std::fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
