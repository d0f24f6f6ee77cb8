//! The parts of a Turtle program that the editor offers to change by hand: numbers, parameters and colours.
//!
//! It works from tokens, so it still answers while the program is half typed.

use std::ops::{Range, RangeInclusive};

use super::vocabulary::{self, COLORS, Keyword};
use crate::runtime::{Highlight, Role};

/// A number in the text, with its sign if it has one of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub range: Range<usize>,
    pub value: f64,
    /// The power of ten of its last digit: -2 for `1.25`.
    pub precision: i32,
}

/// A `set NAME number` at the top level.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub literal: Literal,
    /// From a comment such as `# 0..90`.
    pub bounds: Option<RangeInclusive<f64>>,
    /// The finest among the number's and the bounds'.
    pub precision: i32,
}

/// The arguments of a `color` that are a name or three plain numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Swatch {
    pub range: Range<usize>,
    pub channels: [f64; 3],
}

/// A text and its tokens.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub text: &'a str,
    pub tokens: &'a [Highlight],
}

impl<'a> Outline<'a> {
    /// The number that is token `index`. A `-` just before it is its sign unless it subtracts.
    pub fn literal(&self, index: usize) -> Option<Literal> {
        let token = self.tokens.get(index).filter(|token| token.role == Role::Number)?;
        let (size, precision) = read_number(self.word(index))?;
        let sign = index.checked_sub(1).filter(|&sign| self.is_minus(sign) && self.is_sign(sign));
        let (start, value) = sign.map_or((token.range.start, size), |sign| (self.tokens[sign].range.start, -size));
        Some(Literal { range: start..token.range.end, value, precision })
    }

    /// The first `most` commands outside every body that set a variable to a plain number.
    pub fn parameters(&self, most: usize) -> Vec<Parameter> {
        let mut found: Vec<Parameter> = Vec::new();
        let (mut depth, mut awaits_body) = (0usize, false);
        for index in 0..self.tokens.len() {
            let word = self.word(index);
            match self.tokens[index].role {
                Role::Bracket if word == "{" => (depth, awaits_body) = (depth + 1, false),
                Role::Bracket if word == "}" => depth = depth.saturating_sub(1),
                Role::Keyword | Role::BuiltIn if depth == 0 && self.starts_command(index) => {
                    if word == "set" && !awaits_body {
                        found.extend(self.parameter(index + 1));
                    }
                    awaits_body = matches!(word, "repeat" | "proc");
                }
                _ => {}
            }
            if found.len() == most {
                break;
            }
        }
        found
    }

    fn parameter(&self, name: usize) -> Option<Parameter> {
        self.tokens.get(name).filter(|token| token.role == Role::Name)?;
        let (literal, after) = self.signed_literal(name + 1).filter(|&(_, after)| self.ends_command(after))?;
        let on_same_line = |token: &&Highlight| !self.text[literal.range.end..token.range.start].contains('\n');
        let comment = self.tokens.get(after).filter(|token| token.role == Role::Comment).filter(on_same_line);
        let range = comment.and_then(|_| read_range(self.word(after)));
        let precision = range.as_ref().map_or(literal.precision, |(_, precision)| literal.precision.min(*precision));
        Some(Parameter {
            name: self.word(name).to_owned(),
            literal,
            bounds: range.map(|(bounds, _)| bounds),
            precision,
        })
    }

    /// The colour of the command that starts at token `index`.
    pub fn swatch(&self, index: usize) -> Option<Swatch> {
        let first = self.tokens.get(index + 1).filter(|_| self.word(index) == "color")?;
        if let Some(Keyword::ColorName(name)) = vocabulary::keyword(self.word(index + 1)) {
            return Some(Swatch { range: first.range.clone(), channels: COLORS[usize::from(name)].1 });
        }
        let (mut channels, mut next) = ([0.0; 3], index + 1);
        for (position, channel) in channels.iter_mut().enumerate() {
            next += usize::from(position > 0 && self.word(next) == ",");
            *channel = self.literal(next)?.value;
            next += 1;
        }
        self.ends_command(next).then(|| Swatch { range: first.range.start..self.tokens[next - 1].range.end, channels })
    }

