//! SVG: one path for each run of strokes of one colour or, on paper, one layer for each colour.

use std::io::{self, BufRead, Read, Write};

use indexmap::IndexMap;
use quick_xml::NsReader;
use quick_xml::events::Event;
use quick_xml::name::{Namespace, ResolveResult};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::outline::{Grid, Path, Spot, length};
use super::recipe::MAX_PACKED_BYTES;
use super::{Picture, Progress, Recipe, report};
use crate::drawing::{Drawing, Rgb};

/// The element that holds the program. A long one is spread over several, since XML parsers limit a text's length.
const RECIPE_TAG: &str = "plastron:program";
const RECIPE_NAMESPACE: &str = "urn:plastron";
const RECIPE_PART_BYTES: usize = 1 << 20;

/// More than the largest drawing takes: another program may have moved the recipe to the end.
const MAX_SEARCHED_BYTES: u64 = 1 << 30;

/// librsvg refuses a file of a million elements.
const MAX_COLOR_GROUPS: usize = 900_000;

/// The most that is held before it is written.
const BUFFER_BYTES: usize = 1 << 16;

/// Which strokes share a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grouping {
    /// Those of one colour that follow one another. The picture is exact.
    Runs,
    /// Those of one colour in each batch of so many strokes, with so many levels kept in each channel.
    Batches { strokes: usize, levels: u16 },
}

