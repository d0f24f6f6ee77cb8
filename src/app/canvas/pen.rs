//! Strokes as a mesh for egui's painter.
//!
//! Each is a soft-edged disc stretched along its length, so ends and joins are round and no corner can spike.

use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Mesh, Pos2, TextureHandle, TextureOptions, Vec2, pos2};

use super::camera::Lens;
use crate::app::theme;
use crate::drawing::{Point, Rgb, Stroke};

/// Wider pens are left to the rasteriser, in pixels.
pub const MAX_WIDTH: f64 = 64.0;

/// A stroke shorter than this is drawn with the next one, in pixels.
const SHORTEST: f64 = 0.5;

pub struct Pen {
    disc: TextureHandle,
    /// In pixels.
    width: f64,
}

/// A stroke in pixels.
#[derive(Clone, Copy)]
struct Segment {
    ends: [Point; 2],
    color: Rgb,
}

impl Pen {
    /// The pen in `slot` if it is as wide as `width`, or else a new one.
    pub fn of_width<'a>(slot: &'a mut Option<Self>, context: &egui::Context, width: f64) -> &'a Self {
        let width = (width.min(MAX_WIDTH) * 16.0).round().max(1.0) / 16.0;
        slot.take_if(|pen| pen.width != width);
        slot.get_or_insert_with(|| Self {
            disc: context.load_texture("pen", disc(width / 2.0), TextureOptions::LINEAR),
            width,
        })
    }

    /// What a mesh of this pen must keep alive.
    pub fn texture(&self) -> TextureHandle {
        self.disc.clone()
    }

    /// `None` if the strokes would cover more than `most_pixels`.
    pub fn mesh(&self, strokes: impl Iterator<Item = Stroke>, lens: &Lens, most_pixels: f64) -> Option<Mesh> {
        let area = lens.viewport.bounds(self.width);
        let mut segments: Vec<Segment> = Vec::new();
        for stroke in strokes {
            let Some(ends) = area.clip(stroke.from, stroke.to) else { continue };
            let next = Segment { ends: ends.map(|end| lens.viewport.project(end)), color: stroke.color };
            let is_absorbed = |last: &&mut Segment| last.leads_to(&next) && last.length().max(next.length()) < SHORTEST;
            match segments.last_mut().filter(is_absorbed) {
                Some(last) => last.ends[1] = next.ends[1],
                None => segments.push(next),
            }
        }
        let side = self.width + 2.0;
        if segments.iter().map(|segment| (segment.length() + side) * side).sum::<f64>() > most_pixels {
            return None;
        }
        let mut mesh = Mesh::with_texture(self.disc.id());
        // Along a smooth curve, round ends would only pile up and harden its edge.
        let is_smooth = |from: &Segment, to: &Segment| {
            from.leads_to(to) && (from.direction() - to.direction()).length() * (side as f32) < 0.3
        };
        let mut has_start = true;
        for (index, segment) in segments.iter().enumerate() {
            let has_end = segments.get(index + 1).is_none_or(|next| !is_smooth(segment, next));
            self.add(&mut mesh, segment, [has_start, has_end], lens);
            has_start = has_end;
        }
        Some(mesh)
    }

    /// A strip across the stroke: its first round end, its body, and its last round end.
    fn add(&self, mesh: &mut Mesh, segment: &Segment, [has_start, has_end]: [bool; 2], lens: &Lens) {
        let along = segment.direction() * ((self.width / 2.0 + 1.0) / lens.density) as f32;
        let ([from, to], color) = (segment.ends.map(|end| lens.place(end)), theme::color(segment.color));
        let ribs: [Option<(Pos2, f32)>; 4] = [
            has_start.then_some((from - along, 0.0)),
            Some((from, 0.5)),
            Some((to, 0.5)),
            has_end.then_some((to + along, 1.0)),
        ];
        for (count, (middle, u)) in ribs.into_iter().flatten().enumerate() {
            let next = mesh.vertices.len() as u32;
            mesh.vertices.push(Vertex { pos: middle - along.rot90(), uv: pos2(u, 0.0), color });
            mesh.vertices.push(Vertex { pos: middle + along.rot90(), uv: pos2(u, 1.0), color });
            if count > 0 {
                mesh.indices.extend([next - 2, next - 1, next, next, next - 1, next + 1]);
            }
        }
    }
}

impl Segment {
    fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    fn direction(&self) -> Vec2 {
        let [from, to] = self.ends;
        let direction = Vec2::new((to.x - from.x) as f32, (to.y - from.y) as f32).normalized();
        if direction == Vec2::ZERO { Vec2::X } else { direction }
    }

    fn leads_to(&self, next: &Self) -> bool {
        self.color == next.color && self.ends[1].distance(next.ends[0]) < 0.05
    }
}

/// How much of a pixel the pen covers at each distance from its centre, out to a pixel past its edge.
fn disc(radius: f64) -> ColorImage {
    let reach = radius + 1.0;
    let side = ((reach * 8.0) as usize).min(127) | 1;
    let offset = |index: usize| ((index as f64 + 0.5) / side as f64 * 2.0 - 1.0) * reach;
    let texel = |index: usize| {
        let distance = offset(index % side).hypot(offset(index / side));
        let cover = (radius + 0.5 - distance).clamp(0.0, 1.0) - (0.5 - radius - distance).clamp(0.0, 1.0);
        Color32::from_white_alpha((cover * 255.0).round() as u8)
    };
    ColorImage::new([side, side], (0..side * side).map(texel).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::canvas::camera::{Camera, Framing};
    use crate::drawing::Primitive::LineTo;
    use crate::drawing::{Bounds, Drawing};

    #[test]
    fn a_sharp_turn_makes_no_spike() {
        let drawing: Drawing = [LineTo(Point::new(400.0, 0.0)), LineTo(Point::new(0.0, 0.5))].into_iter().collect();
        let lens = Camera::default().lens(
            egui::Rect::from_min_max(Pos2::ZERO, pos2(1060.0, 1060.0)),
            1.0,
            Framing { drawing: Bounds::CLASSIC, ..Framing::default() },
        );
        let mesh = Pen::of_width(&mut None, &egui::Context::default(), 10.0)
            .mesh(drawing.strokes(), &lens, f64::INFINITY)
            .unwrap();
        assert_eq!(mesh.calc_bounds().right().round(), (lens.to_screen(Point::new(400.0, 0.0)).x + 6.0).round());
    }
}
