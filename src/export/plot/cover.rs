//! The opaque figures of a drawing, and what they leave to be seen of a stroke under them.

use std::f64::consts::TAU;
use std::ops::Range;

use super::box_tree::{BoxTree, Node};
use super::figure::{Circle, PlotFigure, SAG};
use super::ray::{HidingSide, Intervals, Ray, SLACK};
use crate::drawing::{Bounds, CircleArc, Point, Shape};

/// What is left of a stroke is not worth a dot of ink when it is shorter than this.
pub const SHORTEST_REMNANT: f64 = 0.5;

pub struct Covers<'a> {
    /// In the order of their marks.
    covers: Vec<Cover<'a>>,
    tree: BoxTree,
}

struct Cover<'a> {
    order: u32,
    figure: &'a PlotFigure,
    bounds: Bounds,
    /// Of a polygon with many sides.
    tree: Option<BoxTree>,
}

impl<'a> Covers<'a> {
    pub fn new(figures: impl Iterator<Item = (u32, &'a PlotFigure)>) -> Self {
        let cover = |(order, figure): (u32, &'a PlotFigure)| {
            let tree = match figure {
                PlotFigure::Polygon { sides, .. } if sides.len() > 32 => {
                    Some(BoxTree::new(sides.len(), &|side| Shape::Line(sides[side]).bounds()))
                }
                _ => None,
            };
            Cover { order, figure, bounds: figure.bounds(), tree }
        };
        let covers: Vec<_> = figures.map(cover).filter(|cover| !cover.bounds.is_empty()).collect();
        Self { tree: BoxTree::new(covers.len(), &|index| covers[index].bounds), covers }
    }

    /// Gives the parts of a stroke that no figure after the mark `order` hides.
    pub fn visible_parts(
        &self,
        stroke: Shape<'static>,
        side: HidingSide,
        order: u32,
        take: &mut dyn FnMut(Shape<'static>),
    ) {
        let first = self.covers.partition_point(|cover| cover.order <= order);
        let enters = |ray: &Ray, node: &Node| node.last_item as usize >= first && ray.shows_in(&node.bounds);
        let hide = |ray: &mut Ray| {
            self.tree.search(ray, &enters, &mut |ray, index| {
                if index >= first && ray.shows_in(&self.covers[index].bounds) {
                    self.covers[index].hide(ray);
                }
            });
        };
        let (fractions, needs_chords) = match stroke {
            _ if first == self.covers.len() => return take(stroke),
            Shape::Arc(arc) => self.left_by_discs(arc, side, first),
            _ => (Intervals::up_to(1.0), true),
        };
        for part in parts_of(stroke, fractions.0) {
            if !needs_chords {
                take(part);
                continue;
            }
            for part in parts_of(part, fractions_left(part, side, &hide)) {
                take(part);
            }
        }
    }

    /// Gives the parts of an outline that have a figure before the mark `order` outside them, each with the top one's mark.
    pub fn parts_over(&self, stroke: Shape<'static>, order: u32, take: &mut dyn FnMut(Shape<'static>, u32)) {
        let (area, mut under) = (stroke.bounds().grown(SLACK), Vec::new());
        self.tree.search(&mut under, &|_, node| node.bounds.touches(&area), &mut |under, index| {
            let cover = &self.covers[index];
            under.extend((cover.order < order && cover.bounds.touches(&area)).then_some(index));
        });
        under.sort_unstable();
        let mut bare = vec![stroke];
        while let Some(cover) = under.pop().filter(|_| !bare.is_empty()).map(|index| &self.covers[index]) {
            for stroke in std::mem::take(&mut bare) {
                let left = fractions_left(stroke, HidingSide::Outside, &|ray| cover.hide(ray));
                let (ends, starts) = (left.iter().map(|part| part.end), left.iter().map(|part| part.start));
                let covered = [0.0].into_iter().chain(ends).zip(starts.chain([1.0])).map(|(start, end)| start..end);
                for part in parts_of(stroke, covered.collect()) {
                    take(part, cover.order);
                }
                bare.extend(parts_of(stroke, left));
            }
        }
    }

    /// The fractions of an arc that the discs from cover `first` on leave, and whether a polygon may hide more.
    fn left_by_discs(&self, arc: CircleArc, side: HidingSide, first: usize) -> (Intervals, bool) {
        let (area, own, sweep) = (arc.bounds().grown(SLACK), arc.radius(), arc.turn.to_radians());
        let angle = |point: Point| (point.y - arc.center.y).atan2(point.x - arc.center.x);
        // What lies within the circle, or outside it, hides none of it.
        let reaches = |bounds: &Bounds| {
            let ([width, height], [x, y]) = (bounds.half_size(), arc.center.half_way_to(bounds.center()));
            let farthest = (2.0 * x.abs() + width).powi(2) + (2.0 * y.abs() + height).powi(2);
            bounds.touches(&area)
                && farthest.sqrt() > own - SLACK
                && bounds.nearest(arc.center).distance(arc.center) < own + SLACK
        };
        let enters = |(left, _): &(Intervals, bool), node: &Node| {
            !left.0.is_empty() && node.last_item as usize >= first && reaches(&node.bounds)
        };
        let mut state = (Intervals::up_to(1.0), false);
        self.tree.search(&mut state, &enters, &mut |(left, has_polygon), index| match *self.covers[index].figure {
            _ if index < first || !reaches(&self.covers[index].bounds) => {}
            PlotFigure::Polygon { .. } => *has_polygon = true,
            PlotFigure::Disc(Circle { center, radius }) => {
                let apart = center.distance(arc.center);
                let radii = side.offsets().map(|offset| (own - offset * sweep.signum()).max(1e-9));
                let [one, other] = radii.map(|own| (own * own + apart * apart - radius * radius) / (2.0 * own * apart));
                let cosine = one.max(other);
                if cosine <= -1.0 {
                    left.0.clear();
                } else if cosine < 1.0 {
                    let (middle, half) =
                        (((angle(center) - angle(arc.from)) * sweep.signum()).rem_euclid(TAU), cosine.acos());
                    // An arc may go round twice.
                    for middle in [-1.0, 0.0, 1.0, 2.0].map(|turns| middle + turns * TAU) {
                        left.remove((middle - half) / sweep.abs()..(middle + half) / sweep.abs());
                    }
                }
            }
        });
        state
    }
}

/// The fractions of a stroke that `hide` leaves of it, or of each of its chords.
fn fractions_left(stroke: Shape<'_>, side: HidingSide, hide: &dyn Fn(&mut Ray)) -> Vec<Range<f64>> {
    let chords = match stroke {
        Shape::Arc(arc) => (stroke.length() / (8.0 * SAG * arc.radius()).sqrt()).ceil().max(1.0),
        _ => 1.0,
    };
    let mut parts: Vec<Range<f64>> = Vec::new();
    for chord in (0..chords as u32).map(f64::from) {
        let [from, to] = stroke.part(chord / chords..(chord + 1.0) / chords).ends();
        let (length, direction) =
            if from == to { (1e-9, [1.0, 0.0]) } else { (from.distance(to), from.direction_to(to)) };
        let mut ray = Ray { start: from, direction, side, visible: Intervals::up_to(length) };
        hide(&mut ray);
        for part in ray.visible.0 {
            let [start, end] = [part.start, part.end].map(|place| (chord + place / length) / chords);
            match parts.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => parts.push(start..end),
            }
        }
    }
    parts
}

