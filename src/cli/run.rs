//! `plastron run`: runs a program in the terminal.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};

use super::bundle::Bundle;
use super::grammar::{self, HelpTexts};
use super::outcome::{self, CommandResult};
use super::program::ProgramFile;
use super::terminal::{Terminal, TerminalSink};
use crate::runtime::{Language, NormalEnd, Unit, fresh_seed};

/// Stands for `--drawing` in a built executable, whose arguments are all the program's.
const DRAWING_VARIABLE: &str = "PLASTRON_DRAWING";

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Run a program; a Turtle program prints its primitive stream");
    let arguments = help.operand("ARG", msg!("Passed on to the program")).num_args(0..).last(true);
    help.command("run", about, "plastron run [OPTIONS] FILE [-- ARG...]").args([
        help.file(),
        arguments.value_parser(value_parser!(OsString)),
        help.language(),
        help.seed(),
        help.time_limit(),
        help.strict(),
        help.set(),
        help.drawing(),
    ])
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let program =
        ProgramFile::read(&grammar::path(matches, "FILE"), grammar::chosen_language(matches, "lang"))?.set(matches)?;
    let seed = matches.get_one("seed").copied().or(program.seed).unwrap_or_else(fresh_seed);
    let language = program.language;
    let mut terminal = Terminal::for_program(program, seed, matches.get_one("time-limit").copied());
    terminal.arguments = as_text(matches.get_many::<OsString>("ARG").into_iter().flatten());
    terminal.dialect = grammar::dialect(matches);
    terminal.sink = TerminalSink::new(language, grammar::drawing(matches))?;
    run(language, terminal)
}

/// Runs the program that `plastron build` put in this executable. Every argument is the program's.
pub fn bundled(bundle: Bundle) -> CommandResult {
    let (language, seed) = (bundle.program.language, bundle.program.seed.unwrap_or_else(fresh_seed));
    let mut terminal = Terminal::for_program(bundle.program, seed, None);
    terminal.arguments = as_text(std::env::args_os().skip(1));
    let drawing = std::env::var_os(DRAWING_VARIABLE).filter(|path| !path.is_empty()).map(PathBuf::from);
    terminal.sink = TerminalSink::new(language, drawing.or(bundle.drawing).as_deref())?;
    run(language, terminal)
}

fn as_text(arguments: impl Iterator<Item = impl AsRef<OsStr>>) -> Vec<String> {
    arguments.map(|argument| argument.as_ref().to_string_lossy().into_owned()).collect()
}

fn run(language: &dyn Language, mut terminal: Terminal) -> CommandResult {
    // The process is about to end, and freeing a large heap piece by piece takes time.
    let run = Box::leak(language.start());
    let status = match terminal.drive(run, &terminal.program(), Unit::Program)? {
        NormalEnd::Finished(None) | NormalEnd::Exited(0) => return Ok(0),
        NormalEnd::Finished(Some(status)) | NormalEnd::Exited(status) => status,
    };
    if io::stderr().is_terminal() {
        outcome::say(&(tr!("Finished with status {status}", status = status) + "\n"));
    }
    Ok(status as u8)
}
