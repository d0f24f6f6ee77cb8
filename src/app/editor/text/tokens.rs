//! The highlighter's tokens, kept in step with the text. A large text is lexed on a worker.

use std::ops::Range;
use std::time::Duration;

use super::buffer::{Change, Revision, TextBuffer};
use crate::app::jobs::{self, Job, Workers};
use crate::runtime::{Highlight, Language, Role};

/// Up to this size, lexing takes about a millisecond.
const MAX_BYTES_IN_A_FRAME: usize = 48 << 10;

/// Lexing cannot be cut short. After an edit it waits longer than it will take, so that typing piles up no work.
const PAUSE_PER_BYTE: Duration = Duration::from_nanos(60);

/// How many tokens away a bracket's partner is looked for.
const MAX_BRACKET_DISTANCE: usize = 20_000;

#[derive(Default)]
pub struct Tokens {
    list: Vec<Highlight>,
    /// The text last given to the lexer.
    asked: Option<Revision>,
    job: Option<Job<Vec<Highlight>>>,
}

impl Tokens {
    pub fn all(&self) -> &[Highlight] {
        &self.list
    }

    /// Catches up with the edits. True if the tokens are no longer the same.
    pub fn update(
        &mut self,
        buffer: &TextBuffer,
        changes: &[Change],
        language: &'static dyn Language,
        workers: &Workers,
    ) -> bool {
        if self.asked == Some(buffer.revision()) {
            return jobs::poll(&mut self.job).map(|list| self.list = list).is_some();
        }
        self.asked = Some(buffer.revision());
        if buffer.text().len() <= MAX_BYTES_IN_A_FRAME {
            (self.list, self.job) = (language.highlight(buffer.text()), None);
        } else {
            for change in changes {
                self.shift(change);
            }
            let text = buffer.text().to_owned();
            let pause = if changes.is_empty() { Duration::ZERO } else { PAUSE_PER_BYTE * text.len() as u32 };
            self.job = Some(workers.spawn(move |task| {
                jobs::give_way();
                task.wait(pause).map(|()| language.highlight(&text))
            }));
        }
        true
    }

    /// Keeps the old tokens on their text until the new ones come.
    fn shift(&mut self, change: &Change) {
        let removed = &change.removed;
        self.list.retain_mut(|Highlight { range, .. }| {
            if range.start >= removed.end {
                *range = change.map(range.start)..change.map(range.end);
            } else if range.start <= removed.start && range.end >= removed.end {
                range.end = change.map(range.end);
            } else {
                return range.end <= removed.start;
            }
            range.start < range.end
        });
    }

    /// The numbers of the tokens that overlap a part of the text.
    pub fn within(&self, range: Range<usize>) -> Range<usize> {
        let first = self.list.partition_point(|token| token.range.end <= range.start);
        first..self.list.partition_point(|token| token.range.start < range.end).max(first)
    }

    /// The number of the token that holds a byte.
    pub fn at(&self, offset: usize) -> Option<usize> {
        self.within(offset..offset + 1).next()
    }

    /// The offsets of the bracket beside the caret and of its partner.
    pub fn bracket_pair(&self, text: &str, caret: usize) -> Option<[usize; 2]> {
        let is_bracket = |&index: &usize| self.list[index].role == Role::Bracket;
        let own = self.within(caret.saturating_sub(1)..caret + 1).find(is_bracket)?;
        let sign = |index: usize| text.as_bytes().get(self.list[index].range.start).copied();
        let position = b"([{)]}".iter().position(|&bracket| Some(bracket) == sign(own))?;
        let partner = Some(b")]}([{"[position]);
        let mut depth = 0;
        let closes = |&index: &usize| {
            depth += i32::from(sign(index) == sign(own)) - i32::from(sign(index) == partner);
            depth == 0
        };
        let step = if position < 3 { 1 } else { -1 };
        let onwards = std::iter::successors(Some(own), |index| {
            index.checked_add_signed(step).filter(|&next| next < self.list.len())
        });
        let other = onwards.take(MAX_BRACKET_DISTANCE).filter(is_bracket).find(closes)?;
        Some([own, other].map(|index| self.list[index].range.start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang;

    fn tokens(text: &str) -> Tokens {
        Tokens { list: lang::DEFAULT.highlight(text), ..Tokens::default() }
    }

    #[test]
    fn brackets_match_past_nested_ones_and_comments() {
        let text = "{ { # }\n} (1) } {";
        let pairs = [0, 15, 9, 6, 17].map(|caret| tokens(text).bracket_pair(text, caret));
        assert_eq!(pairs, [Some([0, 14]), Some([14, 0]), Some([8, 2]), None, None]);
    }

    #[test]
    fn old_tokens_follow_an_edit() {
        let mut shifted = tokens("fw 10 rt 90");
        shifted.shift(&Change { removed: 5..5, inserted: 2 });
        assert_eq!(shifted.list, tokens("fw 1000 rt 90").list);
    }
}
