//! Frames made on every core, and taken in order. Only a few exist at a time.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::export::{ExportError, Exported, OnProgress, report};
use crate::limits::STACK_BYTES;

const MAX_THREADS: usize = 8;

/// Bounds the memory that the frames in hand take together.
const MAX_PIXELS: usize = 1 << 27;

/// Makes something of each item, which takes `pixels` pixels of memory. `make` is told when to give up.
pub fn in_order<Item: Sync, Made: Send>(
    items: &[Item],
    pixels: usize,
    progress: OnProgress<'_>,
    make: impl Fn(&Item, OnProgress<'_>) -> Exported<Made> + Sync,
    mut take: impl FnMut(&Item, Made) -> Exported<()>,
) -> Exported<()> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = cores.min(MAX_THREADS).min(MAX_PIXELS / pixels.max(1)).max(1);
    let (taken, is_over) = (AtomicUsize::new(0), AtomicBool::new(false));
    let goes_on = |_: f32| {
        if is_over.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            progress(taken.load(Ordering::Relaxed) as f32 / items.len() as f32)
        }
    };
    thread::scope(|scope| {
        let mut work = || {
            let mut receivers = Vec::new();
            for first in 0..threads {
                let ((sender, receiver), make, goes_on) = (mpsc::sync_channel(0), &make, &goes_on);
                let mut own = items.iter().skip(first).step_by(threads);
                let serve = move || own.try_for_each(|item| sender.send(make(item, goes_on)).ok());
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve)?;
                receivers.push(receiver);
            }
            for (item, receiver) in items.iter().zip(receivers.iter().cycle()) {
                take(item, receiver.recv().map_err(|_| ExportError::Cancelled)??)?;
                report(progress, taken.fetch_add(1, Ordering::Relaxed) + 1, items.len())?;
            }
            Ok(())
        };
        let outcome = work();
        is_over.store(true, Ordering::Relaxed);
        outcome
    })
}
