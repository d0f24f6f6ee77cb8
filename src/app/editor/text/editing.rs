//! Edits that know how a language is laid out: indentation and comments.

use std::ops::Range;

use super::buffer::{Change, Selection, TextBuffer};
use super::history::UndoGrouping;
use super::motion::{CaretMotion, indentation};
use super::pairs;
use crate::app::widgets::cells::is_word_character;
use crate::runtime::{Blocks, Highlight, Language, Role};

/// How far up the line that opens a block is looked for.
const MAX_LINES_BACK: usize = 2000;

/// Types text, and lines up a line that it makes the end of a block. `tokens` are those of the text before it.
pub fn type_text(buffer: &mut TextBuffer, language: &dyn Language, tokens: &[Highlight], text: &str) {
    pairs::type_text(buffer, language, tokens, text);
    if text == "}" && buffer.line_before(buffer.selection().caret).trim() == text {
        align_closer(buffer, language);
    }
}

pub fn break_line(buffer: &mut TextBuffer, language: &dyn Language) {
    // A word may be the start of a longer one, so its line is lined up only now.
    if matches!(language.syntax().blocks, Blocks::Words { .. }) {
        align_closer(buffer, language);
    }
    let range = buffer.selection().range();
    let before = buffer.line_before(range.start);
    let after = &buffer.text()[range.end..buffer.line_range(buffer.line_of(range.end)).end];
    let (outer, opens) = (indentation(before), opens_block(before, language));
    let mut text = format!("\n{outer}{}", if opens { unit(outer, language) } else { "" });
    let caret = range.start + text.len();
    if opens && after.trim_start().starts_with(['}', ']', ')']) {
        text += &format!("\n{outer}");
    }
    buffer.edit(
        range.start..range.end + indentation(after).len(),
        &text,
        UndoGrouping::Alone,
        Selection { anchor: caret, caret },
    );
}

/// Deletes the selection or, if there is none, the text up to where `motion` leads.
pub fn delete(buffer: &mut TextBuffer, language: &dyn Language, motion: CaretMotion) {
    let Selection { mut anchor, mut caret } = buffer.selection();
    if motion == CaretMotion::Left && pairs::is_in_empty_pair(buffer) {
        (anchor, caret) = (caret - 1, caret + 1);
    } else if anchor == caret {
        let (before, step) = (buffer.line_before(caret), language.syntax().indent.len());
        let is_in_indentation =
            motion == CaretMotion::Left && !before.is_empty() && before.bytes().all(|byte| byte == b' ');
        anchor = if is_in_indentation { caret - (before.len() - 1) % step - 1 } else { motion.target(buffer) };
    }
    buffer.replace(Selection { anchor, caret }.range(), "", UndoGrouping::Deleting);
}

/// What the Tab key does.
pub fn tab(buffer: &mut TextBuffer, language: &dyn Language) {
    if buffer.selection().is_empty() {
        let unit = unit(buffer.line_before(buffer.selection().caret), language);
        buffer.insert(unit, UndoGrouping::Typing);
    } else {
        indent(buffer, language);
    }
}

pub fn indent(buffer: &mut TextBuffer, language: &dyn Language) {
    change_lines(buffer, |line| (0..0, if line.is_empty() { "" } else { unit(line, language) }));
}

pub fn unindent(buffer: &mut TextBuffer, language: &dyn Language) {
    change_lines(buffer, |line| (0..indentation(line).len().min(unit(line, language).len()), ""));
}

pub fn toggle_comment(buffer: &mut TextBuffer, language: &dyn Language) {
    let mark = language.syntax().line_comment;
    let lines = || buffer.text()[selected_lines(buffer)].split('\n').filter(|line| !line.trim().is_empty());
    let depth = lines().map(|line| indentation(line).len()).min();
    let is_commented = depth.is_some() && lines().all(|line| line[indentation(line).len()..].starts_with(mark));
    let spaced = format!("{mark} ");
    change_lines(buffer, |line| match (indentation(line).len(), depth) {
        (start, None) => (start..start, &spaced),
        _ if line.trim().is_empty() => (0..0, ""),
        (start, _) if is_commented => (start..start + mark.len() + usize::from(line[start..].starts_with(&spaced)), ""),
        (_, Some(depth)) => (depth..depth, &spaced),
    });
}

