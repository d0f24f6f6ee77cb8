//! Tab, Enter, Space and Escape in the editor's bar, its popups, the gallery and the manual.

use egui::{Event, Key, Modifiers};

use crate::app::tests::{SQUARE, User, open};

impl User {
    /// As a keyboard sends it: the key and its text together.
    fn press_space(&mut self) {
        let key = |pressed| Event::Key {
            key: Key::Space,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.harness.input_mut().events.extend([key(true), Event::Text(" ".to_owned()), key(false)]);
        self.harness.run_steps(4);
    }

    #[track_caller]
    fn tab_through(&mut self, labels: &[&str]) {
        for label in labels {
            self.press(Key::Tab);
            assert!(self.control(label).is_focused(), "{label}");
        }
    }
}

#[test]
fn tab_goes_from_the_text_to_find_to_its_replacement() {
    let (_home, mut user) = open("a.turtle", "fw 100 rt 9 fw 100");
    for (found, replacement, text) in [("100", "200", "fw 200 rt 9 fw 100"), ("100", "300", "fw 200 rt 9 fw 300")] {
        user.ctrl(Key::H);
        for (number, key) in [(found, Key::Tab), (replacement, Key::Enter)] {
            user.type_text("fw");
            user.press_space();
            user.type_text(number);
            user.press(key);
        }
        assert_eq!(user.text(), text);
    }
}

#[test]
fn tab_goes_round_the_bar_and_never_into_the_text() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::H);
    user.type_text("fw");
    user.tab_through(&["Replacement", "Match case", "Previous match", "Next match", "Close the search bar"]);
    user.tab_through(&["Replace", "Replace all", "Text to find"]);
    user.press_with(Modifiers::SHIFT, Key::Tab);
    assert!(user.control("Replace all").is_focused());
    user.press(Key::Escape);
    assert!(!user.sees("Text to find") && user.control("Program text").is_focused());
    assert_eq!(user.text(), SQUARE);
}

#[test]
fn the_key_that_presses_a_button_of_the_bar_is_not_typed() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    for press in [User::press_space, |user: &mut User| user.press(Key::Enter)] {
        user.ctrl(Key::F);
        user.type_text("fw");
        user.tab_through(&["Match case", "Previous match", "Next match", "Close the search bar"]);
        press(&mut user);
        assert_eq!((user.text(), user.sees("Text to find")), (SQUARE, false));
    }
    user.ctrl(Key::H);
    user.press(Key::Tab);
    user.type_text("bw");
    user.control("Replace all").focus();
    user.harness.run_steps(2);
    user.press_space();
    user.press_space();
    assert_eq!(user.text(), SQUARE.replace("fw", "bw"));
}

#[test]
fn the_picker_takes_a_code_from_the_keyboard() {
    let (_home, mut user) = open("a.turtle", "color 0.1, 0.2, 0.3\n");
    user.click("Pick the colour of line 1");
    assert!(user.control("Shade").is_focused());
    user.tab_through(&["Hue", "Colour code, such as #ff8800", "Shade", "Hue", "Colour code, such as #ff8800"]);
    user.type_text("#ff00f\n");
    assert_eq!((user.text(), user.sees("Shade")), ("color 0.1, 0.2, 0.3\n", true));
    user.type_text("#ff3300\n");
    assert_eq!((user.text(), user.sees("Shade")), ("color 1, 0.2, 0\n", false));
    user.click("Pick the colour of line 1");
    user.press(Key::Escape);
    assert!(!user.sees("Shade") && user.control("Program text").is_focused());
}

#[test]
fn every_form_of_colour_has_a_picker_that_keeps_the_form() {
    for (before, after) in [
        ("color orange", "color \"#00ff33\""),
        ("background \"#123\"", "background \"#0f3\""),
        ("fill hsv(10, 1, 1) { circle 5 }", "fill hsv(132, 1, 1) { circle 5 }"),
        ("if 1 { fill 1 0 0 { circle 5 } }", "if 1 { fill 0 1 0.2 { circle 5 } }"),
    ] {
        let (_home, mut user) = open("a.turtle", before);
        user.click("Pick the colour of line 1");
        user.click("Colour code, such as #ff8800");
        user.type_text("00ff33");
        user.click("Console output");
        assert_eq!(user.text(), after);
    }
}

#[test]
fn a_slider_takes_a_typed_value() {
    let (_home, mut user) = open("a.turtle", "set ANGLE 25 # 0..90\n");
    for (typed, key, value) in
        [("89", Key::Enter, "89"), ("7", Key::Escape, "89"), ("x", Key::Tab, "89"), ("2,5", Key::Tab, "2.5")]
    {
        user.click("Value of ANGLE");
        user.type_text(typed);
        user.press(key);
        assert_eq!(user.text(), format!("set ANGLE {value} # 0..90\n"));
    }
}

#[test]
fn the_gallery_opens_on_its_first_sample() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.press(Key::F2);
    user.press(Key::Escape);
    assert_eq!((user.text(), user.sees("A sample opens as a copy")), (SQUARE, false));
    user.press(Key::F2);
    user.press_space();
    assert_eq!(user.text(), crate::app::samples::welcome().unwrap().text);
}

#[test]
fn escape_closes_the_manual_only_from_inside_it() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.press(Key::F1);
    user.press(Key::Escape);
    user.control("Manual").focus();
    user.harness.run_steps(2);
    user.tab_through(&["Page of the manual", "Contents", "Close the manual"]);
    user.press(Key::Escape);
    assert!(!user.sees("Close the manual") && user.control("Program text").is_focused());
}
