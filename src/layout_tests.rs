//! Reads the imports, and checks them against the layout that docs/architecture.md gives.

use std::path::{Path, PathBuf};

use crate::testing::files_in;

/// Each may import only from those before it.
const ORDER: &[&str] = &[
    "i18n",
    "limits",
    "cancellation",
    "source",
    "files",
    "drawing",
    "render",
    "judge",
    "pen",
    "runtime",
    "export",
    "vm",
    "lang",
    "app",
    "cli",
];

struct File {
    path: PathBuf,
    /// The folder of `src/` that it is in.
    part: String,
    /// With no comments and no tests, which may use any part to set themselves up.
    code: String,
}

fn files() -> Vec<File> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |whole: PathBuf| {
        let path = whole.strip_prefix(&root).unwrap().with_extension("");
        let is_test = path.iter().any(|name| ["tests", "testing", "completeness"].iter().any(|test| name == *test));
        let part = path.iter().next()?.to_str()?.to_owned();
        let text = std::fs::read_to_string(&whole).unwrap().replace("\r\n", "\n");
        let code =
            text.split("#[cfg(test)]\nmod tests {").next()?.lines().filter(|line| !line.trim_start().starts_with("//"));
        let is_top = ["lib", "main", "invariants", "layout_tests"].contains(&part.as_str());
        (!is_test && !is_top).then(|| File { path, part, code: code.collect::<Vec<_>>().join("\n") })
    };
    files_in(&root).into_iter().filter_map(read).collect()
}

/// The first name of each path that follows `prefix`, as `a` and `b` in `crate::{a::x, b}`.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let word =
        |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        let rest = &code[at + prefix.len()..];
        if !rest.starts_with('{') {
            names.push(word(rest));
            continue;
        }
        let mut depth = 0;
        for (index, character) in rest.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (0, _) => break,
                (1, '{' | ',') => names.push(word(&rest[index + 1..])),
                _ => {}
            }
        }
    }
    names
}

fn language_ids() -> Vec<&'static str> {
    crate::lang::LANGUAGES.iter().map(|language| language.syntax().id).collect()
}

#[track_caller]
fn check(is_wrong: impl Fn(&File) -> bool) {
    let files = files();
    assert!(files.len() > 100, "the sources were not found");
    assert_eq!(
        files.iter().filter(|file| is_wrong(file)).map(|file| &file.path).collect::<Vec<_>>(),
        [""; 0].map(Path::new)
    );
}

#[test]
fn the_reader_sees_plain_and_grouped_imports() {
    assert_eq!(names_after("use crate::{a::{x, y}, b}; crate::c::z()", "crate::"), ["a", "b", "c"]);
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let rank = |part: &str| ORDER.iter().position(|own| *own == part);
    check(|file| {
        let own = rank(&file.part).unwrap_or_else(|| panic!("{} has no place in the order", file.part));
        // Enough `super::` leaves the folder too.
        let depth = file.path.iter().filter(|name| *name != "mod").count();
        let names = [names_after(&file.code, "crate::"), names_after(&file.code, &"super::".repeat(depth))];
        names.concat().into_iter().filter_map(rank).any(|other| other > own)
    });
}

#[test]
fn only_the_window_knows_egui() {
    check(|file| {
        file.part != "app" && ["egui::", "eframe::", "epaint::", "rfd::"].iter().any(|name| file.code.contains(name))
    });
}

#[test]
fn nothing_outside_the_registry_names_a_language_s_module() {
    let ids = language_ids();
    check(|file| {
        let is_other = |name: &&str| ids.contains(name) && !file.path.starts_with(Path::new("lang").join(name));
        names_after(&file.code, "lang::").iter().any(is_other)
    });
}

#[test]
fn the_shared_machine_names_no_language() {
    // Turtle is also the name of what every language may draw with.
    let names: Vec<_> = crate::lang::LANGUAGES
        .iter()
        .filter(|language| !language.only_draws())
        .map(|language| language.syntax())
        .collect();
    check(|file| {
        // Only the kind of a syntax fault is the same in every language.
        let names_a_fault = file.code.replace("SyntaxError", "").contains("Error\"");
        let code = file.code.to_lowercase();
        let holds = |name: &str| code.contains(&name.to_lowercase());
        file.part == "vm" && (names.iter().any(|syntax| holds(syntax.id) || holds(syntax.name)) || names_a_fault)
    });
}
