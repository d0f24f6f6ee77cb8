//! A host that notes what a [`MemoryHost`] does not, and that can be slow to give input.

use crate::drawing::Primitive;
use crate::pen::Pose;
use crate::runtime::{CallPath, Channel, Disk, Host, Input, MemoryHost, Origin};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub struct WatchingHost {
    pub host: MemoryHost,
    pub paths_asked: usize,
    /// The turtle and the turn of each command.
    pub acts: Vec<(u32, f64)>,
    /// It makes the program ask twice for each line.
    pub is_slow: bool,
    has_waited: bool,
}

impl WatchingHost {
    pub fn new(host: MemoryHost) -> Self {
        Self { host, ..Self::default() }
    }
}

impl Host for WatchingHost {
    fn disk(&self) -> &Disk {
        self.host.disk()
    }

    fn disk_mut(&mut self) -> &mut Disk {
        self.host.disk_mut()
    }

    fn write(&mut self, channel: Channel, text: &str) {
        self.host.write(channel, text);
    }

    fn draw(&mut self, primitive: Primitive, origin: Origin) {
        self.host.draw(primitive, origin);
    }

    fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        self.paths_asked += 1;
        self.host.call_path(outer, call)
    }

    fn turtle_acted(&mut self, turtle: u32, _pose: &Pose, turn: f64, _span: Span) {
        self.acts.push((turtle, turn));
    }

    fn read_line(&mut self) -> Input {
        self.has_waited = self.is_slow && !self.has_waited;
        if self.has_waited { Input::Pending } else { self.host.read_line() }
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.host.warn(warning);
    }

    fn seed(&self) -> u64 {
        self.host.seed()
    }
}
