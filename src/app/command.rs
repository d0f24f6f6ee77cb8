//! Everything that the menus, the toolbar and the shortcuts can ask for, with its name and its keys.
//!
//! No shortcut uses Alt: with Ctrl it is AltGr, which types `{`, `}` and `#` on French keyboards.

use egui::{Event, Key, Modifiers, Ui};

use super::canvas::Transport;
use super::editor::{EditorAction, SearchMode};
use super::help::Page;
use super::widgets;
use crate::lang;
use crate::runtime::{Language, Step};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New(&'static dyn Language),
    Open,
    OpenByPath,
    OpenFolder,
    OpenModel,
    CloseModel,
    BackToFolder,
    Samples,
    Save,
    SaveAs,
    SaveByPath,
    SaveAll,
    CopyPath,
    Export,
    CopyPicture,
    Print,
    CloseTab,
    CloseOtherTabs,
    CloseAllTabs,
    Quit,
    Edit(EditorAction),
    LargerText,
    SmallerText,
    NormalText,
    ZoomIn,
    ZoomOut,
    NormalZoom,
    FullScreen,
    CanvasAlone,
    Fit,
    HomeView,
    NextTab,
    PreviousTab,
    ListTabs,
    MoveTabLeft,
    MoveTabRight,
    NextPane,
    Run,
    Stop,
    NewSeed,
    TypeSeed,
    Timeline(Transport),
    Pause,
    Continue,
    Step(Step),
    ToggleBreakpoint,
    ClearConsole,
    /// The manual of the tab's language.
    Manual,
    Help(Page),
    About,
}

const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
/// Ctrl, or Cmd on a Mac.
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

/// A command's first line here is the one that menus show. Where keys are shared, the first command that is
/// available gets them.
const SHORTCUTS: &[(Modifiers, Key, Command)] = &[
    (CTRL_SHIFT, Key::O, Command::OpenByPath),
    (CTRL_SHIFT, Key::S, Command::SaveAs),
    (CTRL_SHIFT, Key::Z, Command::Edit(EditorAction::Redo)),
    (CTRL_SHIFT, Key::F, Command::Edit(EditorAction::Search(SearchMode::Replace))),
    (CTRL_SHIFT, Key::W, Command::CloseAllTabs),
    (CTRL_SHIFT, Key::PageUp, Command::MoveTabLeft),
    (CTRL_SHIFT, Key::PageDown, Command::MoveTabRight),
    (SHIFT, Key::F2, Command::BackToFolder),
    (SHIFT, Key::F3, Command::Edit(EditorAction::FindPrevious)),
    (SHIFT, Key::F4, Command::HomeView),
    (SHIFT, Key::F5, Command::Stop),
    (SHIFT, Key::F9, Command::Timeline(Transport::ToStart)),
    (SHIFT, Key::F10, Command::Timeline(Transport::ToEnd)),
    (SHIFT, Key::F11, Command::Step(Step::Out)),
    (CTRL, Key::PageUp, Command::PreviousTab),
    (CTRL, Key::PageDown, Command::NextTab),
    (Modifiers::CTRL.plus(SHIFT), Key::Tab, Command::PreviousTab),
    (Modifiers::CTRL, Key::Tab, Command::NextTab),
    (CTRL, Key::N, Command::New(lang::DEFAULT)),
    (CTRL, Key::O, Command::Open),
    (CTRL, Key::S, Command::Save),
    (CTRL, Key::E, Command::Export),
    (CTRL, Key::P, Command::Print),
    (CTRL, Key::T, Command::ListTabs),
    (CTRL, Key::F11, Command::FullScreen),
    (CTRL, Key::W, Command::CloseTab),
    (CTRL, Key::Q, Command::Quit),
    (CTRL, Key::Z, Command::Edit(EditorAction::Undo)),
    (CTRL, Key::Y, Command::Edit(EditorAction::Redo)),
    (CTRL, Key::A, Command::Edit(EditorAction::SelectAll)),
    (CTRL, Key::F, Command::Edit(EditorAction::Search(SearchMode::Find))),
    // Cmd+H hides an application on a Mac.
    (Modifiers::CTRL, Key::H, Command::Edit(EditorAction::Search(SearchMode::Replace))),
    (CTRL, Key::G, Command::Edit(EditorAction::Search(SearchMode::Line))),
    (CTRL, Key::Slash, Command::Edit(EditorAction::ToggleComment)),
    (CTRL, Key::Colon, Command::Edit(EditorAction::ToggleComment)),
    (Modifiers::CTRL, Key::Space, Command::Edit(EditorAction::Complete)),
    (CTRL, Key::Plus, Command::ZoomIn),
    (CTRL, Key::Equals, Command::ZoomIn),
    (CTRL, Key::Minus, Command::ZoomOut),
    (CTRL, Key::Num0, Command::NormalZoom),
    (CTRL, Key::R, Command::NewSeed),
    (CTRL, Key::L, Command::ClearConsole),
    (NONE, Key::F1, Command::Manual),
    (NONE, Key::F2, Command::Samples),
    (NONE, Key::F3, Command::Edit(EditorAction::FindNext)),
    (NONE, Key::F4, Command::Fit),
    (NONE, Key::F5, Command::Continue),
    (NONE, Key::F5, Command::Run),
    (CTRL, Key::Enter, Command::Run),
    (NONE, Key::F7, Command::CanvasAlone),
    (NONE, Key::F6, Command::NextPane),
    (NONE, Key::F8, Command::Pause),
    (NONE, Key::F8, Command::Timeline(Transport::PlayOrPause)),
    (NONE, Key::F9, Command::ToggleBreakpoint),
    (NONE, Key::F9, Command::Timeline(Transport::Back)),
    (NONE, Key::F10, Command::Step(Step::Over)),
    (NONE, Key::F10, Command::Timeline(Transport::Forward)),
    (NONE, Key::F11, Command::Step(Step::Into)),
    (NONE, Key::F11, Command::FullScreen),
];

