//! Typing, searching and being helped.

mod keyboard;
mod pointer;
mod speech;

use egui::{Event, Key, Modifiers};

use super::{SQUARE, open};

#[test]
fn typing_indents_blocks_and_can_be_undone_and_redone() {
    let (_home, mut user) = open("a.turtle", "");
    user.type_text("repeat 4 {\nfw 100\nrt 90\n}\n");
    assert_eq!(user.text(), SQUARE);
    for _ in 0..30 {
        user.ctrl(Key::Z);
    }
    assert_eq!(user.text(), "");
    for _ in 0..30 {
        user.ctrl(Key::Y);
    }
    assert_eq!(user.text(), SQUARE);
}

#[test]
fn altgr_types_its_character_and_gives_no_command() {
    let (_home, mut user) = open("a.turtle", "");
    let altgr = Modifiers::CTRL | Modifiers::COMMAND | Modifiers::ALT;
    user.press_with(altgr, Key::E);
    user.harness.event_modifiers(Event::Text("#€".to_owned()), altgr);
    user.settle();
    assert_eq!(user.text(), "#€");
}

#[test]
fn a_selection_is_indented_and_commented() {
    let (_home, mut user) = open("a.turtle", "fw 1\nrt 2");
    user.ctrl(Key::A);
    user.press(Key::Tab);
    assert_eq!(user.text(), "  fw 1\n  rt 2");
    user.choose(&["Edit", "Comment or uncomment"]);
    assert_eq!(user.text(), "  # fw 1\n  # rt 2");
    user.ctrl(Key::Slash);
    user.press_with(Modifiers::SHIFT, Key::Tab);
    assert_eq!(user.text(), "fw 1\nrt 2");
}

#[test]
fn find_replace_and_go_to_line() {
    let (_home, mut user) = open("a.turtle", "fw 1\nrt 2\nfw 3\nfw 4\n");
    user.ctrl(Key::H);
    user.click("Text to find");
    user.type_text("fw");
    user.click("Next match");
    assert_eq!((user.tab().editor.buffer.selected_text(), user.caret_line()), ("fw", 3));
    user.click("Replacement");
    user.type_text("bw");
    user.click("Replace all");
    assert_eq!(user.text(), "bw 1\nrt 2\nbw 3\nbw 4\n");
    user.ctrl(Key::G);
    user.type_text("2\n");
    assert_eq!(user.caret_line(), 2);
    user.ctrl(Key::Z);
    assert_eq!(user.text(), "fw 1\nrt 2\nfw 3\nfw 4\n");
}

#[test]
fn keywords_built_ins_and_own_names_are_completed() {
    for (name, text, typed, word) in [
        ("a.turtle", "\n", "backw", "backward"),
        ("a.turtle", "\nset LENGTH 1", "fw LEN", "fw LENGTH"),
        ("a.turtle", "\nproc ÉTÉ_2 fw 1", "call ét", "call ÉTÉ_2"),
        ("a.turtle", "\nproc ÉTOILE fw 1", "call ET", "call ÉTOILE"),
        ("a.turtle", "\n", "opa", "opacity"),
        ("a.turtle", "\n", "color re", "color red"),
        ("a.turtle", "\n", "fill turq", "fill turquoise"),
        ("a.turtle", "\n", "ta", "tan"),
        ("a.turtle", "\n", "write \"forw", "write \"forw  \""),
        ("a.tourte", "\n", "inp", "input"),
        ("a.tourte", "\nimport \"turtle\";", "backw", "backward"),
        ("a.tourte", "\n", "backw", "backw    "),
        ("a.mini", "\n", "turtle.backw", "turtle.backward"),
        ("a.mini", "\nturtle.up()", "backw", "backw    "),
        ("a.cmm", "\n#include \"turtle\"", "begin_", "begin_fill"),
        ("a.ne", "\nimport(\"turtle\")", "texta", "textangle"),
        ("a.mini", "\ncounter = 1", "coun", "counter"),
        ("a.cmm", "\n", "whi", "while"),
        ("a.ne", "\n", "setAto", "setAtomicTime"),
    ] {
        let (_home, mut user) = open(name, text);
        user.type_text(typed);
        user.press(Key::Tab);
        assert_eq!(user.text().lines().next(), Some(word));
    }
}

#[test]
fn enter_after_a_new_name_in_capitals_leaves_it_alone() {
    let (_home, mut user) = open("a.turtle", "");
    user.type_text("call FORWARD\n");
    assert_eq!(user.text(), "call FORWARD\n");
}

#[test]
fn the_editor_knows_while_the_user_is_typing() {
    let (_home, mut user) = open("a.turtle", "");
    let at = |user: &super::User| user.tab().editor.typing_at();
    user.type_text("ri");
    assert_eq!(at(&user), Some(2));
    user.press(Key::Tab);
    assert_eq!(at(&user), Some(5));
    user.press(Key::ArrowLeft);
    user.press(Key::ArrowRight);
    assert_eq!(at(&user), None);
    user.press(Key::Backspace);
    assert_eq!(at(&user), Some(4));
    user.ctrl(Key::Z);
    assert_eq!(at(&user), None);
    user.type_text(" ");
    user.paste("9");
    assert_eq!(at(&user), None);
    user.type_text("0");
    user.press(Key::F6);
    assert_eq!(at(&user), None);
}

