//! The log's lines, wrapped into rows as wide as the console.

use std::ops::Range;

use super::log::{Log, LogLine};
use crate::app::widgets::cells;

#[derive(Default)]
pub struct Rows {
    /// The log's revision, and the width in columns.
    made_for: Option<(u64, usize)>,
    first_line: usize,
    /// For each line, the number of the row after its last.
    ends: Vec<usize>,
}

/// A part of a line.
pub struct Row {
    pub line: usize,
    pub bytes: Range<usize>,
    /// Of its first character, in the line.
    pub column: usize,
}

impl Rows {
    pub fn update(&mut self, log: &Log, width: usize) {
        if self.made_for.replace((log.revision, width)) == Some((log.revision, width)) {
            return;
        }
        let count = |line: &LogLine| match line.columns {
            columns if columns <= width => 1,
            _ if line.is_prose() => starts_at_words(line, width).len(),
            columns => columns.div_ceil(width),
        };
        self.first_line = log.lines().start;
        self.ends.clear();
        self.ends.extend(log.lines().scan(0, |end, number| {
            *end += count(log.line(number));
            Some(*end)
        }));
    }

    pub fn count(&self) -> usize {
        self.ends.last().copied().unwrap_or(1)
    }

    /// Past the last row, it is the last.
    pub fn row(&self, log: &Log, number: usize) -> Row {
        let (number, width) = (number.min(self.count() - 1), self.made_for.map_or(1, |(_, width)| width));
        let index = self.ends.partition_point(|&end| end <= number);
        let within = number - index.checked_sub(1).map_or(0, |before| self.ends[before]);
        let line = log.line(self.first_line + index);
        let start_of = |row: usize| {
            if line.is_prose() {
                starts_at_words(line, width).get(row).copied().unwrap_or(line.text.len())
            } else {
                cells::offset_at(&line.text, (row * width) as f32)
            }
        };
        let bytes = start_of(within)..start_of(within + 1);
        Row { line: self.first_line + index, column: cells::advance(0, &line.text[..bytes.start]), bytes }
    }
}

/// The offset of each row, when rows end between words where they can.
fn starts_at_words(line: &LogLine, width: usize) -> Vec<usize> {
    let mut starts = vec![0];
    let mut start = 0;
    loop {
        let rest = &line.text[start..];
        let fitting = cells::offset_at(rest, width as f32);
        if fitting == rest.len() || line.columns <= width {
            return starts;
        }
        start += rest[..fitting].rfind(' ').filter(|&space| space > fitting / 3).map_or(fitting, |space| space + 1);
        starts.push(start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::console::LogStyle;

    #[test]
    fn output_wraps_anywhere_and_messages_between_words() {
        let (mut log, mut rows) = (Log::default(), Rows::default());
        log.write("one two three four\n", LogStyle::Typed);
        log.complain("one two three four");
        rows.update(&log, 10);
        let texts =
            (0..rows.count()).map(|number| rows.row(&log, number)).map(|row| &log.line(row.line).text[row.bytes]);
        assert_eq!(texts.collect::<Vec<_>>(), ["one two th", "ree four", "one two ", "three four", ""]);
    }
}
