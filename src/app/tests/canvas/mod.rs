//! Drawing as the text changes, the view, and the links between strokes and code.

mod painting;
mod screen;

use egui::{Event, Key, Modifiers, vec2};

use super::{CRASH, Home, SQUARE, User, open};
use crate::app::jobs::Job;

#[test]
fn a_first_launch_shows_a_drawing_and_then_goes_idle() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    assert!(user.strokes() > 100 && !user.tab().is_unsaved());
    user.until(|user| !user.harness.ctx.has_requested_repaint());
}

#[test]
fn the_window_has_a_square_icon() {
    let icon = crate::app::icon().unwrap();
    assert!(icon.width >= 64 && icon.width == icon.height);
}

#[test]
fn the_gallery_opens_a_sample_as_an_unsaved_copy() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    let sample = crate::app::samples::welcome().unwrap();
    user.click("Samples");
    let has_thumbnail =
        |user: &User| user.harness.ctx.tex_manager().read().allocated().any(|(_, it)| it.name == "thumbnail");
    user.until(has_thumbnail);
    user.click(sample.title());
    assert_eq!((user.text(), &user.tab().document.path), (sample.text, &None));
}

#[test]
fn typing_redraws_and_a_broken_text_keeps_the_last_drawing() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.rewrite("fw 10 fw 20");
    user.settle();
    assert_eq!(user.strokes(), 2);
    user.type_text(" fd 30");
    user.until_console_has("fw 30");
    assert_eq!(user.strokes(), 2);
    assert!(user.is_painted("Last drawing before the error"));
}

#[test]
fn a_run_time_fault_keeps_its_strokes_and_leads_to_its_line() {
    let (_home, mut user) = open("a.turtle", "fw 10\nfw 20\n\nfw 1 / 0\nfw 30\n");
    assert_eq!(user.strokes(), 2);
    assert!(user.console().starts_with("RuntimeError"));
    user.click_at(user.control("Console output").rect().min + vec2(40.0, 14.0));
    assert_eq!(user.caret_line(), 4);
}

#[test]
fn the_seed_holds_still_until_it_is_rolled() {
    let (_home, mut user) = open("a.turtle", "print random(0, 1)\n");
    let number = |user: &User| user.console().lines().next().unwrap().to_owned();
    let first = number(&user);
    user.type_text(" ");
    user.settle();
    assert_eq!(number(&user), first);
    user.click("New random seed");
    user.until(|user| number(user) != first);
}

#[test]
fn endless_loops_can_be_stopped() {
    for (text, draws) in [("repeat 1e15 {}", false), ("repeat 1e15 { fw 1 rt 1 repeat 999 {} }", true)] {
        let (_home, mut user) = open("a.turtle", "");
        user.rewrite(text);
        user.until(|user| user.tab().is_running() && (user.strokes() > 0) == draws);
        user.click("Stop");
        user.until_console_has("Stopped after");
    }
}

#[test]
fn a_moved_view_holds_across_edits_until_it_is_fitted_again() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.press(Key::F4);
    let (fitted, corner) = (user.canvas().lens, user.on_canvas(100.0, -100.0));
    user.hover(corner);
    user.harness.event(Event::Zoom(2.0));
    user.settle();
    assert!(user.on_canvas(100.0, -100.0).distance(corner) < 0.1);
    assert_eq!(user.canvas().lens.unwrap().zoom(), fitted.unwrap().zoom() * 2.0);
    user.drag(corner + vec2(-60.0, 60.0), corner + vec2(-100.0, 90.0));
    let moved = user.on_canvas(100.0, -100.0);
    assert!(moved.distance(corner + vec2(-40.0, 30.0)) < 0.1);

    user.click("Program text");
    user.rewrite("fw 900");
    user.settle();
    assert_eq!(user.on_canvas(100.0, -100.0), moved);
    user.ctrl(Key::Z);
    user.press(Key::F4);
    user.settle();
    assert_eq!(user.canvas().lens, fitted);
}

#[test]
fn a_stroke_names_its_command_and_a_click_goes_to_its_line_and_moment() {
    let (_home, mut user) = open("a.turtle", "fw 100\nrt 90\nfw 60\nrt 90\nfw 100\n");
    let top = user.on_canvas(30.0, -100.0);
    user.hover(top);
    user.until(|user| user.is_painted("Line 3: fw 60"));
    user.click_at(top);
    user.until(|user| user.canvas().frame.moment.step == 3);
    assert_eq!(user.caret_line(), 3);
}

#[test]
fn the_caret_lights_up_the_strokes_of_a_command_or_a_procedure() {
    let (_home, mut user) = open("a.turtle", "proc SIDE { fw 50 rt 90 }\ncall SIDE\n# note\nbw 20\n");
    for (word, is_lit) in [("IDE {", true), ("note", false), ("bw", true)] {
        let place = user.place_of(word);
        user.harness.run_steps(40);
        user.click_at(place);
        user.until(|user| user.canvas().has_lit_strokes() == is_lit);
    }
}

#[test]
fn a_large_drawing_is_an_image_and_a_close_view_of_it_is_strokes() {
    let (_home, mut user) = open("a.turtle", "set L 0 repeat 100000 { set L L + 0.0001 fw L rt 0.5 }");
    let paints_with = |user: &User, name: &str| {
        let textures = user.harness.ctx.tex_manager();
        let is_it = |id| textures.read().meta(id).is_some_and(|texture| texture.name == name);
        user.harness.output().shapes.iter().any(|clipped| is_it(clipped.shape.texture_id()))
    };
    assert_eq!((user.strokes(), paints_with(&user, "ink"), paints_with(&user, "pen")), (100_000, true, false));
    let [on_stroke, _] = user.tab().progress().unwrap().drawing.mark(90_000).unwrap().shape.ends();
    user.hover(user.on_canvas(on_stroke.x, on_stroke.y));
    user.harness.event(Event::Zoom(1e6));
    user.harness.event(Event::PointerGone);
    user.settle();
    assert!(paints_with(&user, "pen"));
}

#[test]
fn the_layout_and_the_looks_are_remembered() {
    let (home, mut user) = open("a.turtle", SQUARE);
    let divider = user.control("Width of the editor").rect().center();
    user.drag(divider, egui::pos2(300.0, divider.y));
    user.click("Grid and axes");
    user.choose(&["View", "Theme", "Dark"]);
    user.press_with(Modifiers::COMMAND, Key::Plus);
    user.window_mut().finish();
    let user = home.launch(&[]);
    assert_eq!((user.control("Canvas").rect().left(), user.text()), (300.0, SQUARE));
    assert!(user.window().settings.canvas.grid && user.harness.ctx.theme() == egui::Theme::Dark);
    assert_eq!(user.window().settings.zoom, 1.1);
}

#[test]
fn huge_coordinates_are_shown() {
    let (_home, user) = open("a.turtle", "pos 1e300, -1e300 pos -1e308, 1e308");
    assert!(user.control("Canvas").rect().contains(user.on_canvas(-1e308, 1e308)));
}

#[test]
fn a_worker_s_panic_is_reported_and_the_window_carries_on() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    let _job: Job<()> = user.window().workers.spawn(|_| panic!("a slip"));
    user.until_console_has("your text is safe: a slip");
    assert!(user.console().contains(CRASH));
    user.rewrite("fw 1");
    user.until(|user| user.strokes() == 1);
}
