//! What the conformance cases leave out: limits, hints, the console, and a model of the operators.

use proptest::prelude::*;

use super::Cmm;
use crate::runtime::testing::{self, seeded};
use crate::runtime::{Language, MemoryHost, Status, Unit};

/// The output, or else the fault's kind, line, message and hints.
fn outcome(host: &MemoryHost, status: Status) -> String {
    match status {
        Status::Failed(fault) => {
            let line = host.disk.sources.get(fault.span.file).unwrap().line(fault.span.start);
            format!("{}:{line} {} {}", fault.kind, fault.message, fault.hints.join(" "))
        }
        _ => host.output.clone(),
    }
}

fn run(text: &str) -> String {
    let (host, status) = testing::run(&Cmm, &format!("{text}\nreturn;"), &[]);
    outcome(&host, status)
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(run(text), expected);
}

#[track_caller]
fn check_fault(text: &str, start: &str, part: &str) {
    let report = run(text);
    assert!(report.starts_with(start) && report.contains(part), "{report}");
}

fn doubling_defines(levels: usize) -> String {
    (0..levels).fold("#define A0 1\n".to_owned(), |text, n| text + &format!("#define A{} A{n} + A{n}\n", n + 1))
}

#[test]
fn defines_that_double_work_up_to_the_limit_and_cost_nothing_unused() {
    check(&(doubling_defines(200) + "print(A14);"), "16384");
    check_fault(&(doubling_defines(200) + "print(A200);"), "SyntaxError:202", "limit of 4 MiB");
    let aliases: String = (0..20_000).map(|n| format!("#define B{} B{n}\n", n + 1)).collect();
    check(&format!("#define B0 -7\n{aliases}print(B20000);"), "-7");
}

#[test]
fn a_define_may_stand_wherever_its_tokens_could() {
    check("#define say print\n#define AT s[i]\nstring s = \"ab\"; int i = 1; AT = 'c'; say(s);", "ac");
    check("if (0) { }\n#define N 2\nelse { print(1 +\n#define M N * 3\nM); }", "7");
    check("int X = 4;\n#define X X + 1\nprint(X * 2);", "10");
    check_fault("#define Z 1 / 0\n\nprint(Z);", "ZeroDivisionError:3", "");
    for body in
        ["", "1 +", "(1", "1)", "a b", "f(1,)", "(1, 2)", "s[1)", "3;", "int int", "{ }", "if", "1(2)", "\"\\q\""]
    {
        check_fault(&format!("\n#define BAD {body}"), "SyntaxError:2", "");
    }
    check("#define GOOD -f() + g(1, s[i++])[0] * !(x = 'a')", "");
    check_fault("int a; #define B 1", "SyntaxError:1", "line to itself");
}

#[test]
fn only_a_different_second_definition_earns_a_warning() {
    let (host, _) = testing::run(&Cmm, "#define A 1 + 1\n#define A 1+1\n#define A 2\nreturn A;", &[]);
    assert_eq!(
        host.warnings.iter().map(|warning| host.disk.sources.place(warning.span)).collect::<Vec<_>>(),
        ["test:3:9"]
    );
}

#[test]
fn flat_chains_have_no_limit() {
    check(&format!("print(0{});", " + 1".repeat(100_000)), "100000");
    check(&format!("print({}1);", "- !".repeat(100_000)), "-1");
    check(&format!("print(1{});", " && 2 || 0".repeat(20_000)), "1");
    check(&format!("int a; float b; {} 2.5; print(b);", "a = b = ".repeat(50_000)), "2.0");
    check(&format!("if (0) {{ }}{} else {{ print(3); }}", " else if (0) { }".repeat(20_000)), "3");
}

#[test]
fn nesting_works_up_to_the_limit() {
    let forms = [("(", ")"), ("f(", ")"), ("s[", "]"), ("1 && 1 | 1 ^ 1 & 1 == 1 < 1 + 1 * -(", ")"), ("x += ", "")];
    for (opening, closing) in forms {
        let nested = |depth| {
            format!(
                "fun f(int n) : int {{ return n; }} string s; int x; x = {}1{};",
                opening.repeat(depth),
                closing.repeat(depth)
            )
        };
        check(&nested(256), "");
        check_fault(&nested(257), "SyntaxError:1", "limit of 256");
        check_fault(&nested(100_000), "SyntaxError:1", "limit of 256");
    }
    for opening in ["{", "if (1) {", "for (int i; i < 1; i++) {"] {
        check(&format!("{}{}", opening.repeat(256), "}".repeat(256)), "");
        check_fault(&opening.repeat(100_000), "SyntaxError:1", "limit of 256");
    }
}