/// Swaps the selected lines with the one above them.
pub fn move_up(buffer: &mut TextBuffer) {
    let lines = selected_lines(buffer);
    if let Some(above) = buffer.line_of(lines.start).checked_sub(1).map(|line| buffer.line_range(line)) {
        let text = format!("{}\n{}", &buffer.text()[lines.clone()], &buffer.text()[above.clone()]);
        let after = shifted(buffer.selection(), -(above.len() as isize) - 1);
        buffer.edit(above.start..lines.end, &text, UndoGrouping::Alone, after);
    }
}

/// Swaps the selected lines with the one below them. The file's last line end stays last.
pub fn move_down(buffer: &mut TextBuffer) {
    let lines = selected_lines(buffer);
    if lines.end + 1 < buffer.text().len() {
        let below = buffer.line_range(buffer.line_of(lines.end + 1));
        let text = format!("{}\n{}", &buffer.text()[below.clone()], &buffer.text()[lines.clone()]);
        let after = shifted(buffer.selection(), below.len() as isize + 1);
        buffer.edit(lines.start..below.end, &text, UndoGrouping::Alone, after);
    }
}

/// Puts a copy of the selected lines under them, and the selection on the copy.
pub fn duplicate(buffer: &mut TextBuffer) {
    let lines = selected_lines(buffer);
    let text = format!("\n{}", &buffer.text()[lines.clone()]);
    if buffer.text().len() + text.len() <= crate::limits::MAX_SOURCE_BYTES {
        buffer.edit(lines.end..lines.end, &text, UndoGrouping::Alone, shifted(buffer.selection(), text.len() as isize));
    }
}

fn shifted(Selection { anchor, caret }: Selection, bytes: isize) -> Selection {
    Selection { anchor: anchor.saturating_add_signed(bytes), caret: caret.saturating_add_signed(bytes) }
}

/// The lines that the selection touches, without the last one's end.
pub fn selected_lines(buffer: &TextBuffer) -> Range<usize> {
    let range = buffer.selection().range();
    let last = buffer.line_of(range.end.saturating_sub(1).max(range.start));
    buffer.line_range(buffer.line_of(range.start)).start..buffer.line_range(last).end
}

/// Replaces a part of each selected line, in one undo step.
fn change_lines<'a>(buffer: &mut TextBuffer, change: impl Fn(&str) -> (Range<usize>, &'a str)) {
    let (range, before) = (selected_lines(buffer), buffer.selection());
    let (mut text, mut after) = (String::new(), before);
    for line in buffer.text()[range.clone()].split('\n') {
        let (part, replacement) = change(line);
        let start = range.start + text.len();
        let shift = Change { removed: start + part.start..start + part.end, inserted: replacement.len() };
        for end in [&mut after.anchor, &mut after.caret].into_iter().filter(|end| **end != start || before.is_empty()) {
            *end = shift.map(*end);
        }
        text.extend([&line[..part.start], replacement, &line[part.end..], "\n"]);
    }
    text.pop();
    buffer.edit(range, &text, UndoGrouping::Alone, after);
}

/// One level of indentation, in the style of `line`.
fn unit(line: &str, language: &dyn Language) -> &'static str {
    if line.starts_with('\t') { "\t" } else { language.syntax().indent }
}

/// A line without its comment and the white space around it.
fn code<'a>(line: &'a str, language: &dyn Language) -> &'a str {
    let last = language.highlight(line).into_iter().rfind(|token| token.role != Role::Comment);
    line[..last.map_or(0, |token| token.range.end)].trim()
}

fn first_word(code: &str) -> &str {
    code.split(|c| !is_word_character(c)).next().unwrap_or_default()
}

fn opens_block(line: &str, language: &dyn Language) -> bool {
    let code = code(line, language);
    code.ends_with(['{', '[', '('])
        || match language.syntax().blocks {
            Blocks::Braces => false,
            Blocks::Indented(openers) => openers.contains(&first_word(code)),
            Blocks::Words { openers, .. } => {
                code.rsplit(|c| !is_word_character(c)).next().is_some_and(|last| openers.contains(&last))
            }
        }
}

fn closes_block(line: &str, language: &dyn Language) -> bool {
    let code = line.trim_start();
    code.starts_with(['}', ']', ')'])
        || matches!(language.syntax().blocks, Blocks::Words { closers, .. } if closers.contains(&first_word(code)))
}

