//! A colour picker: a square of shades, a strip of hues, and the colour's code.

use egui::ecolor::HsvaGamma;
use egui::{Align, Color32, EventFilter, Id, Key, Mesh, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::entry::EntryField;
use crate::app::theme;
use crate::drawing::Rgb;

const WIDTH: f32 = 216.0;

/// A colour with its hue, which a grey would otherwise lose.
#[derive(Clone, Copy)]
pub struct Tint(HsvaGamma);

impl Tint {
    pub fn rgb(self) -> Rgb {
        let HsvaGamma { h, s, v, .. } = self.0;
        Rgb::from_channels(egui::ecolor::rgb_from_hsv((h, s, v)).map(f64::from))
    }

    pub fn of(Rgb(channels): Rgb) -> Self {
        let (h, s, v) = egui::ecolor::hsv_from_rgb(channels.map(|channel| f32::from(channel) / 255.0));
        Self(HsvaGamma { h, s, v, a: 1.0 })
    }

    /// The first and the last of the controls that [`Self::show`] will put in `ui`.
    pub fn controls(ui: &Ui) -> [Id; 2] {
        ["shade", "code"].map(|name| ui.layer_id().id.with(name))
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let [first, last] = Self::controls(ui);
        let color = |h, s, v| theme::color(Self(HsvaGamma { h, s, v, a: 1.0 }).rgb());
        let HsvaGamma { h, s, v, .. } = &mut self.0;
        let shade = field(ui, first, tr!("Shade"), 130.0, vec2(*s, 1.0 - *v), |at| color(*h, at.x, 1.0 - at.y));
        (*s, *v) = (shade.x, 1.0 - shade.y);
        *h = field(ui, first.with("hue"), tr!("Hue"), 14.0, vec2(*h, 0.5), |at| color(at.x, 1.0, 1.0)).x;
        ui.horizontal(|ui| {
            let (_, swatch) = ui.allocate_space(Vec2::splat(18.0));
            super::paint_swatch(ui, swatch, theme::color(self.rgb()));
            let (label, text) = (&tr!("Colour code, such as #ff8800"), &self.rgb().to_string());
            let entry = EntryField { id: last, label, text, width: WIDTH - 26.0, align: Align::Min };
            if let Some(rgb) = entry.show(ui, read_code) {
                *self = Self::of(rgb);
            }
        });
    }
}

/// Three or six hexadecimal digits, with or without `#`, or any other opaque colour of CSS.
fn read_code(text: &str) -> Option<Rgb> {
    let [red, green, blue, opacity] = csscolorparser::parse(text.trim()).ok()?.to_rgba8();
    (opacity == u8::MAX).then_some(Rgb([red, green, blue]))
}

/// A rectangle of colours with a ring at `place`, whose coordinates go from 0 to 1. Gives the ring's new place.
fn field(ui: &mut Ui, id: Id, label: String, height: f32, mut place: Vec2, color_at: impl Fn(Vec2) -> Color32) -> Vec2 {
    let (_, rect) = ui.allocate_space(vec2(WIDTH, height));
    let response = ui.interact(rect, id, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, &label));
    let before = place;
    if let Some(pointer) = response.interact_pointer_pos() {
        place = (pointer - rect.min) / rect.size();
        response.request_focus();
    } else if response.has_focus() {
        let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let count = |key| ui.input(|input| input.num_presses(key)) as f32;
        place +=
            0.02 * vec2(count(Key::ArrowRight) - count(Key::ArrowLeft), count(Key::ArrowDown) - count(Key::ArrowUp));
    }
    paint_gradient(ui, rect, &color_at);
    let (ring, radius) = (rect.min + before * rect.size(), if response.has_focus() { 8.0 } else { 6.0 });
    ui.painter().circle(ring, radius, color_at(before), Stroke::new(2.0, Color32::WHITE));
    ui.painter().circle_stroke(ring, radius + 2.0, Stroke::new(1.0, Color32::from_black_alpha(110)));
    if place != before {
        ui.request_repaint();
    }
    place.clamp(Vec2::ZERO, Vec2::splat(1.0))
}

fn paint_gradient(ui: &Ui, rect: Rect, color_at: impl Fn(Vec2) -> Color32) {
    /// A multiple of six, so that each pure hue is on a vertex.
    const CELLS: u32 = 12;
    let mut mesh = Mesh::default();
    for index in 0..(CELLS + 1).pow(2) {
        let (column, row) = (index % (CELLS + 1), index / (CELLS + 1));
        let at = vec2(column as f32, row as f32) / CELLS as f32;
        mesh.colored_vertex(rect.min + at * rect.size(), color_at(at));
        if column > 0 && row > 0 {
            let above = index - CELLS - 1;
            mesh.indices.extend([above - 1, above, index - 1, index - 1, above, index]);
        }
    }
    ui.painter().add(mesh);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opening_the_picker_changes_no_colour() {
        let colors =
            (0..1 << 24).step_by(4099).map(|bits: u32| Rgb([bits as u8, (bits >> 8) as u8, (bits >> 16) as u8]));
        for color in colors {
            assert_eq!(Tint::of(color).rgb(), color);
        }
    }

    #[test]
    fn a_code_is_read_as_people_paste_it() {
        assert_eq!(["#ff8800", " FF8800 ", "#f80"].map(read_code), [Some(Rgb([255, 136, 0])); 3]);
        assert_eq!(["", "#ff880", "#ff880000", "#é80", "#gg8800"].map(read_code), [None; 5]);
    }
}
