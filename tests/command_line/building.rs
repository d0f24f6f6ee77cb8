//! `plastron build`.

use std::fs;

use crate::sandbox::{Done, Sandbox, finish};

/// Builds the first file, and runs the executable in another folder once the sources are gone.
fn build_and_run(sources: &[(&str, &str)], elsewhere: &[(&str, &str)], arguments: &[&str], input: &str) -> Done {
    let (workshop, home) = (Sandbox::with(sources), Sandbox::with(elsewhere));
    let mut build = workshop.command(&format!("build {} -o", sources[0].0));
    build.arg(home.path("program"));
    finish(build, b"").succeeds();
    drop(workshop);
    let mut command = home.command_for(home.path("program"));
    command.args(arguments);
    finish(command, input.as_bytes())
}

#[test]
fn a_built_program_takes_no_command_of_plastron() {
    let done = build_and_run(&[("a.turtle", "fw 1\nfw X")], &[], &["--help"], "");
    assert_eq!(done.fails(1, &["a.turtle:2:4", "fw X"]).output, "LineTo 0.000000 -1.000000\n");
}

#[test]
fn a_faulty_program_is_not_built_and_a_source_is_not_replaced() {
    let sandbox = Sandbox::with(&[("a.turtle", "fd 1"), ("b.turtle", "fw 1")]);
    sandbox.run("build a.turtle -o a").fails(1, &["a.turtle:1:1"]);
    sandbox.run("build b.turtle -o ./b.turtle").fails(2, &["written over"]);
    assert_eq!(sandbox.list(""), ["a.turtle", "b.turtle"]);
    assert_eq!(fs::read(sandbox.path("b.turtle")).unwrap(), b"fw 1");
}

#[test]
fn includes_come_along_and_stray_files_do_not_replace_them() {
    let sources = [
        ("src/main.cmm", "#include \"lib/a.cmm\"\n#include \"top.cmm\"\nprint(getline() + A + B + TOP); return 300;"),
        ("src/lib/a.cmm", "#include \"b.cmm\"\n#include \"../main.cmm\"\n#define A 'a'"),
        ("src/lib/b.cmm", "#define B 'b'"),
        ("top.cmm", "#define TOP '!'"),
    ];
    let done = build_and_run(&sources, &[("top.cmm", "stray"), ("lib/a.cmm", "stray")], &[], "\u{feff}é\r\n");
    assert_eq!((done.output.as_str(), done.status), ("éab!", Some(44)));
}

#[test]
fn a_fault_in_an_import_names_its_file() {
    let sources = [
        ("main.tourte", "import \"lib/tools.tourte\"; print(half(4)); half(0);"),
        ("lib/tools.tourte", "\nfunc half(n) { return 2 // n; }"),
    ];
    assert_eq!(build_and_run(&sources, &[], &[], "").fails(1, &["tools.tourte:2:", "ZeroDivisionError"]).output, "0\n");
}

#[test]
fn neon_takes_its_literal_imports_along_and_looks_for_the_others() {
    let sources = [
        ("src/main.ne", "import(\"lib/a\")\nimport(__args__[0])\nprint(a, b, c, __args__)\n"),
        ("src/lib/a.ne", "a = 1\nimport(\"b\")\n"),
        ("src/lib/b.ne", "b = 2\n"),
    ];
    let done = build_and_run(&sources, &[("late.ne", "c = 3\n"), ("b.ne", "b = 0\n")], &["late", "--é"], "");
    assert_eq!(done.succeeds(), "1 2 3 [\"late\", \"--é\"]\n");
}
