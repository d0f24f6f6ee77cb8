//! When a program runs, what is said of it, and what becomes of commands typed after it.

use egui::Key;

use super::{User, open};
use crate::app::runs::State;
use crate::drawing::Point;

impl User {
    #[track_caller]
    fn until_strokes(&mut self, count: usize) {
        self.until(|user| user.strokes() == count && user.tab().is_settled() && !user.tab().is_running());
    }

    fn carried_program(&self) -> Option<String> {
        self.tab().progress()?.remake.as_ref().ok().map(|remake| remake.text.clone())
    }

    fn until_paused_in(&mut self, name: &str, line: usize) {
        let is_paused = |user: &Self| matches!(user.window().running_tab().runner.state(), State::Paused(_));
        let marked =
            |user: &Self| user.tab().followed.as_ref().map(|at| user.tab().editor.buffer.line_of(at.start) + 1);
        self.until(|user| is_paused(user) && user.tab().document.name == name && marked(user) == Some(line));
    }
}

#[test]
fn typed_commands_outlast_an_edit_and_are_saved_with_the_program() {
    let (home, mut user) = open("a.turtle", "fw 10");
    user.enter_in_console("rt 90 fw 20\n");
    user.until_strokes(2);
    assert!(user.tab().is_unsaved() && user.tab().draft().text == "fw 10\nrt 90 fw 20\n");
    user.click("Program text");
    user.rewrite("fw 10 fw 5");
    user.until_strokes(3);
    assert_eq!(user.canvas().frame.pose().position, Point::new(20.0, -15.0));
    user.ctrl(Key::S);
    user.until_strokes(3);
    assert_eq!(home.read("a.turtle"), "fw 10 fw 5\nrt 90 fw 20\n");
    assert!(!user.tab().is_unsaved() && !user.sees("Add to the program"));
}

#[test]
fn typed_commands_are_added_or_discarded_in_one_click() {
    let (_home, mut user) = open("a.turtle", "");
    user.enter_in_console("fw 1\n");
    user.until_seen("Add to the program");
    user.click("Add to the program");
    user.until_strokes(1);
    user.enter_in_console("fw 2\n");
    user.until_strokes(2);
    user.click("Discard");
    user.until_strokes(1);
    assert_eq!(user.text(), "fw 1\n");
}

#[test]
fn a_typed_command_that_fails_is_taken_back_and_one_that_only_prints_is_not_work() {
    let (_home, mut user) = open("a.turtle", "fw 10");
    user.enter_in_console("print 6 * 7\n");
    user.until(|user| user.console().contains("42") && !user.tab().is_running());
    assert!(!user.tab().is_unsaved());
    user.type_text("fw 1 fw 2 fw 1 / 0\nfoward 3\nfw 4\n");
    user.until(|user| user.tab().runner.typed.kept().len() == 2);
    assert!(user.console().contains("division by zero") && user.console().contains("foward"));
    assert_eq!((user.strokes(), user.carried_program().unwrap().as_str()), (2, "fw 10\nprint 6 * 7\nfw 4\n"));
}

#[test]
fn a_drawing_that_no_program_would_give_again_carries_none() {
    let (_home, mut user) = open("a.turtle", "fw 10 fw 1 / 0");
    assert_eq!((user.strokes(), user.carried_program()), (1, None));
    user.rewrite("repeat 1e15 { fw 0 repeat 1e5 rt 1 }");
    user.until(|user| user.tab().is_running());
    user.click("Stop");
    user.until_console_has("Stopped");
    assert_eq!(user.carried_program(), None);
}

#[test]
fn a_fault_at_the_caret_waits_until_the_caret_leaves() {
    for typed in ["ri", "right ", "fw SI"] {
        let (_home, mut user) = open("a.turtle", "set SIZE 5 fw 10\n");
        user.ctrl(Key::End);
        user.type_text(typed);
        user.until_seen("Typing…");
        assert!(user.tab().faults_in(user.tab()).is_empty() && !user.console().contains("Error"), "{typed}");
        assert!(!user.is_painted("Last drawing") && user.strokes() == 1);
        user.ctrl(Key::Home);
        user.until_console_has("Error");
        assert!(user.sees("The program has an error"));
    }
}

