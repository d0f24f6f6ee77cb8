//! The lessons and their exercises, read from `docs/course/`.
//!
//! An exercise runs from a third-level heading to a block of code tagged `turtle solution NAME`. The paragraph just
//! before that block is its hint, and a block tagged `turtle start` is what the pupil starts from.

use std::sync::LazyLock;

use pulldown_cmark::HeadingLevel;

use crate::app::help::markdown::{self, MarkdownBlock, Prose};
use crate::app::help::page;
use crate::i18n::Locale;
use crate::lang;

pub struct Lesson {
    /// Of its file, and the same in every language.
    pub name: &'static str,
    pub title: String,
    pub parts: Vec<LessonPart>,
}

pub enum LessonPart {
    Text(MarkdownBlock),
    Exercise(Exercise),
}

pub struct Exercise {
    /// What its answer is kept under, so it never changes.
    pub name: String,
    pub title: String,
    pub task: Vec<MarkdownBlock>,
    pub start: String,
    pub hint: Prose,
    /// What it draws is the model.
    pub solution: String,
}

/// In the user's language.
pub fn all() -> &'static [Lesson] {
    in_language(Locale::current())
}

pub fn in_language(locale: Locale) -> &'static [Lesson] {
    static ENGLISH: LazyLock<Vec<Lesson>> = LazyLock::new(|| read_all(Locale::English));
    static FRENCH: LazyLock<Vec<Lesson>> = LazyLock::new(|| read_all(Locale::French));
    match locale {
        Locale::English => &ENGLISH,
        Locale::French => &FRENCH,
    }
}

/// Every exercise in order, with the number of its lesson.
pub fn exercises() -> impl Iterator<Item = (usize, &'static Exercise)> {
    all().iter().enumerate().flat_map(|(number, lesson)| lesson.exercises().map(move |exercise| (number, exercise)))
}

fn read_all(locale: Locale) -> Vec<Lesson> {
    page::names_in("course")
        .into_iter()
        .map(|name| Lesson::read(name, page::text_of(&format!("course/{name}"), locale)))
        .collect()
}

impl Lesson {
    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.parts
            .iter()
            .filter_map(|part| if let LessonPart::Exercise(exercise) = part { Some(exercise) } else { None })
    }

    fn read(name: &'static str, text: &str) -> Self {
        let (mut blocks, mut parts) = (markdown::read(text).into_iter(), Vec::new());
        while let Some(block) = blocks.next() {
            match block {
                MarkdownBlock::Heading(HeadingLevel::H3, title) => {
                    parts.extend(Exercise::read(markdown::plain(&title), &mut blocks).map(LessonPart::Exercise));
                }
                block => parts.push(LessonPart::Text(block)),
            }
        }
        Self { name, title: text.lines().next().unwrap_or_default().trim_start_matches("# ").to_owned(), parts }
    }
}

impl Exercise {
    fn read(title: String, blocks: &mut impl Iterator<Item = MarkdownBlock>) -> Option<Self> {
        let (mut task, mut start) = (Vec::new(), String::new());
        loop {
            match blocks.next()? {
                MarkdownBlock::Code { tag, text } if tag.ends_with(" start") => start = text,
                MarkdownBlock::Code { tag, text: solution } => {
                    let name = tag.split_once(" solution ")?.1.to_owned();
                    let MarkdownBlock::Paragraph(hint) = task.pop()? else { return None };
                    return Some(Self { name, title, task, start, hint, solution });
                }
                block => task.push(block),
            }
        }
    }

    /// The text of its tab before any edit.
    pub fn first_text(&self) -> String {
        format!("{} {}\n{}", lang::DEFAULT.syntax().line_comment, self.title, self.start)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::drawing::Drawing;
    use crate::judge::Model;
    use crate::runtime::{MemoryHost, Status, Unit};

    /// Of a program that must end with no fault and no warning.
    #[track_caller]
    fn drawing(text: &str) -> Drawing {
        let (mut run, mut host) = (lang::DEFAULT.start(), MemoryHost::default());
        let source = host.disk.sources.add("lesson", None, text);
        assert_eq!(run.load(&source, Unit::Program, &mut host), Ok(()), "{text}");
        assert!(matches!(run.resume(1_000_000, &mut host), Status::Finished(_)), "{text}");
        assert_eq!(host.warnings, [], "{text}");
        host.primitives.into_iter().collect()
    }

    fn exercises_in(locale: Locale) -> Vec<&'static Exercise> {
        in_language(locale).iter().flat_map(Lesson::exercises).collect()
    }

    #[test]
    fn every_exercise_is_read_whole_and_every_example_draws() {
        for locale in [Locale::English, Locale::French] {
            for lesson in in_language(locale) {
                let headings = page::text_of(&format!("course/{}", lesson.name), locale).matches("\n### ").count();
                assert!(headings >= 3 && lesson.exercises().count() == headings, "{}", lesson.name);
                for part in &lesson.parts {
                    match part {
                        LessonPart::Text(MarkdownBlock::Code { text, .. }) => {
                            assert!(!drawing(text).is_empty(), "{text}");
                        }
                        LessonPart::Text(_) => {}
                        LessonPart::Exercise(exercise) => {
                            let is_hint = exercise.hint[0].look == markdown::ProseStyle::Strong;
                            assert!(is_hint && !exercise.task.is_empty(), "{}", exercise.name);
                        }
                    }
                }
            }
            let names: BTreeSet<_> = exercises_in(locale).iter().map(|exercise| &exercise.name).collect();
            assert!(names.len() >= 30 && names.len() == exercises_in(locale).len());
        }
    }

    #[test]
    fn each_solution_matches_the_model_in_both_languages_and_no_start_does() {
        assert_eq!(exercises_in(Locale::English).len(), exercises_in(Locale::French).len());
        for (english, french) in exercises_in(Locale::English).into_iter().zip(exercises_in(Locale::French)) {
            let model = Model::new(drawing(&english.solution));
            let matches = |text: &str| model.judge(&drawing(text), &|| false).unwrap().matches();
            assert!(english.name == french.name && matches(&french.solution), "{}", english.name);
            assert!(!matches(&french.first_text()), "{}", english.name);
        }
    }

    /// The answers take the tasks' measures by other routes, as a pupil might.
    #[test]
    fn another_way_to_do_what_the_task_says_matches_too() {
        let answers = include_str!("other-answers.txt").lines().filter_map(|line| line.split_once(": "));
        let (names, texts): (Vec<_>, Vec<_>) = answers.unzip();
        assert_eq!(names, exercises_in(Locale::English).iter().map(|exercise| &exercise.name).collect::<Vec<_>>());
        for (exercise, text) in exercises_in(Locale::English).into_iter().zip(texts) {
            let verdict = Model::new(drawing(&exercise.solution)).judge(&drawing(text), &|| false).unwrap();
            assert!(verdict.matches(), "{}: {}", exercise.name, verdict.describe());
        }
    }
}
