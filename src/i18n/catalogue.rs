//! The French catalogue, read from its gettext PO files on first use.

use std::collections::HashMap;
use std::sync::LazyLock;

/// A file for each part of the product. A text that two parts use may stand in both.
pub(super) const FILES: &[&str] = &[
    include_str!("../../assets/translations/fr/canvas.po"),
    include_str!("../../assets/translations/fr/cli.po"),
    include_str!("../../assets/translations/fr/editor.po"),
    include_str!("../../assets/translations/fr/export.po"),
    include_str!("../../assets/translations/fr/runs.po"),
    include_str!("../../assets/translations/fr/scripts.po"),
    include_str!("../../assets/translations/fr/turtle.po"),
    include_str!("../../assets/translations/fr/window.po"),
];

/// Each English text with its French forms: one, or the singular and the plural.
pub(super) static FRENCH: LazyLock<HashMap<String, Vec<String>>> =
    LazyLock::new(|| FILES.iter().copied().flat_map(parse).collect());

pub(super) fn french(english: &str, form: usize) -> Option<&'static str> {
    FRENCH.get(english)?.get(form).map(String::as_str).filter(|text| !text.is_empty())
}

pub(super) fn parse(po: &str) -> HashMap<String, Vec<String>> {
    let mut fields: Vec<(&str, String)> = Vec::new();
    for line in po.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
        let Some((keyword, quoted)) = line.split_once('"') else { continue };
        let text = unescape(quoted.strip_suffix('"').unwrap_or(quoted));
        match (keyword.trim(), fields.last_mut()) {
            ("", Some((_, started))) => started.push_str(&text),
            (keyword, _) => fields.push((keyword, text)),
        }
    }
    let mut entries: HashMap<String, Vec<String>> = HashMap::new();
    let mut english = String::new();
    for (keyword, text) in fields {
        if keyword == "msgid" {
            english = text;
        } else if keyword.starts_with("msgstr") && !english.is_empty() {
            entries.entry(english.clone()).or_default().push(text);
        }
    }
    entries
}

pub(super) fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        plain.push(match character {
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                other => other.unwrap_or('\\'),
            },
            other => other,
        });
    }
    plain
}
