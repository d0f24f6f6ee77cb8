//! A drawing as the lines that a pen plotter or a cutter must follow: each once, and none that the picture hides.
//!
//! Lengths are in tenths of a millimetre on the sheet, and a stroke is a [`Shape`] that is a line or an arc.

mod box_tree;
mod cover;
mod figure;
mod hatch;
mod merge;
mod pieces;
mod ray;
mod route;
mod trails;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::merge::{PlotPiece, Stretch};
use self::pieces::visible_pieces;
use super::layout::Layout;
use super::palette::{Histogram, nearest};
use super::{ExportError, Exported, OnProgress, Picture, Settings, Warnings, portion, report};
use crate::drawing::{Drawing, Mark, Point, Rgb, Shape, Style, Viewport};
use crate::i18n::grouped;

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
    pub layers: Vec<PenLayer>,
    /// A layout that leaves the sheet's coordinates as they are.
    pub layout: Layout,
}

/// What one pen draws, in order.
pub struct PenLayer {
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
    pub fn new(picture: &Picture<'_>, pens: Pens, progress: OnProgress<'_>) -> Exported<Self> {
        let mut pieces = visible_pieces(picture, pens, &portion(progress, 0.0, 0.6))?;
        reduce_colors(&mut pieces, pens.count);
        let mut by_color = IndexMap::<Rgb, Vec<Stretch>, FxBuildHasher>::default();
        for piece in &pieces {
            if let Some(color) = piece.pen {
                by_color.entry(color).or_default();
            }
        }
        merge::merge(pieces, &portion(progress, 0.6, 0.8), &mut |color, run| {
            by_color.entry(color).or_default().push(run);
        })?;
        let (mut layers, count) = (Vec::new(), by_color.len() as f32);
        for (index, (color, runs)) in by_color.into_iter().enumerate() {
            let [start, end] = [index, index + 1].map(|done| 0.8 + 0.2 * done as f32 / count);
            let progress = portion(progress, start, end);
            report(&progress, 0, 1)?;
            layers.push(route::shorten(&trails::chain(color, &runs), &progress)?);
        }
        layers.retain(|layer| !layer.strokes.is_empty());
        if layers.is_empty() {
            return Err(ExportError::Refused(tr!("there is nothing to plot, since white stands for the bare paper")));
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

impl PenLayer {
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

/// Gives each piece the nearest of `count` colours, which are chosen by how much is drawn in them.
fn reduce_colors(pieces: &mut [PlotPiece], count: Option<usize>) {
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
type StrokeConsumer<'a> = &'a mut dyn FnMut(Shape<'static>) -> Exported<()>;
