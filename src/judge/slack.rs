//! How far ink may be from its place, in pixels.
//!
//! Everywhere, that is a share of the model's shortest side: 141 passes for a diagonal of 141.42, and no side passes
//! that is 5% too long. Curves get more, since a circle of 360 strokes lies half a stroke away from the true one.

use super::sheet::PEN_WIDTH;
use crate::cancellation::IsCancelled;
use crate::drawing::{Bounds, Drawing, Paint, Point, Projection, Shape, Viewport};

const SHARE_OF_SHORTEST_SIDE: f64 = 0.02;
const MIN_SLACK: f64 = 1.0;
const MAX_SLACK: f64 = 6.0;

/// Of a curve's width or height.
const SHARE_OF_CURVE: f64 = 0.01;

/// Of a text's size. A 6 is not far from an 8.
const SHARE_OF_TEXT: f64 = 0.015;

/// Lines that follow one another with a turn of a smaller sine are one side, or one curve.
const SMOOTH_TURN: f64 = 0.085;
/// They are a curve if they turn by more radians than this in all.
const CURVED: f64 = 0.1;

/// Where strokes cross, either may lie on top. The other is then this many widths away at most, and some pixels.
const CROSSING_WIDTHS: f64 = 6.0;
const CROSSING_PIXELS: f64 = 8.0;

/// The side of the squares for which the slack is known.
const CELL: usize = 8;

pub struct Slack {
    everywhere: u8,
    /// How far the end of its largest arc would move if that were made of strokes.
    after_arcs: u8,
    near_curves: SlackGrid,
    near_strokes: SlackGrid,
    near_texts: SlackGrid,
}

#[derive(Clone)]
struct SlackGrid {
    size: [usize; 2],
    cells: Vec<u8>,
}

/// Lines that follow one another smoothly.
#[derive(Default)]
struct SmoothRun {
    lines: Vec<[Point; 2]>,
    direction: [f64; 2],
    turn: f64,
    /// Whether it is of an arc or a dot, whose lines turn sharply if it is small.
    is_round: bool,
}

impl Slack {
    pub fn of(drawing: &Drawing, viewport: Viewport, is_cancelled: IsCancelled<'_>) -> Option<Self> {
        let projection = Projection::new(viewport, PEN_WIDTH);
        let [mut near_curves, mut near_strokes, mut near_texts] = [viewport; 3].map(SlackGrid::new);
        let (mut run, mut shortest, mut after_arcs) = (SmoothRun::default(), f64::INFINITY, 0);
        let mut end_run = |run: &mut SmoothRun| {
            let bounds = run.lines.iter().flatten().fold(Bounds::EMPTY, |all, &end| all.with(end));
            if run.turn > CURVED || run.is_round {
                let slack = bounds.half_size().into_iter().fold(0.0, f64::max) * 2.0 * SHARE_OF_CURVE;
                for &ends in &run.lines {
                    near_curves.mark(ends, slack);
                }
            } else if !bounds.is_empty() {
                shortest = shortest.min(bounds.min.distance(bounds.max));
            }
            run.lines.clear();
            (run.turn, run.is_round) = (0.0, false);
        };
        for (count, (_, mark)) in drawing.marks_near(projection.reach(), 0..drawing.len()).enumerate() {
            if count.is_multiple_of(1024) && is_cancelled() {
                return None;
            }
            if let Shape::Text(label) = mark.shape {
                let slack = (label.text.size * viewport.scale * SHARE_OF_TEXT).max(MIN_SLACK);
                projection.lines(&mark, |ends| near_texts.mark(ends, slack));
                continue;
            }
            if let Shape::Arc(arc) = mark.shape {
                after_arcs = after_arcs.max((arc.from.distance(arc.to) * viewport.scale * SHARE_OF_CURVE) as u8);
            }
            let paint = projection.paint(&mark);
            projection.lines(&mark, |ends| {
                if let Some(Paint::Stroke(width)) = paint {
                    near_strokes.mark(ends, width.max(PEN_WIDTH) * CROSSING_WIDTHS + CROSSING_PIXELS);
                }
                if !run.extend(ends) {
                    end_run(&mut run);
                    run.extend(ends);
                }
                run.is_round |= matches!(mark.shape, Shape::Arc(_) | Shape::Dot { .. });
            });
        }
        end_run(&mut run);
        let everywhere = (shortest * SHARE_OF_SHORTEST_SIDE).clamp(MIN_SLACK, MAX_SLACK) as u8;
        let [near_curves, near_strokes, near_texts] = [near_curves, near_strokes, near_texts].map(SlackGrid::spread);
        Some(Self { everywhere, after_arcs, near_curves, near_strokes, near_texts })
    }

