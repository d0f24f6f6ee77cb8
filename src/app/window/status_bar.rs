//! The line of facts along the bottom of the window.

use egui::{Popup, RichText, TextStyle, Ui};

use super::Window;
use super::menu::ticked;
use crate::app::canvas::show_rounded;
use crate::app::runs::State;
use crate::app::tab::{Content, Tab};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::lang::LANGUAGES;

impl Window {
    pub(super) fn show_status_bar(&mut self, ui: &mut Ui) {
        ui.style_mut().override_text_style = Some(TextStyle::Small);
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().interact_size.y) = (16.0, 22.0);
        widgets::from_the_right(ui, |ui| {
            if self.tab().content == Content::Program {
                show_text_facts(ui, self.tab_mut());
            }
            let tab = self.running_tab();
            if let Some((pointer, lens)) = tab.canvas().and_then(|canvas| canvas.pointer.zip(canvas.lens)) {
                let [x, y] = [pointer.x, pointer.y].map(|value| show_rounded(value, 1.0 / lens.zoom()));
                ui.weak(format!("x {x}   y {y}"));
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| show_run_facts(ui, tab));
        });
    }
}

fn show_text_facts(ui: &mut Ui, tab: &mut Tab) {
    let name = tab.language().syntax().name;
    let button = ui.add(egui::Button::new(format!("{name} {}", icons::UP)).frame_when_inactive(false).small());
    Popup::menu(&button.accessible_name(tr!("Language of this program"))).align(egui::RectAlign::TOP_END).show(|ui| {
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

fn show_run_facts(ui: &mut Ui, tab: &Tab) {
    let palette = Palette::of(ui);
    let (icon, color, text) = match tab.runner.state() {
        State::Running if tab.progress().is_some() => (icons::PLAY, palette.accent, tr!("Drawing…")),
        State::Running => (icons::PLAY, palette.accent, tr!("Running…")),
        State::WantsInput | State::AsksToWrite(_) => (icons::EDIT, palette.orange, tr!("Waiting for your answer")),
        State::Paused(_) => (icons::PAUSE, palette.orange, tr!("Paused")),
        State::Unfinished => (icons::EDIT, palette.weak, tr!("Typing…")),
        _ if tab.has_failed() => (icons::ERROR, palette.red, tr!("The program has a fault")),
        State::NotStarted | State::Ended(_) | State::Broken => (icons::DONE, palette.accent, tr!("Ready")),
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        ui.label(RichText::new(icon).size(13.0).color(color));
        ui.label(text);
    });
    if let Some(progress) = tab.progress() {
        ui.weak(trn!("{n} stroke", "{n} strokes", progress.drawing.len()));
    }
    if let Some(lens) = tab.canvas().and_then(|canvas| canvas.lens) {
        let percent = lens.zoom() * 100.0;
        ui.weak(tr!("Zoom {percent}%", percent = show_rounded(percent, percent / 100.0)));
    }
    if tab.canvas().is_some() && tab.content == Content::Program {
        ui.weak(tr!("Seed {seed}", seed = tab.seed()));
    }
}
