//! A program and its imports, as `plastron build` appends them to a copy of this executable.
//!
//! After the executable come the fields, their length in bytes, and [`MARK`]. A number is eight bytes, the lowest
//! first, and a text is its length and its UTF-8. A bundle is only ever read by the copy that it was written with.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::Arc;

use super::outcome::Failure;
use crate::files::{FileError, FileProblem};
use crate::lang;
use crate::runtime::{Language, Search};
use crate::source::{FileId, Source, Sources};

/// Ends with the version of the format.
const MARK: [u8; 16] = *b"\0plastron-pack\x001";

pub struct Bundle {
    pub language: &'static dyn Language,
    pub seed: Option<u64>,
    /// Where the primitives go.
    pub drawing: Option<PathBuf>,
    /// The first of `sources`.
    pub program: Arc<Source>,
    pub sources: Sources,
    pub imports: Imports,
}

/// What was asked of the disk when the program was built, and what it answered.
#[derive(Debug, Default)]
pub struct Imports(pub Vec<Import>);

#[derive(Debug)]
pub struct Import {
    /// The file beside which it is looked for, or `None` for the working folder.
    pub beside: Option<FileId>,
    pub name: String,
    pub found: Option<FileId>,
}

impl Imports {
    /// `None` for an import that was not known when the program was built.
    pub fn answer(
        &self,
        sources: &Sources,
        importer: FileId,
        name: &str,
        search: Search,
    ) -> Option<Result<Arc<Source>, FileError>> {
        let beside = (search == Search::BesideImporter).then_some(importer);
        let import = self.0.iter().find(|import| import.beside == beside && import.name == name)?;
        let missing = || FileError::new(name.as_ref(), FileProblem::Reading(io::ErrorKind::NotFound.into()));
        Some(import.found.and_then(|id| sources.get(id)).cloned().ok_or_else(missing))
    }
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
            Self::decode(&mut Fields(&fields))
        };
        read().map(Some).ok_or_else(|| Failure::Call(tr!("the program inside this executable is damaged")))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut fields = Vec::new();
        let put_number = |fields: &mut Vec<u8>, number: usize| fields.extend((number as u64).to_le_bytes());
        let put_text = |fields: &mut Vec<u8>, text: &str| {
            put_number(fields, text.len());
            fields.extend(text.as_bytes());
        };
        // Files count from 1, which leaves 0 for none.
        let rank = |id| self.sources.iter().position(|source| Some(source.id) == id).map_or(0, |index| index + 1);
        put_text(&mut fields, self.language.syntax().id);
        put_text(&mut fields, &self.seed.map(|seed| seed.to_string()).unwrap_or_default());
        put_text(&mut fields, &self.drawing.clone().unwrap_or_default().to_string_lossy());
        put_number(&mut fields, self.sources.iter().count());
        for source in self.sources.iter() {
            put_text(&mut fields, &source.name);
            put_text(&mut fields, &source.text);
        }
        put_number(&mut fields, self.imports.0.len());
        for import in &self.imports.0 {
            put_number(&mut fields, rank(import.beside));
            put_text(&mut fields, &import.name);
            put_number(&mut fields, rank(import.found));
        }
        let length = fields.len();
        put_number(&mut fields, length);
        out.write_all(&fields).and_then(|()| out.write_all(&MARK))
    }

    fn decode(fields: &mut Fields<'_>) -> Option<Self> {
        let (language, seed) = (lang::by_id(fields.text()?)?, fields.text()?.parse().ok());
        let drawing = Some(fields.text()?).filter(|path| !path.is_empty()).map(PathBuf::from);
        let (mut sources, mut imports, mut ids) = (Sources::default(), Imports::default(), vec![None]);
        for _ in 0..fields.number()? {
            ids.push(Some(sources.add(fields.text()?, None, fields.text()?).id));
        }
        for _ in 0..fields.number()? {
            let (beside, name) = (*ids.get(fields.number()?)?, fields.text()?.to_owned());
            imports.0.push(Import { beside, name, found: *ids.get(fields.number()?)? });
        }
        let program = Arc::clone(sources.iter().next()?);
        Some(Self { language, seed, drawing, program, sources, imports })
    }
}

/// The file, read to its end, and the length of its fields, if it ends with the mark.
fn marked(mut file: File) -> Option<(File, u64)> {
    let mut end = [0; 24];
    file.seek(SeekFrom::End(-24)).and_then(|_| file.read_exact(&mut end)).ok()?;
    let (length, mark) = end.split_first_chunk()?;
    (mark == MARK).then_some((file, u64::from_le_bytes(*length)))
}

struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn number(&mut self) -> Option<usize> {
        u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?).try_into().ok()
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = self.number()?;
        str::from_utf8(self.0.split_off(..length)?).ok()
    }
}
