//! A sealed run of marks, packed tightly and indexed by place.
//!
//! A stroke takes 18 bytes, or 30 after a jump of the pen. Points are 48-bit floats measured from the chunk's
//! corner nearest to zero, so one is off by less than 2^-36 of the drawing's size: a thirtieth of a pixel when a
//! 2,000-pixel view is zoomed a million times. Changes of pen, and shapes other than lines, are listed on the side.

use std::slice;
use std::sync::Arc;

use crate::drawing::{Area, Bounds, CircleArc, Label, Mark, PenWidth, Point, Rgb, Shape, Style};

/// Every chunk of a drawing but the last has this many marks.
pub const CHUNK_MARKS: usize = 4096;
/// Marks drawn one after the other lie close together, so runs of them make good leaves for the index.
pub const LEAF_MARKS: usize = 64;

/// The marks that do not fill a chunk yet.
#[derive(Clone, Debug, Default)]
pub struct OpenChunk {
    entries: Vec<LooseMark>,
    pens: Vec<Placed<Pen>>,
    figures: Vec<Placed<Figure>>,
    /// That of each leaf.
    path_starts: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Chunk {
    pub bounds: Bounds,
    pub leaves: Box<[Leaf]>,
    corner: Point,
    /// Each mark's end, after its start unless that is the point before.
    points: Box<[PackedPoint]>,
    tags: Box<[MarkTag]>,
    /// The first mark's pen, and each that differs from the one before.
    pens: Box<[Placed<Pen>]>,
    figures: Box<[Placed<Figure>]>,
}

#[derive(Clone, Debug)]
pub struct Leaf {
    /// Around all its ink, but for the width of the automatic pen.
    pub bounds: Bounds,
    /// The number in the drawing of the mark that starts the path of its first mark.
    pub path_start: u32,
    /// The start of its first mark, in `points`.
    first_point: u32,
}

/// A shape other than a line. Its points are not packed, since the rim of a huge circle may be all that shows.
#[derive(Clone, Debug)]
pub enum Figure {
    Arc(Box<CircleArc>),
    Dot { center: Point, radius: f64 },
    Area(Arc<Area>),
    Text(Arc<Label>),
}

/// With the number of its mark in the chunk.
type Placed<Value> = (u16, Value);

#[derive(Clone, Copy, Debug)]
struct LooseMark {
    ends: [Point; 2],
    tag: MarkTag,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pen {
    opacity: f32,
    width: PenWidth,
}

#[derive(Clone, Copy, Debug)]
struct PackedPoint([[u16; 3]; 2]);

#[derive(Clone, Copy, Debug)]
struct MarkTag {
    color: Rgb,
    /// `Mark::origin`, which is below `MAX_ORIGINS`, above one bit for `Mark::joined`.
    origin_and_joined: [u8; 3],
}

impl OpenChunk {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Gives the shape of the mark that is pushed next, if that is not a line.
    pub fn announce(&mut self, figure: Figure) {
        self.figures.push((self.len() as u16, figure));
    }

    #[inline(always)]
    pub fn push(&mut self, ends: [Point; 2], style: Style, origin: u32, joined: bool, path_start: usize) {
        let pen = Pen { opacity: style.opacity, width: style.width };
        if self.pens.last().is_none_or(|(_, last)| *last != pen) {
            self.pens.push((self.len() as u16, pen));
        }
        if self.len().is_multiple_of(LEAF_MARKS) {
            self.path_starts.push(path_start as u32);
        }
        let [low, middle, high, _] = (origin << 1 | u32::from(joined)).to_le_bytes();
        self.entries
            .push(LooseMark { ends, tag: MarkTag { color: style.color, origin_and_joined: [low, middle, high] } });
    }

    pub fn end_area(&mut self, mark: usize, area: Area) {
        set_area(&mut self.figures, mark, area);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.pens.clear();
        self.figures.clear();
        self.path_starts.clear();
    }

