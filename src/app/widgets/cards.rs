//! Titled cards in rows, as a gallery shows them, and the thumbnails that go on them.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, ColorImage, FontId, Rect, Response, Role, Sense, StrokeKind, TextureHandle, Ui, Vec2};
use egui::{WidgetInfo, pos2, vec2};

use crate::app::theme::{self, Palette};
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, PenWidth, Rgb, Viewport};
use crate::render::{Cores, Pixmap, Scene};

/// Of a card, in points.
const TITLE_HEIGHT: f32 = 30.0;
const GAP: f32 = 12.0;

/// Of a thumbnail, in pixels. It is shown at half this size or less.
const THUMBNAIL_SIZE: [u32; 2] = [400, 320];

#[derive(Clone, Copy)]
pub struct CardSize {
    picture: Vec2,
    /// Of the band between the picture and the title.
    band_height: f32,
}

/// Calls `add` for each item, with the size that its card should have to fill the rows.
///
/// `band_height` gives the room that an item needs under its picture, in a card of that width. A row has the most
/// that its items need.
pub fn rows<Item>(
    ui: &mut Ui,
    items: &[Item],
    least_width: f32,
    band_height: impl Fn(&Ui, &Item, f32) -> f32,
    mut add: impl FnMut(&mut Ui, &Item, CardSize),
) {
    let room = ui.available_width() - 12.0;
    let columns = ((room + GAP) / (least_width + GAP)).floor().max(1.0);
    let width = ((room + GAP) / columns - GAP).floor();
    let picture = vec2(width, (width * 0.8).min(150.0).round());
    ui.spacing_mut().item_spacing = Vec2::splat(GAP);
    for row in items.chunks(columns as usize) {
        let band_height = row.iter().map(|item| band_height(ui, item, width)).fold(0.0, f32::max);
        ui.horizontal(|ui| {
            for item in row {
                add(ui, item, CardSize { picture, band_height });
            }
        });
    }
}

/// `paint` fills the picture and the band under it, if the card is in view.
pub fn card(ui: &mut Ui, size: CardSize, title: &str, paint: impl FnOnce(&Ui, Rect, Rect)) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(size.picture + vec2(0.0, size.band_height + TITLE_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    // The arrow keys move the focus between two frames, which `gained_focus` does not see.
    let key = ui.layer_id().id.with("focused card");
    if response.has_focus() && ui.data(|data| data.get_temp(key)) != Some(response.id) {
        ui.data_mut(|data| data.insert_temp(key, response.id));
        response.scroll_to_me(None);
    }
    if ui.is_rect_visible(rect) {
        let (palette, painter) = (Palette::of(ui), ui.painter());
        let (top, bottom) = rect.split_top_bottom_at_y(rect.bottom() - TITLE_HEIGHT);
        painter.rect_filled(rect, 7.0, palette.page);
        let (picture, band) = top.split_top_bottom_at_y(top.bottom() - size.band_height);
        paint(ui, picture, band);
        painter.hline(rect.x_range(), bottom.top(), (1.0, palette.border));
        let mut job = LayoutJob::simple_singleline(title.to_owned(), FontId::proportional(12.5), palette.text);
        job.wrap = TextWrapping::truncate_at_width(rect.width() - 18.0);
        let galley = painter.layout_job(job);
        let corner = Align2::LEFT_CENTER.anchor_size(bottom.left_center() + vec2(10.0, 0.0), galley.size()).min;
        painter.galley(corner, galley, palette.text);
        let outline =
            if response.hovered() || response.has_focus() { (2.0, palette.accent) } else { (1.0, palette.border) };
        painter.rect_stroke(rect, 7.0, outline, StrokeKind::Inside);
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// A drawing made small. Making one is for a worker.
pub struct Thumbnail {
    image: ColorImage,
    background: Rgb,
}

/// A thumbnail that the window can paint.
pub struct LoadedThumbnail {
    texture: TextureHandle,
    background: Rgb,
}

impl Thumbnail {
    /// `None` if it was cancelled.
    pub fn of(drawing: &Drawing, is_cancelled: IsCancelled<'_>) -> Option<Self> {
        let (viewport, background) =
            (Viewport::fitting(drawing.bounds(), THUMBNAIL_SIZE, 14.0), drawing.background().unwrap_or(Rgb::WHITE));
        let mut pixmap = Pixmap::new(THUMBNAIL_SIZE, Some(background));
        let pen_width = PenWidth::Automatic.in_pixels(drawing, &viewport) * 1.4;
        let is_whole = Scene::whole(drawing, viewport, pen_width).paint(&mut pixmap, Cores::AllButOne, is_cancelled);
        is_whole.then(|| Self { image: crate::app::canvas::image(&pixmap), background })
    }

    pub fn load(self, context: &egui::Context) -> LoadedThumbnail {
        let options = egui::TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear));
        LoadedThumbnail { texture: context.load_texture("thumbnail", self.image, options), background: self.background }
    }
}

impl LoadedThumbnail {
    /// On the top of a card.
    pub fn paint(&self, ui: &Ui, rect: Rect) {
        let corners = egui::CornerRadius { nw: 7, ne: 7, sw: 0, se: 0 };
        ui.painter().rect_filled(rect, corners, theme::color(self.background));
        let scale = ((rect.size() - vec2(8.0, 8.0)) / self.texture.size_vec2()).min_elem();
        let place = Rect::from_center_size(rect.center(), self.texture.size_vec2() * scale);
        ui.painter().image(
            self.texture.id(),
            place,
            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }
}
