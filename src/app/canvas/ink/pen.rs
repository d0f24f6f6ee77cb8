//! Strokes of any widths as one mesh for egui's painter.
//!
//! Each is a soft-edged disc stretched along its length, so ends and joins are round and no corner can spike.

use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Mesh, Vec2, pos2};

use crate::app::canvas::camera::Lens;
use crate::app::canvas::lasting_texture;
use crate::app::theme;
use crate::drawing::{Mark, Paint, Point, Projection};

/// The texture has discs of radii from the one to the other, in pixels. Wider pens are left to the rasteriser.
const MIN_RADIUS: f32 = 0.25;
const MAX_RADIUS: f32 = 24.0;

/// Along a side of the texture, and along a side of a disc.
const DISCS: usize = 8;
const TEXELS: usize = 65;

/// A stroke shorter than this is drawn with the next one, in pixels.
const SHORTEST: f64 = 0.5;

pub struct MeshPen {
    lens: Lens,
    projection: Projection,
    segments: Vec<Segment>,
}

/// A stroke in pixels.
#[derive(Clone, Copy)]
struct Segment {
    ends: [Point; 2],
    radius: f32,
    color: Color32,
}

impl MeshPen {
    /// `pen_width` is that of the automatic pen, in pixels.
    pub fn new(lens: Lens, pen_width: f64) -> Self {
        Self { lens, projection: Projection::new(lens.viewport, pen_width), segments: Vec::new() }
    }

    pub fn can_draw(&self, stroke: &Mark<'_>) -> bool {
        match self.projection.paint(stroke) {
            Some(Paint::Stroke(width)) => width <= f64::from(2.0 * MAX_RADIUS),
            paint => paint.is_none(),
        }
    }

    /// A stroke that is too wide is drawn as wide as can be.
    pub fn add(&mut self, stroke: &Mark<'_>) {
        let (projection, color) =
            (self.projection, theme::color(stroke.style.color).gamma_multiply(stroke.style.opacity));
        if let Some(Paint::Stroke(width)) = projection.paint(stroke) {
            projection.lines(stroke, |ends| self.add_line(ends, width, color));
        }
    }

    /// All is in pixels.
    pub fn add_line(&mut self, ends: [Point; 2], width: f64, color: Color32) {
        let next = Segment { ends, radius: (width as f32 / 2.0).min(MAX_RADIUS), color };
        let is_absorbed = |last: &&mut Segment| last.leads_to(&next) && last.length().max(next.length()) < SHORTEST;
        match self.segments.last_mut().filter(is_absorbed) {
            Some(last) => last.ends[1] = next.ends[1],
            None => self.segments.push(next),
        }
    }

    /// About how many pixels the mesh will cover.
    pub fn pixels(&self) -> f64 {
        let side = |segment: &Segment| f64::from(segment.radius) * 2.0 + 2.0;
        self.segments.iter().map(|segment| (segment.length() + side(segment)) * side(segment)).sum()
    }

    pub fn into_mesh(self, context: &egui::Context) -> Mesh {
        if self.segments.is_empty() {
            return Mesh::default();
        }
        let mut mesh = Mesh::with_texture(lasting_texture(context, "pen", discs));
        let mut start = None;
        for (index, segment) in self.segments.iter().enumerate() {
            let end = self.segments.get(index + 1).and_then(|next| segment.smooth_joint(next));
            segment.add_to(&mut mesh, [std::mem::replace(&mut start, end), end], &self.lens);
        }
        mesh
    }
}

impl Segment {
    fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    fn direction(&self) -> Vec2 {
        self.ends[0].direction_to(self.ends[1]).map(|part| part as f32).into()
    }

    fn leads_to(&self, next: &Self) -> bool {
        (self.color, self.radius) == (next.color, next.radius) && self.ends[1].distance(next.ends[0]) < 0.05
    }

