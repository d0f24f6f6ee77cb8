//! The order of a layer's trails: from each, the pen goes to the nearest place where another can be started.

use std::ops::Range;

use super::PenLayer;
use super::trails::{GAP, is_closed, reversed};
use crate::drawing::{Bounds, Point};
use crate::export::{Exported, OnProgress, report};

/// A loop can be started at any of about this many of its corners.
const LOOP_STARTS: usize = 8;

/// A way to draw a trail.
#[derive(Clone, Copy)]
struct TrailStart {
    point: Point,
    trail: u32,
    /// The stroke to begin with, or `None` to go backwards from the end.
    stroke: Option<u32>,
}

/// A k-d tree. The middle of each range of starts is a node, with the two halves as its children.
struct TrailStarts {
    starts: Vec<TrailStart>,
    /// For each node, around the starts in its range that may still be open.
    bounds: Vec<Bounds>,
    is_drawn: Vec<bool>,
}

pub fn shorten(layer: &PenLayer, progress: OnProgress<'_>) -> Exported<PenLayer> {
    let mut starts = TrailStarts::new(layer);
    let (mut routed, mut pen) = (PenLayer::new(layer.color), Point::default());
    for done in 0..layer.ends.len() {
        if done % 4096 == 4095 {
            report(progress, done, layer.ends.len())?;
        }
        let mut nearest = (f64::INFINITY, None);
        starts.search(0..starts.starts.len(), pen, &mut nearest);
        let Some(TrailStart { point, trail, stroke }) = nearest.1 else { break };
        starts.is_drawn[trail as usize] = true;
        let strokes = layer.trail(trail as usize);
        let follows_open_trail = || done > 0 && !is_closed(routed.trail(routed.ends.len() - 1));
        if point.distance(pen) <= GAP && !is_closed(strokes) && follows_open_trail() {
            routed.ends.pop();
        }
        match stroke.map(|first| strokes.split_at(first as usize)) {
            Some((before, after)) => routed.strokes.extend(after.iter().chain(before)),
            None => routed.strokes.extend(strokes.iter().rev().map(|&stroke| reversed(stroke))),
        }
        routed.ends.push(routed.strokes.len());
        pen = routed.strokes.last().map_or(pen, |last| last.ends()[1]);
    }
    Ok(routed)
}

impl TrailStarts {
    fn new(layer: &PenLayer) -> Self {
        let mut starts = Vec::new();
        for (trail, (strokes, is_closed)) in (0..).zip(layer.trails()) {
            let step = if is_closed { strokes.len().div_ceil(LOOP_STARTS) } else { strokes.len() };
            for (first, stroke) in (0..).zip(strokes).step_by(step) {
                starts.push(TrailStart { point: stroke.ends()[0], trail, stroke: Some(first) });
            }
            if !is_closed {
                starts.push(TrailStart { point: strokes[strokes.len() - 1].ends()[1], trail, stroke: None });
            }
        }
        let mut tree =
            Self { bounds: vec![Bounds::EMPTY; starts.len()], starts, is_drawn: vec![false; layer.ends.len()] };
        tree.build(0..tree.starts.len());
        tree
    }

    fn build(&mut self, range: Range<usize>) {
        let (starts, middle) = (&mut self.starts[range.clone()], range.start + range.len() / 2);
        if !starts.is_empty() {
            self.bounds[middle] = starts.iter().fold(Bounds::EMPTY, |bounds, start| bounds.with(start.point));
            let [width, height] = self.bounds[middle].half_size();
            let place = |start: &TrailStart| if width > height { start.point.x } else { start.point.y };
            starts.select_nth_unstable_by(range.len() / 2, |one, other| place(one).total_cmp(&place(other)));
            self.build(range.start..middle);
            self.build(middle + 1..range.end);
        }
    }

    fn bounds_of(&self, range: &Range<usize>) -> Bounds {
        if range.is_empty() { Bounds::EMPTY } else { self.bounds[range.start + range.len() / 2] }
    }

    /// Improves `nearest`, a squared distance and its start. On the way, the nodes shrink to the starts that are left.
    fn search(&mut self, range: Range<usize>, pen: Point, nearest: &mut (f64, Option<TrailStart>)) {
        let square = |point: Point| (point.x - pen.x).powi(2) + (point.y - pen.y).powi(2);
        let middle = range.start + range.len() / 2;
        let (own, mut left) = (self.starts[middle], Bounds::EMPTY);
        if !self.is_drawn[own.trail as usize] {
            left = left.with(own.point);
            if square(own.point) < nearest.0 {
                *nearest = (square(own.point), Some(own));
            }
        }
        let mut halves = [range.start..middle, middle + 1..range.end].map(|half| {
            let bounds = self.bounds_of(&half);
            (if bounds.is_empty() { f64::INFINITY } else { square(bounds.nearest(pen)) }, half)
        });
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (distance, half) in halves {
            if distance < nearest.0 {
                self.search(half.clone(), pen, nearest);
            }
            left = left.union(self.bounds_of(&half));
        }
        self.bounds[middle] = left;
    }
}
