//! The numbers, sliders, colours and definitions of a script, for the editor.
//!
//! It works from tokens, so it still answers while the program is half typed.

use std::cell::OnceCell;
use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::{Lexicon, Numbers};
use crate::drawing::Rgb;
use crate::pen::{Quantity, color, show_number};
use crate::runtime::outline::{Literal, Outline, Parameter, Swatch, read_number, read_range};
use crate::runtime::{Blocks, Highlight, Role, Syntax, Word};
use crate::vm::turtle::{self, FUNCTIONS, TurtleFunction};

/// What follows a variable that is being changed.
const ASSIGNMENTS: [&str; 9] = ["=", "+=", "-=", "*=", "/=", "%=", "++", "--", "<->"];

/// How a script asks for the turtle.
#[derive(Clone, Copy)]
pub enum Asking {
    /// With this keyword, and the name in quotes.
    Import(&'static str),
    /// By naming a table that holds its functions.
    Table,
}

/// What an outline needs to know of a language.
pub struct Outliner {
    pub syntax: &'static Syntax,
    pub lexicon: &'static Lexicon,
    pub numbers: Numbers,
    pub asking: Asking,
}

struct ScriptOutline<'a> {
    language: &'a Outliner,
    text: &'a str,
    tokens: &'a [Highlight],
    draws: OnceCell<bool>,
}

impl Outliner {
    pub fn outline<'a>(&'a self, text: &'a str, tokens: &'a [Highlight]) -> Box<dyn Outline + 'a> {
        Box::new(ScriptOutline { language: self, text, tokens, draws: OnceCell::new() })
    }

    pub fn asks_for_turtle(&self, text: &str, tokens: &[Highlight]) -> bool {
        ScriptOutline { language: self, text, tokens, draws: OnceCell::new() }.draws()
    }

    /// The language's vocabulary, and the turtle's functions if the text asks for them.
    pub fn words(&self, text: &str, tokens: &[Highlight]) -> Vec<Word> {
        let mut words = (self.syntax.vocabulary)();
        if self.asks_for_turtle(text, tokens) {
            let word = if let Asking::Table = self.asking { TurtleFunction::member_word } else { TurtleFunction::word };
            let is_free = |word: &Word| words.iter().all(|known| known.name != word.name);
            words.append(&mut FUNCTIONS.iter().map(word).filter(is_free).collect());
        }
        words
    }
}

