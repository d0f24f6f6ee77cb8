//! Typing the seed of a program's random numbers.

use egui::{Id, Ui};

use super::DialogOutcome;
use crate::app::theme::Palette;
use crate::app::widgets;

pub struct SeedDialog {
    typed: String,
}

impl SeedDialog {
    pub fn new(seed: u64) -> Self {
        Self { typed: seed.to_string() }
    }

    pub fn show(&mut self, ui: &Ui) -> DialogOutcome<u64> {
        let (outcome, is_dismissed) = widgets::dialog(ui, &tr!("Random seed"), 380.0, |ui| {
            let id = Id::unique("seed");
            let field = widgets::text_field(ui, &mut self.typed).id(id).char_limit(40).desired_width(f32::INFINITY);
            let field = ui.add(field).accessible_name(tr!("Seed"));
            let is_submitted = widgets::is_submitted(&field);
            if ui.memory(|memory| memory.focused().is_none()) && !ui.input(|input| input.pointer.any_down()) {
                widgets::focus_field(ui, id, 0);
            }
            let seed = self.typed.replace(char::is_whitespace, "").parse().ok();
            match seed {
                Some(_) => ui.weak(tr!("The same seed always gives the same drawing.")),
                None => ui.colored_label(Palette::of(ui).red, tr!("Type a whole number of 19 digits at most.")),
            };
            ui.add_space(8.0);
            widgets::from_the_right(ui, |ui| {
                let apply = ui.add_enabled_ui(seed.is_some(), |ui| widgets::primary_button(ui, &tr!("Use this seed")));
                if widgets::plain_button(ui, &tr!("Cancel")).clicked() {
                    return DialogOutcome::Cancelled;
                }
                seed.filter(|_| is_submitted || apply.inner.clicked())
                    .map_or(DialogOutcome::Open, DialogOutcome::Answered)
            })
        });
        if is_dismissed { DialogOutcome::Cancelled } else { outcome }
    }
}
