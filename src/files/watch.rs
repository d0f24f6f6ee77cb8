//! Tells when files change on disk.
//!
//! Folders are watched rather than files, because many editors save by renaming a new file over the old one.
//! The folders above them are watched too, since a folder hears nothing when one of those is renamed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// One save is several events. A batch ends after this much quiet, or at the longest wait if there is none.
const QUIET: Duration = Duration::from_millis(30);
const LONGEST_WAIT: Duration = Duration::from_millis(250);

const MAX_LINKS: usize = 40;

/// Windows lets no folder above a watched one be renamed, and macOS reports it unasked.
const WATCHES_ABOVE: bool = !cfg!(any(windows, target_os = "macos"));

/// Watches until it is dropped.
pub struct Watcher(Arc<Mutex<Watches>>);

struct Watches {
    backend: RecommendedWatcher,
    /// Each file as it was given, with the real paths at which a change would change it.
    files: BTreeMap<PathBuf, Vec<PathBuf>>,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// `report` is called on another thread with the files that may have changed, spelt as they were given.
    pub fn new(report: impl Fn(Vec<PathBuf>) + Send + 'static) -> Result<Self, String> {
        let (sender, events) = mpsc::channel();
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let backend = RecommendedWatcher::new(sender, config).map_err(|error| explain(&error))?;
        let watches = Arc::new(Mutex::new(Watches { backend, files: BTreeMap::new(), folders: BTreeSet::new() }));
        let shared = Arc::downgrade(&watches);
        let relay = move || {
            while let Some(files) = next_batch(&events, &shared) {
                report(files);
            }
        };
        std::thread::Builder::new().name("watcher".into()).spawn(relay).map_err(|error| error.to_string())?;
        Ok(Self(watches))
    }

    /// Replaces the set of files. They need not exist. If one cannot be watched, the others still are.
    pub fn watch(&mut self, files: impl IntoIterator<Item = PathBuf>) -> Result<(), String> {
        let mut watches = lock(&self.0);
        watches.files = files.into_iter().map(|file| (file, Vec::new())).collect();
        watches.refresh()
    }
}

fn lock(watches: &Mutex<Watches>) -> MutexGuard<'_, Watches> {
    watches.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Waits for some files to change. `None` once the watcher is dropped.
fn next_batch(events: &Receiver<notify::Result<Event>>, watches: &Weak<Mutex<Watches>>) -> Option<Vec<PathBuf>> {
    let mut changed = BTreeSet::new();
    while changed.is_empty() {
        let event = events.recv().ok()?;
        changed.extend(lock(&*watches.upgrade()?).touched_by(event));
    }
    let (first, mut last) = (Instant::now(), Instant::now());
    while let Some(wait) = (last + QUIET).min(first + LONGEST_WAIT).checked_duration_since(Instant::now()) {
        let Ok(event) = events.recv_timeout(wait) else { break };
        for file in lock(&*watches.upgrade()?).touched_by(event) {
            changed.insert(file);
            last = Instant::now();
        }
    }
    // Before the report, so that no change falls between the reading of a file and the watching of its new folder.
    // A folder that refuses now is tried again at the next change.
    let _ = lock(&*watches.upgrade()?).refresh();
    Some(changed.into_iter().collect())
}

impl Watches {
    fn touched_by(&mut self, event: notify::Result<Event>) -> Vec<PathBuf> {
        let paths = match event {
            Ok(event) if event.kind.is_access() => return Vec::new(),
            Ok(event) if !event.need_rescan() => event.paths,
            _ => return self.files.keys().cloned().collect(),
        };
        let is_touched = |real: &PathBuf| paths.iter().any(|path| real.starts_with(path));
        // A folder that was moved or deleted took its watch with it, even if another now has its name.
        for folder in self.folders.extract_if(.., is_touched) {
            let _ = self.backend.unwatch(&folder);
        }
        let touched = self.files.iter().filter(|(_, reals)| reals.iter().any(is_touched));
        touched.map(|(file, _)| file.clone()).collect()
    }

    /// Follows the links again, and watches what is around each real path.
    fn refresh(&mut self) -> Result<(), String> {
        let mut outcome = Ok(());
        let mut tried = BTreeSet::new();
        // A folder can appear just before its parent is watched, so this goes on until there is nothing new.
        loop {
            for (file, reals) in &mut self.files {
                *reals = real_paths(file);
            }
            let needed: BTreeSet<_> =
                self.files.values().flatten().filter_map(|real| nearest_watchable(real)).collect();
            let depth = if WATCHES_ABOVE { usize::MAX } else { 1 };
            let wanted: BTreeSet<_> = needed.iter().flat_map(|folder| folder.ancestors().take(depth)).collect();
            for folder in self.folders.extract_if(.., |folder| !wanted.contains(folder.as_path())) {
                let _ = self.backend.unwatch(&folder);
            }
            let is_new = |folder: &&Path| !self.folders.contains(*folder) && tried.insert(folder.to_path_buf());
            let new: Vec<_> = wanted.into_iter().filter(is_new).collect();
            if new.is_empty() {
                return outcome;
            }
            for folder in new {
                match self.backend.watch(folder, RecursiveMode::NonRecursive) {
                    Ok(()) => drop(self.folders.insert(folder.to_owned())),
                    Err(error) if needed.contains(folder) && folder.exists() => outcome = Err(explain(&error)),
                    Err(_) => {}
                }
            }
        }
    }
}

/// The nearest folder that exists around a file or, in a hand-in folder that cannot be read, the file itself.
fn nearest_watchable(real: &Path) -> Option<&Path> {
    let folder = real.ancestors().skip(1).find(|folder| folder.is_dir())?;
    Some(if folder.read_dir().is_err() && real.is_file() { real } else { folder })
}

