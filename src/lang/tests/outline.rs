//! What the editor is told of a script: its numbers, sliders, colours, definitions and words.

use super::*;
use crate::runtime::outline::Outline;

fn with_outline<T>(language: &dyn Language, text: &str, look: impl Fn(&dyn Outline, usize) -> T) -> T {
    let tokens = language.highlight(text);
    look(&*language.outline(text, &tokens).unwrap(), tokens.len())
}

#[track_caller]
fn check_sliders(language: &dyn Language, text: &str, expected: &str) {
    let sliders = with_outline(language, text, |outline, _| outline.parameters(9));
    let shown = sliders.iter().map(|slider| {
        let bounds = slider.bounds.as_ref().map(|bounds| format!(" {bounds:?}")).unwrap_or_default();
        format!("{} {}{bounds} e{}", slider.name, &text[slider.literal.range.clone()], slider.precision)
    });
    assert_eq!(shown.collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn a_slider_is_a_plain_number_at_the_top_level_that_has_a_range_or_never_changes() {
    let tourte = "a = -2; # -5..5.0\nb = 0.5;\ni = 0; i = i + 1;\nc = 1 + 2; d = 1\n + 2; if a { e = 1; } f[0] = 1;\ng = 1; # 1..2\ng = g;";
    check_sliders(&Tourte, tourte, "a -2 -5.0..=5.0 e0, b 0.5 e-1, g 1 1.0..=2.0 e0");
    check_sliders(
        &Minilang,
        "a = 3 # 1..9\nloop 2\n    b = 1\nt.c = 1\nu = [\nd=1\n]\ne = 4",
        "a 3 1.0..=9.0 e0, e 4 e0",
    );
    let cmm = "#define N -3 // -9..9\nfloat a = 1.5; /* 0..2.00 */\nfor (int i = 0; ; ) { int b = 1; } int c = 2; c++;";
    check_sliders(&Cmm, cmm, "N -3 -9.0..=9.0 e0, a 1.5 0.0..=2.0 e-2");
    let neon = "a = 1 # 0..1.0\nif (a) then b = 1 else c = 2 end\nd = 2 EE 3\ne = 5; f = 6\n7 -> f";
    check_sliders(&Neon, neon, "a 1 0.0..=1.0 e-1, e 5 e0");
}

#[test]
fn a_dragged_number_keeps_its_type_and_stays_within_what_its_place_allows() {
    let literals = |language, text| {
        with_outline(language, text, |outline, count| {
            let found = (0..count).filter_map(|index| outline.literal(index));
            found
                .map(|found| (found.value, found.precision, found.bounds.map(|bounds| *bounds.end())))
                .collect::<Vec<_>>()
        })
    };
    let unbounded = Some(f64::INFINITY);
    assert_eq!(
        literals(&Tourte, "f(-1, x -2, 3., 0.50);"),
        [(-1.0, 0, None), (2.0, 0, None), (3.0, -1, None), (0.5, -2, None)]
    );
    assert_eq!(literals(&Neon, "x<1; x-2; 0xE3"), [(1.0, 0, unbounded), (2.0, 0, unbounded)]);
    assert_eq!(
        literals(&Minilang, "turtle.hsv(9, 0.5, x / 2)\nturtle.dot(3)"),
        [(9.0, 0, None), (0.5, -1, Some(1.0)), (2.0, 0, None), (3.0, 0, unbounded)]
    );
}

#[test]
fn a_swatch_is_written_back_in_the_form_that_it_had() {
    let repainted = |text: &str| {
        with_outline(&Tourte, text, |outline, count| {
            let mut repainted = text.to_owned();
            for swatch in (0..count).rev().filter_map(|index| outline.swatch(index)) {
                repainted
                    .replace_range(swatch.range.clone(), &outline.write_color(&text[swatch.range], [1.0, 0.5, 0.0]));
            }
            repainted
        })
    };
    let calls = "color('red'); p = [\"#123\", 'red', '']; background(0, 0, 1); hsv(9, 1, 1); color(1, 0, x); '";
    assert_eq!(
        repainted(&format!("import 'turtle'; {calls}")),
        "import 'turtle'; color('#ff8000'); p = [\"#ff8000\", 'red', '']; background(1, 0.5, 0); hsv(30, 1, 1); color(1, 0, x); '"
    );
    assert_eq!(repainted(calls), calls);
}

#[test]
fn a_function_is_found_where_it_is_defined() {
    let texts: [(&dyn Language, &str); 4] =
        [(&Tourte, "f(); func f"), (&Minilang, "f()\ndef f"), (&Cmm, "f(); fun f"), (&Neon, "f(); method f")];
    for (language, text) in texts {
        assert_eq!(
            with_outline(language, text, |outline, _| outline.definition("f")),
            Some(text.len() - 1..text.len())
        );
    }
}

#[test]
fn the_turtle_s_words_are_known_where_it_is_asked_for() {
    let usages = |language: &dyn Language, text: &str, name: &str| -> Vec<&str> {
        let words = language.words(text, &language.highlight(text));
        words.into_iter().filter(|word| word.name == name).map(|word| word.usage).collect()
    };
    assert_eq!(usages(&Tourte, "import \"turtle\"", "dot"), ["dot(radius)"]);
    assert_eq!(usages(&Cmm, "#include \"turtle\"", "dot"), ["dot(radius)"]);
    assert_eq!(usages(&Minilang, "turtle.", "dot"), ["turtle.dot(radius)"]);
    assert_eq!(usages(&Neon, "import ('a', 'turtle')", "sin").len(), 1);
    assert_eq!(usages(&Neon, "import ('a', 'turtle')", "dot"), ["dot(radius)"]);
    assert_eq!(usages(&Tourte, "# import \"turtle\"\nprint(\"turtle\");", "dot"), [""; 0]);
}
