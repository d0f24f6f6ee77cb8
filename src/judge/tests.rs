use super::Difference::{Background, Color, Extra, Missing};
use super::*;
use crate::drawing::testing::{drawing, primitives};

const SQUARE: &str = "LineTo 0 -100; LineTo 100 -100; LineTo 100 0; LineTo 0 0;";
const CIRCLE: &str = "LineArc 0 0 57.29578 0 360;";

fn judge(model: &str, attempt: &str) -> Verdict {
    Model::new(drawing(model)).judge(&drawing(attempt), &|| false).unwrap()
}

#[track_caller]
fn check(model: &str, attempt: &str, expected: &[Difference]) {
    assert_eq!(judge(model, attempt).differences(), expected);
}

/// As the turtle walks it from home, with each step followed by a turn to the right.
fn walk(steps: impl IntoIterator<Item = (f64, f64)>, primitive: &str) -> String {
    let (mut x, mut y, mut heading) = (0.0, 0.0, 0f64);
    let corner = |(length, turn): (f64, f64)| {
        let (sine, cosine) = heading.to_radians().sin_cos();
        (x, y, heading) = (x + length * sine, y - length * cosine, heading + turn);
        format!("{primitive} {x} {y};")
    };
    steps.into_iter().map(corner).collect()
}

fn polygon(step: f64, primitive: &str) -> String {
    walk([(step, 1.0); 360], primitive)
}

fn fill(color: &str, way: &str) -> String {
    format!("BeginFill {color}; {}; EndFill;", way.replace("Line", "Move"))
}

#[test]
fn order_direction_pieces_and_retracing_do_not_count() {
    let other = "MoveTo 100 -100; LineTo 30 -100; LineTo 0 -100; LineTo 0 0; LineTo 0 -50; MoveTo 0 0; LineTo 100 0; LineTo 100 -100";
    check(SQUARE, other, &[]);
    let (red, blue) = (
        "Color 1 0 0; MoveTo 0 0; LineTo 100 30; LineTo 0 90;",
        "Color 0 0 1; MoveTo 0 30; LineTo 100 0; LineTo 0 90;",
    );
    for width in ["auto", "0.01", "8"] {
        check(&format!("Width {width}; {red}{blue}"), &format!("Width {width}; {blue}{red}"), &[]);
    }
    let halves = fill("1 0 0", "LineTo 0 -100; LineTo 100 -100") + &fill("1 0 0", "LineTo 0 0; LineTo 100 0");
    check(&fill("1 0 0", SQUARE), &halves, &[]);
}

#[test]
fn a_circle_matches_two_arcs_or_360_strokes_but_not_a_larger_one() {
    check(CIRCLE, "LineArc 114.59156 0 57.29578 0 -180; LineArc 0 0 57.29578 0 -180", &[]);
    check(CIRCLE, &polygon(1.0, "LineTo"), &[]);
    check(&polygon(1.0, "LineTo"), CIRCLE, &[]);
    let tick = "MoveTo 50 0; LineTo 52 0";
    check(&(fill("1 0 0", CIRCLE) + tick), &(fill("1 0 0", &polygon(1.0, "MoveTo")) + tick), &[]);
    let hook = walk([(1.0, 1.0); 90].into_iter().chain([(30.0, 90.0), (5.0, 0.0)]), "LineTo");
    check("LineArc 57.29578 -57.29578 57.29578 0 90; LineTo 87.29578 -57.29578; LineTo 87.29578 -52.29578", &hook, &[]);
    check(CIRCLE, &polygon(1.05, "LineTo"), &[Missing, Extra]);
}

#[test]
fn a_side_5_percent_too_long_is_a_difference_even_a_small_one() {
    check("LineTo 0 -100", "LineTo 0 -105", &[Extra]);
    check("LineTo 0 -100", "LineTo 0 -95", &[Missing]);
    check("Width 20; LineTo 0 -100", "Width 20; LineTo 0 -105", &[Extra]);
    check(SQUARE, &SQUARE.replace("100", "105"), &[Missing, Extra]);
    let wheel = |first| walk([(first, 10.0)].into_iter().chain([(20.0, 10.0); 35]), "LineTo");
    assert!(!judge(&wheel(20.0), &wheel(21.0)).matches());
    let plank = |side: u32| format!("LineTo 400 0; LineTo 400 {side}; LineTo 0 {side}; LineTo 0 0");
    assert!(!judge(&plank(20), &plank(21)).matches());
    check("LineTo 800 0; LineTo 800 40", "LineTo 800 0; LineTo 800 42", &[Extra]);
}

#[test]
fn a_rounded_length_passes() {
    check(
        &format!("{SQUARE} LineTo 100 -100; LineTo 100 -150"),
        &format!("{SQUARE} LineTo 99.7 -99.7; LineTo 99.7 -149.7"),
        &[],
    );
}

