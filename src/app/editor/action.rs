//! What the menus can ask of the text, and the editor's own menu.

use egui::{Button, Popup, Response, Ui};

use super::text::editing;
use super::{Editor, Reveal, SearchMode};
use crate::app::command::Command;
use crate::app::widgets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditorAction {
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    SelectAll,
    Indent,
    Unindent,
    ToggleComment,
    MoveUp,
    MoveDown,
    Duplicate,
    Complete,
    Fix,
    Search(SearchMode),
    FindNext,
    FindPrevious,
}

impl EditorAction {
    pub fn label(self) -> String {
        match self {
            Self::Undo => tr!("Undo"),
            Self::Redo => tr!("Redo"),
            Self::Cut => tr!("Cut"),
            Self::Copy => tr!("Copy"),
            Self::Paste => tr!("Paste"),
            Self::SelectAll => tr!("Select all"),
            Self::Indent => tr!("Indent"),
            Self::Unindent => tr!("Unindent"),
            Self::ToggleComment => tr!("Comment or uncomment"),
            Self::MoveUp => tr!("Move the line up"),
            Self::MoveDown => tr!("Move the line down"),
            Self::Duplicate => tr!("Duplicate the line"),
            Self::Fix => tr!("Fix the error"),
            Self::Complete => tr!("Complete the word"),
            Self::Search(SearchMode::Find) => tr!("Find…"),
            Self::Search(SearchMode::Replace) => tr!("Replace…"),
            Self::Search(SearchMode::Line) => tr!("Go to line…"),
            Self::FindNext => tr!("Next match"),
            Self::FindPrevious => tr!("Previous match"),
        }
    }
}

impl Editor {
    pub fn allows(&self, action: EditorAction) -> bool {
        match action {
            EditorAction::Undo => self.buffer.can_undo(),
            EditorAction::Redo => self.buffer.can_redo(),
            EditorAction::Fix => self.nearest_fix().is_some(),
            _ => true,
        }
    }

    pub fn perform(&mut self, action: EditorAction, context: &egui::Context) {
        self.focus(context);
        match action {
            EditorAction::Undo => self.buffer.undo(),
            EditorAction::Redo => self.buffer.redo(),
            EditorAction::Cut => self.cut(context),
            EditorAction::Copy => return context.copy_text(self.buffer.text()[self.copied_range()].to_owned()),
            EditorAction::Paste => return context.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            EditorAction::SelectAll => return self.buffer.select(0, usize::MAX),
            EditorAction::Indent => editing::indent(&mut self.buffer, self.language),
            EditorAction::Unindent => editing::unindent(&mut self.buffer, self.language),
            EditorAction::ToggleComment => editing::toggle_comment(&mut self.buffer, self.language),
            EditorAction::MoveUp => editing::move_up(&mut self.buffer),
            EditorAction::MoveDown => editing::move_down(&mut self.buffer),
            EditorAction::Duplicate => editing::duplicate(&mut self.buffer),
            EditorAction::Fix => {
                if let Some(fix) = self.nearest_fix() {
                    self.apply_fix(&fix);
                }
            }
            EditorAction::Complete => return self.complete_on_request(),
            EditorAction::Search(search) => return self.open_search(search),
            EditorAction::FindNext => return self.find_next(),
            EditorAction::FindPrevious => return self.find_previous(),
        }
        (self.completion, self.reveal) = (None, Some(Reveal::Nearby(self.buffer.selection().caret)));
    }

    /// The menu that a right click opens.
    pub(super) fn show_menu(&mut self, response: &Response) {
        let groups: [&[EditorAction]; 4] = [
            if self.allows(EditorAction::Fix) { &[EditorAction::Fix] } else { &[] },
            &[EditorAction::Undo, EditorAction::Redo],
            &[EditorAction::Cut, EditorAction::Copy, EditorAction::Paste, EditorAction::SelectAll],
            &[EditorAction::ToggleComment, EditorAction::Duplicate, EditorAction::MoveUp, EditorAction::MoveDown],
        ];
        Popup::context_menu(response).style(widgets::menu_style).show(|ui| {
            for (index, group) in groups.into_iter().filter(|group| !group.is_empty()).enumerate() {
                if index > 0 {
                    ui.add(egui::Separator::default().spacing(9.0));
                }
                for &action in group {
                    self.show_item(ui, action);
                }
            }
        });
    }

    fn show_item(&mut self, ui: &mut Ui, action: EditorAction) {
        let keys = Command::Edit(action).shortcut(ui).map(|keys| format!("      {keys}")).unwrap_or_default();
        let item = ui.add_enabled(self.allows(action), Button::new(action.label()).shortcut_text(keys));
        if item.accessible_name(action.label()).clicked() {
            self.perform(action, ui);
            ui.close();
        }
    }
}
