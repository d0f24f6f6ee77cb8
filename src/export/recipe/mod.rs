//! The program, seed and settings that a picture carries.
//!
//! Packed, a recipe is its format's version, a colon, and the Base64 of a zlib stream, so no text of the user's can
//! be taken for markup.

pub(super) mod in_png;
pub(super) mod in_svg;
#[cfg(test)]
mod tests;
mod text;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Settings;
use crate::files::{FileError, FileProblem};
use crate::limits::MAX_SOURCE_BYTES;
use crate::runtime::Imports;

const LATEST_VERSION: u32 = 2;

/// Decoding can make a source three times as long.
const MAX_UNPACKED_BYTES: usize = 3 * MAX_SOURCE_BYTES + (1 << 16);
const MAX_PACKED_BYTES: usize = 5 * MAX_SOURCE_BYTES;

/// All that is needed to make a picture again.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// Its id, which may be one that this release does not know.
    pub language: String,
    pub program: String,
    pub seed: u64,
    pub imports: Imports,
    /// The lines that the program read.
    pub answers: Vec<String>,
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
            in_png::find_recipe(file).map_err(|_| Unreadable::Damaged)?
        } else {
            in_svg::find_recipe(file).map_err(Unreadable::Disk)?
        };
        Self::unpack(&packed.ok_or(Unreadable::Absent)?)
    }

    /// Whether it could not be read back from a picture.
    pub fn is_too_large(&self) -> bool {
        self.to_text().len() > MAX_UNPACKED_BYTES
    }

    pub(super) fn pack(&self) -> String {
        let compressed = miniz_oxide::deflate::compress_to_vec_zlib(self.to_text().as_bytes(), 6);
        format!("{}:{}", self.version(), BASE64_STANDARD.encode(compressed))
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
            Ok(1..=LATEST_VERSION) => text().and_then(|text| Self::from_text(&text)).ok_or(Unreadable::Damaged),
            Ok(later) if later > LATEST_VERSION => Err(Unreadable::Newer),
            _ => Err(Unreadable::Damaged),
        }
    }
}
