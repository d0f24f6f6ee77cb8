//! The bar over the canvas that says how the drawing compares with its model.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Color32, FontId, Id, Label, Layout, Rect, RichText, Ui, vec2};

use super::WindowRequest;
use crate::app::command::Command;
use crate::app::tab::Tab;
use crate::app::theme::{self, Palette};
use crate::app::widgets::{icons, pane};
use crate::app::{document, widgets};

const HEIGHT: f32 = 32.0;

/// What the bar says: a sign, then phrases, each with the colour that marks it on the canvas.
#[derive(Clone)]
struct VerdictText {
    icon: &'static str,
    tone: Color32,
    phrases: Vec<(Option<Color32>, String)>,
}

/// Takes its room from the top of `free`, if the tab has a model.
pub fn show(ui: &mut Ui, free: &mut Rect, tab: &Tab) -> Option<WindowRequest> {
    if !tab.model.is_set() {
        return None;
    }
    let (palette, rect) = (Palette::of(ui), free.with_max_y(free.top() + HEIGHT));
    free.min.y = rect.bottom();
    // While a new run is being judged the last words stay, or the bar would flicker at each key.
    let id = Id::unique(("verdict", tab.id));
    let verdict_text =
        say(tab, palette).or_else(|| ui.data(|data| data.get_temp(id))).unwrap_or_else(|| invite(palette));
    ui.data_mut(|data| data.insert_temp(id, verdict_text.clone()));

    let is_plain = verdict_text.tone == palette.weak;
    ui.painter().rect_filled(
        rect,
        0.0,
        palette.chrome.lerp_to_gamma(verdict_text.tone, if is_plain { 0.0 } else { 0.14 }),
    );
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.border));
    let mut ui = pane::within(ui, "verdict", rect.shrink2(vec2(8.0, 3.0)));
    let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let name = tab.model.file().map(|file| document::name_of(&file.path));
        let is_closed = name.is_some() && Command::CloseModel.icon_button(ui, icons::CLOSE);
        if let Some(name) = name.filter(|_| ui.available_width() > 460.0) {
            ui.scope(|ui| {
                ui.set_max_width(150.0);
                ui.add(Label::new(RichText::new(name).small().weak()).truncate());
            });
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.label(RichText::new(verdict_text.icon).size(16.0).color(verdict_text.tone));
            let mut job = LayoutJob::default();
            for (index, (color, phrase)) in verdict_text.phrases.iter().enumerate() {
                let format = |color| TextFormat {
                    valign: Align::Center,
                    ..TextFormat::simple(FontId::proportional(13.0), color)
                };
                if let Some(color) = color {
                    job.append(
                        "• ",
                        if index > 0 { 10.0 } else { 0.0 },
                        TextFormat { font_id: theme::bold(18.0), ..format(*color) },
                    );
                }
                job.append(phrase, 0.0, format(palette.text));
            }
            ui.add(Label::new(job).truncate());
        });
        is_closed
    });
    row.inner.then_some(WindowRequest::Command(Command::CloseModel))
}

fn invite(palette: &Palette) -> VerdictText {
    VerdictText { icon: icons::EDIT, tone: palette.weak, phrases: vec![(None, tr!("Draw over the faint model."))] }
}

/// `None` while there is nothing new to say.
fn say(tab: &Tab, palette: &Palette) -> Option<VerdictText> {
    let plain = |icon, tone, text| Some(VerdictText { icon, tone, phrases: vec![(None, text)] });
    if let Err(problem) = tab.model.get()? {
        return plain(icons::ERROR, palette.red, problem.clone());
    }
    if tab.has_failed() {
        return plain(icons::WARNING, palette.weak, tr!("Correct the program to compare it with the model."));
    }
    if tab.progress().is_none_or(|progress| progress.drawing.is_empty()) {
        return Some(invite(palette));
    }
    let verdict = tab.canvas.verdict()?;
    if verdict.matches() {
        let text = match tab.runner.typed.kept() {
            [] => tr!("The drawing matches the model."),
            _ => tr!("It matches. Add the typed commands to the program to finish."),
        };
        return plain(icons::DONE, palette.accent, text);
    }
    let phrase = |difference: &crate::judge::Difference| {
        (Some(theme::color(difference.color())), widgets::sentence(difference.describe()))
    };
    Some(VerdictText {
        icon: icons::EDIT,
        tone: palette.weak,
        phrases: verdict.differences().iter().map(phrase).collect(),
    })
}
