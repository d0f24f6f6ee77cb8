//! The export dialog, and pictures that come back as programs.

use egui::{Key, OutputCommand};
use egui_kittest::kittest::{NodeT, Queryable};

use super::files::drop_file;
use super::{DialogKind, Home, SQUARE, User, Window, open};
use crate::app::dialogs::export::ExportDialog;

fn export_to(user: &mut User, home: &Home, name: &str) {
    user.click("Export…");
    user.type_path(&home.path(name));
    user.until_seen(&format!("Exported {name}"));
}

#[test]
fn each_format_is_written() {
    let (home, mut user) = open("a.turtle", SQUARE);
    for (format, name, start) in [
        ("PNG", "a.png", &b"\x89PNG"[..]),
        ("SVG", "a.svg", b"<"),
        ("PDF", "a.pdf", b"%PDF"),
        ("GIF", "a.gif", b"GIF89a"),
    ] {
        user.click("Export");
        user.click(format);
        export_to(&mut user, &home, name);
        assert!(std::fs::read(home.path(name)).unwrap().starts_with(start), "{name}");
    }
}

#[test]
fn the_view_is_exported_on_a_transparent_background() {
    let (home, mut user) = open("a.turtle", SQUARE);
    let shape = user.control("Canvas").rect().aspect_ratio();
    user.ctrl(Key::E);
    user.click("Current view");
    user.click("Transparent");
    export_to(&mut user, &home, "view.png");
    let picture = image::open(home.path("view.png")).unwrap().into_rgba8();
    assert!((picture.width() as f32 / picture.height() as f32 - shape).abs() < 0.01);
    assert!(picture[(0, 0)][3] == 0 && picture.pixels().any(|pixel| pixel.0 == [0, 0, 0, 255]));
}

#[test]
fn a_dropped_picture_brings_back_its_program_its_seed_and_its_looks() {
    let text = "# ]]> --> </svg>\nrepeat 9 { fw random(1, 99) rt 70 }\n";
    for name in ["b.png", "b.svg"] {
        let (home, mut user) = open("a.turtle", text);
        let bounds = user.tab().progress().unwrap().drawing.bounds();
        user.ctrl(Key::E);
        user.click("Black");
        export_to(&mut user, &home, name);
        drop_file(&mut user, home.path(name));
        assert_eq!((user.text(), user.tab().document.name.as_str()), (text, "b.turtle"));
        assert_eq!(user.tab().progress().unwrap().drawing.bounds(), bounds);
        assert_eq!(user.tab().looks(&user.window().settings.canvas).background, crate::drawing::Rgb::BLACK);
    }
}

#[test]
fn a_picture_without_its_program_says_so() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::E);
    user.click("Keep the program in the picture");
    export_to(&mut user, &home, "b.png");
    drop_file(&mut user, home.path("b.png"));
    assert!(user.sees("holds no program") && user.window().tabs.len() == 1);
}

#[test]
fn a_name_that_is_no_picture_s_is_refused() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::E);
    user.click("Export…");
    user.type_path(&home.path("b.turtle"));
    assert!(user.sees("was not written") && !home.path("b.turtle").exists());
}

#[test]
fn a_long_export_shows_its_progress_and_can_be_cancelled() {
    let (home, mut user) = open("a.turtle", "repeat 200000 { fw 500 rt 179.3 }");
    user.ctrl(Key::E);
    user.click("GIF");
    user.click("Export…");
    user.type_path(&home.path("b.gif"));
    assert!(user.sees("Progress of the export"));
    user.click("Cancel");
    assert!(!user.sees("Progress of the export") && user.sees("Preview") && !home.path("b.gif").exists());
}

#[test]
fn the_picture_is_copied() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    let is_copy =
        |command: &OutputCommand| matches!(command, OutputCommand::CopyImage(image) if image.size == [2048; 2]);
    user.click("File");
    user.control("Copy the picture").click();
    user.until(|user| user.harness.output().platform_output.commands.iter().any(is_copy));
}

#[test]
fn a_command_that_offers_no_choices_fails_without_showing_them() {
    let (home, mut user) = open("a.turtle", SQUARE);
    let Window { settings, workers, .. } = user.window();
    let mut dialog = ExportDialog::new(user.tab(), &settings.canvas, home.path(""), DialogKind::Typed).unwrap();
    dialog.only_copy(workers);
    dialog.fail(workers, "nothing took the page");
    user.window_mut().open_export(dialog);
    user.until_seen("Nothing took the page");
    assert!(user.sees("Close the message") && !user.sees("Export the picture"));
}

fn focused(user: &User) -> String {
    let node = user.harness.query_all_by(|node| node.is_focused()).next_back().unwrap();
    node.accesskit_node().label().unwrap_or_default()
}

