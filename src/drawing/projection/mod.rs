//! Marks as outlines in a picture's pixels. The rasteriser and every format start from these.
//!
//! Shapes are clipped in turtle space, in `f64`, so a deep zoom or a huge shape is exact and gives only small numbers.

mod clipper;
mod curve;
mod pick;
#[cfg(test)]
mod tests;

use kurbo::{CubicBez, ParamCurve, PathEl};

use self::clipper::{CenterLine, Clipper, Contours, Way};
use self::curve::Curve;
use super::shape::Edge;
use super::{Area, Bounds, CircleArc, Label, Mark, PenWidth, Point, Shape, Viewport};

/// A stroke that is wider than this many pixels is given as the area that it covers.
const WIDEST_STROKE: f64 = 4096.0;

/// A text with fewer pixels than this to the em is given as a bar.
const SMALLEST_TEXT: f64 = 0.1;

/// How far the lines that stand for a curve may stray from it, in pixels.
const FLATNESS: f64 = 0.04;

/// Ink this many pixels outside a picture may still touch it.
const FRINGE: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Projection {
    viewport: Viewport,
    /// That of the automatic pen, in pixels.
    pen_width: f64,
    /// The part of turtle space that is wanted.
    window: Bounds,
    crop: Option<Bounds>,
}

/// What to do with a mark's outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// Follow it with a round pen of this many pixels.
    Stroke(f64),
    /// Fill it by the non-zero rule.
    Fill,
}

impl Projection {
    /// `pen_width` is that of the automatic pen, in pixels.
    pub fn new(viewport: Viewport, pen_width: f64) -> Self {
        Self { viewport, pen_width, window: viewport.bounds(FRINGE), crop: None }
    }

    /// Cuts areas and the centre lines of strokes exactly at a frame.
    #[must_use]
    pub fn cropped(self, crop: Option<Bounds>) -> Self {
        Self { crop, ..self }
    }

    /// Wants only some rows of the picture.
    #[must_use]
    pub fn of_rows(mut self, rows: std::ops::Range<u32>) -> Self {
        let level = |row: f64| self.viewport.unproject(Point::new(0.0, row)).y;
        (self.window.min.y, self.window.max.y) =
            (level(f64::from(rows.start) - FRINGE), level(f64::from(rows.end) + FRINGE));
        self
    }

    /// Where to look in a drawing's index for the marks that may show.
    pub fn reach(&self) -> Bounds {
        self.window.grown(self.pen_width / 2.0 / self.viewport.scale)
    }

    /// `None` for a mark that leaves no ink.
    #[inline]
    pub fn paint(&self, mark: &Mark<'_>) -> Option<Paint> {
        if mark.style.opacity <= 0.0 {
            return None;
        }
        if !mark.shape.is_stroke() {
            return Some(Paint::Fill);
        }
        let width = self.pixels_of(mark.style.width);
        (width > 0.0).then_some(if width > WIDEST_STROKE { Paint::Fill } else { Paint::Stroke(width) })
    }

    #[inline]
    pub fn pixels_of(&self, width: PenWidth) -> f64 {
        match width {
            PenWidth::Automatic => self.pen_width,
            PenWidth::Units(width) => width * self.viewport.scale,
        }
    }

    /// Where the centre line of a stroke that is `width` pixels wide can leave ink.
    pub fn inked_by(&self, width: f64) -> Bounds {
        let seen = self.window.grown(width / 2.0 / self.viewport.scale);
        self.crop.map_or(seen, |crop| seen.intersection(crop))
    }

    /// Gives a mark's outline as lines and cubics, or nothing if it is out of sight.
    pub fn outline(&self, mark: &Mark<'_>, emit: &mut dyn FnMut(PathEl)) {
        match self.paint(mark) {
            None => {}
            Some(Paint::Stroke(width)) => {
                let [from, to] = mark.shape.ends();
                let mut line = CenterLine::new(self.clipper(width, emit), from);
                if let Shape::Arc(arc) = mark.shape { line.arc(arc) } else { line.line_to(to) }
            }
            Some(Paint::Fill) => self.fill(mark, self.clipper(0.0, emit)),
        }
    }

    /// The outline with lines in place of its curves.
    pub fn flat_outline(&self, mark: &Mark<'_>, mut emit: impl FnMut(PathEl)) {
        let mut position = kurbo::Point::ZERO;
        self.outline(mark, &mut |element| {
            if let PathEl::CurveTo(first, second, end) = element {
                // Even steps suit an arc, and are several times quicker to find than kurbo's best ones.
                let bend = |[before, at, after]: [kurbo::Point; 3]| ((after - at) - (at - before)).hypot2();
                let sharpest = bend([position, first, second]).max(bend([first, second, end])).sqrt();
                let (steps, cubic) =
                    ((0.75 * sharpest / FLATNESS).sqrt() as u32 + 1, CubicBez::new(position, first, second, end));
                for step in 1..steps {
                    emit(PathEl::LineTo(cubic.eval(f64::from(step) / f64::from(steps))));
                }
                emit(PathEl::LineTo(end));
            } else {
                emit(element);
            }
            position = element.end_point().unwrap_or(position);
        });
    }

