//! PNG, painted and compressed a strip at a time so that memory stays small at any size.

use std::io::{self, Write};

use png::{BitDepth, ColorType, DeflateCompression, Encoder, Filter, PixelDimensions, SrgbRenderingIntent, Unit};

use super::recipe::in_png::KEYWORD;
use super::{ExportError, Exported, OnProgress, Picture, Recipe, report};
use crate::render::Pixmap;

const STRIP_PIXELS: usize = 1 << 23;

/// A large drawing gets more strips, so that its progress can be seen.
const STRIP_STROKES: usize = 1 << 21;

pub fn write(
    picture: &Picture<'_>,
    recipe: Option<&Recipe>,
    out: &mut dyn Write,
    progress: OnProgress<'_>,
) -> Exported<()> {
    let [width, height] = picture.size();
    let mut encoder = Encoder::new(out, width, height);
    encoder.set_color(if picture.background.is_some() { ColorType::Rgb } else { ColorType::Rgba });
    encoder.set_depth(BitDepth::Eight);
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    encoder.set_deflate_compression(DeflateCompression::Level(2));
    // Lines on a plain ground repeat a few exact colours, which filters would only blur.
    encoder.set_filter(Filter::NoFilter);
    if let Some(dpi) = picture.dpi {
        let per_metre = (f64::from(dpi) / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(PixelDimensions { xppu: per_metre, yppu: per_metre, unit: Unit::Meter }));
    }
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
        for pixels in strip.pixels.chunks(row.len()) {
            for (to, &[red, green, blue, _]) in row.iter_mut().zip(pixels) {
                *to = [red, green, blue];
            }
            rows.write_all(row.as_flattened())?;
        }
        Ok(())
    })?;
    Ok(rows.finish().and_then(|()| file.finish()).map_err(cause)?)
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
    progress: OnProgress<'_>,
    mut take: impl FnMut(Pixmap) -> io::Result<()>,
) -> Exported<()> {
    let (layout, [width, height]) = (&picture.layout, picture.size());
    let drawing = picture.drawing;
    let strips = (width as usize * height as usize).div_ceil(STRIP_PIXELS).max(drawing.len() / STRIP_STROKES);
    let rows = height.div_ceil(strips as u32);
    for top in (0..height).step_by(rows as usize) {
        let size = [width, rows.min(height - top)];
        let mut strip = Pixmap::new(size, picture.background);
        let scene = layout.scene(drawing, [0, top], size);
        if !scene.paint(&mut strip, picture.cores, &|| report(progress, top as usize, height as usize).is_err()) {
            return Err(ExportError::Cancelled);
        }
        take(strip)?;
    }
    Ok(())
}
