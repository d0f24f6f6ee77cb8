//! `plastron repl`, fed through a pipe.

use crate::sandbox::Sandbox;

#[test]
fn the_turtle_goes_on_from_entry_to_entry_and_past_a_fault() {
    let done =
        Sandbox::with(&[]).feed("repl turtle", "set A 5\nfd 1\nrepeat 2 {\n\n  fw A\n}\nfw 1 / 0\nfw A\nproc P {");
    let done = done.fails(0, &["<entry 2>:1:1", "division by zero", "<entry 6>:1:8"]);
    assert_eq!(done.output, "LineTo 0.000000 -5.000000\nLineTo 0.000000 -10.000000\nLineTo 0.000000 -15.000000\n");
}

#[test]
fn values_are_shown_and_input_is_the_line_that_follows() {
    let sandbox = Sandbox::with(&[]);
    let tourte = "func twice(x) {\n  return x * 2;\n}\nname = input();\nAda\n1 // 0\ntwice(name)\n";
    assert_eq!(sandbox.feed("repl tourte", tourte).fails(0, &["ZeroDivisionError"]).output, "\"AdaAda\"\n");
    let cmm = "fun half(float x) : float\n{ return x / 2; }\nhalf(3)\nexit(7)\nhalf(1)\n";
    assert_eq!(sandbox.feed("repl cmm", cmm).fails(7, &[]).output, "1.5\n");
}

#[test]
fn neon_shows_types_keeps_ans_and_leaves_on_exit() {
    let entries = "function f(x) do\n  return (x + 1)\nend\nf(1)\nmissing\nstr(Ans)\nx = 1\nexit()\nprint(0)\n";
    let done = Sandbox::with(&[]).feed("repl neon", entries).fails(0, &["UndefinedVariable"]);
    assert_eq!(done.output, " (Number) = 2\n (String) = \"2\"\n");
}

#[test]
fn a_latin_1_byte_is_read_as_its_letter() {
    let done = crate::sandbox::finish(Sandbox::with(&[]).command("repl tourte"), b"\"\xe9t\xe9\"\n1 + 1\n");
    assert_eq!(done.succeeds(), "\"été\"\n2\n");
}

#[cfg(unix)]
#[test]
fn an_input_that_cannot_be_read_is_no_quiet_end() {
    let sandbox = Sandbox::with(&[]);
    let done = sandbox.command("repl tourte").stdin(std::fs::File::open(sandbox.path("")).unwrap()).output().unwrap();
    assert_eq!(done.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&done.stderr).contains("cannot read the standard input"));
}
