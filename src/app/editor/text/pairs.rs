//! Closing brackets and quotes, typed for the user.
//!
//! A closer that the user types anyway replaces the one that was inserted, even some lines later.

use super::buffer::{Selection, TextBuffer};
use super::history::UndoGrouping;
use crate::runtime::{Highlight, Language, Role};

const PAIRS: [(&str, &str); 5] = [("(", ")"), ("[", "]"), ("{", "}"), ("\"", "\""), ("'", "'")];

/// Older closers count as the user's own.
const MAX_CLOSERS: usize = 64;

/// On a longer line, lexing it at each bracket would be felt.
const MAX_LINE_BYTES: usize = 10_000;

/// `tokens` are those of the text before the key.
pub fn type_text(buffer: &mut TextBuffer, language: &dyn Language, tokens: &[Highlight], text: &str) {
    let Selection { anchor, caret } = buffer.selection();
    let pair = PAIRS.into_iter().find(|&(opener, closer)| anchor == caret && (text == opener || text == closer));
    let Some((opener, closer)) = pair else { return buffer.insert(text, UndoGrouping::Typing) };
    let after = Selection { anchor: caret + 1, caret: caret + 1 };
    let left_open = depth(buffer.text(), tokens, opener, closer);
    let is_surplus = text == closer && left_open <= 0;
    if is_surplus && let Some(ours) = closer_ahead(buffer, opener, closer) {
        buffer.edit(caret..ours + 1, text, UndoGrouping::Typing, after);
        buffer.closers.retain(|&at| at != caret);
    } else if text == opener && left_open >= 0 && wants_closer(buffer, language, tokens, opener, closer) {
        buffer.edit(caret..caret, &format!("{opener}{closer}"), UndoGrouping::Typing, after);
        buffer.closers.drain(..buffer.closers.len().saturating_sub(MAX_CLOSERS));
        buffer.closers.push(caret + 1);
    } else {
        if is_surplus && text == "}" && is_code(buffer, language, tokens, text, Role::Bracket) {
            reopen_empty_block(buffer);
        }
        buffer.insert(text, UndoGrouping::Typing);
    }
}

/// Whether the caret is between an opener and the closer that came with it.
pub fn is_in_empty_pair(buffer: &TextBuffer) -> bool {
    let Selection { anchor, caret } = buffer.selection();
    let (before, after) = buffer.text().split_at(caret);
    let is_around = |(opener, closer): (&str, &str)| before.ends_with(opener) && after.starts_with(closer);
    anchor == caret && buffer.closers.contains(&caret) && PAIRS.into_iter().any(is_around)
}

/// How many more openers than closers the text has. It is 0 for quotes.
fn depth(text: &str, tokens: &[Highlight], opener: &str, closer: &str) -> isize {
    let brackets = tokens.iter().filter(|token| token.role == Role::Bracket).map(|token| text.get(token.range.clone()));
    brackets.map(|bracket| isize::from(bracket == Some(opener)) - isize::from(bracket == Some(closer))).sum()
}

