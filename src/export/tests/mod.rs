//! Each format, read back by a decoder or a renderer that is not ours.

mod additions;
mod animating;
mod plotting;

use resvg::{tiny_skia, usvg};

use super::*;
use crate::drawing::{Bounds, PenWidth, Point};
use crate::lang;
use crate::runtime::{Status, testing};

pub const GO_ON: OnProgress<'static> = &|_| ControlFlow::Continue(());

pub const SQUARE: &str = "repeat 4 { fw 100 rt 90 }";

/// Sharp turns, changes of colour, a jump and a dot.
const STAR: &str = "set I 0 repeat 11 { color I / 11, 0.3, 1 - I / 11 fw 300 rt 163 set I I + 1 }
    up pos 120, 0 down fw 0 up fw 60 down color red repeat 90 { fw 3 rt 4 }";

/// `program` is in Turtle, or is primitives with `;` between them.
pub fn draw(program: &str) -> Drawing {
    if program.starts_with(char::is_uppercase) {
        return crate::drawing::testing::drawing(program);
    }
    let (host, status) = testing::run(lang::DEFAULT, program, &[]);
    assert_eq!(status, Status::Finished(None));
    host.primitives.into_iter().collect()
}

pub fn sized(side: u32) -> Settings {
    Settings { size: Size::LongerSide(side), ..Settings::default() }
}

pub fn view(left: f64, top: f64, right: f64, bottom: f64) -> PictureFrame {
    PictureFrame::View(Bounds { min: Point::new(left, top), max: Point::new(right, bottom) })
}

pub fn file(program: &str, format: Format, settings: Settings, recipe: Option<&Recipe>) -> Vec<u8> {
    let mut bytes = Vec::new();
    Picture::new(&draw(program), format, &settings).write(&mut bytes, recipe, GO_ON).unwrap();
    bytes
}

fn svg_text(program: &str, settings: Settings) -> String {
    String::from_utf8(file(program, Format::Svg, settings, None)).unwrap()
}

fn png_pixels(program: &str, settings: Settings) -> image::RgbaImage {
    image::load_from_memory(&file(program, Format::Png, settings, None)).unwrap().into_rgba8()
}

/// The first stream.
fn pdf_content(pdf: &[u8]) -> String {
    let stream = &pdf[memchr::memmem::find(pdf, b"stream\n").unwrap() + 7..];
    String::from_utf8(miniz_oxide::inflate::decompress_to_vec_zlib(stream).unwrap()).unwrap()
}

/// What each frame shows, and for how many hundredths of a second.
fn gif_frames(bytes: &[u8]) -> Vec<(image::RgbaImage, u16)> {
    let mut options = ::gif::DecodeOptions::new();
    options.set_color_output(::gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes).unwrap();
    let (mut shown, mut frames) = (image::RgbaImage::new(decoder.width().into(), decoder.height().into()), Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let part = image::RgbaImage::from_raw(frame.width.into(), frame.height.into(), frame.buffer.to_vec());
        image::imageops::overlay(&mut shown, &part.unwrap(), frame.left.into(), frame.top.into());
        frames.push((shown.clone(), frame.delay));
        if frame.dispose == ::gif::DisposalMethod::Background {
            shown.fill(0);
        }
    }
    frames
}

/// Compares what resvg makes of the SVG with the PNG, as a share of the ink.
#[track_caller]
fn check_svg_matches_png(program: &str, settings: Settings) {
    let ours = png_pixels(program, settings);
    let tree =
        usvg::Tree::from_str(&svg_text(program, settings), &usvg::Options::default(), &usvg::Resolvers::default())
            .unwrap();
    assert_eq!((tree.size().width() as u32, tree.size().height() as u32), ours.dimensions());
    let mut theirs = tiny_skia::Pixmap::new(ours.width(), ours.height()).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut theirs.as_mut());
    let (ground, mut ink, mut difference) = (Pixmap::new([1, 1], settings.background).pixels[0], 0, 0);
    let distance = |a: &[u8], b: &[u8]| a.iter().zip(b).map(|(a, b)| u64::from(a.abs_diff(*b))).sum::<u64>();
    for (our, their) in ours.pixels().zip(theirs.data().chunks(4)) {
        let our = tiny_skia::ColorU8::from_rgba(our[0], our[1], our[2], our[3]).premultiply();
        let our = [our.red(), our.green(), our.blue(), our.alpha()];
        (ink, difference) = (ink + distance(&our, &ground), difference + distance(&our, their));
    }
    assert!(ink > 0 && difference * 100 < ink * 6, "{difference} of {ink}");
}

#[test]
fn the_svg_matches_the_png() {
    let bold = Settings { pen_width: PenWidth::Units(6.0), ..sized(400) };
    check_svg_matches_png(STAR, sized(1200));
    check_svg_matches_png(STAR, Settings { background: None, size: Size::Exact([500, 300]), ..bold });
    check_svg_matches_png(
        STAR,
        Settings { background: Some(Rgb([250, 240, 200])), frame: PictureFrame::Classic, ..sized(1000) },
    );
    check_svg_matches_png(STAR, Settings { frame: view(-20.0, -200.0, 90.0, -150.0), ..bold });
    check_svg_matches_png("fw 0", bold);
    check_svg_matches_png("repeat 20000 { fw 0.05 rt 0.018 }", bold);
}

