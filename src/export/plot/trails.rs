//! Strokes that meet, chained into trails that the pen follows without being lifted.

use rustc_hash::FxHashMap;

use super::cover::SHORTEST_REMNANT;
use super::merge::Stretch;
use super::{PenLayer, TOLERANCE};
use crate::drawing::{Point, Rgb, Shape};

/// The pen stays down across a gap of this length.
pub const GAP: f64 = 4.0 * TOLERANCE;

/// A dot is plotted as a line of this length, since plotter software drops a line of none.
const DOT_LENGTH: f64 = 0.1;

const NONE: u32 = u32::MAX;

/// Ends in one cell are one place. The cells' edges avoid round numbers.
pub fn cell(point: Point) -> [i32; 2] {
    [point.x, point.y].map(|length| (length / TOLERANCE + 0.3719).floor() as i32)
}

pub fn is_closed(trail: &[Shape<'_>]) -> bool {
    let (Some(first), Some(last)) = (trail.first(), trail.last()) else { return false };
    first.ends()[0].distance(last.ends()[1]) <= GAP && trail.iter().map(Shape::length).sum::<f64>() > 3.0 * GAP
}

pub fn reversed(stroke: Shape<'static>) -> Shape<'static> {
    match stroke {
        Shape::Line([from, to]) => Shape::Line([to, from]),
        Shape::Arc(arc) => Shape::Arc(arc.reversed()),
        other => other,
    }
}

/// The strokes as a graph. The two ends of stroke `n` are numbered `2n` and `2n + 1`.
struct Graph<'a> {
    strokes: &'a [Stretch],
    /// For each end, its place, and the next end that is there.
    ends: Vec<(u32, u32)>,
    /// For each place, an end that is there, and how many are not used yet.
    places: Vec<(u32, u32)>,
    is_used: Vec<bool>,
}

pub fn chain(color: Rgb, strokes: &[Stretch]) -> PenLayer {
    let mut graph = Graph::new(strokes);
    let mut layer = PenLayer::new(color);
    // A trail from a place with an odd number of ends stops at another. What is left then is loops.
    for is_odd_only in [true, false] {
        for place in 0..graph.places.len() {
            while graph.places[place].1 > 0 && (!is_odd_only || graph.places[place].1 % 2 == 1) {
                let start = layer.strokes.len();
                let is_drawn = graph.follow(place, &mut layer.strokes);
                let length: f64 = layer.strokes[start..].iter().map(Shape::length).sum();
                // Rounding leaves such tiny pieces of an outline at the corners of the strokes that follow it.
                if !is_drawn && length < SHORTEST_REMNANT {
                    layer.strokes.truncate(start);
                    continue;
                }
                if length < DOT_LENGTH {
                    let dot = layer.strokes[start].ends()[0];
                    layer.strokes.truncate(start);
                    layer.strokes.push(Shape::Line([-0.5, 0.5].map(|side| dot.moved(side * DOT_LENGTH, 0.0))));
                }
                layer.ends.push(layer.strokes.len());
            }
        }
    }
    layer
}

impl<'a> Graph<'a> {
    fn new(strokes: &'a [Stretch]) -> Self {
        let mut numbers = FxHashMap::with_capacity_and_hasher(strokes.len(), rustc_hash::FxBuildHasher);
        let mut graph = Self { strokes, ends: Vec::new(), places: Vec::new(), is_used: vec![false; strokes.len()] };
        for point in strokes.iter().flat_map(|run| run.stroke.ends()) {
            let place = *numbers.entry(cell(point)).or_insert_with(|| {
                graph.places.push((NONE, 0));
                graph.places.len() as u32 - 1
            });
            let (first, count) = &mut graph.places[place as usize];
            *count += 1;
            let next = std::mem::replace(first, graph.ends.len() as u32);
            graph.ends.push((place, next));
        }
        graph
    }

    /// Adds strokes from a place on, until none is left to take. True if the program drew any of them.
    fn follow(&mut self, mut place: usize, trail: &mut Vec<Shape<'static>>) -> bool {
        let (start, mut has_drawn) = (trail.len(), false);
        while self.places[place].1 > 0 {
            let end = self.places[place].0 as usize;
            self.places[place].0 = self.ends[end].1;
            if !std::mem::replace(&mut self.is_used[end / 2], true) {
                let Stretch { stroke, is_drawn } = self.strokes[end / 2];
                has_drawn |= is_drawn;
                // A dot adds nothing to a line that passes there.
                if trail.len() == start + 1 && trail[start].length() == 0.0 {
                    trail.pop();
                }
                if trail.len() == start || stroke.length() > 0.0 {
                    trail.push(if end.is_multiple_of(2) { stroke } else { reversed(stroke) });
                }
                self.places[place].1 -= 1;
                place = self.ends[end ^ 1].0 as usize;
                self.places[place].1 -= 1;
            }
        }
        has_drawn
    }
}
