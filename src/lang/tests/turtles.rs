//! A turtle for each of Neon's processes.

use super::*;
use crate::drawing::Primitive;

#[track_caller]
fn check_neon(text: &str, expected: &str) -> TestSession {
    check_drawing(&Neon, &format!("import ('turtle')\n{text}"), expected)
}

#[test]
fn processes_move_in_turns_and_the_stream_follows_the_change_of_turtle() {
    let text = "function walk() do forward(1); forward(1) end
        parallel walk(); right(90); color('red'); parallel walk()";
    let (east, north) = ("Color 1 0 0; LineTo", "Color 0 0 0; LineTo 0");
    check_neon(
        text,
        &format!(
            "Color 1 0 0; MoveTo 0 0; LineTo 1 0; MoveTo 0 0; {north} -1; MoveTo 1 0; {east} 2 0; MoveTo 0 -1; {north} -2"
        ),
    );
}

#[test]
fn an_atomic_block_draws_without_a_break() {
    let text = "function walk() do atomic forward(1); forward(1) end end; parallel walk(); parallel walk()";
    check_neon(text, "MoveTo 0 0; LineTo 0 -1; LineTo 0 -2; MoveTo 0 0; LineTo 0 -1; LineTo 0 -2");
}

#[test]
fn a_new_turtle_has_nothing_saved_and_no_area_open() {
    let text = "import ('turtle'); function f() do
            try restore() except () do output(1) end
            try end_fill() except () do output(2) end
        end
        save(); begin_fill(); parallel f()";
    check(&Neon, text, "12");
}

#[test]
fn a_process_s_area_is_given_whole_at_its_end() {
    let text = "function area() do begin_fill('red'); forward(1); forward(1); end_fill() end
        function line() do right(90); forward(5) end
        parallel line(); parallel area()";
    check_neon(text, "MoveTo 0 0; LineTo 5 0; MoveTo 0 0; BeginFill 1 0 0; LineTo 0 -1; LineTo 0 -2; EndFill");
}

#[test]
fn no_process_draws_into_the_area_that_its_creator_has_open() {
    let text = "function line() do right(90); forward(5) end
        begin_fill(); forward(1); p = parallel line(); await (p == None); forward(1); end_fill()";
    check_neon(text, "BeginFill 0 0 0; LineTo 0 -1; LineTo 0 -2; EndFill; MoveTo 0 -1; LineTo 5 -1");
}

#[test]
fn an_area_that_a_process_leaves_open_keeps_its_strokes_and_warns_once() {
    let text = "function f() do begin_fill(); forward(1) end; parallel f(); parallel f()";
    assert_eq!(check_neon(text, "MoveTo 0 0; LineTo 0 -1; MoveTo 0 0; LineTo 0 -1").host.warnings.len(), 1);
    let mut session =
        TestSession::loaded(&Neon, "import ('turtle'); function f() do begin_fill(); dot(1); 1 // 0 end; parallel f()");
    assert!(matches!(session.proceed(), Status::Failed(_)));
    assert_eq!(session.drawn(), "MoveTo 0 0; Dot 1");
}

#[test]
fn the_host_hears_of_each_command_with_its_turtle_and_its_turn() {
    let text = "import ('turtle'); function f() do heading(350) end; left(30); xcor(); up(); parallel f()";
    let TestSession { mut run, host } = TestSession::loaded(&Neon, text);
    let mut watcher = WatchingHost::new(host);
    while run.resume(BUDGET, &mut watcher) == Status::OutOfBudget {}
    assert_eq!(watcher.acts, [(0, -30.0), (0, 0.0), (1, 0.0), (1, 20.0)]);
}

#[test]
fn ten_thousand_turtles_draw_together() {
    let text = "import ('turtle'); go = False
        function ray() do await (go); for (i, 3) do forward(10) end end
        for (n, 10000) do right(0.036); parallel ray() end
        go = True";
    let mut session = TestSession::loaded(&Neon, text);
    assert_eq!(session.proceed(), Status::Finished(None));
    let ends = session.host.primitives.iter().filter_map(|primitive| match primitive {
        Primitive::LineTo(end) => Some(end.x.hypot(end.y).round()),
        _ => None,
    });
    let ends: Vec<f64> = ends.collect();
    assert_eq!(ends.len(), 30_000);
    assert!(ends.is_sorted());
}

#[test]
fn the_stream_knows_what_the_main_turtle_did_alone() {
    let text = "function f() do color('blue'); dot(1) end
        width(2); color('red'); forward(1); p = parallel f(); await (p == None); dot(2); width(3); parallel f()";
    let expected = "Width 2; Color 1 0 0; LineTo 0 -1; MoveTo 0 -1; Color 0 0 1; Dot 1; MoveTo 0 -1; Color 1 0 0; Dot 2; \
        Width 3; MoveTo 0 -1; Color 0 0 1; Dot 1";
    check_neon(text, expected);
}
