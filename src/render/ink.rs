//! Ink that is not yet laid on the pixels. Strokes unite here, so a translucent path is laid on once.

use std::ops::Range;

use vello_common::fearless_simd::{Level, dispatch};

use super::coverage::{self, SAMPLES};
use super::pixmap::blend;
use crate::drawing::{Point, Rgb};

/// It lies over some rows of a picture.
pub struct WetInk {
    /// The processor's widest instructions. The loops are compiled once for each level.
    level: Level,
    cells: Vec<Cell>,
    /// The cells that have ink.
    inked: Vec<u32>,
    width: u32,
    rows: Range<u32>,
}

/// The ink on one pixel: which samples have some, and its mean colour.
#[derive(Clone, Copy, Default)]
struct Cell {
    samples: u32,
    color: Rgb,
}

impl WetInk {
    pub fn new(level: Level) -> Self {
        Self { level, cells: Vec::new(), inked: Vec::new(), width: 0, rows: 0..0 }
    }

    /// It must have been laid.
    pub fn move_to(&mut self, width: u32, rows: Range<u32>) {
        (self.width, self.rows) = (width, rows);
    }

    /// Gives how many pixels the stroke touches.
    pub fn stroke(&mut self, ends: [Point; 2], radius: f64, is_capped: bool, color: Rgb) -> usize {
        self.make_room();
        let (width, top, mut pixels) = (self.width, self.rows.start, 0);
        dispatch!(self.level, _simd => coverage::trace(
            ends,
            radius,
            is_capped,
            width,
            self.rows.clone(),
            #[inline(always)]
            |x, y, samples| {
                pixels += 1;
                self.cover((y - top) * width + x, samples, color);
            },
        ));
        pixels
    }

    /// Covers some pixels by each of `alphas` in turn, out of 255.
    pub fn span(&mut self, pixels: Range<usize>, alphas: [u8; 4], color: Rgb) {
        self.make_room();
        for (index, alpha) in pixels.zip(alphas.into_iter().cycle()) {
            if let count @ 1.. = (u32::from(alpha) * SAMPLES + 127) / 255 {
                self.cover(index as u32, (1 << count) - 1, color);
            }
        }
    }

    /// Moves all the ink onto the pixels.
    pub fn lay(&mut self, pixels: &mut [[u8; 4]], opacity: f32) {
        let strength = (opacity * 255.0 * 65536.0 / SAMPLES as f32).ceil() as u32;
        dispatch!(self.level, _simd => for index in self.inked.drain(..) {
            let Cell { samples, color } = std::mem::take(&mut self.cells[index as usize]);
            blend(&mut pixels[index as usize], color, ((samples.count_ones() * strength + 0x8000) >> 16) as u8);
        });
    }

    /// Only when there is ink, since a drawing of areas needs no cells.
    #[inline]
    fn make_room(&mut self) {
        let cells = self.width as usize * self.rows.len();
        if self.cells.len() < cells {
            self.cells.resize(cells, Cell::default());
        }
    }

    #[inline(always)]
    fn cover(&mut self, index: u32, samples: u32, color: Rgb) {
        let cell = &mut self.cells[index as usize];
        if cell.samples == 0 {
            self.inked.push(index);
        }
        let still_showing = cell.samples & !samples;
        cell.samples |= samples;
        if still_showing == 0 || cell.color == color {
            cell.color = color;
        } else {
            let share = (samples.count_ones() << 16) / cell.samples.count_ones();
            let mix = |old: u8, new: u8| (u32::from(old) * (0x1_0000 - share) + u32::from(new) * share + 0x8000) >> 16;
            cell.color = Rgb(std::array::from_fn(|channel| mix(cell.color.0[channel], color.0[channel]) as u8));
        }
    }
}
