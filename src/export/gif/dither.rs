//! Colours that a palette lacks, as fine patterns of those that it has.
//!
//! A pixel's index depends only on its colour and its place, so a gradient does not band, and what stands still in
//! an animation does not flicker.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{CLEAR, COLORS, solid};
use crate::drawing::Rgb;
use crate::export::palette::{Histogram, nearest};
use crate::render::Pixmap;

/// Patterns are worked out for every fourth level of each channel.
const STEP: usize = 4;
const LEVELS: usize = 256 / STEP + 1;

/// How many of the palette's colours, with repeats, make a pattern.
const MIXED: usize = 16;

/// A colour outside the palette's reach is not chased further than this in a channel.
const MAX_ERROR: i32 = 40;

/// Bayer's matrix: the order in which the pixels of a tile change over.
const ORDER: [[u8; 8]; 8] = {
    let mut order = [[0; 8]; 8];
    let mut pixel = 0;
    while pixel < 64 {
        let (y, mixed) = (pixel / 8, (pixel / 8) ^ (pixel % 8));
        let rank = (mixed & 1) << 5 | (y & 1) << 4 | (mixed & 2) << 2 | (y & 2) << 1 | (mixed & 4) >> 1 | (y & 4) >> 2;
        order[y][pixel % 8] = rank as u8;
        pixel += 1;
    }
    order
};

pub struct Dither {
    pub(super) palette: Vec<Rgb>,
    /// The index of each colour of the palette.
    exact: FxHashMap<Rgb, u8>,
    /// Indices from the darkest, worked out when first needed.
    patterns: Vec<OnceLock<[u8; MIXED]>>,
}

impl Dither {
    pub fn new(colors: &Histogram) -> Self {
        let palette = colors.palette(COLORS);
        let exact = palette.iter().copied().zip(1..=u8::MAX).collect();
        Self { palette, exact, patterns: vec![OnceLock::new(); LEVELS.pow(3)] }
    }

    pub fn indices(&self, pixmap: &Pixmap) -> Vec<u8> {
        let mut indices = Vec::with_capacity(pixmap.pixels.len());
        for (row, order) in pixmap.pixels.chunks(pixmap.size[0] as usize).zip(ORDER.iter().cycle()) {
            let row_start = indices.len();
            for run in row.chunk_by(|one, next| one == next) {
                let color = solid(run[0]);
                match (color, color.and_then(|color| self.exact.get(&color))) {
                    (Some(color), None) => {
                        let columns = (indices.len() - row_start..).take(run.len());
                        indices.extend(columns.map(|column| self.mixed(color, order[column % 8].into())));
                    }
                    (_, index) => indices.resize(indices.len() + run.len(), index.copied().unwrap_or(CLEAR)),
                }
            }
        }
        indices
    }

    /// `rank` is from 0 to 63. Its low part rounds the colour to a level, and its high part picks in the pattern.
    #[inline]
    fn mixed(&self, color: Rgb, rank: usize) -> u8 {
        let [red, green, blue] = color.0.map(|channel| (usize::from(channel) + rank % STEP) / STEP);
        let pattern =
            self.patterns[(red * LEVELS + green) * LEVELS + blue].get_or_init(|| self.pattern([red, green, blue]));
        pattern[rank / STEP]
    }

    /// Each colour makes up for the error of those before it.
    fn pattern(&self, levels: [usize; 3]) -> [u8; MIXED] {
        let (wanted, mut error) = (levels.map(|level| (level * STEP).min(255) as i32), [0; 3]);
        let mut pattern: [usize; MIXED] = std::array::from_fn(|_| {
            let index = nearest(&self.palette, [0, 1, 2].map(|channel| wanted[channel] + error[channel]));
            let given = self.palette.get(index).copied().unwrap_or_default().0;
            for channel in 0..3 {
                error[channel] =
                    (error[channel] + wanted[channel] - i32::from(given[channel])).clamp(-MAX_ERROR, MAX_ERROR);
            }
            index
        });
        let lightness = |Rgb([red, green, blue]): &Rgb| 3 * u32::from(*red) + 6 * u32::from(*green) + u32::from(*blue);
        pattern.sort_by_key(|&index| (self.palette.get(index).map(lightness), index));
        pattern.map(|index| index as u8 + 1)
    }
}
