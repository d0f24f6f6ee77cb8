//! `plastron export`, and the programs that come back from pictures.

use std::fs;

use crate::sandbox::Sandbox;

const SQUARE: &str = "repeat 4 { fw 100 rt 90 }";

fn picture(sandbox: &Sandbox, name: &str) -> image::RgbaImage {
    image::open(sandbox.path(name)).expect(name).into_rgba8()
}

#[test]
fn options_shape_the_picture() {
    let sandbox = Sandbox::with(&[("a.turtle", "color red fw 400")]);
    sandbox.run("export a.turtle -o a.png").succeeds();
    assert_eq!(picture(&sandbox, "a.png").dimensions(), (164, 2048));
    sandbox.run("export a.turtle -o b.PNG --size 200x100 --frame classic --pen-width 40 --background navy").succeeds();
    let pixels = [(101, 11), (103, 11), (100, 5), (100, 60)].map(|(x, y)| picture(&sandbox, "b.PNG")[(x, y)].0);
    assert_eq!(pixels, [[255, 0, 0, 255], [0, 0, 128, 255], [0, 0, 128, 255], [0, 0, 128, 255]]);
    sandbox.run("export a.turtle -o c.png --size 50 --background transparent").succeeds();
    assert_eq!(picture(&sandbox, "c.png")[(0, 0)].0, [0; 4]);
}

#[test]
fn wrong_calls_write_nothing() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE)]);
    for (options, part) in [
        ("-o a.jpg", ".png, .svg, .pdf or .gif"),
        ("-o -", "`--format`"),
        ("-o a.png --size 16385", "16,384"),
        ("-o a.png --size 0x10", "16,384"),
        ("-o a.png --pen-width 0", "above 0"),
        ("-o a.png --background nothing", "opaque colour"),
        ("-o a.gif --paper a4", "PNG, PDF and SVG"),
        ("-o a.pdf --paper a7", "190x270mm"),
        ("-o a.pdf --paper a4 --hatch 1", "plotter"),
        ("-o a.svg --pens 2", "needs `--paper`"),
        ("-o a.pdf --paper a4 --dpi 90", "PNG"),
        ("-o a.png --animate A", "folder"),
        ("-o a.gif --animate A", "no slider `A`"),
        ("-o a.gif --animate A=1..1", "two different numbers"),
        ("-o a.gif --back-and-forth", "--animate"),
        ("-o a.png --set A", "SIZE=50"),
        ("-o a.pdf --paper a4 --size 100", "cannot go with"),
        ("-o a.png --duration 2", "GIF"),
        ("-o a.png --format svg", "do not agree"),
        ("a.turtle -o a.png", "must be a folder"),
        ("-o a.turtle --format svg", "written over"),
        ("-o missing/a.png", "no such file or folder"),
    ] {
        sandbox.run(&format!("export a.turtle {options}")).fails(2, &[part]);
    }
    assert_eq!((sandbox.list(""), sandbox.read("a.turtle")), (vec!["a.turtle".to_owned()], SQUARE.to_owned()));
}

#[test]
fn a_program_that_fails_or_draws_nothing_leaves_the_old_picture() {
    let sandbox = Sandbox::with(&[("a.turtle", "fw 10 fw X"), ("b.turtle", "up fw 10"), ("old.svg", "old")]);
    sandbox.run("export a.turtle -o old.svg").fails(1, &["a.turtle:1:10"]);
    sandbox.run("export b.turtle -o old.svg").fails(1, &["b.turtle draws nothing"]);
    assert_eq!(sandbox.read("old.svg"), "old");
}

#[test]
fn a_read_only_picture_is_left_as_it_is() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE), ("old.svg", "old")]);
    let mut permissions = fs::metadata(sandbox.path("old.svg")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("old.svg"), permissions).unwrap();
    sandbox.run("export a.turtle -o old.svg").fails(2, &["old.svg", "read-only"]);
    assert_eq!(sandbox.read("old.svg"), "old");
}

#[test]
fn a_batch_goes_on_past_a_bad_file() {
    let files = [("a.turtle", SQUARE), ("bad.turtle", "fd 1"), ("c.v2.turtle", SQUARE)];
    let sandbox = Sandbox::with(&files);
    sandbox.run("export a.turtle bad.turtle c.v2.turtle -o out --format svg").fails(1, &["bad.turtle:1:1"]);
    assert_eq!(sandbox.list("out"), ["a.svg", "c.v2.svg"]);
}

#[test]
fn programs_of_one_name_each_get_a_picture() {
    let files = ["class/a/house.turtle", "class/b/house.turtle", "class/b/tree.turtle"];
    let sandbox = Sandbox::with(&files.map(|file| (file, SQUARE)));
    sandbox.run(&format!("export {} -o gallery --size 30", files.join(" "))).succeeds();
    assert_eq!(sandbox.list("gallery"), ["a-house.png", "b-house.png", "tree.png"]);
}

