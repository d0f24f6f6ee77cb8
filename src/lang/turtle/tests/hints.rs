//! What beginners write, what they are told, and what one click makes of it.

use proptest::prelude::*;

use super::check;
use crate::lang::turtle::Turtle;
use crate::runtime::Status;
use crate::runtime::testing::{run, seeded};
use crate::source::Diagnostic;

/// The fault of a program, or else its warnings.
fn reports(text: &str) -> Vec<Diagnostic> {
    match run(&Turtle, text, &[]) {
        (_, Status::Failed(fault)) => vec![*fault],
        (host, _) => host.warnings,
    }
}

/// Checks that a text earns one report, which says `told` and has a fix that leaves no fault.
#[track_caller]
fn check_fix(text: &str, mended: &str, told: &str) {
    let [report] = &reports(text)[..] else { panic!("{text:?} earns {:?}", reports(text)) };
    let seen = format!("{} / {}", report.message, report.hints.join(" / "));
    assert_eq!(report.fix.as_ref().and_then(|fix| fix.apply(text)).as_deref(), Some(mended), "{text:?}: {seen}");
    assert!(seen.contains(told), "{seen:?} lacks {told:?}");
    let is_new = |left: &Diagnostic| left.message != report.message && left.message.contains("never called");
    assert!(reports(mended).iter().all(is_new), "{mended:?} earns {:?}", reports(mended));
}

#[test]
fn words_and_names_are_corrected() {
    for (text, mended) in [
        ("fd 10", "fw 10"),
        ("fd10", "fw 10"),
        ("FORWARD 10", "forward 10"),
        ("Forward 10", "forward 10"),
        ("foward 10", "forward 10"),
        ("avance 10", "forward 10"),
        ("répète 4 { fw 1 }", "repeat 4 { fw 1 }"),
        ("penup", "up"),
        ("penup()", "up"),
        ("pen_down", "down"),
        ("goto(1, 2)", "position 1, 2"),
        ("upfw 1", "up fw 1"),
        ("red", "color red"),
        ("pensize 3", "width 3"),
        ("penwidth(3)", "width 3"),
        ("bgcolor(\"light blue\")", "background lightblue"),
        ("direction 90", "heading 90"),
        ("set size 10", "set SIZE 10"),
        ("set Size 10", "set SIZE 10"),
        ("set Xmax 10", "set XMAX 10"),
        ("set step 2", "set STEP 2"),
        ("set côté 10", "set CÔTÉ 10"),
        ("set MY-SIZE 10", "set MY_SIZE 10"),
        ("set my-size 10", "set MY_SIZE 10"),
        ("proc MY-SQUARE { }", "proc MY_SQUARE { }"),
        ("proc square { }", "proc SQUARE { }"),
        ("proc P(size) { }", "proc P(SIZE) { }"),
        ("for i from 1 to 2 up", "for I from 1 to 2 up"),
        ("fw π", "fw PI"),
        ("fw 10px", "fw 10"),
        ("repeat 4 times { }", "repeat 4 { }"),
        ("if 1 then up", "if 1 up"),
        ("for I from 1 to 9 by 2 up", "for I from 1 to 9 step 2 up"),
        ("rt heading + 1", "rt direction + 1"),
        ("fw xcor()", "fw xcor"),
        ("fw pi", "fw PI"),
        ("X = 3", "set X 3"),
        ("x=3", "set X 3"),
        ("x := 3", "set X 3"),
        ("set X = 3", "set X 3"),
        ("set X=3", "set X 3"),
        ("for I = 1 to 3 up", "for I from 1 to 3 up"),
        ("textalign centre", "textalign center"),
        ("while true stop", "while 1 stop"),
    ] {
        check_fix(text, mended, &format!("`{mended}`"));
    }
}

