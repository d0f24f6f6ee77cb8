//! The bar above the text: find, replace, and go to line.

use std::ops::Range;

use egui::{Id, Key, Panel, RichText, Ui};

use super::Editor;
use super::buffer::Revision;
use super::history::Grouping;
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::limits::MAX_SOURCE_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Find,
    Replace,
    Line,
}

#[derive(Default)]
pub struct SearchBar {
    /// `None` while it is closed.
    search: Option<Search>,
    wants_focus: bool,
    pattern: String,
    replacement: String,
    line: String,
    matches_case: bool,
    /// The starts of the matches, and what they were found for.
    starts: Vec<usize>,
    found_for: Option<(Revision, String, bool)>,
}

impl SearchBar {
    pub fn close(&mut self) {
        self.search = None;
    }

    pub fn matches_within(&self, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let starts = if matches!(self.search, Some(Search::Find | Search::Replace)) { &self.starts[..] } else { &[] };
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
    pub(super) fn open_search(&mut self, search: Search) {
        let selected = self.buffer.selected_text();
        if search != Search::Line && (1..200).contains(&selected.len()) && !selected.contains('\n') {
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
            self.buffer.insert(&self.search.replacement, Grouping::Alone);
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

    pub(super) fn show_search(&mut self, ui: &mut Ui) {
        let Some(search) = self.search.search else { return };
        let field = self.id.with("search");
        let had_focus =
            ui.memory(|memory| [field, field.with("replacement")].iter().any(|&id| memory.had_focus_last_frame(id)));
        if std::mem::take(&mut self.search.wants_focus) {
            widgets::focus_field(ui, field, 0);
        }
        Panel::top(field.with("bar")).frame(widgets::bar_frame(ui)).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(3.0, 4.0);
            widgets::from_the_right(ui, |ui| {
                if widgets::icon_button(ui, icons::CLOSE, &tr!("Close the search bar")).clicked() {
                    self.search.close();
                }
                if search == Search::Line { self.show_line_field(ui, field) } else { self.show_find_field(ui, field) }
            });
            if search == Search::Replace {
                widgets::from_the_right(ui, |ui| self.show_replace_field(ui, field.with("replacement")));
            }
        });
        if had_focus && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape)) {
            self.search.close();
        }
        if self.search.search.is_none() {
            // The key that closed the bar is not for the text.
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
            self.focus(ui);
        }
        self.matches();
    }

    fn show_line_field(&mut self, ui: &mut Ui, id: Id) {
        let hint = tr!("Line number, from 1 to {last}", last = self.buffer.line_count());
        let field = widgets::text_field(ui, &mut self.search.line).id(id).hint_text(hint).desired_width(f32::INFINITY);
        if widgets::is_submitted(&ui.add(field).accessible_name(tr!("Line number"))) {
            match self.search.line.trim().parse::<usize>() {
                Ok(line) => {
                    let start = self.buffer.line_range(line.saturating_sub(1)).start;
                    self.go_to(start..start);
                    self.search.close();
                }
                Err(_) => self.search.wants_focus = true,
            }
        }
    }

    fn show_find_field(&mut self, ui: &mut Ui, id: Id) {
        if widgets::icon_button(ui, icons::DOWN, &tr!("Next match")).clicked() {
            self.find_next();
        }
        if widgets::icon_button(ui, icons::UP, &tr!("Previous match")).clicked() {
            self.find_previous();
        }
        let label = tr!("Match case");
        self.search.matches_case ^=
            widgets::icon_toggle(ui, "Aa", &label, self.search.matches_case).on_hover_text(label).clicked();
        let tally = match (self.current_match(), self.matches().len()) {
            _ if self.search.pattern.is_empty() => String::new(),
            (Some(index), count) => format!("{}/{count}", index + 1),
            (None, count) => count.to_string(),
        };
        let field = widgets::text_field(ui, &mut self.search.pattern).id(id).hint_text(tr!("Find"));
        let field = ui
            .add(field.suffix(RichText::new(tally).weak()).desired_width(f32::INFINITY))
            .accessible_name(tr!("Text to find"));
        if field.changed() {
            self.find_from(self.buffer.selection().range().start);
        } else if widgets::is_submitted(&field) {
            if ui.input(|input| input.modifiers.shift) {
                self.find_previous()
            } else {
                self.find_next()
            }
            field.request_focus();
        }
    }

    fn show_replace_field(&mut self, ui: &mut Ui, id: Id) {
        let count = self.matches().len();
        let fits = count.saturating_mul(self.search.replacement.len()) <= MAX_SOURCE_BYTES;
        if ui.add_enabled(count > 0 && fits, egui::Button::new(tr!("Replace all"))).clicked() {
            self.replace_all();
        }
        let is_clicked = ui.add_enabled(count > 0, egui::Button::new(tr!("Replace"))).clicked();
        let field = widgets::text_field(ui, &mut self.search.replacement).id(id).hint_text(tr!("Replace with"));
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name(tr!("Replacement"));
        if is_clicked || widgets::is_submitted(&field) {
            self.replace_one();
            field.request_focus();
        }
    }
}
