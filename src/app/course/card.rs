//! An exercise in its lesson: its task, its verdict, its hint and its solution.

use egui::{Button, Frame, Margin, RichText, Role, Ui, WidgetInfo};

use super::Course;
use super::lessons::{self, Exercise};
use crate::app::help::{TabToShow, typeset};
use crate::app::tab::Tab;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::lang;

impl Course {
    pub(super) fn show_card(
        &mut self,
        ui: &mut Ui,
        exercise: &'static Exercise,
        tabs: &mut [Tab],
        front: usize,
    ) -> Option<TabToShow> {
        let is_in_hand = self.attempt_at(exercise).is_some_and(|attempt| attempt.tab == tabs[front].id);
        let (palette, answer) = (Palette::of(ui), self.file.progress.answers.get(&exercise.name));
        let is_solved = answer.is_some_and(|answer| answer.is_solved);
        let label = if answer.is_some() { tr!("Open my answer") } else { tr!("Start") };
        let frame = Frame::new().corner_radius(7).inner_margin(Margin::symmetric(12, 10)).fill(palette.current_line);
        let card = frame.stroke((1.0, if is_in_hand { palette.accent } else { palette.border })).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.horizontal(|ui| {
                ui.label(RichText::new(&exercise.title).font(theme::bold(14.5)));
                if is_solved {
                    let label = tr!("{exercise} is solved", exercise = exercise.title);
                    let tick = ui.label(RichText::new(icons::DONE).size(17.0).color(palette.accent));
                    tick.widget_info(|| WidgetInfo::labeled(Role::Image, true, &label));
                }
            });
            for block in &exercise.task {
                typeset::show(ui, block);
            }
            if is_in_hand {
                return self.show_attempt(ui, exercise, &mut tabs[front]);
            }
            let button = widgets::plain_button(ui, &label);
            let name = tr!("{action}: {exercise}", action = label, exercise = exercise.title);
            button.accessible_name(name).clicked().then_some(exercise)
        });
        if self.sought.take_if(|name| *name == exercise.name && is_in_hand).is_some() {
            ui.scroll_to_rect(card.response.rect.expand(12.0), None);
        }
        card.inner.map(|exercise| self.start(exercise, tabs))
    }

    /// Gives the exercise to go on to.
    fn show_attempt(&mut self, ui: &mut Ui, exercise: &'static Exercise, tab: &mut Tab) -> Option<&'static Exercise> {
        let attempt = self.attempt.as_mut()?;
        let before = (attempt.shows_hint, attempt.shows_solution, attempt.is_match);
        // While a new text is being judged, the last verdict stays, so that the card does not flicker.
        attempt.is_match = tab.is_match().unwrap_or(attempt.is_match && !tab.has_failed());
        ui.horizontal_wrapped(|ui| {
            for (label, is_shown) in
                [(tr!("Hint"), &mut attempt.shows_hint), (tr!("Solution"), &mut attempt.shows_solution)]
            {
                *is_shown ^= ui.add(Button::new(label).selected(*is_shown).min_size(egui::vec2(0.0, 26.0))).clicked();
            }
            if widgets::plain_button(ui, &tr!("Start again")).on_hover_text(tr!("Undo brings your text back")).clicked()
            {
                tab.editor.buffer.become_text(&exercise.first_text());
                tab.editor.go_to(usize::MAX..usize::MAX);
                tab.editor.focus(ui);
            }
        });
        if attempt.shows_hint {
            typeset::show_prose(ui, &exercise.hint);
        }
        if attempt.shows_solution {
            widgets::card_frame(ui).fill(Palette::of(ui).page).inner_margin(8).show(ui, |ui| {
                ui.set_width(ui.available_width());
                typeset::show_listing(ui, Some(lang::DEFAULT), &exercise.solution);
            });
        }
        if before != (attempt.shows_hint, attempt.shows_solution, attempt.is_match) {
            self.sought = Some(&exercise.name);
        }
        attempt.is_match.then(|| self.show_success(ui, exercise)).flatten()
    }

    fn show_success(&mut self, ui: &mut Ui, exercise: &Exercise) -> Option<&'static Exercise> {
        let cheer =
            |ui: &mut Ui, text| ui.label(RichText::new(text).font(theme::bold(13.5)).color(Palette::of(ui).accent));
        cheer(ui, tr!("Well done: your drawing matches the model."));
        let next = lessons::exercises().skip_while(|(_, other)| other.name != exercise.name).nth(1);
        match next {
            Some((number, next)) if number == self.lesson_number() => {
                return widgets::primary_button(ui, &tr!("Next exercise")).clicked().then_some(next);
            }
            Some((number, _)) if widgets::primary_button(ui, &tr!("Next lesson")).clicked() => self.turn_to(number),
            None if lessons::exercises().all(|(_, exercise)| self.file.progress.is_solved(&exercise.name)) => {
                cheer(ui, tr!("You have solved every exercise."));
            }
            _ => {}
        }
        None
    }
}