/// Every link on the way to a file, and where the way ends.
fn real_paths(file: &Path) -> Vec<PathBuf> {
    let mut reals = Vec::new();
    let end = follow(&std::path::absolute(file).unwrap_or_else(|_| file.to_owned()), &mut reals);
    // Where letter case does not count, events use the spelling that is on the disk.
    let on_disk = end.canonicalize().ok().filter(|on_disk| *on_disk != end);
    reals.extend(on_disk.into_iter().chain([end]));
    reals
}

fn follow(path: &Path, links: &mut Vec<PathBuf>) -> PathBuf {
    let mut real = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(real.pop()),
            other => real.push(other),
        }
        if let Some(target) = real.read_link().ok().filter(|_| links.len() < MAX_LINKS) {
            links.push(real.clone());
            real = follow(&real.with_file_name("").join(target), links);
        }
    }
    real
}

fn explain(error: &notify::Error) -> String {
    match &error.kind {
        notify::ErrorKind::Io(error) => crate::files::reason(error),
        notify::ErrorKind::MaxFilesWatch => tr!("the system allows no more folders to be watched"),
        _ => error.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    struct WatchingBench {
        folder: tempfile::TempDir,
        watcher: Watcher,
        reports: Receiver<Vec<PathBuf>>,
    }

    impl WatchingBench {
        fn new() -> Self {
            let (sender, reports) = mpsc::channel();
            let watcher = Watcher::new(move |files| drop(sender.send(files))).unwrap();
            let bench = Self { folder: tempfile::tempdir().unwrap(), watcher, reports };
            fs::create_dir_all(bench.path("outer/inner")).unwrap();
            fs::write(bench.path("outer/inner/a"), "").unwrap();
            bench
        }

        fn path(&self, name: &str) -> PathBuf {
            self.folder.path().join(name)
        }

        fn watch(&mut self, names: &[&str]) {
            self.watcher.watch(names.iter().map(|name| self.folder.path().join(name))).unwrap();
        }

        /// Waits for a report of this file alone, then lets the rest of the same change go by.
        fn expect(&self, name: &str) {
            assert_eq!(self.reports.recv_timeout(Duration::from_secs(30)).unwrap(), [self.path(name)]);
            while self.reports.recv_timeout(LONGEST_WAIT).is_ok() {}
        }
    }

    #[test]
    fn a_save_by_rename_is_reported_as_given_and_reads_and_neighbours_are_not() {
        let mut bench = WatchingBench::new();
        bench.watch(&["outer/inner/a", "outer/../outer/inner/b"]);
        fs::read(bench.path("outer/inner/a")).unwrap();
        for _ in 0..2 {
            fs::write(bench.path("outer/inner/b.new"), "fw 1").unwrap();
            fs::rename(bench.path("outer/inner/b.new"), bench.path("outer/inner/b")).unwrap();
            bench.expect("outer/../outer/inner/b");
        }
    }

    #[test]
    fn a_file_is_found_again_after_its_folders_are_deleted() {
        let mut bench = WatchingBench::new();
        bench.watch(&["outer/inner/a"]);
        fs::remove_dir_all(bench.path("outer")).unwrap();
        bench.expect("outer/inner/a");
        fs::create_dir_all(bench.path("outer/inner")).unwrap();
        for text in ["back", "changed"] {
            fs::write(bench.path("outer/inner/a"), text).unwrap();
            bench.expect("outer/inner/a");
        }
    }

    /// Windows promises no event when the watched folder itself is renamed.
    #[cfg(unix)]
    #[test]
    fn a_folder_that_is_swapped_for_another_is_watched_anew() {
        let mut bench = WatchingBench::new();
        bench.watch(&["outer/inner/a"]);
        fs::rename(bench.path("outer/inner"), bench.path("old")).unwrap();
        fs::create_dir(bench.path("outer/inner")).unwrap();
        bench.expect("outer/inner/a");
        fs::write(bench.path("outer/inner/a"), "new").unwrap();
        bench.expect("outer/inner/a");
    }

    #[cfg(unix)]
    #[test]
    fn a_folder_further_up_may_be_renamed_and_made_again() {
        let mut bench = WatchingBench::new();
        bench.watch(&["outer/inner/a"]);
        for old in ["monday", "tuesday"] {
            fs::rename(bench.path("outer"), bench.path(old)).unwrap();
            bench.expect("outer/inner/a");
            fs::create_dir_all(bench.path("outer/inner")).unwrap();
            for text in ["back", "changed"] {
                fs::write(bench.path("outer/inner/a"), text).unwrap();
                bench.expect("outer/inner/a");
            }
        }
    }

    #[test]
    fn a_new_set_replaces_the_old() {
        let mut bench = WatchingBench::new();
        bench.watch(&["outer/inner/a"]);
        bench.watch(&["b"]);
        fs::write(bench.path("outer/inner/a"), "unseen").unwrap();
        fs::write(bench.path("b"), "seen").unwrap();
        bench.expect("b");
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_even_when_they_change() {
        let mut bench = WatchingBench::new();
        std::os::unix::fs::symlink("outer/inner/a", bench.path("link")).unwrap();
        std::os::unix::fs::symlink("loop", bench.path("loop")).unwrap();
        bench.watch(&["link", "loop"]);
        fs::write(bench.path("outer/inner/a"), "through the link").unwrap();
        bench.expect("link");
        fs::remove_file(bench.path("link")).unwrap();
        std::os::unix::fs::symlink("outer/b", bench.path("link")).unwrap();
        bench.expect("link");
        fs::write(bench.path("outer/b"), "the new target").unwrap();
        bench.expect("link");
    }
}
