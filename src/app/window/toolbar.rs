//! The few commands that are always in sight, beside the menus.

use egui::{Button, Color32, RichText, Separator, Ui};

use super::Window;
use crate::app::command::Command;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::icons;

impl Window {
    pub(super) fn show_toolbar(&mut self, ui: &mut Ui) {
        let palette = Palette::of(ui);
        let divide = |ui: &mut Ui| ui.add(Separator::default().spacing(14.0).shrink(5.0));
        divide(ui);
        let icon_commands = [
            (Command::New(self.tab().language()), icons::NEW),
            (Command::Open, icons::OPEN),
            (Command::Save, icons::SAVE),
        ];
        icon_commands.into_iter().for_each(|(command, icon)| self.icon_tool(ui, command, icon));
        self.tool(ui, Command::Samples, icons::SAMPLES, &tr!("Samples"), None);
        divide(ui);
        self.tool(ui, Command::Run, icons::PLAY, &tr!("Run"), Some(palette.accent));
        ui.add_space(4.0);
        self.tool(
            ui,
            Command::Stop,
            icons::STOP,
            &tr!("Stop"),
            self.is_available(Command::Stop).then_some(palette.red),
        );
        let draws = self.running_tab().canvas().is_some();
        if draws {
            self.icon_tool(ui, Command::NewSeed, icons::DICE);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            self.icon_tool(ui, Command::Manual, icons::HELP);
            if draws {
                let (label, inspector) = (tr!("Sliders and inspector"), &mut self.settings.layout.inspector);
                *inspector ^= widgets::icon_button(ui, icons::SIDE_PANEL, &label).clicked();
                self.tool(ui, Command::Export, icons::EXPORT, &tr!("Export"), None);
            }
        });
    }

    fn icon_tool(&mut self, ui: &mut Ui, command: Command, icon: &str) {
        if ui.add_enabled_ui(self.is_available(command), |ui| command.icon_button(ui, icon)).inner {
            self.commands.push(command);
        }
    }

    /// With a `fill`, it stands out.
    fn tool(&mut self, ui: &mut Ui, command: Command, icon: &str, label: &str, fill: Option<Color32>) {
        let (icon, text) = (RichText::new(icon).size(15.0), RichText::new(label));
        let button = match fill {
            Some(fill) => {
                let ink = Palette::of(ui).on_accent;
                Button::new((icon.color(ink), text.color(ink).font(theme::bold(13.0)))).fill(fill)
            }
            None => Button::new((icon, text)),
        };
        let response = ui.add_enabled(self.is_available(command), button.min_size(egui::vec2(0.0, 26.0)));
        if response.has_focus() {
            ui.painter().rect_stroke(response.rect, 5.0, (1.0, Palette::of(ui).text), egui::StrokeKind::Outside);
        }
        if response.accessible_name(label).on_hover_text(command.hint(ui)).clicked() {
            self.commands.push(command);
        }
    }
}
