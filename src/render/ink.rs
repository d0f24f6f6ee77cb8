//! Ink that is not yet laid on the pixels. Strokes unite here, so a translucent path is laid on once.

use std::ops::Range;

use vello_common::fearless_simd::{Level, dispatch};

use super::coverage::{self, SAMPLES};
use super::fine::FineStroke;
use super::pixmap::blend;
use crate::drawing::{Point, Rgb};

/// Fine strokes are made ready a batch at a time, so that the processor works on several at once.
const BATCH: usize = 64;

/// It lies over some rows of a picture.
pub struct WetInk {
    /// The processor's widest instructions. The loops are compiled once for each level.
    level: Level,
    cells: Vec<Cell>,
    /// The first `count` are the cells that have ink. It has room for them all, and one more.
    inked: Vec<u32>,
    count: usize,
    /// That of all the ink, unless it has several.
    only_color: Option<Rgb>,
    /// Fine strokes that are still to be traced.
    batch: Vec<(FineStroke, Rgb)>,
    width: u32,
    rows: Range<u32>,
}

/// The ink on one pixel: which samples have some, and its mean colour as [`packed`].
#[derive(Clone, Copy, Default)]
struct Cell {
    samples: u32,
    color: u32,
}

/// A part of a pixel's samples, out of 256 of a whole that holds it.
static SHARES: [[u16; 33]; 33] = {
    let (mut shares, mut index) = ([[0; 33]; 33], 33);
    while index < 33 * 33 {
        let (whole, part) = (index / 33, index % 33);
        shares[whole][part] = ((part * 256 + whole / 2) / whole) as u16;
        index += 1;
    }
    shares
};

fn packed(Rgb([red, green, blue]): Rgb) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

/// Adds ink of one colour. Whether a pixel had some is a toss-up in a dense drawing, so nothing branches on that.
struct Brush<'a> {
    cells: &'a mut [Cell],
    inked: &'a mut [u32],
    count: usize,
    color: u32,
    mixes: bool,
}

impl Brush<'_> {
    #[inline(always)]
    fn cover(&mut self, index: u32, samples: u32) {
        if self.mixes { self.mix(index, samples) } else { self.add(index, samples) }
    }

    #[inline(always)]
    fn wet(&mut self, index: u32, samples: u32) -> &mut Cell {
        let cell = &mut self.cells[index as usize];
        self.inked[self.count] = index;
        self.count += usize::from((cell.samples == 0) & (samples != 0));
        cell.samples |= samples;
        cell
    }

    #[inline(always)]
    fn add(&mut self, index: u32, samples: u32) {
        self.wet(index, samples).color = self.color;
    }

    #[inline(always)]
    fn mix(&mut self, index: u32, samples: u32) {
        let (color, cell) = (self.color, self.wet(index, samples));
        let share = u32::from(SHARES[cell.samples.count_ones() as usize][samples.count_ones() as usize]);
        // Red and blue at once, each in its own half of a word.
        let mix = |channels: u32| {
            let sum = (cell.color & channels) * (256 - share) + (color & channels) * share;
            (sum + (channels & 0x01_0101) * 128) >> 8 & channels
        };
        cell.color = mix(0xff_00ff) | mix(0xff00);
    }
}

impl WetInk {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            cells: Vec::new(),
            inked: Vec::new(),
            count: 0,
            only_color: None,
            batch: Vec::new(),
            width: 0,
            rows: 0..0,
        }
    }

    /// It must have been laid.
    pub fn move_to(&mut self, width: u32, rows: Range<u32>) {
        (self.width, self.rows) = (width, rows);
    }

    /// Gives about how many pixels the stroke touches.
    #[inline(always)]
    pub fn fine_stroke(&mut self, ends: [Point; 2], radius: f64, color: Rgb) -> usize {
        if self.batch.len() == BATCH {
            self.trace_batch();
        }
        let stroke = FineStroke::new(ends, radius);
        self.batch.push((stroke, color));
        stroke.pixels()
    }

    /// Gives how many pixels the stroke touches.
    pub fn stroke(&mut self, ends: [Point; 2], radius: f64, is_capped: bool, color: Rgb) -> usize {
        self.trace_batch();
        let (level, width, rows, mut pixels) = (self.level, self.width, self.rows.clone(), 0);
        dispatch!(level, _simd => {
            let (top, mut brush) = (rows.start, self.brush(color));
            coverage::trace(ends, radius, is_capped, width, rows, #[inline(always)] |x, y, samples| {
                pixels += 1;
                brush.cover((y - top) * width + x, samples);
            });
            self.count = brush.count;
        });
        pixels
    }

    fn trace_batch(&mut self) {
        if self.batch.is_empty() {
            return;
        }
        let (mut batch, width, rows) = (std::mem::take(&mut self.batch), self.width, self.rows.clone());
        dispatch!(self.level, _simd => for (stroke, color) in &batch {
            let mut brush = self.brush(*color);
            if brush.mixes {
                stroke.trace(width, &rows, #[inline(always)] |pixel, samples| brush.mix(pixel, samples));
            } else {
                stroke.trace(width, &rows, #[inline(always)] |pixel, samples| brush.add(pixel, samples));
            }
            self.count = brush.count;
        });
        batch.clear();
        self.batch = batch;
    }

    /// Covers some pixels by each of `alphas` in turn, out of 255.
    pub fn span(&mut self, pixels: Range<usize>, alphas: [u8; 4], color: Rgb) {
        self.trace_batch();
        let mut brush = self.brush(color);
        for (index, alpha) in pixels.zip(alphas.into_iter().cycle()) {
            brush.cover(index as u32, (1 << ((u32::from(alpha) * SAMPLES + 127) / 255)) - 1);
        }
        self.count = brush.count;
    }

    /// Moves all the ink onto the pixels.
    pub fn lay(&mut self, pixels: &mut [[u8; 4]], opacity: f32) {
        self.trace_batch();
        let strength = (opacity * 255.0 * 65536.0 / SAMPLES as f32).ceil() as u32;
        dispatch!(self.level, _simd => for &index in &self.inked[..std::mem::take(&mut self.count)] {
            let Cell { samples, color } = std::mem::take(&mut self.cells[index as usize]);
            let [red, green, blue, _] = color.to_le_bytes();
            blend(&mut pixels[index as usize], Rgb([red, green, blue]), ((samples.count_ones() * strength + 0x8000) >> 16) as u8);
        });
    }

    /// The cells are only made now, since a drawing of areas needs none.
    #[inline(always)]
    fn brush(&mut self, color: Rgb) -> Brush<'_> {
        let cells = self.width as usize * self.rows.len();
        if self.cells.len() < cells {
            self.cells.resize(cells, Cell::default());
            self.inked = vec![0; cells + 1];
        }
        self.only_color = if self.count == 0 { Some(color) } else { self.only_color.filter(|&only| only == color) };
        let mixes = self.only_color.is_none();
        Brush { cells: &mut self.cells, inked: &mut self.inked, count: self.count, color: packed(color), mixes }
    }
}
