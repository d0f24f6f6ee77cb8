//! The line being typed in the console, with its history.

use std::collections::VecDeque;

use egui::{Event, Frame, Id, Key, Modifiers, Rect, RichText, TextEdit, Ui};

use super::ConsoleRequest;
use super::log::{Log, LogStyle};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::cells::CellGrid;
use crate::runtime::{Input, Language};
use crate::source::unify_line_ends;

/// Who gets the next line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listening {
    /// Nothing is running, so it is a piece of program.
    ForEntry,
    /// The program is paused, and can show a variable.
    ForName,
    /// The program waits for it.
    ForInput,
    /// The program is busy. The line waits its turn, as in a terminal.
    Later,
    /// There is no program.
    Never,
}

#[derive(Default)]
pub struct Prompt {
    line: String,
    /// Typed, and not yet taken.
    waiting: VecDeque<Input>,
    /// The first lines of an entry that is not complete.
    entry: String,
    history: Vec<String>,
    /// Which of `history` is shown, and the line that was being typed before.
    recalled: Option<(usize, String)>,
}

impl Prompt {
    /// Forgets what was typed for a run that is gone.
    pub fn abandon(&mut self) {
        self.waiting.clear();
        self.entry.clear();
    }

    pub fn has_waiting_lines(&self, listening: Listening) -> bool {
        !self.waiting.is_empty() && matches!(listening, Listening::ForEntry | Listening::ForName | Listening::ForInput)
    }

    /// Echoes waiting lines until they make something to hand on.
    pub fn next_request(
        &mut self,
        log: &mut Log,
        language: &dyn Language,
        listening: Listening,
    ) -> Option<ConsoleRequest> {
        while self.has_waiting_lines(listening) {
            let input = self.waiting.pop_front()?;
            let line = if let Input::Line(line) = &input { format!("{line}\n") } else { "\n".to_owned() };
            if listening == Listening::ForInput {
                log.write(&line, LogStyle::Typed);
                return Some(ConsoleRequest::Input(input));
            }
            log.write(self.sign(language), LogStyle::Note);
            log.write(&line, LogStyle::Typed);
            self.remember(line.trim_end());
            self.entry += &line;
            if self.entry.trim().is_empty() {
                self.entry.clear();
            } else if listening == Listening::ForName || language.is_complete(&self.entry) {
                return Some(ConsoleRequest::Entry(std::mem::take(&mut self.entry)));
            }
        }
        None
    }

    /// True if the user typed.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        id: Id,
        mut rect: Rect,
        grid: &CellGrid,
        language: &dyn Language,
        listening: Listening,
    ) -> bool {
        let (palette, mut hint) = (Palette::of(ui), String::new());
        match listening {
            Listening::Never => return false,
            Listening::ForEntry | Listening::ForName => {
                rect.min.x +=
                    grid.paint(ui.painter(), rect.min, 0, self.sign(language), palette.weak) as f32 * grid.cell.x;
                if listening == Listening::ForName {
                    hint = tr!("Type a variable's name to see its value");
                } else if self.history.is_empty() {
                    hint = tr!("Type a line of {language} and press Enter", language = language.syntax().name);
                }
            }
            Listening::ForInput | Listening::Later => {}
        }
        let was_steered = ui.memory(|memory| memory.has_focus(id)) && self.read_keys(ui, id, listening);
        let field =
            TextEdit::singleline(&mut self.line).id(id).frame(Frame::NONE).font(grid.font.clone()).return_key(None);
        let field = field.text_color(palette.blue).align(egui::Align2::LEFT_CENTER).desired_width(rect.width());
        let field =
            field.hint_text(RichText::new(hint).font(grid.font.clone()).color(palette.weak.gamma_multiply(0.8)));
        ui.spacing_mut().interact_size.y = rect.height();
        ui.place(rect, field).accessible_name(tr!("Console input")).changed() || was_steered
    }

    /// Takes the keys that a plain text field would get wrong. True if there was one.
    fn read_keys(&mut self, ui: &Ui, id: Id, listening: Listening) -> bool {
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        let has_lines = |event: &mut Event| matches!(event, Event::Paste(text) if text.contains('\n'));
        let typed = match ui.input_mut(|input| input.events.extract_if(.., has_lines).last()) {
            Some(Event::Paste(text)) => unify_line_ends(&text).into_owned(),
            _ => "\n".repeat(usize::from(pressed(Modifiers::NONE, Key::Enter))),
        };
        if let Some((lines, rest)) = typed.rsplit_once('\n') {
            let lines = std::mem::replace(&mut self.line, rest.to_owned()) + lines;
            self.waiting.extend(lines.split('\n').map(|line| Input::Line(line.to_owned())));
            self.recalled = None;
        } else if pressed(Modifiers::NONE, Key::ArrowUp) {
            self.recall(-1);
        } else if pressed(Modifiers::NONE, Key::ArrowDown) {
            self.recall(1);
        } else if listening == Listening::ForInput && pressed(Modifiers::CTRL, Key::D) {
            self.waiting.push_back(Input::End);
        } else {
            return false;
        }
        widgets::focus_field(ui, id, self.line.chars().count());
        true
    }

    fn recall(&mut self, step: isize) {
        let (index, unfinished) = self.recalled.take().unwrap_or_else(|| (self.history.len(), self.line.clone()));
        let index = index.saturating_add_signed(step);
        match self.history.get(index) {
            Some(line) => (self.line, self.recalled) = (line.clone(), Some((index, unfinished))),
            None => self.line = unfinished,
        }
    }

    fn remember(&mut self, line: &str) {
        if !line.is_empty() && self.history.last().is_none_or(|last| last != line) {
            self.history.push(line.to_owned());
        }
    }

    fn sign(&self, language: &dyn Language) -> &'static str {
        language.syntax().prompts[usize::from(!self.entry.is_empty())]
    }
}
