//! The window, used as a person would use it: controls are found by their labels.
//!
//! At every frame, the harness also checks that each control has a name and each character a glyph.

mod canvas;
mod class;
mod console;
mod debugger;
mod editor;
mod exporting;
mod files;
mod focus;
mod keyboard;
mod manual;
mod model;
mod random_use;
mod runs;
mod script_drawing;
mod timeline;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use tempfile::TempDir;

use super::canvas::Canvas;
use super::dialogs::path::DialogKind;
use super::storage::mailbox::Mailbox;
use super::storage::settings::SettingsFile;
use super::tab::Tab;
use super::window::{Surroundings, Window};
use super::{App, Launch};
use crate::drawing::Point;
use crate::lang;

/// A part of what the console says when a worker panics.
const CRASH: &str = "an error of its own";

const SQUARE: &str = "repeat 4 {\n  fw 100\n  rt 90\n}\n";

/// A folder for a user's files and settings, which outlives their windows.
struct Home(TempDir);

struct User {
    harness: Harness<'static, App>,
}

impl Home {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Saves as Vim does: to another name, then by rename.
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path("swap"), bytes).unwrap();
        std::fs::rename(self.path("swap"), self.path(name)).unwrap();
        self.path(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn launch(&self, files: &[&str]) -> User {
        let (settings_file, data_folder) = (self.path("settings.json"), self.path(""));
        let surroundings = Surroundings { settings_file, data_folder, file_dialogs: DialogKind::Typed };
        let launch = Launch::Files(files.iter().map(|name| self.path(name)).collect());
        let settings = SettingsFile::open(surroundings.settings_file.clone());
        let mailbox = Mailbox::at(self.path("windows/mailbox"));
        let builder = Harness::builder().with_size([1024.0, 600.0]).with_step_dt(1.0 / 60.0).with_max_steps(100_000);
        let harness =
            builder.build_eframe(|creation| App::new(&creation.egui_ctx, &surroundings, settings, mailbox, launch));
        let mut user = User { harness };
        user.settle();
        user
    }
}

/// A window on one new file.
fn open(name: &str, text: &str) -> (Home, User) {
    let home = Home::new();
    home.write(name, text);
    let user = home.launch(&[name]);
    (home, user)
}

/// Gives `programs` back, once it has checked that their names cover every scripting language.
#[track_caller]
fn in_every_script<const COUNT: usize>(
    programs: [(&'static str, &'static str); COUNT],
) -> [(&'static str, &'static str); COUNT] {
    for &language in lang::LANGUAGES.iter().filter(|language| !language.only_draws()) {
        let is_covered = programs.iter().any(|(name, _)| lang::by_path(Path::new(name)) == Some(language));
        assert!(is_covered, "there is no program in {language:?}");
    }
    programs
}

impl User {
    fn window(&self) -> &Window {
        &self.harness.state().window
    }

    fn window_mut(&mut self) -> &mut Window {
        &mut self.harness.state_mut().window
    }

    fn tab(&self) -> &Tab {
        self.window().tab()
    }

    fn text(&self) -> &str {
        self.tab().text()
    }

    fn console(&self) -> String {
        self.tab().console.text()
    }

    fn canvas(&self) -> &Canvas {
        self.tab().canvas().unwrap()
    }

    fn strokes(&self) -> usize {
        self.tab().progress().map_or(0, |progress| progress.drawing.len())
    }

