//! The turtles of a run, one for each process: their births, their commands and their ends.

use rustc_hash::FxHashSet;

use super::stream::{Backlog, CommandRecord, Stream};
use super::trail::Trail;
use crate::drawing::Primitive;
use crate::pen::{Generator, PenFault, Pose, Sink, TurtleState};
use crate::runtime::{Host, Origin};
use crate::source::{Diagnostic, Span};
use crate::vm::{Answer, Context, Fallible, Machine, Value};

/// What a command costs, in steps, and each primitive that it gives.
const ACT_STEPS: usize = 8;
const PRIMITIVE_STEPS: usize = 8;

#[derive(Default)]
pub struct Turtles {
    /// Whether the script has asked for the turtle.
    pub is_open: bool,
    /// Apart from the language's own, so that `random` gives what it does in any other language.
    pub generator: Option<Generator>,
    /// By the number of their process. Each is made when it is first needed.
    by_process: Vec<Option<Box<Turtle>>>,
    births: u64,
    stream: Stream,
    /// Reused for the primitives of each command.
    primitives: Primitives,
    /// The areas that have earned a warning. Many processes may have left the same one open.
    unended: FxHashSet<Span>,
}

#[derive(Default)]
struct Turtle {
    identity: u64,
    state: TurtleState,
    saved: Vec<TurtleState>,
    trail: Trail,
    /// Where its open area began.
    area_start: Span,
    /// All that it has done since, if other processes might have drawn meanwhile.
    withheld: Option<Backlog>,
}

#[derive(Default)]
pub struct Primitives(Vec<Primitive>);

impl Sink for Primitives {
    #[inline(always)]
    fn put(&mut self, primitive: Primitive) {
        self.0.push(primitive);
    }
}

#[derive(Clone, Copy)]
pub enum Steering {
    Still,
    /// It may move, and turns so many degrees clockwise.
    Turning(f64),
    /// It may move, and takes a new heading by the shorter way.
    Facing,
}

impl Turtles {
    #[inline]
    fn of(&mut self, process: u32) -> &mut Turtle {
        if self.by_process.len() <= process as usize {
            self.by_process.resize_with(process as usize + 1, || None);
        }
        self.by_process[process as usize].get_or_insert_with(|| {
            self.births += u64::from(process > 0);
            Box::new(Turtle { identity: if process > 0 { self.births } else { 0 }, ..Turtle::default() })
        })
    }

    pub fn bytes(&self) -> usize {
        let size = |turtle: &Turtle| {
            size_of::<Turtle>()
                + turtle.saved.capacity() * size_of::<TurtleState>()
                + turtle.withheld.as_ref().map_or(0, Backlog::bytes)
        };
        self.by_process.iter().flatten().map(|turtle| size(turtle)).sum::<usize>() + self.stream.bytes()
    }

    /// Gives up on a turtle's open area, if it has one. Its strokes stay.
    fn leave_area(&mut self, process: u32, warns: bool, host: &mut dyn Host) {
        let Some(Some(turtle)) = self.by_process.get_mut(process as usize) else { return };
        if turtle.state.is_filling && warns && self.unended.insert(turtle.area_start) {
            let warning = Diagnostic::warning(turtle.area_start, tr!("this area is never ended, so it is not painted"));
            host.warn(*warning.hint(tr!("call `end_fill()` once the turtle has walked round it")));
        }
        if let Some(mut withheld) = turtle.withheld.take() {
            withheld.drop_area();
            self.stream.give_all(withheld, host);
            turtle.state.is_filling = false;
        }
    }

    /// A process other than the main one is over.
    pub fn retire(&mut self, process: u32, warns: bool, host: &mut dyn Host) {
        self.leave_area(process, warns, host);
        if let Some(turtle) = self.by_process.get_mut(process as usize) {
            *turtle = None;
        }
    }

    /// Every process but the main one is over.
    pub fn retire_others(&mut self, warns: bool, host: &mut dyn Host) {
        for process in 1..self.by_process.len() as u32 {
            self.retire(process, warns, host);
        }
    }

    /// The program is over. Its turtle stays, for the console.
    pub fn finish(&mut self, warns: bool, host: &mut dyn Host) {
        self.retire_others(warns, host);
        self.leave_area(0, warns, host);
        if self.stream.release(host) {
            self.of(0).state.is_filling = false;
        }
    }
}

