//! What can be chosen about a picture.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use super::Paper;
use crate::drawing::{Bounds, PenWidth, Rgb};
use crate::i18n::grouped;
use crate::limits::MAX_PICTURE_SIDE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// Ignored on paper.
    pub size: Size,
    pub frame: PictureFrame,
    /// In the classic frame, the automatic pen is the classic one.
    pub pen_width: PenWidth,
    /// Under a drawing that sets none. `None` is transparent.
    pub background: Option<Rgb>,
    /// Whether `background` also replaces the one that the program sets.
    pub replaces_background: bool,
    /// For PDF and SVG, and for a PNG that has a `dpi`.
    pub paper: Option<Paper>,
    /// Left free along each edge of the paper, in millimetres.
    pub margin: f64,
    /// On paper, millimetres to a turtle unit. Without it the frame fills the sheet.
    pub scale: Option<f64>,
    /// Of a PNG, in pixels an inch.
    pub dpi: Option<u32>,
    /// For a plotter, the millimetres between the lines that fill an area. Without it, areas are only outlined.
    pub hatch: Option<f64>,
    /// For a plotter, the most colours to use.
    pub pens: Option<u32>,
    /// Of a GIF, in seconds.
    pub duration: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Pdf,
    Gif,
}

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// The other side follows from the frame's shape.
    LongerSide(u32),
    /// The frame is centred in it.
    Exact([u32; 2]),
}

/// The part of turtle space that a picture shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PictureFrame {
    /// The whole drawing, with a margin.
    Fit,
    Classic,
    View(Bounds),
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            size: Size::LongerSide(2048),
            frame: PictureFrame::Fit,
            pen_width: PenWidth::Automatic,
            background: Some(Rgb::WHITE),
            replaces_background: false,
            paper: None,
            // What printers and plotters cannot reach, with some to spare.
            margin: 15.0,
            scale: None,
            dpi: None,
            hatch: None,
            pens: None,
            duration: 5.0,
        }
    }
}

impl Settings {
    pub const DURATIONS: RangeInclusive<f64> = 0.1..=600.0;
    pub const MARGINS: RangeInclusive<f64> = 0.0..=1000.0;
    pub const DPIS: RangeInclusive<u32> = 10..=9600;
    pub const HATCHES: RangeInclusive<f64> = 0.05..=100.0;
    pub const PENS: RangeInclusive<u32> = 1..=256;
    pub const DEFAULT_DPI: u32 = 300;

    /// The paper, if it applies to `format`.
    pub fn paper_for(&self, format: Format) -> Option<Paper> {
        self.paper.filter(|_| format.is_vector() || (format == Format::Png && self.dpi.is_some()))
    }

    pub fn is_for_a_plotter(&self, format: Format) -> bool {
        format == Format::Svg && self.paper.is_some()
    }

    /// An opaque CSS colour, or `transparent`.
    pub fn parse_background(text: &str) -> Result<Option<Rgb>, String> {
        match csscolorparser::parse(text).map(|color| color.to_rgba8()) {
            Ok([red, green, blue, 255]) => Ok(Some(Rgb([red, green, blue]))),
            Ok([.., 0]) => Ok(None),
            _ => Err(tr!("give an opaque colour such as ivory or #102030, or transparent")),
        }
    }
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Png, Self::Svg, Self::Pdf, Self::Gif];

    /// The format that a file's extension picks, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Gif => "gif",
        }
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
    }

    pub fn carries_program(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }
}

/// `2048` or `800x600`
impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=MAX_PICTURE_SIDE).contains(side));
        let size = match text.split_once(['x', 'X', '×']) {
            Some((width, height)) => side(width).zip(side(height)).map(|sides| Self::Exact(sides.into())),
            None => side(text).map(Self::LongerSide),
        };
        let limit = || grouped(MAX_PICTURE_SIDE.into());
        size.ok_or_else(|| tr!("a side is a whole number of pixels, from 1 to the limit of {limit}", limit = limit()))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LongerSide(side) => write!(formatter, "{side}"),
            Self::Exact([width, height]) => write!(formatter, "{width}x{height}"),
        }
    }
}

impl PictureFrame {
    /// Those that a name is enough for.
    pub const NAMED: [Self; 2] = [Self::Fit, Self::Classic];

    pub fn id(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::Classic => "classic",
            Self::View(_) => "view",
        }
    }
}
