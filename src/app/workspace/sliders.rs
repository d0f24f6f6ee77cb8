//! A slider for each number that a program sets at its top level. Moving one edits the text.

use std::ops::RangeInclusive;

use egui::{Align, Label, RichText, Ui};

use super::inspector::heading;
use crate::app::editor::{Editor, Grouping};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::entry::Entry;
use crate::runtime::outline::{Parameter, read_number, write_number};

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
            let (id, label) = (editor.id.with(("value", index)), &tr!("Value of {name}", name = parameter.name));
            let entry = Entry { id, label, text: written, width: 52.0, align: Align::Max };
            if let Some(text) = entry.show_bare(ui, |typed| rewrite(typed, parameter.literal.precision)) {
                change = Some((parameter.literal.range.clone(), text, Grouping::Alone));
            }
            let layout = egui::Layout::left_to_right(Align::Center);
            ui.with_layout(layout, |ui| ui.add(Label::new(&parameter.name).truncate()));
        });
        let range = range_of(ui, editor.id.with(("range", index, &parameter.name)), &parameter);
        let (mut value, step) = (parameter.literal.value, 10f64.powi(parameter.precision));
        let slider = widgets::slider(ui, &parameter.name, ui.available_width(), &mut value, range, step);
        if slider.changed() {
            change = Some((parameter.literal.range, write_number(value, parameter.precision), Grouping::Gesture));
        }
        let is_new_gesture = slider.is_pointer_button_down_on() && ui.input(|input| input.pointer.any_pressed());
        if is_new_gesture || slider.drag_stopped() || slider.clicked() || slider.lost_focus() {
            editor.buffer.end_gesture();
        }
        ui.add_space(3.0);
    }
    if let Some((range, text, grouping)) = change {
        editor.buffer.replace(range, &text, grouping);
        ui.request_repaint();
    }
}

/// A typed number as a program writes it, with no fewer decimals than `precision` so that the step stays.
fn rewrite(typed: &str, precision: i32) -> Option<String> {
    let (value, own) = read_number(&typed.trim().replace(',', ".").replace('−', "-"))?;
    let text = write_number(value, own.min(precision).max(if own > 15 { own } else { i32::MIN }));
    read_number(&text).map(|_| text)
}

/// A guessed range is kept while the value stays inside it, or it would run away from the knob.
fn range_of(ui: &Ui, id: egui::Id, parameter: &Parameter) -> RangeInclusive<f64> {
    let value = parameter.literal.value;
    parameter.bounds.clone().unwrap_or_else(|| {
        let kept = ui.data(|data| data.get_temp::<RangeInclusive<f64>>(id)).filter(|range| range.contains(&value));
        let range = kept.unwrap_or_else(|| parameter.range());
        ui.data_mut(|data| data.insert_temp(id, range.clone()));
        range
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_typed_value_keeps_the_step_and_may_have_a_french_comma() {
        let written = [("89", 0), (" 2,5 ", 0), ("3", -2), ("-.5", -1), ("1e300", -1)]
            .map(|(typed, step)| super::rewrite(typed, step).unwrap());
        assert_eq!(written[..4], ["89", "2.5", "3.00", "-0.5"]);
        assert_eq!(written[4].parse(), Ok(1e300));
        assert_eq!(
            ["", "abc", "inf", "NaN", "1e999", "1 + 1"].map(|typed| super::rewrite(typed, 0)),
            [const { None }; 6]
        );
    }
}
