//! What `plastron compare` compares: a program, a picture that carries one, or a primitive stream.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::cli::outcome::Failure;
use crate::cli::program::{ProgramFile, is_standard_stream};
use crate::cli::terminal::{Answers, Listing, Speech, Terminal, TerminalSink, interruption};
use crate::drawing::{Drawing, stream};
use crate::files::{FileError, FileProblem};
use crate::runtime::{Access, Dialect, Language, Origin, Role};
use crate::source::Sources;

/// The built-ins whose values hang on the seed.
const RANDOM_WORDS: [&str; 4] = ["random", "rand", "randint", "noise"];

/// How many primitives of a stream are read between two looks at the clock.
const BATCH: usize = 1024;

pub enum CompareOperand {
    Program(Box<ProgramFile>),
    Stream(Box<dyn Read + Send>),
}

/// What is the same for the model and for every file.
pub struct Conditions {
    pub seed: u64,
    pub time_limit: Duration,
    pub dialect: Dialect,
    /// A script's whole input. `None` lets it read the standard input.
    pub answers: Option<Vec<String>>,
}

/// What an operand gave, up to its end or its failure.
pub struct OperandResult {
    sink: TerminalSink,
    /// Those of a program.
    pub sources: Sources,
    pub answers: Vec<String>,
    pub uses_random: bool,
    pub failure: Option<Failure>,
}

impl CompareOperand {
    pub fn open(path: &Path, language: Option<&'static dyn Language>) -> Result<Self, Failure> {
        if is_standard_stream(path) {
            return Ok(Self::Stream(Box::new(io::stdin())));
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("stream")) {
            let file = File::open(path).map_err(|error| FileError::new(path, FileProblem::Reading(error)))?;
            return Ok(Self::Stream(Box::new(file)));
        }
        ProgramFile::read(path, language).map(|program| Self::Program(Box::new(program)))
    }

    /// That of a picture.
    pub fn seed(&self) -> Option<u64> {
        if let Self::Program(program) = self { program.seed } else { None }
    }

    pub fn read(self, mut sink: TerminalSink, conditions: &Conditions) -> OperandResult {
        let program = match self {
            Self::Program(program) => *program,
            Self::Stream(input) => {
                let failure = read_stream(input, &mut sink, conditions.time_limit).err();
                return OperandResult {
                    sink,
                    sources: Sources::default(),
                    answers: Vec::new(),
                    uses_random: false,
                    failure,
                };
            }
        };
        let language = program.language;
        let mut terminal = Terminal::for_program(program, conditions.seed, Some(conditions.time_limit));
        (terminal.dialect, terminal.speech) = (conditions.dialect, Speech::Nowhere);
        if terminal.disk.access == Access::Full {
            terminal.disk.access = Access::ReadOnly;
            terminal.answers = conditions.answers.clone().map_or_else(Answers::default, Answers::only);
        }
        let failure = terminal.record(language, sink).err();
        let uses_random = terminal.disk.sources.iter().any(|source| {
            let mut words = language.highlight(&source.text).into_iter().filter(|token| token.role != Role::Text);
            words.any(|token| RANDOM_WORDS.contains(&&source.text[token.range]))
        });
        let answers = terminal.answers.given().to_vec();
        OperandResult { sink: terminal.sink, sources: terminal.disk.sources, answers, uses_random, failure }
    }
}

impl OperandResult {
    pub fn drawing(&self) -> Drawing {
        self.sink.drawing()
    }

    /// Empty unless it was read into a listing.
    pub fn listing(&self) -> &Listing {
        static EMPTY: Listing = Listing::new(0);
        if let TerminalSink::Listing(listing) = &self.sink { listing } else { &EMPTY }
    }

    /// That of the command behind a primitive, if there is a program.
    pub fn place(&self, index: usize) -> Option<String> {
        self.listing().spans.get(index).map(|&span| self.sources.place(span)).filter(|place| !place.is_empty())
    }
}

/// On another thread, since the program that writes the stream may never end nor say anything.
fn read_stream(input: Box<dyn Read + Send>, sink: &mut TerminalSink, time_limit: Duration) -> Result<(), Failure> {
    let ((sender, batches), start) = (mpsc::sync_channel(4), Instant::now());
    let serve = move || {
        let mut reader = stream::Reader::new(BufReader::new(input));
        let next = || Some(reader.by_ref().take(BATCH).collect::<Vec<_>>()).filter(|batch| !batch.is_empty());
        std::iter::from_fn(next).try_for_each(|batch| sender.send(batch).ok())
    };
    std::thread::Builder::new().spawn(serve).map_err(|error| Failure::Call(crate::files::reason(&error)))?;
    while !sink.has_enough() {
        match batches.recv_timeout(Duration::from_millis(20)) {
            Ok(batch) => {
                for primitive in batch {
                    sink.keep(primitive.map_err(Failure::Program)?, Origin::default());
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if let Some(fault) = sink.overflow() {
            return Err(Failure::Program(fault.message));
        }
        if interruption::take() {
            return Err(Failure::Interrupted);
        }
        if start.elapsed() > time_limit {
            let seconds = time_limit.as_secs_f64();
            return Err(Failure::Program(tr!(
                "the stream went on past the time limit of {seconds} s",
                seconds = seconds
            )));
        }
    }
    Ok(())
}
