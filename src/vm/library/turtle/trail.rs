//! The calls that led to a command, worked out only for those that are new since the last one.

use crate::runtime::{CallPath, Host, Origin};
use crate::source::Span;
use crate::vm::FunctionRole;
use crate::vm::code::function::Function;
use crate::vm::code::functions::Functions;
use crate::vm::run::process::Process;

/// For each call of a process, from the outermost, its path and the place where it was made.
#[derive(Default)]
pub struct Trail(Vec<(CallPath, Span)>);

impl Trail {
    /// That of the process's running instruction. A call starts unmarked, so returns have nothing to do.
    #[inline(always)]
    pub fn origin(&mut self, process: &mut Process, functions: &Functions, host: &mut dyn Host) -> Origin {
        if self.0.len() != process.frames.len() || !process.frames.last().is_some_and(|frame| frame.is_on_trail) {
            self.catch_up(process, functions, host);
        }
        let span = self.span_in(&functions[process.function], process.address);
        Origin { span, calls: self.0.last().map(|&(path, _)| path).unwrap_or_default() }
    }

    /// A snippet is in no text, so it stands where it was called.
    #[inline(always)]
    fn span_in(&self, function: &Function, address: u32) -> Span {
        match self.0.last() {
            Some(&(_, call)) if function.role == FunctionRole::Snippet => call,
            _ => function.notes[address as usize].span,
        }
    }

    #[inline(never)]
    fn catch_up(&mut self, process: &mut Process, functions: &Functions, host: &mut dyn Host) {
        let known = process.frames.iter().rposition(|frame| frame.is_on_trail).map_or(0, |last| last + 1);
        self.0.truncate(known);
        for frame in &mut process.frames[self.0.len()..] {
            let entry = match (self.0.last(), process.started_at) {
                (Some(&(outer, _)), _) => {
                    let call = self.span_in(&functions[frame.caller], frame.address);
                    (host.call_path(outer, call), call)
                }
                (None, Some(call)) => (host.call_path(CallPath::default(), call), call),
                (None, None) => Default::default(),
            };
            self.0.push(entry);
            frame.is_on_trail = true;
        }
    }
}
