//! Drawings for tests, written as a stream with a `;` between its lines.

use super::stream::Reader;
use super::{Drawing, Primitive};

pub fn primitives(stream: &str) -> Vec<Primitive> {
    Reader::new(stream.replace(';', "\n").as_bytes()).map(Result::unwrap).collect()
}

pub fn drawing(stream: &str) -> Drawing {
    primitives(stream).into_iter().collect()
}
