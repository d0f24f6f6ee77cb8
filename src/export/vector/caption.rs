//! The words of a text. They lie unseen over its outlines, so that it can be searched, copied and read aloud.

use crate::drawing::{Label, Point, Viewport};

/// Readers lay out even what they do not show.
const MAX_CHARACTERS: usize = 10_000;

/// Lengths are in pixels.
pub struct Caption {
    pub text: String,
    /// The left end of its baseline.
    pub start: Point,
    pub size: f64,
    pub width: f64,
    /// Degrees clockwise.
    pub angle: f64,
}

impl Caption {
    pub fn new(label: &Label, viewport: &Viewport) -> Self {
        let (text, [columns, rows]) = (words(label), viewport.size.map(f64::from));
        let side = columns.max(rows);
        let start = viewport.project(label.start());
        let [size, width] = [label.text.size, label.width()].map(|length| (length * viewport.scale).max(side * 1e-5));
        if [start.x, start.y, size, width].iter().all(|length| length.abs() < 4.0 * side) {
            return Self { text, start, size, width, angle: label.text.angle.rem_euclid(360.0) };
        }
        // Only a small part of the text shows, and its true place and size are too large for readers.
        Self { text, start: Point::new(0.0, rows / 2.0), size: rows / 4.0, width: columns, angle: 0.0 }
    }
}

/// Without the characters that XML cannot hold.
pub fn words(label: &Label) -> String {
    let allowed = |character: char| match character {
        '\t' | '\n' | '\r' => ' ',
        '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    label.text.text.chars().take(MAX_CHARACTERS).map(allowed).collect()
}