    pub fn pack(&self) -> Chunk {
        let around =
            |run: &[LooseMark]| run.iter().fold(Bounds::EMPTY, |all, one| all.with(one.ends[0]).with(one.ends[1]));
        let leaf = |(run, &path_start)| Leaf { bounds: around(run), path_start, first_point: 0 };
        let mut leaves: Box<[Leaf]> = self.entries.chunks(LEAF_MARKS).zip(&self.path_starts).map(leaf).collect();
        let corner = union(&leaves).nearest(Point::default());

        let jumps = self.entries.iter().skip(1).filter(|entry| !entry.tag.is_joined()).count();
        let mut points = Vec::with_capacity(self.len() + jumps + 1);
        for (index, LooseMark { ends: [from, to], tag }) in self.entries.iter().enumerate() {
            if index == 0 || !tag.is_joined() {
                points.push(PackedPoint::new(*from, corner));
            }
            if index.is_multiple_of(LEAF_MARKS) {
                leaves[index / LEAF_MARKS].first_point = points.len() as u32 - 1;
            }
            points.push(PackedPoint::new(*to, corner));
        }
        let (pens, figures) = (self.pens.as_slice().into(), self.figures.as_slice().into());
        let tags = self.entries.iter().map(|entry| entry.tag).collect();
        let mut chunk = Chunk { bounds: union(&leaves), leaves, corner, points: points.into(), tags, pens, figures };
        if !chunk.is_plain() {
            for leaf in 0..chunk.leaves.len() {
                chunk.measure(leaf);
            }
        }
        chunk
    }
}

impl Chunk {
    /// Whether it has only opaque lines of the automatic pen.
    pub fn is_plain(&self) -> bool {
        self.figures.is_empty() && *self.pens == [(0, Pen { opacity: 1.0, width: PenWidth::Automatic })]
    }

    #[inline]
    pub fn leaf_marks(&self, leaf: usize) -> LeafMarks<'_> {
        let first = leaf * LEAF_MARKS;
        let figures = &self.figures[self.figures.partition_point(|(at, _)| usize::from(*at) < first)..];
        let (earlier, pens) = self.pens.split_at(self.pens.partition_point(|(at, _)| usize::from(*at) <= first));
        let mut points = self.points[self.leaves[leaf].first_point as usize..].iter();
        let position = points.next().map_or(self.corner, |point| point.unpack(self.corner));
        let (tags, pen) =
            (self.tags[first..self.tags.len().min(first + LEAF_MARKS)].iter(), earlier[earlier.len() - 1].1);
        LeafMarks { index: first, tags, points, corner: self.corner, position, pen, pens, figures }
    }

    /// With the numbers of their marks in the chunk.
    pub fn areas(&self) -> impl DoubleEndedIterator<Item = (usize, &Area)> {
        self.figures.iter().filter_map(|(at, figure)| match figure {
            Figure::Area(area) => Some((usize::from(*at), &**area)),
            _ => None,
        })
    }

    /// Gives its outline to an area that was still open when the chunk was sealed.
    pub fn end_area(&mut self, mark: usize, area: Area) {
        set_area(&mut self.figures, mark, area);
        self.measure(mark / LEAF_MARKS);
    }

    #[cfg(test)]
    pub fn memory_bytes(&self) -> usize {
        let lists = size_of_val(&*self.pens) + size_of_val(&*self.figures);
        size_of::<Self>() + size_of_val(&*self.leaves) + size_of_val(&*self.points) + size_of_val(&*self.tags) + lists
    }

    fn measure(&mut self, leaf: usize) {
        let ink = |mark: Mark<'_>| match mark.style.width {
            PenWidth::Units(width) if mark.shape.is_stroke() => mark.shape.bounds().grown(width / 2.0),
            _ => mark.shape.bounds(),
        };
        self.leaves[leaf].bounds = self.leaf_marks(leaf).map(ink).fold(Bounds::EMPTY, Bounds::union);
        self.bounds = union(&self.leaves);
    }
}

/// Unpacks the marks of a leaf. Each list holds what is still to come.
#[derive(Clone)]
pub struct LeafMarks<'a> {
    /// That of the next mark in the chunk.
    index: usize,
    tags: slice::Iter<'a, MarkTag>,
    points: slice::Iter<'a, PackedPoint>,
    corner: Point,
    position: Point,
    pen: Pen,
    pens: &'a [Placed<Pen>],
    figures: &'a [Placed<Figure>],
}

