//! An animated GIF of the drawing being made. The pen moves at an even speed, and each frame holds only what changed.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Picture, Progress, cancelled, report};
use crate::drawing::{Drawing, DrawingBuilder, Point, Primitive, Rgb};
use crate::render::{Cores, Pixmap, Scene};

/// In hundredths of a second, as all times here: 25 frames a second.
const FRAME_TIME: u32 = 4;

/// The finished drawing stays for a fifth of the time, and no longer than this.
const LONGEST_PAUSE: u32 = 200;

/// Even a dot takes the time of this many pixels.
const SHORTEST_STROKE: f64 = 0.01;

/// The index of the pixels that a frame leaves as they are. The colours come after it.
const UNCHANGED: u8 = 0;
const COLORS: usize = 255;

pub fn write(picture: &Picture<'_>, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
    let time = (picture.duration * 100.0).round() as u32;
    let frames = ((time - (time / 5).min(LONGEST_PAUSE)) / FRAME_TIME) as usize;
    let [width, height] = picture.size();
    let mut encoder = Encoder::new(out, width as u16, height as u16, &[]).map_err(cause)?;
    encoder.set_repeat(Repeat::Infinite).map_err(cause)?;
    let mut film = Film { encoder, shown: Pixmap::new(picture.size(), None), waiting: None };
    let (mut pen, layout) = (pace(picture, frames + 1), &picture.layout);
    for number in 0..frames {
        let piece = pen();
        let (corner, mut pixmap) = match number {
            0 => ([0, 0], Pixmap::new(picture.size(), picture.background)),
            _ => film.cut_out(reach(&piece, picture)),
        };
        let scene = Scene::whole(&piece, layout.part(corner, pixmap.size), layout.pen_width);
        if !scene.paint(&mut pixmap, Cores::All, &|| report(progress, number, frames + 1).is_err()) {
            return Err(cancelled());
        }
        film.add(corner, &pixmap, FRAME_TIME)?;
    }
    // Painted anew, the last frame is the still picture, with no seam where two frames met.
    let last = picture.pixmap(&|done| progress((frames as f32 + done) / (frames + 1) as f32)).ok_or_else(cancelled)?;
    film.add([0, 0], &last, time - frames as u32 * FRAME_TIME)?;
    film.write_waiting()?;
    film.encoder.into_inner().map(drop).map_err(cause)
}

fn cause(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}

/// Each call gives the next of `pieces` parts of the visible drawing, all with the same length of ink.
fn pace(picture: &Picture<'_>, pieces: usize) -> impl FnMut() -> Drawing {
    let (area, scale) = (picture.layout.inked_area(), picture.layout.viewport.scale);
    let scaled =
        move |point: Point, from: Point| (point.x * scale - from.x * scale).hypot(point.y * scale - from.y * scale);
    let visible = move || {
        picture.drawing.strokes().filter_map(move |stroke| {
            let [from, to] = area.clip(stroke.from, stroke.to)?;
            Some((from, to, stroke.color, scaled(to, from).max(SHORTEST_STROKE)))
        })
    };
    let share = visible().map(|(.., length)| length).sum::<f64>() / pieces as f64;
    let (mut strokes, mut begun) = (visible(), None);
    move || {
        let (mut piece, mut left) = (DrawingBuilder::default(), share);
        while let Some((from, mut to, Rgb(color), length)) = begun.take().or_else(|| strokes.next()) {
            if length > left {
                let cut = from.towards(to, left / length);
                begun = Some((cut, std::mem::replace(&mut to, cut), Rgb(color), length - left));
            }
            piece.push(Primitive::Color(color.map(|channel| f64::from(channel) / 255.0)), 0);
            piece.push(Primitive::MoveTo(from), 0);
            piece.push(Primitive::LineTo(to), 0);
            left -= length;
            if begun.is_some() {
                break;
            }
        }
        piece.drawing()
    }
}

/// The columns and the rows that a piece can ink. Neither is empty.
fn reach(piece: &Drawing, picture: &Picture<'_>) -> [Range<u32>; 2] {
    let (layout, bounds) = (&picture.layout, piece.bounds());
    let (min, max, margin) =
        (layout.viewport.project(bounds.min), layout.viewport.project(bounds.max), layout.pen_width / 2.0 + 2.0);
    let along = |low: f64, high: f64, side: u32| {
        let start = ((low - margin) as u32).min(side - 1);
        start..((high + margin) as u32).clamp(start + 1, side)
    };
    [along(min.x, max.x, picture.size()[0]), along(min.y, max.y, picture.size()[1])]
}

