//! The parts of a Turtle program that the editor offers to change by hand: numbers, parameters and colours.
//!
//! It works from tokens, so it still answers while the program is half typed.

mod colors;
#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};

use super::syntax::tree::{Function, PenCommand};
use super::vocabulary::{self, Keyword};
use crate::pen::Quantity;
use crate::runtime::outline::{Literal, Outline, Parameter, Swatch, read_number, read_range};
use crate::runtime::{Highlight, Role};

/// How many tokens are searched for the command or the function that a number belongs to.
const REACH: usize = 500;

/// A text and its tokens.
#[derive(Clone, Copy)]
pub struct TurtleOutline<'a> {
    pub text: &'a str,
    pub tokens: &'a [Highlight],
}

impl Outline for TurtleOutline<'_> {
    /// The number that is token `index`. A `-` just before it is its sign unless it subtracts.
    fn literal(&self, index: usize) -> Option<Literal> {
        let token = self.tokens.get(index).filter(|token| token.role == Role::Number)?;
        let (size, precision) = read_number(self.word(index))?;
        let sign = index.checked_sub(1).filter(|&sign| self.is_minus(sign) && self.is_sign(sign));
        let (start, value) = sign.map_or((token.range.start, size), |sign| (self.tokens[sign].range.start, -size));
        let bounds = self.bounds(sign.unwrap_or(index), index + 1, precision);
        Some(Literal { range: start..token.range.end, value, precision, bounds })
    }

    /// The first `most` commands outside every body that set a variable to a plain number.
    fn parameters(&self, most: usize) -> Vec<Parameter> {
        let mut found: Vec<Parameter> = Vec::new();
        let (mut depth, mut awaits_body) = (0usize, false);
        for index in 0..self.tokens.len() {
            let word = self.word(index);
            match self.tokens[index].role {
                Role::Bracket if word == "{" => (depth, awaits_body) = (depth + 1, false),
                Role::Bracket if word == "}" => depth = depth.saturating_sub(1),
                Role::Keyword if depth == 0 && word == "else" => awaits_body = true,
                Role::Keyword | Role::BuiltIn if depth == 0 && self.starts_command(index) => {
                    if word == "set" && !awaits_body {
                        found.extend(self.parameter(index + 1));
                    }
                    awaits_body = matches!(word, "repeat" | "proc" | "if" | "while" | "for" | "branch");
                }
                _ => {}
            }
            if found.len() == most {
                break;
            }
        }
        found
    }

    /// The colour of the command that starts at token `index`.
    fn swatch(&self, index: usize) -> Option<Swatch> {
        self.keyword(index).filter(|keyword| keyword.takes_color())?;
        let (channels, after) = self.color_at(index + 1)?;
        Some(Swatch { range: self.tokens[index + 1].range.start..self.tokens[after - 1].range.end, channels })
    }

    /// The token that names procedure `name` where it is defined.
    fn definition(&self, name: &str) -> Option<Range<usize>> {
        let is_definition = |&index: &usize| self.word(index) == name && self.word(index - 1) == "proc";
        (1..self.tokens.len()).find(is_definition).map(|index| self.tokens[index].range.clone())
    }

    fn write_color(&self, written: &str, channels: [f64; 3]) -> String {
        colors::write_like(written, channels.map(|channel| channel.clamp(0.0, 1.0)))
    }
}

impl<'a> TurtleOutline<'a> {
    fn parameter(&self, name: usize) -> Option<Parameter> {
        self.tokens.get(name).filter(|token| token.role == Role::Name)?;
        let (literal, after) = self.signed_literal(name + 1).filter(|&(_, after)| !self.continues_value(after))?;
        let range = self.comment_range(after);
        let precision = range.as_ref().map_or(literal.precision, |(_, precision)| literal.precision.min(*precision));
        Some(Parameter {
            name: self.word(name).to_owned(),
            literal,
            bounds: range.map(|(bounds, _)| bounds),
            precision,
        })
    }

    /// The range that token `index` gives, if it is a comment on the line of the token before.
    fn comment_range(&self, index: usize) -> Option<(RangeInclusive<f64>, i32)> {
        let comment = self.tokens.get(index).filter(|token| token.role == Role::Comment)?;
        let is_on_same_line = !self.text[self.tokens[index - 1].range.end..comment.range.start].contains('\n');
        read_range(self.word(index)).filter(|_| is_on_same_line)
    }

