//! The program that a path on the command line names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::outcome::Failure;
use crate::export::{Format, Recipe, Settings};
use crate::files;
use crate::lang::{self, LANGUAGES};
use crate::limits::MAX_SOURCE_BYTES;
use crate::runtime::{Disk, Language};
use crate::source::Source;

pub struct Program {
    pub language: &'static dyn Language,
    pub source: Arc<Source>,
    /// Holds `source`, and starts relative paths at the process's folder.
    pub disk: Disk,
    /// What a picture was made with.
    pub seed: Option<u64>,
    pub settings: Settings,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Program {
    /// `chosen` overrides the language that the extension picks.
    pub fn read(path: &Path, chosen: Option<&'static dyn Language>) -> Result<Self, Failure> {
        let (turtle, name) = (lang::DEFAULT, path.to_string_lossy());
        if is_standard_stream(path) {
            let name = "<stdin>";
            let bytes = files::read_limited(std::io::stdin().lock(), name.as_ref(), MAX_SOURCE_BYTES)?;
            let text = files::decode_named(&bytes, name.as_ref())?.text;
            return Ok(Self::new(chosen.unwrap_or(turtle), name, None, text));
        }
        if Format::of_path(path).is_some() {
            let Recipe { program, seed, settings } = Recipe::read(path).map_err(Failure::Call)?;
            return Ok(Self { seed: Some(seed), settings, ..Self::new(turtle, &name, None, program) });
        }
        let text = files::read_source(path)?.text;
        let language = chosen.or_else(|| lang::by_path(path)).ok_or_else(|| unknown_language(path))?;
        Ok(Self::new(language, &name, Some(path.to_owned()), text))
    }

    fn new(language: &'static dyn Language, name: &str, path: Option<PathBuf>, text: String) -> Self {
        let mut disk = Disk::in_folder("");
        let source = disk.sources.add(name, path, text);
        Self { language, source, disk, seed: None, settings: Settings::default() }
    }
}

fn unknown_language(path: &Path) -> Failure {
    let extensions: Vec<_> = LANGUAGES.iter().map(|language| format!(".{}", language.syntax().extension)).collect();
    Failure::Call(tr!(
        "the language of {name} is not known: end its name with one of {extensions}, or use `--lang`",
        name = path.display(),
        extensions = extensions.join(" ")
    ))
}

/// Refuses to write over a file that the command reads.
pub fn keep_apart(input: &Path, output: &Path) -> Result<(), Failure> {
    if !is_standard_stream(input) && files::follow_links(input) == files::follow_links(output) {
        return Err(Failure::Call(tr!("{name} would be written over: choose another output", name = input.display())));
    }
    Ok(())
}
