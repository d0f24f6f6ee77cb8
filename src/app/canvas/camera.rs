//! Which part of turtle space the canvas shows.

use egui::{Pos2, Rect, Vec2};

use crate::drawing::{Bounds, Point, Viewport};

/// Left free around a drawing, in points. On the right, the corner's buttons are in it.
const MARGIN: f64 = 24.0;
const RIGHT_MARGIN: f64 = 60.0;

/// A drawing that is smaller than this many points in the home view would hide under the turtle.
const SPECK: f64 = 10.0;

/// A turtle further off than this many times the drawing's size is marked at the edge, and not fitted.
const STRAY: f64 = 4.0;

#[derive(Default)]
pub struct Camera {
    mode: CameraMode,
    /// What was last fitted.
    fitted: Bounds,
    is_on_speck: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum CameraMode {
    /// A unit to a point with the origin in the middle, as long as that shows the drawing.
    #[default]
    Home,
    /// The drawing fills the canvas.
    Filled,
    Held(View),
}

/// What the view should take in.
#[derive(Clone, Copy, Default)]
pub struct Framing {
    pub drawing: Bounds,
    /// Where the turtle ends, if it is shown.
    pub turtle: Option<Point>,
    /// During a drag the view never zooms in, so that the user sees a drawing get smaller.
    pub is_dragging: bool,
    /// `fw 100` starts as `fw 1`, which is no reason to zoom in.
    pub is_typing: bool,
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
    pub fn is_filled(&self) -> bool {
        self.mode == CameraMode::Filled
    }

    pub fn fill(&mut self) {
        self.mode = CameraMode::Filled;
    }

    pub fn go_home(&mut self) {
        self.mode = CameraMode::Home;
    }

    pub fn lens(&mut self, rect: Rect, density: f64, framing: Framing) -> Lens {
        let size = [rect.width(), rect.height()].map(|side| ((f64::from(side) * density).round() as u32).max(1));
        let half = [rect.width(), rect.height()].map(|side| f64::from(side) / 2.0);
        let wanted = with_turtle(framing, self.mode == CameraMode::Home, half[0].min(half[1]));
        self.fitted = if framing.is_dragging { self.fitted.union(wanted) } else { wanted };
        let is_speck = !self.fitted.is_empty() && (f64::MIN_POSITIVE..SPECK / 2.0).contains(&reach(self.fitted));
        self.is_on_speck = is_speck && (self.is_on_speck || !(framing.is_typing || framing.is_dragging));
        let View { center, zoom } = match self.mode {
            CameraMode::Held(view) => view,
            _ if self.fitted.is_empty() => View { center: Point::default(), zoom: 1.0 },
            CameraMode::Filled => View::filled(self.fitted, half),
            CameraMode::Home if self.is_on_speck => View::filled(self.fitted, half),
            CameraMode::Home => View::nearest_home(self.fitted, half),
        };
        let scale = (zoom * density).clamp(Viewport::MIN_SCALE, Viewport::MAX_SCALE);
        Lens { viewport: Viewport { center, scale, size }, rect, density }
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
        self.mode = CameraMode::Held(View { center, zoom: lens.zoom() });
    }
}

/// Half the longer side.
fn reach(bounds: Bounds) -> f64 {
    let [width, height] = bounds.half_size();
    width.max(height)
}

/// `home_reach` is how far the home view sees.
fn with_turtle(Framing { drawing, turtle, .. }: Framing, is_home: bool, home_reach: f64) -> Bounds {
    let Some(both) = turtle.map(|turtle| drawing.with(turtle)) else { return drawing };
    if drawing.is_empty() {
        return both.with(Point::default());
    }
    let is_seen_from_home = is_home && reach(drawing) >= SPECK / 2.0 && reach(both) <= home_reach;
    if is_seen_from_home || reach(both) / STRAY <= reach(drawing) { both } else { drawing }
}

impl View {
    /// The room from the middle of a canvas to its margins: left and up, then right and down. `half` is half its size.
    fn room(half: [f64; 2]) -> [[f64; 2]; 2] {
        let less = |side: f64, margin: f64| (side - margin).max(side / 4.0);
        [[less(half[0], MARGIN), less(half[1], MARGIN)], [less(half[0], RIGHT_MARGIN), less(half[1], MARGIN)]]
    }

