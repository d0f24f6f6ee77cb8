//! `plastron export` on scripts, and what a script out of a picture may do.

use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::sandbox::{Sandbox, finish};

/// An SVG that carries a recipe of version 2, as anyone could write it.
fn svg_with(recipe: &str) -> String {
    let packed = BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(recipe.as_bytes(), 1));
    format!("<svg><program xmlns='urn:plastron'>2:{packed}</program></svg>")
}

#[test]
fn every_language_makes_the_picture_that_turtle_does() {
    let programs = [
        ("a.turtle", "set N 5\nfw N dot 2"),
        ("a.tourte", "import \"turtle\";\nN = 5;\nforward(N); dot(2); print(\"said\");"),
        ("a.mini", "N = 5\nturtle.forward(N)\nturtle.dot(2)\nprint(\"said\")"),
        (
            "a.cmm",
            "#include \"turtle\"\nint N = 5;\nfun main() : int { forward(N); dot(2); print(\"said\"); return 0; }",
        ),
        ("a.ne", "import(\"turtle\")\nN = 5\nforward(N)\ndot(2)\nprint(\"said\")\n"),
    ];
    let sandbox = Sandbox::with(&programs);
    for options in
        ["png --size 30 --set N=9", "svg --paper a6 --hatch 9", "pdf", "gif --size 30 --duration 0.2 --animate N=1..9"]
    {
        let pictures = programs.map(|(name, _)| {
            let done = sandbox.command(&format!("export {name} --no-source -o - --format {options}")).output().unwrap();
            let said = String::from_utf8_lossy(&done.stderr);
            assert!(
                done.status.success() && said.trim() == if name == "a.turtle" { "" } else { "said" },
                "{name}: {said}"
            );
            done.stdout
        });
        assert!(pictures.iter().all(|picture| *picture == pictures[0]), "{options}");
    }
    assert_eq!(sandbox.run("export a.ne -o a.png --size 9").succeeds(), "said\n");
    assert_eq!(sandbox.run("run a.ne").succeeds(), "said\n");
    assert_eq!(sandbox.feed("repl neon", programs[4].1).succeeds(), "said\n");
}

#[test]
fn a_picture_brings_its_imports_and_its_answers_and_unpacks_nothing() {
    let program = "import(\"turtle\")\nimport(\"lib/\" + input(\"\"))\nforward(side + randint(0, 99))\n";
    let workshop = Sandbox::with(&[("a.ne", program), ("lib/b.ne", "import(\"c\")\n"), ("lib/c.ne", "side = 700\n")]);
    let stream = workshop.feed("run a.ne --seed 3 --drawing -", "b\n").succeeds();
    workshop.feed("export a.ne --seed 3 -o a.png --size 40", "b\n").succeeds();
    let home = Sandbox::with(&[("c.ne", "side = 0\n")]);
    home.write("a.png", fs::read(workshop.path("a.png")).unwrap());
    assert_eq!(home.feed("run a.png --drawing -", "c\n").succeeds(), stream);
    home.run("export a.png -o b.png").succeeds();
    assert_eq!(fs::read(home.path("b.png")).unwrap(), fs::read(home.path("a.png")).unwrap());
    assert_eq!(home.list(""), ["a.png", "b.png", "c.ne"]);
}

#[test]
fn a_script_out_of_a_picture_reaches_no_file_by_any_command() {
    let executable = format!("built{}", std::env::consts::EXE_SUFFIX);
    let sandbox = Sandbox::with(&[("private.ne", "print(\"private words\")\n"), ("model.turtle", "fw 1")]);
    for attempt in ["print(readFile(\"private.ne\"))", "writeFile(\"made\", \"\")", "import(\"private\")"] {
        // The first frame of a sweep passes, and a later one tries.
        let program = format!("import(\"turtle\")\nN = 2\nforward(1)\nif (N > 1) then\n{attempt}\nend\n");
        sandbox.write("a.svg", svg_with(&format!("seed 1\nlanguage neon\n\n{program}")));
        sandbox.run("build a.svg -o built").succeeds();
        let calls = [
            "run a.svg",
            "export a.svg -o b.png",
            "export a.svg -o b.gif --animate N=0..4",
            "compare model.turtle a.svg",
        ];
        let built = finish(sandbox.command_for(sandbox.path(&executable)), b"");
        for done in calls.map(|call| sandbox.run(call)).into_iter().chain([built]) {
            let said = done.output + &done.errors;
            assert!(done.status == Some(1) && said.contains("a.svg:5:") && !said.contains("private words"), "{said}");
        }
    }
    assert_eq!(sandbox.list(""), ["a.svg", &executable, "model.turtle", "private.ne"]);
    sandbox.write("a.svg", svg_with("seed 1\nlanguage lisp\n\n()"));
    sandbox.run("run a.svg").fails(2, &["later version"]);
}

#[test]
fn a_script_that_would_not_draw_the_same_again_is_left_out() {
    for call in ["len(readFile(\"a.ne\"))", "time() % 9 + 1"] {
        let sandbox = Sandbox::with(&[("a.ne", &format!("import(\"turtle\")\nforward({call})\n"))]);
        sandbox.run("export a.ne -o a.svg").fails(0, &["does not carry it"]);
        sandbox.run("run a.svg").fails(2, &["holds no program"]);
        sandbox.run("export a.ne -o a.pdf").succeeds();
    }
}

#[test]
fn a_script_that_draws_nothing_or_gives_up_writes_no_picture() {
    let sandbox = Sandbox::with(&[("a.tourte", "x = 1;"), ("b.cmm", "#include \"turtle\"\nforward(1); return 3;")]);
    sandbox.run("export a.tourte b.cmm -o out").fails(1, &["a.tourte draws nothing", "status 3"]);
    assert!(!sandbox.path("out").exists());
}
