//! A value that can be typed over, such as a slider's number or a colour's code.

use egui::{Align, Align2, Color32, FontId, Frame, Id, Key, Margin, TextEdit, Ui};

use super::{focus_field, select_on_tab};
use crate::app::theme::Palette;

pub struct EntryField<'a> {
    pub id: Id,
    /// Its accessible name.
    pub label: &'a str,
    /// The present value.
    pub text: &'a str,
    pub width: f32,
    pub align: Align,
}

impl EntryField<'_> {
    /// Gives what was typed once Enter is pressed or the focus leaves. Escape drops it, and so does `read` refusing it.
    pub fn show<Value>(self, ui: &mut Ui, read: impl Fn(&str) -> Option<Value>) -> Option<Value> {
        let palette = Palette::of(ui);
        self.show_in(ui, [palette.page, palette.border], read)
    }

    /// Like [`Self::show`], but it looks like plain text until the pointer or the focus comes to it.
    pub fn show_bare<Value>(self, ui: &mut Ui, read: impl Fn(&str) -> Option<Value>) -> Option<Value> {
        if ui.ctx().read_response(self.id).is_some_and(|field| field.hovered() || field.has_focus()) {
            self.show(ui, read)
        } else {
            self.show_in(ui, [Color32::TRANSPARENT; 2], read)
        }
    }

    fn show_in<Value>(
        self,
        ui: &mut Ui,
        [fill, border]: [Color32; 2],
        read: impl Fn(&str) -> Option<Value>,
    ) -> Option<Value> {
        let (palette, key) = (Palette::of(ui), self.id.with("typed"));
        let typed = ui.data_mut(|data| data.remove_temp::<String>(key));
        let mut text = typed.clone().unwrap_or_else(|| self.text.to_owned());
        let is_wrong = typed.as_ref().is_some_and(|typed| read(typed).is_none());
        let outline = match ui.memory(|memory| memory.has_focus(self.id)) {
            _ if is_wrong => palette.red,
            true => palette.accent,
            false => border,
        };
        let frame = Frame::new().fill(fill).stroke((1.0, outline)).corner_radius(4);
        let field = TextEdit::singleline(&mut text).id(self.id).font(FontId::monospace(12.0)).char_limit(40);
        let field = field.frame(frame.inner_margin(Margin::symmetric(4, 1))).align(Align2([self.align, Align::Center]));
        let field = ui.add(field.desired_width(self.width)).accessible_name(self.label);
        select_on_tab(ui, &field);
        let is_edited = typed.is_some() || field.changed();
        if field.clicked() && !is_edited {
            focus_field(ui, self.id, 0);
        }
        if !is_edited || ui.input(|input| input.key_pressed(Key::Escape)) {
            return None;
        }
        if is_wrong && ui.input(|input| input.key_pressed(Key::Enter)) {
            focus_field(ui, self.id, 0);
        }
        if ui.memory(|memory| memory.has_focus(self.id)) {
            ui.data_mut(|data| data.insert_temp(key, text));
            return None;
        }
        read(&text)
    }
}
