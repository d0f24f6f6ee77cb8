//! The outline of a pane that has the focus and no caret to show it. It is for those who go round by the keyboard.

use egui::{Context, Id, Key, Rect, StrokeKind, Ui};

use crate::app::theme::Palette;

/// Outlines `rect` if `id` has the focus, unless the pointer was used since the keyboard last moved it.
pub fn mark_focus(ui: &Ui, id: Id, rect: Rect) {
    if ui.memory(|memory| memory.has_focus(id)) && ui.data(|data| data.get_temp(key())) == Some(true) {
        ui.painter().rect_stroke(rect.shrink(1.0), 3.0, (1.5, Palette::of(ui).accent), StrokeKind::Inside);
    }
}

/// To be called by a command that moves the focus.
pub fn reveal_focus(context: &Context) {
    context.data_mut(|data| data.insert_temp(key(), true));
}

/// To be called at each frame. The keys that move the focus reveal it, and a press of the pointer hides it.
pub fn follow_navigation(context: &Context) {
    let keys = [Key::Tab, Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
    if context.input(|input| input.pointer.any_pressed()) {
        context.data_mut(|data| data.insert_temp(key(), false));
    } else if context.input(|input| keys.into_iter().any(|key| input.key_pressed(key))) {
        reveal_focus(context);
    }
}

fn key() -> Id {
    Id::unique("is the focus revealed")
}
