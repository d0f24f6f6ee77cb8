//! The pages of the manual, which are the files of `docs/`.

use include_dir::{Dir, include_dir};

use crate::i18n::{Locale, Message};
use crate::lang::LANGUAGES;
use crate::runtime::Language;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Lessons,
    Language(&'static dyn Language),
    Guide(&'static Guide),
}

#[derive(Debug, PartialEq)]
pub struct Guide {
    name: &'static str,
    title: Message,
}

static GUIDES: [Guide; 4] = [
    Guide { name: "drawing", title: msg!("Drawing from scripts") },
    Guide { name: "window", title: msg!("The window") },
    Guide { name: "export", title: msg!("Exporting pictures") },
    Guide { name: "command-line", title: msg!("The command line") },
];

impl Page {
    pub fn all() -> impl Iterator<Item = Self> {
        let languages = LANGUAGES.iter().map(|&language| Self::Language(language));
        [Self::Lessons].into_iter().chain(languages).chain(GUIDES.iter().map(Self::Guide))
    }

    /// The page that a link such as `turtle.md` leads to.
    pub fn linked(file: &str) -> Option<Self> {
        let name = file.trim_start_matches("../").split('.').next();
        Self::all().find(|page| name == Some(page.name()))
    }

    pub fn title(self) -> String {
        match self {
            Self::Lessons => tr!("Lessons"),
            Self::Language(language) => language.syntax().name.to_owned(),
            Self::Guide(guide) => guide.title.text().to_owned(),
        }
    }

    /// Of the lessons, the first.
    pub fn text(self) -> &'static str {
        text_of(self.name(), Locale::current())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Lessons => "course/01-lines",
            Self::Language(language) => language.syntax().id,
            Self::Guide(guide) => guide.name,
        }
    }
}

/// The file `NAME.md`, or its translation if it has one.
pub fn text_of(name: &str, locale: Locale) -> &'static str {
    let find = |suffix: &str| FOLDER.get_file(format!("{name}{suffix}.md"))?.contents_utf8();
    let translated = (locale == Locale::French).then(|| find(".fr")).flatten();
    translated.or_else(|| find("")).unwrap_or_default()
}

/// The pages of a folder, in order.
pub fn names_in(folder: &str) -> Vec<&'static str> {
    let files = FOLDER.get_dir(folder).into_iter().flat_map(Dir::files);
    let mut names: Vec<_> = files.filter_map(|file| file.path().file_stem()?.to_str()).collect();
    names.retain(|name| !name.contains('.'));
    names.sort_unstable();
    names
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use include_dir::{Dir, File};

    use super::super::markdown::{self, MarkdownBlock};
    use super::*;
    use crate::runtime::Role;

    #[test]
    fn every_page_has_its_file() {
        for page in Page::all() {
            assert!(page.text().starts_with("# "), "{page:?}");
        }
    }

    /// An example without what a translation may change: its comments, its quoted texts and the choice of its names.
    fn gist(tag: &str, text: &str) -> Vec<String> {
        let Some(language) = crate::lang::by_id(tag.split(' ').next().unwrap()) else {
            let options = text.split_whitespace().filter(|word| word.starts_with("--")).map(str::to_owned);
            return options.chain([format!("{} lines", text.lines().count())]).collect();
        };
        let mut names = BTreeMap::new();
        let tokens = language.highlight(text).into_iter().filter(|token| token.role != Role::Comment);
        let words = tokens.map(|token| match (token.role, names.len()) {
            (Role::Name | Role::Function, next) => format!("name {}", names.entry(&text[token.range]).or_insert(next)),
            (Role::Text, _) if !text[token.range.clone()].starts_with("\"#") => "text".to_owned(),
            _ => text[token.range].to_owned(),
        });
        words.collect()
    }

    fn examples(file: &File<'_>) -> Vec<(String, Vec<String>)> {
        let example = |block| {
            if let MarkdownBlock::Code { tag, text } = block { Some((tag.clone(), gist(&tag, &text))) } else { None }
        };
        markdown::read(file.contents_utf8().unwrap()).into_iter().filter_map(example).collect()
    }

    #[test]
    fn a_translation_may_change_names_and_comments_but_no_number() {
        let english = gist("turtle", "set SIDE 5 # steps\nfw SIDE");
        assert_eq!(english, gist("turtle", "set PAS 5\nfw PAS # en avant"));
        assert_ne!(english, gist("turtle", "set PAS 6\nfw PAS"));
        assert_ne!(english, gist("turtle", "set PAS 5\nfw SIDE"));
    }

    #[test]
    fn each_french_page_has_the_examples_of_its_original() {
        let mut pairs = 0;
        for french in FOLDER.files().chain(FOLDER.dirs().flat_map(Dir::files)) {
            let Some(name) = french.path().to_str().unwrap().strip_suffix(".fr.md") else { continue };
            let (english, french) = (examples(FOLDER.get_file(format!("{name}.md")).unwrap()), examples(french));
            for (number, pair) in english.iter().zip(&french).enumerate() {
                assert_eq!(pair.0, pair.1, "example {} of {name}", number + 1);
            }
            assert_eq!(english.len(), french.len(), "{name}");
            pairs += 1;
        }
        assert!(pairs > 0);
    }
}
