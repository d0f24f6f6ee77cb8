//! A sealed run of strokes, packed tightly and indexed by place.
//!
//! A stroke takes 18 bytes, or 30 after a jump of the pen. Points are 48-bit floats measured from the chunk's
//! corner nearest to zero, so one is off by less than 2^-36 of the drawing's size: a thirtieth of a pixel when a
//! 2,000-pixel view is zoomed a million times.

use super::{Bounds, Point, Rgb, Stroke};

/// Every chunk of a drawing but the last has this many strokes.
pub const CHUNK_STROKES: usize = 4096;
/// Strokes drawn one after the other lie close together, so runs of them make good leaves for the index.
pub const LEAF_STROKES: usize = 64;

#[derive(Debug)]
pub struct Chunk {
    pub bounds: Bounds,
    pub leaves: Box<[Leaf]>,
    origin: Point,
    /// Each stroke's end, after its start unless that is the point before.
    points: Box<[PackedPoint]>,
    tags: Box<[Tag]>,
}

#[derive(Debug)]
pub struct Leaf {
    pub bounds: Bounds,
    /// The start of its first stroke, in `points`.
    first_point: u32,
}

#[derive(Clone, Copy, Debug)]
struct PackedPoint([[u16; 3]; 2]);

#[derive(Clone, Copy, Debug)]
struct Tag {
    color: Rgb,
    /// `Stroke::origin`, which is below `MAX_ORIGINS`, above one bit for `Stroke::joined`.
    origin_and_joined: [u8; 3],
}

impl Chunk {
    pub fn pack(strokes: &[Stroke]) -> Self {
        let around =
            |strokes: &[Stroke]| strokes.iter().fold(Bounds::EMPTY, |all, one| all.with(one.from).with(one.to));
        let runs = strokes.chunks(LEAF_STROKES);
        let mut leaves: Box<[Leaf]> = runs.map(|run| Leaf { bounds: around(run), first_point: 0 }).collect();
        let bounds = leaves.iter().fold(Bounds::EMPTY, |all, leaf| all.union(leaf.bounds));
        let origin = Point::new(bounds.min.x.max(0.0).min(bounds.max.x), bounds.min.y.max(0.0).min(bounds.max.y));

        let jumps = strokes.iter().skip(1).filter(|stroke| !stroke.joined).count();
        let mut points = Vec::with_capacity(strokes.len() + jumps + 1);
        for (index, stroke) in strokes.iter().enumerate() {
            if index == 0 || !stroke.joined {
                points.push(PackedPoint::new(stroke.from, origin));
            }
            if index.is_multiple_of(LEAF_STROKES) {
                leaves[index / LEAF_STROKES].first_point = points.len() as u32 - 1;
            }
            points.push(PackedPoint::new(stroke.to, origin));
        }
        Self { bounds, leaves, origin, points: points.into(), tags: strokes.iter().map(Tag::new).collect() }
    }

    pub fn leaf_strokes(&self, leaf: usize) -> impl Iterator<Item = Stroke> {
        let tags = &self.tags[leaf * LEAF_STROKES..self.tags.len().min((leaf + 1) * LEAF_STROKES)];
        let mut next = self.leaves[leaf].first_point as usize;
        let mut pen = Point::default();
        tags.iter().enumerate().map(move |(index, tag)| {
            let [low, middle, high] = tag.origin_and_joined;
            let bits = u32::from_le_bytes([low, middle, high, 0]);
            let joined = bits & 1 == 1;
            let mut take = || {
                next += 1;
                self.points[next - 1].unpack(self.origin)
            };
            let from = if joined && index > 0 { pen } else { take() };
            pen = take();
            Stroke { from, to: pen, color: tag.color, origin: bits >> 1, joined }
        })
    }

    #[cfg(test)]
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.leaves) + size_of_val(&*self.points) + size_of_val(&*self.tags)
    }
}

impl PackedPoint {
    fn new(point: Point, origin: Point) -> Self {
        let top_bits = |offset: f64| [16, 32, 48].map(|shift| (offset.to_bits() >> shift) as u16);
        Self([top_bits(point.x - origin.x), top_bits(point.y - origin.y)])
    }

    #[inline]
    fn unpack(self, origin: Point) -> Point {
        let offset = |[low, middle, high]: [u16; 3]| {
            f64::from_bits(u64::from(low) << 16 | u64::from(middle) << 32 | u64::from(high) << 48)
        };
        Point::new(origin.x + offset(self.0[0]), origin.y + offset(self.0[1]))
    }
}

impl Tag {
    fn new(stroke: &Stroke) -> Self {
        let [low, middle, high, _] = (stroke.origin << 1 | u32::from(stroke.joined)).to_le_bytes();
        Self { color: stroke.color, origin_and_joined: [low, middle, high] }
    }
}