    /// Lets frames pass until `is_so`. The deadline only turns a hang into a failure.
    #[track_caller]
    fn until(&mut self, is_so: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(60);
        self.harness.step();
        while !is_so(self) {
            assert!(Instant::now() < deadline, "text:\n{}\nconsole:\n{}", self.text(), self.console());
            std::thread::sleep(Duration::from_millis(4));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    #[track_caller]
    fn settle(&mut self) {
        self.harness.run_steps(2);
        self.until(|user| user.tab().is_settled());
    }

    /// One turn of a minimised window, which has no frames. Gives what it asks of the system.
    fn work_hidden(&mut self, events: &[egui::ViewportEvent]) -> Vec<egui::ViewportCommand> {
        std::thread::sleep(Duration::from_millis(4));
        let info = egui::ViewportInfo { minimized: Some(true), events: events.to_vec(), ..Default::default() };
        let input =
            egui::RawInput { viewports: [(egui::ViewportId::ROOT, info)].into_iter().collect(), ..Default::default() };
        let (context, app) = (self.harness.ctx.clone(), self.harness.state_mut());
        let output =
            context.run_logic(&input, |context| eframe::App::logic(app, context, &mut eframe::Frame::_new_kittest()));
        output.viewport_commands.into_values().flatten().collect()
    }

    fn has_focus(&self, label: &str) -> bool {
        self.control(label).is_focused()
    }

    fn sees(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn until_seen(&mut self, text: &str) {
        self.until(|user| user.sees(text));
    }

    #[track_caller]
    fn until_console_has(&mut self, text: &str) {
        self.until(|user| user.console().contains(text));
    }

    /// The last with this label, which is the one on top.
    #[track_caller]
    fn control<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness.query_all_by_label(label).next_back().unwrap_or_else(|| panic!("nothing is labelled {label}"))
    }

    #[track_caller]
    fn slider(&self, label: &str) -> Rect {
        self.harness.get_by_role_and_label(Role::Slider, label).rect()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.control(label).click();
        self.harness.run_steps(4);
    }

    #[track_caller]
    fn choose(&mut self, menu: &[&str]) {
        for label in menu {
            let item = self.harness.query_all_by_label_contains(label);
            let is_it = |node: &Node<'_>| {
                let own = egui_kittest::kittest::NodeT::accesskit_node(node).label().unwrap_or_default();
                own.trim_end_matches([' ', '⏵']) == *label
            };
            item.rev().find(is_it).unwrap_or_else(|| panic!("no menu item is labelled {label}")).click();
            self.harness.run_steps(4);
        }
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn ctrl(&mut self, key: Key) {
        self.press_with(Modifiers::CTRL | Modifiers::COMMAND, key);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(4);
    }

    /// One key at a time, with Enter for a line end.
    fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' => self.harness.key_press(Key::Enter),
                _ => self.harness.event(Event::Text(character.into())),
            }
        }
        self.harness.run_steps(4);
    }

    fn paste(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.to_owned()));
        self.harness.run_steps(3);
    }

    /// Replaces the text of whatever has the focus.
    fn rewrite(&mut self, text: &str) {
        self.ctrl(Key::A);
        self.paste(text);
    }

    fn type_path(&mut self, path: &Path) {
        self.rewrite(path.to_str().unwrap());
        self.press(Key::Enter);
    }

    fn enter_in_console(&mut self, lines: &str) {
        self.click("Console output");
        self.type_text(lines);
    }

    fn hover(&mut self, point: Pos2) {
        self.harness.hover_at(point);
        self.harness.run_steps(2);
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.hover(pos);
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.harness.run_steps(2);
    }

    fn click_at(&mut self, point: Pos2) {
        self.button(point, true);
        self.button(point, false);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true);
        for part in 1..4 {
            self.hover(from.lerp(to, part as f32 / 4.0));
        }
        self.button(to, false);
    }

    /// Where the first `word` of the text starts on the screen. The editor must have the focus.
    fn place_of(&mut self, word: &str) -> Pos2 {
        let offset = self.text().find(word).unwrap();
        self.window_mut().tab_mut().editor.go_to(offset..offset);
        self.harness.run_steps(2);
        self.harness.output().platform_output.ime.unwrap().cursor_rect.center() + egui::vec2(3.0, 0.0)
    }

    fn on_canvas(&self, x: f64, y: f64) -> Pos2 {
        self.canvas().lens.unwrap().to_screen(Point::new(x, y))
    }

    /// The line of the caret, from 1.
    fn caret_line(&self) -> usize {
        let buffer = &self.tab().editor.buffer;
        buffer.line_of(buffer.selection().caret) + 1
    }

    /// The painted texts that hold `text`.
    fn painted(&self, text: &str) -> Vec<&egui::epaint::TextShape> {
        let shapes = self.harness.output().shapes.iter();
        let texts = shapes.filter_map(|it| if let egui::Shape::Text(own) = &it.shape { Some(own) } else { None });
        texts.filter(|own| own.galley.text().contains(text)).collect()
    }

    /// Whether a text is painted anywhere, as those that no control holds are.
    fn is_painted(&self, text: &str) -> bool {
        !self.painted(text).is_empty()
    }
}
