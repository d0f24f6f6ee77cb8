//! The words of a PDF's texts, in fonts of blank glyphs that say only which character each stands for.

use std::f64::consts::FRAC_PI_2;
use std::io::{self, Write};

use indexmap::IndexSet;
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Finish, Name, Pdf, Rect, Ref, Str};

use super::caption::Caption;
use super::path::decimal;

/// The codes of a font that is written in the file itself.
const FONT_CHARACTERS: usize = 256;

/// Of every glyph, in thousandths of an em. A text is stretched to the width of its outlines.
const ADVANCE: f32 = 500.0;

#[derive(Default)]
pub struct Fonts {
    /// A character's rank gives its font and its code.
    characters: IndexSet<char>,
}

impl Fonts {
    /// Adds a caption to a page's content, where y grows downwards and a pixel is `unit` points.
    pub fn show(&mut self, content: &mut Vec<u8>, caption: &Caption, unit: f64) -> io::Result<()> {
        let ranks: Vec<_> = caption.text.chars().map(|character| self.characters.insert_full(character).0).collect();
        let along = caption.width * unit / (ranks.len().max(1) as f64 * f64::from(ADVANCE) / 1000.0);
        let (up, (sine, cosine)) = (caption.size * unit, ((caption.angle / 90.0).round() * FRAC_PI_2).sin_cos());
        // Readers find words only along the axes, so a slanted line is turned about its middle to the nearest one.
        let (half, (true_sine, true_cosine)) = (caption.width / 2.0, caption.angle.to_radians().sin_cos());
        let start = caption.start.moved(half * (true_cosine - cosine), half * (true_sine - sine));
        let matrix = [along * cosine, along * sine, up * sine, -up * cosine, start.x * unit, start.y * unit];
        write!(content, "BT 3 Tr {} Tm", matrix.map(decimal).join(" "))?;
        for run in ranks.chunk_by(|one, next| one / FONT_CHARACTERS == next / FONT_CHARACTERS) {
            write!(content, " /F{} 1 Tf <", run[0] / FONT_CHARACTERS)?;
            for rank in run {
                write!(content, "{:02x}", rank % FONT_CHARACTERS)?;
            }
            write!(content, "> Tj")?;
        }
        writeln!(content, " ET")
    }

    /// Adds the fonts to the file, and gives the name and the object of each.
    pub fn write(self, pdf: &mut Pdf, next: &mut Ref) -> Vec<(String, Ref)> {
        let characters = Vec::from_iter(self.characters);
        let mut fonts = Vec::new();
        for (number, characters) in characters.chunks(FONT_CHARACTERS).enumerate() {
            let [id, glyph, meanings] = std::array::from_fn(|_| next.bump());
            pdf.stream(glyph, format!("{ADVANCE} 0 d0").as_bytes());
            let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
            let mut map = UnicodeCmap::<u8>::new(Name(b"Words"), system);
            for (code, &character) in characters.iter().enumerate() {
                map.pair(code as u8, character);
            }
            pdf.stream(meanings, &map.finish());
            let mut font = pdf.type3_font(id);
            font.bbox(Rect::new(0.0, -250.0, ADVANCE, 950.0)).matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]);
            font.first_char(0).last_char((characters.len() - 1) as u8).to_unicode(meanings);
            font.widths(characters.iter().map(|_| ADVANCE)).char_procs().pair(Name(b"blank"), glyph);
            font.encoding_custom().differences().consecutive(0, characters.iter().map(|_| Name(b"blank")));
            font.finish();
            fonts.push((format!("F{number}"), id));
        }
        fonts
    }
}
