//! `plastron generate`: the man page and the shell completions, for packages.

use std::io::{self, Write};

use clap::{ArgMatches, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::grammar::{self, HelpTexts};
use super::outcome::{self, CommandResult, Failure};

pub fn command(help: HelpTexts) -> Command {
    let what = help.operand("WHAT", msg!("man, bash, zsh, fish or powershell")).required(true);
    help.command("generate", msg!("Print the man page, or the completions for a shell"), "plastron generate WHAT")
        .arg(what.value_parser(["man", "bash", "zsh", "fish", "powershell"]))
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let (mut command, mut text) = (grammar::command(HelpTexts::Included), Vec::new());
    match matches.get_one::<String>("WHAT").and_then(|what| what.parse::<Shell>().ok()) {
        Some(shell) => clap_complete::generate(shell, &mut command, "plastron", &mut text),
        None => write_man_page(&command, &mut text).map_err(Failure::of_output)?,
    }
    outcome::print(&text).map(|()| 0)
}

/// One page, with a section for each command.
fn write_man_page(program: &Command, out: &mut dyn Write) -> io::Result<()> {
    let man = Man::new(program.clone());
    man.render_title(out)?;
    man.render_name_section(out)?;
    let mut page = Roff::new();
    for command in std::iter::once(program).chain(program.get_subcommands()) {
        let title =
            if std::ptr::eq(command, program) { tr!("Usage") } else { format!("plastron {}", command.get_name()) };
        let mut help = command.clone().term_width(72).help_template("{usage}\n\n{about}\n\n{all-args}");
        page.control("SH", [title.to_uppercase().as_str()]).control("nf", []);
        for line in help.render_help().to_string().replace("\n       plastron", "\nplastron").lines() {
            page.text([roman(line)]);
        }
        page.control("fi", []);
    }
    page.control("SH", [tr!("Exit status").to_uppercase().as_str()]).text([roman(tr!(
        "0 on success, 1 for an error in the program, 2 for a wrong call or a file that cannot be read or written."
    ))]);
    page.to_writer(out)
}
