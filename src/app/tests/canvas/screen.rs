//! What the canvas puts on the screen, worked out from egui's meshes as a graphics card would.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::{ImageData, Primitive, Vertex};
use egui::{ColorImage, Pos2, TextureId, Vec2, pos2};

use crate::app::tests::{Home, User, open};

/// Keeps the textures that egui hands to the graphics card.
#[derive(Default)]
struct Textures(HashMap<TextureId, Arc<ColorImage>>);

impl egui::Plugin for Textures {
    fn debug_name(&self) -> &'static str {
        "textures"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        for (id, deltas) in output.textures_delta.set.iter().filter(|(id, _)| **id != TextureId::default()) {
            let ImageData::Color(image) = &deltas.last().unwrap().image;
            self.0.insert(*id, Arc::clone(image));
        }
    }
}

pub struct Screen {
    meshes: Vec<(egui::Mesh, Option<Arc<ColorImage>>)>,
}

/// A window whose canvas can be looked at. It shows no turtle, and the caret lights nothing.
pub fn open_watched(text: &str) -> (Home, User) {
    let (home, mut user) = open("a.turtle", "");
    user.harness.ctx.add_plugin(Textures::default());
    let settings = &mut user.window_mut().settings.canvas;
    (settings.turtle, settings.light_strokes) = (false, false);
    user.rewrite(text);
    user.settle();
    (home, user)
}

impl Screen {
    pub fn of(user: &User) -> Self {
        let (context, canvas) = (&user.harness.ctx, user.canvas().lens.unwrap().rect);
        let shapes = user.harness.output().shapes.iter().filter(|shape| shape.clip_rect == canvas).cloned().collect();
        let textures = context.with_plugin(|textures: &mut Textures| textures.0.clone()).unwrap();
        let meshes = context.tessellate(shapes, 1.0).into_iter().filter_map(|clipped| {
            let Primitive::Mesh(mesh) = clipped.primitive else { return None };
            let texture = textures.get(&mesh.texture_id).cloned();
            Some((mesh, texture))
        });
        Self { meshes: meshes.collect() }
    }

    /// The colour of the pixel that holds a place.
    pub fn at(&self, place: Pos2) -> [u8; 3] {
        // A little off the middle, so that no pixel is on the edge between two triangles.
        let (middle, mut color) = (place.floor() + Vec2::new(0.5007, 0.5003), [0.0; 3]);
        for (mesh, texture) in &self.meshes {
            for corners in mesh.indices.as_chunks::<3>().0 {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                if let Some(ink) = shade(corners, texture.as_deref(), middle) {
                    color = std::array::from_fn(|channel| ink[channel] + color[channel] * (1.0 - ink[3]));
                }
            }
        }
        color.map(|channel| (channel * 255.0).round() as u8)
    }
}

fn shade(corners: [Vertex; 3], texture: Option<&ColorImage>, place: Pos2) -> Option<[f32; 4]> {
    let area = |corner: usize| {
        let [one, other] = [1, 2].map(|step| corners[(corner + step) % 3].pos - place);
        f64::from(one.x) * f64::from(other.y) - f64::from(one.y) * f64::from(other.x)
    };
    let areas = [0, 1, 2].map(area);
    let weights = areas.map(|area| (area / areas.iter().sum::<f64>()) as f32);
    weights.iter().all(|weight| (0.0..=1.0).contains(weight)).then(|| {
        let mean = |value: &dyn Fn(&Vertex) -> f32| {
            (0..3).map(|corner| value(&corners[corner]) * weights[corner]).sum::<f32>()
        };
        let uv = pos2(mean(&|corner| corner.uv.x), mean(&|corner| corner.uv.y));
        std::array::from_fn(|channel| {
            mean(&|corner| f32::from(corner.color[channel]) / 255.0)
                * texture.map_or(1.0, |image| sample(image, uv, channel))
        })
    })
}

fn sample(image: &ColorImage, uv: Pos2, channel: usize) -> f32 {
    let around = |share: f32, side: usize| {
        let place = (share * side as f32 - 0.5).clamp(0.0, side as f32 - 1.0);
        [(place as usize, 1.0 - place.fract()), ((place as usize + 1).min(side - 1), place.fract())]
    };
    let texel =
        |(x, across): (usize, f32), (y, down): (usize, f32)| f32::from(image[(x, y)][channel]) / 255.0 * across * down;
    around(uv.x, image.width()).into_iter().flat_map(|x| around(uv.y, image.height()).map(|y| texel(x, y))).sum()
}
