//! What must hold for any input at all. The fuzz targets and the property tests both call these, which panic otherwise.

use std::io::Cursor;
use std::ops::ControlFlow;

use crate::drawing::{Drawing, Point, Primitive, Viewport, stream};
use crate::export::{ExportError, Format, Picture, Recipe, Settings, Size};
use crate::lang;
use crate::render::{Cores, Pixmap, Scene};
use crate::runtime::{Language, MemoryHost, Status, Step, Unit};
use crate::source::{self, Styling};

/// The steps of each slice of a run. The first stop it in many places, and the last let it collect garbage and
/// take its processes through many turns.
const BUDGETS: [u64; 8] = [1, 13, 499, 499, 499, 1999, 7001, 30_011];

/// Decodes, highlights, checks and runs a program, with no file in its reach.
pub fn program(language: &str, bytes: &[u8]) {
    let language = lang::by_id(language).expect("a language's id");
    let Some(decoded) = source::decode(bytes) else { return };
    highlight(language, &decoded.text);
    language.is_complete(&decoded.text);
    run(language, &decoded.text);
}

fn highlight(language: &dyn Language, text: &str) {
    let (tokens, mut end) = (language.highlight(text), 0);
    for token in &tokens {
        assert!(end <= token.range.start && text.get(token.range.clone()).is_some(), "{token:?} is out of place");
        end = token.range.end;
    }
    if let Some(outline) = language.outline(text, &tokens) {
        outline.parameters(20);
        for index in 0..tokens.len().min(100) {
            outline.literal(index);
            outline.swatch(index);
        }
    }
}

/// Runs the text as a program, and then as a console entry on top of whatever that left.
fn run(language: &dyn Language, text: &str) {
    let mut host = MemoryHost { input: ["12", "é x", ""].map(str::to_owned).into(), ..MemoryHost::default() };
    let (source, mut run) = (host.disk.sources.add("program", None, text), language.start());
    let mut faults = Vec::from_iter(language.check(&source, &mut host));
    for unit in [Unit::Program, Unit::Entry] {
        let mut status = run.load(&source, unit, &mut host).map_or_else(Status::Failed, |()| Status::OutOfBudget);
        for (slice, budget) in BUDGETS.into_iter().enumerate() {
            if !matches!(status, Status::OutOfBudget | Status::Idle | Status::Paused) {
                break;
            }
            if let Some(debugger) = run.debugger().filter(|_| slice == BUDGETS.len() / 2) {
                debugger.inspect();
                debugger.step(Step::Over);
            }
            status = run.resume(budget, &mut host);
        }
        if let Status::Failed(fault) = status {
            faults.push(fault);
        }
    }
    for fault in faults.iter().map(|fault| &**fault).chain(host.warnings.iter().take(3)) {
        assert!(source::render(fault, &host.disk.sources, Styling::Plain).contains("-->"), "{fault:?} has no place");
    }
    draw(host.primitives, Settings::default());
}

/// Reads a primitive stream, and draws it.
pub fn primitive_stream(bytes: &[u8]) {
    let primitives: Vec<_> = stream::Reader::new(bytes).flatten().collect();
    let mut text = Vec::new();
    stream::write(&mut text, &primitives);
    assert_eq!(stream::Reader::new(&text[..]).flatten().count(), primitives.len(), "what is written reads back");
    draw(primitives, Settings::default());
}

/// Looks for a program in a picture. A fuzzer cannot get past checksums, so the bytes are also taken as unpacked.
pub fn picture(bytes: &[u8]) {
    let found = Recipe::find(Cursor::new(bytes)).ok();
    if let Some(recipe) = found.or_else(|| Recipe::from_text(&String::from_utf8_lossy(bytes))) {
        assert!(Recipe::from_text(&recipe.to_text()).is_some_and(|again| again.program == recipe.program));
        draw(stream::Reader::new(recipe.program.as_bytes()).flatten().collect(), recipe.settings);
    }
}

