//! A program and its imports, as `plastron build` appends them to a copy of this executable.
//!
//! After the executable come the fields, their length as eight bytes from the lowest, and [`MARK`]. The fields are
//! texts with a zero byte between them, and the last is a recipe. Only the copy that wrote a bundle ever reads it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::outcome::Failure;
use super::program::ProgramFile;
use crate::export::Recipe;

/// Ends with the version of the format.
const MARK: [u8; 16] = *b"\0plastron-pack\x002";

pub struct Bundle {
    pub program: ProgramFile,
    /// Where the primitives go.
    pub drawing: Option<PathBuf>,
}

impl Bundle {
    pub fn of_this_executable() -> Result<Option<Self>, Failure> {
        let Some((mut file, length)) = std::env::current_exe().and_then(File::open).ok().and_then(marked) else {
            return Ok(None);
        };
        let mut read = || {
            file.seek_relative(-i64::try_from(length).ok()?.checked_add(24)?).ok()?;
            let mut fields = vec![0; usize::try_from(length).ok()?];
            file.read_exact(&mut fields).ok()?;
            Self::decode(str::from_utf8(&fields).ok()?)
        };
        read().map(Some).ok_or_else(|| Failure::Call(tr!("the program inside this executable is damaged")))
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let is_from_a_picture = self.program.answers.is_some().to_string();
        let ProgramFile { language, name, text, imports, seed, answers, settings, .. } = self.program;
        let (language, seed, answers) = (language.syntax().id.into(), seed.unwrap_or(0), answers.unwrap_or_default());
        let recipe = Recipe { language, program: text, seed, imports, answers, settings };
        let drawing = self.drawing.unwrap_or_default().to_string_lossy().into_owned();
        let fields = [name, drawing, is_from_a_picture, recipe.to_text()].join("\0");
        [fields.as_bytes(), &(fields.len() as u64).to_le_bytes(), &MARK]
            .into_iter()
            .try_for_each(|part| out.write_all(part))
    }

    fn decode(fields: &str) -> Option<Self> {
        let [name, drawing, is_from_a_picture, recipe] = fields.splitn(4, '\0').collect::<Vec<_>>().try_into().ok()?;
        let mut program = ProgramFile::of_recipe(name, Recipe::from_text(recipe)?).ok()?;
        if !is_from_a_picture.parse::<bool>().ok()? {
            (program.seed, program.answers) = (None, None);
        }
        Some(Self { program, drawing: (!drawing.is_empty()).then(|| drawing.into()) })
    }
}

/// The file, read to its end, and the length of its fields, if it ends with the mark.
fn marked(mut file: File) -> Option<(File, u64)> {
    let mut end = [0; 24];
    file.seek(SeekFrom::End(-24)).and_then(|_| file.read_exact(&mut end)).ok()?;
    let (length, mark) = end.split_first_chunk()?;
    (mark == MARK).then_some((file, u64::from_le_bytes(*length)))
}