/// Keys that the editor reads for itself, and that menus show all the same.
const EDITOR_KEYS: &[(Modifiers, Key, Command)] = &[
    (CTRL, Key::X, Command::Edit(EditorAction::Cut)),
    (CTRL, Key::C, Command::Edit(EditorAction::Copy)),
    (CTRL, Key::V, Command::Edit(EditorAction::Paste)),
    (NONE, Key::Tab, Command::Edit(EditorAction::Indent)),
    (SHIFT, Key::Tab, Command::Edit(EditorAction::Unindent)),
    (Modifiers::CTRL.plus(SHIFT), Key::ArrowUp, Command::Edit(EditorAction::MoveUp)),
    (Modifiers::CTRL.plus(SHIFT), Key::ArrowDown, Command::Edit(EditorAction::MoveDown)),
    (CTRL, Key::D, Command::Edit(EditorAction::Duplicate)),
    (CTRL, Key::Period, Command::Edit(EditorAction::Fix)),
];

impl Command {
    /// Whether it goes to the tab whose run is shown, when the tab in front is one of its imports.
    pub fn is_for_the_run(self) -> bool {
        let is_for_the_picture = matches!(
            self,
            Self::Export | Self::CopyPicture | Self::Fit | Self::HomeView | Self::NewSeed | Self::Timeline(_)
        );
        is_for_the_picture
            || matches!(
                self,
                Self::Run | Self::Stop | Self::Pause | Self::Continue | Self::Step(_) | Self::ClearConsole
            )
    }

    pub fn is_for_the_debugger(self) -> bool {
        matches!(self, Self::Pause | Self::Continue | Self::Step(_) | Self::ToggleBreakpoint)
    }

    /// The commands that have the keys shown for this one, itself included, in the order that they are offered them.
    pub fn sharing_keys(self) -> impl Iterator<Item = Self> {
        let shown =
            SHORTCUTS.iter().find(|(.., command)| *command == self).map(|&(modifiers, key, _)| (modifiers, key));
        SHORTCUTS
            .iter()
            .filter(move |&&(modifiers, key, _)| Some((modifiers, key)) == shown)
            .map(|&(.., command)| command)
    }

    /// Takes this frame's shortcuts out of the input. One that is not available is left to the focused widget.
    pub fn take_pressed(ui: &Ui, is_available: impl Fn(Self) -> bool) -> Vec<Self> {
        let command_of = |event: &Event| {
            let &Event::Key { key, pressed: true, modifiers, .. } = event else { return None };
            // Digits and signs need Shift on some keyboards, so there it does not count.
            let is_sign = matches!(key, Key::Slash | Key::Colon | Key::Plus | Key::Equals | Key::Minus | Key::Num0);
            let modifiers = Modifiers { shift: modifiers.shift && !is_sign, ..modifiers };
            let bound = SHORTCUTS.iter().filter(|(wanted, own, _)| *own == key && modifiers.matches_exact(*wanted));
            bound.map(|&(.., command)| command).find(|&command| is_available(command))
        };
        let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
        let mut commands = Vec::new();
        events.retain(|event| command_of(event).map(|command| commands.push(command)).is_none());
        ui.input_mut(|input| input.events = events);
        commands
    }