#[test]
fn a_string_changed_in_place_is_never_seen_changed_elsewhere() {
    let start = "string s = \"abc\"; s[0] = 'x'; fun spoil() : int { s[1] = '語'; return 1; }";
    check(&format!("{start} string t = s; s[1] = 'y'; print(t + s);"), "xbcxyc");
    check(&format!("{start} print(s[spoil()]); print(s[(s[2] = 'é') * 0 + 2]); print(s);"), "bcx語é");
    check(&format!("{start} s[spoil() + 1] = 'z'; string t = s + \"\"; s[0]++; print(t + s);"), "x語zy語z");
    check(&format!("{start} print(s[0]++); print(--s[0]); char c = s[1] = s[2] += 1; print(s + c);"), "xxxddd");
}

#[test]
fn habits_from_elsewhere_get_a_hint() {
    for (text, kind, hint) in [
        ("int main() { return 0; }", "SyntaxError:1", "fun main(...) : int"),
        ("void show() { }", "SyntaxError:1", "fun show(...) : void"),
        ("fun main() { }", "SyntaxError:1", "fun main(...) : int"),
        ("#include <stdio.h>", "SyntaxError:1", "no standard headers"),
        ("printf(\"a\");", "NameError:1", "print(value);"),
        ("bool ok = 1;", "SyntaxError:1", "write `int`"),
        ("int a, b;", "SyntaxError:1", "own declaration"),
        ("int a[3];", "SyntaxError:1", "no arrays"),
        ("int a = 1 << 2;", "SyntaxError:1", "no `<<`"),
        ("int a = 1 ? 2 : 3;", "SyntaxError:1", "no `?`"),
        ("int a = (int) 2.5;", "SyntaxError:1", "no casts"),
        ("float a = .5;", "SyntaxError:1", "both sides"),
        ("int total; totl = 1;", "NameError:1", "did you mean `total`?"),
        ("int a = 1\nint b;", "SyntaxError:1", "expected `;`"),
        ("print(“two words”);", "NameError:1", "curly quote `“`"),
        ("print\u{200b}(1);", "NameError:1", "invisible character U+200B"),
        ("print('ab');", "SyntaxError:1", "one character"),
        ("fun f() : int {\nif (1) {\n}\nfun g() : int { }", "SyntaxError:4", "may be missing"),
        ("{\n{ }", "SyntaxError:1", "never closed"),
    ] {
        check_fault(text, kind, hint);
    }
}

#[test]
fn misused_types_are_found_before_the_run() {
    for text in [
        "s += 5",
        "s++",
        "-s",
        "!s",
        "s && 1",
        "1 + s",
        "s + 1 + 1",
        "s - s",
        "1.5 & 1",
        "s[1.0]",
        "n[0]",
        "n = v()",
        "print(v())",
        "s[0] = s",
        "void x",
    ] {
        check_fault(&format!("fun v() : void {{ }} string s; int n; if (0) {{ {text}; }}"), "TypeError:1", "");
    }
    for text in ["1 = 2", "n + 1 = 2", "n++ ++", "(n = 1) = 2", "\"ab\"[0] = 'c'", "-n = 1"] {
        check_fault(&format!("int n; {text};"), "SyntaxError:1", "needs a variable");
    }
}

#[test]
fn the_console_shows_values_and_keeps_only_what_compiled() {
    let (mut host, mut run) = (MemoryHost::default(), Cmm.start());
    for (entry, expected) in [
        ("int a = 6", ""),
        ("#define B a + 1", ""),
        ("B * 6", "42\n"),
        ("a = 1; a++", ""),
        ("fun f() : int { return a; } fun g() : float { return f(); }", ""),
        ("int lost = 1; fun f() : int { return 0; } nothing;", "NameError"),
        ("lost", "NameError"),
        ("int kept = 1 / 0;", "ZeroDivisionError"),
        ("g() + kept;", "2.0\n"),
        ("fun f() : int { return 9; } g()", "9.0\n"),
        ("fun f() : string { return \"it's\\n\"; } print(g()); f()", "9.0\"it's\\n\"\n"),
        ("f()[9]", "'\\0'\n"),
        ("f() < \"z\"", "1\n"),
    ] {
        let source = host.disk.sources.add("entry", None, entry);
        let status =
            run.load(&source, Unit::Entry, &mut host).map_or_else(Status::Failed, |()| run.resume(1 << 20, &mut host));
        assert_eq!(outcome(&host, status).split(':').next(), Some(expected), "{entry}");
        host.output.clear();
    }
    let entries = ["if (1) {", "fun f() : int", "\"a", "for (;;)", "if (1) { }", "if (1) f();", "while (1)\n"];
    assert_eq!(entries.map(|entry| Cmm.is_complete(entry)), [false, false, false, false, true, true, true]);
}

