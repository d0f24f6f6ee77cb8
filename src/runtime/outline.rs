//! The parts of a program that the editor offers to change by hand: numbers, sliders and colours.

use std::ops::{Range, RangeInclusive};

/// A language's reading of a text and its tokens. It needs no sound program, so it answers while one is half typed.
pub trait Outline {
    /// The number that is token `index`.
    fn literal(&self, index: usize) -> Option<Literal>;

    /// The first `most` numbers that get a slider.
    fn parameters(&self, most: usize) -> Vec<Parameter>;

    /// The colour of the command that starts at token `index`.
    fn swatch(&self, index: usize) -> Option<Swatch>;

    /// What replaces the text `written` of a swatch, to give it these channels.
    fn write_color(&self, written: &str, channels: [f64; 3]) -> String;

    /// Where the procedure or function `name` is named in its definition.
    fn definition(&self, name: &str) -> Option<Range<usize>>;
}

/// A number in the text, with its sign if it has one of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub range: Range<usize>,
    pub value: f64,
    /// The power of ten of its last digit: -2 for `1.25`.
    pub precision: i32,
    /// The values that its place allows, such as 0 to 1 for a channel.
    pub bounds: Option<RangeInclusive<f64>>,
}

/// A plain number that is given to a name at the top level.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub literal: Literal,
    /// From a comment such as `# 0..90`.
    pub bounds: Option<RangeInclusive<f64>>,
    /// The finest among the number's and the bounds'.
    pub precision: i32,
}

impl Parameter {
    /// Its bounds or, with none, from zero to a round number about twice its value.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.bounds.clone().unwrap_or_else(|| guess_range(self.literal.value, self.precision))
    }
}

fn guess_range(value: f64, precision: i32) -> RangeInclusive<f64> {
    let wanted = (value.abs() * 2.0).clamp(10f64.powi(precision + 1), 1e307);
    let power = 10f64.powf(wanted.log10().floor());
    let end =
        [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&end| end >= wanted).unwrap_or(10.0 * power);
    if value < 0.0 { -end..=end } else { 0.0..=end }
}

/// A colour that is written out, with nothing to compute.
#[derive(Clone, Debug, PartialEq)]
pub struct Swatch {
    pub range: Range<usize>,
    pub channels: [f64; 3],
}

/// A finite number and the power of ten of its last digit.
pub fn read_number(text: &str) -> Option<(f64, i32)> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(15));
    let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some((value, exponent.parse::<i32>().ok()?.clamp(-290, 290) - decimals as i32))
}

/// The first `low..high` in a comment.
pub fn read_range(comment: &str) -> Option<(RangeInclusive<f64>, i32)> {
    let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | '-');
    comment.match_indices("..").find_map(|(at, _)| {
        let (low, low_precision) = read_number(comment[..at].trim_end().rsplit(|c| !is_numeric(c)).next()?)?;
        let high = comment[at + 2..].trim_start().split(|c| !is_numeric(c)).next()?.trim_end_matches('.');
        let (high, high_precision) = read_number(high)?;
        (low < high).then(|| (low..=high, low_precision.min(high_precision)))
    })
}

/// `value` rounded to a multiple of ten to the power `precision`, as text that keeps that precision.
pub fn write_number(value: f64, precision: i32) -> String {
    let units = (value / 10f64.powi(precision)).round() + 0.0;
    match precision {
        -15..=0 => format!("{:.*}", -precision as usize, units * 10f64.powi(precision)),
        _ => format!("{units}e{precision}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_guessed_range_is_round_and_leaves_room() {
        let ranges =
            [(25.0, 0), (0.0, 0), (0.7, -1), (-60.0, 0)].map(|(value, digit)| super::guess_range(value, digit));
        assert_eq!(ranges, [0.0..=50.0, 0.0..=10.0, 0.0..=2.0, -200.0..=200.0]);
    }
}
