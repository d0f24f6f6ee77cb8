//! Strings: appending takes amortised constant time, and so does indexing by character.
//!
//! A string is the start of a buffer. Appending to the string that ends where its buffer ends writes in place,
//! and the shorter strings do not see it.

use std::borrow::Cow;
use std::ops::Range;

use super::Heap;
use super::arena::Object;
use super::buffer::{Buffer, Provenance};
use super::content::{Content, SHORT_BYTES, Short, Wide};
use super::value::{Text, Value};
use crate::vm::Fallible;

impl Text {
    pub const EMPTY: Self = Self { buffer: 0, bytes: 0 };

    const fn ascii(code: u8) -> Self {
        Self { buffer: code as u32, bytes: 1 }
    }
}

impl Heap {
    #[inline]
    pub fn str(&self, text: Text) -> &str {
        &self.buffers[text.buffer].content[..text.bytes as usize]
    }

    #[inline]
    pub(in crate::vm) fn text_bytes(&self, text: Text) -> &[u8] {
        &self.buffers[text.buffer].content.as_bytes()[..text.bytes as usize]
    }

    /// The string as one number, if it is short.
    #[inline(always)]
    pub(super) fn short(&self, text: Text) -> Option<Short> {
        match &self.buffers.get(text.buffer).filter(|_| text.byte_length() <= SHORT_BYTES)?.content {
            Content::Short(short) if short.length() == text.byte_length() => Some(*short),
            _ => Short::new(self.str(text)),
        }
    }

    #[inline(always)]
    pub fn same_text(&self, left: Text, right: Text) -> bool {
        left.bytes == right.bytes
            && (left.buffer == right.buffer
                || match self.short(left) {
                    None => self.text_bytes(left) == self.text_bytes(right),
                    short => short == self.short(right),
                })
    }

