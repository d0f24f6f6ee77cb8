//! `plastron export`, and the programs that come back from pictures.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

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
        ("-o a.png --size 16385", "16,384"),
        ("-o a.png --size 0x10", "16,384"),
        ("-o a.png --pen-width 0", "above 0"),
        ("-o a.png --background nothing", "opaque colour"),
        ("-o a.png --paper a4", "PDF and SVG"),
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
    let files = [("a.turtle", SQUARE), ("bad.turtle", "fd 1"), ("c.v2.turtle", SQUARE), ("other/a.turtle", "fw 1")];
    let sandbox = Sandbox::with(&files);
    sandbox.run("export a.turtle bad.turtle c.v2.turtle -o out --format svg").fails(1, &["bad.turtle:1:1"]);
    assert_eq!(sandbox.list("out"), ["a.svg", "c.v2.svg"]);
    sandbox.run("export a.turtle other/a.turtle -o both --size 30").fails(2, &["other/a.turtle is left out"]);
    assert_eq!(picture(&sandbox, "both/a.png").dimensions(), (30, 30));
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
fn a_picture_can_go_through_pipes() {
    let svg = Sandbox::with(&[]).feed("export - -o - --format svg --size 100 --no-source", SQUARE).succeeds();
    assert!(svg.contains(r##"<path stroke="#000000" d="M4 96L4 4L96 4L96 96L4 96"/>"##), "{svg}");
}

#[test]
fn watching_exports_at_each_save_and_outlives_a_fault() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE)]);
    let mut child = sandbox.command("export a.turtle -o a.svg --watch").stderr(Stdio::piped()).spawn().unwrap();
    let (sender, messages) = std::sync::mpsc::channel();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let sees = |part: &str| {
        std::iter::from_fn(|| messages.recv_timeout(crate::sandbox::PATIENCE).ok()).any(|line| line.contains(part))
    };
    let save = |text: &str| {
        sandbox.write("a.new", text);
        fs::rename(sandbox.path("a.new"), sandbox.path("a.turtle")).is_ok()
    };
    let went_well =
        sees("Wrote a.svg") && save("fd 1") && sees("SyntaxError") && save("color red fw 1") && sees("Wrote a.svg");
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(went_well && sandbox.read("a.svg").contains("#ff0000"));
}
