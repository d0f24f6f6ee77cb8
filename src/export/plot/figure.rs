//! Marks in the sheet's coordinates: strokes as lines and arcs, and the rest as discs and polygons.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use kurbo::PathEl;

use super::cover::Covers;
use super::ray::HidingSide;
use super::{StrokeConsumer, TOLERANCE};
use crate::drawing::{Bounds, CircleArc, Mark, Paint, PenWidth, Point, Projection, Shape, Viewport};
use crate::export::layout::Layout;
use crate::export::{ExportError, Exported};

/// How far a chord may be from its curve.
pub const SAG: f64 = 0.02;

/// A white stroke that is wider than this rubs out what lies under it, and not only the line that it follows.
const ERASER_WIDTH: f64 = 10.0;

/// An arc of a larger circle is plotted as lines.
const MAX_RADIUS: f64 = 1e7;

/// Each side of an outline is tried against each of its area's circles, so only this many are.
const MAX_CIRCLES: usize = 256;

/// Untangling an area takes memory for each place where it crosses itself, so one with more is left as it is.
const MAX_UNTANGLED_CROSSINGS: f64 = 2e5;

/// Finding the outline of a tangled area still takes time for each.
const MAX_CROSSINGS: f64 = 1e8;

/// A part of the sheet that a mark covers.
pub enum PlotFigure {
    Disc(Circle),
    /// The sides of contours that are filled by the non-zero rule. They cross one another only if it is tangled.
    Polygon {
        sides: Vec<[Point; 2]>,
        is_tangled: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub struct Circle {
    pub center: Point,
    pub radius: f64,
}

pub struct PlotSheet {
    projection: Projection,
    viewport: Viewport,
    /// The part of turtle space where nothing is cut.
    frame: Bounds,
}

impl PlotSheet {
    pub fn new(layout: &Layout) -> Self {
        let frame = layout.crop.unwrap_or(layout.viewport.bounds(1.0));
        // However wide the automatic pen is said to be, the plotter follows its centre line.
        let projection = Projection::new(layout.viewport, 1.0).cropped(Some(frame));
        Self { projection, viewport: layout.viewport, frame }
    }

    /// `None` for a stroke that a pen can follow, and for what leaves no ink.
    pub fn figure(&self, mark: &Mark<'_>, is_white: bool) -> Exported<Option<PlotFigure>> {
        let contours = match (self.projection.paint(mark), mark.shape) {
            (Some(Paint::Fill), Shape::Dot { center, radius }) if self.frame.holds(&mark.shape.bounds()) => {
                return Ok((radius > 0.0).then(|| PlotFigure::Disc(self.circle(center, radius))));
            }
            (Some(Paint::Fill), _) => polylines(self.outline(mark)),
            (Some(Paint::Stroke(width)), _)
                if is_white && mark.style.width != PenWidth::Automatic && width > ERASER_WIDTH =>
            {
                polylines(kurbo::stroke(
                    self.outline(mark),
                    &kurbo::Stroke::new(width),
                    &kurbo::StrokeOpts::default(),
                    SAG,
                ))
            }
            _ => return Ok(None),
        };
        let crossings = if matches!(mark.shape, Shape::Area(_)) { likely_crossings(&contours) } else { 0.0 };
        if crossings > MAX_CROSSINGS {
            return Err(ExportError::Refused(tr!("an area crosses itself too often to be plotted")));
        }
        let (mut sides, is_tangled) = (Vec::new(), crossings > MAX_UNTANGLED_CROSSINGS);
        let shapes = if is_tangled { vec![contours] } else { contours.simplify_shape(FillRule::NonZero) };
        for contour in shapes.into_iter().flatten() {
            let corners = || contour.iter().map(|&[x, y]| Point::new(x, y));
            sides.extend(corners().zip(corners().cycle().skip(1)).map(<[Point; 2]>::from));
        }
        Ok(Some(PlotFigure::Polygon { sides, is_tangled }))
    }

    /// The parts of a stroke that are in the frame.
    pub fn center_line(&self, mark: &Mark<'_>, take: StrokeConsumer<'_>) -> Exported<()> {
        let project = |point| self.viewport.project(point);
        match (self.projection.paint(mark), mark.shape) {
            (Some(Paint::Stroke(_)), Shape::Line([from, to])) => {
                self.frame.clip(from, to).map_or(Ok(()), |ends| take(Shape::Line(ends.map(project))))
            }
            (Some(Paint::Stroke(_)), Shape::Arc(arc)) => {
                let circles = self.circles(mark);
                if !circles.is_empty() && self.frame.holds(&arc.bounds()) {
                    let [from, to, center] = [arc.from, arc.to, arc.center].map(project);
                    return take(Shape::Arc(CircleArc { from, to, center, turn: arc.sweep() }));
                }
                for line in polylines(self.outline(mark)) {
                    for pair in line.windows(2) {
                        take(bent([pair[0], pair[1]].map(|[x, y]| Point::new(x, y)), &circles))?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Those that a mark's edge follows.
    pub fn circles(&self, mark: &Mark<'_>) -> Vec<Circle> {
        let of_arc = |arc: CircleArc| self.circle(arc.center, arc.radius());
        let mut circles = match mark.shape {
            Shape::Arc(arc) => vec![of_arc(arc)],
            Shape::Dot { center, radius } => vec![self.circle(center, radius)],
            Shape::Area(area) => area.arcs().take(MAX_CIRCLES).map(of_arc).collect(),
            _ => Vec::new(),
        };
        circles.retain(|circle| (TOLERANCE..MAX_RADIUS).contains(&circle.radius));
        circles
    }

    fn circle(&self, center: Point, radius: f64) -> Circle {
        Circle { center: self.viewport.project(center), radius: radius * self.viewport.scale }
    }

    fn outline(&self, mark: &Mark<'_>) -> Vec<PathEl> {
        let mut outline = Vec::new();
        self.projection.outline(mark, &mut |element| outline.push(element));
        outline
    }
}

impl PlotFigure {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Disc(circle) => Bounds::EMPTY.with(circle.center).grown(circle.radius),
            Self::Polygon { sides, .. } => sides.iter().fold(Bounds::EMPTY, |bounds, side| bounds.with(side[0])),
        }
    }

    /// Its edge. The sides that are chords of `circles` become arcs again, to meet the strokes that follow them.
    pub fn outline(
        &self,
        circles: &[Circle],
        goes_on: &dyn Fn() -> Exported<()>,
        take: StrokeConsumer<'_>,
    ) -> Exported<()> {
        match *self {
            Self::Disc(Circle { center, radius }) if radius < 2.0 * TOLERANCE => take(Shape::Line([center; 2])),
            Self::Disc(Circle { center, radius }) => take(Shape::Arc(CircleArc::circle(center, radius))),
            Self::Polygon { ref sides, is_tangled: false } => {
                sides.iter().try_for_each(|&side| take(bent(side, circles)))
            }
            Self::Polygon { ref sides, is_tangled: true } => {
                // A tangled polygon's edge is the parts of its sides that it does not cover itself.
                let itself = Covers::new([(1, self)].into_iter());
                for &side in sides {
                    let mut parts = Vec::new();
                    itself.visible_parts(Shape::Line(side), HidingSide::Both, 0, &mut |part| {
                        parts.push(bent(part.ends(), circles));
                    });
                    for part in parts {
                        take(part)?;
                    }
                    goes_on()?;
                }
                Ok(())
            }
        }
    }
}

/// The arc of one of `circles` that a line is a short chord of, or else the line.
fn bent([from, to]: [Point; 2], circles: &[Circle]) -> Shape<'static> {
    let points = [from, from.towards(to, 0.5), to];
    let is_on =
        |circle: &&Circle| points.iter().all(|point| (point.distance(circle.center) - circle.radius).abs() < TOLERANCE);
    let Some(&Circle { center, radius }) = circles.iter().find(is_on) else { return Shape::Line([from, to]) };
    let [[x, y], [end_x, end_y]] = [from, to].map(|end| center.direction_to(end));
    let turn = (x * end_y - y * end_x).atan2(x * end_x + y * end_y).to_degrees();
    let [from, to] = [[x, y], [end_x, end_y]].map(|[x, y]| center.moved(x * radius, y * radius));
    Shape::Arc(CircleArc { from, to, center, turn })
}

fn polylines(outline: impl IntoIterator<Item = PathEl>) -> Vec<Vec<[f64; 2]>> {
    let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
    kurbo::flatten(outline, SAG, |element| match (element, lines.last_mut()) {
        (PathEl::MoveTo(point), _) => lines.push(vec![[point.x, point.y]]),
        (PathEl::LineTo(point), Some(line)) => line.push([point.x, point.y]),
        _ => {}
    });
    lines
}

/// An estimate of how often the sides cross, as if they lay at random in the rectangle that holds them.
fn likely_crossings(contours: &[Vec<[f64; 2]>]) -> f64 {
    let (mut bounds, mut length, mut sides) = (Bounds::EMPTY, 0.0, 0.0);
    for pair in contours.iter().flat_map(|contour| contour.windows(2)) {
        let [from, to] = [pair[0], pair[1]].map(|[x, y]| Point::new(x, y));
        (bounds, length, sides) = (bounds.with(to), length + from.distance(to), sides + 1.0);
    }
    let [width, height] = bounds.half_size().map(|half| 2.0 * half);
    (length * length / (std::f64::consts::PI * width * height)).min(sides * sides / 2.0)
}
