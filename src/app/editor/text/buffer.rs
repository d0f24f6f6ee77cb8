//! The text being edited, its selection, and its undo history.

use std::ops::Range;

use super::history::{Edit, UndoGrouping, UndoHistory};

/// Byte offsets. The caret is the end that moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: usize,
    pub caret: usize,
}

/// Tells one state of a buffer from every other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Revision(u64);

/// What an edit did to the offsets of the text.
#[derive(Clone, Debug)]
pub struct Change {
    pub removed: Range<usize>,
    pub inserted: usize,
}

/// Lines are counted from 0.
pub struct TextBuffer {
    text: String,
    line_starts: Vec<usize>,
    selection: Selection,
    revision: Revision,
    history: UndoHistory,
    changes: Vec<Change>,
    /// Where the closing brackets and quotes that were typed for the user stand, oldest first.
    pub(super) closers: Vec<usize>,
}

impl TextBuffer {
    pub fn new(text: String) -> Self {
        let line_starts = std::iter::once(0).chain(line_starts_in(&text, 0)).collect();
        let (selection, revision, history, changes, closers) = Default::default();
        Self { text, line_starts, selection, revision, history, changes, closers }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn select(&mut self, anchor: usize, caret: usize) {
        let [anchor, caret] = [anchor, caret].map(|offset| self.text.floor_char_boundary(offset));
        self.selection = Selection { anchor, caret };
    }

    pub fn selected_text(&self) -> &str {
        &self.text[self.selection.range()]
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Without its end. Past the last line, it is the last.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let line = line.min(self.line_count() - 1);
        self.line_starts[line]..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    pub fn line(&self, line: usize) -> &str {
        &self.text[self.line_range(line)]
    }

    /// The part of its line that comes before `offset`.
    pub fn line_before(&self, offset: usize) -> &str {
        let offset = self.text.floor_char_boundary(offset);
        &self.text[self.line_starts[self.line_of(offset)]..offset]
    }

    /// With its end, if it has one.
    pub fn whole_line(&self, line: usize) -> Range<usize> {
        let range = self.line_range(line);
        range.start..self.text.len().min(range.end + 1)
    }

    pub fn longest_line_bytes(&self) -> usize {
        (0..self.line_count()).map(|line| self.line_range(line).len()).max().unwrap_or(0)
    }

    /// Replaces the selection, and leaves the caret after the new text.
    pub fn insert(&mut self, text: &str, grouping: UndoGrouping) {
        let range = self.selection.range();
        let end = range.start + text.len();
        self.edit(range, text, grouping, Selection { anchor: end, caret: end });
    }

    /// Replaces any part. The selection stays on the text that it was on.
    pub fn replace(&mut self, range: Range<usize>, text: &str, grouping: UndoGrouping) {
        let change = Change { removed: range.clone(), inserted: text.len() };
        let [anchor, caret] = [self.selection.anchor, self.selection.caret].map(|offset| change.map(offset));
        self.edit(range, text, grouping, Selection { anchor, caret });
    }

    /// Becomes `text` in one undo step, changing as little as it can.
    pub fn become_text(&mut self, text: &str) {
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let start = text.floor_char_boundary(old.iter().zip(new).take_while(|(a, b)| a == b).count());
        let same_end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let end = text.ceil_char_boundary(text.len() - same_end);
        let (range, selection) = (start..old.len() - (text.len() - end), self.selection);
        // Inside what was rewritten, the same offset is a better guess than either end.
        let after = range.contains(&selection.caret).then_some(selection.caret.min(end));
        self.replace(range, &text[start..end], UndoGrouping::Alone);
        if let Some(caret) = after {
            self.select(caret, caret);
        }
    }

    /// Replaces a part and sets the selection, which redo will restore.
    pub fn edit(&mut self, range: Range<usize>, text: &str, grouping: UndoGrouping, after: Selection) {
        if self.text[range.clone()] != *text {
            let edit =
                Edit { at: range.start, removed: self.text[range.clone()].to_owned(), inserted: text.to_owned() };
            self.history.record(edit, grouping, [self.selection, after]);
            self.splice(range, text);
        }
        self.select(after.anchor, after.caret);
    }

    /// Ends a gesture, so that the next one is another undo step.
    pub fn end_gesture(&mut self) {
        self.history.seal();
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        let undone = self.history.undo();
        self.replay(undone);
    }

    pub fn redo(&mut self) {
        let redone = self.history.redo();
        self.replay(redone);
    }

    /// The edits since the last call, in order.
    pub fn take_changes(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.changes)
    }

    fn replay(&mut self, step: Option<(Vec<Edit>, Selection)>) {
        let Some((edits, selection)) = step else { return };
        for edit in edits {
            self.splice(edit.at..edit.at + edit.removed.len(), &edit.inserted);
        }
        self.select(selection.anchor, selection.caret);
    }

    fn splice(&mut self, range: Range<usize>, text: &str) {
        let (first, after) = (self.line_of(range.start) + 1, self.line_of(range.end) + 1);
        for start in &mut self.line_starts[after..] {
            *start = *start - range.len() + text.len();
        }
        self.line_starts.splice(first..after, line_starts_in(text, range.start));
        self.text.replace_range(range.clone(), text);
        let change = self.changes.push_mut(Change { removed: range, inserted: text.len() });
        self.closers.retain(|closer| !change.removed.contains(closer));
        for closer in &mut self.closers {
            *closer = change.map(*closer);
        }
        self.revision.0 += 1;
    }
}

fn line_starts_in(text: &str, offset: usize) -> impl Iterator<Item = usize> {
    memchr::memchr_iter(b'\n', text.as_bytes()).map(move |at| offset + at + 1)
}

impl Selection {
    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn is_empty(self) -> bool {
        self.anchor == self.caret
    }
}

impl Change {
    /// Where an offset of the old text is in the new one.
    pub fn map(&self, offset: usize) -> usize {
        if offset >= self.removed.end {
            offset - self.removed.len() + self.inserted
        } else {
            offset.min(self.removed.start)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::runtime::testing::seeded(300))]

        #[test]
        fn undo_and_redo_go_through_any_edits(edits in prop::collection::vec((0..30usize, 0..4usize, "[aéè\n ]{0,3}", 0..5u8), 0..25)) {
            let mut buffer = TextBuffer::new("é\nb\n".to_owned());
            for (at, length, text, kind) in edits {
                buffer.select(at, at + length);
                match [UndoGrouping::Typing, UndoGrouping::Deleting, UndoGrouping::Gesture, UndoGrouping::Alone].get(usize::from(kind)) {
                    Some(&grouping) => buffer.insert(&text, grouping),
                    None => {
                        let whole = buffer.text().replacen('é', &text, 2);
                        buffer.become_text(&whole);
                        prop_assert_eq!(buffer.text(), whole);
                    }
                }
                prop_assert_eq!(&buffer.line_starts, &TextBuffer::new(buffer.text.clone()).line_starts);
            }
            let last = buffer.text.clone();
            for _ in 0..25 { buffer.undo(); }
            prop_assert_eq!(buffer.text(), "é\nb\n");
            for _ in 0..25 { buffer.redo(); }
            prop_assert_eq!(buffer.text(), last);
        }
    }
}
