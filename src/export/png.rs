//! PNG, painted and compressed a strip at a time so that memory stays small at any size.

use std::io::{self, BufRead, Seek, Write};

use png::{BitDepth, ColorType, DeflateCompression, Encoder, Filter, SrgbRenderingIntent};

use super::recipe::MAX_PACKED_BYTES;
use super::{Picture, Progress, Recipe, cancelled, report};
use crate::drawing::{Drawing, Primitive};
use crate::render::{Cores, Pixmap, Scene};

/// Of the text chunk that holds the program.
const KEYWORD: &str = "plastron";

const STRIP_PIXELS: usize = 1 << 23;

/// A large drawing gets more strips, so that its progress can be seen.
const STRIP_STROKES: usize = 1 << 21;

pub fn write(
    picture: &Picture<'_>,
    recipe: Option<&Recipe>,
    out: &mut dyn Write,
    progress: Progress<'_>,
) -> io::Result<()> {
    let [width, height] = picture.size();
    let mut encoder = Encoder::new(out, width, height);
    encoder.set_color(if picture.background.is_some() { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_depth(BitDepth::Eight);
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    encoder.set_deflate_compression(DeflateCompression::Level(2));
    // Lines on a plain ground repeat a few exact colours, which filters would only blur.
    encoder.set_filter(Filter::NoFilter);
    if let Some(recipe) = recipe {
        encoder.add_text_chunk(KEYWORD.into(), recipe.pack()).map_err(cause)?;
    }
    let mut file = encoder.write_header().map_err(cause)?;
    let mut rows = file.stream_writer_with_size(1 << 16).map_err(cause)?;
    paint_in_strips(picture, progress, |strip| {
        if picture.background.is_none() {
            return rows.write_all(&strip.into_straight_rgba());
        }
        let mut row = vec![[0; 3]; width as usize];
        strip.pixels.chunks(row.len()).try_for_each(|pixels| {
            row.iter_mut().zip(pixels).for_each(|(to, &[red, green, blue, _])| *to = [red, green, blue]);
            rows.write_all(row.as_flattened())
        })
    })?;
    rows.finish().and_then(|()| file.finish()).map_err(cause)
}

/// Keeps the kind of an error of the disk, which the message depends on.
fn cause(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}

/// Hands over the picture's pixels from the top.
pub fn paint_in_strips(
    picture: &Picture<'_>,
    progress: Progress<'_>,
    mut take: impl FnMut(Pixmap) -> io::Result<()>,
) -> io::Result<()> {
    let (layout, [width, height]) = (&picture.layout, picture.size());
    let cropped = layout.crop.map(|area| {
        let strokes =
            picture.drawing.strokes().filter_map(|stroke| Some((area.clip(stroke.from, stroke.to)?, stroke.color)));
        let primitives = strokes.flat_map(|([from, to], color)| {
            [
                Primitive::Color(color.0.map(|channel| f64::from(channel) / 255.0)),
                Primitive::MoveTo(from),
                Primitive::LineTo(to),
            ]
        });
        primitives.collect::<Drawing>()
    });
    let drawing = cropped.as_ref().unwrap_or(picture.drawing);
    let strips = (width as usize * height as usize).div_ceil(STRIP_PIXELS).max(drawing.len() / STRIP_STROKES);
    let rows = height.div_ceil(strips as u32);
    for top in (0..height).step_by(rows as usize) {
        let size = [width, rows.min(height - top)];
        let mut strip = Pixmap::new(size, picture.background);
        let scene = Scene::whole(drawing, layout.part([0, top], size), layout.pen_width);
        if !scene.paint(&mut strip, Cores::All, &|| report(progress, top as usize, height as usize).is_err()) {
            return Err(cancelled());
        }
        take(strip)?;
    }
    Ok(())
}

/// The packed recipe, if the file has one.
pub fn find_recipe(file: impl BufRead + Seek) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new_with_limits(file, png::Limits { bytes: 4 * MAX_PACKED_BYTES }).read_info()?;
    if let Some(packed) = recipe_in(reader.info())? {
        return Ok(Some(packed));
    }
    // Other programs move text after the pixels, and compress it.
    reader.finish()?;
    recipe_in(reader.info())
}

fn recipe_in(info: &png::Info<'_>) -> Result<Option<String>, png::DecodingError> {
    if let Some(mut chunk) = info.compressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_PACKED_BYTES)?;
        return chunk.get_text().map(Some);
    }
    if let Some(mut chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD).cloned() {
        chunk.decompress_text_with_limit(MAX_PACKED_BYTES)?;
        return chunk.get_text().map(Some);
    }
    Ok(info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == KEYWORD).map(|chunk| chunk.text.clone()))
}
