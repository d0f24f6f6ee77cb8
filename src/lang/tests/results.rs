//! Results at the edges: of floats, of the order of evaluation, and of what a run may cost.

use super::*;

/// How many budgets a program uses up, with what it prints. Work is counted in steps, so this measures it.
fn cost(language: &dyn Language, text: &str) -> (usize, String) {
    let mut session = TestSession::loaded(language, text);
    let budgets =
        std::iter::repeat_with(|| session.resume()).take_while(|status| *status == Status::OutOfBudget).count();
    (budgets, session.host.output)
}

/// `N` in the program is a size. Four times the size must not cost sixteen times the work.
#[track_caller]
fn check_linear(language: &dyn Language, text: &str, expected: &str) {
    let [small, large] = ["5000", "20000"].map(|size| cost(language, &text.replace('N', size)));
    assert_eq!([small.1.trim_end(), large.1.trim_end()], [expected; 2]);
    assert!(large.0 < 7 * small.0, "{} budgets, then {}", small.0, large.0);
}

#[test]
fn a_large_quotient_rounds_down() {
    check(
        &Tourte,
        "print(1e16 // 3, -1e16 // 3, 1e16 // -3, 1 // 0.1, -0.0 // 1, -1e-300 // 1e300);",
        "3333333333333333.0 -3333333333333334.0 -3333333333333334.0 9.0 -0.0 -1.0",
    );
    check(&Minilang, "print(1e16 // 3)", "3333333333333333");
    check(
        &Neon,
        "n = 1 EE 16; print(n // 3, -n // 3, n // -3, -n // -3)",
        "3333333333333333 -3333333333333334 -3333333333333333 3333333333333334",
    );
}

#[test]
fn a_float_that_lies_halfway_ends_with_an_even_digit() {
    check(&Tourte, "print(1125899906842624.25, 2 ** -25);", "1125899906842624.2 2.9802322387695312e-08");
    check(&Minilang, "print(1125899906842624.25, 1 / 33554432)", "1125899906842624.2 2.9802322387695312e-8");
    check(&Cmm, "print(2097152.25); return;", "2097152.2");
    check(&Neon, "print(0.5078125, 0.5234375)", "0.507812 0.523438");
}

#[test]
fn an_overload_from_the_console_does_not_change_an_operand_of_the_program() {
    let program = "function make() do function sum(t) do x = 1; return (x + (t + t)) end end; make(); first = sum";
    let mut session = TestSession::loaded(&Neon, program);
    session.proceed();
    assert_eq!(session.enter("make(); print(first == sum); sum = first; gc()"), "True");
    session.enter("function T~add(a, b) do x = 100; return (1) end");
    assert_eq!(session.enter("sum(T(v: 1))"), " (Number) = 2");
}

#[test]
fn an_overload_does_not_change_an_earlier_operand_however_its_container_was_made() {
    let (mut session, _folder) = TestSession::beside(&Neon, &[("lib.ne", "t = T(v: 1)")]);
    let program =
        |making| format!("function T~add(a, b) do x = 100; return (1) end; {making}; x = 1; print(x + (t + t))");
    for making in ["t = eval('T(v: 1)')", "t = (@'eval')('T(v: 1)')", "t = listComp('i', 0, 1, 1, '1', 'T(v: 1)')[0]"] {
        check(&Neon, &program(making), "2");
    }
    let status = session.load(&program("import ('lib')"), Unit::Program);
    assert_eq!(session.outcome(status), "2");
}

#[test]
fn keys_of_every_length_are_told_apart() {
    let program = r#"d = ||||; n = 0; key = "";
        while n < 20 { d[key] = n; d[key + "é"] = -n; d[n] = key; key = key + "a"; n = n + 1; }
        print(len(d), d[""], d["aaaaaaa"], d["aaaaaaaa"], d["aaaaaé"], d[d[16]], d[3.0], "b" in d);"#;
    check(&Tourte, program, "60 0 7 8 -5 16 aaa False");
}

#[test]
fn a_neon_string_is_shown_in_the_quotes_that_it_does_not_hold() {
    check(&Neon, r#"print(['a "b"', "it's", '"' + "'"], T(x: '"'))"#, r#"['a "b"', "it's", ""'"] T(x: '"')"#);
}

#[test]
fn replacing_characters_of_other_widths_is_linear() {
    let program = r#"
        string s; for (int i = 0; i < N; i++) { s += "aé€"; }
        for (int i = 0; i < 3 * N / 2; i++) { char c = s[i]; s[i] = s[-1 - i]; s[-1 - i] = c; }
        for (int i = 0; i < N; i++) { s += 'z'; s[3] = "a🐢"[i % 2]; }
        print(s[0]); print(s[3]); string t = s; print(t[3 * N - 1]); print(t + (4 * N - 1)); return;"#;
    check_linear(&Cmm, program, "€🐢az");
}

#[test]
fn joining_and_replacing_items_is_linear() {
    for index in ["i", "i // 2", "0"] {
        let program = format!("l = []; i = 0; while i < N {{ l = l + [i]; l[{index}] = 1; i = i + 1; }} print(l[0]);");
        check_linear(&Tourte, &program, "1");
    }
    check_linear(&Minilang, "t = []\nloop N:i\n t = t + [i]\n t[i // 2] = 1\nprint(t[0])", "1");
    check_linear(&Neon, "l = []; for (i, N) do l += [i]; l[i // 2] = 1 end; print(l[0])", "1");
}

#[test]
fn a_crowd_of_waiting_processes_does_not_slow_the_one_that_works() {
    let program = "
        function f() do await (go); atomic done++ end end
        go = False; done = 0
        for (i, N) do parallel f() end
        for (i, 20 * N) do end
        go = True; await (done == N); print(1)";
    check_linear(&Neon, program, "1");
}

#[test]
fn a_very_long_string_is_refused_as_a_name_or_a_path() {
    for text in ["s <- 1", "@s", "eval(s)", "import (s)", "readFile(s)", "createException(s)"] {
        check_fault(&Neon, &format!("s = 'a' * 17000000; {text}"), "MemoryError:1", "16 MiB");
    }
}

/// Two instructions in a row often share a handler, which must still stop between them.
#[test]
fn a_budget_of_one_step_runs_one_instruction() {
    let slices = |statements: usize| {
        let mut session = TestSession::loaded(&Tourte, &format!("a = 1; {}", "a = a + 1;".repeat(statements)));
        let statuses = std::iter::repeat_with(|| session.run.resume(1, &mut session.host));
        statuses.take_while(|status| *status == Status::OutOfBudget).count()
    };
    assert_eq!(slices(21) - slices(1), 20);
}

#[test]
fn a_power_of_two_divides_as_any_other_number_does() {
    let text = "print(-7 // 4, -7 % 4, 7 // 1, 7 % 1, -8 // 8, -8 % 8, -7 // 3, -7 % 3, 7 // -4, 7 % -4);";
    check(&Tourte, text, "-2 1 7 0 -1 0 -3 2 -2 -1");
}

/// Dictionaries and keys take the places of dead ones, with the pairs the other way round.
#[test]
fn nothing_of_a_collected_dictionary_shows_in_the_next() {
    let text = "i = 0; wrong = 0; while (i < 60000) { key = \"k\" + \"ey\";
        if (i % 3 == 0) { d = ||\"key\":i, \"x\":-1||; } else { d = ||\"x\":-1, \"key\":i||; };
        if (d[key] != i or len(d) != 2 or len([i]) != 1) { wrong = wrong + 1; }; i = i + 1; }; print(wrong);";
    check(&Tourte, text, "0");
}