/// Paints a stream as the canvas does, in two stages, with the view, the pen and the stages that its first bytes choose.
pub fn canvas(bytes: &[u8]) {
    let Some((&[x, y, zoom, pen, width, height, stage, share], text)) = bytes.split_first_chunk() else { return };
    let drawing: Drawing = stream::Reader::new(text).flatten().take(200).collect();
    let fitted = Viewport::fitting(drawing.bounds(), [width, height].map(|side| u32::from(side % 48) + 1), 1.0);
    let center = fitted.unproject(Point::new(f64::from(x) / 5.0, f64::from(y) / 5.0));
    let scale = (fitted.scale * 1.2f64.powi((zoom as i8).into())).clamp(Viewport::MIN_SCALE, Viewport::MAX_SCALE);
    let whole = Scene::whole(&drawing, Viewport { center, scale, ..fitted }, (f64::from(pen) / 24.0).powi(2));
    let settled = drawing.settled(drawing.extent_at(usize::from(stage).min(drawing.len())));
    let first = Scene { to: drawing.extent_at(settled), ..whole.clone() };
    let mut pixmap = Pixmap::new(fitted.size, None);
    for scene in [first, Scene { from: settled, last_share: f64::from(share) / 255.0, ..whole }] {
        assert!(scene.paint(&mut pixmap, Cores::One, &|| false));
    }
    let is_premultiplied = |&[red, green, blue, alpha]: &[u8; 4]| red.max(green).max(blue) <= alpha;
    assert!(pixmap.pixels.iter().all(is_premultiplied), "a pixel is brighter than it is opaque");
}

