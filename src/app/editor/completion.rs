//! The list of words that could finish the one being typed.

use std::collections::BTreeSet;
use std::ops::Range;

use egui::{Button, Key, Layout, Modifiers, Popup, Rect, RichText, Sense, Ui, Vec2, vec2};

use super::Editor;
use super::geometry::Geometry;
use super::text::buffer::{Revision, Selection};
use super::text::history::UndoGrouping;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::cells;
use crate::drawing::Rgb;
use crate::runtime::{Role, Word};

const MAX_SHOWN: usize = 8;
const MAX_CANDIDATES: usize = 200;

pub struct Completion {
    /// The start of the word, as typed so far.
    typed: Range<usize>,
    /// Any other edit or move closes the list.
    made_for: (Revision, Selection),
    candidates: Vec<Candidate>,
    chosen: usize,
}

struct Candidate {
    name: String,
    /// `None` for a name of the program's own.
    word: Option<Word>,
    /// The colour that it would give at the caret.
    color: Option<Rgb>,
    is_constant: bool,
}

/// Which letters of a word must be written as they are typed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Any,
    /// Enter after a new name such as `CIRCLE` must not turn it into `circle`.
    Capitals,
}

impl Case {
    fn begins(self, name: &str, typed: &str) -> bool {
        let mut letters = name.chars();
        let is_like = |typed: char, own: char| {
            [own, unaccented(own)].contains(&typed)
                || ((self == Self::Any || typed.is_lowercase()) && typed.to_lowercase().eq(own.to_lowercase()))
        };
        typed.chars().all(|typed| letters.next().is_some_and(|own| is_like(typed, own)))
    }
}

/// A French keyboard on Windows has no key for `É`, so `E` finds it.
fn unaccented(letter: char) -> char {
    let capitals = [('A', "ÀÂÄ"), ('C', "Ç"), ('E', "ÉÈÊË"), ('I', "ÎÏ"), ('O', "ÔÖ"), ('U', "ÙÛÜ")];
    capitals.into_iter().find(|(_, accented)| accented.contains(letter)).map_or(letter, |(plain, _)| plain)
}

impl Editor {
    pub(super) fn complete_on_request(&mut self) {
        self.completion = self.candidates(Case::Any);
    }

    /// Stays out of the way in comments and strings, and once the word is one that exists.
    pub(super) fn complete_as_typed(&mut self) {
        let (text, caret) = (self.buffer.text(), self.buffer.selection().caret);
        let word = cells::word_at(text, caret);
        let is_prose = self.tokens.at(word.start).map(|index| &self.tokens.all()[index]).is_some_and(|token| {
            // A token that starts before the word is a text that is not closed yet.
            matches!(token.role, Role::Comment | Role::Text | Role::Number) || token.range.start < word.start
        });
        let is_worth_it = word.end == caret && text[word.clone()].chars().nth(1).is_some() && !is_prose;
        let is_unfinished =
            |list: &Completion| list.candidates.iter().all(|candidate| candidate.name != text[word.clone()]);
        self.completion = is_worth_it.then(|| self.candidates(Case::Capitals)).flatten().filter(is_unfinished);
    }

    fn candidates(&self, case: Case) -> Option<Completion> {
        let (text, selection) = (self.buffer.text(), self.buffer.selection());
        let typed = cells::word_at(text, selection.caret).start..selection.caret;
        let start = &text[typed.clone()];
        let fits = |name: &str| case.begins(name, start);
        let mut words = self.words_at(typed.start);
        words.retain(|word| fits(word.name));
        let is_name = |role| matches!(role, Role::Name | Role::Function);
        let tokens =
            self.tokens.all().iter().filter(|token| is_name(token.role) && !token.range.contains(&typed.start));
        let names: BTreeSet<&str> =
            tokens.filter_map(|token| text.get(token.range.clone())).filter(|name| fits(name)).collect();
        let own = names.into_iter().filter(|name| words.iter().all(|word| word.name != *name)).take(MAX_CANDIDATES);
        let before = self.buffer.line_before(typed.start);
        let own = own.map(|name| self.candidate(before, name, None));
        let mut candidates: Vec<_> =
            own.chain(words.iter().map(|&word| self.candidate(before, word.name, Some(word)))).collect();
        // The many names of colours come first where a colour is due, and last elsewhere.
        candidates.sort_by_key(|candidate| {
            (!candidate.name.starts_with(start), candidate.color.is_none(), candidate.is_constant)
        });
        let made_for = self.state();
        (!candidates.is_empty()).then_some(Completion { typed, made_for, candidates, chosen: 0 })
    }

