//! A class's worth of files, and several windows.

use std::fs;

use egui::{Key, Modifiers};

use super::{Home, Mailbox, SQUARE, User};

fn class_of(pupils: usize) -> (Home, User) {
    let home = Home::new();
    let files: Vec<_> = (1..=pupils).map(|number| format!("class/pupil {number}/house.turtle")).collect();
    for (index, file) in files.iter().enumerate() {
        home.write(file, format!("fw {}", index + 1));
    }
    let user = home.launch(&files.iter().map(String::as_str).collect::<Vec<_>>());
    (home, user)
}

fn texts(user: &User) -> Vec<&str> {
    user.window().tabs.iter().map(|tab| tab.text()).collect()
}

fn quit(mut user: User) {
    user.window_mut().finish();
}

#[test]
fn thirty_namesakes_are_told_apart_and_found_in_the_list() {
    let (_home, mut user) = class_of(30);
    assert!(user.control("pupil 30 › house.turtle").rect().right() < 1024.0);
    user.click("List of the tabs…");
    user.type_text("PIL 2");
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    assert_eq!(user.text(), "fw 20");
    assert!(!class_of(2).1.sees("List of the tabs…"));
}

#[test]
fn tabs_move_by_drag_and_by_key_and_have_a_menu() {
    let (_home, mut user) = class_of(3);
    let [first, last] = ["pupil 1 › house.turtle", "pupil 3 › house.turtle"].map(|it| user.control(it).rect().center());
    user.drag(first, last);
    assert_eq!((texts(&user), user.text()), (vec!["fw 2", "fw 3", "fw 1"], "fw 1"));
    user.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::PageUp);
    assert_eq!(texts(&user), ["fw 2", "fw 1", "fw 3"]);
    user.control("pupil 2 › house.turtle").click_secondary();
    user.settle();
    user.click("Close the other tabs");
    assert_eq!(texts(&user), ["fw 2"]);
}

#[test]
fn save_all_saves_each_edit_and_asks_for_the_names_it_lacks() {
    let (home, mut user) = class_of(2);
    user.type_text("#");
    user.ctrl(Key::N);
    user.paste(SQUARE);
    user.ctrl(Key::PageDown);
    user.type_text("#");
    user.choose(&["File", "Save all"]);
    user.type_path(&home.path("new"));
    let saved = ["class/pupil 1/house.turtle", "class/pupil 2/house.turtle", "new.turtle"].map(|it| home.read(it));
    assert_eq!(saved, ["#fw 1", "#fw 2", SQUARE]);
}

#[test]
fn closing_all_asks_once_and_only_about_real_edits() {
    let (home, mut user) = class_of(5);
    for _ in 0..2 {
        user.ctrl(Key::PageDown);
        user.type_text("#");
    }
    user.ctrl(Key::PageDown);
    fs::remove_file(home.path("class/pupil 3/house.turtle")).unwrap();
    user.until_seen("no longer on the disk");
    user.choose(&["File", "Close all the tabs"]);
    assert_eq!(egui_kittest::kittest::Queryable::query_all_by_role(&user.harness, egui::Role::CheckBox).count(), 2);
    user.click("pupil 2 › house.turtle");
    user.click("Save and close");
    assert_eq!(texts(&user), [""]);
    assert_eq!(["class/pupil 1/house.turtle", "class/pupil 2/house.turtle"].map(|it| home.read(it)), ["#fw 1", "fw 2"]);
}

#[test]
fn a_later_launch_hands_its_files_to_the_running_window() {
    let (home, mut user) = class_of(1);
    let (mut mailbox, file) = (Mailbox::at(home.path("windows/mailbox")).unwrap(), home.write("é.turtle", SQUARE));
    let launch = std::thread::spawn(move || mailbox.hand_over(&[file]));
    user.until(|user| user.text() == SQUARE);
    assert!(launch.join().unwrap());
}

