//! The turtles of a run, one for each process: their births, their commands and their ends.

use rustc_hash::FxHashSet;

use super::stream::{Backlog, CommandRecord, Stream};
use super::trail::Trail;
use crate::drawing::Primitive;
use crate::pen::{PenFault, Pose, RandomNumbers, Sink, TurtleState};
use crate::runtime::{Host, Origin};
use crate::source::{Diagnostic, Span};
use crate::vm::{Answer, Context, Fallible, Machine, Value};

/// What a command costs, in steps.
const COMMAND_STEPS: usize = 16;

#[derive(Default)]
pub struct Turtles {
    /// Whether the script has asked for the turtle.
    pub is_open: bool,
    /// Apart from the language's own, so that `random` gives what it does in any other language.
    pub generator: Option<RandomNumbers>,
    /// By the number of their process. Each is made when it is first needed.
    by_process: Vec<Option<Box<Turtle>>>,
    births: u64,
    stream: Stream,
    /// Reused for the primitives of each command.
    primitives: Vec<Primitive>,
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

/// Where a command's primitives go.
pub enum Outlet<'a> {
    Host(&'a mut dyn Host, Origin),
    List(&'a mut Vec<Primitive>),
}

impl Sink for Outlet<'_> {
    #[inline(always)]
    fn put(&mut self, primitive: Primitive) {
        match self {
            Self::Host(host, origin) => host.draw(primitive, *origin),
            Self::List(primitives) => primitives.push(primitive),
        }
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

impl Steering {
    #[inline(always)]
    fn turn(self, from: f64, to: f64) -> f64 {
        match self {
            Self::Still => 0.0,
            Self::Turning(degrees) => degrees,
            Self::Facing => (to - from + 180.0).rem_euclid(360.0) - 180.0,
        }
    }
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
        if let Some(Some(main)) = self.by_process.first() {
            self.stream.note_main_pose(main.state.pose);
        }
        if self.stream.release(host) {
            self.of(0).state.is_filling = false;
        }
    }
}

impl Context<'_> {
    pub(super) fn pose(&self) -> Pose {
        let turtle = self.turtles.by_process.get(self.process.number as usize).and_then(Option::as_ref);
        turtle.map(|turtle| turtle.state.pose).unwrap_or_default()
    }

    pub(super) fn save_turtle(&mut self) -> Fallible<()> {
        let Machine { turtles, process, heap, .. } = self.machine;
        let turtle = turtles.of(process.number);
        heap.grow(&mut turtle.saved, 1).map(|()| turtle.saved.push(turtle.state))
    }

    pub(super) fn take_saved_turtle(&mut self) -> Option<TurtleState> {
        self.machine.turtles.of(self.machine.process.number).saved.pop()
    }

    /// Carries out a command with the running process's turtle. It must not begin or end an area.
    #[inline(always)]
    pub(super) fn act(
        &mut self,
        steering: Steering,
        command: impl Fn(&mut TurtleState, &mut Outlet) -> Result<(), PenFault>,
    ) -> Answer {
        // The main turtle has the stream to itself, and nothing needs copying or keeping.
        let is_alone =
            self.turtles.is_open && self.process.number == 0 && self.is_alone() && self.turtles.stream.is_with_main();
        let Machine { turtles, process, functions, .. } = self.machine;
        let Some(Some(turtle @ Turtle { withheld: None, .. })) =
            turtles.by_process.first_mut().filter(|_| is_alone).map(Option::as_deref_mut)
        else {
            return self.act_in_company(steering, &command);
        };
        let (heading, origin) = (turtle.state.pose.heading, turtle.trail.origin(process, functions, self.host));
        command(&mut turtle.state, &mut Outlet::Host(self.host, origin))?;
        self.host.turtle_acted(0, &turtle.state.pose, steering.turn(heading, turtle.state.pose.heading), origin.span);
        self.charge(COMMAND_STEPS);
        self.heap.was_changed = true;
        Value::NOTHING.into()
    }

    /// Carries out any command, where other turtles may be drawing.
    #[inline(never)]
    pub(super) fn act_in_company(
        &mut self,
        steering: Steering,
        command: &dyn Fn(&mut TurtleState, &mut Outlet) -> Result<(), PenFault>,
    ) -> Answer {
        self.open_canvas();
        self.charge(COMMAND_STEPS);
        self.machine.turtles.of(self.machine.process.number);
        let (is_alone, host) = (self.is_alone(), &mut *self.host);
        let Machine { turtles: Turtles { by_process, stream, primitives, .. }, process, functions, heap, .. } =
            self.machine;
        let Some(turtle) = &mut by_process[process.number as usize] else { return Value::NOTHING.into() };
        let (before, was_filling) = (turtle.state.pose, turtle.state.is_filling);
        command(&mut turtle.state, &mut Outlet::List(primitives))?;
        let (after, origin) = (turtle.state.pose, turtle.trail.origin(process, functions, host));
        if turtle.state.is_filling && !was_filling {
            turtle.area_start = origin.span;
            turtle.withheld = (!is_alone || process.number > 0).then(Backlog::default);
        }
        let turn = steering.turn(before.heading, after.heading);
        let record = CommandRecord {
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
            Some(withheld) => withheld.push(&record, primitives.drain(..)),
            None => stream.give(&record, primitives.drain(..), host),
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
            self.note_move();
        }
        Value::NOTHING.into()
    }

    /// Gives a new process a copy of the running one's turtle.
    pub(in crate::vm) fn hatch_turtle(&mut self, process: u32) {
        let (pose, origin) = (self.pose(), Origin { span: self.span(), ..Default::default() });
        let turtles = &mut self.machine.turtles;
        let creator = turtles.of(self.machine.process.number);
        let state = TurtleState { is_filling: false, ..creator.state };
        if creator.identity == 0 && creator.withheld.is_none() {
            turtles.stream.note_main_pose(pose);
        }
        let turtle = turtles.of(process);
        turtle.state = state;
        let record = CommandRecord {
            process,
            turtle: turtle.identity,
            is_birth: true,
            before: pose,
            after: pose,
            turn: 0.0,
            origin,
        };
        turtles.stream.give(&record, std::iter::empty(), self.host);
        self.heap.count(size_of::<Turtle>());
    }
}
