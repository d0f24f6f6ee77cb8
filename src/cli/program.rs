//! The program that a path on the command line names.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::outcome::Failure;
use super::sliders::Assignment;
use crate::export::{Format, Recipe, Settings};
use crate::files;
use crate::lang::{self, LANGUAGES};
use crate::limits::MAX_SOURCE_BYTES;
use crate::runtime::{Access, Disk, Imports, Language};

#[derive(Clone)]
pub struct ProgramFile {
    pub language: &'static dyn Language,
    /// What reports call it.
    pub name: String,
    pub path: Option<PathBuf>,
    pub text: String,
    /// Those that came with it, in a picture or an executable.
    pub imports: Imports,
    /// What a picture was made with.
    pub seed: Option<u64>,
    pub settings: Settings,
    /// The whole input of a program out of a picture. That may be a stranger's, and so reaches no file.
    pub answers: Option<Vec<String>>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl ProgramFile {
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
            return Self::of_recipe(&name, Recipe::read(path).map_err(Failure::Call)?);
        }
        let text = files::read_source(path)?.text;
        let language = chosen.or_else(|| lang::by_path(path)).ok_or_else(|| unknown_language(path))?;
        Ok(Self::new(language, &name, Some(path.to_owned()), text))
    }

    pub fn of_recipe(name: &str, recipe: Recipe) -> Result<Self, Failure> {
        let language = lang::of_recipe(&recipe, name).map_err(Failure::Call)?;
        let Recipe { program, seed, imports, answers, settings, .. } = recipe;
        let plain = Self::new(language, name, None, program);
        Ok(Self { imports, seed: Some(seed), settings, answers: Some(answers), ..plain })
    }

    fn new(language: &'static dyn Language, name: &str, path: Option<PathBuf>, text: String) -> Self {
        let (imports, seed, settings, answers) = Default::default();
        Self { language, name: name.to_owned(), path, text, imports, seed, settings, answers }
    }

    /// Gives its sliders the values of `--set`.
    pub fn set(mut self, matches: &ArgMatches) -> Result<Self, Failure> {
        for assignment in matches.get_many::<Assignment>("set").into_iter().flatten() {
            assignment.apply(self.language, &self.name, &mut self.text)?;
        }
        Ok(self)
    }

    /// Its files, of which it is the first. Relative paths start at the process's folder.
    pub fn into_disk(self) -> Disk {
        let mut disk = Disk::in_folder("");
        disk.access = if self.answers.is_some() { Access::Sealed } else { Access::Full };
        disk.sources.add(self.name, self.path, self.text);
        disk.carry(&self.imports);
        disk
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
