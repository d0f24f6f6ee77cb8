//! What a pupil has done in the course, and the file that keeps it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::app::jobs::{self, Job, Workers, lock};
use crate::app::storage::stored::{self, Unusable};

const VERSION: u32 = 1;

/// How long a change waits for others before it is written.
const DELAY: Duration = Duration::from_millis(500);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CourseProgress {
    /// The name of the lesson last read.
    pub lesson: Option<String>,
    /// By the name of the exercise.
    pub answers: BTreeMap<String, ExerciseAnswer>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ExerciseAnswer {
    pub text: String,
    /// Whether it has ever matched its model.
    pub is_solved: bool,
}

pub struct ProgressFile {
    pub progress: CourseProgress,
    /// False while the file cannot be written.
    pub is_kept: bool,
    writer: Arc<Writer>,
    has_news: bool,
    job: Option<Job<Result<(), String>>>,
}

/// Writes only what has changed here, over what the file then holds, as another window may be using it too.
struct Writer {
    path: Mutex<PathBuf>,
    changes: Mutex<CourseProgress>,
}

impl CourseProgress {
    pub fn is_solved(&self, exercise: &str) -> bool {
        self.answers.get(exercise).is_some_and(|answer| answer.is_solved)
    }

    fn absorb(&mut self, changes: Self) {
        self.lesson = changes.lesson.or(self.lesson.take());
        for (exercise, mut answer) in changes.answers {
            answer.is_solved |= self.is_solved(&exercise);
            self.answers.insert(exercise, answer);
        }
    }
}

impl ProgressFile {
    /// With the message that came of opening it.
    pub fn open(path: PathBuf) -> (Self, Option<String>) {
        let (progress, problem, is_kept) = match read(&path) {
            Ok((progress, problem)) => (progress, problem, true),
            Err(problem) => (CourseProgress::default(), Some(problem), false),
        };
        let writer = Arc::new(Writer { path: Mutex::new(path), changes: Mutex::default() });
        (Self { progress, is_kept, writer, has_news: false, job: None }, problem)
    }

    pub fn turn_to(&mut self, lesson: &str) {
        self.change(CourseProgress { lesson: Some(lesson.to_owned()), ..CourseProgress::default() });
    }

    pub fn keep(&mut self, exercise: &str, answer: ExerciseAnswer) {
        self.change(CourseProgress { lesson: None, answers: [(exercise.to_owned(), answer)].into() });
    }

    fn change(&mut self, changes: CourseProgress) {
        self.progress.absorb(changes.clone());
        lock(&self.writer.changes).absorb(changes);
        self.has_news = true;
    }

    /// Has the changes written. Gives the problem when writing starts to fail.
    pub fn poll(&mut self, workers: &Workers) -> Option<String> {
        let written = jobs::poll(&mut self.job);
        if self.job.is_none() && std::mem::take(&mut self.has_news) {
            let writer = Arc::clone(&self.writer);
            self.job = Some(workers.spawn(move |task| task.wait(DELAY).map(|()| writer.write())));
        }
        let written = written?;
        let was_kept = std::mem::replace(&mut self.is_kept, written.is_ok());
        written.err().filter(|_| was_kept)
    }

    /// Writes the changes now.
    pub fn finish(&self) -> Result<(), String> {
        self.writer.write()
    }
}

impl Writer {
    fn write(&self) -> Result<(), String> {
        // Held to the end, so that a write at closing time waits for the one under way.
        let path = lock(&self.path);
        let changes = lock(&self.changes).clone();
        if changes == CourseProgress::default() {
            return Ok(());
        }
        let (mut progress, _) = read(&path)?;
        progress.absorb(changes.clone());
        stored::write(&path, VERSION, &progress).map_err(|error| not_kept(&error.to_string()))?;
        let mut left = lock(&self.changes);
        left.lesson.take_if(|lesson| Some(&*lesson) == changes.lesson.as_ref());
        left.answers.retain(|exercise, answer| changes.answers.get(exercise) != Some(answer));
        Ok(())
    }
}

/// A damaged file is set aside, with a message. An error means that the file must be left alone.
fn read(path: &Path) -> Result<(CourseProgress, Option<String>), String> {
    match stored::read(path, VERSION) {
        Ok(progress) => Ok((progress, None)),
        Err(Unusable::Missing) => Ok((CourseProgress::default(), None)),
        Err(Unusable::Damaged) => {
            let aside = stored::set_aside(path);
            let problem = tr!(
                "Your progress in the lessons could not be read. The damaged file is {path}.",
                path = aside.display()
            );
            Ok((CourseProgress::default(), Some(problem)))
        }
        Err(Unusable::Unreadable(error)) => Err(not_kept(&error.to_string())),
        Err(Unusable::Newer) => Err(not_kept(&tr!("{path} comes from a later Plastron", path = path.display()))),
    }
}

fn not_kept(reason: &str) -> String {
    tr!("Your answers to the exercises are not being kept: {reason}", reason = reason)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(text: &str, is_solved: bool) -> ExerciseAnswer {
        ExerciseAnswer { text: text.to_owned(), is_solved }
    }

    fn file_holding(bytes: &str) -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("course.json");
        std::fs::write(&path, bytes).unwrap();
        (folder, path)
    }

    #[test]
    fn version_1_opens_whole() {
        let (_folder, path) = file_holding(include_str!("../../../tests/stored/course-1.json"));
        let answers =
            [("line", answer("# A line\nforward 150", true)), ("star", answer("# Une étoile\nrepeat 5 {\n}", false))];
        let answers = answers.map(|(name, answer)| (name.to_owned(), answer)).into();
        let (file, problem) = ProgressFile::open(path);
        assert_eq!(
            (file.progress, problem),
            (CourseProgress { lesson: Some("02-repeating".to_owned()), answers }, None)
        );
    }

    #[test]
    fn two_windows_keep_each_other_s_answers() {
        let (_folder, path) = file_holding(r#"{"version": 1, "answers": {"gone": {"text": "up"}}}"#);
        let [mut one, mut other] = [(); 2].map(|()| ProgressFile::open(path.clone()).0);
        one.keep("line", answer("fw 150", true));
        one.keep("sun", answer("fw 1", false));
        other.keep("line", answer("fw 15", false));
        assert_eq!((one.finish(), other.finish(), one.finish()), (Ok(()), Ok(()), Ok(())));
        let kept: Vec<_> = ProgressFile::open(path).0.progress.answers.into_values().collect();
        assert_eq!(kept, [answer("up", false), answer("fw 15", true), answer("fw 1", false)]);
    }

    #[test]
    fn a_later_file_is_left_alone_and_a_damaged_one_is_set_aside() {
        for (bytes, is_kept, kept_as) in
            [(r#"{"version": 2}"#, false, "course.json"), ("{\"vers", true, "course.json.damaged")]
        {
            let (folder, path) = file_holding(bytes);
            let (mut file, problem) = ProgressFile::open(path);
            file.keep("line", answer("fw 1", false));
            assert_eq!((problem.is_some(), file.is_kept, file.finish().is_ok()), (true, is_kept, is_kept));
            assert_eq!(std::fs::read_to_string(folder.path().join(kept_as)).unwrap(), bytes);
        }
    }
}
