//! The primitive stream: one primitive a line, as text.

mod reader;

use std::io::Write;

pub use reader::Reader;

use super::{ArcTo, PenWidth, Primitive};

/// Room for any line whose numbers are not rare ones, and for the few bytes that are written past its end.
const LINE_ROOM: usize = 64;

/// Appends a line for each primitive. Numbers are as C's `%f` writes them, except that zero has no sign.
pub fn write(out: &mut Vec<u8>, primitives: &[Primitive]) {
    // Lines go into room made beforehand, so that the vector's length stays out of the loop.
    let mut end = out.len();
    for (written, primitive) in primitives.iter().enumerate() {
        if out.len() < end + LINE_ROOM {
            out.resize(end + LINE_ROOM * (primitives.len() - written).min(64), 0);
        }
        end = match *primitive {
            Primitive::Color(channels) => write_line(out, end, b"Color", channels),
            Primitive::MoveTo(point) => write_line(out, end, b"MoveTo", [point.x, point.y]),
            Primitive::LineTo(point) => write_line(out, end, b"LineTo", [point.x, point.y]),
            _ => write_addition(out, end, primitive),
        };
    }
    out.truncate(end);
}

/// Writes the line of a primitive that the course does not have, and gives its end.
fn write_addition(out: &mut Vec<u8>, start: usize, primitive: &Primitive) -> usize {
    let numbers = |&ArcTo { to, center, turn }: &ArcTo| [to.x, to.y, center.x, center.y, turn];
    let (name, numbers): (&[u8], &[f64]) = match primitive {
        Primitive::MoveArc(arc) => (b"MoveArc", &numbers(arc)),
        Primitive::LineArc(arc) => (b"LineArc", &numbers(arc)),
        Primitive::Width(PenWidth::Automatic) => (b"Width auto", &[]),
        Primitive::Width(PenWidth::Units(width)) => (b"Width", &[*width]),
        Primitive::Opacity(opacity) => (b"Opacity", &[*opacity]),
        Primitive::Dot(radius) => (b"Dot", &[*radius]),
        Primitive::BeginFill(channels) => (b"BeginFill", channels),
        Primitive::Background(channels) => (b"Background", channels),
        Primitive::Text(text) => (b"Text", &[text.size, text.angle]),
        _ => (b"EndFill", &[]),
    };
    let end = write_rare_line(out, start, name, numbers);
    let Primitive::Text(text) = primitive else { return end };
    out.truncate(end - 1);
    out.extend(format!(" {} {}\n", text.align.name(), text.text).bytes());
    out.len()
}

/// Writes a line at `start`, and gives its end.
#[inline(always)]
fn write_line<const COUNT: usize>(out: &mut Vec<u8>, start: usize, name: &[u8], numbers: [f64; COUNT]) -> usize {
    let (line, mut length) = (&mut out[start..][..LINE_ROOM], name.len());
    line[..length].copy_from_slice(name);
    for number in numbers {
        let Some(millionths) = millionths(number) else { return write_rare_line(out, start, name, &numbers) };
        length += write_number(&mut line[length..][..NUMBER_ROOM], millionths, number < 0.0);
    }
    line[length] = b'\n';
    start + length + 1
}

/// The digits of each number below 1,000, as the low bytes of a little-endian word.
const THREE_DIGITS: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        let digits = [b'0' + (number / 100) as u8, b'0' + (number / 10 % 10) as u8, b'0' + (number % 10) as u8, 0];
        table[number] = u32::from_le_bytes(digits);
        number += 1;
    }
    table
};

/// A space, a sign, eight digits, the point, six digits and one byte of overrun.
const NUMBER_ROOM: usize = 18;

/// Writes a space and then the number, and gives their length.
#[inline(always)]
fn write_number(text: &mut [u8], millionths: u64, is_negative: bool) -> usize {
    let (whole, fraction) = ((millionths / 1_000_000) as u32, (millionths % 1_000_000) as u32);
    let six_digits = |number: u32| {
        let (high, low) = (number / 1000, number % 1000);
        u64::from(THREE_DIGITS[high.min(999) as usize]) | u64::from(THREE_DIGITS[low as usize]) << 24
    };
    text[..2].copy_from_slice(b" -");
    let first = 1 + usize::from(is_negative && millionths != 0);
    let digits = if whole < 1_000_000 {
        six_digits(whole) << 16 | 0x3030
    } else {
        six_digits(whole % 1_000_000) << 16 | u64::from(THREE_DIGITS[(whole / 1_000_000) as usize] >> 8)
    };
    // A copy of fixed size, partly overwritten, is quicker than a copy of the right size.
    let zeros = ((digits & 0x0f0f_0f0f_0f0f_0f0f) | 1 << 56).trailing_zeros() as usize / 8;
    let point = first + 8 - zeros;
    text[first..first + 8].copy_from_slice(&(digits >> (zeros * 8)).to_le_bytes());
    text[point..point + 8].copy_from_slice(&(six_digits(fraction) << 8 | u64::from(b'.')).to_le_bytes());
    point + 7
}

#[cold]
fn write_rare_line(out: &mut Vec<u8>, start: usize, name: &[u8], numbers: &[f64]) -> usize {
    out.truncate(start);
    out.extend_from_slice(name);
    for number in numbers {
        let text = format!("{number:.6}");
        let _ = write!(out, " {}", if text == "-0.000000" { &text[1..] } else { &text });
    }
    out.push(b'\n');
    out.len()
}

/// The size of a number in millionths, unless it has over eight whole digits or seems to lie halfway between two.
///
/// Halves of this size are exact in `f64`, so the product's own rounding can land on one but never cross it.
#[inline(always)]
fn millionths(number: f64) -> Option<u64> {
    /// Adding this rounds to a whole number, and leaves that number in the low bits.
    const ROUNDER: f64 = (1u64 << 52) as f64;
    let scaled = number.abs() * 1e6;
    let rounded = scaled + ROUNDER;
    (scaled < 1e14 - 1.0 && (scaled - (rounded - ROUNDER)).abs() != 0.5).then(|| rounded.to_bits() - ROUNDER.to_bits())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::drawing::Point;

    fn check_number(number: f64) {
        let mut ours = Vec::new();
        let point = Point::new(number, -99_999_999.25);
        write(&mut ours, &[Primitive::LineTo(point), Primitive::Color([number; 3]), Primitive::MoveTo(point)]);
        let text = format!("{number:.6}").replace("-0.000000", "0.000000");
        let expected =
            format!("LineTo {text} -99999999.250000\nColor {text} {text} {text}\nMoveTo {text} -99999999.250000\n");
        assert_eq!(String::from_utf8(ours).unwrap(), expected);
    }

    #[test]
    fn edges_round_as_the_standard_formatter_does() {
        for number in [
            0.0,
            5e-324,
            4.9e-7,
            5e-7,
            5.1e-7,
            0.0078125,
            0.0234375,
            0.9999995,
            999_999.999_999_6,
            99_999_999.999_998,
            99_999_999.999_999_6,
            99_999_999_999.999_99,
            1e11,
            1e300,
        ] {
            check_number(number);
            check_number(-number);
        }
    }

    proptest! {
        #![proptest_config(crate::runtime::testing::seeded(20_000))]

        #[test]
        fn numbers_round_as_the_standard_formatter_does(mantissa: i64, exponent in -90..-20, tie: i32) {
            check_number(mantissa as f64 * 2f64.powi(exponent));
            check_number(f64::from(tie) / 128.0);
            check_number((f64::from(tie) + 0.5) / 1e6);
        }
    }
}
