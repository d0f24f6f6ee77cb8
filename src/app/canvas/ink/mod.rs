//! A run's ink on the canvas: the whole drawing, the part that stands out from it, and the strokes under way.

mod layer;
mod pen;
mod rasteriser;
mod rendering;

use std::sync::Arc;

use egui::Painter;

pub use self::layer::{Layer, Surface};
pub use self::rasteriser::{Subject, image};
use super::timeline::Playhead;
use crate::app::runs::{Progress, RunId};
use crate::drawing::{Extent, MarkSet};

/// Opacities: of marks that are not lit, and of marks still to come.
const UNLIT: f32 = 0.2;
const FUTURE: f32 = 0.08;

pub struct Ink {
    whole: Layer,
    /// The marks up to the moment, or those that are lit, over the faded whole.
    part: Layer,
}

impl Default for Ink {
    fn default() -> Self {
        let whole = Layer::default();
        Self { part: whole.sibling(), whole }
    }
}

impl Ink {
    pub fn has_part(&self) -> bool {
        !self.part.is_blank()
    }

    pub fn run(&self) -> Option<RunId> {
        self.whole.run()
    }

    /// Whether the last frame waited for no image.
    pub fn is_sharp(&self) -> bool {
        self.whole.is_sharp() && self.part.is_sharp()
    }

    pub fn paint(
        &mut self,
        painter: &Painter,
        surface: &Surface<'_>,
        progress: &Progress,
        frame: &Playhead,
        lit: Option<Arc<MarkSet>>,
    ) {
        let (drawing, whole) = (&progress.drawing, surface.subject(progress.run, &progress.drawing));
        let mut wet = frame.wet_strokes(drawing);
        let (part, faded) = match lit {
            Some(lit) => {
                let pen_width = surface.pen_width + 0.8 * surface.lens.density;
                (Some(Subject { only: Some(lit), pen_width, ..whole.clone() }), UNLIT)
            }
            None if frame.is_at_end => (None, 1.0),
            None => {
                let mut part = Subject { extent: frame.extent(drawing), ..whole.clone() };
                // A mesh would be darker where it meets the rest of a translucent path.
                if let [(number, stroke)] = wet[..]
                    && number == part.extent.marks
                    && !(stroke.style.is_opaque() && surface.pen().can_draw(&stroke))
                {
                    (part.extent, part.last_share) = (Extent { marks: number + 1, ..part.extent }, frame.fraction);
                    wet.clear();
                }
                (Some(part), FUTURE)
            }
        };
        self.whole.update(surface, drawing, &whole);
        match &part {
            Some(part) => self.part.update(surface, drawing, part),
            None => self.part = self.whole.sibling(),
        }
        // The whole fades only once there is something to show over it.
        self.whole.paint(painter, surface, if self.has_part() { faded } else { 1.0 });
        self.part.paint(painter, surface, 1.0);
        if !wet.is_empty() {
            let mut pen = surface.pen();
            for (_, stroke) in &wet {
                pen.add(stroke);
            }
            painter.add(pen.into_mesh(painter.ctx()));
        }
    }
}
