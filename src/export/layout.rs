//! Where a drawing lies on a picture, and how wide its pen is. Every format starts from this.

use super::{Format, Paper, PictureFrame, Settings, Size};
use crate::drawing::{Bounds, Drawing, PenWidth, Point, Projection, Viewport};
use crate::i18n::grouped;
use crate::limits::MAX_PICTURE_SIDE;
use crate::render::Scene;

/// Around a fitted drawing, as a share of the picture's side.
const MARGIN: f64 = 0.04;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// On paper, a pixel of a vector format is a tenth of a millimetre.
    pub viewport: Viewport,
    /// That of the automatic pen, in pixels.
    pub pen_width: f64,
    /// The sheet as it is turned, in tenths of a millimetre.
    pub paper: Option<[u32; 2]>,
    /// On paper, marks are cut at the edge of a frame that does not hold them all, since a plotter hides nothing.
    pub crop: Option<Bounds>,
    /// The view that gives this same layout.
    pub shown: Bounds,
    pub error: Option<LayoutError>,
}

/// Why a picture cannot be made as it was asked for.
#[derive(Clone, Copy, Debug)]
pub enum LayoutError {
    /// The margins meet.
    NoRoom,
    /// The frame at its true size, and the room for it, in millimetres.
    TooLarge {
        needed: [f64; 2],
        room: [f64; 2],
        scale: f64,
    },
    TooManyPixels([u32; 2]),
}

impl Layout {
    /// `whole` is what a fitted picture must hold. `drawing` sets the automatic pen.
    pub fn new(drawing: &Drawing, whole: Bounds, format: Format, settings: &Settings) -> Self {
        let pen = match (settings.pen_width, settings.frame) {
            (PenWidth::Automatic, PictureFrame::Classic) => PenWidth::CLASSIC,
            (pen, _) => pen,
        };
        let bounds = match (settings.frame, pen) {
            (PictureFrame::Fit, PenWidth::Units(width)) if !whole.is_empty() => whole.grown(width / 2.0),
            (PictureFrame::Fit, _) => whole,
            (PictureFrame::Classic, _) => Bounds::CLASSIC,
            (PictureFrame::View(bounds), _) => bounds,
        };
        let mut layout = match settings.paper_for(format) {
            Some(paper) => Self::on_paper(bounds, paper, format, settings),
            None => Self::in_pixels(bounds, settings),
        };
        layout.pen_width = pen.in_pixels(drawing, &layout.viewport);
        match settings.dpi.filter(|_| format == Format::Png && layout.paper.is_some()) {
            Some(dpi) => layout.at_density(dpi),
            None => layout,
        }
    }

    fn in_pixels(bounds: Bounds, settings: &Settings) -> Self {
        let is_whole = settings.frame == PictureFrame::Fit;
        let margin_for = |side: u32| if is_whole { (f64::from(side) * MARGIN).max(1.0) } else { 0.0 };
        let allowed = |side: u32| side.clamp(1, MAX_PICTURE_SIDE);
        let (size, margin) = match settings.size {
            Size::Exact(size) => (size.map(allowed), margin_for(allowed(size[0].min(size[1])))),
            Size::LongerSide(side) => {
                let (long, margin, [width, height]) = (allowed(side), margin_for(allowed(side)), half_size(bounds));
                let shape = width.min(height) / width.max(height);
                let shape = if shape.is_nan() { 1.0 } else { shape };
                let short = ((f64::from(long) - 2.0 * margin) * shape + 2.0 * margin - 1e-6).ceil() as u32;
                (turned([short.clamp(1, long), long], bounds), margin)
            }
        };
        let viewport = Viewport::fitting(bounds, size, margin);
        Self { viewport, pen_width: 0.0, paper: None, crop: None, shown: viewport.bounds(0.0), error: None }
    }

