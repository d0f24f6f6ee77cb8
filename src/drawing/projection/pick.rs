//! Which mark is under the pointer.

use kurbo::{BezPath, ParamCurveNearest, Shape as _};

use super::{Paint, Projection};
use crate::drawing::{Mark, Point, Shape, Viewport};

/// Nearer than this many pixels, the pointer is on a mark, and only the order counts.
const TOUCHING: f64 = 1.0;

impl Projection {
    /// Wants only what is within `reach` pixels of a pixel, which becomes its middle.
    #[must_use]
    pub fn around(self, pixel: Point, reach: f64) -> Self {
        let (center, size) = (self.viewport.unproject(pixel), [(reach.ceil() as u32).max(1) * 2; 2]);
        Self::new(Viewport { center, size, ..self.viewport }, self.pen_width)
    }

    /// Of some marks from the bottom up, the one that is nearest to the middle of the picture and within its reach.
    /// A broad mark hides what is under it, but yields to a thin one that lies on it.
    pub fn pick<'a>(&self, marks: impl Iterator<Item = (usize, Mark<'a>)>) -> Option<usize> {
        let reach = f64::from(self.viewport.size[0]) / 2.0;
        let (mut nearest, mut picked, mut outline) = (reach, None, BezPath::new());
        for (index, mark) in marks {
            let Some(distance) = self.distance(&mark, reach, &mut outline) else { continue };
            if distance < -reach {
                (nearest, picked) = (reach, Some(index));
            } else if distance <= nearest {
                (nearest, picked) = (distance.max(TOUCHING), Some(index));
            }
        }
        picked
    }

    /// From the middle of the picture to a mark's ink, in pixels. It is negative inside.
    fn distance(&self, mark: &Mark<'_>, reach: f64, outline: &mut BezPath) -> Option<f64> {
        let (paint, middle) = (self.paint(mark)?, kurbo::Point::new(reach, reach));
        if let Shape::Text(label) = mark.shape {
            return label.is_near(self.viewport.center, reach / 2.0 / self.viewport.scale).then_some(0.0);
        }
        outline.truncate(0);
        self.outline(mark, &mut |element| outline.push(element));
        let distance = outline.segments().map(|part| part.nearest(middle, 0.1).distance_sq).reduce(f64::min)?.sqrt();
        Some(match (paint, mark.shape) {
            (Paint::Stroke(width), _) => distance - width / 2.0,
            // An area's own outline is drawn after it, so the edge of an area must not outbid it.
            (Paint::Fill, Shape::Area(_)) => (outline.winding(middle) != 0).then_some(f64::NEG_INFINITY)?,
            (Paint::Fill, _) if outline.winding(middle) != 0 => -distance,
            (Paint::Fill, _) => distance,
        })
    }
}