    pub fn shortcut(self, ui: &Ui) -> Option<String> {
        let &(modifiers, key, _) = SHORTCUTS.iter().chain(EDITOR_KEYS).find(|(.., command)| *command == self)?;
        let key_name = match key {
            Key::Space => tr!("Space"),
            Key::ArrowUp => tr!("Up"),
            Key::ArrowDown => tr!("Down"),
            Key::PageUp => tr!("Page Up"),
            Key::PageDown => tr!("Page Down"),
            _ => key.symbol_or_name().to_owned(),
        };
        let shift = tr!("Shift");
        let names = egui::ModifierNames { shift: &shift, ..egui::ModifierNames::NAMES };
        let held = names.format(&modifiers, ui.os().is_mac());
        Some(if held.is_empty() { key_name } else { format!("{held}+{key_name}") })
    }

    /// For a tooltip.
    pub fn hint(self, ui: &Ui) -> String {
        let label = self.label();
        self.shortcut(ui).map_or(label.clone(), |keys| format!("{}  ({keys})", label.trim_end_matches('…')))
    }

    /// True if it was clicked.
    pub fn icon_button(self, ui: &mut Ui, icon: &str) -> bool {
        widgets::icon_toggle(ui, icon, &self.label(), false).on_hover_text(self.hint(ui)).clicked()
    }

    pub fn label(self) -> String {
        match self {
            Self::New(language) => tr!("New {language} program", language = language.syntax().name),
            Self::Open => tr!("Open…"),
            Self::OpenByPath => tr!("Open by typing a path…"),
            Self::OpenModel => tr!("Open a model…"),
            Self::CloseModel => tr!("Put the model away"),
            Self::OpenFolder => tr!("Open a folder…"),
            Self::BackToFolder => tr!("Back to the folder's gallery"),
            Self::Samples => tr!("Samples…"),
            Self::Save => tr!("Save"),
            Self::SaveAs => tr!("Save as…"),
            Self::SaveByPath => tr!("Save by typing a path…"),
            Self::Export => tr!("Export the picture…"),
            Self::Print => tr!("Print the picture"),
            Self::CopyPicture => tr!("Copy the picture"),
            Self::CloseTab => tr!("Close the tab"),
            Self::CloseOtherTabs => tr!("Close the other tabs"),
            Self::CloseAllTabs => tr!("Close all the tabs"),
            Self::SaveAll => tr!("Save all"),
            Self::CopyPath => tr!("Copy the file's path"),
            Self::Quit => tr!("Quit"),
            Self::Edit(action) => action.label(),
            Self::LargerText => tr!("Larger text"),
            Self::SmallerText => tr!("Smaller text"),
            Self::NormalText => tr!("Normal text size"),
            Self::ZoomIn => tr!("Larger interface"),
            Self::ZoomOut => tr!("Smaller interface"),
            Self::NormalZoom => tr!("Normal interface size"),
            Self::CanvasAlone => tr!("The canvas alone"),
            Self::TypeSeed => tr!("Type the seed…"),
            Self::FullScreen => tr!("Full screen"),
            Self::ListTabs => tr!("List of the tabs…"),
            Self::MoveTabLeft => tr!("Move the tab to the left"),
            Self::MoveTabRight => tr!("Move the tab to the right"),
            Self::HomeView => tr!("Home view"),
            Self::Fit => tr!("Fit the drawing"),
            Self::NextTab => tr!("Next tab"),
            Self::PreviousTab => tr!("Previous tab"),
            Self::NextPane => tr!("Next part of the window"),
            Self::Run => tr!("Run"),
            Self::Stop => tr!("Stop"),
            Self::NewSeed => tr!("New random seed"),
            Self::Timeline(Transport::ToStart) => tr!("Go to the start"),
            Self::Timeline(Transport::Back) => tr!("Step back"),
            Self::Timeline(Transport::PlayOrPause) => tr!("Play or pause"),
            Self::Timeline(Transport::Forward) => tr!("Step forward"),
            Self::Timeline(Transport::ToEnd) => tr!("Go to the end"),
            Self::Pause => tr!("Pause"),
            Self::Continue => tr!("Continue"),
            Self::Step(Step::Over) => tr!("Step over"),
            Self::Step(Step::Into) => tr!("Step into"),
            Self::Step(Step::Out) => tr!("Step out"),
            Self::ToggleBreakpoint => tr!("Add or remove a breakpoint"),
            Self::ClearConsole => tr!("Clear the console"),
            Self::Manual => tr!("Manual of this language"),
            Self::Help(page) => page.title(),
            Self::About => tr!("About Plastron"),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_shortcut_takes_altgr() {
        assert_eq!(super::SHORTCUTS.iter().find(|(modifiers, ..)| modifiers.alt), None);
    }
}
