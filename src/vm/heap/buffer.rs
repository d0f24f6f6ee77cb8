//! What strings are the start of, and how a character's position becomes a byte's in constant time.

use std::borrow::Cow;

use super::BLOCK_OVERHEAD;
use super::arena::{Arena, Object};
use super::content::Content;

/// One for each ASCII character, at its code.
pub const PERMANENT_BUFFERS: u32 = 128;

/// Characters from one milestone to the next.
const STRIDE: usize = 16;

/// The longest string whose bytes are moved when a character changes width.
const MOST_SHIFTED: usize = 256;

#[derive(Default)]
pub struct Buffer {
    pub content: Content,
    pub characters: u32,
    pub provenance: Provenance,
    milestones: Option<Box<Milestones>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Provenance {
    #[default]
    Other,
    /// Made by joining, so likely to be joined to again.
    Joined,
    /// Made by replacing a character, and held by one variable only. Its content is never `Short`, and no other is `Wide`.
    Owned,
}

struct Milestones {
    /// The byte offset of every [`STRIDE`]th character, as far as anyone has needed.
    offsets: Vec<u32>,
    /// The position that was last looked for, and its offset.
    latest: (u32, u32),
}

pub fn permanent_buffers() -> Arena<Buffer> {
    let mut buffers = Arena::default();
    for code in 0..PERMANENT_BUFFERS as u8 {
        buffers.insert(Buffer::new(Cow::from(&*char::from(code).encode_utf8(&mut [0; 4])).into()));
    }
    buffers
}

impl Object for Buffer {
    #[inline]
    fn size(&self) -> usize {
        let block = match &self.content {
            Content::Short(_) => 0,
            Content::Long(long) => long.capacity() + BLOCK_OVERHEAD,
            Content::Wide(wide) => wide.size(),
        };
        size_of::<Self>() + block + self.milestones.as_ref().map_or(0, |known| known.offsets.len() * size_of::<u32>())
    }

    #[inline]
    fn recycle(&mut self) {
        if !matches!(self.content, Content::Short(_)) || self.milestones.is_some() {
            *self = Self::default();
        }
    }
}

impl Buffer {
    #[inline]
    pub fn new(content: Content) -> Self {
        let characters = match &content {
            Content::Short(short) => short.characters(),
            other => other.chars().count(),
        };
        Self::counted(content, characters as u32, Provenance::Other)
    }

    #[inline]
    pub fn counted(content: Content, characters: u32, provenance: Provenance) -> Self {
        Self { content, characters, provenance, milestones: None }
    }

    /// Whether putting this character at a position would move many bytes.
    pub fn would_shift(&mut self, position: usize, character: char) -> bool {
        matches!(&self.content, Content::Long(long) if long.len() > MOST_SHIFTED)
            && self.offset(position + 1) - self.offset(position) != character.len_utf8()
    }

    /// Holds the same characters in another form.
    pub fn set_content(&mut self, content: Content) {
        (self.content, self.milestones) = (content, None);
    }

    /// Changes a character of a buffer that is [`Provenance::Owned`].
    pub fn replace(&mut self, position: usize, character: char) {
        if let Content::Wide(wide) = &mut self.content {
            return wide.replace(position, character);
        }
        let old = self.offset(position)..self.offset(position + 1);
        if let Some(known) = self.milestones.as_mut().filter(|_| old.len() != character.len_utf8()) {
            known.offsets.truncate(position / STRIDE + 1);
            known.latest = (0, 0);
        }
        if let Content::Long(content) = &mut self.content {
            content.replace_range(old, character.encode_utf8(&mut [0; 4]));
        }
    }

    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        self.characters as usize == self.content.byte_length()
    }

    /// Where a character starts. Past the last one, it is the end of the buffer.
    #[inline]
    pub fn offset(&mut self, position: usize) -> usize {
        if position >= self.characters as usize {
            self.content.byte_length()
        } else if self.is_ascii() {
            position
        } else {
            self.search(position)
        }
    }

    fn search(&mut self, position: usize) -> usize {
        if position < STRIDE {
            return skip(self.content.as_bytes(), 0, position);
        }
        // Loops mostly ask for the character after the last one.
        let (last, last_offset) = self.milestones.as_ref().map_or((0, 0), |known| known.latest);
        let (from, start) = match position.checked_sub(last as usize) {
            Some(..4) => (last as usize, last_offset),
            _ => (position / STRIDE * STRIDE, self.milestones(position / STRIDE)[position / STRIDE]),
        };
        let offset = skip(self.content.as_bytes(), start as usize, position - from);
        if let Some(known) = &mut self.milestones {
            known.latest = (position as u32, offset as u32);
        }
        offset
    }

    /// The milestones, up to `last` at least.
    fn milestones(&mut self, last: usize) -> &[u32] {
        let known = &mut self
            .milestones
            .get_or_insert_with(|| Box::new(Milestones { offsets: vec![0], latest: (0, 0) }))
            .offsets;
        while known.len() <= last {
            known.push(skip(self.content.as_bytes(), known[known.len() - 1] as usize, STRIDE) as u32);
        }
        known
    }

    /// How many characters the first `bytes` hold.
    #[inline]
    pub fn count(&mut self, bytes: u32) -> usize {
        if self.is_ascii() {
            bytes as usize
        } else if bytes as usize == self.content.byte_length() {
            self.characters as usize
        } else {
            let milestones = self.milestones(self.characters as usize / STRIDE);
            let passed = milestones.partition_point(|&offset| offset <= bytes) - 1;
            let start = milestones[passed] as usize;
            passed * STRIDE + self.content[start..bytes as usize].chars().count()
        }
    }
}

/// The offset that lies `characters` after `offset`.
fn skip(bytes: &[u8], offset: usize, characters: usize) -> usize {
    (0..characters).fold(offset, |at, _| at + bytes.get(at).map_or(0, |first| first.leading_ones().max(1) as usize))
}
