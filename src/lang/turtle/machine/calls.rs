//! The calls in progress, and the frames of their callers.

use super::faults::Fault;
use crate::lang::turtle::program::{Address, MIN_FRAME_SLOTS, Register};
use crate::limits::MAX_CALL_DEPTH;
use crate::pen::finite;

/// Recursion with thousands of locals would otherwise take gigabytes before the call limit stops it.
const MAX_SAVED_SLOTS: usize = 100 * MAX_CALL_DEPTH;

#[derive(Debug, Default)]
pub struct Calls {
    /// From the outermost. Its capacity never passes the limit on nested calls.
    pub list: Vec<Call>,
    /// The slots that do not fit in each [`Call`], one frame after another up to `top`, then room for more.
    stack: Vec<f64>,
    top: usize,
    /// The first slot of the current frame.
    pub frame: Register,
}

/// It holds the first two slots of its caller's frame, which is usually all that needs saving. They lie apart so that
/// each is moved alone: they have just been stored so, and a load of both at once would stall.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Call {
    first_slot: f64,
    pub address: Address,
    /// How many loops were open when it was made.
    pub loops: u32,
    second_slot: f64,
    /// The caller's frame, and how many of its slots are saved.
    frame: Register,
    kept: u32,
    pub needs_value: bool,
    /// Whether a primitive has been given since it was made.
    has_drawn: bool,
}

/// What the instruction at `address` says of its call.
#[derive(Clone, Copy)]
pub struct CallSite {
    pub address: Address,
    pub kept: u32,
    pub needs_value: bool,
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
        Self { list: self.list.clone(), stack: self.stack[..self.top].to_vec(), top: self.top, frame: self.frame }
    }
}

impl Call {
    /// The register that takes its value.
    #[inline(always)]
    pub fn result(&self) -> usize {
        self.frame as usize + self.kept as usize
    }
}

impl Calls {
    pub fn new(frame: Register) -> Self {
        Self { frame, ..Self::default() }
    }

    /// The saved slots of each caller, from the innermost.
    pub fn saved_frames(&self) -> impl Iterator<Item = Vec<f64>> {
        self.list.iter().rev().scan(self.top, |top, call| {
            *top -= later_slots(call.kept);
            Some(self.saved_frame(call, *top))
        })
    }

    /// The saved slots of the top level, if it is in a call.
    pub fn outermost_frame(&self) -> Option<Vec<f64>> {
        Some(self.saved_frame(self.list.first()?, 0))
    }

    fn saved_frame(&self, call: &Call, start: usize) -> Vec<f64> {
        let later = &self.stack[start..][..later_slots(call.kept)];
        [call.first_slot, call.second_slot].iter().chain(later).copied().take(call.kept as usize).collect()
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.list) + size_of_val(&self.stack[..self.top])
    }

    /// Whether a call that keeps this many slots can be made with no allocation, and within the limits.
    #[inline(always)]
    pub fn has_room(&self, kept: u32) -> bool {
        self.list.len() != self.list.capacity()
            && (kept as usize <= MIN_FRAME_SLOTS || self.top + later_slots(kept) <= self.stack.len())
    }

    #[cold]
    pub fn make_room(&mut self, kept: u32) -> Result<(), Fault> {
        let (depth, needed) = (self.list.len(), self.top + later_slots(kept));
        if depth >= MAX_CALL_DEPTH || needed > MAX_SAVED_SLOTS {
            return Err(Fault::TooDeep);
        }
        if depth == self.list.capacity() {
            self.list.reserve_exact(depth.max(4).min(MAX_CALL_DEPTH - depth));
        }
        if needed > self.stack.len() {
            self.stack.resize((2 * needed).min(MAX_SAVED_SLOTS), 0.0);
        }
        Ok(())
    }

    /// Saves the caller's frame, and moves the arguments that follow it to the start of the callee's.
    #[inline(always)]
    pub fn enter(
        &mut self,
        CallSite { address, kept, needs_value }: CallSite,
        loops: u32,
        definition: Definition,
        registers: &mut [f64],
    ) -> Result<(), Fault> {
        let frame = std::mem::replace(&mut self.frame, definition.frame);
        let (first, later) = registers[frame as usize..].split_at(MIN_FRAME_SLOTS);
        let (first_slot, second_slot) = (first[0], first[1]);
        self.list.push(Call { first_slot, address, loops, second_slot, frame, kept, needs_value, has_drawn: false });
        if kept as usize > MIN_FRAME_SLOTS {
            std::hint::cold_path();
            copy_slots(&later[..later_slots(kept)], &mut self.stack[self.top..]);
            self.top += later_slots(kept);
        }
        for index in 0..definition.parameters as usize {
            let argument = registers[frame as usize + kept as usize + index];
            if let Err(fault) = finite(argument) {
                self.leave(registers);
                return Err(fault.into());
            }
            registers[definition.frame as usize + index] = argument;
        }
        Ok(())
    }

    /// Ends the innermost call, and puts its caller's frame back. Only a procedure's code returns, so there is one.
    #[inline(always)]
    pub fn leave(&mut self, registers: &mut [f64]) -> Call {
        let depth = self.list.len().wrapping_sub(1);
        let call = self.list[depth];
        self.list.truncate(depth);
        self.frame = call.frame;
        let (first, later) = registers[call.frame as usize..].split_at_mut(MIN_FRAME_SLOTS);
        first.copy_from_slice(&[call.first_slot, call.second_slot]);
        if call.kept as usize > MIN_FRAME_SLOTS {
            std::hint::cold_path();
            self.top -= later_slots(call.kept);
            copy_slots(&self.stack[self.top..][..later_slots(call.kept)], later);
        }
        call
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

/// How many slots of a frame do not fit in its [`Call`].
#[inline(always)]
fn later_slots(kept: u32) -> usize {
    (kept as usize).saturating_sub(MIN_FRAME_SLOTS)
}

#[inline(always)]
fn copy_slots(from: &[f64], to: &mut [f64]) {
    for (from, to) in from.iter().zip(to) {
        *to = *from;
        // One slot at a time, for the reason that `Call` gives.
        std::hint::black_box(());
    }
}
