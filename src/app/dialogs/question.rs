//! A question with a few answers, drawn in the window.

use egui::Ui;

use super::DialogOutcome;
use crate::app::widgets;

/// In points.
pub const WIDTH: f32 = 440.0;

/// `answers` are listed from the right. The first is the main one, and has the focus to begin with. Tab goes
/// from it to the last, which must therefore lose nothing.
pub fn ask<Answer: Copy>(ui: &Ui, title: &str, text: &str, answers: &[(String, Answer)]) -> DialogOutcome<Answer> {
    ask_in(ui, title, WIDTH, answers, |ui| drop(ui.label(text)))
}

/// As [`ask`], with more than a text.
pub fn ask_in<Answer: Copy>(
    ui: &Ui,
    title: &str,
    width: f32,
    answers: &[(String, Answer)],
    add: impl FnOnce(&mut Ui),
) -> DialogOutcome<Answer> {
    let (answer, is_dismissed) = widgets::dialog(ui, title, width, |ui| {
        add(ui);
        ui.add_space(12.0);
        widgets::to_the_right(ui, |ui| {
            let mut chosen = None;
            for (index, (label, answer)) in answers.iter().enumerate().rev() {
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
    answer.map_or(if is_dismissed { DialogOutcome::Cancelled } else { DialogOutcome::Open }, DialogOutcome::Answered)
}
