//! The one stream of primitives that all turtles share. An area's outline must reach it with no other turtle's moves.

use crate::drawing::Primitive;
use crate::pen::Pose;
use crate::runtime::{Host, Origin};

/// A command that a turtle has carried out, apart from its primitives.
#[derive(Clone, Copy)]
pub struct CommandRecord {
    /// The number of its process, which a later one may have too.
    pub process: u32,
    /// No other turtle of the run has it.
    pub turtle: u64,
    /// It is no command, but the start of its process.
    pub is_birth: bool,
    pub before: Pose,
    pub after: Pose,
    pub turn: f64,
    pub origin: Origin,
}

/// Commands that the stream cannot take yet.
#[derive(Default)]
pub struct Backlog {
    /// Each with how many of the primitives are its own.
    records: Vec<(CommandRecord, usize)>,
    primitives: Vec<Primitive>,
    bytes: usize,
}

impl Backlog {
    pub fn push(&mut self, record: &CommandRecord, primitives: impl ExactSizeIterator<Item = Primitive>) {
        self.bytes += size_of::<(CommandRecord, usize)>();
        self.records.push((*record, primitives.len()));
        for primitive in primitives {
            self.bytes +=
                size_of::<Primitive>() + if let Primitive::Text(text) = &primitive { text.text.len() } else { 0 };
            self.primitives.push(primitive);
        }
    }

    /// Leaves the strokes of an area that was begun with the first command, and never ended.
    pub fn drop_area(&mut self) {
        if let Some((_, count)) = self.records.first_mut() {
            self.primitives.drain(..std::mem::take(count));
        }
    }

    /// Its vectors may be half empty.
    pub fn bytes(&self) -> usize {
        2 * self.bytes
    }
}

#[derive(Default)]
pub struct Stream {
    /// The turtle that gave the last primitive, and its pose then.
    turtle: u64,
    pose: Pose,
    /// The turtle whose area is open in the stream.
    filler: Option<u64>,
    /// What the others have done since.
    backlog: Backlog,
}

impl Stream {
    /// Whether the main turtle gave the last primitive. While it is alone, it may then draw straight to the host.
    #[inline(always)]
    pub fn is_with_main(&self) -> bool {
        self.turtle == 0
    }

    /// Catches up with what the main turtle has drawn alone, before another comes.
    pub fn note_main_pose(&mut self, pose: Pose) {
        if self.is_with_main() {
            self.pose = pose;
        }
    }

    #[inline]
    pub fn give(
        &mut self,
        record: &CommandRecord,
        primitives: impl ExactSizeIterator<Item = Primitive>,
        host: &mut dyn Host,
    ) {
        if self.filler.is_some_and(|filler| filler != record.turtle) {
            return self.backlog.push(record, primitives);
        }
        if primitives.len() > 0 {
            if std::mem::replace(&mut self.turtle, record.turtle) != record.turtle {
                self.pose.change_to(&record.before, &mut |primitive| host.draw(primitive, record.origin));
            }
            self.pose = record.after;
        }
        for primitive in primitives {
            match primitive {
                Primitive::BeginFill(_) => self.filler = Some(record.turtle),
                Primitive::EndFill => self.filler = None,
                _ => {}
            }
            host.draw(primitive, record.origin);
        }
        if record.is_birth {
            host.turtle_started(record.process);
        }
        host.turtle_acted(record.process, &record.after, record.turn, record.origin.span);
    }

    pub fn give_all(&mut self, backlog: Backlog, host: &mut dyn Host) {
        let mut primitives = backlog.primitives.into_iter();
        for (record, count) in backlog.records {
            self.give(&record, primitives.by_ref().take(count), host);
        }
    }

    /// Gives what had to wait for the open area, which has ended or never will. False if there was nothing.
    pub fn release(&mut self, host: &mut dyn Host) -> bool {
        let backlog = std::mem::take(&mut self.backlog);
        let has_any = !backlog.records.is_empty();
        if has_any {
            self.filler = None;
            self.give_all(backlog, host);
        }
        has_any
    }

    pub fn bytes(&self) -> usize {
        self.backlog.bytes()
    }
}
