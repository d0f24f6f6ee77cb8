//! A text that is laid out, at its place in the drawing.

use crate::drawing::font::{self, Glyph};
use crate::drawing::geometry::sine_and_cosine;
use crate::drawing::{Align, Bounds, Point, Text};

/// A long text is searched in runs of this many glyphs.
const RUN_GLYPHS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// Where the pen was.
    pub anchor: Point,
    pub text: Text,
    /// Each glyph's number, and its place along the baseline. Such places are in ems from the anchor.
    glyphs: Box<[(u16, f64)]>,
    /// The two ends of the baseline.
    baseline: [f64; 2],
    /// Around the glyphs, before they are turned.
    ink: Bounds,
    /// The sine and the cosine of its angle.
    slant: (f64, f64),
}

impl Label {
    pub fn new(anchor: Point, text: Text) -> Self {
        let (mut glyphs, width) = font::lay_out(&text.text);
        let left = match text.align {
            Align::Left => 0.0,
            Align::Center => -width / 2.0,
            Align::Right => -width,
        };
        let mut ink = Bounds::EMPTY;
        for (number, offset) in &mut glyphs {
            *offset += left;
            ink = ink.union(shifted(font::glyph(*number).bounds, *offset));
        }
        let slant = sine_and_cosine(text.angle);
        Self { anchor, text, glyphs: glyphs.into(), baseline: [left, left + width], ink, slant }
    }

    /// The left end of its baseline.
    pub fn start(&self) -> Point {
        self.place(Point::new(self.baseline[0], 0.0))
    }

    /// The length of its baseline.
    pub fn width(&self) -> f64 {
        ((self.baseline[1] - self.baseline[0]) * self.text.size).min(f64::MAX)
    }

    pub fn bounds(&self) -> Bounds {
        self.around(self.ink)
    }

    /// Whether a point is among the letters, or within `margin` of them.
    pub fn is_near(&self, point: Point, margin: f64) -> bool {
        let ([x, y], (sine, cosine)) = (self.anchor.half_way_to(point), self.slant);
        let [along, down] = [x * cosine + y * sine, y * cosine - x * sine].map(|half| half / self.text.size * 2.0);
        !self.ink.is_empty() && self.ink.grown(margin / self.text.size).contains(Point::new(along, down))
    }

    /// From ems along the baseline and below it, to turtle space.
    pub(in crate::drawing) fn place(&self, Point { x, y }: Point) -> Point {
        let ((sine, cosine), size) = (self.slant, self.text.size);
        self.anchor.moved((x * cosine - y * sine) * size, (x * sine + y * cosine) * size)
    }

    /// The corners of a bar with about as much ink as the text, for when its letters are too small to see.
    pub(in crate::drawing) fn bar(&self) -> Option<[Point; 4]> {
        let (left, right) = (self.ink.min.x, self.ink.max.x);
        let corners = [(left, -0.4), (right, -0.4), (right, -0.15), (left, -0.15)];
        (!self.ink.is_empty()).then(|| corners.map(|(x, y)| self.place(Point::new(x, y))))
    }

    /// The glyphs that may touch `area`, each with its place along the baseline.
    pub(in crate::drawing) fn glyphs_near(&self, area: Bounds) -> impl Iterator<Item = (&'static Glyph, f64)> {
        let is_near = move |run: &&[(u16, f64)]| {
            let ends = [run[0].1, run[run.len() - 1].1].map(|offset| Point::new(offset, 0.0));
            self.around(Bounds::EMPTY.with(ends[0]).with(ends[1]).grown(font::REACH)).touches(&area)
        };
        let near = self.glyphs.chunks(RUN_GLYPHS).filter(is_near).flatten();
        near.map(|&(number, offset)| (font::glyph(number), offset))
            .filter(move |(glyph, offset)| self.around(shifted(glyph.bounds, *offset)).touches(&area))
    }

    /// The bounds in turtle space of a rectangle in ems.
    fn around(&self, rectangle: Bounds) -> Bounds {
        if rectangle.is_empty() {
            return Bounds::EMPTY;
        }
        rectangle.corners().into_iter().fold(Bounds::EMPTY, |all, corner| all.with(self.place(corner)))
    }
}

fn shifted(mut bounds: Bounds, offset: f64) -> Bounds {
    bounds.min.x += offset;
    bounds.max.x += offset;
    bounds
}
