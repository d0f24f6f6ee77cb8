//! From the lines of a stream back to primitives.

use std::io::{self, BufRead, Read};

use crate::drawing::{Align, ArcTo, PenWidth, Point, Primitive, Text};
use crate::limits::MAX_SOURCE_BYTES;

/// Reads what other interpreters print. It yields each primitive, and a message for each line that is malformed.
pub struct Reader<Input> {
    input: Input,
    line: Vec<u8>,
    line_number: u64,
    has_failed: bool,
}

/// Room for the longest text that a program can hold. The rest of a longer line is not kept.
const MAX_LINE_BYTES: u64 = MAX_SOURCE_BYTES as u64 + 1024;

impl<Input: BufRead> Reader<Input> {
    pub fn new(input: Input) -> Self {
        Self { input, line: Vec::new(), line_number: 0, has_failed: false }
    }

    fn read_line(&mut self) -> io::Result<bool> {
        self.line.clear();
        self.line_number += 1;
        let length = (&mut self.input).take(MAX_LINE_BYTES).read_until(b'\n', &mut self.line)?;
        if length as u64 == MAX_LINE_BYTES && !self.line.ends_with(b"\n") {
            self.input.skip_until(b'\n')?;
            self.line.extend_from_slice(b"...");
        }
        Ok(length > 0)
    }
}

impl<Input: BufRead> Iterator for Reader<Input> {
    type Item = Result<Primitive, String>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.has_failed {
            let outcome = match self.read_line() {
                Ok(false) => return None,
                Ok(true) => parse(&String::from_utf8_lossy(&self.line)),
                Err(error) => {
                    self.has_failed = true;
                    Some(Err(crate::files::reason(&error)))
                }
            };
            if let Some(outcome) = outcome {
                let located = |problem| tr!("line {line}: {problem}", line = self.line_number, problem = problem);
                return Some(outcome.map_err(located));
            }
        }
        None
    }
}

fn parse(line: &str) -> Option<Result<Primitive, String>> {
    let line = line.trim_start_matches('\u{feff}').trim_start();
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    Some(match name {
        "Color" => numbers(name, rest).map(Primitive::Color),
        "MoveTo" => numbers(name, rest).map(|[x, y]| Primitive::MoveTo(Point::new(x, y))),
        "LineTo" => numbers(name, rest).map(|[x, y]| Primitive::LineTo(Point::new(x, y))),
        "MoveArc" => numbers(name, rest).map(arc).map(Primitive::MoveArc),
        "LineArc" => numbers(name, rest).map(arc).map(Primitive::LineArc),
        "Width" if rest.trim() == "auto" => Ok(Primitive::Width(PenWidth::Automatic)),
        "Width" => size(name, rest).map(PenWidth::Units).map(Primitive::Width),
        "Opacity" => numbers(name, rest).and_then(|[opacity]| match opacity {
            0.0..=1.0 => Ok(Primitive::Opacity(opacity)),
            _ => Err(tr!("`Opacity` takes a number from 0 to 1")),
        }),
        "Dot" => size(name, rest).map(Primitive::Dot),
        "BeginFill" => numbers(name, rest).map(Primitive::BeginFill),
        "EndFill" => numbers(name, rest).map(|[]| Primitive::EndFill),
        "Text" => text(rest).map(Box::new).map(Primitive::Text),
        "Background" => numbers(name, rest).map(Primitive::Background),
        _ => return None,
    })
}

fn arc([x, y, center_x, center_y, turn]: [f64; 5]) -> ArcTo {
    ArcTo { to: Point::new(x, y), center: Point::new(center_x, center_y), turn }
}

fn size(name: &str, text: &str) -> Result<f64, String> {
    let [size] = numbers(name, text)?;
    if size < 0.0 { Err(tr!("`{name}` takes a size that is not negative", name = name)) } else { Ok(size) }
}

