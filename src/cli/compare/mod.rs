//! `plastron compare`: tells which files draw what a model draws.

mod difference;
mod operand;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgMatches, Command, ValueHint, value_parser};

use self::operand::{CompareOperand, Conditions, OperandResult};
use super::grammar::{self, HelpTexts};
use super::outcome::{self, CommandResult, Failure};
use super::program::is_standard_stream;
use super::terminal::{Listing, TerminalSink, interruption};
use crate::drawing::Drawing;
use crate::judge::{self, Model, Verdict};
use crate::limits::MAX_STROKES;
use crate::runtime::Dialect;

/// Some pupil's program may never end, so there is always a limit.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The same call gives the same verdicts.
const SEED: u64 = 1;

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Tell which files draw the same picture as a model");
    let model =
        msg!("A program, a picture that holds one, or a primitive stream: a .stream file, or - for the standard input");
    let diff = msg!("Draw the differences to this picture; with several files, a folder");
    help.command("compare", about, "plastron compare [OPTIONS] MODEL FILE...").args([
        help.operand("MODEL", model)
            .required(true)
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::FilePath)
            .display_order(0),
        help.file().num_args(1..).display_order(1).help(help.text(msg!("What to compare with it, of the same kinds"))),
        help.flag("exact", msg!("Compare primitive by primitive, and show the first difference")),
        help.option("diff", "OUT", diff).value_parser(value_parser!(PathBuf)),
        help.language(),
        help.seed().help(help.text(msg!("The seed of the model and of every file (default: 1, or a picture's own)"))),
        help.time_limit().help(help.text(msg!("Stop each program that runs for longer than this (default: 10)"))),
        help.strict().help(help.text(msg!("Refuse, in the files, whatever the course's Turtle does not have"))),
    ])
}

struct Comparison<'a> {
    matches: &'a ArgMatches,
    reading: OperandResult,
    /// Unless only the primitives are compared.
    model: Option<Model>,
    /// `None` if the model is a stream, and a picture is to keep its own.
    seed: Option<u64>,
    conditions: Conditions,
}

pub fn execute(matches: &ArgMatches) -> CommandResult {
    let (model, files) = (grammar::path(matches, "MODEL"), grammar::files(matches));
    let readers = files.iter().chain([&model]).filter(|path| is_standard_stream(path)).count();
    if readers > 1 {
        return Err(Failure::Call(tr!("the standard input can be given only once")));
    }
    let pictures = difference::pictures(matches, &model, &files)?;
    interruption::listen();
    let comparison = match Comparison::new(matches, &model, readers == 0) {
        Err(Failure::Report { text, .. }) => {
            outcome::say(&text);
            return Err(Failure::Call(tr!("the model fails, so nothing was compared")));
        }
        Err(Failure::Program(problem)) => {
            return Err(Failure::Call(tr!("the model fails: {problem}", problem = problem)));
        }
        other => other?,
    };
    let mut status = 0;
    for (index, file) in files.iter().enumerate() {
        let (difference, drawn) = match comparison.judge(file) {
            Ok(judged) => judged,
            Err(Failure::Report { summary: problem, .. } | Failure::Program(problem) | Failure::Call(problem)) => {
                (Some(tr!("fails: {problem}", problem = problem)), None)
            }
            Err(end) => return Err(end),
        };
        status = status.max(u8::from(difference.is_some()));
        let name = if is_standard_stream(file) { "<stdin>".into() } else { file.to_string_lossy() };
        let line = tr!("{name}: {verdict}", name = name, verdict = difference.unwrap_or_else(|| tr!("matches")));
        // A pupil's text must not act on the teacher's terminal, nor pass for another file's line.
        let line = line.replace(char::is_control, " ") + "\n";
        match outcome::print(line.as_bytes()) {
            // The status is the answer, whether or not anyone reads the lines.
            Ok(()) | Err(Failure::ClosedPipe) => {}
            Err(other) => return Err(other),
        }
        if let (Some(drawing), Some((path, format))) = (drawn, pictures.get(index)) {
            status = status.max(outcome::conclude(difference::save(&drawing, path, *format)));
        }
    }
    if comparison.reading.uses_random && (matches.get_flag("exact") || status > 0) {
        let note = tr!(
            "the model uses `random`: only a program that takes the same numbers in the same order can match it \
             (the seed was {seed})",
            seed = comparison.conditions.seed
        );
        outcome::say(&format!("plastron: {note}\n"));
    }
    Ok(status)
}

