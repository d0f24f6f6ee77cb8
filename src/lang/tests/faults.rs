//! What reports say: their place, the value at fault and the hint.

use super::*;

#[track_caller]
fn check_all(language: &dyn Language, cases: &[(&str, &str, &str)]) {
    for (text, start, part) in cases {
        check_fault(language, text, start, part);
    }
}

#[test]
fn tourte_names_the_value_and_guesses_what_was_meant() {
    check_all(
        &Tourte,
        &[
            ("total = 1;\nprint(totl + 1);", "TypeError:2", "did you mean `total`?"),
            ("pritn(1);", "NameError:1", "did you mean `print`?"),
            ("func f(width) { return widht * 2; } f(1);", "TypeError:1", "did you mean `width`?"),
            ("x = true + 1;", "TypeError:1", "`True`"),
            ("len(1, 'a');", "TypeError:1", r#"len(1, "a")"#),
            ("[1][4 / 2];", "TypeError:1", "2.0"),
            ("||[1]:2||;", "TypeError:1", "[1]"),
            ("float('1,5');", "ValueError:1", "point"),
            ("float('inf');", "ValueError:1", "inf"),
            ("(-8) ** 0.5;", "ValueError:1", "-8 ** 0.5"),
            ("n = 10 ** 15; '-' * n;", "MemoryError:1", "1000000000000000"),
            ("0 ** -1;", "ZeroDivisionError:1", "0 ** -1"),
            ("5 % 0.0;", "ZeroDivisionError:1", "5 % 0.0"),
            ("x += 1;", "SyntaxError:1", "x = x + value"),
            ("for x in l { }", "SyntaxError:1", "`while"),
            ("if x = 1 { }", "SyntaxError:1", "`==`"),
            ("if 1 { } else if 2 { }", "SyntaxError:1", "`elif`"),
            ("while 1 {\nx = 1;\n", "SyntaxError:1", "never closed"),
            ("print(“a”);", "SyntaxError:1", "straight quotes"),
        ],
    );
}

#[test]
fn minilang_answers_the_habits_of_python() {
    check_all(
        &Minilang,
        &[
            ("x = 1\nx += 1", "SyntaxError:2", "x = x + value"),
            ("if 1\n  0\nelif 2\n  0", "SyntaxError:3", "another `if`"),
            ("def f():\n  0", "SyntaxError:1", "no `:`"),
            ("loop\n  break", "NameError:2", "`exit`"),
            ("len('a')", "NameError:1", "define it"),
            ("range(3)", "NameError:1", "[start:stop]"),
            ("[].append(1)", "KeyError:1", "table <= item"),
            ("x = True", "NameError:1", "no literal"),
            ("1 in [1]", "SyntaxError:1", "no `in`"),
            ("2 ** 3", "SyntaxError:1", "no powers"),
            ("[a=1, 2]", "SyntaxError:1", "before its pairs"),
            ("if 1\nprint(1)", "SyntaxError:1", "indented block"),
            ("count = 1\nprint(cuont)", "NameError:2", "did you mean `count`?"),
            ("def f()\n  def g()\n    exit late\n  g()\n  late = 1\nf()", "NameError:3", "`late`"),
        ],
    );
}

#[test]
fn neon_blames_the_right_line() {
    check_all(
        &Neon,
        &[
            ("print(1,\n  ghost,\n  1 // 0)", "UndefinedVariable:2", "`ghost`"),
            ("\n\neval('1 +')", "SyntaxError:3", "`1 +`"),
            ("\nlistComp('i', 0, 1, 1, 'True', 'j')", "UndefinedVariable:2", "`j`"),
            ("function f() do\n[][0] end\neval('f()')", "OutOfRange:2", ""),
            ("P(name: 1)>>nmae", "UndefinedVariable:1", "did you mean `name`?"),
            ("method m(x) do l.remove(0) end; l = [1]\nl[0].m()", "OutOfRange:2", "length of 0"),
            ("P(x: 1) * 2", "IncorrectType:1", "`P~mul`"),
            ("function f() do end; (parallel f()) + 1", "IncorrectType:1", "await"),
            ("x = 1; if (x = 1) then end", "IncorrectType:1", "`==`"),
            ("try 1 // 0\nexcept (5) do end", "IncorrectType:2", "Exception"),
            ("function f() do return 3 end", "SyntaxError:1", "return (value)"),
            ("if (1) then\nwhile (1) do\nend", "SyntaxError:1", "never closed"),
            ("raise(Error, 'got <>', [1])", "Error:1", "got [1]"),
        ],
    );
}

#[test]
fn a_bracket_that_is_never_closed_takes_the_blame() {
    for language in [&Tourte as &dyn Language, &Minilang, &Neon] {
        check_fault(language, "x = [1,\n2\nprint(x)", "SyntaxError:1", "never closed");
        check_fault(language, "x = [1,\n2\n3]", "SyntaxError:3", "line 1");
    }
}

#[test]
fn a_trace_lists_the_calls_but_not_the_evaluated_strings() {
    let mut session = TestSession::loaded(&Neon, "function a() do 1 // 0 end\nfunction b() do eval('a()') end\nb()");
    let Status::Failed(fault) = session.proceed() else { panic!("it did not fail") };
    let source = session.host.disk.sources.get(fault.span.file).unwrap();
    let calls: Vec<_> = fault.trace.iter().map(|call| (&*call.name, source.line(call.span.start))).collect();
    assert_eq!(calls, [("a", 2), ("b", 3)]);
}

#[test]
fn no_break_spaces_and_combining_accents_work() {
    check(&Tourte, "e\u{301}te\u{301}\u{a0}=\u{202f}1; print(e\u{301}te\u{301});", "1");
    check(&Minilang, "if 1\n\u{a0}\u{a0}print(1)\n  print(2)", "1\n2");
}
