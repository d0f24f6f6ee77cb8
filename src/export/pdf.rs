//! PDF: one page of vector strokes.

use std::io::{self, Write};

use pdf_writer::{Filter, Finish, Pdf, Rect, Ref, TextStr};

use super::outline::{Grid, Path, length};
use super::{Picture, Progress, report};
use crate::drawing::Rgb;

/// Points to a pixel, as in CSS. The largest picture then fits the 14,400 points that readers allow.
const PIXEL: f64 = 0.75;
const TENTH_OF_A_MILLIMETRE: f64 = 72.0 / 254.0;

/// The page's content is compressed in streams of about this size.
const STREAM_BYTES: usize = 1 << 20;

pub fn write(picture: &Picture<'_>, out: &mut dyn Write, progress: Progress<'_>) -> io::Result<()> {
    let unit = if picture.layout.paper.is_some() { TENTH_OF_A_MILLIMETRE } else { PIXEL };
    let [catalog, pages, page, information] = [1, 2, 3, 4].map(Ref::new);
    let (mut pdf, mut streams) = (Pdf::new(), Vec::new());
    write_content(picture, unit, progress, |content| {
        let id = Ref::new(information.get() + 1 + streams.len() as i32);
        pdf.stream(id, &miniz_oxide::deflate::compress_to_vec_zlib(content, 3)).filter(Filter::FlateDecode);
        streams.push(id);
    })?;
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    pdf.document_info(information).creator(TextStr("Plastron"));
    let [width, height] = picture.size().map(|side| (f64::from(side) * unit) as f32);
    let mut sheet = pdf.page(page);
    sheet.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents_array(streams).resources();
    sheet.finish();
    out.write_all(&pdf.finish())
}

fn write_content(
    picture: &Picture<'_>,
    unit: f64,
    progress: Progress<'_>,
    mut add: impl FnMut(&[u8]),
) -> io::Result<()> {
    let [width, height] = picture.size().map(|side| length(f64::from(side) * unit));
    let mut text = Vec::new();
    if let Some(color) = picture.background {
        writeln!(text, "{} rg 0 0 {width} {height} re f", channels(color))?;
    }
    // y grows downwards, and ends and joins are round.
    writeln!(text, "1 0 0 -1 0 {height} cm 1 J 1 j {} w", length(picture.layout.pen_width * unit))?;
    let (grid, mut path, mut color) = (Grid::new(picture.layout, unit), Path::default(), Rgb::BLACK);
    for (index, stroke) in picture.drawing.strokes().enumerate() {
        if index.is_multiple_of(1 << 14) {
            report(progress, index, picture.drawing.len())?;
        }
        let Some(ends) = grid.place(&stroke) else { continue };
        if (stroke.color != color || path.is_full()) && !std::mem::take(&mut path).is_empty() {
            text.extend(b"S\n");
            if text.len() > STREAM_BYTES {
                add(&std::mem::take(&mut text));
            }
        }
        if std::mem::replace(&mut color, stroke.color) != color {
            writeln!(text, "{} RG", channels(color))?;
        }
        let Some((jump, to)) = path.extend(ends) else { continue };
        if let Some(from) = jump {
            grid.write(&mut text, from);
            text.extend(b" m\n");
        }
        grid.write(&mut text, to);
        text.extend(b" l\n");
    }
    if !path.is_empty() {
        text.extend(b"S\n");
    }
    add(&text);
    Ok(())
}

fn channels(color: Rgb) -> String {
    color.0.map(|channel| length(f64::from(channel) / 255.0)).join(" ")
}
