//! A run's state at one moment, as text for the inspector.

use crate::source::Span;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inspection {
    /// The one that is about to run comes first. Only Neon has more than one.
    pub processes: Vec<Process>,
    /// The program's own globals that hold a value.
    pub globals: Vec<Variable>,
}

impl Inspection {
    /// The calls of the process that is about to run, innermost first.
    pub fn calls(&self) -> &[StackFrame] {
        self.processes.first().map_or(&[], |process| &process.frames)
    }

    /// Those in scope, the locals first.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.calls().first().into_iter().flat_map(|call| &call.variables).chain(&self.globals)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Process {
    /// 0 for the main program.
    pub number: usize,
    /// Innermost first, the top level last; at most [`Process::MAX_FRAMES`].
    pub frames: Vec<StackFrame>,
    /// How many outer frames are left out.
    pub frames_left_out: usize,
}

impl Process {
    pub const MAX_FRAMES: usize = 100;
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StackFrame {
    /// The function or procedure; `None` at the top level.
    pub name: Option<String>,
    /// The statement about to run or, in a caller, the call.
    pub span: Span,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// As the language shows it inside a list, cut short if it is long.
    pub value: String,
}
