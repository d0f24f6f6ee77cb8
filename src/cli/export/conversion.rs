//! One program, from its file to its picture.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::progress::Bar;
use super::{Batch, options};
use crate::cli::grammar;
use crate::cli::outcome::{self, Failure};
use crate::cli::program::{self, ProgramFile, is_standard_stream};
use crate::cli::sliders::SweptSlider;
use crate::cli::terminal::{Lines, Speech, Terminal, TerminalSink, interruption};
use crate::export::{Animation, ExportError, Exported, Format, OnProgress, Picture, Recipe, Warnings};
use crate::files::{FileError, FileProblem};
use crate::runtime::{Access, Disk};

pub struct FileExport {
    pub input: PathBuf,
    pub output: PathBuf,
    /// The files that its last run imported, or looked for.
    pub imports: Vec<PathBuf>,
    /// What its last run read, so that `--watch` does not ask again.
    answers: Vec<String>,
}

impl FileExport {
    pub fn new(input: PathBuf, output: PathBuf) -> Self {
        Self { input, output, imports: Vec::new(), answers: Vec::new() }
    }

    /// `lines` is the standard input, which the programs of a batch read in turn.
    pub fn export(&mut self, batch: &Batch<'_>, lines: &mut Lines) -> Result<(), Failure> {
        let (matches, format) = (batch.matches, batch.format);
        program::keep_apart(&self.input, &self.output)?;
        let program = ProgramFile::read(&self.input, grammar::chosen_language(matches, "lang"))?.set(matches)?;
        let (language, name, text) = (program.language, program.name.clone(), program.text.clone());
        let settings = options::settings(matches, format, program.settings)?;
        let mut sweep =
            matches.get_one::<SweptSlider>("animate").map(|motion| motion.sweep(language, &name, &text)).transpose()?;
        let seed = matches.get_one("seed").copied().or(program.seed).unwrap_or(batch.seed);
        let time_limit = matches.get_one("time-limit").copied();

        // In an animation, only the first frame's run prints, reads input and gives warnings.
        let mut first = program;
        if let Some(sweep) = &mut sweep {
            sweep.is_back_and_forth = matches.get_flag("back-and-forth");
            first.text = sweep.rewrite(&text, &sweep.value_at(0.0));
        }
        let mut terminal = Terminal::for_program(first, seed, time_limit);
        terminal.dialect = grammar::dialect(matches);
        terminal.answers.offer(&self.answers);
        if is_standard_stream(&self.output) || self.output == Path::new("/dev/stdout") {
            terminal.speech = Speech::Aside;
        }
        std::mem::swap(&mut terminal.lines, lines);
        let ran = terminal.record(language, TerminalSink::Recording(Box::default()));
        std::mem::swap(&mut terminal.lines, lines);
        (self.imports, self.answers) = (imported_paths(&terminal.disk, &self.input), terminal.answers.given().to_vec());
        ran?;
        let (drawing, disk) = (terminal.sink.drawing(), &terminal.disk);
        if sweep.is_none() && drawing.is_empty() && drawing.background().is_none() {
            return Err(Failure::Program(tr!("{name} draws nothing, so no picture was written", name = name)));
        }
        for import in &self.imports {
            program::keep_apart(import, &self.output)?;
        }

        let (id, answers) = (language.syntax().id.to_owned(), self.answers.clone());
        let mut recipe = Recipe { language: id, program: text, seed, imports: disk.imports(), answers, settings };
        let wants_source = !matches.get_flag("no-source") && format.carries_program();
        let has_source = wants_source && !disk.has_used_data_files();
        let bar = Bar::new(self.output.display().to_string());
        let progress = |done| bar.advance(done);
        let written = if let Some(sweep) = &sweep {
            let folder = (disk.access != Access::Sealed).then_some(Path::new(""));
            let animation = Animation {
                language,
                name: &name,
                recipe: &recipe,
                sweep,
                dialect: terminal.dialect,
                folder,
                time_limit,
            };
            self.write_animation(&animation, batch, has_source, &progress)
        } else {
            recipe.settings.replaces_background &= drawing.background().is_some();
            let picture = Picture::new(&drawing, format, &settings);
            self.write_picture(&picture, has_source.then_some(&recipe), batch, &progress)
        };
        drop(bar);
        let left_out =
            || tr!("it used a file or the clock, and would not draw the same again, so the picture does not carry it");
        for warning in written
            .map_err(|error| failure(error, &name))?
            .into_iter()
            .chain((wants_source && !has_source).then(left_out))
        {
            outcome::say(&format!(
                "plastron: {}\n",
                tr!("warning on {name}: {warning}", name = name, warning = warning)
            ));
        }
        Ok(())
    }

    fn write_picture(
        &self,
        picture: &Picture<'_>,
        recipe: Option<&Recipe>,
        batch: &Batch<'_>,
        progress: OnProgress<'_>,
    ) -> Exported<Warnings> {
        if is_standard_stream(&self.output) {
            return to_standard_output(|out| picture.write(out, recipe, progress));
        }
        make_folder(batch)?;
        picture.save(&self.output, recipe, progress)
    }

    fn write_animation(
        &self,
        animation: &Animation<'_>,
        batch: &Batch<'_>,
        has_source: bool,
        progress: OnProgress<'_>,
    ) -> Exported<Warnings> {
        if batch.format != Format::Gif {
            return animation.save_frames(&self.output.with_extension(""), batch.format, has_source, progress);
        }
        if is_standard_stream(&self.output) {
            to_standard_output(|out| animation.write_gif(out, progress))?;
        } else {
            make_folder(batch)?;
            animation.save_gif(&self.output, progress)?;
        }
        Ok(Vec::new())
    }
}

fn make_folder(batch: &Batch<'_>) -> Exported<()> {
    let Some(folder) = &batch.folder else { return Ok(()) };
    std::fs::create_dir_all(folder)
        .map_err(|error| ExportError::File(FileError::new(folder, FileProblem::Writing(error))))
}

fn to_standard_output<T>(write: impl FnOnce(&mut dyn Write) -> Exported<T>) -> Exported<T> {
    let mut out = BufWriter::new(io::stdout().lock());
    let value = write(&mut out)?;
    out.flush()?;
    Ok(value)
}

/// An import that was not found may yet be made, beside the program or in the working folder.
fn imported_paths(disk: &Disk, program: &Path) -> Vec<PathBuf> {
    let missing =
        disk.imports().requests.into_iter().filter(|import| import.found.is_none() && disk.access != Access::Sealed);
    let missing = missing.map(|import| {
        if import.beside.is_some() { program.with_file_name("").join(import.name) } else { import.name.into() }
    });
    disk.imported().filter_map(|source| source.path.clone()).chain(missing).collect()
}

/// `name` is the program's.
pub fn failure(error: ExportError, name: &str) -> Failure {
    match error {
        ExportError::Cancelled => {
            interruption::take();
            Failure::Interrupted
        }
        ExportError::Refused(problem) => Failure::Program(tr!("{name}: {problem}", name = name, problem = problem)),
        ExportError::Frame(frame) => {
            outcome::say(&format!("plastron: {}\n", tr!("the frame with {setting} fails", setting = frame.setting)));
            Failure::of_fault(&frame.fault, &frame.sources)
        }
        ExportError::Output(error) => Failure::of_output(error),
        ExportError::File(error) => error.into(),
    }
}
