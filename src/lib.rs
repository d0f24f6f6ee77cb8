//! Plastron: turtle graphics with a live canvas, and four small scripting languages.

// Much of the library exists for the window.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

#[macro_use]
mod i18n;

#[cfg(feature = "gui")]
mod app;
mod cancellation;
mod cli;
mod drawing;
mod export;
mod files;
#[cfg(any(test, fuzzing))]
pub mod invariants;
mod judge;
mod lang;
#[cfg(test)]
mod layout_tests;
mod limits;
mod pen;
mod render;
mod runtime;
mod source;
#[cfg(test)]
mod testing;
mod vm;

pub use cli::run_command_line;
