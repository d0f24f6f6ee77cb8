//! Two streams, primitive by primitive, for those who write an interpreter of their own.

use crate::drawing::{ArcTo, PenWidth, Point, Primitive, stream};

/// Two numbers are the same if they differ by no more than the one, plus the other as a share of their size.
const TOLERANCE: f64 = 1e-3;
const RELATIVE_TOLERANCE: f64 = 1e-6;

/// A message shows no more characters of a primitive than this.
const MAX_SHOWN: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    /// From 0.
    pub index: usize,
    /// `None` where the stream has ended.
    pub expected: Option<Primitive>,
    pub found: Option<Primitive>,
}

pub fn first_mismatch(
    model: impl IntoIterator<Item = Primitive>,
    attempt: impl IntoIterator<Item = Primitive>,
) -> Option<Mismatch> {
    let (mut model, mut attempt, mut index) = (model.into_iter(), attempt.into_iter(), 0);
    loop {
        match (model.next(), attempt.next()) {
            (None, None) => return None,
            (Some(expected), Some(found)) if is_same_primitive(&expected, &found) => index += 1,
            (expected, found) => return Some(Mismatch { index, expected, found }),
        }
    }
}

fn is_same_primitive(one: &Primitive, other: &Primitive) -> bool {
    use Primitive::{Background, BeginFill, Color, Dot, LineArc, LineTo, MoveArc, MoveTo, Opacity, Text, Width};
    let of_point = |point: &Point| [point.x, point.y];
    let of_arc = |&ArcTo { to, center, turn }: &ArcTo| [to.x, to.y, center.x, center.y, turn];
    match (one, other) {
        (Color(one), Color(other)) | (BeginFill(one), BeginFill(other)) | (Background(one), Background(other)) => {
            are_near(*one, *other)
        }
        (MoveTo(one), MoveTo(other)) | (LineTo(one), LineTo(other)) => are_near(of_point(one), of_point(other)),
        (MoveArc(one), MoveArc(other)) | (LineArc(one), LineArc(other)) => are_near(of_arc(one), of_arc(other)),
        (Width(PenWidth::Units(one)), Width(PenWidth::Units(other)))
        | (Opacity(one), Opacity(other))
        | (Dot(one), Dot(other)) => are_near([*one], [*other]),
        (Text(one), Text(other)) => {
            (one.align, &one.text) == (other.align, &other.text)
                && are_near([one.size, one.angle], [other.size, other.angle])
        }
        _ => one == other,
    }
}

fn are_near<const COUNT: usize>(ones: [f64; COUNT], others: [f64; COUNT]) -> bool {
    ones.into_iter().zip(others).all(|(one, other)| (one - other).abs() <= TOLERANCE + RELATIVE_TOLERANCE * one.abs())
}

impl Mismatch {
    /// One line, in lower case.
    pub fn describe(&self) -> String {
        let shown = |primitive: &Option<Primitive>| {
            let Some(primitive) = primitive else { return tr!("the end of the stream") };
            let mut line = Vec::new();
            stream::write(&mut line, std::slice::from_ref(primitive));
            let line = String::from_utf8_lossy(&line);
            format!("`{}`", line.chars().filter(|it| !it.is_control()).take(MAX_SHOWN).collect::<String>())
        };
        let number = crate::i18n::grouped(self.index as u64 + 1);
        let (expected, found) = (shown(&self.expected), shown(&self.found));
        tr!(
            "primitive {number}: expected {expected}, found {found}",
            number = number,
            expected = expected,
            found = found
        )
    }
}
