//! `plastron build`: one executable that holds a program and its imports.

use std::fs::File;
use std::io;
use std::path::Path;

use clap::{ArgMatches, Command};

use super::bundle::Bundle;
use super::grammar::{self, HelpTexts};
use super::outcome::{CommandResult, Failure};
use super::program::ProgramFile;
use super::terminal::{Terminal, TerminalSink};
use crate::files::{self, FileError, FileProblem};
use crate::runtime::Import;

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Make one executable that holds a program and its imports");
    help.command("build", about, "plastron build [OPTIONS] FILE -o OUT").args([
        help.file(),
        help.output(msg!("The executable to write")),
        help.language(),
        help.drawing().help(help.text(msg!("Where the executable will write its primitive stream"))),
    ])
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let mut program = ProgramFile::read(&grammar::path(matches, "FILE"), grammar::chosen_language(matches, "lang"))?;
    let drawing = grammar::drawing(matches);
    TerminalSink::new(program.language, drawing)?;
    let mut terminal = Terminal::for_program(program.clone(), 0, None);
    terminal.check(program.language)?;
    let mut output = grammar::path(matches, "output");
    if output.extension().is_none() {
        output.set_extension(std::env::consts::EXE_EXTENSION);
    }
    let own_path = std::env::current_exe().map_err(|error| Failure::Call(files::reason(&error)))?;
    let (given, imported) =
        (grammar::path(matches, "FILE"), terminal.disk.imported().filter_map(|source| source.path.as_ref()));
    for input in imported.chain([&given, &own_path]) {
        super::program::keep_apart(input, &output)?;
    }

    // A picture's imports were all that it had, those with computed names included.
    if program.answers.is_none() {
        program.imports = terminal.disk.imports();
        program.imports.requests = worth_keeping(program.imports.requests);
    }
    let bundle = Bundle { program, drawing: drawing.map(Path::to_owned) };
    let mut own = File::open(&own_path).map_err(|error| FileError::new(&own_path, FileProblem::Reading(error)))?;
    files::write_whole(&output, |out| io::copy(&mut own, out).and_then(|_| bundle.write(out)))?;
    make_executable(&output).map_err(|error| FileError::new(&output, FileProblem::Writing(error)))?;
    Ok(0)
}

/// A miss is kept when the same import was then found in another place, so that no stray file can stand in for it.
/// An import that was found nowhere is looked for again when the program runs.
fn worth_keeping(imports: Vec<Import>) -> Vec<Import> {
    let mut kept = Vec::new();
    let mut imports = imports.into_iter().peekable();
    while let Some(import) = imports.next() {
        let is_found_next =
            imports.peek().is_some_and(|next| next.found.is_some() && import.name.starts_with(&next.name));
        if import.found.is_some() || is_found_next {
            kept.push(import);
        }
    }
    kept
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