struct Film<'a> {
    encoder: Encoder<&'a mut dyn Write>,
    /// The picture so far, before its colours are reduced.
    shown: Pixmap,
    /// It is held back because a frame that changes nothing only adds to its time.
    waiting: Option<Frame<'static>>,
}

impl Film<'_> {
    fn row(&mut self, [left, top]: [u32; 2], width: u32) -> &mut [[u8; 4]] {
        let start = top as usize * self.shown.size[0] as usize + left as usize;
        &mut self.shown.pixels[start..start + width as usize]
    }

    /// A copy of a rectangle, with its corner.
    fn cut_out(&mut self, [columns, rows]: [Range<u32>; 2]) -> ([u32; 2], Pixmap) {
        let (corner, size) = ([columns.start, rows.start], [columns.end - columns.start, rows.end - rows.start]);
        let mut pixels = Vec::new();
        rows.for_each(|top| pixels.extend_from_slice(self.row([corner[0], top], size[0])));
        (corner, Pixmap { size, pixels })
    }

    fn add(&mut self, [left, top]: [u32; 2], pixmap: &Pixmap, time: u32) -> io::Result<()> {
        let [width, height] = pixmap.size;
        let mut colors = IndexSet::<[u8; 4], FxBuildHasher>::default();
        let mut numbers = Vec::with_capacity(pixmap.pixels.len());
        for (y, row) in (top..).zip(pixmap.pixels.chunks(width as usize)) {
            for (old, &new) in self.row([left, y], width).iter_mut().zip(row) {
                // A GIF's pixel is opaque or not there.
                let is_new = std::mem::replace(old, new) != new && new[3] >= 96;
                numbers.push(if is_new { colors.insert_full(opaque(new)).0 as u32 + 1 } else { 0 });
            }
        }
        if let Some(waiting) = self.waiting.as_mut().filter(|_| colors.is_empty()) {
            waiting.delay += time as u16;
            return Ok(());
        }
        self.write_waiting()?;
        let (palette, indices) = reduce(&colors, &numbers);
        self.waiting = Some(Frame {
            delay: time as u16,
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            left: left as u16,
            top: top as u16,
            width: width as u16,
            height: height as u16,
            palette: Some(palette),
            buffer: Cow::Owned(numbers.iter().map(|&number| indices[number as usize]).collect()),
            ..Frame::default()
        });
        Ok(())
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        self.waiting.take().map_or(Ok(()), |frame| self.encoder.write_frame(&frame).map_err(cause))
    }
}

/// The colour of a pixel that is partly transparent, at full strength.
fn opaque(pixel: [u8; 4]) -> [u8; 4] {
    let alpha = u32::from(pixel[3]);
    if alpha == 255 { pixel } else { pixel.map(|channel| (u32::from(channel) * 255 / alpha).min(255) as u8) }
}

/// A palette, and the index in it of each number: 0 for an unchanged pixel, and then each of `colors`.
fn reduce(colors: &IndexSet<[u8; 4], FxBuildHasher>, numbers: &[u32]) -> (Vec<u8>, Vec<u8>) {
    /// The quantiser learns from about this many pixels.
    const SAMPLES: usize = 30_000;
    let (mut palette, mut indices) = (vec![0; 3], vec![UNCHANGED]);
    if colors.len() <= COLORS {
        palette.extend(colors.iter().flat_map(|color| &color[..3]));
        indices.extend((1..=colors.len()).map(|index| index as u8));
        return (palette, indices);
    }
    // The commonest colour, which is the background in the first frame, is kept exact.
    let mut counts = vec![0usize; colors.len() + 1];
    numbers.iter().filter(|&&number| number != 0).for_each(|&number| counts[number as usize] += 1);
    let commonest = colors[(0..colors.len()).max_by_key(|index| counts[index + 1]).unwrap_or(0)];
    let samples: Vec<u8> = colors.iter().cycle().take(SAMPLES.max(colors.len())).flatten().copied().collect();
    let quantiser = NeuQuant::new((samples.len() / 4 / SAMPLES).clamp(1, 30) as i32, COLORS - 1, &samples);
    palette.extend(&commonest[..3]);
    palette.extend(quantiser.color_map_rgb());
    indices
        .extend(colors.iter().map(|color| if *color == commonest { 1 } else { quantiser.index_of(color) as u8 + 2 }));
    (palette, indices)
}