fn parts_of(stroke: Shape<'static>, fractions: Vec<Range<f64>>) -> impl Iterator<Item = Shape<'static>> {
    fractions.into_iter().filter_map(move |part| {
        if part == (0.0..1.0) {
            Some(stroke)
        } else {
            ((part.end - part.start) * stroke.length() >= SHORTEST_REMNANT).then(|| stroke.part(part))
        }
    })
}

impl Cover<'_> {
    fn hide(&self, ray: &mut Ray) {
        match self.figure {
            PlotFigure::Disc(Circle { center, radius }) => {
                let [along, across] = ray.place(*center);
                let [one, other] = ray.side.offsets().map(|offset| (across - offset).abs());
                let half = (radius.powi(2) - one.max(other).powi(2)).sqrt();
                if half > 0.0 {
                    ray.visible.remove(along - half..along + half);
                }
            }
            PlotFigure::Polygon { sides, .. } => {
                // Where each of two lines beside the ray crosses a side, which of them it is, and which way.
                let mut crossings = Vec::new();
                let mut visit = |crossings: &mut Vec<(f64, usize, i32)>, side: usize| {
                    let [[start, from], [end, to]] = sides[side].map(|corner| ray.place(corner));
                    for (line, level) in ray.side.offsets().into_iter().enumerate() {
                        if (from < level) != (to < level) {
                            crossings.push((
                                start + (end - start) * (level - from) / (to - from),
                                line,
                                if from < to { 1 } else { -1 },
                            ));
                        }
                    }
                };
                match &self.tree {
                    Some(tree) => {
                        tree.search(&mut crossings, &|_, node| ray.span_of(&node.bounds).is_some(), &mut visit);
                    }
                    None => {
                        for side in 0..sides.len() {
                            visit(&mut crossings, side);
                        }
                    }
                }
                crossings.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
                let (mut windings, mut start) = ([0; 2], None);
                for (place, line, way) in crossings {
                    windings[line] += way;
                    if !windings.contains(&0) {
                        start.get_or_insert(place);
                    } else if let Some(start) = start.take() {
                        ray.visible.remove(start..place);
                    }
                }
            }
        }
    }
}
