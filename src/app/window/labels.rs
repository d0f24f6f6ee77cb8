//! What tells tabs apart when their files have one name.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{MAIN_SEPARATOR_STR, Path};

use super::Window;

pub struct TabLabel {
    /// Empty unless another tab has the same name.
    pub folder: String,
    pub name: String,
}

impl Window {
    /// One for each tab.
    pub(super) fn labels(&self) -> Vec<TabLabel> {
        let mut namesakes = BTreeMap::<_, Vec<_>>::new();
        let mut labels = Vec::new();
        for (index, document) in self.tabs.iter().map(|tab| &tab.document).enumerate() {
            let folder = document.path.as_deref().and_then(Path::parent).unwrap_or("".as_ref());
            namesakes.entry(&document.name).or_default().push((index, folder));
            labels.push(TabLabel { folder: String::new(), name: document.name.clone() });
        }
        for group in namesakes.into_values().filter(|group| group.len() > 1) {
            let (indices, folders): (Vec<_>, Vec<_>) = group.into_iter().unzip();
            for (index, folder) in indices.into_iter().zip(differences(&folders)) {
                labels[index].folder = folder;
            }
        }
        labels
    }
}

/// The fewest names, from the deepest in which they differ, that tell each folder from the others.
fn differences(folders: &[&Path]) -> Vec<String> {
    let names = |folder: &&Path| folder.iter().rev().map(|name| name.to_string_lossy().into_owned()).collect();
    let folders: Vec<Vec<_>> = folders.iter().map(names).collect();
    let distinct: BTreeSet<_> = folders.iter().filter(|folder| !folder.is_empty()).collect();
    let kinds = |depth: usize| distinct.iter().map(|it| &it[..depth.min(it.len())]).collect::<BTreeSet<_>>().len();
    let end = (1..).find(|&depth| kinds(depth) == distinct.len()).unwrap_or(1);
    let start = (0..end).find(|&depth| kinds(depth + 1) > 1).unwrap_or(0);
    let part = |folder: &Vec<String>| {
        let names: Vec<_> = folder.iter().take(end).skip(start).rev().map(|it| it.trim_matches(['/', '\\'])).collect();
        names.join(MAIN_SEPARATOR_STR)
    };
    folders.iter().map(part).collect()
}

impl TabLabel {
    /// The folder, as it stands before the name.
    pub fn prefix(&self) -> String {
        if self.folder.is_empty() { String::new() } else { format!("{} › ", self.folder) }
    }
}

impl fmt::Display for TabLabel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.prefix(), self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_is_shown() {
        let check = |folders: &[&str], expected: &[&str]| {
            let found = differences(&folders.iter().map(Path::new).collect::<Vec<_>>());
            assert_eq!(found.iter().map(|it| it.replace('\\', "/")).collect::<Vec<_>>(), expected);
        };
        check(&["/class/zoé", "/class/ali"], &["zoé", "ali"]);
        check(&["/class/zoé/week 1", "/class/ali/week 1"], &["zoé", "ali"]);
        check(&["/5a/zoé", "/5b/zoé", "/5b/ali"], &["5a/zoé", "5b/zoé", "5b/ali"]);
        check(&["/class/zoé", "", ""], &["zoé", "", ""]);
        check(&["", ""], &["", ""]);
    }
}
