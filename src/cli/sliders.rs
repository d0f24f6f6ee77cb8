//! `--set` and `--animate`, which name a program's sliders.

use super::outcome::Failure;
use crate::export::{Sweep, sliders};
use crate::runtime::Language;
use crate::runtime::outline::{Parameter, read_number, write_number};

/// A value, and the power of ten of its last digit.
type Number = (f64, i32);

/// `NAME=VALUE`
#[derive(Clone)]
pub struct Assignment {
    name: String,
    value: Number,
}

/// `NAME` or `NAME=FROM..TO`
#[derive(Clone)]
pub struct SweptSlider {
    name: String,
    ends: Option<[Number; 2]>,
}

impl Assignment {
    pub fn parse(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').and_then(|(name, value)| Some((name.trim().to_owned(), number(value)?)));
        parts.map(|(name, value)| Self { name, value }).ok_or_else(|| tr!("give a name and a number, such as SIZE=50"))
    }

    /// Rewrites the slider's number, with no fewer decimals, so that it keeps its type and its step.
    pub fn apply(&self, language: &dyn Language, name: &str, text: &mut String) -> Result<(), Failure> {
        let (literal, (value, precision)) = (find(language, name, text, &self.name)?.literal, self.value);
        let precision = if precision > 15 { precision } else { precision.min(literal.precision) };
        let written = write_number(value, precision);
        let written =
            if read_number(&written).is_some_and(|(read, _)| read == value) { written } else { format!("{value:e}") };
        text.replace_range(literal.range, &written);
        Ok(())
    }
}

impl SweptSlider {
    pub fn parse(text: &str) -> Result<Self, String> {
        let Some((name, range)) = text.split_once('=') else {
            return Ok(Self { name: text.trim().into(), ends: None });
        };
        let ends = range.split_once("..").and_then(|(from, to)| Some([number(from)?, number(to)?]));
        match ends.filter(|[from, to]| from.0 != to.0) {
            Some(ends) => Ok(Self { name: name.trim().into(), ends: Some(ends) }),
            None => Err(tr!("give a name, or a name and two different numbers, such as ANGLE=0..360")),
        }
    }

    pub fn sweep(&self, language: &dyn Language, name: &str, text: &str) -> Result<Sweep, Failure> {
        let mut sweep = Sweep::of(&find(language, name, text, &self.name)?);
        if let Some([from, to]) = self.ends {
            (sweep.from, sweep.to, sweep.precision) = (from.0, to.0, sweep.precision.min(from.1).min(to.1));
        }
        Ok(sweep)
    }
}

fn number(text: &str) -> Option<Number> {
    read_number(&text.trim().replace(',', "."))
}

/// The first slider called `slider` in the program called `name`.
fn find(language: &dyn Language, name: &str, text: &str, slider: &str) -> Result<Parameter, Failure> {
    let all = sliders(language, text);
    all.iter().find(|own| own.name == slider).cloned().ok_or_else(|| {
        let names: indexmap::IndexSet<_> = all.iter().map(|own| own.name.as_str()).collect();
        Failure::Call(match Vec::from_iter(names).join(", ") {
            names if names.is_empty() => tr!(
                "{name} has no slider `{slider}`, nor any other: a slider is a name that is given a plain number at the top level",
                name = name,
                slider = slider
            ),
            names => tr!("{name} has no slider `{slider}`: choose among {names}", name = name, slider = slider, names = names),
        })
    })
}
