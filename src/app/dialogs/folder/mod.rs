//! A folder's programs as a gallery, each with its drawing, and its fault or how it compares with a model.

mod card;
mod listing;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Key, Label, RichText, ScrollArea, Ui};

use self::card::{Card, CardContent, ModelMatch};
use self::listing::FolderListing;
use super::DialogOutcome;
use crate::app::jobs::{self, Job, Query, Workers};
use crate::app::runs::unattended::{self, DrawingSource, UnattendedEnd, UnattendedRules, UnattendedRun};
use crate::app::tab::ModelFile;
use crate::app::widgets::cards::{self, Thumbnail};
use crate::app::{document, widgets};
use crate::cancellation::IsCancelled;
use crate::judge::Model;
use crate::runtime::Dialect;

/// Of a card, in points.
const LEAST_WIDTH: f32 = 160.0;

/// One seed for every program, so that two that draw alike look alike.
const RULES: UnattendedRules =
    UnattendedRules { dialect: Dialect::Whole, runs_scripts: false, seed: 1, time_limit: Duration::from_secs(3) };

pub enum FolderChoice {
    Open(Vec<PathBuf>),
    /// The user wants to choose a model.
    Model,
}

pub struct FolderGallery {
    pub folder: PathBuf,
    rules: UnattendedRules,
    cards: Vec<Card>,
    is_cut_short: bool,
    listing: Option<Job<FolderListing>>,
    /// With the index of its card.
    card_run: Option<(usize, Job<CardRun>)>,
    model_file: Option<ModelFile>,
    model: Query<ModelFile, Result<Arc<Model>, String>>,
    /// The file that was last opened from here, whose card gets the focus back.
    last_opened: Option<PathBuf>,
}

struct CardRun {
    drawn: UnattendedRun,
    thumbnail: Option<Thumbnail>,
    comparison: Option<ModelMatch>,
}

impl FolderGallery {
    pub fn new(folder: PathBuf) -> Self {
        let (cards, is_cut_short, listing, card_run, model_file, model, last_opened) = Default::default();
        Self { folder, rules: RULES, cards, is_cut_short, listing, card_run, model_file, model, last_opened }
    }

    /// Looks at the folder again. A script that has changed since is run only if that is asked again.
    pub fn open(&mut self, dialect: Dialect, model_file: Option<ModelFile>, workers: &Workers) {
        if self.rules.dialect != dialect || self.model_file != model_file {
            self.cards.clear();
        }
        (self.rules, self.model_file, self.model) =
            (UnattendedRules { dialect, ..RULES }, model_file, Query::default());
        let folder = self.folder.clone();
        self.listing = Some(workers.spawn(move |task| Some(listing::list(&folder, &|| task.is_cancelled()))));
    }

    pub fn show(&mut self, ui: &Ui, workers: &Workers) -> DialogOutcome<FolderChoice> {
        self.work(ui, workers);
        let (outcome, is_dismissed) = widgets::dialog(ui, &document::name_of(&self.folder), 1120.0, |ui| {
            let height = (ui.content_rect().height() - 170.0).max(120.0);
            let scroll = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(height).max_height(height);
            let chosen = scroll.show(ui, |ui| self.show_cards(ui)).inner;
            ui.add_space(4.0);
            let outcome = widgets::from_the_right(ui, |ui| self.show_buttons(ui));
            self.last_opened = chosen.clone().or(self.last_opened.take());
            chosen.map_or(outcome, |path| DialogOutcome::Answered(FolderChoice::Open(vec![path])))
        });
        let outcome = if is_dismissed { DialogOutcome::Cancelled } else { outcome };
        if !matches!(outcome, DialogOutcome::Open) {
            self.stop();
        }
        outcome
    }

    /// Nothing is worked on out of sight.
    pub fn stop(&mut self) {
        (self.listing, self.card_run, self.model) = Default::default();
    }

    /// Tries one program at a time, so that they appear from the top and leave the window a core.
    fn work(&mut self, ui: &Ui, workers: &Workers) {
        if let Some(listing) = jobs::poll(&mut self.listing) {
            self.take_listing(listing);
        }
        if let Some((index, job)) = &self.card_run {
            if let Some(CardRun { drawn: UnattendedRun { ending, excerpt, .. }, thumbnail, comparison }) = job.take() {
                self.cards[*index].content =
                    Some(CardContent { thumbnail: thumbnail.map(|it| it.load(ui)), excerpt, ending, comparison });
            }
            if !job.is_spent() {
                return;
            }
            let ending = UnattendedEnd::Failed(tr!("Plastron could not run it"));
            self.cards[*index].content.get_or_insert(CardContent {
                thumbnail: None,
                excerpt: String::new(),
                ending,
                comparison: None,
            });
        }
        if let Some(file) = self.model_file.clone() {
            let source = DrawingSource::File(file.path.clone());
            self.model.ask(workers, file, || {
                move |is_cancelled: IsCancelled<'_>| unattended::model(&source, RULES.seed, is_cancelled)
            });
        }
        let is_ready = self.listing.is_none() && (self.model_file.is_none() || self.model.is_answered());
        let model = self.model.latest().and_then(|(_, model)| model.as_ref().ok()).cloned();
        let next = self.cards.iter().position(|card| card.content.is_none()).filter(|_| is_ready);
        self.card_run = next.map(|index| {
            let (path, rules) = (self.cards[index].file.path.clone(), self.rules);
            let work = move |task: &jobs::Task<_>| {
                jobs::give_way();
                let drawn = unattended::run(&DrawingSource::File(path), rules, &|| task.is_cancelled())?;
                let thumbnail = if drawn.drawing.is_empty() {
                    None
                } else {
                    Some(Thumbnail::of(&drawn.drawing, &|| task.is_cancelled())?)
                };
                let verdict = match model.filter(|_| drawn.ending == UnattendedEnd::Finished) {
                    Some(model) => Some(model.judge(&drawn.drawing, &|| task.is_cancelled())?),
                    None => None,
                };
                let comparison = verdict.map(|verdict| {
                    if verdict.matches() {
                        ModelMatch::Matches
                    } else {
                        ModelMatch::Differs(widgets::sentence(verdict.describe()))
                    }
                });
                Some(CardRun { drawn, thumbnail, comparison })
            };
            (index, workers.spawn(work))
        });
    }

