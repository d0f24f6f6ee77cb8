//! A lesson, as a page of the manual.

use egui::{Button, Ui};

use super::Course;
use super::lessons::{self, Lesson, LessonPart};
use crate::app::help::typeset::{self, Click};
use crate::app::tab::Tab;
use crate::app::widgets;
use crate::app::widgets::icons;

impl Course {
    /// What tells one lesson's scrolling from another's.
    pub fn lesson_name(&self) -> &'static str {
        lessons::all().get(self.lesson_number()).map_or("", |lesson| lesson.name)
    }

    /// The items of a menu that lists the lessons, each with the count of its exercises that are solved.
    pub fn show_contents(&mut self, ui: &mut Ui) {
        for (number, lesson) in lessons::all().iter().enumerate() {
            let solved = lesson.exercises().filter(|exercise| self.file.progress.is_solved(&exercise.name)).count();
            let tally = match lesson.exercises().count() {
                count if count == solved => format!("      {}", icons::DONE),
                count => format!("      {solved}/{count}"),
            };
            let item = Button::selectable(number == self.lesson_number(), &lesson.title).shortcut_text(tally);
            if ui.add(item).accessible_name(&lesson.title).clicked() {
                self.turn_to(number);
                ui.close();
            }
        }
    }

    /// `front` is the index of the tab in sight.
    pub fn show(&mut self, ui: &mut Ui, tabs: &mut [Tab], front: usize) -> Option<Click> {
        self.is_in_use = true;
        let (number, mut click) = (self.lesson_number(), None);
        let lesson = lessons::all().get(number)?;
        for (index, part) in lesson.parts.iter().enumerate() {
            let shown = ui.push_id(index, |ui| match part {
                LessonPart::Text(block) => typeset::show(ui, block),
                LessonPart::Exercise(exercise) => self.show_card(ui, exercise, tabs, front).map(Click::Tab),
            });
            click = shown.inner.or(click);
        }
        if let Some(next) = lessons::all().get(number + 1) {
            self.show_way_on(ui, next, number + 1);
        }
        click
    }

    fn show_way_on(&mut self, ui: &mut Ui, next: &Lesson, number: usize) {
        ui.add_space(6.0);
        let button = |ui: &mut Ui| widgets::plain_button(ui, &format!("{}  {}", next.title, icons::NEXT));
        if widgets::from_the_right(ui, button).accessible_name(tr!("Next lesson")).clicked() {
            self.turn_to(number);
        }
    }
}
