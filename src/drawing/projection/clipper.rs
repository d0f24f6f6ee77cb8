//! Follows a way through turtle space, and gives in pixels the part of it that matters to a picture.

use kurbo::PathEl;

use super::curve::{self, Curve};
use crate::drawing::geometry::crossing;
use crate::drawing::{Bounds, CircleArc, Point, Viewport};

/// How far an outline may stray from its shape, in pixels.
const TOLERANCE: f64 = 0.02;

/// After this many halvings, a curve is as straight as `f64` can tell.
const MAX_HALVINGS: u8 = 30;

pub struct Clipper<'a> {
    pub viewport: &'a Viewport,
    /// Where the way leaves ink.
    pub seen: Bounds,
    /// No point is given outside this, which holds `seen`. The room between the two spares most curves from being cut.
    pub kept: Bounds,
    pub emit: &'a mut dyn FnMut(PathEl),
}

/// The centre line of a stroke. What is out of sight is left out.
pub struct CenterLine<'a> {
    clipper: Clipper<'a>,
    position: Point,
    /// The last point given.
    given: Option<Point>,
}

/// The contours of a fill. What is out of sight is pressed onto the edge, which keeps the winding of all that is inside.
pub struct Contours<'a> {
    clipper: Clipper<'a>,
    /// That of the open contour.
    start: Option<Point>,
    position: Point,
    /// The last point given.
    given: Point,
    /// A point on the edge that is not given yet, since the way may go on along that edge.
    held: Option<Point>,
}

/// What the two have in common.
pub trait Way<'a> {
    fn clipper(&self) -> &Clipper<'a>;
    fn line_to(&mut self, point: Point);
    /// Takes a cubic that lies within `kept`.
    fn cubic(&mut self, points: [Point; 4]);
    /// Takes a curve that is out of sight, as is the line between its ends.
    fn skip_to(&mut self, point: Point);

    fn arc(&mut self, arc: CircleArc) {
        for quarter in arc.quarters() {
            self.curve(Curve::of_quarter(quarter), 0);
        }
    }

    fn curve(&mut self, curve: Curve, halvings: u8) {
        let (cubic, error, Clipper { viewport, seen, kept, .. }) = (curve.cubic(), curve.cubic_error(), self.clipper());
        let (hull, tolerance) = (curve::hull(&cubic), TOLERANCE / viewport.scale);
        if !seen.touches(&hull) {
            self.skip_to(curve.end());
        } else if halvings == MAX_HALVINGS || curve::bulge(&cubic) < tolerance {
            self.line_to(curve.end());
        } else if error < tolerance && kept.holds(&hull) {
            self.cubic(cubic);
        } else {
            for half in curve.halves() {
                self.curve(half, halvings + 1);
            }
        }
    }
}

impl Clipper<'_> {
    #[inline]
    fn pixel(&self, point: Point) -> kurbo::Point {
        let Point { x, y } = self.viewport.project(point);
        kurbo::Point::new(x, y)
    }

    #[inline]
    fn give(&mut self, element: fn(kurbo::Point) -> PathEl, point: Point) {
        let pixel = self.pixel(point);
        (self.emit)(element(pixel));
    }

    fn give_cubic(&mut self, points: [Point; 4]) {
        let [_, first, second, end] = points.map(|point| self.pixel(point));
        (self.emit)(PathEl::CurveTo(first, second, end));
    }
}

impl<'a> CenterLine<'a> {
    pub fn new(clipper: Clipper<'a>, start: Point) -> Self {
        Self { clipper, position: start, given: None }
    }

    fn go_between(&mut self, from: Point, to: Point) {
        if self.given.replace(to) != Some(from) {
            self.clipper.give(PathEl::MoveTo, from);
        }
    }
}

impl<'a> Way<'a> for CenterLine<'a> {
    fn clipper(&self) -> &Clipper<'a> {
        &self.clipper
    }

    fn line_to(&mut self, point: Point) {
        if let Some([from, to]) = self.clipper.seen.clip(std::mem::replace(&mut self.position, point), point) {
            self.go_between(from, to);
            self.clipper.give(PathEl::LineTo, to);
        }
    }

    fn cubic(&mut self, points: [Point; 4]) {
        self.position = points[3];
        self.go_between(points[0], points[3]);
        self.clipper.give_cubic(points);
    }

    fn skip_to(&mut self, point: Point) {
        self.position = point;
    }
}

impl<'a> Contours<'a> {
    pub fn new(clipper: Clipper<'a>) -> Self {
        Self { clipper, start: None, position: Point::default(), given: Point::default(), held: None }
    }

    /// Closes the open contour, and starts another.
    pub fn start(&mut self, point: Point) {
        self.close();
        (self.start, self.position, self.given) = (Some(point), point, self.clipper.kept.nearest(point));
        self.clipper.give(PathEl::MoveTo, self.given);
    }

    pub fn close(&mut self) {
        if let Some(start) = self.start.take() {
            self.line_to(start);
            self.release();
            (self.clipper.emit)(PathEl::ClosePath);
        }
    }

    /// Takes a point within `kept`.
    fn add(&mut self, point: Point) {
        let Bounds { min, max } = self.clipper.kept;
        let sides = |point: Point| {
            let on = [point.x == min.x, point.x == max.x, point.y == min.y, point.y == max.y];
            on.into_iter().fold(0, |sides, is_on| sides << 1 | u8::from(is_on))
        };
        if self.held.is_some_and(|held| sides(self.given) & sides(held) & sides(point) == 0) {
            self.release();
        }
        self.held = Some(point);
        if sides(point) == 0 {
            self.release();
        }
    }

    fn release(&mut self) {
        if let Some(point) = self.held.take().filter(|&point| point != self.given) {
            self.given = point;
            self.clipper.give(PathEl::LineTo, point);
        }
    }
}

impl<'a> Way<'a> for Contours<'a> {
    fn clipper(&self) -> &Clipper<'a> {
        &self.clipper
    }

    fn line_to(&mut self, to: Point) {
        let (from, kept) = (std::mem::replace(&mut self.position, to), self.clipper.kept);
        if kept.contains(from) && kept.contains(to) {
            return self.add(to);
        }
        let mut last = Point::new(kept.nearest(from).x, from.y);
        press_in_x([from, to], [kept.min.x, kept.max.x], |next| {
            let ends = [std::mem::replace(&mut last, next), next].map(Point::transposed);
            press_in_x(ends, [kept.min.y, kept.max.y], |point| self.add(kept.nearest(point.transposed())));
        });
    }

    fn cubic(&mut self, points: [Point; 4]) {
        self.release();
        (self.position, self.given) = (points[3], points[3]);
        self.clipper.give_cubic(points);
    }

    fn skip_to(&mut self, point: Point) {
        self.line_to(point);
    }
}

/// Gives the corners and the end of a segment that is pressed between two vertical lines.
fn press_in_x([from, to]: [Point; 2], [left, right]: [f64; 2], mut next: impl FnMut(Point)) {
    for x in if from.x < to.x { [left, right] } else { [right, left] } {
        if from.x.min(to.x) < x && x < from.x.max(to.x) {
            next(crossing([from, to], x));
        }
    }
    next(Point::new(to.x.max(left).min(right), to.y));
}