    /// The files that have not changed keep their faces.
    fn take_listing(&mut self, FolderListing { programs, is_cut_short }: FolderListing) {
        let mut known = std::mem::take(&mut self.cards);
        let has_one_name = programs.windows(2).all(|pair| pair[0].path.file_name() == pair[1].path.file_name());
        for file in programs {
            let path = file.path.strip_prefix(&self.folder).unwrap_or(&file.path);
            let folder = path.parent().filter(|folder| has_one_name && *folder != Path::new(""));
            let names: Vec<_> = folder.unwrap_or(path).iter().map(|name| name.to_string_lossy()).collect();
            let content = known.iter_mut().find(|card| card.file == file).and_then(|card| card.content.take());
            self.cards.push(Card { title: names.join(" › "), file, content });
        }
        (self.is_cut_short, self.card_run) = (is_cut_short, None);
    }

    fn show_cards(&self, ui: &mut Ui) -> Option<PathBuf> {
        if self.cards.is_empty() && self.listing.is_none() {
            ui.weak(tr!("There is no program in this folder."));
        }
        let is_busy = ui.input(|input| input.pointer.any_down() || input.key_pressed(Key::Tab));
        let is_adrift = ui.memory(|memory| memory.focused().is_none()) && !is_busy;
        let first = self.cards.iter().find(|card| Some(&card.file.path) == self.last_opened.as_ref());
        let (mut wants_focus, mut chosen) = (is_adrift, None);
        cards::rows(
            ui,
            &self.cards,
            LEAST_WIDTH,
            |ui, card, width| card.band_height(ui, width),
            |ui, card, size| {
                let response = card.show(ui, size);
                if wants_focus && first.map_or(ui.is_rect_visible(response.rect), |first| first.file == card.file) {
                    response.request_focus();
                    wants_focus = false;
                }
                if response.clicked() {
                    chosen = Some(card.file.path.clone());
                }
            },
        );
        chosen
    }

    fn show_buttons(&mut self, ui: &mut Ui) -> DialogOutcome<FolderChoice> {
        let mut outcome = DialogOutcome::Open;
        if widgets::plain_button(ui, &tr!("Close")).clicked() {
            outcome = DialogOutcome::Cancelled;
        }
        if !self.cards.is_empty() && widgets::plain_button(ui, &tr!("Open all")).clicked() {
            outcome = DialogOutcome::Answered(FolderChoice::Open(
                self.cards.iter().map(|card| card.file.path.clone()).collect(),
            ));
        }
        if !self.cards.is_empty() && widgets::plain_button(ui, &tr!("Compare with a model…")).clicked() {
            outcome = DialogOutcome::Answered(FolderChoice::Model);
        }
        let is_waiting = |card: &Card| card.ending() == Some(&UnattendedEnd::NotRun);
        if self.cards.iter().any(is_waiting) {
            let button = widgets::plain_button(ui, &tr!("Run the scripts"));
            if button.on_hover_text(tr!("They get no input, and cannot write files.")).clicked() {
                (self.rules.runs_scripts, self.card_run) = (true, None);
                for card in self.cards.iter_mut().filter(|card| is_waiting(card)) {
                    card.content = None;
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
        let count =
            |is_so: fn(Option<&UnattendedEnd>) -> bool| self.cards.iter().filter(|card| is_so(card.ending())).count();
        let (faulty, waiting) = (
            count(|it| matches!(it, Some(UnattendedEnd::Failed(_) | UnattendedEnd::TooLong))),
            count(|it| it.is_none()),
        );
        let is_match =
            |card: &&Card| card.content.as_ref().is_some_and(|content| content.comparison == Some(ModelMatch::Matches));
        let matching = self.cards.iter().filter(is_match).count();
        let of_model = match self.model.latest() {
            Some((_, Err(problem))) => return problem.clone(),
            Some((file, Ok(_))) => {
                Some(tr!("{count} the same as {name}", count = matching, name = document::name_of(&file.path)))
            }
            None => None,
        };
        let parts = [
            Some(trn!("{n} program", "{n} programs", self.cards.len())),
            self.is_cut_short.then(|| tr!("the folder is too large to be shown whole")),
            of_model,
            (faulty > 0).then(|| trn!("{n} has an error", "{n} have an error", faulty)),
            (waiting > 0).then(|| tr!("{count} to go…", count = waiting)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
