//! Opening, saving, reloading, and never losing text.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Key, ViewportCommand, ViewportEvent};

use super::{Home, SQUARE, User, open};
use crate::app::storage::settings::Looks;
use crate::drawing::{PenWidth, Rgb};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub fn drop_file(user: &mut User, path: PathBuf) {
    user.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    user.settle();
}

#[test]
fn a_new_program_is_saved_closed_and_opened_again() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    user.ctrl(Key::N);
    user.type_text("fw 1 # é");
    user.ctrl(Key::S);
    user.type_path(&home.path("mon carré"));
    assert_eq!(home.read("mon carré.turtle"), "fw 1 # é");
    user.ctrl(Key::W);
    user.choose(&["File", "Open recent", "mon carré.turtle"]);
    assert_eq!(user.text(), "fw 1 # é");
    user.ctrl(Key::W);
    user.ctrl(Key::O);
    user.type_path(&home.path("mon carré.turtle"));
    assert_eq!((user.text(), user.window().tabs.len()), ("fw 1 # é", 2));
}

#[test]
fn saving_keeps_a_dropped_file_s_encoding_and_line_ends() {
    let (home, mut user) = open("a.turtle", "");
    drop_file(&mut user, home.write("notepad.TURTLE", b"# carr\xe9\r\nfw 1\r\n"));
    user.type_text("# à\n");
    user.ctrl(Key::S);
    assert_eq!(fs::read(home.path("notepad.TURTLE")).unwrap(), b"# \xe0\r\n# carr\xe9\r\nfw 1\r\n");
    user.type_text("# π\n");
    user.ctrl(Key::S);
    assert!(user.sees("saved as UTF-8") && home.read("notepad.TURTLE").contains("π\r\n# carré"));
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    let home = Home::new();
    home.write("program.exe", b"MZ\0\0\x01\0\0\0\x02\xff\0\0\0");
    let user = home.launch(&["program.exe", "missing.turtle"]);
    assert!(user.sees("program.exe") && user.sees("missing.turtle") && user.strokes() > 0);
}

#[test]
fn a_file_is_followed_through_a_rename_its_deletion_and_its_return() {
    let (home, mut user) = open("a.turtle", SQUARE);
    home.write("a.turtle", "fw 1");
    user.until(|user| user.strokes() == 1);
    fs::remove_file(home.path("a.turtle")).unwrap();
    user.until_seen("no longer on the disk");
    assert!(user.text() == "fw 1" && !user.tab().is_unsaved());
    home.write("a.turtle", "fw 1 fw 2");
    user.until(|user| user.strokes() == 2);
    assert!(!user.sees("no longer on the disk"));
}

#[test]
fn a_conflict_loses_neither_version() {
    for (answer, kept) in [("Keep my edits", ["fw 1", "fw 2"]), ("Load the file", ["fw 2", "fw 1"])] {
        let (home, mut user) = open("a.turtle", SQUARE);
        user.rewrite("fw 1");
        home.write("a.turtle", "fw 2");
        user.ctrl(Key::S);
        assert_eq!(home.read("a.turtle"), "fw 2");
        user.click(answer);
        assert_eq!(user.window().tabs.iter().map(|tab| tab.text()).collect::<Vec<_>>(), kept);
    }
}

#[test]
fn closing_unsaved_work_asks() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.rewrite("fw 1");
    user.ctrl(Key::Q);
    user.click("Cancel");
    assert_eq!((user.text(), home.read("a.turtle").as_str()), ("fw 1", SQUARE));
    user.click("Close a.turtle");
    user.click("Save and close");
    assert_eq!((user.text(), home.read("a.turtle").as_str()), ("", "fw 1"));
}

#[test]
fn a_failed_save_keeps_the_tab_and_its_text() {
    let (home, mut user) = open("gone/a.turtle", SQUARE);
    user.rewrite("fw 1");
    fs::remove_dir_all(home.path("gone")).unwrap();
    home.write("gone", "a file where the folder was");
    user.ctrl(Key::W);
    user.click("Save and close");
    assert!(user.sees("Cannot write") && user.text() == "fw 1" && user.tab().is_unsaved());
}

