//! The file dialog of a Linux desktop that has no portal. rfd runs zenity too, but with no parent, and cannot close it.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{AtomEnum, ConfigureWindowAux, ConnectionExt as _, PropMode};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::PathRequest;
use crate::app::jobs::Task;

/// Between two paths. No name that someone typed holds it.
const SEPARATOR: u8 = 0x1e;

/// The window's number under X11.
pub fn parent_of(window: &impl HasWindowHandle) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => u32::try_from(handle.window).ok(),
        RawWindowHandle::Xcb(handle) => Some(handle.window.get()),
        _ => None,
    }
}

/// `None` if there is no zenity, or if `task` was cancelled, which closes the dialog.
pub fn ask(request: &PathRequest, parent: Option<u32>, task: &Task<Vec<PathBuf>>) -> Option<Vec<PathBuf>> {
    let mut start = OsString::from("--filename=");
    start.push(request.folder.join(request.new_name.as_deref().unwrap_or_default()));
    let mut command = Command::new("zenity");
    command.args(["--file-selection", "--modal", &format!("--title={}", request.title)]).arg(start);
    let patterns: String = request.kind.1.iter().map(|it| format!(" *.{it} *.{}", it.to_uppercase())).collect();
    let filter = format!("--file-filter={} |{patterns}", request.kind.0);
    match request.new_name {
        _ if request.wants_folder() => command.arg("--directory"),
        Some(_) => command.args(["--save", "--confirm-overwrite", &filter]),
        None => command
            .args(["--multiple", &format!("--separator={}", char::from(SEPARATOR)), &filter])
            .arg(format!("--file-filter={} | *", tr!("All files"))),
    };
    let mut dialog = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let (mut output, mut answer) = (dialog.stdout.take()?, Vec::new());
    std::thread::scope(|scope| {
        let reading = scope.spawn(|| output.read_to_end(&mut answer));
        let mut unattached = parent.and_then(|parent| Some((x11rb::connect(None).ok()?.0, parent)));
        while !reading.is_finished() && task.wait(Duration::from_millis(50)).is_some() {
            unattached.take_if(|(display, parent)| attach(display, dialog.id(), *parent).unwrap_or(true));
        }
        if !reading.is_finished() {
            let _ = dialog.kill();
        }
    });
    dialog.wait().ok().filter(|status| status.success())?;
    let paths = answer.strip_suffix(b"\n")?.split(|&byte| byte == SEPARATOR);
    Some(paths.map(|path| OsStr::from_bytes(path).into()).collect())
}

/// Keeps the window of `process` in front of `parent` and within the screen. zenity's own `--attach` and `--height` do
/// nothing for this dialog. False if it has no window yet.
fn attach(display: &RustConnection, process: u32, parent: u32) -> Result<bool, ReplyError> {
    let numbers = |window, name: &[u8]| -> Result<Vec<u32>, ReplyError> {
        let property = display.intern_atom(false, name)?.reply()?.atom;
        let value = display.get_property(false, window, property, AtomEnum::ANY, 0, 1 << 16)?.reply()?;
        Ok(value.value32().into_iter().flatten().collect())
    };
    let root = display.query_tree(parent)?.reply()?.root;
    let windows = numbers(root, b"_NET_CLIENT_LIST")?;
    let own = windows.into_iter().find(|&it| numbers(it, b"_NET_WM_PID").is_ok_and(|owner| owner == [process]));
    let Some(own) = own else { return Ok(false) };
    display
        .change_property32(PropMode::REPLACE, own, AtomEnum::WM_TRANSIENT_FOR, AtomEnum::WINDOW, &[parent])?
        .check()?;
    let (screen, dialog) = (display.get_geometry(root)?.reply()?, display.get_geometry(own)?.reply()?);
    if let Some((top, height)) = fitted(dialog.height, screen.height) {
        display
            .configure_window(own, &ConfigureWindowAux::new().y(i32::from(top)).height(u32::from(height)))?
            .check()?;
    }
    Ok(true)
}

/// The top and the height to give a dialog that leaves no room on the screen for a title bar and a task bar.
fn fitted(height: u16, screen_height: u16) -> Option<(u16, u16)> {
    let eighth = screen_height / 8;
    (height > 7 * eighth).then_some((eighth, 6 * eighth))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_dialog_too_tall_for_its_screen_is_shrunk() {
        assert_eq!([768, 1080].map(|screen| super::fitted(822, screen)), [Some((96, 576)), None]);
    }
}
