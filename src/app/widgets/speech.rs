//! Gives a screen reader the text of a control that paints its own, with its caret and its selection.

use std::ops::Range;

use egui::accesskit::{self, Action, ActionData, TextPosition};
use egui::{Id, Pos2, Role, Ui, UiBuilder};

use super::cells::{self, CellGrid};

/// AccessKit counts the characters of a run in a byte.
const RUN_CHARACTERS: usize = 255;
/// What a line holds beyond this is left out.
const MAX_LINE_BYTES: usize = 4000;
/// The lines given change this many at a time, so that a moving caret is not heard as an edit.
const PAGE_LINES: usize = 100;

pub struct SpokenLine<'a> {
    pub number: usize,
    /// Without its end.
    pub text: &'a str,
    /// Its top left corner, in view or not.
    pub origin: Pos2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpokenPosition {
    pub line: usize,
    pub byte: usize,
}

/// The lines to give of a text of `count`: all of a short one, or some hundreds around the caret's.
pub fn lines_around(line: usize, count: usize) -> Range<usize> {
    let start = ((line / PAGE_LINES).saturating_sub(2) * PAGE_LINES).min(count.saturating_sub(5 * PAGE_LINES));
    start..count.min(start + 5 * PAGE_LINES)
}

/// Puts `lines` under the control `id`, which has been shown. `selection` is its anchor, then its caret.
///
/// Gives the selection that the screen reader asks for. It costs nothing while there is no screen reader.
pub fn speak<'a>(
    ui: &mut Ui,
    id: Id,
    grid: &CellGrid,
    lines: impl Iterator<Item = SpokenLine<'a>>,
    selection: Option<[SpokenPosition; 2]>,
) -> Option<[SpokenPosition; 2]> {
    ui.ctx().accesskit_node_builder(id, |node| node.add_action(Action::SetTextSelection))?;
    let (mut runs, mut lines) = (Vec::new(), lines.peekable());
    while let Some(line) = lines.next() {
        runs.extend(SpokenRun::of_line(id, &line, lines.peek().is_some()));
    }
    for (index, run) in runs.iter().enumerate() {
        let beside = |other: Option<usize>| runs.get(other?).filter(|other| other.start.line == run.start.line);
        run.announce(ui, id, grid, [beside(index.checked_sub(1)), beside(Some(index + 1))]);
    }
    if let Some([Some(anchor), Some(focus)]) = selection.map(|ends| ends.map(|end| position_of(&runs, end))) {
        ui.ctx().accesskit_node_builder(id, |node| node.set_text_selection(accesskit::TextSelection { anchor, focus }));
    }
    ui.input(|input| {
        let request = input.accesskit_action_requests(id, Action::SetTextSelection).last()?;
        let Some(ActionData::SetTextSelection(asked)) = &request.data else { return None };
        Some([place_of(&runs, asked.anchor)?, place_of(&runs, asked.focus)?])
    })
}

/// A line, or a piece of a long one.
struct SpokenRun<'a> {
    id: Id,
    start: SpokenPosition,
    text: &'a str,
    column: usize,
    origin: Pos2,
    has_line_end: bool,
}

impl<'a> SpokenRun<'a> {
    fn of_line(parent: Id, line: &SpokenLine<'a>, has_line_end: bool) -> Vec<Self> {
        let mut rest = &line.text[..line.text.floor_char_boundary(MAX_LINE_BYTES)];
        let (mut runs, mut start, mut column) = (Vec::new(), SpokenPosition { line: line.number, byte: 0 }, 0);
        loop {
            // One character is spared for the line's end.
            let (text, after) =
                rest.split_at(rest.char_indices().nth(RUN_CHARACTERS - 1).map_or(rest.len(), |(at, _)| at));
            let (id, has_line_end) = (parent.with(("run", start.line, runs.len())), has_line_end && after.is_empty());
            runs.push(Self { id, start, text, column, origin: line.origin, has_line_end });
            if after.is_empty() {
                return runs;
            }
            (start.byte, column, rest) = (start.byte + text.len(), cells::advance(column, text), after);
        }
    }

    fn announce(&self, ui: &mut Ui, parent: Id, grid: &CellGrid, [previous, next]: [Option<&Self>; 2]) {
        let value = format!("{}{}", self.text, if self.has_line_end { "\n" } else { "" });
        let (mut lengths, mut positions, mut widths, mut word_starts) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut column, mut is_in_word) = (self.column, false);
        for (index, character) in value.chars().enumerate() {
            let end =
                if character == '\n' { column } else { cells::advance(column, character.encode_utf8(&mut [0; 4])) };
            lengths.push(character.len_utf8() as u8);
            positions.push((column - self.column) as f32 * grid.cell.x);
            widths.push((end - column) as f32 * grid.cell.x);
            if cells::is_word_character(character) && !is_in_word {
                word_starts.push(index as u8);
            }
            (column, is_in_word) = (end, cells::is_word_character(character));
        }
        let rect = grid.rect(self.origin, self.column..column);
        // An empty `Ui` is egui's only public way to put a node under another.
        let builder = UiBuilder::new().scope_id(self.id).max_rect(rect).accessibility_parent(parent);
        drop(ui.new_child(builder.accessibility_role(Role::TextRun)));
        ui.ctx().accesskit_node_builder(self.id, |node| {
            let [x0, y0, x1, y1] = [rect.left(), rect.top(), rect.right(), rect.bottom()].map(f64::from);
            node.set_bounds(accesskit::Rect { x0, y0, x1, y1 });
            node.set_text_direction(accesskit::TextDirection::LeftToRight);
            node.set_value(value);
            node.set_character_lengths(lengths);
            node.set_character_positions(positions);
            node.set_character_widths(widths);
            node.set_word_starts(word_starts);
            if let Some(previous) = previous {
                node.set_previous_on_line(previous.id.accesskit_id());
            }
            if let Some(next) = next {
                node.set_next_on_line(next.id.accesskit_id());
            }
        });
    }
}

/// A place outside the runs is taken to their nearer end.
fn position_of(runs: &[SpokenRun<'_>], place: SpokenPosition) -> Option<TextPosition> {
    let run = runs.iter().rfind(|run| (run.start.line, run.start.byte) <= (place.line, place.byte)).or(runs.first())?;
    let bytes = match place.line.cmp(&run.start.line) {
        std::cmp::Ordering::Less => 0,
        std::cmp::Ordering::Equal => run.text.floor_char_boundary(place.byte.saturating_sub(run.start.byte)),
        std::cmp::Ordering::Greater => run.text.len(),
    };
    Some(TextPosition { node: run.id.accesskit_id(), character_index: run.text[..bytes].chars().count() })
}

fn place_of(runs: &[SpokenRun<'_>], position: TextPosition) -> Option<SpokenPosition> {
    let run = runs.iter().find(|run| run.id.accesskit_id() == position.node)?;
    if run.has_line_end && position.character_index > run.text.chars().count() {
        return Some(SpokenPosition { line: run.start.line + 1, byte: 0 });
    }
    let bytes: usize = run.text.chars().take(position.character_index).map(char::len_utf8).sum();
    Some(SpokenPosition { byte: run.start.byte + bytes, ..run.start })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_caret_s_line_is_always_given() {
        for (line, count, lines) in [(0, 1, 0..1), (499, 500, 0..500), (299, 9000, 0..500), (8999, 9000, 8500..9000)] {
            assert_eq!(super::lines_around(line, count), lines);
        }
        assert_eq!(super::lines_around(4321, 9000), 4100..4600);
    }
}
