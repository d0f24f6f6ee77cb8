//! Running a program for its drawing alone: for a short time, with nobody to answer it, and writing no file.

use std::collections::VecDeque;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::app::{document, widgets};
use crate::cancellation::IsCancelled;
use crate::drawing::{Drawing, DrawingBuilder, Primitive, stream};
use crate::export::{Format, Recipe};
use crate::files::{FileError, FileProblem};
use crate::judge::Model;
use crate::lang;
use crate::runtime::{Access, Channel, Dialect, Disk, Host, Input, Language, Origin, Recording, Unit, run_slice};
use crate::source::{Diagnostic, FileId};

const EXCERPT_BYTES: usize = 600;

#[derive(Clone, PartialEq)]
pub enum DrawingSource {
    /// A program, a picture that carries one, or a stream of primitives.
    File(PathBuf),
    Text(&'static dyn Language, Arc<str>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct UnattendedRules {
    pub dialect: Dialect,
    /// Otherwise a script is only checked.
    pub runs_scripts: bool,
    pub seed: u64,
    pub time_limit: Duration,
}

impl UnattendedRules {
    /// For what the user has chosen, and is waiting to see.
    pub fn trusting(seed: u64) -> Self {
        Self { dialect: Dialect::default(), runs_scripts: true, seed, time_limit: Duration::from_secs(20) }
    }
}

pub struct UnattendedRun {
    pub ending: UnattendedEnd,
    pub drawing: Drawing,
    /// The start of what it printed, or else of its text.
    pub excerpt: String,
}

#[derive(Clone, PartialEq)]
pub enum UnattendedEnd {
    Finished,
    NotRun,
    TooLong,
    Failed(String),
}

struct QuietHost {
    disk: Disk,
    rules: UnattendedRules,
    answers: VecDeque<String>,
    recording: Recording,
    output: String,
}

/// The model that a source draws, or a sentence on why there is none.
pub fn model(
    drawing_source: &DrawingSource,
    seed: u64,
    is_cancelled: IsCancelled<'_>,
) -> Option<Result<Arc<Model>, String>> {
    let UnattendedRun { ending, drawing, .. } = run(drawing_source, UnattendedRules::trusting(seed), is_cancelled)?;
    Some(match ending {
        UnattendedEnd::Failed(fault) => Err(tr!("The model cannot be drawn. {fault}", fault = fault)),
        UnattendedEnd::TooLong => Err(tr!("The model takes too long to draw.")),
        _ if drawing.is_empty() => Err(tr!("The model draws nothing.")),
        _ => Ok(Arc::new(Model::new(drawing))),
    })
}

/// `None` if it was cancelled.
pub fn run(
    drawing_source: &DrawingSource,
    rules: UnattendedRules,
    is_cancelled: IsCancelled<'_>,
) -> Option<UnattendedRun> {
    let (disk, recording, output, answers) = Default::default();
    let mut host = QuietHost { disk, rules, answers, recording, output };
    let language = match drawing_source {
        DrawingSource::File(path) if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("stream")) => {
            return read_stream(path, is_cancelled).unwrap_or_else(|problem| Some(UnattendedRun::refused(problem)));
        }
        DrawingSource::File(path) => match host.read_program(path) {
            Ok(language) => language,
            Err(problem) => return Some(UnattendedRun::refused(problem)),
        },
        DrawingSource::Text(language, text) => {
            host.disk.sources.add("", None, &**text);
            *language
        }
    };
    let source = Arc::clone(host.disk.sources.get(FileId::default())?);
    let (mut run, deadline) = (language.start(), Instant::now() + rules.time_limit);
    let ending = if !language.only_draws() && !rules.runs_scripts {
        language.check(&source, &mut host).map_or(UnattendedEnd::NotRun, |fault| host.failure(&fault))
    } else if let Err(fault) = run.load(&source, Unit::Program, &mut host) {
        host.failure(&fault)
    } else {
        loop {
            match run_slice(&mut *run, &mut host, |host| host.recording.overflow()) {
                Some(Ok(_)) => break UnattendedEnd::Finished,
                Some(Err(fault)) => break host.failure(&fault),
                None if is_cancelled() => return None,
                None if Instant::now() > deadline => break UnattendedEnd::TooLong,
                None => {}
            }
        }
    };
    let shown = if host.output.is_empty() { &source.text } else { &host.output };
    let excerpt =
        shown[..shown.floor_char_boundary(EXCERPT_BYTES)].replace(|it: char| it != '\n' && it.is_control(), " ");
    Some(UnattendedRun { ending, drawing: host.recording.drawing(), excerpt })
}

