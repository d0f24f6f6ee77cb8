//! What makes Tab, Enter, Space and Escape go where habit expects.

use egui::{Align, FocusDirection, Id, Key, Layout, Response, TextEdit, Ui, UiBuilder, WidgetRect, vec2};

/// A row flush with the right edge, whose controls are added, and so reached by Tab, from left to right.
pub fn to_the_right<T>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> T) -> T {
    let (id, mut room) = (ui.next_auto_id().with("width"), ui.available_rect_before_wrap());
    room.max.y = room.top() + ui.spacing().interact_size.y.max(26.0);
    let known = ui.data(|data| data.get_temp::<f32>(id)).unwrap_or(0.0);
    // Labels must not shrink to a width that was measured for other ones.
    let place = room.translate(vec2((room.width() - known).max(0.0), 0.0));
    let mut row = ui.new_child(UiBuilder::new().max_rect(place).layout(Layout::left_to_right(Align::Center)));
    let inner = add(&mut row);
    if (row.min_rect().width() - known).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, row.min_rect().width()));
        ui.request_discard("a row is measured");
        ui.request_repaint();
    }
    ui.advance_cursor_after_rect(room.with_max_y(row.min_rect().bottom()));
    inner
}

/// Makes Tab go from the last control of a group back to its first. Call it before they are shown.
pub fn cycle_focus(ui: &Ui, first: Id, last: Id) {
    let is_backwards = |event: &egui::Event| match event {
        egui::Event::Key { key: Key::Tab, pressed: true, modifiers, .. } => Some(modifiers.shift),
        _ => None,
    };
    let Some(is_backwards) = ui.input(|input| input.events.iter().find_map(is_backwards)) else { return };
    let (from, to) = if is_backwards { (first, last) } else { (last, first) };
    if ui.memory(|memory| memory.has_focus(from) && memory.had_focus_last_frame(from)) {
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        focus_field(ui, to, 0);
    }
}

/// Whether a control that reads the keys for itself should read this frame's.
///
/// The key that gave it the focus, by pressing a button elsewhere, is not for it. Nor is any while a dialog is open.
pub fn has_keyboard(ui: &Ui, id: Id) -> bool {
    let was_pressed =
        ui.input(|input| [Key::Enter, Key::Space, Key::Tab, Key::Escape].into_iter().any(|key| input.key_pressed(key)));
    ui.memory(|memory| {
        memory.has_focus(id)
            && memory.allows_interaction(ui.layer_id())
            && (memory.had_focus_last_frame(id) || !was_pressed)
    })
}

/// Where the control that has the focus is. `read_response` would undo a focus that was given by a click beside it.
pub fn focused_control(ui: &Ui) -> Option<WidgetRect> {
    let id = ui.memory(|memory| memory.focused())?;
    ui.viewport(|viewport| viewport.this_pass.widgets.get(id).or(viewport.prev_pass.widgets.get(id)).copied())
}

/// Gives a text field the focus, with its text selected from character `start` on.
pub fn focus_field(ui: &Ui, id: Id, start: usize) {
    let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
    let ends = [start, usize::MAX / 2].map(egui::text::CCursor::new);
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(ends[0], ends[1])));
    state.store(ui, id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// Selects the text of a field that Tab has just reached, so that typing replaces it.
pub fn select_on_tab(ui: &Ui, field: &Response) {
    let by_tab = ui.input(|input| !input.pointer.any_down() && !input.events.iter().any(is_text));
    if field.gained_focus() && by_tab && !field.clicked() {
        focus_field(ui, field.id, 0);
    }
}

fn is_text(event: &egui::Event) -> bool {
    matches!(event, egui::Event::Text(_) | egui::Event::Paste(_))
}

/// Whether Enter was just pressed in this text field.
pub fn is_submitted(field: &Response) -> bool {
    field.lost_focus() && field.ctx.input(|input| input.key_pressed(Key::Enter))
}
