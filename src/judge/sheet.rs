//! A drawing as the judge sees it: the colour of each pixel, and what covers it.

use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, MarkSet, Rgb, Viewport};
use crate::render::{Cores, Pixmap, Scene};

/// The automatic pen, and the least of any other, in pixels. Wherever it passes, some pixel gets its full colour.
pub const PEN_WIDTH: f64 = 3.0;

/// How far a channel may be from that of the same colour, out of 255.
const COLOR_TOLERANCE: u8 = 16;

/// Among more strokes than this, any stroke may be a crossing.
const MAX_REVERSED_STROKES: usize = 200_000;

pub struct Sheet {
    pub viewport: Viewport,
    spots: Vec<SheetPixel>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SheetPixel {
    pub color: [u8; 3],
    pub cover: PaintedBy,
    /// Whether it has strokes of several colours.
    pub is_crossing: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PaintedBy {
    Nothing,
    /// An area, a dot or a text.
    Fill,
    Stroke,
}

impl Sheet {
    pub fn paint(drawing: &Drawing, viewport: Viewport, paper: Rgb, is_cancelled: IsCancelled<'_>) -> Option<Self> {
        let paint = |drawing, only| {
            let mut pixmap = Pixmap::new(viewport.size, None);
            let scene = Scene { only, finest_pen: PEN_WIDTH, ..Scene::whole(drawing, viewport, PEN_WIDTH) };
            scene.paint(&mut pixmap, Cores::All, is_cancelled).then_some(pixmap.pixels)
        };
        let (mut only, mut colors, mut count) = (MarkSet::default(), [None; 2], 0);
        for (number, mark) in drawing.marks().enumerate().filter(|(_, mark)| mark.shape.is_stroke()) {
            only.insert(number);
            colors[usize::from(colors[0].is_some_and(|first| first != mark.style.color))] = Some(mark.style.color);
            count += 1;
        }
        let pixels = paint(drawing, None)?;
        let strokes = if count < drawing.len() { &paint(drawing, Some(&only))? } else { &pixels };
        // Where strokes of two colours cross, the picture changes when they are painted last first.
        let reversed = (colors[1].is_some() && count <= MAX_REVERSED_STROKES).then(|| {
            let strokes: Vec<_> = drawing.marks().filter(|mark| mark.shape.is_stroke()).collect();
            strokes.into_iter().rev().collect::<Drawing>()
        });
        let undersides = match &reversed {
            Some(reversed) => Some(paint(reversed, None)?),
            None => None,
        };
        let is_crossing = |index: usize| match &undersides {
            Some(undersides) => {
                strokes[index].iter().zip(undersides[index]).any(|(top, under)| top.abs_diff(under) > COLOR_TOLERANCE)
            }
            None => colors[1].is_some(),
        };
        let mut spots =
            vec![SheetPixel { color: paper.0, cover: PaintedBy::Nothing, is_crossing: false }; pixels.len()];
        for (index, pixel) in pixels.iter().enumerate() {
            if pixel[3] != 0 {
                let under = |channel: usize| (u16::from(paper.0[channel]) * u16::from(255 - pixel[3]) / 255) as u8;
                let color = std::array::from_fn(|channel| pixel[channel].saturating_add(under(channel)));
                let cover = if strokes[index][3] == 0 { PaintedBy::Fill } else { PaintedBy::Stroke };
                spots[index] =
                    SheetPixel { color, cover, is_crossing: cover == PaintedBy::Stroke && is_crossing(index) };
            }
        }
        Some(Self { viewport, spots })
    }

    #[inline]
    pub fn at(&self, [x, y]: [usize; 2]) -> SheetPixel {
        self.spots[y * self.viewport.size[0] as usize + x]
    }

    /// Whether they are the same pixel for pixel.
    pub fn is_like(&self, other: &Self) -> bool {
        self.spots == other.spots
    }

    #[inline]
    pub fn differs_from(&self, pixel: [usize; 2], color: Rgb) -> bool {
        !is_same_color(self.at(pixel).color, color.0)
    }

    /// Whether a colour is among those within `reach` pixels, or between them as on a soft edge.
    pub fn has_near(&self, [x, y]: [usize; 2], reach: usize, color: [u8; 3]) -> bool {
        /// A wide search looks at no more rows and columns than this on each side.
        const MOST_STEPS: usize = 16;
        let ([width, height], step) = (self.viewport.size.map(|side| side as usize), reach.div_ceil(MOST_STEPS).max(1));
        let (mut low, mut high) = (self.at([x, y]).color, self.at([x, y]).color);
        for row in (y.saturating_sub(reach)..height.min(y + reach + 1)).step_by(step) {
            for spot in
                self.spots[row * width..][x.saturating_sub(reach)..width.min(x + reach + 1)].iter().step_by(step)
            {
                for (channel, &value) in spot.color.iter().enumerate() {
                    (low[channel], high[channel]) = (low[channel].min(value), high[channel].max(value));
                }
            }
            if is_same_color(color, std::array::from_fn(|channel| color[channel].clamp(low[channel], high[channel]))) {
                return true;
            }
        }
        false
    }
}

#[inline]
pub fn is_same_color(one: [u8; 3], other: [u8; 3]) -> bool {
    one[0].abs_diff(other[0]).max(one[1].abs_diff(other[1])).max(one[2].abs_diff(other[2])) <= COLOR_TOLERANCE
}
