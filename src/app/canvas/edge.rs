//! The mark at the canvas's edge that points to a turtle out of view.

use egui::{Color32, Painter, Shape, Stroke, Vec2};

use super::camera::Lens;
use crate::drawing::Point;

const SKIN: Color32 = Color32::from_rgb(0x4f, 0xc9, 0xa4);
const SHELL: Color32 = Color32::from_rgb(0x0d, 0x7d, 0x70);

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
    let outline = Stroke::new(1.0, Color32::WHITE);
    painter.add(Shape::convex_polygon(corners.map(|corner| at + corner).to_vec(), SKIN, outline));
    painter.circle(at, 7.5, SHELL, outline);
    painter.circle(at, 3.2, SKIN, outline);
}
