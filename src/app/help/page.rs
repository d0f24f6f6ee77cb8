//! The pages of the manual, which are the files of `docs/`.

use include_dir::{Dir, include_dir};

use crate::i18n::{Locale, Message};
use crate::lang::LANGUAGES;
use crate::runtime::Language;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Lesson,
    Language(&'static dyn Language),
    Guide(&'static Guide),
}

#[derive(Debug, PartialEq)]
pub struct Guide {
    name: &'static str,
    title: Message,
}

static GUIDES: [Guide; 3] = [
    Guide { name: "window", title: msg!("The window") },
    Guide { name: "export", title: msg!("Exporting pictures") },
    Guide { name: "command-line", title: msg!("The command line") },
];

impl Page {
    pub fn all() -> impl Iterator<Item = Self> {
        let languages = LANGUAGES.iter().map(|&language| Self::Language(language));
        [Self::Lesson].into_iter().chain(languages).chain(GUIDES.iter().map(Self::Guide))
    }

    /// The page that a link such as `turtle.md` leads to.
    pub fn linked(file: &str) -> Option<Self> {
        Self::all().find(|page| file.split('.').next() == Some(page.name()))
    }

    pub fn title(self) -> String {
        match self {
            Self::Lesson => tr!("First lesson"),
            Self::Language(language) => language.syntax().name.to_owned(),
            Self::Guide(guide) => guide.title.text().to_owned(),
        }
    }

    /// In the user's language, if it has been translated.
    pub fn text(self) -> &'static str {
        let find = |suffix: &str| FOLDER.get_file(format!("{}{suffix}.md", self.name()))?.contents_utf8();
        let translated = (Locale::current() == Locale::French).then(|| find(".fr")).flatten();
        translated.or_else(|| find("")).unwrap_or_default()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Lesson => "lesson",
            Self::Language(language) => language.syntax().id,
            Self::Guide(guide) => guide.name,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_page_has_its_file() {
        super::Page::all().for_each(|page| assert!(page.text().starts_with("# "), "{page:?}"));
    }
}
