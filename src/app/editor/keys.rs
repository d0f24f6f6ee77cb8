//! What typing does.

use std::ops::Range;

use egui::{Event, ImeEvent, Key, Modifiers, Ui};

use super::text::editing;
use super::text::history::UndoGrouping;
use super::text::motion::CaretMotion;
use super::{Editor, EditorAction, Reveal};
use crate::app::jobs::Workers;
use crate::app::widgets::cells;
use crate::source::unify_line_ends;

impl Editor {
    /// Acts on this frame's keys, in order. `page` is how many lines are in view.
    pub(super) fn read_keys(&mut self, ui: &Ui, page: usize, workers: &Workers) {
        // In the editor's first frame with the focus, egui would also move it at Tab or at an arrow.
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        for event in ui.input(|input| input.events.clone()) {
            let (before, goal_column) = (self.state(), self.goal_column);
            match &event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    self.composition.clear();
                    if !matches!(text.as_str(), "" | "\n" | "\r") {
                        self.catch_up(workers);
                        editing::type_text(&mut self.buffer, self.language, self.tokens.all(), text);
                        self.typed = Some(self.state());
                        self.catch_up(workers);
                        self.complete_as_typed();
                    }
                }
                Event::Ime(ImeEvent::Preedit { text, .. }) => self.composition.clone_from(text),
                Event::Paste(text) => self.buffer.insert(&unify_line_ends(text).replace('\0', ""), UndoGrouping::Alone),
                Event::Copy => self.perform(EditorAction::Copy, ui),
                Event::Cut => self.cut(ui),
                &Event::Key { key, pressed: true, modifiers, .. } if self.composition.is_empty() => {
                    self.goal_column = None;
                    if !self.steer_completion(key, modifiers) {
                        self.press(ui, key, modifiers, page, goal_column);
                    }
                    if matches!(key, Key::Backspace | Key::Delete | Key::Enter | Key::Tab) && before != self.state() {
                        self.typed = Some(self.state()).filter(|(_, selection)| selection.is_empty());
                    }
                }
                _ => {}
            }
            if before != self.state() {
                (self.is_typing, self.reveal) = (true, Some(Reveal::Nearby(self.buffer.selection().caret)));
            }
        }
    }

    fn press(&mut self, ui: &Ui, key: Key, modifiers: Modifiers, page: usize, goal_column: Option<usize>) {
        if let Some(action) = action_of(key, modifiers) {
            return self.perform(action, ui);
        }
        let (buffer, language) = (&mut self.buffer, self.language);
        let by_word = if ui.os().is_mac() { modifiers.alt } else { modifiers.ctrl };
        let column = || goal_column.unwrap_or_else(|| cells::advance(0, buffer.line_before(buffer.selection().caret)));
        let motion = match key {
            Key::ArrowLeft if modifiers.mac_cmd => CaretMotion::LineStart,
            Key::ArrowRight if modifiers.mac_cmd => CaretMotion::LineEnd,
            Key::ArrowUp if modifiers.mac_cmd => CaretMotion::Start,
            Key::ArrowDown if modifiers.mac_cmd => CaretMotion::End,
            Key::ArrowLeft | Key::Backspace if by_word => CaretMotion::WordLeft,
            Key::ArrowRight | Key::Delete if by_word => CaretMotion::WordRight,
            Key::ArrowLeft | Key::Backspace => CaretMotion::Left,
            Key::ArrowRight | Key::Delete => CaretMotion::Right,
            Key::Home if modifiers.command => CaretMotion::Start,
            Key::End if modifiers.command => CaretMotion::End,
            Key::Home => CaretMotion::LineStart,
            Key::End => CaretMotion::LineEnd,
            Key::ArrowUp => CaretMotion::Lines { count: -1, column: column() },
            Key::ArrowDown => CaretMotion::Lines { count: 1, column: column() },
            Key::PageUp => CaretMotion::Lines { count: -(page as isize), column: column() },
            Key::PageDown => CaretMotion::Lines { count: page as isize, column: column() },
            Key::Enter => return editing::break_line(buffer, language),
            Key::Tab if modifiers.shift => return editing::unindent(buffer, language),
            Key::Tab => return editing::tab(buffer, language),
            Key::Escape => return self.dismiss(),
            _ => return,
        };
        if matches!(key, Key::Backspace | Key::Delete) {
            return editing::delete(buffer, language, motion);
        }
        let selection = buffer.selection();
        let caret = match motion {
            CaretMotion::Left if !modifiers.shift && !selection.is_empty() => selection.range().start,
            CaretMotion::Right if !modifiers.shift && !selection.is_empty() => selection.range().end,
            _ => motion.target(buffer),
        };
        buffer.select(if modifiers.shift { selection.anchor } else { caret }, caret);
        self.pointed_in = Some(buffer.revision());
        if let CaretMotion::Lines { column, .. } = motion {
            self.goal_column = Some(column);
        }
    }

    /// Whether there is something in the editor for Escape to close or to drop.
    pub fn takes_escape(&self) -> bool {
        self.completion.is_some()
            || self.search.is_open()
            || !self.composition.is_empty()
            || !self.buffer.selection().is_empty()
    }

    fn dismiss(&mut self) {
        let caret = self.buffer.selection().caret;
        self.buffer.select(caret, caret);
        self.search.close();
        (self.pointed_in, self.typed) = (None, None);
    }

    pub(super) fn cut(&mut self, context: &egui::Context) {
        let range = self.copied_range();
        context.copy_text(self.buffer.text()[range.clone()].to_owned());
        self.buffer.replace(range, "", UndoGrouping::Alone);
    }

    /// The selection, or else the caret's line.
    pub(super) fn copied_range(&self) -> Range<usize> {
        if !self.buffer.selection().is_empty() {
            return self.buffer.selection().range();
        }
        self.buffer.whole_line(self.buffer.line_of(self.buffer.selection().caret))
    }
}

/// The shortcuts that hold only in the text. None takes Alt, which with Ctrl is AltGr.
fn action_of(key: Key, modifiers: Modifiers) -> Option<EditorAction> {
    // On a Mac, Cmd with Shift and an arrow selects, so lines move with Ctrl there too.
    let moves = modifiers.matches_exact(Modifiers::CTRL | Modifiers::SHIFT);
    match key {
        Key::ArrowUp if moves => Some(EditorAction::MoveUp),
        Key::ArrowDown if moves => Some(EditorAction::MoveDown),
        Key::D if modifiers.matches_exact(Modifiers::COMMAND) => Some(EditorAction::Duplicate),
        // A French keyboard has its full stop over the semicolon.
        Key::Period | Key::Semicolon if modifiers.command && !modifiers.alt => Some(EditorAction::Fix),
        _ => None,
    }
}
