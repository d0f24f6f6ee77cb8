//! Tests of the `plastron` program, run as a user runs it. They share one executable, which links once.

mod building;
mod calls;
mod comparing;
mod console;
mod exporting;
mod exporting_scripts;
mod programs;
mod sandbox;
mod streaming;
mod watching;