    /// The token that names procedure `name` where it is defined.
    pub fn definition(&self, name: &str) -> Option<&'a Highlight> {
        let is_definition = |&index: &usize| self.word(index) == name && self.word(index - 1) == "proc";
        (1..self.tokens.len()).find(is_definition).map(|index| &self.tokens[index])
    }

    /// The number that starts at token `index`, and the index after it.
    fn signed_literal(&self, index: usize) -> Option<(Literal, usize)> {
        let number = index + usize::from(self.is_minus(index));
        Some((self.literal(number)?, number + 1))
    }

    fn is_minus(&self, index: usize) -> bool {
        matches!(self.word(index), "-" | "−" | "–")
    }

    /// Whether the `-` at `index` belongs to the number after it.
    fn is_sign(&self, index: usize) -> bool {
        let minus = &self.tokens[index].range;
        let Some(before) = index.checked_sub(1) else { return true };
        let is_set_name = before > 0 && self.word(before - 1) == "set";
        let follows_value = matches!(self.tokens[before].role, Role::Number | Role::Name) || self.word(before) == ")";
        let starts_argument = || self.tokens[before].range.end < minus.start && self.takes_spaced_arguments(index);
        minus.end == self.tokens[index + 1].range.start && (is_set_name || !follows_value || starts_argument())
    }

    /// Whether token `index` stands outside brackets in a `position` or `color` written without commas.
    fn takes_spaced_arguments(&self, index: usize) -> bool {
        let Some(command) = (0..index).rev().find(|&token| self.starts_command(token)) else { return false };
        let mut depth = 0;
        for token in (command + 1..self.tokens.len()).take_while(|&token| !self.starts_command(token)) {
            match self.word(token) {
                "(" => depth += 1,
                ")" => depth -= 1,
                "," if depth == 0 => return false,
                _ if token == index && depth > 0 => return false,
                _ => {}
            }
        }
        matches!(vocabulary::keyword(self.word(command)), Some(Keyword::Position | Keyword::Color))
    }

    fn starts_command(&self, index: usize) -> bool {
        vocabulary::keyword(self.word(index)).is_some_and(Keyword::starts_command)
    }

    /// Whether no operator continues the expression at token `index`.
    fn ends_command(&self, index: usize) -> bool {
        let next = self.tokens.iter().skip(index).find(|token| token.role != Role::Comment);
        next.is_none_or(|token| token.role != Role::Operator)
    }

    fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).and_then(|token| self.text.get(token.range.clone())).unwrap_or_default()
    }
}

/// A finite number and the power of ten of its last digit.
fn read_number(text: &str) -> Option<(f64, i32)> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(15));
    let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some((value, exponent.parse::<i32>().ok()?.clamp(-290, 290) - decimals as i32))
}

/// The first `low..high` in a comment.
fn read_range(comment: &str) -> Option<(RangeInclusive<f64>, i32)> {
    let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | '-');
    comment.match_indices("..").find_map(|(at, _)| {
        let (low, low_precision) = read_number(comment[..at].trim_end().rsplit(|c| !is_numeric(c)).next()?)?;
        let high = comment[at + 2..].trim_start().split(|c| !is_numeric(c)).next()?.trim_end_matches('.');
        let (high, high_precision) = read_number(high)?;
        (low < high).then(|| (low..=high, low_precision.min(high_precision)))
    })
}

/// `value` rounded to a multiple of ten to the power `precision`, as Turtle text that keeps that precision.
pub fn write_number(value: f64, precision: i32) -> String {
    let units = (value / 10f64.powi(precision)).round() + 0.0;
    match precision {
        -15..=0 => format!("{:.*}", -precision as usize, units * 10f64.powi(precision)),
        _ => format!("{units}e{precision}"),
    }
}

/// The arguments of `color` for these channels.
pub fn write_color(channels: [f64; 3]) -> String {
    let rounded = channels.map(|channel| (channel.clamp(0.0, 1.0) * 1000.0).round() / 1000.0);
    let name = COLORS.iter().find(|(_, named)| *named == rounded).map(|(name, _)| (*name).to_owned());
    name.unwrap_or_else(|| rounded.map(crate::pen::show_number).join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::turtle::lexer::highlight;

    fn with_outline<T>(text: &str, look: impl Fn(Outline<'_>) -> T) -> T {
        look(Outline { text, tokens: &highlight(text) })
    }

    #[test]
    fn only_plain_numbers_set_at_the_top_level_are_parameters() {
        let text = "set A 25 # angle, 0..90.\nset B -0.5 #-1..1.00\nset C 1 + 2\nrepeat 2 set D 1\n{ set E 1 } set F 3\n# 1..2";
        let found = with_outline(text, |outline| outline.parameters(9));
        let found: Vec<_> =
            found.iter().map(|p| (p.name.as_str(), p.literal.value, p.bounds.clone(), p.precision)).collect();
        assert_eq!(found, [("A", 25.0, Some(0.0..=90.0), 0), ("B", -0.5, Some(-1.0..=1.0), -2), ("F", 3.0, None, 0)]);
    }

    #[test]
    fn a_minus_is_a_sign_unless_it_subtracts() {
        let values = |text| {
            with_outline(text, |outline| {
                (0..outline.tokens.len()).filter_map(|at| Some(outline.literal(at)?.value)).collect::<Vec<_>>()
            })
        };
        assert_eq!(values("fw -1 fw 5 -2 fw X-3 fw 2*-4"), [-1.0, 5.0, 2.0, 3.0, 2.0, -4.0]);
        assert_eq!(values("pos 1 -2 pos 3 -4, 5 pos (6 -7) 8"), [1.0, -2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
    }

    #[test]
    fn plain_colours_have_a_swatch() {
        let swatch =
            |text| with_outline(text, |outline| outline.swatch(0).map(|swatch| (swatch.range, swatch.channels)));
        assert_eq!(swatch("color gray fw 1"), Some((6..10, [0.5; 3])));
        assert_eq!(swatch("color 1, .5, 0"), Some((6..14, [1.0, 0.5, 0.0])));
        assert_eq!([swatch("color 1 0 1 / 2"), swatch("color R, 0, 0")], [None, None]);
    }

    #[test]
    fn numbers_keep_their_precision() {
        let written = [(0.3000001, -2), (-0.001, -1), (24.6, 0), (3e15, 15)]
            .map(|(value, precision)| write_number(value, precision));
        assert_eq!(written, ["0.30", "0.0", "25", "3e15"]);
    }
}
