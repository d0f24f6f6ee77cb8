//! The picture as it will be exported, made small. A sweep plays.

use std::ops::ControlFlow;
use std::time::Duration;

use egui::emath::GuiRounding;
use egui::{Align2, Color32, ColorImage, FontId, Rect, Role, Sense, StrokeKind, TextureHandle, TextureOptions, Ui};
use egui::{Vec2, WidgetInfo, pos2, vec2};

use super::plan::{self, ExportPlan, Miniature};
use crate::app::canvas;
use crate::app::jobs::{Query, Workers};
use crate::app::theme::Palette;
use crate::cancellation::IsCancelled;
use crate::export::{Format, Settings, Sweep, Warnings};

/// Under the picture, for its size.
const CAPTION_HEIGHT: f32 = 22.0;

/// All that the picture depends on, and the room for it in pixels.
type Question = (Format, Settings, Option<Sweep>, [u32; 2]);

#[derive(Default)]
pub struct Preview {
    query: Query<Question, Result<PreviewTextures, String>>,
    /// What shows through a transparent picture.
    chequers: Option<TextureHandle>,
}

struct PreviewTextures {
    size: [u32; 2],
    frames: Vec<TextureHandle>,
    warnings: Warnings,
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, size: Vec2, plan: &ExportPlan, workers: &Workers) {
        let (palette, (rect, response)) = (Palette::of(ui), ui.allocate_exact_size(size, Sense::hover()));
        let stage = rect.with_max_y(rect.bottom() - CAPTION_HEIGHT);
        let room = stage.shrink(12.0).size();
        // In steps, or a note that takes some room would start the work again and again.
        let pixels = [room.x, room.y].map(|side| ((side * ui.pixels_per_point()) as u32).next_multiple_of(128));
        let question = (plan.format, plan.settings, plan.sweep.clone(), pixels);
        self.query.ask(workers, question.clone(), || {
            let (plan, context) = (plan.clone(), ui.ctx().clone());
            move |is_cancelled: IsCancelled<'_>| {
                let goes_on = |_| if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
                let load = |frame| context.load_texture("preview", canvas::image(frame), TextureOptions::LINEAR);
                match plan.miniature(pixels, &goes_on) {
                    Ok(Miniature { size, ref frames, warnings }) => {
                        Some(Ok(PreviewTextures { size, frames: frames.iter().map(load).collect(), warnings }))
                    }
                    Err(error) => plan::explain(error).map(Err),
                }
            }
        });

        ui.painter().rect_filled(stage, 6.0, palette.control);
        let (picture, latest) = (plan.picture(), self.query.latest());
        let is_current = latest.is_some_and(|(asked, _)| *asked == question);
        let mut size = picture.size();
        if let Some((_, Ok(shown))) = latest {
            let texture = shown.frame(ui, plan.settings.duration);
            let side = texture.size_vec2() * (room / texture.size_vec2()).min_elem();
            let place = Rect::from_center_size(stage.center(), side).round_to_pixels(ui.pixels_per_point());
            let (chequers, part) =
                (self.chequers.get_or_insert_with(|| chequers(ui)), |size| Rect::from_min_size(pos2(0.0, 0.0), size));
            ui.painter().image(chequers.id(), place, part(side / 16.0), Color32::WHITE);
            ui.painter().image(texture.id(), place, part(vec2(1.0, 1.0)), Color32::WHITE);
            ui.painter().rect_stroke(place, 0.0, (1.0, palette.border), StrokeKind::Outside);
            if is_current {
                size = shown.size;
            }
        }
        let in_pixels = format!("{} × {} px", size[0], size[1]);
        let caption = match picture.paper_size().map(|[width, height]| format!("{width:.0} × {height:.0} mm")) {
            _ if plan.sweep.is_some() && !is_current => tr!("Drawing every frame…"),
            Some(on_paper) if plan.format.is_vector() => on_paper,
            Some(on_paper) => format!("{on_paper}, {in_pixels}"),
            None => in_pixels,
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

    /// What making the last preview found out: warnings, or why there will be no picture.
    pub fn findings(&self) -> Result<&[String], &str> {
        match self.query.latest() {
            Some((_, Ok(shown))) => Ok(&shown.warnings),
            Some((_, Err(problem))) => Err(problem),
            None => Ok(&[]),
        }
    }
}

impl PreviewTextures {
    /// The one to show now, of frames that together last `duration` seconds.
    fn frame(&self, ui: &Ui, duration: f64) -> &TextureHandle {
        let count = self.frames.len();
        if count > 1 {
            ui.request_repaint_after(Duration::from_secs_f64(duration / count as f64));
        }
        &self.frames[(ui.input(|input| input.time) / duration * count as f64) as usize % count]
    }
}

fn chequers(ui: &Ui) -> TextureHandle {
    let (light, dark) = (Color32::WHITE, Color32::from_gray(222));
    ui.load_texture("chequers", ColorImage::new([2, 2], vec![light, dark, dark, light]), TextureOptions::NEAREST_REPEAT)
}
