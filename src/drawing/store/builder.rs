//! Turns primitives into a stored drawing.

use std::sync::Arc;

use super::chunk::{CHUNK_MARKS, Figure, OpenChunk};
use crate::drawing::shape::AreaBuilder;
use crate::drawing::{Area, CircleArc, Drawing, Label, Mark, PenWidth, Point, Primitive, Rgb, Shape, Style, font};
use crate::limits::{MAX_STROKES, too_many_strokes};

#[derive(Clone, Debug, Default)]
pub struct DrawingBuilder {
    /// All but the marks of `tail`.
    sealed: Drawing,
    tail: OpenChunk,
    position: Point,
    style: Style,
    /// Where the last mark ended, if a stroke can be joined to it.
    last_end: Option<Point>,
    /// The first mark of the last path.
    path_start: usize,
    /// The outline of the open area.
    outline: AreaBuilder,
    /// What counts towards the limit: strokes, arcs, dots, edges of areas and characters.
    pub(super) weight: usize,
}

impl DrawingBuilder {
    /// Adds a primitive, with the number of the place that made it. All is dropped once [`MAX_STROKES`] is passed.
    #[inline(always)]
    pub fn push(&mut self, primitive: Primitive, origin: u32) {
        let is_filling = self.sealed.open_area.is_some();
        self.weight += match &primitive {
            Primitive::LineTo(_) | Primitive::LineArc(_) => 1 + usize::from(is_filling),
            Primitive::MoveTo(_) | Primitive::MoveArc(_) => usize::from(is_filling),
            // An area has the edge that closes it.
            Primitive::Dot(_) | Primitive::BeginFill(_) => 1,
            Primitive::Text(text) => text.text.chars().count().max(1),
            _ => 0,
        };
        if self.has_overflowed() {
            return;
        }
        match primitive {
            Primitive::LineTo(to) => {
                let from = self.position;
                self.go_to(to);
                self.add_stroke(Shape::Line([from, to]), origin);
            }
            Primitive::LineArc(way) => {
                let arc = self.go_round(CircleArc::new(self.position, way), way.to);
                self.add_stroke(Shape::Arc(arc), origin);
            }
            other => {
                self.push_other(other, origin);
                // Only translucency shows where a path ends, and opaque strokes pack better when they stay joined.
                if !self.style.is_opaque() {
                    self.last_end = None;
                }
            }
        }
    }

    /// How many marks there are.
    pub fn len(&self) -> usize {
        self.sealed.len() + self.tail.len()
    }

    pub fn has_overflowed(&self) -> bool {
        self.weight > MAX_STROKES
    }

    /// The message to give once a mark has been dropped.
    pub fn overflow(&self) -> Option<String> {
        self.has_overflowed().then(too_many_strokes)
    }

    /// The drawing so far. It shares its marks with the builder, so this is cheap.
    pub fn drawing(&self) -> Drawing {
        let mut drawing = self.sealed.clone();
        drawing.append(&self.tail);
        drawing
    }

    #[inline(never)]
    fn push_other(&mut self, primitive: Primitive, origin: u32) {
        let position = self.position;
        match primitive {
            Primitive::Color(channels) => self.style.color = Rgb::from_channels(channels),
            Primitive::Width(width) => self.style.width = width,
            Primitive::Opacity(opacity) => self.style.opacity = opacity as f32,
            Primitive::Background(channels) => self.sealed.background = Some(Rgb::from_channels(channels)),
            Primitive::MoveTo(point) | Primitive::LineTo(point) => self.go_to(point),
            Primitive::MoveArc(way) | Primitive::LineArc(way) => {
                self.go_round(CircleArc::new(position, way), way.to);
            }
            Primitive::Dot(radius) => self.add_figure(Figure::Dot { center: position, radius }, self.style, origin),
            Primitive::Text(text) => {
                for character in text.text.chars().filter(|&character| font::lacks(character)) {
                    self.sealed.note_missing(character);
                }
                self.add_figure(Figure::Text(Arc::new(Label::new(position, *text))), self.style, origin);
            }
            Primitive::BeginFill(channels) => {
                self.sealed.open_area = Some(self.len());
                self.outline.begin(position);
                let style = Style { color: Rgb::from_channels(channels), ..self.style };
                self.add_figure(Figure::Area(Arc::new(Area::open(position))), style, origin);
            }
            Primitive::EndFill => {
                let Some(mark) = self.sealed.open_area.take() else { return };
                let area = self.outline.finish(self.len() - mark - 1);
                match mark.checked_sub(self.sealed.len()) {
                    Some(in_tail) => self.tail.end_area(in_tail, area),
                    None => self.sealed.end_area(mark, area),
                }
            }
        }
    }

