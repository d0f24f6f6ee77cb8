//! `plastron repl`: an interactive console.

use std::io::{self, IsTerminal};

use clap::{ArgMatches, Command};

use super::grammar::{self, HelpTexts};
use super::outcome::{self, CommandResult, Failure};
use super::terminal::{LineEditor, Terminal, TerminalSink, interruption};
use crate::lang;
use crate::limits::MAX_SOURCE_BYTES;
use crate::runtime::{Disk, Input, Language, NormalEnd, Unit, fresh_seed};

pub fn command(help: HelpTexts) -> Command {
    let language = help.operand("LANGUAGE", msg!("One of {languages}")).required(true);
    help.command("repl", msg!("Open an interactive console"), "plastron repl [OPTIONS] LANGUAGE").args([
        help.taking_a_language(language),
        help.seed(),
        help.drawing(),
    ])
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let language = grammar::chosen_language(matches, "LANGUAGE").unwrap_or(lang::DEFAULT);
    let seed = matches.get_one("seed").copied().unwrap_or_else(fresh_seed);
    let (mut run, mut terminal) = (language.start(), Terminal::new(Disk::in_folder(""), seed, None));
    terminal.sink = TerminalSink::new(language, grammar::drawing(matches))?;
    interruption::listen();
    if io::stdin().is_terminal() {
        terminal.editor = LineEditor::new(language);
        let (name, version) = (language.syntax().name, env!("CARGO_PKG_VERSION"));
        let plain = || tr!("{name} in Plastron {version}. Ctrl-D leaves.", name = name, version = version);
        outcome::print(format!("{}\n", run.banner().unwrap_or_else(plain).trim_end()).as_bytes())?;
    }
    let mut number = 0;
    while let Some(entry) = read_entry(language, &mut terminal)? {
        number += 1;
        let source = terminal.disk.sources.add(tr!("<entry {number}>", number = number), None, entry);
        match terminal.drive(&mut *run, &source, Unit::Entry) {
            Ok(NormalEnd::Finished(_)) => {}
            Ok(NormalEnd::Exited(status)) => return Ok(status as u8),
            Err(Failure::Report { text, .. }) => outcome::say(&text),
            Err(Failure::Interrupted) if terminal.editor.is_some() => outcome::say(&format!("\n{}\n", tr!("Stopped"))),
            Err(other) => return Err(other),
        }
    }
    terminal.flush().map(|()| 0)
}

/// Reads lines until they make a whole entry. `None` at the end of the input.
fn read_entry(language: &dyn Language, terminal: &mut Terminal) -> Result<Option<String>, Failure> {
    let mut lines: Vec<String> = Vec::new();
    loop {
        match terminal.read_entry_line(language.syntax().prompts[usize::from(!lines.is_empty())]) {
            Input::Line(line) if lines.is_empty() && line.trim().is_empty() => continue,
            Input::Line(line) => lines.push(line),
            // What is left is run as it is, which reports what it lacks.
            Input::End => return Ok((!lines.is_empty()).then(|| lines.join("\n"))),
            Input::Pending if interruption::take() && terminal.editor.is_none() => return Err(Failure::Interrupted),
            Input::Pending => {
                lines.clear();
                continue;
            }
        }
        let entry = lines.join("\n");
        if entry.len() > MAX_SOURCE_BYTES {
            let too_large = crate::files::FileProblem::TooLarge(MAX_SOURCE_BYTES);
            return Err(crate::files::FileError::new("<stdin>".as_ref(), too_large).into());
        }
        if language.is_complete(&entry) {
            if let Some(editor) = &mut terminal.editor {
                editor.remember(&entry);
            }
            return Ok(Some(entry));
        }
    }
}
