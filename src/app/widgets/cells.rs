//! A line of text on a grid of equal cells, as the editor and the console show it.
//!
//! On a grid, any part of a huge text can be placed without laying out the rest.

use std::ops::Range;

use egui::{Color32, FontId, Painter, Pos2, Rect, Ui, Vec2, vec2};
use unicode_width::UnicodeWidthChar;

const TAB_COLUMNS: usize = 4;

pub struct CellGrid {
    pub font: FontId,
    /// In points.
    pub cell: Vec2,
    /// From the top of a cell to the top of its text.
    padding: f32,
}

impl CellGrid {
    pub fn new(ui: &Ui, text_size: f32) -> Self {
        let font = FontId::monospace(text_size);
        let (width, height) = ui.fonts_mut(|fonts| (fonts.glyph_width(&font, 'm'), fonts.row_height(&font)));
        let cell = vec2(width, (text_size * 1.45).round());
        Self { font, cell, padding: ((cell.y - height) / 2.0).round() }
    }

    /// The cells of some columns, on the row that starts at `origin`.
    pub fn rect(&self, origin: Pos2, columns: Range<usize>) -> Rect {
        let size = vec2(columns.len() as f32 * self.cell.x, self.cell.y);
        Rect::from_min_size(origin + vec2(columns.start as f32 * self.cell.x, 0.0), size)
    }

    /// Paints `text` from `column` of the row that starts at `origin`, and gives the column after it.
    pub fn paint(&self, painter: &Painter, origin: Pos2, mut column: usize, text: &str, color: Color32) -> usize {
        let is_plain = |c: char| matches!(c, ' '..='~' | '\u{a1}'..='\u{ac}' | '\u{ae}'..='\u{17f}');
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            // Other characters may come from another font, so each is put in its cell by itself.
            let joins = |c: char| (is_plain(first) && is_plain(c)) || width(c, 0) == 0;
            let length = rest.char_indices().skip(1).find(|&(_, c)| !joins(c)).map_or(rest.len(), |(at, _)| at);
            let (piece, after) = rest.split_at(length);
            let shown = if first.is_control() && first != '\t' { "□" } else { piece };
            if !shown.trim().is_empty() {
                let galley = painter.layout_no_wrap(shown.to_owned(), self.font.clone(), Color32::PLACEHOLDER);
                painter.galley(origin + vec2(column as f32 * self.cell.x, self.padding), galley, color);
            }
            (column, rest) = (advance(column, piece), after);
        }
        column
    }
}

fn width(character: char, column: usize) -> usize {
    if character == '\t' { TAB_COLUMNS - column % TAB_COLUMNS } else { character.width().unwrap_or(1) }
}

fn is_one_cell_a_byte(text: &str) -> bool {
    text.is_ascii() && memchr::memchr(b'\t', text.as_bytes()).is_none()
}

/// The column after `text`, when it starts at `column`.
pub fn advance(column: usize, text: &str) -> usize {
    if is_one_cell_a_byte(text) {
        return column + text.len();
    }
    text.chars().fold(column, |column, character| column + width(character, column))
}

/// The place between characters of `line` that is nearest to `column`.
pub fn offset_at(line: &str, column: f32) -> usize {
    let guess = line.floor_char_boundary(column.round() as usize);
    if line.get(..line.len().min(guess + 1)).is_some_and(is_one_cell_a_byte) {
        return guess;
    }
    let mut start = 0;
    for (offset, character) in line.char_indices() {
        let cells = width(character, start);
        if cells > 0 && column < start as f32 + cells as f32 / 2.0 {
            return offset;
        }
        start += cells;
    }
    line.len()
}

/// The word around a place in `text`. It is empty if there is none.
pub fn word_at(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].trim_end_matches(is_word_character).len();
    start..text.len() - text[offset..].trim_start_matches(is_word_character).len()
}

pub fn is_word_character(character: char) -> bool {
    // An accent may be a character of its own, after its letter.
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tabs_wide_characters_and_accents_take_their_cells() {
        let line = "a\t龜e\u{301}z";
        assert_eq!([1, 2, 5, 8, 9].map(|end| advance(0, &line[..end])), [1, 4, 6, 7, 8]);
        assert_eq!([0.4, 2.0, 3.0, 5.2, 7.0, 99.0].map(|column| offset_at(line, column)), [0, 1, 2, 5, 8, 9]);
    }
}