#[test]
fn no_window_s_tabs_are_forgotten() {
    let (home, mut first) = class_of(2);
    first.ctrl(Key::PageUp);
    home.write("a.turtle", "fw 8");
    home.write("b.turtle", "fw 9");
    let second = home.launch(&["a.turtle"]);
    quit(first);
    quit(second);
    let third = home.launch(&["b.turtle"]);
    assert_eq!(texts(&third), ["fw 9"]);
    quit(third);
    let fourth = home.launch(&[]);
    let mut restored = texts(&fourth);
    restored.sort();
    assert_eq!(restored, ["fw 1", "fw 2", "fw 8", "fw 9"]);
}

#[test]
fn the_tabs_in_the_first_release_s_settings_come_back_once() {
    let home = Home::new();
    let settings = serde_json::json!({"version": 1, "open_files": [home.write("a.turtle", SQUARE)]});
    home.write("settings.json", settings.to_string());
    let mut user = home.launch(&[]);
    assert_eq!(texts(&user), [SQUARE]);
    user.ctrl(Key::W);
    quit(user);
    assert_ne!(texts(&home.launch(&[])), [SQUARE]);
}

#[test]
fn a_folder_s_gallery_shows_each_fault_and_runs_no_script_unasked() {
    let home = Home::new();
    home.write("class/ali/a.turtle", SQUARE);
    home.write("class/bea/a.turtle", "fw 10\nfoward 20");
    home.write("class/cem/a.turtle", "repeat 1e15 { rt 1 }");
    home.write("class/dan/a.ne", "print(6 * 7)\nwriteFile(\"out.txt\", \"x\")");
    let mut user = home.launch(&["class"]);
    user.until_seen("dan › a.ne. Not run");
    assert!(
        user.sees("bea › a.turtle. Line 2") && user.sees("cem › a.turtle. Stopped") && user.sees("2 have an error")
    );
    user.click("Run the scripts");
    user.until_seen("dan › a.ne. Line 2");
    assert!(user.is_painted("42") && !home.path("class/dan/out.txt").exists());

    user.click("ali › a.turtle");
    assert_eq!(user.text(), SQUARE);
    home.write("class/bea/a.turtle", "fw 10");
    user.press_with(Modifiers::SHIFT, Key::F2);
    user.until(|user| user.sees("bea › a.turtle") && !user.sees("bea › a.turtle. Line"));
    user.click("Open all");
    assert_eq!(user.window().tabs.iter().filter(|tab| tab.document.path.is_some()).count(), 4);
}

#[test]
fn a_script_that_runs_out_of_sight_is_marked() {
    let (_home, mut user) = super::open("a.tourte", "while 1 { }");
    user.press(Key::F5);
    user.ctrl(Key::N);
    user.until_seen("a.tourte, running");
}

#[test]
fn the_canvas_alone_takes_the_window_and_no_typing() {
    let (_home, mut user) = class_of(2);
    user.press(Key::F7);
    user.ctrl(Key::PageUp);
    user.type_text("x");
    assert!(user.control("Canvas").rect().width() > 1000.0 && user.sees("pupil 1") && !user.sees("File"));
    user.press(Key::Escape);
    user.type_text("#");
    assert_eq!(texts(&user), ["#fw 1", "fw 2"]);
}

#[test]
fn the_toolbar_overlaps_nothing_at_any_width() {
    let (_home, mut user) = class_of(1);
    for width in (560..1000).step_by(30) {
        user.harness.set_size(egui::vec2(width as f32, 500.0));
        user.harness.run_steps(4);
        let [dice, export] = ["New random seed", "Export"].map(|label| user.control(label).rect());
        assert!(dice.right() <= export.left(), "at {width}");
    }
}

#[test]
fn the_whole_interface_zooms() {
    let (_home, mut user) = class_of(1);
    user.ctrl(Key::Plus);
    assert_eq!(user.harness.ctx.zoom_factor(), 1.1);
    user.ctrl(Key::Num0);
    assert_eq!(user.harness.ctx.zoom_factor(), 1.0);
}
