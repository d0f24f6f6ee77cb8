//! A slider for each number that a Turtle program sets at its top level. Moving one edits the text.

use std::ops::RangeInclusive;

use egui::{Label, RichText, Ui};

use super::inspector::heading;
use crate::app::editor::{Editor, Grouping};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::runtime::outline::{Parameter, write_number};

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    heading(ui, &tr!("Sliders"));
    if editor.parameters().is_empty() {
        ui.weak(tr!("To get one, write a line such as"));
        ui.label(RichText::new("set SIZE 50 # 0..100").monospace().size(12.0).color(Palette::of(ui).accent));
    }
    let mut change = None;
    for (index, parameter) in editor.parameters().to_vec().into_iter().enumerate() {
        let Some(written) = editor.buffer.text().get(parameter.literal.range.clone()) else { continue };
        widgets::from_the_right(ui, |ui| {
            ui.label(RichText::new(written.chars().take(12).collect::<String>()).monospace().size(12.0));
            let layout = egui::Layout::left_to_right(egui::Align::Center);
            ui.with_layout(layout, |ui| ui.add(Label::new(&parameter.name).truncate()));
        });
        let range = range_of(ui, editor.id.with(("range", index, &parameter.name)), &parameter);
        let (mut value, step) = (parameter.literal.value, 10f64.powi(parameter.precision));
        let slider = widgets::slider(ui, &parameter.name, ui.available_width(), &mut value, range, step);
        if slider.changed() {
            change = Some((parameter.literal.range, write_number(value, parameter.precision)));
        }
        let is_new_gesture = slider.is_pointer_button_down_on() && ui.input(|input| input.pointer.any_pressed());
        if is_new_gesture || slider.drag_stopped() || slider.clicked() || slider.lost_focus() {
            editor.buffer.end_gesture();
        }
        ui.add_space(3.0);
    }
    if let Some((range, text)) = change {
        editor.buffer.replace(range, &text, Grouping::Gesture);
        ui.request_repaint();
    }
}

/// A guessed range is kept while the value stays inside it, or it would run away from the knob.
fn range_of(ui: &Ui, id: egui::Id, parameter: &Parameter) -> RangeInclusive<f64> {
    let value = parameter.literal.value;
    parameter.bounds.clone().unwrap_or_else(|| {
        let kept = ui.data(|data| data.get_temp::<RangeInclusive<f64>>(id)).filter(|range| range.contains(&value));
        let range = kept.unwrap_or_else(|| guess_range(value, parameter.precision));
        ui.data_mut(|data| data.insert_temp(id, range.clone()));
        range
    })
}

/// From zero to a round number about twice the value.
fn guess_range(value: f64, precision: i32) -> RangeInclusive<f64> {
    let wanted = (value.abs() * 2.0).clamp(10f64.powi(precision + 1), 1e307);
    let power = 10f64.powf(wanted.log10().floor());
    let end =
        [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&end| end >= wanted).unwrap_or(10.0 * power);
    if value < 0.0 { -end..=end } else { 0.0..=end }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_guessed_range_is_round_and_leaves_room() {
        let ranges =
            [(25.0, 0), (0.0, 0), (0.7, -1), (-60.0, 0)].map(|(value, digit)| super::guess_range(value, digit));
        assert_eq!(ranges, [0.0..=50.0, 0.0..=10.0, 0.0..=2.0, -200.0..=200.0]);
    }
}
