//! The names, without an extension, of the pictures that several files leave in one folder.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use super::program::is_standard_stream;

/// A name for each file, from the parts of its path that tell it from the others: `ada-house`.
pub fn from_paths(files: &[PathBuf]) -> Vec<String> {
    tell_apart(files, HashSet::new())
}

/// Each file's own name. Only the files that share one are named as by [`from_paths`].
pub fn from_stems(files: &[PathBuf]) -> Vec<OsString> {
    let mut owners: HashMap<OsString, HashSet<&PathBuf>> = HashMap::new();
    for file in files {
        owners.entry(as_the_system_compares(stem(file))).or_default().insert(file);
    }
    let (mut clashing, mut taken, mut seen) = (Vec::new(), HashSet::new(), HashSet::new());
    for file in files.iter().filter(|&file| seen.insert(file)) {
        if owners[&as_the_system_compares(stem(file))].len() > 1 {
            clashing.push(file.clone());
        } else {
            taken.insert(stem(file).to_string_lossy().to_lowercase());
        }
    }
    let longer: HashMap<_, _> = clashing.iter().zip(tell_apart(&clashing, taken)).collect();
    files.iter().map(|file| longer.get(file).map_or_else(|| stem(file).to_owned(), OsString::from)).collect()
}

fn stem(file: &Path) -> &OsStr {
    file.file_stem().filter(|_| !is_standard_stream(file)).unwrap_or("stdin".as_ref())
}

fn as_the_system_compares(name: &OsStr) -> OsString {
    if cfg!(any(windows, target_os = "macos")) { name.to_string_lossy().to_lowercase().into() } else { name.to_owned() }
}

/// `taken` holds the names to avoid, in lower case.
fn tell_apart(files: &[PathBuf], mut taken: HashSet<String>) -> Vec<String> {
    let parts = |file: &PathBuf| -> Vec<String> {
        let file = if is_standard_stream(file) { "stdin".into() } else { file.with_extension("") };
        let names = file.components().filter(|part| matches!(part, Component::Normal(_)));
        names.map(|part| part.as_os_str().to_string_lossy().into_owned()).collect()
    };
    let paths: Vec<_> = files.iter().map(parts).collect();
    let Some(first) = paths.first() else { return Vec::new() };
    let is_shared = |depth: &usize| paths.iter().all(|path| depth + 1 < path.len() && path[*depth] == first[*depth]);
    let shared = (0..).take_while(is_shared).count();
    let name = |path: &Vec<String>| {
        let name = path[shared..].join("-");
        let numbered = (2..).map(|number| format!("{name}-{number}"));
        [name.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    paths.iter().map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(files: &str, expected: &str) {
        let files: Vec<_> = files.split(' ').map(PathBuf::from).collect();
        assert_eq!(from_stems(&files), expected.split(' ').collect::<Vec<_>>());
    }

    #[test]
    fn only_names_that_clash_grow() {
        check("class/a/house.turtle class/b/tree.v2.turtle -", "house tree.v2 stdin");
        check("class/a/house.turtle class/b/house.turtle other/tree.turtle", "a-house b-house tree");
        check("house.turtle house.ne", "house house-2");
        check("a/house.turtle b/house.turtle a-house.turtle", "a-house-2 b-house a-house");
    }

    #[test]
    fn a_file_given_twice_has_one_name() {
        check("a/house.turtle a/house.turtle", "house house");
        check("a/house.turtle b/house.turtle a/house.turtle", "a-house b-house a-house");
    }
}
