//! The bar above the text: find, replace, and go to line.

use egui::{Id, Key, Panel, RichText, Ui};

use super::SearchMode;
use crate::app::editor::Editor;
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::limits::MAX_SOURCE_BYTES;

impl Editor {
    pub(in crate::app::editor) fn show_search(&mut self, ui: &mut Ui) {
        let Some(search) = self.search.search else { return };
        let (field, controls) = (self.id.with("search"), std::mem::take(&mut self.search.controls));
        let had_focus = ui.memory(|memory| controls.iter().any(|&id| memory.had_focus_last_frame(id)));
        if std::mem::take(&mut self.search.wants_focus) {
            widgets::focus_field(ui, field, 0);
        }
        // From the last button, Tab must not fall into the text, where the next would indent it.
        widgets::cycle_focus(ui, field, controls.last().copied().unwrap_or(field));
        Panel::top(field.with("bar")).frame(widgets::bar_frame(ui)).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(3.0, 4.0);
            ui.horizontal_top(|ui| {
                let width = (ui.available_width() - self.search.buttons_width - 3.0).max(50.0);
                // Both fields come before any button, so that Tab goes from one to the other.
                ui.vertical(|ui| {
                    ui.set_width(width);
                    if search == SearchMode::Line {
                        self.show_line_field(ui, field);
                    } else {
                        self.show_find_field(ui, field);
                    }
                    if search == SearchMode::Replace {
                        self.show_replace_field(ui, field.with("replacement"));
                    }
                });
                let width = ui.vertical(|ui| self.show_buttons(ui, search)).response.rect.width();
                if std::mem::replace(&mut self.search.buttons_width, width) != width {
                    ui.request_discard("the search bar is measured");
                    ui.request_repaint();
                }
            });
        });
        if had_focus && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape)) {
            self.search.close();
        }
        if self.search.search.is_none() {
            self.focus(ui);
        }
        self.matches();
    }

    fn show_buttons(&mut self, ui: &mut Ui, search: SearchMode) {
        ui.horizontal(|ui| {
            if search != SearchMode::Line {
                let label = tr!("Match case");
                let toggle = widgets::icon_toggle(ui, "Aa", &label, self.search.matches_case).on_hover_text(label);
                self.search.matches_case ^= self.search.note(toggle).clicked();
                if self.search.note(widgets::icon_button(ui, icons::UP, &tr!("Previous match"))).clicked() {
                    self.find_previous();
                }
                if self.search.note(widgets::icon_button(ui, icons::DOWN, &tr!("Next match"))).clicked() {
                    self.find_next();
                }
            }
            if self.search.note(widgets::icon_button(ui, icons::CLOSE, &tr!("Close the search bar"))).clicked() {
                self.search.close();
            }
        });
        if search == SearchMode::Replace {
            ui.horizontal(|ui| {
                let count = self.matches().len();
                let fits = count.saturating_mul(self.search.replacement.len()) <= MAX_SOURCE_BYTES;
                let mut button = |is_enabled, label| {
                    let button = ui.add_enabled_ui(is_enabled, |ui| widgets::plain_button(ui, label)).inner;
                    self.search.note(button).clicked()
                };
                let labels = [tr!("Replace"), tr!("Replace all")];
                let (one, all) = (button(count > 0, &labels[0]), button(count > 0 && fits, &labels[1]));
                if one {
                    self.replace_one();
                } else if all {
                    self.replace_all();
                }
                // A button with nothing left to do drops the focus, and the next key would land in the text.
                self.search.wants_focus |= (one || all) && self.matches().is_empty();
            });
        }
    }

    fn show_line_field(&mut self, ui: &mut Ui, id: Id) {
        let hint = tr!("Line number, from 1 to {last}", last = self.buffer.line_count());
        let field = widgets::text_field(ui, &mut self.search.line).id(id).hint_text(hint).desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name(tr!("Line number"));
        if widgets::is_submitted(&self.search.note(field)) {
            match self.search.line.trim().parse::<usize>() {
                Ok(line) => {
                    let start = self.buffer.line_range(line.saturating_sub(1)).start;
                    self.go_to(start..start);
                    self.search.close();
                }
                Err(_) => self.search.wants_focus = true,
            }
        }
    }

    fn show_find_field(&mut self, ui: &mut Ui, id: Id) {
        let tally = match (self.current_match(), self.matches().len()) {
            _ if self.search.pattern.is_empty() => String::new(),
            (Some(index), count) => format!("{}/{count}", index + 1),
            (None, count) => count.to_string(),
        };
        let field = widgets::text_field(ui, &mut self.search.pattern).id(id).hint_text(tr!("Find"));
        let field = ui.add(field.suffix(RichText::new(tally).weak()).desired_width(f32::INFINITY));
        let field = self.search.note(field.accessible_name(tr!("Text to find")));
        widgets::select_on_tab(ui, &field);
        if field.changed() {
            self.find_from(self.buffer.selection().range().start);
        } else if widgets::is_submitted(&field) {
            if ui.input(|input| input.modifiers.shift) {
                self.find_previous();
            } else {
                self.find_next();
            }
            field.request_focus();
        }
    }

    fn show_replace_field(&mut self, ui: &mut Ui, id: Id) {
        let field = widgets::text_field(ui, &mut self.search.replacement).id(id).hint_text(tr!("Replace with"));
        let field = ui.add(field.desired_width(f32::INFINITY)).accessible_name(tr!("Replacement"));
        let field = self.search.note(field);
        widgets::select_on_tab(ui, &field);
        if widgets::is_submitted(&field) {
            self.replace_one();
            field.request_focus();
        }
    }
}