#[test]
fn the_automatic_width_that_is_shown_is_the_file_s() {
    let (home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::E);
    user.click("SVG");
    export_to(&mut user, &home, "automatic.svg");
    user.ctrl(Key::E);
    user.click("Automatic");
    export_to(&mut user, &home, "chosen.svg");
    let [automatic, chosen] = ["automatic.svg", "chosen.svg"].map(|name| {
        let text = home.read(name);
        text.split("stroke-width=\"").nth(1).unwrap().split('"').next().unwrap().parse::<f64>().unwrap()
    });
    assert!((chosen / automatic - 1.0).abs() < 0.01, "{automatic} {chosen}");
}

#[test]
fn the_drawing_of_an_earlier_text_comes_with_a_warning() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::E);
    assert!(user.sees("Preview") && !user.sees("earlier text"));
    user.press(Key::Escape);
    user.rewrite("fw 1 }");
    user.settle();
    user.ctrl(Key::E);
    assert!(user.sees("earlier text"));
}

#[test]
fn the_keyboard_reaches_every_choice_in_the_smallest_window() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.harness.set_size(egui::vec2(720.0, 420.0));
    user.rewrite("fw 1 }");
    user.settle();
    user.ctrl(Key::E);
    let mut visited = vec![focused(&user)];
    while visited.len() == 1 || visited.last() != visited.first() {
        user.press(Key::Tab);
        user.harness.run_steps(30);
        let label = focused(&user);
        let rect = user.harness.query_all_by(|node| node.is_focused()).next_back().unwrap().rect();
        assert!(rect.top() > 0.0 && rect.bottom() < 410.0 && rect.right() < 720.0, "{label} is at {rect:?}");
        if label == "SVG" {
            user.press(Key::Space);
        }
        visited.push(label);
        assert!(visited.len() < 60, "{visited:?}");
    }
    assert_eq!(visited[..3], ["Export…", "PNG", "SVG"]);
    assert!(
        ["Longer side", "Keep the program in the picture"].iter().all(|label| visited.contains(&label.to_string()))
    );
    user.press(Key::Enter);
    assert!(user.sees("Save here") && user.is_painted("a.svg"));
    user.press(Key::Escape);
    assert_eq!(focused(&user), "Export…");
    user.press(Key::Escape);
    assert!(!user.sees("Preview") && user.text() == "fw 1 }");
}

#[test]
fn enter_in_a_field_keeps_its_value_and_starts_nothing() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.ctrl(Key::E);
    user.click("Longer side");
    user.rewrite("640");
    user.press(Key::Enter);
    assert!(user.sees("640 × 640 px") && focused(&user) == "Export…");
}

#[test]
fn the_next_picture_is_proposed_in_the_folder_of_the_last() {
    let (home, mut user) = open("a.turtle", SQUARE);
    home.write("pictures/other", "");
    user.ctrl(Key::E);
    user.click("Export…");
    user.type_path(&home.path("pictures/b.png"));
    user.until_seen("Exported b.png");
    user.ctrl(Key::E);
    user.click("Export…");
    assert!(user.is_painted(home.path("pictures").join("a.png").to_str().unwrap()));
}

#[test]
fn each_format_shows_only_its_own_choices() {
    let (_home, mut user) = open("a.turtle", "set A 5 background navy fw A");
    user.ctrl(Key::E);
    let labels =
        ["Density", "Hatch the areas", "The drawing being made", "The program's own", "Keep the program", "True size"];
    for (button, expected) in [
        ("PNG", [0, 0, 0, 1, 1, 0]),
        ("Paper", [1, 0, 0, 1, 1, 1]),
        ("SVG", [0, 1, 0, 0, 1, 1]),
        ("PDF", [0, 0, 0, 1, 0, 1]),
        ("GIF", [0, 0, 1, 1, 0, 0]),
    ] {
        user.click(button);
        assert_eq!(labels.map(|label| u8::from(user.sees(label))), expected, "{button}");
    }
}

#[test]
fn a_slider_is_swept_to_a_gif_or_to_frames_that_replace_none() {
    let (home, mut user) = open("a.turtle", "set ANGLE 0 # 0..360\nrt ANGLE fw 9");
    for (name, written) in [("b.gif", "b.gif"), ("b.png", "b"), ("b.png", "b 2")] {
        user.ctrl(Key::E);
        user.click("GIF");
        for (field, value) in [("Duration", "0,2"), ("Longer side", "40")] {
            user.click(field);
            user.rewrite(value);
            user.press(Key::Enter);
        }
        // The dialog comes back as it was left.
        match written {
            "b.gif" => user.click("ANGLE"),
            "b" => user.click("Numbered frames"),
            _ => {}
        }
        user.until_seen("Preview, 40 ×");
        user.click("Export…");
        user.type_path(&home.path(name));
        user.until(|user| home.path(written).exists() && !user.sees("Preview"));
    }
    assert!(home.path("b.gif").is_file());
    assert_eq!(["b", "b 2"].map(|folder| home.path(folder).read_dir().unwrap().count()), [5, 5]);
}