    #[inline]
    fn go_to(&mut self, point: Point) {
        self.position = point;
        if self.sealed.open_area.is_some() {
            self.outline.line_to(point);
        }
    }

    fn go_round(&mut self, arc: CircleArc, end: Point) -> CircleArc {
        if self.sealed.open_area.is_some() {
            self.outline.arc(arc);
        }
        self.go_to(end);
        arc
    }

    #[inline(always)]
    fn add_stroke(&mut self, shape: Shape<'_>, origin: u32) {
        if let Shape::Arc(arc) = shape {
            self.tail.announce(Figure::Arc(Box::new(arc)));
        }
        if self.style.width == PenWidth::Automatic {
            self.sealed.ink_length += shape.length();
        }
        let [from, to] = shape.ends();
        let joined = self.last_end.replace(to) == Some(from);
        self.add([from, to], self.style, origin, joined);
    }

    fn add_figure(&mut self, figure: Figure, style: Style, origin: u32) {
        self.tail.announce(figure);
        self.last_end = None;
        self.add([self.position; 2], style, origin, false);
    }

    #[inline(always)]
    fn add(&mut self, ends: [Point; 2], style: Style, origin: u32, joined: bool) {
        if !joined || style.is_opaque() {
            self.path_start = self.len();
        }
        self.tail.push(ends, style, origin, joined, self.path_start);
        if self.tail.len() == CHUNK_MARKS {
            self.sealed.append(&self.tail);
            self.tail.clear();
        }
    }

    /// Adds a mark of another drawing, or a part of one.
    fn copy(&mut self, mark: Mark<'_>) {
        if !mark.joined || mark.style != self.style {
            self.last_end = None;
        }
        let [start, end] = mark.shape.ends();
        (self.style, self.position) = (mark.style, end);
        let figure = match mark.shape {
            Shape::Line(_) | Shape::Arc(_) => {
                // Packing has moved the ends of lines a little, and the path must hold all the same.
                let is_near = |last: &Point| last.distance(start) <= 1e-9 * start.x.abs().max(start.y.abs());
                self.last_end = self.last_end.filter(is_near).and(Some(start));
                return self.add_stroke(mark.shape, mark.origin);
            }
            Shape::Dot { center, radius } => Figure::Dot { center, radius },
            Shape::Area(area) => Figure::Area(Arc::new(area.clone())),
            Shape::Text(label) => Figure::Text(Arc::new(label.clone())),
        };
        self.add_figure(figure, mark.style, mark.origin);
    }
}

/// The drawing that some primitives make, when no program is behind them.
impl FromIterator<Primitive> for Drawing {
    fn from_iter<Primitives: IntoIterator<Item = Primitive>>(primitives: Primitives) -> Self {
        let mut builder = DrawingBuilder::default();
        for primitive in primitives {
            builder.push(primitive, 0);
        }
        builder.drawing()
    }
}

impl<'a> FromIterator<Mark<'a>> for Drawing {
    fn from_iter<Marks: IntoIterator<Item = Mark<'a>>>(marks: Marks) -> Self {
        let mut builder = DrawingBuilder::default();
        for mark in marks {
            builder.copy(mark);
        }
        builder.drawing()
    }
}
