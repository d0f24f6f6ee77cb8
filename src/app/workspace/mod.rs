//! The front tab's room: its editor, its canvas, its console and its side panel, and the ties between them.

mod banner;
mod canvas_pane;
mod console_pane;
mod editor_pane;
mod inspector;
mod sliders;
mod verdict_bar;

use std::sync::Arc;

use egui::{Frame, Margin, Rect, ScrollArea, Ui};

use super::command::Command;
use super::console::ReportedPlace;
use super::jobs::Workers;
use super::runs::State;
use super::storage::settings::{AppSettings, Looks};
use super::tab::{Tab, TabContent};
use super::widgets::pane::{self, Pane, Side};

/// The least widths, in points: of the editor, of the canvas or the console beside it, and of the side panel.
const EDITOR_WIDTH: f32 = 200.0;
const STAGE_WIDTH: f32 = 290.0;
const SIDE_WIDTH: f32 = 180.0;

/// Of sliders under the editor, in points: each one, and their heading with the space around.
const SLIDER_HEIGHT: f32 = 45.0;
const SLIDERS_MARGIN: f32 = 40.0;

pub struct Workspace<'a> {
    /// The tab whose run is shown.
    pub tab: &'a mut Tab,
    /// A file that its program imports, when that is the text in front.
    pub import: Option<&'a mut Tab>,
    pub settings: &'a mut AppSettings,
    pub workers: &'a Workers,
    pub area: WorkspaceArea,
    pub requests: Vec<WindowRequest>,
}

/// How much of the window the workspace has, and for what.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WorkspaceArea {
    Whole,
    /// The manual takes the side panel's place.
    BesideManual,
    /// A tab that has no canvas is shown whole.
    CanvasAlone,
}

/// What the user asks for here, and only the window can do.
pub enum WindowRequest {
    Command(Command),
    Visit(Arc<ReportedPlace>),
    Keep(ConflictSide),
    /// For the tabs that are opened from now on.
    DefaultLooks(Looks),
}

/// One side of a conflict between a tab and its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConflictSide {
    Mine,
    OnDisk,
}

impl Workspace<'_> {
    pub fn show(mut self, ui: &mut Ui, mut free: Rect) -> Vec<WindowRequest> {
        self.requests.extend(banner::show(ui, &mut free, &self.front().document));
        self.tab.play_on(ui);
        match self.tab.canvas() {
            Some(_) if self.area == WorkspaceArea::CanvasAlone => self.show_canvas(ui, free),
            Some(_) => self.show_with_canvas(ui, free),
            None => self.show_with_console(ui, free),
        }
        self.requests
    }

    /// The tab whose text is shown.
    fn front(&self) -> &Tab {
        self.import.as_deref().unwrap_or(self.tab)
    }

    fn front_mut(&mut self) -> &mut Tab {
        self.import.as_deref_mut().unwrap_or(self.tab)
    }

    fn show_with_canvas(&mut self, ui: &mut Ui, mut free: Rect) {
        let (layout, whole) = (self.settings.layout, free.size());
        let is_paused = self.tab.runner.last_pause.is_some();
        let side = (is_paused || (layout.inspector && self.area == WorkspaceArea::Whole)).then(|| {
            let width = layout.inspector_width.unwrap_or((whole.x * 0.17).clamp(196.0, 260.0));
            Pane::cut(&mut free, Side::Right, width, [SIDE_WIDTH, EDITOR_WIDTH + STAGE_WIDTH])
        });
        let share = if self.tab.has_debugger() { 0.22 } else { 0.17 };
        let height = layout.console_height.unwrap_or((whole.y * share).clamp(96.0, 1000.0 * share));
        let console = Pane::cut(&mut free, Side::Bottom, height, [30.0, 180.0]);
        let width = layout.editor_width.unwrap_or((free.width() * 0.44).min(680.0));
        let editor = (self.tab.content == TabContent::Program)
            .then(|| Pane::cut(&mut free, Side::Left, width, [EDITOR_WIDTH, STAGE_WIDTH]));

        if let Some(editor) = &editor {
            let mut rect = editor.rect;
            let sliders = self.tab.editor.parameters().len();
            let strip = (side.is_none() && layout.inspector && sliders > 0).then(|| {
                let height = (SLIDERS_MARGIN + SLIDER_HEIGHT * sliders as f32).min(rect.height() * 0.42);
                Pane::cut(&mut rect, Side::Bottom, height, [60.0, 80.0]).rect
            });
            self.show_editor(ui, rect);
            if let Some(strip) = strip {
                ui.painter().hline(strip.x_range(), strip.top() + 0.5, ui.visuals().widgets.noninteractive.bg_stroke);
                side_panel(ui, strip, |ui| self.show_sliders(ui));
            }
        }
        self.show_canvas(ui, free);
        self.show_console(ui, console.rect);
        if let Some(side) = &side {
            side_panel(ui, side.rect, |ui| if is_paused { self.show_pause(ui) } else { self.show_moment(ui) });
        }
        let layout = &mut self.settings.layout;
        editor.inspect(|pane| pane.divide(ui, tr!("Width of the editor"), &mut layout.editor_width));
        console.divide(ui, tr!("Height of the console"), &mut layout.console_height);
        side.inspect(|pane| pane.divide(ui, tr!("Width of the side panel"), &mut layout.inspector_width));
    }

    fn show_with_console(&mut self, ui: &mut Ui, mut free: Rect) {
        let layout = self.settings.layout;
        let width = layout.editor_width.unwrap_or((free.width() * 0.5).min(820.0));
        let editor = Pane::cut(&mut free, Side::Left, width, [EDITOR_WIDTH, STAGE_WIDTH]);
        let size = layout.inspector_width.unwrap_or(250.0);
        // Where the console is narrow, the inspector goes under it.
        let side = self.tab.runner.last_pause.is_some().then(|| {
            if free.width() > STAGE_WIDTH + SIDE_WIDTH + 100.0 {
                Pane::cut(&mut free, Side::Right, size, [SIDE_WIDTH, STAGE_WIDTH])
            } else {
                Pane::cut(&mut free, Side::Bottom, size, [100.0, 120.0])
            }
        });

        self.show_editor(ui, editor.rect);
        self.show_console(ui, free);
        if let Some(side) = &side {
            side_panel(ui, side.rect, |ui| self.show_pause(ui));
        }
        let layout = &mut self.settings.layout;
        editor.divide(ui, tr!("Width of the editor"), &mut layout.editor_width);
        side.inspect(|pane| pane.divide(ui, tr!("Width of the side panel"), &mut layout.inspector_width));
    }

    fn show_sliders(&mut self, ui: &mut Ui) {
        sliders::show(ui, &mut self.tab.editor);
    }

    fn show_moment(&mut self, ui: &mut Ui) {
        match self.tab.content {
            TabContent::Program if self.tab.is_live() => self.show_sliders(ui),
            TabContent::Program => {
                inspector::heading(ui, &tr!("Sliders"));
                ui.weak(tr!("Tick Live, over the console, to get them."));
            }
            TabContent::Stream => {}
        }
        if let Some(progress) = self.tab.progress() {
            self.requests.extend(inspector::show_moment(ui, &self.tab.canvas.frame, &progress.sources));
        }
    }

    fn show_pause(&mut self, ui: &mut Ui) {
        let runner = &self.tab.runner;
        if !matches!(runner.state(), State::Paused(_)) {
            ui.disable();
        }
        if let Some(paused) = &runner.last_pause {
            self.requests.extend(inspector::show_inspection(ui, paused, runner.sources()));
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
