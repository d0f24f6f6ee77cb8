//! What depends on where the focus is: the menus' items, their keys, the focus mark and Escape.

use egui::{Key, Modifiers, OutputCommand, Shape, ViewportCommand, ViewportId};

use super::{SQUARE, User, open};

const NEXT_PART: [&str; 2] = ["View", "Next part of the window"];

#[test]
fn the_menu_goes_to_the_next_part_as_f6_does() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    for label in ["Canvas", "Console input", "File", "Program text"] {
        user.choose(&NEXT_PART);
        assert!(user.has_focus(label), "{label}");
    }
}

#[test]
fn a_menu_gives_the_focus_back() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.press(Key::F6);
    for items in [&["View", "Fit the drawing"][..], &["View", "Grid"], &["View", "Theme", "Dark"]] {
        user.choose(items);
        assert!(user.has_focus("Canvas"), "{items:?}");
    }
    user.click("View");
    user.press(Key::Escape);
    assert!(user.has_focus("Canvas"));
}

#[test]
fn a_click_in_the_console_gives_it_the_focus_beside_the_manual_and_under_a_menu() {
    let openings: [fn(&mut User); 2] = [|user| user.press(Key::F1), |user| user.click("File")];
    for open_something in openings {
        let (_home, mut user) = open("a.ne", "");
        open_something(&mut user);
        user.click("Console output");
        assert!(user.has_focus("Console input"));
    }
}

#[test]
fn the_edit_menu_acts_on_the_field_that_has_the_focus() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.enter_in_console("fw 7");
    // A field makes an undo step of a text that has rested for a second.
    user.harness.run_steps(70);
    user.choose(&["Edit", "Select all"]);
    user.click("Edit");
    user.control("Cut").click();
    let cut = OutputCommand::CopyText("fw 7".to_owned());
    user.until(|user| user.harness.output().platform_output.commands.contains(&cut));
    assert!(user.has_focus("Console input") && !user.is_painted("fw 7"));
    user.choose(&["Edit", "Undo"]);
    assert!(user.is_painted("fw 7"));
    assert_eq!(user.text(), SQUARE);
}

/// The height on the screen of each place where `text`, and nothing else, is painted.
fn rows_of(user: &User, text: &str) -> Vec<f32> {
    user.painted(text).iter().filter(|it| it.galley.text().trim() == text).map(|it| it.pos.y).collect()
}

#[test]
fn a_shared_key_is_shown_beside_the_command_that_it_gives() {
    let (_home, mut user) = open("a.tourte", "import \"turtle\";\nforward(9);");
    user.press(Key::F5);
    user.until(|user| user.strokes() == 1 && !user.tab().is_running());
    for [f9, f10] in [["Add or remove a breakpoint", "Step over"], ["Step back", "Step forward"]] {
        user.click("Program");
        for (key, label) in [("F8", "Play or pause"), ("F9", f9), ("F10", f10)] {
            assert_eq!(rows_of(&user, key), rows_of(&user, label), "{key}");
        }
        assert_eq!(rows_of(&user, "F5").len(), 1);
        user.press(Key::Escape);
        user.press(Key::F6);
    }
}

fn is_canvas_outlined(user: &User) -> bool {
    let canvas = user.canvas().lens.unwrap().rect.shrink(1.0);
    user.harness.output().shapes.iter().any(|it| matches!(&it.shape, Shape::Rect(own) if own.rect == canvas))
}

#[test]
fn the_canvas_is_outlined_when_the_keyboard_brings_it_the_focus() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    assert!(!is_canvas_outlined(&user));
    user.press(Key::F6);
    assert!(is_canvas_outlined(&user));
    user.click_at(user.on_canvas(-60.0, 60.0));
    assert!(!is_canvas_outlined(&user));
    user.press(Key::F7);
    user.press(Key::ArrowLeft);
    assert!(user.has_focus("Canvas") && !is_canvas_outlined(&user));
}

fn escape_leaves_full_screen(user: &mut User) -> bool {
    let event = |pressed| egui::Event::Key {
        key: Key::Escape,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    user.harness.input_mut().events.extend([event(true), event(false)]);
    user.harness.step();
    let commands = &user.harness.output().viewport_output[&ViewportId::ROOT].commands;
    let leaves = commands.contains(&ViewportCommand::Fullscreen(false));
    user.harness.run_steps(6);
    leaves
}

#[test]
fn escape_leaves_full_screen_once_nothing_else_takes_it() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().fullscreen = Some(true);
    let takers: [fn(&mut User); 7] = [
        |user| user.ctrl(Key::A),
        |user| user.ctrl(Key::F),
        |user| user.ctrl(Key::T),
        |user| user.type_text("re"),
        |user| user.click("View"),
        |user| user.press(Key::F6),
        |user| user.press(Key::F7),
    ];
    for (index, begin) in takers.into_iter().enumerate() {
        begin(&mut user);
        user.harness.run_steps(6);
        assert_eq!([(); 2].map(|()| escape_leaves_full_screen(&mut user)), [false, true], "{index}");
    }
}