#[test]
fn a_line_is_moved_and_duplicated() {
    let (_home, mut user) = open("a.turtle", "fw 1\nrt 2\n");
    user.press_with(Modifiers::CTRL | Modifiers::COMMAND | Modifiers::SHIFT, Key::ArrowDown);
    user.ctrl(Key::D);
    assert_eq!((user.text(), user.caret_line()), ("rt 2\nfw 1\nfw 1\n", 3));
    user.press_with(Modifiers::CTRL | Modifiers::COMMAND | Modifiers::ALT, Key::D);
    user.ctrl(Key::Z);
    assert_eq!(user.text(), "rt 2\nfw 1\n");
}

#[test]
fn a_word_and_a_fault_explain_themselves_under_the_pointer() {
    let (_home, mut user) = open("a.turtle", "repeat 4 {\n  foward 10\n}\n");
    for (word, explanation) in [("foward", "forward 10"), ("repeat", "repeat ")] {
        let place = user.place_of(word);
        assert!(!user.sees(explanation), "{explanation}");
        user.hover(place - egui::vec2(1.0, 0.0));
        user.hover(place);
        user.until_seen(explanation);
    }
}

#[test]
fn the_new_words_and_quoted_text_are_typed_as_they_are_shown() {
    let text = "proc CARRÉ(N) {\n  if N > 1 {\n    write \"{ # (\", N\n  } else {\n    fill \"#f80\" {\n      stop\n    }\n  }\n}\n";
    let (_home, mut user) = open("a.turtle", "");
    user.type_text(&text.lines().map(|line| format!("{}\n", line.trim())).collect::<String>());
    assert_eq!(user.text(), text);
}

#[test]
fn a_fix_takes_one_click_or_one_key_and_one_undo() {
    for (name, wrong, right) in [
        ("a.turtle", "fw 1\nfoward 10\n", "fw 1\nforward 10\n"),
        ("a.tourte", "pritn(1);\n", "print(1);\n"),
        ("a.mini", "count = 1\nprint(cuont)\n", "count = 1\nprint(count)\n"),
        (
            "a.cmm",
            "fun main() : int {\n  int count = 0;\n  return cuont;\n}\n",
            "fun main() : int {\n  int count = 0;\n  return count;\n}\n",
        ),
        ("a.ne", "pritn(1)\n", "print(1)\n"),
    ] {
        let (_home, mut user) = open(name, wrong);
        for by_key in [false, true] {
            user.press(Key::F5);
            user.until(|user| user.tab().editor.allows(crate::app::editor::EditorAction::Fix));
            if by_key {
                user.ctrl(Key::Period);
            } else {
                user.click("Fix");
            }
            assert_eq!(user.text(), right);
            user.ctrl(Key::Z);
            assert_eq!(user.text(), wrong);
        }
    }
}

#[test]
fn typing_goes_on_where_it_was_after_a_fix() {
    let (_home, mut user) = open("a.turtle", "foward 150");
    user.press(Key::End);
    user.until(|user| user.tab().editor.allows(crate::app::editor::EditorAction::Fix));
    user.ctrl(Key::Period);
    user.type_text("\nup");
    assert_eq!(user.text(), "forward 150\nup");
}

#[test]
fn a_script_has_help_on_the_turtle_and_handles_only_while_it_is_live() {
    let (_home, mut user) = open("a.mini", "size = 40\nturtle.color(\"red\")\nturtle.forward(size)\n");
    let place = user.place_of("forward");
    assert!(!user.sees("turtle.forward("));
    user.hover(place - egui::vec2(1.0, 0.0));
    user.hover(place);
    user.until_seen("turtle.forward(");
    user.until_seen("Live");
    for is_live in [false, true, false] {
        assert_eq!([user.sees("Value of size"), user.sees("Pick the colour of line 2")], [is_live; 2]);
        assert!(user.sees("Breakpoint on line 2"));
        user.click("Live");
    }
}

#[test]
fn a_long_file_paints_only_what_is_in_view() {
    let (_home, mut user) = open("a.turtle", &"fw 1 rt 1\n".repeat(20_000));
    user.ctrl(Key::End);
    user.type_text("bw 7");
    user.until(|user| user.strokes() == 20_001);
    assert!(user.is_painted("20001") && user.harness.output().shapes.len() < 1000);
}

#[test]
fn the_keyboard_reaches_each_part_and_the_menus() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    for label in ["Canvas", "Console input", "File", "Program text"] {
        user.press(Key::F6);
        assert!(user.control(label).is_focused(), "{label}");
    }
    for _ in 0..3 {
        user.press(Key::F6);
    }
    user.press(Key::Enter);
    assert!(user.sees("Open by typing a path"));
}
