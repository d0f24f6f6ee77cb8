//! The calls in progress, and the frames of their callers.

use super::faults::Fault;
use crate::lang::turtle::program::{Address, MIN_FRAME_SLOTS, Register};
use crate::limits::MAX_CALL_DEPTH;
use crate::pen::PenFault;

/// Recursion with thousands of locals would otherwise take gigabytes before the call limit stops it.
const MAX_SAVED_SLOTS: usize = 100 * MAX_CALL_DEPTH;

#[derive(Debug, Default)]
pub struct Calls {
    /// From the outermost.
    pub list: Vec<Call>,
    /// The slots that each caller keeps, one frame after another up to `top`, then room for more.
    stack: Vec<f64>,
    top: usize,
    /// The first slot of the current frame.
    pub frame: Register,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub address: Address,
    /// How many loops were open when it was made.
    pub loops: u32,
    /// The caller's frame, and how many of its slots are saved.
    pub frame: Register,
    pub kept: u32,
    pub needs_value: bool,
    /// Whether a primitive has been given since it was made.
    pub has_drawn: bool,
}

/// A procedure that is defined.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub address: Address,
    pub parameters: u32,
    pub frame: Register,
}

/// A copy leaves the spare room out.
impl Clone for Calls {
    fn clone(&self) -> Self {
        Self {
            list: self.list.clone(),
            stack: [self.saved(), &[0.0; MIN_FRAME_SLOTS]].concat(),
            top: self.top,
            frame: self.frame,
        }
    }
}

impl Calls {
    pub fn new(frame: Register) -> Self {
        Self { frame, ..Self::default() }
    }

    pub fn saved(&self) -> &[f64] {
        &self.stack[..self.top]
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.list) + size_of_val(self.saved())
    }

    /// Whether a call that keeps this many slots can be made with no allocation, and within the limits.
    #[inline(always)]
    pub fn has_room(&self, kept: u32) -> bool {
        let depth = self.list.len();
        depth != self.list.capacity()
            && depth != MAX_CALL_DEPTH
            && self.top + kept as usize + MIN_FRAME_SLOTS <= self.stack.len()
    }

    #[cold]
    pub fn make_room(&mut self, kept: u32) -> Result<(), Fault> {
        let needed = self.top + kept as usize + MIN_FRAME_SLOTS;
        if self.list.len() == MAX_CALL_DEPTH || needed > MAX_SAVED_SLOTS {
            return Err(Fault::TooDeep);
        }
        self.list.reserve(1);
        if needed > self.stack.len() {
            self.stack.resize((2 * needed).min(MAX_SAVED_SLOTS), 0.0);
        }
        Ok(())
    }

    /// Saves the caller's frame, and moves the arguments that follow it to the start of the callee's.
    #[inline(always)]
    pub fn enter(&mut self, call: Call, definition: Definition, registers: &mut [f64]) -> Result<(), Fault> {
        self.list.push(call);
        let (frame, kept, top) = (call.frame as usize, call.kept as usize, self.top);
        copy_slots(kept, registers, frame, &mut self.stack, top);
        (self.top, self.frame) = (top + kept, definition.frame);
        for index in 0..definition.parameters as usize {
            let argument = registers[frame + kept + index];
            if !argument.is_finite() {
                self.leave(registers);
                return Err(PenFault::NotFinite.into());
            }
            registers[definition.frame as usize + index] = argument;
        }
        Ok(())
    }

    /// Ends the innermost call, and puts its caller's frame back.
    #[inline(always)]
    pub fn leave(&mut self, registers: &mut [f64]) -> Option<Call> {
        let call = self.list.pop()?;
        let (frame, kept, top) = (call.frame as usize, call.kept as usize, self.top);
        (self.top, self.frame) = (top - kept, call.frame);
        copy_slots(kept, &self.stack, top - kept, registers, frame);
        Some(call)
    }

    /// Notes that a primitive is given, and says how many of the calls were in progress at the one before.
    #[inline(always)]
    pub fn note_primitive(&mut self) -> usize {
        let mut unchanged = self.list.len();
        while let Some(call) = self.list[..unchanged].last_mut().filter(|call| !call.has_drawn) {
            call.has_drawn = true;
            unchanged -= 1;
        }
        unchanged
    }
}

/// The usual frame is copied with no branch on its size, and so perhaps with a slot or two that nothing will read.
#[inline(always)]
fn copy_slots(count: usize, from: &[f64], source: usize, to: &mut [f64], target: usize) {
    let mut copy = |start: usize, end: usize| {
        for (from, to) in from[source + start..source + end].iter().zip(&mut to[target + start..target + end]) {
            *to = *from;
            // One slot at a time: they were just stored so, and a wider move would stall.
            std::hint::black_box(());
        }
    };
    copy(0, MIN_FRAME_SLOTS);
    if count > MIN_FRAME_SLOTS {
        std::hint::cold_path();
        copy(MIN_FRAME_SLOTS, count);
    }
}
