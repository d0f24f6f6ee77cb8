//! The command line: one file a command, and what they share.

mod build;
mod bundle;
mod check;
mod compare;
mod export;
mod generate;
mod grammar;
mod outcome;
mod picture_names;
mod program;
mod repl;
mod run;
mod sliders;
mod terminal;
mod wildcards;
mod window;

use std::process::ExitCode;
use std::thread;

use clap::ArgMatches;

use self::bundle::Bundle;
use self::grammar::HelpTexts;
use self::outcome::{CommandResult, Failure};
use crate::limits::STACK_BYTES;

/// Does what the process's arguments ask, as the `plastron` program does.
pub fn run_command_line() -> ExitCode {
    ExitCode::from(outcome::conclude(dispatch()))
}

fn dispatch() -> CommandResult {
    if let Some(bundle) = Bundle::of_this_executable()? {
        return on_a_deep_stack(|| run::bundled(bundle));
    }
    // Most calls need no help text, and so start without reading the translations.
    let parsed = grammar::command(HelpTexts::LeftOut).try_get_matches();
    let matches = match parsed.or_else(|_| grammar::command(HelpTexts::Included).try_get_matches()) {
        Ok(matches) => matches,
        Err(error) => return grammar::explain(&error),
    };
    let (command, matches): (fn(&ArgMatches) -> CommandResult, _) = match matches.subcommand() {
        Some(("run", matches)) => (run::execute, matches),
        Some(("export", matches)) => (export::execute, matches),
        Some(("check", matches)) => (check::execute, matches),
        Some(("compare", matches)) => (compare::execute, matches),
        Some(("repl", matches)) => (repl::execute, matches),
        Some(("build", matches)) => (build::execute, matches),
        Some(("generate", matches)) => (generate::execute, matches),
        Some(("help", matches)) => (grammar::show_help, matches),
        // A window must stay on the main thread.
        Some(("view", _)) => return window::view(),
        _ => return window::open_files(&matches),
    };
    on_a_deep_stack(|| command(matches))
}

/// The main thread's stack is what the system or the linker chose, which may be as little as a megabyte.
fn on_a_deep_stack(command: impl FnOnce() -> CommandResult + Send) -> CommandResult {
    thread::scope(|scope| {
        let started =
            thread::Builder::new().name("command".into()).stack_size(STACK_BYTES).spawn_scoped(scope, command);
        let ended = started.map_err(|error| Failure::Call(crate::files::reason(&error)))?.join();
        ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
