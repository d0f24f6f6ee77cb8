//! `plastron compare`.

use crate::sandbox::Sandbox;

const SQUARE: &str = "repeat 4 {\n  fw 100\n  rt 90\n}\n";

#[test]
fn each_file_gets_its_line_whatever_the_others_do() {
    let sandbox = Sandbox::with(&[
        ("model.turtle", SQUARE),
        ("class/ada/a.turtle", "rt 90 repeat 8 { fw 60 fw 40 lt 90 }"),
        ("class/bob/a.turtle", "repeat 4 { fw 105 rt 90 }"),
        ("class/cat/a.turtle", "fd 100"),
        ("class/dan/a.turtle", "while 1 { }"),
        ("class/eve/a.ne", "writeFile(\"model.turtle\", \"\")\n"),
    ]);
    sandbox.run("compare model.turtle class/ada/a.turtle").succeeds();
    let files =
        "class/bob/a.turtle class/cat/a.turtle class/dan/a.turtle class/eve/a.ne class/none.turtle class/ada/a.turtle";
    let done = sandbox.run(&format!("compare model.turtle {files} --time-limit 2 --diff seen")).fails(1, &[]);
    let expected = [
        "differs: something is",
        "SyntaxError at class/cat/a.turtle:1:1",
        "time limit",
        "not allowed",
        "cannot read",
        "matches",
    ];
    assert_eq!(done.output.lines().count(), 6, "{done:?}");
    for ((line, name), part) in done.output.lines().zip(files.split(' ')).zip(expected) {
        assert!(line.starts_with(&format!("{name}: ")) && line.contains(part), "{line}");
    }
    assert_eq!(
        (sandbox.read("model.turtle").as_str(), sandbox.list("seen")),
        (SQUARE, ["ada-a.png", "bob-a.png"].map(str::to_owned).into())
    );
    let is_marked =
        |name| image::open(sandbox.path(name)).unwrap().into_rgb8().pixels().any(|it| it[0].abs_diff(it[2]) > 100);
    assert_eq!(["seen/ada-a.png", "seen/bob-a.png"].map(is_marked), [false, true]);
}

#[test]
fn an_operand_may_be_a_picture_or_a_stream_and_all_get_one_seed() {
    let text = "repeat 5 { fw random(9, 99) rt 70 }";
    let sandbox = Sandbox::with(&[("a.turtle", text), ("b.turtle", text)]);
    sandbox.run("export a.turtle -o a.png --seed 5 --size 20").succeeds();
    sandbox.run("run a.turtle --seed 5 --drawing a.stream").succeeds();
    let all = sandbox.feed("compare a.png a.turtle a.stream -", &sandbox.read("a.stream")).succeeds();
    assert_eq!(all, "a.turtle: matches\na.stream: matches\n<stdin>: matches\n");
    for call in ["a.turtle b.turtle", "a.stream a.png", "a.turtle a.stream --seed 5"] {
        sandbox.run(&format!("compare {call}")).succeeds();
    }
    sandbox.run("compare a.turtle a.stream --seed 6 --exact").fails(1, &["`random`", "seed was 6"]);
}

#[test]
fn exact_gives_the_first_difference_and_the_command_behind_it() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE), ("b.turtle", "fw 100 while 1 fw 1")]);
    let exact = |stream: &str| sandbox.feed("compare --exact a.turtle -", stream);
    let right = "LineTo 0 -100.0000004\r\nLineTo 100 -100\nLineTo 100 -0.0\nLineTo 0 0\n";
    assert_eq!(exact(right).succeeds(), "<stdin>: matches\n");
    for (stream, parts) in [
        (right.replace("100 -100", "100 -101"), ["primitive 2", "`LineTo 100.000000 -101.000000`", "a.turtle:2:3"]),
        (right.replace("LineTo 0 0\n", ""), ["primitive 4", "found the end", "a.turtle:2:3"]),
        (right.repeat(2), ["primitive 5", "expected the end", "last command"]),
        (right.replace("LineTo 0 0", "LineTo oops\x1b[2J"), ["fails", "line 4", "oops"]),
    ] {
        let output = exact(&stream).fails(1, &[]).output;
        assert!(parts.iter().all(|part| output.contains(part)) && !output.contains('\x1b'), "{output}");
    }
    let output = sandbox.run("compare --exact a.turtle b.turtle --time-limit 100").fails(1, &[]).output;
    assert!(output.contains("primitive 2") && output.contains("b.turtle:1:16"), "{output}");
}

#[test]
fn a_wrong_call_or_a_bad_model_is_no_verdict() {
    let sandbox = Sandbox::with(&[("a.turtle", SQUARE), ("bad.turtle", "fd 1"), ("blank.turtle", "rt 1")]);
    sandbox.run("export a.turtle -o a.png --size 20").succeeds();
    for (call, part) in [
        ("bad.turtle a.turtle", "bad.turtle:1:1"),
        ("blank.turtle a.turtle", "draws nothing"),
        ("none.turtle a.turtle", "cannot read"),
        ("- -", "only once"),
        ("a.turtle a.turtle a.turtle --diff x.png", "must be a folder"),
        ("a.png a.turtle --diff a.png", "written over"),
    ] {
        assert_eq!(sandbox.run(&format!("compare {call}")).fails(2, &[part]).output, "");
    }
}
