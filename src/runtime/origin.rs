//! Where each mark of a drawing comes from: a place in the text, and the calls that led there.

use std::hash::BuildHasherDefault;

use indexmap::IndexSet;
use rustc_hash::FxHasher;

use super::Host;
use crate::limits::MAX_ORIGINS;
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The command or the call that drew.
    pub span: Span,
    pub calls: CallPath,
}

/// The calls in progress, as [`Host::call_path`] numbers them. The default is the top level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CallPath(u32);

/// Numbers each different [`Origin`]. A call is an origin too, and a [`CallPath`] is its number.
#[derive(Clone, Debug)]
pub struct Origins(IndexSet<Origin, BuildHasherDefault<FxHasher>>);

/// Past this many origins, new paths are not told apart, which leaves room for every command of the longest text.
const MAX_PATHS: usize = 1 << 17;

/// Number 0 is the top level, which is in no text.
impl Default for Origins {
    fn default() -> Self {
        Self(IndexSet::from_iter([Origin::default()]))
    }
}

impl Origins {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn number(&mut self, origin: Origin) -> u32 {
        match self.0.get_index_of(&origin) {
            Some(number) => number as u32,
            None if self.len() == MAX_ORIGINS => 0,
            None => self.0.insert_full(origin).0 as u32,
        }
    }

    /// A call that is on the path already adds nothing, so a recursion makes few paths.
    pub fn call_path(&mut self, outer: CallPath, call: Span) -> CallPath {
        let origin = Origin { span: call, calls: outer };
        match self.0.get_index_of(&origin) {
            Some(number) => CallPath(number as u32),
            None if self.len() >= MAX_PATHS || self.calls(outer).any(|span| span == call) => outer,
            None => CallPath(self.number(origin)),
        }
    }

    pub fn span(&self, number: u32) -> Option<Span> {
        self.0.get_index(number as usize).filter(|_| number > 0).map(|origin| origin.span)
    }

    /// The place of an origin, then those of its calls from the innermost.
    pub fn spans(&self, number: u32) -> impl Iterator<Item = Span> {
        self.calls(CallPath(number))
    }

    /// The shortest command or call that drew, and that holds a byte of a file.
    pub fn innermost_at(&self, file: FileId, offset: usize) -> Option<Span> {
        let spans = self.0.iter().skip(1).map(|origin| origin.span);
        spans.filter(|span| span.file == file && span.range().contains(&offset)).min_by_key(|span| span.range().len())
    }

    /// For each origin, whether its place or one of its calls `is_chosen`.
    pub fn choose(&self, is_chosen: impl Fn(Span) -> bool) -> Vec<bool> {
        let mut chosen = vec![false];
        for origin in self.0.iter().skip(1) {
            chosen.push(chosen[origin.calls.0 as usize] || is_chosen(origin.span));
        }
        chosen
    }

    fn calls(&self, mut path: CallPath) -> impl Iterator<Item = Span> {
        std::iter::from_fn(move || {
            let origin = self.0.get_index(path.0 as usize).filter(|_| path.0 > 0)?;
            path = origin.calls;
            Some(origin.span)
        })
    }
}

/// The paths of a stack of calls, worked out only when something is drawn.
#[derive(Clone, Debug, Default)]
pub struct CallTrail {
    /// That of each call, from the outermost, as far as they are known.
    paths: Vec<CallPath>,
}

impl CallTrail {
    /// Notes that calls have returned, and `depth` are left.
    #[inline]
    pub fn return_to(&mut self, depth: usize) {
        self.paths.truncate(depth);
    }

    /// The path of `depth` calls, where `call_at(0)` is the place of the outermost.
    #[inline]
    pub fn path(&mut self, depth: usize, call_at: impl Fn(usize) -> Span, host: &mut dyn Host) -> CallPath {
        let mut path = self.paths.last().copied().unwrap_or_default();
        for level in self.paths.len()..depth {
            path = host.call_path(path, call_at(level));
            self.paths.push(path);
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_belongs_to_every_call_that_led_to_it_and_a_recursion_makes_few_paths() {
        let [first, second, left, right, stroke] = [1, 2, 3, 4, 5].map(|at| Span::new(FileId::default(), at..at + 1));
        let mut origins = Origins::default();
        let mut draw = |calls: &[Span]| {
            let calls = calls.iter().fold(CallPath::default(), |outer, &call| origins.call_path(outer, call));
            origins.number(Origin { span: stroke, calls }) as usize
        };
        let (deep, other) = (draw(&[first, left, right, left, left, right]), draw(&[second]));
        assert_eq!(deep, draw(&[first, left, right]));
        let lit = |span| [deep, other].map(|number| origins.choose(|own| own == span)[number]);
        assert_eq!(
            [lit(first), lit(second), lit(right), lit(stroke)],
            [[true, false], [false, true], [true, false], [true; 2]]
        );
    }
}