    /// For a string that may be large, build it in [`Heap::string`].
    #[inline]
    pub fn new_text<'a>(&mut self, content: impl Into<Cow<'a, str>>) -> Value {
        self.add_text(content.into()).into()
    }

    #[inline]
    fn add_text(&mut self, content: Cow<str>) -> Text {
        match *content.as_bytes() {
            [] => Text::EMPTY,
            [code] => Text::ascii(code),
            _ => self.add_buffer(Buffer::new(content.into())),
        }
    }

    #[inline(always)]
    fn add_buffer(&mut self, buffer: Buffer) -> Text {
        self.count(buffer.size());
        Text { bytes: buffer.content.len() as u32, buffer: self.buffers.insert(buffer) }
    }

    /// As [`Heap::add_buffer`], in few enough steps that the buffer is made in its place.
    #[inline(always)]
    fn add_short(&mut self, short: Short) -> Text {
        self.count(size_of::<Buffer>());
        let (buffer, place) = self.buffers.take_place();
        place.content = Content::Short(short);
        (place.characters, place.provenance) = (short.characters() as u32, Provenance::Other);
        Text { bytes: short.length() as u32, buffer }
    }

    /// A string of the program's text. Equal ones are the same one.
    pub fn intern(&mut self, content: &str) -> Value {
        let known = self.interned.get(content).copied();
        Value::from(known.unwrap_or_else(|| {
            let text = self.add_text(content.into());
            self.interned.insert(content.into(), text);
            text
        }))
    }

    /// In characters.
    #[inline]
    pub fn text_length(&mut self, text: Text) -> usize {
        self.buffers[text.buffer].count(text.bytes)
    }

    #[inline]
    pub fn char_at(&mut self, text: Text, position: usize) -> Option<char> {
        let buffer = &mut self.buffers[text.buffer];
        if let Content::Wide(wide) = &buffer.content {
            return wide.get(position);
        }
        if buffer.is_ascii() {
            return buffer.content.as_bytes()[..text.bytes as usize].get(position).map(|&code| code.into());
        }
        let offset = buffer.offset(position);
        buffer.content.get(offset..text.bytes as usize)?.chars().next()
    }

    /// The common case of [`Heap::char_text_at`], with no call and no code to panic.
    #[inline(always)]
    pub(in crate::vm) fn ascii_at(&self, text: Text, position: usize) -> Option<Text> {
        let buffer = self.buffers.get(text.buffer).filter(|_| position < text.byte_length())?;
        let bytes = buffer.content.plain_bytes().filter(|bytes| bytes.len() == buffer.characters as usize)?;
        bytes.get(position).map(|&code| Text::ascii(code))
    }

    /// As [`Heap::char_at`], as a string.
    #[inline(always)]
    pub fn char_text_at(&mut self, text: Text, position: usize) -> Option<Value> {
        let offset = self.buffers[text.buffer].offset(position);
        self.char_text_from(text, offset).map(Value::from)
    }

    /// The character that starts at a byte, as a string.
    #[inline(always)]
    pub(in crate::vm) fn char_text_from(&mut self, text: Text, offset: usize) -> Option<Text> {
        match *self.text_bytes(text).get(offset)? {
            code @ ..0x80 => Some(Text::ascii(code)),
            _ => self.str(text)[offset..].chars().next().and_then(|character| self.char_text(character).as_text()),
        }
    }

    /// A string of one character.
    #[inline]
    pub fn char_text(&mut self, character: char) -> Value {
        if character.is_ascii() {
            return Text::ascii(character as u8).into();
        }
        self.new_text(&*character.encode_utf8(&mut [0; 4]))
    }

    /// The characters at these positions, as far as there are any.
    pub fn substring(&mut self, text: Text, positions: Range<usize>) -> Fallible<Value> {
        let buffer = &mut self.buffers[text.buffer];
        let end = buffer.offset(positions.end).min(text.bytes as usize);
        let start = buffer.offset(positions.start).min(end);
        if start == 0 && end > SHORT_BYTES.max(buffer.content.len() / 2) && buffer.provenance != Provenance::Owned {
            return Ok(Text { bytes: end as u32, ..text }.into());
        }
        if let Some(short) = Short::new(&self.str(text)[start..end]).filter(|short| short.length() > 1) {
            return Ok(self.add_short(short).into());
        }
        if end - start <= 1 {
            return Ok(self.text_bytes(text)[start..end].first().map_or(Text::EMPTY, |&code| Text::ascii(code)).into());
        }
        let mut content = self.string(end - start)?;
        content.push_str(&self.str(text)[start..end]);
        Ok(self.new_text(content))
    }

    /// If `left` comes from [`Heap::replace_char`] and is not shared yet, the result must go to its variable.
    #[inline]
    pub fn join_texts(&mut self, left: Text, right: Text) -> Fallible<Value> {
        if left.bytes == 0 || right.bytes == 0 {
            return Ok(if left.bytes == 0 { right } else { left }.into());
        }
        match self.short(left).and_then(|left| left.join(self.short(right)?)) {
            Some(short) => Ok(self.add_short(short).into()),
            None => self.join_long(left, right),
        }
    }

    fn join_long(&mut self, left: Text, right: Text) -> Fallible<Value> {
        let bytes = left.byte_length() + right.byte_length();
        let added = self.text_length(right) as u32;
        if let Some([buffer, other]) = self.buffers.pair(left.buffer, right.buffer)
            && buffer.provenance != Provenance::Other
            && let Content::Long(content) = &mut buffer.content
            && content.len() == left.byte_length()
            && content.capacity() >= bytes
        {
            content.push_str(&other.content[..right.byte_length()]);
            buffer.characters += added;
            return Ok(Text { bytes: bytes as u32, ..left }.into());
        }
        self.check_room(bytes)?;
        // Its vector may double.
        let may_grow_wide = self.check_room(bytes * 2 * size_of::<char>()).is_ok();
        if let Some([buffer, other]) = self.buffers.pair(left.buffer, right.buffer).filter(|_| may_grow_wide)
            && let Content::Wide(wide) = &mut buffer.content
        {
            wide.push_str(&other.content[..right.byte_length()]);
            buffer.characters += added;
            self.count(right.byte_length() * (1 + size_of::<char>()));
            return Ok(Text { bytes: bytes as u32, ..left }.into());
        }
        let provenance = if self.buffers[left.buffer].provenance == Provenance::Owned {
            Provenance::Owned
        } else {
            Provenance::Joined
        };
        let is_growing = self.buffers[left.buffer].provenance == provenance && right.bytes < left.bytes;
        let spare = [bytes / 2 + 32, bytes / 16].into_iter().find(|spare| self.check_room(bytes + spare).is_ok());
        let capacity = bytes + spare.filter(|_| is_growing).unwrap_or(0);
        let mut content = self.string(capacity)?;
        content.push_str(self.str(left));
        content.push_str(self.str(right));
        let characters = self.text_length(left) as u32 + added;
        Ok(self.add_buffer(Buffer::counted(Content::Long(content), characters, provenance)).into())
    }

    /// The string with another character at `position`, which must be in range.
    ///
    /// The result is changed in place by the next replacement, so it must stay in one variable
    /// until it has been through [`Heap::share`].
    pub fn replace_char(&mut self, mut text: Text, position: usize, character: char) -> Fallible<Value> {
        if self.buffers[text.buffer].provenance != Provenance::Owned {
            let mut copy = self.string(text.byte_length())?;
            copy.push_str(self.str(text));
            let characters = self.text_length(text) as u32;
            text = self.add_buffer(Buffer::counted(Content::Long(copy), characters, Provenance::Owned));
        }
        if self.buffers[text.buffer].would_shift(position, character) {
            self.widen(text);
        }
        let buffer = &mut self.buffers[text.buffer];
        buffer.replace(position, character);
        Ok(Text { bytes: buffer.content.byte_length() as u32, ..text }.into())
    }

    pub fn is_wide(&self, text: Text) -> bool {
        matches!(self.buffers[text.buffer].content, Content::Wide(_))
    }

    /// Makes a buffer [`Wide`], if there is room.
    fn widen(&mut self, text: Text) {
        let length = self.text_length(text);
        let bytes = length * size_of::<char>();
        if let Some(wide) = self.check_room(bytes).ok().and_then(|()| Wide::new(self.str(text), length)) {
            self.count(bytes);
            self.buffers[text.buffer].set_content(Content::Wide(Box::new(wide)));
        }
    }

    /// The common case of [`Heap::replace_char`], which leaves the handle as it is. False if it does not apply.
    #[inline(never)]
    pub fn replace_ascii(&mut self, text: Text, position: usize, code: u32) -> bool {
        let buffer = &mut self.buffers[text.buffer];
        let applies =
            buffer.provenance == Provenance::Owned && buffer.is_ascii() && position < text.byte_length() && code < 128;
        let (true, Content::Long(content)) = (applies, &mut buffer.content) else { return false };
        content.replace_range(position..position + 1, char::from(code as u8).encode_utf8(&mut [0; 1]));
        true
    }

    /// Notes that a string may from now on be held in several places.
    #[inline]
    pub fn share(&mut self, text: Text) {
        let buffer = &mut self.buffers[text.buffer];
        if buffer.provenance == Provenance::Owned {
            buffer.provenance = Provenance::Other;
            if let Content::Wide(wide) = &buffer.content {
                buffer.set_content(Content::Long(wide.encode()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        /// Each step joins, cuts or changes an earlier string. None of the earlier ones may notice.
        #[test]
        fn shared_buffers_behave_as_separate_strings(
            steps in prop::collection::vec((0..6u8, 0..3usize, "[abé🐢]{0,20}", 0..90usize), 1..30),
        ) {
            let mut heap = Heap::default();
            let mut strings = vec![(Text::EMPTY, Vec::<char>::new())];
            for (action, back, piece, position) in steps {
                let (text, mut model) = strings[strings.len().saturating_sub(back + 1)].clone();
                let made = if action == 0 {
                    model.truncate(position);
                    heap.substring(text, 0..position)
                } else if action == 1 && position < model.len() {
                    model[position] = '€';
                    heap.replace_char(text, position, '€')
                } else {
                    model.extend(piece.chars());
                    let piece = heap.add_text(piece.into());
                    heap.join_texts(text, piece)
                };
                let made = made.unwrap().as_text().unwrap();
                heap.share(made);
                strings.push((made, model));
                for (text, model) in &strings {
                    prop_assert_eq!(heap.str(*text), model.iter().collect::<String>());
                    prop_assert_eq!(heap.text_length(*text), model.len());
                    prop_assert_eq!(heap.char_at(*text, position), model.get(position).copied());
                }
            }
        }
    }
}
