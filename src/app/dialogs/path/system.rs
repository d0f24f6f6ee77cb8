//! The system's file dialog, which waits for its answer on a thread of its own.

use std::path::PathBuf;

use egui::{Context, Id};
use rfd::FileDialog;

use super::PathRequest;
use crate::app::document;
use crate::app::jobs::{Job, Workers};

/// What to tell the user about an answer that came when nothing waited for it any more.
#[derive(Clone, Default)]
struct LateAnswer(String);

/// The window, as each kind of dialog is told of it.
#[derive(Clone, Default)]
struct Parent {
    dialog: FileDialog,
    #[cfg(target_os = "linux")]
    for_zenity: Option<u32>,
}

fn key() -> Id {
    Id::unique("system's file dialog")
}

/// Has the system's dialogs stay in front of the window.
pub fn set_parent(creation: &eframe::CreationContext<'_>) {
    let parent = Parent {
        dialog: FileDialog::new().set_parent(creation),
        #[cfg(target_os = "linux")]
        for_zenity: super::zenity::parent_of(creation),
    };
    creation.egui_ctx.data_mut(|data| data.insert_temp(key(), parent));
}

pub fn take_late_answer(context: &Context) -> Option<String> {
    context.data_mut(|data| data.remove_temp::<LateAnswer>(key())).map(|late| late.0)
}

/// No path means that it was cancelled, or that there is no such dialog.
pub fn ask(request: PathRequest, context: &Context, workers: &Workers) -> Job<Vec<PathBuf>> {
    let (parent, context) = (context.data(|data| data.get_temp::<Parent>(key())).unwrap_or_default(), context.clone());
    workers.spawn(move |task| {
        #[cfg(target_os = "linux")]
        if !crate::app::desktop::portal::has_file_dialog() {
            return Some(super::zenity::ask(&request, parent.for_zenity, task).unwrap_or_default());
        }
        let paths = wait_for_answer(parent.dialog, &request);
        if let Some(path) = paths.first().filter(|_| task.is_cancelled()) {
            let name = document::name_of(path);
            let problem = match request.new_name {
                Some(_) => tr!("{name} was not written, as its dialog had been cancelled in this window.", name = name),
                None => tr!("{name} was not opened, as its dialog had been cancelled in this window.", name = name),
            };
            context.data_mut(|data| data.insert_temp(key(), LateAnswer(problem)));
        }
        Some(paths)
    })
}

fn wait_for_answer(dialog: FileDialog, request: &PathRequest) -> Vec<PathBuf> {
    let dialog = dialog.set_title(&request.title).set_directory(&request.folder);
    if request.wants_folder() {
        return dialog.pick_folder().into_iter().collect();
    }
    let dialog = dialog.add_filter(&request.kind.0, &request.kind.1);
    match &request.new_name {
        Some(name) => dialog.set_file_name(name).save_file().into_iter().collect(),
        // A Mac's dialog merges its filters, and would take `*` for an extension.
        None if cfg!(target_os = "macos") => dialog.pick_files().unwrap_or_default(),
        None => dialog.add_filter(tr!("All files"), &["*"]).pick_files().unwrap_or_default(),
    }
}
