//! A slider for each number that a program sets at its top level. Moving one edits the text, and playing one does not.

use std::ops::RangeInclusive;

use egui::{Align, Align2, FontId, Label, Layout, Rect, RichText, Role, Sense, Ui, WidgetInfo, vec2};

use super::inspector::heading;
use crate::app::editor::{Editor, Repetition, UndoGrouping};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::entry::EntryField;
use crate::app::widgets::icons;
use crate::runtime::Language;
use crate::runtime::outline::{Parameter, read_number, write_number};

/// In points.
const VALUE_WIDTH: f32 = 54.0;
const BUTTON_WIDTH: f32 = 21.0;

pub fn show(ui: &mut Ui, editor: &mut Editor) {
    heading(ui, &tr!("Sliders"));
    if editor.parameters().is_empty() {
        ui.weak(tr!("To get one, write a line such as"));
        ui.label(
            RichText::new(example(editor.language(), &tr!("size")))
                .monospace()
                .size(12.0)
                .color(Palette::of(ui).accent),
        );
    }
    let mut change = None;
    for (index, parameter) in editor.parameters().to_vec().into_iter().enumerate() {
        let edit = ui.push_id(index, |ui| show_slider(ui, editor, index, &parameter)).inner;
        change = edit.map(|edit| (parameter.literal.range, edit)).or(change);
        ui.add_space(3.0);
    }
    if let Some((range, (text, grouping))) = change {
        editor.buffer.replace(range, &text, grouping);
        ui.request_repaint();
    }
}

/// Gives what should replace its number in the text.
fn show_slider(
    ui: &mut Ui,
    editor: &mut Editor,
    index: usize,
    parameter: &Parameter,
) -> Option<(String, UndoGrouping)> {
    let swept = editor.swept().filter(|(playing, _)| *playing == parameter).map(|(_, value)| value.to_owned());
    let written = editor.buffer.text().get(parameter.literal.range.clone())?.to_owned();
    let range = range_of(ui, editor.id.with(("range", index, &parameter.name)), parameter);
    let is_pointed_at =
        ui.rect_contains_pointer(Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), 42.0)));

    let mut edit = None;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let buttons = if swept.is_some() { 2.0 } else { 1.0 };
        let size = vec2((ui.available_width() - VALUE_WIDTH - buttons * BUTTON_WIDTH).max(0.0), 18.0);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(size.x);
            ui.add(Label::new(&parameter.name).truncate());
        });
        let id = editor.id.with(("play", index));
        if swept.is_some() {
            show_repetition(ui, editor, id.with("repetition"));
            if small_button(ui, id, icons::STOP, tr!("Stop {name}", name = parameter.name), true) {
                editor.stop_playing();
            }
        } else if small_button(ui, id, icons::PLAY, tr!("Play {name}", name = parameter.name), is_pointed_at) {
            editor.play(index, range.clone());
        }
        let (id, label) = (editor.id.with(("value", index)), &tr!("Value of {name}", name = parameter.name));
        if ui.memory(|memory| memory.has_focus(id)) && swept.is_some() {
            editor.stop_playing();
        }
        let entry =
            EntryField { id, label, text: swept.as_ref().unwrap_or(&written), width: VALUE_WIDTH, align: Align::Max };
        edit = entry
            .show_bare(ui, |typed| rewrite(typed, parameter.literal.precision))
            .map(|text| (text, UndoGrouping::Alone));
    });

    let mut value = swept.as_deref().and_then(read_number).map_or(parameter.literal.value, |(value, _)| value);
    let step = 10f64.powi(parameter.precision);
    let slider = widgets::slider(ui, &parameter.name, ui.available_width(), &mut value, range, step);
    let is_new_gesture = slider.interact_pointer_pos().is_some() && ui.input(|input| input.pointer.any_pressed());
    let is_released = slider.drag_stopped() || slider.clicked();
    if is_new_gesture || is_released && !slider.changed() || slider.lost_focus() {
        editor.buffer.end_gesture();
    }
    if slider.changed() && swept.is_some() {
        editor.stop_playing();
    }
    slider.changed().then(|| (write_number(value, parameter.precision), UndoGrouping::Gesture)).or(edit)
}

fn show_repetition(ui: &mut Ui, editor: &mut Editor, id: egui::Id) {
    let (icon, label, other) = match editor.repetition() {
        Repetition::Loop => (icons::LOOP, tr!("In a loop: change to back and forth"), Repetition::BackAndForth),
        Repetition::BackAndForth => ("↔", tr!("Back and forth: change to a loop"), Repetition::Loop),
    };
    if small_button(ui, id, icon, label, true) {
        editor.set_repetition(other);
    }
}

/// One that is not `is_shown` appears when Tab reaches it. True if it was clicked.
fn small_button(ui: &mut Ui, id: egui::Id, icon: &str, label: String, is_shown: bool) -> bool {
    let (palette, (_, rect)) = (Palette::of(ui), ui.allocate_space(vec2(BUTTON_WIDTH, 18.0)));
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 4.0, palette.control_hovered);
    }
    if is_shown || response.has_focus() {
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon, FontId::proportional(13.0), palette.accent);
    }
    if response.clicked() {
        ui.request_repaint();
    }
    response.on_hover_text(label).clicked()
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

/// The language's example of a slider, with `name` for its variable.
fn example(language: &dyn Language, name: &str) -> String {
    language.syntax().slider_example.replace("size", name).replace("SIZE", &name.to_uppercase())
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

    #[test]
    fn each_example_takes_a_translated_name_and_still_makes_a_slider() {
        for &language in crate::lang::LANGUAGES {
            let example = super::example(language, "taille");
            assert!(example.to_lowercase().contains("taille"), "{example}");
            assert_eq!(crate::export::sliders(language, &example).len(), 1, "{example}");
        }
    }
}