    /// The curves, strokes and texts of an attempt count as well, but not its sides.
    pub fn with(&self, attempt: &Self) -> Self {
        // Strokes in place of an arc shift all that is drawn after them.
        let only_one_has_arcs = self.after_arcs.min(attempt.after_arcs) == 0;
        let after_arcs = if only_one_has_arcs { self.after_arcs.max(attempt.after_arcs) } else { 0 };
        Self {
            everywhere: self.everywhere.max(after_arcs),
            after_arcs,
            near_curves: self.near_curves.or(&attempt.near_curves),
            near_strokes: self.near_strokes.or(&attempt.near_strokes),
            near_texts: self.near_texts.or(&attempt.near_texts),
        }
    }

    pub fn at(&self, pixel: [usize; 2]) -> usize {
        match self.near_texts.at(pixel) {
            0 => self.everywhere.max(self.near_curves.at(pixel)).into(),
            slack => slack.into(),
        }
    }

    pub fn at_crossing(&self, pixel: [usize; 2]) -> usize {
        self.at(pixel).max(self.near_strokes.at(pixel).into())
    }
}

impl SmoothRun {
    /// False if the line does not follow smoothly.
    fn extend(&mut self, [from, to]: [Point; 2]) -> bool {
        /// Bounds the memory.
        const MAX_LINES: usize = 1 << 16;
        /// In pixels.
        const SAME_POINT: f64 = 1e-3;
        if from.distance(to) < SAME_POINT {
            return true;
        }
        let ([x, y], [next_x, next_y]) = (self.direction, from.direction_to(to));
        if let Some([_, end]) = self.lines.last() {
            let turn = (x * next_y - y * next_x).abs();
            let is_smooth = end.distance(from) < SAME_POINT && x * next_x + y * next_y > 0.0 && turn < SMOOTH_TURN;
            if !is_smooth || self.lines.len() == MAX_LINES {
                return false;
            }
            self.turn += turn;
        }
        self.direction = [next_x, next_y];
        self.lines.push([from, to]);
        true
    }
}

impl SlackGrid {
    fn new(viewport: Viewport) -> Self {
        let size = viewport.size.map(|side| (side as usize).div_ceil(CELL));
        Self { size, cells: vec![0; size[0] * size[1]] }
    }

    fn at(&self, [x, y]: [usize; 2]) -> u8 {
        self.cells[y / CELL * self.size[0] + x / CELL]
    }

    /// Raises the cells along a line to `slack`.
    fn mark(&mut self, [from, to]: [Point; 2], slack: f64) {
        let steps = (from.distance(to) / CELL as f64) as u32 + 1;
        for Point { x, y } in (0..=steps).map(|step| from.towards(to, f64::from(step) / f64::from(steps))) {
            let [column, row] = [(x, 0), (y, 1)].map(|(place, axis)| (place as usize / CELL).min(self.size[axis] - 1));
            let cell = &mut self.cells[row * self.size[0] + column];
            *cell = (*cell).max(slack as u8);
        }
    }

    /// Each cell's slack reaches as far as it is large.
    fn spread(self) -> Self {
        let (mut spread, [columns, rows]) = (self.clone(), self.size);
        for (index, &slack) in self.cells.iter().enumerate().filter(|(_, slack)| **slack > 0) {
            let (column, row, reach) = (index % columns, index / columns, usize::from(slack).div_ceil(CELL));
            for row in row.saturating_sub(reach)..rows.min(row + reach + 1) {
                for cell in
                    &mut spread.cells[row * columns..][column.saturating_sub(reach)..columns.min(column + reach + 1)]
                {
                    *cell = (*cell).max(slack);
                }
            }
        }
        spread
    }

    fn or(&self, other: &Self) -> Self {
        Self {
            size: self.size,
            cells: self.cells.iter().zip(&other.cells).map(|(one, other)| *one.max(other)).collect(),
        }
    }
}
