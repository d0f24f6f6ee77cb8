//! The pixels of the canvas.

use std::ops::ControlFlow;

use egui::{Event, vec2};

use super::screen::{Screen, open_watched};
use crate::app::tests::User;
use crate::drawing::PenWidth;
use crate::export::{Format, Picture, PictureFrame, Settings, Size};

const EVERYTHING: &str = r#"background navy  width 9  color red
up  position -90, -30  heading 90  down
fill gold { repeat 5 { forward 180  right 144 } }
opacity 0.5  color white  width 20  arc 50, 400  forward 90
up  position 40, 60  color lime  dot 25
opacity 1  textsize 40  textangle 20  write "Été"
"#;

const WHITE: [u8; 3] = [255; 3];

/// Compares the canvas with a PNG of its view, at some thousands of pixels. Gives how many differ from the corner's.
#[track_caller]
fn check_against_png(user: &User, tolerance: u8) -> usize {
    let (lens, screen) = (user.canvas().lens.unwrap(), Screen::of(user));
    let (size, frame) = (Size::Exact(lens.viewport.size), PictureFrame::View(lens.viewport.bounds(0.0)));
    let settings =
        Settings { size, frame, pen_width: PenWidth::Units(user.canvas().pen_in_units), ..Settings::default() };
    let picture = Picture::new(&user.tab().progress().unwrap().drawing, Format::Png, &settings);
    let png = picture.pixmap(&|_| ControlFlow::Continue(())).unwrap();
    let (width, mut inked) = (png.size[0] as usize, 0);
    // The buttons float over the right edge.
    for (index, pixel) in png.pixels.iter().enumerate().step_by(13).filter(|(index, _)| index % width < width - 60) {
        let place = vec2((index % width) as f32, (index / width) as f32);
        let shown = screen.at(lens.rect.min + place);
        assert!(
            (0..3).all(|channel| shown[channel].abs_diff(pixel[channel]) <= tolerance),
            "{place}: {shown:?}, {pixel:?}"
        );
        inked += usize::from(*pixel != png.pixels[0]);
    }
    inked
}

fn go_to(user: &mut User, step: f64) {
    user.window_mut().tab_mut().canvas.go_to(step);
    user.until(|user| user.canvas().frame.moment.step == step.ceil() as u64 && user.canvas().is_sharp());
}

#[track_caller]
fn check_colors<const COUNT: usize>(user: &User, expected: [((f64, f64), [u8; 3]); COUNT]) {
    let screen = Screen::of(user);
    for ((x, y), color) in expected {
        let shown = screen.at(user.on_canvas(x, y));
        // What is still to come shows very faintly.
        assert!((0..3).all(|channel| shown[channel].abs_diff(color[channel]) <= 22), "({x}, {y}) is {shown:?}");
    }
}

#[test]
fn the_canvas_is_the_same_as_the_png() {
    assert!(check_against_png(&open_watched(EVERYTHING).1, 2) > 500);
    // Plain strokes are a mesh, whose soft edges are shaded in another way.
    assert!(check_against_png(&open_watched("color blue  repeat 5 { forward 150  right 144 }").1, 70) > 50);
}

#[test]
fn a_curve_is_sharp_and_in_its_place_at_a_million_times() {
    let (_home, mut user) =
        open_watched("up  position 60, 80  color red  dot 100  position -60, -80  color blue  dot 99.99998");
    user.hover(user.on_canvas(0.0, 0.0));
    user.harness.event(Event::Zoom(1e6));
    user.harness.event(Event::PointerGone);
    user.settle();
    assert!(user.canvas().lens.unwrap().zoom() > 5e5 && check_against_png(&user, 2) > 500);
    check_colors(&user, [((3e-6, 4e-6), [255, 0, 0]), ((-6e-6, -8e-6), WHITE), ((-15e-6, -20e-6), [0, 0, 255])]);
}

#[test]
fn an_edit_never_leaves_a_frame_without_its_area() {
    let (_home, mut user) = open_watched("up  fill red { circle 50 }  forward 1");
    for digit in "00".chars() {
        user.harness.event(Event::Text(digit.into()));
        for _ in 0..20 {
            user.harness.step();
            check_colors(&user, [((20.0, 20.0), [255, 0, 0])]);
        }
        user.settle();
    }
}