    /// The two ends of each line of the flat outline.
    pub fn lines(&self, mark: &Mark<'_>, mut emit: impl FnMut([Point; 2])) {
        let mut position = Point::default();
        self.flat_outline(mark, |element| {
            let Some(to) = element.end_point().map(|end| Point::new(end.x, end.y)) else { return };
            let from = std::mem::replace(&mut position, to);
            if let PathEl::LineTo(_) = element {
                emit([from, to]);
            }
        });
    }

    fn clipper<'a>(&'a self, width: f64, emit: &'a mut dyn FnMut(PathEl)) -> Clipper<'a> {
        let (seen, [columns, rows]) = (self.inked_by(width), self.viewport.size);
        let room = f64::from(columns.max(rows)) / 2.0 / self.viewport.scale;
        let kept = if self.crop.is_some() { seen } else { seen.grown(room) };
        Clipper { viewport: &self.viewport, seen, kept, emit }
    }

    fn fill(&self, mark: &Mark<'_>, clipper: Clipper<'_>) {
        let radius = match mark.style.width {
            _ if !mark.shape.is_stroke() => 0.0,
            PenWidth::Automatic => (self.pen_width / 2.0 / self.viewport.scale).min(f64::MAX),
            PenWidth::Units(width) => width / 2.0,
        };
        let seen = clipper.seen;
        if !seen.touches(&mark.shape.bounds().grown(radius)) {
            return;
        }
        let mut contours = Contours::new(clipper);
        match mark.shape {
            Shape::Line(ends) => add_wide_line(&mut contours, ends, radius),
            Shape::Arc(arc) => add_wide_arc(&mut contours, arc, radius),
            Shape::Dot { center, radius } => add_disc(&mut contours, center, radius),
            Shape::Area(area) => add_area(&mut contours, area),
            Shape::Text(label) if label.text.size * self.viewport.scale < SMALLEST_TEXT => {
                add_bar(&mut contours, label);
            }
            Shape::Text(label) => add_glyphs(&mut contours, label, seen),
        }
        contours.close();
    }
}

fn add_area(contours: &mut Contours<'_>, area: &Area) {
    for edge in area.edges() {
        match edge {
            Edge::Start(point) => contours.start(*point),
            Edge::Line(point) => contours.line_to(*point),
            Edge::Arc(arc) => contours.arc(**arc),
        }
    }
}

fn add_disc(contours: &mut Contours<'_>, center: Point, radius: f64) {
    if radius > 0.0 {
        let circle = CircleArc::circle(center, radius);
        contours.start(circle.from);
        contours.arc(circle);
    }
}

/// Clockwise like a disc, so that the strokes of a path unite.
fn add_wide_line(contours: &mut Contours<'_>, [from, to]: [Point; 2], radius: f64) {
    let [x, y] = from.direction_to(to).map(|part| part * radius);
    contours.start(from.moved(y, -x));
    for (center, side) in [(to, 1.0), (from, -1.0)] {
        let cap = CircleArc {
            from: center.moved(y * side, -x * side),
            to: center.moved(-y * side, x * side),
            center,
            turn: 180.0,
        };
        contours.line_to(cap.from);
        contours.arc(cap);
    }
}

/// A piece of a ring, and a disc at each end.
fn add_wide_arc(contours: &mut Contours<'_>, arc: CircleArc, radius: f64) {
    let arc = if arc.turn < 0.0 { arc.reversed() } else { arc };
    let arc = if arc.turn < 360.0 { arc } else { CircleArc { to: arc.from, turn: 360.0, ..arc } };
    let beside = |distance: f64| {
        let [from, to] = [arc.from, arc.to].map(|end| {
            let [x, y] = arc.center.direction_to(end);
            end.moved(x * distance, y * distance)
        });
        CircleArc { from, to, ..arc }
    };
    if arc.radius() > 0.0 {
        let (outer, inner) = (beside(radius), beside(-radius.min(arc.radius())).reversed());
        contours.start(outer.from);
        contours.arc(outer);
        if arc.turn < 360.0 {
            contours.line_to(inner.from);
        } else {
            contours.start(inner.from);
        }
        contours.arc(inner);
    }
    if arc.turn < 360.0 || arc.radius() == 0.0 {
        add_disc(contours, arc.from, radius);
        add_disc(contours, arc.to, radius);
    }
}

fn add_glyphs(contours: &mut Contours<'_>, label: &Label, seen: Bounds) {
    for (glyph, offset) in label.glyphs_near(seen) {
        let place = |point: kurbo::Point| label.place(Point::new(point.x + offset, point.y));
        let mut position = Point::default();
        for element in glyph.outline.iter() {
            let Some(end) = element.end_point().map(place) else { continue };
            match element {
                PathEl::MoveTo(_) => contours.start(end),
                PathEl::CurveTo(first, second, _) => {
                    contours.curve(Curve::Cubic([position, place(first), place(second), end]), 0);
                }
                _ => contours.line_to(end),
            }
            position = end;
        }
    }
}

fn add_bar(contours: &mut Contours<'_>, label: &Label) {
    if let Some([first, others @ ..]) = label.bar() {
        contours.start(first);
        for corner in others {
            contours.line_to(corner);
        }
    }
}
