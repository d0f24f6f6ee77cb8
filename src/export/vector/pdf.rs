//! PDF: one page of vector paths.

use std::collections::BTreeSet;
use std::io::{self, Write};

use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::path::{NumberGrid, PathSyntax, decimal};
use super::pdf_text::Fonts;
use super::walk::{Element, Grouping, walk};
use crate::drawing::{Paint, Rgb};
use crate::export::{Exported, OnProgress, Picture};

/// Points to a pixel, as in CSS. The largest picture then fits the 14,400 points that readers allow.
const PIXEL: f64 = 0.75;
const TENTH_OF_A_MILLIMETRE: f64 = 72.0 / 254.0;

/// The page's content is compressed in streams of about this size.
const STREAM_BYTES: usize = 1 << 20;

/// Opacity is kept to this many steps, since each takes an object.
const OPAQUE: u16 = 1000;

/// The page's content, and the graphics state at its end.
struct PageContent {
    text: Vec<u8>,
    /// Points to a pixel.
    unit: f64,
    stroke_color: Rgb,
    fill_color: Rgb,
    width: f64,
    opacity: u16,
    opacities: BTreeSet<u16>,
    fonts: Fonts,
}

pub fn write(picture: &Picture<'_>, out: &mut dyn Write, progress: OnProgress<'_>) -> Exported<()> {
    let unit = if picture.layout.paper.is_some() { TENTH_OF_A_MILLIMETRE } else { PIXEL };
    let (mut pdf, mut next, mut streams) = (Pdf::new(), Ref::new(1), Vec::new());
    // The first with transparency. pdflatex warns of any after 1.5.
    pdf.set_version(1, 4);
    let [catalog, pages, page, information] = std::array::from_fn(|_| next.bump());
    let mut add_stream = |text: Vec<u8>| {
        let id = next.bump();
        pdf.stream(id, &miniz_oxide::deflate::compress_to_vec_zlib(&text, 3)).filter(Filter::FlateDecode);
        streams.push(id);
    };
    let mut content = PageContent::new(picture, unit)?;
    walk(picture, &NumberGrid::new(PathSyntax::Pdf, picture.size(), unit), Grouping::Runs, progress, |element| {
        content.add(&element)?;
        if content.text.len() > STREAM_BYTES {
            add_stream(std::mem::take(&mut content.text));
        }
        Ok(())
    })?;
    add_stream(content.text);

    let fonts = content.fonts.write(&mut pdf, &mut next);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    pdf.document_info(information).creator(TextStr("Plastron"));
    let [width, height] = picture.size().map(|side| (f64::from(side) * unit) as f32);
    let mut sheet = pdf.page(page);
    sheet.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents_array(streams);
    let mut resources = sheet.resources();
    resources.fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    let mut states = resources.ext_g_states();
    for opacity in content.opacities {
        let alpha = f32::from(opacity) / f32::from(OPAQUE);
        states.insert(Name(format!("A{opacity}").as_bytes())).dict().pair(Name(b"CA"), alpha).pair(Name(b"ca"), alpha);
    }
    states.finish();
    resources.finish();
    sheet.finish();
    Ok(out.write_all(&pdf.finish())?)
}

impl PageContent {
    fn new(picture: &Picture<'_>, unit: f64) -> io::Result<Self> {
        let [width, height] = picture.size().map(|side| decimal(f64::from(side) * unit));
        let mut text = Vec::new();
        if let Some(color) = picture.background {
            writeln!(text, "{} rg 0 0 {width} {height} re f", channels(color))?;
        }
        // y grows downwards, and ends and joins are round.
        writeln!(text, "1 0 0 -1 0 {height} cm 1 J 1 j")?;
        let (stroke_color, fill_color) = (Rgb::BLACK, picture.background.unwrap_or(Rgb::BLACK));
        let (opacities, fonts) = Default::default();
        Ok(Self { text, unit, stroke_color, fill_color, width: 0.0, opacity: OPAQUE, opacities, fonts })
    }

    fn add(&mut self, element: &Element) -> io::Result<()> {
        let (text, opacity) = (&mut self.text, (element.opacity * f32::from(OPAQUE)).round() as u16);
        if changes(&mut self.opacity, opacity) {
            self.opacities.insert(opacity);
            writeln!(text, "/A{opacity} gs")?;
        }
        if let Paint::Stroke(width) = element.paint {
            if changes(&mut self.width, width) {
                writeln!(text, "{} w", decimal(width * self.unit))?;
            }
            if changes(&mut self.stroke_color, element.color) {
                writeln!(text, "{} RG", channels(element.color))?;
            }
        } else if changes(&mut self.fill_color, element.color) {
            writeln!(text, "{} rg", channels(element.color))?;
        }
        for path in element.paths.iter() {
            text.extend(path);
        }
        text.extend(if element.paint == Paint::Fill { b"f\n" } else { b"S\n" });
        element.caption.as_ref().map_or(Ok(()), |caption| self.fonts.show(text, caption, self.unit))
    }
}

/// Sets a part of the state, and tells whether that must be written.
fn changes<T: Copy + PartialEq>(state: &mut T, value: T) -> bool {
    std::mem::replace(state, value) != value
}

fn channels(color: Rgb) -> String {
    color.0.map(|channel| decimal(f64::from(channel) / 255.0)).join(" ")
}
