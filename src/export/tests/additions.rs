//! Widths, arcs, dots, areas, texts, opacity and backgrounds, in each format.

use resvg::usvg::roxmltree::Document;

use super::*;

/// One of each, lying over one another.
const SCENE: &str = "Width 30; Color 0 0 1; MoveTo -300 0; LineTo 300 0; MoveTo 0 -200; BeginFill 1 0 0; Width 8; \
    LineArc 0 200 0 0 180; Dot 40; EndFill; Opacity 0.5; Color 0 0.5 0; Width 40; LineTo -200 -100; LineTo -250 100; \
    LineTo 100 50; Dot 60; Dot 30; Opacity 1; Width auto; MoveTo 0 300; Text 120 20 center Où ?; LineTo 0 380";

#[test]
fn the_svg_matches_the_png() {
    check_svg_matches_png(SCENE, sized(600));
    check_svg_matches_png(SCENE, Settings { background: None, frame: view(-50.0, 150.0, 80.0, 330.0), ..sized(400) });
    // The path is cut in parts, and must still be laid on once.
    let corners = (0..9000).map(|turn| format!("LineTo {} {}", turn % 2 * 100, turn / 90));
    check_svg_matches_png(&format!("Opacity 0.3; Width 9; {}", Vec::from_iter(corners).join(";")), sized(100));
}

#[test]
fn curves_stay_curves_and_a_circle_in_a_fill_is_a_contour_of_its_own() {
    let disc = "BeginFill 1 0 0; MoveTo 0 -50; MoveArc 0 -50 0 0 360; MoveTo 0 0; EndFill";
    let text = svg_text(disc, sized(100));
    assert!(
        text.contains('C') && !text.contains("M50 50") && text.lines().all(|line| !line.contains("L50 50")),
        "{text}"
    );
    let content = pdf_content(&file(disc, Format::Pdf, sized(100), None));
    assert_eq!([" m\n", " c\n", " l\n"].map(|verb| content.matches(verb).count()), [1, 4, 0], "{content}");
}

#[test]
fn a_text_is_there_in_words_and_is_never_markup() {
    let words = "</text><b a='\"'> &amp; ]]>  é 龜 ) Tj \\";
    let program = format!("Text 20 30 left {words}\u{1}\u{ffff}").replace("&amp;", "&amp");
    let expected = format!("{words}\u{fffd}\u{fffd}").replace("&amp;", "&amp");
    for (paper, tag) in [(None, "text"), (Some(Paper::A4), "title")] {
        let text = svg_text(&program, Settings { paper, ..sized(500) });
        let document = Document::parse(&text).unwrap();
        assert_eq!(document.descendants().find(|node| node.has_tag_name(tag)).unwrap().text(), Some(&*expected));
    }
    let pdf = file(&program, Format::Pdf, sized(500), None);
    let (content, pdf) = (pdf_content(&pdf), String::from_utf8_lossy(&pdf));
    let codes = content.split_once('<').unwrap().1.split_once('>').unwrap().0.to_uppercase();
    let meaning = |code: &[u8]| {
        let after = pdf.split_once(&format!("\n<{}> <", str::from_utf8(code).unwrap())).unwrap();
        let after = if after.1.starts_with("FF>") { after.1.split_once("<00> <").unwrap().1 } else { after.1 };
        char::from_u32(u32::from_str_radix(&after[..4], 16).unwrap()).unwrap()
    };
    assert_eq!(codes.as_bytes().chunks(2).map(meaning).collect::<String>(), expected);
}

#[test]
fn a_program_s_background_shows_unless_another_is_chosen() {
    let corner = |background, replaces_background| {
        png_pixels("Background 0 0 1; LineTo 9 9", Settings { background, replaces_background, ..sized(50) })[(49, 0)].0
    };
    assert_eq!([corner(Some(Rgb::WHITE), false), corner(None, false)], [[0, 0, 255, 255]; 2]);
    assert_eq!([corner(Some(Rgb::WHITE), true), corner(None, true)], [[255; 4], [0; 4]]);
}

