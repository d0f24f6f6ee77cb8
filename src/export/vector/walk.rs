//! A drawing as the elements of a vector format: clipped, in order, and as few as keep the picture exact.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::caption::Caption;
use super::path::{NumberGrid, Paths};
use crate::drawing::{Drawing, Mark, Paint, PenWidth, Rgb, Shape};
use crate::export::{Exported, OnProgress, Picture, report};

/// A stroke of fewer pixels leaves no trace, though readers would give it a hairline.
const FINEST_STROKE: f64 = 1e-4;

/// What is painted in one go. Its paths are laid on as one, which matters if it is translucent.
pub struct Element {
    pub color: Rgb,
    pub opacity: f32,
    pub paint: Paint,
    pub paths: Paths,
    pub caption: Option<Caption>,
}

/// Which opaque strokes and dots share an element. Nothing else ever does, nor changes its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// Those of one style that follow one another. The picture is exact.
    Runs,
    /// Those of one style in each batch of so many marks, with so many levels kept in each channel.
    Batches { marks: usize, levels: u16 },
}

/// A colour, and the bits of a width.
type Key = (Rgb, u64);

/// Hands over the picture's elements, from the lowest.
pub fn walk(
    picture: &Picture<'_>,
    grid: &NumberGrid,
    grouping: Grouping,
    progress: OnProgress<'_>,
    mut take: impl FnMut(Element) -> Exported<()>,
) -> Exported<()> {
    let (drawing, projection) = (picture.drawing, picture.layout.projection());
    let mut open = IndexMap::<Option<Key>, Element, FxBuildHasher>::default();
    let mut give = |element: Element| if element.paths.is_empty() { Ok(()) } else { take(element) };
    let mut last = None;
    for (index, mark) in drawing.marks().enumerate() {
        if index.is_multiple_of(1 << 12) || matches!(mark.shape, Shape::Area(_) | Shape::Text(_)) {
            report(progress, index, drawing.len())?;
        }
        let key = grouping.key(&mark);
        if grouping.closes_elements(index, &mark, [std::mem::replace(&mut last, key), key]) {
            for (_, element) in open.drain(..) {
                give(element)?;
            }
        }
        let is_seen = |paint: &Paint| !matches!(*paint, Paint::Stroke(width) if width < FINEST_STROKE);
        let Some(paint) = projection.paint(&mark).filter(is_seen) else { continue };
        let fresh = || Element {
            color: key.map_or(mark.style.color, |(color, _)| color),
            opacity: mark.style.opacity,
            paint,
            paths: Paths::default(),
            caption: match mark.shape {
                Shape::Text(label) => Some(Caption::new(label, &picture.layout.viewport)),
                _ => None,
            },
        };
        let element = open.entry(key).or_insert_with(fresh);
        if element.paths.is_full() {
            if grouping == Grouping::Runs && key.is_some() {
                give(std::mem::replace(element, fresh()))?;
            } else {
                element.paths.cut();
            }
        }
        projection.outline(&mark, &mut |part| element.paths.push(part, grid));
    }
    open.into_values().try_for_each(give)
}

impl Grouping {
    /// The most faithful one that makes `room` elements at most. If none does, the picture is left exact.
    pub fn choose(drawing: &Drawing, room: usize, progress: OnProgress<'_>) -> Exported<Self> {
        let batches = [(1 << 8, 256), (1 << 14, 256), (1 << 17, 32), (1 << 20, 32), (usize::MAX, 32)];
        for grouping in [Self::Runs].into_iter().chain(batches.map(|(marks, levels)| Self::Batches { marks, levels })) {
            report(progress, 0, 1)?;
            if drawing.len() <= room || grouping.fits(drawing, room) {
                return Ok(grouping);
            }
        }
        Ok(Self::Runs)
    }

    fn fits(self, drawing: &Drawing, room: usize) -> bool {
        let (mut open, mut last, mut elements) = (FxHashSet::default(), None, 0);
        drawing.marks().enumerate().all(|(index, mark)| {
            let key = self.key(&mark);
            if self.closes_elements(index, &mark, [std::mem::replace(&mut last, key), key]) {
                open = FxHashSet::default();
            }
            elements += usize::from(open.insert(key));
            elements <= room
        })
    }

    /// What a mark has in common with those that may share its element. `None` if none may, but the rest of its path.
    #[inline]
    fn key(self, mark: &Mark<'_>) -> Option<Key> {
        let width = match (mark.shape, mark.style.width) {
            _ if !mark.style.is_opaque() => return None,
            (Shape::Area(_) | Shape::Text(_), _) => return None,
            (Shape::Dot { .. }, _) => -1.0,
            (_, PenWidth::Automatic) => -2.0,
            (_, PenWidth::Units(width)) => width,
        };
        Some((self.color(mark.style.color), width.to_bits()))
    }

    #[inline]
    fn closes_elements(self, index: usize, mark: &Mark<'_>, keys: [Option<Key>; 2]) -> bool {
        match (self, keys) {
            (_, [None, _] | [_, None]) => !mark.continues_path(),
            (Self::Runs, [last, own]) => last != own,
            (Self::Batches { marks, .. }, _) => index.is_multiple_of(marks),
        }
    }

    fn color(self, color: Rgb) -> Rgb {
        let Self::Batches { levels: levels @ ..256, .. } = self else { return color };
        let steps = levels - 1;
        Rgb(color.0.map(|channel| ((u16::from(channel) * steps + 127) / 255 * 255 / steps) as u8))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::tests::{GO_ON, draw};

    #[test]
    fn colours_are_grouped_only_when_readers_would_refuse_the_file() {
        let choose = |program, room| Grouping::choose(&draw(program), room, GO_ON).unwrap();
        let stripes = "repeat 1000 { color red fw 1 color blue fw 1 }";
        assert_eq!(choose(stripes, 2000), Grouping::Runs);
        assert_eq!(choose(stripes, 1999), Grouping::Batches { marks: 256, levels: 256 });
        let noise = "repeat 40000 { color random(0, 1), random(0, 1), random(0, 1) fw 1 }";
        assert_eq!(choose(noise, 33_000), Grouping::Batches { marks: 1 << 17, levels: 32 });
    }
}