pub fn write(
    picture: &Picture<'_>,
    recipe: Option<&Recipe>,
    out: &mut dyn Write,
    progress: Progress<'_>,
) -> io::Result<()> {
    let is_on_paper = picture.layout.paper.is_some();
    let (unit, suffix) = if is_on_paper { (0.1, "mm") } else { (1.0, "") };
    let [width, height] = picture.size().map(|side| length(f64::from(side) * unit));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
    if is_on_paper {
        write!(out, r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" "#)?;
    }
    writeln!(out, r#"width="{width}{suffix}" height="{height}{suffix}" viewBox="0 0 {width} {height}">"#)?;
    if let Some(recipe) = recipe {
        write_recipe(recipe, out)?;
    }
    if let Some(color) = picture.background {
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="{color}"/>"#)?;
    }
    let pen_width = length(picture.layout.pen_width * unit);
    let pen = format!(r#"fill="none" stroke-width="{pen_width}" stroke-linecap="round" stroke-linejoin="round""#);
    let grid = Grid::new(picture.layout, unit);
    let mut writer = Writer { out, grid, groups: IndexMap::default(), layer_pen: is_on_paper.then_some(&pen) };
    if !is_on_paper {
        writeln!(writer.out, "<g {pen}>")?;
    }
    let room = if is_on_paper { MAX_COLOR_GROUPS / 2 } else { MAX_COLOR_GROUPS };
    let grouping = Grouping::choose(picture.drawing, is_on_paper, room, progress)?;
    writer.write_strokes(picture.drawing, grouping, progress)?;
    writeln!(out, "{}</svg>", if is_on_paper { "" } else { "</g>\n" })
}

impl Grouping {
    /// The most faithful one that makes `room` groups at most.
    pub(super) fn choose(drawing: &Drawing, in_layers: bool, room: usize, progress: Progress<'_>) -> io::Result<Self> {
        let batches = |strokes, levels| Self::Batches { strokes, levels };
        let near =
            [Self::Runs, batches(1 << 8, 256), batches(1 << 14, 256), batches(1 << 17, 32), batches(1 << 20, 32)];
        let layers = [batches(usize::MAX, 256)];
        for &grouping in if in_layers { &layers[..] } else { &near } {
            report(progress, 0, 1)?;
            if drawing.len() <= room || grouping.fits(drawing, room) {
                return Ok(grouping);
            }
        }
        Ok(batches(usize::MAX, 32))
    }

    fn fits(self, drawing: &Drawing, room: usize) -> bool {
        let (mut open, mut last, mut groups) = (FxHashSet::default(), None, 0);
        drawing.strokes().enumerate().all(|(index, stroke)| {
            let color = self.color(stroke.color);
            if self.closes_groups(index, last.replace(color) != Some(color)) {
                open.clear();
            }
            groups += usize::from(open.insert(color));
            groups <= room
        })
    }

    fn closes_groups(self, stroke: usize, changes_color: bool) -> bool {
        match self {
            Self::Runs => changes_color,
            Self::Batches { strokes, .. } => stroke.is_multiple_of(strokes),
        }
    }

    fn color(self, color: Rgb) -> Rgb {
        let Self::Batches { levels: levels @ ..256, .. } = self else { return color };
        let steps = levels - 1;
        Rgb(color.0.map(|channel| ((u16::from(channel) * steps + 127) / 255 * 255 / steps) as u8))
    }
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    grid: Grid,
    /// Not yet written, in the order in which their colours came.
    groups: IndexMap<Rgb, Group, FxBuildHasher>,
    /// The attributes of each layer, if each group is one.
    layer_pen: Option<&'a str>,
}

/// The elements of one colour. The last is still open unless `path` is empty.
#[derive(Default)]
struct Group {
    text: Vec<u8>,
    path: Path,
}

impl Writer<'_> {
    fn write_strokes(&mut self, drawing: &Drawing, grouping: Grouping, progress: Progress<'_>) -> io::Result<()> {
        let mut last = None;
        for (index, stroke) in drawing.strokes().enumerate() {
            if index.is_multiple_of(1 << 14) {
                report(progress, index, drawing.len())?;
            }
            let color = grouping.color(stroke.color);
            if grouping.closes_groups(index, last.replace(color) != Some(color)) {
                self.close_groups()?;
            }
            let Some(ends) = self.grid.place(&stroke) else { continue };
            let group = self.groups.entry(color).or_default();
            group.add(ends, color, &self.grid);
            if grouping == Grouping::Runs && group.text.len() > BUFFER_BYTES {
                self.out.write_all(&group.text)?;
                group.text.clear();
            }
        }
        self.close_groups()
    }

    fn close_groups(&mut self) -> io::Result<()> {
        for (number, (color, mut group)) in (1..).zip(self.groups.drain(..)) {
            group.close_path();
            if let Some(pen) = self.layer_pen {
                // Plotter software picks a layer by the number that starts its name.
                let layer =
                    format!(r#"id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color}""#);
                writeln!(self.out, r#"<g {layer} stroke="{color}" {pen}>"#)?;
                group.text.extend(b"</g>\n");
            }
            self.out.write_all(&group.text)?;
        }
        Ok(())
    }
}

impl Group {
    fn add(&mut self, ends: [Spot; 2], color: Rgb, grid: &Grid) {
        if self.path.is_empty() {
            let _ = write!(self.text, r#"<path stroke="{color}" d=""#);
        }
        let Some((jump, to)) = self.path.extend(ends) else { return };
        if let Some(from) = jump {
            self.text.push(b'M');
            grid.write(&mut self.text, from);
        }
        self.text.push(b'L');
        grid.write(&mut self.text, to);
        if self.path.is_full() {
            self.close_path();
        }
    }

    fn close_path(&mut self) {
        if !std::mem::take(&mut self.path).is_empty() {
            self.text.extend(b"\"/>\n");
        }
    }
}

fn write_recipe(recipe: &Recipe, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<metadata>")?;
    for part in recipe.pack().as_bytes().chunks(RECIPE_PART_BYTES) {
        writeln!(out, r#"<{RECIPE_TAG} xmlns:plastron="{RECIPE_NAMESPACE}">"#)?;
        part.chunks(100).try_for_each(|line| out.write_all(line).and_then(|()| writeln!(out)))?;
        writeln!(out, "</{RECIPE_TAG}>")?;
    }
    writeln!(out, "</metadata>")
}

/// The packed recipe, if the file has one, in whatever way another program has written the XML again.
pub fn find_recipe(mut file: impl BufRead) -> io::Result<Option<String>> {
    let utf16 = match file.fill_buf()? {
        [0xff, 0xfe, ..] | [b'<', 0, ..] => encoding_rs::UTF_16LE,
        [0xfe, 0xff, ..] | [0, b'<', ..] => encoding_rs::UTF_16BE,
        _ => return read_recipe(file.take(MAX_SEARCHED_BYTES)),
    };
    let mut head = Vec::new();
    file.take(2 * MAX_PACKED_BYTES as u64).read_to_end(&mut head)?;
    read_recipe(utf16.decode(&head).0.as_bytes())
}

fn read_recipe(file: impl BufRead) -> io::Result<Option<String>> {
    let (mut reader, mut buffer) = (NsReader::from_reader(file), Vec::new());
    // The program matters more than the XML around it.
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends, config.allow_dangling_amp) = (false, true, true);
    let (mut packed, mut is_inside) = (None::<Vec<u8>>, false);
    while packed.as_ref().is_none_or(|packed| packed.len() <= MAX_PACKED_BYTES) {
        buffer.clear();
        match (reader.read_resolved_event_into(&mut buffer), &mut packed) {
            (Ok((namespace, Event::Start(tag))), _) => {
                let is_ours = namespace == ResolveResult::Bound(Namespace(RECIPE_NAMESPACE.as_bytes()));
                is_inside = (is_ours && tag.local_name().as_ref() == b"program")
                    || tag.name().as_ref() == RECIPE_TAG.as_bytes();
                if is_inside {
                    packed.get_or_insert_default();
                }
            }
            (Ok((_, Event::Text(text))), Some(packed)) if is_inside => packed.extend(&*text),
            (Ok((_, Event::CData(text))), Some(packed)) if is_inside => packed.extend(&*text),
            (Ok((_, Event::GeneralRef(reference))), Some(packed)) if is_inside => {
                packed.extend(reference.resolve_char_ref().ok().flatten().map(|character| character as u8));
            }
            (Ok((_, Event::End(_))), Some(_)) if is_inside => is_inside = false,
            (Err(quick_xml::Error::Io(error)), _) => return Err(io::Error::new(error.kind(), error)),
            // The parts lie side by side, and the paths after them can take hundreds of megabytes.
            (Ok((_, Event::End(_))), Some(_)) | (Ok((_, Event::Eof)) | Err(_), _) => break,
            _ => {}
        }
    }
    Ok(packed.map(|packed| String::from_utf8_lossy(&packed).into_owned()))
}
