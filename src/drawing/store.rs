//! The stored drawing: its strokes in order, and the questions that can be asked of them by place.

use std::ops::Range;
use std::sync::Arc;

use super::chunk::{CHUNK_STROKES, Chunk, LEAF_STROKES};
use super::{Bounds, Point, Rgb, Viewport};

/// Strokes in the order in which they were drawn. Cloning one shares its strokes.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    chunks: Vec<Arc<Chunk>>,
    len: usize,
    bounds: Bounds,
    ink_length: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub from: Point,
    pub to: Point,
    pub color: Rgb,
    /// The number of the place that drew it, in its recording.
    pub origin: u32,
    /// Whether it starts where the stroke before it ends.
    pub joined: bool,
}

/// A leaf of the index.
struct Run<'a> {
    first_stroke: usize,
    chunk: &'a Chunk,
    leaf: usize,
}

impl Drawing {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Around the strokes' centre lines.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The length of all strokes together.
    pub fn ink_length(&self) -> f64 {
        self.ink_length
    }

    #[cfg(test)]
    pub fn memory_bytes(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.memory_bytes()).sum()
    }

    pub fn stroke(&self, index: usize) -> Option<Stroke> {
        let chunk = self.chunks.get(index / CHUNK_STROKES).filter(|_| index < self.len)?;
        chunk.leaf_strokes(index % CHUNK_STROKES / LEAF_STROKES).nth(index % LEAF_STROKES)
    }

    pub fn strokes(&self) -> impl Iterator<Item = Stroke> {
        self.chunks.iter().flat_map(|chunk| (0..chunk.leaves.len()).flat_map(|leaf| chunk.leaf_strokes(leaf)))
    }

    /// In order and with their numbers, the strokes among `range` that may touch `area`: all that do, and some others.
    pub fn strokes_near(&self, area: Bounds, range: Range<usize>) -> impl Iterator<Item = (usize, Stroke)> {
        self.runs_near(area, range.clone())
            .flat_map(|run| (run.first_stroke..).zip(run.chunk.leaf_strokes(run.leaf)))
            .filter(move |(index, _)| range.contains(index))
    }

    /// Whether [`Self::strokes_near`] gives about `limit` strokes at most. It does not unpack any.
    pub fn has_few_near(&self, area: Bounds, range: Range<usize>, limit: usize) -> bool {
        self.runs_near(area, range).nth(limit / LEAF_STROKES).is_none()
    }

    /// The number of the stroke nearest to a pixel, if one is within `reach` pixels. Of those that are as near, the top one.
    pub fn stroke_at(&self, viewport: &Viewport, pixel: Point, reach: f64, range: Range<usize>) -> Option<usize> {
        /// Nearer than this, the pointer is on the stroke, and only the order counts.
        const TOUCHING: f64 = 1.0;
        let corner = |sign: f64| viewport.unproject(Point::new(pixel.x + sign * reach, pixel.y + sign * reach));
        let area = Bounds { min: corner(-1.0), max: corner(1.0) };
        let mut nearest = (reach, None);
        self.strokes_near(area, range).for_each(|(index, stroke)| {
            let Some([from, to]) = area.clip(stroke.from, stroke.to) else { return };
            let distance = pixel.distance_to_segment(viewport.project(from), viewport.project(to)).max(TOUCHING);
            if distance <= nearest.0 {
                nearest = (distance, Some(index));
            }
        });
        nearest.1
    }

    pub(super) fn append(&mut self, chunk: Chunk, strokes: usize, ink_length: f64) {
        self.len += strokes;
        self.bounds = self.bounds.union(chunk.bounds);
        self.ink_length += ink_length;
        self.chunks.push(Arc::new(chunk));
    }

    fn runs_near(&self, area: Bounds, range: Range<usize>) -> impl Iterator<Item = Run<'_>> {
        let chunks = self.chunks.iter().enumerate().take(range.end.div_ceil(CHUNK_STROKES));
        chunks
            .skip(range.start / CHUNK_STROKES)
            .filter(move |(_, chunk)| chunk.bounds.touches(&area))
            .flat_map(move |(number, chunk)| {
                let near = chunk.leaves.iter().enumerate().filter(move |(_, leaf)| leaf.bounds.touches(&area));
                near.map(move |(leaf, _)| Run {
                    first_stroke: number * CHUNK_STROKES + leaf * LEAF_STROKES,
                    chunk,
                    leaf,
                })
            })
            .filter(move |run| run.first_stroke < range.end && run.first_stroke + LEAF_STROKES > range.start)
    }
}