/// One space ends the alignment, and any others belong to the text.
fn text(line: &str) -> Result<Text, String> {
    let mut rest = line.trim_end_matches(['\n', '\r']);
    let [size_word, angle, align] = [(); 3].map(|()| {
        let word;
        (word, rest) = rest.trim_start().split_once([' ', '\t']).unwrap_or((rest.trim_start(), ""));
        word
    });
    let misshapen = || tr!("`Text` takes a size, an angle, `left`, `center` or `right`, and then the text");
    let align = Align::by_name(align).ok_or_else(misshapen)?;
    let (size, [angle]) = (size("Text", size_word)?, numbers("Text", angle)?);
    Ok(Text { size, angle, align, text: rest.to_owned() })
}

fn numbers<const COUNT: usize>(name: &str, text: &str) -> Result<[f64; COUNT], String> {
    let wrong_count = || match COUNT {
        0 => tr!("`{name}` takes nothing", name = name),
        1 => tr!("`{name}` takes one number", name = name),
        _ => tr!("`{name}` takes {count} numbers", name = name, count = COUNT),
    };
    let mut words = text.split_whitespace();
    let mut numbers = [0.0; COUNT];
    for number in &mut numbers {
        let word = words.next().ok_or_else(wrong_count)?;
        let not_a_number = || tr!("`{word}` is not a finite number", word = &word[..word.floor_char_boundary(40)]);
        *number = word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(not_a_number)?;
    }
    words.next().map_or(Ok(numbers), |_| Err(wrong_count()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reader_takes_what_other_interpreters_print() {
        let text = "\u{feff}Color\t1 0.50 -0.000000\r\nColors follow\n\n  MoveTo 1e2  -2.5\nLineTo 1\nLineTo nan 2\nLineTo 3 4";
        let expected = [
            Ok(Primitive::Color([1.0, 0.5, 0.0])),
            Ok(Primitive::MoveTo(Point::new(100.0, -2.5))),
            Err("line 5: `LineTo` takes 2 numbers".to_owned()),
            Err("line 6: `nan` is not a finite number".to_owned()),
            Ok(Primitive::LineTo(Point::new(3.0, 4.0))),
        ];
        assert_eq!(Reader::new(text.as_bytes()).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn what_is_written_is_read_back() {
        let way = arc([1.0, 2.0, 3.0, 4.0, -720.5]);
        let text = |text: &str| Text { size: 20.0, angle: -90.0, align: Align::Right, text: text.to_owned() };
        let primitives = [
            Primitive::MoveArc(way),
            Primitive::LineArc(way),
            Primitive::Width(PenWidth::Units(1e300)),
            Primitive::Width(PenWidth::Automatic),
            Primitive::Opacity(0.25),
            Primitive::Dot(0.0),
            Primitive::BeginFill([1.0, 0.5, 0.0]),
            Primitive::EndFill,
            Primitive::Text(Box::new(text("  été # LineTo 1 2 "))),
            Primitive::Text(Box::new(text(""))),
            Primitive::Text(Box::new(text(&"x".repeat(100_000)))),
            Primitive::Background([0.0, 0.0, 0.5]),
        ];
        let mut written = Vec::new();
        crate::drawing::stream::write(&mut written, &primitives);
        assert_eq!(Reader::new(&written[..]).collect::<Result<Vec<_>, _>>().unwrap(), primitives);
    }

    #[test]
    fn a_malformed_addition_says_what_it_takes() {
        let text = "Width -1\nOpacity 2\nDot\nEndFill 1\nText 20 0 middle a\nText big 0 left a\n";
        let expected = [
            "line 1: `Width` takes a size that is not negative",
            "line 2: `Opacity` takes a number from 0 to 1",
            "line 3: `Dot` takes one number",
            "line 4: `EndFill` takes nothing",
            "line 5: `Text` takes a size, an angle, `left`, `center` or `right`, and then the text",
            "line 6: `big` is not a finite number",
        ];
        assert_eq!(Reader::new(text.as_bytes()).map(Result::unwrap_err).collect::<Vec<_>>(), expected);
    }
}
