//! The limits past which a program gets a report instead of a crash or a freeze.

use crate::i18n::grouped;

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// Brackets and blocks inside one another. A flat chain such as `1 + 1 + ...` has no limit.
pub const MAX_NESTING: usize = 256;

/// The stack of a thread that compiles programs: room for a parser at [`MAX_NESTING`], with a wide margin.
pub const STACK_BYTES: usize = 16 << 20;

pub const MAX_CALL_DEPTH: usize = 200_000;

/// Strokes held for the canvas or an export.
pub const MAX_STROKES: usize = 20_000_000;

/// A script's live data.
/// A fuzzer gets less, so that its short runs reach the limit.
pub const MAX_HEAP_BYTES: usize = if cfg!(fuzzing) { 16 << 20 } else { 2 << 30 };

pub const MAX_INTEGER_BITS: usize = 10_000_000;

pub const MAX_CONSOLE_LINES: usize = 100_000;

/// The side of a picture, in pixels.
pub const MAX_PICTURE_SIDE: u32 = 16_384;

/// The places in a program, each with its calls, that the marks of one drawing can tell apart.
pub const MAX_ORIGINS: usize = 1 << 23;

/// The message for a drawing that has passed [`MAX_STROKES`].
pub fn too_many_strokes() -> String {
    tr!("the drawing has reached the limit of {limit} strokes", limit = grouped(MAX_STROKES as u64))
}