impl LeafMarks<'_> {
    /// The next `count` marks, if they are all opaque lines of the present pen.
    #[inline(always)]
    pub fn opaque_lines(&self, count: usize) -> Option<(PenWidth, impl Iterator<Item = ([Point; 2], Rgb)>)> {
        let end = self.index + count;
        let next = [self.pens.first().map(|(at, _)| at), self.figures.first().map(|(at, _)| at)];
        let is_even = self.pen.opacity >= 1.0 && next.into_iter().flatten().all(|&at| usize::from(at) >= end);
        let mut rest = self.clone();
        let lines = std::iter::from_fn(
            #[inline(always)]
            move || if rest.index < end { rest.next_ends().map(|(ends, tag)| (ends, tag.color)) } else { None },
        );
        is_even.then_some((self.pen.width, lines))
    }

    #[inline(always)]
    fn next_ends(&mut self) -> Option<([Point; 2], MarkTag)> {
        let tag = *self.tags.next()?;
        let has_start = !tag.is_joined() && !self.index.is_multiple_of(LEAF_MARKS);
        let from = if has_start { self.points.next()?.unpack(self.corner) } else { self.position };
        (self.index, self.position) = (self.index + 1, self.points.next()?.unpack(self.corner));
        Some(([from, self.position], tag))
    }
}

impl<'a> Iterator for LeafMarks<'a> {
    type Item = Mark<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Mark<'a>> {
        let index = self.index;
        let (ends, tag) = self.next_ends()?;
        self.pen = *take_at(&mut self.pens, index).unwrap_or(&self.pen);
        let shape = match take_at(&mut self.figures, index) {
            None => Shape::Line(ends),
            Some(Figure::Arc(arc)) => Shape::Arc(**arc),
            Some(&Figure::Dot { center, radius }) => Shape::Dot { center, radius },
            Some(Figure::Area(area)) => Shape::Area(area),
            Some(Figure::Text(label)) => Shape::Text(label),
        };
        let [low, middle, high] = tag.origin_and_joined;
        let style = Style { color: tag.color, opacity: self.pen.opacity, width: self.pen.width };
        Some(Mark { shape, style, origin: u32::from_le_bytes([low, middle, high, 0]) >> 1, joined: tag.is_joined() })
    }
}

fn union(leaves: &[Leaf]) -> Bounds {
    leaves.iter().fold(Bounds::EMPTY, |all, leaf| all.union(leaf.bounds))
}

fn set_area(figures: &mut [Placed<Figure>], mark: usize, area: Area) {
    if let Ok(index) = figures.binary_search_by_key(&mark, |(at, _)| usize::from(*at)) {
        figures[index].1 = Figure::Area(Arc::new(area));
    }
}

/// Takes the first of a list, if it is that of this mark.
#[inline]
fn take_at<'a, Value>(list: &mut &'a [Placed<Value>], mark: usize) -> Option<&'a Value> {
    let ((_, value), rest) = list.split_first().filter(|((at, _), _)| usize::from(*at) == mark)?;
    *list = rest;
    Some(value)
}

impl PackedPoint {
    fn new(point: Point, corner: Point) -> Self {
        let top_bits = |offset: f64| [16, 32, 48].map(|shift| (offset.to_bits() >> shift) as u16);
        Self([top_bits(point.x - corner.x), top_bits(point.y - corner.y)])
    }

    #[inline]
    fn unpack(self, corner: Point) -> Point {
        let offset = |[low, middle, high]: [u16; 3]| {
            f64::from_bits(u64::from(low) << 16 | u64::from(middle) << 32 | u64::from(high) << 48)
        };
        Point::new(corner.x + offset(self.0[0]), corner.y + offset(self.0[1]))
    }
}

impl MarkTag {
    #[inline]
    fn is_joined(self) -> bool {
        self.origin_and_joined[0] & 1 == 1
    }
}
