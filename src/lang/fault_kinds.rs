//! The names that Tourte, minilang and C-- give to the machine's faults, which are Python's.

use crate::vm::FaultKinds;

pub const USUAL_KINDS: FaultKinds = FaultKinds {
    memory: "MemoryError",
    recursion: "RecursionError",
    unset: "NameError",
    call: "TypeError",
    syntax: "SyntaxError",
    overflow: "OverflowError",
    zero_division: "ZeroDivisionError",
    missing_key: "KeyError",
    value: "ValueError",
    order: "ValueError",
    interrupt: None,
};