    /// The language's words that can start at `offset`. One whose usage is `turtle.forward(…)` must follow `turtle.`.
    pub(super) fn words_at(&self, offset: usize) -> Vec<Word> {
        let (before, mut words) =
            (self.buffer.line_before(offset), self.language.words(self.buffer.text(), self.tokens.all()));
        let owner = |word: &Word| {
            let (owner, member) = word.usage.split_once('.')?;
            (member.starts_with(word.name) && owner.chars().all(cells::is_word_character)).then_some(owner)
        };
        let follows = |owner: &str| before.strip_suffix('.').is_some_and(|before| before.ends_with(owner));
        let wanted = words.iter().filter_map(owner).find(|owner| follows(owner));
        words.retain(|word| owner(word) == wanted);
        words
    }

    /// `before` is what its line holds before it.
    fn candidate(&self, before: &str, name: &str, word: Option<Word>) -> Candidate {
        const CONTEXT_BYTES: usize = 40;
        let text =
            format!("{}{name}", &before[before.floor_char_boundary(before.len().saturating_sub(CONTEXT_BYTES))..]);
        let tokens = self.language.highlight(&text);
        let swatch =
            self.language.outline(&text, &tokens).and_then(|outline| outline.swatch(tokens.len().checked_sub(2)?));
        let is_constant = tokens.last().is_some_and(|token| token.role == Role::Constant);
        Candidate {
            name: name.to_owned(),
            word,
            color: swatch.map(|swatch| Rgb::from_channels(swatch.channels)),
            is_constant,
        }
    }

    fn open_list(&mut self) -> Option<&mut Completion> {
        let now = self.state();
        self.completion.take_if(|list| list.made_for != now);
        self.completion.as_mut()
    }

    /// False if the key is not for the list.
    pub(super) fn steer_completion(&mut self, key: Key, modifiers: Modifiers) -> bool {
        let Some(list) = self.open_list().filter(|_| modifiers.is_none()) else { return false };
        let count = list.candidates.len();
        match key {
            Key::ArrowDown => list.chosen = (list.chosen + 1) % count,
            Key::ArrowUp => list.chosen = (list.chosen + count - 1) % count,
            Key::Enter | Key::Tab => self.accept_completion(),
            Key::Escape => self.completion = None,
            _ => return false,
        }
        true
    }

    fn accept_completion(&mut self) {
        if let Some(list) = self.completion.take() {
            let name = &list.candidates[list.chosen].name;
            let caret = list.typed.start + name.len();
            self.buffer.edit(list.typed, name, UndoGrouping::Alone, Selection { anchor: caret, caret });
            self.typed = Some(self.state());
        }
    }

    pub(super) fn show_completion(&mut self, ui: &Ui, geometry: &Geometry<'_>) {
        let (id, start) = (self.id.with("completion"), self.open_list().map(|list| list.typed.start));
        let (Some(start), Some(list)) = (start, &mut self.completion) else { return };
        let anchor = geometry.caret(&self.buffer, start).translate(vec2(-16.0, 0.0));
        let popup = Popup::new(id, ui.ctx().clone(), anchor, ui.layer_id()).gap(2.0);
        let Some(shown) = popup.layout(Layout::top_down_justified(egui::Align::Min)).show(|ui| list.show(ui)) else {
            return;
        };
        if shown.inner {
            self.accept_completion();
            self.focus(ui);
        } else if shown.response.clicked_elsewhere() {
            self.completion = None;
        }
    }
}

impl Completion {
    /// True if a word was clicked.
    fn show(&mut self, ui: &mut Ui) -> bool {
        ui.set_width(300.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        let (palette, mut is_clicked) = (Palette::of(ui), false);
        for (index, candidate) in
            self.candidates.iter().enumerate().skip((self.chosen + 1).saturating_sub(MAX_SHOWN)).take(MAX_SHOWN)
        {
            let text = RichText::new(candidate.word.map_or(candidate.name.as_str(), |word| word.usage)).monospace();
            let row = ui
                .add(Button::selectable(index == self.chosen, text.color(palette.text)).truncate().sense(Sense::CLICK));
            if let Some(color) = candidate.color {
                let swatch = Rect::from_center_size(row.rect.right_center() - vec2(14.0, 0.0), Vec2::splat(13.0));
                widgets::paint_swatch(ui, swatch, theme::color(color));
            }
            if row.clicked() {
                (self.chosen, is_clicked) = (index, true);
            }
        }
        if let Some(word) = self.candidates[self.chosen].word {
            ui.add_space(6.0);
            egui::Frame::new().inner_margin(egui::Margin::symmetric(9, 0)).show(ui, |ui| {
                ui.with_layout(Layout::top_down(egui::Align::Min), |ui| {
                    ui.label(widgets::message(ui, word.summary.text(), palette.weak))
                });
            });
        }
        is_clicked
    }
}
