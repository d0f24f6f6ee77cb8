//! Finds out when every process waits and their tests change nothing, so that the run can rest.

/// A round of this many waiting processes earns one more nap.
const TESTS_PER_NAP: usize = 500;
const MAX_NAPS: usize = 50;

#[derive(Default)]
pub struct Idleness {
    /// Failed tests of a condition since any process last got further.
    fruitless_tests: usize,
    /// The latest of those, as long as they changed nothing.
    quiet_tests: usize,
    /// How many more times to report being idle before testing again.
    naps_left: usize,
}

impl Idleness {
    pub fn note_progress(&mut self) {
        (self.fruitless_tests, self.quiet_tests) = (0, 0);
    }

    /// Notes a failed test, and tells whether a whole round of them has failed.
    /// A condition may call anything, and only then is it worth finding out what they do.
    pub fn note_failure(&mut self, testers: usize) -> bool {
        self.fruitless_tests += 1;
        self.fruitless_tests > testers
    }

    pub fn note_whether_quiet(&mut self, is_quiet: bool) {
        self.quiet_tests = if is_quiet { self.quiet_tests + 1 } else { 0 };
    }

    pub fn is_idle(&self, testers: usize) -> bool {
        self.quiet_tests >= testers
    }

    pub fn start_napping(&mut self, testers: usize) {
        (self.quiet_tests, self.naps_left) = (0, (testers / TESTS_PER_NAP).min(MAX_NAPS));
    }

    /// False if none is left.
    pub fn take_nap(&mut self) -> bool {
        self.naps_left.checked_sub(1).map(|left| self.naps_left = left).is_some()
    }
}
