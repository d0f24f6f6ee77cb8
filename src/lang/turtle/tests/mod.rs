//! Turtle's faults, hints and limits. Whole programs with their streams are among the conformance cases.

mod model;

use super::Turtle;
use crate::runtime::testing::run;
use crate::runtime::{Language, Status, Unit};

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
fn beginners_get_the_corrected_text() {
    for (text, hint) in [
        ("fd 10", "write `fw 10`"),
        ("fd10", "write `fw 10`"),
        ("FORWARD 10", "write `forward 10`"),
        ("Forward 10", "write `forward 10`"),
        ("fw 1 foward 10", "write `forward 10`"),
        ("avance 10", "write `forward 10`"),
        ("répète 4 { fw 1 }", "write `repeat 4 { fw 1 }`"),
        ("penup", "write `up`"),
        ("penup()", "write `up`"),
        ("goto(1, 2)", "write `position 1, 2`"),
        ("upfw 1", "write `up fw 1`"),
        ("repeat 4 [ fw 10 rt 90 ]", "write `repeat 4 { fw 10 rt 90 }`"),
        ("set size 10", "write `set SIZE 10`"),
        ("set Size 10", "write `set SIZE 10`"),
        ("set côté 10", "write `set COTE 10`"),
        ("set MY_SIZE 10", "write `set MYSIZE 10`"),
        ("fw MY_SIZE", "write `fw MYSIZE`"),
        ("fw size", "write `fw SIZE`"),
        ("proc square { }", "write `proc SQUARE { }`"),
        ("X = 3", "write `set X 3`"),
        ("x=3", "write `set X 3`"),
        ("set X = 3", "write `set X 3`"),
        ("proc SQUARE { } SQUARE", "write `call SQUARE`"),
        ("proc SQUARE { } square", "write `call SQUARE`"),
        ("color 255, 0, 0", "write `color 1, 0, 0`"),
        ("color orange", "write `color 1, 0.65, 0`"),
        ("color rouge", "write `color red`"),
        ("color RED", "write `color red`"),
        ("color grey fw 1", "write `color gray`"),
        ("fw 1,5", "write `fw 1.5`"),
        ("fw 10;", "write `fw 10`"),
        ("fw 2 ** 3", "write `fw 2 ^ 3`"),
        ("fw sqr(2)", "write `fw sqrt(2)`"),
        ("fw sin 30", "write `sin(30)`"),
        ("repeat 4 { fw 1", "this `{` is never closed / add a `}`"),
        ("fw\nrt 90", "`fw` lacks a number"),
        ("print “hi”", "curly quote"),
        ("set SIZE 1 fw SIEZ", "did you mean `SIZE`?"),
        ("call A proc A { }", "move `proc A` above this call"),
    ] {
        check(text, hint);
    }
}

#[test]
fn variables_may_be_called_after_colours() {
    check("set RED 1 color RED, RED, RED color RED\nRED\nRED color RED sin(0) 0 print 1", "1");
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
fn pi_in_an_angle_earns_one_warning() {
    let (host, _) = run(&Turtle, "pos sin(cos(PI / 2)), PI", &[]);
    let messages: Vec<_> = host.warnings.iter().map(|warning| warning.message.as_str()).collect();
    assert_eq!(messages, ["`cos` takes degrees, and `PI` suggests radians"]);
}

#[test]
fn nesting_works_up_to_its_limit() {
    for (open, inner, close) in [("{", "print 1", "}"), ("repeat 1 {", "print 1", "}"), ("repeat 1 ", "print 1", "")] {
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
}

#[test]
fn calls_nest_up_to_their_limit() {
    let nest =
        |depth| format!("set N {depth} proc P {{ set N N - 1 repeat N / (N + 0.5) + 0.5 call P }} call P print N");
    check(&nest(200_000), "0");
    check(&nest(200_001), "RecursionError: calls are nested past the limit of 200,000");
}

#[test]
fn an_entry_carries_on_after_a_fault() {
    let (mut host, mut recording) = (crate::runtime::MemoryHost::default(), Turtle.start());
    recording.keep_moments();
    for entry in ["set A 5 proc P { fw A fw 1 / 0 } repeat 3 call P", "rt 90", "call P"] {
        let source = host.disk.sources.add("entry", None, entry);
        recording.load(&source, Unit::Entry, &mut host).unwrap();
        recording.resume(1000, &mut host);
    }
    let recording = recording.replay().unwrap();
    assert_eq!(recording.latest().turtles[0].after.position, crate::drawing::Point::new(5.0, -5.0));
    assert_eq!(recording.step_of_mark(1, &|| false), Some(8));
    assert_eq!(recording.moment(6, &|| false).unwrap().turtles[0].turn, 90.0);
}
