//! The stored drawing: its marks in order, and the questions that can be asked of them by place.

mod builder;
mod chunk;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

pub use builder::DrawingBuilder;
use chunk::{CHUNK_MARKS, Chunk, LEAF_MARKS, LeafMarks, OpenChunk};

use super::{Area, Bounds, Extent, Mark, PenWidth, Point, Rgb};

/// A warning names no more characters than this.
const MAX_MISSING_CHARACTERS: usize = 32;

/// Marks in the order in which they lie, from the bottom. Cloning one shares its marks.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    chunks: Vec<Arc<Chunk>>,
    len: usize,
    open_area: Option<usize>,
    bounds: Bounds,
    ink_length: f64,
    background: Option<Rgb>,
    missing_characters: Vec<char>,
}

/// A leaf of the index.
struct LeafAt<'a> {
    first_mark: usize,
    chunk: &'a Chunk,
    /// In the chunk.
    number: usize,
}

/// Some marks in a row, each with its number.
pub struct NumberedMarks<'a> {
    pub numbers: Range<usize>,
    marks: LeafMarks<'a>,
}

impl NumberedMarks<'_> {
    /// If all are opaque lines of one width, that width, and the ends and the colour of each.
    /// These are several times quicker to go through than whole marks.
    #[inline(always)]
    pub fn opaque_lines(&self) -> Option<(PenWidth, impl Iterator<Item = ([Point; 2], Rgb)>)> {
        self.marks.opaque_lines(self.numbers.len())
    }
}

impl<'a> Iterator for NumberedMarks<'a> {
    type Item = (usize, Mark<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.numbers.next()?, self.marks.next()?))
    }
}

impl Drawing {
    /// How many marks it has.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// All of it.
    pub fn extent(&self) -> Extent {
        Extent { marks: self.len, open_area: self.open_area }
    }

    /// Around all its ink, but for the width of the automatic pen, which depends on the picture.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The length of all the strokes of the automatic pen together.
    pub fn ink_length(&self) -> f64 {
        self.ink_length
    }

    /// The one that the program chose, if any.
    pub fn background(&self) -> Option<Rgb> {
        self.background
    }

    /// The first few different characters of its texts that the font lacks.
    pub fn missing_characters(&self) -> Vec<char> {
        self.missing_characters.clone()
    }

    /// Whether it has only opaque lines of the automatic pen, as in the course.
    pub fn is_plain(&self) -> bool {
        self.chunks.iter().all(|chunk| chunk.is_plain())
    }