    /// The direction that the two share where they meet along a curve. Round ends there would pile up, and harden its edge.
    fn smooth_joint(&self, next: &Self) -> Option<Vec2> {
        let (before, after) = (self.direction(), next.direction());
        let turn = (after - before).length();
        let is_smooth = turn < 0.3 && turn * self.radius < (self.length().min(next.length()) as f32).max(0.15);
        (is_smooth && self.leads_to(next)).then(|| (before + after) / (1.0 + before.dot(after)))
    }

    /// A strip along the stroke: its body, and a round end wherever it has no joint.
    fn add_to(&self, mesh: &mut Mesh, [start, end]: [Option<Vec2>; 2], lens: &Lens) {
        let radius = self.radius.max(MIN_RADIUS);
        let disc = ((radius / MIN_RADIUS).log(MAX_RADIUS / MIN_RADIUS) * (DISCS * DISCS - 1) as f32).round() as usize;
        let reach = (1.0 + 1.0 / disc_radius(disc)) * radius / lens.density as f32;
        let ([from, to], ahead) = (self.ends.map(|end| lens.place(end)), self.direction());
        let ribs = [
            start.is_none().then_some((from - ahead * reach, ahead, 0.0)),
            Some((from, start.unwrap_or(ahead), 0.5)),
            Some((to, end.unwrap_or(ahead), 0.5)),
            end.is_none().then_some((to + ahead * reach, ahead, 1.0)),
        ];
        let uv = |u: f32, v: f32| pos2((disc % DISCS) as f32 + u, (disc / DISCS) as f32 + v) / DISCS as f32;
        let color = self.color.gamma_multiply(self.radius / radius);
        for (count, (middle, direction, u)) in ribs.into_iter().flatten().enumerate() {
            let (next, aside) = (mesh.vertices.len() as u32, direction.rot90() * reach);
            mesh.vertices.push(Vertex { pos: middle - aside, uv: uv(u, 0.0), color });
            mesh.vertices.push(Vertex { pos: middle + aside, uv: uv(u, 1.0), color });
            if count > 0 {
                mesh.indices.extend([next - 2, next - 1, next, next, next - 1, next + 1]);
            }
        }
    }
}

fn disc_radius(disc: usize) -> f32 {
    MIN_RADIUS * (MAX_RADIUS / MIN_RADIUS).powf(disc as f32 / (DISCS * DISCS - 1) as f32)
}

/// For each disc, how much of a pixel it covers at each distance from its centre, out to a pixel past its edge.
fn discs() -> ColorImage {
    let (side, radii) = (DISCS * TEXELS, (0..DISCS * DISCS).map(disc_radius).collect::<Vec<_>>());
    let offset = |index: usize| ((index % TEXELS) as f32 + 0.5) / TEXELS as f32 * 2.0 - 1.0;
    let texel = |index: usize| {
        let (x, y) = (index % side, index / side);
        let radius = radii[y / TEXELS * DISCS + x / TEXELS];
        let distance = (offset(x).powi(2) + offset(y).powi(2)).sqrt() * (radius + 1.0);
        let cover = (radius + 0.5 - distance).clamp(0.0, 1.0) - (0.5 - radius - distance).clamp(0.0, 1.0);
        Color32::from_white_alpha((cover * 255.0 + 0.5) as u8)
    };
    ColorImage::new([side, side], (0..side * side).map(texel).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Viewport;
    use crate::drawing::testing::drawing;

    #[test]
    fn a_sharp_turn_makes_no_spike() {
        let viewport = Viewport { center: Point::default(), scale: 1.0, size: [1000; 2] };
        let rect = egui::Rect::from_min_max(pos2(-500.0, -500.0), pos2(500.0, 500.0));
        let mut pen = MeshPen::new(Lens { viewport, rect, density: 1.0 }, 10.0);
        for stroke in drawing("LineTo 400 0; LineTo 0 0.5").marks() {
            pen.add(&stroke);
        }
        assert_eq!(pen.into_mesh(&egui::Context::default()).calc_bounds().right().round(), 406.0);
    }
}
