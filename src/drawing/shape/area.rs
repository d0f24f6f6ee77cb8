//! An area's outline, as closed contours that are filled by the non-zero rule.
//!
//! The way that the turtle walked is cut wherever it comes back to a point, and the parts that enclose nothing are
//! dropped. That changes no winding, and spares the readers that draw a way out and back as a hairline.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::CircleArc;
use crate::drawing::{Bounds, Point};

/// An arc that goes round more often than this weighs no more against the holes in it.
const MAX_WINDINGS: usize = 8;

/// Bounds the time and the memory of looking for a point that was passed before.
const MAX_REMEMBERED_POINTS: usize = 1 << 17;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Area {
    /// Where the pen was when it began.
    pub start: Point,
    /// How many marks were made between its beginning and its end.
    pub inner_marks: usize,
    edges: Box<[Edge]>,
    bounds: Bounds,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edge {
    /// Begins a contour. The edges that follow lead back to this point.
    Start(Point),
    Line(Point),
    Arc(Box<CircleArc>),
}

impl Area {
    /// One that has not ended, and so paints nothing.
    pub fn open(start: Point) -> Self {
        Self { start, ..Self::default() }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Its curved edges.
    pub fn arcs(&self) -> impl Iterator<Item = CircleArc> {
        self.edges.iter().filter_map(|edge| if let Edge::Arc(arc) = edge { Some(**arc) } else { None })
    }

    pub(in crate::drawing) fn edges(&self) -> &[Edge] {
        &self.edges
    }
}

impl Edge {
    fn end(&self) -> Point {
        match self {
            Self::Start(point) | Self::Line(point) => *point,
            Self::Arc(arc) => arc.to,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct AreaBuilder {
    start: Point,
    way: Vec<Edge>,
}

impl AreaBuilder {
    pub fn begin(&mut self, start: Point) {
        self.start = start;
        self.way.clear();
    }

    pub fn line_to(&mut self, point: Point) {
        self.way.push(Edge::Line(point));
    }

    pub fn arc(&mut self, arc: CircleArc) {
        let circle = CircleArc { to: arc.from, turn: 360f64.copysign(arc.turn), ..arc };
        let windings = ((arc.turn.abs() / 360.0) as usize).min(MAX_WINDINGS);
        self.way.extend(std::iter::repeat_n(circle, windings).map(|circle| Edge::Arc(Box::new(circle))));
        let turn = arc.turn % 360.0;
        self.way.push(if turn == 0.0 { Edge::Line(arc.to) } else { Edge::Arc(Box::new(CircleArc { turn, ..arc })) });
    }

    pub fn finish(&mut self, inner_marks: usize) -> Area {
        let edges = self.small_polygon().unwrap_or_else(|| self.contours());
        let bounds = edges.iter().fold(Bounds::EMPTY, |all, edge| match edge {
            Edge::Arc(arc) => all.union(arc.bounds()),
            straight => all.with(straight.end()),
        });
        Area { start: self.start, inner_marks, edges: edges.into(), bounds }
    }

    /// The usual area, which needs no search: so few true corners leave no room for a way out and back.
    fn small_polygon(&self) -> Option<Vec<Edge>> {
        const MAX_CORNERS: usize = 7;
        let [.., before, last] = &self.way[..] else { return None };
        let is_closed = last.end().distance(self.start) <= 1e-10 * last.end().distance(before.end()).min(100.0);
        let sides = &self.way[..self.way.len() - usize::from(is_closed)];
        let count = sides.len() + 1;
        if count > MAX_CORNERS || self.way.iter().any(|edge| matches!(edge, Edge::Arc(_))) {
            return None;
        }
        let corner = |index: usize| sides.get(index % count).map_or(self.start, Edge::end);
        let is_true = |index: usize| {
            let [[x, y], [next_x, next_y]] = [index, index + 1].map(|at| corner(at).half_way_to(corner(at + 1)));
            (x * next_y - y * next_x).abs() > 1e-6 * (x.abs() + y.abs()) * (next_x.abs() + next_y.abs())
        };
        let edge = |index: usize| index.checked_sub(1).map_or(Edge::Start(self.start), |at| Edge::Line(corner(at)));
        (0..count).all(is_true).then(|| (0..=count).map(edge).collect())
    }

    fn contours(&mut self) -> Vec<Edge> {
        self.line_to(self.start);
        let size = self.way.iter().map(Edge::end).fold(0.0, |size, end| end.x.abs().max(end.y.abs()).max(size));
        let grid = Grid::for_size(size);
        let mut edges = Vec::with_capacity(self.way.len() + 1);
        // The edges that close no contour yet, and how many there were at each of their points.
        let mut open: Vec<Edge> = Vec::with_capacity(self.way.len());
        let room = self.way.len().min(MAX_REMEMBERED_POINTS);
        let mut passed = FxHashMap::with_capacity_and_hasher(room, rustc_hash::FxBuildHasher);
        passed.insert(grid.cell(self.start), 0);
        for edge in self.way.drain(..) {
            let cell = grid.cell(edge.end());
            let is_circle = matches!(&edge, Edge::Arc(arc) if arc.turn.abs() == 360.0);
            open.push(edge);
            if let Some(&length) = passed.get(&cell) {
                for edge in open[length..open.len() - 1].iter().take(MAX_REMEMBERED_POINTS) {
                    passed.remove(&grid.cell(edge.end()));
                }
                add_contour(&mut edges, open.drain(length..), grid.step);
            } else if is_circle {
                add_contour(&mut edges, open.pop().into_iter(), grid.step);
            } else if open.len() < MAX_REMEMBERED_POINTS {
                passed.insert(cell, open.len());
            }
        }
        edges
    }
}

/// Points in one cell of it differ only by rounding.
struct Grid {
    step: f64,
}

impl Grid {
    /// One far point must not blur the others, so the step has a ceiling. As a power of two, it suits round numbers.
    fn for_size(size: f64) -> Self {
        Self { step: (size.clamp(1e-280, 1e4).log2().floor() - 39.0).exp2() }
    }

    fn cell(&self, point: Point) -> [u64; 2] {
        let snapped = |value: f64| if value.abs() > 1e9 { value } else { (value / self.step).round() * self.step };
        // Adding zero makes both zeros the same.
        [point.x, point.y].map(|value| (snapped(value) + 0.0).to_bits())
    }
}

/// Adds a way that ends where it began, less its spikes, unless it encloses nothing.
fn add_contour(edges: &mut Vec<Edge>, way: impl Iterator<Item = Edge>, tolerance: f64) {
    let is_spike = |ring: &VecDeque<Edge>, [before, tip, after]: [usize; 3]| match (&ring[tip], &ring[after]) {
        (Edge::Line(tip), Edge::Line(after)) => turns_back([ring[before].end(), *tip, *after], tolerance),
        _ => false,
    };
    let mut ring = VecDeque::with_capacity(way.size_hint().0);
    for edge in way {
        ring.push_back(edge);
        while ring.len() > 2 && is_spike(&ring, [ring.len() - 3, ring.len() - 2, ring.len() - 1]) {
            ring.swap_remove_back(ring.len() - 2);
        }
    }
    while ring.len() > 2 {
        let last = ring.len() - 1;
        if is_spike(&ring, [last - 1, last, 0]) {
            ring.pop_back();
        } else if is_spike(&ring, [last, 0, 1]) {
            ring.pop_front();
        } else {
            break;
        }
    }
    let encloses_nothing = match &*ring.make_contiguous() {
        [Edge::Line(_)] | [Edge::Line(_), Edge::Line(_)] => true,
        [Edge::Arc(out), Edge::Arc(back)] => out.turn == -back.turn && out.center.distance(back.center) <= tolerance,
        _ => false,
    };
    if let Some(last) = ring.back().filter(|_| !encloses_nothing) {
        edges.push(Edge::Start(last.end()));
        edges.extend(ring);
    }
}

/// Whether the way from `tip` goes back along the way to it.
fn turns_back([before, tip, after]: [Point; 3], tolerance: f64) -> bool {
    let shorter = before.distance(tip).min(tip.distance(after));
    let ([x, y], [next_x, next_y]) = (before.direction_to(tip), tip.direction_to(after));
    let sine = (x * next_y - y * next_x).abs().max(f64::EPSILON);
    shorter == 0.0 || (x * next_x + y * next_y < 0.0 && sine * shorter <= tolerance)
}