/// An expression on three int variables, for the model below.
#[derive(Clone, Debug)]
enum Term {
    Number(i32),
    Variable(usize),
    Step(usize, bool),
    /// A call that adds 3 to the first variable, and gives its argument.
    Call(Box<Term>),
    Assign(usize, &'static str, Box<Term>),
    Binary(Box<Term>, &'static str, Box<Term>),
}

impl Term {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => format!("({number})"),
            Self::Variable(n) => format!("v{n}"),
            Self::Step(n, true) => format!("v{n}++"),
            Self::Step(n, false) => format!("--v{n}"),
            Self::Call(argument) => format!("bump({})", argument.text()),
            Self::Assign(n, operator, value) => format!("(v{n} {operator}= {})", value.text()),
            Self::Binary(left, operator, right) => format!("({} {operator} {})", left.text(), right.text()),
        }
    }

    fn value(&self, variables: &mut [i32; 3]) -> i32 {
        let apply = |left: i32, operator: &str, right: i32| match operator {
            "+" => left.wrapping_add(right),
            "-" => left.wrapping_sub(right),
            "*" => left.wrapping_mul(right),
            "^" => left ^ right,
            "<" => (left < right).into(),
            "!=" => (left != right).into(),
            "&&" | "||" => (right != 0).into(),
            _ => right,
        };
        let (n, new, result) = match self {
            Self::Number(number) => return *number,
            Self::Variable(n) => return variables[*n],
            Self::Step(n, true) => (*n, variables[*n].wrapping_add(1), Some(variables[*n])),
            Self::Step(n, false) => (*n, variables[*n].wrapping_sub(1), None),
            Self::Call(argument) => {
                let argument = argument.value(variables);
                (0, variables[0].wrapping_add(3), Some(argument))
            }
            Self::Assign(n, operator, value) => (*n, apply(variables[*n], operator, value.value(variables)), None),
            Self::Binary(left, operator, right) => match (left.value(variables), *operator) {
                (0, "&&") => return 0,
                (left, "||") if left != 0 => return 1,
                (left, _) => return apply(left, operator, right.value(variables)),
            },
        };
        variables[n] = new;
        result.unwrap_or(new)
    }
}

fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        prop_oneof![-2..3, any::<i32>()].prop_map(Term::Number),
        (0..3usize).prop_map(Term::Variable),
        (0..3usize, any::<bool>()).prop_map(|(n, is_postfix)| Term::Step(n, is_postfix)),
    ];
    leaf.prop_recursive(5, 24, 2, |inner| {
        let (inner, select) = (inner.prop_map(Box::new), prop::sample::select);
        prop_oneof![
            1 => inner.clone().prop_map(Term::Call),
            2 => (0..3usize, select(&["", "+", "*"][..]), inner.clone()).prop_map(|(n, op, value)| Term::Assign(n, op, value)),
            4 => (inner.clone(), select(&["+", "-", "*", "^", "<", "!=", "&&", "||"][..]), inner)
                .prop_map(|(left, op, right)| Term::Binary(left, op, right)),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn side_effects_happen_from_left_to_right(term in terms()) {
        let mut variables = [1, 0, 5];
        let expected = format!("{} {} {} {}", term.value(&mut variables), variables[0], variables[1], variables[2]);
        let bump = "int v0 = 1; fun bump(int n) : int { v0 += 3; return n; }";
        let shown = ["v0", "v1", "v2"].map(|name| format!("print(' '); print({name});")).concat();
        check(&format!("{bump} fun f(int v1) : void {{ int v2 = 5; print({}); {shown} }} f(0);", term.text()), &expected);
    }

    #[test]
    fn strings_behave_as_values(steps in prop::collection::vec((0..8u8, 0..3usize, 0..3usize, "[abé🐢]", 0..99usize), 1..25)) {
        let first = &"a string too long to be held inline".repeat(if steps.len() % 2 == 0 { 1 } else { 9 });
        let mut model = [(); 3].map(|()| first.chars().collect::<Vec<_>>());
        let mut text = format!("string s0 = \"{first}\"; string s1 = s0; string s2 = s0;");
        text += "fun marked(string s) : string { s[0] = '#'; s += '#'; return s; }";
        for (action, to, from, piece, position) in steps {
            let (character, position) = (piece.chars().next().unwrap(), position % first.len());
            let (statement, mut result) = match action {
                0 => (format!("s{to} = s{from};"), model[from].clone()),
                1 => (format!("s{to} += '{piece}';"), [&model[to][..], &[character]].concat()),
                2 if model[from].len() < 999 => (format!("s{to} += s{from};"), [&model[to][..], &model[from]].concat()),
                3 => {
                    model[from].push(character);
                    (format!("s{to} = s{from} += '{piece}';"), model[from].clone())
                }
                4 => (format!("s{to} = marked(s{from});"), [&['#'], &model[from][1..], &['#']].concat()),
                5 => (format!("s{to} += s{to}[{position}] = '{piece}';"), [&model[to][..], &[character]].concat()),
                _ => (format!("s{to}[{position}] = '{piece}';"), Vec::new()),
            };
            if result.is_empty() {
                result = model[to].clone();
                result[position] = character;
            }
            model[to] = result;
            text += &statement;
        }
        check(&(text + "print(s0 + s1 + s2);"), &String::from_iter(model.concat()));
    }
}
