//! A folder's programs as a gallery, each with its drawing and its fault.

mod card;
mod listing;
mod trial;

use std::path::{Path, PathBuf};

use egui::{Key, Label, RichText, ScrollArea, Ui};

use self::card::{Card, Face};
use self::listing::Listing;
use self::trial::{Ending, Rules, Trial};
use super::Outcome;
use crate::app::jobs::{self, Job, Workers};
use crate::app::widgets::cards::{self, Thumbnail};
use crate::app::{document, widgets};
use crate::runtime::Dialect;

/// Of a card, in points.
const LEAST_WIDTH: f32 = 160.0;

pub struct FolderGallery {
    pub folder: PathBuf,
    rules: Rules,
    cards: Vec<Card>,
    is_cut_short: bool,
    listing: Option<Job<Listing>>,
    /// With the index of its card.
    trial: Option<(usize, Job<(Trial, Option<Thumbnail>)>)>,
    /// The file that was last opened from here, whose card gets the focus back.
    last_opened: Option<PathBuf>,
}

impl FolderGallery {
    pub fn new(folder: PathBuf) -> Self {
        let rules = Rules { dialect: Dialect::default(), runs_scripts: false };
        Self { folder, rules, cards: Vec::new(), is_cut_short: false, listing: None, trial: None, last_opened: None }
    }

    /// Looks at the folder again. A script that has changed since is run only if that is asked again.
    pub fn open(&mut self, dialect: Dialect, workers: &Workers) {
        if self.rules.dialect != dialect {
            self.cards.clear();
        }
        self.rules = Rules { dialect, runs_scripts: false };
        let folder = self.folder.clone();
        self.listing = Some(workers.spawn(move |task| Some(listing::list(&folder, &|| task.is_cancelled()))));
    }

    /// Answers with the files to open.
    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> Outcome<Vec<PathBuf>> {
        self.work(ui, workers);
        let (outcome, is_dismissed) = widgets::dialog(ui, &document::name_of(&self.folder), 1120.0, |ui| {
            let height = (ui.content_rect().height() - 170.0).max(120.0);
            let scroll = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(height).max_height(height);
            let chosen = scroll.show(ui, |ui| self.show_cards(ui)).inner;
            ui.add_space(4.0);
            let outcome = widgets::from_the_right(ui, |ui| self.show_buttons(ui));
            self.last_opened = chosen.clone().or(self.last_opened.take());
            chosen.map_or(outcome, |path| Outcome::Answered(vec![path]))
        });
        let outcome = if is_dismissed { Outcome::Cancelled } else { outcome };
        if !matches!(outcome, Outcome::Open) {
            self.stop();
        }
        outcome
    }

    /// Nothing is worked on out of sight.
    pub fn stop(&mut self) {
        (self.listing, self.trial) = (None, None);
    }

    /// Tries one program at a time, so that they appear from the top and leave the window a core.
    fn work(&mut self, ui: &Ui, workers: &Workers) {
        if let Some(listing) = jobs::poll(&mut self.listing) {
            self.take_listing(listing);
        }
        if let Some((index, job)) = &self.trial {
            if let Some((Trial { ending, excerpt, .. }, thumbnail)) = job.take() {
                self.cards[*index].face = Some(Face { thumbnail: thumbnail.map(|it| it.load(ui)), excerpt, ending });
            }
            if !job.is_spent() {
                return;
            }
            let ending = Ending::Failed(tr!("Plastron could not run it"));
            self.cards[*index].face.get_or_insert(Face { thumbnail: None, excerpt: String::new(), ending });
        }
        let next = self.cards.iter().position(|card| card.face.is_none()).filter(|_| self.listing.is_none());
        self.trial = next.map(|index| {
            let (path, rules) = (self.cards[index].file.path.clone(), self.rules);
            let work = move |task: &jobs::Task<_>| {
                jobs::give_way();
                let trial = trial::run(&path, rules, &|| task.is_cancelled())?;
                let thumbnail = match trial.drawing.is_empty() {
                    true => None,
                    false => Some(Thumbnail::of(&trial.drawing, &|| task.is_cancelled())?),
                };
                Some((trial, thumbnail))
            };
            (index, workers.spawn(work))
        });
    }

