//! The menus and the dialogs, with the keyboard alone.

use egui::{Key, Modifiers};

use super::{SQUARE, open};

#[cfg(not(target_os = "macos"))]
#[test]
fn menus_open_turn_choose_and_close() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.press_with(Modifiers::ALT, Key::F);
    assert!(user.sees("Save as…"));
    for key in [Key::ArrowRight, Key::ArrowDown, Key::ArrowRight, Key::ArrowDown, Key::ArrowDown, Key::ArrowDown] {
        user.press(key);
    }
    assert!(!user.sees("Save as…") && user.has_focus("Grid"));
    user.press(Key::Enter);
    assert!(user.window().settings.canvas.grid && !user.sees("Full screen"));

    user.press_with(Modifiers::ALT, Key::H);
    assert!(user.sees("About Plastron"));
    for _ in 0..20 {
        if user.sees("About Plastron") {
            user.press(Key::Tab);
        }
    }
    assert!(!user.sees("About Plastron"));
    user.press_with(Modifiers::ALT, Key::E);
    assert!(user.sees("Comment or uncomment"));
    user.press(Key::Escape);
    user.type_text("#");
    assert_eq!(user.text(), format!("#{SQUARE}"));
}

#[test]
fn the_typed_path_dialog_goes_by_arrows_and_tab() {
    let (home, mut user) = open("in/a.turtle", SQUARE);
    home.write("in/b.turtle", "fw 2");
    user.ctrl(Key::O);
    user.until_seen("b.turtle");
    for key in [Key::ArrowDown, Key::ArrowDown, Key::ArrowDown, Key::Enter] {
        user.press(key);
    }
    assert_eq!(user.text(), "fw 2");

    user.choose(&["File", "Save as…"]);
    user.type_text("a\n\n");
    assert!(user.sees("a.turtle already exists.") && home.read("in/a.turtle") == SQUARE);
    user.press(Key::Tab);
    user.press(Key::Space);
    assert_eq!((home.read("in/a.turtle").as_str(), user.window().tabs.len()), ("fw 2", 1));
}

#[test]
fn the_closing_question_keeps_the_keys_from_the_text() {
    let (home, mut user) = open("a.turtle", "");
    user.type_text("# 1");
    for keys in [&[Key::Escape][..], &[Key::Tab, Key::Space]] {
        user.ctrl(Key::W);
        user.type_text("x");
        for &key in keys {
            user.press(key);
        }
        user.type_text("1");
    }
    user.ctrl(Key::W);
    user.press(Key::Enter);
    assert_eq!((home.read("a.turtle").as_str(), user.text()), ("# 111", ""));
}

#[test]
fn a_typed_name_narrows_the_list_and_tab_completes_it() {
    let (home, mut user) = open("in/a.turtle", SQUARE);
    home.write("in/Models/house 1.turtle", "fw 1");
    home.write("in/Models/house 2.turtle", "fw 2");
    home.write("in/other.turtle", "");
    user.ctrl(Key::O);
    user.until_seen("other.turtle");
    user.type_text("mod");
    assert!(user.sees("Models") && !user.sees("other.turtle") && !user.sees("No such file"));
    user.press(Key::Tab);
    user.until_seen("house 2.turtle");
    for typed in ["h", "2"] {
        user.type_text(typed);
        user.press(Key::Tab);
        assert!(user.has_focus("Path"));
    }
    user.press(Key::Tab);
    user.press(Key::Space);
    assert_eq!(user.text(), "fw 2");

    // A name to save under must not turn into another file's.
    user.choose(&["File", "Save as…"]);
    user.until_seen("house 1.turtle");
    user.type_text("h");
    user.press(Key::Tab);
    user.press(Key::Space);
    assert_eq!(home.read("in/Models/h.turtle"), "fw 2");
}
