//! `plastron build`: one executable that holds a program and its imports.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

use clap::{ArgMatches, Command};

use super::bundle::{Bundle, Import, Imports};
use super::grammar::{self, Help};
use super::outcome::{self, Failure, Outcome};
use super::program::Program;
use super::sink::Sink;
use crate::drawing::Primitive;
use crate::files::{self, FileError, FileProblem};
use crate::runtime::{Channel, Disk, Host, Input, Search};
use crate::source::{Diagnostic, FileId, Source};

pub fn command(help: Help) -> Command {
    let about = msg!("Make one executable that holds a program and its imports");
    help.command("build", about, "plastron build [OPTIONS] FILE -o OUT").args([
        help.file(),
        help.output(msg!("The executable to write")),
        help.language(),
        help.drawing().help(help.text(msg!("Where the executable will write its primitive stream"))),
    ])
}

pub fn execute(matches: &ArgMatches) -> Outcome {
    let program = Program::read(&grammar::path(matches, "FILE"), grammar::chosen_language(matches, "lang"))?;
    let drawing = grammar::drawing(matches);
    Sink::new(program.language, drawing)?;
    let mut recorder = Recorder { disk: program.disk, imports: Vec::new() };
    if let Some(fault) = program.language.check(&program.source, &mut recorder) {
        return Err(Failure::of_fault(&fault, &recorder.disk.sources));
    }
    let mut output = grammar::path(matches, "output");
    if output.extension().is_none() {
        output.set_extension(std::env::consts::EXE_EXTENSION);
    }
    let own_path = std::env::current_exe().map_err(|error| Failure::Call(files::reason(&error)))?;
    let Recorder { disk: Disk { sources, .. }, imports } = recorder;
    let (given, imported) = (grammar::path(matches, "FILE"), sources.iter().filter_map(|source| source.path.as_ref()));
    imported.chain([&given, &own_path]).try_for_each(|input| super::program::keep_apart(input, &output))?;

    let imports = worth_keeping(imports);
    let drawing = drawing.map(Path::to_owned);
    let bundle =
        Bundle { language: program.language, seed: program.seed, drawing, program: program.source, sources, imports };
    let mut own = File::open(&own_path).map_err(|error| FileError::new(&own_path, FileProblem::Reading(error)))?;
    files::write_atomically(&output, |out| io::copy(&mut own, out).and_then(|_| bundle.write(out)))?;
    make_executable(&output).map_err(|error| FileError::new(&output, FileProblem::Writing(error)))?;
    Ok(0)
}

/// A miss is kept when the same import was then found in another place, so that no stray file can stand in for it.
/// An import that was found nowhere is looked for again when the program runs.
fn worth_keeping(imports: Vec<Import>) -> Imports {
    let mut kept = Vec::new();
    let mut imports = imports.into_iter().peekable();
    while let Some(import) = imports.next() {
        let is_found_next =
            imports.peek().is_some_and(|next| next.found.is_some() && import.name.starts_with(&next.name));
        if import.found.is_some() || is_found_next {
            kept.push(import);
        }
    }
    Imports(kept)
}

/// Whoever may read the file may run it.
#[cfg(unix)]
fn make_executable(path: &Path) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let found = path.metadata()?;
    let mode = found.permissions().mode();
    if found.is_file() {
        std::fs::set_permissions(path, PermissionsExt::from_mode(mode | (mode & 0o444) >> 2))
    } else {
        Ok(())
    }
}

#[cfg(not(unix))]
fn make_executable(_path: &Path) -> io::Result<()> {
    Ok(())
}

/// A host for a program that is only compiled. It notes each import.
struct Recorder {
    disk: Disk,
    imports: Vec<Import>,
}

impl Host for Recorder {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _channel: Channel, _text: &str) {}

    fn draw(&mut self, _primitive: Primitive, _origin: crate::runtime::Origin) {}

    fn read_line(&mut self) -> Input {
        Input::End
    }

    fn warn(&mut self, warning: Diagnostic) {
        outcome::warn(&warning, &self.disk.sources);
    }

    fn seed(&self) -> u64 {
        0
    }

    fn import(&mut self, importer: FileId, name: &str, search: Search) -> Result<Arc<Source>, FileError> {
        let answer = self.disk.import(importer, name, search);
        let beside = (search == Search::BesideImporter).then_some(importer);
        self.imports.push(Import {
            beside,
            name: name.to_owned(),
            found: answer.as_ref().ok().map(|source| source.id),
        });
        answer
    }
}
