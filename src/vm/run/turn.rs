//! How long the running process may go on. It is counted in steps, so a run repeats exactly.

const DEFAULT_LENGTH: i64 = 750;

/// Processes work in slices of this many steps whatever the budget, so that it has no bearing on where turns end.
pub const SLICE_STEPS: i64 = 4096;

/// A process with more calls and bindings than this is costly to move, so its turn is longer in proportion.
const LIGHT_WEIGHT: i64 = 64;

/// Up to this many waiting processes, the others' turns have their usual length.
const FEW_WAITING: usize = 64;

/// Past that, a turn is one more turn long for this many of them, so that testing them never outweighs the work.
const WAITING_PER_TURN: usize = 24;

pub struct Turn {
    length: i64,
    left: i64,
    /// It also ends after so many moves of a turtle.
    moves_left: usize,
    /// It is over, and the running process could not be interrupted yet.
    is_overdue: bool,
    /// It starts afresh at the end of this slice.
    is_renewed: bool,
}

impl Default for Turn {
    fn default() -> Self {
        Self::lasting(DEFAULT_LENGTH)
    }
}

impl Turn {
    fn lasting(length: i64) -> Self {
        Self { length, left: length, moves_left: 1, is_overdue: false, is_renewed: false }
    }

    pub fn restart(&mut self) {
        *self = Self::lasting(self.length);
    }

    /// Starts that of a process of this weight, among so many that wait and so many that work.
    /// `has_woken` if it is new or was waiting: what it finds may be what all the others are waiting for.
    pub fn start(&mut self, weight: i64, [waiting, working]: [usize; 2], has_woken: bool) {
        let turns = 1 + waiting.saturating_sub(FEW_WAITING) / (WAITING_PER_TURN * working.max(1));
        let left = self.length.saturating_mul(turns as i64).saturating_add((weight - LIGHT_WEIGHT).max(0));
        *self = Self { left, moves_left: if has_woken { 1 } else { turns }, ..Self::lasting(self.length) };
    }

    /// Also ends the current one.
    pub fn set_length(&mut self, steps: u64) {
        self.length = steps.clamp(1, 1 << 50) as i64;
        self.end();
    }

    pub fn end(&mut self) {
        (self.left, self.is_overdue) = (0, true);
    }

    /// The steps to work for before it is looked at again.
    pub fn slice(&self) -> i64 {
        if self.is_overdue { SLICE_STEPS } else { self.left.clamp(1, SLICE_STEPS) }
    }

    pub fn spend(&mut self, steps: i64) {
        self.left = if std::mem::take(&mut self.is_renewed) { self.length } else { self.left - steps };
    }

    pub fn renew(&mut self) {
        self.is_renewed = true;
    }

    /// A turtle that has moved lets the others move, so that they are seen to draw together.
    pub fn note_move(&mut self) {
        self.moves_left = self.moves_left.saturating_sub(1);
        if self.moves_left == 0 {
            self.end();
        }
    }

    /// A process that turns its turtle and starts another in a loop sends them all off together.
    pub fn note_spawn(&mut self) {
        self.moves_left = usize::MAX;
    }

    pub fn is_new(&self) -> bool {
        self.left >= self.length
    }

    pub fn is_over(&self) -> bool {
        self.left <= 0
    }

    #[inline(always)]
    pub fn is_overdue(&self) -> bool {
        self.is_overdue
    }
}
