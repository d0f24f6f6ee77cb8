//! `plastron [FILE...]` and `plastron view`: the two ways to open the window.

use std::path::PathBuf;

use clap::ArgMatches;

use super::grammar;
use super::outcome::{CommandResult, Failure};
#[cfg(feature = "gui")]
use crate::app::Launch;

#[cfg(not(feature = "gui"))]
enum Launch {
    Files(Vec<PathBuf>),
    NewWindow(Vec<PathBuf>),
    Stream,
}

pub fn open_files(matches: &ArgMatches) -> CommandResult {
    let files = grammar::files(matches);
    let is_bare_word = |path: &&PathBuf| path.extension().is_none() && path.iter().count() == 1 && !path.exists();
    match files.first().filter(is_bare_word) {
        Some(word) => Err(grammar::unknown_command(&word.to_string_lossy())),
        None if matches.get_flag("new-window") => open(Launch::NewWindow(files)),
        None => open(Launch::Files(files)),
    }
}

pub fn view() -> CommandResult {
    open(Launch::Stream)
}

#[cfg(feature = "gui")]
fn open(launch: Launch) -> CommandResult {
    #[cfg(windows)]
    close_own_console();
    crate::app::open(launch).map(|()| 0).map_err(Failure::Call)
}

#[cfg(not(feature = "gui"))]
fn open(_launch: Launch) -> CommandResult {
    Err(Failure::Call(tr!("this build has no window: use `plastron run` or `plastron export`")))
}

/// Closes the console that Windows makes for a double-click. One that a shell shares stays.
#[cfg(all(windows, feature = "gui"))]
#[allow(unsafe_code)]
fn close_own_console() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
    let mut processes = [0; 2];
    // SAFETY: the list has the length that is given, and `FreeConsole` takes nothing.
    unsafe {
        if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
            FreeConsole();
        }
    }
}
