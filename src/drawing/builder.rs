//! Turns primitives into a stored drawing.

use super::chunk::{CHUNK_STROKES, Chunk};
use super::{Drawing, Point, Primitive, Rgb, Stroke};
use crate::limits::MAX_STROKES;

#[derive(Clone, Debug, Default)]
pub struct DrawingBuilder {
    sealed: Drawing,
    /// The strokes that do not fill a chunk yet.
    tail: Vec<Stroke>,
    tail_length: f64,
    position: Point,
    color: Rgb,
    /// Where the last stroke ended.
    last_end: Option<Point>,
    overflowed: bool,
}

impl DrawingBuilder {
    /// Adds a primitive, with the number of the place that made it. Strokes past [`MAX_STROKES`] are dropped.
    #[inline]
    pub fn push(&mut self, primitive: Primitive, origin: u32) {
        match primitive {
            Primitive::Color(channels) => self.color = Rgb::from_channels(channels),
            Primitive::MoveTo(point) => self.position = point,
            Primitive::LineTo(_) if self.len() == MAX_STROKES => self.overflowed = true,
            Primitive::LineTo(to) => {
                let from = std::mem::replace(&mut self.position, to);
                let joined = self.last_end.replace(to) == Some(from);
                self.tail.push(Stroke { from, to, color: self.color, origin, joined });
                self.tail_length += from.distance(to);
                if self.tail.len() == CHUNK_STROKES {
                    self.sealed.append(Chunk::pack(&self.tail), CHUNK_STROKES, self.tail_length);
                    self.tail.clear();
                    self.tail_length = 0.0;
                }
            }
            _ => {}
        }
    }

    pub fn len(&self) -> usize {
        self.sealed.len() + self.tail.len()
    }

    pub fn has_overflowed(&self) -> bool {
        self.overflowed
    }

    /// The message to give once a stroke has been dropped.
    pub fn overflow(&self) -> Option<String> {
        let limit = || crate::i18n::grouped(MAX_STROKES as u64);
        self.overflowed.then(|| tr!("the drawing has reached the limit of {limit} strokes", limit = limit()))
    }

    /// The drawing so far. It shares its strokes with the builder, so this is cheap.
    pub fn drawing(&self) -> Drawing {
        let mut drawing = self.sealed.clone();
        if !self.tail.is_empty() {
            drawing.append(Chunk::pack(&self.tail), self.tail.len(), self.tail_length);
        }
        drawing
    }
}

/// The drawing that some primitives make, when no program is behind them.
impl FromIterator<Primitive> for Drawing {
    fn from_iter<Primitives: IntoIterator<Item = Primitive>>(primitives: Primitives) -> Self {
        let mut builder = DrawingBuilder::default();
        primitives.into_iter().for_each(|primitive| builder.push(primitive, 0));
        builder.drawing()
    }
}
