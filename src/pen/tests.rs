//! The turtle's edge cases. What each command gives is among every language's cases.

use super::*;
use crate::drawing::{Point, Primitive};

#[test]
fn rounding_noise_is_clamped_and_a_real_miss_is_not() {
    assert_eq!(color::checked([1.000_000_000_000_000_7, -3e-16, 0.5]), Ok([1.0, 0.0, 0.5]));
    assert_eq!(color::checked([1.000_001, 0.0, 0.0]), Err(PenFault::Channels([1.000_001, 0.0, 0.0])));
    assert_eq!([Quantity::Width.check(-1e-12), square_root(-1e-12)], [Ok(0.0); 2]);
    assert_eq!(RandomNumbers::new(0).between(0.1 + 0.2, 0.3), Ok(0.3));
    assert!(Quantity::Radius.check(-1e-8).is_err() && Quantity::TextSize.check(0.0).is_err());
}

#[test]
fn a_command_that_fails_changes_nothing() {
    let (mut turtle, mut primitives) = (TurtleState::default(), Vec::new());
    turtle.pose.position = Point::new(f64::MAX, f64::MIN);
    let (before, sink) = (turtle, &mut |primitive| primitives.push(primitive));
    let outcomes = [
        turtle.forward(f64::MAX, sink),
        turtle.forward(f64::NAN, sink),
        turtle.turn(f64::INFINITY),
        turtle.arc(1e300, 90.0, sink),
        turtle.circle(1e300, sink),
        turtle.begin_fill(Some([2.0; 3]), sink),
        turtle.end_fill(sink),
    ];
    assert!(outcomes.iter().all(Result::is_err));
    assert_eq!((turtle, primitives), (before, Vec::<Primitive>::new()));
}

#[test]
fn arcs_end_exactly_where_they_should() {
    let end = |heading, radius, turn| {
        let mut turtle = TurtleState::default();
        turtle.pose.heading = heading;
        turtle.arc(radius, turn, &mut |_| ()).unwrap();
        turtle.pose.position
    };
    assert_eq!([end(0.0, 100.0, 90.0), end(0.0, 100.0, -180.0)], [Point::new(100.0, -100.0), Point::new(-200.0, 0.0)]);
    assert_eq!([end(33.3, 1e300, 720.0), end(33.3, 5.0, 0.0)], [Point::default(); 2]);
    let nearly_straight = end(30.0, 1e17, 1e-15f64.to_degrees());
    assert!(nearly_straight.distance(Point::new(50.0, -(7500f64.sqrt()))) < 1e-9, "{nearly_straight:?}");
}

#[test]
fn directions_go_from_zero_up_to_a_turn() {
    let pose = Pose { heading: -1e-20, ..Pose::default() };
    let ways = [(0.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (-0.0, 0.0)];
    assert_eq!(ways.map(|(x, y)| pose.towards(x, y)), [0.0, 45.0, 90.0, 180.0, 270.0, 0.0]);
    assert_eq!(pose.direction(), 0.0);
}

#[test]
fn colours_are_read_in_every_form() {
    let read = ["Green", "grey", "#F80", "#ff8800"].map(|text| color::from_text(text).unwrap());
    assert_eq!(read, [[0.0, 1.0, 0.0], [0.5; 3], [1.0, 136.0 / 255.0, 0.0], [1.0, 136.0 / 255.0, 0.0]]);
    assert_eq!(["#", "#ff88", "#+f8", "ff8800", "transparent", "#éa"].map(color::from_text), [None; 6]);
    assert_eq!(color::names().filter_map(color::by_name).count(), 148);
    for channels in color::names().filter_map(color::by_name) {
        let back = color::from_hsv(color::to_hsv(channels)).unwrap();
        assert!(channels.iter().zip(back).all(|(given, back)| (given - back).abs() < 1e-12), "{channels:?}");
    }
}

#[test]
fn noise_is_smooth_and_uses_its_range() {
    let line: Vec<f64> =
        (-20_000..20_000).map(|step| noise(1, f64::from(step) / 100.0, f64::from(step) / 300.0)).collect();
    assert!(line.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.04));
    assert!(line.iter().any(|&value| value > 0.7) && line.iter().any(|&value| value < -0.7));
    assert!(noise(1, 1e300, -1e300).abs() <= 1.0);
}

#[test]
fn a_seed_gives_the_same_noise_in_every_release() {
    assert_eq!(
        [noise(1, 0.0, 0.0), noise(2, 0.0, 0.0), noise(1, -7.25, 3.0)],
        [-0.023941037981730865, -0.2972618177609449, -0.5035295081745924]
    );
}
