//! The canvas: a drawing, its turtle and its timeline.

mod camera;
mod controls;
mod edge;
mod grid;
mod ink;
mod links;
mod model;
mod sprite;
mod timeline;

use std::sync::Arc;

use egui::{CursorIcon, EventFilter, Id, Key, Painter, Panel, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

pub use self::camera::Lens;
use self::camera::{Camera, Framing};
pub use self::controls::{show_papers, show_pen_width};
pub use self::grid::show_rounded;
pub use self::ink::image;
use self::ink::{Ink, Surface};
use self::links::{Links, PointerQuery};
use self::model::ModelView;
use self::timeline::Timeline;
pub use self::timeline::{Playhead, Transport};
use super::jobs::Workers;
use super::runs::{Progress, RunId};
use super::storage::settings::CanvasSettings;
use super::{theme, widgets};
use crate::drawing::{Bounds, Drawing, MarkSet, Point};
use crate::judge::{Model, Verdict};
use crate::source::Span;

/// The opacity of a drawing whose text is broken.
const OUTDATED: f32 = 0.3;

pub struct Canvas {
    pub id: Id,
    /// The moment that is shown.
    pub frame: Playhead,
    /// As of the last frame.
    pub lens: Option<Lens>,
    pub pointer: Option<Point>,
    /// The origin of the mark under the pointer.
    pub hovered: Option<u32>,
    camera: Camera,
    timeline: Timeline,
    links: Links,
    ink: Ink,
    model: Option<ModelView>,
    pub pen_in_units: f64,
    pub wants_looks_as_default: bool,
}

/// What the canvas is to show.
pub struct CanvasContent<'a> {
    pub progress: Option<&'a Arc<Progress>>,
    /// Whether the text has gone on to a state that cannot be drawn.
    pub is_outdated: bool,
    /// The code whose strokes should stand out.
    pub lit: Option<Span>,
    pub is_typing: bool,
    pub is_slider_playing: bool,
    /// What the drawing should look like.
    pub model: Option<&'a Arc<Model>>,
    /// Whether the run has ended, so that its drawing can be judged.
    pub is_finished: bool,
}

impl CanvasContent<'_> {
    /// The run's, then the model's.
    fn drawings(&self) -> impl Iterator<Item = &Drawing> {
        self.progress.map(|progress| &progress.drawing).into_iter().chain(self.model.map(|model| model.drawing()))
    }
}

impl Canvas {
    pub fn new(id: Id) -> Self {
        let (frame, camera, timeline, links, ink, model) = Default::default();
        let (lens, pointer, hovered) = Default::default();
        Self {
            id,
            frame,
            lens,
            pointer,
            hovered,
            camera,
            timeline,
            links,
            ink,
            model,
            pen_in_units: 1.0,
            wants_looks_as_default: false,
        }
    }

    pub fn fit(&mut self) {
        self.camera.fill();
    }

    pub fn go_home(&mut self) {
        self.camera.go_home();
    }

    pub fn operate(&mut self, control: Transport, progress: &Progress) {
        self.timeline.operate(control, progress.steps());
    }

    /// Whether the editor can keep up with the running command, and still be read.
    pub fn is_slow(&self, progress: &Progress, settings: &CanvasSettings) -> bool {
        !self.timeline.is_playing() || timeline::rate(settings.speed, progress.steps()).is_some_and(|rate| rate < 15.0)
    }

    pub fn has_lit_strokes(&self) -> bool {
        self.frame.is_at_end && self.ink.has_part()
    }

    /// Whether the last frame waited for no image.
    pub fn is_sharp(&self) -> bool {
        self.ink.is_sharp() && self.model.as_ref().is_none_or(ModelView::is_sharp)
    }

    /// The run whose picture is on the screen.
    pub fn shown_run(&self) -> Option<RunId> {
        self.ink.run()
    }

    /// How the drawing compares with the model, once its run has ended and it has been judged.
    pub fn verdict(&self) -> Option<&Verdict> {
        self.model.as_ref()?.verdict()
    }

    #[cfg(test)]
    pub fn go_to(&mut self, step: f64) {
        self.timeline.go_to(step);
    }

