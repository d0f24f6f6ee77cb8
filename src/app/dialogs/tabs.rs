//! The list of the open tabs, which narrows as a name is typed.

use egui::{Button, Frame, Id, Key, Layout, Modifiers, RichText, ScrollArea, Sense, Ui};

use super::DialogOutcome;
use crate::app::theme::Palette;
use crate::app::widgets;

pub struct TabList {
    filter: String,
    /// The row that Enter would choose, among those that are shown.
    marked: usize,
    is_marked_in_view: bool,
}

pub struct TabRow {
    pub label: String,
    pub is_unsaved: bool,
}

impl TabList {
    pub fn new(front: usize) -> Self {
        Self { filter: String::new(), marked: front, is_marked_in_view: false }
    }

    /// Answers with an index of `rows`.
    pub fn show(&mut self, ui: &Ui, rows: &[TabRow]) -> DialogOutcome<usize> {
        let (outcome, is_dismissed) = widgets::dialog(ui, &tr!("Go to a tab"), 440.0, |ui| {
            let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
            let (down, up) = (presses(Key::ArrowDown), presses(Key::ArrowUp));
            let field = widgets::text_field(ui, &mut self.filter).hint_text(tr!("Type part of a name"));
            let field = ui.add(field.id(Id::unique("tab filter")).desired_width(f32::INFINITY));
            let field = field.accessible_name(tr!("Type part of a name"));
            let is_submitted = widgets::is_submitted(&field);
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            let filter = self.filter.to_lowercase();
            let mut shown: Vec<_> =
                rows.iter().enumerate().filter(|(_, it)| it.label.to_lowercase().contains(&filter)).collect();
            shown.sort_by_cached_key(|(_, row)| !row.label.to_lowercase().starts_with(&filter));
            let count = shown.len().max(1);
            self.marked = if field.changed() { 0 } else { (self.marked + down + up * (count - 1)) % count };
            self.is_marked_in_view &= down + up == 0 && !field.changed();
            let clicked = self.show_rows(ui, &shown, rows.len());
            ui.add_space(6.0);
            if widgets::from_the_right(ui, |ui| widgets::plain_button(ui, &tr!("Cancel")).clicked()) {
                return DialogOutcome::Cancelled;
            }
            let chosen = clicked.or(shown.get(self.marked).filter(|_| is_submitted).map(|(index, _)| *index));
            chosen.map_or(DialogOutcome::Open, DialogOutcome::Answered)
        });
        if is_dismissed { DialogOutcome::Cancelled } else { outcome }
    }

    /// The list keeps the height of all its rows, so that the dialog stays still as it narrows.
    fn show_rows(&mut self, ui: &mut Ui, shown: &[(usize, &TabRow)], all: usize) -> Option<usize> {
        let (palette, mut clicked) = (Palette::of(ui), None);
        Frame::new().fill(palette.page).stroke((1.0, palette.border)).corner_radius(5).inner_margin(4).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.set_height((all as f32 * 24.0).min(ui.content_rect().height() - 220.0).max(72.0));
            ScrollArea::vertical().auto_shrink(false).animated(false).show(ui, |ui| {
                ui.with_layout(Layout::top_down_justified(egui::Align::Min), |ui| {
                    for (place, (index, row)) in shown.iter().enumerate() {
                        let mark = RichText::new(if row.is_unsaved { tr!("not saved") } else { String::new() }).weak();
                        let button = Button::selectable(place == self.marked, &row.label).right_text(mark).truncate();
                        let button = ui.add(button.sense(Sense::CLICK)).accessible_name(&row.label);
                        if place == self.marked && !self.is_marked_in_view && !ui.is_sizing_pass() {
                            button.scroll_to_me(None);
                            self.is_marked_in_view = true;
                        }
                        clicked = button.clicked().then_some(*index).or(clicked);
                    }
                });
            });
        });
        clicked
    }
}
