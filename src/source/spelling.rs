//! Guesses at what a user meant to type.

/// Longer words are not typos worth the quadratic comparison.
const MAX_WORD_BYTES: usize = 64;

/// The candidate that `word` is most likely a typo for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_WORD_BYTES {
        return None;
    }
    let (lower, length) = (word.to_lowercase(), word.chars().count());
    let most_edits = if length < 3 { 0 } else { length.div_ceil(4) };
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len() <= MAX_WORD_BYTES)
        .map(|candidate| (strsim::damerau_levenshtein(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(edits, _)| *edits <= most_edits)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The hint for an unknown name, if a known one is close to it.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, candidates).map(|name| tr!("did you mean `{name}`?", name = name))
}

/// A character as a message names it. Those that word processors slip in look ordinary, so they get their name.
pub fn describe_character(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '‘' | '’' | '‚' | '“' | '”' | '„' => tr!("curly quote `{character}`", character = character),
        '«' | '»' => tr!("angle quote `{character}`", character = character),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => tr!("no-break space ({code})", code = code),
        '–' | '—' | '−' | '‑' => tr!("long dash `{character}`", character = character),
        _ if unicode_width::UnicodeWidthChar::width(character).unwrap_or(0) == 0 || character.is_whitespace() => {
            tr!("invisible character {code}", code = code)
        }
        _ => tr!("character `{character}`", character = character),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_words_are_suggested() {
        let known = ["forward", "print", "x"];
        assert_eq!(closest("foward", known), Some("forward"));
        assert_eq!(closest("PRINT", known), Some("print"));
        assert_eq!(closest("y", known), None);
        assert_eq!(closest("banana", known), None);
    }
}
