//! Generated programs, run by the machine and by a plain tree-walking evaluator that shares no code with it.

mod evaluator;
mod programs;

use proptest::prelude::*;

use self::evaluator::Evaluator;
use super::moments::record;
use crate::drawing::{Extent, Primitive};
use crate::lang::turtle::Turtle;
use crate::runtime::Status;
use crate::runtime::testing::{run, seeded};

/// The evaluator finds the end of an arc in another way, and so may round it differently.
fn agree(ours: &Primitive, theirs: &Primitive) -> bool {
    match (ours, theirs) {
        (Primitive::LineArc(ours), Primitive::LineArc(theirs))
        | (Primitive::MoveArc(ours), Primitive::MoveArc(theirs)) => {
            let size = 100.0 + ours.center.x.abs() + ours.center.y.abs();
            (ours.center, ours.turn) == (theirs.center, theirs.turn) && ours.to.distance(theirs.to) < 1e-9 * size
        }
        _ => ours == theirs,
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_machine_agrees_with_a_tree_walker(program in programs::program()) {
        let (text, (primitives, has_finished)) = (program.text(), Evaluator::run(&program));
        let (host, status) = run(&Turtle, &text, &[]);
        prop_assert!(!matches!(&status, Status::Failed(fault) if fault.kind != "RuntimeError"), "{}\n{:?}", text, status);
        prop_assert_eq!(matches!(status, Status::Finished(_)), has_finished, "{}\n{:?}", text, status);
        prop_assert_eq!(host.primitives.len(), primitives.len(), "{}", text);
        for (ours, theirs) in host.primitives.iter().zip(&primitives) {
            prop_assert!(agree(ours, theirs), "{}\n{:?} {:?}", text, ours, theirs);
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn replay_to_any_moment_agrees_with_a_straight_run(program in programs::program(), fraction in 0.0..1.0) {
        let text = format!("{} repeat 900 {{ rt random(0, 9) down fw 1 {} }}", program.definitions(), program.main());
        let (mut whole, mut host) = record(&text);
        whole.resume(50_000, &mut host);
        let whole = whole.replay().unwrap();
        let step = 1 + (fraction * (whole.steps() - 1) as f64) as u64;
        let (mut straight, mut host) = record(&text);
        while straight.replay().unwrap().steps() < step {
            straight.resume(step - straight.replay().unwrap().steps(), &mut host);
        }
        let (replayed, expected) = (whole.moment(step, &|| false).unwrap(), straight.replay().unwrap().latest());
        for mark in (0..replayed.drawn.marks).filter(|&mark| replayed.drawn.shows(mark) && !replayed.drawn_before.shows(mark)) {
            prop_assert_eq!(whole.step_of_mark(mark, &|| false), Some(step));
        }
        let mut drawn = Extent::default();
        for primitive in &host.primitives {
            drawn.advance(primitive);
        }
        prop_assert_eq!(
            (replayed.step, replayed.drawn, replayed.turtles[0].after, replayed.variables, replayed.levels),
            (step, drawn, expected.turtles[0].after, expected.variables, expected.levels)
        );
    }
}
