//! The version, who is owed thanks, and the licences of all that the executable holds.

use std::sync::LazyLock;

use egui::{Frame, Key, Label, RichText, ScrollArea, Ui, vec2};

use super::{DialogOutcome, question};
use crate::app::theme::Palette;

const NOTICES: &str = include_str!("../../../assets/NOTICES.txt");

#[derive(Default)]
pub struct About {
    shows_licences: bool,
}

impl About {
    pub fn show(&mut self, ui: &Ui) -> DialogOutcome<()> {
        if self.shows_licences {
            return question::ask_in(ui, &tr!("Licences"), 760.0, &[(tr!("Close"), ())], show_notices);
        }
        let text = [
            tr!("Turtle graphics with a live canvas, and four small languages in a console."),
            tr!("Plastron is free software under the MIT licence. Each language's manual names its author."),
            tr!(
                "Text is set in Inter, by Rasmus Andersson, and in Hack. The icons are from Phosphor, by Tobias Fried and Helena Zhang."
            ),
        ];
        let answers = [(tr!("Close"), false), (tr!("Licences"), true)];
        match question::ask(ui, concat!("Plastron ", env!("CARGO_PKG_VERSION")), &text.join("\n\n"), &answers) {
            DialogOutcome::Answered(true) => {
                self.shows_licences = true;
                ui.request_repaint();
                DialogOutcome::Open
            }
            outcome => outcome.map(drop),
        }
    }
}

fn show_notices(ui: &mut Ui) {
    const LINE_HEIGHT: f32 = 15.0;
    static LINES: LazyLock<Vec<&str>> = LazyLock::new(|| NOTICES.lines().collect());
    let (palette, height) = (Palette::of(ui), (ui.content_rect().height() - 190.0).max(100.0));
    let presses = |key| ui.input_mut(|input| input.count_and_consume_key(egui::Modifiers::NONE, key)) as f32;
    let step = (presses(Key::ArrowUp) - presses(Key::ArrowDown)) * 3.0 * LINE_HEIGHT
        + (presses(Key::PageUp) - presses(Key::PageDown)) * (height - LINE_HEIGHT);
    Frame::new().fill(palette.page).stroke((1.0, palette.border)).corner_radius(5).inner_margin(8).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::both().auto_shrink(false).min_scrolled_height(height).max_height(height);
        area.show_rows(ui, LINE_HEIGHT, LINES.len(), |ui, rows| {
            ui.scroll_with_delta(vec2(0.0, step));
            let text = RichText::new(LINES[rows].join("\n")).font(egui::FontId::monospace(11.0));
            ui.add(Label::new(text.line_height(Some(LINE_HEIGHT))).extend());
        });
    });
}

#[cfg(test)]
mod tests {
    use super::NOTICES;

    #[test]
    fn the_notices_are_those_of_the_lock_file() {
        let (lock, manifest) =
            (include_str!("../../../Cargo.lock").replace('\r', ""), include_str!("../../../Cargo.toml"));
        let listed: Vec<_> = NOTICES.lines().filter_map(|line| line.strip_prefix("+ ")?.split_once(' ')).collect();
        assert!(!listed.is_empty() && manifest.lines().any(|line| line == "[dependencies]"));
        for (name, rest) in &listed {
            let version = rest.split(' ').next().unwrap();
            assert!(lock.contains(&format!("\"{name}\"\nversion = \"{version}\"")), "run packaging/notices.py: {name}");
        }
        let direct = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
        for (name, _) in direct.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once(" = ")) {
            assert!(listed.iter().any(|(own, _)| *own == name), "run packaging/notices.py: {name}");
        }
    }
}
