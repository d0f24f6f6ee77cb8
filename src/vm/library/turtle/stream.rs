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

/// Acts that the stream cannot take yet.
#[derive(Default)]
pub struct Backlog {
    /// Each with how many of the primitives are its own.
    acts: Vec<(CommandRecord, usize)>,
    primitives: Vec<Primitive>,
    bytes: usize,
}

impl Backlog {
    pub fn push(&mut self, act: &CommandRecord, primitives: impl ExactSizeIterator<Item = Primitive>) {
        self.bytes += size_of::<(CommandRecord, usize)>();
        self.acts.push((*act, primitives.len()));
        for primitive in primitives {
            self.bytes +=
                size_of::<Primitive>() + if let Primitive::Text(text) = &primitive { text.text.len() } else { 0 };
            self.primitives.push(primitive);
        }
    }

    /// Leaves the strokes of an area that was begun with the first act, and never ended.
    pub fn drop_area(&mut self) {
        if let Some((_, count)) = self.acts.first_mut() {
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
    #[inline]
    pub fn give(
        &mut self,
        act: &CommandRecord,
        primitives: impl ExactSizeIterator<Item = Primitive>,
        host: &mut dyn Host,
    ) {
        if self.filler.is_some_and(|filler| filler != act.turtle) {
            return self.backlog.push(act, primitives);
        }
        if primitives.len() > 0 {
            if std::mem::replace(&mut self.turtle, act.turtle) != act.turtle {
                self.pose.change_to(&act.before, &mut |primitive| host.draw(primitive, act.origin));
            }
            self.pose = act.after;
        }
        for primitive in primitives {
            match primitive {
                Primitive::BeginFill(_) => self.filler = Some(act.turtle),
                Primitive::EndFill => self.filler = None,
                _ => {}
            }
            host.draw(primitive, act.origin);
        }
        if act.is_birth {
            host.turtle_started(act.process);
        }
        host.turtle_acted(act.process, &act.after, act.turn, act.origin.span);
    }

    pub fn give_all(&mut self, backlog: Backlog, host: &mut dyn Host) {
        let mut primitives = backlog.primitives.into_iter();
        for (act, count) in backlog.acts {
            self.give(&act, primitives.by_ref().take(count), host);
        }
    }

    /// Gives what had to wait for the open area, which has ended or never will. False if there was nothing.
    pub fn release(&mut self, host: &mut dyn Host) -> bool {
        let backlog = std::mem::take(&mut self.backlog);
        let has_any = !backlog.acts.is_empty();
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
