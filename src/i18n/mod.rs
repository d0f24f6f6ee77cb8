//! The texts that users read, in their language. The English stands in the code and keys the catalogue.

mod catalogue;
#[cfg(test)]
mod completeness;

use std::fmt::{Display, Write};
use std::sync::atomic::{AtomicU8, Ordering};

/// A text in the user's language, as a `String`: `tr!("Cannot open {name}", name = path.display())`.
///
/// Arguments are named, and use `Display` with no format options. `{{` and `}}` are braces.
macro_rules! tr {
    ($text:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        // Never run: it has the compiler match placeholders with arguments.
        let _ = || format!(concat!($text) $(, $name = "")*);
        $crate::i18n::fill($crate::i18n::translate($text), &[$((stringify!($name), &$value)),*])
    }};
}

/// Like [`tr!`], with a singular and a plural: `trn!("{n} stroke", "{n} strokes", count)`.
macro_rules! trn {
    ($one:literal, $many:literal, $count:expr $(, $name:ident = $value:expr)* $(,)?) => {{
        let _ = || format!(concat!($many), n = "" $(, $name = "")*);
        let count = $count as u64;
        let text = $crate::i18n::translate_plural($one, $many, count);
        $crate::i18n::fill(text, &[("n", &$crate::i18n::grouped(count)) $(, (stringify!($name), &$value))*])
    }};
}

/// A [`Message`]: a text with no arguments for a constant table, translated when it is shown.
macro_rules! msg {
    ($text:literal $(,)?) => {
        $crate::i18n::Message($text)
    };
}

/// An English text that is translated when shown. Make one with [`msg!`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message(pub &'static str);

impl Message {
    pub fn text(self) -> &'static str {
        translate(self.0)
    }
}

/// A language that Plastron speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locale {
    English = 1,
    French = 2,
}

/// A `Locale`, or 0 until one is needed.
static CURRENT: AtomicU8 = AtomicU8::new(0);

impl Locale {
    pub fn current() -> Self {
        match CURRENT.load(Ordering::Relaxed) {
            1 => Self::English,
            2 => Self::French,
            _ => {
                let locale = Self::of_system();
                locale.activate();
                locale
            }
        }
    }

    pub fn activate(self) {
        CURRENT.store(self as u8, Ordering::Relaxed);
    }

    /// The first language that the user asks for and that Plastron speaks.
    pub fn of_system() -> Self {
        // Unit tests read English, whatever the machine speaks.
        if cfg!(test) {
            return Self::English;
        }
        let variables = ["LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"].into_iter();
        let asked: Vec<String> = variables.filter_map(|name| std::env::var(name).ok()).collect();
        let from_variables = asked.iter().flat_map(|list| list.split(':')).find_map(Self::from_tag);
        from_variables
            .or_else(|| sys_locale::get_locales().find_map(|tag| Self::from_tag(&tag)))
            .unwrap_or(Self::English)
    }

    fn from_tag(tag: &str) -> Option<Self> {
        match tag.split(['_', '-', '.', '@']).next()? {
            "fr" => Some(Self::French),
            "en" | "C" | "POSIX" => Some(Self::English),
            _ => None,
        }
    }
}

pub fn translate(english: &'static str) -> &'static str {
    match Locale::current() {
        Locale::English => english,
        Locale::French => catalogue::french(english, 0).unwrap_or(english),
    }
}

pub fn translate_plural(one: &'static str, many: &'static str, count: u64) -> &'static str {
    let english = if count == 1 { one } else { many };
    match Locale::current() {
        Locale::English => english,
        Locale::French => catalogue::french(one, usize::from(count > 1)).unwrap_or(english),
    }
}

/// A count with its thousands set apart: `12,345`, or `12 345` in French.
pub fn grouped(count: u64) -> String {
    let separator = match Locale::current() {
        Locale::English => ',',
        Locale::French => '\u{a0}',
    };
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(separator);
        }
        text.push(digit);
    }
    text
}

/// Replaces each `{name}` of `template`. Braces in the arguments stay as they are.
pub fn fill(template: &str, arguments: &[(&str, &dyn Display)]) -> String {
    let mut text = String::with_capacity(template.len());
    let mut rest = template;
    while let Some(at) = rest.find(['{', '}']) {
        text.push_str(&rest[..at]);
        let (brace, after) = rest[at..].split_at(1);
        let placeholder = after.split_once('}').and_then(|(name, after)| {
            let (_, value) = arguments.iter().find(|(known, _)| brace == "{" && *known == name)?;
            Some((value, after))
        });
        rest = match placeholder {
            Some((value, after)) => {
                let _ = write!(text, "{value}");
                after
            }
            None => {
                text.push_str(brace);
                after.strip_prefix(brace).unwrap_or(after)
            }
        };
    }
    text + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn placeholders_are_filled_once() {
        assert_eq!(super::fill("{a} {{b}} {b}", &[("a", &"{b}"), ("b", &2)]), "{b} {b} 2");
    }

    #[test]
    fn thousands_are_grouped() {
        assert_eq!([0, 999, 1000, 20_000_000].map(super::grouped), ["0", "999", "1,000", "20,000,000"]);
    }
}
