//! `plastron export`: draws programs to pictures.

mod conversion;
mod options;
mod progress;

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use clap::ArgMatches;

use self::conversion::FileExport;
pub use self::conversion::failure;
pub use self::options::command;
use super::outcome::{self, CommandResult, Failure};
use super::program::is_standard_stream;
use super::terminal::{Lines, interruption};
use super::{grammar, picture_names};
use crate::export::Format;
use crate::files::Watcher;
use crate::runtime::fresh_seed;

/// What the programs of one call have in common.
pub struct Batch<'a> {
    matches: &'a ArgMatches,
    format: Format,
    /// To be made when the first picture is ready.
    folder: Option<PathBuf>,
    /// For programs that are given none. It holds still from one save to the next.
    seed: u64,
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let (batch, mut conversions) = Batch::plan(matches)?;
    interruption::listen();
    let mut lines = Lines::default();
    if matches.get_flag("watch") {
        return batch.watch(&mut conversions, &mut lines);
    }
    let mut worst = 0;
    for conversion in &mut conversions {
        worst = match conversion.export(&batch, &mut lines).map(|()| 0) {
            Err(Failure::Interrupted) => return Err(Failure::Interrupted),
            outcome => worst.max(outcome::conclude(outcome)),
        };
    }
    Ok(worst)
}

impl<'a> Batch<'a> {
    fn plan(matches: &'a ArgMatches) -> Result<(Self, Vec<FileExport>), Failure> {
        let (inputs, output) = (grammar::files(matches), grammar::path(matches, "output"));
        let (asked, named) = (matches.get_one::<Format>("format").copied(), Format::of_path(&output));
        let is_animated = matches.contains_id("animate");
        let is_folder = !is_standard_stream(&output)
            && (output.is_dir()
                || output.to_string_lossy().ends_with(std::path::is_separator)
                || (inputs.len() > 1 && named.is_none())
                || ((asked.is_some() || is_animated) && output.extension().is_none() && !output.exists()));
        let refuse = |message| Err(Failure::Call(message));
        let format = match (asked, named) {
            _ if is_folder => asked.unwrap_or(Format::Png),
            _ if inputs.len() > 1 => return refuse(tr!("with several files, the output must be a folder")),
            (Some(asked), Some(named)) if asked != named => {
                return refuse(tr!("`--format` and the extension of {name} do not agree", name = output.display()));
            }
            (Some(format), _) | (_, Some(format)) => format,
            (None, None) if is_standard_stream(&output) => {
                return refuse(tr!("the standard output needs `--format` with png, svg, pdf or gif"));
            }
            (None, None) => {
                let name = output.display();
                return refuse(tr!("the format of {name} is not known: use .png, .svg, .pdf or .gif", name = name));
            }
        };
        if is_animated && !is_folder && format != Format::Gif {
            return refuse(tr!("`--animate` writes a GIF, or numbered frames when the output is a folder"));
        }
        options::check(matches, format)?;
        let picture_of = |name| {
            if is_folder { output.join(name).with_added_extension(format.extension()) } else { output.clone() }
        };
        let pictures = picture_names::from_stems(&inputs).into_iter().map(picture_of);
        let conversions = inputs.iter().zip(pictures).map(|(input, to)| FileExport::new(input.clone(), to)).collect();
        Ok((Self { matches, format, folder: is_folder.then_some(output), seed: fresh_seed() }, conversions))
    }

    fn watch(&self, conversions: &mut [FileExport], lines: &mut Lines) -> CommandResult {
        let files =
            |conversion: &FileExport| conversion.imports.iter().chain([&conversion.input]).cloned().collect::<Vec<_>>();
        let mut changed: Vec<PathBuf> = conversions.iter().flat_map(files).collect();
        if changed.iter().any(|input| is_standard_stream(input)) {
            return Err(Failure::Call(tr!("`--watch` needs a file, not the standard input")));
        }
        let (sender, reports) = mpsc::channel();
        let refused = |problem| Failure::Call(tr!("cannot watch for changes: {problem}", problem = problem));
        let mut watcher = Watcher::new(move |files| drop(sender.send(files))).map_err(refused)?;
        watcher.watch(changed.clone()).map_err(refused)?;
        outcome::say(&(tr!("Watching for changes. Ctrl-C stops.") + "\n"));
        loop {
            for index in 0..conversions.len() {
                if !files(&conversions[index]).iter().any(|file| changed.contains(file)) {
                    continue;
                }
                let exported = conversions[index].export(self, lines);
                if let Err(problem) = watcher.watch(conversions.iter().flat_map(files)) {
                    outcome::conclude(Err(refused(problem)));
                }
                let has_frames = self.matches.contains_id("animate") && self.format != Format::Gif;
                let written = self.folder.as_ref().filter(|_| has_frames).unwrap_or(&conversions[index].output);
                match exported {
                    Ok(()) => outcome::say(&(tr!("Wrote {name}", name = written.display()) + "\n")),
                    Err(end @ (Failure::Interrupted | Failure::ClosedPipe)) => return Err(end),
                    Err(failure) => drop(outcome::conclude(Err(failure))),
                }
            }
            changed = match reports.recv_timeout(Duration::from_millis(100)) {
                _ if interruption::take() => return Ok(0),
                Ok(first) => first.into_iter().chain(reports.try_iter().flatten()).collect(),
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            };
        }
    }
}