    /// The values that are allowed to the number from token `first` up to token `after`, if it is a whole argument.
    fn bounds(&self, first: usize, after: usize, precision: i32) -> Option<RangeInclusive<f64>> {
        let before = (0..first).rev().find(|&index| self.tokens[index].role != Role::Comment)?;
        if self.is_operator(before) || self.continues_value(after) {
            return None;
        }
        if first >= 2 && self.word(first - 2) == "set" {
            return self.comment_range(after).map(|(range, _)| range);
        }
        let (owner, commas) = self.owner(first)?;
        let quantity = match (self.keyword(owner)?, commas) {
            (keyword, _) if keyword.takes_color() => Quantity::Channel,
            (Keyword::Hsv, 1) => Quantity::Saturation,
            (Keyword::Hsv, 2) => Quantity::Brightness,
            (Keyword::Pen(PenCommand::Opacity), _) => Quantity::Opacity,
            (Keyword::Pen(PenCommand::Width), _) => Quantity::Width,
            (Keyword::Pen(PenCommand::Circle | PenCommand::Dot | PenCommand::Arc), _) if owner == before => {
                Quantity::Radius
            }
            (Keyword::Pen(PenCommand::TextSize), _) => return Some(10f64.powi(precision)..=f64::INFINITY),
            (Keyword::Function(Function::Sqrt), _) => return Some(0.0..=f64::INFINITY),
            (Keyword::Function(Function::Asin | Function::Acos), _) => return Some(-1.0..=1.0),
            _ => return None,
        };
        Some(quantity.range())
    }

    /// The command or the function that has token `index` among its arguments, and the commas between the two.
    fn owner(&self, index: usize) -> Option<(usize, usize)> {
        let (mut depth, mut commas) = (0, 0);
        for token in (0..index).rev().take(REACH) {
            match self.word(token) {
                "(" if depth == 0 => {
                    return Some((token.checked_sub(1).filter(|&name| !self.starts_command(name))?, commas));
                }
                "(" => depth -= 1,
                ")" => depth += 1,
                "," if depth == 0 => commas += 1,
                _ if depth == 0 && self.starts_command(token) => return Some((token, commas)),
                _ => {}
            }
        }
        None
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
        let is_set_name = before > 0 && matches!(self.word(before - 1), "set" | "local");
        let follows_value = matches!(self.tokens[before].role, Role::Number | Role::Name | Role::Function)
            || self.word(before) == ")"
            || matches!(self.keyword(before), Some(Keyword::Reading(_)));
        let starts_argument = || self.tokens[before].range.end < minus.start && self.takes_spaced_arguments(index);
        minus.end == self.tokens[index + 1].range.start && (is_set_name || !follows_value || starts_argument())
    }

    /// Whether token `index` stands outside brackets in a command whose arguments are set apart by spaces alone.
    fn takes_spaced_arguments(&self, index: usize) -> bool {
        let Some((command, 0)) = self.owner(index) else { return false };
        let mut depth = 0;
        for token in (index..self.tokens.len()).take(REACH).take_while(|&token| !self.starts_command(token)) {
            match self.word(token) {
                "(" => depth += 1,
                ")" => depth -= 1,
                "," if depth == 0 => return false,
                _ => {}
            }
        }
        let is_pair = |keyword| matches!(keyword, Keyword::Pen(PenCommand::Position | PenCommand::Arc));
        self.keyword(command).is_some_and(|keyword| keyword.takes_color() || is_pair(keyword))
    }

    /// A `call` is a value when what stands before it needs one.
    fn starts_command(&self, index: usize) -> bool {
        let needs_value = |before: usize| match self.keyword(before) {
            Some(Keyword::Pen(PenCommand::Up | PenCommand::Down | PenCommand::Home)) => false,
            Some(Keyword::Break | Keyword::Stop | Keyword::Branch | Keyword::Else) => false,
            Some(Keyword::ColorName | Keyword::Center | Keyword::Reading(_) | Keyword::Function(_)) => false,
            Some(_) => before == 0 || self.word(before - 1) != "textalign",
            None => {
                let is_set_name = before > 0 && matches!(self.word(before - 1), "set" | "local");
                is_set_name || self.tokens[before].role == Role::Operator || self.word(before) == "("
            }
        };
        match self.keyword(index) {
            Some(Keyword::Call) => !index.checked_sub(1).is_some_and(needs_value),
            keyword => keyword.is_some_and(Keyword::starts_command),
        }
    }

    fn is_operator(&self, index: usize) -> bool {
        self.tokens[index].role == Role::Operator && self.word(index) != ","
            || matches!(self.word(index), "and" | "or" | "not")
    }

    /// Whether an operator at token `index`, or after the comments there, goes on with the value before it.
    fn continues_value(&self, index: usize) -> bool {
        let Some(next) = (index..self.tokens.len()).find(|&next| self.tokens[next].role != Role::Comment) else {
            return false;
        };
        let is_signed_argument = self.is_minus(next) && next + 1 < self.tokens.len() && self.is_sign(next);
        self.is_operator(next) && !is_signed_argument
    }

    fn keyword(&self, index: usize) -> Option<Keyword> {
        vocabulary::keyword(self.word(index))
    }

    fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).and_then(|token| self.text.get(token.range.clone())).unwrap_or_default()
    }
}
