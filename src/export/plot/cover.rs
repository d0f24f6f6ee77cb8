//! The opaque figures of a drawing, and what they leave to be seen of a stroke under them.

use std::ops::Range;

use super::box_tree::{BoxTree, Node};
use super::figure::{Circle, Figure, SAG};
use crate::drawing::{Bounds, Point, Shape};

/// A stroke is hidden only where a figure lies this far on both its sides, so one along an edge stays.
const SLACK: f64 = 0.06;

/// What is left of a stroke is not worth a dot of ink when it is shorter than this.
pub const SHORTEST_REMNANT: f64 = 0.5;

pub struct Covers<'a> {
    /// In the order of their marks.
    covers: Vec<Cover<'a>>,
    tree: BoxTree,
}

struct Cover<'a> {
    order: u32,
    figure: &'a Figure,
    bounds: Bounds,
    /// Of a polygon with many sides.
    tree: Option<BoxTree>,
}

/// A straight line, and the parts of it that are not hidden yet. Places on it are lengths from its start.
struct Ray {
    start: Point,
    direction: [f64; 2],
    visible: Vec<Range<f64>>,
}

impl<'a> Covers<'a> {
    pub fn new(figures: impl Iterator<Item = (u32, &'a Figure)>) -> Self {
        let cover = |(order, figure): (u32, &'a Figure)| {
            let tree = match figure {
                Figure::Polygon(sides) if sides.len() > 32 => {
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
    pub fn visible_parts(&self, stroke: Shape<'static>, order: u32, take: &mut dyn FnMut(Shape<'static>)) {
        let first = self.covers.partition_point(|cover| cover.order <= order);
        if first == self.covers.len() || !self.touch(stroke.bounds().grown(SLACK), first) {
            return take(stroke);
        }
        let enters = |ray: &Ray, node: &Node| node.last_item as usize >= first && ray.shows_in(&node.bounds);
        let hide = |ray: &mut Ray| {
            self.tree.search(ray, &enters, &mut |ray, index| {
                if index >= first && ray.shows_in(&self.covers[index].bounds) {
                    self.covers[index].hide(ray);
                }
            });
        };
        for part in parts_of(stroke, fractions_left(stroke, &hide)) {
            take(part);
        }
    }

    /// Gives the parts of a stroke that lie on figures before the mark `order`, each with the topmost one's mark.
    pub fn parts_over(&self, stroke: Shape<'static>, order: u32, take: &mut dyn FnMut(Shape<'static>, u32)) {
        let (area, mut under) = (stroke.bounds(), Vec::new());
        self.tree.search(&mut under, &|_, node| node.bounds.touches(&area), &mut |under, index| {
            let cover = &self.covers[index];
            under.extend((cover.order < order && cover.bounds.touches(&area)).then_some(index));
        });
        under.sort_unstable();
        let mut bare = vec![stroke];
        while let Some(cover) = under.pop().filter(|_| !bare.is_empty()).map(|index| &self.covers[index]) {
            for stroke in std::mem::take(&mut bare) {
                let left = fractions_left(stroke, &|ray| cover.hide(ray));
                let (ends, starts) = (left.iter().map(|part| part.end), left.iter().map(|part| part.start));
                let covered = [0.0].into_iter().chain(ends).zip(starts.chain([1.0])).map(|(start, end)| start..end);
                for part in parts_of(stroke, covered.collect()) {
                    take(part, cover.order);
                }
                bare.extend(parts_of(stroke, left));
            }
        }
    }

    /// Whether a cover from `first` on comes near an area.
    fn touch(&self, area: Bounds, first: usize) -> bool {
        let mut found = false;
        let enters =
            |found: &bool, node: &Node| !found && node.last_item as usize >= first && node.bounds.touches(&area);
        self.tree.search(&mut found, &enters, &mut |found, index| {
            *found |= index >= first && self.covers[index].bounds.touches(&area);
        });
        found
    }
}

/// The fractions of a stroke that `hide` leaves of it, or of each of its chords.
fn fractions_left(stroke: Shape<'_>, hide: &dyn Fn(&mut Ray)) -> Vec<Range<f64>> {
    let chords = match stroke {
        Shape::Arc(arc) => (stroke.length() / (8.0 * SAG * arc.radius()).sqrt()).ceil().max(1.0),
        _ => 1.0,
    };
    let mut parts: Vec<Range<f64>> = Vec::new();
    for chord in (0..chords as u32).map(f64::from) {
        let [from, to] = stroke.part(chord / chords..(chord + 1.0) / chords).ends();
        let (length, direction) =
            if from == to { (1e-9, [1.0, 0.0]) } else { (from.distance(to), from.direction_to(to)) };
        let mut ray = Ray { start: from, direction, visible: Vec::from([0.0..length]) };
        hide(&mut ray);
        for part in ray.visible {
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
    fractions.into_iter().filter_map(move |part| match part == (0.0..1.0) {
        true => Some(stroke),
        false => ((part.end - part.start) * stroke.length() >= SHORTEST_REMNANT).then(|| stroke.part(part)),
    })
}

impl Cover<'_> {
    fn hide(&self, ray: &mut Ray) {
        match self.figure {
            Figure::Disc(Circle { center, radius }) => {
                let [along, across] = ray.place(*center);
                let half = (radius.powi(2) - (across.abs() + SLACK).powi(2)).sqrt() - SLACK;
                if half > 0.0 {
                    ray.remove(along - half..along + half);
                }
            }
            Figure::Polygon(sides) => {
                // Where each of two lines beside the ray crosses a side, and which of them it is.
                let mut crossings = Vec::new();
                let mut visit = |crossings: &mut Vec<(f64, usize)>, side: usize| {
                    let [[start, from], [end, to]] = sides[side].map(|corner| ray.place(corner));
                    for (line, level) in [-SLACK, SLACK].into_iter().enumerate() {
                        if (from < level) != (to < level) {
                            crossings.push((start + (end - start) * (level - from) / (to - from), line));
                        }
                    }
                };
                match &self.tree {
                    Some(tree) => {
                        tree.search(&mut crossings, &|_, node| ray.span_of(&node.bounds).is_some(), &mut visit)
                    }
                    None => (0..sides.len()).for_each(|side| visit(&mut crossings, side)),
                }
                crossings.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
                let (mut is_inside, mut start) = ([false; 2], 0.0);
                for (place, line) in crossings {
                    if is_inside == [true; 2] {
                        ray.remove(start..place);
                    }
                    (is_inside[line], start) = (!is_inside[line], place);
                }
            }
        }
    }
}

impl Ray {
    /// How far a point is along it, and beside it.
    #[inline]
    fn place(&self, point: Point) -> [f64; 2] {
        let (x, y, [along_x, along_y]) = (point.x - self.start.x, point.y - self.start.y, self.direction);
        [x * along_x + y * along_y, y * along_x - x * along_y]
    }

    /// The places on its endless line that may be near a rectangle.
    #[inline]
    fn span_of(&self, bounds: &Bounds) -> Option<Range<f64>> {
        let ([along, across], [width, height]) = (self.place(bounds.center()), bounds.half_size());
        let [x, y] = self.direction.map(f64::abs);
        let reach = width * x + height * y;
        (across.abs() <= width * y + height * x + 2.0 * SLACK).then_some(along - reach..along + reach)
    }

    #[inline]
    fn shows_in(&self, bounds: &Bounds) -> bool {
        self.span_of(bounds).is_some_and(|span| {
            let next = self.visible.partition_point(|part| part.end < span.start);
            self.visible.get(next).is_some_and(|part| part.start <= span.end)
        })
    }

    fn remove(&mut self, hidden: Range<f64>) {
        let first = self.visible.partition_point(|part| part.end <= hidden.start);
        let after = self.visible.partition_point(|part| part.start < hidden.end);
        if first < after && !hidden.is_empty() {
            let kept = [self.visible[first].start..hidden.start, hidden.end..self.visible[after - 1].end];
            self.visible.splice(first..after, kept.into_iter().filter(|part| !part.is_empty()));
        }
    }
}
