//! The bundled font, as outlines, so that a text looks the same everywhere. Lengths are in ems, and y grows downwards.

use std::sync::{LazyLock, OnceLock};

use kurbo::{BezPath, Shape as _};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::gpos::{PairPos, PositionSubtables};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};

use super::{Bounds, Point};

pub static FILE: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");

/// No part of a glyph is farther than this from its place on the baseline.
pub(super) const REACH: f64 = 3.0;

/// What stands for a character that the font lacks.
const MISSING: u16 = 0;

pub(super) struct Glyph {
    /// Lines and cubic curves.
    pub outline: BezPath,
    pub bounds: Bounds,
    advance: f64,
}

struct Font {
    file: FontRef<'static>,
    characters: skrifa::charmap::Charmap<'static>,
    units_per_em: f64,
    /// Each is read when it is first used.
    glyphs: Box<[OnceLock<Glyph>]>,
    /// The tables of each kerning lookup. In a lookup, the first table that has a pair decides.
    kerning: Vec<Vec<PairPos<'static>>>,
}

static FONT: LazyLock<Font> = LazyLock::new(|| Font::read().expect("the bundled font is valid"));

/// Whether a character is drawn as an empty box.
pub fn lacks(character: char) -> bool {
    FONT.number(character) == Some(MISSING)
}

/// Each glyph's number and place along the baseline, and the width of them all.
pub(super) fn lay_out(text: &str) -> (Vec<(u16, f64)>, f64) {
    let (mut glyphs, mut width) = (Vec::<(u16, f64)>::new(), 0.0);
    let mut pairs = rustc_hash::FxHashMap::default();
    for number in text.chars().filter_map(|character| FONT.number(character)) {
        if let Some(&(before, _)) = glyphs.last() {
            width += *pairs.entry([before, number]).or_insert_with(|| FONT.kerning(before, number));
        }
        glyphs.push((number, width));
        width += glyph(number).advance;
    }
    (glyphs, width)
}

pub(super) fn glyph(number: u16) -> &'static Glyph {
    FONT.glyphs[usize::from(number)].get_or_init(|| FONT.read_glyph(number))
}

impl Font {
    fn read() -> Option<Self> {
        let file = FontRef::new(FILE).ok()?;
        let positioning = file.gpos().ok()?;
        let (features, lookups) = (positioning.feature_list().ok()?, positioning.lookup_list().ok()?);
        let kern = features.feature_records().iter().find(|record| record.feature_tag() == Tag::new(b"kern"))?;
        let mut kerning = Vec::new();
        for index in kern.feature(features.offset_data()).ok()?.lookup_list_indices() {
            if let PositionSubtables::Pair(tables) = lookups.lookups().get(index.get().into()).ok()?.subtables().ok()? {
                kerning.push(tables.iter().flatten().collect());
            }
        }
        Some(Self {
            characters: file.charmap(),
            units_per_em: file.head().ok()?.units_per_em().into(),
            glyphs: (0..file.maxp().ok()?.num_glyphs()).map(|_| OnceLock::new()).collect(),
            kerning,
            file,
        })
    }

    /// `None` for a character that is never seen, such as a soft hyphen or a variation selector.
    fn number(&self, character: char) -> Option<u16> {
        if matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}') {
            return None;
        }
        let space = || self.characters.map(' ').filter(|_| character.is_whitespace());
        Some(self.characters.map(character).or_else(space).map_or(MISSING, |id| id.to_u32() as u16))
    }

    fn kerning(&self, first: u16, second: u16) -> f64 {
        let [first, second] = [first, second].map(GlyphId::from);
        let in_table = |table: &PairPos<'_>| match table {
            PairPos::Format1(table) => {
                let pairs = table.pair_sets().get(table.coverage().ok()?.get(first)?.into()).ok()?;
                let pair = pairs.pair_value_records().iter().flatten().find(|pair| pair.second_glyph() == second)?;
                pair.value_record1().x_advance()
            }
            PairPos::Format2(table) => {
                table.coverage().ok()?.get(first)?;
                let row = table.class1_records().get(table.class_def1().ok()?.get(first).into()).ok()?;
                row.class2_records().get(table.class_def2().ok()?.get(second).into()).ok()?.value_record1().x_advance()
            }
        };
        let units: f64 = self.kerning.iter().filter_map(|tables| tables.iter().find_map(in_table)).map(f64::from).sum();
        units / self.units_per_em
    }

    fn read_glyph(&self, number: u16) -> Glyph {
        let (id, size, location) = (GlyphId::from(number), Size::unscaled(), LocationRef::default());
        let mut pen = GlyphPen { outline: BezPath::new(), units_per_em: self.units_per_em };
        if let Some(glyph) = self.file.outline_glyphs().get(id) {
            // A test draws every glyph.
            let _ = glyph.draw((size, location), &mut pen);
        }
        let advance = f64::from(self.file.glyph_metrics(size, location).advance_width(id).unwrap_or(0.0));
        let (outline, advance) = (pen.outline, advance / self.units_per_em);
        let outline = if number == MISSING { empty_box(advance) } else { outline };
        let ink = outline.bounding_box();
        let bounds = Bounds { min: Point::new(ink.x0, ink.y0), max: Point::new(ink.x1, ink.y1) };
        Glyph { bounds: if outline.is_empty() { Bounds::EMPTY } else { bounds }, outline, advance }
    }
}

/// As tall as a capital.
fn empty_box(advance: f64) -> BezPath {
    let outside = kurbo::Rect::new(advance * 0.12, -0.73, advance * 0.88, 0.0);
    let mut outline = outside.to_path(0.0);
    outline.extend(outside.inset(-0.06).to_path(0.0).reverse_subpaths());
    outline
}

struct GlyphPen {
    outline: BezPath,
    units_per_em: f64,
}

impl GlyphPen {
    fn point(&self, x: f32, y: f32) -> kurbo::Point {
        kurbo::Point::new(f64::from(x) / self.units_per_em, -f64::from(y) / self.units_per_em)
    }
}

impl OutlinePen for GlyphPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.outline.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.outline.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let from = self.outline.current_position().unwrap_or_default();
        let cubic = kurbo::QuadBez::new(from, self.point(control_x, control_y), self.point(x, y)).raise();
        self.outline.curve_to(cubic.p1, cubic.p2, cubic.p3);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        self.outline.curve_to(self.point(first_x, first_y), self.point(second_x, second_y), self.point(x, y));
    }

    fn close(&mut self) {
        self.outline.close_path();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn french_is_there_and_what_is_not_gets_a_box() {
        assert_eq!("Œuvre à « 9\u{202f}€ »\t龜\u{fe0f}".chars().filter(|&it| lacks(it)).collect::<String>(), "龜");
        assert!(!glyph(MISSING).bounds.is_empty());
    }

    #[test]
    fn pairs_are_kerned() {
        let width = |text| lay_out(text).1;
        assert!(width("AV") < width("A") + width("V") - 0.03);
        assert_eq!(width("HH"), 2.0 * width("H"));
    }

    #[test]
    fn every_letter_has_an_outline_within_reach() {
        for (code, id) in FONT.characters.mappings() {
            let (bounds, character) = (glyph(id.to_u32() as u16).bounds, char::from_u32(code).unwrap());
            let reach = Bounds::EMPTY.with(Point::default()).grown(REACH);
            let is_within = reach.contains(bounds.min) && reach.contains(bounds.max);
            assert!(is_within || (bounds.is_empty() && !character.is_alphanumeric()), "{character:?}");
        }
    }
}
