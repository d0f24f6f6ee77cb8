//! The code editor. It lays out only what is in view, so the size of the text does not matter.

mod action;
mod color;
mod completion;
mod faults;
mod geometry;
mod gutter;
mod hover;
mod keys;
mod paint;
mod playing;
mod pointer;
mod search;
mod text;

use std::ops::Range;

use egui::containers::scroll_area::ScrollSource;
use egui::{EventFilter, Id, Response, Role, ScrollArea, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2};

pub use self::action::EditorAction;
use self::color::ColorPicker;
use self::completion::Completion;
use self::geometry::{Geometry, Reveal};
use self::playing::Playing;
pub use self::playing::Repetition;
use self::pointer::Drag;
use self::search::SearchBar;
pub use self::search::SearchMode;
use self::text::buffer::Selection;
pub use self::text::buffer::{Revision, TextBuffer};
pub use self::text::history::UndoGrouping;
use self::text::tokens::Tokens;
use super::jobs::{Workers, request_one_frame};
use super::theme::Palette;
use super::widgets::cells::CellGrid;
use super::widgets::{self, speech};
use crate::runtime::Language;
use crate::runtime::outline::{Outline, Parameter};
use crate::source::{Diagnostic, Fix};

/// More sliders than this would be a list of data, not of settings.
const MAX_PARAMETERS: usize = 40;

pub struct Editor {
    pub id: Id,
    pub buffer: TextBuffer,
    language: &'static dyn Language,
    /// Whether a script runs at each edit. Only then is there a point in dragging its numbers.
    is_live: bool,
    tokens: Tokens,
    parameters: Vec<Parameter>,
    playing: Option<Playing>,
    repetition: Repetition,
    /// An offset in each line that has one.
    breakpoints: Vec<usize>,
    /// The longest line's length, in columns or near it.
    widest: usize,
    scroll: Vec2,
    reveal: Option<Reveal>,
    /// The column that Up and Down aim at.
    goal_column: Option<usize>,
    /// The text in which the user last moved the caret on purpose.
    pointed_in: Option<Revision>,
    /// The text and the caret as typing or deleting last left them.
    typed: Option<(Revision, Selection)>,
    /// What an input method is composing, and has not yet put in the text.
    composition: String,
    /// Whether a key was pressed since the pointer last moved. No tooltip then hides the text.
    is_typing: bool,
    /// The fixes of the faults last shown, and the revision of the text that they apply to.
    fixes: (Revision, Vec<Fix>),
    drag: Option<Drag>,
    completion: Option<Completion>,
    color_picker: Option<ColorPicker>,
    search: SearchBar,
}

/// What others have to point out in the text.
#[derive(Default)]
pub struct Marks<'a> {
    pub faults: Vec<&'a Diagnostic>,
    /// The command or statement that the run is at.
    pub running: Option<Range<usize>>,
    /// The command that drew the stroke under the pointer.
    pub hovered: Option<Range<usize>>,
    /// The variables' values at the moment shown.
    pub values: Vec<(&'a str, String)>,
}

impl Editor {
    pub fn new(id: Id, text: String, language: &'static dyn Language) -> Self {
        Self {
            id,
            buffer: TextBuffer::new(text),
            language,
            is_live: false,
            tokens: Tokens::default(),
            parameters: Vec::new(),
            playing: None,
            repetition: Repetition::default(),
            breakpoints: Vec::new(),
            widest: 0,
            scroll: Vec2::ZERO,
            reveal: None,
            goal_column: None,
            pointed_in: None,
            typed: None,
            composition: String::new(),
            is_typing: false,
            fixes: Default::default(),
            drag: None,
            completion: None,
            color_picker: None,
            search: SearchBar::default(),
        }
    }

