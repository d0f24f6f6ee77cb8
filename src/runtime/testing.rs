//! Helpers shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};

use super::{Language, MemoryHost, Status, Unit};

/// Property tests try the same cases at every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// Runs a program to its end, in small slices, with these lines as its input.
pub fn run(language: &dyn Language, text: &str, input: &[&str]) -> (MemoryHost, Status) {
    let mut host = MemoryHost { input: input.iter().map(|&line| line.to_owned()).collect(), ..MemoryHost::default() };
    let source = host.disk.sources.add("test", None, text);
    let mut run = language.start();
    let mut status = run.load(&source, Unit::Program, &mut host).map_or_else(Status::Failed, |()| Status::OutOfBudget);
    while status == Status::OutOfBudget {
        status = run.resume(997, &mut host);
    }
    (host, status)
}
