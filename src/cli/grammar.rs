//! The commands and the options that they share, their help, and the messages for a wrong call.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::outcome::{self, CommandResult, Failure};
use super::sliders::Assignment;
use super::{build, check, compare, export, generate, repl, run};
use crate::i18n::{self, Message};
use crate::lang::{self, LANGUAGES};
use crate::runtime::{Dialect, Language};

/// Whether the commands are built with their help texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HelpTexts {
    Included,
    LeftOut,
}

impl HelpTexts {
    pub fn text(self, message: Message) -> &'static str {
        if self == Self::Included { message.text() } else { "" }
    }

    pub fn command(self, name: &'static str, about: Message, usage: &'static str) -> Command {
        let (about, heading) = (self.text(about), self.text(msg!("Usage")));
        Command::new(name)
            .about(about)
            .override_usage(usage)
            .help_template(format!("{{about}}\n\n{heading}:\n       {{usage}}\n\n{{all-args}}{{after-help}}"))
            .disable_help_flag(true)
            .args_override_self(true)
            .arg(self.flag("help", msg!("Show this help")).short('h').action(ArgAction::Help).display_order(99))
    }

    pub fn flag(self, name: &'static str, help: Message) -> Arg {
        Arg::new(name)
            .long(name)
            .action(ArgAction::SetTrue)
            .help(self.text(help))
            .help_heading(self.text(msg!("Options")))
    }

    pub fn option(self, name: &'static str, value: &'static str, help: Message) -> Arg {
        self.flag(name, help).action(ArgAction::Set).value_name(value).hide_possible_values(true)
    }

    pub fn operand(self, name: &'static str, help: Message) -> Arg {
        Arg::new(name).help(self.text(help)).help_heading(self.text(msg!("Arguments"))).hide_possible_values(true)
    }

    pub fn file(self) -> Arg {
        let help = msg!("A program, a picture that holds one, or - for the standard input");
        self.operand("FILE", help).required(true).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
    }

    pub fn output(self, help: Message) -> Arg {
        self.option("output", "OUT", help).short('o').required(true).value_parser(value_parser!(PathBuf))
    }

    pub fn language(self) -> Arg {
        self.taking_a_language(self.option("lang", "LANGUAGE", msg!("{languages}, whatever the extension says")))
    }

    /// Has `argument` take a language's id, and lists the ids in place of `{languages}` in its help.
    pub fn taking_a_language(self, argument: Arg) -> Arg {
        let ids: Vec<_> = LANGUAGES.iter().map(|language| language.syntax().id).collect();
        let help = match (self, argument.get_help(), ids.split_last()) {
            (Self::Included, Some(help), Some((last, others))) => {
                let list = tr!("{others} or {last}", others = others.join(", "), last = last);
                i18n::fill(&help.to_string(), &[("languages", &list)])
            }
            _ => String::new(),
        };
        argument.help(help).ignore_case(true).value_parser(PossibleValuesParser::new(ids))
    }

    pub fn seed(self) -> Arg {
        let parse = |text: &str| text.parse::<u64>().map_err(|_| tr!("give a whole number, 0 or more"));
        self.option("seed", "N", msg!("Make the same random numbers at every run"))
            .allow_negative_numbers(true)
            .value_parser(parse)
    }

    pub fn strict(self) -> Arg {
        self.flag("strict", msg!("Refuse whatever the course's Turtle does not have"))
    }

    pub fn set(self) -> Arg {
        self.option("set", "NAME=VALUE", msg!("Give a slider this value; it can be repeated"))
            .action(ArgAction::Append)
            .value_parser(Assignment::parse)
    }

    pub fn drawing(self) -> Arg {
        self.option("drawing", "OUT", msg!("Write the primitive stream to this file, or - for the standard output"))
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::FilePath)
    }

    pub fn time_limit(self) -> Arg {
        let parse = |text: &str| positive(text).map(|time| Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX));
        self.option("time-limit", "SECONDS", msg!("Stop a program that runs for longer than this"))
            .allow_negative_numbers(true)
            .value_parser(parse)
    }
}

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Turtle graphics with a live canvas, and four small scripting languages");
    let files = help.operand("FILE", msg!("Programs, pictures or folders to open in the window")).num_args(1..);
    let view = msg!("Open the window on a primitive stream read from the standard input");
    let topic = help.operand("COMMAND", msg!("The command to explain"));
    help.command("plastron", about, "plastron [--new-window] [FILE...]\n       plastron COMMAND ...")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_version_flag(true)
        .disable_help_subcommand(true)
        .args_conflicts_with_subcommands(true)
        .subcommand_help_heading(help.text(msg!("Commands")))
        .arg(help.flag("version", msg!("Show the version")).short('V').action(ArgAction::Version))
        .arg(help.flag("new-window", msg!("Open a window of its own, instead of joining the one that is running")))
        .arg(files.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath))
        .subcommands([
            run::command(help),
            export::command(help),
            check::command(help),
            compare::command(help),
            help.command("view", view, "plastron view"),
            repl::command(help),
            build::command(help),
            generate::command(help),
            help.command("help", msg!("Show the help of a command"), "plastron help [COMMAND]").arg(topic),
        ])
}

