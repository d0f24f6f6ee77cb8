//! A line, and the parts of it that nothing hides yet.

use std::ops::Range;

use crate::drawing::{Bounds, Point};

/// How far beside a stroke a figure is looked for.
pub const SLACK: f64 = 0.06;

/// Where a figure must lie to hide a stroke. It matters for a stroke along the figure's edge.
#[derive(Clone, Copy)]
pub enum HidingSide {
    Both,
    /// Of an outline, which has its figure on its right.
    Inside,
    Outside,
}

/// In order, and apart.
pub struct Intervals(pub Vec<Range<f64>>);

/// Places on it are lengths from its start.
pub struct Ray {
    pub start: Point,
    pub direction: [f64; 2],
    pub side: HidingSide,
    pub visible: Intervals,
}

impl Ray {
    /// How far a point is along it, and to its right.
    #[inline]
    pub fn place(&self, point: Point) -> [f64; 2] {
        let (x, y, [along_x, along_y]) = (point.x - self.start.x, point.y - self.start.y, self.direction);
        [x * along_x + y * along_y, y * along_x - x * along_y]
    }

    /// The places where its endless line is in or near a rectangle.
    #[inline]
    pub fn span_of(&self, bounds: &Bounds) -> Option<Range<f64>> {
        let mut span = f64::NEG_INFINITY..f64::INFINITY;
        let sides = [
            [bounds.min.x - self.start.x, bounds.max.x - self.start.x],
            [bounds.min.y - self.start.y, bounds.max.y - self.start.y],
        ];
        for ([low, high], pace) in sides.into_iter().zip(self.direction) {
            let [one, other] = [low - 2.0 * SLACK, high + 2.0 * SLACK].map(|side| side / pace);
            span = span.start.max(one.min(other))..span.end.min(one.max(other));
        }
        (span.start <= span.end && span.start < f64::INFINITY && span.end > f64::NEG_INFINITY).then_some(span)
    }

    #[inline]
    pub fn shows_in(&self, bounds: &Bounds) -> bool {
        self.span_of(bounds).is_some_and(|span| self.visible.touches(&span))
    }
}

impl HidingSide {
    /// How far to the right of the stroke the two lines are that must be covered.
    pub fn offsets(self) -> [f64; 2] {
        match self {
            Self::Both => [-SLACK, SLACK],
            Self::Inside => [SLACK; 2],
            Self::Outside => [-SLACK; 2],
        }
    }
}

impl Intervals {
    pub fn up_to(end: f64) -> Self {
        Self(std::iter::once(0.0..end).collect())
    }

    #[inline]
    fn touches(&self, span: &Range<f64>) -> bool {
        self.0.get(self.0.partition_point(|part| part.end < span.start)).is_some_and(|part| part.start <= span.end)
    }

    pub fn remove(&mut self, hidden: Range<f64>) {
        let first = self.0.partition_point(|part| part.end <= hidden.start);
        let after = self.0.partition_point(|part| part.start < hidden.end);
        if first < after && !hidden.is_empty() {
            let kept = [self.0[first].start..hidden.start, hidden.end..self.0[after - 1].end];
            self.0.splice(first..after, kept.into_iter().filter(|part| !part.is_empty()));
        }
    }
}
