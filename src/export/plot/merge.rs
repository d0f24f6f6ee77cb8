//! Each line once. Strokes are sorted by the line or the circle that they lie on, and united along it.

use std::collections::BinaryHeap;
use std::f64::consts::{PI, TAU};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::TOLERANCE;
use super::trails::cell;
use crate::drawing::{CircleArc, Point, Rgb, Shape};
use crate::export::{Exported, OnProgress, report};

/// Lines whose directions differ by fewer radians stay within the tolerance across a sheet.
const PARALLEL: f64 = 1e-5;

/// Directions run for half a turn from here, where no drawing in round angles has a line.
const FIRST_DIRECTION: f64 = -0.3137;

pub struct PlotPiece {
    pub stroke: Shape<'static>,
    /// `None` is white, which rubs out.
    pub pen: Option<Rgb>,
    pub rank: Rank,
}

/// Of two pieces at one place, the higher is plotted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// A stroke of the program's own comes before the outline of an area.
    pub is_drawn: bool,
    pub order: u32,
}

/// What is plotted of one line or circle in one go.
pub struct Stretch {
    pub stroke: Shape<'static>,
    /// Whether the program drew it, unlike an outline or hatching.
    pub is_drawn: bool,
}

/// A piece, on its line or circle.
#[derive(Clone, Copy)]
struct PlacedPiece {
    /// What tells its line or circle: a direction and a distance, or a centre and a radius.
    keys: [f64; 3],
    ends: [PointAlong; 2],
    pen: Option<Rgb>,
    rank: Rank,
}

/// A point, with its length along a line or a circle.
type PointAlong = (f64, Point);

pub fn merge(pieces: Vec<PlotPiece>, progress: OnProgress<'_>, take: &mut dyn FnMut(Rgb, Stretch)) -> Exported<()> {
    let (mut lines, mut arcs) = (Vec::new(), Vec::new());
    let mut dots = IndexMap::<_, _, FxBuildHasher>::default();
    for PlotPiece { stroke, pen, rank } in pieces {
        match stroke {
            Shape::Arc(arc) if stroke.length() > 1e-6 => {
                arcs.extend(spans_of(arc).map(|(keys, ends)| PlacedPiece { keys, ends, pen, rank }));
            }
            Shape::Line([from, to]) if stroke.length() > 1e-6 => {
                let direction =
                    ((to.y - from.y).atan2(to.x - from.x) - FIRST_DIRECTION).rem_euclid(PI) + FIRST_DIRECTION;
                lines.push(PlacedPiece { keys: [direction, 0.0, 0.0], ends: [(0.0, from), (0.0, to)], pen, rank });
            }
            _ => drop(dots.insert(cell(stroke.ends()[0]), (stroke.ends()[0], pen))),
        }
    }
    report(progress, 1, 4)?;
    for parallel in clusters(&mut lines, 0, PARALLEL) {
        let (sine, cosine) = parallel[0].keys[0].sin_cos();
        for span in parallel.iter_mut() {
            span.ends = span.ends.map(|(_, point)| (point.x * cosine + point.y * sine, point));
            span.ends.sort_by(|one, other| one.0.total_cmp(&other.0));
            span.keys[1] = span.ends[0].1.y * cosine - span.ends[0].1.x * sine;
        }
        for spans in clusters(parallel, 1, TOLERANCE) {
            unite(spans, &mut |color, [from, to], is_drawn| {
                take(color, Stretch { stroke: Shape::Line([from.1, to.1]), is_drawn });
            });
        }
    }
    report(progress, 3, 4)?;
    let concentric = clusters(&mut arcs, 0, TOLERANCE).flat_map(|spans| clusters(spans, 1, TOLERANCE));
    for spans in concentric.flat_map(|spans| clusters(spans, 2, TOLERANCE)) {
        let [x, y, radius] = spans[0].keys;
        for span in spans.iter_mut() {
            span.ends = span.ends.map(|(angle, point)| (angle * radius, point));
        }
        unite(spans, &mut |color, [(start, from), (end, to)], is_drawn| {
            let turn = ((end - start) / radius).to_degrees().min(360.0);
            take(
                color,
                Stretch { stroke: Shape::Arc(CircleArc { from, to, center: Point::new(x, y), turn }), is_drawn },
            );
        });
    }
    for (point, pen) in dots.into_values() {
        if let Some(color) = pen {
            take(color, Stretch { stroke: Shape::Line([point; 2]), is_drawn: true });
        }
    }
    Ok(())
}

