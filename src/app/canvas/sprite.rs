//! The turtles' portraits, as one mesh. A head points where its turtle is going, and a shell wears the pen's colour.

use std::f64::consts::TAU;

use egui::emath::Rot2;
use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Mesh, Painter, pos2, vec2};

use super::camera::Lens;
use super::{image, lasting_texture};
use crate::app::theme;
use crate::drawing::{Drawing, PenWidth, Point, Primitive, Rgb, Viewport};
use crate::pen::Pose;
use crate::render::{Cores, Pixmap, Scene};

pub const SKIN: Rgb = Rgb([0x4f, 0xc9, 0xa4]);
pub const SHELL: Rgb = Rgb([0x0d, 0x7d, 0x70]);

/// From a portrait's middle to its side, in points.
const REACH: f32 = 17.0;

/// Up to this many turtles keep their full size. More get smaller, down to a share of it.
const FEW: f32 = 12.0;
const SMALLEST: f32 = 0.26;

/// Among more turtles than this, each wears its pen's colour all over, or they would make one green mass.
const THRONG: usize = 200;
const THRONG_SHELL: Rgb = Rgb([0xb0; 3]);

/// The texture has two portraits side by side: the turtle, and in white the part that takes the pen's colour.
const BODY: f32 = 0.0;
const PATCH: f32 = 0.5;

/// The first turtle lies on top.
pub fn paint(painter: &Painter, lens: &Lens, poses: impl DoubleEndedIterator<Item = Pose> + ExactSizeIterator) {
    let scale = (FEW / poses.len() as f32).powf(0.22).clamp(SMALLEST, 1.0);
    // In a crowd the colour is what tells turtles apart, so it spreads over the whole shell.
    let patch_scale = if poses.len() > 1 { 1.75 } else { 1.0 };
    // Twice as fine as the screen, so that it stays crisp when it is turned.
    let side = ((4.0 * REACH * scale * lens.density as f32) as u32).next_multiple_of(16);
    let is_throng = poses.len() > THRONG;
    let (name, colors) = if is_throng { ("throng", [Rgb::WHITE, THRONG_SHELL]) } else { ("turtle", [SKIN, SHELL]) };
    let mut mesh =
        Mesh::with_texture(lasting_texture(painter.ctx(), &format!("{name} {side}"), || portraits(side, colors)));
    let seen = lens.viewport.bounds(f64::from(REACH) * lens.density);
    for pose in poses.rev().filter(|pose| seen.contains(pose.position)) {
        let (center, turn) = (lens.to_screen(pose.position), Rot2::from_angle(pose.heading.to_radians() as f32));
        let ink = theme::color(if pose.is_pen_down { Rgb::from_channels(pose.color) } else { SHELL });
        let body = (BODY, 1.0, scale, if is_throng { ink } else { Color32::WHITE });
        // Only the middle of the patch's portrait has anything in it.
        let patch = (!is_throng).then_some((PATCH, 0.3, scale * patch_scale, ink));
        for (left, share, scale, color) in [body].into_iter().chain(patch) {
            let first = mesh.vertices.len() as u32;
            mesh.vertices.extend([vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, 1.0)].map(|corner| {
                Vertex {
                    pos: center + turn * corner * (REACH * scale * share),
                    uv: pos2(left + 0.25, 0.5) + corner * share * vec2(0.25, 0.5),
                    color,
                }
            }));
            mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
        }
    }
    painter.add(mesh);
}

/// Each is `side` pixels square.
fn portraits(side: u32, [skin, shell]: [Rgb; 2]) -> ColorImage {
    let reach = f64::from(REACH);
    let mut parts = vec![Primitive::Width(PenWidth::Units(1.0))];
    for side in [-1.0, 1.0] {
        parts.extend(oval([side * 8.0, -5.0], [4.6, 2.2], side * -0.45, skin, shell));
        parts.extend(oval([side * 6.0, 7.0], [3.2, 1.9], side * 0.8, skin, shell));
    }
    parts.extend(oval([0.0, -11.0], [3.2, 4.4], 0.0, skin, shell));
    parts.extend(oval([0.0, 0.0], [7.0, 8.4], 0.0, shell, Rgb::WHITE));
    parts.extend(oval([0.0, 0.0], [3.2, 3.8], 0.0, Rgb::WHITE, Rgb::WHITE));
    parts.push(Primitive::Width(PenWidth::Units(0.0)));
    parts.extend(oval([2.0 * reach, 0.0], [2.9, 3.5], 0.0, Rgb::WHITE, Rgb::WHITE));
    let viewport =
        Viewport { center: Point::new(reach, 0.0), scale: f64::from(side) / 2.0 / reach, size: [2 * side, side] };
    let mut pixmap = Pixmap::new(viewport.size, None);
    Scene::whole(&parts.into_iter().collect::<Drawing>(), viewport, 1.0).paint(&mut pixmap, Cores::One, &|| false);
    image(&pixmap)
}

fn oval(middle: [f64; 2], radii: [f64; 2], tilt: f64, fill: Rgb, outline: Rgb) -> impl Iterator<Item = Primitive> {
    const CORNERS: u8 = 32;
    let corner = move |index: u8| {
        let (angle, (sine, cosine)) = (f64::from(index) / f64::from(CORNERS) * TAU, tilt.sin_cos());
        let (x, y) = (angle.cos() * radii[0], angle.sin() * radii[1]);
        Point::new(middle[0] + x * cosine - y * sine, middle[1] + x * sine + y * cosine)
    };
    let start =
        [Primitive::MoveTo(corner(0)), Primitive::Color(outline.channels()), Primitive::BeginFill(fill.channels())];
    start.into_iter().chain((1..=CORNERS).map(corner).map(Primitive::LineTo)).chain([Primitive::EndFill])
}
