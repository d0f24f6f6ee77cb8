//! A GIF whose frames each hold only what changed, in colours of their own.

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, Frame};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{CLEAR, COLORS, cause, color_table, solid};
use crate::drawing::Rgb;
use crate::export::palette::{Histogram, nearest};
use crate::render::Pixmap;

pub struct Film<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    /// The picture so far, before its colours are reduced.
    shown: Pixmap,
    /// It is held back because a frame that changes nothing only adds to its time.
    waiting: Option<Frame<'static>>,
}

impl<'a> Film<'a> {
    pub fn new(out: &'a mut dyn Write, size: [u32; 2]) -> io::Result<Self> {
        Ok(Self { encoder: super::start(out, size, &[])?, shown: Pixmap::new(size, None), waiting: None })
    }

    /// Shows `pixmap` at a corner, for `time`.
    pub fn add(&mut self, [left, top]: [u32; 2], pixmap: &Pixmap, time: u32) -> io::Result<()> {
        let [width, height] = pixmap.size;
        let mut counts = IndexMap::<Rgb, u32, FxBuildHasher>::default();
        // For each pixel, 0 if it stays and else its colour's rank from 1.
        let mut ranks = Vec::with_capacity(pixmap.pixels.len());
        let old_rows = self.shown.pixels.chunks_mut(self.shown.size[0] as usize).skip(top as usize);
        for (old_row, row) in old_rows.zip(pixmap.pixels.chunks(width as usize)) {
            for (old, &new) in old_row[left as usize..].iter_mut().zip(row) {
                let changed = solid(new).filter(|_| std::mem::replace(old, new) != new);
                ranks.push(changed.map_or(0, |color| {
                    let entry = counts.entry(color);
                    let rank = entry.index() as u32 + 1;
                    *entry.or_default() += 1;
                    rank
                }));
            }
        }
        if let Some(waiting) = self.waiting.as_mut().filter(|_| counts.is_empty()) {
            waiting.delay += time as u16;
            return Ok(());
        }
        self.write_waiting()?;
        let mut histogram = Histogram::default();
        for (&color, &count) in &counts {
            histogram.add(color, count.into());
        }
        let palette = histogram.palette(COLORS);
        let index = |color: &Rgb| nearest(&palette, color.0.map(i32::from)) as u8 + 1;
        let indices: Vec<_> = [CLEAR].into_iter().chain(counts.keys().map(index)).collect();
        self.waiting = Some(Frame {
            delay: time as u16,
            dispose: DisposalMethod::Keep,
            transparent: Some(CLEAR),
            left: left as u16,
            top: top as u16,
            width: width as u16,
            height: height as u16,
            palette: Some(color_table(&palette)),
            buffer: Cow::Owned(ranks.iter().map(|&rank| indices[rank as usize]).collect()),
            ..Frame::default()
        });
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_waiting()?;
        self.encoder.into_inner().map(drop).map_err(cause)
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        self.waiting.take().map_or(Ok(()), |frame| self.encoder.write_frame(&frame).map_err(cause))
    }
}
