//! `plastron export`: draws Turtle programs to pictures.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use clap::{ArgMatches, Command};

use super::grammar::{self, Help, one_of};
use super::outcome::{self, Failure, Outcome};
use super::program::{self, Program, is_standard_stream};
use super::progress::Bar;
use super::sink::Sink;
use super::terminal::Terminal;
use super::{driver, interruption};
use crate::drawing::{PenWidth, Rgb};
use crate::export::{ExportError, Format, Frame, Paper, Picture, Recipe, Settings, Size};
use crate::files::Watcher;
use crate::files::{FileError, FileProblem};
use crate::runtime::{Recording, Unit, fresh_seed};

pub fn command(help: Help) -> Command {
    let about = msg!("Draw a Turtle program to a PNG, SVG, PDF or GIF picture");
    let size = msg!("The longer side in pixels, or WIDTHxHEIGHT (default: 2048)");
    let frame = msg!("fit: the whole drawing (default); classic: from -500 to 500");
    let pen_width = msg!("In turtle units (default: one that suits the drawing)");
    let background = msg!("A CSS colour such as ivory or #102030, or transparent (default: white)");
    let paper = msg!("a4, a3 or letter: a PDF to print, or an SVG for a pen plotter");
    let format = msg!("png, svg, pdf or gif, when OUT is a folder (default: png)");
    help.command("export", about, "plastron export [OPTIONS] FILE... -o OUT").args([
        help.file().num_args(1..),
        help.output(msg!("The picture, whose extension picks the format; with several files, a folder")),
        help.option("format", "FORMAT", format).ignore_case(true).value_parser(one_of(&Format::ALL, Format::extension)),
        help.option("size", "N|WxH", size).allow_negative_numbers(true).value_parser(str::parse::<Size>),
        help.option("frame", "FRAME", frame).ignore_case(true).value_parser(one_of(&Frame::NAMED, Frame::id)),
        help.option("pen-width", "W", pen_width).allow_negative_numbers(true).value_parser(grammar::positive),
        help.option("background", "COLOR", background).value_parser(Settings::parse_background),
        help.option("paper", "PAPER", paper)
            .ignore_case(true)
            .conflicts_with("size")
            .value_parser(one_of(&Paper::ALL, Paper::id)),
        help.option("duration", "SECONDS", msg!("How long a GIF lasts (default: 5)"))
            .allow_negative_numbers(true)
            .value_parser(parse_duration),
        help.flag("no-source", msg!("Leave the program out of a PNG or an SVG")),
        help.flag("watch", msg!("Export again at each save, until Ctrl-C")),
        help.language(),
        help.seed(),
        help.time_limit(),
        help.strict(),
    ])
}

fn parse_duration(text: &str) -> Result<f64, String> {
    let (low, high) = Settings::DURATIONS.into_inner();
    let duration = grammar::positive(text).ok().filter(|seconds| Settings::DURATIONS.contains(seconds));
    duration.ok_or_else(|| tr!("give a number from {low} to {high}", low = low, high = high))
}

struct Batch<'a> {
    matches: &'a ArgMatches,
    format: Format,
    /// Each program with its picture.
    jobs: Vec<(PathBuf, PathBuf)>,
    /// To be made when the first picture is ready.
    folder: Option<PathBuf>,
    /// For programs that are given none. It holds still from one save to the next.
    seed: u64,
}

pub fn execute(matches: &ArgMatches) -> Outcome {
    let batch = Batch::plan(matches)?;
    interruption::listen();
    if matches.get_flag("watch") {
        return batch.watch();
    }
    let mut worst = 0;
    for (input, output) in &batch.jobs {
        worst = match batch.export(input, output) {
            Err(Failure::Interrupted) => return Err(Failure::Interrupted),
            outcome => worst.max(outcome::conclude(outcome)),
        };
    }
    Ok(worst)
}

impl<'a> Batch<'a> {
    fn plan(matches: &'a ArgMatches) -> Result<Self, Failure> {
        let (inputs, output) = (grammar::files(matches), grammar::path(matches, "output"));
        let (asked, named) = (matches.get_one::<Format>("format").copied(), Format::of_path(&output));
        let is_folder = !is_standard_stream(&output)
            && (output.is_dir()
                || output.to_string_lossy().ends_with(std::path::is_separator)
                || (inputs.len() > 1 && named.is_none())
                || (asked.is_some() && output.extension().is_none() && !output.exists()));
        let refuse = |message| Err(Failure::Call(message));
        let format = match (asked, named) {
            _ if is_folder => asked.unwrap_or(Format::Png),
            _ if inputs.len() > 1 => return refuse(tr!("with several files, the output must be a folder")),
            (Some(asked), Some(named)) if asked != named => {
                return refuse(tr!("`--format` and the extension of {name} do not agree", name = output.display()));
            }
            (Some(format), _) | (_, Some(format)) => format,
            (None, None) => {
                let name = output.display();
                return refuse(tr!("the format of {name} is not known: use .png, .svg, .pdf or .gif", name = name));
            }
        };
        if matches.contains_id("paper") && !format.is_vector() {
            return refuse(tr!("`--paper` is for PDF and SVG"));
        }
        if matches.contains_id("duration") && format != Format::Gif {
            return refuse(tr!("`--duration` is for GIF"));
        }
        let picture_of = |input: &Path| {
            let stem = input.file_stem().filter(|_| !is_standard_stream(input)).unwrap_or("stdin".as_ref());
            if is_folder { output.join(stem).with_added_extension(format.extension()) } else { output.clone() }
        };
        let jobs = inputs.iter().map(|input| (input.clone(), picture_of(input))).collect();
        Ok(Self { matches, format, jobs, folder: is_folder.then_some(output), seed: fresh_seed() })
    }