#[test]
fn a_run_on_save_leaves_the_keyboard_in_the_editor() {
    let (_home, mut user) = open("a.tourte", "input(\"?\");");
    user.press(Key::F5);
    user.until_seen("Waiting for your answer");
    user.click("Program text");
    user.rewrite("input(\"again?\"); # in mid");
    user.ctrl(Key::S);
    user.until_console_has("again?");
    user.type_text("-sentence");
    assert!(user.text().ends_with("in mid-sentence"));
}

#[test]
fn an_endless_drawing_rests_while_its_tab_is_out_of_sight() {
    let (_home, mut user) = open("a.turtle", "");
    user.paste("repeat 1e15 rt 1");
    user.until(|user| user.tab().is_running());
    user.ctrl(Key::N);
    user.settle();
    let steps = |user: &User| user.window().tabs[0].progress().unwrap().steps();
    assert!(!user.window().tabs[0].is_running());
    let rested_at = steps(&user);
    user.ctrl(Key::PageUp);
    user.until(|user| user.tab().is_running() && steps(user) > rested_at);
}

#[test]
fn the_debugger_goes_into_an_import_and_comes_back() {
    let (home, mut user) = open("a.tourte", "import \"b\";\nx = twice(21);\nprint(x);\n");
    home.write("b.tourte", "func twice(n) {\n    m = n * 2;\n    return m;\n}\n");
    user.click("Breakpoint on line 2");
    user.press(Key::F5);
    user.until_paused_in("a.tourte", 2);
    user.press(Key::F11);
    user.until_paused_in("b.tourte", 2);
    assert!(user.sees("Run of a.tourte") && user.sees("21"));
    user.click("Step out");
    user.until_paused_in("a.tourte", 3);
}

#[test]
fn an_import_s_tab_gives_its_breakpoints_and_its_unsaved_text() {
    let (home, mut user) = open("b.tourte", "func value() {\n    n = 1;\n    return n;\n}\n");
    user.rewrite("func value() {\n    n = 1234;\n    return n;\n}\n");
    user.click("Breakpoint on line 3");
    let main = home.write("a.tourte", "import \"b\";\nprint(value());\n");
    user.window_mut().open(&main);
    user.settle();
    user.press(Key::F5);
    user.until_paused_in("b.tourte", 3);
    user.enter_in_console("n\nn + 1\n");
    let console = |user: &User| user.window().running_tab().console.text();
    user.until(|user| console(user).contains("only a variable's name"));
    assert!(console(&user).contains("n\n1234\n") && console(&user).contains("unsaved text of b.tourte"));
    user.click("Continue");
    user.until(|user| console(user).contains("1234\nFinished"));
}

#[test]
fn a_screen_reader_gets_the_console_s_text() {
    let (_home, user) = open("a.turtle", "print 41 print 42");
    let node = user.control("Console output");
    assert!(egui_kittest::kittest::NodeT::accesskit_node(&node).document_range().text().starts_with("41\n42\n"));
}

#[test]
fn a_playing_slider_moves_the_drawing_and_leaves_the_text_and_its_history() {
    let text = "set N 1 # 1..4\nrepeat N fw 10";
    let (_home, mut user) = open("a.turtle", text);
    user.click("Play N");
    for strokes in [2, 3, 1] {
        user.until(|user| user.strokes() == strokes);
    }
    user.click("In a loop: change to back and forth");
    for strokes in [4, 3, 2] {
        user.until(|user| user.strokes() == strokes);
    }
    assert!(user.text() == text && !user.tab().editor.buffer.can_undo() && !user.tab().is_unsaved());
    user.click("Stop");
    user.until_strokes(1);
    assert!(user.sees("Play N"));
}

#[test]
fn each_language_s_example_of_a_slider_makes_one() {
    for &language in crate::lang::LANGUAGES {
        let sliders = crate::export::sliders(language, language.syntax().slider_example);
        assert_eq!(sliders.iter().map(|slider| slider.range()).collect::<Vec<_>>(), [0.0..=100.0], "{language:?}");
    }
}
