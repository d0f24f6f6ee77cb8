//! What a compiled program is: instructions, the functions that hold them, and the slots and names that they work on.

pub(super) mod argument_place;
pub(super) mod function;
pub(super) mod functions;
pub(super) mod globals;
pub(super) mod instruction;
pub(super) mod slots;
mod snippets;
pub(super) mod tables;
mod verification;
