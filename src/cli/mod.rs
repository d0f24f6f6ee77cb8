//! The command line: one file a command, and what they share.

mod build;
mod bundle;
mod check;
mod driver;
mod export;
mod generate;
mod grammar;
mod input;
mod interruption;
mod line_editor;
mod outcome;
mod program;
mod progress;
mod repl;
mod run;
mod sink;
mod terminal;
mod window;

use std::process::ExitCode;

use self::bundle::Bundle;
use self::grammar::Help;
use self::outcome::Outcome;

/// Does what the process's arguments ask, as the `plastron` program does.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(outcome::conclude(dispatch()))
}

fn dispatch() -> Outcome {
    if let Some(bundle) = Bundle::of_this_executable()? {
        return run::bundled(bundle);
    }
    // Most calls need no help text, and so start without reading the translations.
    let parsed = grammar::command(Help::LeftOut).try_get_matches();
    let matches = match parsed.or_else(|_| grammar::command(Help::Included).try_get_matches()) {
        Ok(matches) => matches,
        Err(error) => return grammar::explain(&error),
    };
    match matches.subcommand() {
        Some(("run", matches)) => run::execute(matches),
        Some(("export", matches)) => export::execute(matches),
        Some(("check", matches)) => check::execute(matches),
        Some(("view", _)) => window::view(),
        Some(("repl", matches)) => repl::execute(matches),
        Some(("build", matches)) => build::execute(matches),
        Some(("generate", matches)) => generate::execute(matches),
        Some(("help", matches)) => grammar::show_help(matches),
        _ => window::open_files(&matches),
    }
}