    /// Fills `ui`. Gives the origin of the mark that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        content: &CanvasContent<'_>,
        settings: &mut CanvasSettings,
        workers: &Workers,
    ) -> Option<u32> {
        let pick =
            self.links.take_pick().filter(|pick| content.progress.is_some_and(|progress| progress.run == pick.run));
        if let Some(pick) = &pick {
            self.timeline.go_to(pick.step as f64);
        }
        if let Some(progress) = content.progress {
            let seconds = f64::from(ui.input(|input| input.stable_dt).min(0.1));
            let is_moving;
            (self.frame, is_moving) = self.timeline.advance(progress, seconds, settings.speed, workers);
            if is_moving {
                ui.request_repaint();
            }
        }
        ModelView::follow(&mut self.model, content.model);
        if let Some(model) = &mut self.model {
            model.judge(
                content.progress.filter(|_| content.is_finished && !content.is_outdated).map(Arc::as_ref),
                workers,
            );
        }
        let bar = Panel::bottom("timeline").resizable(false).frame(widgets::bar_frame(ui));
        bar.show(ui, |ui| self.show_timeline(ui, content.progress.map(Arc::as_ref), settings));

        let rect = egui::emath::GuiRounding::round_to_pixels(ui.available_rect_before_wrap(), ui.pixels_per_point());
        let response = ui.interact(rect, self.id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, tr!("Canvas")));
        let (largest, is_dragging) = ui.input(|input| {
            (input.max_texture_side as f32, input.pointer.is_decidedly_dragging() && input.pointer.any_down())
        });
        let density = f64::from(ui.pixels_per_point().min(largest / rect.size().max_elem()));
        let bounds = content.drawings().fold(Bounds::EMPTY, |all, drawing| all.union(drawing.bounds()));
        let ends_at = content.progress.filter(|_| settings.turtle).and_then(|progress| progress.turtle);
        let framing = Framing {
            drawing: bounds,
            turtle: ends_at,
            is_dragging: is_dragging || content.is_slider_playing,
            is_typing: content.is_typing,
        };
        let mut lens = self.camera.lens(rect, density, framing);
        self.steer(ui, &response, &mut lens, content);

        self.lens = Some(lens);
        self.pointer = response.hover_pos().map(|pointer| lens.to_turtle(pointer));
        self.paint(ui.painter_at(rect), &response, lens, content, settings, workers);
        let has_own_background = content.progress.is_some_and(|progress| progress.drawing.background().is_some());
        self.show_view_buttons(ui, &mut lens, settings, has_own_background);
        pick.map(|pick| pick.origin)
    }

    fn paint(
        &mut self,
        mut painter: Painter,
        response: &Response,
        lens: Lens,
        content: &CanvasContent<'_>,
        settings: &CanvasSettings,
        workers: &Workers,
    ) {
        let background = content.drawings().find_map(Drawing::background).unwrap_or(settings.background);
        painter.rect_filled(lens.rect, 0.0, theme::color(background));
        grid::paint(&painter, &lens, &CanvasSettings { background, ..*settings });
        // The model chooses the automatic pen, so that a drawing that matches covers it exactly.
        let Some(measured) = content.drawings().last() else { return self.hovered = None };
        let pen_width = settings.pen_width.in_pixels(measured, &lens.viewport);
        self.pen_in_units = pen_width / lens.viewport.scale;
        let surface = Surface { context: &response.ctx, lens, pen_width, workers };
        if let Some(model) = &mut self.model {
            model.paint_ghost(&painter, &surface);
        }
        let Some(progress) = content.progress else { return self.hovered = None };
        painter.multiply_opacity(if content.is_outdated { OUTDATED } else { 1.0 });
        let lit = self.lit_strokes(progress, content, workers);
        self.ink.paint(&painter, &surface, progress, &self.frame, lit);
        if let Some(model) = &mut self.model {
            model.paint_highlights(&painter, &surface, self.frame.is_at_end && !progress.drawing.is_empty());
        }
        self.hovered = self.point_at(&painter, response, progress, &surface);
        if settings.turtle {
            edge::paint(&painter, &lens, self.frame.pose().position);
            sprite::paint(&painter, &lens, self.frame.poses());
        }
    }

    /// Pans and zooms, by pointer or by keyboard.
    fn steer(&mut self, ui: &Ui, response: &Response, lens: &mut Lens, content: &CanvasContent<'_>) {
        let (mut shift, mut factor) = (response.drag_delta(), 1.0);
        if response.dragged() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        }
        if response.hovered() {
            factor = ui
                .input(|input| f64::from(input.zoom_delta()) * f64::from(input.smooth_scroll_delta().y / 160.0).exp());
        }
        if response.has_focus() {
            let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, filter));
            let count = |key| ui.input(|input| input.num_presses(key)) as f32;
            shift += 40.0
                * vec2(count(Key::ArrowLeft) - count(Key::ArrowRight), count(Key::ArrowUp) - count(Key::ArrowDown));
            factor *= 1.25f64.powf(f64::from(count(Key::Plus) + count(Key::Equals) - count(Key::Minus)));
            if let Some(progress) = content.progress.filter(|_| count(Key::Space) > 0.0) {
                self.operate(Transport::PlayOrPause, progress);
                ui.request_repaint();
            }
        }
        let anchor = response.hover_pos().filter(|_| shift == Vec2::ZERO).unwrap_or(lens.rect.center());
        self.camera.adjust(lens, shift, factor, anchor);
    }

    fn lit_strokes(
        &mut self,
        progress: &Arc<Progress>,
        content: &CanvasContent<'_>,
        workers: &Workers,
    ) -> Option<Arc<MarkSet>> {
        let Some(code) = content.lit.filter(|_| self.frame.is_at_end) else {
            self.links.light_nothing();
            return None;
        };
        self.links.lit(progress, code, workers)
    }

    /// Makes the mark under the pointer glow, and gives its origin. A click on it starts the search for its moment.
    fn point_at(
        &mut self,
        painter: &Painter,
        response: &Response,
        progress: &Arc<Progress>,
        surface: &Surface<'_>,
    ) -> Option<u32> {
        let is_steering = response.dragged() || response.ctx.input(|input| input.is_scrolling());
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).filter(|_| !is_steering)?;
        let query = PointerQuery::new(progress.run, surface, pointer, self.frame.extent(&progress.drawing));
        if response.clicked() {
            self.links.click(progress, query.clone(), surface.workers);
        }
        let hovered = self.links.hovered(progress, query, surface.workers)?;
        hovered.paint(painter, surface);
        painter.ctx().set_cursor_icon(CursorIcon::PointingHand);
        Some(hovered.origin)
    }
}

/// A texture that every canvas shares, made when it is first needed.
fn lasting_texture(context: &egui::Context, name: &str, make: impl FnOnce() -> egui::ColorImage) -> egui::TextureId {
    let id = Id::unique(("canvas texture", name));
    if let Some(texture) = context.data(|data| data.get_temp::<egui::TextureHandle>(id)) {
        return texture.id();
    }
    let texture = context.load_texture(name, make(), egui::TextureOptions::LINEAR);
    context.data_mut(|data| data.insert_temp(id, texture.clone()));
    texture.id()
}