    fn on_paper(bounds: Bounds, paper: Paper, format: Format, settings: &Settings) -> Self {
        /// Half the boldest automatic pen, as a share of the longer side.
        const PEN: f64 = 1.0 / 700.0;
        let size = if let Paper::Named(_, size) = paper { turned(size, bounds) } else { paper.size() };
        let is_whole = settings.frame == PictureFrame::Fit;
        let spares_pen = is_whole && settings.scale.is_none() && !settings.is_for_a_plotter(format);
        let least = if spares_pen { f64::from(size[0].max(size[1])) * PEN } else { 0.0 };
        let margin = (settings.margin * 10.0).max(least);
        let room = size.map(|side| (f64::from(side) - 2.0 * margin).round() as u32);
        let mut viewport = Viewport { size, ..Viewport::fitting(bounds, room.map(|side| side.max(1)), 0.0) };
        let mut error = room.contains(&0).then_some(LayoutError::NoRoom);
        if let Some(scale) = settings.scale {
            let (needed, room) =
                (half_size(bounds).map(|half| half * scale * 2.0), room.map(|side| f64::from(side) / 10.0));
            if needed[0] > room[0] + 1e-6 || needed[1] > room[1] + 1e-6 {
                error.get_or_insert(LayoutError::TooLarge { needed, room, scale });
            }
            viewport.scale = (scale * 10.0).clamp(Viewport::MIN_SCALE, Viewport::MAX_SCALE);
        }
        let shown = if is_whole { viewport.bounds(-margin) } else { bounds };
        Self { viewport, pen_width: 0.0, paper: Some(size), crop: (!is_whole).then_some(bounds), shown, error }
    }

    fn at_density(self, dpi: u32) -> Self {
        let layout = self.scaled(f64::from(dpi) / 254.0);
        let size = layout.viewport.size;
        let too_many = (size[0].max(size[1]) > MAX_PICTURE_SIDE).then_some(LayoutError::TooManyPixels(size));
        Self { error: self.error.or(too_many), ..layout }
    }

    pub fn shrunk_into(self, room: [u32; 2]) -> Self {
        let [width, height] = self.viewport.size.map(f64::from);
        self.scaled((f64::from(room[0].max(1)) / width).min(f64::from(room[1].max(1)) / height).min(1.0))
    }

    fn scaled(self, factor: f64) -> Self {
        let size = self.viewport.size.map(|side| ((f64::from(side) * factor).round() as u32).max(1));
        let viewport = Viewport { size, scale: self.viewport.scale * factor, ..self.viewport };
        Self { viewport, pen_width: self.pen_width * factor, ..self }
    }

    pub fn projection(&self) -> Projection {
        Projection::new(self.viewport, self.pen_width).cropped(self.crop)
    }

    /// All of a drawing, in a rectangle of the picture's pixels.
    pub fn scene<'a>(&self, drawing: &'a Drawing, corner: [u32; 2], size: [u32; 2]) -> Scene<'a> {
        let middle = |axis: usize| f64::from(corner[axis]) + f64::from(size[axis]) / 2.0;
        let center = self.viewport.unproject(Point::new(middle(0), middle(1)));
        Scene { crop: self.crop, ..Scene::whole(drawing, Viewport { center, size, ..self.viewport }, self.pen_width) }
    }
}

fn half_size(bounds: Bounds) -> [f64; 2] {
    if bounds.is_empty() { [0.0; 2] } else { bounds.half_size() }
}

fn turned([short, long]: [u32; 2], bounds: Bounds) -> [u32; 2] {
    let [width, height] = half_size(bounds);
    if width > height * 1.000_001 { [long, short] } else { [short, long] }
}

impl LayoutError {
    pub fn message(self) -> String {
        let sides = |sides: [f64; 2]| {
            let side = |side: f64| {
                if side < 1e9 { format!("{}", (side * 10.0).round() / 10.0) } else { format!("{side:.1e}") }
            };
            sides.map(side).join(" × ")
        };
        match self {
            Self::NoRoom => tr!("the margins leave no room on the paper"),
            Self::TooLarge { needed, room, scale } => {
                let largest = scale * (room[0] / needed[0]).min(room[1] / needed[1]);
                // Three digits, rounded down so that it does fit.
                let decimals = (2.0 - largest.log10().floor()).clamp(0.0, 12.0);
                let largest = (largest * 10f64.powf(decimals) + 1e-9).floor() / 10f64.powf(decimals);
                tr!(
                    "the drawing does not fit: it takes {needed} mm, and there are {room} mm inside the margins; \
                     the largest scale that fits is {largest}",
                    needed = sides(needed),
                    room = sides(room),
                    largest = largest
                )
            }
            Self::TooManyPixels(size) => tr!(
                "at this density the picture takes {size} pixels, past the limit of {limit} a side",
                size = sides(size.map(f64::from)),
                limit = grouped(MAX_PICTURE_SIDE.into())
            ),
        }
    }
}
