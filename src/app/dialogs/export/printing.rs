//! Printing: a PDF on the user's paper, handed to the system.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::drawing::Drawing;
use crate::export::{ExportError, Exported, Format, OnProgress, Paper, Picture, Settings};
use crate::files::{FileError, FileProblem};
use crate::i18n::Message;

/// A program that has not failed by then has taken the file. Some stay until the reader is closed.
const PATIENCE: Duration = Duration::from_secs(2);

/// The reader needs its file for as long as it is open.
const KEPT: Duration = Duration::from_secs(24 * 3600);

/// A command, to which the file's path is added, and what to say if it works.
type PrintCommand<'a> = (&'a [&'a str], Message);

const OPENED: Message = msg!("The page is open in your PDF reader: print it from there.");

/// A reader comes first, since it lets the user choose the printer.
const PRINT_COMMANDS: &[PrintCommand<'static>] = if cfg!(windows) {
    &[(&["rundll32", "url.dll,FileProtocolHandler"], OPENED)]
} else if cfg!(target_os = "macos") {
    &[(&["open"], OPENED)]
} else {
    &[(&["xdg-open"], OPENED), (&["gio", "open"], OPENED), (&["lp"], msg!("The page has gone to the default printer."))]
};

/// Prints the whole drawing with the pen and the background of `looks`, and gives the news of it.
pub fn print(drawing: &Drawing, looks: &Settings, name: &str, progress: OnProgress<'_>) -> Exported<String> {
    let folders = directories::ProjectDirs::from("", "", "plastron");
    let folder = folders.map_or_else(std::env::temp_dir, |folders| folders.cache_dir().to_owned()).join("printed");
    let path = folder.join(format!("{name}.pdf"));
    fs::create_dir_all(&folder)
        .map_err(|error| ExportError::File(FileError::new(&folder, FileProblem::Writing(error))))?;
    remove_old_pages(&folder);
    let Settings { pen_width, background, replaces_background, .. } = *looks;
    let settings =
        Settings { pen_width, background, replaces_background, paper: Some(Paper::of_user()), ..Settings::default() };
    Picture::new(drawing, Format::Pdf, &settings).save(&path, None, progress)?;
    hand_over(&path, PRINT_COMMANDS).ok_or_else(|| {
        ExportError::Refused(tr!("no PDF reader or printer took the page, which is in {path}", path = path.display()))
    })
}

fn remove_old_pages(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = entry.metadata().and_then(|found| found.modified()).ok().and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > KEPT) && Format::of_path(&entry.path()) == Some(Format::Pdf) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn hand_over(path: &Path, commands: &[PrintCommand<'_>]) -> Option<String> {
    commands.iter().find_map(|(words, news)| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).arg(path).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let (mut child, (sender, ending)) = (command.spawn().ok()?, mpsc::channel());
        let _ =
            std::thread::Builder::new().spawn(move || sender.send(child.wait().is_ok_and(|status| status.success())));
        ending.recv_timeout(PATIENCE).unwrap_or(true).then(|| news.text().to_owned())
    })
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn the_first_program_that_works_takes_the_page() {
        let folder = tempfile::tempdir().unwrap();
        let page = folder.path().join("a; b.pdf");
        let commands: [PrintCommand<'_>; 3] =
            [(&["no such program"], Message("1")), (&["false"], Message("2")), (&["touch"], Message("3"))];
        assert_eq!(hand_over(&page, &commands[..2]), None);
        assert_eq!((hand_over(&page, &commands).as_deref(), page.exists()), (Some("3"), true));
    }
}