#[test]
fn a_picture_runs_and_exports_as_its_program_did() {
    let sandbox = Sandbox::with(&[("a.turtle", "# ]]> --> </svg> é\nrepeat 5 { fw random(1, 99) rt 80 }")]);
    let stream = sandbox.run("run a.turtle --seed 5").succeeds();
    for name in ["a.png", "a.svg"] {
        sandbox.run(&format!("export a.turtle -o {name} --seed 5 --size 90x70 --background #123456")).succeeds();
        assert_eq!(sandbox.run(&format!("run {name}")).succeeds(), stream);
        assert_ne!(sandbox.run(&format!("run {name} --seed 6")).succeeds(), stream);
        sandbox.run(&format!("export {name} -o again.png")).succeeds();
        assert_eq!(fs::read(sandbox.path("again.png")).unwrap(), fs::read(sandbox.path("a.png")).unwrap());
        sandbox.run(&format!("export a.turtle -o bare-{name} --size 50 --no-source")).succeeds();
        sandbox.run(&format!("run bare-{name}")).fails(2, &["holds no program"]);
    }
}

#[test]
fn a_program_s_own_background_shows_unless_another_is_given() {
    let sandbox = Sandbox::with(&[("a.turtle", "background navy fw 9")]);
    for (call, corner) in [
        ("a.turtle -o a.png", [0, 0, 128, 255]),
        ("a.turtle -o b.png --background white", [255; 4]),
        ("b.png -o c.png", [255; 4]),
        ("a.png -o d.png --background transparent", [0; 4]),
    ] {
        sandbox.run(&format!("export --size 90 {call}")).succeeds();
        assert_eq!(picture(&sandbox, call.split(' ').nth(2).unwrap())[(0, 0)].0, corner, "{call}");
    }
}

#[test]
fn strict_refuses_an_addition_and_a_missing_character_gets_a_warning() {
    let sandbox = Sandbox::with(&[("a.turtle", "write \"龜\"")]);
    for command in ["run", "check", "export -o a.svg"] {
        sandbox.run(&format!("{command} a.turtle --strict")).fails(1, &["SyntaxError", "course"]);
    }
    sandbox.run("export a.turtle -o a.svg").fails(0, &["U+9F9C", "a.turtle:1:1"]);
}

#[test]
fn paper_sets_the_pixels_and_a_drawing_that_does_not_fit_is_reported() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE)]);
    sandbox.run("export a.turtle -o a.png --paper A6").succeeds();
    sandbox.run("export a.png -o b.png --dpi 50").succeeds();
    assert_eq!(["a.png", "b.png"].map(|name| picture(&sandbox, name).dimensions()), [(1240, 1748), (207, 291)]);
    sandbox.run("export a.turtle -o a.pdf --paper a6 --scale 1 --margin 3").fails(1, &["does not fit", "0.99"]);
    assert!(!sandbox.path("a.pdf").exists());
    sandbox.run("export a.turtle -o a.pdf --paper a6 --scale 1 --margin 2,5").succeeds();
}

#[test]
fn set_gives_a_slider_its_value_and_the_picture_keeps_it() {
    let sandbox = Sandbox::with(&[("a.turtle", "set SIZE 5 # 0..9\nset TURN -1.5\nrt TURN fw SIZE ^ 2")]);
    let stream = sandbox.run("run a.turtle --set SIZE=-3 --set TURN=90").succeeds();
    assert_eq!(stream, "LineTo 9.000000 0.000000\n");
    sandbox.run("export a.turtle -o a.svg --set TURN=90 --set SIZE=3").succeeds();
    assert_eq!(sandbox.run("run a.svg").succeeds(), stream);
    sandbox.run("run a.turtle --set size=1").fails(2, &["`size`", "SIZE, TURN"]);
}

#[test]
fn a_sweep_is_a_gif_or_a_folder_of_frames() {
    let sandbox = Sandbox::with(&[("a.turtle", "set A 7 # 0..360\nrt A fw 1 / (A - 50)")]);
    sandbox.run("export a.turtle -o a.gif --animate A --duration 0.2 --size 40").succeeds();
    assert!(fs::read(sandbox.path("a.gif")).unwrap().starts_with(b"GIF89a"));
    sandbox.run("export a.turtle -o out --animate A=10..30 --back-and-forth --duration 0.16 --size 40").succeeds();
    let names = sandbox.list("out");
    assert_eq!(names, ["a-0001.png", "a-0002.png", "a-0003.png", "a-0004.png"]);
    for (name, value) in names.iter().zip([10, 20, 30, 20]) {
        assert_eq!(
            sandbox.run(&format!("run out/{name}")).succeeds(),
            sandbox.run(&format!("run a.turtle --set A={value}")).succeeds()
        );
    }
    sandbox.run("export a.turtle -o b.gif --animate A=0..100 --duration 0.16").fails(1, &["A = 50", "a.turtle:2:"]);
}

#[test]
fn a_picture_can_go_through_pipes() {
    let svg = Sandbox::with(&[]).feed("export - -o - --format svg --size 100 --no-source", SQUARE).succeeds();
    assert!(svg.contains(r##"<path stroke="#000000" d="M4 96L4 4L96 4L96 96L4 96"/>"##), "{svg}");
}