#[test]
fn huge_and_odd_marks_give_small_sound_files() {
    let million = format!("Text 20 0 center {}", "Wm".repeat(500_000));
    let programs = [
        "Dot 1e300",
        "Width 1e300; LineTo 1 0",
        "Opacity 0.5; Width 1e300; LineTo 1 0; LineTo 1 1",
        "LineArc 0 0 1e300 0 1e9",
        "Text 1e300 45 center H",
        "MoveTo 1e300 0; Text 1e-300 1e300 right H",
        "BeginFill 0 0 0; MoveTo 5 5; EndFill; Dot 0",
        "BeginFill 0 0 0; LineTo 5 5",
        &million,
    ];
    // These leave no line on the sheet, so a plotter refuses them.
    let is_blank =
        |program, frame| programs[5..7].contains(&program) || (program, frame) == (programs[4], PictureFrame::Classic);
    for (program, frame) in
        programs.into_iter().flat_map(|program| [(program, PictureFrame::Fit), (program, PictureFrame::Classic)])
    {
        let (drawing, settings) = (draw(program), Settings { frame, duration: 0.2, ..sized(60) });
        let plotter = Settings { paper: Some(Paper::A4), hatch: Some(9.0), ..settings };
        for (format, settings) in
            Format::ALL.map(|format| (format, settings)).into_iter().chain([(Format::Svg, plotter)])
        {
            let is_refused = settings == plotter && is_blank(program, frame);
            let mut bytes = Vec::new();
            let written = Picture::new(&drawing, format, &settings).write(&mut bytes, None, GO_ON);
            match written {
                Ok(_) => assert!(!is_refused, "{program:.40}"),
                Err(ExportError::Refused(why)) => {
                    assert!(is_refused && why.contains("nothing to plot"), "{program:.40}: {why}");
                }
                Err(_) => panic!("{program:.40} was not written as {format:?}"),
            }
            let text = if format == Format::Pdf { pdf_content(&bytes) } else { String::from_utf8_lossy(&bytes).into() };
            let is_sound = !format.is_vector() || !(text.contains("NaN") || text.contains("inf"));
            assert!(is_sound && bytes.len() < 200_000, "{:.40} as {format:?}: {} bytes", program, bytes.len());
        }
    }
    let covered = Settings { frame: PictureFrame::Classic, ..sized(20) };
    assert!(png_pixels(programs[1], covered).pixels().all(|pixel| pixel.0 == [0, 0, 0, 255]));
    check_svg_matches_png(programs[2], covered);
}

#[test]
fn a_gif_grows_along_an_arc_and_shows_an_area_when_its_block_ends() {
    let program = "Opacity 0.5; Width 20; MoveTo 0 -400; BeginFill 1 0 0; LineArc 0 -400 0 0 360; EndFill; \
        Opacity 1; MoveTo 450 -400; LineTo 450 400";
    let settings = Settings { frame: PictureFrame::Classic, duration: 2.0, ..sized(100) };
    let frames = gif_frames(&file(program, Format::Gif, settings, None));
    let first_inked = |place| frames.iter().position(|(frame, _)| frame[place].0 != [255; 4]).unwrap();
    // The circle is 251 of the 331 pixels that 41 frames share.
    assert_eq!([(90, 50), (50, 90), (10, 50), (50, 50)].map(first_inked), [7, 15, 23, 31]);
    let at_the_start = |frame: usize| frames[frame].0[(78, 21)].0;
    assert!((8..31).all(|frame| at_the_start(frame) == at_the_start(8)), "a path is laid on once");
    let still = png_pixels(program, settings);
    assert!(
        frames[39]
            .0
            .rows()
            .zip(still.rows())
            .take(80)
            .all(|(ours, still)| ours.zip(still).all(|(a, b)| a[1].abs_diff(b[1]) < 16))
    );
}

#[test]
fn paper_has_its_margin_its_true_size_and_its_density() {
    let on = |paper: &str| Settings { paper: paper.parse().ok(), ..Settings::default() };
    let bytes = file(SQUARE, Format::Png, Settings { dpi: Some(254), scale: Some(0.5), ..on("a6") }, None);
    let density = ::png::Decoder::new(std::io::Cursor::new(&bytes)).read_info().unwrap().info().pixel_dims.unwrap();
    let pixels = image::load_from_memory(&bytes).unwrap().into_rgba8();
    assert_eq!((pixels.dimensions(), density.xppu), ((1050, 1480), 10_000));
    let sides: Vec<_> = (0..1050).filter(|&x| pixels[(x, 740)][0] < 50).collect();
    assert_eq!((sides[0] + 1).abs_diff(275).max((sides[sides.len() - 1] - 1).abs_diff(775)) / 2, 0, "{sides:?}");

    let drawing = draw(SQUARE);
    let problem = |format, settings| Picture::new(&drawing, format, &settings).problem().unwrap_or_default();
    assert_eq!(problem(Format::Pdf, Settings { scale: Some(1.8), ..on("a4") }), "");
    let too_large = problem(Format::Pdf, Settings { scale: Some(2.0), ..on("a4") });
    assert!(
        too_large.contains("200 × 200 mm") && too_large.contains("180 × 267") && too_large.ends_with("1.8"),
        "{too_large}"
    );
    assert!(problem(Format::Svg, Settings { margin: 60.0, ..on("a6") }).contains("no room"));
    assert!(problem(Format::Png, Settings { dpi: Some(600), ..on("a0") }).contains("16,384"));
    // A released picture may name a paper that its PNG never had.
    assert_eq!(Picture::new(&drawing, Format::Png, &on("a4")).size(), [2048; 2]);
}
