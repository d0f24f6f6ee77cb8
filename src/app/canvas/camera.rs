//! Which part of turtle space the canvas shows.

use egui::{Pos2, Rect, Vec2};

use crate::drawing::{Bounds, Point, Viewport};

/// Left free around a fitted drawing, in points.
const MARGIN: f64 = 30.0;

#[derive(Default)]
pub struct Camera {
    /// `None` while the view fits the drawing.
    held: Option<View>,
    /// What was last fitted.
    fitted: Bounds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct View {
    center: Point,
    /// Points to a turtle unit.
    zoom: f64,
}

/// A viewport, and where it lies on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub viewport: Viewport,
    pub rect: Rect,
    /// The viewport's pixels to a point.
    pub density: f64,
}

impl Camera {
    pub fn is_fitting(&self) -> bool {
        self.held.is_none()
    }

    pub fn fit(&mut self) {
        self.held = None;
    }

    /// While `is_dragging`, a fitted view only grows, so that a drawing that shrinks is seen to.
    pub fn lens(&mut self, rect: Rect, density: f64, drawing: Bounds, is_dragging: bool) -> Lens {
        self.fitted = if is_dragging { self.fitted.union(drawing) } else { drawing };
        let size = [rect.width(), rect.height()].map(|side| ((f64::from(side) * density).round() as u32).max(1));
        let viewport = match self.held {
            Some(View { center, zoom }) => Viewport { center, scale: zoom * density, size },
            None => Viewport::fitting(self.fitted, size, MARGIN * density),
        };
        Lens { viewport, rect, density }
    }

    /// Moves the drawing by `shift`, and magnifies it by `factor` about `anchor`.
    pub fn adjust(&mut self, lens: &mut Lens, shift: Vec2, factor: f64, anchor: Pos2) {
        if shift == Vec2::ZERO && factor == 1.0 {
            return;
        }
        let fixed = lens.to_turtle(anchor);
        // Any closer, and neighbouring pixels would be the same number.
        let closest = (1e13 / fixed.x.abs().max(fixed.y.abs())).min(Viewport::MAX_SCALE);
        let scale = (lens.viewport.scale * factor).min(closest.max(lens.viewport.scale)).max(Viewport::MIN_SCALE);
        let about_fixed = Lens { viewport: Viewport { center: fixed, scale, ..lens.viewport }, ..*lens };
        let middle =
            lens.place(Point::new(f64::from(lens.viewport.size[0]) / 2.0, f64::from(lens.viewport.size[1]) / 2.0));
        let center = about_fixed.to_turtle(middle + (middle - (anchor + shift)));
        lens.viewport = Viewport { center, scale, ..lens.viewport };
        self.held = Some(View { center, zoom: lens.zoom() });
    }
}

impl Lens {
    /// Points to a turtle unit.
    pub fn zoom(&self) -> f64 {
        self.viewport.scale / self.density
    }

    /// Where a pixel of the viewport is on the screen.
    pub fn place(&self, pixel: Point) -> Pos2 {
        self.rect.min + Vec2::new((pixel.x / self.density) as f32, (pixel.y / self.density) as f32)
    }

    pub fn pixel(&self, position: Pos2) -> Point {
        let along = |position: f32, edge: f32| (f64::from(position) - f64::from(edge)) * self.density;
        Point::new(along(position.x, self.rect.min.x), along(position.y, self.rect.min.y))
    }

    pub fn to_screen(self, point: Point) -> Pos2 {
        self.place(self.viewport.project(point))
    }

    pub fn to_turtle(self, position: Pos2) -> Point {
        self.viewport.unproject(self.pixel(position))
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn the_point_under_the_pointer_stays_there_through_a_zoom_of_a_million() {
        let (mut camera, anchor) = (Camera::default(), pos2(431.0, 97.0));
        let mut lens =
            camera.lens(Rect::from_min_max(pos2(300.0, 50.0), pos2(900.0, 550.0)), 2.0, Bounds::CLASSIC, false);
        let (point, zoom) = (lens.to_turtle(anchor), lens.zoom());
        (0..20).for_each(|_| camera.adjust(&mut lens, Vec2::ZERO, 2.0, anchor));
        assert_eq!(lens.zoom() / zoom, 1_048_576.0);
        assert!(lens.to_screen(point).distance(anchor) < 0.01);
    }
}
