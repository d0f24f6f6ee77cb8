//! The line of facts along the bottom of the window.

use egui::{Align, Button, Color32, Layout, Popup, RichText, TextStyle, Ui};

use super::menu::ticked;
use crate::app::canvas::show_rounded;
use crate::app::command::Command;
use crate::app::runs::State;
use crate::app::tab::{Tab, TabContent};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::{icons, menu_style};
use crate::app::window::Window;
use crate::lang::LANGUAGES;
use crate::runtime::Dialect;

impl Window {
    pub fn show_status_bar(&mut self, ui: &mut Ui) {
        ui.style_mut().override_text_style = Some(TextStyle::Small);
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().interact_size.y) = (16.0, 22.0);
        widgets::from_the_right(ui, |ui| {
            if self.tab().content == TabContent::Program {
                show_text_facts(ui, self.tab_mut());
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.show_run_facts(ui));
        });
    }

    /// The last ones are left out of a narrow window.
    fn show_run_facts(&mut self, ui: &mut Ui) {
        let tab = self.running_tab();
        let (canvas, mut commands) = (tab.canvas(), Vec::new());
        show_state(ui, tab);
        if tab.dialect == Dialect::Course {
            fact(ui, tr!("Course's language only"));
        }
        if let Some(progress) = tab.progress() {
            fact(ui, trn!("{n} stroke", "{n} strokes", progress.drawing.len()));
        }
        let seed = tr!("Seed {seed}", seed = tab.seed());
        if self.is_available(Command::TypeSeed) && fits(ui, &seed) {
            let button = Button::new(RichText::new(seed).weak()).frame_when_inactive(false).small();
            commands.extend(
                ui.add(button).on_hover_text(Command::TypeSeed.hint(ui)).clicked().then_some(Command::TypeSeed),
            );
        }
        if let Some(lens) = canvas.and_then(|canvas| canvas.lens) {
            let percent = lens.zoom() * 100.0;
            fact(ui, tr!("Zoom {percent}%", percent = show_rounded(percent, percent / 100.0)));
            if let Some(pointer) = canvas.and_then(|canvas| canvas.pointer) {
                let [x, y] = [pointer.x, pointer.y].map(|value| show_rounded(value, 1.0 / lens.zoom()));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| fact(ui, format!("x {x}   y {y}")));
            }
        }
        self.commands.extend(commands);
    }
}

fn fact(ui: &mut Ui, text: String) {
    if fits(ui, &text) {
        ui.weak(text);
    }
}

fn fits(ui: &Ui, text: &str) -> bool {
    let galley =
        ui.painter().layout_no_wrap(text.to_owned(), TextStyle::Small.resolve(ui.style()), Color32::PLACEHOLDER);
    galley.size().x + 2.0 * ui.spacing().button_padding.x <= ui.available_width()
}

fn show_text_facts(ui: &mut Ui, tab: &mut Tab) {
    let name = tab.language().syntax().name;
    let button = ui.add(Button::new(format!("{name} {}", icons::UP)).frame_when_inactive(false).small());
    Popup::menu(&button.accessible_name(tr!("Language of this program")))
        .align(egui::RectAlign::TOP_END)
        .style(menu_style)
        .show(|ui| {
            for &language in LANGUAGES {
                if ticked(ui, language.syntax().name, language == tab.language()) {
                    tab.set_language(language);
                }
            }
        });
    ui.weak(tab.document.format.to_string());
    let (buffer, caret) = (&tab.editor.buffer, tab.editor.buffer.selection().caret);
    ui.weak(tr!(
        "Line {line}, column {column}",
        line = buffer.line_of(caret) + 1,
        column = buffer.line_before(caret).chars().count() + 1
    ));
}

fn show_state(ui: &mut Ui, tab: &Tab) {
    let palette = Palette::of(ui);
    let (icon, color, text) = match tab.runner.state() {
        State::Running if tab.progress().is_some() => (icons::PLAY, palette.accent, tr!("Drawing…")),
        State::Running => (icons::PLAY, palette.accent, tr!("Running…")),
        State::WantsInput | State::AsksToWrite(_) => (icons::EDIT, palette.orange, tr!("Waiting for your answer")),
        State::Paused(_) => (icons::PAUSE, palette.orange, tr!("Paused")),
        State::Unfinished => (icons::EDIT, palette.weak, tr!("Typing…")),
        _ if tab.has_failed() => (icons::ERROR, palette.red, tr!("The program has an error")),
        State::NotStarted | State::Ended(_) | State::Broken => (icons::DONE, palette.accent, tr!("Ready")),
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        ui.label(RichText::new(icon).size(13.0).color(color));
        ui.label(text);
    });
}
