//! What the window needs from each desktop, and eframe does not give.

#[cfg(target_os = "macos")]
pub mod macos;
#[cfg(target_os = "linux")]
pub mod portal;

use std::io::IsTerminal;

/// Shows a problem with no window of our own, to someone who started Plastron with no terminal.
pub fn alert(text: &str) {
    if !std::io::stderr().is_terminal() {
        show_message(text);
    }
}

#[cfg(not(target_os = "linux"))]
fn show_message(text: &str) {
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Plastron").set_description(text).show();
}

/// No one program is on every desktop.
#[cfg(target_os = "linux")]
fn show_message(text: &str) {
    let attempts: [(&str, &[&str]); 4] = [
        ("zenity", &["--error", "--no-markup", "--width=420", "--title=Plastron", "--text"]),
        ("kdialog", &["--title", "Plastron", "--error"]),
        ("notify-send", &["--urgency=critical", "Plastron"]),
        ("xmessage", &["-center", "-title", "Plastron"]),
    ];
    for (program, options) in attempts {
        // zenity gives 1 when its window is closed without the button.
        let shown = std::process::Command::new(program).args(options).arg(text).output();
        if shown.is_ok_and(|it| it.status.success() || (program == "zenity" && it.status.code() == Some(1))) {
            return;
        }
    }
}
