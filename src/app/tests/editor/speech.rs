//! What a screen reader gets from the editor.

use egui::accesskit::{Action, ActionData, ActionRequest};
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::NodeT;

use crate::app::tests::open;

#[test]
fn it_reads_the_text_and_the_selection() {
    let text = format!("fw 1 # é€\n\n# {}\nrt 2", "long ".repeat(120));
    let (_home, mut user) = open("a.turtle", &text);
    user.press(Key::ArrowRight);
    user.press_with(Modifiers::SHIFT, Key::End);
    let node = user.control("Program text").accesskit_node();
    assert_eq!(node.document_range().text(), text);
    assert_eq!(node.text_selection().unwrap().text(), "w 1 # é€");
    user.ctrl(Key::End);
    user.press(Key::ArrowUp);
    user.press(Key::End);
    let node = user.control("Program text").accesskit_node();
    let caret = node.text_selection_focus().unwrap();
    assert_eq!((caret.to_line_index(), caret.to_global_usv_index()), (2, text.chars().count() - 5));
}

#[test]
fn it_moves_the_caret() {
    let (_home, mut user) = open("a.turtle", "# é\nfw 1\n");
    let node = user.control("Program text").accesskit_node();
    let mut range = node.text_position_from_global_usv_index(2).unwrap().to_degenerate_range();
    range.set_end(node.text_position_from_global_usv_index(6).unwrap());
    let (target_node, target_tree) = node.locate();
    let data = Some(ActionData::SetTextSelection(range.to_text_selection()));
    let request = ActionRequest { action: Action::SetTextSelection, target_tree, target_node, data };
    user.harness.event(Event::AccessKitActionRequest(request));
    user.harness.run_steps(2);
    assert_eq!(user.tab().editor.buffer.selected_text(), "é\nfw");
}