#[test]
fn a_read_only_file_s_refusal_offers_another_name() {
    let (home, mut user) = open("a.turtle", SQUARE);
    let mut permissions = home.path("a.turtle").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(home.path("a.turtle"), permissions).unwrap();
    user.rewrite("fw 1");
    user.ctrl(Key::S);
    assert!(user.sees("read-only"));
    user.click("Save as…");
    user.type_path(&home.path("lesson1.2"));
    assert_eq!([home.read("a.turtle"), home.read("lesson1.2.turtle")], [SQUARE, "fw 1"]);
}

#[test]
fn a_program_is_not_saved_under_a_picture_s_name() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.choose(&["File", "Save as…"]);
    user.type_path(&home.path("star.png"));
    assert!(user.sees("is a picture's name") && user.sees("Export the picture…"));
    user.press(Key::Enter);
    user.press(Key::Enter);
    assert!(home.read("star.turtle") == SQUARE && !home.path("star.png").exists());
}

#[test]
fn a_file_keeps_its_typed_seed_and_its_looks_and_a_new_tab_has_the_defaults() {
    let (home, mut user) = open("a.turtle", "print random(1, 1000000)");
    user.choose(&["Program", "Type the seed…"]);
    user.type_text("12x\n");
    assert!(user.sees("whole number"));
    user.type_text("1 234\n");
    user.settle();
    let (printed, looks) = (user.console(), Looks { background: Rgb::BLACK, pen_width: PenWidth::Units(3.0) });
    user.window_mut().tab_mut().own_looks = Some(looks);
    user.ctrl(Key::W);
    assert_eq!(user.tab().looks(&user.window().settings.canvas).background, Rgb::WHITE);
    drop(user);
    let user = home.launch(&["a.turtle"]);
    assert!(user.sees("Seed 1234") && user.tab().own_looks == Some(looks));
    assert_eq!(user.console().lines().next(), printed.lines().next());
}

#[test]
fn a_hidden_window_runs_a_saved_script_again_and_asks_before_it_closes() {
    let (home, mut user) = open("a.tourte", "print(1);");
    user.press(Key::F5);
    user.until_console_has("1");
    home.write("a.tourte", "print(6 * 7);");
    let deadline = Instant::now() + Duration::from_secs(60);
    while !user.console().contains("42") {
        assert!(Instant::now() < deadline);
        user.work_hidden(&[]);
    }
    user.type_text("x");
    let commands = user.work_hidden(&[ViewportEvent::Close]);
    assert!(commands.contains(&ViewportCommand::CancelClose) && commands.contains(&ViewportCommand::Minimized(false)));
    user.until_seen("Save before closing?");
}

#[test]
fn the_unsaved_text_of_two_lost_windows_comes_back() {
    let (home, mut first) = open("a.turtle", SQUARE);
    let drafts = || {
        let files = fs::read_dir(home.path("drafts")).unwrap().flatten().map(|entry| entry.path());
        let files = files.filter(|path| path.extension().is_some_and(|extension| extension == "json"));
        files.filter_map(|path| fs::read_to_string(path).ok()).collect::<String>()
    };
    first.rewrite("fw 111");
    first.until(|_| drafts().contains("fw 111"));
    let mut second = home.launch(&["b.turtle"]);
    assert_eq!(second.window().tabs.len(), 1);
    second.rewrite("fw 222");
    second.until(|_| drafts().contains("fw 222"));
    drop((first, second));

    let third = home.launch(&[]);
    let mut texts: Vec<_> = third.window().tabs.iter().map(|tab| (tab.text(), tab.document.path.clone())).collect();
    texts.sort();
    assert_eq!(texts, [("fw 111", Some(home.path("a.turtle"))), ("fw 222", None)]);
}

#[cfg(unix)]
#[test]
fn saving_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let home = Home::new();
    let real = home.write("real/a.turtle", SQUARE);
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, home.path("link.turtle")).unwrap();
    let mut user = home.launch(&["link.turtle"]);
    user.rewrite("fw 1");
    user.ctrl(Key::S);
    assert!(home.path("link.turtle").is_symlink() && home.read("real/a.turtle") == "fw 1");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    home.write("real/a.turtle", "fw 1 fw 2");
    user.until(|user| user.strokes() == 2);
}
