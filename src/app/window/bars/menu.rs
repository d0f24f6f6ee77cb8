//! The menu bar.

use egui::{Button, MenuBar, Popup, Response, RichText, ScrollArea, Ui};

use crate::app::canvas::Transport;
use crate::app::command::Command;
use crate::app::document;
use crate::app::editor::{EditorAction, SearchMode};
use crate::app::help::Page;
use crate::app::storage::settings::{LanguageChoice, ThemeChoice};
use crate::app::widgets::{icons, menu_style};
use crate::app::window::Window;
use crate::lang::LANGUAGES;
use crate::runtime::Step;

/// What puts the items in a menu.
type Fill = fn(&mut Window, &mut Ui);

impl Window {
    pub fn show_menu_bar(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.set_height(28.0);
            let bar =
                MenuBar::new().style(menu_style).config(egui::containers::menu::MenuConfig::new().style(menu_style));
            bar.ui(ui, |ui| {
                let menus: [(String, Fill); 5] = [
                    (tr!("File"), Self::file_menu),
                    (tr!("Edit"), Self::edit_menu),
                    (tr!("View"), Self::view_menu),
                    (tr!("Program"), Self::program_menu),
                    (tr!("Help"), Self::help_menu),
                ];
                let titles = menus.each_ref().map(|(title, _)| title.clone());
                let buttons =
                    menus.map(|(title, fill)| ui.menu_button(title, |ui| scrolling(ui, |ui| fill(self, ui))).response);
                if ui.memory(|memory| memory.top_modal_layer().is_none()) {
                    super::menu_keys::follow(ui, &titles, &buttons);
                }
                self.menus.buttons = buttons.iter().map(|button| button.id).collect();
                self.menus.is_open =
                    buttons.iter().any(|button| Popup::is_id_open(ui, Popup::default_response_id(button)));
                self.show_toolbar(ui);
            });
        });
    }

    /// Groups of commands, with a line between them.
    pub fn items(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                separator(ui);
            }
            for &command in *group {
                let keys = self.shortcut_in_menu(command, ui).map(|keys| format!("      {keys}")).unwrap_or_default();
                let button =
                    ui.add_enabled(self.is_available(command), Button::new(command.label()).shortcut_text(keys));
                if is_chosen(ui, &button.accessible_name(command.label())) {
                    self.commands.push(command);
                }
            }
        }
    }

    pub fn new_menu(&mut self, ui: &mut Ui) {
        self.items(ui, &[&LANGUAGES.iter().map(|&language| Command::New(language)).collect::<Vec<_>>()]);
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        ui.menu_button(tr!("New"), |ui| self.new_menu(ui));
        self.items(
            ui,
            &[&[Command::Samples, Command::Open, Command::OpenByPath, Command::OpenFolder, Command::OpenModel]],
        );
        if self.model.is_some() {
            self.items(ui, &[&[Command::CloseModel]]);
        }
        if self.folder.is_some() {
            self.items(ui, &[&[Command::BackToFolder]]);
        }
        ui.add_enabled_ui(!self.settings.recent_files.is_empty(), |ui| {
            ui.menu_button(tr!("Open recent"), |ui| self.recent_menu(ui))
        });
        let saving = [Command::Save, Command::SaveAs, Command::SaveByPath, Command::SaveAll];
        let closing = [Command::CloseTab, Command::CloseAllTabs, Command::Quit];
        self.items(ui, &[&[], &saving, &[Command::Export, Command::CopyPicture, Command::Print], &closing]);
    }

    fn recent_menu(&mut self, ui: &mut Ui) {
        for path in self.settings.recent_files.clone().into_iter().map(|recent| recent.0) {
            let (name, folder) = (document::name_of(&path), document::name_of(&path.with_file_name("")));
            let button = ui.add(Button::new(&name).shortcut_text(format!("      {folder}"))).accessible_name(name);
            if is_chosen(ui, &button.on_hover_text(path.display().to_string())) {
                self.open(&path);
            }
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        let groups: [&[EditorAction]; 5] = [
            &[EditorAction::Undo, EditorAction::Redo],
            &[EditorAction::Cut, EditorAction::Copy, EditorAction::Paste, EditorAction::SelectAll],
            &[
                EditorAction::Search(SearchMode::Find),
                EditorAction::Search(SearchMode::Replace),
                EditorAction::FindNext,
                EditorAction::Search(SearchMode::Line),
            ],
            &[EditorAction::Complete, EditorAction::Fix],
            &[
                EditorAction::ToggleComment,
                EditorAction::Indent,
                EditorAction::Unindent,
                EditorAction::MoveUp,
                EditorAction::MoveDown,
                EditorAction::Duplicate,
            ],
        ];
        let groups = groups.map(|group| group.iter().copied().map(Command::Edit).collect::<Vec<_>>());
        self.items(ui, &groups.each_ref().map(Vec::as_slice));
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        self.items(ui, &[&[Command::Fit, Command::HomeView], &[]]);
        let canvas = &mut self.settings.canvas;
        for (label, switch) in [
            (tr!("Grid"), &mut canvas.grid),
            (tr!("Axes"), &mut canvas.axes),
            (tr!("Show the turtle"), &mut canvas.turtle),
            (tr!("Light up the strokes of the command at the caret"), &mut canvas.light_strokes),
            (tr!("Sliders and inspector"), &mut self.settings.layout.inspector),
        ] {
            *switch ^= ticked(ui, &label, *switch);
        }
        let text_sizes = [Command::LargerText, Command::SmallerText, Command::NormalText];
        self.items(
            ui,
            &[
                &[],
                &[Command::FullScreen, Command::CanvasAlone, Command::ZoomIn, Command::ZoomOut, Command::NormalZoom],
            ],
        );
        ui.menu_button(tr!("Size of the code"), |ui| self.items(ui, &[&text_sizes]));
        separator(ui);
        let (turning, moving) =
            ([Command::NextTab, Command::PreviousTab], [Command::MoveTabLeft, Command::MoveTabRight]);
        ui.menu_button(tr!("Tabs"), |ui| self.items(ui, &[&[Command::ListTabs], &turning, &moving]));
        self.items(ui, &[&[Command::NextPane], &[]]);
        ui.menu_button(tr!("Theme"), |ui| {
            for (label, theme) in [
                (tr!("As the system"), ThemeChoice::System),
                (tr!("Light"), ThemeChoice::Light),
                (tr!("Dark"), ThemeChoice::Dark),
            ] {
                if ticked(ui, &label, self.settings.theme == theme) {
                    self.settings.theme = theme;
                    self.apply_theme();
                }
            }
        });
        // In both languages, for someone who cannot read the present one.
        ui.menu_button("Language / Langue", |ui| {
            let system = tr!("As the system");
            for (label, choice) in [
                (system.as_str(), LanguageChoice::System),
                ("English", LanguageChoice::English),
                ("Français", LanguageChoice::French),
            ] {
                if ticked(ui, label, self.settings.language == choice) {
                    self.settings.language = choice;
                    choice.locale().activate();
                    for tab in &mut self.tabs {
                        tab.runner.recheck();
                    }
                }
            }
        });
    }

    fn program_menu(&mut self, ui: &mut Ui) {
        let (has_canvas, has_debugger) = (self.running_tab().canvas().is_some(), self.tab().has_debugger());
        let running = [Command::Run, Command::Stop, Command::NewSeed, Command::TypeSeed];
        self.items(ui, &[&running[..if has_canvas { 4 } else { 2 }]]);
        if has_debugger {
            let steps = [Step::Over, Step::Into, Step::Out].map(Command::Step);
            self.items(ui, &[&[], &[Command::Pause, Command::Continue], &steps, &[Command::ToggleBreakpoint]]);
        }
        if has_canvas {
            let timeline =
                [Transport::PlayOrPause, Transport::Back, Transport::Forward, Transport::ToStart, Transport::ToEnd];
            self.items(ui, &[&[], &timeline.map(Command::Timeline)]);
        }
        self.items(ui, &[&[], &[Command::ClearConsole]]);
        if self.tab().language().has_course_dialect() {
            self.settings.strict ^= ticked(ui, &tr!("Only the course's language"), self.settings.strict);
        }
    }

    fn help_menu(&mut self, ui: &mut Ui) {
        let pages: Vec<_> = Page::all().map(Command::Help).collect();
        self.items(ui, &[&[Command::Manual], &pages, &[Command::About]]);
    }
}

fn separator(ui: &mut Ui) {
    ui.add(egui::Separator::default().spacing(9.0));
}

/// An item with a tick while `is_on`. True if it was clicked.
pub fn ticked(ui: &mut Ui, label: &str, is_on: bool) -> bool {
    let tick = RichText::new(format!("    {}", icons::CHECK)).color(if is_on {
        ui.visuals().hyperlink_color
    } else {
        egui::Color32::TRANSPARENT
    });
    let response = ui.add(Button::new(label).right_text(tick));
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::MenuItemCheckBox, true, is_on, label));
    is_chosen(ui, &response)
}

/// A menu closes by itself on a click, but not on Enter or Space.
fn is_chosen(ui: &Ui, item: &Response) -> bool {
    if item.gained_focus() {
        item.scroll_to_me(None);
    }
    if item.clicked() {
        ui.close();
    }
    item.clicked()
}

/// A long menu must fit in a small window.
fn scrolling(ui: &mut Ui, add: impl FnOnce(&mut Ui)) {
    let height = ui.content_rect().height() - 56.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, add);
}
