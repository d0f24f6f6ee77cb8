//! A GIF of whole pictures that share one palette.

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, Frame};

use super::{CLEAR, Dither, cause, color_table, solid};
use crate::export::palette::Histogram;
use crate::render::Pixmap;

pub struct LoopingGif<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    size: [usize; 2],
    /// If so, a frame holds only what changed. Otherwise each is wiped, since a frame cannot clear a pixel.
    is_opaque: bool,
    /// The indices of the frame before.
    shown: Vec<u8>,
}

pub fn count_colors(pixmap: &Pixmap) -> Histogram {
    let mut colors = Histogram::default();
    for run in pixmap.pixels.chunk_by(|one, next| one == next) {
        if let Some(color) = solid(run[0]) {
            colors.add(color, run.len() as f64);
        }
    }
    colors
}

impl<'a> LoopingGif<'a> {
    pub fn new(out: &'a mut dyn Write, size: [u32; 2], dither: &Dither, is_opaque: bool) -> io::Result<Self> {
        let encoder = super::start(out, size, &color_table(&dither.palette))?;
        Ok(Self { encoder, size: size.map(|side| side as usize), is_opaque, shown: Vec::new() })
    }

    pub fn add(&mut self, indices: Vec<u8>, time: u32) -> io::Result<()> {
        let ([width, height], is_whole) = (self.size, !self.is_opaque || self.shown.is_empty());
        let [left, top, right, bottom] = if is_whole { [0, 0, width, height] } else { self.changed(&indices) };
        let mut changes = Vec::new();
        for row in (top..bottom).filter(|_| !is_whole).map(|row| row * width + left..row * width + right) {
            let pairs = indices[row.clone()].iter().zip(&self.shown[row]);
            changes.extend(pairs.map(|(&new, &old)| if new == old { CLEAR } else { new }));
        }
        let frame = Frame {
            delay: time as u16,
            dispose: if self.is_opaque { DisposalMethod::Keep } else { DisposalMethod::Background },
            transparent: Some(CLEAR),
            left: left as u16,
            top: top as u16,
            width: (right - left) as u16,
            height: (bottom - top) as u16,
            buffer: Cow::Borrowed(if is_whole { &indices } else { &changes }),
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(cause)?;
        self.shown = indices;
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.encoder.into_inner().map(drop).map_err(cause)
    }

    /// The left, top, right and bottom of the pixels that differ from the frame before. It is never empty.
    fn changed(&self, indices: &[u8]) -> [usize; 4] {
        let [width, height] = self.size;
        let [mut left, mut top, mut right, mut bottom] = [width, height, 0, 0];
        for (y, (new, old)) in indices.chunks(width).zip(self.shown.chunks(width)).enumerate() {
            if new != old {
                let differs = |x: &usize| new[*x] != old[*x];
                left = (0..left).find(differs).unwrap_or(left);
                right = (right..width).rfind(differs).map_or(right, |x| x + 1);
                (top, bottom) = (top.min(y), y + 1);
            }
        }
        if bottom == 0 { [0, 0, 1, 1] } else { [left, top, right, bottom] }
    }
}
