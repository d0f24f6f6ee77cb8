//! Entries typed one after another, and what the editor asks of a language.

use super::*;
use crate::runtime::Role;

#[track_caller]
fn check_entries(language: &dyn Language, entries: &[(&str, &str)]) {
    let mut session = TestSession::new(language);
    for (entry, expected) in entries {
        let outcome = session.enter(entry);
        assert!(outcome == *expected || expected.contains(':') && outcome.starts_with(expected), "{entry}: {outcome}");
    }
}

#[test]
fn tourte_shows_values_and_keeps_its_globals() {
    check_entries(
        &Tourte,
        &[
            ("n = 1", ""),
            ("func bump() { n = n + 1; return [n, 'a']; }", ""),
            ("bump()", r#"[2, "a"]"#),
            ("func down(k) { return 1 / k + down(k - 1); } down(3)", "ZeroDivisionError:1"),
            ("down(0.5 +", "SyntaxError:1"),
            ("'n is ' + STR(n);", r#""n is 2""#),
            ("if n { n; }", ""),
            ("print(n)", "2"),
        ],
    );
}

#[test]
fn minilang_shows_values_and_keeps_its_globals() {
    check_entries(
        &Minilang,
        &[
            ("  t = [k=1]\n  t <= 'a'", ""),
            ("t.j", "KeyError:1"),
            ("t", r#"["a", k=1]"#),
            ("loop 2:i\n i\n", ""),
            ("i", "1"),
        ],
    );
}

#[test]
fn neon_shows_types_and_keeps_the_answer() {
    check_entries(
        &Neon,
        &[
            ("'a' * 2", r#" (String) = "aa""#),
            ("len(Ans)", " (Number) = 2"),
            ("x = 5; x", ""),
            ("function f(x) do atomic x // 0 end end", ""),
            ("Ans", " (Number) = 2"),
            ("f(1)", "DivisionByZero:1"),
            ("x", " (Number) = 5"),
            ("P(a: 1, b: ]", "SyntaxError:1"),
            ("function P~repr(p) do output('<', p>>c, '>') end", ""),
            ("P(c: 3)", " (P) = <3>"),
        ],
    );
}

#[test]
fn a_waiting_process_goes_on_with_a_later_entry() {
    check_entries(
        &Neon,
        &[
            ("go = False; function f(n) do await (go); return (n * 2) end", ""),
            ("p = parallel f(21)", ""),
            ("p", " (Promise) = <promise from process 1>"),
            ("go = True", ""),
            ("p", " (Number) = 42"),
        ],
    );
}

#[test]
fn a_run_that_is_abandoned_leaves_the_globals_in_order() {
    let program = "x = 'global'; function f(x) do atomic while (True) do end end end; parallel f(1); f(2)";
    let mut session = TestSession::loaded(&Neon, program);
    session.resume();
    assert_eq!(session.enter("x"), r#" (String) = "global""#);
    assert_eq!(session.enter("function g() do x = 0 end; parallel g(); await (x == 0)"), "");
}

#[test]
fn an_entry_is_complete_once_nothing_is_left_open() {
    let entries: [(&dyn Language, &[&str], &[&str]); 3] = [
        (&Tourte, &["x = 1", "if x { }", "||1:||||||", "'{'", "}", "'a"], &["func f() {", "[1,", "d = ||1:2,"]),
        (&Minilang, &["x = 1", "exit if x", "loop\n  exit\n"], &["if x", "loop\n  exit", "[1,", "s = 'a"]),
        (
            &Neon,
            &["x", "if (x) then 1 else 2 end", "if (x) { 1 }", "'if'"],
            &["try", "f(1,", "$ a", "while (x) do\nif (y) do end"],
        ),
    ];
    for (language, complete, open) in entries {
        for entry in complete {
            assert!(language.is_complete(entry), "{entry}");
        }
        for entry in open {
            assert!(!language.is_complete(entry), "{entry}");
        }
    }
}

#[test]
fn tokens_get_their_roles() {
    use Role::*;
    let roles =
        |language: &dyn Language, text| language.highlight(text).iter().map(|token| token.role).collect::<Vec<_>>();
    assert_eq!(
        roles(&Tourte, "func f len(none) 'a # b"),
        [Keyword, Function, BuiltIn, Bracket, Constant, Bracket, Text]
    );
    assert_eq!(
        roles(&Minilang, "t <= g(1e3) ? # c"),
        [Name, Operator, Function, Bracket, Number, Bracket, Invalid, Comment]
    );
    assert_eq!(
        roles(&Neon, "x' EE $ c $ OutOfRange True 1e3 pi"),
        [Name, Keyword, Comment, Constant, Constant, Invalid, Constant]
    );
}

#[test]
fn every_word_of_the_vocabulary_is_known_to_its_language() {
    for language in scripts() {
        assert!((language.syntax().vocabulary)().into_iter().next().is_some(), "{language:?}");
        for word in (language.syntax().vocabulary)() {
            assert!(word.usage.contains(word.name), "{}", word.name);
            assert!(language.highlight(word.name)[0].role != Role::Name || word.name == "is", "{}", word.name);
        }
    }
}
