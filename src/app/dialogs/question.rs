//! A question with a few answers, drawn in the window.

use egui::Ui;

use super::Outcome;
use crate::app::widgets;

/// `answers` are listed from the right. The first is the main one, and has the focus to begin with.
pub fn ask<Answer: Copy>(ui: &Ui, title: &str, text: &str, answers: &[(String, Answer)]) -> Outcome<Answer> {
    let (answer, is_dismissed) = widgets::dialog(ui, title, 420.0, |ui| {
        ui.label(text);
        ui.add_space(12.0);
        widgets::from_the_right(ui, |ui| {
            let mut chosen = None;
            for (index, (label, answer)) in answers.iter().enumerate() {
                let button =
                    if index == 0 { widgets::primary_button(ui, label) } else { widgets::plain_button(ui, label) };
                if index == 0 && ui.memory(|memory| memory.focused().is_none()) {
                    button.request_focus();
                }
                chosen = button.clicked().then_some(*answer).or(chosen);
            }
            chosen
        })
    });
    answer.map_or(if is_dismissed { Outcome::Cancelled } else { Outcome::Open }, Outcome::Answered)
}
