//! Draws a primitive stream as it arrives.

use std::io::{BufReader, Read};
use std::sync::{Arc, Mutex, Weak};
use std::time::Instant;

use super::REPORT_INTERVAL;
use super::link::{RunReport, State};
use super::progress::{Progress, RunId};
use crate::app::console::{RunEnd, SharedLog};
use crate::app::jobs::{Task, lock};
use crate::drawing::DrawingBuilder;
use crate::drawing::stream::Reader;
use crate::runtime::Trace;

/// Past this many, malformed lines are only counted.
const MAX_COMPLAINTS: usize = 100;

pub fn follow(input: Box<dyn Read + Send>, log: &SharedLog, task: &Task<RunReport>) -> Option<RunReport> {
    let (run, started) = (RunId::new(), Instant::now());
    let builder = Arc::new(Mutex::new(DrawingBuilder::default()));
    let report = |state| {
        let drawing = lock(&builder).drawing();
        let (replay, (origins, sources)) = (Arc::new(Trace::of_marks(drawing.clone())), Default::default());
        let remake = Err(msg!("The picture carries no program, because it comes from a stream."));
        let progress = Some(Arc::new(Progress { run, drawing, turtle: None, origins, replay, sources, remake }));
        RunReport { state, progress, ..RunReport::default() }
    };
    // A read can block for ever, so it has a thread that nobody waits for.
    let (target, complaints) = (Arc::downgrade(&builder), Arc::clone(log));
    let reader = std::thread::spawn(move || read(input, &target, &complaints));
    let mut reported = None;
    while !reader.is_finished() && task.wait(REPORT_INTERVAL).is_some() {
        let state = Some((lock(&builder).len(), lock(log).revision));
        if std::mem::replace(&mut reported, state) != state {
            task.report(report(State::Running));
        }
    }
    let ending = if reader.is_finished() { RunEnd::Finished(None) } else { RunEnd::Stopped };
    lock(log).note(&ending.describe(started.elapsed()));
    Some(report(State::Ended(ending)))
}

fn read(input: impl Read, builder: &Weak<Mutex<DrawingBuilder>>, log: &SharedLog) {
    let mut malformed = 0;
    for line in Reader::new(BufReader::with_capacity(1 << 16, input)) {
        let Some(builder) = builder.upgrade() else { return };
        match line {
            Ok(primitive) => {
                let mut builder = lock(&builder);
                builder.push(primitive, 0);
                if let Some(message) = builder.overflow() {
                    return lock(log).complain(&message);
                }
            }
            Err(message) => {
                malformed += 1;
                if malformed <= MAX_COMPLAINTS {
                    lock(log).complain(&message);
                }
            }
        }
    }
    if let Some(more @ 1..) = malformed.checked_sub(MAX_COMPLAINTS) {
        lock(log).complain(&trn!("and {n} more malformed line", "and {n} more malformed lines", more));
    }
}
