//! Program text: decoding it, pointing into it, and reporting what is wrong with it.

mod diagnostic;
mod encoding;
mod file;
mod render;
mod span;
mod spelling;

pub use diagnostic::{CallSite, Diagnostic, Fix, Severity, SourceResult};
pub use encoding::{Decoded, FileFormat, decode, encode, unify_line_ends};
pub use file::{Position, Source, Sources};
pub use render::{Styling, render};
pub use span::{FileId, Span};
pub use spelling::{closest, describe_character, did_you_mean};