/// A closer of ours with nothing but white space between the caret and it.
fn closer_ahead(buffer: &TextBuffer, opener: &str, closer: &str) -> Option<usize> {
    let (before, after) = buffer.text().split_at(buffer.selection().caret);
    let is_quote = opener == closer;
    let is_escaped = is_quote && (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
    let rest = if is_quote { after } else { after.trim_start() };
    let at = buffer.text().len() - rest.len();
    (!is_escaped && rest.starts_with(closer) && buffer.closers.contains(&at)).then_some(at)
}

fn wants_closer(
    buffer: &TextBuffer,
    language: &dyn Language,
    tokens: &[Highlight],
    opener: &str,
    closer: &str,
) -> bool {
    let next = buffer.text()[buffer.selection().caret..].chars().next();
    let (typed, role) =
        if opener == closer { (format!("{opener}a{closer}"), Role::Text) } else { (opener.to_owned(), Role::Bracket) };
    next.is_none_or(|next| next.is_whitespace() || ")]},;".contains(next))
        && is_code(buffer, language, tokens, &typed, role)
}

/// Whether `typed` would be one token of `role` at the caret, and not a part of a comment or of a text.
fn is_code(buffer: &TextBuffer, language: &dyn Language, tokens: &[Highlight], typed: &str, role: Role) -> bool {
    let caret = buffer.selection().caret;
    let line_start = caret - buffer.line_before(caret).len();
    let from_above = tokens[..tokens.partition_point(|token| token.range.start < line_start)].last();
    let start = from_above.filter(|token| token.range.end >= line_start).map_or(line_start, |token| token.range.start);
    let Some(before) = buffer.text().get(start..caret).filter(|before| before.len() < MAX_LINE_BYTES) else {
        return false;
    };
    let own = Highlight { range: before.len()..before.len() + typed.len(), role };
    language.highlight(&format!("{before}{typed}")).last() == Some(&own)
}

/// Removes the inserted brace when the user opens a block above some lines, then closes it below them.
fn reopen_empty_block(buffer: &mut TextBuffer) {
    let Some(&ours) = buffer.closers.last().filter(|&&ours| ours < buffer.selection().caret) else { return };
    let before = buffer.text()[..ours].trim_end();
    if before.ends_with('{') && buffer.text()[ours..].starts_with('}') {
        buffer.replace(before.len()..ours + 1, "", UndoGrouping::Typing);
    }
}

#[cfg(test)]
mod tests {
    use super::super::editing;
    use super::super::motion::CaretMotion;
    use super::*;
    use crate::app::samples::SAMPLES;
    use crate::lang;

    /// `⌫` is Backspace, and `⤓` goes to the end of the text.
    fn type_keys(buffer: &mut TextBuffer, language: &dyn Language, keys: &str) {
        for key in keys.chars() {
            match key {
                '\n' => editing::break_line(buffer, language),
                '⌫' => editing::delete(buffer, language, CaretMotion::Left),
                '⤓' => buffer.select(usize::MAX, usize::MAX),
                _ => editing::type_text(buffer, language, &language.highlight(buffer.text()), &key.to_string()),
            }
        }
    }

    /// `|` is the caret.
    #[track_caller]
    fn check(language: &str, before: &str, keys: &str, after: &str) {
        let (mut buffer, caret) = (TextBuffer::new(before.replace('|', "")), before.find('|').unwrap());
        buffer.select(caret, caret);
        type_keys(&mut buffer, lang::by_id(language).unwrap(), keys);
        let (left, right) = buffer.text().split_at(buffer.selection().caret);
        assert_eq!(format!("{left}|{right}"), after);
    }

    #[test]
    fn a_closer_comes_with_its_opener_and_leaves_with_it() {
        check("turtle", "|", "repeat 4 {\nfw sin(3", "repeat 4 {\n  fw sin(3|)\n}");
        check("turtle", "|", "fw (⌫", "fw |");
        check("tourte", "|", "print([\"a", "print([\"a|\"])");
        check("cmm", "// a\n|", "f('", "// a\nf('|')");
    }

    #[test]
    fn none_comes_in_prose_before_a_word_or_where_one_is_already_spare() {
        check("turtle", "|", "# l'arc (\"", "# l'arc (\"|");
        check("tourte", "|", "x = \"l'arc (", "x = \"l'arc (|\"");
        check("cmm", "/* a\n|\n*/", "(", "/* a\n(|\n*/");
        check("turtle", "fw |1", "(", "fw (|1");
        check("turtle", "repeat 4 |\nfw 1\n}", "{", "repeat 4 {|\nfw 1\n}");
    }

    #[test]
    fn only_our_own_closer_is_typed_over() {
        check("turtle", "|", "repeat 4 {\nfw (1)\n}", "repeat 4 {\n  fw (1)\n}|");
        check("tourte", "|", "f(\"a\\\"\\\\\");", "f(\"a\\\"\\\\\");|");
        check("turtle", "fw ((1|)", ")", "fw ((1)|)");
        check("turtle", "fw (1|)", ")", "fw (1)|)");
    }

    #[test]
    fn a_block_can_be_typed_around_lines_that_are_there() {
        check("turtle", "|\nfw 1\n", "repeat 4 {⤓}", "repeat 4 {\nfw 1\n}|");
        check("turtle", "|fw 1\n", "repeat 4 {\n⤓}", "repeat 4 {\n  fw 1\n}|");
    }

    #[test]
    fn the_start_of_every_sample_can_be_typed_key_by_key() {
        let lines = |text: &str| text.lines().map(|line| line.trim().to_owned()).collect::<Vec<_>>();
        let mut typed = 0;
        for sample in SAMPLES.iter() {
            let whole = sample
                .text
                .match_indices("\n\n")
                .map(|(at, _)| &sample.text[..at])
                .take_while(|start| start.len() < 900);
            let Some(start) = whole.filter(|start| start.matches('{').count() == start.matches('}').count()).last()
            else {
                continue;
            };
            let mut buffer = TextBuffer::new(String::new());
            type_keys(&mut buffer, sample.language, &lines(start).join("\n"));
            assert_eq!(lines(buffer.text()), lines(start), "{}", sample.name);
            typed += 1;
        }
        assert!(typed > SAMPLES.len() * 3 / 4, "only {typed} of {} samples have a short start", SAMPLES.len());
    }
}