    /// The files that have not changed keep their faces.
    fn take_listing(&mut self, Listing { programs, is_cut_short }: Listing) {
        let mut known = std::mem::take(&mut self.cards);
        let has_one_name = programs.windows(2).all(|pair| pair[0].path.file_name() == pair[1].path.file_name());
        for file in programs {
            let path = file.path.strip_prefix(&self.folder).unwrap_or(&file.path);
            let folder = path.parent().filter(|folder| has_one_name && *folder != Path::new(""));
            let names: Vec<_> = folder.unwrap_or(path).iter().map(|name| name.to_string_lossy()).collect();
            let face = known.iter_mut().find(|card| card.file == file).and_then(|card| card.face.take());
            self.cards.push(Card { title: names.join(" › "), file, face });
        }
        (self.is_cut_short, self.trial) = (is_cut_short, None);
    }

    fn show_cards(&self, ui: &mut Ui) -> Option<PathBuf> {
        if self.cards.is_empty() && self.listing.is_none() {
            ui.weak(tr!("There is no program in this folder."));
        }
        let is_busy = ui.input(|input| input.pointer.any_down() || input.key_pressed(Key::Tab));
        let is_adrift = ui.memory(|memory| memory.focused().is_none()) && !is_busy;
        let first = self.cards.iter().find(|card| Some(&card.file.path) == self.last_opened.as_ref());
        let (mut wants_focus, mut chosen) = (is_adrift, None);
        cards::rows(ui, &self.cards, LEAST_WIDTH, |ui, card, size| {
            let response = card.show(ui, size);
            if wants_focus && first.map_or(ui.is_rect_visible(response.rect), |first| first.file == card.file) {
                response.request_focus();
                wants_focus = false;
            }
            if response.clicked() {
                chosen = Some(card.file.path.clone());
            }
        });
        chosen
    }

    fn show_buttons(&mut self, ui: &mut Ui) -> Outcome<Vec<PathBuf>> {
        let mut outcome = Outcome::Open;
        if widgets::plain_button(ui, &tr!("Close")).clicked() {
            outcome = Outcome::Cancelled;
        }
        if !self.cards.is_empty() && widgets::plain_button(ui, &tr!("Open all")).clicked() {
            outcome = Outcome::Answered(self.cards.iter().map(|card| card.file.path.clone()).collect());
        }
        let is_waiting = |card: &Card| card.ending() == Some(&Ending::NotRun);
        if self.cards.iter().any(is_waiting) {
            let button = widgets::plain_button(ui, &tr!("Run the scripts"));
            if button.on_hover_text(tr!("They get no input, and cannot write files.")).clicked() {
                (self.rules.runs_scripts, self.trial) = (true, None);
                for card in self.cards.iter_mut().filter(|card| is_waiting(card)) {
                    card.face = None;
                }
                ui.request_repaint();
            }
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(Label::new(RichText::new(self.summary()).weak()).truncate());
        });
        outcome
    }

    fn summary(&self) -> String {
        let count = |is_so: fn(Option<&Ending>) -> bool| self.cards.iter().filter(|card| is_so(card.ending())).count();
        let (faulty, waiting) =
            (count(|it| matches!(it, Some(Ending::Failed(_) | Ending::TooLong))), count(|it| it.is_none()));
        let parts = [
            Some(trn!("{n} program", "{n} programs", self.cards.len())),
            self.is_cut_short.then(|| tr!("the folder is too large to be shown whole")),
            (faulty > 0).then(|| trn!("{n} has a fault", "{n} have a fault", faulty)),
            (waiting > 0).then(|| tr!("{count} to go…", count = waiting)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