/// Some of a drawing's strokes, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StrokeSet {
    bits: Vec<u64>,
    len: usize,
}

impl StrokeSet {
    pub fn insert(&mut self, index: usize) {
        self.len += usize::from(!self.contains(index));
        if self.bits.len() <= index / 64 {
            self.bits.resize(index / 64 + 1, 0);
        }
        self.bits[index / 64] |= 1 << (index % 64);
    }

    pub fn contains(&self, index: usize) -> bool {
        self.bits.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub fn len(&self) -> usize {
        self.len
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Primitive::{LineTo, MoveTo};

    fn spiral_point(index: usize) -> Point {
        let angle = index as f64 / 500.0;
        Point::new(1e6 + angle * angle.cos(), angle * angle.sin())
    }

    /// A spiral far from zero, with a jump before every `run`th stroke.
    fn spiral(strokes: usize, run: usize) -> Drawing {
        let stroke = |index: usize| {
            let jump = index.is_multiple_of(run).then(|| MoveTo(spiral_point(2 * index)));
            jump.into_iter().chain([LineTo(spiral_point(2 * index + 1))])
        };
        (0..strokes).flat_map(stroke).collect()
    }

    #[test]
    fn strokes_come_back_exact_enough_for_a_million_times_zoom() {
        let drawing = spiral(10_000, 7);
        let pixel = drawing.bounds().half_size()[0] * 2.0 / 2000.0 / 1e6;
        assert_eq!(drawing.strokes().count(), 10_000);
        for (index, stroke) in drawing.strokes().enumerate() {
            let start = spiral_point(2 * index - usize::from(stroke.joined));
            assert_eq!(stroke.joined, index % 7 != 0);
            assert!(stroke.from.distance(start).max(stroke.to.distance(spiral_point(2 * index + 1))) < pixel / 20.0);
            assert_eq!(drawing.stroke(index), Some(stroke));
        }
        assert_eq!(drawing.stroke(10_000), None);
    }

    #[test]
    fn a_stroke_costs_at_most_32_bytes_even_when_each_stands_alone() {
        assert!(spiral(100_000, usize::MAX).memory_bytes() < 19 * 100_000);
        assert!(spiral(100_000, 1).memory_bytes() < 31 * 100_000);
    }

    #[test]
    fn the_index_finds_what_a_full_search_finds_and_skips_most_of_the_rest() {
        let drawing = spiral(50_000, 1000);
        let area = Bounds::EMPTY.with(spiral_point(40_000)).grown(5.0);
        let touches = |(_, stroke): &(usize, Stroke)| area.clip(stroke.from, stroke.to).is_some();
        let searched: Vec<_> = drawing.strokes().enumerate().take(20_100).skip(19_700).filter(touches).collect();
        assert!(!searched.is_empty());
        assert_eq!(drawing.strokes_near(area, 19_700..20_100).filter(touches).collect::<Vec<_>>(), searched);
        assert!(drawing.has_few_near(area, 0..50_000, 15_000));
        assert!(!drawing.has_few_near(drawing.bounds(), 0..50_000, 15_000));
    }

    #[test]
    fn the_top_stroke_under_the_pointer_is_picked() {
        let corners = [(100.0, 0.0), (100.0, 100.0), (100.0, 0.0)];
        let drawing: Drawing = corners.into_iter().map(|(x, y)| LineTo(Point::new(x, y))).collect();
        let viewport = Viewport::fitting(drawing.bounds(), [100, 100], 0.0);
        let at = |x, y, shown| drawing.stroke_at(&viewport, Point::new(x, y), 5.0, 0..shown);
        assert_eq!(
            [at(50.0, 3.0, 3), at(99.0, 50.0, 3), at(99.0, 50.0, 2), at(50.0, 50.0, 3)],
            [Some(0), Some(2), Some(1), None]
        );
    }
}
