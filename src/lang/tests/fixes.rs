//! Each hint that holds corrected text can be applied, and the text then no longer has its fault.

use super::*;
use crate::source::Diagnostic;

fn fault_of(language: &dyn Language, text: &str) -> Option<Box<Diagnostic>> {
    match crate::runtime::testing::run(language, text, &[]).1 {
        Status::Failed(fault) => Some(fault),
        _ => None,
    }
}

/// In a case, `⟦old→new⟧` is what the fix changes, and `¶` is a line break.
#[track_caller]
fn check_fixes(language: &dyn Language, cases: &[&str]) {
    let wrong = cases.iter().filter_map(|case| {
        let lines = case.replace('¶', "\n");
        let [before, old, new, after] = lines.split(['⟦', '→', '⟧']).collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let [broken, mended] = [old, new].map(|part| format!("{before}{part}{after}"));
        let Some(fault) = fault_of(language, &broken) else { return Some(format!("{case}: no fault")) };
        let fixed = fault.fix.as_ref().and_then(|fix| fix.apply(&broken)).filter(|_| !fault.hints.is_empty());
        // `True + 1` is wrong in another way.
        let remains = fault_of(language, &mended).filter(|other| other.fix.is_some() || other.kind != "TypeError");
        (fixed != Some(mended) || remains.is_some())
            .then(|| format!("{case}: {fixed:?}, {:?}, then {remains:?}", fault.hints))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_fixes_of_tourte_mend_their_faults() {
    check_fixes(
        &Tourte,
        &[
            r#"x = 1; print(0 < x + 1⟦→ and x + 1⟧ < 3);"#,
            r#"print(⟦“l’été”→"l’été"⟧);"#,
            r#"print(⟦« oui »→"oui"⟧);"#,
            r#"print(2 ⟦–→-⟧ 1);"#,
            r#"print(len("abc⟦→"⟧));"#,
            r#"x = 1⟦→;⟧¶y = 2;"#,
            r#"if 0 { } ⟦else if→elif⟧ 1 { }"#,
            r#"⟦def→func⟧ f() { }"#,
            r#"⟦let →⟧x = 1;"#,
            r#"⟦print 1, 2 + 3→print(1, 2 + 3)⟧;"#,
            r#"⟦whlie→while⟧ (0) { }"#,
            r#"l = [1]; l[0] ⟦*= 2 + 3→= l[0] * (2 + 3)⟧;"#,
            r#"x = 1; x ⟦*= 2 +¶3→= x * (2 +¶3)⟧;"#,
            r#"l = []; ⟦append(l, 1¶+ 2)→l = l + [1¶+ 2]⟧;"#,
            r#"x = 1; x ⟦+= 2 * 3→= x + 2 * 3⟧;"#,
            r#"x = 1; ⟦x++→x = x + 1⟧;"#,
            r#"x = 1; ⟦x--→x = x - 1⟧;"#,
            r#"if 1 ⟦=→==⟧ 1 { }"#,
            r#"1 + 1 ⟦=→==⟧ 2;"#,
            r#"print(1⟦&&→ and ⟧2);"#,
            r#"print(1 ⟦||→or⟧ 2);"#,
            r#"if (⟦!→not ⟧1) { }"#,
            r#"print(2 ⟦^→**⟧ 3);"#,
            r#"l = []; l⟦.append(1 + 1)→ = l + [1 + 1]⟧;"#,
            r#"l = []; ⟦append(l, 1)→l = l + [1]⟧;"#,
            r#"⟦//→#⟧ note"#,
            r#"d = ⟦{"a": {"{": 1}}→||"a": ||"{": 1||||⟧;"#,
            r#"print(1 == ⟦not 0→(not 0)⟧ and 1);"#,
            r#"print(⟦int("1.5")→int(float("1.5"))⟧);"#,
            r#"print(⟦true→True⟧ + 1);"#,
            r#"print(⟦sqrt(1 + 3)→(1 + 3) /// 2⟧);"#,
            r#"total = 1; print(⟦totl→total⟧ + 1);"#,
            r#"⟦pritn→print⟧(1);"#,
            r#"d = ||"name":1||; d[⟦'nmae'→'name'⟧];"#,
            r#"# Title¶⟦→import "turtle";¶⟧x = 1; forward(x);"#,
            r#"import "turtle"; color(⟦"ornage"→"orange"⟧);"#,
            r#"import "turtle"; color(⟦255, 128, 0→1, 0.5, 0⟧);"#,
            r#"import "turtle"; textalign(⟦"centre"→"center"⟧);"#,
        ],
    );
}

#[test]
fn the_fixes_of_minilang_mend_their_faults() {
    check_fixes(
        &Minilang,
        &[
            r#"⟦print "a", 1→print("a", 1)⟧"#,
            r#"⟦function→def⟧ f()¶  exit 1"#,
            r#"⟦lop→loop⟧ 2¶  1"#,
            r#"t = [n=1]¶t.n ⟦-= 1 - 2→= t.n - (1 - 2)⟧"#,
            r#"if 1 ⟦=→==⟧ 1¶  1"#,
            r#"1 + 1 ⟦=→==⟧ 2"#,
            r#"if 1⟦:→⟧¶  1"#,
            r#"x = 1⟦;→⟧"#,
            r#"print(1 ⟦&&→and⟧ 2)"#,
            r#"x = 0¶⟦while x < 2:→loop¶  exit if not (x < 2)⟧¶  x = x + 1"#,
            r#"⟦while True→loop⟧¶  exit"#,
            r#"⟦for i in range(3):→loop 3:i⟧¶  i"#,
            r#"⟦for i in range(1, 3)→loop [1:3]:i⟧¶  i"#,
            r#"⟦for c in "ab":→loop "ab":c⟧¶  c"#,
            r#"def f()¶  ⟦return→exit⟧ 1"#,
            r#"loop¶  ⟦break→exit⟧"#,
            r#"t = []¶t⟦.append(1)→ <= 1⟧"#,
            r#"t = []¶⟦append(t, 1)→t <= 1⟧"#,
            r#"t = []¶t ⟦= t +→<=⟧ 1"#,
            r#"t = ⟦range(3)→[:3]⟧"#,
            r#"t = [1]¶t[0:1] = ⟦1 + 1→[1 + 1]⟧"#,
            r#"x = ⟦True→1⟧"#,
            r#"t = [name=1]¶t.⟦nmae→name⟧"#,
            r#"total = 1¶print(⟦totl→total⟧)"#,
            r#"print(1 + ⟦not 0→(not 0)⟧)"#,
            r#"⟦→turtle.⟧forward(1)"#,
        ],
    );
}

#[test]
fn the_fixes_of_cmm_mend_their_faults() {
    check_fixes(
        &Cmm,
        &[
            r#"int a = ⟦true→1⟧; return;"#,
            r#"⟦bool→int⟧ a; return;"#,
            r#"⟦flaot→float⟧ a; return;"#,
            r#"if (0) { } ⟦elif→else if⟧ (1) { } return;"#,
            r#"⟦def→fun⟧ main() : int { }"#,
            r#"⟦printf→print⟧("a"); return;"#,
            r#"string s = ⟦input→getline⟧(); return;"#,
            r#"⟦#→//⟧ note¶return;"#,
            r#"float a = ⟦.5→0.5⟧; return;"#,
            r#"float a = ⟦2.5f→2.5⟧; return;"#,
            r#"⟦int main(int a, char b)→fun main(int a, char b) : int⟧ { }"#,
            r#"fun main()⟦→ : int⟧ { }"#,
            r#"int a⟦, b→; int b⟧ = 2; return;"#,
            r#"int a⟦→;⟧¶return;"#,
            r#"print(1);⟦→¶¶fun main() : int { return 0; }⟧"#,
            r#"string s; if (s⟦→ != ""⟧) { } return;"#,
            r#"float a = 3000000000⟦→.0⟧; return;"#,
            r#"print(⟦'a"b'→"a\"b"⟧); return;"#,
            r#"print("C:⟦→\⟧\x"); return;"#,
            r#"int a; if (a + 1 ⟦=→==⟧ 2) { } return;"#,
            r#"#define N ⟦= →⟧3¶return;"#,
            r#"#define N 3⟦;→⟧¶return;"#,
            r#"⟦#include <stdio.h>→⟧¶return;"#,
            r#"⟦#include <turtle>→#include "turtle"⟧¶return;"#,
            r#"int total; ⟦totl→total⟧ = 1; return;"#,
            r#"string s = getline⟦→()⟧; return;"#,
            r#"⟦pritn→print⟧(1); return;"#,
            r#"// Title¶⟦→#include "turtle"¶⟧fun main() : int { forward(1); }"#,
            r#"#include "turtle"¶color(⟦"ornage"→"orange"⟧); return;"#,
        ],
    );
}

#[test]
fn the_fixes_of_neon_mend_their_faults() {
    check_fixes(
        &Neon,
        &[
            r#"function f() do ⟦return 1 + 2→return (1 + 2)⟧ end"#,
            r#"function f() do ⟦return (1) + 2→return ((1) + 2)⟧ end"#,
            r#"function f() do ⟦return→return ()⟧ end"#,
            r#"function f() do return ⟦(1, 2)→([1, 2])⟧ end"#,
            r#"function f(a ⟦=→:=⟧ 1) do end"#,
            r#"⟦def→function⟧ f() do end"#,
            r#"⟦print "a"→print("a")⟧"#,
            r#"⟦whiel→while⟧ (0) do end"#,
            r#"⟦if 1 < 2→if (1 < 2)⟧ then end"#,
            r#"⟦for i in range(1, 3)→for (i, 1, 3)⟧ do end"#,
            r#"⟦for (c in "ab")→foreach (c, "ab")⟧ do end"#,
            r#"⟦foreach c, "ab"→foreach (c, "ab")⟧ do end"#,
            r#"⟦foreach (i, range(3)→for (i, 3⟧) do end"#,
            r#"⟦import "turtle"→import ("turtle")⟧"#,
            r#"try 1 ⟦except→except ()⟧ do end"#,
            r#"print(1 ⟦&&→and⟧ 1)"#,
            r#"print(⟦!→not ⟧1)"#,
            r#"x = 5; x ⟦%= 2→= x % 2⟧"#,
            r#"⟦//→#⟧ note"#,
            r#"print(⟦1e3→1 EE 3⟧)"#,
            r#"print(2 ** ⟦1.5e-3→(1.5 EE -3)⟧)"#,
            r#"x = ⟦true→True⟧"#,
            r#"l = [2, 1]; l.⟦sort→sortAsc⟧()"#,
            r#"⟦random→randint⟧(1, 3)"#,
            r#"l = [[1]]; print(l[0][⟦-1→len(l[0]) - 1⟧])"#,
            r#"x = 1; if (x ⟦=→==⟧ 1) then end"#,
            r#"s = "ab"; if (⟦"a" in s→count(s, "a") > 0⟧ and 1) then end"#,
            r#"t = T(name: 1); t>>⟦nmae→name⟧"#,
            r#"function f(size) do end; f(⟦sise→size⟧ := 1)"#,
            r#"function f(total) do return (⟦totl→total⟧) end; f(1)"#,
            r#"import (⟦"turtle.ne"→"turtle"⟧)"#,
            r#"⟦→import ("turtle")¶⟧forward(1)"#,
        ],
    );
}

#[test]
fn no_fix_is_offered_where_it_would_be_wrong() {
    for (language, text) in [
        (&Tourte as &dyn Language, "import 'turtle'; red = 255; color(red, 0, 0);"),
        (&Tourte, "x = 1 y;"),
        (&Minilang, "print(width)"),
        (&Cmm, "#define N true\nint a = N; return;"),
        (&Cmm, "printf(\"%d\", 1); return;"),
        (&Neon, "total = 1; eval('totl + 1')"),
        (&Neon, "eval('1 && 2')"),
    ] {
        assert_eq!(fault_of(language, text).unwrap().fix, None, "{text}");
    }
}

#[test]
fn a_fix_in_a_file_that_neon_imports_is_for_that_file() {
    let (mut session, _folder) = TestSession::beside(&Neon, &[("lib.ne", "print 1")]);
    session.load("import ('lib')", Unit::Program);
    let Status::Failed(fault) = session.proceed() else { panic!("no fault") };
    let (fix, sources) = (fault.fix.unwrap(), &session.host.disk.sources);
    assert_eq!(fix.apply(&sources.get(fix.span.file).unwrap().text).unwrap(), "print(1)");
}