#[test]
fn signs_and_brackets_are_corrected() {
    for (text, mended) in [
        ("repeat 4 [ fw 10 repeat 2 [rt 90] ]", "repeat 4 { fw 10 repeat 2 {rt 90} }"),
        ("repeat 4: fw 10", "repeat 4 fw 10"),
        ("fw 10;", "fw 10"),
        ("fw 1,5", "fw 1.5"),
        ("fw 2 * (1,5 + 1)", "fw 2 * (1.5 + 1)"),
        ("color 0,5 0,2 1", "color 0.5, 0.2, 1"),
        ("color 0,5, 0,2, 1", "color 0.5, 0.2, 1"),
        ("color 1 0 0,5", "color 1, 0, 0.5"),
        ("pos -1,5 2,5", "pos -1.5, 2.5"),
        ("fw 2 ** 3", "fw 2 ^ 3"),
        ("fw 2 × 3", "fw 2 * 3"),
        ("rt 90°", "rt 90"),
        ("fw 2PI", "fw 2 * PI"),
        ("fw pow(2, 3)", "fw 2 ^ 3"),
        ("fw -pow(1 + 1, 2)", "fw -((1 + 1) ^ 2)"),
        ("fw mod(7, 2)", "fw 7 % 2"),
        ("fw sqr(2)", "fw sqrt(2)"),
        ("fw ln(2)", "fw log(2)"),
        ("fw SIN(30)", "fw sin(30)"),
        ("fw sin 30", "fw sin(30)"),
        ("fw random(1 2)", "fw random(1, 2)"),
        ("position(1, 2)", "position 1, 2"),
        ("position(1,2)", "position 1,2"),
        ("up()", "up"),
        ("if 2 = 3 up", "if 2 == 3 up"),
        ("if (2 = 3) up", "if (2 == 3) up"),
        ("if 2 <> 3 up", "if 2 != 3 up"),
        ("if 2 => 3 up", "if 2 >= 3 up"),
        ("if 2 ≤ 3 up", "if 2 <= 3 up"),
        ("if 1 < 2 + 1 < 5 up", "if 1 < 2 + 1 and 2 + 1 < 5 up"),
        ("if 1 && 2 up", "if 1 and 2 up"),
        ("if 1||2 up", "if 1 or 2 up"),
        ("if !1 up", "if not 1 up"),
        ("fill red circle 5", "fill red { circle 5 }"),
        ("proc P(A, A) up", "proc P(A, A2) up"),
        ("proc P(A B) up", "proc P(A, B) up"),
        ("proc P A B { }", "proc P(A, B) { }"),
    ] {
        check_fix(text, mended, &format!("`{mended}`"));
    }
}

#[test]
fn colours_scales_and_texts_are_corrected() {
    for (text, mended) in [
        ("color rouge", "color red"),
        ("color RED", "color red"),
        ("color Orange fw 1", "color orange fw 1"),
        ("color Dark Blue", "color darkblue"),
        ("color dark-blue", "color darkblue"),
        ("opacity 50%", "opacity 50 / 100"),
        ("pos [10 20]", "pos 10 20"),
        ("color ornage", "color orange"),
        ("color light blue", "color lightblue"),
        ("color \"red\"", "color red"),
        ("color 'red'", "color red"),
        ("color(\"red\")", "color red"),
        ("color \"ff8800\"", "color \"#ff8800\""),
        ("color #ff8800", "color \"#ff8800\""),
        ("color rgb(1, 0, 0)", "color 1, 0, 0"),
        ("color 255, 0, 0", "color 1, 0, 0"),
        ("background 255 165 0", "background 1, 0.65, 0"),
        ("color 100 + 9, 51, 0", "color (100 + 9) / 255, 0.2, 0"),
        ("opacity 50", "opacity 0.5"),
        ("fw random(5, 1 + 1)", "fw random(1 + 1, 5)"),
        ("color hsv(20, 80, 100)", "color hsv(20, 0.8, 1)"),
        ("write “l’été”", "write \"l’été\""),
        ("write « oui »", "write \"oui\""),
        ("write 'hi'", "write \"hi\""),
        ("write \"hi", "write \"hi\""),
        ("write \"hi”", "write \"hi\""),
        ("write \"a\\b\"", "write \"a\\\\b\""),
        ("write hello world", "write \"hello world\""),
        ("write(\"hi\")", "write \"hi\""),
        ("write \"a\" 1", "write \"a\", 1"),
        ("write \"a\" + 1", "write \"a\", 1"),
    ] {
        check_fix(text, mended, mended.trim_start_matches("fw ").trim_start_matches("color h"));
    }
}

