//! Where a drawing lies on a picture, and how wide its pen is. Every format starts from this.

use super::{Frame, Paper, Settings, Size};
use crate::drawing::{Bounds, Drawing, PenWidth, Point, Viewport};
use crate::limits::MAX_PICTURE_SIDE;

/// Around a fitted drawing, as a share of the picture's side.
const MARGIN: f64 = 0.04;

/// What printers and plotters cannot reach, with some to spare: 15 mm.
const PAPER_MARGIN: f64 = 150.0;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// On paper, a pixel is a tenth of a millimetre.
    pub viewport: Viewport,
    /// In pixels.
    pub pen_width: f64,
    pub paper: Option<Paper>,
    /// On paper, strokes are cut at the edge of a frame that does not hold them all, since a plotter hides nothing.
    pub crop: Option<Bounds>,
}

impl Layout {
    pub fn new(drawing: &Drawing, settings: &Settings, paper: Option<Paper>) -> Self {
        let pen = match (settings.pen_width, settings.frame) {
            (PenWidth::Automatic, Frame::Classic) => PenWidth::CLASSIC,
            (pen, _) => pen,
        };
        let bounds = match (settings.frame, pen) {
            (Frame::Fit, PenWidth::Units(width)) if !drawing.is_empty() => drawing.bounds().grown(width / 2.0),
            (Frame::Fit, _) => drawing.bounds(),
            (Frame::Classic, _) => Bounds::CLASSIC,
            (Frame::View(bounds), _) => bounds,
        };
        let is_whole = settings.frame == Frame::Fit;
        let margin_for = |side: u32| if is_whole { (f64::from(side) * MARGIN).max(1.0) } else { 0.0 };
        let allowed = |side: u32| side.clamp(1, MAX_PICTURE_SIDE);
        let [half_width, half_height] = if bounds.is_empty() { [0.0; 2] } else { bounds.half_size() };
        let turned =
            |[short, long]: [u32; 2]| if half_width > half_height * 1.000_001 { [long, short] } else { [short, long] };
        let (size, margin) = match (paper, settings.size) {
            (Some(paper), _) => (turned(paper.size()), PAPER_MARGIN),
            (None, Size::Exact(size)) => (size.map(allowed), margin_for(allowed(size[0].min(size[1])))),
            (None, Size::LongerSide(side)) => {
                let (long, margin) = (allowed(side), margin_for(allowed(side)));
                let shape = half_width.min(half_height) / half_width.max(half_height);
                let shape = if shape.is_nan() { 1.0 } else { shape };
                let short = ((f64::from(long) - 2.0 * margin) * shape + 2.0 * margin - 1e-6).ceil() as u32;
                (turned([short.clamp(1, long), long]), margin)
            }
        };
        let viewport = Viewport::fitting(bounds, size, margin);
        let crop = (paper.is_some() && !is_whole).then_some(bounds);
        Self { viewport, pen_width: pen.in_pixels(drawing, &viewport), paper, crop }
    }

    pub fn shrunk_into(self, room: [u32; 2]) -> Self {
        let [width, height] = self.viewport.size.map(f64::from);
        let factor = (f64::from(room[0].max(1)) / width).min(f64::from(room[1].max(1)) / height).min(1.0);
        let size = [width, height].map(|side| ((side * factor).round() as u32).max(1));
        let viewport = Viewport { size, scale: self.viewport.scale * factor, ..self.viewport };
        Self { viewport, pen_width: self.pen_width * factor, ..self }
    }

    /// The part of turtle space where a stroke can leave ink on the picture.
    pub fn inked_area(&self) -> Bounds {
        self.crop.unwrap_or_else(|| self.viewport.bounds(self.pen_width / 2.0 + 1.0))
    }

    /// The viewport of a rectangle of the picture's pixels.
    pub fn part(&self, corner: [u32; 2], size: [u32; 2]) -> Viewport {
        let middle = |axis: usize| f64::from(corner[axis]) + f64::from(size[axis]) / 2.0;
        Viewport { center: self.viewport.unproject(Point::new(middle(0), middle(1))), size, ..self.viewport }
    }
}
