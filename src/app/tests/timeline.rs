//! Moving through a drawing's time.

use egui::Key;

use super::{SQUARE, User, open};
use crate::app::tab::Tab;

fn until_step(user: &mut User, step: u64) {
    user.until(|user| user.canvas().frame.moment.step == step && user.canvas().frame.fraction == 1.0);
}

#[test]
fn steps_go_both_ways_and_the_turtle_glides() {
    let (_home, mut user) = open("a.turtle", "fw 100 rt 90 fw 50");
    user.click("Go to the start");
    until_step(&mut user, 0);
    user.click("Step forward");
    until_step(&mut user, 1);
    user.window_mut().settings.canvas.speed = 0.0;
    user.click("Play or pause");
    for turned in [10.0..40.0, 50.0..80.0] {
        user.until(|user| turned.contains(&user.canvas().frame.pose().heading));
    }
    user.until(|user| (10.0..40.0).contains(&user.canvas().frame.pose().position.x));
    user.until(|user| user.canvas().frame.is_at_end);
    user.click("Step back");
    until_step(&mut user, 2);
    assert_eq!(user.canvas().frame.moment.drawn.marks, 1);
    assert!(user.sees("-100") && user.sees("90°"));
    user.click("Step back");
    user.until(|user| (10.0..80.0).contains(&user.canvas().frame.pose().heading));
}

#[test]
fn the_inspector_shows_the_moment_that_is_dragged_to() {
    let text = "set N 0\nproc GROW {\n  repeat 1000 { set N N + 1 fw 1 }\n}\ncall GROW\n";
    let (_home, mut user) = open("a.turtle", text);
    let rail = user.slider("Timeline");
    user.drag(rail.right_center() - egui::vec2(8.0, 0.0), rail.center());
    until_step(&mut user, 1502);
    assert!(user.sees("turn 500 of 1,000") && user.sees("line 5"));
    assert_eq!(user.canvas().frame.moment.variables, [("N".to_owned(), 500.0)]);
    user.click("GROW");
    assert_eq!(user.caret_line(), 5);
}

#[test]
fn a_stream_has_the_timeline_too() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    let input = "Color 1 0 0\r\nLineTo 0 -10\r\nLineTo nan 0\r\nLineTo 1e1 -10\r\n".as_bytes();
    let tab = Tab::of_stream(Box::new(input), &user.window().workers);
    user.window_mut().add(tab);
    user.settle();
    assert!(user.strokes() == 2 && user.console().contains("line 3"), "{}", user.console());
    user.press(Key::F9);
    until_step(&mut user, 1);
    assert!(user.sees("-10"));
}
