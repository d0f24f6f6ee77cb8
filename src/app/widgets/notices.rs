//! Short messages that float in a corner of the window. News goes by itself; a problem stays until it is closed.

use std::time::{Duration, Instant};

use egui::{Align, Align2, Area, Id, Label, Layout, Order, RichText, Ui, vec2};

use super::icons;
use crate::app::theme::Palette;
use crate::app::widgets;

const MAX_SHOWN: usize = 4;
const NEWS_TIME: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Notices(Vec<Notice>);

struct Notice {
    text: String,
    /// `None` for a problem.
    expiry: Option<Instant>,
}

impl Notices {
    pub fn news(&mut self, text: String) {
        self.add(text, Some(Instant::now() + NEWS_TIME));
    }

    pub fn problem(&mut self, text: impl ToString) {
        self.add(widgets::sentence(text), None);
    }

    fn add(&mut self, text: String, expiry: Option<Instant>) {
        self.0.retain(|notice| notice.text != text);
        self.0.push(Notice { text, expiry });
    }

    pub fn show(&mut self, ui: &Ui) {
        self.0.retain(|notice| notice.expiry.is_none_or(|expiry| Instant::now() < expiry));
        if let Some(expiry) = self.0.iter().filter_map(|notice| notice.expiry).min() {
            ui.request_repaint_after(expiry.saturating_duration_since(Instant::now()));
        }
        if self.0.is_empty() {
            return;
        }
        let area =
            Area::new(Id::unique("notices")).order(Order::Middle).anchor(Align2::RIGHT_BOTTOM, vec2(-12.0, -36.0));
        area.show(ui, |ui| {
            let closed = self.0.iter().enumerate().rev().take(MAX_SHOWN).rev().filter(|(_, notice)| notice.show(ui));
            if let Some(index) = closed.map(|(index, _)| index).max() {
                self.0.remove(index);
            }
        });
    }
}

impl Notice {
    /// True if the user closed it.
    fn show(&self, ui: &mut Ui) -> bool {
        const TEXT_WIDTH: f32 = 320.0;
        let palette = Palette::of(ui);
        let (icon, color) =
            if self.expiry.is_some() { (icons::DONE, palette.accent) } else { (icons::WARNING, palette.red) };
        let frame = widgets::card_frame(ui).shadow(ui.visuals().popup_shadow).inner_margin(egui::Margin {
            left: 12,
            right: 6,
            top: 7,
            bottom: 7,
        });
        let row = |ui: &mut Ui| {
            ui.add_sized([18.0, 26.0], Label::new(RichText::new(icon).size(17.0).color(color)));
            ui.allocate_ui_with_layout(vec2(TEXT_WIDTH, 26.0), Layout::top_down(Align::Min), |ui| {
                ui.set_width(TEXT_WIDTH);
                ui.add_space(5.0);
                ui.add(Label::new(&self.text).wrap());
            });
            widgets::icon_button(ui, icons::CLOSE, &tr!("Close the message")).clicked()
        };
        frame.show(ui, |ui| ui.horizontal_top(row).inner).inner
    }
}
