//! The window. Nothing outside this folder knows egui.

mod canvas;
mod command;
mod console;
mod course;
mod desktop;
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

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;

use self::dialogs::path::DialogKind;
use self::frame_log::FrameLog;
use self::pacing::Pacer;
use self::storage::drafts::RestoreScope;
use self::storage::mailbox::Mailbox;
use self::storage::settings::SettingsFile;
use self::tab::Tab;
use self::window::{Surroundings, Window};
use crate::files::OwnFolders;

/// What the window opens on.
pub enum Launch {
    /// These files or, if there are none, what was open last time. A window that is running takes them.
    Files(Vec<PathBuf>),
    /// The same, in a window of their own.
    NewWindow(Vec<PathBuf>),
    /// The primitives on standard input.
    Stream,
}

/// Shows the window until it is closed. The error is a sentence for the user.
pub fn open(launch: Launch) -> Result<(), String> {
    let own = OwnFolders::of_user();
    let mut mailbox = Mailbox::of_desktop(&own);
    if let (Launch::Files(paths), Some(mailbox)) = (&launch, &mut mailbox)
        && mailbox.hand_over(paths)
    {
        return Ok(());
    }
    let surroundings = Surroundings {
        settings_file: own.settings.join("settings.json"),
        data_folder: own.data,
        file_dialogs: DialogKind::System,
    };
    let settings = SettingsFile::open(surroundings.settings_file.clone());
    settings.0.stored.language.locale().activate();
    let layout = settings.0.stored.layout;
    let mut viewport = egui::ViewportBuilder::default()
        .with_app_id("plastron")
        .with_title("Plastron")
        .with_inner_size(layout.window_size)
        .with_min_inner_size(window::LEAST_SIZE)
        .with_drag_and_drop(true);
    viewport.icon = icon().map(Into::into);
    let options = eframe::NativeOptions { viewport, dithering: false, ..eframe::NativeOptions::default() };
    #[cfg(target_os = "linux")]
    let system_theme = desktop::portal::SystemTheme::follow();
    #[cfg(target_os = "macos")]
    desktop::macos::listen();
    let mut has_opened = false;
    let create = |creation: &eframe::CreationContext<'_>| {
        has_opened = true;
        #[cfg(target_os = "linux")]
        creation.egui_ctx.add_plugin(system_theme);
        dialogs::path::set_parent(creation);
        window::fit_on_screen(creation);
        // This takes effect once the window shows: X11 ignores it before.
        creation.egui_ctx.send_viewport_cmd(egui::ViewportCommand::Maximized(layout.maximized));
        App::new(&creation.egui_ctx, &surroundings, settings, mailbox, launch)
    };
    let run = || eframe::run_native("Plastron", options, Box::new(|creation| Ok(Box::new(create(creation)))));
    match catch_unwind(AssertUnwindSafe(run)) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_))) => {
            Err(tr!("there is no display to open the window on, but `plastron export` makes pictures without one"))
        }
        Err(panic) if has_opened => resume_unwind(panic),
        // A driver that offers nothing of use makes eframe panic.
        Ok(Err(_)) | Err(_) => {
            let problem = lack_of_opengl();
            desktop::alert(&widgets::sentence(&problem));
            Err(problem)
        }
    }
}

fn icon() -> Option<egui::IconData> {
    let pixels = image::load_from_memory(include_bytes!("../../assets/icon.png")).ok()?.into_rgba8();
    Some(egui::IconData { width: pixels.width(), height: pixels.height(), rgba: pixels.into_raw() })
}

fn lack_of_opengl() -> String {
    let advice = if cfg!(windows) {
        tr!(
            "Install the graphics driver from the computer's maker. In a virtual machine or a remote session, put the opengl32.dll of Mesa, with its other files, beside plastron.exe."
        )
    } else {
        tr!("Install the graphics driver, or Mesa (on Debian and Ubuntu: libgl1, libegl1 and libgl1-mesa-dri).")
    };
    let other_way = tr!("`plastron export` makes pictures without it.");
    format!("{}\n\n{advice}\n\n{other_way}", tr!("the window needs OpenGL 2, and found none."))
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
        mailbox: Option<Mailbox>,
        launch: Launch,
    ) -> Self {
        let mut window = Window::new(context, surroundings, settings);
        match launch {
            Launch::Files(paths) | Launch::NewWindow(paths) => {
                window.restore(if paths.is_empty() { RestoreScope::Everything } else { RestoreScope::DraftsAlone });
                window.open_all(&paths);
                window.listen_to(mailbox);
            }
            Launch::Stream => window.add(Tab::of_stream(Box::new(std::io::stdin()), &window.workers)),
        }
        window.finish_opening();
        Self { window, pacer: Pacer::default(), frame_log: FrameLog::from_environment() }
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        // No frame takes the events of a hidden window, so they come here again.
        if input.viewport().visible() == Some(false) {
            return;
        }
        if self.window.is_settling() {
            self.pacer.hold(&mut input.events);
            context.request_repaint();
        } else if self.pacer.pace(&mut input.events) {
            context.request_repaint();
        }
    }

    fn logic(&mut self, _context: &egui::Context, _: &mut eframe::Frame) {
        #[cfg(target_os = "macos")]
        self.window.open_all(&desktop::macos::exchange(_context, self.window.tabs.iter().any(Tab::is_unsaved)));
        self.window.work();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.pacer.note_frame();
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
