//! The gallery of samples. Its thumbnails are drawn by running them.

use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Align2, Button, Color32, ColorImage, FontId, Rect, Role, ScrollArea, Sense, StrokeKind, TextureHandle, Ui};
use egui::{WidgetInfo, pos2, vec2};

use super::Outcome;
use crate::app::jobs::{self, Job, Workers};
use crate::app::samples::{SAMPLES, Sample};
use crate::app::theme::Palette;
use crate::app::{canvas, widgets};
use crate::drawing::{Drawing, PenWidth, Rgb, Viewport};
use crate::lang::{self, LANGUAGES};
use crate::render::{Cores, Pixmap, Scene};
use crate::runtime::{Language, MemoryHost, Status, Unit};

/// Of a card, in points.
const LEAST_WIDTH: f32 = 160.0;
const TITLE_HEIGHT: f32 = 30.0;
const GAP: f32 = 12.0;

/// Of a thumbnail, in pixels. It is shown at half this size or less.
const THUMBNAIL_SIZE: [u32; 2] = [400, 320];

pub struct Gallery {
    language: &'static dyn Language,
    /// Those of the samples that draw, in order, as far as they have been made.
    thumbnails: Vec<TextureHandle>,
    job: Option<Job<ColorImage>>,
    asked: usize,
}

impl Default for Gallery {
    fn default() -> Self {
        Self { language: lang::DEFAULT, thumbnails: Vec::new(), job: None, asked: 0 }
    }
}

impl Gallery {
    pub fn turn_to(&mut self, language: &'static dyn Language) {
        self.language = language;
    }

    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> Outcome<&'static Sample> {
        self.make_thumbnails(ui, workers);
        let (outcome, is_dismissed) = widgets::dialog(ui, &tr!("Samples"), 900.0, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                for &language in LANGUAGES {
                    if ui.add(Button::selectable(language == self.language, language.syntax().name)).clicked() {
                        self.language = language;
                    }
                }
            });
            ui.add_space(4.0);
            let height = (ui.content_rect().height() - 220.0).clamp(150.0, 540.0);
            let scroll = ScrollArea::vertical().id_salt(self.language.syntax().id).auto_shrink(false);
            let chosen = scroll.min_scrolled_height(height).max_height(height).show(ui, |ui| self.show_cards(ui)).inner;
            ui.add_space(4.0);
            let is_closed = widgets::from_the_right(ui, |ui| {
                let is_closed = widgets::plain_button(ui, &tr!("Close")).clicked();
                let hint = tr!("A sample opens as a copy, so change it as you like.");
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.weak(hint));
                is_closed
            });
            chosen.map_or(if is_closed { Outcome::Cancelled } else { Outcome::Open }, Outcome::Answered)
        });
        if is_dismissed { Outcome::Cancelled } else { outcome }
    }

    /// One at a time, so that they appear from the top and leave the window a core.
    fn make_thumbnails(&mut self, ui: &Ui, workers: &Workers) {
        let options = egui::TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear));
        self.thumbnails.extend(jobs::poll(&mut self.job).map(|image| ui.load_texture("thumbnail", image, options)));
        let next = SAMPLES.iter().filter(|sample| sample.language.only_draws()).nth(self.asked);
        if let Some(sample) = next.filter(|_| self.asked == self.thumbnails.len()) {
            (self.job, self.asked) = (Some(workers.spawn(move |_| Some(thumbnail(sample)))), self.asked + 1);
        }
    }

    fn show_cards(&self, ui: &mut Ui) -> Option<&'static Sample> {
        let least = if self.language.only_draws() { LEAST_WIDTH } else { LEAST_WIDTH * 1.6 };
        let room = ui.available_width() - 12.0;
        let columns = ((room + GAP) / (least + GAP)).floor().max(1.0);
        let width = ((room + GAP) / columns - GAP).floor();
        let size = vec2(width, (width * 0.8).min(150.0).round() + TITLE_HEIGHT);
        let samples: Vec<_> = SAMPLES.iter().filter(|sample| sample.language == self.language).enumerate().collect();
        let mut chosen = None;
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        for row in samples.chunks(columns as usize) {
            ui.horizontal(|ui| {
                for &(index, sample) in row {
                    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
                    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title()));
                    if index == 0
                        && ui.memory(|memory| memory.focused().is_none())
                        && !ui.input(|input| input.pointer.any_down() || input.key_pressed(egui::Key::Tab))
                    {
                        response.request_focus();
                    }
                    if response.gained_focus()
                        || (response.has_focus()
                            && !ui.clip_rect().contains_rect(rect)
                            && ui.input(|input| !input.keys_down.is_empty()))
                    {
                        response.scroll_to_me(None);
                    }
                    let thumbnail = self.thumbnails.get(index).filter(|_| sample.language.only_draws());
                    paint_card(ui, rect, sample, thumbnail, response.hovered() || response.has_focus());
                    chosen =
                        response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked().then_some(sample).or(chosen);
                }
            });
        }
        chosen
    }
}