fn read_stream(path: &Path, is_cancelled: IsCancelled<'_>) -> Result<Option<UnattendedRun>, String> {
    let opened = if path.is_file() { std::fs::File::open(path) } else { Err(std::io::ErrorKind::NotFound.into()) };
    let file = opened.map_err(|error| FileError::new(path, FileProblem::Reading(error)).to_string())?;
    let mut builder = DrawingBuilder::default();
    for primitive in stream::Reader::new(BufReader::new(file)) {
        builder.push(primitive?, 0);
        builder.overflow().map_or(Ok(()), Err)?;
        if is_cancelled() {
            return Ok(None);
        }
    }
    Ok(Some(UnattendedRun { ending: UnattendedEnd::Finished, drawing: builder.drawing(), excerpt: String::new() }))
}

impl UnattendedRun {
    fn refused(problem: String) -> Self {
        Self {
            ending: UnattendedEnd::Failed(widgets::sentence(problem)),
            drawing: Drawing::default(),
            excerpt: String::new(),
        }
    }
}

impl QuietHost {
    /// Makes a file's program the first of the sources.
    fn read_program(&mut self, path: &Path) -> Result<&'static dyn Language, String> {
        if Format::of_path(path).is_some() {
            let recipe = Recipe::read(path)?;
            let language = lang::of_recipe(&recipe, &document::name_of(path))?;
            self.disk.sources.add(document::name_of(path), None, recipe.program);
            self.disk.carry(&recipe.imports);
            (self.disk.access, self.answers) = (Access::Sealed, recipe.answers.into());
            return Ok(language);
        }
        let text = document::read(path).map_err(|error| error.to_string())?.text;
        self.disk = Disk::in_folder(path.with_file_name(""));
        self.disk.access = Access::ReadOnly;
        self.disk.sources.add(document::name_of(path), Some(path.to_owned()), text);
        Ok(document::language_of(path).unwrap_or(lang::DEFAULT))
    }

    fn failure(&self, fault: &Diagnostic) -> UnattendedEnd {
        let message = fault.message[..fault.message.floor_char_boundary(EXCERPT_BYTES)].replace(char::is_control, " ");
        UnattendedEnd::Failed(
            match self.disk.sources.get(fault.span.file).filter(|source| source.id == FileId::default()) {
                Some(own) => {
                    tr!("Line {line}: {message}", line = own.position(fault.span.start).line, message = message)
                }
                None => tr!("{place}: {message}", place = self.disk.sources.place(fault.span), message = message),
            },
        )
    }
}

impl Host for QuietHost {
    fn disk(&self) -> &Disk {
        &self.disk
    }

    fn disk_mut(&mut self) -> &mut Disk {
        &mut self.disk
    }

    fn write(&mut self, _: Channel, text: &str) {
        self.output += &text[..text.floor_char_boundary(EXCERPT_BYTES.saturating_sub(self.output.len()))];
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.recording.draw(primitive, origin);
    }

    fn dialect(&self) -> Dialect {
        self.rules.dialect
    }

    fn read_line(&mut self) -> Input {
        self.answers.pop_front().map_or(Input::End, Input::Line)
    }

    fn warn(&mut self, _: Diagnostic) {}

    fn seed(&self) -> u64 {
        self.rules.seed
    }
}
