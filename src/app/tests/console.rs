//! Running scripts, answering them, and typing lines of program.

use egui::{Event, Key, OutputCommand, vec2};

use super::{SQUARE, User, in_every_script, open};

#[test]
fn a_script_takes_the_canvas_s_room_and_runs_only_when_asked() {
    for (name, text) in in_every_script([
        ("a.tourte", "print(6 * 7);"),
        ("a.mini", "print(6 * 7)"),
        ("a.cmm", "fun main() : int { print(6 * 7); return 0; }"),
        ("a.ne", "print(6 * 7)"),
    ]) {
        let (_home, mut user) = open(name, text);
        user.type_text("\n");
        assert!(!user.sees("Canvas") && user.console().is_empty());
        user.click("Run");
        user.until(|user| !user.tab().is_running());
        assert!(user.console().starts_with("42\nFinished in "), "{name}: {}", user.console());
    }
}

#[test]
fn the_status_bar_and_the_menu_offer_each_language() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    user.choose(&["File", "New", "New Neon program"]);
    assert_eq!(user.tab().document.name, "untitled.ne");
    user.choose(&["Language of this program", "C--"]);
    assert_eq!(user.tab().document.name, "untitled.cmm");
}

#[test]
fn a_fault_is_marked_as_it_is_typed() {
    let (_home, mut user) = open("a.tourte", "");
    user.type_text("x = (1 +;");
    user.until(|user| !user.tab().faults_in(user.tab()).is_empty());
    let message = user.tab().faults_in(user.tab())[0].message.replace('`', "");
    assert!(user.is_painted(&message) && user.console().is_empty());
}

#[test]
fn input_is_typed_after_its_prompt() {
    let (_home, mut user) = open("a.tourte", "print(\"Salut \" + input(\"Nom ? \"));");
    user.press(Key::F5);
    user.until_seen("Waiting for your answer");
    user.type_text("Zoé\n");
    user.until_console_has("Nom ? Zoé\nSalut Zoé\nFinished");
}

#[test]
fn stop_ends_a_loop_a_flood_and_a_wait() {
    for (name, text, shown) in [
        ("a.tourte", "print(1); while True {}", "1"),
        ("a.tourte", "while True { print(\"flood\"); }", "flood"),
        ("a.tourte", "input(\"?\");", "?"),
        ("a.ne", "print(1)\nwhile (True) do\ntry\nwhile (True) do pass end\nexcept () do\npass\nend\nend", "1"),
    ] {
        let (_home, mut user) = open(name, text);
        user.click("Run");
        user.until(|user| user.console().starts_with(shown));
        user.click("Stop");
        user.until_console_has("Stopped after");
    }
}

#[test]
fn entries_see_the_last_run_survive_a_fault_and_have_a_history() {
    let (_home, mut user) = open("a.tourte", "total = 40;");
    user.click("Run");
    user.until_console_has("Finished");
    user.enter_in_console("func more() {\nreturn total + 2;\n}\n1 / 0\nmore()\n");
    user.until_console_has("42");
    assert!(user.console().contains("ZeroDivisionError"));
    user.press(Key::ArrowUp);
    user.type_text(" * 2\n");
    user.until_console_has("84");
}

#[test]
fn a_typed_command_moves_the_turtle_on() {
    let (_home, mut user) = open("a.turtle", "set D 30 fw 100 rt 90");
    user.enter_in_console("fw D\n");
    user.until(|user| user.strokes() == 2);
    assert_eq!(user.canvas().frame.pose().position, crate::drawing::Point::new(30.0, -100.0));
    assert!(user.tab().is_unsaved() && user.text() == "set D 30 fw 100 rt 90");
}

#[test]
fn output_is_selected_and_copied() {
    let (_home, mut user) = open("a.tourte", "print(\"one\"); print(\"two\");");
    user.click("Run");
    user.until_console_has("Finished");
    let corner = user.control("Console output").rect().min;
    user.drag(corner + vec2(10.0, 14.0), corner + vec2(200.0, 33.0));
    user.harness.event(Event::Copy);
    user.harness.step();
    assert!(user.harness.output().platform_output.commands.contains(&OutputCommand::CopyText("one\ntwo".to_owned())));
}

#[test]
fn a_changed_import_runs_the_script_again_while_the_switch_is_on() {
    let (home, mut user) = open("a.tourte", "import \"b\"\nprint(n);");
    home.write("b.tourte", "n = 1;");
    user.click("Run");
    user.until_console_has("1\nFinished");
    home.write("b.tourte", "n = 2;");
    user.until_console_has("2\nFinished");
    user.click("Run again on save");
    home.write("a.tourte", "print(3);");
    user.until(|user| user.text() == "print(3);");
    assert!(!user.tab().is_running() && user.console().starts_with("2\n"));
}

#[test]
fn writing_outside_the_script_s_folder_asks_first() {
    let text = "writeFile(\"in.txt\", \"a\")\nwriteFile(\"../out.txt\", \"b\")";
    let (home, mut user) = open("own/a.ne", text);
    for (answer, is_written) in [("Refuse", false), ("Allow", true)] {
        user.click("Run");
        user.until_seen("outside its own folder");
        assert!(home.path("own/in.txt").exists() && !home.path("out.txt").exists());
        user.click(answer);
        user.until(|user| !user.tab().is_running());
        assert_eq!(home.path("out.txt").exists(), is_written);
    }
}

#[test]
fn neon_clears_and_colours_the_console() {
    let (_home, mut user) = open("a.ne", "print(\"gone\")\nclear()\nsetColor(\"red\")\nprint(\"kept\")");
    user.click("Run");
    user.until_console_has("Finished");
    let first_style = |user: &User| {
        let log = crate::app::jobs::lock(user.tab().console.log());
        log.line(0).runs().next().map(|(_, style)| style)
    };
    assert!(user.console().starts_with("kept\n"));
    assert_eq!(first_style(&user), Some(crate::app::console::LogStyle::Output(crate::runtime::TextColor::Red)));
}
