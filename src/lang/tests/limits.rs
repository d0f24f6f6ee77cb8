//! Each limit from both sides, and the things that must have none.

use super::*;
use crate::limits::{MAX_CALL_DEPTH, MAX_INTEGER_BITS, MAX_NESTING};

const ALL: [(&dyn Language, &str); 3] = [(&Tourte, ";"), (&Minilang, ""), (&Neon, "")];

/// The terms of a chain. Far fewer would overflow the stack of a test if each took a native frame.
const LONG: usize = 100_000;

fn nested(opening: &str, inside: &str, closing: &str, depth: usize) -> String {
    format!("{}{inside}{}", opening.repeat(depth), closing.repeat(depth))
}

#[test]
fn brackets_nest_up_to_the_limit() {
    for (language, end) in ALL {
        for (opening, closing) in [("(", ")"), ("[", "][0]"), ("0 or 1 and 1 == 1 + 0 * -[0, ", "][0]")] {
            let program = |depth| format!("x = {}{end}\nprint(1){end}", nested(opening, "1", closing, depth));
            check(language, &program(MAX_NESTING), "1");
            check_fault(language, &program(MAX_NESTING + 1), "SyntaxError:1", "256");
        }
        check_fault(language, &"(".repeat(LONG), "SyntaxError:1", "256");
        check_fault(language, &"f(".repeat(LONG), "SyntaxError:1", "256");
    }
    check_fault(&Tourte, &"||1:".repeat(LONG), "SyntaxError:1", "256");
    check_fault(&Neon, &"A(b: ".repeat(LONG), "SyntaxError:1", "256");
    check_fault(&Neon, &"1 + not ".repeat(LONG), "SyntaxError:1", "256");
}

#[test]
fn blocks_nest_up_to_the_limit() {
    let indented = |header: &str, depth: usize| {
        (0..depth).map(|level| format!("{}{header}\n", " ".repeat(level))).collect::<String>()
            + &" ".repeat(depth)
            + "x = 1"
    };
    let programs = |depth| -> [(&dyn Language, String); 8] {
        [
            (&Tourte, nested("if 1 {", "x = 1;", "}", depth)),
            (&Tourte, nested("func f() {", "x = 1;", "}", depth)),
            (&Minilang, indented("loop 1", depth)),
            (&Minilang, indented("def f()", depth)),
            (&Neon, nested("if (1) then ", "x = 1", " end", depth)),
            (&Neon, nested("for (i, 1) do ", "x = 1", " end", depth)),
            (&Neon, nested("function f() do ", "x = 1", " end", depth)),
            (&Neon, nested("try ", "x = 1", " except () do end", depth)),
        ]
    };
    for (language, text) in programs(MAX_NESTING) {
        check(language, &text, "");
    }
    for (language, text) in programs(MAX_NESTING + 1) {
        check_fault(language, &text, "SyntaxError", "256");
    }
}

#[test]
fn flat_chains_have_no_limit() {
    for (language, end) in ALL {
        let print = |expression: String| format!("one = 1{end}\nprint({expression}){end}");
        check(language, &print(format!("0{}", " + one".repeat(LONG))), &LONG.to_string());
        check(language, &print(format!("{}one", "- ".repeat(LONG))), "1");
        check(language, &print(format!("[{}7][{LONG}]", "-one, ".repeat(LONG))), "7");
        assert!(run(language, &print(format!("{}0", "not ".repeat(LONG + 1)))).eq_ignore_ascii_case("true"));
        assert!(run(language, &print(format!("{}one < 2", "one and ".repeat(LONG)))).eq_ignore_ascii_case("true"));
    }
    check(&Tourte, &format!("print(2{});", " ** -1".repeat(LONG)), "0.5");
    check(&Tourte, &format!("if 0 {{}} {} else {{ print(1); }}", "elif 0 {}".repeat(LONG)), "1");
    check(&Tourte, &format!("func f() {{ return f; }} print(f{});", "()".repeat(LONG)), "<func f>");
    check(&Neon, &format!("if (0) then {} else print(1) end", "elif (0) then ".repeat(LONG)), "1");
    check(&Neon, &format!("print(4{})", ".abs()".repeat(LONG)), "4");
    check(&Neon, &format!("3{}\nprint(x)", " -> x".repeat(LONG)), "3");
    check_fault(&Neon, &format!("l = [0]\nl[0]++{}", ".abs()[0]++".repeat(LONG)), "IncorrectFunctionCall:2", "None");
}

#[test]
fn calls_nest_up_to_the_limit() {
    let programs = |calls: usize| -> [(&dyn Language, String, &str); 3] {
        [
            (
                &Tourte,
                format!("func f(n) {{ if n == 1 {{ return 1; }} return 1 + f(n - 1); }} print(f({calls}));"),
                "Recursion",
            ),
            (&Minilang, format!("def f(n)\n exit 1 if n == 1\n exit 1 + f(n - 1)\nprint(f({calls}))"), "Recursion"),
            (
                &Neon,
                format!("function f(n) do if (n == 1) do return (1) end; return (1 + f(n - 1)) end; print(f({calls}))"),
                "Memory",
            ),
        ]
    };
    for (language, text, _) in programs(MAX_CALL_DEPTH) {
        check(language, &text, "200000");
    }
    for (language, text, kind) in programs(MAX_CALL_DEPTH + 1) {
        check_fault(language, &text, kind, "200,000");
    }
}

