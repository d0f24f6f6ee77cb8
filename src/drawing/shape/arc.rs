//! A way along a circle.
//!
//! Its points are measured from its start and not from its centre, so they stay exact on a circle of any size.

use crate::drawing::geometry::sine_and_cosine;
use crate::drawing::{ArcTo, Bounds, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CircleArc {
    pub from: Point,
    pub to: Point,
    pub center: Point,
    /// Degrees, clockwise on the screen when positive. It may pass 360.
    pub turn: f64,
}

impl CircleArc {
    /// Where a stream gives an end that is not on the way, the arc ends where its turn leads.
    pub fn new(from: Point, ArcTo { to, center, turn }: ArcTo) -> Self {
        let arc = Self { from, to, center, turn };
        let end = arc.after(turn);
        // A stream's numbers have six decimals.
        if end.distance(to) <= 1e-5 + 1e-6 * arc.radius() { arc } else { Self { to: end, ..arc } }
    }

    /// Clockwise from its top.
    pub fn circle(center: Point, radius: f64) -> Self {
        let top = center.moved(0.0, -radius);
        Self { from: top, to: top, center, turn: 360.0 }
    }

    pub fn radius(&self) -> f64 {
        self.from.distance(self.center).min(f64::MAX)
    }

    /// The turn, less the whole turns after the first, which draw nothing new.
    pub fn sweep(&self) -> f64 {
        if self.turn.abs() < 720.0 { self.turn } else { self.turn % 360.0 + 360f64.copysign(self.turn) }
    }

    /// The point that a turn of `degrees` from the start leads to.
    pub fn after(&self, degrees: f64) -> Point {
        let (sine, cosine) = sine_and_cosine(degrees);
        // `cosine - 1` would lose a small turn altogether.
        let fall = if cosine > 0.5 { -sine * sine / (1.0 + cosine) } else { cosine - 1.0 };
        let [x, y] = self.center.half_way_to(self.from);
        let (across, down) = (x * fall - y * sine, x * sine + y * fall);
        self.from.moved(across, down).moved(across, down)
    }

    /// The part between two turns from the start.
    #[must_use]
    pub fn part(&self, start: f64, end: f64) -> Self {
        let to = if end == self.sweep() { self.to } else { self.after(end) };
        Self { from: self.after(start), to, center: self.center, turn: end - start }
    }

    #[must_use]
    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, center: self.center, turn: -self.turn }
    }

    /// Its sweep, in parts of 90 degrees at most.
    pub fn quarters(self) -> impl Iterator<Item = Self> {
        let sweep = self.sweep();
        let turn = move |quarters: u8| (f64::from(quarters) * 90.0).min(sweep.abs()).copysign(sweep);
        (0..((sweep.abs() / 90.0).ceil() as u8).max(1)).map(move |index| self.part(turn(index), turn(index + 1)))
    }

    pub fn bounds(&self) -> Bounds {
        let mut bounds = Bounds::EMPTY.with(self.from).with(self.to);
        let radius = self.radius();
        // A quarter passes the top, the bottom or a side of the circle if its ends lie on both sides of the centre.
        let straddles = |from: f64, to: f64, center: f64| from.min(to) < center && center < from.max(to);
        for Self { from, to, center, .. } in self.quarters() {
            let [x, y] = center.half_way_to(from.towards(to, 0.5));
            bounds = bounds.with(to);
            if straddles(from.x, to.x, center.x) {
                bounds = bounds.with(center.moved(0.0, radius.copysign(y)));
            }
            if straddles(from.y, to.y, center.y) {
                bounds = bounds.with(center.moved(radius.copysign(x), 0.0));
            }
        }
        bounds
    }
}
