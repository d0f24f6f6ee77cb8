//! From turtle space to pixels: which part is shown, and how wide the pen is.

use super::{Bounds, Drawing, Point};

/// A window on turtle space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The point shown in the middle.
    pub center: Point,
    /// Pixels to a turtle unit.
    pub scale: f64,
    /// In pixels.
    pub size: [u32; 2],
}

impl Viewport {
    /// Scales stay in this range, so that converting either way gives finite numbers.
    pub const MIN_SCALE: f64 = 1e-306;
    pub const MAX_SCALE: f64 = 1e300;

    /// Shows all of `bounds` as large as it fits, with `margin` pixels left free on each side.
    /// Bounds that are empty or a single point get the classic frame's scale.
    pub fn fitting(bounds: Bounds, size: [u32; 2], margin: f64) -> Self {
        let center = if bounds.is_empty() { Point::default() } else { bounds.center() };
        let has_extent = !bounds.is_empty() && bounds.min != bounds.max;
        let half_size = if has_extent { bounds } else { Bounds::CLASSIC }.half_size();
        let room = size.map(|side| (f64::from(side) / 2.0 - margin).max(f64::from(side) / 8.0));
        let scale = (room[0] / half_size[0]).min(room[1] / half_size[1]);
        Self { center, scale: scale.clamp(Self::MIN_SCALE, Self::MAX_SCALE), size }
    }

    /// Pixel (0, 0) is the top left corner of the top left pixel. Clip to [`Self::bounds`] first: far points overflow.
    #[inline]
    pub fn project(&self, point: Point) -> Point {
        Point::new(
            (point.x - self.center.x) * self.scale + f64::from(self.size[0]) / 2.0,
            (point.y - self.center.y) * self.scale + f64::from(self.size[1]) / 2.0,
        )
    }

    pub fn unproject(&self, pixel: Point) -> Point {
        let along = |center: f64, pixel: f64, side: u32| {
            (center + (pixel - f64::from(side) / 2.0) / self.scale).clamp(f64::MIN, f64::MAX)
        };
        Point::new(along(self.center.x, pixel.x, self.size[0]), along(self.center.y, pixel.y, self.size[1]))
    }

    /// The part of turtle space that is shown, and `margin` pixels around it.
    pub fn bounds(&self, margin: f64) -> Bounds {
        let corner = Point::new(f64::from(self.size[0]) + margin, f64::from(self.size[1]) + margin);
        Bounds { min: self.unproject(Point::new(-margin, -margin)), max: self.unproject(corner) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub enum PenWidth {
    /// Bold for a simple drawing and fine for a dense one, in proportion to the picture.
    #[default]
    Automatic,
    /// In turtle units.
    Units(f64),
}

impl PenWidth {
    /// The pen of the course's own viewer.
    pub const CLASSIC: Self = Self::Units(3.0);

    pub fn in_pixels(self, drawing: &Drawing, viewport: &Viewport) -> f64 {
        /// Any wider and the pen's square would overflow; it covers the picture long before.
        const WIDEST: f64 = 1e12;
        /// The share of its rectangle that a drawing's ink should cover.
        const INK: f64 = 0.2;
        match self {
            Self::Units(width) => (width * viewport.scale).min(WIDEST),
            Self::Automatic => {
                let side = f64::from(viewport.size[0].max(viewport.size[1]));
                let (finest, boldest) = ((side / 1500.0).max(0.7), (side / 380.0).max(1.4));
                let [width, height] = drawing.bounds().half_size().map(|half| half * viewport.scale * 2.0);
                let area = (width * height).max(width.max(height).powi(2) / 8.0);
                let ideal = INK * area / (drawing.ink_length() * viewport.scale);
                if ideal.is_nan() { boldest } else { ideal.clamp(finest, boldest) }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bounds_fit_inside_the_margin() {
        for extent in [1e-200, 1.0, 1e300, f64::MAX] {
            let bounds = Bounds::EMPTY.with(Point::new(-extent, 0.0)).with(Point::new(extent, 0.0));
            let viewport = Viewport::fitting(bounds, [1000, 500], 50.0);
            let ends = [bounds.min, bounds.max].map(|end| viewport.project(end)).map(|end| [end.x.round(), end.y]);
            assert_eq!(ends, [[50.0, 250.0], [950.0, 250.0]], "{extent}");
        }
    }
}
