//! A user who presses and clicks at random, but opens no menu and so writes no file.

use egui::{Event, Key, Modifiers, Pos2, pos2};
use proptest::prelude::*;
use proptest::sample::select;

use super::{CRASH, open};
use crate::runtime::testing::seeded;

const PROGRAMS: &[(&str, &str)] = &[
    ("a.turtle", "set A 25 # 0..90\ncolor 1, 0, 0.5 # é\nproc P {\n\trepeat 9 { fw A rt -61.5 }\n}\ncall P\nprint A\n"),
    ("a.tourte", "func f(é) {\n    print([é]);\n}\nn = 0;\nwhile n < 9 { f(n); n = n + 1; }\ninput(\"?\");\n"),
    ("a.ne", "function f(n) do\n    print(n) $ é $\nend\nfor (i, 3) do parallel f(i) end\n"),
];

#[derive(Clone, Debug)]
enum UserAction {
    Press(Modifiers, Key),
    Type(&'static str),
    Paste(&'static str),
    Cut,
    Click(Pos2),
    Drag(Pos2, Pos2),
    Zoom(Pos2, f32),
    /// Another program saves the file.
    Overwrite(&'static str),
}

fn action() -> impl Strategy<Value = UserAction> {
    use Key::*;
    let texts =
        select(&["é", "{", "}", "\"", "#", " ", "-", "9", "fw", "re", "\t", "color red\r\n", "e\u{301}\n\n", ""][..]);
    let moves =
        select(&[ArrowLeft, ArrowRight, ArrowUp, ArrowDown, Home, End, PageUp, PageDown, Backspace, Delete][..]);
    let plain = select(&[Enter, Tab, Escape, F3, F4, F5, F8, F9, F10, F11][..]);
    let shortcuts = select(&[Z, Z, Y, A, F, H, G, Slash, Space, Plus, Minus, R, L][..]);
    let (ctrl, place) = (Modifiers::CTRL | Modifiers::COMMAND, || {
        let text = (0..260, 70..220).prop_map(|(x, y)| pos2(x as f32, y as f32));
        prop_oneof![text, (0..1024, 70..570).prop_map(|(x, y)| pos2(x as f32, y as f32))]
    });
    prop_oneof![
        4 => (select(vec![Modifiers::NONE, Modifiers::SHIFT, ctrl]), moves).prop_map(|(held, key)| UserAction::Press(held, key)),
        3 => plain.prop_map(|key| UserAction::Press(Modifiers::NONE, key)),
        3 => shortcuts.prop_map(move |key| UserAction::Press(ctrl, key)),
        4 => texts.clone().prop_map(UserAction::Type),
        1 => texts.clone().prop_map(UserAction::Paste),
        1 => prop_oneof![Just(UserAction::Cut), texts.prop_map(UserAction::Overwrite)],
        3 => place().prop_map(UserAction::Click),
        2 => (place(), place()).prop_map(|(from, to)| UserAction::Drag(from, to)),
        1 => (place(), select(&[1e-30, 0.5, 3.0, 1e30][..])).prop_map(|(at, factor)| UserAction::Zoom(at, factor)),
    ]
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(12) })]

    #[test]
    fn nothing_panics((name, text) in select(PROGRAMS), actions in prop::collection::vec(action(), 80)) {
        let (home, mut user) = open(name, text);
        for action in actions {
            // From there, keys would reach the menus and the toolbar.
            let focused = user.harness.ctx.memory(|memory| memory.focused());
            if focused.and_then(|id| user.harness.ctx.read_response(id)).is_some_and(|it| it.rect.bottom() < 70.0) {
                user.tab().editor.focus(&user.harness.ctx);
            }
            match action {
                UserAction::Press(held, key) => user.harness.key_press_modifiers(held, key),
                UserAction::Type(text) => user.harness.event(Event::Text(text.replace(char::is_control, ""))),
                UserAction::Paste(text) => user.paste(text),
                UserAction::Cut => user.harness.event(Event::Cut),
                UserAction::Click(at) => user.click_at(at),
                UserAction::Drag(from, to) => user.drag(from, to),
                UserAction::Zoom(at, factor) => {
                    user.hover(at);
                    user.harness.event(Event::Zoom(factor));
                }
                UserAction::Overwrite(text) => drop(home.write(name, text)),
            }
            user.harness.step();
            prop_assert!(!user.console().contains(CRASH), "{}", user.console());
        }
    }
}
