//! Where the caret goes.

use unicode_segmentation::GraphemeCursor;

use super::buffer::TextBuffer;
use crate::app::widgets::cells::{self, is_word_character};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaretMotion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// To the first thing on the line or, from there, to its very start.
    LineStart,
    LineEnd,
    /// Down by this many lines (up if negative), as near to a column as they allow.
    Lines {
        count: isize,
        column: usize,
    },
    Start,
    End,
}

impl CaretMotion {
    pub fn target(self, buffer: &TextBuffer) -> usize {
        let (text, caret) = (buffer.text(), buffer.selection().caret);
        let line = buffer.line_of(caret);
        let range = buffer.line_range(line);
        let mut graphemes = GraphemeCursor::new(caret, text.len(), true);
        match self {
            Self::Left => graphemes.prev_boundary(text, 0).ok().flatten().unwrap_or(0),
            Self::Right => graphemes.next_boundary(text, 0).ok().flatten().unwrap_or(text.len()),
            Self::WordLeft if caret == range.start => caret.saturating_sub(1),
            Self::WordLeft => caret - word_length(text[range.start..caret].chars().rev()),
            Self::WordRight if caret == range.end => text.len().min(caret + 1),
            Self::WordRight => caret + word_length(text[caret..range.end].chars()),
            Self::LineStart => {
                let first = range.start + indentation(buffer.line(line)).len();
                if caret == first { range.start } else { first }
            }
            Self::LineEnd => range.end,
            Self::Lines { count, column } => match line.checked_add_signed(count) {
                None => 0,
                Some(line) if line >= buffer.line_count() => text.len(),
                Some(line) => buffer.line_range(line).start + cells::offset_at(buffer.line(line), column as f32),
            },
            Self::Start => 0,
            Self::End => text.len(),
        }
    }
}

/// The bytes of any spaces, and then of one word or one run of signs.
fn word_length(characters: impl Iterator<Item = char>) -> usize {
    let mut is_word = None;
    let belongs = |&character: &char| match is_word {
        _ if character.is_whitespace() => is_word.is_none(),
        _ => *is_word.get_or_insert(is_word_character(character)) == is_word_character(character),
    };
    characters.take_while(belongs).map(char::len_utf8).sum()
}

pub fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
