//! The parts of a Turtle program that the editor offers to change by hand: numbers, parameters and colours.
//!
//! It works from tokens, so it still answers while the program is half typed.

use std::ops::Range;

use super::vocabulary::{self, COLORS, Keyword};
use crate::runtime::outline::{Literal, Outline, Parameter, Swatch, read_number, read_range};
use crate::runtime::{Highlight, Role};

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
        Some(Literal { range: start..token.range.end, value, precision, bounds: None })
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

    /// The colour of the command that starts at token `index`.
    fn swatch(&self, index: usize) -> Option<Swatch> {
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
    fn definition(&self, name: &str) -> Option<Range<usize>> {
        let is_definition = |&index: &usize| self.word(index) == name && self.word(index - 1) == "proc";
        (1..self.tokens.len()).find(is_definition).map(|index| self.tokens[index].range.clone())
    }

    fn write_color(&self, _written: &str, channels: [f64; 3]) -> String {
        let rounded = channels.map(|channel| (channel.clamp(0.0, 1.0) * 1000.0).round() / 1000.0);
        let name = COLORS.iter().find(|(_, named)| *named == rounded).map(|(name, _)| (*name).to_owned());
        name.unwrap_or_else(|| rounded.map(crate::pen::show_number).join(", "))
    }
}

impl<'a> TurtleOutline<'a> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::turtle::lexer::highlight;
    use crate::runtime::outline::write_number;

    fn with_outline<T>(text: &str, look: impl Fn(TurtleOutline<'_>) -> T) -> T {
        look(TurtleOutline { text, tokens: &highlight(text) })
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
