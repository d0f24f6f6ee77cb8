//! The small controls of the export dialog.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{Button, DragValue, Response, Ui};

use crate::app::widgets;

pub fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(9.0);
    widgets::section(ui, title);
}

/// A row of buttons, of which one is pressed. True if another has just been.
pub fn choose<Value: PartialEq>(
    ui: &mut Ui,
    value: &mut Value,
    options: impl IntoIterator<Item = (String, Value)>,
) -> bool {
    let mut is_changed = false;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (label, option) in options {
            if ui.add(Button::new(label).selected(*value == option).wrap_mode(egui::TextWrapMode::Extend)).clicked() {
                is_changed = *value != option;
                *value = option;
            }
        }
    });
    is_changed
}

/// A number that is typed, with a decimal point or a comma, or dragged.
pub struct Field<'a, Number> {
    pub label: &'a str,
    pub unit: &'a str,
    pub range: RangeInclusive<Number>,
    /// For a point of dragging.
    pub step: f64,
}

impl<Number: Numeric> Field<'_, Number> {
    /// Its label is only a tip.
    pub fn show(self, ui: &mut Ui, value: &mut Number) -> Response {
        let read = |text: &str| {
            text.replace(',', ".").replace(char::is_whitespace, "").parse().ok().filter(|it: &f64| it.is_finite())
        };
        let field = DragValue::new(value).range(self.range).clamp_existing_to_range(false).speed(self.step);
        let field = field.custom_parser(read).custom_formatter(|number, _| format!("{}", (number * 1e6).round() / 1e6));
        let field = if self.unit.is_empty() { field } else { field.suffix(format!(" {}", self.unit)) };
        ui.add(field).accessible_name(self.label).on_hover_text(self.label)
    }

    /// After its label.
    pub fn show_labelled(self, ui: &mut Ui, value: &mut Number) {
        ui.label(self.label);
        self.show(ui, value);
    }

    /// A box called `title`, and the number while that is ticked. It starts as `first`.
    pub fn show_optional(self, ui: &mut Ui, title: String, value: &mut Option<Number>, first: Number) {
        ui.horizontal(|ui| {
            let mut is_on = value.is_some();
            widgets::checkbox(ui, &mut is_on, title);
            *value = is_on.then(|| value.unwrap_or(first));
            if let Some(value) = value {
                self.show(ui, value);
            }
        });
    }
}
