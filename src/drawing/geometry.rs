//! Turtle space: x grows to the right and y downwards, and headings are degrees clockwise from north.
//!
//! Coordinates may be as large as `f64` allows, so differences are taken between halves.

/// A place in turtle space, or in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point at `fraction` of the way to `other`.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        let blend = |from: f64, to: f64| from * (1.0 - fraction) + to * fraction;
        Self::new(blend(self.x, other.x), blend(self.y, other.y))
    }

    pub fn distance(self, other: Self) -> f64 {
        let (x, y) = (other.x - self.x, other.y - self.y);
        let square = x * x + y * y;
        if square.is_normal() { square.sqrt() } else { x.hypot(y) }
    }

    /// It stops at the edge of what `f64` holds.
    #[must_use]
    pub fn moved(self, across: f64, down: f64) -> Self {
        Self::new((self.x + across).clamp(f64::MIN, f64::MAX), (self.y + down).clamp(f64::MIN, f64::MAX))
    }

    /// Half of the way to `other`, which unlike the whole cannot overflow.
    pub fn half_way_to(self, other: Self) -> [f64; 2] {
        [other.x / 2.0 - self.x / 2.0, other.y / 2.0 - self.y / 2.0]
    }

    /// A vector of length 1. From a point to itself, it goes to the right.
    pub fn direction_to(self, other: Self) -> [f64; 2] {
        let [x, y] = self.half_way_to(other);
        let length = Self::default().distance(Self::new(x / 2.0, y / 2.0));
        if length > 0.0 { [x / 2.0 / length, y / 2.0 / length] } else { [1.0, 0.0] }
    }

    pub(super) fn transposed(self) -> Self {
        Self::new(self.y, self.x)
    }
}

/// Exact at multiples of 90 degrees.
pub(super) fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let degrees = degrees % 360.0;
    match degrees.abs() {
        0.0 => (0.0, 1.0),
        90.0 => (degrees.signum(), 0.0),
        180.0 => (0.0, -1.0),
        270.0 => (-degrees.signum(), 0.0),
        _ => degrees.to_radians().sin_cos(),
    }
}

/// A rectangle along the axes, edges included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Bounds {
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    /// What the course's own viewer shows.
    pub const CLASSIC: Self = Self { min: Point::new(-500.0, -500.0), max: Point::new(500.0, 500.0) };

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    #[must_use]
    pub fn with(self, point: Point) -> Self {
        self.union(Self { min: point, max: point })
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        // Plain comparisons: no coordinate is NaN, and `f64::min` pays for the possibility.
        let low = |a: f64, b: f64| if a < b { a } else { b };
        let high = |a: f64, b: f64| if a > b { a } else { b };
        Self {
            min: Point::new(low(self.min.x, other.min.x), low(self.min.y, other.min.y)),
            max: Point::new(high(self.max.x, other.max.x), high(self.max.y, other.max.y)),
        }
    }

    #[must_use]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: Point::new((self.min.x - margin).max(f64::MIN), (self.min.y - margin).max(f64::MIN)),
            max: Point::new((self.max.x + margin).min(f64::MAX), (self.max.y + margin).min(f64::MAX)),
        }
    }

    pub fn center(&self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    /// Half the width and half the height, which unlike the whole cannot overflow.
    pub fn half_size(&self) -> [f64; 2] {
        [self.max.x / 2.0 - self.min.x / 2.0, self.max.y / 2.0 - self.min.y / 2.0]
    }

    pub fn contains(&self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    /// Clockwise from the top left.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// What the two have in common.
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        if self.touches(&other) {
            Self { min: self.nearest(other.min), max: self.nearest(other.max) }
        } else {
            Self::EMPTY
        }
    }

    /// The point inside that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    pub fn holds(&self, other: &Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn touches(&self, other: &Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    /// The part of a segment that lies inside.
    #[inline(always)]
    pub fn clip(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        if self.contains(from) && self.contains(to) {
            return Some([from, to]);
        }
        if !self.touches(&Self::EMPTY.with(from).with(to)) {
            return None;
        }
        self.clip_across_edge(from, to)
    }

    fn clip_across_edge(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        let ends = clip_in_x([from, to], self.min.x, self.max.x)?;
        Some(clip_in_x(ends.map(Point::transposed), self.min.y, self.max.y)?.map(Point::transposed))
    }
}

fn clip_in_x([from, to]: [Point; 2], left: f64, right: f64) -> Option<[Point; 2]> {
    if (from.x < left && to.x < left) || (from.x > right && to.x > right) {
        return None;
    }
    Some([from, to].map(|end| {
        let x = end.x.max(left).min(right);
        if x == end.x { end } else { crossing([from, to], x) }
    }))
}

/// Where a segment crosses a vertical line.
pub(super) fn crossing([from, to]: [Point; 2], x: f64) -> Point {
    // Measuring from the nearer end keeps the precision when the other is very far away.
    let (near, far) = if (from.x - x).abs() <= (to.x - x).abs() { (from, to) } else { (to, from) };
    let fraction = (x / 2.0 - near.x / 2.0) / (far.x / 2.0 - near.x / 2.0);
    let rise = fraction * (far.y / 2.0 - near.y / 2.0);
    Point::new(x, near.y + rise + rise)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_keeps_its_precision_beside_a_huge_end() {
        let clip = |from, to| Bounds::CLASSIC.clip(from, to).map(|ends| ends.map(|end| [end.x.round(), end.y.round()]));
        assert_eq!(clip(Point::new(1e300, 5e299), Point::new(0.0, 10.0)), Some([[500.0, 260.0], [0.0, 10.0]]));
        assert_eq!(clip(Point::new(f64::MIN, 7.0), Point::new(f64::MAX, 7.0)), Some([[-500.0, 7.0], [500.0, 7.0]]));
        assert_eq!(clip(Point::new(0.0, 1200.0), Point::new(1200.0, 0.0)), None);
    }
}
