//! The bar that says when a tab's file has been changed or removed on the disk.

use egui::{Frame, Label, Margin, Rect, RichText, Ui};

use super::{ConflictSide, WindowRequest};
use crate::app::command::Command;
use crate::app::document::{Document, OnDisk};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::app::widgets::{icons, pane};

/// Takes its room from the top of `free`.
pub fn show(ui: &mut Ui, free: &mut Rect, document: &Document) -> Option<WindowRequest> {
    let name = &document.name;
    let (text, answers) = match document.on_disk {
        OnDisk::InStep => return None,
        OnDisk::Deleted => (
            tr!("{name} is no longer on the disk. Its text is still here.", name = name),
            vec![(tr!("Save it again"), WindowRequest::Command(Command::Save))],
        ),
        OnDisk::Changed(_) => (
            tr!(
                "{name} changed on the disk while you were editing it. The version you leave goes to a new tab.",
                name = name
            ),
            vec![
                (tr!("Keep my edits"), WindowRequest::Keep(ConflictSide::Mine)),
                (tr!("Load the file"), WindowRequest::Keep(ConflictSide::OnDisk)),
            ],
        ),
    };
    let (palette, mut ui) = (Palette::of(ui), pane::within(ui, "banner", *free));
    let bar = Frame::new().fill(palette.marker).inner_margin(Margin::symmetric(12, 6)).show(&mut ui, |ui| {
        widgets::from_the_right(ui, |ui| {
            let chosen = answers.into_iter().filter(|(label, _)| widgets::plain_button(ui, label).clicked()).last();
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.label(RichText::new(icons::WARNING).size(16.0));
                ui.add(Label::new(text).truncate());
            });
            chosen
        })
    });
    free.min.y = bar.response.rect.bottom().round();
    bar.inner.map(|(_, request)| request)
}