    fn filled(bounds: Bounds, half: [f64; 2]) -> Self {
        let ([before, after], size, center) = (Self::room(half), bounds.half_size(), bounds.center());
        let along = |axis: usize| (before[axis] + after[axis]) / 2.0 / size[axis];
        let zoom = if size == [0.0; 2] { 1.0 } else { along(0).min(along(1)).min(Viewport::MAX_SCALE) };
        Self { center: Point::new((center.x + (before[0] - after[0]) / 2.0 / zoom).min(f64::MAX), center.y), zoom }
    }

    /// It slides as little as will do, and zooms out only if that is not enough, so lengths can still be compared.
    fn nearest_home(bounds: Bounds, half: [f64; 2]) -> Self {
        let (filled, [before, after]) = (Self::filled(bounds, half), Self::room(half));
        if filled.zoom < 1.0 {
            return filled;
        }
        let slide = |low: f64, high: f64, axis: usize| 0f64.max(high - after[axis]).min(low + before[axis]);
        let center = Point::new(slide(bounds.min.x, bounds.max.x, 0), slide(bounds.min.y, bounds.max.y, 1));
        Self { center, zoom: 1.0 }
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

    /// Where the origin and the turtle show on a canvas of 600 by 500, after `fw length`, and at what zoom.
    fn view(camera: &mut Camera, length: f64, turtle: Point) -> (Pos2, Pos2, f64) {
        let drawing = Bounds::EMPTY.with(Point::default()).with(Point::new(0.0, -length));
        let framing = Framing { drawing, turtle: Some(turtle), ..Framing::default() };
        let lens = camera.lens(Rect::from_min_max(Pos2::ZERO, pos2(600.0, 500.0)), 1.0, framing);
        (lens.to_screen(Point::default()).round(), lens.to_screen(turtle).round(), lens.zoom())
    }

    #[test]
    fn the_view_leaves_home_only_for_a_drawing_that_does_not_fit_or_is_a_speck() {
        let after = |length: f64| view(&mut Camera::default(), length, Point::new(0.0, -length));
        assert_eq!(after(100.0), (pos2(300.0, 250.0), pos2(300.0, 150.0), 1.0));
        assert_eq!(after(200.0), (pos2(300.0, 250.0), pos2(300.0, 50.0), 1.0));
        assert_eq!(after(300.0), (pos2(300.0, 324.0), pos2(300.0, 24.0), 1.0));
        assert_eq!(after(904.0), (pos2(282.0, 476.0), pos2(282.0, 24.0), 0.5));
        assert_eq!(after(2.0), (pos2(282.0, 476.0), pos2(282.0, 24.0), 226.0));
    }

    #[test]
    fn a_filled_view_holds_the_turtle_clear_of_the_buttons_unless_it_has_strayed() {
        let mut camera = Camera::default();
        camera.fill();
        assert_eq!(view(&mut camera, 100.0, Point::new(258.0, 0.0)).1.x, 540.0);
        assert_eq!(view(&mut camera, 100.0, Point::new(1e5, 0.0)).2, 4.52);
    }

    #[test]
    fn the_point_under_the_pointer_stays_there_through_a_zoom_of_a_million() {
        let (mut camera, anchor) = (Camera::default(), pos2(431.0, 97.0));
        let mut lens = camera.lens(
            Rect::from_min_max(pos2(300.0, 50.0), pos2(900.0, 550.0)),
            2.0,
            Framing { drawing: Bounds::CLASSIC, ..Framing::default() },
        );
        let (point, zoom) = (lens.to_turtle(anchor), lens.zoom());
        for _ in 0..20 {
            camera.adjust(&mut lens, Vec2::ZERO, 2.0, anchor);
        }
        assert_eq!(lens.zoom() / zoom, 1_048_576.0);
        assert!(lens.to_screen(point).distance(anchor) < 0.01);
    }
}
