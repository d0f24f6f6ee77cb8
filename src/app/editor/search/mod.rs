//! Finding and replacing.

mod bar;

use std::ops::Range;

use egui::{Id, Response};

use super::Editor;
use super::text::buffer::Revision;
use super::text::history::UndoGrouping;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchMode {
    Find,
    Replace,
    Line,
}

#[derive(Default)]
pub struct SearchBar {
    /// `None` while it is closed.
    search: Option<SearchMode>,
    wants_focus: bool,
    /// Its controls as last shown, in the order that Tab goes round them.
    controls: Vec<Id>,
    /// How wide its buttons are.
    buttons_width: f32,
    pattern: String,
    replacement: String,
    line: String,
    matches_case: bool,
    /// The starts of the matches, and what they were found for.
    starts: Vec<usize>,
    found_for: Option<(Revision, String, bool)>,
}

impl SearchBar {
    pub fn is_open(&self) -> bool {
        self.search.is_some()
    }

    pub fn close(&mut self) {
        self.search = None;
    }

    fn note(&mut self, control: Response) -> Response {
        self.controls.extend(control.enabled().then_some(control.id));
        control
    }

    pub fn matches_within(&self, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let starts =
            if matches!(self.search, Some(SearchMode::Find | SearchMode::Replace)) { &self.starts[..] } else { &[] };
        let first = starts.partition_point(|start| start + self.pattern.len() <= part.start);
        starts[first..]
            .iter()
            .take_while(move |&&start| start < part.end)
            .map(|&start| start..start + self.pattern.len())
    }
}

/// Lower case with every character kept at its offset.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars()
        .map(|c| c.to_lowercase().next().filter(|lower| lower.len_utf8() == c.len_utf8()).unwrap_or(c))
        .collect()
}

impl Editor {
    pub(super) fn open_search(&mut self, search: SearchMode) {
        let selected = self.buffer.selected_text();
        if search != SearchMode::Line && (1..200).contains(&selected.len()) && !selected.contains('\n') {
            self.search.pattern = selected.to_owned();
        }
        (self.search.search, self.search.wants_focus) = (Some(search), true);
    }

    pub(super) fn find_next(&mut self) {
        self.find_from(self.buffer.selection().range().end);
    }

    pub(super) fn find_previous(&mut self) {
        let from = self.buffer.selection().range().start;
        let starts = self.matches();
        let found = starts[..starts.partition_point(|&start| start < from)].last().or(starts.last()).copied();
        self.select_match(found);
    }

    fn find_from(&mut self, from: usize) {
        let starts = self.matches();
        let found = starts.get(starts.partition_point(|&start| start < from)).or(starts.first()).copied();
        self.select_match(found);
    }

    fn select_match(&mut self, start: Option<usize>) {
        if let Some(start) = start {
            self.go_to(start..start + self.search.pattern.len());
        }
    }

    fn matches(&mut self) -> &[usize] {
        let (bar, text) = (&mut self.search, self.buffer.text());
        let wanted = Some((self.buffer.revision(), bar.pattern.clone(), bar.matches_case));
        if bar.found_for != wanted {
            let find = |text: &str, pattern: &str| memchr::memmem::find_iter(text.as_bytes(), pattern).collect();
            bar.starts = match bar.pattern.as_str() {
                "" => Vec::new(),
                pattern if bar.matches_case => find(text, pattern),
                pattern => find(&folded(text), &folded(pattern)),
            };
            bar.found_for = wanted;
        }
        &bar.starts
    }

    /// The number of the match that is selected.
    fn current_match(&mut self) -> Option<usize> {
        let (range, length) = (self.buffer.selection().range(), self.search.pattern.len());
        self.matches().binary_search(&range.start).ok().filter(|_| range.len() == length)
    }

    fn replace_one(&mut self) {
        if self.current_match().is_some() {
            self.buffer.insert(&self.search.replacement, UndoGrouping::Alone);
        }
        self.find_next();
    }

    fn replace_all(&mut self) {
        let (mut text, mut end) = (String::new(), 0);
        for &start in &self.search.starts {
            text.extend([&self.buffer.text()[end..start], &self.search.replacement]);
            end = start + self.search.pattern.len();
        }
        text += &self.buffer.text()[end..];
        self.buffer.become_text(&text);
    }
}
