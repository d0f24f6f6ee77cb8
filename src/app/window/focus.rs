//! Where the keyboard's focus goes: round the panes, back from a menu, and home when nothing has it.

use egui::text::CCursorRange;
use egui::{Event, Id, Key, Modifiers, Popup, TextEdit, Ui, ViewportCommand};

use super::Window;
use crate::app::editor::EditorAction;
use crate::app::help::Help;
use crate::app::tab::TabContent;
use crate::app::widgets;

/// A menu of the bar only borrows the focus, so that its items act where their shortcuts would.
#[derive(Default)]
pub struct MenuFocus {
    /// The bar's buttons, as last shown.
    pub buttons: Vec<Id>,
    pub is_open: bool,
    /// What had the focus before a menu opened.
    lender: Option<Id>,
    /// The lender's, if it is a text field. egui drops a field's selection with its focus.
    selection: Option<CCursorRange>,
    /// What an item asks of a text field, which gets it in the next frame.
    pub for_field: Option<Event>,
}

impl Window {
    /// The control that has the focus, or that has lent it to a menu.
    pub(super) fn focused(&self) -> Option<Id> {
        if self.menus.is_open { self.menus.lender } else { self.context.memory(|memory| memory.focused()) }
    }

    /// Whether the focus is in a text field other than the editor, such as the console's or the search bar's.
    pub(super) fn is_in_field(&self) -> bool {
        self.focused().is_some_and(|id| TextEdit::load_state(&self.context, id).is_some())
    }

    /// The panes that the focus cycles through, the tab's main one first.
    pub(super) fn panes(&self) -> Vec<Id> {
        let (tab, has_text) = (self.running_tab(), self.tab().content == TabContent::Program);
        if self.shows_canvas_alone() {
            return vec![tab.canvas.id];
        }
        let panes = [
            has_text.then_some(self.tab().editor.id),
            tab.canvas().map(|canvas| canvas.id),
            has_text.then(|| tab.console.prompt_id()),
        ];
        let manual = self.help.is_open().then(Help::focus_id);
        panes.into_iter().chain([manual, self.menus.buttons.first().copied()]).flatten().collect()
    }

    pub(super) fn focus_next_pane(&self) {
        let (panes, focused) = (self.panes(), self.focused());
        let next = panes.iter().position(|&pane| Some(pane) == focused).map_or(0, |index| (index + 1) % panes.len());
        self.context.memory_mut(|memory| memory.request_focus(panes[next]));
        widgets::reveal_focus(&self.context);
    }

    /// To be called once the panes have been shown, since a click in a menu takes the focus from each of them.
    pub(super) fn take_focus_back(&mut self, ui: &Ui, was_menu_open: bool) {
        let is_in_menus = widgets::focused_control(ui)
            .is_none_or(|control| self.menus.buttons.contains(&control.id) || control.layer_id != ui.layer_id());
        let is_shown = |id: &Id| self.panes().contains(id) || TextEdit::load_state(ui, *id).is_some();
        if was_menu_open
            && !self.menus.is_open
            && is_in_menus
            && let Some(lender) = self.menus.lender.filter(is_shown)
        {
            ui.memory_mut(|memory| memory.request_focus(lender));
            if let Some(mut field) = TextEdit::load_state(ui, lender) {
                field.cursor.set_char_range(self.menus.selection);
                field.store(ui, lender);
            }
        }
    }

    /// Typing goes to the editor unless it is meant for something else.
    pub(super) fn keep_focus(&mut self, ui: &Ui, is_free: bool) {
        if Popup::is_any_open(ui) || ui.input(|input| input.pointer.any_down()) {
            return;
        }
        if is_free && self.dialog.is_none() && ui.memory(|memory| memory.focused().is_none()) {
            let id = self.panes()[0];
            ui.memory_mut(|memory| memory.request_focus(id));
            ui.request_repaint();
        }
        self.menus.lender = ui.memory(|memory| memory.focused());
        self.menus.selection = self.menus.lender.and_then(|id| TextEdit::load_state(ui, id)?.cursor.char_range());
    }

    /// Hands `action` to the text field that has the focus, if it is one that fields know, and else to the editor.
    pub(super) fn edit(&mut self, action: EditorAction) {
        let keys = |modifiers, key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
        self.menus.for_field = Some(match (self.is_in_field(), action) {
            (true, EditorAction::Undo) => keys(Modifiers::COMMAND, Key::Z),
            (true, EditorAction::Redo) => keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z),
            (true, EditorAction::SelectAll) => keys(Modifiers::COMMAND, Key::A),
            (true, EditorAction::Cut) => Event::Cut,
            (true, EditorAction::Copy) => Event::Copy,
            (true, EditorAction::Paste) => return self.context.send_viewport_cmd(ViewportCommand::RequestPaste),
            _ => return self.tabs[self.active].editor.perform(action, &self.context),
        });
    }

    /// Whether Escape was pressed with nothing to close and no focus to bring home. No dialog may be open.
    pub(super) fn is_escape_spare(&self, ui: &Ui) -> bool {
        let (main, editor) = (self.panes()[0], &self.tab().editor);
        ui.input(|input| input.key_pressed(Key::Escape) && input.modifiers.is_none())
            && ui.memory(|memory| memory.had_focus_last_frame(main))
            && !(Popup::is_any_open(ui) || self.shows_canvas_alone() || editor.takes_escape())
    }
}
