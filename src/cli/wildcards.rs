//! `*` and `?` in the names of files, which no Windows shell expands.

use std::path::{Component, Path, PathBuf};

/// The paths that `pattern` stands for, in order. If there are none it is left as it is, to be reported as missing.
pub fn expand(pattern: &Path) -> Vec<PathBuf> {
    let mut paths = vec![PathBuf::new()];
    for part in pattern.components() {
        let name = part.as_os_str().to_string_lossy();
        if matches!(part, Component::Normal(_)) && name.contains(['*', '?']) {
            paths = paths.iter().flat_map(|folder| matching(folder, &name)).collect();
        } else {
            for path in &mut paths {
                path.push(part);
            }
        }
    }
    paths.retain(|path| path.exists() && path != pattern);
    if paths.is_empty() { vec![pattern.to_owned()] } else { paths }
}

fn matching(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    names.retain(|name| {
        let name = name.to_string_lossy();
        // A Mac leaves a hidden twin of each file on a shared disk.
        (pattern.starts_with('.') || !name.starts_with('.')) && is_match(&letters(pattern), &letters(&name))
    });
    names.sort_by_key(|name| name.to_ascii_lowercase());
    names.iter().map(|name| folder.join(name)).collect()
}

fn is_match(pattern: &[char], name: &[char]) -> bool {
    // For each start of the name, whether the pattern so far matches it.
    let mut matches = vec![false; name.len() + 1];
    matches[0] = true;
    for &wanted in pattern {
        let before = std::mem::replace(&mut matches, vec![false; name.len() + 1]);
        matches[0] = wanted == '*' && before[0];
        for (index, &letter) in name.iter().enumerate() {
            matches[index + 1] = match wanted {
                '*' => before[index + 1] || matches[index],
                _ => before[index] && (wanted == '?' || wanted == letter),
            };
        }
    }
    matches[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_in_any_letter_case_and_at_any_depth() {
        let class = tempfile::tempdir().unwrap();
        for name in ["Zoé/a.turtle", "bob/a.turtle", "bob/b2.TURTLE", "bob/._a.turtle", "cat/a.ne"] {
            std::fs::create_dir_all(class.path().join(name).with_file_name("")).unwrap();
            std::fs::write(class.path().join(name), "").unwrap();
        }
        for (pattern, expected) in [
            ("*/a.turtle", "bob/a.turtle Zoé/a.turtle"),
            ("bob/*.turtle", "bob/a.turtle bob/b2.TURTLE"),
            ("zo?/*a*e", "Zoé/a.turtle"),
            ("cat/*.turtle", "cat/*.turtle"),
        ] {
            let expected: Vec<_> = expected.split(' ').map(|name| class.path().join(name)).collect();
            assert_eq!(expand(&class.path().join(pattern)), expected);
        }
    }
}
