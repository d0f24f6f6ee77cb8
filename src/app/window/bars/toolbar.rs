//! The few commands that are always in sight, beside the menus.

use egui::{Button, Color32, RichText, Separator, Ui};

use crate::app::command::Command;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::app::window::Window;

/// Of the toolbar with every button and no label, in points.
const BARE_WIDTH: f32 = 356.0;

/// Of the buttons for New, Open and Save, which are the last to go in a narrow window.
const FILE_BUTTONS_WIDTH: f32 = 90.0;

impl Window {
    pub fn show_toolbar(&mut self, ui: &mut Ui) {
        let (palette, mut spare) = (Palette::of(ui), ui.available_width() - BARE_WIDTH);
        let has_file_buttons = spare >= 0.0;
        spare += if has_file_buttons { 0.0 } else { FILE_BUTTONS_WIDTH };
        // In the order in which they get room for their label.
        let [run, export, samples, stop] = [tr!("Run"), tr!("Export"), tr!("Samples"), tr!("Stop")].map(|text| {
            let width = ui.painter().layout_no_wrap(text.clone(), theme::bold(13.0), palette.text).size().x;
            spare -= width + ui.spacing().icon_spacing;
            ButtonCaption { text, is_shown: spare >= 0.0 }
        });
        let divide = |ui: &mut Ui| ui.add(Separator::default().spacing(14.0).shrink(5.0));
        divide(ui);
        if has_file_buttons {
            self.icon_tool(ui, Command::New(self.tab().language()), icons::NEW);
            self.icon_tool(ui, Command::Open, icons::OPEN);
            self.icon_tool(ui, Command::Save, icons::SAVE);
        }
        self.tool(ui, Command::Samples, icons::SAMPLES, &samples, None);
        divide(ui);
        self.tool(ui, Command::Run, icons::PLAY, &run, Some(palette.accent));
        ui.add_space(4.0);
        self.tool(ui, Command::Stop, icons::STOP, &stop, self.is_available(Command::Stop).then_some(palette.red));
        let draws = self.running_tab().canvas().is_some();
        if draws {
            self.icon_tool(ui, Command::NewSeed, icons::DICE);
        }
        widgets::to_the_right(ui, |ui| {
            if draws {
                self.tool(ui, Command::Export, icons::EXPORT, &export, None);
                let (label, inspector) = (tr!("Sliders and inspector"), &mut self.settings.layout.inspector);
                *inspector ^= widgets::icon_button(ui, icons::SIDE_PANEL, &label).clicked();
            }
            self.icon_tool(ui, Command::Manual, icons::HELP);
        });
    }

    fn icon_tool(&mut self, ui: &mut Ui, command: Command, icon: &str) {
        if ui.add_enabled_ui(self.is_available(command), |ui| command.icon_button(ui, icon)).inner {
            self.commands.push(command);
        }
    }

    /// With a `fill`, it stands out.
    fn tool(&mut self, ui: &mut Ui, command: Command, icon: &str, caption: &ButtonCaption, fill: Option<Color32>) {
        let (mut icon, mut text) = (RichText::new(icon).size(15.0), RichText::new(&caption.text));
        if fill.is_some() {
            let ink = Palette::of(ui).on_accent;
            (icon, text) = (icon.color(ink), text.color(ink).font(theme::bold(13.0)));
        }
        let mut button = if caption.is_shown { Button::new((icon, text)) } else { Button::new(icon) };
        if let Some(fill) = fill {
            button = button.fill(fill);
        }
        let response = ui.add_enabled(self.is_available(command), button.min_size(egui::vec2(0.0, 26.0)));
        if response.has_focus() {
            ui.painter().rect_stroke(response.rect, 5.0, (1.0, Palette::of(ui).text), egui::StrokeKind::Outside);
        }
        if response.accessible_name(&caption.text).on_hover_text(command.hint(ui)).clicked() {
            self.commands.push(command);
        }
    }
}

/// A button's name, which is written on it only where there is room.
struct ButtonCaption {
    text: String,
    is_shown: bool,
}
