//! The calls in progress, and the frames of their callers.

use super::faults::Fault;
use crate::lang::turtle::program::{Address, Register};
use crate::limits::MAX_CALL_DEPTH;
use crate::pen::PenFault;

/// Recursion with thousands of locals would otherwise take gigabytes before the call limit stops it.
const MAX_SAVED_SLOTS: usize = 100 * MAX_CALL_DEPTH;

#[derive(Clone, Debug, Default)]
pub struct Calls {
    /// From the outermost.
    pub list: Vec<Call>,
    /// The slots that each caller keeps, one frame after another.
    pub saved: Vec<f64>,
    /// The first slot of the current frame.
    pub frame: Register,
    /// The fewest calls that there have been since the last primitive.
    pub unchanged: usize,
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
}

/// A procedure that is defined.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub address: Address,
    pub parameters: u32,
    pub frame: Register,
}

impl Calls {
    pub fn new(frame: Register) -> Self {
        Self { frame, ..Self::default() }
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.list) + size_of_val(&*self.saved)
    }

    /// Saves the caller's frame, and moves the arguments that follow it to the start of the callee's.
    #[inline(always)]
    pub fn enter(&mut self, call: Call, entry: Entry, registers: &mut [f64]) -> Result<(), Fault> {
        if self.list.len() == MAX_CALL_DEPTH || self.saved.len() > MAX_SAVED_SLOTS {
            return Err(Fault::TooDeep);
        }
        self.list.push(call);
        let arguments = call.frame as usize + call.kept as usize;
        // Frames are a few slots, for which plain loops are quicker than `memcpy`.
        for &value in &registers[call.frame as usize..arguments] {
            self.saved.push(value);
        }
        for index in 0..entry.parameters as usize {
            let argument = registers[arguments + index];
            if !argument.is_finite() {
                self.leave(registers);
                return Err(PenFault::NotFinite.into());
            }
            registers[entry.frame as usize + index] = argument;
        }
        self.frame = entry.frame;
        Ok(())
    }

    /// Ends the innermost call, and puts its caller's frame back.
    #[inline(always)]
    pub fn leave(&mut self, registers: &mut [f64]) -> Option<Call> {
        let call = self.list.pop()?;
        let mut slot = call.frame as usize + call.kept as usize;
        while slot > call.frame as usize {
            slot -= 1;
            registers[slot] = self.saved.pop()?;
        }
        (self.frame, self.unchanged) = (call.frame, self.unchanged.min(self.list.len()));
        Some(call)
    }
}