#[test]
fn wet_ink_follows_an_arc_in_its_own_width_and_opacity() {
    let rim =
        |degrees: f64, radius: f64| (80.0 - radius * degrees.to_radians().cos(), -radius * degrees.to_radians().sin());
    for (opacity, width, ink) in [(1.0, 30, [0; 3]), (1.0, 70, [0; 3]), (0.5, 30, [127; 3])] {
        let (_home, mut user) = open_watched(&format!("opacity {opacity}  width {width}  forward 0  arc 80, 180"));
        go_to(&mut user, 3.5);
        let (pose, edge) = (user.canvas().frame.pose(), 80.0 + f64::from(width) / 2.0);
        assert_eq!([pose.position.x, pose.position.y, pose.heading].map(f64::round), [80.0, -80.0, 90.0]);
        check_colors(
            &user,
            [
                (rim(0.0, 80.0), ink),
                (rim(60.0, edge - 3.0), ink),
                (rim(60.0, edge + 3.0), WHITE),
                (rim(140.0, 80.0), WHITE),
            ],
        );
    }
}

#[test]
fn an_area_appears_when_its_block_ends_and_goes_again() {
    let (_home, mut user) = open_watched("width 8  fill red { position 100, 0  position 100, 100 }  forward 1");
    let last = user.tab().progress().unwrap().steps() as f64;
    for (step, inside) in [(last - 1.0, [255, 0, 0]), (last - 2.5, WHITE), (last - 0.5, [255, 0, 0])] {
        go_to(&mut user, step);
        check_colors(&user, [((70.0, 30.0), inside), ((50.0, 2.0), [0; 3])]);
    }
}

#[test]
fn scrubbing_never_splits_a_long_translucent_path() {
    let (_home, mut user) = open_watched("opacity 0.5  width 12  repeat 40000 { forward 0.02  right 0.02 }");
    for step in [110_000.0, 60_000.0, 115_000.0] {
        go_to(&mut user, step);
        check_colors(
            &user,
            [0.0, 40.0, 100.0, 200.0, 327.68].map(|degrees: f64| {
                ((57.3 - 57.3 * degrees.to_radians().cos(), -57.3 * degrees.to_radians().sin()), [127; 3])
            }),
        );
    }
}

#[test]
fn an_area_a_dot_and_a_text_lead_to_their_commands_and_are_lit_from_them() {
    let (_home, mut user) = open_watched("up\nfill red { circle 60 }\ndot 10\nposition 0, 100\nwrite \"Hello\"\n");
    for ((x, y), caption) in
        [((30.0, 30.0), "Line 2: fill"), ((3.0, 3.0), "Line 3: dot 10"), ((0.0, 95.0), "Line 5: write")]
    {
        user.hover(user.on_canvas(x, y));
        user.until(|user| user.is_painted(caption));
    }
    user.window_mut().settings.canvas.light_strokes = true;
    for (word, area, middle) in [("ot 10", [255, 204, 204], [0; 3]), ("ill red", [255, 0, 0], [255, 0, 0])] {
        let place = user.place_of(word);
        user.harness.run_steps(40);
        user.click_at(place);
        user.until(|user| user.canvas().has_lit_strokes() && Screen::of(user).at(user.on_canvas(30.0, 30.0)) == area);
        check_colors(&user, [((3.0, 3.0), middle)]);
    }
}

#[test]
fn a_model_shows_faintly_in_the_view_and_its_differences_are_marked() {
    let (home, mut user) = open_watched("");
    user.choose(&["File", "Open a model…"]);
    user.type_path(&home.write("m.turtle", "up  position 900, 0  dot 100  position 0, 0  dot 100"));
    user.until(|user| user.canvas().verdict().is_some() && user.canvas().is_sharp());
    assert!(user.canvas().lens.unwrap().rect.contains(user.on_canvas(1000.0, 0.0)));
    check_colors(&user, [((900.0, 0.0), [204; 3]), ((450.0, 0.0), WHITE)]);
    user.click("Program text");
    user.rewrite("up  dot 100  position 450, 0  dot 100");
    user.settle();
    check_colors(&user, [((0.0, 0.0), [0; 3]), ((450.0, 0.0), [120, 26, 34]), ((900.0, 0.0), [125, 173, 229])]);
}
