//! Whether a drawing is the same as a model: to the eye, or primitive by primitive.
//!
//! To the eye, both are painted on the same pixels, so the order, the direction and the pieces of their strokes are
//! forgotten. Each colour of one picture must then be found at about the same place in the other.

mod exact;
mod sheet;
mod slack;
#[cfg(test)]
mod tests;
mod verdict;

use std::sync::OnceLock;

pub use exact::{Mismatch, first_mismatch};
use sheet::{PaintedBy, Sheet, SheetPixel};
use slack::Slack;
use verdict::Highlighter;
pub use verdict::{Difference, Verdict};

use crate::cancellation::IsCancelled;
use crate::drawing::{Bounds, Drawing, PenWidth, Point, Rgb, Viewport};

/// The longer side of the pictures that are compared, and the room around the model on them, in pixels.
const SIDE: f64 = 1600.0;
const MARGIN: f64 = 48.0;

/// A drawing that others are judged against.
pub struct Model {
    drawing: Drawing,
    /// Made when it is first needed.
    picture: OnceLock<(Sheet, Slack)>,
}

impl Model {
    pub fn new(drawing: Drawing) -> Self {
        Self { drawing, picture: OnceLock::new() }
    }

    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// `None` if it was cancelled.
    pub fn judge(&self, attempt: &Drawing, is_cancelled: IsCancelled<'_>) -> Option<Verdict> {
        let paper = background(&self.drawing);
        if self.picture.get().is_none() {
            let viewport = viewport_around(visible_bounds(&self.drawing));
            let sheet = Sheet::paint(&self.drawing, viewport, paper, is_cancelled)?;
            let _ = self.picture.set((sheet, Slack::of(&self.drawing, viewport, is_cancelled)?));
        }
        let (model, model_slack) = self.picture.get()?;
        let viewport = model.viewport;
        let sheet = Sheet::paint(attempt, viewport, paper, is_cancelled)?;
        let mut highlighter = Highlighter::new(viewport);
        if !model.is_like(&sheet) {
            let slack = model_slack.with(&Slack::of(attempt, viewport, is_cancelled)?);
            let is_excused = |pixel| is_excused(pixel, [model, &sheet], &slack);
            // A missing stroke also changes the colour of those that it crosses, which is not worth saying.
            for counts_crossings in [false, true] {
                let difference_at = |pixel| {
                    let (wanted, drawn) = (model.at(pixel), sheet.at(pixel));
                    difference(wanted, drawn).filter(|_| counts_crossings || !is_crossing(wanted, drawn))
                };
                highlighter.search(difference_at, is_excused, is_cancelled)?;
                if highlighter.has_found() {
                    break;
                }
            }
        }
        let mut highlighters = vec![highlighter];

        // What lies beyond the model's picture is extra, if it can be seen.
        let (window, bounds) = (viewport.bounds(0.0), visible_bounds(attempt));
        if !bounds.is_empty() && !window.holds(&bounds) {
            let whole = Sheet::paint(attempt, viewport_around(bounds), paper, is_cancelled)?;
            let is_outside =
                |[x, y]: [usize; 2]| !window.contains(whole.viewport.unproject(Point::new(x as f64, y as f64)));
            let mut highlighter = Highlighter::new(whole.viewport);
            let extra = |pixel| (whole.differs_from(pixel, paper) && is_outside(pixel)).then_some(Difference::Extra);
            highlighter.search(extra, |_| false, is_cancelled)?;
            highlighters.push(highlighter);
        }
        Some(Verdict::of(&highlighters, !sheet::is_same_color(paper.0, background(attempt).0)))
    }
}

fn background(drawing: &Drawing) -> Rgb {
    drawing.background().unwrap_or(Rgb::WHITE)
}

#[inline]
fn difference(wanted: SheetPixel, drawn: SheetPixel) -> Option<Difference> {
    (!sheet::is_same_color(wanted.color, drawn.color)).then(|| match wanted.cover.cmp(&drawn.cover) {
        std::cmp::Ordering::Greater => Difference::Missing,
        std::cmp::Ordering::Less => Difference::Extra,
        std::cmp::Ordering::Equal => Difference::Color,
    })
}

fn is_crossing(wanted: SheetPixel, drawn: SheetPixel) -> bool {
    (wanted.is_crossing || drawn.is_crossing) && wanted.cover.min(drawn.cover) == PaintedBy::Stroke
}

/// Whether each picture has the other's colour near enough.
fn is_excused(pixel: [usize; 2], [model, attempt]: [&Sheet; 2], slack: &Slack) -> bool {
    let (wanted, drawn) = (model.at(pixel), attempt.at(pixel));
    let reach = if is_crossing(wanted, drawn) { slack.at_crossing(pixel) } else { slack.at(pixel) };
    attempt.has_near(pixel, reach, wanted.color) && model.has_near(pixel, reach, drawn.color)
}

/// Without the strokes that leave no ink, which would only make the picture coarser.
fn visible_bounds(drawing: &Drawing) -> Bounds {
    if drawing.is_plain() {
        return drawing.bounds();
    }
    let inked = drawing.marks().filter(|mark| mark.style.opacity > 0.0).map(|mark| match mark.style.width {
        PenWidth::Units(0.0) if mark.shape.is_stroke() => Bounds::EMPTY,
        PenWidth::Units(width) if mark.shape.is_stroke() => mark.shape.bounds().grown(width / 2.0),
        _ => mark.shape.bounds(),
    });
    inked.fold(Bounds::EMPTY, Bounds::union)
}

fn viewport_around(bounds: Bounds) -> Viewport {
    let square = Viewport::fitting(bounds, [SIDE as u32; 2], MARGIN);
    let side = |half: f64| ((half * square.scale + MARGIN) * 2.0).clamp(2.0 * MARGIN, SIDE) as u32;
    Viewport { size: bounds.half_size().map(side), ..square }
}