#[test]
fn recursion_through_the_interpreter_meets_the_same_limit() {
    for text in [
        "code = 'eval(code)'; eval(code)",
        "function f() do return (listComp('i', 0, 1, 1, 'True', 'f()')) end; f()",
        "function T~add(a, b) do return (a + b) end; T(x: 1) + 1",
        "function T~equal(a, b) do return ([a] == [b]) end; T(x: 1) == 1",
        "function T~str(a) do return (str([a])) end; str(T(x: 1))",
        "function T~comp(a, b) do sortAsc([a, b]) end; T(x: 1) < 1",
        "T~str = str; str(T(x: 1))",
        "T~call = T(x: 1); T~call()",
    ] {
        check_fault(&Neon, text, "MemoryError:1", "200,000");
        check(&Neon, &format!("try {text} except (MemoryError) do print('caught') end"), "caught");
    }
}

#[test]
fn deep_values_are_shown_compared_copied_and_dropped() {
    let expected = format!("{} True", 2 * LONG + 2);
    let build = format!("a = []; b = []; i = 0; while i < {LONG} {{ a = [a]; b = [b]; i = i + 1; }}");
    check(&Tourte, &format!("{build} print(len(STR(a)), a == b); a = 0;"), &expected);
    check(
        &Neon,
        &format!("a = []; for (i, {LONG}) do a = [a] end; print(len(str(a)), a == copy(a)); del a; gc()"),
        &expected,
    );
    let shown = run(&Minilang, &format!("a = []\nb = []\nloop {LONG}\n a = [k=a]\n b = [k=b]\nprint(a == b, a)"));
    assert_eq!(shown, format!("true {}", nested("[k=", "[]", "]", LONG)));
}

#[test]
fn shared_parts_are_compared_once() {
    check(
        &Neon,
        "a = [1]; b = [1]; for (i, 200) do a = [a, a]; b = [b, b] end; print(a == b, a == copy(a))",
        "True True",
    );
    check(&Neon, "a = [NaN]; for (i, 200) do a = [a, a] end; print(a == a)", "False");
}

#[test]
fn endless_work_gives_way_to_the_budget() {
    let doubled = "a = [1]; for (i, 99) do a = [a, a] end";
    for text in [
        "while (True) do end",
        "for (i, 0, 1, 0) do end",
        "atomic while (True) do end end",
        "function T~comp(a, b) do while (True) do end end; sortAsc([T(x: 1), T(x: 2)])",
        "listComp('i', 0, Infinity, 1, 'False', 'i')",
        "a = [0] * 20000; count([a] * 1000000, a)",
        &format!("{doubled}; print(a)"),
        &format!("{doubled}; str(a)"),
    ] {
        let mut session = TestSession::loaded(&Neon, text);
        assert!((0..20).all(|_| session.resume() == Status::OutOfBudget), "{text}");
        session.host.output.clear();
        assert_eq!(session.enter("1"), " (Number) = 1");
    }
}

#[test]
fn large_blocks_are_refused_before_they_are_made() {
    for expression in ["\"a\" * 10 ** 12", "[0] * 10 ** 9", "\"ab\" * 10 ** 30"] {
        check_fault(&Tourte, &format!("{expression};"), "MemoryError:1", "2 GiB");
        check_fault(&Neon, expression, "MemoryError:1", "2 GiB");
    }
    check_fault(&Neon, "s = 'a' * 100000; replace(s, 'a', s)", "MemoryError:1", "2 GiB");
    check_fault(&Minilang, "[-1e300:1e300]", "MemoryError:1", "2 GiB");
    check(&Tourte, "print([] * 10 ** 30, \"\" * 10 ** 30);", "[]");
    check(&Neon, "try 'a' * Infinity except (MemoryError) do print(len('a' * 1000000)) end", "1000000");
}

#[test]
fn integers_grow_up_to_the_limit() {
    let largest = format!("x = 2 ** {};", MAX_INTEGER_BITS - 1);
    check(&Tourte, &format!("{largest} print((x - 1 + x) % 10);"), "5");
    for beyond in ["x + x;", "x * 2;", "x ** 2;", "9 ** 9 ** 9;", "2 ** x;"] {
        check_fault(&Tourte, &format!("{largest} {beyond}"), "MemoryError:1", "10,000,000 bits");
    }
    check(&Tourte, &format!("{largest} print(1 ** x, (-1) ** (x + 1), 0 ** x);"), "1 -1 0");
    check_fault(&Tourte, &format!("{largest} x + 0.5;"), "OverflowError:1", "10,000,000 bits");
}

#[test]
fn what_is_in_use_survives_collections() {
    let program = "
        function T~comp(a, b) do gc(); return (nbr(a>>x) - nbr(b>>x)) end
        function T~str(a) do gc(); return ('<' + a>>x + '>') end
        function keep(n, held := ['de' + 'fault']) do
            if (n == 0) then gc(); return (held) end
            return ([str(n + 10)] + keep(n - 1))
        end
        function other(text) do await (gc() == None and go); return ([text]) end
        go = False
        promises = [parallel other('pro' + 'mise')]
        l = listComp('i', 30, 27, -1, 'gc() == None', 'T(x: str(i))')
        l.sortAsc()
        for (i, 3000) do eval('[' + str(i) + ', \"text\"]') end
        go = True
        await (promises[0] is List)
        print(str(l), keep(2), promises)";
    check(&Neon, program, r#"[<28>, <29>, <30>] ["12", "11", "default"] [["promise"]]"#);
}
