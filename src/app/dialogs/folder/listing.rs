//! The programs of a folder and of those inside it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::app::document;
use crate::cancellation::IsCancelled;

pub const MAX_PROGRAMS: usize = 300;

/// Enough for `year/class/pupil/lesson`, and few enough that a home folder is soon listed.
const MAX_DEPTH: usize = 4;
const MAX_FOLDERS: usize = 5000;

#[derive(Clone, PartialEq)]
pub struct Listed {
    pub path: PathBuf,
    pub modified: Option<SystemTime>,
}

#[derive(Default)]
pub struct FolderListing {
    pub programs: Vec<Listed>,
    pub is_cut_short: bool,
}

pub fn list(folder: &Path, is_cancelled: IsCancelled<'_>) -> FolderListing {
    let (mut listing, mut folders, mut next) = (FolderListing::default(), vec![(folder.to_owned(), 0)], 0);
    while let Some((folder, depth)) = folders.get(next).cloned() {
        if listing.programs.len() > MAX_PROGRAMS || next == MAX_FOLDERS || is_cancelled() {
            break;
        }
        next += 1;
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_name().to_string_lossy().starts_with('.') {
                continue;
            }
            // A link to a folder is not followed, as it may lead back here.
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.extend((depth < MAX_DEPTH).then_some((path, depth + 1)));
            } else if document::language_of(&path).is_some() {
                let modified = path.metadata().and_then(|found| found.modified()).ok();
                listing.programs.push(Listed { path, modified });
            }
        }
    }
    listing.programs.sort_by_cached_key(|program| order_of(&program.path));
    listing.is_cut_short = next < folders.len() || listing.programs.len() > MAX_PROGRAMS;
    listing.programs.truncate(MAX_PROGRAMS);
    listing
}

/// As in a class list: `Élise` goes with the E's, and `pupil 2` before `pupil 10`.
fn order_of(path: &Path) -> String {
    const LETTERS: [(&str, char); 7] =
        [("àâäá", 'a'), ("ç", 'c'), ("éèêë", 'e'), ("îïí", 'i'), ("ôöó", 'o'), ("ùûüú", 'u'), ("/\\", '\0')];
    let plain = |letter| LETTERS.iter().find(|(kin, _)| kin.contains(letter)).map_or(letter, |&(_, plain)| plain);
    let letters: Vec<_> = path.to_string_lossy().to_lowercase().chars().map(plain).collect();
    let pad = |run: &[char]| {
        let zeros = if run[0].is_ascii_digit() { 10_usize.saturating_sub(run.len()) } else { 0 };
        "0".repeat(zeros) + &String::from_iter(run)
    };
    letters.chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()).map(pad).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn programs_come_in_the_order_of_a_class_list() {
        let folder = tempfile::tempdir().unwrap();
        let wanted = ["ali/a.turtle", "Élise/2.ne", "Élise/10.turtle.txt", "Élise B/a.cmm", "Zoé/a.turtle"];
        for name in wanted.into_iter().chain([".old/a.turtle", "ali/notes.txt"]) {
            std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path().join(name), "").unwrap();
        }
        let found: Vec<_> = list(folder.path(), &|| false).programs.into_iter().map(|program| program.path).collect();
        assert_eq!(found, wanted.map(|name| folder.path().join(name)));
    }
}
