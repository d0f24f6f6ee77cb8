//! Turtle's values, faults and limits. Whole programs with their streams are among the conformance cases.

mod hints;
mod model;
mod moments;
mod samples;

use super::Turtle;
use crate::drawing::Primitive;
use crate::runtime::testing::run;
use crate::runtime::{Dialect, Language, MemoryHost, Status, Unit};

/// Checks what a program prints, followed by its fault's kind, message and hints if it has one.
#[track_caller]
fn check(text: &str, expected: &str) {
    let (host, status) = run(&Turtle, text, &[]);
    let mut seen = host.aside.replace('\n', " ");
    if let Status::Failed(fault) = status {
        seen += &format!("{}: {} / {}", fault.kind, fault.message, fault.hints.join(" / "));
        assert!(seen.contains(expected), "{seen:?} lacks {expected:?}");
    } else {
        assert_eq!(seen.trim_end(), expected);
    }
}

#[test]
fn variables_may_be_called_after_colours() {
    check("set RED 1 color RED, RED, RED color RED\nRED\nRED color RED sin(0) 0 print 1", "1");
    check("set RGB 1 set HSV 0 color RGB(1) 0 color HSV(1)(1) color RGBsin(0)\n0 print 1", "1");
}

#[test]
fn numbers_print_in_their_shortest_form() {
    check("print 3 print 0.5 print 0.1 + 0.2 print -0 print 1e21 print 1e-7", "3 0.5 0.30000000000000004 0 1e21 1e-7");
}

#[test]
fn signs_bind_tighter_than_powers() {
    check("print -3 ^ 2 print 2 ^ 3 ^ 2 print 2 ^ -1 print 2 * 3 ^ 2 * 2 print 0 ^ 0 print --+1", "9 512 0.5 36 1 1");
}

#[test]
fn a_product_is_rounded_before_it_is_added() {
    check("set X 0.1 print 1 * 1 - X * 10 print -X * 10 + X * 10 print 2 * 3 + 4 * 5 - 6 * 7", "0 0 -16");
    check("proc P(A) { local B A * 2 return A + B * 3 - (A - 1) / 4 + (0 or A * 1) } print call P(5)", "35");
}

#[test]
fn right_angles_are_exact() {
    check("print sin(180) print cos(-90) print sin(450) print tan(180) print cos(36e20)", "0 0 1 0 1");
}

#[test]
fn a_body_that_did_not_run_sets_nothing() {
    check("repeat 0 set X 1 print X", "the variable `X` has no value");
    check("proc P set X 1 print X", "the variable `X` has no value");
    check("proc P print X set X 2 call P", "2");
}

#[test]
fn a_seed_gives_the_same_numbers_in_every_release() {
    check("print random(0, 1) print random(-10, 10)", "0.7987585906186658 1.452781929997256");
}

#[test]
fn nesting_works_up_to_its_limit() {
    for (open, inner, close) in [
        ("{", "print 1", "}"),
        ("repeat 1 {", "print 1", "}"),
        ("repeat 1 ", "print 1", ""),
        ("if 1 ", "print 1", ""),
        ("for I from 1 to 1 {", "print 1", "}"),
    ] {
        check(&[open.repeat(256), inner.into(), close.repeat(256)].concat(), "1");
        check(&[open.repeat(257), inner.into(), close.repeat(257)].concat(), "limit of 256");
    }
    check(&format!("print {}1{}", "sqrt(".repeat(256), ")".repeat(256)), "1");
    check(&format!("print {}", "(".repeat(100_000)), "limit of 256");
}

#[test]
fn flat_chains_have_no_limit() {
    check(&format!("print 0{}", " + 1".repeat(100_000)), "100000");
    check(&format!("print 2{}", " ^ 1".repeat(100_000)), "2");
    check(&format!("print {}1", "-".repeat(100_001)), "-1");
    check(&format!("print {}7", "not ".repeat(100_001)), "0");
    check(&format!("print 1{}", " and 2 or 0".repeat(50_000)), "1");
    check(&format!("{}print 2", "if 0 print 1 else ".repeat(50_000)), "2");
}

#[test]
fn calls_nest_up_to_their_limit() {
    let nest =
        |depth| format!("set N {depth} proc P {{ set N N - 1 repeat N / (N + 0.5) + 0.5 call P }} call P print N");
    check(&nest(200_000), "0");
    check(&nest(200_001), "RecursionError: calls are nested past the limit of 200,000");
}

#[test]
fn a_recursion_stops_before_its_frames_take_gigabytes() {
    check(&format!("proc P {{ {} call P }} call P", "local A 1 ".repeat(2000)), "RecursionError");
    check(&format!("proc P {} call P call P", "branch ".repeat(200)), "RecursionError");
}

