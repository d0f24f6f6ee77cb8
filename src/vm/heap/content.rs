//! The bytes of a string's buffer. A short string needs no block, and is joined, compared and hashed as one number.

use std::borrow::Cow;
use std::cell::OnceCell;

/// The most bytes that a [`Short`] holds.
pub const SHORT_BYTES: usize = 15;

pub enum Content {
    Short(Short),
    Long(String),
    Wide(Box<Wide>),
}

/// Four bytes for each character, so that one can be replaced by a wider or a narrower one in constant time.
pub struct Wide {
    characters: Vec<char>,
    /// Those of its UTF-8, which is only made when something reads the whole.
    bytes: usize,
    encoded: OnceCell<String>,
}

impl Wide {
    /// `None` if the system has no room for it.
    pub fn new(text: &str, length: usize) -> Option<Self> {
        let mut characters = Vec::new();
        characters.try_reserve_exact(length).ok()?;
        characters.extend(text.chars());
        Some(Self { characters, bytes: text.len(), encoded: OnceCell::new() })
    }

    pub fn get(&self, position: usize) -> Option<char> {
        self.characters.get(position).copied()
    }

    pub fn replace(&mut self, position: usize, character: char) {
        let old = std::mem::replace(&mut self.characters[position], character);
        self.bytes = self.bytes + character.len_utf8() - old.len_utf8();
        self.encoded.take();
    }

    pub fn push_str(&mut self, text: &str) {
        self.characters.extend(text.chars());
        self.bytes += text.len();
        self.encoded.take();
    }

    pub fn size(&self) -> usize {
        size_of::<Self>() + self.characters.capacity() * size_of::<char>() + self.bytes
    }

    #[cold]
    #[inline(never)]
    fn as_str(&self) -> &str {
        self.encoded.get_or_init(|| self.encode())
    }

    pub fn encode(&self) -> String {
        let mut text = String::with_capacity(self.bytes);
        text.extend(&self.characters);
        text
    }
}

impl Content {
    /// Its UTF-8, unless that would have to be made.
    #[inline(always)]
    pub fn plain_bytes(&self) -> Option<&[u8]> {
        match self {
            Self::Short(short) => Some(short.as_str().as_bytes()),
            Self::Long(long) => Some(long.as_bytes()),
            Self::Wide(_) => None,
        }
    }

    #[inline(always)]
    pub fn byte_length(&self) -> usize {
        match self {
            Self::Short(short) => short.length(),
            Self::Long(long) => long.len(),
            Self::Wide(wide) => wide.bytes,
        }
    }
}

/// Valid UTF-8, then zeros, with the length in the last byte. So equal strings are equal numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Short([u8; 16]);

impl Short {
    #[inline]
    pub fn new(text: &str) -> Option<Self> {
        // Bytes stored one by one and then loaded as a word would stall the processor.
        let gather = |bytes: u128, &byte: &u8| bytes << 8 | u128::from(byte);
        (text.len() <= SHORT_BYTES).then(|| Self::pack(text.as_bytes().iter().rev().fold(0, gather), text.len()))
    }

    #[inline(always)]
    fn pack(bytes: u128, length: usize) -> Self {
        Self((bytes | (length as u128) << 120).to_le_bytes())
    }

    #[inline(always)]
    pub fn number(self) -> u128 {
        u128::from_le_bytes(self.0)
    }

    /// A number that is not 0 and that no other string has, if it has seven bytes at most.
    #[inline(always)]
    pub fn as_word(self) -> Option<u64> {
        (self.length() < 8).then(|| self.number() as u64 | (self.length() as u64 + 1) << 56)
    }

    #[inline(always)]
    pub fn length(&self) -> usize {
        usize::from(self.0[SHORT_BYTES]) & SHORT_BYTES
    }

    #[inline(always)]
    pub fn join(self, other: Self) -> Option<Self> {
        let (length, [left, right]) =
            (self.length() + other.length(), [self, other].map(|part| part.number() << 8 >> 8));
        (length <= SHORT_BYTES).then(|| Self::pack(left | right << (8 * self.length()), length))
    }

    #[inline(always)]
    pub fn characters(self) -> usize {
        // A byte that goes on with a character starts with the bits 10.
        let continuing = self.number() & !(self.number() << 1) & u128::from_ne_bytes([0x80; 16]);
        self.length() - if continuing == 0 { 0 } else { continuing.count_ones() as usize }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn as_str(&self) -> &str {
        // SAFETY: it is only ever made from a `str`, or from two of its kind end to end.
        unsafe { std::str::from_utf8_unchecked(&self.0[..self.length()]) }
    }
}

impl Default for Content {
    fn default() -> Self {
        Self::Short(Short::default())
    }
}

impl From<Cow<'_, str>> for Content {
    #[inline]
    fn from(text: Cow<str>) -> Self {
        Short::new(&text).map_or_else(|| Self::Long(text.into_owned()), Self::Short)
    }
}

impl std::ops::Deref for Content {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match self {
            Self::Short(short) => short.as_str(),
            Self::Long(long) => long,
            Self::Wide(wide) => wide.as_str(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn short_strings_join_as_strings_do(left in "[a\\x00é€🐢]{0,5}", right in "[a\\x00é€🐢]{0,5}") {
            let whole = format!("{left}{right}");
            let joined = Short::new(&left).zip(Short::new(&right)).and_then(|(left, right)| left.join(right));
            prop_assert!(joined == Short::new(&whole));
            let expected = (whole.len() <= SHORT_BYTES).then(|| (whole.as_str(), whole.chars().count()));
            prop_assert_eq!(joined.as_ref().map(|joined| (joined.as_str(), joined.characters())), expected);
        }
    }
}