/// If the caret's line ends a block, gives it the indentation of the line that opened it.
fn align_closer(buffer: &mut TextBuffer, language: &dyn Language) {
    let line = buffer.line_of(buffer.selection().caret);
    if !closes_block(buffer.line(line), language) {
        return;
    }
    let mut depth = 1;
    let opener = (0..line).rev().take(MAX_LINES_BACK).map(|above| buffer.line(above)).find(|above| {
        depth -= i32::from(opens_block(above, language));
        let is_opener = depth == 0;
        depth += i32::from(closes_block(above, language));
        is_opener
    });
    let (start, own) = (buffer.line_range(line).start, indentation(buffer.line(line)).len());
    if let Some(wanted) = opener.map(indentation).filter(|wanted| wanted.len() < own).map(str::to_owned) {
        buffer.replace(start..start + own, &wanted, UndoGrouping::Typing);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` is the caret, and a second one before it is the anchor.
    #[track_caller]
    fn check(language: &str, before: &str, edit: impl Fn(&mut TextBuffer, &dyn Language), after: &str) {
        let mut buffer = TextBuffer::new(before.replace('|', ""));
        let (first, last) = (before.find('|').unwrap(), before.rfind('|').unwrap());
        buffer.select(first, last - usize::from(last > first));
        edit(&mut buffer, crate::lang::by_id(language).unwrap());
        let (mut text, range) = (buffer.text().to_owned(), buffer.selection().range());
        text.insert(range.end, '|');
        if !range.is_empty() {
            text.insert(range.start, '|');
        }
        assert_eq!(text, after);
    }

    #[test]
    fn a_new_line_follows_the_block() {
        check("turtle", "  fw 1|", break_line, "  fw 1\n  |");
        check("turtle", "repeat 4 { # sides|", break_line, "repeat 4 { # sides\n  |");
        check("turtle", "\trepeat 4 {| }", break_line, "\trepeat 4 {\n\t\t|\n\t}");
        check("minilang", "if x > 1|", break_line, "if x > 1\n    |");
        check("neon", "if (a) then\n    f()\n    else|", break_line, "if (a) then\n    f()\nelse\n    |");
        check("neon", "while (a) do\n    f()\n    end|", break_line, "while (a) do\n    f()\nend\n|");
    }

    #[test]
    fn a_closing_brace_lines_up_with_its_opener() {
        let close = |buffer: &mut TextBuffer, language: &dyn Language| type_text(buffer, language, &[], "}");
        check("turtle", "  proc A {\n    repeat 2 {\n    }\n    |", close, "  proc A {\n    repeat 2 {\n    }\n  }|");
    }

    #[test]
    fn backspace_takes_a_level_of_indentation_or_a_whole_character() {
        let backspace = |buffer: &mut TextBuffer, language: &dyn Language| delete(buffer, language, CaretMotion::Left);
        check("turtle", "    |fw", backspace, "  |fw");
        check("turtle", "# e\u{301}|", backspace, "# |");
    }

    #[test]
    fn lines_are_moved_and_duplicated_with_their_selection() {
        check("turtle", "a\nb|é\nc", |buffer, _| move_up(buffer), "b|é\na\nc");
        check("turtle", "a|\nb", |buffer, _| move_up(buffer), "a|\nb");
        check("turtle", "|a\nb\n|c\nd", |buffer, _| move_down(buffer), "c\n|a\nb\n|d");
        check("turtle", "|a\n|b", |buffer, _| move_down(buffer), "b\n|a|");
        check("turtle", "a\nb|\n", |buffer, _| move_down(buffer), "a\nb|\n");
        check("turtle", "a\n b|", |buffer, _| duplicate(buffer), "a\n b\n b|");
        check("turtle", "|a\nb\n|c", |buffer, _| duplicate(buffer), "a\nb\n|a\nb\n|c");
    }

    #[test]
    fn selected_lines_are_indented_and_commented() {
        check("turtle", "|up\n\ndown\n|home", indent, "|  up\n\n  down\n|home");
        check("turtle", "   u|p\n d|own", unindent, " u|p\nd|own");
        check("turtle", "  u|p\n    d|own", toggle_comment, "  # u|p\n  #   d|own");
        check("turtle", "  # u|p\n  #d|own", toggle_comment, "  u|p\n  d|own");
    }
}
