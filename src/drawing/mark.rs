//! One thing that was drawn: a stroke, an arc, a dot, an area or a text, and how it is painted.

use super::{PenWidth, Rgb, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark<'a> {
    pub shape: Shape<'a>,
    pub style: Style,
    /// The number of the place that drew it, in its recording.
    pub origin: u32,
    /// Whether it is a stroke that starts where the stroke before it ends. A translucent one must be in the same path.
    pub joined: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub color: Rgb,
    /// From 0 to 1.
    pub opacity: f32,
    /// Only strokes use it.
    pub width: PenWidth,
}

impl Mark<'_> {
    /// Whether it and the mark before it are laid on as one, so that they are no darker where they overlap.
    #[inline]
    pub fn continues_path(&self) -> bool {
        self.joined && !self.style.is_opaque()
    }
}

impl Default for Style {
    fn default() -> Self {
        Self { color: Rgb::BLACK, opacity: 1.0, width: PenWidth::Automatic }
    }
}

impl Style {
    #[inline]
    pub fn is_opaque(&self) -> bool {
        self.opacity >= 1.0
    }
}

/// Some of a drawing's marks, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MarkSet {
    bits: Vec<u64>,
}

impl MarkSet {
    pub fn insert(&mut self, index: usize) {
        if self.bits.len() <= index / 64 {
            self.bits.resize(index / 64 + 1, 0);
        }
        self.bits[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.bits.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }
}
