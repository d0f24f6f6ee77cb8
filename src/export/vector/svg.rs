//! SVG: an element for each run of marks of one style or, for a plotter, a layer for each colour.

use std::io::{self, Write};

use kurbo::PathEl;
use quick_xml::escape::escape;

use super::caption::{self, Caption};
use super::path::{NumberGrid, PathSyntax, Paths, decimal};
use super::walk::{Element, Grouping, walk};
use crate::drawing::{Drawing, Paint, Shape};
use crate::export::plot::Plot;
use crate::export::recipe::in_svg::write_recipe;
use crate::export::{Exported, OnProgress, Picture, Recipe, Warnings, report};

/// librsvg refuses a file of a million elements, and libxml2 an attribute of ten million bytes.
const MAX_ELEMENTS: usize = 900_000;
const MAX_ATTRIBUTE_BYTES: usize = 10_000_000;

/// A plotter lifts its pen where a path is cut, so only a path of very many strokes is.
const MAX_TRAIL_STROKES: usize = 1 << 13;

pub fn write(
    picture: &Picture<'_>,
    recipe: Option<&Recipe>,
    out: &mut dyn Write,
    progress: OnProgress<'_>,
) -> Exported<Warnings> {
    let [width, height] = picture.size();
    write_head(out, &format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#), recipe)?;
    if let Some(color) = picture.background {
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="{color}"/>"#)?;
    }
    writeln!(out, "<g {}>", pen(picture.layout.pen_width))?;
    let grouping = Grouping::choose(picture.drawing, MAX_ELEMENTS, progress)?;
    let (mut elements, mut longest) = (0, 0);
    walk(picture, &NumberGrid::new(PathSyntax::Svg, picture.size(), 1.0), grouping, progress, |element| {
        for path in element.paths.iter() {
            (elements, longest) = (elements + 1 + usize::from(element.caption.is_some()), longest.max(path.len()));
        }
        Ok(write_element(out, &element, picture.layout.pen_width)?)
    })?;
    writeln!(out, "</g>\n</svg>")?;
    let is_heavy = elements >= 1_000_000 || longest >= MAX_ATTRIBUTE_BYTES;
    Ok(Vec::from_iter(
        is_heavy.then(|| tr!("this SVG is so large that some programs refuse it: a PDF or a PNG is safer")),
    ))
}

fn write_head(out: &mut dyn Write, attributes: &str, recipe: Option<&Recipe>) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {attributes}>"#)?;
    recipe.map_or(Ok(()), |recipe| write_recipe(recipe, out))
}

fn pen(width: f64) -> String {
    format!(r#"fill="none" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round""#, decimal(width))
}

fn write_element(out: &mut dyn Write, element: &Element, pen_width: f64) -> io::Result<()> {
    let Element { color, opacity, paint, paths, caption } = element;
    let (property, width) = match *paint {
        Paint::Stroke(width) => ("stroke", (width != pen_width).then(|| decimal(width))),
        Paint::Fill => ("fill", None),
    };
    let opacity = (*opacity < 1.0).then(|| decimal(f64::from(*opacity)));
    let is_group = opacity.is_some() && paths.iter().nth(1).is_some();
    if let Some(opacity) = opacity.as_ref().filter(|_| is_group) {
        writeln!(out, r#"<g opacity="{opacity}">"#)?;
    }
    for path in paths.iter() {
        write!(out, r#"<path {property}="{color}" "#)?;
        if let Some(width) = &width {
            write!(out, r#"stroke-width="{width}" "#)?;
        }
        if let Some(opacity) = opacity.as_ref().filter(|_| !is_group) {
            write!(out, r#"{property}-opacity="{opacity}" "#)?;
        }
        write_data(out, path)?;
    }
    if is_group {
        writeln!(out, "</g>")?;
    }
    caption.as_ref().map_or(Ok(()), |caption| write_caption(out, caption))
}

fn write_data(out: &mut dyn Write, path: &[u8]) -> io::Result<()> {
    [b"d=\"", path, b"\"/>\n"].into_iter().try_for_each(|part| out.write_all(part))
}

fn write_caption(out: &mut dyn Write, Caption { text, start, size, width, angle }: &Caption) -> io::Result<()> {
    let [x, y, size, width, angle] = [start.x, start.y, *size, *width, *angle].map(decimal);
    let font = format!(r#"font-family="Inter, sans-serif" font-size="{size}" fill="black" fill-opacity="0""#);
    let place = format!(r#"transform="translate({x} {y}) rotate({angle})" textLength="{width}""#);
    writeln!(
        out,
        r#"<text {place} lengthAdjust="spacingAndGlyphs" {font} xml:space="preserve">{}</text>"#,
        escape(text)
    )
}

/// In millimetres, and with nothing in it but the lines to plot. `drawing` gives the words of its title.
pub fn write_plot(
    plot: &Plot,
    drawing: &Drawing,
    recipe: Option<&Recipe>,
    out: &mut dyn Write,
    progress: OnProgress<'_>,
) -> Exported<()> {
    const UNIT: f64 = 0.1;
    let (size, projection) = (plot.layout.viewport.size, plot.layout.projection());
    let [width, height] = size.map(|side| decimal(f64::from(side) * UNIT));
    let inkscape = r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    write_head(
        out,
        &format!(r#"{inkscape} width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}""#),
        recipe,
    )?;
    let texts = drawing.marks().filter_map(|mark| if let Shape::Text(label) = mark.shape { Some(label) } else { None });
    let texts: Vec<_> = texts.take(200).map(caption::words).collect();
    if !texts.is_empty() {
        writeln!(out, "<title>{}</title>", escape(texts.join(", ")))?;
    }
    let (grid, pen) = (NumberGrid::new(PathSyntax::Svg, size, UNIT), pen(plot.layout.pen_width * UNIT));
    for (number, layer) in (1..).zip(&plot.layers) {
        report(progress, 1, 1)?;
        let (color, mut paths) = (layer.color, Paths::default());
        for (strokes, is_closed) in layer.trails() {
            if paths.is_full() {
                paths.cut();
            }
            let is_whole = strokes.len() <= MAX_TRAIL_STROKES;
            // `Z` draws the last side.
            let sides = strokes.len() - usize::from(is_closed && is_whole && matches!(strokes, [.., Shape::Line(_)]));
            for (index, &stroke) in strokes[..sides].iter().enumerate() {
                if !is_whole && index.is_multiple_of(MAX_TRAIL_STROKES) {
                    paths.cut();
                }
                projection.outline(&layer.mark(stroke), &mut |part| {
                    if !matches!(part, PathEl::MoveTo(_)) || index.is_multiple_of(MAX_TRAIL_STROKES) {
                        paths.push(part, &grid);
                    }
                });
            }
            if is_closed && is_whole {
                paths.push(PathEl::ClosePath, &grid);
            }
        }
        // Plotter software picks a layer by the number that starts its name.
        let name = format!(r#"id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {color}""#);
        writeln!(out, r#"<g {name} stroke="{color}" {pen}>"#)?;
        for path in paths.iter() {
            write!(out, r#"<path stroke="{color}" "#)?;
            write_data(out, path)?;
        }
        writeln!(out, "</g>")?;
    }
    Ok(writeln!(out, "</svg>")?)
}