#[test]
fn a_fix_may_draw_on_the_rest_of_the_program() {
    for (text, mended, told) in [
        ("set SIZE 1 fw size", "set SIZE 1 fw SIZE", "`fw SIZE`"),
        ("set WIDTH 1 fw width", "set WIDTH 1 fw WIDTH", "`fw WIDTH`"),
        ("set X 1 X += 2 + 3", "set X 1 set X X + (2 + 3)", "`set X X + (2 + 3)`"),
        ("set X 1\nX++", "set X 1\nset X X + 1", "`set X X + 1`"),
        ("proc SQUARE { } SQUARE", "proc SQUARE { } call SQUARE", "`call SQUARE`"),
        ("proc SQUARE { } square", "proc SQUARE { } call SQUARE", "`call SQUARE`"),
        ("proc P(A) up\nP(3)", "proc P(A) up\ncall P(3)", "`call P(3)`"),
        ("proc P(A) return A fw P(3)", "proc P(A) return A fw call P(3)", "`fw call P(3)`"),
        ("proc P(A) up call P 3", "proc P(A) up call P(3)", "`call P(3)`"),
        ("proc P return 1 fw P", "proc P return 1 fw call P", "`call P`"),
        ("set SIZE 1 fw SIEZ", "set SIZE 1 fw SIZE", "did you mean `SIZE`?"),
        ("set MY_SIZE 1 fw MY-SIZE", "set MY_SIZE 1 fw MY_SIZE", "did you mean `MY_SIZE`?"),
        ("speed(0)\nfw 1", "\nfw 1", "remove it"),
        ("; title\nfw 1", "# title\nfw 1", "starts with `#`"),
        ("fw XCOR", "fw xcor", "did you mean `xcor`?"),
        ("proc SIDE up call SIED", "proc SIDE up call SIDE", "did you mean `SIDE`?"),
        ("if 0 { } elif 1 { }", "if 0 { } else if 1 { }", "`else if 1 { }`"),
        ("begin_fill()\nfw 1\nend_fill()", "fill {\nfw 1\n}", "`fill { ... }`"),
        ("fill #f80 { }\nfw 1", "fill \"#f80\" { }\nfw 1", "starts a comment"),
        ("fill red\n  fw 1\n  rt 9\nup", "fill red {\n  fw 1\n  rt 9\n}\nup", "`fill red { fw 1 rt 9 }`"),
        ("fw 1 // far", "fw 1 # far", "starts with `#`"),
        ("// title\nfw 1", "# title\nfw 1", "starts with `#`"),
        ("break", "stop", "`stop`"),
        ("return 2 + 1\nup", "stop\nup", "`stop`"),
        ("proc P { return }", "proc P { stop }", "`stop`"),
        ("fw 1 }", "fw 1 ", "remove it"),
        ("fw (1 + 2\nrt 9", "fw (1 + 2)\nrt 9", "add a `)`"),
        ("repeat 4 { fw 1", "repeat 4 { fw 1 }", "this `{` is never closed / add a `}`"),
        ("repeat 4 { fw 1\nup", "repeat 4 { fw 1 }\nup", "add a `}`"),
        ("repeat 4 {\n  fw 1 # far\nup", "repeat 4 {\n  fw 1 # far\n}\nup", "add a `}`"),
        ("repeat 4 {\n  if 1 {\n    fw 1\n  rt 9\n}", "repeat 4 {\n  if 1 {\n    fw 1\n  }\n  rt 9\n}", "add a `}`"),
        ("proc A {\n  up\nproc B { }", "proc A {\n  up\n}\nproc B { }", "close the first one"),
    ] {
        check_fix(text, mended, told);
    }
}

#[test]
fn a_warning_has_a_fix_too() {
    for (text, mended, told) in [
        ("fw sin(cos(PI / 2))", "fw sin(cos(180 / 2))", "`cos` takes degrees"),
        ("repeat 4\n  fw 9\n  rt 90 # turn\nup", "repeat 4 {\n  fw 9\n  rt 90 # turn\n}\nup", "`repeat 4 { ... }`"),
        ("repeat 4\n\tfw 9 rt 90", "repeat 4 {\n\tfw 9 rt 90\n}", "belongs to this `repeat`"),
        ("{\n  while 0\n    up\n    down\n}", "{\n  while 0 {\n    up\n    down\n  }\n}", "this `while`"),
        ("if 1\n  up\nelse\n  up\n  fw 1", "if 1\n  up\nelse {\n  up\n  fw 1\n}", "this `else`"),
        (
            "for I from 1 to 2\n  if 1 {\n    up\n  }\n  up",
            "for I from 1 to 2 {\n  if 1 {\n    up\n  }\n  up\n}",
            "this `for`",
        ),
        ("proc P\n  fw 1\n  rt 9\ncall P", "proc P {\n  fw 1\n  rt 9\n}\ncall P", "this `proc`"),
        ("proc A call B proc B fw 1 # b\n", "proc A call B proc B fw 1 # b\ncall A\n", "add `call A`"),
        ("up pos 1, 1 down proc P fw 1", "up pos 1, 1 down proc P fw 1\ncall P", "`P` is never called"),
    ] {
        check_fix(text, mended, told);
    }
}

