//! Pausing a script and looking inside it.

use egui::Key;

use super::{User, in_every_script, open};
use crate::app::runs::State;

#[track_caller]
fn until_paused_on(user: &mut User, line: usize) {
    user.until(|user| matches!(user.window().running_tab().runner.state(), State::Paused(_)));
    let script = &user.window().running_tab().runner;
    let span = script.last_pause.as_ref().unwrap().processes[0].frames[0].span;
    assert_eq!(script.sources().get(span.file).unwrap().line(span.start), line);
}

#[test]
fn breakpoints_and_steps_show_variables_and_calls() {
    let text = "func twice(n) {\n    m = n * 2;\n    return m;\n}\na = twice(21);\nb = twice(a);\nprint(b);\n";
    let (_home, mut user) = open("a.tourte", text);
    user.click("Breakpoint on line 5");
    user.click("Run");
    until_paused_on(&mut user, 5);
    user.click("Step into");
    until_paused_on(&mut user, 2);
    assert!(user.sees("twice") && user.sees("21") && user.sees("top level"));
    user.press(Key::F10);
    until_paused_on(&mut user, 3);
    user.click("Step out");
    until_paused_on(&mut user, 6);
    user.click("Step over");
    until_paused_on(&mut user, 7);
    assert!(user.sees("84"));
    user.click("Continue");
    user.until_console_has("84\nFinished");
}

#[test]
fn each_language_stops_at_a_breakpoint() {
    for (name, text) in in_every_script([
        ("a.tourte", "count = 1234;\nprint(count);\n"),
        ("a.mini", "count = 1234\nprint(count)\n"),
        ("a.cmm", "fun main() : int { int count = 1234;\nreturn count;\n}\n"),
        ("a.ne", "count = 1234\nprint(count)\n"),
    ]) {
        let (_home, mut user) = open(name, text);
        user.click("Breakpoint on line 2");
        user.click("Run");
        until_paused_on(&mut user, 2);
        assert!(user.sees("count") && user.sees("1234"), "{name}");
    }
}

#[test]
fn pausing_neon_shows_each_process() {
    let text = "function spin() do\nwhile (True) do pass end\nend\np = parallel spin()\nprint(1)\nspin()\n";
    let (_home, mut user) = open("a.ne", text);
    user.click("Run");
    user.until_console_has("1");
    user.click("Pause");
    user.until_seen("Main process");
    assert!(user.sees("Process 1"));
}