pub fn chosen_language(matches: &ArgMatches, name: &str) -> Option<&'static dyn Language> {
    lang::by_id(matches.get_one::<String>(name)?)
}

pub fn dialect(matches: &ArgMatches) -> Dialect {
    if matches.get_flag("strict") { Dialect::Course } else { Dialect::Whole }
}

pub fn drawing(matches: &ArgMatches) -> Option<&Path> {
    matches.get_one::<PathBuf>("drawing").map(PathBuf::as_path)
}

pub fn files(matches: &ArgMatches) -> Vec<PathBuf> {
    let given = matches.get_many::<PathBuf>("FILE").into_iter().flatten();
    if cfg!(windows) {
        given.flat_map(|path| super::wildcards::expand(path)).collect()
    } else {
        given.cloned().collect()
    }
}

/// A path that the grammar requires.
pub fn path(matches: &ArgMatches, name: &str) -> PathBuf {
    matches.get_one(name).cloned().unwrap_or_default()
}

/// Reads one of some values by its name.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value)))
        .try_map(move |text| values.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&text)).ok_or(text))
}

/// A finite number above zero, with a decimal point or a decimal comma.
pub fn positive(text: &str) -> Result<f64, String> {
    let number = text.replacen(',', ".", 1).parse().ok();
    number.filter(|number: &f64| number.is_finite() && *number > 0.0).ok_or_else(|| tr!("give a number above 0"))
}

pub fn show_help(matches: &ArgMatches) -> CommandResult {
    let mut all = command(HelpTexts::Included);
    let help = match matches.get_one::<String>("COMMAND") {
        Some(name) => all.find_subcommand_mut(name).ok_or_else(|| unknown_command(name))?.render_help(),
        None => all.render_help(),
    };
    print_styled(&help)
}

pub fn unknown_command(name: &str) -> Failure {
    let all = command(HelpTexts::LeftOut);
    let hint = crate::source::did_you_mean(name, all.get_subcommands().map(Command::get_name));
    wrong_call(tr!("there is no command `{name}`", name = name), hint)
}

fn print_styled(text: &clap::builder::StyledStr) -> CommandResult {
    let text = if outcome::shows_color(&io::stdout()) { text.ansi().to_string() } else { text.to_string() };
    outcome::print(text.as_bytes()).map(|()| 0)
}

fn wrong_call(problem: String, hint: Option<String>) -> Failure {
    let hint = hint.unwrap_or_else(|| tr!("`--help` lists what is accepted"));
    Failure::Call(format!("{problem}\n{}: {hint}", tr!("hint")))
}

/// Shows the help or the version that was asked for, or else words a wrong call in the user's language.
pub fn explain(error: &clap::Error) -> CommandResult {
    let part = |kind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let argument = part(ContextKind::InvalidArg).or_else(|| part(ContextKind::InvalidSubcommand)).unwrap_or_default();
    let cause = std::error::Error::source(error).map(ToString::to_string);
    let choices = part(ContextKind::ValidValue).map(|choices| tr!("choose among {choices}", choices = choices));
    let suggestion = part(ContextKind::SuggestedArg).map(|name| tr!("did you mean `{name}`?", name = name));
    let problem = match (error.kind(), part(ContextKind::InvalidValue)) {
        (ErrorKind::DisplayHelp | ErrorKind::DisplayVersion, _) => return print_styled(&error.render()),
        (ErrorKind::InvalidValue | ErrorKind::ValueValidation, Some(value)) => {
            tr!("`{value}` does not suit `{argument}`", value = value, argument = argument)
        }
        (ErrorKind::InvalidValue, None) => tr!("`{argument}` needs a value", argument = argument),
        (ErrorKind::MissingRequiredArgument, _) => tr!("`{argument}` is missing", argument = argument),
        (ErrorKind::InvalidUtf8, _) => tr!("the value of an option is not valid UTF-8"),
        _ => match part(ContextKind::PriorArg) {
            Some(other) => tr!("`{argument}` cannot go with `{other}`", argument = argument, other = other),
            None => tr!("`{argument}` is not expected here", argument = argument),
        },
    };
    Err(wrong_call(problem, cause.or(choices).or(suggestion)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_grammar_is_consistent() {
        super::command(super::HelpTexts::Included).debug_assert();
    }
}
