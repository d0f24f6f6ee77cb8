//! Draws a primitive stream as it arrives.

use std::io::{BufReader, Read};
use std::sync::{Arc, Mutex, Weak};
use std::time::Instant;

use super::progress::{Progress, RunId};
use super::sketch::{REPORT_INTERVAL, Report};
use crate::app::console::{Ending, SharedLog};
use crate::app::jobs::{Task, lock};
use crate::drawing::DrawingBuilder;
use crate::drawing::stream::Reader;
use crate::runtime::Trace;

/// Past this many, malformed lines are only counted.
const MAX_COMPLAINTS: usize = 100;

pub fn follow(input: Box<dyn Read + Send>, task: &Task<Report>) -> Option<Report> {
    let (run, started, log) = (RunId::new(), Instant::now(), SharedLog::default());
    let builder = Arc::new(Mutex::new(DrawingBuilder::default()));
    let report = || {
        let drawing = lock(&builder).drawing();
        let (replay, origins) = (Arc::new(Trace(drawing.clone())), Arc::default());
        Report::Progress(Box::new(Progress { run, drawing, replay, origins, log: Arc::clone(&log), program: None }))
    };
    // A read can block for ever, so it has a thread that nobody waits for.
    let (target, complaints) = (Arc::downgrade(&builder), Arc::clone(&log));
    let reader = std::thread::spawn(move || read(input, &target, &complaints));
    let mut reported = None;
    while !reader.is_finished() && task.wait(REPORT_INTERVAL).is_some() {
        let state = Some((lock(&builder).len(), lock(&log).revision));
        if std::mem::replace(&mut reported, state) != state {
            task.report(report());
        }
    }
    let ending = if reader.is_finished() { Ending::Finished(None) } else { Ending::Stopped };
    lock(&log).note(&ending.describe(started.elapsed()));
    Some(report())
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