fn paint_card(ui: &Ui, rect: Rect, sample: &Sample, thumbnail: Option<&TextureHandle>, is_pointed_at: bool) {
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let (top, bottom) = rect.split_top_bottom_at_y(rect.bottom() - TITLE_HEIGHT);
    painter.rect_filled(rect, 7.0, palette.page);
    if sample.language.only_draws() {
        painter.rect_filled(top, egui::CornerRadius { nw: 7, ne: 7, sw: 0, se: 0 }, Color32::WHITE);
    } else {
        let inside = top.shrink2(vec2(10.0, 8.0));
        ui.painter_at(inside).galley(inside.min, painter.layout_job(excerpt(sample, palette)), palette.text);
    }
    if let Some(texture) = thumbnail {
        let scale = ((top.size() - vec2(8.0, 8.0)) / texture.size_vec2()).min_elem();
        let place = Rect::from_center_size(top.center(), texture.size_vec2() * scale);
        painter.image(texture.id(), place, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    }
    painter.hline(rect.x_range(), bottom.top(), (1.0, palette.border));
    let mut title = LayoutJob::simple_singleline(sample.title().to_owned(), FontId::proportional(12.5), palette.text);
    title.wrap = TextWrapping::truncate_at_width(rect.width() - 18.0);
    let title = painter.layout_job(title);
    let corner = Align2::LEFT_CENTER.anchor_size(bottom.left_center() + vec2(10.0, 0.0), title.size()).min;
    painter.galley(corner, title, palette.text);
    let outline = if is_pointed_at { (2.0, palette.accent) } else { (1.0, palette.border) };
    painter.rect_stroke(rect, 7.0, outline, StrokeKind::Inside);
}

/// The first lines of a script, after its title.
fn excerpt(sample: &Sample, palette: &Palette) -> LayoutJob {
    let lines: Vec<_> = sample.text.lines().skip(1).filter(|line| !line.trim().is_empty()).take(10).collect();
    let (text, mut job, mut done) = (lines.join("\n"), LayoutJob::default(), 0);
    for token in sample.language.highlight(&text) {
        let format = TextFormat::simple(FontId::monospace(10.0), palette.token(token.role));
        let part = &text[std::mem::replace(&mut done, token.range.end)..token.range.end];
        job.append(part, 0.0, TextFormat { line_height: Some(13.4), ..format });
    }
    job
}

fn thumbnail(sample: &Sample) -> ColorImage {
    let (mut run, mut host) = (sample.language.start(), MemoryHost { seed: Sample::SEED, ..MemoryHost::default() });
    let source = host.disk.sources.add(&sample.name, None, sample.text);
    if run.load(&source, Unit::Program, &mut host).is_ok() {
        while run.resume(1_000_000, &mut host) == Status::OutOfBudget {}
    }
    let drawing: Drawing = host.primitives.into_iter().collect();
    let viewport = Viewport::fitting(drawing.bounds(), THUMBNAIL_SIZE, 14.0);
    let mut pixmap = Pixmap::new(THUMBNAIL_SIZE, Some(Rgb::WHITE));
    let pen_width = PenWidth::Automatic.in_pixels(&drawing, &viewport) * 1.4;
    Scene::whole(&drawing, viewport, pen_width).paint(&mut pixmap, Cores::AllButOne, &|| false);
    canvas::image(&pixmap)
}