    pub fn language(&self) -> &'static dyn Language {
        self.language
    }

    pub fn set_language(&mut self, language: &'static dyn Language) {
        (self.language, self.tokens) = (language, Tokens::default());
        self.breakpoints.clear();
    }

    /// Gives a script its sliders, swatches and draggable numbers, or takes them away.
    pub fn set_live(&mut self, is_live: bool) {
        if std::mem::replace(&mut self.is_live, is_live) != is_live {
            self.find_parameters();
        }
    }

    /// The caret, while the last thing that the user did was to type or delete there.
    pub fn typing_at(&self) -> Option<usize> {
        self.typed.filter(|&typed| typed == self.state()).map(|(_, selection)| selection.caret)
    }

    /// A value that changes at each edit and each move of the caret.
    fn state(&self) -> (Revision, Selection) {
        (self.buffer.revision(), self.buffer.selection())
    }

    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The caret, if the user has put it there since the last edit.
    pub fn pointed_at(&self) -> Option<usize> {
        let selection = self.buffer.selection();
        (self.pointed_in == Some(self.buffer.revision()) && selection.is_empty()).then_some(selection.caret)
    }

    pub fn stop_pointing(&mut self) {
        self.pointed_in = None;
    }

    /// Selects a part of the text and brings it into view.
    pub fn go_to(&mut self, range: Range<usize>) {
        self.buffer.select(range.end, range.start);
        (self.pointed_in, self.typed, self.goal_column) = (None, None, None);
        self.scroll_to(range.start);
    }

    pub fn scroll_to(&mut self, offset: usize) {
        self.reveal = Some(Reveal::Centered(offset));
    }

    pub fn focus(&self, context: &egui::Context) {
        // Asking again would give Tab and the arrows back to egui for a frame.
        if !context.memory(|memory| memory.has_focus(self.id)) {
            context.memory_mut(|memory| memory.request_focus(self.id));
        }
    }

    /// Brings all that is derived from the text up to date with it.
    pub fn catch_up(&mut self, workers: &Workers) {
        let changes = self.buffer.take_changes();
        for change in &changes {
            for offset in &mut self.breakpoints {
                *offset = change.map(*offset);
            }
        }
        if self.tokens.update(&self.buffer, &changes, self.language, workers) {
            self.widest = self.buffer.longest_line_bytes();
            self.find_parameters();
        }
    }

    fn find_parameters(&mut self) {
        self.parameters = self.outline().map(|outline| outline.parameters(MAX_PARAMETERS)).unwrap_or_default();
    }

    /// Of a program that runs at each edit.
    pub fn outline(&self) -> Option<Box<dyn Outline + '_>> {
        self.language
            .outline(self.buffer.text(), self.tokens.all())
            .filter(|_| self.is_live || self.language.only_draws())
    }

    pub fn tokens(&self) -> &[crate::runtime::Highlight] {
        self.tokens.all()
    }

    /// The name of a procedure or a function at `offset`.
    pub fn function_at(&self, offset: usize) -> Option<&str> {
        let tokens = self.tokens.all();
        let token = tokens[..tokens.partition_point(|token| token.range.start <= offset)].last();
        let name = token.filter(|token| token.role == crate::runtime::Role::Function && offset <= token.range.end)?;
        self.buffer.text().get(name.range.clone())
    }

    /// Fills `ui`.
    pub fn show(&mut self, ui: &mut Ui, marks: &Marks<'_>, text_size: f32, workers: &Workers) -> Response {
        let (revision, was_typing) = (self.buffer.revision(), self.typing_at().is_some());
        self.show_search(ui);
        let (grid, whole) = (CellGrid::new(ui, text_size), ui.available_rect_before_wrap());
        let (gutter, area) = whole.split_left_right_at_x(whole.left() + self.gutter_width(&grid));
        ui.painter().rect_filled(whole, 0.0, Palette::of(ui).page);
        if widgets::has_keyboard(ui, self.id) && !egui::Popup::is_any_open(ui) {
            self.read_keys(ui, (area.height() / grid.cell.y) as usize, workers);
        } else {
            self.composition.clear();
        }
        self.catch_up(workers);

        let mut scroll = ScrollArea::both().id_salt(self.id).auto_shrink(false).animated(false);
        if let Some(reveal) = self.reveal.take() {
            let geometry = Geometry { grid: &grid, area, scroll: self.scroll };
            scroll = scroll.scroll_offset(geometry.scroll_to_show(&self.buffer, reveal));
        }
        scroll = scroll.scroll_source(ScrollSource::SCROLL_BAR | ScrollSource::MOUSE_WHEEL);
        let mut inner = ui.new_child(UiBuilder::new().max_rect(area));
        let output = scroll.show_viewport(&mut inner, |ui, viewport| {
            let cells = vec2(self.widest as f32 + 4.0, self.buffer.line_count() as f32 + 4.0);
            ui.set_min_size(cells * grid.cell);
            self.scroll = viewport.min.to_vec2();
            let geometry = Geometry { grid: &grid, area, scroll: self.scroll };
            let response = ui.interact(area, self.id, Sense::click_and_drag());
            self.read_pointer(ui, &response, &geometry);
            self.catch_up(workers);
            // Marks are offsets in the text as it was before this frame's edits.
            let no_marks = Marks::default();
            let marks = if revision == self.buffer.revision() { marks } else { &no_marks };
            self.paint(ui, &response, &geometry, marks);
            self.explain(&response, &geometry, marks);
            self.show_faults(ui, &geometry, marks);
            response
        });
        let geometry = Geometry { grid: &grid, area, scroll: self.scroll };
        self.show_gutter(ui, gutter, &geometry, marks);
        self.show_completion(ui, &geometry);
        self.show_color_picker(ui);
        self.show_menu(&output.inner);
        self.catch_up(workers);
        // A click in the list of words takes the focus for a moment.
        let has_focus = ui.memory(|memory| memory.has_focus(self.id)) || self.completion.is_some();
        self.typed = self.typed.filter(|&typed| has_focus && typed == self.state());
        self.announce(ui, &output.inner, &geometry);
        if revision != self.buffer.revision() || self.reveal.is_some() || was_typing != self.typed.is_some() {
            request_one_frame(ui.ctx());
        }
        ui.advance_cursor_after_rect(whole);
        output.inner
    }

    /// Tells egui, the input method and screen readers that this is a text field.
    fn announce(&mut self, ui: &mut Ui, response: &Response, geometry: &Geometry<'_>) {
        response.widget_info(|| WidgetInfo::labeled(Role::MultilineTextInput, true, tr!("Program text")));
        let (buffer, selection) = (&self.buffer, self.buffer.selection());
        let caret = geometry.caret(buffer, selection.caret);
        let place =
            |offset| speech::SpokenPosition { line: buffer.line_of(offset), byte: buffer.line_before(offset).len() };
        let line = |number| speech::SpokenLine { number, text: buffer.line(number), origin: geometry.origin(number) };
        let lines = speech::lines_around(buffer.line_of(selection.caret), buffer.line_count()).map(line);
        let ends = [selection.anchor, selection.caret].map(place);
        if let Some(asked) = speech::speak(ui, self.id, geometry.grid, lines, Some(ends)) {
            let [anchor, caret] = asked.map(|place| buffer.line_range(place.line).start + place.byte);
            self.buffer.select(anchor, caret);
            self.reveal = Some(Reveal::Nearby(caret));
        }
        if ui.memory(|memory| memory.has_focus(self.id)) {
            let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, filter));
            let (purpose, should_interrupt_composition) = (egui::IMEPurpose::Normal, false);
            let ime =
                egui::output::IMEOutput { purpose, rect: caret, cursor_rect: caret, should_interrupt_composition };
            ui.output_mut(|output| output.ime = Some(ime));
        }
    }
}