    fn export(&self, input: &Path, output: &Path) -> Outcome {
        let matches = self.matches;
        program::keep_apart(input, output)?;
        if let Some((first, _)) = self.jobs.iter().find(|job| job.1 == output).filter(|job| job.0 != input) {
            let (name, first) = (input.display(), first.display());
            return Err(Failure::Call(tr!(
                "{name} is left out: its picture would replace that of {first}",
                name = name,
                first = first
            )));
        }
        let program = Program::read(input, grammar::chosen_language(matches, "lang"))?;
        let name = &program.source.name;
        if !program.language.only_draws() {
            return Err(Failure::Call(tr!("only Turtle programs draw, and {name} is not one", name = name)));
        }
        let seed = matches.get_one("seed").copied().or(program.seed).unwrap_or(self.seed);
        let mut terminal = Terminal::new(program.disk, seed, matches.get_one("time-limit").copied());
        (terminal.sink, terminal.dialect) = (Sink::Recording(Box::default()), grammar::dialect(matches));
        driver::drive(&mut *program.language.start(), &program.source, Unit::Program, &mut terminal)?;
        let drawing = terminal.sink.recording().map(Recording::drawing).unwrap_or_default();
        if drawing.is_empty() {
            return Err(Failure::Program(tr!("{name} draws nothing, so no picture was written", name = name)));
        }

        let settings = self.settings(program.settings);
        let recipe =
            (!matches.get_flag("no-source")).then(|| Recipe { program: program.source.text.clone(), seed, settings });
        if let Some(folder) = &self.folder {
            std::fs::create_dir_all(folder).map_err(|error| FileError::new(folder, FileProblem::Writing(error)))?;
        }
        save(&Picture::new(&drawing, self.format, &settings), recipe.as_ref(), output).map(|()| 0)
    }

    /// The options that were given, over those that a picture brought.
    fn settings(&self, base: Settings) -> Settings {
        let (matches, size) = (self.matches, self.matches.get_one::<Size>("size").copied());
        Settings {
            size: size.unwrap_or(base.size),
            frame: matches.get_one("frame").copied().unwrap_or(base.frame),
            pen_width: matches.get_one("pen-width").copied().map_or(base.pen_width, PenWidth::Units),
            background: matches.get_one::<Option<Rgb>>("background").copied().unwrap_or(base.background),
            paper: matches.get_one("paper").copied().or(base.paper.filter(|_| size.is_none())),
            duration: matches.get_one("duration").copied().unwrap_or(base.duration),
        }
    }

    fn watch(&self) -> Outcome {
        let mut changed: Vec<PathBuf> = self.jobs.iter().map(|(input, _)| input.clone()).collect();
        if changed.iter().any(|input| is_standard_stream(input)) {
            return Err(Failure::Call(tr!("`--watch` needs a file, not the standard input")));
        }
        let (sender, reports) = mpsc::channel();
        let refused = |problem| Failure::Call(tr!("cannot watch for changes: {problem}", problem = problem));
        let mut watcher = Watcher::new(move |files| drop(sender.send(files))).map_err(refused)?;
        watcher.watch(changed.clone()).map_err(refused)?;
        outcome::say(&(tr!("Watching for changes. Ctrl-C stops.") + "\n"));
        loop {
            for (input, output) in self.jobs.iter().filter(|(input, _)| changed.contains(input)) {
                match self.export(input, output) {
                    Ok(_) => outcome::say(&(tr!("Wrote {name}", name = output.display()) + "\n")),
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

fn save(picture: &Picture<'_>, recipe: Option<&Recipe>, output: &Path) -> Result<(), Failure> {
    let bar = Bar::new(output.display().to_string());
    let progress = |done| bar.advance(done);
    if is_standard_stream(output) {
        let mut out = BufWriter::new(io::stdout().lock());
        let written = picture.write(&mut out, recipe, &progress).and_then(|()| out.flush());
        return written
            .map_err(|error| if interruption::take() { Failure::Interrupted } else { Failure::of_output(error) });
    }
    picture.save(output, recipe, &progress).map_err(|error| match error {
        ExportError::Cancelled => Failure::Interrupted,
        ExportError::File(error) => error.into(),
    })
}