#[test]
fn what_one_edit_cannot_mend_is_explained() {
    for (text, told) in [
        ("fw\nrt 90", "`fw` lacks a number"),
        ("for I from 1 { }", "`for` lacks `to`"),
        ("call A proc A { }", "move `proc A` above this call"),
        ("if 1 fw 1 rt 9 else up", "put them in braces"),
        ("fw 1 + not 0", "`1 + (not X)`"),
        ("set X \"a\"", "a text is not a number"),
        ("for I from 1 to 2 up fw I", "seen only in its own block"),
        ("proc P(A, B) up call P(1)", "`P` takes 2 arguments, not 1 / it is defined as `proc P(A, B)`"),
        ("arc -5, 90", "make the angle negative"),
        ("kturtle-script-v1.0\n@(forward) 100", "in KTurtle, not in Turtle"),
        ("reset\nlearn square $x {\n  forward $x\n}", "in KTurtle, not in Turtle"),
        ("repeat 4 { forward 9 turnleft 90 }", "looks like KTurtle"),
        ("import turtle\nt = turtle.Turtle()", "in Python, not in Turtle"),
        ("# A square\nfrom turtle import *\nforward(100)", "in Python, not in Turtle"),
        ("for i in range(4):\n    forward(100)", "in Python, not in Turtle"),
        ("t = Turtle()\nt.forward(100)", "in Python, not in Turtle"),
        ("TO SQUARE :SIZE\n  REPEAT 4 [FD :SIZE RT 90]\nEND", "in Logo, not in Turtle"),
        ("pour carré\nrépète 4 [av 100 td 90]\nfin", "in Logo, not in Turtle"),
        ("repeat 4 [fd 100 rt 90]", "looks like Logo"),
    ] {
        check(text, told);
    }
}

#[test]
fn sound_programs_earn_no_warning() {
    for text in [
        "repeat 4\n  fw 1\nrt 90",
        "repeat 4 fw 1 rt 90",
        "repeat 2\n  repeat 3\n    fw 1\nup",
        "  repeat 4\n  fw 1\n  rt 90",
        "if 1\n  fw 1\n  else fw 2",
        "proc SPARE fw 1 dot 1",
        "color #add 1, 1, 1\n0, 0, 0",
    ] {
        assert_eq!(reports(text), [], "{text}");
    }
}

#[test]
fn a_slip_in_a_turtle_program_names_no_other_language() {
    for text in
        ["# import turtle\nfoo", "write \"t.forward(1) $x :y\" foo", "for I from 1\nto N {\nfoo }", "fw X1.5 foo"]
    {
        let report = format!("{:?}", reports(text));
        assert!(report.contains("SyntaxError") && !report.contains("Turtle"), "{report}");
    }
}

const SCRAPS: &str = "fw color fill begin_fill end_fill set proc call if else elif for from to return break write textalign \
    pos arc speed then hsv pow rgb red Dark sin xcor not X X P MY-SIZE é x 1 0,5 255 ( ( ) ) { { } } [ ] , , - + * / % < = ; : \
    ! | \" \"a\" ' « » \\ # #f80 \n \n \n\t";

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn any_fix_changes_the_text(pieces in prop::collection::vec((prop::sample::select(SCRAPS.split(' ').collect::<Vec<_>>()), any::<bool>()), 1..9)) {
        let text: String = pieces.iter().flat_map(|&(piece, is_spaced)| [piece, if is_spaced { " " } else { "" }]).collect();
        for fix in reports(&text).into_iter().filter_map(|report| report.fix) {
            prop_assert!(fix.span.start <= fix.span.end && fix.apply(&text).is_some_and(|mended| mended != text), "{text:?} {fix:?}");
        }
    }
}