impl<'a> Comparison<'a> {
    fn new(matches: &'a ArgMatches, path: &Path, has_input: bool) -> Result<Self, Failure> {
        let operand = CompareOperand::open(path, grammar::chosen_language(matches, "lang"))?;
        let seed = matches.get_one("seed").copied().or(operand.seed());
        let seed = seed.or(matches!(operand, CompareOperand::Program(_)).then_some(SEED));
        let mut conditions = Conditions {
            seed: seed.unwrap_or(SEED),
            time_limit: matches.get_one("time-limit").copied().unwrap_or(TIME_LIMIT),
            dialect: Dialect::default(),
            answers: (!has_input).then(Vec::new),
        };
        let is_exact = matches.get_flag("exact");
        let sink = if is_exact {
            TerminalSink::Listing(Listing::new(usize::MAX))
        } else {
            TerminalSink::Recording(Box::default())
        };
        let mut reading = operand.read(sink, &conditions);
        if let Some(failure) = reading.failure.take() {
            return Err(failure);
        }
        let model = (!is_exact || matches.contains_id("diff")).then(|| Model::new(reading.drawing()));
        if !is_exact && model.iter().map(Model::drawing).any(|it| it.is_empty() && it.background().is_none()) {
            return Err(Failure::Program(tr!("it draws nothing")));
        }
        // Every file gets the answers that the model got.
        (conditions.answers, conditions.dialect) = (Some(reading.answers.clone()), grammar::dialect(matches));
        Ok(Self { matches, reading, model, seed, conditions })
    }

    /// How a file differs, if it does, and the drawing of that if one is wanted.
    fn judge(&self, path: &Path) -> Result<(Option<String>, Option<Drawing>), Failure> {
        let operand = CompareOperand::open(path, grammar::chosen_language(self.matches, "lang"))?;
        let (seed, answers) = (self.seed.or(operand.seed()).unwrap_or(SEED), self.conditions.answers.clone());
        let (is_exact, wants_picture) = (self.matches.get_flag("exact"), self.matches.contains_id("diff"));
        let sink = match (is_exact, wants_picture) {
            (false, _) => TerminalSink::Recording(Box::default()),
            (true, false) => TerminalSink::Listing(Listing::new(self.reading.listing().primitives.len() + 1)),
            (true, true) => TerminalSink::Listing(Listing::new(MAX_STROKES)),
        };
        let mut attempt = operand.read(sink, &Conditions { seed, answers, ..self.conditions });
        let mismatch = judge::first_mismatch(self.reading.listing().iter(), attempt.listing().iter());
        match attempt.failure.take() {
            // A wrong primitive comes before the fault, and may be its cause.
            Some(Failure::Report { .. } | Failure::Program(_))
                if mismatch.as_ref().is_some_and(|it| it.found.is_some()) => {}
            Some(failure) => return Err(failure),
            None => {}
        }
        let (mut verdict, mut picture) = (None, None);
        if let Some(model) = &self.model {
            let drawing = attempt.drawing();
            let judged: &Verdict =
                verdict.insert(model.judge(&drawing, &interruption::is_requested).ok_or(Failure::Interrupted)?);
            picture = wants_picture.then(|| judged.picture(model, &drawing));
        }
        let difference = if is_exact {
            mismatch.map(|mismatch| self.locate(&mismatch, &attempt))
        } else {
            verdict.filter(|verdict| !verdict.matches()).map(|verdict| verdict.describe())
        };
        Ok((difference.map(|difference| tr!("differs: {difference}", difference = difference)), picture))
    }

    /// A mismatch, with the commands behind its two primitives.
    fn locate(&self, mismatch: &judge::Mismatch, attempt: &OperandResult) -> String {
        let last = || self.reading.place(mismatch.index.checked_sub(1)?);
        let expected =
            self.reading.place(mismatch.index).map(|place| tr!("the model's command is at {place}", place = place));
        let expected = expected.or_else(|| Some(tr!("the model's last command is at {place}", place = last()?)));
        let found = attempt.place(mismatch.index).map(|place| tr!("this file's is at {place}", place = place));
        let places: Vec<_> = expected.into_iter().chain(found).collect();
        if places.is_empty() { mismatch.describe() } else { format!("{} ({})", mismatch.describe(), places.join(", ")) }
    }
}
