//! What the judge found, in words and as a drawing of the places.

use super::Model;
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, Mark, PenWidth, Point, Rgb, Shape, Style, Viewport};

/// Places are remembered in squares of this many pixels, and marked with a pen of this many.
const CELL: usize = 3;
const HIGHLIGHT_WIDTH: f64 = 18.0;

/// Of the model and the attempt, in the picture of their differences.
const FAINT: f32 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    /// The model has ink where the attempt has none.
    Missing,
    Extra,
    /// Both have ink there, of different colours.
    Color,
    Background,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    /// In order, and each once.
    differences: Vec<Difference>,
    highlights: Drawing,
}

/// Finds the places on a picture where it differs.
pub(super) struct Highlighter {
    viewport: Viewport,
    columns: usize,
    cells: Vec<Option<Difference>>,
}

impl Difference {
    /// That of its highlights. Colour-blind eyes tell the three apart too.
    pub fn color(self) -> Rgb {
        match self {
            Self::Missing => Rgb([0x2f, 0x8f, 0xff]),
            Self::Extra => Rgb([0xf0, 0x35, 0x45]),
            Self::Color | Self::Background => Rgb([0xff, 0xc1, 0x1f]),
        }
    }

    /// In lower case.
    pub fn describe(self) -> String {
        match self {
            Self::Missing => tr!("something is missing"),
            Self::Extra => tr!("something is extra"),
            Self::Color => tr!("a colour differs"),
            Self::Background => tr!("the background differs"),
        }
    }
}

impl Verdict {
    pub fn matches(&self) -> bool {
        self.differences.is_empty()
    }

    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }

    /// One line, in lower case.
    pub fn describe(&self) -> String {
        let parts: Vec<_> = self.differences.iter().map(|difference| difference.describe()).collect();
        match parts.split_last() {
            None => tr!("matches"),
            Some((only, [])) => only.clone(),
            Some((last, others)) => tr!("{differences}, and {last}", differences = others.join(", "), last = last),
        }
    }

    /// Broad opaque strokes over the places that differ.
    pub fn highlights(&self) -> &Drawing {
        &self.highlights
    }

    /// Both drawings in a faint grey, and the highlights over them.
    pub fn picture(&self, model: &Model, attempt: &Drawing) -> Drawing {
        let faint = |mark: Mark<'_>| {
            let share = if matches!(mark.shape, Shape::Area(_)) { FAINT / 4.0 } else { FAINT };
            Style { color: Rgb::BLACK, opacity: mark.style.opacity * share, ..mark.style }
        };
        let both = model.drawing().marks().chain(attempt.marks());
        both.map(|mark| Mark { style: faint(mark), ..mark }).chain(self.highlights.marks()).collect()
    }

    pub(super) fn of(highlighters: &[Highlighter], has_other_background: bool) -> Self {
        let mut strokes: Vec<_> = highlighters.iter().flat_map(Highlighter::strokes).collect();
        // What is missing says most, so it lies on top.
        strokes.sort_by_key(|&(difference, _)| std::cmp::Reverse(difference));
        let mut differences: Vec<_> = strokes.iter().rev().map(|&(difference, _)| difference).collect();
        differences.dedup();
        differences.extend(has_other_background.then_some(Difference::Background));
        Self { differences, highlights: strokes.into_iter().map(|(_, stroke)| stroke).collect() }
    }
}

impl Highlighter {
    pub fn new(viewport: Viewport) -> Self {
        Self { viewport, columns: (viewport.size[0] as usize).div_ceil(CELL), cells: Vec::new() }
    }

    /// A difference counts only where it fills two pixels by two. Less is a soft edge, or the seam between two areas.
    pub fn search(
        &mut self,
        difference_at: impl Fn([usize; 2]) -> Option<Difference>,
        is_excused: impl Fn([usize; 2]) -> bool,
        is_cancelled: IsCancelled<'_>,
    ) -> Option<()> {
        let [width, height] = self.viewport.size.map(|side| side as usize);
        self.cells = vec![None; self.columns * height.div_ceil(CELL)];
        for y in (1..height).step_by(2) {
            (!is_cancelled()).then_some(())?;
            let mut found = None;
            // Every square of four has one pixel in an odd row and an odd column.
            for x in (1..width).step_by(2) {
                // `is_excused` is slow, so it is skipped where the last difference found only continues.
                found = difference_at([x, y]).filter(|&difference| {
                    let counts = |x, y| {
                        x < width && y < height && difference_at([x, y]) == Some(difference) && !is_excused([x, y])
                    };
                    let has_square = |beside| {
                        counts(beside, y) && [y - 1, y + 1].into_iter().any(|row| counts(x, row) && counts(beside, row))
                    };
                    found == Some(difference) || (counts(x, y) && [x - 1, x + 1].into_iter().any(has_square))
                });
                if found.is_some() {
                    self.cells[y / CELL * self.columns + x / CELL] = found;
                }
            }
        }
        Some(())
    }

    pub fn has_found(&self) -> bool {
        self.cells.iter().any(Option::is_some)
    }

    /// One for each row of like cells.
    fn strokes(&self) -> Vec<(Difference, Mark<'static>)> {
        let (mut strokes, width) = (Vec::new(), PenWidth::Units(HIGHLIGHT_WIDTH / self.viewport.scale));
        for (row, cells) in self.cells.chunks(self.columns).enumerate() {
            let middle = |cell: usize| (cell as f64 + 0.5) * CELL as f64;
            let mut column = 0;
            for like in cells.chunk_by(|one, next| one == next) {
                if let Some(difference) = like[0] {
                    let ends = [column, column + like.len() - 1]
                        .map(|end| self.viewport.unproject(Point::new(middle(end), middle(row))));
                    let style = Style { color: difference.color(), opacity: 1.0, width };
                    strokes.push((difference, Mark { shape: Shape::Line(ends), style, origin: 0, joined: false }));
                }
                column += like.len();
            }
        }
        strokes
    }
}
