//! One program of a folder, as its gallery shows it.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, FontId, Galley, Rect, Response, Ui, vec2};

use super::listing::Listed;
use crate::app::runs::unattended::UnattendedEnd;
use crate::app::theme::Palette;
use crate::app::widgets::cards::{self, CardSize, LoadedThumbnail};
use crate::app::widgets::icons;

/// Enough for any verdict. The rest of a longer error is in the tooltip.
const MAX_REMARK_ROWS: usize = 6;

pub struct Card {
    pub file: Listed,
    pub title: String,
    /// `None` until the program has been tried.
    pub content: Option<CardContent>,
}

pub struct CardContent {
    pub thumbnail: Option<LoadedThumbnail>,
    pub excerpt: String,
    pub ending: UnattendedEnd,
    pub comparison: Option<ModelMatch>,
}

/// With the model.
#[derive(PartialEq)]
pub enum ModelMatch {
    Matches,
    Differs(String),
}

struct Remark {
    icon: &'static str,
    color: Color32,
    text: String,
}

impl Card {
    pub fn ending(&self) -> Option<&UnattendedEnd> {
        self.content.as_ref().map(|content| &content.ending)
    }

    /// The room that its remark needs, in a card of this width.
    pub fn band_height(&self, ui: &Ui, width: f32) -> f32 {
        self.remark(ui).map_or(0.0, |remark| remark.lay_out(ui, width).size().y.ceil() + 8.0)
    }

    fn remark(&self, ui: &Ui) -> Option<Remark> {
        self.content.as_ref()?.remark(Palette::of(ui))
    }

    pub fn show(&self, ui: &mut Ui, size: CardSize) -> Response {
        let remark = self.remark(ui);
        let card = cards::card(ui, size, &self.title, |ui, rect, band| {
            match &self.content {
                Some(CardContent { thumbnail: Some(thumbnail), .. }) => thumbnail.paint(ui, rect),
                Some(CardContent { excerpt, .. }) => {
                    let (inside, color) = (rect.shrink2(vec2(10.0, 8.0)), Palette::of(ui).weak);
                    ui.painter_at(inside).text(
                        inside.min,
                        egui::Align2::LEFT_TOP,
                        excerpt,
                        FontId::monospace(10.0),
                        color,
                    );
                }
                None => {}
            }
            if let Some(remark) = &remark {
                remark.paint(ui, band);
            }
        });
        let Some(Remark { text, .. }) = remark else { return card.on_hover_text(self.file.path.display().to_string()) };
        card.accessible_name(format!("{}. {text}", self.title))
            .on_hover_text(format!("{}\n{text}", self.file.path.display()))
    }
}

impl CardContent {
    fn remark(&self, palette: &Palette) -> Option<Remark> {
        let (icon, color, text) = match &self.ending {
            UnattendedEnd::Failed(fault) => (icons::ERROR, palette.red, fault.clone()),
            UnattendedEnd::TooLong => (icons::WARNING, palette.orange, tr!("Stopped: it runs too long")),
            UnattendedEnd::NotRun => (icons::PAUSE, palette.weak, tr!("Not run")),
            UnattendedEnd::Finished => match self.comparison.as_ref()? {
                ModelMatch::Matches => (icons::DONE, palette.accent, tr!("Matches the model")),
                ModelMatch::Differs(how) => (icons::WARNING, palette.orange, how.clone()),
            },
        };
        Some(Remark { icon, color, text })
    }
}

impl Remark {
    fn lay_out(&self, ui: &Ui, card_width: f32) -> Arc<Galley> {
        let mut job = LayoutJob::simple_singleline(self.text.clone(), FontId::proportional(11.5), self.color);
        job.wrap = TextWrapping { max_width: card_width - 34.0, max_rows: MAX_REMARK_ROWS, ..TextWrapping::default() };
        ui.painter().layout_job(job)
    }

    fn paint(&self, ui: &Ui, band: Rect) {
        let (painter, galley) = (ui.painter(), self.lay_out(ui, band.width()));
        painter.rect_filled(band, 0.0, Palette::of(ui).page.lerp_to_gamma(self.color, 0.1));
        let icon = FontId::proportional(13.0);
        painter.text(band.min + vec2(9.0, 4.0), egui::Align2::LEFT_TOP, self.icon, icon, self.color);
        painter.galley(band.min + vec2(27.0, 4.0), galley, self.color);
    }
}
