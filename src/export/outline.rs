//! Strokes as the text of paths, for the two vector formats.

use super::layout::Layout;
use crate::drawing::{Bounds, Stroke};

/// Coordinates keep enough decimals for this many steps along the longer side.
const STEPS: f64 = 200_000.0;

/// Readers slow down on long paths, and XML parsers refuse long attributes.
const MAX_PATH_POINTS: usize = 4096;

/// A point in units of the last decimal.
pub type Spot = [i64; 2];

/// From turtle space to a format's own numbers.
pub struct Grid {
    layout: Layout,
    area: Bounds,
    /// Spots to a pixel.
    scale: f64,
    decimals: u32,
}

/// Where a path has got to.
#[derive(Default)]
pub struct Path {
    end: Option<Spot>,
    points: usize,
}

impl Grid {
    /// `unit` is how many of the format's units a pixel makes.
    pub fn new(layout: Layout, unit: f64) -> Self {
        let side = f64::from(layout.viewport.size[0].max(layout.viewport.size[1])) * unit;
        let decimals = (STEPS / side).log10().ceil() as u32;
        Self { layout, area: layout.inked_area(), scale: unit * 10f64.powi(decimals as i32), decimals }
    }

    /// The ends of the part of a stroke that can be seen.
    #[inline]
    pub fn place(&self, stroke: &Stroke) -> Option<[Spot; 2]> {
        let ends = self.area.clip(stroke.from, stroke.to)?.map(|end| self.layout.viewport.project(end));
        Some(ends.map(|end| [end.x, end.y].map(|pixels| (pixels * self.scale).round() as i64)))
    }

    /// Two numbers with a space between them.
    pub fn write(&self, out: &mut Vec<u8>, [x, y]: Spot) {
        self.write_number(out, x);
        out.push(b' ');
        self.write_number(out, y);
    }

    fn write_number(&self, out: &mut Vec<u8>, number: i64) {
        let (mut rest, mut decimals) = (number.unsigned_abs(), self.decimals);
        while decimals > 0 && rest.is_multiple_of(10) {
            (rest, decimals) = (rest / 10, decimals - 1);
        }
        let start = out.len();
        for place in 0.. {
            if place == decimals && place > 0 {
                out.push(b'.');
            }
            out.push(b'0' + (rest % 10) as u8);
            rest /= 10;
            if rest == 0 && place >= decimals {
                break;
            }
        }
        out.extend((number < 0).then_some(b'-'));
        out[start..].reverse();
    }
}

impl Path {
    pub fn is_empty(&self) -> bool {
        self.end.is_none()
    }

    pub fn is_full(&self) -> bool {
        self.points >= MAX_PATH_POINTS
    }

    /// Takes a stroke, and gives what to write: where to move first, if anywhere, and where to draw to.
    /// `None` if it adds nothing.
    #[inline]
    pub fn extend(&mut self, [from, to]: [Spot; 2]) -> Option<(Option<Spot>, Spot)> {
        let jump = (self.end.replace(to) != Some(from)).then_some(from);
        (jump.is_some() || from != to).then(|| {
            self.points += 1 + usize::from(jump.is_some());
            (jump, to)
        })
    }
}

/// A length with no more digits than it needs, and never an exponent.
pub fn length(value: f64) -> String {
    let decimals = (4.0 - value.log10().floor()).clamp(1.0, 12.0) as usize;
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
