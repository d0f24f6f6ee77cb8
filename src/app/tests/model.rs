//! Comparing drawings with a model.

use egui::Key;

use super::{SQUARE, open};

#[test]
fn a_program_a_picture_or_a_stream_can_be_the_model() {
    let (home, mut user) = open("a.turtle", "repeat 3 { fw 100 rt 90 }");
    let stream = "LineTo 100 0\nLineTo 100 -100\nLineTo 0 -100\nLineTo 0 0\n";
    for model in [home.write("m.turtle", SQUARE), home.write("m.stream", stream)] {
        user.choose(&["File", "Open a model…"]);
        user.type_path(&model);
        user.until_seen("missing");
        assert_eq!(user.tab().is_match(), Some(false));
        user.rewrite("repeat 4 { fw 100 rt 90 } fw 50");
        user.until_seen("matches the model");
        user.until(|user| user.tab().is_match() == Some(true));
        user.ctrl(Key::Z);
        user.click("Put the model away");
        assert!(!user.sees("model") && user.tab().is_match().is_none());
    }
    user.choose(&["File", "Open a model…"]);
    user.type_path(&home.write("m.png", include_bytes!("../../../tests/stored/picture-1.png")));
    user.until_seen("missing");
}

#[test]
fn a_model_that_fails_says_why() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.choose(&["File", "Open a model…"]);
    user.type_path(&home.write("m.turtle", "fw 1\nfoward 2"));
    user.until_seen("The model cannot be drawn. Line 2");
}

#[test]
fn a_folder_s_gallery_says_who_matches_the_model() {
    let (home, mut user) = open("a.turtle", "");
    home.write("class/ada/house.turtle", "repeat 4 { rt 90 fw 100 lt 180 }");
    home.write("class/bob/house.turtle", "repeat 4 { fw 105 rt 90 }");
    user.window_mut().open(&home.path("class"));
    user.until_seen("Compare with a model…");
    user.click("Compare with a model…");
    user.type_path(&home.write("m.turtle", SQUARE));
    user.until(|user| user.sees("ada. Matches the model") && user.sees("bob. Something is missing"));
    assert!(user.sees("1 the same as m.turtle"));
}

#[test]
fn a_long_verdict_is_whole_and_leaves_the_thumbnail_clear() {
    let (home, mut user) = open("a.turtle", "");
    home.write("class/bob.turtle", "background yellow color red fw 100 lt 90 fw 100");
    user.window_mut().open(&home.path("class"));
    user.until_seen("Compare with a model…");
    user.click("Compare with a model…");
    user.type_path(&home.write("m.turtle", SQUARE));
    user.until_seen("the background differs");
    let verdict = user.painted("Something is missing")[0];
    assert!(!verdict.galley.elided && verdict.galley.rows.len() > 2);
    let is_paper = |shape: &egui::Shape| matches!(shape, egui::Shape::Rect(own) if own.fill == egui::Color32::YELLOW);
    let paper = user.harness.output().shapes.iter().find(|clipped| is_paper(&clipped.shape)).unwrap();
    assert!(paper.shape.visual_bounding_rect().bottom() <= verdict.pos.y);
}
