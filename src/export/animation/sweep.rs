//! A program's sliders, given other values by rewriting their numbers in its text.

use std::ops::Range;

use crate::runtime::Language;
use crate::runtime::outline::{Parameter, write_number};

/// A slider's way from one value to another, by its own steps, so that a whole number stays whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub name: String,
    pub from: f64,
    pub to: f64,
    /// The power of ten of a step.
    pub precision: i32,
    pub is_back_and_forth: bool,
    /// Where the slider's number is in the text.
    place: Range<usize>,
}

pub fn sliders(language: &dyn Language, program: &str) -> Vec<Parameter> {
    let tokens = language.highlight(program);
    language.outline(program, &tokens).map(|outline| outline.parameters(usize::MAX)).unwrap_or_default()
}

impl Sweep {
    /// Through the slider's range, in a loop.
    pub fn of(slider: &Parameter) -> Self {
        let (from, to) = slider.range().into_inner();
        let (name, place) = (slider.name.clone(), slider.literal.range.clone());
        Self { name, from, to, precision: slider.precision, is_back_and_forth: false, place }
    }

    /// The number as a program writes it, for a `phase` from 0 up to 1. A loop never reaches the end value.
    pub fn value_at(&self, phase: f64) -> String {
        let steps_by = |precision: i32| ((self.to - self.from).abs() / 10f64.powi(precision)).round();
        // In one step, such as from 0 to 1, nothing would move.
        let precision = if steps_by(self.precision) <= 1.0 { self.precision - 4 } else { self.precision };
        let steps = steps_by(precision).clamp(1.0, 1e15);
        let done = if self.is_back_and_forth {
            (steps * (1.0 - (1.0 - 2.0 * phase).abs()) + 1e-6).round()
        } else {
            (steps * phase + 1e-6).floor().min(steps - 1.0)
        };
        write_number(self.from * (1.0 - done / steps) + self.to * (done / steps), precision)
    }

    /// `program` is the text that the slider comes from, and `value` is from [`Self::value_at`].
    pub fn rewrite(&self, program: &str, value: &str) -> String {
        [&program[..self.place.start], value, &program[self.place.end..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(program: &str, is_back_and_forth: bool, expected: &str) {
        let sweep = Sweep { is_back_and_forth, ..Sweep::of(&sliders(crate::lang::DEFAULT, program)[0]) };
        let frames = expected.split(' ').count();
        let values: Vec<_> = (0..frames).map(|frame| sweep.value_at(frame as f64 / frames as f64)).collect();
        assert_eq!(values.join(" "), expected);
    }

    #[test]
    fn a_loop_leaves_out_its_end_and_a_return_shows_each_end_once() {
        check("set A 7 # 0..360", false, "0 90 180 270");
        check("set A 7 # 0..360", true, "0 180 360 180");
        check("set A 0.5 # -1..1", false, "-1.0 -0.5 0.0 0.5");
    }

    #[test]
    fn whole_numbers_stay_whole_unless_there_is_only_one_step() {
        check("set DEPTH 2 # 1..4", false, "1 1 2 2 3 3");
        check("set T 0 # 0..1", false, "0.0000 0.3333 0.6666");
    }
}
