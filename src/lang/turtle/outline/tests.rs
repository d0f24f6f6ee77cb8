//! What the editor is offered in a text.

use super::*;
use crate::lang::turtle::syntax::lexer::highlight;
use crate::runtime::outline::write_number;

fn with_outline<T>(text: &str, look: impl Fn(TurtleOutline<'_>) -> T) -> T {
    look(TurtleOutline { text, tokens: &highlight(text) })
}

#[test]
fn only_plain_numbers_set_at_the_top_level_are_parameters() {
    let text =
        "set A 25 # angle, 0..90.\nset B -0.5 #-1..1.00\nset C 1 + 2\nrepeat 2 set D 1\n{ set E 1 } set F 3\n# 1..2";
    let found = with_outline(text, |outline| outline.parameters(9));
    let found: Vec<_> =
        found.iter().map(|p| (p.name.as_str(), p.literal.value, p.bounds.clone(), p.precision)).collect();
    assert_eq!(found, [("A", 25.0, Some(0.0..=90.0), 0), ("B", -0.5, Some(-1.0..=1.0), -2), ("F", 3.0, None, 0)]);
}

#[test]
fn a_minus_is_a_sign_unless_it_subtracts() {
    let values = |text| {
        with_outline(text, |outline| {
            (0..outline.tokens.len()).filter_map(|at| Some(outline.literal(at)?.value)).collect::<Vec<_>>()
        })
    };
    assert_eq!(values("fw -1 fw 5 -2 fw X-3 fw 2*-4"), [-1.0, 5.0, 2.0, 3.0, 2.0, -4.0]);
    assert_eq!(values("pos 1 -2 pos 3 -4, 5 pos (6 -7) 8"), [1.0, -2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
}

#[test]
fn plain_colours_have_a_swatch() {
    let swatch = |text| with_outline(text, |outline| outline.swatch(0).map(|swatch| (swatch.range, swatch.channels)));
    assert_eq!(swatch("color gray fw 1"), Some((6..10, [0.5; 3])));
    assert_eq!(swatch("color 1, .5, 0"), Some((6..14, [1.0, 0.5, 0.0])));
    assert_eq!([swatch("color 1 0 1 / 2"), swatch("color R, 0, 0")], [None, None]);
}

#[test]
fn numbers_keep_their_precision() {
    let written =
        [(0.3000001, -2), (-0.001, -1), (24.6, 0), (3e15, 15)].map(|(value, precision)| write_number(value, precision));
    assert_eq!(written, ["0.30", "0.0", "25", "3e15"]);
}

#[test]
fn the_additions_have_bodies_too() {
    let text =
        "if 1 set A 1 else set B 1 while call F set C 1 for I from 1 to 2 set D 1 branch set E 1 fill { set F 1 }
        set G 1 and 0 set H 2 % 3 set É_1 4 call P set J 5 if 1 stop set K 6";
    let names =
        with_outline(text, |outline| outline.parameters(9).into_iter().map(|found| found.name).collect::<Vec<_>>());
    assert_eq!(names, ["É_1", "J", "K"]);
}

#[test]
fn a_number_that_is_a_whole_argument_has_the_bounds_of_its_place() {
    let bounds = |text| {
        with_outline(text, |outline| {
            let literals = (0..outline.tokens.len()).filter_map(|at| outline.literal(at));
            let show = |literal: Literal| {
                literal.bounds.map_or("-".to_owned(), |own| format!("{}..{}", own.start(), own.end()))
            };
            literals.map(show).collect::<Vec<_>>().join(" ")
        })
    };
    assert_eq!(
        bounds("color 0.9, 1 / 2, 0 background 0 0 X * 3 fill 1 1 1 { fw 1 }"),
        "0..1 - - 0..1 0..1 0..1 - 0..1 0..1 0..1 -"
    );
    assert_eq!(bounds("color hsv(30, 0.5, min(2, X)) opacity 1 opacity 2 - X"), "- 0..1 - 0..1 -");
    assert_eq!(bounds("width 2 circle 3 dot 4 arc 5, 6 arc 7 -8"), "0..inf 0..inf 0..inf 0..inf - 0..inf -");
    assert_eq!(bounds("textsize 2.5 fw sqrt(2) + asin(1) + (3) pos 1, 2"), "0.1..inf 0..inf -1..1 - - -");
    assert_eq!(bounds("set A -5 # -9..9\nset B 5\n# 1..9"), "-9..9 -");
}

#[test]
fn every_form_of_colour_has_a_swatch_and_keeps_its_form() {
    for (command, written, channels, rewritten) in [
        ("color", "red", [1.0, 0.0, 0.0], "1, 0.6, 0.2"),
        ("background", "aqua", [0.0, 1.0, 1.0], "\"#ff9933\""),
        ("fill", "\"#00f\"", [0.0, 0.0, 1.0], "\"#f93\""),
        ("color", "\"#0000FF\"", [0.0, 0.0, 1.0], "\"#ff9933\""),
        ("fill", "hsv(-120, 1, 0.5)", [0.0, 0.0, 0.5], "hsv(30, 0.8, 1)"),
        ("color", "0 0 1", [0.0, 0.0, 1.0], "1 0.6 0.2"),
        ("color", "tan", [210.0 / 255.0, 180.0 / 255.0, 140.0 / 255.0], "\"#ff9933\""),
    ] {
        let text = format!("{command} {written} {{ }}");
        with_outline(&text, |outline| {
            let swatch = outline.swatch(0).unwrap();
            assert_eq!((&text[swatch.range], swatch.channels), (written, channels));
            assert_eq!(outline.write_color(written, [1.0, 0.6, 0.2]), rewritten);
        });
    }
    with_outline("color tan(45), 0, 0", |outline| {
        assert_eq!(outline.swatch(0), None);
        assert_eq!(
            ["red", "navy"].map(|name| outline.write_color(name, [1.0, 165.0 / 255.0, 0.0])),
            ["1, 0.647, 0", "orange"]
        );
        assert_eq!(outline.write_color("hsv(200, 1, 1)", [0.5; 3]), "hsv(200, 0, 0.5)");
    });
}
