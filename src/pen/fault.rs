//! What a turtle refuses to do, and the ranges of the values that it takes.

use std::ops::RangeInclusive;

use super::numbers::{clamp_noise, finite, show_number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PenFault {
    NotFinite,
    /// A colour of which some channel is outside 0 to 1.
    Channels([f64; 3]),
    OutOfRange(Quantity, f64),
    FillInsideFill,
    /// The end of an area that was not begun.
    NoFill,
    NegativeRoot(f64),
    Tangent(f64),
    /// The bounds of `random`, the wrong way round.
    EmptyInterval(f64, f64),
}

/// A kind of value that has a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Channel,
    Saturation,
    Brightness,
    Opacity,
    Width,
    Radius,
    TextSize,
}

impl Quantity {
    /// A text size must also not be 0.
    pub fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::Channel | Self::Saturation | Self::Brightness | Self::Opacity => 0.0..=1.0,
            Self::Width | Self::Radius | Self::TextSize => 0.0..=f64::INFINITY,
        }
    }

    /// The value, with any rounding noise clamped.
    #[inline]
    pub fn check(self, value: f64) -> Result<f64, PenFault> {
        let clamped = clamp_noise(finite(value)?, *self.range().start(), *self.range().end());
        clamped.filter(|&clamped| self != Self::TextSize || clamped > 0.0).ok_or(PenFault::OutOfRange(self, value))
    }
}

impl PenFault {
    pub fn message(self) -> String {
        match self {
            Self::NotFinite => tr!("a value here is too large to be a number"),
            Self::Channels(channels) => {
                let fault = channels.into_iter().find_map(|channel| Quantity::Channel.check(channel).err());
                fault.unwrap_or(Self::NotFinite).message()
            }
            Self::OutOfRange(quantity, value) => out_of_range(quantity, &show_number(value)),
            Self::FillInsideFill => tr!("a fill cannot start inside another"),
            Self::NoFill => tr!("there is no fill to end"),
            Self::NegativeRoot(value) => {
                tr!("{value} is negative, so it has no square root", value = show_number(value))
            }
            Self::Tangent(angle) => tr!("the tangent of {angle} degrees has no value", angle = show_number(angle)),
            Self::EmptyInterval(..) => tr!("the first bound of `random` is greater than the second"),
        }
    }

    /// For a colour that seems to be given from 0 to 255, the same from 0 to 1, as `1, 0.65, 0`.
    pub fn rescaled_channels(self) -> Option<String> {
        let Self::Channels(channels) = self else { return None };
        let are_bytes = channels.iter().all(|channel| (0.0..=255.0).contains(channel));
        (are_bytes && channels.iter().any(|&channel| channel >= 2.0))
            .then(|| channels.map(|channel| show_number((channel / 2.55).round() / 100.0)).join(", "))
    }
}

fn out_of_range(quantity: Quantity, value: &str) -> String {
    match quantity {
        Quantity::Channel => tr!("a colour's red, green and blue go from 0 to 1, and one is {value}", value = value),
        Quantity::Saturation => tr!("the saturation of `hsv` goes from 0 to 1, and this is {value}", value = value),
        Quantity::Brightness => tr!("the brightness of `hsv` goes from 0 to 1, and this is {value}", value = value),
        Quantity::Opacity => tr!("an opacity goes from 0 to 1, and this is {value}", value = value),
        Quantity::Width => tr!("a width cannot be negative, and this is {value}", value = value),
        Quantity::Radius => tr!("a radius cannot be negative, and this is {value}", value = value),
        Quantity::TextSize => tr!("a text size must be above 0, and this is {value}", value = value),
    }
}
