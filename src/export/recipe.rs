//! The program, seed and settings that a picture carries.
//!
//! Packed, a recipe is its format's version, a colon, and the Base64 of a zlib stream, so no text of the user's can
//! be taken for markup. Version 1 holds lines of `NAME VALUE`, an empty line, and the program in UTF-8.
//! Names that are not known are skipped, so a setting can be added without a new version.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Frame, Paper, Settings, png, svg};
use crate::drawing::{Bounds, PenWidth, Point};
use crate::files::{FileError, FileProblem};
use crate::limits::MAX_SOURCE_BYTES;

const VERSION: u32 = 1;

/// Decoding can make a source three times as long.
const MAX_UNPACKED_BYTES: usize = 3 * MAX_SOURCE_BYTES + (1 << 16);
pub(super) const MAX_PACKED_BYTES: usize = 3 * MAX_SOURCE_BYTES;

/// All that is needed to make a picture again.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// In Turtle.
    pub program: String,
    pub seed: u64,
    pub settings: Settings,
}

/// Why a file gave no recipe.
#[derive(Debug)]
pub enum Unreadable {
    Absent,
    Damaged,
    Newer,
    Disk(io::Error),
}

impl Recipe {
    /// The recipe in a PNG or SVG file, or a whole message that names the file.
    pub fn read(path: &Path) -> Result<Self, String> {
        let found = File::open(path).map_err(Unreadable::Disk).and_then(|file| Self::find(BufReader::new(file)));
        let name = path.display();
        found.map_err(|problem| match problem {
            Unreadable::Absent => {
                tr!("{name} holds no program: only a PNG or an SVG exported with its source does", name = name)
            }
            Unreadable::Damaged => tr!("{name} is damaged, and its program cannot be read", name = name),
            Unreadable::Newer => tr!("the program in {name} needs a later version of Plastron", name = name),
            Unreadable::Disk(error) => FileError::new(path, FileProblem::Reading(error)).to_string(),
        })
    }

    /// The content tells the format, whatever the file is called.
    pub fn find(mut file: impl BufRead + Seek) -> Result<Self, Unreadable> {
        let packed = if file.fill_buf().map_err(Unreadable::Disk)?.starts_with(b"\x89PNG") {
            png::find_recipe(file).map_err(|_| Unreadable::Damaged)?
        } else {
            svg::find_recipe(file).map_err(Unreadable::Disk)?
        };
        Self::unpack(&packed.ok_or(Unreadable::Absent)?)
    }

    pub(super) fn pack(&self) -> String {
        let Settings { size, frame, pen_width, background, paper, duration } = self.settings;
        let mut text = format!("seed {}\nsize {size}\nduration {duration}\nframe {}", self.seed, frame.id());
        if let Frame::View(Bounds { min, max }) = frame {
            let _ = write!(text, " {:e} {:e} {:e} {:e}", min.x, min.y, max.x, max.y);
        }
        let _ = write!(text, "\nbackground {}", background.map_or("transparent".to_owned(), |color| color.to_string()));
        if let PenWidth::Units(width) = pen_width {
            let _ = write!(text, "\npen-width {width:e}");
        }
        if let Some(paper) = paper {
            let _ = write!(text, "\npaper {}", paper.id());
        }
        let compressed =
            miniz_oxide::deflate::compress_to_vec_zlib(format!("{text}\n\n{}", self.program).as_bytes(), 6);
        format!("{VERSION}:{}", BASE64_STANDARD.encode(compressed))
    }

    fn unpack(packed: &str) -> Result<Self, Unreadable> {
        let packed: String = packed.split_whitespace().collect();
        let (version, encoded) = packed.split_once(':').ok_or(Unreadable::Damaged)?;
        let text = || {
            let compressed = BASE64_STANDARD.decode(encoded).ok()?;
            let bytes =
                miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&compressed, MAX_UNPACKED_BYTES).ok()?;
            String::from_utf8(bytes).ok()
        };
        match version.parse::<u32>() {
            Ok(VERSION) => text().and_then(|text| Self::parse(&text)).ok_or(Unreadable::Damaged),
            Ok(later) if later > VERSION => Err(Unreadable::Newer),
            _ => Err(Unreadable::Damaged),
        }
    }

    /// A setting that makes no sense keeps its default: the program matters more.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (head, program) = text.split_once("\n\n")?;
        let field = |name: &str| head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
        let number = |name: &str| field(name).and_then(finite);
        let default = Settings::default();
        let settings = Settings {
            size: field("size").and_then(|size| size.parse().ok()).unwrap_or(default.size),
            frame: field("frame").and_then(parse_frame).unwrap_or(default.frame),
            pen_width: number("pen-width").filter(|width| *width > 0.0).map_or(default.pen_width, PenWidth::Units),
            background: field("background")
                .and_then(|color| Settings::parse_background(color).ok())
                .unwrap_or(default.background),
            paper: Paper::ALL.into_iter().find(|paper| field("paper") == Some(paper.id())),
            duration: number("duration").filter(|time| Settings::DURATIONS.contains(time)).unwrap_or(default.duration),
        };
        let program = crate::source::unify_line_ends(program).into_owned();
        Some(Self { program, seed: field("seed")?.parse().ok()?, settings })
    }
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn parse_frame(text: &str) -> Option<Frame> {
    let Some(numbers) = text.strip_prefix("view ") else {
        return Frame::NAMED.into_iter().find(|frame| frame.id() == text);
    };
    let [left, top, right, bottom] = numbers.split(' ').map(finite).collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(Frame::View(Bounds::EMPTY.with(Point::new(left, top)).with(Point::new(right, bottom))))
}
