//! The languages, and the registry through which the rest of Plastron finds them.

mod cmm;
mod fault_kinds;
mod minilang;
mod neon;
#[cfg(test)]
mod tests;
mod tourte;
mod turtle;

use std::path::Path;

use crate::export::Recipe;
use crate::runtime::Language;

/// That of a new tab, and of a program that names none.
pub const DEFAULT: &dyn Language = &turtle::Turtle;

pub static LANGUAGES: &[&dyn Language] =
    &[&turtle::Turtle, &tourte::Tourte, &minilang::Minilang, &cmm::Cmm, &neon::Neon];

/// The language that the command line calls `id`.
pub fn by_id(id: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.syntax().id.eq_ignore_ascii_case(id))
}

/// The language that a file's extension picks, in any letter case.
pub fn by_path(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension()?;
    LANGUAGES.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.syntax().extension))
}

/// The language of the program in the picture called `name`, or a message.
pub fn of_recipe(recipe: &Recipe, name: &str) -> Result<&'static dyn Language, String> {
    by_id(&recipe.language).ok_or_else(|| tr!("the program in {name} needs a later version of Plastron", name = name))
}

/// A sample's title: the comment on its first line.
pub fn title<'a>(language: &dyn Language, text: &'a str) -> &'a str {
    let first = text.lines().next().unwrap_or_default();
    first.trim_start_matches(language.syntax().line_comment).trim().trim_end_matches('.')
}
