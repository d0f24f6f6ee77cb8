//! The gallery of samples. Its thumbnails are drawn by running them.

use std::collections::HashMap;

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, FontId, Key, Rect, ScrollArea, Ui, vec2};

use super::DialogOutcome;
use crate::app::jobs::{self, Job, Workers};
use crate::app::samples::{self, Group, Sample};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::cards::{self, LoadedThumbnail, Thumbnail};
use crate::lang::{self, LANGUAGES};
use crate::runtime::Language;

/// Of a card with a thumbnail, in points.
const LEAST_WIDTH: f32 = 160.0;

pub struct Gallery {
    language: &'static dyn Language,
    /// By the sample's language and name. `None` until it has been made.
    thumbnails: HashMap<SampleName, Option<LoadedThumbnail>>,
    job: Option<Job<(SampleName, Thumbnail)>>,
}

type SampleName = (&'static str, &'static str);

impl Default for Gallery {
    fn default() -> Self {
        Self { language: lang::DEFAULT, thumbnails: HashMap::new(), job: None }
    }
}

impl Gallery {
    pub fn turn_to(&mut self, language: &'static dyn Language) {
        self.language = language;
    }

    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> DialogOutcome<&'static Sample> {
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
            let mut samples: Vec<_> = samples::of(self.language).collect();
            samples.sort_by_key(|sample| sample.group());
            self.make_thumbnails(ui, &samples, workers);
            let height = (ui.content_rect().height() - 220.0).clamp(150.0, 540.0);
            let scroll = ScrollArea::vertical().id_salt(self.language.syntax().id).auto_shrink(false);
            let scroll = scroll.min_scrolled_height(height).max_height(height);
            let chosen = scroll.show(ui, |ui| self.show_cards(ui, &samples)).inner;
            ui.add_space(4.0);
            let is_closed = widgets::from_the_right(ui, |ui| {
                let is_closed = widgets::plain_button(ui, &tr!("Close")).clicked();
                let hint = tr!("A sample opens as a copy, so change it as you like.");
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.weak(hint));
                is_closed
            });
            chosen
                .map_or(if is_closed { DialogOutcome::Cancelled } else { DialogOutcome::Open }, DialogOutcome::Answered)
        });
        if is_dismissed { DialogOutcome::Cancelled } else { outcome }
    }

    /// One at a time, so that they appear from the top and leave the window a core.
    fn make_thumbnails(&mut self, ui: &Ui, samples: &[&'static Sample], workers: &Workers) {
        if let Some((name, thumbnail)) = jobs::poll(&mut self.job) {
            self.thumbnails.insert(name, Some(thumbnail.load(ui)));
        }
        let is_wanted = |sample: &&&'static Sample| {
            sample.group() != Group::Console && !self.thumbnails.contains_key(&name_of(sample))
        };
        if let Some(&sample) = samples.iter().find(is_wanted).filter(|_| self.job.is_none()) {
            self.thumbnails.insert(name_of(sample), None);
            self.job =
                Some(workers.spawn(move |_| Some((name_of(sample), Thumbnail::of(&sample.drawing(), &|| false)?))));
        }
    }

    fn show_cards(&self, ui: &mut Ui, samples: &[&'static Sample]) -> Option<&'static Sample> {
        let is_busy = ui.input(|input| input.pointer.any_down() || input.key_pressed(Key::Tab));
        let (mut wants_focus, mut chosen) = (ui.memory(|memory| memory.focused().is_none()) && !is_busy, None);
        for members in samples.chunk_by(|one, other| one.group() == other.group()) {
            let group = members[0].group();
            if members.len() < samples.len() {
                widgets::section(ui, &title_of(group));
            }
            let width = if group == Group::Console { LEAST_WIDTH * 1.6 } else { LEAST_WIDTH };
            cards::rows(
                ui,
                members,
                width,
                |_, _, _| 0.0,
                |ui, &sample, size| {
                    let card = cards::card(ui, size, sample.title(), |ui, rect, _| {
                        match self.thumbnails.get(&name_of(sample)) {
                            Some(Some(thumbnail)) => thumbnail.paint(ui, rect),
                            _ if group == Group::Console => paint_excerpt(ui, rect, sample),
                            _ => {}
                        }
                    });
                    // Not one out of sight, which would be scrolled to.
                    if wants_focus && ui.is_rect_visible(card.rect) {
                        card.request_focus();
                        wants_focus = false;
                    }
                    chosen = card.clicked().then_some(sample).or(chosen);
                },
            );
        }
        chosen
    }
}

fn name_of(sample: &'static Sample) -> SampleName {
    (sample.language.syntax().id, &sample.name)
}

fn title_of(group: Group) -> String {
    match group {
        Group::Drawing => tr!("Drawings"),
        Group::Course => tr!("In the course's language alone"),
        Group::Console => tr!("In the console"),
    }
}

/// The first lines of a script, after its title.
fn paint_excerpt(ui: &Ui, rect: Rect, sample: &Sample) {
    let (palette, inside) = (Palette::of(ui), rect.shrink2(vec2(10.0, 8.0)));
    let lines: Vec<_> = sample.text.lines().skip(1).filter(|line| !line.trim().is_empty()).take(10).collect();
    let (text, mut job, mut done) = (lines.join("\n"), LayoutJob::default(), 0);
    for token in sample.language.highlight(&text) {
        let format = TextFormat::simple(FontId::monospace(10.0), palette.token(token.role));
        let part = &text[std::mem::replace(&mut done, token.range.end)..token.range.end];
        job.append(part, 0.0, TextFormat { line_height: Some(13.4), ..format });
    }
    ui.painter_at(inside).galley(inside.min, ui.painter().layout_job(job), palette.text);
}
