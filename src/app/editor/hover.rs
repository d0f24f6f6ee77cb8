//! What the editor says about the text under a resting pointer.

use egui::{Response, RichText, Tooltip, Ui};

use super::geometry::Geometry;
use super::{Editor, Marks};
use crate::app::theme::Palette;
use crate::app::widgets;
use crate::runtime::{Role, Word};
use crate::source::Diagnostic;

enum Topic<'a> {
    Fault(&'a Diagnostic),
    Word(Word),
    Variable(&'a str, &'a str),
    Number,
}

impl Editor {
    pub(super) fn explain(&self, response: &Response, geometry: &Geometry<'_>, marks: &Marks<'_>) {
        let pointer =
            response.hover_pos().filter(|_| self.completion.is_none() && self.drag.is_none() && !self.is_typing);
        if let Some(topic) = pointer.and_then(|pointer| self.topic_at(pointer, geometry, marks)) {
            Tooltip::for_enabled(response).at_pointer().gap(14.0).show(|ui| topic.show(ui));
        }
    }

    fn topic_at<'a>(&'a self, pointer: egui::Pos2, geometry: &Geometry<'_>, marks: &'a Marks<'_>) -> Option<Topic<'a>> {
        let offset = geometry.character_at(&self.buffer, pointer);
        // Past the end of a line is where its fault's message stands.
        let is_there = |fault: &&&Diagnostic| match offset {
            Some(offset) => fault.span.range().contains(&offset),
            None => self.buffer.line_of(fault.span.start as usize) == geometry.line_at(pointer.y),
        };
        if let Some(fault) = marks.faults.iter().find(is_there) {
            return Some(Topic::Fault(fault));
        }
        let token = &self.tokens.all()[self.tokens.at(offset?)?];
        let text = self.buffer.text().get(token.range.clone())?;
        let variable =
            || marks.values.iter().find(|(name, _)| *name == text).map(|(name, value)| Topic::Variable(name, value));
        let word = || self.words_at(token.range.start).into_iter().find(|word| word.name == text).map(Topic::Word);
        match token.role {
            Role::Number => self.number_at(pointer, geometry).map(|_| Topic::Number),
            Role::Name => variable().or_else(word),
            _ => word(),
        }
    }
}

impl Topic<'_> {
    fn show(&self, ui: &mut Ui) {
        let palette = Palette::of(ui);
        ui.set_max_width(ui.spacing().tooltip_width);
        match self {
            Self::Fault(fault) => {
                ui.colored_label(palette.severity(fault.severity), &*fault.kind);
                ui.label(widgets::message(ui, &widgets::sentence(&fault.message), palette.text));
                for hint in &fault.hints {
                    ui.label(widgets::message(ui, &widgets::sentence(hint), palette.accent));
                }
            }
            Self::Word(word) => {
                ui.label(RichText::new(word.usage).monospace().color(palette.accent));
                ui.label(widgets::message(ui, word.summary.text(), palette.text));
            }
            Self::Variable(name, value) => drop(ui.monospace(format!("{name} = {value}"))),
            Self::Number => {
                let key = if ui.os().is_mac() { "Cmd" } else { "Ctrl" };
                ui.label(tr!("Hold {key} and drag sideways to change this number", key = key));
            }
        }
    }
}
