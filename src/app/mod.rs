//! The window. Nothing outside this folder knows egui.

mod canvas;
mod command;
mod console;
mod dialogs;
mod document;
mod editor;
mod frame_log;
mod help;
mod jobs;
mod pacing;
mod runs;
mod samples;
mod storage;
mod tab;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod window;
mod workspace;

use std::path::PathBuf;

use self::dialogs::path::Manner;
use self::frame_log::FrameLog;
use self::pacing::Pacer;
use self::storage::settings::SettingsFile;
use self::tab::Tab;
use self::window::{Surroundings, Window};
use crate::files::OwnFolders;

/// What the window opens on.
pub enum Launch {
    /// These files or, if there are none, what was open last time.
    Files(Vec<PathBuf>),
    /// The primitives on standard input.
    Stream,
}

/// Shows the window until it is closed. The error is a sentence for the user.
pub fn open(launch: Launch) -> Result<(), String> {
    let surroundings = surroundings();
    let settings = SettingsFile::open(surroundings.settings_file.clone());
    settings.0.stored.language.locale().activate();
    let layout = settings.0.stored.layout;
    let mut viewport = egui::ViewportBuilder::default()
        .with_app_id("plastron")
        .with_title("Plastron")
        .with_inner_size(layout.window_size)
        .with_min_inner_size([720.0, 420.0])
        .with_maximized(layout.maximized)
        .with_drag_and_drop(true);
    viewport.icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).ok().map(Into::into);
    let options = eframe::NativeOptions { viewport, dithering: false, ..eframe::NativeOptions::default() };
    let create = |creation: &eframe::CreationContext<'_>| App::new(&creation.egui_ctx, &surroundings, settings, launch);
    eframe::run_native("Plastron", options, Box::new(|creation| Ok(Box::new(create(creation))))).map_err(|error| {
        match error {
            eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_) => {
                tr!("there is no display to open the window on, but `plastron export` makes pictures without one")
            }
            _ => tr!("the window needs OpenGL 2 and found none, but `plastron export` makes pictures without it"),
        }
    })
}

fn surroundings() -> Surroundings {
    let OwnFolders { settings, data } = OwnFolders::of_user();
    Surroundings {
        settings_file: settings.join("settings.json"),
        drafts_folder: data.join("drafts"),
        file_dialogs: Manner::System,
    }
}

/// The window, as eframe drives it.
struct App {
    window: Window,
    pacer: Pacer,
    frame_log: Option<FrameLog>,
}

impl App {
    fn new(
        context: &egui::Context,
        surroundings: &Surroundings,
        settings: (SettingsFile, Option<String>),
        launch: Launch,
    ) -> Self {
        let mut window = Window::new(context, surroundings, settings);
        match launch {
            Launch::Files(paths) => window.start_with(&paths),
            Launch::Stream => window.add(Tab::of_stream(Box::new(std::io::stdin()), &window.workers)),
        }
        Self { window, pacer: Pacer::default(), frame_log: FrameLog::from_environment() }
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        if self.pacer.pace(&mut input.events) {
            context.request_repaint();
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.window.show(ui);
        if let Some(log) = &mut self.frame_log {
            log.record(ui, self.window.tab());
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.window.finish();
    }

    /// The bars and the side panel have no fill of their own, which spares a software renderer a third of its work.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
