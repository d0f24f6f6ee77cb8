//! The lines that a program reads, when they must be kept or are known beforehand.

use std::collections::VecDeque;

use crate::limits::MAX_SOURCE_BYTES;
use crate::runtime::Input;

/// More than a picture can carry.
const MAX_KEPT_BYTES: usize = 4 * MAX_SOURCE_BYTES;

#[derive(Default)]
pub struct Answers {
    /// They come before the standard input.
    known: VecDeque<String>,
    /// Whether the input ends after them.
    is_closed: bool,
    given: Vec<String>,
    /// How many more bytes `given` may take.
    room: usize,
}

impl Answers {
    /// These, and then the end of the input.
    pub fn only(known: Vec<String>) -> Self {
        Self { known: known.into(), is_closed: true, ..Self::default() }
    }

    /// Gives these before the standard input is asked, unless the input is settled already.
    pub fn offer(&mut self, known: &[String]) {
        if !self.is_closed {
            self.known.extend(known.iter().cloned());
        }
    }

    pub fn start_keeping(&mut self) {
        self.room = MAX_KEPT_BYTES;
    }

    pub fn given(&self) -> &[String] {
        &self.given
    }

    /// `None` if the standard input must be asked.
    pub(super) fn next(&mut self) -> Option<Input> {
        self.known.pop_front().map(Input::Line).or(self.is_closed.then_some(Input::End))
    }

    pub(super) fn note(&mut self, input: &Input) {
        if let (Input::Line(line), 1..) = (input, self.room) {
            // In a picture, each also takes a line that gives its length.
            self.room = self.room.saturating_sub(line.len() + "answer 0\n".len());
            self.given.push(line.clone());
        }
    }
}
