//! The console's text. Workers write to it and the window reads it.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::app::widgets::cells;
use crate::limits::MAX_CONSOLE_LINES;
use crate::runtime::TextColor;
use crate::source::{Fix, Position, Severity, Source};

/// A longer line is stored as several, so that the scrollback's limit also bounds its memory.
const MAX_LINE_BYTES: usize = 2048;

pub type SharedLog = Arc<Mutex<Log>>;

pub struct Log {
    /// Never empty: the last is the one being written.
    lines: VecDeque<LogLine>,
    /// How many lines have gone from the front. Line numbers count them, and so stay the same.
    dropped: usize,
    /// Goes up at each change.
    pub revision: u64,
}

#[derive(Default)]
pub struct LogLine {
    pub text: String,
    /// Where each style ends.
    styles: Vec<(usize, LogStyle)>,
    pub columns: usize,
    /// Where a click on it leads.
    pub place: Option<Arc<ReportedPlace>>,
    /// Whether the next line is the rest of this one.
    is_cut: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogStyle {
    Output(TextColor),
    /// What the user typed.
    Typed,
    /// A prompt, a status or a call trace.
    Note,
    Fault(Severity),
    Hint,
    Link,
}

#[derive(Clone, Debug)]
pub struct ReportedPlace {
    pub file: ReportedFile,
    pub position: Position,
    /// An edit to make there, with the source that it is for.
    pub fix: Option<(Fix, Arc<Source>)>,
}

#[derive(Clone, Debug)]
pub enum ReportedFile {
    /// The program that was run.
    Own,
    OnDisk(PathBuf),
    /// An import that came out of a picture.
    Carried(Arc<Source>),
}

/// A place between two characters of the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LogPosition {
    pub line: usize,
    pub offset: usize,
}

impl Default for Log {
    fn default() -> Self {
        Self { lines: [LogLine::default()].into(), dropped: 0, revision: 0 }
    }
}

impl Log {
    pub fn write(&mut self, text: &str, style: LogStyle) {
        self.revision += 1;
        for (index, mut rest) in text.split('\n').enumerate() {
            if index > 0 {
                self.start_line();
            }
            rest = rest.trim_end_matches('\r');
            while let Some(line) = self.lines.back_mut().filter(|_| !rest.is_empty()) {
                let (fitting, after) = rest.split_at(rest.floor_char_boundary(MAX_LINE_BYTES - line.text.len()));
                line.append(fitting, style);
                (line.is_cut, rest) = (!after.is_empty(), after);
                if line.is_cut {
                    self.start_line();
                }
            }
        }
    }

    /// Writes a whole line, which may lead to a place.
    pub fn write_line(&mut self, parts: &[(&str, LogStyle)], place: Option<Arc<ReportedPlace>>) {
        self.end_line();
        let first = self.lines().end - 1;
        for &(text, style) in parts {
            self.write(text, style);
        }
        for line in self.lines.iter_mut().skip(first.saturating_sub(self.dropped)) {
            line.place.clone_from(&place);
        }
        self.start_line();
    }

    /// Goes to the start of a line, unless already there.
    pub fn end_line(&mut self) {
        self.revision += 1;
        if self.lines.back().is_some_and(|line| !line.text.is_empty()) {
            self.start_line();
        }
    }

    pub fn clear(&mut self) {
        *self = Self { dropped: self.lines().end, revision: self.revision + 1, ..Self::default() };
    }

    /// The numbers of the lines that are held.
    pub fn lines(&self) -> Range<usize> {
        self.dropped..self.dropped + self.lines.len()
    }

    /// The nearest line that is held.
    pub fn line(&self, number: usize) -> &LogLine {
        &self.lines[number.saturating_sub(self.dropped).min(self.lines.len() - 1)]
    }

    pub fn whole(&self) -> Range<LogPosition> {
        LogPosition { line: self.dropped, offset: 0 }..LogPosition { line: self.lines().end - 1, offset: usize::MAX }
    }

    pub fn text(&self, range: Range<LogPosition>) -> String {
        let mut text = String::new();
        for number in range.start.line.max(self.dropped)..(range.end.line + 1).min(self.lines().end) {
            let line = self.line(number);
            text += &line.text[line.part(number, &range)];
            if number < range.end.line && !line.is_cut {
                text.push('\n');
            }
        }
        text
    }

    fn start_line(&mut self) {
        // In a flood, the oldest line's memory serves for the newest.
        let oldest = self.lines.len().gt(&MAX_CONSOLE_LINES).then(|| self.lines.pop_front()).flatten();
        self.dropped += usize::from(oldest.is_some());
        let LogLine { mut text, mut styles, .. } = oldest.unwrap_or_default();
        text.clear();
        styles.clear();
        self.lines.push_back(LogLine { text, styles, ..LogLine::default() });
    }
}

impl LogLine {
    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, LogStyle)> {
        self.styles.iter().scan(0, |start, &(end, style)| Some((std::mem::replace(start, end)..end, style)))
    }

    /// The bytes of this line that lie in `range`, when it is line `number`.
    pub fn part(&self, number: usize, range: &Range<LogPosition>) -> Range<usize> {
        let offset = |spot: LogPosition| match spot.line.cmp(&number) {
            std::cmp::Ordering::Less => 0,
            std::cmp::Ordering::Equal => self.text.floor_char_boundary(spot.offset),
            std::cmp::Ordering::Greater => self.text.len(),
        };
        offset(range.start)..offset(range.end)
    }

    /// Whether Plastron wrote it, in sentences.
    pub fn is_prose(&self) -> bool {
        self.place.is_some() || matches!(self.styles.first(), Some((_, LogStyle::Fault(_) | LogStyle::Hint)))
    }

    fn append(&mut self, text: &str, style: LogStyle) {
        self.text += text;
        self.columns = cells::advance(self.columns, text);
        self.styles.pop_if(|(_, last)| *last == style);
        self.styles.push((self.text.len(), style));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OUTPUT: LogStyle = LogStyle::Output(TextColor::Default);

    #[test]
    fn the_scrollback_keeps_the_last_lines_up_to_its_limit() {
        let mut log = Log::default();
        for number in 0..MAX_CONSOLE_LINES {
            log.write(&format!("{number}\n"), OUTPUT);
        }
        assert_eq!(log.line(0).text, "0");
        log.write("more\n", OUTPUT);
        assert_eq!((log.lines().start, log.line(0).text.as_str()), (1, "1"));
    }

    #[test]
    fn a_long_line_is_cut_up_and_copied_whole() {
        let (mut log, text) = (Log::default(), format!("a{}\nend", "é".repeat(5000)));
        log.write(&text, OUTPUT);
        assert_eq!((log.lines().len(), log.text(log.whole())), (6, text));
    }
}
