//! The menu bar from the keyboard: Alt with a letter, Left and Right, and leaving a menu.

use egui::{Event, Id, Key, Popup, Response, Ui};

use crate::app::pacing::is_menu_key;

/// To be called once the menus, which have these `titles` and `buttons`, have been shown.
pub fn follow(ui: &Ui, titles: &[String], buttons: &[Response]) {
    // egui moves the focus at the end of the frame that has the key, so ours is put in the next.
    let key = Id::unique("menu to open");
    if let Some(index) = ui.data_mut(|data| data.remove_temp::<usize>(key)) {
        Popup::open_id(ui, Popup::default_response_id(&buttons[index]));
        buttons[index].request_focus();
        return ui.request_repaint();
    }
    let open = buttons.iter().position(|button| Popup::is_id_open(ui, Popup::default_response_id(button)));
    let focused = ui.memory(|memory| memory.focused());
    let layer = focused.and_then(|id| ui.read_response(id)).map(|response| response.layer_id);
    let on_bar = buttons.iter().position(|button| Some(button.id) == focused);
    let is_in = |menu: usize| layer.is_some_and(|layer| layer.id == Popup::default_response_id(&buttons[menu]));
    let is_pressed = |key| ui.input(|input| input.key_pressed(key));
    let turn = |open: usize| match on_bar {
        None if !is_in(open) => None,
        _ if is_pressed(Key::ArrowLeft) => Some((open + buttons.len() - 1) % buttons.len()),
        _ if is_pressed(Key::ArrowRight) && !opens_submenu(ui) => Some((open + 1) % buttons.len()),
        _ => on_bar.filter(|&other| other != open && is_pressed(Key::Tab)),
    };
    let wanted = open.map_or_else(|| on_bar.filter(|_| is_pressed(Key::ArrowDown)), turn);
    if let Some(index) = named_menu(ui, titles).or(wanted) {
        ui.data_mut(|data| data.insert_temp(key, index));
        ui.request_repaint();
    } else if open.is_some_and(|open| !buttons[open].clicked()) && on_bar.is_none() && layer == Some(ui.layer_id()) {
        // Tab has left the menus.
        Popup::close_all(ui);
    }
}

fn opens_submenu(ui: &Ui) -> bool {
    let submenu = ui.memory(|memory| memory.focused()).map(egui::containers::menu::SubMenu::id_from_widget_id);
    submenu.is_some_and(|id| ui.read_response(id).is_some())
}

/// The menu whose letter was pressed with Alt.
fn named_menu(ui: &Ui, titles: &[String]) -> Option<usize> {
    let pressed = |event: &Event| match *event {
        Event::Key { key, pressed: true, modifiers, .. } if is_menu_key(modifiers) => Some(key),
        _ => None,
    };
    let key = ui.input(|input| input.events.iter().find_map(pressed))?;
    letters(titles).into_iter().position(|letter| letter == Some(key))
}

/// Each title's first letter that no earlier title has taken.
fn letters(titles: &[String]) -> Vec<Option<Key>> {
    let mut letters = Vec::new();
    for title in titles {
        let title = title.to_uppercase().replace('É', "E");
        let mut keys = title.chars().filter_map(|letter| Key::from_name(&letter.to_string()));
        letters.push(keys.find(|key| !letters.contains(&Some(*key))));
    }
    letters
}
