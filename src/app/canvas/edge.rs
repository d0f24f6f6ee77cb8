//! The mark at the canvas's edge that points to a turtle out of view.

use egui::{Color32, Painter, Shape, Stroke, Vec2};

use super::camera::Lens;
use super::sprite::{SHELL, SKIN};
use crate::app::theme;
use crate::drawing::Point;

/// From the edge, in points.
const INSET: f32 = 17.0;

pub fn paint(painter: &Painter, lens: &Lens, turtle: Point) {
    if lens.viewport.bounds(0.0).contains(turtle) {
        return;
    }
    // Halves, because the whole way may overflow.
    let center = lens.viewport.center;
    let toward = Vec2::angled((turtle.y / 2.0 - center.y / 2.0).atan2(turtle.x / 2.0 - center.x / 2.0) as f32);
    let room = (lens.rect.size() / 2.0 - Vec2::splat(INSET)).max(Vec2::splat(1.0));
    let at = lens.rect.center() + toward * (room / toward.abs()).min_elem();
    let corners = [toward * 14.0, toward * 4.0 + toward.rot90() * 6.0, toward * 4.0 - toward.rot90() * 6.0];
    let [skin, shell] = [SKIN, SHELL].map(theme::color);
    let outline = Stroke::new(1.0, Color32::WHITE);
    painter.add(Shape::convex_polygon(corners.map(|corner| at + corner).to_vec(), skin, outline));
    painter.circle(at, 7.5, shell, outline);
    painter.circle(at, 3.2, skin, outline);
}
