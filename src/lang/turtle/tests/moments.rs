//! What the timeline and the inspector are told of a run.

use crate::drawing::Point;
use crate::lang::turtle::Turtle;
use crate::runtime::{Language, Level, MemoryHost, Moment, Run, Unit};
use crate::source::{FileId, Span};

pub fn record(text: &str) -> (Box<dyn Run>, MemoryHost) {
    let (mut host, mut recording) = (MemoryHost { seed: 7, ..MemoryHost::default() }, Turtle.start());
    recording.keep_moments();
    let source = host.disk.sources.add("test", None, text);
    recording.load(&source, Unit::Program, &mut host).unwrap();
    (recording, host)
}

/// The moment after each step, with the text of its command.
fn moments(text: &str) -> Vec<(&str, Moment)> {
    let (mut run, mut host) = record(text);
    run.resume(1000, &mut host);
    let replay = run.replay().unwrap();
    let moments = (1..=replay.steps()).map(|step| replay.moment(step, &|| false).unwrap());
    moments.map(|moment| (&text[moment.command.unwrap().range()], moment)).collect()
}

#[test]
fn each_call_shows_its_own_parameters_and_locals() {
    let text =
        "local T 9 set G 1 proc P(N) { local H N / 2 if N > 2 print 5 + call P(H) while 1 { local H 7 dot 1 stop } }
        for I from 3 to 4 { local K I call P(K) }";
    let (_, moment) = moments(text).into_iter().find(|(command, _)| *command == "dot 1").unwrap();
    let list = |variables: &[(String, f64)]| {
        variables.iter().map(|(name, value)| format!(" {name}={value}")).collect::<String>()
    };
    let describe = |level: &Level| match level {
        Level::Call { span, variables, .. } => format!("{}{}", &text[span.range()], list(variables)),
        Level::Loop { turn, count, variables, .. } => format!("{turn}/{count:?}{}", list(variables)),
    };
    let levels: Vec<_> = moment.levels.iter().map(describe).collect();
    assert_eq!(levels, ["1/None", "call P(H) N=1.5 H=7", "call P(K) N=3 H=1.5", "1/Some(2) I=3 K=3"]);
    assert_eq!(list(&moment.variables), " G=1 T=9");
}

#[test]
fn the_turtle_glides_along_an_arc_and_stays_still_for_a_circle() {
    let moments = moments("arc 10, -450 circle 5 dot 1");
    let [arc, circle, dot] = [0, 1, 2].map(|step| moments[step].1.turtles[0]);
    assert_eq!((arc.center, arc.turn, arc.mark), (Some(Point::new(-10.0, 0.0)), -450.0, Some(0)));
    assert!(arc.pose_at(0.4).position.distance(Point::new(-20.0, 0.0)) < 1e-9);
    for still in [circle, dot] {
        assert_eq!((still.before, still.turn, still.center, still.mark), (still.after, 0.0, None, None));
    }
}

#[test]
fn an_area_shows_when_its_block_ends() {
    let (mut run, mut host) = record("fw 1 fill { repeat 10000 fw 1 } dot 1 fill { fw 1 / 0 }");
    run.resume(100_000, &mut host);
    let replay = run.replay().unwrap();
    let steps = [0, 1, 2, 10_001, 10_002].map(|mark| replay.step_of_mark(mark, &|| false).unwrap());
    assert_eq!(steps, [1, 20_003, 4, 20_002, 20_004]);
    assert!(!replay.latest().drawn.shows(10_003));
}

#[test]
fn an_entry_carries_on_after_a_fault() {
    let (mut host, mut run) = (MemoryHost::default(), Turtle.start());
    run.keep_moments();
    let first = "set A 5 proc P(Z) fill { fw A fw 1 / Z } repeat 3 call P(0)";
    for entry in [first, "rt 90", "proc Q(X, Y) { call P(Y) print X, Y } call Q(4, 1)"] {
        let source = host.disk.sources.add("entry", None, entry);
        run.load(&source, Unit::Entry, &mut host).unwrap();
        run.resume(1000, &mut host);
    }
    let replay = run.replay().unwrap();
    assert_eq!((replay.latest().turtles[0].after.position, &*host.aside), (Point::new(6.0, -5.0), "4 1\n"));
    assert_eq!(replay.step_of_mark(3, &|| false), Some(12));
    assert_eq!(replay.moment(7, &|| false).unwrap().turtles[0].turn, 90.0);
}

#[test]
fn a_procedure_owns_the_strokes_of_its_own_calls_only() {
    let text = "proc SIDE fw 1\nproc TWO { call SIDE call SIDE }\ncall SIDE call TWO fw 1";
    let (mut run, mut host) = record(text);
    run.resume(1000, &mut host);
    let (replay, origins) = (run.replay().unwrap(), &host.origins);
    let lit = |word: &str| {
        let code = Span::new(FileId::default(), replay.command_at(text.find(word).unwrap()).unwrap());
        let chosen = origins.choose(|span| code.holds(span));
        (0..4).filter(|&index| chosen[host.drawn_by[index] as usize]).collect::<Vec<_>>()
    };
    assert_eq!([lit("SIDE"), lit("TWO"), lit("call SIDE }")], [vec![0, 1, 2], vec![1, 2], vec![2]]);
}