/// An arc as one or two ranges of angles, clockwise from the top of its circle.
fn spans_of(arc: CircleArc) -> impl Iterator<Item = ([f64; 3], [PointAlong; 2])> {
    let CircleArc { from, to, center, turn } = if arc.turn < 0.0 { arc.reversed() } else { arc };
    let (radius, top) = (arc.radius(), center.moved(0.0, -arc.radius()));
    let start = (from.x - center.x).atan2(center.y - from.y).rem_euclid(TAU);
    let end = start + turn.to_radians();
    let spans = match end {
        _ if turn >= 360.0 => [Some([(0.0, top), (TAU, top)]), None],
        ..=TAU => [Some([(start, from), (end, to)]), None],
        _ => [Some([(start, from), (TAU, top)]), Some([(0.0, top), (end - TAU, to)])],
    };
    spans.into_iter().flatten().map(move |ends| ([center.x, center.y, radius], ends))
}

/// Sorts by one of the keys, and gives each run in which it stays within `width`.
fn clusters(mut spans: &mut [PlacedPiece], key: usize, width: f64) -> impl Iterator<Item = &mut [PlacedPiece]> {
    spans.sort_unstable_by(|one, other| one.keys[key].total_cmp(&other.keys[key]));
    std::iter::from_fn(move || {
        let limit = spans.first()?.keys[key] + width;
        let length = spans.iter().position(|span| span.keys[key] > limit).unwrap_or(spans.len());
        spans.split_off_mut(..length)
    })
}

/// Gives the longest runs of one colour that show along a line or a circle.
fn unite(spans: &mut [PlacedPiece], take: &mut dyn FnMut(Rgb, [PointAlong; 2], bool)) {
    if let [PlacedPiece { pen, ends, rank, .. }] = *spans {
        return pen.map_or((), |color| take(color, ends, rank.is_drawn));
    }
    spans.sort_unstable_by(|one, other| one.ends[0].0.total_cmp(&other.ends[0].0));
    let mut places: Vec<PointAlong> = spans.iter().flat_map(|span| span.ends).collect();
    places.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let length = |ends: &[PointAlong; 2]| ends[1].0 - ends[0].0;
    // A sliver that rounding leaves beside the span that covers its own is no stroke.
    let mut give = |run: PlacedPiece, whole: f64| match run.pen {
        Some(color) if length(&run.ends) >= (2.0 * TOLERANCE).min(whole / 2.0) => {
            take(color, run.ends, run.rank.is_drawn);
        }
        _ => {}
    };
    let (mut begun, mut next, mut run) = (BinaryHeap::new(), 0, None::<(PlacedPiece, f64)>);
    for pair in places.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
        while let Some(span) = spans.get(next).filter(|span| span.ends[0].0 <= pair[0].0) {
            begun.push((span.rank, next));
            next += 1;
        }
        while begun.peek().is_some_and(|&(_, top)| spans[top].ends[1].0 <= pair[0].0) {
            begun.pop();
        }
        let Some(top) = begun.peek().map(|&(_, top)| spans[top]) else { continue };
        match &mut run {
            Some((run, _)) if run.pen == top.pen && pair[0].0 - run.ends[1].0 <= TOLERANCE => run.ends[1] = pair[1],
            _ => {
                if let Some((ended, whole)) =
                    run.replace((PlacedPiece { ends: [pair[0], pair[1]], ..top }, length(&top.ends)))
                {
                    give(ended, whole);
                }
            }
        }
    }
    if let Some((ended, whole)) = run {
        give(ended, whole);
    }
}