#[test]
fn huge_and_tiny_drawings_are_drawn_right_in_every_format() {
    let plain = Format::ALL.map(|format| file(SQUARE, format, sized(100), None));
    for side in ["2 ^ 997", "2 ^ -900"].map(|factor| format!("100 * {factor}")) {
        let scaled = Format::ALL.map(|format| file(&SQUARE.replace("100", &side), format, sized(100), None));
        assert!(scaled == plain, "{side}");
    }
    let across = "up pos -1.7e308, 100 down pos 1.7e308, 100 pos 1e300, -1e300";
    for frame in [PictureFrame::Classic, PictureFrame::Fit] {
        check_svg_matches_png(across, Settings { frame, ..sized(1500) });
        for (format, pen_width) in Format::ALL.into_iter().flat_map(|format| [(format, 1e-300), (format, 1e308)]) {
            let settings = Settings { frame, pen_width: PenWidth::Units(pen_width), ..sized(40) };
            let text = String::from_utf8_lossy(&file(across, format, settings, None)).into_owned();
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
        }
    }
}

#[test]
fn a_fitted_drawing_is_never_cropped() {
    for (program, pen_width) in
        [(STAR, PenWidth::Automatic), (STAR, PenWidth::Units(900.0)), ("rt 90 fw 1", PenWidth::Automatic)]
    {
        let picture = png_pixels(program, Settings { pen_width, ..sized(120) });
        let (last_x, last_y) = (picture.width() - 1, picture.height() - 1);
        let inked: Vec<_> = picture.enumerate_pixels().filter(|(.., pixel)| pixel.0 != [255; 4]).collect();
        assert_eq!(last_x.max(last_y), 119);
        assert!(inked.len() > 100 && inked.iter().all(|&(x, y, _)| x > 0 && y > 0 && x < last_x && y < last_y));
    }
}

#[test]
fn strips_leave_no_seam() {
    let (drawing, size) = (draw(STAR), [3000, 3000]);
    let picture = Picture::new(&drawing, Format::Png, &Settings { size: Size::Exact(size), ..Settings::default() });
    let mut whole = Pixmap::new(size, Some(Rgb::WHITE));
    let scene = crate::render::Scene::whole(&drawing, picture.layout.viewport, picture.layout.pen_width);
    scene.paint(&mut whole, crate::render::Cores::All, &|| false);
    let in_strips = picture.pixmap(GO_ON).unwrap();
    assert!(in_strips.pixels.as_flattened().iter().zip(whole.pixels.as_flattened()).all(|(a, b)| a.abs_diff(*b) < 20));
    assert_eq!(picture.preview([300, 100], GO_ON).unwrap().0.size, [100, 100]);
}

#[test]
fn a_pdf_has_its_paper_and_its_strokes_as_vectors() {
    let pdf =
        file(&format!("color red {SQUARE}"), Format::Pdf, Settings { paper: Some(Paper::LETTER), ..sized(9) }, None);
    assert!(String::from_utf8_lossy(&pdf).contains("/MediaBox [0 0 612 792]") && pdf.starts_with(b"%PDF-1.4"));
    let content = pdf_content(&pdf);
    let square = "1 0 0 RG\n42.52 659.48 m\n42.52 132.52 l\n569.48 132.52 l\n569.48 659.48 l\n42.52 659.48 l\nS\n";
    assert!(content.ends_with(square), "{content}");
}

#[test]
fn a_gif_grows_evenly_lasts_its_duration_and_ends_on_the_still_picture() {
    for program in [SQUARE, STAR] {
        let settings = Settings { duration: 2.0, pen_width: PenWidth::Units(4.0), ..sized(300) };
        let (bytes, still) = (file(program, Format::Gif, settings, None), png_pixels(program, settings));
        let frames = gif_frames(&bytes);
        let ink: Vec<_> =
            frames.iter().map(|(frame, _)| frame.pixels().filter(|pixel| pixel.0 != [255; 4]).count()).collect();
        let (shown, time) = (&frames[frames.len() - 1].0, frames.iter().map(|(_, time)| time).sum::<u16>());
        assert_eq!((time, ink.len()), (200, 41));
        assert!((40..65).contains(&(ink[20] * 100 / ink[40])), "{ink:?}");
        assert!(shown.iter().zip(still.iter()).all(|(a, b)| a.abs_diff(*b) < 48));
    }
}

#[test]
fn a_cancelled_export_leaves_no_file() {
    let (folder, drawing) = (tempfile::tempdir().unwrap(), draw(STAR));
    for format in Format::ALL {
        let outcome = Picture::new(&drawing, format, &sized(50))
            .save(&folder.path().join("a"), None, &|_| ControlFlow::Break(()));
        assert!(matches!(outcome, Err(ExportError::Cancelled)));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