#[test]
fn rounding_noise_is_forgiven_wherever_there_is_a_range() {
    let tiny = "set T 0.3 - 0.1 - 0.2 set ONE 1 - 9 * T";
    check(
        &format!("{tiny} print sqrt(T), T ^ 0.5, (-2) ^ (3 * ONE), asin(ONE), acos(-ONE), random(ONE, 1)"),
        "0 0 -8 90 180 1",
    );
    let (host, status) = run(&Turtle, &format!("{tiny} width T opacity ONE dot T background hsv(0, T, ONE)"), &[]);
    let width = Primitive::Width(crate::drawing::PenWidth::Units(0.0));
    assert_eq!(host.primitives, [width, Primitive::Opacity(1.0), Primitive::Dot(0.0), Primitive::Background([1.0; 3])]);
    assert_eq!(status, Status::Finished(None));
    for miss in ["fw sqrt(-1e-8)", "fw (-1e-8) ^ 0.5", "fw asin(1.00000001)", "fw log(-1e-12)", "textsize 0"] {
        check(miss, "RuntimeError");
    }
}

#[test]
fn a_value_that_is_not_finite_reaches_no_command() {
    for command in
        ["if B up", "while B - B up", "local X B", "for I from 1 to B up", "call P(B)", "call R", "write B", "arc 1, B"]
    {
        let command = command.replace('B', "exp(999)");
        check(&format!("proc P(A) up proc R return 1e308 * 10 {command}"), "too large to be a number");
    }
    check("fw min(1, exp(999) - exp(999))", "too large to be a number");
    let (host, _) = run(&Turtle, "proc P fill { return exp(999) } call P", &[]);
    assert_eq!(host.primitives, [Primitive::BeginFill([0.0; 3])]);
}

#[test]
fn the_added_functions_give_round_values_where_they_should() {
    check(
        "print asin(0.5), acos(0.5), atan(1), acos(0), log(1), exp(0), -6 % 3, 1e18 % -7, 0.5 % 2",
        "30 60 45 90 0 1 0 -6 0.5",
    );
    check(r#"print "a # \"b\"", 1 / 4, "", 2"#, r#"a # "b" 0.25  2"#);
    check("set A noise(1, 2) print random(0, 1), A == noise(1, 2)", "0.7987585906186658 1");
}

#[test]
fn a_side_that_was_skipped_checks_no_variable() {
    check("print 0 and X print X", "0 RuntimeError: the variable `X` has no value");
    check("if 1 up else if X up print X", "the variable `X` has no value");
}

#[test]
fn only_a_stop_outside_procedures_ends_the_program_early() {
    assert_eq!(run(&Turtle, "repeat 2 stop", &[]).1, Status::Finished(Some(0)));
    assert_eq!(run(&Turtle, "proc P stop call P", &[]).1, Status::Finished(None));
}

#[test]
fn every_endless_program_runs_out_of_budget() {
    let long = format!("while 1 write \"{}\"", "x".repeat(1 << 20));
    let calls = "proc P(N) { if N > 0 { call P(N - 1) call P(N - 1) } } call P(99)";
    for text in
        ["while 1 { }", "while 1 while 0 { }", "repeat 1e300 { }", "for I from 0 to 1 step 1e-320 { }", calls, &long]
    {
        let (mut host, mut run) = (MemoryHost::default(), Turtle.start());
        let source = host.disk.sources.add("test", None, text);
        run.load(&source, Unit::Program, &mut host).unwrap();
        assert_eq!(run.resume(1000, &mut host), Status::OutOfBudget);
        assert!(host.primitives.len() <= 1, "a long text costs a whole budget");
    }
}

#[test]
fn the_course_has_none_of_the_additions() {
    let fault = |text: &str| {
        let mut host = MemoryHost { dialect: Dialect::Course, ..MemoryHost::default() };
        let source = host.disk.sources.add("test", None, text);
        Turtle.check(&source, &mut host)
    };
    let added = super::vocabulary::words().into_iter().filter(|word| !super::vocabulary::is_in_course(word.name));
    let uses = added.map(|word| match super::vocabulary::keyword(word.usage.split([' ', '(']).next().unwrap()) {
        Some(keyword) if keyword.starts_command() => word.usage.to_owned(),
        _ => format!("color {}", word.usage),
    });
    let forms = "set A_B 1|set É 1|fw 1 % 2|fw 1 < 2|fw 1 != 2|print 1, 2|print \"a\"|color \"#f80\"|color tan|proc P() up|call P(1)|fw call P";
    for text in uses.chain(forms.split('|').map(str::to_owned)) {
        let fault = fault(&text).unwrap_or_else(|| panic!("{text}"));
        assert!(fault.kind == "SyntaxError" && fault.message.contains("not in the course"), "{text}: {fault:?}");
    }
    assert_eq!(fault("color tan(45) 0 -0 proc P2 pos 1, 2 call P2 print random(1, 2) color gray"), None);
    for (text, mended) in
        [("color orange", "color 1, 0.65, 0"), ("set MON_CÔTÉ 1", "set MONCOTE 1"), ("set côté 1", "set COTE 1")]
    {
        assert_eq!(fault(text).unwrap().fix.unwrap().apply(text).unwrap(), mended);
    }
}
