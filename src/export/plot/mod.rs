//! A drawing as the lines that a pen plotter or a cutter must follow: each once, and none that the picture hides.
//!
//! Lengths are in tenths of a millimetre on the sheet, and a stroke is a [`Shape`] that is a line or an arc.

mod box_tree;
mod cover;
mod figure;
mod hatch;
mod merge;
mod route;
mod trails;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::cover::Covers;
use self::figure::{Figure, Sheet};
use self::merge::{Piece, Rank};
use super::layout::Layout;
use super::palette::{Histogram, nearest};
use super::{ExportError, Exported, Picture, Progress, Settings, Warnings, report, stage};
use crate::drawing::{Drawing, Mark, Point, Rgb, Shape, Style, Viewport};
use crate::i18n::grouped;
use crate::limits::MAX_STROKES;

/// Places that are nearer than this are the same place: 5 µm.
const TOLERANCE: f64 = 0.05;

/// More layers than anyone changes pens for.
const MANY_LAYERS: usize = 12;

/// Each takes two elements, and librsvg refuses a file of a million.
const MAX_LAYERS: usize = 400_000;

/// What the plotter has to work with.
#[derive(Clone, Copy, Debug)]
pub struct Pens {
    /// Between the lines that fill an area.
    hatch: Option<f64>,
    count: Option<usize>,
}

pub struct Plot {
    /// In the order in which their colours first come.
    pub layers: Vec<Layer>,
    /// It leaves the sheet's coordinates as they are.
    pub layout: Layout,
}

/// What one pen draws, in order.
pub struct Layer {
    pub color: Rgb,
    strokes: Vec<Shape<'static>>,
    /// Where each trail ends among the strokes. A trail is drawn without lifting the pen.
    ends: Vec<usize>,
}

impl Pens {
    pub fn of(settings: &Settings) -> Self {
        let hatch = settings.hatch.map(|millimetres| millimetres.max(*Settings::HATCHES.start()) * 10.0);
        Self { hatch, count: settings.pens.map(|count| count.max(1) as usize) }
    }
}

impl Plot {
    pub fn new(picture: &Picture<'_>, pens: Pens, progress: Progress<'_>) -> Exported<Self> {
        let mut pieces = visible_pieces(picture, pens, &stage(progress, 0.0, 0.6))?;
        reduce_colors(&mut pieces, pens.count);
        let mut by_color = IndexMap::<Rgb, Vec<Shape<'static>>, FxBuildHasher>::default();
        for piece in &pieces {
            if let Some(color) = piece.pen {
                by_color.entry(color).or_default();
            }
        }
        merge::merge(pieces, &stage(progress, 0.6, 0.8), &mut |color, stroke| {
            by_color.entry(color).or_default().push(stroke);
        })?;
        by_color.retain(|_, strokes| !strokes.is_empty());
        if by_color.is_empty() {
            return Err(ExportError::Refused(tr!("there is nothing to plot, since white stands for the bare paper")));
        }
        let (mut layers, count) = (Vec::new(), by_color.len());
        for (color, strokes) in by_color {
            let progress = stage(
                progress,
                0.8 + 0.2 * layers.len() as f32 / count as f32,
                0.8 + 0.2 * (layers.len() + 1) as f32 / count as f32,
            );
            report(&progress, 0, 1)?;
            layers.push(route::shorten(&trails::chain(color, &strokes), &progress)?);
        }
        let size = picture.size();
        let center = Point::new(f64::from(size[0]) / 2.0, f64::from(size[1]) / 2.0);
        // No plotter has a pen of 10 cm, and the widest strokes would come as areas.
        let pen_width = picture.layout.pen_width.clamp(0.01, 1000.0);
        let layout =
            Layout { viewport: Viewport { center, scale: 1.0, size }, pen_width, crop: None, ..picture.layout };
        Ok(Self { layers, layout })
    }

    /// What the sheet will show.
    pub fn drawing(&self) -> Drawing {
        self.layers.iter().flat_map(|layer| layer.strokes.iter().map(|&stroke| layer.mark(stroke))).collect()
    }

    pub fn warnings(&self, pens: Pens) -> Warnings {
        let count = self.layers.len();
        let warning = || {
            tr!(
                "the plot has {count} layers, one for each colour: set the number of pens (`--pens`) to have fewer",
                count = grouped(count as u64)
            )
        };
        Vec::from_iter((count > MANY_LAYERS && pens.count.is_none()).then(warning))
    }
}

impl Layer {
    fn new(color: Rgb) -> Self {
        Self { color, strokes: Vec::new(), ends: Vec::new() }
    }