    pub fn mark(&self, index: usize) -> Option<Mark<'_>> {
        let leaf = self.leaf_of(index)?;
        leaf.chunk.leaf_marks(leaf.number).nth(index - leaf.first_mark)
    }

    pub fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        self.chunks.iter().flat_map(|chunk| (0..chunk.leaves.len()).flat_map(|leaf| chunk.leaf_marks(leaf)))
    }

    /// The marks among `range`, in order.
    pub fn marks_in(&self, range: Range<usize>) -> impl Iterator<Item = Mark<'_>> {
        let leaves = (range.start / LEAF_MARKS..).map_while(|leaf| self.leaf_of(leaf * LEAF_MARKS));
        leaves.flat_map(|leaf| leaf.chunk.leaf_marks(leaf.number)).skip(range.start % LEAF_MARKS).take(range.len())
    }

    /// In order and with their numbers, the marks among `range` that may touch `area`: all that do, and some others.
    pub fn marks_near(&self, area: Bounds, range: Range<usize>) -> impl Iterator<Item = (usize, Mark<'_>)> {
        self.leaves_near(area, range).flatten()
    }

    /// The same, a leaf of the index at a time. Two loops over these are quicker than one over all.
    pub fn leaves_near(&self, area: Bounds, range: Range<usize>) -> impl Iterator<Item = NumberedMarks<'_>> {
        self.leaves_touching(area, range.clone()).map(move |leaf| {
            let numbers = leaf.first_mark.max(range.start)..range.end.min(leaf.first_mark + LEAF_MARKS);
            let mut marks = leaf.chunk.leaf_marks(leaf.number);
            for _ in leaf.first_mark..numbers.start {
                marks.next();
            }
            NumberedMarks { numbers, marks }
        })
    }

    /// Whether [`Self::marks_near`] gives about `limit` marks at most. It does not unpack any.
    pub fn has_few_near(&self, area: Bounds, range: Range<usize>, limit: usize) -> bool {
        self.leaves_touching(area, range).nth(limit / LEAF_MARKS).is_none()
    }

    /// What showed when it had only so many marks. An area shows once the marks made inside it are there.
    pub fn extent_at(&self, marks: usize) -> Extent {
        let chunks = self.chunks.iter().enumerate().take(marks.div_ceil(CHUNK_MARKS));
        let last_area = chunks.rev().find_map(|(number, chunk)| {
            let mut areas = chunk.areas().rev().map(|(at, area)| (number * CHUNK_MARKS + at, area.inner_marks));
            areas.find(|&(at, _)| at < marks)
        });
        Extent { marks, open_area: last_area.filter(|(at, inner)| at + inner >= marks).map(|(at, _)| at) }
    }

    /// The first mark of the translucent path that a mark is in. Any other mark is its own start.
    pub fn path_start(&self, index: usize) -> usize {
        let Some(leaf) = self.leaf_of(index) else { return index };
        let marks = (leaf.first_mark..=index).zip(leaf.chunk.leaf_marks(leaf.number));
        let start = marks.filter(|(_, mark)| !mark.continues_path()).last();
        start.map_or(leaf.chunk.leaves[leaf.number].path_start as usize, |(start, _)| start)
    }

    /// How many of an extent's marks can be painted for good, with whatever comes later painted over them.
    /// That stops at an area that is still open, and at a translucent path that goes on, or yet may.
    pub fn settled(&self, extent: Extent) -> usize {
        let end = extent.open_area.unwrap_or(usize::MAX).min(extent.marks).min(self.len);
        let may_go_on = |last: Mark<'_>| last.shape.is_stroke() && !last.style.is_opaque();
        match end.checked_sub(1) {
            Some(last) if end == self.len && self.mark(last).is_some_and(may_go_on) => self.path_start(last),
            _ => self.path_start(end),
        }
    }

    fn append(&mut self, marks: &OpenChunk) {
        if marks.len() > 0 {
            let chunk = marks.pack();
            self.len += marks.len();
            self.bounds = self.bounds.union(chunk.bounds);
            self.chunks.push(Arc::new(chunk));
        }
    }

    /// The drawings that share the area's chunk keep it as it was.
    fn end_area(&mut self, mark: usize, area: Area) {
        self.bounds = self.bounds.union(area.bounds());
        Arc::make_mut(&mut self.chunks[mark / CHUNK_MARKS]).end_area(mark % CHUNK_MARKS, area);
    }

    fn note_missing(&mut self, character: char) {
        if self.missing_characters.len() < MAX_MISSING_CHARACTERS && !self.missing_characters.contains(&character) {
            self.missing_characters.push(character);
        }
    }

    fn leaf_of(&self, index: usize) -> Option<LeafAt<'_>> {
        let chunk = self.chunks.get(index / CHUNK_MARKS).filter(|_| index < self.len)?;
        Some(LeafAt { first_mark: index - index % LEAF_MARKS, chunk, number: index % CHUNK_MARKS / LEAF_MARKS })
    }

    fn leaves_touching(&self, area: Bounds, range: Range<usize>) -> impl Iterator<Item = LeafAt<'_>> {
        let chunks = self.chunks.iter().enumerate().take(range.end.div_ceil(CHUNK_MARKS));
        chunks
            .skip(range.start / CHUNK_MARKS)
            .filter(move |(_, chunk)| chunk.bounds.touches(&area))
            .flat_map(move |(number, chunk)| {
                let near = chunk.leaves.iter().enumerate().filter(move |(_, leaf)| leaf.bounds.touches(&area));
                near.map(move |(leaf, _)| LeafAt {
                    first_mark: number * CHUNK_MARKS + leaf * LEAF_MARKS,
                    chunk,
                    number: leaf,
                })
            })
            .filter(move |leaf| leaf.first_mark < range.end && leaf.first_mark + LEAF_MARKS > range.start)
    }
}