impl Outline for ScriptOutline<'_> {
    fn literal(&self, index: usize) -> Option<Literal> {
        let (token, word) = (self.tokens.get(index).filter(|token| token.role == Role::Number)?, self.word(index));
        let (size, precision) = read_number(word).filter(|(size, _)| *size < 1e15)?;
        // A float must be written back as one.
        let precision = if precision == 0 && !is_integer(word) { -1 } else { precision };
        let first = index - usize::from(self.has_sign(index));
        let (start, value) = (self.tokens[first].range.start, if first < index { -size } else { size });
        // A sign here would join the symbol before it, and make another.
        let joined = |before: char| self.language.lexicon.symbols.contains(&format!("{before}-").as_str());
        let is_tight = first == index && self.text[..start].ends_with(joined);
        let bounds = self.argument_bounds(first, index).or(is_tight.then_some(0.0..=f64::INFINITY));
        Some(Literal { range: start..token.range.end, value, precision, bounds })
    }

    /// Those with a range in their comment, and the others if nothing else changes them, which leaves out counters.
    fn parameters(&self, most: usize) -> Vec<Parameter> {
        let mut changes: FxHashMap<&str, usize> = FxHashMap::default();
        for index in (0..self.tokens.len()).filter(|&index| self.is_changed(index)) {
            *changes.entry(self.word(index)).or_default() += 1;
        }
        let is_steady = |found: &Parameter| changes.get(found.name.as_str()).is_none_or(|&count| count == 1);
        let found = self.top_level().filter_map(|index| self.parameter(index));
        found.filter(|found| found.bounds.is_some() || is_steady(found)).take(most).collect()
    }

    fn swatch(&self, index: usize) -> Option<Swatch> {
        let (name, start) = (self.word(index), self.tokens.get(index)?.range.start);
        if self.tokens[index].role == Role::Text {
            // A code is a colour wherever it stands, as in a palette. A name is one only where a colour is asked for.
            let is_argument = index >= 2 && takes_color(self.word(index - 2)) && self.word(index + 1) == ")";
            let read = if is_argument { color::from_text } else { color::from_hex };
            let channels = read(name.strip_suffix(&name[..1])?.get(1..)?).filter(|_| self.draws())?;
            return Some(Swatch { range: self.tokens[index].range.clone(), channels });
        }
        let is_number =
            |position: usize| self.tokens.get(index + 2 * position).is_some_and(|token| token.role == Role::Number);
        let is_call =
            [1, 3, 5, 7].map(|ahead| self.word(index + ahead)) == ["(", ",", ",", ")"] && (1..=3).all(is_number);
        if !(name == "hsv" || takes_color(name)) || !is_call || !self.draws() {
            return None;
        }
        let [first, second, third] = [2, 4, 6].map(|ahead| self.word(index + ahead).parse().ok());
        let (numbers, end) = ([first?, second?, third?], self.tokens[index + 6].range.end);
        Some(match name {
            "hsv" => Swatch { range: start..end, channels: color::from_hsv(numbers).ok()? },
            _ => Swatch { range: self.tokens[index + 2].range.start..end, channels: color::checked(numbers).ok()? },
        })
    }

    fn write_color(&self, written: &str, channels: [f64; 3]) -> String {
        let channels = channels.map(|channel| channel.clamp(0.0, 1.0));
        let rounded = |number: f64, scale: f64| show_number((number * scale).round() / scale);
        match written.chars().next() {
            Some(quote @ ('"' | '\'')) => format!("{quote}{}{quote}", Rgb::from_channels(channels)),
            Some('h') => {
                let [hue, saturation, brightness] = color::to_hsv(channels);
                format!("hsv({}, {}, {}", rounded(hue, 1.0), rounded(saturation, 100.0), rounded(brightness, 100.0))
            }
            _ => channels.map(|channel| rounded(channel, 1000.0)).join(", "),
        }
    }

    fn definition(&self, name: &str) -> Option<Range<usize>> {
        let definers = self.language.lexicon.definers;
        let is_definition = |&index: &usize| self.word(index) == name && definers.contains(&self.word(index - 1));
        (1..self.tokens.len()).find(is_definition).map(|index| self.tokens[index].range.clone())
    }
}

fn is_integer(number: &str) -> bool {
    number.bytes().all(|byte| byte.is_ascii_digit())
}

fn takes_color(function: &str) -> bool {
    matches!(function, "color" | "background" | "begin_fill")
}

