//! A mesh or an image of one view, which can stand in for another view until that has its own.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Color32, ColorImage, Mesh, Painter, Rect, TextureHandle, TextureOptions};

use super::rasteriser::Subject;
use crate::app::canvas::camera::Lens;
use crate::drawing::Bounds;

/// Magnified more than this, a picture is only a smear.
const MAX_MAGNIFICATION: f64 = 64.0;

#[derive(Clone)]
pub struct Rendering {
    pub subject: Subject,
    material: Material,
}

#[derive(Clone)]
enum Material {
    Mesh { mesh: Arc<Mesh>, made_for: Lens },
    Image(TextureHandle),
}

impl Rendering {
    pub fn of_mesh(subject: Subject, mesh: Mesh, made_for: Lens) -> Self {
        Self { subject, material: Material::Mesh { mesh: Arc::new(mesh), made_for } }
    }

    pub fn of_image(subject: Subject, image: ColorImage, context: &egui::Context) -> Self {
        Self { subject, material: Material::Image(context.load_texture("ink", image, TextureOptions::LINEAR)) }
    }

    /// Moved and scaled to where `lens` shows its part of turtle space. An image is cut to `within`.
    pub fn paint(&self, painter: &Painter, lens: &Lens, within: Bounds) {
        let own = self.subject.viewport;
        let area = own.bounds(0.0).intersection(lens.viewport.bounds(0.0)).intersection(within);
        if !(area.min.x < area.max.x && area.min.y < area.max.y) || lens.viewport.scale / own.scale > MAX_MAGNIFICATION
        {
            return;
        }
        match &self.material {
            Material::Mesh { mesh, made_for } if made_for == lens => drop(painter.add(Arc::clone(mesh))),
            Material::Mesh { mesh, made_for } => {
                let (mut mesh, scaling) = (Mesh::clone(mesh), (lens.zoom() / made_for.zoom()) as f32);
                let translation = lens.to_screen(area.min) - made_for.to_screen(area.min) * scaling;
                mesh.transform(TSTransform { scaling, translation });
                painter.add(mesh);
            }
            Material::Image(texture) => {
                let uv = |point| {
                    let pixel = own.project(point);
                    egui::pos2((pixel.x / f64::from(own.size[0])) as f32, (pixel.y / f64::from(own.size[1])) as f32)
                };
                let rect = Rect::from_min_max(lens.to_screen(area.min), lens.to_screen(area.max));
                painter.image(texture.id(), rect, Rect::from_min_max(uv(area.min), uv(area.max)), Color32::WHITE);
            }
        }
    }

    /// Paints the four strips of `within` that lie around `hole`.
    pub fn paint_around(&self, painter: &Painter, lens: &Lens, within: Bounds, hole: Bounds) {
        let mut strips = [within; 4];
        (strips[0].max.y, strips[1].min.y, strips[2].max.x, strips[3].min.x) =
            (hole.min.y, hole.max.y, hole.min.x, hole.max.x);
        for beside in &mut strips[2..] {
            (beside.min.y, beside.max.y) = (hole.min.y, hole.max.y);
        }
        for strip in strips.into_iter().filter(|strip| strip.min.x < strip.max.x && strip.min.y < strip.max.y) {
            self.paint(painter, lens, strip.intersection(within));
        }
    }
}
