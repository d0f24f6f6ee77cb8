//! The turtle's portrait. Its head points where it is going, and its shell wears the pen's colour.

use std::f32::consts::TAU;

use egui::emath::Rot2;
use egui::{Color32, Painter, Shape, Stroke, Vec2, vec2};

use super::camera::Lens;
use crate::app::theme;
use crate::drawing::Rgb;
use crate::pen::Pose;

const SKIN: Color32 = Color32::from_rgb(0x4f, 0xc9, 0xa4);
const SHELL: Color32 = Color32::from_rgb(0x0d, 0x7d, 0x70);

pub fn paint(painter: &Painter, lens: &Lens, pose: &Pose) {
    if !lens.viewport.bounds(20.0 * lens.density).contains(pose.position) {
        return;
    }
    let (center, turn) = (lens.to_screen(pose.position), Rot2::from_angle(pose.heading.to_radians() as f32));
    let oval = |at: Vec2, radii: Vec2, tilt: f32, fill: Color32, outline: Color32| {
        let corner = |index: u8| {
            center + turn * (at + Rot2::from_angle(tilt) * (Vec2::angled(f32::from(index) / 16.0 * TAU) * radii))
        };
        painter.add(Shape::convex_polygon((0..16).map(corner).collect(), fill, Stroke::new(1.0, outline)));
    };
    for side in [-1.0, 1.0] {
        oval(vec2(side * 8.0, -5.0), vec2(4.6, 2.2), side * -0.45, SKIN, SHELL);
        oval(vec2(side * 6.0, 7.0), vec2(3.2, 1.9), side * 0.8, SKIN, SHELL);
    }
    oval(vec2(0.0, -11.0), vec2(3.2, 4.4), 0.0, SKIN, SHELL);
    oval(Vec2::ZERO, vec2(7.0, 8.4), 0.0, SHELL, Color32::WHITE);
    let ink = if pose.is_pen_down { theme::color(Rgb::from_channels(pose.color)) } else { SHELL };
    oval(Vec2::ZERO, vec2(3.2, 3.8), 0.0, ink, Color32::WHITE);
}