    /// Each trail's strokes, and whether it ends where it starts.
    pub fn trails(&self) -> impl Iterator<Item = (&[Shape<'static>], bool)> {
        (0..self.ends.len()).map(|index| (self.trail(index), trails::is_closed(self.trail(index))))
    }

    pub fn mark(&self, stroke: Shape<'static>) -> Mark<'static> {
        Mark { shape: stroke, style: Style { color: self.color, ..Style::default() }, origin: 0, joined: false }
    }

    fn trail(&self, index: usize) -> &[Shape<'static>] {
        &self.strokes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }
}

/// The strokes, outlines and hatching of every mark, less what later marks hide.
fn visible_pieces(picture: &Picture<'_>, pens: Pens, progress: Progress<'_>) -> Exported<Vec<Piece>> {
    let (drawing, sheet) = (picture.drawing, Sheet::new(&picture.layout));
    let pace =
        |index: usize, mark: &Mark<'_>, done: usize| match index.is_multiple_of(1 << 10) || !mark.shape.is_stroke() {
            true => report(progress, done, 3 * drawing.len()),
            false => Ok(()),
        };
    let mut figures = Vec::new();
    for (index, mark) in drawing.marks().enumerate() {
        pace(index, &mark, index)?;
        if let Some(figure) = sheet.figure(&mark, is_bare(mark.style.color))? {
            figures.push((index as u32, mark.style.is_opaque(), figure));
        }
    }
    let covers =
        Covers::new(figures.iter().filter(|(_, is_opaque, _)| *is_opaque).map(|(index, _, figure)| (*index, figure)));
    let mut figures = figures.iter().peekable();
    let mut pieces = Vec::new();
    for (index, mark) in drawing.marks().enumerate() {
        let done = drawing.len() + 2 * index;
        pace(index, &mark, done)?;
        let (order, pen) = (index as u32, Some(mark.style.color).filter(|&color| !is_bare(color)));
        let rank = Rank { is_drawn: mark.shape.is_stroke(), order };
        let mut added = 0u32;
        let mut add = |stroke: Shape<'static>| {
            covers.visible_parts(stroke, order, &mut |stroke| pieces.push(Piece { stroke, pen, rank }));
            added += 1;
            if pieces.len() > MAX_STROKES {
                let limit = grouped(MAX_STROKES as u64);
                return Err(ExportError::Refused(tr!(
                    "the plot would pass the limit of {limit} strokes",
                    limit = limit
                )));
            }
            if added.is_multiple_of(1 << 10) { report(progress, done, 3 * drawing.len()) } else { Ok(()) }
        };
        let figure: Option<&Figure> = figures.next_if(|(own, ..)| *own == order).map(|(.., figure)| figure);
        match (figure, pen) {
            (None, _) if pen.is_some() || mark.style.is_opaque() => sheet.center_line(&mark, &mut add)?,
            (Some(figure), Some(_)) => {
                figure.outline(&sheet.circles(&mark), &mut add)?;
                if let Some(gap) = pens.hatch {
                    hatch::fill(figure, gap, mark.style.is_opaque(), &mut add)?;
                }
            }
            _ => {}
        }
    }
    Ok(pieces)
}

/// White, or too near it to be told from the paper.
fn is_bare(color: Rgb) -> bool {
    color.0.iter().all(|&channel| channel >= 250)
}

/// Gives each piece the nearest of `count` colours, which are chosen by how much is drawn in them.
fn reduce_colors(pieces: &mut [Piece], count: Option<usize>) {
    let mut lengths = FxHashMap::<Rgb, f64>::default();
    for piece in pieces.iter() {
        if let Some(color) = piece.pen {
            *lengths.entry(color).or_default() += piece.stroke.length() + 1.0;
        }
    }
    if lengths.len() <= count.unwrap_or(MAX_LAYERS) {
        return;
    }
    let mut histogram = Histogram::default();
    for (&color, &length) in &lengths {
        histogram.add(color, length);
    }
    let palette = histogram.palette(count.unwrap_or(*Settings::PENS.end() as usize));
    let pen_for = |&color: &Rgb| (color, palette[nearest(&palette, color.0.map(i32::from))]);
    let pens: FxHashMap<_, _> = lengths.keys().map(pen_for).collect();
    for piece in pieces {
        piece.pen = piece.pen.map(|color| pens[&color]);
    }
}

/// Takes strokes, and may ask to stop.
type Take<'a> = &'a mut dyn FnMut(Shape<'static>) -> Exported<()>;
