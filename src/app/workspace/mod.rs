//! The front tab's room: its editor, its canvas, its console and its side panel, and the ties between them.

mod banner;
mod console_pane;
mod drawing;
mod inspector;
mod script;
mod sliders;

use std::ops::Range;
use std::sync::Arc;

use egui::{Frame, Margin, Rect, ScrollArea, Ui};

use super::command::Command;
use super::console::Place;
use super::jobs::Workers;
use super::storage::settings::Settings;
use super::tab::{Engine, Tab};
use super::widgets::pane;

/// The least widths, in points: of the editor, of the canvas or the console beside it, and of the side panel.
const EDITOR_WIDTH: f32 = 200.0;
const STAGE_WIDTH: f32 = 290.0;
const SIDE_WIDTH: f32 = 180.0;

pub struct Workspace<'a> {
    pub tab: &'a mut Tab,
    pub settings: &'a mut Settings,
    pub workers: &'a Workers,
    /// False while the manual takes the side panel's place.
    pub has_room: bool,
    pub wishes: Vec<Wish>,
}

/// What the user asks for here, and only the window can do.
pub enum Wish {
    Command(Command),
    Visit(Arc<Place>),
    Keep(Version),
}

/// One side of a conflict between a tab and its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Mine,
    OnDisk,
}

impl Workspace<'_> {
    pub fn show(mut self, ui: &mut Ui, mut free: Rect) -> Vec<Wish> {
        self.wishes.extend(banner::show(ui, &mut free, &self.tab.document));
        match self.tab.engine {
            Engine::Drawing(..) => self.show_drawing(ui, free),
            Engine::Console(_) => self.show_script(ui, free),
        }
        self.wishes
    }

    /// Scrolls the editor to where the run is, once for each place.
    fn follow(&mut self, place: Option<Range<usize>>) {
        if place != self.tab.followed {
            place.iter().for_each(|place| self.tab.editor.scroll_to(place.start));
            self.tab.followed = place;
        }
    }

    /// Ctrl and the wheel, over a text.
    fn zoom_text(&mut self, ui: &Ui, rect: Rect) {
        let factor = ui.input(|input| input.zoom_delta());
        if factor != 1.0 && ui.rect_contains_pointer(rect) {
            self.settings.resize_text(self.settings.text_size * factor.sqrt());
            ui.request_repaint();
        }
    }
}

fn side_panel(ui: &mut Ui, rect: Rect, add: impl FnOnce(&mut Ui)) {
    let mut ui = pane::within(ui, "side panel", rect);
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        Frame::new().inner_margin(Margin { left: 13, right: 13, top: 10, bottom: 10 }).show(ui, |ui| {
            ui.set_width(rect.width() - 26.0);
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 18.0);
            add(ui);
        });
    });
}