#[test]
fn place_colour_width_text_and_background_count() {
    check("LineTo 0 -100", "MoveTo 3 0; LineTo 3 -100", &[Missing, Extra]);
    check(SQUARE, &format!("Color 1 0 0; {SQUARE}"), &[Color]);
    let dashes = |first, second| format!("Width 20; Color {first}; LineTo 30 0; Color {second}; LineTo 60 0");
    check(&dashes("1 0 0", "0 0 1"), &dashes("0 0 1", "1 0 0"), &[Color]);
    check(&fill("1 0.65 0", SQUARE), &fill("1 0.5 0", SQUARE), &[Color]);
    check(&format!("Width 8; {SQUARE}"), SQUARE, &[Missing]);
    check(&fill("1 0 0", &format!("MoveTo 0 0; {SQUARE}")), &format!("Color 1 0 0; {SQUARE}"), &[Missing]);
    assert!(!judge(&format!("{SQUARE} Text 12 0 left 36"), &format!("{SQUARE} Text 12 0 left 38")).matches());
    check(&format!("Background 0 0 1; {SQUARE}"), SQUARE, &[Background]);
    check(&format!("Background 1 1 1; {SQUARE}"), SQUARE, &[]);
}

#[test]
fn a_missing_stroke_is_no_wrong_colour_of_those_that_it_meets() {
    let roof = "MoveTo 0 -100; Color 1 0 0; LineTo 50 -187; LineTo 100 -100";
    check(&format!("{SQUARE}{roof}"), SQUARE, &[Missing]);
    check(&format!("{SQUARE}{roof}"), &format!("{SQUARE}{}", roof.replace("1 0 0", "0 0 0")), &[Color]);
    check(&format!("{SQUARE} Color 1 0 0; LineTo 0 -100"), SQUARE, &[Color]);
}

#[test]
fn only_what_shows_counts() {
    let (disc, square) = ("MoveTo 50 -50; Color 0 0 1; Dot 30; MoveTo 0 0;", fill("1 0 0", SQUARE));
    check(&square, &format!("{disc}{square}"), &[]);
    check(&format!("{square}{disc}"), &format!("{disc}{square}"), &[Color]);
    check(SQUARE, &format!("Color 1 0 0; {SQUARE} Color 0 0 0; {SQUARE}"), &[]);
    check(SQUARE, &format!("{SQUARE} Width 0; LineTo 1e9 0; Width 1; Color 1 1 1; MoveTo 300 0; LineTo 400 0"), &[]);
}

#[test]
fn what_is_far_away_or_not_there_at_all_is_judged_too() {
    check(SQUARE, &format!("{SQUARE} MoveTo 1e300 0; LineTo 2e300 0"), &[Extra]);
    check(SQUARE, "", &[Missing]);
    check("", SQUARE, &[Extra]);
    check("", "MoveTo 5 5", &[]);
    assert!(Model::new(drawing(SQUARE)).judge(&drawing(SQUARE), &|| true).is_none());
}

#[test]
fn the_highlights_lie_on_the_differences() {
    let verdict = judge(SQUARE, "LineTo 0 -100; LineTo 100 -100; LineTo 100 0; MoveTo 50 -50; LineTo 50 -70");
    let around = |difference: Difference| {
        let marks = verdict.highlights().marks().filter(|mark| mark.style.color == difference.color());
        let Bounds { min, max } = marks.fold(Bounds::EMPTY, |all, mark| all.union(mark.shape.bounds()));
        [min.x, min.y, max.x, max.y].map(|edge| (edge / 5.0).round() * 5.0)
    };
    assert_eq!([around(Missing), around(Extra)], [[0.0, 0.0, 100.0, 0.0], [50.0, -70.0, 50.0, -50.0]]);
    assert_eq!(verdict.describe(), "something is missing, and something is extra");
}

#[test]
fn the_exact_comparison_gives_the_first_primitive_that_differs() {
    let model = "Color 1 0 0; LineTo 0 -100; Width auto; Text 9 0 left a";
    let mismatch = |attempt: &str| first_mismatch(primitives(model), primitives(attempt)).map(|it| it.describe());
    assert_eq!(mismatch("Color 1 0 0; LineTo -0.0004 -100.0003; Width auto; Text 9 0 left a"), None);
    let expected = "primitive 2: expected `LineTo 0.000000 -100.000000`, found `LineTo 0.000000 -100.010000`";
    assert_eq!(mismatch("Color 1 0 0; LineTo 0 -100.01").unwrap(), expected);
    assert!(mismatch("Color 1 0 0; MoveTo 0 -100").unwrap().starts_with("primitive 2"));
    assert!(mismatch("Color 1 0 0; LineTo 0 -100").unwrap().ends_with("`Width auto`, found the end of the stream"));
    assert!(mismatch(&format!("{model}b")).unwrap().starts_with("primitive 4"));
    assert!(mismatch(&format!("{model};EndFill")).unwrap().starts_with("primitive 5: expected the end"));
}
