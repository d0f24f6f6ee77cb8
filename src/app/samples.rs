//! The programs of `samples/`, which the binary holds.

use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};

use super::document;
use super::tab::Tab;
use crate::i18n;
use crate::lang;
use crate::runtime::Language;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// What a first launch shows.
const WELCOME: &str = "welcome.turtle";

/// The sample that introduces a language has one of these names.
const OPENERS: [&str; 3] = [WELCOME, "tour.", "hello."];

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
}

impl Sample {
    /// A copy starts as the picture that its thumbnail shows.
    pub const SEED: u64 = 1;

    fn of_file(file: &'static File<'static>) -> Option<Self> {
        let (name, language) = (document::name_of(file.path()), lang::by_path(file.path())?);
        Some(Self { name, language, text: file.contents_utf8()? })
    }

    pub fn title(&self) -> &'static str {
        i18n::translate(lang::title(self.language, self.text))
    }

    pub fn tab(&self) -> Tab {
        let text = crate::source::unify_line_ends(self.text);
        Tab::copy_of(self.name.clone(), &text, self.language).with_seed(Self::SEED)
    }
}

pub fn welcome() -> Option<&'static Sample> {
    SAMPLES.iter().find(|sample| sample.name == WELCOME)
}