impl<'a> ScriptOutline<'a> {
    fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).and_then(|token| self.text.get(token.range.clone())).unwrap_or_default()
    }

    fn role(&self, index: usize) -> Option<Role> {
        self.tokens.get(index).map(|token| token.role)
    }

    fn draws(&self) -> bool {
        let asks = |index: usize| match self.language.asking {
            Asking::Table => self.word(index) == turtle::NAME && self.word(index + 1) == ".",
            Asking::Import(keyword) if self.word(index) == keyword => (index + 1..)
                .take_while(|&next| self.role(next) == Some(Role::Text) || matches!(self.word(next), "(" | ","))
                .any(|next| self.word(next).trim_matches(['"', '\'']) == turtle::NAME),
            Asking::Import(_) => false,
        };
        *self.draws.get_or_init(|| (0..self.tokens.len()).any(asks))
    }

    /// Whether a `-` that subtracts nothing touches the number at `index`.
    fn has_sign(&self, index: usize) -> bool {
        let Some(minus) = index.checked_sub(1).filter(|&minus| self.word(minus) == "-") else { return false };
        let before = minus.wrapping_sub(1);
        let is_value = matches!(self.role(before), Some(Role::Number | Role::Name | Role::Text | Role::Constant));
        let follows_value =
            is_value && !self.is_constant_name(before) || matches!(self.word(before), ")" | "]" | "++" | "--");
        self.tokens[minus].range.end == self.tokens[index].range.start && !follows_value
    }

    /// Whether a directive gives this name the value that follows it, with no `=`.
    fn is_constant_name(&self, index: usize) -> bool {
        let before = index.wrapping_sub(1);
        self.role(before) == Some(Role::Keyword) && self.word(before).starts_with('#')
    }

    /// The range of a number that is a whole argument of one of the turtle's functions.
    fn argument_bounds(&self, first: usize, last: usize) -> Option<RangeInclusive<f64>> {
        if !matches!(self.word(first.checked_sub(1)?), "(" | ",") || !matches!(self.word(last + 1), "," | ")") {
            return None;
        }
        /// No call of the turtle's is worth looking further back for.
        const MAX_TOKENS: usize = 200;
        let (mut depth, mut position) = (0, 0);
        let opening = (first.saturating_sub(MAX_TOKENS)..first).rev().find(|&index| {
            match self.word(index) {
                ")" | "]" => depth += 1,
                "(" | "[" => depth -= 1,
                "," if depth == 0 => position += 1,
                _ => {}
            }
            depth < 0
        })?;
        let quantity = match (self.word(opening.checked_sub(1)?), position) {
            (name, _) if takes_color(name) => Quantity::Channel,
            ("hsv", 1 | 2) | ("opacity", 0) => Quantity::Channel,
            ("width" | "circle" | "dot" | "arc", 0) => Quantity::Radius,
            ("textsize", 0) => return self.draws().then_some(1.0..=f64::INFINITY),
            _ => return None,
        };
        (self.word(opening) == "(" && self.draws()).then(|| quantity.range())
    }

    fn is_changed(&self, index: usize) -> bool {
        let is_stored_in = matches!(self.word(index.wrapping_sub(1)), "->" | "<->" | "++" | "--");
        self.role(index) == Some(Role::Name) && (is_stored_in || ASSIGNMENTS.contains(&self.word(index + 1)))
    }

    /// The tokens that are inside no bracket and no block.
    fn top_level(&self) -> impl Iterator<Item = usize> {
        let (mut brackets, mut blocks) = (0usize, 0usize);
        (0..self.tokens.len()).filter(move |&index| {
            let (word, start) = (self.word(index), self.tokens[index].range.start);
            brackets =
                brackets.saturating_sub(matches!(word, ")" | "]").into()) + usize::from(matches!(word, "(" | "["));
            blocks = match self.language.syntax.blocks {
                Blocks::Braces => blocks.saturating_sub((word == "}").into()) + usize::from(word == "{"),
                Blocks::Words { openers, closers } => {
                    blocks.saturating_sub(closers.contains(&word).into()) + usize::from(openers.contains(&word))
                }
                Blocks::Indented(_) => usize::from(start > 0 && !self.text[..start].ends_with('\n')),
            };
            brackets + blocks == 0
        })
    }

    fn ends_line(&self, index: usize) -> bool {
        let gap = |next: &Highlight| &self.text[self.tokens[index].range.end..next.range.start];
        self.tokens.get(index + 1).is_none_or(|next| gap(next).contains('\n'))
    }

    /// The statement that gives a plain number to the name at `index`, if there is one.
    fn parameter(&self, index: usize) -> Option<Parameter> {
        let is_constant = self.is_constant_name(index);
        let is_member = matches!(self.word(index.wrapping_sub(1)), "." | ">>");
        if self.role(index) != Some(Role::Name) || is_member || !is_constant && self.word(index + 1) != "=" {
            return None;
        }
        let first = index + if is_constant { 1 } else { 2 };
        let number = first + usize::from(self.word(first) == "-");
        let literal = self.literal(number).filter(|literal| literal.range.start == self.tokens[first].range.start)?;
        let last = number + usize::from(self.word(number + 1) == ";");
        let has_comment = self.role(last + 1) == Some(Role::Comment) && !self.ends_line(last);
        let next = (number + 1..).find(|&next| self.role(next) != Some(Role::Comment))?;
        if last == number && (self.role(next) == Some(Role::Operator) || !has_comment && !self.ends_line(number)) {
            return None;
        }
        let range = has_comment.then(|| read_range(self.word(last + 1))).flatten();
        let stays_whole = is_integer(self.word(number)) && self.language.numbers != Numbers::Real;
        let finest = range.as_ref().filter(|_| !stays_whole).map_or(literal.precision, |(_, finest)| *finest);
        let (name, precision) = (self.word(index).to_owned(), literal.precision.min(finest));
        Some(Parameter { name, literal, bounds: range.map(|(bounds, _)| bounds), precision })
    }
}
