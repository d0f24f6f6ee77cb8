//! The picture as it will be exported, made small.

use std::ops::ControlFlow;

use egui::{Align2, Color32, ColorImage, FontId, Rect, Role, Sense, StrokeKind, TextureHandle, TextureOptions, Ui};
use egui::{Vec2, WidgetInfo, pos2, vec2};

use super::Choices;
use crate::app::canvas;
use crate::app::jobs::{Cancellation, Query, Workers};
use crate::app::theme::Palette;
use crate::drawing::Drawing;
use crate::export::Picture;

/// Under the picture, for its size.
const CAPTION_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub struct Preview {
    image: Query<(Choices, [u32; 2]), TextureHandle>,
    /// What shows through a transparent picture.
    chequers: Option<TextureHandle>,
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, size: Vec2, drawing: &Drawing, choices: Choices, workers: &Workers) {
        let (palette, (rect, response)) = (Palette::of(ui), ui.allocate_exact_size(size, Sense::hover()));
        let stage = rect.with_max_y(rect.bottom() - CAPTION_HEIGHT);
        let room = stage.shrink(12.0).size();
        let pixels = [room.x, room.y].map(|side| (side * ui.pixels_per_point()) as u32);
        self.image.ask(workers, (choices, pixels), || {
            let (drawing, context) = (drawing.clone(), ui.ctx().clone());
            move |is_cancelled: Cancellation<'_>| {
                let picture = Picture::new(&drawing, choices.format, &choices.settings).shrunk_into(pixels);
                let pixmap = picture
                    .pixmap(&|_| if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })?;
                Some(context.load_texture("preview", canvas::image(&pixmap), TextureOptions::LINEAR))
            }
        });

        ui.painter().rect_filled(stage, 6.0, palette.control);
        if let Some((_, texture)) = self.image.latest() {
            let shown = texture.size_vec2() * (room / texture.size_vec2()).min_elem();
            let place = egui::emath::GuiRounding::round_to_pixels(
                Rect::from_center_size(stage.center(), shown),
                ui.pixels_per_point(),
            );
            let chequers = self.chequers.get_or_insert_with(|| chequers(ui));
            ui.painter().image(chequers.id(), place, Rect::from_min_size(pos2(0.0, 0.0), shown / 16.0), Color32::WHITE);
            ui.painter().image(
                texture.id(),
                place,
                Rect::from_min_size(pos2(0.0, 0.0), vec2(1.0, 1.0)),
                Color32::WHITE,
            );
            ui.painter().rect_stroke(place, 0.0, (1.0, palette.border), StrokeKind::Outside);
        }
        let [width, height] = Picture::new(drawing, choices.format, &choices.settings).size();
        let caption = match choices.settings.paper.filter(|_| choices.format.is_vector()) {
            Some(_) => format!("{} × {} mm", (width + 5) / 10, (height + 5) / 10),
            None => format!("{width} × {height} px"),
        };
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, tr!("Preview, {size}", size = caption)));
        ui.painter().text(
            rect.center_bottom(),
            Align2::CENTER_BOTTOM,
            caption,
            FontId::proportional(12.0),
            palette.weak,
        );
    }
}

fn chequers(ui: &Ui) -> TextureHandle {
    let (light, dark) = (Color32::WHITE, Color32::from_gray(222));
    ui.load_texture("chequers", ColorImage::new([2, 2], vec![light, dark, dark, light]), TextureOptions::NEAREST_REPEAT)
}
