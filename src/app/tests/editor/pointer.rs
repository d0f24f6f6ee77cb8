//! Selecting, dragging numbers, sliders, swatches and the menu.

use egui::{Event, Key, Modifiers, Pos2, vec2};

use crate::app::tests::{SQUARE, User, open};

impl User {
    fn drag_with_ctrl(&mut self, from: Pos2, by: f32) {
        self.harness.event(Event::ModifiersChanged(Modifiers::CTRL | Modifiers::COMMAND));
        self.drag(from, from + vec2(by, 0.0));
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    fn selected(&self) -> &str {
        self.tab().editor.buffer.selected_text()
    }
}

#[test]
fn a_plain_drag_from_a_number_selects() {
    let (_home, mut user) = open("a.turtle", "forward 109\n");
    let (start, end) = (user.place_of("forward"), user.place_of("9") + vec2(4.0, 0.0));
    user.drag(end, start - vec2(3.0, 0.0));
    assert_eq!((user.text(), user.selected()), ("forward 109\n", "forward 109"));
}

#[test]
fn a_number_says_how_to_drag_it_and_is_dragged_in_one_undo_step() {
    let (_home, mut user) = open("a.turtle", "fw 100 rt 90");
    let place = user.place_of("100");
    user.hover(place - vec2(1.0, 0.0));
    user.hover(place);
    user.until_seen("Hold Ctrl and drag");
    user.drag_with_ctrl(place, 80.0);
    assert_eq!(user.text(), "fw 120 rt 90");
    user.ctrl(Key::Z);
    assert_eq!(user.text(), "fw 100 rt 90");
}

#[test]
fn a_dragged_number_stops_at_the_end_of_its_range() {
    for (text, number, dragged) in [
        ("set A 85 # 0..90", "85", "set A 90 # 0..90"),
        ("color 0.9 0 0", "0.9", "color 1.0 0 0"),
        ("opacity 0", "0", "opacity 1.0"),
    ] {
        let (_home, mut user) = open("a.turtle", text);
        let place = user.place_of(number);
        user.drag_with_ctrl(place, 80.0);
        assert_eq!(user.text(), dragged);
    }
}

#[test]
fn a_slider_edits_its_number_within_its_range_in_one_undo_step() {
    let (_home, mut user) = open("a.turtle", "set ANGLE 25 # 0..90\nrt ANGLE fw 10\n");
    let rail = user.slider("ANGLE");
    user.drag(rail.center(), rail.right_center() + vec2(5.0, 0.0));
    assert!(user.text().starts_with("set ANGLE 90 #"));
    user.press(Key::ArrowLeft);
    assert!(user.text().starts_with("set ANGLE 89 #"));
    user.ctrl(Key::Z);
    user.ctrl(Key::Z);
    assert!(user.text().starts_with("set ANGLE 25 #"));
}

#[test]
fn a_slider_follows_a_tap_and_the_last_move_of_a_drag() {
    let (_home, mut user) = open("a.turtle", "set ANGLE 25 # 0..90\nrt ANGLE fw 10\n");
    let rail = user.slider("ANGLE");
    let in_one_frame = |user: &mut User, pos, presses: &[bool]| {
        let (button, modifiers) = (egui::PointerButton::Primary, Modifiers::NONE);
        let buttons = presses.iter().map(|&pressed| Event::PointerButton { pos, button, pressed, modifiers });
        user.harness.input_mut().events.extend([Event::PointerMoved(pos)].into_iter().chain(buttons));
        user.harness.run_steps(2);
    };
    user.hover(rail.center());
    in_one_frame(&mut user, rail.center(), &[true, false]);
    assert!(user.text().starts_with("set ANGLE 45 #"), "{}", user.text());
    user.button(rail.left_center() + vec2(2.0, 0.0), true);
    user.hover(rail.center());
    in_one_frame(&mut user, rail.right_center(), &[false]);
    assert!(user.text().starts_with("set ANGLE 90 #"), "{}", user.text());
    for value in [45, 25] {
        user.ctrl(Key::Z);
        assert!(user.text().starts_with(&format!("set ANGLE {value} #")), "{}", user.text());
    }
}

#[test]
fn a_swatch_opens_a_picker_that_edits_the_colour() {
    let (_home, mut user) = open("a.turtle", "color red\nfw 10\n");
    let swatch = user.control("Pick the colour of line 1").rect();
    user.click_at(swatch.center());
    user.harness.run_steps(20);
    let shades = user.slider("Shade");
    user.drag(shades.center(), shades.center_top());
    assert_eq!(user.text(), "color 1, 0.502, 0.502\nfw 10\n");
    user.ctrl(Key::Z);
    assert_eq!(user.text(), "color red\nfw 10\n");
}

#[test]
fn line_numbers_select_their_lines() {
    for name in ["a.turtle", "a.tourte"] {
        let (_home, mut user) = open(name, SQUARE);
        let x = user.control("Line numbers").rect().center().x;
        let [second, third] = ["fw", "rt"].map(|word| egui::pos2(x, user.place_of(word).y));
        user.click_at(second);
        assert_eq!(user.selected(), "  fw 100\n");
        user.drag(third, second);
        assert_eq!((user.selected(), user.caret_line()), ("  fw 100\n  rt 90\n", 2));
        assert!(user.tab().editor.breakpoints().is_empty() && user.control("Program text").is_focused());
    }
}

#[test]
fn the_menu_acts_where_it_was_opened_or_on_the_selection() {
    let (_home, mut user) = open("a.turtle", "fw 1\nrt 2\n");
    let pos = user.place_of("rt");
    user.place_of("fw");
    for (item, text) in [("Comment or uncomment", "fw 1\n# rt 2\n"), ("Select all", "fw 1\n# rt 2\n"), ("Cut", "")] {
        user.hover(pos);
        for pressed in [true, false] {
            let (button, modifiers) = (egui::PointerButton::Secondary, Modifiers::NONE);
            user.harness.event(Event::PointerButton { pos, button, pressed, modifiers });
        }
        user.harness.run_steps(4);
        user.click(item);
        assert_eq!(user.text(), text);
    }
}

#[test]
fn a_slider_plays_in_a_loop_or_back_and_forth_and_leaves_the_text_alone() {
    const TEXT: &str = "set SIZE 2 # 1..4\nfw SIZE\n";
    let (_home, mut user) = open("a.turtle", TEXT);
    let context = user.harness.ctx.clone();
    // The window's clock goes a sixtieth of a second a frame.
    let values = |user: &mut User, frames| {
        let mut values = Vec::new();
        for _ in 0..frames {
            user.harness.step();
            let editor = &mut user.window_mut().tab_mut().editor;
            editor.play_on(&context);
            values.push(editor.swept().unwrap().1.to_owned());
        }
        values.dedup();
        values.join(" ")
    };
    user.click("Play SIZE");
    assert_eq!(values(&mut user, 330), "2 3 1 2");
    user.click("In a loop: change to back and forth");
    assert!(values(&mut user, 520).ends_with("3 4 3 2 1 2"));
    assert_eq!((user.text(), user.tab().editor.buffer.can_undo()), (TEXT, false));
    user.click("Stop SIZE");
    assert!(user.tab().editor.swept().is_none());
    user.click("Play SIZE");
    user.click_at(user.slider("SIZE").right_center() - vec2(3.0, 0.0));
    assert!(user.tab().editor.swept().is_none() && user.text().starts_with("set SIZE 4 #"));
}
