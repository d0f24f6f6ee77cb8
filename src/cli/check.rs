//! `plastron check`: reports the faults that can be found without running.

use std::path::Path;

use clap::{ArgMatches, Command};

use super::grammar::{self, HelpTexts};
use super::outcome::{self, CommandResult};
use super::program::ProgramFile;
use super::terminal::Terminal;
use crate::runtime::{Dialect, Language};

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Report the errors that can be found without running");
    help.command("check", about, "plastron check [OPTIONS] FILE...").args([
        help.file().num_args(1..),
        help.language(),
        help.strict(),
    ])
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let language = grammar::chosen_language(matches, "lang");
    Ok(grammar::files(matches)
        .iter()
        .map(|path| outcome::conclude(check(path, language, grammar::dialect(matches))))
        .max()
        .unwrap_or(0))
}

fn check(path: &Path, language: Option<&'static dyn Language>, dialect: Dialect) -> CommandResult {
    let program = ProgramFile::read(path, language)?;
    let language = program.language;
    let mut terminal = Terminal::for_program(program, 0, None);
    terminal.dialect = dialect;
    terminal.check(language).map(|()| 0)
}
