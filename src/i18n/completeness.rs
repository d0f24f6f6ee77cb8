//! Checks the catalogue against the texts of the source and the titles of the samples.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::catalogue::{FILES, FRENCH, parse, unescape};
use crate::testing::files_in;

/// The string literal that `code` starts with, and what follows it.
fn literal(code: &str) -> Option<(String, &str)> {
    let code = code.trim_start_matches([' ', '\r', '\n', ',']).strip_prefix('"')?;
    let mut is_escaped = false;
    let end = code.find(|character| {
        let is_end = character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_end
    })?;
    let lines: Vec<_> = code[..end].lines().collect();
    let joined = lines.iter().enumerate().map(|(number, line)| {
        let line = if number > 0 { line.trim_start() } else { line };
        if number + 1 < lines.len() { line.strip_suffix('\\').unwrap() } else { line }
    });
    Some((unescape(&joined.collect::<String>()), &code[end + 1..]))
}

/// Each text to translate, with its English forms.
fn messages() -> BTreeMap<String, Vec<String>> {
    let (root, mut messages) = (Path::new(env!("CARGO_MANIFEST_DIR")), BTreeMap::new());
    for path in files_in(&root.join("src")).into_iter().filter(|path| !path.starts_with(root.join("src/i18n"))) {
        let code = std::fs::read_to_string(path).unwrap();
        for name in ["tr!(", "msg!(", "trn!("] {
            let calls = code.match_indices(name).filter(|(at, _)| !code[..*at].ends_with(char::is_alphabetic));
            for (text, rest) in calls.filter_map(|(at, _)| literal(&code[at + name.len()..])) {
                let plural = literal(rest).map(|(plural, _)| plural);
                messages.insert(text.clone(), [text].into_iter().chain(plural).collect());
            }
        }
    }
    for path in files_in(&root.join("samples")) {
        let text = std::fs::read_to_string(&path).unwrap();
        let title = crate::lang::title(crate::lang::by_path(&path).unwrap(), &text).to_owned();
        messages.insert(title.clone(), vec![title]);
    }
    messages
}

fn placeholders(text: &str) -> BTreeSet<String> {
    let text = text.replace("{{", "");
    let names = text.split('{').skip(1).filter_map(|part| Some(part.split_once('}')?.0));
    names.filter(|name| name.chars().all(|c| c.is_ascii_lowercase() || c == '_')).map(str::to_owned).collect()
}

#[test]
fn no_translation_is_missing() {
    let messages = messages();
    let is_whole = |english: &Vec<String>| {
        let french = FRENCH.get(&english[0]).map_or(&[][..], Vec::as_slice);
        let agrees = |(one, other): (&String, &String)| !other.is_empty() && placeholders(one) == placeholders(other);
        french.len() == english.len() && english.iter().zip(french).all(agrees)
    };
    let lacking: Vec<_> = messages.values().filter(|english| !is_whole(english)).collect();
    assert!(lacking.is_empty(), "{lacking:#?}");
}

#[test]
fn no_translation_is_stale() {
    let messages = messages();
    assert_eq!(FRENCH.keys().filter(|english| !messages.contains_key(*english)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_text_that_stands_in_two_files_has_one_translation() {
    for (english, french) in FILES.iter().copied().flat_map(parse) {
        assert_eq!(FRENCH[&english], french);
    }
}
