use std::io::Cursor;

use resvg::usvg::roxmltree::Document;

use super::*;
use crate::drawing::{PenWidth, Rgb};
use crate::export::tests::{SQUARE, file, sized, view};
use crate::export::{Format, PictureFrame, Size};
use crate::runtime::{Import, ImportedFile};

fn awkward_recipe() -> Recipe {
    let settings = Settings {
        size: Size::Exact([64, 48]),
        frame: view(-0.1, -120.0, 1e3 / 7.0, 30.0),
        pen_width: PenWidth::Units(2.5),
        background: None,
        replaces_background: true,
        paper: "190x270.5mm".parse().ok(),
        margin: 2.5,
        scale: Some(0.1),
        dpi: Some(20),
        hatch: Some(0.35),
        pens: Some(3),
        duration: 1.5,
    };
    let program = format!("\n\n# ]]> --> </svg> <plastron:program> &amp; \u{c}\u{1} é 🐢\nseed 3\n\n{SQUARE}  ");
    let (imports, answers) = Default::default();
    Recipe { language: "turtle".into(), program, seed: u64::MAX, imports, answers, settings }
}

fn awkward_script() -> Recipe {
    let files = vec![ImportedFile { name: "é\n\nseed 1".into(), text: "a\n\nb ]]>".into() }];
    let found = Import { beside: Some(0), name: "../lib/a b".into(), found: Some(1) };
    let requests = vec![found, Import { beside: None, name: String::new(), found: None }];
    let answers = ["", "answer 3\r", " 🐢 "].map(str::to_owned).into();
    Recipe { language: "neon".into(), imports: Imports { files, requests }, answers, ..awkward_recipe() }
}

#[test]
fn any_program_comes_back_unchanged() {
    for (recipe, version) in [(awkward_recipe(), "1:"), (awkward_script(), "2:")] {
        assert!(recipe.pack().starts_with(version));
        let [png, svg] = [Format::Png, Format::Svg].map(|format| file(SQUARE, format, recipe.settings, Some(&recipe)));
        Document::parse(str::from_utf8(&svg).unwrap()).unwrap();
        for bytes in [png, svg] {
            assert_eq!(Recipe::find(Cursor::new(bytes)).unwrap(), recipe);
        }
    }
}

#[test]
fn a_length_that_does_not_fit_its_text_is_damage() {
    for head in ["answer 99", "answer 1", "file 0 x", "import 0 - y"] {
        assert_eq!(Recipe::from_text(&format!("seed 1\n{head}\n\né")), None, "{head}");
    }
}

#[test]
fn pictures_of_version_1_still_open() {
    for name in ["picture-1.png", "picture-1.svg", "picture-1-resaved.png"] {
        let recipe = Recipe::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)).unwrap();
        assert_eq!(
            (recipe.program.as_str(), recipe.seed),
            ("# Carré </svg>\nrepeat 4 { fw random(50, 100) rt 90 }\n", 42)
        );
        let (size, background) = (Size::Exact([64, 48]), Some(Rgb([255, 255, 240])));
        let expected =
            Settings { size, background, frame: PictureFrame::Classic, pen_width: PenWidth::Units(20.5), ..sized(1) };
        assert_eq!((recipe.settings, recipe.language.as_str()), (expected, "turtle"));
    }
}

#[test]
fn pictures_of_version_2_still_open() {
    for name in ["picture-2.png", "picture-2.svg"] {
        let recipe = Recipe::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)).unwrap();
        assert!(
            recipe.program.starts_with("# Étoile </svg>\n") && recipe.program.ends_with("side(random(50, 100));\n")
        );
        assert_eq!((recipe.language.as_str(), recipe.seed, recipe.answers), ("tourte", 42, vec!["teal".to_owned()]));
        let file = ImportedFile { name: "side.tourte".into(), text: "func side(n) { forward(n); dot(5); }\n".into() };
        let request = Import { beside: Some(0), name: "lib/side.tourte".into(), found: Some(1) };
        assert!(recipe.imports.files == [file] && recipe.imports.requests.contains(&request));
        let (size, background) = (Size::Exact([64, 48]), Some(Rgb([255, 255, 240])));
        assert_eq!(recipe.settings, Settings { size, background, ..sized(1) });
    }
}

#[test]
fn an_svg_that_an_xml_library_wrote_again_keeps_its_program() {
    let recipe = awkward_recipe();
    let packed = recipe.pack();
    let (start, rest) = packed.split_at(9);
    let escaped = packed.replace(':', "&#58;&#xA;");
    let written = [
        format!(r#"<ns0:svg xmlns:ns0="a" xmlns:ns1="urn:plastron"><ns1:program>{packed}</ns1:program></ns0:svg>"#),
        format!("<svg><g><path/></g><program a='>' xmlns='urn:plastron'><![CDATA[{packed}]]></program></svg>"),
        format!("<svg xmlns:p='urn:plastron'><p:program>{start}<!-- a --></p:program><p:program>{rest}</p:program>"),
        format!("<!DOCTYPE svg><svg><!-- <plastron:program> --><plastron:program>{escaped}</plastron:program></svg>"),
    ];
    for text in written {
        let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16] {
            assert_eq!(Recipe::find(Cursor::new(bytes)).expect(&text), recipe);
        }
    }
    let foreign = format!("<svg xmlns:p='urn:other'><p:program>{packed}</p:program></svg>");
    assert!(matches!(Recipe::find(Cursor::new(foreign)), Err(Unreadable::Absent)));
}

#[test]
fn other_pictures_are_told_apart() {
    let find = |text: &str| Recipe::find(Cursor::new(text)).unwrap_err();
    assert!(matches!(find("<svg/>"), Unreadable::Absent));
    assert!(matches!(find("<plastron:program>3:anything<"), Unreadable::Newer));
    assert!(matches!(find("<plastron:program>1:AAAA<"), Unreadable::Damaged));
    let png = file(SQUARE, Format::Png, sized(20), Some(&awkward_recipe()));
    assert!(matches!(Recipe::find(Cursor::new(&png[..90])), Err(Unreadable::Damaged)));
}