impl Machine {
    pub(super) fn pose(&self) -> Pose {
        let turtle = self.turtles.by_process.get(self.process.number as usize).and_then(Option::as_ref);
        turtle.map(|turtle| turtle.state.pose).unwrap_or_default()
    }

    pub(super) fn save_turtle(&mut self) -> Fallible<()> {
        let turtle = self.turtles.of(self.process.number);
        self.heap.grow(&mut turtle.saved, 1).map(|()| turtle.saved.push(turtle.state))
    }

    pub(super) fn take_saved_turtle(&mut self) -> Option<TurtleState> {
        self.turtles.of(self.process.number).saved.pop()
    }
}

impl Context<'_> {
    /// Carries out a command with the running process's turtle.
    #[inline]
    pub(super) fn act(
        &mut self,
        steering: Steering,
        command: impl FnOnce(&mut TurtleState, &mut Primitives) -> Result<(), PenFault>,
    ) -> Answer {
        let Machine { turtles, process, .. } = self.machine;
        let mut primitives = std::mem::take(&mut turtles.primitives);
        let state = &mut turtles.of(process.number).state;
        let (before, was_filling) = (state.pose, state.is_filling);
        command(state, &mut primitives)?;
        self.publish(steering, before, was_filling, &mut primitives.0);
        self.turtles.primitives = primitives;
        Value::NOTHING.into()
    }

    fn publish(&mut self, steering: Steering, before: Pose, was_filling: bool, primitives: &mut Vec<Primitive>) {
        self.open_canvas();
        self.charge(ACT_STEPS + PRIMITIVE_STEPS * primitives.len());
        let (is_alone, host) = (self.scheduler.queue.is_empty(), &mut *self.host);
        let Machine { turtles: Turtles { by_process, stream, .. }, process, functions, heap, .. } = self.machine;
        let Some(turtle) = &mut by_process[process.number as usize] else { return };
        let (after, origin) = (turtle.state.pose, turtle.trail.origin(process, functions, host));
        let turn = match steering {
            Steering::Still => 0.0,
            Steering::Turning(degrees) => degrees,
            Steering::Facing => (after.heading - before.heading + 180.0).rem_euclid(360.0) - 180.0,
        };
        if turtle.state.is_filling && !was_filling {
            turtle.area_start = origin.span;
            turtle.withheld = (!is_alone || process.number > 0).then(Backlog::default);
        }
        let act = CommandRecord {
            process: process.number,
            turtle: turtle.identity,
            is_birth: false,
            before,
            after,
            turn,
            origin,
        };
        let backlog_bytes =
            |turtle: &Turtle, stream: &Stream| stream.bytes() + turtle.withheld.as_ref().map_or(0, Backlog::bytes);
        let held = backlog_bytes(turtle, stream);
        match &mut turtle.withheld {
            Some(withheld) => withheld.push(&act, primitives.drain(..)),
            None => stream.give(&act, primitives.drain(..), host),
        }
        heap.count(backlog_bytes(turtle, stream) - held);
        heap.was_changed = true;
        if was_filling && !turtle.state.is_filling {
            match turtle.withheld.take() {
                Some(withheld) => stream.give_all(withheld, host),
                None => _ = stream.release(host),
            }
            self.charge(held / 32);
        }
        if !is_alone && !matches!(steering, Steering::Still) {
            self.scheduler.turn.note_move();
        }
    }

    /// Gives a new process a copy of the running one's turtle.
    pub(in crate::vm) fn hatch_turtle(&mut self, process: u32) {
        let (pose, origin) = (self.pose(), Origin { span: self.span(), ..Default::default() });
        let turtles = &mut self.machine.turtles;
        let state = TurtleState { is_filling: false, ..turtles.of(self.machine.process.number).state };
        let turtle = turtles.of(process);
        turtle.state = state;
        let act = CommandRecord {
            process,
            turtle: turtle.identity,
            is_birth: true,
            before: pose,
            after: pose,
            turn: 0.0,
            origin,
        };
        turtles.stream.give(&act, std::iter::empty(), self.host);
        self.heap.count(size_of::<Turtle>());
    }
}