/// Exports some primitives, small, in the format that their number picks. An SVG is also made for a plotter.
fn draw(primitives: Vec<Primitive>, settings: Settings) {
    let format = Format::ALL[primitives.len() % Format::ALL.len()];
    let drawing: Drawing = primitives.into_iter().take(200).collect();
    let small = Settings { size: Size::LongerSide(12), duration: 0.1, dpi: None, ..settings };
    let (paper, hatch) = (settings.paper.or("40x30mm".parse().ok()), Some(settings.hatch.unwrap_or(0.0).max(4.0)));
    let plotted = (format == Format::Svg).then_some(Settings { paper, margin: 1.0, hatch, ..small });
    for settings in [small].into_iter().chain(plotted).filter(|_| !drawing.is_empty()) {
        let written =
            Picture::new(&drawing, format, &settings).write(&mut Vec::new(), None, &|_| ControlFlow::Continue(()));
        let may_be_refused = settings.paper.is_some() && matches!(written, Err(ExportError::Refused(_)));
        assert!(written.is_ok() || may_be_refused, "{written:?}");
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::TestRunner;

    use super::*;
    use crate::runtime::testing::seeded;

    const SCRAPS: &str = "( ) [ ] { } \" ' \\ / * # $ @ ~ . , ; : = - + < > ! & | ^ % ? _ e 0 1 9999999999999999999999 1e999 .5 \
        0x x X f é 🐢 \u{301} \u{feff} \u{a0} ’ “ \u{1} \n \n\t \r // /* */ \\u \\9";

    fn try_texts<Texts: Strategy<Value = String>>(cases: u32, texts: impl Fn(&'static dyn Language) -> Texts) {
        for &language in lang::LANGUAGES {
            let id = language.syntax().id;
            let outcome = TestRunner::new(seeded(cases)).run(&texts(language), |text| {
                program(id, text.as_bytes());
                Ok(())
            });
            assert!(outcome.is_ok(), "{id}: {outcome:?}");
        }
    }

    fn pieces(language: &dyn Language) -> impl Strategy<Value = String> + use<> {
        let words = (language.syntax().vocabulary)().into_iter().flat_map(|word| [word.name, word.usage]);
        let piece = prop_oneof![select(words.collect::<Vec<_>>()), select(SCRAPS.split(' ').collect::<Vec<_>>())];
        (piece, select(&["", " ", "\n"][..])).prop_map(|(piece, space)| format!("{piece}{space}"))
    }

    #[test]
    fn no_text_makes_a_language_panic() {
        try_texts(300, |_| prop::collection::vec(any::<char>(), 0..40).prop_map(String::from_iter));
    }

    #[test]
    fn no_jumble_of_its_own_words_makes_a_language_panic() {
        try_texts(1500, |language| prop::collection::vec(pieces(language), 0..16).prop_map(|pieces| pieces.concat()));
    }

    #[test]
    fn no_damaged_sample_makes_a_language_panic() {
        try_texts(500, |language| {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(language.syntax().id);
            let read =
                |entry: std::io::Result<std::fs::DirEntry>| std::fs::read_to_string(entry.unwrap().path()).unwrap();
            let mut samples: Vec<_> = folder.read_dir().unwrap().map(read).collect();
            samples.sort();
            let cut = prop_oneof![9 => 0..6usize, 1 => Just(100_000)];
            (select(samples), any::<Index>(), cut, pieces(language)).prop_map(|(mut text, at, cut, piece)| {
                let start = text.floor_char_boundary(at.index(text.len()));
                text.replace_range(start..text.floor_char_boundary(start + cut), &piece);
                text
            })
        });
    }

    /// A line of a stream, whose numbers are plain, round or anything at all.
    fn primitive_line() -> impl Strategy<Value = String> {
        const FORMS: [&str; 13] = [
            "MoveTo N N",
            "LineTo N N",
            "MoveArc N N N N N",
            "LineArc N N N N N",
            "Width S",
            "Opacity 0.5",
            "Color 1 1 1",
            "Color 1 0 0",
            "Dot S",
            "BeginFill 0 0 1",
            "EndFill",
            "Text S N left é<龜",
            "Background 0 1 0",
        ];
        let number = prop_oneof![4 => -400.0..400.0, 3 => select(&[0.0, 90.0, -360.0, 100.0][..]), 1 => any::<f64>()];
        (select(&FORMS[..]), prop::collection::vec(number, 6)).prop_map(|(form, numbers)| {
            let fill = |(word, number): (&str, f64)| match word {
                "N" => format!("{number:e} "),
                "S" => format!("{:e} ", number.abs()),
                _ => format!("{word} "),
            };
            form.split(' ').zip(numbers).map(fill).collect::<String>() + "\n"
        })
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn any_coordinates_can_be_exported(points in prop::collection::vec(any::<(bool, f64, f64)>(), 0..8)) {
            let line = |&(draws, x, y): &(bool, f64, f64)| format!("{} {x:e} {y:e}\n", if draws { "LineTo" } else { "MoveTo" });
            primitive_stream(points.iter().map(line).collect::<String>().as_bytes());
        }

        #[test]
        fn any_marks_can_be_exported(lines in prop::collection::vec(primitive_line(), 0..10), is_classic: bool) {
            let frame = if is_classic { "classic" } else { "fit" };
            picture(format!("seed 1\nframe {frame}\npens 2\n\n{}", lines.concat()).as_bytes());
        }

        #[test]
        fn any_marks_can_be_painted_in_any_view(view: [u8; 8], lines in prop::collection::vec(primitive_line(), 0..10)) {
            canvas(&[&view, lines.concat().as_bytes()].concat());
        }

        #[test]
        fn any_view_and_pen_can_be_exported([left, top, right, bottom, pen, x, y]: [f64; 7], strokes in 1..5usize) {
            let settings = format!("seed 1\nframe view {left:e} {top:e} {right:e} {bottom:e}\npen-width {pen:e}\n\n");
            picture((settings + &format!("LineTo {x:e} {y:e}\n").repeat(strokes)).as_bytes());
        }

        #[test]
        fn no_damaged_picture_makes_its_reader_panic(file: Index, at: Index, byte: u8) {
            let name = file.get(&["picture-1.png", "picture-1.svg", "picture-2.png", "picture-2.svg"]);
            let mut bytes = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)).unwrap();
            *at.get_mut(&mut bytes) = byte;
            picture(&bytes);
            picture(&bytes[..at.index(bytes.len())]);
        }
    }
}
