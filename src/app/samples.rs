//! The programs of `samples/`, which the binary holds.

use std::sync::{LazyLock, OnceLock};

use include_dir::{Dir, File, include_dir};

use super::document;
use super::runs::unattended::{self, DrawingSource, UnattendedRules};
use super::tab::Tab;
use crate::drawing::Drawing;
use crate::i18n::{self, Locale};
use crate::lang;
use crate::runtime::{Dialect, Language, MemoryHost};

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// What a first launch shows. Each is offered in its own language alone.
const WELCOME: &str = "welcome.turtle";
const FRENCH_WELCOME: &str = "bienvenue.turtle";

/// The sample that introduces a language has one of these names.
const OPENERS: [&str; 4] = [WELCOME, FRENCH_WELCOME, "tour.", "hello."];

/// After the one that introduces its language, the shortest come first, as they are the simplest.
pub static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let mut samples: Vec<_> = FOLDER.dirs().flat_map(Dir::files).filter_map(Sample::of_file).collect();
    samples.sort_by_cached_key(|sample| {
        (!OPENERS.iter().any(|name| sample.name.starts_with(name)), sample.language.highlight(sample.text).len())
    });
    samples
});

pub struct Sample {
    pub name: String,
    pub language: &'static dyn Language,
    pub text: &'static str,
    group: OnceLock<Group>,
}

/// Where a sample stands among those of its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Drawing,
    /// It draws with nothing beyond the course's dialect.
    Course,
    Console,
}

impl Sample {
    /// A copy starts as the picture that its thumbnail shows.
    pub const SEED: u64 = 1;

    fn of_file(file: &'static File<'static>) -> Option<Self> {
        let (name, language) = (document::name_of(file.path()), lang::by_path(file.path())?);
        Some(Self { name, language, text: file.contents_utf8()?, group: OnceLock::new() })
    }

    pub fn title(&self) -> &'static str {
        i18n::translate(lang::title(self.language, self.text))
    }

    pub fn group(&self) -> Group {
        *self.group.get_or_init(|| {
            let dialect = if self.language.has_course_dialect() { Dialect::Course } else { Dialect::default() };
            let mut host = MemoryHost { dialect, ..MemoryHost::default() };
            let source = host.disk.sources.add(&self.name, None, self.text);
            match self.language.check(&source, &mut host) {
                None if dialect == Dialect::Course => Group::Course,
                _ if self.language.only_draws() || host.has_canvas => Group::Drawing,
                _ => Group::Console,
            }
        })
    }

    /// What it draws before it ends, asks a question or has run for some seconds.
    pub fn drawing(&self) -> Drawing {
        let source = DrawingSource::Text(self.language, crate::source::unify_line_ends(self.text).into());
        unattended::run(&source, UnattendedRules::trusting(Self::SEED), &|| false)
            .map(|drawn| drawn.drawing)
            .unwrap_or_default()
    }

    pub fn tab(&self) -> Tab {
        let text = crate::source::unify_line_ends(self.text);
        Tab::copy_of(self.name.clone(), &text, self.language).with_seed(Self::SEED)
    }
}

/// Those of a language that are offered to the user.
pub fn of(language: &'static dyn Language) -> impl Iterator<Item = &'static Sample> {
    let welcome = welcome().map(|sample| &sample.name);
    let is_offered = move |name: &String| ![WELCOME, FRENCH_WELCOME].contains(&name.as_str()) || Some(name) == welcome;
    SAMPLES.iter().filter(move |sample| sample.language == language && is_offered(&sample.name))
}

pub fn welcome() -> Option<&'static Sample> {
    let named = |name| SAMPLES.iter().find(|sample| sample.name == name);
    named(FRENCH_WELCOME).filter(|_| Locale::current() == Locale::French).or_else(|| named(WELCOME))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_samples_that_draw_and_one_has_some_for_the_course() {
        for &language in lang::LANGUAGES {
            let has = |group| of(language).any(|sample| sample.group() == group);
            let expected = [true, language.has_course_dialect(), !language.only_draws()];
            assert_eq!([Group::Drawing, Group::Course, Group::Console].map(has), expected, "{language:?}");
        }
    }
}
